"""The line over its sections' throughput, and the demand against the capacity by year."""

import math
from dataclasses import replace

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import SECTION, LineCapacity, SectionCapacity
from railcap_engine.line.conditions import StationConditions
from railcap_engine.model.fields.units import MT_A_YEAR, PAIRS_A_DAY, TRAINS_A_DAY
from railcap_engine.model.line import Block
from railcap_engine.planning.forecast import first_short_year
from railcap_engine.planning.summary import Summary
from railcap_engine.reports.chart import (
    Axis,
    Box,
    Boxes,
    Chart,
    Curve,
    Level,
    Mark,
    Note,
    PlanSection,
    PlanStation,
    Style,
    TrackPlan,
)
from railcap_engine.reports.document import figure_text
from railcap_engine.reports.line.charts import section_bar, station_axis
from railcap_engine.reports.line.summary import section_key
from railcap_engine.reports.station.capacity import capacity_blocks
from railcap_engine.station.study import name_key

_LINE_HEIGHT, _LONG_LINE_HEIGHT, _YEARS_HEIGHT = 200, 240, 190
_LONG_LINE_SECTIONS = 14
_MOST_YEAR_TICKS = 6
_TALLEST_BAR = 2.2  # times the shortest, or the need
_WRITTEN_BELOW, _NOTE_AT = 0.8, 0.6  # of the scale: a taller bar has its figure inside it
_NON_STOP = tr("NS")


def line_chart(summary: Summary) -> Chart | None:
    line = summary.line
    if not line.sections:
        return None
    limit = line.limited_by
    limiting = {s.row for s in line.limiting} if limit and limit.kind == SECTION else set()
    bars: dict[bool, list[Box]] = {False: [], True: []}
    top, notes = _top_of_scale(line), []
    for position, section in enumerate(line.sections):
        if pairs := section.figures.capacity_pairs:
            bar = replace(section_bar(line, position, pairs), key=section_key(section))
            if top and pairs.value > _WRITTEN_BELOW * top:
                notes.append(Note(position, _NOTE_AT * top, bar.text))
                bar = replace(bar, text="")
            bars[section.row in limiting].append(bar)
    marks: list[Mark] = [
        Boxes(tr("Throughput"), bars[False], text_outside="top"),
        Boxes(tr("Limiting section"), bars[True], Style.ALERT, text_outside="top"),
        *notes,
    ]
    if line.need:
        required = line.need.required.value
        marks.append(Level(tr("Required: {pairs:.2f}", pairs=required), required, Style.THIRD))
    if other := min(line.other_limits, key=lambda one: one.pairs.value, default=None):
        label = joined((other.name, figure_text(other.pairs)), ": ")
        marks.append(Level(label, other.pairs.value, Style.FOURTH if limiting else Style.ALERT))
    plan = _track_plan(summary, limiting)
    has_non_stop = any(line.line.station(str(one.name)).non_stop for one in plan.stations)
    return Chart(
        "",
        replace(station_axis(line), title=_plan_key(plan, has_non_stop)),
        Axis(PAIRS_A_DAY if line.line.unpaired_ratio == 1 else TRAINS_A_DAY, low=0, high=top),
        marks,
        _LONG_LINE_HEIGHT if len(line.sections) > _LONG_LINE_SECTIONS else _LINE_HEIGHT,
        track_plan=plan,
    )


def _top_of_scale(line: LineCapacity) -> float | None:
    """Double track would dwarf the sections that matter, so its bars may run off the scale."""
    pairs = [own.value for s in line.sections if (own := s.figures.capacity_pairs)]
    top = _TALLEST_BAR * max(min(pairs, default=0), line.need.required.value if line.need else 0)
    return top if pairs and max(pairs) > top else None


def _track_plan(summary: Summary, limiting: set[int]) -> TrackPlan:
    sections = summary.line.sections
    ends = [section.throughput.conditions.start for section in sections]
    ends.append(sections[-1].throughput.conditions.end)
    names = _limiting_names(summary)
    return TrackPlan(
        [_station(index - 0.5, end, names) for index, end in enumerate(ends)],
        [_section(section, section.row in limiting) for section in sections],
    )


def _limiting_names(summary: Summary) -> set[str]:
    """Where another limit binds, the names by which its row may mean a station of the line."""
    limit = summary.line.limited_by
    if limit is None or limit.kind == SECTION or limit.place.row is None:
        return set()
    row = summary.project.limits.other_limits[limit.place.row]
    studies = (
        station.study.name
        for station in summary.stations
        if name_key(row.facility) in (name_key(one.name) for one in station.capacity.facilities)
    )
    return {name_key(name) for name in (row.name, row.study or next(studies, "")) if name}


def _station(x: float, end: StationConditions, limiting_names: set[str]) -> PlanStation:
    station = end.station
    note = joined(filter(None, (station.tracks, station.non_stop and _NON_STOP)), " ")
    is_limiting = name_key(station.name) in limiting_names
    return PlanStation(x, station.name, station.tracks, note, is_limiting)


def _section(section: SectionCapacity, is_limiting: bool) -> PlanSection:
    conditions, row = section.throughput.conditions, section.section
    is_automatic = conditions.block is Block.AUTOMATIC
    post = row.post_position if row.block_post and not is_automatic else None
    return PlanSection(conditions.main_tracks, is_automatic, post, is_limiting)


def _plan_key(plan: TrackPlan, has_non_stop: bool) -> Label:
    """Explains the signs that this plan has."""
    parts = (
        any(station.tracks for station in plan.stations) and tr("number: the station's tracks"),
        has_non_stop and tr("NS: non-stop crossing"),
        any(section.post_position for section in plan.sections) and tr("signal: block post"),
        any(s.automatic_block for s in plan.sections) and tr("cross marks: automatic block"),
    )
    return joined(filter(None, parts), "; ")


def station_chart(summary: Summary) -> Chart | None:
    """The first station's facilities, where there is no line to draw."""
    stations = () if summary.line.sections else summary.stations
    blocks = (block for station in stations for block in capacity_blocks(station.capacity))
    return next((block for block in blocks if isinstance(block, Chart)), None)


def years_chart(summary: Summary) -> Chart | None:
    forecast, carrying = summary.forecast, summary.carrying_mt
    if not forecast.demand_mt or carrying is None:
        return None
    years = list(forecast.demand_mt)
    curves = [(tr("Forecast"), forecast.demand_mt, Style.FIRST)]
    if forecast.is_band:
        curves = [
            (tr("Low forecast"), forecast.demand_mt, Style.FIRST),
            (tr("High forecast"), forecast.high_mt, Style.SECOND),
        ]
    marks: list[Mark] = [
        Level(joined((carrying.name, figure_text(carrying)), ": "), carrying.value, Style.THIRD)
    ]
    for label, demand_mt, style in curves:
        tonnes = [demand.value for demand in demand_mt.values()]
        marks.append(Curve(label, years, tonnes, style, points=len(years) == 1))
    for _, demand_mt, _ in curves:
        if (year := first_short_year(summary.line, demand_mt)) is not None:
            at = demand_mt[year].value
            point = Curve("", [year], [at], Style.ALERT, line=False, points=True)
            marks += [point, Note(year, at, str(year))]
    step = math.ceil(len(years) / _MOST_YEAR_TICKS)
    x = Axis(low=years[0] - 0.5, high=years[-1] + 0.5, ticks=[(y, str(y)) for y in years[::step]])
    title = tr("Demand against capacity by year")
    return Chart(title, x, Axis(MT_A_YEAR, low=0), marks, _YEARS_HEIGHT)
