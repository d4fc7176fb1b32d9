"""Turns a scenario into a project of its own, which can be shown, reported or saved."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from railcap_engine.graph.timetable import is_movable, rows_by_train
from railcap_engine.i18n import joined, tr
from railcap_engine.model.edits import enter, with_rows
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.fields.values import fold
from railcap_engine.model.graph import Graph, PlacedWindow, TimetableRow
from railcap_engine.model.line import Section
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Caveat, Project
from railcap_engine.model.scenario import Candidate, Measure, Planning, Scenario
from railcap_engine.planning.measures.edits import with_caveats_on_sections
from railcap_engine.planning.measures.kinds import SECTION_TIMES_KIND
from railcap_engine.planning.scenarios.applied_steps import ScenarioState, Step
from railcap_engine.planning.scenarios.inheritance import (
    inheritance_chain,
    scenario_states,
    state_of,
)

R = TypeVar("R", bound=Record)

OWNED_TABLES = ("measures", "scenario_changes", "scenario_timetable", "scenario_windows")
"""The tables whose rows belong to a scenario or a candidate."""


_INCOMPLETE = tr(
    "These figures lack a measure of the scenario that could not be applied. "
    "See the Scenarios page."
)


def apply_scenario(project: Project, name: str) -> Project:
    """The project as the named scenario has it, with that scenario for its base.

    Raises InputError if there is no such scenario, or if a measure cannot be applied.
    """
    name = _known_name(project.planning, name)
    state = scenario_states(project)[name].finished()
    if state.problems:
        raise InputError(*(problem.label for problem in state.problems))
    return _as_own_project(project, name, state)


def scenario_project(project: Project, name: str) -> Project:
    """As `apply_scenario`, but a measure that cannot be applied only leaves a note."""
    state = state_of(project, name).finished()
    alone = _as_own_project(project, name, state)
    if not state.problems:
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
    kind, planning = SECTION_TIMES_KIND, project.planning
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


def _as_own_project(base: Project, name: str, state: ScenarioState) -> Project:
    """The applied project with the scenario's train graph, and the planning that remains."""
    names = inheritance_chain(base.planning, name)
    groups = {
        "graph": _graph(base, names, state.project),
        "planning": _remaining_planning(base.planning, names, state.timing),
    }
    return with_caveats_on_sections(state.project.model_copy(update=groups), "measures")


def _graph(base: Project, names: list[str], applied: Project) -> Graph:
    """The scenario's own train graph, or else that of the nearest scenario under it."""
    planning, graph = base.planning, applied.graph
    owners = [name for name in names if (row := planning.scenario(name)) and row.own_graph]
    if owners:
        trains = (row for row in planning.scenario_timetable if row.scenario == owners[-1])
        windows = (row for row in planning.scenario_windows if row.scenario == owners[-1])
        tables = {
            "timetable": tuple(as_row_type(row, TimetableRow) for row in trains),
            "placed_windows": tuple(as_row_type(row, PlacedWindow) for row in windows),
        }
        graph = graph.model_copy(update=tables)
    if not graph.timetable or owners[-1:] == names[-1:]:
        return graph
    laid_for = state_of(base, owners[-1]).finished().project if owners else base
    if laid_for.line == applied.line:
        return graph
    # The builder laid its trains for another line, so only the pinned trains are kept.
    pinned = (rows for rows in rows_by_train(graph.timetable).values() if not is_movable(rows))
    kept = tuple(row for rows in pinned for _, row in rows)
    return graph.model_copy(update={"timetable": kept, "placed_windows": ()})


def as_row_type(row: Record, row_type: type[R], **more: str) -> R:
    """A train graph's row with its scenario's name added or taken off."""
    values = {name: value for name, value in row.__dict__.items() if name != "scenario"}
    return row_type.model_validate(values | more)


def _remaining_planning(planning: Planning, done: list[str], timing: Sequence[Step]) -> Planning:
    """The scenarios built on the last of `done`, and the candidates that it leaves open."""
    name = done[-1]
    scenarios = tuple(
        row.replace(based_on="") if row.based_on == name else row
        for row in planning.scenarios
        if row.name not in done and name in inheritance_chain(planning, row.name)
    )
    later = {row.name for row in scenarios}
    candidates = _open_candidates(planning, done, later)
    kept = later | {row.name for row in candidates}
    owned = {
        key: tuple(row for row in getattr(planning, key) if row.scenario in kept)
        for key in OWNED_TABLES
    }
    # Those built on it must go on recalculating the times for their own trains.
    children = [row.name for row in scenarios if not row.based_on]
    passed = (_as_measure(step).replace(scenario=child) for child in children for step in timing)
    owned["measures"] = (*passed, *owned["measures"])
    update = {"base_name": name, "scenarios": scenarios, "candidates": candidates, **owned}
    return planning.model_copy(update=update)


def _as_measure(step: Step) -> Measure:
    record = step.record
    if isinstance(record, Measure):
        return record
    ends = {"from_station": record.from_station, "to_station": record.to_station}
    return enter(Measure(kind=SECTION_TIMES_KIND), {**ends, record.field: record.value})


def _open_candidates(planning: Planning, done: list[str], later: set[str]) -> tuple[Candidate, ...]:
    """The candidates that are not built, not excluded by a built one, and need no excluded one."""

    def needs(row: Candidate) -> set[str]:
        scenario = planning.scenario(row.name)
        parent = scenario.based_on if scenario else ""
        return {row.needs, parent} - {"", *done}

    rows = planning.candidates
    closed = {row.excludes for row in rows if row.name in done}
    closed |= {row.name for row in rows if row.excludes in done}
    # Only a scenario that stays in the list can still say what it is based on.
    closed |= {r.name for r in rows if r.name not in later and needs(r) - {r.needs}}
    # Nor can any other stay out of the plan, or lack a cost.
    unticked = {row.name for row in planning.scenarios if not row.offered}
    leaving = set(planning.scenario_names()) - later - set(done)
    closed |= leaving - {r.name for r in rows if r.cost is not None and r.name not in unticked}
    for _ in rows:
        closed |= {row.name for row in rows if needs(row) & closed}
    gone = {*closed, *done}
    return tuple(
        row.replace(**{field: "" for field in ("needs", "excludes") if getattr(row, field) in gone})
        for row in rows
        if row.name not in gone
    )
