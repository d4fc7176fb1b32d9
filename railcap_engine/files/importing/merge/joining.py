"""Makes one table of the pieces that were found for it, or refuses what cannot be meant."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from railcap_engine.files.importing.cells.cell_reader import Row
from railcap_engine.files.importing.headings.column_mapping import base_first
from railcap_engine.files.importing.headings.table_kinds import SETTINGS
from railcap_engine.files.importing.headings.words import concepts_of, name_key
from railcap_engine.files.importing.readers.worksheet import Spot
from railcap_engine.files.importing.remarks import SKIP, Dialogue, Option, once_key
from railcap_engine.files.importing.tables.pieces import Piece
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
    first: Piece
    rows: list[Row]
    kept: int = 0
    """The rows of other station studies, which stand before these in the project."""

    @classmethod
    def of(cls, piece: Piece) -> "Joined":
        return cls(piece, [dict(row) for row in piece.rows])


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
    table: Joined, piece: Piece, identity: Callable[[Row], Hashable], ignored: Sequence[str] = ()
) -> tuple[Spot, Spot] | None:
    """The first two cells that give one thing differently."""
    known = {identity(row): row for row in table.rows}
    for row in piece.rows:
        for name, old in known.get(identity(row), {}).items():
            is_given = name in row and None not in (row[name].value, old.value)
            if (
                is_given
                and name not in ignored
                and _text(row, name) != name_key(as_text(old.value))
            ):
                return old.spot, row[name].spot
    return None


def _fill(table: Joined, piece: Piece, identity: Callable[[Row], Hashable]) -> list[Row]:
    """Fills the empty cells of the rows that the table has, and returns the others."""
    known, others = {identity(row): row for row in table.rows}, []
    for row in piece.rows:
        if (same := known.get(identity(row))) is None:
            others.append(dict(row))
        else:
            same.update({n: e for n, e in row.items() if n not in same or same[n].value is None})
    return others


def _refuse(message: Label, spot: Spot, pieces: Sequence[Piece], dialogue: Dialogue) -> None:
    options = [
        Option(tr("Leave out {place}", place=place.label), {once_key(place, "use"): SKIP})
        for place in dict.fromkeys(piece.spot for piece in reversed(pieces))
    ]
    dialogue.block(message, spot, options)


def join_table(pieces: Sequence[Piece], dialogue: Dialogue) -> Joined:
    table, identity = Joined.of(pieces[0]), _identity(pieces[0].key)
    for piece in pieces[1:]:
        both = [table.first, piece]
        if identity and (clash := _clash(table, piece, identity)):
            _refuse(given_twice(clash[0].label), clash[1], both, dialogue)
        elif identity:
            table.rows += _fill(table, piece, identity)
        elif _repeats(table, piece):
            message = tr(
                "This table covers the same as the one at {place}. Import only one of the two.",
                place=table.first.spot.label,
            )
            _refuse(message, piece.spot, both, dialogue)
        else:
            table.rows += piece.rows
            say = dialogue.warn if piece.key == "profile_elements" else dialogue.note
            say(
                tr("These rows are added after those at {place}.", place=table.first.spot.label),
                piece.spot,
            )
    return table


def _repeats(table: Joined, piece: Piece) -> bool:
    """The same rows again or, as a train log is of one day, another sheet's log of one park."""
    names = list(tables()[piece.key].fields)
    is_elsewhere = piece.spot.sheet is not table.first.spot.sheet
    if piece.key == "train_log" and is_elsewhere:
        names = ["park", "study"]
    old, new = (
        {tuple(_text(row, n) for n in names) for row in rows} for rows in (table.rows, piece.rows)
    )
    return piece.key != "caveats" and (new <= old or (len(names) == 2 and bool(new & old)))


def has_time(rows: Sequence[Row], name: str) -> bool:
    return any(name in row and row[name].value is not None for row in rows)


def join_sections(pieces: Sequence[Piece], dialogue: Dialogue) -> list[Joined]:
    """The base, then each other set of running times that the same file gives for it."""

    def order(piece: Piece) -> tuple[object, ...]:
        # The even direction's table sets the order of the stations, as the default has it.
        only_odd = has_time(piece.rows, "odd_min") and not has_time(piece.rows, "even_min")
        return piece.is_alternative, only_odd, base_first(concepts_of(piece.name))

    first, *others = sorted(pieces, key=order)
    sets = [Joined.of(first)]
    for piece in others:
        base, both = sets[0], [first, piece]
        clash = _clash(base, piece, ends_key, _ENDS)
        times_clash = _clash(
            base, piece, ends_key, [n for n in tables()["sections"].fields if n not in _TIMES]
        )
        if piece.is_alternative or (times_clash and piece.spot.sheet.file == first.spot.sheet.file):
            _add_alternative(sets, piece)
        elif clash:
            _refuse(given_twice(clash[0].label), clash[1], both, dialogue)
        elif not _extend(base, piece):
            message = tr(
                "These sections do not continue those at {place}, and a project has one line. "
                "Import only one of the two.",
                place=first.spot.label,
            )
            _refuse(message, piece.spot, both, dialogue)
    if not all(has_time(sets[0].rows, name) for name in _TIMES):
        dialogue.remarks += dict.fromkeys(doubt for piece in pieces for doubt in piece.doubts)
    return sets


def _extend(base: Joined, piece: Piece) -> bool:
    new = _fill(base, piece, ends_key)
    if not new or _text(new[0], "from_station") == _text(base.rows[-1], "to_station"):
        base.rows += new
    elif _text(new[-1], "to_station") == _text(base.rows[0], "from_station"):
        base.rows[:0] = new
    elif len(new) < len(piece.rows) or piece.spot == base.first.spot:
        base.rows += new  # a misspelt name: the problems list will point at it
    else:
        return False
    return True


def _add_alternative(sets: list[Joined], piece: Piece) -> None:
    """A set may come in parts: a direction, or a page, at a time."""
    for other in sets[1:]:
        is_part = other.first.name == piece.name or not all(has_time(piece.rows, n) for n in _TIMES)
        if is_part and not _clash(other, piece, ends_key, _ENDS):
            other.rows += _fill(other, piece, ends_key)
            return
    sets.append(Joined.of(piece))
