"""The run in a sentence, tables and charts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import KM, METRES, MIN
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Problem, Severity
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import CELSIUS
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Curve, Level, Mark, Note, Style
from railcap_engine.reports.document import Answer, Block, Cell, Paragraph, Row, Table
from railcap_engine.reports.traction.series import (
    MODE_LOOKS,
    Ground,
    Series,
    ground_of,
    series_of,
    train_name,
)
from railcap_engine.reports.traction.stock import (
    SPEED_TITLE,
    haulage_notes,
    unchecked_heating_notes,
    wagon_notes,
)
from railcap_engine.traction.run.departures import second_train
from railcap_engine.traction.run.energy import KWH, KWH_PER_WORK
from railcap_engine.traction.run.force_tables import Array
from railcap_engine.traction.run.running_times import DirectionRun, Runs, run_trains
from railcap_engine.traction.wording import DIRECTION_TITLES, total_of
from railcap_engine.working import DEFAULT

DISTANCE_TITLE = joined((tr("From the first station"), KM))
ELEVATION_TITLE = joined((tr("Elevation"), METRES))
TIME_TITLE = joined((tr("Time from the start"), MIN))
RISE_LABEL = tr("Winding rise")
_PRINTED_BUCKETS = 600
_NAMES_BETWEEN = (0.04, 0.96)  # of the line, to keep the end stations' names off the scale


@dataclass(frozen=True)
class RunReport:
    project: Project
    runs: Runs
    second: Runs
    """Empty where no second train is laid over the first."""
    ground: Ground | None

    @property
    def problems(self) -> list[Problem]:
        """The second train is only a comparison, so its errors are warnings."""
        others = (
            Problem(Severity.WARNING, joined((tr("Second train"), p.message), ". "), p.place)
            for p in self.second.problems
            if p not in self.runs.problems
        )
        return [*self.runs.problems, *others]

    def series(self, direction: Direction) -> list[Series]:
        """The first train's, then any second's."""
        both = (runs.by_direction.get(direction) for runs in (self.runs, self.second))
        return (
            [series_of(run) for run in both if run] if direction in self.runs.by_direction else []
        )


def run_report(project: Project) -> RunReport:
    other = second_train(project)
    second = run_trains(other) if other else Runs({}, ())
    return RunReport(project, run_trains(project), second, ground_of(project))


def run_answer(runs: Runs) -> Answer:
    if not runs.by_direction:
        return Answer(tr("The running times are not known yet: see what is wrong below."))
    parts = [
        tr("{time:.1f} min {direction}", time=run.time_min.value, direction=direction.label)
        for direction, run in runs.by_direction.items()
    ]
    first = next(iter(runs.by_direction.values()))
    stops = sum(
        h.is_stop for r in runs.by_direction.values() for h in r.departure.route.stations[1:-1]
    )
    manner = tr("with the chosen stops") if stops else tr("with no stop on the way")
    sentence = joined((first.departure.train.haulage.name, joined([*parts, manner])), ": ")
    figures = [f for run in runs.by_direction.values() for f in (run.time_min, run.speed_kmh)]
    return Answer(sentence, figures)


def run_assumptions(report: RunReport) -> Iterator[Paragraph]:
    """What was assumed, or left unchecked, where the project gives no data."""
    runs, traffic = report.runs.by_direction, report.project.traffic
    if not runs:
        return
    first = next(iter(runs.values())).departure
    if first.train.mix and not any(traffic.mass_t(direction) for direction in Direction):
        masses = joined(
            tr("{mass:.0f} t {direction}", mass=run.departure.mass.value, direction=d.label)
            for d, run in runs.items()
        )
        yield Paragraph(
            tr("No train mass is typed, so the mass standard is run: {masses}.", masses=masses)
        )
    is_unlimited = all(element.limit_kmh == math.inf for element in first.route.track.elements)
    tops = (run.time_min.inputs.get("top") for run in runs.values())
    if assumed := next((top for top in tops if top and top.source == DEFAULT), None):
        text = tr(
            "A top speed of {speed:.0f} km/h is assumed for the freight wagons.",
            speed=assumed.value,
        )
        yield Paragraph(text)
    elif is_unlimited and first.train.stock.train_speed_kmh is None:
        text = tr(
            "The profile has no speed limits, so the locomotive's {speed:.0f} km/h is allowed.",
            speed=first.train.top_speed_kmh,
        )
        yield Paragraph(text)
    yield from unchecked_heating_notes(first.train.haulage)
    yield from wagon_notes(run.departure.train.mix for run in runs.values())


def section_key(direction: Direction, number: int) -> str:
    """Of a table's row, by the section's place in the order of travel."""
    return f"{direction}:{number}"


def run_tables(report: RunReport) -> Iterator[Block]:
    runs = report.runs.by_direction
    for direction in Direction if runs else ():
        if direction in runs:
            yield _sections_table(report, runs[direction])
        elif report.project.traffic.mass_t(direction) is None:
            text = tr("The {direction} direction has no train mass.", direction=direction.label)
            yield Paragraph(text)
    if heated := [run for run in runs.values() if run.heating]:
        yield _heating_table(heated)
    for run in list(runs.values())[:1]:
        yield from haulage_notes(run.departure.train.haulage)


def _heating_table(runs: Sequence[DirectionRun]) -> Table:
    rows = [
        Row(
            (
                DIRECTION_TITLES[run.departure.direction],
                heating.locomotive,
                round(run.departure.route.track.line_km(heating.peak_m), 1),
                run.motor_rise,
                heating.limit,
            ),
            marked=heating.excess_c > 0,
        )
        for run in runs
        if (heating := run.heating)
    ]
    rises = (joined((name, CELSIUS)) for name in (tr("Peak winding rise"), tr("Allowed")))
    headings = (tr("Direction"), tr("Locomotive"), DISTANCE_TITLE, *rises)
    return Table(tr("Motor heating at full effort"), headings, rows)


def _sections_table(report: RunReport, run: DirectionRun) -> Table:
    direction, sections = run.departure.direction, run.sections
    typed = [
        None if s.row is None else report.project.line.sections[s.row].running_min(direction)
        for s in sections
    ]
    lengths, pure = [s.length_km for s in sections], [s.pure_min for s in sections]
    # Each column: its heading, its cells, and its total.
    columns: list[tuple[Label, Sequence[Cell], Cell]] = [
        (tr("Section"), [s.name for s in sections], tr("Whole run")),
        (joined((tr("Length"), KM)), lengths, total_of(tr("Length"), lengths)),
        (joined((tr("Pure time"), MIN)), pure, total_of(tr("Pure time"), pure)),
        (joined((tr("Start addition"), MIN)), [s.start_min for s in sections], ""),
        (joined((tr("Stop addition"), MIN)), [s.stop_min for s in sections], ""),
        (joined((tr("In this run"), MIN)), [s.run_min for s in sections], run.time_min),
    ]
    if other := report.second.by_direction.get(direction):
        heading = joined((tr("Second train"), MIN))
        columns.append((heading, [s.run_min for s in other.sections], other.time_min))
    if any(typed):
        total = round(sum(filter(None, typed)), 4) if all(typed) else None
        columns.append((joined((tr("Typed time"), MIN)), typed, total))
    columns += [
        (joined((tr("Energy"), KWH)), [s.energy.taken_kwh for s in sections], run.energy.taken_kwh),
        (KWH_PER_WORK, [s.energy.specific for s in sections], run.energy.specific),
    ]
    rows = [
        Row([cells[n] for _, cells, _ in columns], section_key(direction, n))
        for n in range(len(sections))
    ]
    rows.append(Row([total for _, _, total in columns], marked=True))
    title = joined((DIRECTION_TITLES[direction], train_name(run)), ": ")
    return Table(title, [heading for heading, _, _ in columns], rows)


def _curve(label: Label, xs: Array, ys: Array, style: Style) -> Curve:
    """A long curve keeps only each stretch's lowest and highest point, which paper shows alike."""
    if len(xs) > 2 * _PRINTED_BUCKETS:
        cuts = np.unique(np.searchsorted(xs, np.linspace(xs[0], xs[-1], _PRINTED_BUCKETS)))
        ends = (
            a + int(pick(ys[a:b])) for a, b in pairwise(cuts) for pick in (np.argmin, np.argmax)
        )
        kept = sorted({0, len(xs) - 1, *ends})
        xs, ys = xs[kept], ys[kept]
    return Curve(label, xs.tolist(), ys.tolist(), style)


