"""A scenario as a project of its own, which can be shown, reported or saved."""

from collections.abc import Sequence
from typing import TypeVar

from railcap_engine.graph.timetable import is_movable, rows_by_train
from railcap_engine.model.edits import enter
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.graph import Graph, PlacedWindow, TimetableRow
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Candidate, Measure, MeasureKind, Planning
from railcap_engine.planning.scenarios.applied_steps import Stage, Step
from railcap_engine.planning.scenarios.caveats import passed_to_sections
from railcap_engine.planning.scenarios.inheritance import lineage, stage_of

R = TypeVar("R", bound=Record)

OWNED_TABLES = ("measures", "scenario_changes", "scenario_timetable", "scenario_windows")
"""The tables whose rows belong to a scenario or a candidate."""


def standing_alone(base: Project, name: str, stage: Stage) -> Project:
    """The scenario's finished stage, with its train graph and only the planning still ahead."""
    names = lineage(base.planning, name)
    groups = {
        "graph": _graph(base, names, stage.project),
        "planning": _ahead(base.planning, names, stage.timing),
    }
    return passed_to_sections(stage.project.model_copy(update=groups), "measures")


def _graph(base: Project, names: list[str], applied: Project) -> Graph:
    """The scenario's own train graph, or else that of the nearest scenario under it."""
    planning, graph = base.planning, applied.graph
    owners = [name for name in names if (row := planning.scenario(name)) and row.own_graph]
    if owners:
        trains = (row for row in planning.scenario_timetable if row.scenario == owners[-1])
        windows = (row for row in planning.scenario_windows if row.scenario == owners[-1])
        tables = {
            "timetable": tuple(recast(row, TimetableRow) for row in trains),
            "placed_windows": tuple(recast(row, PlacedWindow) for row in windows),
        }
        graph = graph.model_copy(update=tables)
    if not graph.timetable or owners[-1:] == names[-1:]:
        return graph
    laid_for = stage_of(base, owners[-1]).finished().project if owners else base
    if laid_for.line == applied.line:
        return graph
    # Trains that the builder laid for another line say nothing of this one.
    pinned = (rows for rows in rows_by_train(graph.timetable).values() if not is_movable(rows))
    kept = tuple(row for rows in pinned for _, row in rows)
    return graph.model_copy(update={"timetable": kept, "placed_windows": ()})


def recast(row: Record, row_type: type[R], **more: str) -> R:
    """A train graph's row with its scenario's name added or taken off."""
    values = {name: value for name, value in row.__dict__.items() if name != "scenario"}
    return row_type.model_validate(values | more)


def _ahead(planning: Planning, done: list[str], timing: Sequence[Step]) -> Planning:
    """The scenarios built on the last of `done`, and the candidates that it leaves open."""
    name = done[-1]
    scenarios = tuple(
        row.replace(based_on="") if row.based_on == name else row
        for row in planning.scenarios
        if row.name not in done and name in lineage(planning, row.name)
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
    return enter(Measure(kind=MeasureKind.RUNNING_TIMES), {**ends, record.field: record.value})


def _open_candidates(planning: Planning, done: list[str], later: set[str]) -> tuple[Candidate, ...]:
    """Less those that are built, those that these rule out, and those that need such a one."""

    def needs(row: Candidate) -> set[str]:
        scenario = planning.scenario(row.name)
        parent = scenario.based_on if scenario else ""
        return {row.needs, parent} - {"", *done}

    rows = planning.candidates
    closed = {row.excludes for row in rows if row.name in done}
    closed |= {row.name for row in rows if row.excludes in done}
    # Only a scenario that stays in the list can still say what it is based on.
    closed |= {r.name for r in rows if r.name not in later and needs(r) - {r.needs}}
    for _ in rows:
        closed |= {row.name for row in rows if needs(row) & closed}
    gone = {*closed, *done}
    return tuple(
        row.replace(**{field: "" for field in ("needs", "excludes") if getattr(row, field) in gone})
        for row in rows
        if row.name not in gone
    )
