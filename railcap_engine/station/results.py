"""Everything that follows from a project's station studies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from railcap_engine.caching import FrozenDict, FrozenList, cached_by_identity
from railcap_engine.model.problems import Problem
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.model.station import Basis, StationStudies
from railcap_engine.model.traffic import Traffic
from railcap_engine.station.capacity import StationCapacity, list_problems, station_capacity
from railcap_engine.station.logs.faults import track_problems
from railcap_engine.station.logs.means import LogMeans, log_means, processing_log_problems
from railcap_engine.station.logs.train_log import TrainLog, read_train_log
from railcap_engine.station.operations import switched_off
from railcap_engine.station.study import Study, logged_trains, pick_study, study_names
from railcap_engine.station.variants import Variant, unnamed_variants, variants_of
from railcap_engine.traction.train.freight_train import train_wagons, wagon_length_m
from railcap_engine.working import Figure

_LOG_INPUTS = ("train_log", "station_tracks", "dwell_source", "log_wagon_length_m")


@dataclass(frozen=True)
class StationResult:
    study: Study
    capacity: StationCapacity
    """With the operations and breaks as they are switched now."""
    variants: Sequence[Variant]
    log: TrainLog
    problems: Sequence[Problem]

    @cached_property
    def means(self) -> Sequence[LogMeans]:
        return FrozenList(log_means(self.study, self.log))


def station_results(project: Project) -> list[StationResult]:
    """A result for each study of the project."""
    return list(_results(project_studies(project)))


def project_studies(project: Project) -> tuple[Study, ...]:
    """Each study's rows. Wagons that they leave out are those of the line's freight train."""
    group, stock = project.station_studies, project.rolling_stock
    if group.train_log and group.log_wagon_length_m is None:
        group = _with_wagon_length(group, wagon_length_m(stock))
    normative = (row for row in group.facilities if row.basis is Basis.NORMATIVE)
    counted = {(row.study, row.name) for row in normative if row.wagons_per_train}
    lacks_wagons = any(
        row.wagons_per_train is None and (row.study, row.name) not in counted
        for row in group.facilities
    )
    return _studies(group, _wagons(stock, project.traffic) if lacks_wagons else None)


def station_result(project: Project, study: str | None = None) -> StationResult:
    """The result of the named study, or of the first. A study with no rows has an empty one."""
    found = (r for r in station_results(project) if study is None or r.study.name == study)
    return next(found, None) or _result(pick_study(project.station_studies, study or ""))


@cached_by_identity
def _with_wagon_length(group: StationStudies, length_m: float | None) -> StationStudies:
    return group.model_copy(update={"log_wagon_length_m": length_m}) if length_m else group


@cached_by_identity
def _wagons(stock: RollingStock, traffic: Traffic) -> Figure | None:
    return train_wagons(Project().model_copy(update={"rolling_stock": stock, "traffic": traffic}))


@cached_by_identity
def _studies(group: StationStudies, wagons: Figure | None) -> tuple[Study, ...]:
    studies = (pick_study(group, name) for name in study_names(group))
    return tuple(replace(study, train_wagons=wagons) for study in studies)


@cached_by_identity
def _results(studies: tuple[Study, ...]) -> tuple[StationResult, ...]:
    return tuple(map(_result, studies))


@cached_by_identity
def _train_logs(*inputs: object) -> Mapping[str, TrainLog]:
    """Each study's log, from the values of _LOG_INPUTS."""
    group = StationStudies().model_copy(update=dict(zip(_LOG_INPUTS, inputs, strict=True)))
    names = logged_trains(group.train_log)
    return FrozenDict({name: read_train_log(pick_study(group, name)) for name in names})


def _train_log(study: Study) -> TrainLog:
    """A long log is not read again when only a facility is edited."""
    logs = _train_logs(*(getattr(study.settings, key) for key in _LOG_INPUTS))
    return logs.get(study.name) or read_train_log(study)


def _result(study: Study) -> StationResult:
    capacity, log = station_capacity(study, switched_off(study)), _train_log(study)
    variants = variants_of(study, capacity.problems)
    problems = [
        *dict.fromkeys(capacity.problems),
        *list_problems(study),
        *unnamed_variants(study),
        *(problem for variant in variants for problem in variant.problems),
        *track_problems(study),
        *processing_log_problems(study),
        *(fault.problem for fault in log.faults),
    ]
    return StationResult(study, capacity, FrozenList(variants), log, FrozenList(problems))
