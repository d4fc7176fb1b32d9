"""Adding, changing and deleting scenarios, candidates and their measures."""

from collections.abc import Collection, Sequence
from itertools import chain, count

from railcap_engine.model.edits import enter, with_rows
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Candidate, Measure, Scenario
from railcap_engine.planning.scenarios.applied_steps import ScenarioState, Step, steps_of
from railcap_engine.planning.scenarios.applying import OWNED_TABLES
from railcap_engine.planning.scenarios.descriptions import place_of, sentence_case
from railcap_engine.planning.scenarios.edit_recording import (
    belongs_to_base,
    cell_of,
    changed_keys,
    changes_apart_from,
)
from railcap_engine.planning.scenarios.inheritance import inheritance_chain, state_of
from railcap_engine.planning.scenarios.typed_changes import differences


def taken_names(project: Project) -> set[str]:
    """Scenarios and candidates share their measures' table, so they share their names."""
    planning = project.planning
    return {*planning.scenario_names(), *(row.name for row in planning.candidates)} - {""}


def free_name(project: Project, wanted: str) -> str:
    taken = taken_names(project)
    names = chain([wanted], (f"{wanted} {number}" for number in count(2)))
    return next(name for name in names if name not in taken)


def name_for(project: Project, measures: Sequence[Measure]) -> str:
    """A name, in the current language, for the scenario or candidate that a measure starts."""
    first = measures[0]
    name = sentence_case(first.kind.label) if first.kind else ""
    if (first.from_station or first.station) and len(measures) <= 2:
        name = f"{name}: {place_of(measures)}"
    return free_name(project, name)


def state_before(project: Project, name: str, step: Step | None = None) -> ScenarioState:
    """What a scenario's or a candidate's step is applied to; with no step, a new measure."""
    planning = project.planning
    own = list(steps_of(planning, name))
    own = own[: own.index(step)] if step in own else own
    owners = inheritance_chain(planning, name)[:-1]
    needed = next((row.needs for row in planning.candidates if row.name == name), "")
    while needed and needed not in (name, *owners) and not planning.scenario(name):
        owners.insert(0, needed)
        needed = next((row.needs for row in planning.candidates if row.name == needed), "")
    state = ScenarioState(project)
    for steps in [*(steps_of(planning, owner) for owner in owners), own] if name else ():
        state = state.after(steps)
    return state


def with_scenario(project: Project, name: str, based_on: str = "") -> Project:
    added = Scenario(name=name, based_on=based_on)
    return with_rows(project, "scenarios", [*project.planning.scenarios, added])


def without_scenario(project: Project, name: str) -> Project:
    """Its measures and its terms in the plan go with it."""
    for key in ("scenarios", "candidates"):
        rows = (row for row in getattr(project.planning, key) if row.name != name)
        project = with_rows(project, key, rows)
    freed = (
        row.replace(excludes="") if row.excludes == name else row
        for row in project.planning.candidates
    )
    return _without_rows_of(with_rows(project, "candidates", freed), {name})


def with_offer(project: Project, name: str, offered: bool) -> Project:
    """The project with a scenario offered to the plan, or withdrawn from it."""
    rows = project.planning.scenarios
    ticked = (row.replace(offered=offered) if row.name == name else row for row in rows)
    return with_rows(project, "scenarios", ticked)


def with_cost(project: Project, name: str, entered: object) -> Project:
    """A scenario's cost stands in its row among the candidates, which it has only for its terms."""
    rows, bare = list(project.planning.candidates), Candidate(name=name)
    at = next((index for index, row in enumerate(rows) if row.name == name), len(rows))
    priced = enter(rows[at] if at < len(rows) else bare, {"cost": entered})
    rows[at : at + 1] = [] if priced == bare else [priced]
    return with_rows(project, "candidates", rows)


def without_candidates(project: Project, rows: Collection[int]) -> Project:
    """Their measures go with them, unless they are a scenario's too."""
    candidates = list(enumerate(project.planning.candidates))
    project = with_rows(project, "candidates", (one for row, one in candidates if row not in rows))
    return _without_rows_of(project, {one.name for row, one in candidates if row in rows})


def _without_rows_of(project: Project, names: set[str]) -> Project:
    gone = names - taken_names(project) - {""}
    for key in OWNED_TABLES:
        rows = getattr(project.planning, key)
        project = with_rows(project, key, (row for row in rows if row.scenario not in gone))
    return project


def with_candidate(project: Project, candidate: Candidate) -> Project:
    return with_rows(project, "candidates", [*project.planning.candidates, candidate])


def without_steps(project: Project, steps: Collection[Step]) -> Project:
    gone = {(step.place().key, step.row) for step in steps}
    for key in ("measures", "scenario_changes"):
        rows = enumerate(getattr(project.planning, key))
        project = with_rows(project, key, (row for index, row in rows if (key, index) not in gone))
    return project


def with_measures(
    project: Project, name: str, measures: Sequence[Measure], instead_of: Collection[Step] = ()
) -> Project:
    """The project with measures added under a name, or put in the place of others."""
    rows = without_steps(project, instead_of).planning.measures
    at = min((step.row for step in instead_of), default=len(rows))
    new = [measure.replace(scenario=name) for measure in measures]
    edited = with_rows(project, "measures", [*rows[:at], *new, *rows[at:]])
    if not any(change.scenario == name for change in project.planning.scenario_changes):
        return edited
    if instead_of:
        return _without_undoing_changes(project, edited, name)
    return _on_top_of_changes(project, edited, name, new)


def _on_top_of_changes(
    project: Project, edited: Project, name: str, new: Sequence[Measure]
) -> Project:
    """A new measure acts on the scenario as the user sees it. But typed changes are applied
    after all measures, so those that it bears on are worked out afresh.
    """
    shown = state_of(project, name)
    wanted = shown.after(Step(0, measure) for measure in new)
    if wanted.problems != shown.problems:
        return edited
    # A measure at a station that was itself typed has nothing to act on yet, so it is typed too.
    failed = state_of(edited, name).failed_rows("measures")
    rows = project.planning.measures
    applicable = (one for row, one in enumerate(new, len(rows)) if row not in failed)
    edited = with_rows(project, "measures", [*rows, *applicable])
    state, changes = state_of(edited, name), project.planning.scenario_changes
    orphaned = sorted(state.failed_rows("scenario_changes") - shown.failed_rows("scenario_changes"))
    differing = dict.fromkeys(
        [*changed_keys(state.project, wanted.project), *(changes[row].key for row in orphaned)]
    )
    keys = [key for key in differing if not belongs_to_base(key)]
    others = changes_apart_from(project, name, keys)
    measured = state_of(with_rows(edited, "scenario_changes", others), name).project
    fresh = (change for key in keys for change in differences(measured, wanted.project, key))
    return with_rows(
        edited, "scenario_changes", [*others, *(c.replace(scenario=name) for c in fresh)]
    )


def _without_undoing_changes(project: Project, edited: Project, name: str) -> Project:
    """A typed change would hide the new value of a measure, so it is dropped."""
    changes = project.planning.scenario_changes
    inherited = [change for change in changes if change.scenario != name]
    before, after = (
        state_of(with_rows(one, "scenario_changes", inherited), name).project
        for one in (project, edited)
    )
    keys = {change.key for change in changes}.intersection(changed_keys(before, after))
    measured = {cell_of(change) for key in keys for change in differences(before, after, key)}
    kept = (c for c in changes if c.scenario != name or cell_of(c) not in measured)
    return with_rows(edited, "scenario_changes", kept)
