"""What reading gives: a cell's value with its place, a row of them, and a part of a table."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from railcap_engine.files.importing.readers.worksheet import Cell, Location, Worksheet
from railcap_engine.files.importing.remarks import Remark
from railcap_engine.model.fields.values import BadValue, parse_value
from railcap_engine.model.schema import tables


@dataclass(frozen=True)
class Unread:
    """What a cell shows when it cannot be taken at all. It is kept as a rejected entry."""

    text: str


class CellValue(NamedTuple):
    value: object
    sheet: Worksheet
    row: int
    column: int

    @property
    def location(self) -> Location:
        return self.sheet.location(self.row, self.column)

    @property
    def cell(self) -> Cell | None:
        """What the value was read from."""
        return self.sheet.cell(self.row, self.column)

    @property
    def number(self) -> float | None:
        return self.value if isinstance(self.value, int | float) else None


Row: TypeAlias = dict[str, CellValue]


def minutes_of(row: Row, name: str) -> int | None:
    """A clock time in minutes from midnight; None if it is missing or bad."""
    try:
        value = parse_value(tables()["train_log"].fields["arrival"], row[name].value)
    except (BadValue, KeyError):
        return None
    return value if isinstance(value, int) else None


@dataclass(frozen=True, eq=False)
class TablePart:
    """The rows that one table of a sheet gives to one table of the project."""

    key: str
    """Of a table; or "settings", with one row whose fields are the settings' keys."""
    rows: list[Row]
    location: Location
    name: str = ""
    """Of a set of running times, should it become a scenario; or of the efforts' locomotive."""
    is_alternative: bool = False
    """A second set of running times."""
    is_verbatim: bool = False
    """RailCap wrote it, so nothing in it is tidied."""
    is_by_order: bool = False
    """It says "there" and "back": its even direction stands for the line's forward one."""
    direction: str = ""
    """In which a profile's elements are listed, if it says."""
    doubts: tuple[Remark, ...] = ()
    """Questions to put if no other table gives the running times."""
