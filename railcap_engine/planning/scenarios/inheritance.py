"""Scenarios that are based on one another, each applied after what it is based on."""

from collections.abc import Mapping

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.i18n import tr
from railcap_engine.model.problems import Place, error
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Planning
from railcap_engine.planning.scenarios.applied_steps import ScenarioState, steps_of
from railcap_engine.progress import checkpoint


def inheritance_chain(planning: Planning, name: str) -> list[str]:
    """The scenarios from the one on the base down to this one. A broken chain stops short."""
    names: list[str] = []
    while name not in names and (scenario := planning.scenario(name)):
        names.append(name)
        name = scenario.based_on
    return names[::-1]


@cached_by_identity
def scenario_states(project: Project) -> Mapping[str, ScenarioState]:
    """Every scenario, in the order of their table. Shared measures are applied once."""
    known: dict[tuple[str, ...], ScenarioState] = {}
    names = project.planning.scenario_names()
    return FrozenDict({name: _applied_chain(project, name, known) for name in names})


def state_of(project: Project, name: str) -> ScenarioState:
    """One scenario, applied. An unknown name gives the base."""
    return _applied_chain(project, name, {})


def _applied_chain(
    project: Project, name: str, known: dict[tuple[str, ...], ScenarioState]
) -> ScenarioState:
    planning = project.planning
    names = tuple(inheritance_chain(planning, name))
    state = _chain_start(project, names[0]) if names else ScenarioState(project)
    for count, step in enumerate(names, 1):
        if names[:count] not in known:
            checkpoint()
            known[names[:count]] = state.after(steps_of(planning, step))
        state = known[names[:count]]
    return state


def _chain_start(project: Project, name: str) -> ScenarioState:
    """The base, with an error if the first scenario of a chain does not stand on it."""
    planning = project.planning
    row, first = next(pair for pair in enumerate(planning.scenarios) if pair[1].name == name)
    if not first.based_on:
        return ScenarioState(project)
    message = tr(
        "There is no scenario “{name}” to build on. Choose another, or clear the cell.",
        name=first.based_on,
    )
    if planning.scenario(first.based_on):
        message = tr("These scenarios are based on each other in a circle. Clear one such cell.")
    return ScenarioState(project, (error(message, Place("scenarios", row, "based_on")),))
