"""The values in use in the empty cells of the stations, fast trains, crossing and the graph."""

from collections.abc import Mapping
from functools import partial

from railcap_engine.graph.delays.inputs import lateness_of, planned_graph
from railcap_engine.i18n import Label, tr
from railcap_engine.line.crossing import trains as crossing
from railcap_engine.line.mixed.freight import overtaken_train
from railcap_engine.line.mixed.overtaking import overtaking_of
from railcap_engine.model.crossing import Loop
from railcap_engine.model.delays import EntryDelay
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project
from railcap_engine.model.station import Facility, FacilityBreak, Operation, TrainKind
from railcap_engine.model.train_settings import USUAL_VALUES
from railcap_engine.station.facility import TERMS
from railcap_engine.station.results import station_result
from railcap_engine.study.cells.origins import (
    ASSUMED,
    NEEDS_SECTIONS,
    NEEDS_TRAIN,
    OF_SECTIONS,
    OF_STATIONS,
    OF_TRAIN,
    OF_WAGONS,
    WORKED_OUT,
    CellRule,
    InUse,
    SettingRule,
    figures,
    numbers,
)
from railcap_engine.traction.train.freight_train import (
    FROM_TRACKS,
    FROM_TRAIN,
    train_length,
    wagon_length_m,
)
from railcap_engine.working import Figure

_AS_NORMATIVE = tr("as the norm")
_MUST_BE_TYPED = InUse("", tr("must be typed"))


def _of_train(figure: Figure) -> InUse:
    return figures([figure], OF_STATIONS if figure.source == FROM_TRACKS else OF_TRAIN)


def _overtaking(part: str, origin: Label, lacking: InUse, project: Project) -> InUse:
    return figures([getattr(overtaking_of(project), part)], origin, lacking)


def _crossing_length(direction: Direction, project: Project) -> InUse:
    return _of_train(crossing.crossing_length(project, direction))


def _braking(direction: Direction, project: Project) -> InUse:
    found = crossing.service_braking(project, direction, None)
    return numbers([found], tr("on the level")) if isinstance(found, Figure) else NEEDS_TRAIN


def _start_grade(project: Project) -> InUse:
    if project.rolling_stock.is_empty:
        return NEEDS_TRAIN
    return InUse("", tr("checked for the train"))


def _log_wagon_length(project: Project) -> InUse:
    own = wagon_length_m(project.rolling_stock)
    return numbers([own or USUAL_VALUES["log_wagon_length_m"]], OF_WAGONS if own else ASSUMED)


def _freight_trains(direction: Direction, project: Project) -> InUse:
    other = getattr(project.graph, f"freight_{direction.opposite}_trains")
    if other is None:
        return InUse("", tr("as many as fit"))
    return numbers([other], tr("as the other way"))


def _delay_days(project: Project) -> InUse:
    from railcap_engine.graph.delays.random_days import usual_days  # it loads numpy

    graph, _ = planned_graph(project)
    if graph is None:
        return InUse("", tr("needs a graph"))
    return numbers([usual_days(graph, project.delays.dispatching)], ASSUMED)


def _lateness(part: str, project: Project, _row: int, delay: EntryDelay) -> InUse:
    if delay.category is None:
        return InUse("", "")
    return numbers([getattr(lateness_of(project.delays, delay.category), part)], ASSUMED)


def _facility_term(column: str, project: Project, row: int, record: Facility) -> InUse | None:
    for facility in station_result(project, record.study).capacity.facilities:
        for calculation in facility.calculations.values():
            if calculation.entry.row != row:
                continue
            if column not in calculation.terms:
                return InUse("", "—")  # this kind's formula has no such term
            if (term := calculation.terms[column]) is None:
                return _MUST_BE_TYPED
            if term.place and term.place.key == "facilities":
                return numbers([term], _AS_NORMATIVE)
            return figures([term], OF_TRAIN if term.source == FROM_TRAIN else tr("by the list"))
    return InUse("", "")  # it has no name or no kind yet


def _as_normative(
    column: str, _project: Project, _row: int, record: Operation | FacilityBreak | TrainKind
) -> InUse | None:
    value = getattr(record, column)
    return None if value is None else numbers([value], _AS_NORMATIVE)


def _loop_length(project: Project, _row: int, loop: Loop) -> InUse | None:
    length_m = project.line.station(loop.station).useful_length_m
    return numbers([length_m], OF_STATIONS) if length_m else None


SETTINGS: Mapping[str, SettingRule] = {
    "log_wagon_length_m": _log_wagon_length,
    "freight_run_min": partial(_overtaking, "freight_run", OF_SECTIONS, NEEDS_SECTIONS),
    "fast_run_min": partial(_overtaking, "fast_run", WORKED_OUT, _MUST_BE_TYPED),
    "before_fast_min": partial(_overtaking, "before", WORKED_OUT, _MUST_BE_TYPED),
    "section_unevenness": partial(_overtaking, "unevenness", OF_SECTIONS, NEEDS_SECTIONS),
    "mixed_freight_speed_kmh": lambda project: _of_train(overtaken_train(project).speed),
    "mixed_freight_length_m": lambda project: _of_train(overtaken_train(project).length),
    "main_track_speed_kmh": lambda project: _of_train(crossing.main_track_speed(project)),
    "loop_speed_kmh": lambda p: _of_train(crossing.passing_speed(p, p.crossing.loop_direction)),
    **{f"crossing_length_{way}_m": partial(_crossing_length, way) for way in Direction},
    **{f"crossing_braking_{way}_m": partial(_braking, way) for way in Direction},
    "delay_days": _delay_days,
    "steepest_start_grade": _start_grade,
    **{f"freight_{way}_trains": partial(_freight_trains, way) for way in Direction},
    "freight_length_m": lambda project: figures(
        [train_length(project)], OF_TRAIN, InUse("", tr("fits everywhere"))
    ),
}
CELLS: Mapping[tuple[str, str], CellRule] = {
    **{
        ("facilities", column): partial(_facility_term, column)
        for terms in TERMS.values()
        for column in terms.values()
    },
    ("operations", "actual_min"): partial(_as_normative, "normative_min"),
    ("facility_breaks", "actual_min"): partial(_as_normative, "normative_min"),
    ("train_kinds", "actual_trains"): partial(_as_normative, "normative_trains"),
    ("entry_delays", "late_share"): partial(_lateness, "share"),
    ("entry_delays", "mean_delay_min"): partial(_lateness, "mean_min"),
    ("loops", "length_m"): _loop_length,
    ("signal_blocks", "speed_kmh"): lambda p, *_: _of_train(crossing.main_track_speed(p)),
}
