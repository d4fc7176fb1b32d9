"""How the day's fast trains make up flights and paths, and how long they hold a freight train."""

from dataclasses import replace

from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label, tr
from railcap_engine.line.mixed import formulas
from railcap_engine.line.mixed.overtaking import Overtaking
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.line import Line
from railcap_engine.model.mixed_traffic import MixedTraffic
from railcap_engine.working import DERIVED, RASULOV_MIXED_TRAFFIC, Figure, calculated, given


def flight_size(mixed: MixedTraffic) -> Figure:
    """The trains of a full flight. Trains that ran apart make flights of two once coupled."""
    size = given(mixed, "flight_size")
    if not mixed.couple_fast_trains or size.value > 1:
        return size
    note = tr("Trains that ran apart are paired for coupling.")
    return calculated(
        size.name, tr("m_flight"), None, "2 * size", {"size": size}, DERIVED, note=note
    )


def flight_paths(size: Figure, coupled: bool) -> Figure:
    """The paths that a flight uses: one a train, or ceil(m / 2) when coupled."""
    if not coupled:
        return size
    name = tr("Paths of a coupled flight")
    inputs = {"size": size}
    return calculated(name, tr("n_paths"), None, "ceil(size / 2)", inputs, RASULOV_MIXED_TRAFFIC)


def left_over(trains: Figure, size: Figure) -> Figure:
    """The day's trains that make a last, shorter flight."""
    return calculated(
        tr("Trains left for a shorter flight"),
        tr("n_left"),
        None,
        "ceil(trains) - size * floor(ceil(trains) / size)",
        {"trains": trains, "size": size},
        DERIVED,
    )


def coupled_share(trains: Figure, mixed: MixedTraffic) -> Figure:
    """Paths a train when each flight is coupled in twos, an odd train running alone."""
    size = flight_size(mixed)
    paths, rest = flight_paths(size, coupled=True), left_over(trains, size)
    formula, inputs = "paths / size", {"paths": paths, "size": size}
    if rest.value:
        formula = "((ceil(trains) - rest) * paths / size + ceil(rest / 2)) / ceil(trains)"
        inputs |= {"trains": trains, "rest": rest}
    return calculated(tr("Paths a coupled train"), tr("c_path"), None, formula, inputs, DERIVED, 3)


def overtaking_wait(overtaking: Overtaking, alone: bool = False) -> Figure | None:
    """The least wait while a flight overtakes, or with `alone` one fast train."""
    if overtaking.before is None:
        return None
    intervals = {"after": overtaking.after, "before": overtaking.before}
    if alone:
        return _wait(tr("Wait for one fast train"), intervals, None)
    name = tr("Wait at an overtaking")
    if not overtaking.freight_fits:
        return _wait(name, intervals, overtaking)
    note = tr("The freight train leaves between two fast trains, so it waits for one.")
    return replace(_wait(name, intervals, None), note=note)


def crossing_wait(overtaking: Overtaking, line: Line) -> Figure:
    """The least wait for an opposing flight on single track."""
    intervals = {
        "arrival": given(line, "arrival_interval_min"),
        "crossing": given(line, "crossing_interval_min"),
    }
    return _wait(tr("Wait at a crossing on single track"), intervals, overtaking)


def _wait(name: Label, intervals: dict[str, Figure], flight: Overtaking | None) -> Figure:
    formula = " + ".join(intervals)
    if flight:
        paths = flight_paths(flight_size(flight.mixed), flight.mixed.couple_fast_trains)
        formula = expression_of(formulas.wait_min, formula, "gap", "paths")
        intervals = {**intervals, "gap": flight.gap, "paths": paths}
    return calculated(
        name, tr("T_wait"), MIN, formula, intervals, RASULOV_MIXED_TRAFFIC, decimals=1
    )
