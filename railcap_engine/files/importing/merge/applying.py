"""Replaces the project's tables with those read, and records which cell gave each value."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from railcap_engine.files.importing.cells.read_values import Row, TablePart, Unread
from railcap_engine.files.importing.headings.table_kinds import (
    SECTIONS,
    SETTINGS,
    TIMETABLE,
    TRAIN_LOG,
)
from railcap_engine.files.importing.headings.words import name_key, one_script
from railcap_engine.files.importing.merge.fitting import (
    calls_on_line,
    efforts_of_locomotive,
    turned_forward,
)
from railcap_engine.files.importing.merge.joining import Joined, has_time, join_sections, join_table
from railcap_engine.files.importing.merge.kept_data import (
    STUDY,
    of_other_studies,
    studies_in,
    without_stale_caveats,
)
from railcap_engine.files.importing.readers.worksheet import Location
from railcap_engine.files.importing.remarks import RemarkLog, once_key
from railcap_engine.files.importing.tables.sections import ends_key
from railcap_engine.files.importing.tables.trains.log_days import count_from_first_day
from railcap_engine.i18n import Label, tr
from railcap_engine.model.edits import R, enter, with_listed_stations
from railcap_engine.model.fields.values import as_text
from railcap_engine.model.line import Direction, Section
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables
from railcap_engine.planning.scenarios.applying import with_times_scenario


@dataclass(frozen=True)
class Origins:
    """The cells that the project's data came from."""

    tables: Mapping[str, Joined] = field(default_factory=dict)

    def location(self, place: Place) -> Location | None:
        if place.key in settings():
            given = self.tables.get(SETTINGS)
            entry = given.rows[0].get(place.key) if given else None
            return entry.location if entry else None
        table = self.tables.get(place.key)
        if table is None:
            return None
        index = len(table.rows) if place.row is None else place.row - table.kept
        if index < 0:
            return None
        row = table.rows[index] if index < len(table.rows) else {}
        entry = row.get(place.field or "") or next(iter(row.values()), None)
        return entry.location if entry else table.first.location._replace(area=None)


def apply_table_parts(
    project: Project,
    table_parts: Iterable[TablePart],
    log: RemarkLog,
    forward: Direction | None = None,
) -> tuple[Project, Origins]:
    """Each table that was read replaces the project's. The other tables, and stations, stay."""
    by_key: dict[str, list[TablePart]] = defaultdict(list)
    filled = [table_part for table_part in table_parts if table_part.rows]
    _unify_names(project, filled, log)
    studies = studies_in(project)
    forward = forward or _forward(project, filled)
    for table_part in filled:
        _name_study(table_part, studies, log)
        by_key[table_part.key].append(turned_forward(table_part, forward, log))
    time_sets = join_sections(by_key.pop(SECTIONS), log) if SECTIONS in by_key else []
    if TIMETABLE in by_key:
        stations = _station_names(project, time_sets)
        by_key[TIMETABLE] = [
            part if part.is_verbatim else calls_on_line(part, stations, log)
            for part in by_key[TIMETABLE]
        ]
    if "efforts" in by_key:
        rows = (row for part in by_key.get("locomotives", ()) for row in part.rows)
        names = [str(row["name"].value) for row in rows if "name" in row and row["name"].value]
        names = names or [row.name for row in project.rolling_stock.locomotives if row.name]
        by_key["efforts"] = [efforts_of_locomotive(part, names, log) for part in by_key["efforts"]]
    read = {key: join_table(same, log) for key, same in by_key.items()}
    if TRAIN_LOG in read:
        count_from_first_day(read[TRAIN_LOG].rows, log)
    before = project
    for key, table in read.items():
        project = _with_table(project, key, table.rows)
        table.kept = 0 if key == SETTINGS else len(tables()[key].rows(project)) - len(table.rows)
    if time_sets:
        read[SECTIONS] = time_sets[0]
        project = _with_sections(project, time_sets[0], log)
    is_as_saved = "stations" in read and read["stations"].first.is_verbatim
    if project.line.sections and read.keys() & {SECTIONS, "stations"} and not is_as_saved:
        project = _with_listed_stations(project, read.get("stations"))
    project = _with_scenarios(project, time_sets, log)
    return without_stale_caveats(before, project), Origins(read)


