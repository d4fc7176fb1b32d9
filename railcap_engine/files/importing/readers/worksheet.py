"""A sheet of cells, the same whichever kind of file it came from.

A plain cell is a plain `str` or `float`. Where its format says more, its type does:

per cent                       Percentage
a unit, or per mille           NumberWithUnit
a date, with its time or not   datetime.datetime, at midnight if it shows no time
a clock time                   datetime.time
a duration, or a day and more  datetime.timedelta
minutes and seconds, mm:ss     MinutesSeconds
raised or struck-out text      MarkedText
an error                       ErrorValue
a formula with no value        Uncalculated

A table of a Word document or a web page is a sheet. Its title and the other paragraphs around it
are rows above and below it, past an empty row, just where a spreadsheet's title and notes stand.
"""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.values import as_text


class Percentage(float):
    """A number that its cell shows in per cent: 0.25 for 25 %."""


class NumberWithUnit(float):
    """A number whose format writes words beside it, as 0.0" km" or 0"‰" does."""

    unit: str
    """As written. It may be no unit that RailCap knows."""

    def __new__(cls, number: float, unit: str = "") -> "NumberWithUnit":
        cell = super().__new__(cls, number)
        cell.unit = unit
        return cell


class MinutesSeconds(datetime.timedelta):
    """A duration that its cell shows with no hours, so that 17:30 is surely 17.5 minutes."""


class ErrorValue(str):
    """What a formula that failed shows, such as #DIV/0!."""


class Run(NamedTuple):
    """A stretch of a cell's text in one style."""

    text: str
    is_raised: bool = False
    is_struck: bool = False


class MarkedText(str):
    """Text of which a part, or all, is raised or struck out. A struck-out number is one too.

    As a string it keeps its marks, as in 17¹ or 1̶7̶ 19, so it never passes for 171 or 1719.
    """

    plain: str
    """What is neither raised nor struck out."""
    raised: str
    """In ordinary characters: a footnote's mark, a power, or the 30 of 17³⁰."""
    struck: str


_RAISED = str.maketrans("0123456789+-()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾")
_STROKE = "\u0336"


def text_of_runs(runs: Iterable[Run]) -> str:
    """Trimmed text, which is MarkedText only if something visible is raised or struck out."""
    shown = plain = raised = struck = ""
    for text, is_raised, is_struck in runs:
        if not (is_raised or is_struck) or not text.strip():
            shown, plain = shown + text, plain + text
        elif is_struck:
            shown += "".join(sign if sign.isspace() else sign + _STROKE for sign in text)
            struck += text
        else:
            shown, raised = shown + text.translate(_RAISED), raised + text
    if not (raised or struck):
        return trimmed(shown)
    cell = MarkedText(trimmed(shown))
    cell.plain, cell.raised, cell.struck = trimmed(plain), trimmed(raised), trimmed(struck)
    return cell


@dataclass(frozen=True)
class Uncalculated:
    """A formula that was saved without its value."""

    formula: str

    def __str__(self) -> str:
        return f"={self.formula}"


Cell: TypeAlias = (
    str | int | float | datetime.date | datetime.time | datetime.timedelta | Uncalculated
)
Position: TypeAlias = tuple[int, int]
"""Row and column, from 0."""


class Area(NamedTuple):
    """A rectangle of cells, its last row and column included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def around(cls, positions: Iterable[Position]) -> "Area":
        rows, columns = zip(*positions, strict=True)
        return cls(min(rows), min(columns), max(rows), max(columns))

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def turned(self) -> "Area":
        return Area(self.left, self.top, self.right, self.bottom)


@dataclass(frozen=True, eq=False)
class Worksheet:
    file: str
    name: str
    """Empty for a text file."""
    rows: Mapping[int, Mapping[int, Cell]]
    """The filled cells by row and column, in order."""
    merges: tuple[Area, ...] = ()
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    separator: str = ""
    """What parts the cells of a text file."""
    whole: "Worksheet | None" = field(default=None, repr=False)
    """The user's own sheet, if this is only a part of it."""
    is_turned: bool = False
    """Rows and columns are exchanged."""
    hidden_columns: frozenset[int] = frozenset()

    def cell(self, row: int, column: int) -> Cell | None:
        cells = self.rows.get(row)
        return cells.get(column) if cells else None

    def merge_at(self, row: int, column: int) -> Area | None:
        merges = self._merges_by_row.get(row)
        return next((m for m in merges if m.left <= column <= m.right), None) if merges else None

    @cached_property
    def _merges_by_row(self) -> dict[int, list[Area]]:
        last_row = max(self.rows, default=0)
        by_row: dict[int, list[Area]] = {}
        for merge in self.merges:
            if self.cell(merge.top, merge.left) is not None:
                for row in range(merge.top, min(merge.bottom, last_row) + 1):
                    by_row.setdefault(row, []).append(merge)
        return by_row

    def turned(self, rows: Mapping[int, Mapping[int, Cell]]) -> "Worksheet":
        """Some of the sheet's cells with rows and columns exchanged."""
        columns: dict[int, dict[int, Cell]] = {}
        for row, cells in rows.items():
            for column, cell in cells.items():
                columns.setdefault(column, {})[row] = cell
        return replace(
            self,
            rows=dict(sorted(columns.items())),
            merges=tuple(merge.turned() for merge in self.merges),
            hidden_rows=frozenset(),
            hidden_columns=frozenset(),
            whole=self.whole or self,
            is_turned=True,
        )

    def location(self, row: int, column: int) -> "Location":
        return self.span(Area(row, column, row, column))

    def span(self, area: Area | None = None) -> "Location":
        """Where cells are in the user's own sheet, even if this one is turned."""
        return Location(self.whole or self, area.turned() if area and self.is_turned else area)


class Location(NamedTuple):
    """A cell or a range, or with no area a whole sheet."""

    sheet: Worksheet
    area: Area | None = None

    @property
    def address(self) -> str:
        """As a spreadsheet writes it: B4, or B4:D9."""
        if self.area is None:
            return ""
        top, left, bottom, right = self.area
        first, last = f"{column_letters(left)}{top + 1}", f"{column_letters(right)}{bottom + 1}"
        return first if first == last else f"{first}:{last}"

    @property
    def label(self) -> Label:
        parts: list[Label] = [self.sheet.file]
        if self.sheet.name:
            parts.append(tr("sheet “{name}”", name=self.sheet.name))
        if address := self.address:
            several = ":" in address
            parts.append(
                tr("cells {address}", address=address)
                if several
                else tr("cell {address}", address=address)
            )
        return joined(parts)


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def cell_text(cell: Cell | None) -> str:
    """A cell much as a spreadsheet shows it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Percentage):
        return f"{as_text(round(cell * 100, 10))}%"
    return as_text(cell)


def struck_out(cell: Cell) -> str:
    """A cell whose whole font is struck out."""
    return text_of_runs([Run(cell_text(cell), is_struck=True)])


def trimmed(text: str) -> str:
    return text.strip().strip("\u200b\ufeff").strip()


def filled_cells(values: Iterable[object]) -> dict[int, Cell]:
    """A row's cells by column, less the empty ones."""
    cells: dict[int, Cell] = {}
    for column, value in enumerate(values):
        if isinstance(value, str):
            if text := trimmed(value):
                cells[column] = text
        elif isinstance(value, Cell):
            cells[column] = value
    return cells
