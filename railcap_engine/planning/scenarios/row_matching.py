"""Tells which row of a scenario's table is which row of the base's."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from railcap_engine.caching import FrozenDict
from railcap_engine.model.fields.declaration import Kind, Record, fields_of

_DISTINGUISHING_COLUMNS = ("direction", "study")  # for rows of the same name


class RowName(NamedTuple):
    """What identifies a row. Station and locomotive names are separate, so renames reach them."""

    from_station: str = ""
    to_station: str = ""
    locomotive: str = ""
    row_name: str = ""


@dataclass(frozen=True)
class NamingColumns:
    followed: Mapping[str, str]
    """The table's column behind each of the first three parts of a RowName."""
    others: tuple[str, ...]


@cache
def naming_columns(row_type: type[Record]) -> NamingColumns:
    free = {"station": ["from_station", "to_station"], "locomotive": ["locomotive"]}
    followed, others = {}, []
    for name, field in fields_of(row_type).items():
        kind = field.about.names or field.about.refers_to
        if free.get(kind):
            followed[free[kind].pop(0)] = name
        elif field.kind in (Kind.TEXT, Kind.CHOICE) and (
            kind or field.about.key or name in _DISTINGUISHING_COLUMNS
        ):
            others.append(name)
    return NamingColumns(FrozenDict(followed), tuple(others))


def name_of(row: Record) -> RowName:
    columns = naming_columns(type(row))
    rest = ", ".join(str(value) for name in columns.others if (value := getattr(row, name)))
    return RowName(**{part: getattr(row, n) for part, n in columns.followed.items()}, row_name=rest)


def rows_by_name(rows: Sequence[Record]) -> dict[RowName, int]:
    """The rows that have a name of their own."""
    names = [name_of(row) for row in rows]
    counts = Counter(names)
    return {name: row for row, name in enumerate(names) if counts[name] == 1 and any(name)}


def match_rows(before: Sequence[Record], after: Sequence[Record]) -> list[int | None]:
    """For each row of `after`, its row in `before`: by its name, or else by being the same."""
    named, matches, start = rows_by_name(before), [], 0
    unnamed: dict[Record, list[int]] = {}
    for index in sorted(set(range(len(before))) - set(named.values())):
        unnamed.setdefault(before[index], []).append(index)
    for row in after:
        name = name_of(row)
        options = [named[name]] if name in named else unnamed.get(row, [])
        match = next((index for index in options if index >= start), None)
        matches.append(match)
        start = start if match is None else match + 1
    return matches