def _forward(project: Project, table_parts: Sequence[TablePart]) -> Direction:
    """As the files being read set it, or else as the project has it."""
    rows = (row for part in table_parts if part.key == SETTINGS for row in part.rows)
    said = next((row["forward"].value for row in rows if "forward" in row), None)
    return enter(project.line, {"forward": said}).forward if said else project.line.forward


def _station_names(project: Project, time_sets: Sequence[Joined]) -> list[str]:
    if not time_sets:
        return project.line.station_names()
    ends = (row.get(end) for row in time_sets[0].rows for end in ("from_station", "to_station"))
    names = [entry.value for entry in ends if entry and isinstance(entry.value, str)]
    is_whole_line = has_time(time_sets[0].rows, "even_min") or has_time(
        time_sets[0].rows, "odd_min"
    )
    return list(dict.fromkeys([*names, *(() if is_whole_line else project.line.station_names())]))


def _name_study(table_part: TablePart, studies: Sequence[str], log: RemarkLog) -> None:
    """A station's table that names no study is of the project's only one, or the user says."""
    is_of_station = table_part.key != SETTINGS and STUDY in tables()[table_part.key].fields
    if not is_of_station or table_part.is_verbatim or STUDY in table_part.rows[0]:
        return
    study = studies[0] if studies else ""
    if len(studies) > 1:
        message = tr(
            "The project has several stations. Say which one this table is of, "
            "or add a column “{heading}”.",
            heading=tables()[table_part.key].fields[STUDY].heading,
        )
        labels: dict[str, Label] = {
            name: name or tr("The station with no name") for name in studies
        }
        study = (
            log.ask(once_key(table_part.location, STUDY), message, table_part.location, labels)
            or ""
        )
    for row in table_part.rows if study else ():
        row[STUDY] = next(iter(row.values()))._replace(value=study)


def _entered(record: R, row: Row) -> R:
    entries = {name: entry.value for name, entry in row.items()}
    unread = {name: value.text for name, value in entries.items() if isinstance(value, Unread)}
    record = enter(
        record, {n: v for n, v in entries.items() if n not in unread} if unread else entries
    )
    if not unread and not record.rejected:
        return record
    shown = {name: as_text(entries.get(name, text)).strip() for name, text in record.rejected}
    rejected = tuple(sorted({**shown, **unread}.items()))
    return record.model_copy(update={"rejected": rejected})


def _with_table(project: Project, key: str, rows: Sequence[Row]) -> Project:
    if key == SETTINGS:
        for name, entry in rows[0].items():
            setting = settings()[name]
            group = _entered(setting.owner(project), {name: entry})
            project = project.model_copy(update={setting.group: group})
        return project
    table, blank = tables()[key], tables()[key].row_type()
    records = [_entered(blank, row) for row in rows]
    return table.with_rows(project, [*of_other_studies(table.rows(project), records), *records])


def _with_sections(project: Project, table: Joined, log: RemarkLog) -> Project:
    """A table with no times, of sections that the project has, adds its columns to them."""
    old = project.line.sections
    if old and not any(has_time(table.rows, name) for name in ("even_min", "odd_min")):
        keys = [frozenset(map(name_key, (s.from_station, s.to_station))) for s in old]
        given = {ends_key(row): row for row in table.rows}
        if (
            len(given) == len(table.rows)
            and given.keys() <= set(keys)
            and not table.first.is_verbatim
        ):
            table.rows = [
                {
                    n: e
                    for n, e in given.get(key, {}).items()
                    if "station" not in n and e.value is not None
                }
                for key in keys
            ]
            message = tr("This table has no running times, so the project keeps its own.")
            log.warn(message, table.first.location)
            return tables()[SECTIONS].with_rows(project, map(_entered, old, table.rows))
    _warn_of_another_line(project, table, log)
    return _with_table(project, SECTIONS, table.rows)


