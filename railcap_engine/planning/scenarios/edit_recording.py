"""Stores an edit made while a scenario is on show, either in that scenario or in the base."""

from collections.abc import Iterable, Iterator, Sequence

from railcap_engine.model.edits import rename, with_rows
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import (
    Change,
    ChangeKind,
    ScenarioTimetableRow,
    ScenarioWindow,
)
from railcap_engine.model.schema import DataTable, settings, tables
from railcap_engine.planning.measures.kinds import kind_of
from railcap_engine.planning.measures.setting_measure import BASE_GROUPS
from railcap_engine.planning.scenarios.applying import as_row_type, scenario_project
from railcap_engine.planning.scenarios.inheritance import state_of
from railcap_engine.planning.scenarios.row_matching import match_rows
from railcap_engine.planning.scenarios.typed_changes import differences, entry_of, row_named_by

GRAPH_TABLES = ("timetable", "placed_windows")
_LOGS = ("train_log", "processing_log")  # what happened on a day is the same in every scenario


def belongs_to_base(key: str) -> bool:
    """Whether a table or a setting is edited in the base, whichever scenario is on show."""
    return key in _LOGS or (tables().get(key) or settings()[key]).group in BASE_GROUPS


def record_edit(base: Project, name: str, shown: Project, edited: Project) -> Project:
    """The base with an edit kept. `shown` is the scenario `name`, and `edited` a copy of it.

    A new name for a station or a locomotive holds everywhere, so it goes to the base.
    """
    keys = changed_keys(shown, edited)
    renaming = _renaming(base, shown, edited, keys)
    if renaming and not _breaks_a_step(base, rename(base, *renaming), name):
        base, shown = rename(base, *renaming), rename(shown, *renaming)
        # Retyping a station in the sections takes two edits; the first has left typed changes.
        typed = {c.key for c in base.planning.scenario_changes if c.scenario == name}
        still = set(changed_keys(shown, edited))
        keys = [key for key in keys if key in still or key in typed]
    for key in filter(belongs_to_base, keys):
        base = _with_base_edit(base, name, key, shown, edited)
    if any(key in GRAPH_TABLES for key in keys):
        base = _with_own_graph(base, name, edited)
    own = [key for key in keys if not belongs_to_base(key) and key not in GRAPH_TABLES]
    if any(key in _LOGS for key in keys):
        # A station or a facility was renamed or deleted, and the base must not part from its logs.
        for table in (tables()[key] for key in own if key in tables()):
            base = table.with_rows(
                base, _with_same_edits(*(table.rows(p) for p in (base, shown, edited)))
            )
    return _with_typed_changes(base, name, own, shown, edited) if own else base


def changed_keys(before: Project, after: Project) -> list[str]:
    """The tables and settings that differ."""
    keys = [key for key, table in tables().items() if table.rows(before) != table.rows(after)]
    return keys + [
        key
        for key, setting in settings().items()
        if entry_of(setting.owner(before), key) != entry_of(setting.owner(after), key)
    ]


def cell_of(change: Change) -> tuple[object, ...]:
    return change.kind, change.key, row_named_by(change), change.field


def changes_apart_from(base: Project, name: str, keys: Sequence[str]) -> list[Change]:
    """All typed changes but the scenario's own to these tables and settings.

    One whose row is gone is kept, flagged, until the user deletes it.
    """
    failed = state_of(base, name).failed_rows("scenario_changes")
    changes = enumerate(base.planning.scenario_changes)
    return [c for row, c in changes if row in failed or c.scenario != name or c.key not in keys]


def _breaks_a_step(base: Project, renamed: Project, name: str) -> bool:
    """Whether a rename makes a step fail, as when a station takes a new loop's name."""
    return len(state_of(renamed, name).problems) > len(state_of(base, name).problems)


def _renaming(
    base: Project, shown: Project, edited: Project, keys: Iterable[str]
) -> tuple[str, str, str] | None:
    """(kind, old name, new name) if the edit gives one thing another name, and does no more."""
    for table in (tables()[key] for key in keys if key in tables()):
        for field in (f for f in table.fields.values() if f.about.names):
            before, after, kept = (_names(table, field.name, p) for p in (shown, edited, base))
            if len(before - after) != 1:
                continue
            (old,) = before - after
            for new in sorted(after - kept):
                renamed = rename(shown, field.about.names, old, new)
                # A name that was there already counts only if other rows have moved over to it.
                is_new = new not in before or changed_keys(shown, renamed) != [table.key]
                same_rows = set(table.rows(edited)) <= set(table.rows(renamed))
                if is_new and same_rows and set(changed_keys(renamed, edited)) <= {table.key}:
                    return field.about.names, old, new
    return None


