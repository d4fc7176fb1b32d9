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
from railcap_engine.reports.line.summary import is_binding, limit_key, section_key
from railcap_engine.reports.line.verdict import limit_label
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
    """The sections in line order, and apart from them the other limits."""
    plain: list[Box] = []
    limiting: list[Box] = []
    for position, section in enumerate(result.sections):
        if capacity := section.figures.capacity_pairs:
            bar = replace(section_bar(result, position, capacity), key=section_key(section))
            (limiting if is_binding(result, capacity) else plain).append(bar)
    axis = station_axis(result)
    for position, limit in enumerate(result.other_limits, len(result.sections) + 1):
        text = figure_text(limit.pairs)
        bar = column(position, limit.pairs.value, text, limit_key(limit))
        bar = replace(bar, tip=joined((limit_label(limit), text), ": "))
        (limiting if is_binding(result, limit.pairs) else plain).append(bar)
        ticks = [*(axis.ticks or ()), (position, limit.name)]
        axis = replace(axis, high=position + 0.5, ticks=ticks)
    alert = tr("Limits the line") if result.other_limits else tr("Limiting section")
    marks: list[Mark] = [
        Boxes(tr("Throughput"), plain, text_outside="top"),
        Boxes(alert, limiting, Style.ALERT, text_outside="top"),
    ]
    if result.need:
        required = result.need.required.value
        marks.append(Level(tr("Required: {pairs:.2f}", pairs=required), required, Style.THIRD))
    unit = PAIRS_A_DAY if result.line.unpaired_ratio == 1 else TRAINS_A_DAY
    return Chart("", axis, Axis(unit, low=0), marks, height=190)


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
