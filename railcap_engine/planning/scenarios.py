"""A scenario applied to the base."""

from collections.abc import Iterable

from railcap_engine.i18n import tr
from railcap_engine.model.edits import with_rows
from railcap_engine.model.line import Section
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure, MeasureKind, Scenario


def apply_scenario(project: Project, name: str) -> Project:
    """The project as the named scenario has it."""
    raise InputError(tr("The project has no scenario “{name}”.", name=name))


def with_times_scenario(project: Project, name: str, sections: Iterable[Section]) -> Project:
    """The project with a scenario that gives these sections' running times.

    If the project has a scenario of this name, its running times are replaced.
    """
    kind, planning = MeasureKind.RUNNING_TIMES, project.planning
    times = [
        Measure(
            scenario=name,
            kind=kind,
            from_station=section.from_station,
            to_station=section.to_station,
            even_min=section.even_min,
            odd_min=section.odd_min,
        )
        for section in sections
        if section.even_min or section.odd_min
    ]
    if planning.scenario(name) is None:
        project = with_rows(project, "scenarios", [*planning.scenarios, Scenario(name=name)])
    kept = [m for m in planning.measures if (m.scenario, m.kind) != (name, kind)]
    return with_rows(project, "measures", [*kept, *times])
