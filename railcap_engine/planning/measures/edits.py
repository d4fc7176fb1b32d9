"""Small edits of a project that measures share. They skip validation, for the search's speed."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeVar, cast

from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.line import Station
from railcap_engine.model.project import Project

R = TypeVar("R", bound=Record)


def updated(record: R, **values: Any) -> R:
    """A copy of a row with these values, which must be valid.

    Equal requests give the same object. The plan search makes the same few rows many thousands
    of times, and recognises them by identity.
    """
    return cast(R, _updated(record, tuple(values.items())))


@lru_cache(maxsize=4096)
def _updated(record: Record, values: tuple[tuple[str, Any], ...]) -> Record:
    update = dict(values)
    rejected = tuple(pair for pair in record.rejected if pair[0] not in update)
    return record.model_copy(update={**update, "rejected": rejected})


def with_line(project: Project, **tables: object) -> Project:
    return project.model_copy(update={"line": project.line.model_copy(update=tables)})


def with_sections(project: Project, rows: Iterable[int], **values: Any) -> Project:
    sections = list(project.line.sections)
    for row in rows:
        sections[row] = updated(sections[row], **values)
    return with_line(project, sections=tuple(sections))


def with_stations(project: Project, changed: Iterable[Station]) -> Project:
    """Each station replaces the row of its name, or is added if there is none."""
    by_name = {station.name: station for station in changed}
    listed = [by_name.pop(station.name, station) for station in project.line.stations]
    return with_line(project, stations=(*listed, *by_name.values()))


def with_caveats_on_sections(project: Project, table_key: str) -> Project:
    """Repeats a table's caveats for the sections, whose figures now come from that table."""
    caveats = project.description.caveats
    copies = (updated(one, subject="sections") for one in caveats if one.subject == table_key)
    description = updated(
        project.description, caveats=(*caveats, *(one for one in copies if one not in caveats))
    )
    return project.model_copy(update={"description": description})
