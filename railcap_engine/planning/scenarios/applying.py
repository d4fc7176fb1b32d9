"""A scenario applied to the base."""

from collections.abc import Iterable

from railcap_engine.i18n import joined, tr
from railcap_engine.model.edits import with_rows
from railcap_engine.model.fields.values import fold
from railcap_engine.model.line import Section
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Caveat, Project
from railcap_engine.model.scenario import Measure, MeasureKind, Planning, Scenario
from railcap_engine.planning.scenarios.inheritance import scenario_stages, stage_of
from railcap_engine.planning.scenarios.scenario_project import standing_alone

_INCOMPLETE = tr(
    "These figures lack a measure of the scenario that could not be applied. "
    "See the Scenarios page."
)


def apply_scenario(project: Project, name: str) -> Project:
    """The project as the named scenario has it, with that scenario for its base.

    Raises InputError if there is no such scenario, or if a measure cannot be applied.
    """
    name = _known_name(project.planning, name)
    stage = scenario_stages(project)[name].finished()
    if stage.problems:
        raise InputError(*(problem.label for problem in stage.problems))
    return standing_alone(project, name, stage)


def scenario_project(project: Project, name: str) -> Project:
    """As `apply_scenario`, but a measure that cannot be applied only leaves a note."""
    stage = stage_of(project, name).finished()
    alone = standing_alone(project, name, stage)
    if not stage.problems:
        return alone
    return with_rows(
        alone, "caveats", [Caveat(text=_INCOMPLETE.template), *alone.description.caveats]
    )


def _known_name(planning: Planning, name: str) -> str:
    known = planning.scenario_names()
    alike = [name] if name in known else [other for other in known if fold(other) == fold(name)]
    if len(alike) == 1:
        return alike[0]
    cure = tr("It has no scenarios at all.")
    if known:
        cure = tr("Use one of: {names}.", names=joined(tr("“{heading}”", heading=n) for n in known))
    raise InputError(joined((tr("The project has no scenario “{name}”.", name=name), cure), " "))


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
