"""Edits. Each takes a project and returns a new one."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from railcap_engine.model.fields.declaration import Record, Value, fields_of
from railcap_engine.model.fields.values import BadValue, parse_value
from railcap_engine.model.line import Station
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables

R = TypeVar("R", bound=Record)

_NEIGHBOURING_END = {"to_station": (1, "from_station"), "from_station": (-1, "to_station")}


def enter(record: R, entries: Mapping[str, object]) -> R:
    """Put typed text or cells into fields. A bad entry is kept beside the good value."""
    fields = fields_of(type(record))
    rejected = dict(record.rejected)
    update: dict[str, object] = {}
    for name, entered in entries.items():
        try:
            update[name] = parse_value(fields[name], entered)
            rejected.pop(name, None)
        except BadValue:
            rejected[name] = str(entered).strip()
    return record.model_copy(update={**update, "rejected": tuple(sorted(rejected.items()))})


def enter_setting(project: Project, key: str, entered: object) -> Project:
    setting = settings()[key]
    return project.model_copy(update={setting.group: enter(setting.owner(project), {key: entered})})


def with_settings(project: Project, **values: Value) -> Project:
    """The project with settings changed by key: `with_settings(project, scheme="best")`."""
    for key, value in values.items():
        setting = settings()[key]
        group = setting.owner(project).replace(**{key: value})
        project = project.model_copy(update={setting.group: group})
    return project


def with_rows(project: Project, table_key: str, rows: Iterable[Record]) -> Project:
    """The project with a table replaced. The station table keeps in step with the sections."""
    project = tables()[table_key].with_rows(project, rows)
    return with_listed_stations(project) if table_key == "sections" else project


def enter_cells(
    project: Project, table_key: str, entries: Mapping[tuple[int, str], object]
) -> Project:
    """Put entries into cells by (row, field), adding rows as needed. Renames are followed."""
    table = tables()[table_key]
    before = table.rows(project)
    by_row: dict[int, dict[str, object]] = {}
    for (row, name), entered in entries.items():
        by_row.setdefault(row, {})[name] = entered
    rows = [*before, *[table.row_type()] * (max(by_row, default=-1) + 1 - len(before))]
    for row, row_entries in by_row.items():
        rows[row] = enter(rows[row], row_entries)
    edited = table.with_rows(project, rows)

    # A paste replaces things; only a single retyped name is a rename.
    if len(entries) == 1 and (cell := next(iter(entries)))[0] < len(before):
        row, name = cell
        old, new = getattr(before[row], name), getattr(rows[row], name)
        if old and new and old != new:
            if table_key == "sections":
                edited = _with_shared_end(project, edited, row, name)
            edited = _follow_rename(edited, table_key, name, old, new)
    return with_listed_stations(edited) if table_key == "sections" else edited


def _with_shared_end(before: Project, edited: Project, row: int, field: str) -> Project:
    """A section's "To" and the next one's "From" are one station, so both take a new name.

    The name of another station of the line is no new name: the sections are being rearranged.
    """
    if field not in _NEIGHBOURING_END:
        return edited
    step, other_field = _NEIGHBOURING_END[field]
    sections = list(edited.line.sections)
    old, new = getattr(before.line.sections[row], field), getattr(sections[row], field)
    if not 0 <= row + step < len(sections) or new in before.line.station_names():
        return edited
    if getattr(sections[row + step], other_field) != old:
        return edited
    sections[row + step] = sections[row + step].replace(**{other_field: new})
    return tables()["sections"].with_rows(edited, sections)


def _follow_rename(project: Project, table_key: str, field: str, old: str, new: str) -> Project:
    table = tables()[table_key]
    about = table.fields[field].about
    if about.names:
        names = [getattr(row, field) for row in table.rows(project)]
        if old not in names and names.count(new) == 1:
            return rename(project, about.names, old, new)
    elif table_key == "sections" and about.refers_to == "station":
        line = project.line
        if old not in line.station_names() and _is_bare(line.station(new)):
            others = (station for station in line.stations if station.name != new)
            return rename(with_rows(project, "stations", others), "station", old, new)
    return project


def rename(project: Project, kind: str, old: str, new: str) -> Project:
    """Rename a thing of some kind, such as "station", wherever the project names it."""
    for table in tables().values():
        names = [n for n, f in table.fields.items() if kind in (f.about.names, f.about.refers_to)]
        rows = table.rows(project)
        renamed = [_renamed(row, names, old, new) for row in rows]
        if any(a is not b for a, b in zip(rows, renamed, strict=True)):
            project = table.with_rows(project, renamed)
    for key, setting in settings().items():
        if setting.field.about.refers_to == kind and setting.value(project) == old:
            project = with_settings(project, **{key: new})
    return project


def _renamed(row: Record, names: list[str], old: str, new: str) -> Record:
    update = {name: new for name in names if getattr(row, name) == old}
    return row.model_copy(update=update) if update else row


def _is_bare(station: Station) -> bool:
    return station.model_copy(update={"name": ""}).is_blank


def with_listed_stations(project: Project) -> Project:
    """Give each station of the sections a row, in line order. No row with data is dropped."""
    line = project.line
    order = {name: position for position, name in enumerate(line.station_names())}
    kept = [s for s in line.stations if s.name in order or not _is_bare(s)]
    listed = {station.name for station in kept}
    rows = kept + [Station(name=name) for name in order if name not in listed]
    rows.sort(key=lambda station: order.get(station.name, len(order)))
    return project if tuple(rows) == line.stations else with_rows(project, "stations", rows)
