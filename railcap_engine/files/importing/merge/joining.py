"""Makes one table of the parts that were found for it, or refuses what cannot be meant."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from railcap_engine.files.importing.cells.read_values import Row, TablePart
from railcap_engine.files.importing.headings.column_mapping import base_first
from railcap_engine.files.importing.headings.table_kinds import SETTINGS
from railcap_engine.files.importing.headings.words import concepts_of, name_key
from railcap_engine.files.importing.readers.worksheet import Location
from railcap_engine.files.importing.remarks import SKIP, Option, RemarkLog, once_key
from railcap_engine.files.importing.tables.sections import ends_key
from railcap_engine.files.importing.tables.setting_rows import given_twice
from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.fields.values import as_text
from railcap_engine.model.schema import tables

_TIMES = ("even_min", "odd_min")
_ENDS = ("from_station", "to_station")
# Tables whose rows are told apart by other columns than their names and keys; None: by nothing.
_IDENTITIES: dict[str, tuple[str, ...] | None] = {
    "processing_log": None,
    "profile_elements": None,
    "train_log": None,
    "caveats": None,
    "speed_by_mass": ("mass_t",),
    "efforts": ("locomotive", "speed_kmh"),
    "forecast": ("year",),
}


@dataclass(eq=False)
class Joined:
    first: TablePart
    rows: list[Row]
    kept: int = 0
    """The rows of other station studies, which stand before these in the project."""

    @classmethod
    def of(cls, table_part: TablePart) -> "Joined":
        return cls(table_part, [dict(row) for row in table_part.rows])


def _text(row: Row, name: str) -> str:
    return name_key(as_text(row[name].value)) if name in row else ""


def _identity(key: str) -> Callable[[Row], Hashable] | None:
    if key == SETTINGS:
        return lambda row: ()
    names = _IDENTITIES.get(key, ())
    if names is None:
        return None
    own = names or [
        name
        for name, field in tables()[key].fields.items()
        if field.about.names
        or name in ("study", "facility", "direction", "train_kind")
        or (field.about.key and field.kind in (Kind.TEXT, Kind.CHOICE))
    ]
    return lambda row: tuple(_text(row, name) for name in own)


def _clash(
    table: Joined,
    table_part: TablePart,
    identity: Callable[[Row], Hashable],
    ignored: Sequence[str] = (),
) -> tuple[Location, Location] | None:
    """The first two cells that give one thing differently."""
    known = {identity(row): row for row in table.rows}
    for row in table_part.rows:
        for name, old in known.get(identity(row), {}).items():
            is_given = name in row and None not in (row[name].value, old.value)
            if (
                is_given
                and name not in ignored
                and _text(row, name) != name_key(as_text(old.value))
            ):
                return old.location, row[name].location
    return None


def _fill(table: Joined, table_part: TablePart, identity: Callable[[Row], Hashable]) -> list[Row]:
    """Fills the empty cells of the rows that the table has, and returns the others."""
    known, others = {identity(row): row for row in table.rows}, []
    for row in table_part.rows:
        if (same := known.get(identity(row))) is None:
            others.append(dict(row))
        else:
            same.update({n: e for n, e in row.items() if n not in same or same[n].value is None})
    return others


def _refuse(
    message: Label, location: Location, table_parts: Sequence[TablePart], log: RemarkLog
) -> None:
    options = [
        Option(tr("Leave out {place}", place=place.label), {once_key(place, "use"): SKIP})
        for place in dict.fromkeys(table_part.location for table_part in reversed(table_parts))
    ]
    log.block(message, location, options)


def join_table(table_parts: Sequence[TablePart], log: RemarkLog) -> Joined:
    table, identity = Joined.of(table_parts[0]), _identity(table_parts[0].key)
    for table_part in table_parts[1:]:
        both = [table.first, table_part]
        if identity and (clash := _clash(table, table_part, identity)):
            _refuse(given_twice(clash[0].label), clash[1], both, log)
        elif identity:
            table.rows += _fill(table, table_part, identity)
        elif _repeats(table, table_part) or table_part.direction != table.first.direction:
            message = tr(
                "This table covers the same as the one at {place}. Import only one of the two.",
                place=table.first.location.label,
            )
            _refuse(message, table_part.location, both, log)
        else:
            table.rows += table_part.rows
            say = log.warn if table_part.key == "profile_elements" else log.note
            say(
                tr(
                    "These rows are added after those at {place}.", place=table.first.location.label
                ),
                table_part.location,
            )
    return table


def _repeats(table: Joined, table_part: TablePart) -> bool:
    """The same rows again or, in a train log, another sheet's of the same park and day."""
    names = list(tables()[table_part.key].fields)
    is_elsewhere = table_part.location.sheet is not table.first.location.sheet
    if table_part.key == "train_log" and is_elsewhere:
        names = ["park", "study", "arrival_date"]
    old, new = (
        {tuple(_text(row, n) for n in names) for row in rows}
        for rows in (table.rows, table_part.rows)
    )
    return table_part.key != "caveats" and (
        new <= old or ("arrival_date" in names and bool(new & old))
    )


def has_time(rows: Sequence[Row], name: str) -> bool:
    return any(name in row and row[name].value is not None for row in rows)


def join_sections(table_parts: Sequence[TablePart], log: RemarkLog) -> list[Joined]:
    """The base, then each other set of running times that the same file gives for it."""

    def order(table_part: TablePart) -> tuple[object, ...]:
        # The even direction's table sets the order of the stations, as the default has it.
        only_odd = has_time(table_part.rows, "odd_min") and not has_time(
            table_part.rows, "even_min"
        )
        return table_part.is_alternative, only_odd, base_first(concepts_of(table_part.name))

    first, *others = sorted(table_parts, key=order)
    sets = [Joined.of(first)]
    for table_part in others:
        base, both = sets[0], [first, table_part]
        clash = _clash(base, table_part, ends_key, _ENDS)
        times_clash = _clash(
            base, table_part, ends_key, [n for n in tables()["sections"].fields if n not in _TIMES]
        )
        if table_part.is_alternative or (
            times_clash and table_part.location.sheet.file == first.location.sheet.file
        ):
            _add_alternative(sets, table_part)
        elif clash:
            _refuse(given_twice(clash[0].label), clash[1], both, log)
        elif not _extend(base, table_part):
            message = tr(
                "These sections do not continue those at {place}, and a project has one line. "
                "Import only one of the two.",
                place=first.location.label,
            )
            _refuse(message, table_part.location, both, log)
    if not all(has_time(sets[0].rows, name) for name in _TIMES):
        log.remarks += dict.fromkeys(
            doubt for table_part in table_parts for doubt in table_part.doubts
        )
    return sets


def _extend(base: Joined, table_part: TablePart) -> bool:
    new = _fill(base, table_part, ends_key)
    if not new or _text(new[0], "from_station") == _text(base.rows[-1], "to_station"):
        base.rows += new
    elif _text(new[-1], "to_station") == _text(base.rows[0], "from_station"):
        base.rows[:0] = new
    elif len(new) < len(table_part.rows) or table_part.location == base.first.location:
        base.rows += new  # a misspelt name: the problems list will point at it
    else:
        return False
    return True


def _add_alternative(sets: list[Joined], table_part: TablePart) -> None:
    """A set may come in parts: a direction, or a page, at a time."""
    for other in sets[1:]:
        is_part = other.first.name == table_part.name or not all(
            has_time(table_part.rows, n) for n in _TIMES
        )
        if is_part and not _clash(other, table_part, ends_key, _ENDS):
            other.rows += _fill(other, table_part, ends_key)
            return
    sets.append(Joined.of(table_part))
