"""Holds a scenario's non-stop crossings to their checklist."""

from collections.abc import Iterator

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.crossing.checklist import Check
from railcap_engine.line.crossing.study import unmet_conditions
from railcap_engine.model.project import Project
from railcap_engine.planning.scenarios.train_checks import Fault

_BUILT_BY_THE_MEASURE = "loop_length"


def crossing_faults(project: Project) -> Iterator[Fault]:
    """The conditions that are not met, and that a longer loop does not put right."""
    for name, unmet in _unmet(project):
        for check in unmet:
            if check.key != _BUILT_BY_THE_MEASURE:
                message = tr(
                    "Non-stop crossing at {station} fails the condition “{condition}”.",
                    station=name,
                    condition=check.condition,
                )
                yield Fault((name, check.key), joined((message, check.finding), " "))


def loops_to_lengthen(project: Project) -> Iterator[Label]:
    for name, unmet in _unmet(project):
        for check in unmet:
            if check.key == _BUILT_BY_THE_MEASURE:
                message = tr("The figures count on a longer loop at {station}.", station=name)
                yield joined((message, check.finding), " ")


def _unmet(project: Project) -> Iterator[tuple[str, tuple[Check, ...]]]:
    names = (station.name for station in project.line.stations if station.non_stop)
    return ((name, unmet_conditions(project, name)) for name in names)