def _names(table: DataTable, field: str, project: Project) -> set[str]:
    return {getattr(row, field) for row in table.rows(project)} - {""}


def _with_base_edit(base: Project, name: str, key: str, shown: Project, edited: Project) -> Project:
    if key in settings():
        setting = settings()[key]
        value, bad = entry_of(setting.owner(edited), key)
        group = setting.owner(base)
        rejected = {**dict(group.rejected), key: bad}
        pairs = tuple(sorted((k, text) for k, text in rejected.items() if text is not None))
        group = group.model_copy(update={key: value, "rejected": pairs})
        return base.model_copy(update={setting.group: group})
    table = tables()[key]
    kept, before, after = (table.rows(project) for project in (base, shown, edited))
    if key == "scenarios":
        before, after = _built_on(name, before), _built_on(name, after)
    if kept == before:
        return table.with_rows(base, after)
    # The scenario on show has only the planning that lies ahead of it, and more notes on the data.
    gone = [row for row in before if row not in after]
    added = [row for row in after if row not in before]
    if key in ("scenarios", "candidates"):
        taken = {row.__dict__["name"] for row in kept if row not in gone}
        added = [row for row in added if row.__dict__["name"] not in taken]
    at = min((kept.index(row) for row in gone if row in kept), default=len(kept))
    rest = [row for row in kept if row not in gone]
    return table.with_rows(base, [*rest[:at], *added, *rest[at:]])


def _with_same_edits(
    kept: Sequence[Record], before: Sequence[Record], after: Sequence[Record]
) -> Iterator[Record]:
    """The base's rows, with the same cells retyped and rows deleted as in the scenario."""
    shown_at = {match: row for row, match in enumerate(match_rows(kept, before))}
    for index, row in enumerate(kept):
        at = shown_at.get(index)
        if at is not None and len(before) == len(after):
            cells = {name: value for name, value in after[at] if getattr(before[at], name) != value}
            yield row.model_copy(update=cells)
        elif at is None or before[at] in after:
            yield row


def _built_on(name: str, scenarios: Sequence[Record]) -> tuple[Record, ...]:
    """The shown project's base is the scenario `name`, so an empty `based_on` means that."""
    return tuple(row.replace(based_on=row.__dict__["based_on"] or name) for row in scenarios)


def _with_own_graph(base: Project, name: str, edited: Project) -> Project:
    planning, graph = base.planning, edited.graph
    trains = [row for row in planning.scenario_timetable if row.scenario != name]
    trains += [as_row_type(row, ScenarioTimetableRow, scenario=name) for row in graph.timetable]
    windows = [row for row in planning.scenario_windows if row.scenario != name]
    windows += [as_row_type(row, ScenarioWindow, scenario=name) for row in graph.placed_windows]
    scenarios = (s.replace(own_graph=True) if s.name == name else s for s in planning.scenarios)
    base = with_rows(with_rows(base, "scenario_timetable", trains), "scenario_windows", windows)
    return with_rows(base, "scenarios", scenarios)


def _with_typed_changes(
    base: Project, name: str, keys: Sequence[str], shown: Project, edited: Project
) -> Project:
    """Work out the scenario's changes to these tables and settings afresh, so that a value typed
    back to what the measures give leaves no change behind.
    """
    stale = [c for c in base.planning.scenario_changes if c.scenario == name and c.key in keys]
    others = changes_apart_from(base, name, keys)
    base = with_rows(base, "scenario_changes", others)
    typed = [change for key in keys for change in differences(shown, edited, key)]
    for change in {cell_of(change): change for change in reversed(typed)}.values():
        base = _with_value_in_measure(base, name, change, edited)
    measured = scenario_project(base, name)
    wanted = {cell_of(change) for change in (*stale, *typed)}
    whole_rows = any(change.kind is not ChangeKind.SET for change in (*stale, *typed))
    fresh = [
        change.replace(scenario=name)
        for key in keys
        for change in differences(measured, edited, key)
        # A running time that is recalculated because of the edit was not typed.
        if whole_rows or cell_of(change) in wanted
    ]
    return with_rows(base, "scenario_changes", [*others, *fresh])


def _with_value_in_measure(base: Project, name: str, change: Change, edited: Project) -> Project:
    """If one of the scenario's own measures gives the value typed over, change that measure."""
    measures = base.planning.measures
    for row, measure in reversed(list(enumerate(measures))):
        retype = kind_of(measure).with_typed_value
        if measure.scenario == name and retype and (retyped := retype(measure, change)):
            trial = with_rows(base, "measures", [*measures[:row], retyped, *measures[row + 1 :]])
            left = differences(state_of(trial, name).project, edited, change.key)
            if cell_of(change) not in map(cell_of, left):
                return trial
    return base
