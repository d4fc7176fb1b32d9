"""Throughput by section, and a section's crossing schemes as time-distance diagrams."""

import math
from dataclasses import replace

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import LineCapacity, SectionCapacity
from railcap_engine.line.periods import FIXED_SCHEMES, Crossings, End, Ends
from railcap_engine.model.fields.units import PAIRS_A_DAY, TRAINS_A_DAY
from railcap_engine.model.line import Direction
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Curve, Level, Mark, Style, column
from railcap_engine.reports.document import ChartRow, figure_text
from railcap_engine.reports.line.summary import section_key
from railcap_engine.working import Figure

_MOST_WRITTEN = 18
_MARGIN_SHARE = 0.12
_NEIGHBOUR_SHARE = 0.25


def station_axis(result: LineCapacity) -> Axis:
    """Section k stands at k, between the names of its stations."""
    names = [section.section.from_station for section in result.sections]
    names += [section.section.to_station for section in result.sections[-1:]]
    ticks = [(index - 0.5, name) for index, name in enumerate(names)]
    return Axis(low=-0.5, high=len(result.sections) - 0.5, ticks=ticks)


def section_bar(result: LineCapacity, position: int, figure: Figure) -> Box:
    """On a long line the figures would run together, so only the limiting ones are written."""
    section = result.sections[position]
    is_written = len(result.sections) <= _MOST_WRITTEN or any(s is section for s in result.limiting)
    bar = column(position, figure.value, figure_text(figure) if is_written else "")
    return replace(bar, tip=joined((section.section.name, figure_text(figure)), ": "))


def throughput_chart(result: LineCapacity) -> Chart:
    limiting = {section.row for section in result.limiting}
    bars: dict[bool, list[Box]] = {False: [], True: []}
    for position, section in enumerate(result.sections):
        if capacity := section.figures.capacity_pairs:
            bar = section_bar(result, position, capacity)
            bars[section.row in limiting].append(replace(bar, key=section_key(section)))
    marks: list[Mark] = [
        Boxes(tr("Throughput"), bars[False], text_outside="top"),
        Boxes(tr("Limiting section"), bars[True], Style.ALERT, text_outside="top"),
    ]
    if result.need:
        required = result.need.required.value
        marks.append(Level(tr("Required: {pairs:.2f}", pairs=required), required, Style.THIRD))
    unit = PAIRS_A_DAY if result.line.unpaired_ratio == 1 else TRAINS_A_DAY
    return Chart("", station_axis(result), Axis(unit, low=0), marks, height=190)


def scheme_diagrams(section: SectionCapacity) -> ChartRow | None:
    """The four schemes, and the one in use if it is none of them. None on double track."""
    crossings, used = section.throughput.crossings, section.throughput.ends
    if used is None or not crossings.conditions.is_timed:
        return None
    variants: list[tuple[Label, Ends]] = [(s.label, crossings.ends_of(s)) for s in FIXED_SCHEMES]
    if used not in [ends for _, ends in variants]:
        variants.append((tr("Terminal"), used))
    title = tr(
        "Crossing schemes, {top} (top) – {bottom}. Even trains solid, odd dashed; framed: in use",
        top=section.section.from_station,
        bottom=section.section.to_station,
    )
    return ChartRow(title, [_diagram(crossings, n, ends, ends == used) for n, ends in variants])


def _diagram(crossings: Crossings, name: Label, ends: Ends, used: bool) -> Chart:
    """One period: a train down the section, the opposing one back, and the next one down."""
    conditions = crossings.conditions
    down, up = conditions.forward, conditions.forward.opposite
    period = crossings.period(ends).value

    def run_min(direction: Direction, entry: End, leaving: End) -> float:
        return (
            conditions.running[direction].value
            + entry.entering_starts * conditions.accel[direction].value
            + leaving.leaving_stops * conditions.decel[direction].value
        )

    down_min, up_min = run_min(down, ends.start, ends.end), run_min(up, ends.end, ends.start)
    up_enters = down_min + crossings.gap_min(ends.end, up)
    margin = _MARGIN_SHARE * period
    paths = {
        down: _path(0, down_min, ends, margin, 0) + _path(period, down_min, ends, margin, 0),
        up: _path(up_enters, up_min, Ends(ends.end, ends.start), margin, 1),
    }
    marks = [
        Curve("", [x for x, _ in path], [y for _, y in path], style)
        for direction, style in ((Direction.EVEN, Style.FIRST), (Direction.ODD, Style.SECOND))
        if (path := paths[direction])
    ]
    return Chart(
        tr("{scheme}: {period} min", scheme=name, period=float(period)),
        Axis(low=-margin, high=period + 1.5 * margin, ticks=()),
        Axis(low=-0.3, high=1.3, ticks=((0, ""), (1, "")), downward=True),
        marks,
        height=104,
        marked=used,
    )


def _path(
    enters: float, run_min: float, ends: Ends, margin: float, origin: int
) -> list[tuple[float, float]]:
    """A train over the section. It lies along a station where it stands."""
    outward = _NEIGHBOUR_SHARE * (1 if origin else -1)
    beyond_min = _NEIGHBOUR_SHARE * run_min
    leaves, target = enters + run_min, 1 - origin
    starts, stops = ends.start.entering_starts, ends.end.leaving_stops
    return [
        (enters - 1.4 * margin, origin) if starts else (enters - beyond_min, origin + outward),
        (enters, origin),
        (leaves, target),
        (leaves + 1.4 * margin, target) if stops else (leaves + beyond_min, target - outward),
        (math.nan, math.nan),
    ]