def run_charts(report: RunReport) -> Iterator[Chart]:
    ground = report.ground
    if ground is None:
        return
    across = Axis(DISTANCE_TITLE, 0, float(ground.km[-1]))
    stations = [Level("", km, Style.MUTED, vertical=True) for km, _ in ground.stations]
    times: list[Mark] = []
    rises: list[Mark] = []
    rise_limits = set()
    for direction, style in zip(report.runs.by_direction, (Style.FIRST, Style.THIRD), strict=False):
        first, *others = report.series(direction)
        title = tr("Speed, {direction}", direction=direction.label)
        arrow = "←" if first.is_reversed else "→"
        marks = [*stations, *_speed_marks(first, others)]
        yield Chart(joined((title, arrow), " "), across, _speed_axis(first, others), marks, 250)
        times.append(_curve(DIRECTION_TITLES[direction], first.km, first.times_min, style))
        if heat := first.heat:
            rises.append(_curve(DIRECTION_TITLES[direction], heat.km, heat.rises_c, style))
            rise_limits.add(heat.limit_c)
    if rises:
        rises += [Level(tr("Allowed winding rise"), limit) for limit in sorted(rise_limits)]
        upright = Axis(joined((RISE_LABEL, CELSIUS)), 0)
        yield Chart(tr("Motor heating"), across, upright, [*stations, *rises], 190)
    low, high = float(ground.elevations_m.min()), float(ground.elevations_m.max())
    margin = max(0.2 * (high - low), 2)
    tunnels = [Level(tr("Tunnel"), a, Style.MUTED, b, vertical=True) for a, b in ground.tunnels_km]
    first_km, last_km = (share * float(ground.km[-1]) for share in _NAMES_BETWEEN)
    names = [
        Note(min(max(km, first_km), last_km), ground.elevation_m(km) + margin / 4, name)
        for km, name in ground.stations
    ]
    line = _curve("", ground.km, ground.elevations_m, Style.FIRST)
    upright = Axis(ELEVATION_TITLE, low - margin / 2, high + margin * 1.5)
    yield Chart(tr("Profile"), across, upright, [*tunnels, *stations, line, *names], 170)
    if times:
        yield Chart("", across, Axis(TIME_TITLE, 0), [*stations, *times], 170)


def highest_speed_kmh(all_series: Sequence[Series]) -> float:
    return max(float(series.limits_kmh.max()) for series in all_series)


def _speed_axis(first: Series, others: Sequence[Series]) -> Axis:
    top = highest_speed_kmh([first, *others])
    ticks = [(float(v), str(v)) for v in range(0, int(top * 1.1), 10 if top < 100 else 20)]
    return Axis(SPEED_TITLE, -0.2 * top, 1.1 * top, ticks)


def _speed_marks(first: Series, others: Sequence[Series]) -> Iterator[Mark]:
    yield _curve(tr("Speed limit"), first.limit_km, first.limits_kmh, Style.ALERT)
    yield _curve(first.name, first.km, first.speeds_kmh, Style.FIRST)
    yield from (_curve(other.name, other.km, other.speeds_kmh, Style.FOURTH) for other in others)
    band = 0.09 * highest_speed_kmh([first, *others])  # the modes lie below zero speed
    for mode, (label, style, height) in MODE_LOOKS.items():
        spans = (span for span in first.spans if span[2] is mode)
        bars = [Box(start, end, -1.1 * band, (height - 1.1) * band) for start, end, _ in spans]
        yield Boxes(label, bars, style)
