"""Faults in the planning tables themselves. No capacity is calculated, so this is quick."""

from collections.abc import Iterator

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.problems import Place, Problem, error, missing, warning
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure, Planning
from railcap_engine.planning.forecast import forecast_of
from railcap_engine.planning.measures.barriers import barrier_problems
from railcap_engine.planning.measures.kinds import KINDS
from railcap_engine.planning.plan.candidates import plan_choices
from railcap_engine.planning.scenarios.applying import OWNED_TABLES
from railcap_engine.planning.scenarios.inheritance import scenario_states


@cached_by_identity
def planning_problems(project: Project) -> tuple[Problem, ...]:
    planning = project.planning
    problems = [
        *_name_problems(planning),
        *(problem for state in scenario_states(project).values() for problem in state.problems),
        *plan_problems(project),
        *_unread_cells(planning),
    ]
    return tuple(dict.fromkeys(problems))


def plan_problems(project: Project) -> list[Problem]:
    """The errors that withhold the staged plan."""
    forecast = forecast_of(project.planning.forecast)
    return [*forecast.problems, *plan_choices(project).problems, *barrier_problems(project)]


def _name_problems(planning: Planning) -> Iterator[Problem]:
    names: set[str] = set()
    for index, row in enumerate(planning.scenarios):
        place = Place("scenarios", index, "name")
        if not row.name and not row.is_blank:
            yield missing(place)
        elif row.name in names - {""}:
            yield error(tr("{name} is listed twice. Keep one row.", name=row.name), place)
        names.add(row.name)
    names = names.union(row.name for row in planning.candidates) - {""}
    for key in OWNED_TABLES:
        reported = set(names)
        for index, row in enumerate(getattr(planning, key)):
            if row.scenario not in reported and not row.is_blank:
                reported.add(row.scenario)
                message = tr(
                    "No scenario or candidate is named “{name}”, so its rows are not used. "
                    "Correct the name, or delete them.",
                    name=row.scenario,
                )
                yield warning(message, Place(key, index, "scenario"))


def _unread_cells(planning: Planning) -> Iterator[Problem]:
    for index, measure in enumerate(planning.measures):
        if measure.kind is None:
            continue
        read = {"scenario", "kind", *KINDS[measure.kind].columns}
        for name, field in fields_of(Measure).items():
            if getattr(measure, name) != field.default and name not in read:
                message = tr("This kind of measure does not use this cell. Clear it.")
                yield warning(message, Place("measures", index, name))