def _warn_of_another_line(project: Project, table: Joined, log: RemarkLog) -> None:
    """The old line's trains, profile and settings would pass for the new one's."""
    old = {name_key(n) for s in project.line.sections for n in (s.from_station, s.to_station)}
    if old and all(old.isdisjoint(ends_key(row)) for row in table.rows):
        message = tr(
            "These sections are of another line, but the project's other tables and settings "
            "stay. Check them, or import into an empty project."
        )
        log.warn(message, table.first.location)


def _with_listed_stations(project: Project, read: Joined | None) -> Project:
    listed = with_listed_stations(project)
    if read:
        # By identity: two rows may be equal, and listing only reorders the very same objects.
        cells = {id(s): row for s, row in zip(project.line.stations, read.rows, strict=True)}
        read.rows = [cells.get(id(station), {}) for station in listed.line.stations]
    return listed


def _with_scenarios(project: Project, time_sets: Sequence[Joined], log: RemarkLog) -> Project:
    sections = (
        {frozenset(map(name_key, (s.from_station, s.to_station))): s for s in project.line.sections}
        if time_sets[1:]
        else {}
    )
    names: list[str] = []
    for number, other in enumerate(time_sets[1:], 2):
        name = other.first.name
        if not name or name in names or name == time_sets[0].first.name:
            name = str(tr("Running times {number}", number=number))
        names.append(name)
        times = []
        for row in other.rows:
            section = _entered(Section(), row)
            base = sections.get(ends_key(row), section)
            ends = {"from_station": base.from_station, "to_station": base.to_station}
            times.append(section.model_copy(update=ends))
            for field_name, text in section.rejected:
                message = tr(
                    "“{text}” cannot be read, so the scenario is left without it.", text=text
                )
                log.warn(message, row[field_name].location)
        project = with_times_scenario(project, name, times)
        first = time_sets[0]
        where = next(
            (row["even_min"].location for row in first.rows if "even_min" in row),
            first.first.location,
        )
        message = tr(
            "There are several sets of running times. “{base}” is the base, "
            "and “{name}” has become a scenario.",
            base=first.first.name or where.label,
            name=name,
        )
        log.warn(message, other.first.location)
    return project


def _unify_names(project: Project, table_parts: Sequence[TablePart], log: RemarkLog) -> None:
    """Names that differ only in case or look-alike letters get one spelling: the first seen."""
    spellings: dict[tuple[str, str], str] = {}
    told = set()
    replaced = {table_part.key for table_part in table_parts}
    for table in tables().values():
        for name, kind in _name_fields(table.key).items() if table.key not in replaced else ():
            for record in table.rows(project):
                spellings.setdefault((kind, name_key(getattr(record, name))), getattr(record, name))
    for table_part in sorted(
        table_parts, key=lambda table_part: (not table_part.is_verbatim, table_part.key != SECTIONS)
    ):
        fields = _name_fields(table_part.key).items()
        for row, (name, kind) in ((row, pair) for row in table_part.rows for pair in fields):
            entry = row.get(name)
            if entry is None or not isinstance(entry.value, str):
                continue
            mended = entry.value if table_part.is_verbatim else one_script(entry.value)
            spelling = spellings.setdefault((kind, name_key(mended)), mended)
            if spelling != entry.value and not table_part.is_verbatim:
                row[name] = entry._replace(value=spelling)
                if entry.value not in told:
                    told.add(entry.value)
                    message = tr(
                        "“{written}” is read as “{name}”: they differ only in case, spacing "
                        "or look-alike letters.",
                        written=entry.value,
                        name=spelling,
                    )
                    log.note(message, entry.location)


def _name_fields(key: str) -> dict[str, str]:
    fields = tables()[key].fields.values() if key in tables() else ()
    return {f.name: kind for f in fields if (kind := f.about.names or f.about.refers_to)}
