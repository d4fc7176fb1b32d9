"""Everything that follows from a project's station studies."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from railcap_engine.caching import cached_by_identity
from railcap_engine.model.problems import Problem
from railcap_engine.model.project import Project
from railcap_engine.model.station import StationStudies
from railcap_engine.station.capacity import StationCapacity, list_problems, station_capacity
from railcap_engine.station.logs.faults import track_problems
from railcap_engine.station.logs.means import LogMeans, log_means, processing_log_problems
from railcap_engine.station.logs.train_log import TrainLog, read_train_log
from railcap_engine.station.operations import switched_off
from railcap_engine.station.study import Study, pick_study, study_names
from railcap_engine.station.variants import Variant, unnamed_variants, variants_of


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
        return log_means(self.study, self.log)


def station_results(project: Project) -> Sequence[StationResult]:
    """A result for each study of the project."""
    return _results(project.station_studies)


def station_result(project: Project, study: str | None = None) -> StationResult:
    """The result of the named study, or of the first. A study with no rows has an empty one."""
    found = (r for r in station_results(project) if study is None or r.study.name == study)
    return next(found, None) or _result(pick_study(project.station_studies, study or ""))


@cached_by_identity
def _results(group: StationStudies) -> list[StationResult]:
    return [_result(pick_study(group, name)) for name in study_names(group)]


@cached_by_identity
def _logs_read_from(*_inputs: object) -> dict[str, TrainLog]:
    """Holds each study's log for as long as these inputs stay the same."""
    return {}


def _train_log(study: Study) -> TrainLog:
    """A long log is not read again when only a facility is edited."""
    group = study.settings
    logs = _logs_read_from(
        group.train_log, group.station_tracks, group.dwell_source, group.log_wagon_length_m
    )
    if study.name not in logs:
        logs[study.name] = read_train_log(study)
    return logs[study.name]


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
    return StationResult(study, capacity, variants, log, problems)
