"""The charts of mixed traffic. Each is None while it has nothing to show."""

import math
from collections.abc import Sequence

from railcap_engine.expressions import round_up
from railcap_engine.i18n import Label, joined, number_text, tr
from railcap_engine.line.mixed import sweeps
from railcap_engine.line.mixed.coefficients import METHODS
from railcap_engine.line.mixed.flights import flight_paths, flight_size
from railcap_engine.line.mixed.interval import FASTEST_KMH
from railcap_engine.line.mixed.study import MixedStudy
from railcap_engine.model.fields.units import KMH, MIN, PAIRS_A_DAY
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Curve, Level, Mark, Note, Style
from railcap_engine.reports.document import figure_text
from railcap_engine.working import Figure

COUPLED_LABELS = {False: tr("not coupled"), True: tr("coupled in twos")}

_FREIGHT_SPEEDS_KMH = (40, 60, 80)
_MOST_POINTS = 30
_PAIRS_AXIS = tr("High-speed pairs a day")


def method_bars(study: MixedStudy) -> Chart | None:
    known = [(result.method, result.coefficient) for result in study.methods if result.coefficient]
    if not known:
        return None
    bars: dict[bool, list[Box]] = {False: [], True: []}
    for row, (method, factor) in enumerate(known):
        bar = Box(0, factor.value, row - 0.36, row + 0.36, figure_text(factor), method.value)
        bars[method is study.project.mixed_traffic.displacement_method].append(bar)
    ticks = [(row, method.label) for row, (method, _) in enumerate(known)]
    return Chart(
        "",
        Axis(tr("Freight paths that one high-speed train takes, ε"), low=0),
        Axis(low=-0.6, high=len(known) - 0.4, ticks=ticks, downward=True),
        [
            Boxes("", bars[False], text_outside="right"),
            Boxes(tr("In use"), bars[True], Style.ALERT, text_outside="right"),
        ],
        height=66 + 19 * len(known),
    )


def coefficient_chart(study: MixedStudy) -> Chart | None:
    counts, coupled = _counts(study), study.project.mixed_traffic.couple_fast_trains
    curves = [
        Curve(m.label, counts, sweeps.coefficient_by_trains(study, m, coupled, counts), style)
        for m, style in zip(METHODS, Style, strict=False)
    ]
    title = tr("Displacement against the number of fast trains")
    axes = _counting(_PAIRS_AXIS, counts), Axis("ε", low=0)
    return _chart(title, axes, curves, study.trains.value, study.coefficient, height=250)


def freight_chart(study: MixedStudy) -> Chart | None:
    counts = _counts(study)
    curves = [
        Curve(label, counts, sweeps.freight_by_trains(study, coupled, counts), style, points=True)
        for (coupled, label), style in zip(COUPLED_LABELS.items(), Style, strict=False)
    ]
    method = study.project.mixed_traffic.displacement_method
    title = tr("Freight pairs against the number of fast trains ({method})", method=method.label)
    axes = _counting(_PAIRS_AXIS, counts), Axis(PAIRS_A_DAY, low=0)
    return _chart(title, axes, curves, study.trains.value, study.freight_pairs)


def wait_chart(study: MixedStudy) -> Chart | None:
    size = study.project.mixed_traffic.flight_size
    sizes = range(1, max(10, size + 2) + 1)
    curves = [
        Curve(label, sizes, sweeps.wait_by_flight(study, coupled, sizes), style, points=True)
        for (coupled, label), style in zip(COUPLED_LABELS.items(), Style, strict=False)
    ]
    axes = _counting(tr("Fast trains in a flight"), sizes), Axis(MIN, low=0)
    return _chart(tr("The wait against the size of the flight"), axes, curves, size, study.wait)


def interval_chart(study: MixedStudy) -> Chart | None:
    mixed = study.project.mixed_traffic
    own_kmh = study.train.speed.value
    speeds = sorted({*range(100, FASTEST_KMH + 1, 10), min(mixed.fast_speed_kmh, FASTEST_KMH)})
    curves = [
        Curve(
            tr("freight at {speed} km/h", speed=float(freight_kmh)),
            speeds,
            sweeps.interval_by_speed(study, freight_kmh, speeds),
            style,
        )
        for freight_kmh, style in zip(sorted({*_FREIGHT_SPEEDS_KMH, own_kmh}), Style, strict=False)
    ]
    axes = Axis(joined((tr("Fast train's speed"), KMH))), Axis(MIN)
    title = tr("The interval against both speeds")
    return _chart(title, axes, curves, mixed.fast_speed_kmh, study.calculated_interval, height=260)


def overtaking_diagram(study: MixedStudy) -> Chart | None:
    """The freight train stands at the middle station while the fast trains pass it."""
    times, wait = study.overtaking, study.wait
    if not (times.freight_run and times.fast_run and times.ratio and times.before and wait):
        return None
    freight_min, fast_min = times.freight_run.value, times.fast_run.value
    paths = int(flight_paths(flight_size(times.mixed), times.mixed.couple_fast_trains).value)
    if times.freight_fits:
        paths = min(paths, 2)  # the freight train has left before the second
    passing = [times.before.value + index * times.gap.value for index in range(paths)]
    leaves, arrives = -freight_min - times.decel.value, wait.value + times.accel.value + freight_min
    marks: list[Mark] = [
        Curve(tr("Freight train"), [leaves, 0, wait.value, arrives], [0, 1, 1, 2]),
        Curve(
            tr("High-speed trains"),
            [x for at in passing for x in (at - fast_min, at + fast_min, math.nan)],
            [0, 2, math.nan] * paths,
            Style.SECOND,
        ),
        Note(times.before.value / 2, 1, figure_text(times.before, with_unit=True)),
    ]
    ticks = [(0, tr("station before")), (1, tr("overtaking station")), (2, tr("station after"))]
    return Chart(
        tr("The overtaking: a wait of {minutes:.1f} min", minutes=wait.value),
        Axis(tr("Minutes from the freight train's arrival")),
        Axis(low=-0.1, high=2.1, ticks=ticks, downward=True),
        marks,
        height=170,
    )


def _counts(study: MixedStudy) -> list[float]:
    most = max(20, 2 * round_up(study.trains.value))
    counts: set[float] = set(range(1, most + 1, math.ceil(most / _MOST_POINTS)))
    return sorted(counts | {study.trains.value or 1})


def _counting(title: Label, counts: Sequence[float]) -> Axis:
    """An axis whose ticks are whole numbers."""
    most = round_up(counts[-1])
    ticks = [(at, number_text(at)) for at in range(0, most + 1, math.ceil(most / 12))]
    return Axis(title, low=0, ticks=ticks)


def _chart(
    title: Label,
    axes: tuple[Axis, Axis],
    curves: Sequence[Curve],
    at: float,
    result: Figure | None,
    height: int = 210,
) -> Chart | None:
    """The curves that have points, with the project's own result among them."""
    marks: list[Mark] = [curve for curve in curves if any(map(math.isfinite, curve.ys))]
    if not marks:
        return None
    if result:
        marks.append(Level("", at, Style.MUTED, vertical=True))
        marks.append(Curve(tr("As entered"), [at], [result.value], Style.ALERT, False, True))
    return Chart(title, *axes, marks, height)
