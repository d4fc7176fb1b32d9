"""Finds the base's value for a scenario's cell, so that a grid can mark what differs."""

from collections.abc import Sequence

from railcap_engine.caching import cached_by_identity
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables
from railcap_engine.planning.scenarios.edit_recording import GRAPH_TABLES, belongs_to_base
from railcap_engine.planning.scenarios.row_matching import match_rows


def base_record(base: Project, shown: Project, place: Place) -> Record | None:
    """The base's row, or group of settings, for a place in a scenario. None for a new row.

    For data that no scenario changes, and for a train graph, it is the scenario's own row, so that
    no cell is marked.
    """
    if belongs_to_base(place.key) or place.key in GRAPH_TABLES:
        base = shown
    if place.row is None:
        return settings()[place.key].owner(base)
    before, after = (tables()[place.key].rows(project) for project in (base, shown))
    rows = before if before is after else _counterparts(before, after)
    return rows[place.row] if place.row < len(rows) else None


@cached_by_identity
def _counterparts(before: Sequence[Record], after: Sequence[Record]) -> tuple[Record | None, ...]:
    """Each row's base row. In tables of equal length, an unmatched row pairs by its position."""
    matches = match_rows(before, after)
    free = set(range(len(before))) - set(matches) if len(before) == len(after) else set()
    rows = (row if match is None and row in free else match for row, match in enumerate(matches))
    return tuple(None if row is None else before[row] for row in rows)
