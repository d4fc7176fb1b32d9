"""Carrying capacity against today's traffic and the forecast."""

from collections.abc import Iterator, Sequence

from railcap_engine.i18n import Text, tr
from railcap_engine.line.capacity import SECTION, LineCapacity
from railcap_engine.model.fields.units import MT_A_YEAR
from railcap_engine.planning.comparison import Comparison, Outcome
from railcap_engine.planning.forecast import peak
from railcap_engine.planning.scenarios.checks import tightest
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Curve, Level, Mark, Style
from railcap_engine.reports.line.charts import section_bar, station_axis

BAR_HALF = 0.36
_HEADROOM = 1.15
_ROW_PIXELS = 20
_FRAME_PIXELS = 62


def outcome_key(outcome: Outcome) -> str:
    """The scenario's name; empty for the base."""
    return outcome.name or ""


def rows_height(count: int) -> int:
    """For a chart of bars that lie one under another."""
    return _FRAME_PIXELS + _ROW_PIXELS * count


def scenario_bars(comparison: Comparison) -> Chart | None:
    outcomes = comparison.outcomes
    bars: dict[bool, list[Box]] = {False: [], True: []}
    for row, outcome in enumerate(outcomes):
        if carrying := outcome.carrying_mt:
            text, key = Text("{mt:.1f}", (("mt", carrying.value),)), outcome_key(outcome)
            bar = Box(0, carrying.value, row - BAR_HALF, row + BAR_HALF, text, key, outcome.label)
            bars[outcome.has_faults].append(bar)
    if not any(bars.values()):
        return None
    marks: list[Mark] = [
        *_forecast_band(comparison, vertical=True),
        Boxes("", bars[False], text_outside="right"),
        Boxes(tr("Fails a check"), bars[True], Style.SECOND, text_outside="right"),
        *_lines_over_bars(comparison, vertical=True),
    ]
    ticks = [(row, outcome.label) for row, outcome in enumerate(outcomes)]
    rows = Axis(low=-0.6, high=len(outcomes) - 0.4, ticks=ticks, downward=True)
    return Chart("", Axis(MT_A_YEAR, low=0), rows, marks, rows_height(len(outcomes)))


def section_chart(comparison: Comparison, outcome: Outcome, top_mt: float) -> Chart | None:
    """A scenario's sections, with the base's as a line where the two have the same ones."""
    result, base = outcome.capacity, comparison.outcomes[0].capacity
    if result is None or outcome.carrying_mt is None:
        return None
    limiting = {limit.place.row for limit in tightest(result) if limit.kind == SECTION}
    bars: dict[bool, list[Box]] = {False: [], True: []}
    for position, section in enumerate(result.sections):
        if carrying := section.figures.carrying_mt:
            bars[section.row in limiting].append(section_bar(result, position, carrying))
    marks: list[Mark] = [
        *_forecast_band(comparison),
        Boxes("", bars[False], text_outside="top"),
        Boxes(tr("Limiting section"), bars[True], Style.ALERT, text_outside="top"),
        *_lines_over_bars(comparison),
    ]
    if not limiting and (limit := result.limited_by):
        marks.append(Level(limit.name, outcome.carrying_mt.value, Style.ALERT))
    if outcome.name and base:
        marks.append(_base_steps(comparison.outcomes[0], base, result))
    y = Axis(MT_A_YEAR, low=0, high=top_mt)
    return Chart(outcome.label, station_axis(result), y, marks, height=190)


def common_top_mt(comparison: Comparison) -> float:
    """The top of a scale that every scenario's chart shares, so that their bars compare."""
    results = (outcome.capacity for outcome in comparison.outcomes if outcome.capacity)
    figures = [section.figures.carrying_mt for result in results for section in result.sections]
    figures += [comparison.traffic_mt, peak(comparison.forecast.high_mt)]
    return _HEADROOM * max(float(figure or 0) for figure in figures) or 1


def _base_steps(outcome: Outcome, base: LineCapacity, result: LineCapacity) -> Curve:
    """A section of the base spans all those that new loops have made of it."""
    places = {name: at for at, name in station_axis(result).ticks or ()}
    xs: list[float] = []
    ys: list[float] = []
    for section in base.sections:
        ends: Sequence[str] = (section.section.from_station, section.section.to_station)
        if (carrying := section.figures.carrying_mt) and all(name in places for name in ends):
            xs += [places[name] for name in ends]
            ys += [carrying.value] * 2
    return Curve(outcome.label, xs, ys, Style.FOURTH)


def _forecast_band(comparison: Comparison, vertical: bool = False) -> Iterator[Level]:
    low, high = peak(comparison.forecast.demand_mt), peak(comparison.forecast.high_mt)
    if low and high and high.value > low.value:
        label = tr("Forecast: {low} to {high}", low=float(low), high=float(high))
        yield Level(label, low.value, Style.MUTED, high.value, vertical)
    elif low:
        yield Level(tr("Forecast: {mt}", mt=float(low)), low.value, Style.MUTED, None, vertical)


def _lines_over_bars(comparison: Comparison, vertical: bool = False) -> Iterator[Level]:
    """Today's traffic, and the edges of the forecast band, which the bars would hide."""
    for edge in (peak(comparison.forecast.demand_mt), peak(comparison.forecast.high_mt)):
        if edge:
            yield Level("", edge.value, Style.MUTED, None, vertical)
    if traffic := comparison.traffic_mt:
        label = tr("Today's traffic: {mt}", mt=float(traffic))
        yield Level(label, traffic.value, Style.THIRD, None, vertical)
