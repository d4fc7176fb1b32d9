"""A scenario applied to the base."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from railcap_engine.i18n import joined, tr
from railcap_engine.memo import remembered
from railcap_engine.model.edits import with_rows
from railcap_engine.model.fields import Record
from railcap_engine.model.graph import PlacedWindow, TimetableRow
from railcap_engine.model.line import Section
from railcap_engine.model.problems import InputError, Place, error
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Candidate, Measure, MeasureKind, Planning, Scenario
from railcap_engine.model.values import fold
from railcap_engine.planning.stages import Stage, steps_of

R = TypeVar("R", bound=Record)

OWNED_TABLES = ("measures", "scenario_changes", "scenario_timetable", "scenario_windows")
"""The tables whose rows belong to a scenario or a candidate."""


def apply_scenario(project: Project, name: str) -> Project:
    """The project as the named scenario has it, with that scenario for its base.

    Raises InputError if there is no such scenario, or if a measure cannot be applied.
    """
    name = _known_name(project.planning, name)
    stage = scenario_stages(project)[name].finished()
    if stage.problems:
        raise InputError(*(problem.label for problem in stage.problems))
    return standing_alone(stage.project, project.planning, name)


def scenario_project(project: Project, name: str) -> Project:
    """As `apply_scenario`, but passing over the measures that cannot be applied."""
    stage = stage_of(project, name).finished()
    return standing_alone(stage.project, project.planning, name)


def _known_name(planning: Planning, name: str) -> str:
    known = planning.scenario_names()
    alike = [name] if name in known else [other for other in known if fold(other) == fold(name)]
    if len(alike) == 1:
        return alike[0]
    cure = tr("It has no scenarios at all.")
    if known:
        cure = tr("Use one of: {names}.", names=joined(tr("“{heading}”", heading=n) for n in known))
    raise InputError(joined((tr("The project has no scenario “{name}”.", name=name), cure), " "))


def lineage(planning: Planning, name: str) -> list[str]:
    """The scenarios from the one on the base down to this one. A broken chain stops short."""
    names: list[str] = []
    while name not in names and (scenario := planning.scenario(name)):
        names.append(name)
        name = scenario.based_on
    return names[::-1]


@remembered
def scenario_stages(project: Project) -> Mapping[str, Stage]:
    """Every scenario, in the order of their table. Shared measures are applied once."""
    known: dict[tuple[str, ...], Stage] = {}
    return {name: _stage(project, name, known) for name in project.planning.scenario_names()}


def stage_of(project: Project, name: str) -> Stage:
    """One scenario. A name that is none gives the base."""
    return _stage(project, name, {})


def _stage(project: Project, name: str, known: dict[tuple[str, ...], Stage]) -> Stage:
    planning = project.planning
    names = tuple(lineage(planning, name))
    stage = _root(project, names[0]) if names else Stage(project)
    for count, step in enumerate(names, 1):
        if names[:count] not in known:
            known[names[:count]] = stage.after(steps_of(planning, step))
        stage = known[names[:count]]
    return stage


def _root(project: Project, name: str) -> Stage:
    """The base, with an error if the first scenario of a chain does not stand on it."""
    planning = project.planning
    row, first = next(pair for pair in enumerate(planning.scenarios) if pair[1].name == name)
    if not first.based_on:
        return Stage(project)
    message = tr(
        "There is no scenario “{name}” to build on. Choose another, or clear the cell.",
        name=first.based_on,
    )
    if planning.scenario(first.based_on):
        message = tr("These scenarios are based on each other in a circle. Clear one such cell.")
    return Stage(project, (error(message, Place("scenarios", row, "based_on")),))


def standing_alone(applied: Project, planning: Planning, name: str) -> Project:
    """A scenario's project with its own train graph, and only the planning still ahead of it."""
    names = lineage(planning, name)
    owners = [n for n in names if (scenario := planning.scenario(n)) and scenario.own_graph]
    graph = applied.graph
    if owners:
        trains = (row for row in planning.scenario_timetable if row.scenario == owners[-1])
        windows = (row for row in planning.scenario_windows if row.scenario == owners[-1])
        graph = graph.model_copy(
            update={
                "timetable": tuple(recast(row, TimetableRow) for row in trains),
                "placed_windows": tuple(recast(row, PlacedWindow) for row in windows),
            }
        )
    return applied.model_copy(update={"graph": graph, "planning": _ahead(planning, names)})


def recast(row: Record, row_type: type[R], **more: str) -> R:
    """A train graph's row with its scenario's name added or taken off."""
    values = {name: value for name, value in row.__dict__.items() if name != "scenario"}
    return row_type.model_validate(values | more)


def _ahead(planning: Planning, done: list[str]) -> Planning:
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
    update = {"base_name": name, "scenarios": scenarios, "candidates": candidates, **owned}
    return planning.model_copy(update=update)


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
