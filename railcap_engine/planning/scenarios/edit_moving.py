"""Tells where an edit made under a scenario went, and moves it from the scenario to the base."""

from collections.abc import Sequence
from typing import NamedTuple

from railcap_engine.model.edits import with_listed_stations
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import ChangeKind
from railcap_engine.model.schema import tables
from railcap_engine.planning.measures.declaration import NotApplicable
from railcap_engine.planning.scenarios.applying import scenario_project
from railcap_engine.planning.scenarios.edit_recording import (
    GRAPH_TABLES,
    belongs_to_base,
    changed_keys,
    record_edit,
)
from railcap_engine.planning.scenarios.inheritance import state_of
from railcap_engine.planning.scenarios.typed_changes import apply_change, differences

_SCENARIOS_OWN = (
    "scenarios",
    "measures",
    "scenario_changes",
    "scenario_timetable",
    "scenario_windows",
)


class RecordedEdit(NamedTuple):
    """The base `before` and `after`, and the scenario as it was `shown` and as `edited`."""

    scenario: str
    before: Project
    after: Project
    shown: Project
    edited: Project


def shared_keys(edit: RecordedEdit) -> list[str]:
    """The tables and settings that the edit changed for the base and so for every scenario."""
    return [key for key in changed_keys(edit.before, edit.after) if key not in _SCENARIOS_OWN]


def typed_keys(edit: RecordedEdit) -> list[str]:
    """Those that it changed in the scenario alone. A graph is left out: it fits only its line."""
    keys = changed_keys(edit.shown, edit.edited)
    return [key for key in keys if not belongs_to_base(key) and key not in GRAPH_TABLES]


def moved_to_base(edits: Sequence[RecordedEdit]) -> Project | None:
    """The base with the last of these consecutive edits made in it, and not in the scenario.

    A cell of a new row takes along the edits back to the one that added the row. None if the base
    has no such row even so, or if a measure of the scenario would no longer apply.
    """
    last = edits[-1]
    for first in reversed(range(len(edits))):
        base = edits[first].before
        try:
            for edit in edits[first:]:
                base = _with_edit(base, edit)
        except NotApplicable:
            continue
        if len(state_of(base, last.scenario).problems) > len(
            state_of(last.after, last.scenario).problems
        ):
            return None
        # A value that the scenario has of its own would hide the one just typed, so it is retyped.
        shown, wanted = (scenario_project(one, last.scenario) for one in (base, last.after))
        is_hidden = set(changed_keys(shown, wanted)) & set(typed_keys(last))
        return record_edit(base, last.scenario, shown, wanted) if is_hidden else base
    return None


def _with_edit(base: Project, edit: RecordedEdit) -> Project:
    """Raises NotApplicable."""
    keys = typed_keys(edit)
    for key in keys:
        table = tables().get(key)
        if table and table.rows(base) == table.rows(edit.shown):
            base = table.with_rows(base, table.rows(edit.edited))
        elif key != "stations" or "sections" not in keys:  # there the stations only follow
            previous = None
            for change in differences(edit.shown, edit.edited, key):
                if change.kind is ChangeKind.CLEAR:  # it would bring the scenario's whole table
                    raise NotApplicable(key)
                base, previous = apply_change(base, change, previous), change
    return with_listed_stations(base) if "sections" in keys else base
