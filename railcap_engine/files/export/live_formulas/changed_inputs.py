"""Counts, for each part of the report, the changes made in Excel to the inputs that it reads."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from railcap_engine.files.export.live_formulas.excel_formula import over_cells
from railcap_engine.files.export.live_formulas.figure_cells import FigureCells
from railcap_engine.files.export.live_formulas.hidden_sheet import HiddenSheet, Live
from railcap_engine.files.export.live_formulas.input_formula import input_formula
from railcap_engine.files.export.workbook.book import Address
from railcap_engine.files.export.workbook.data_sheets import DataSheet, Entered
from railcap_engine.model.problems import Place

_WATCHED_SPARE_ROWS = 200  # a row added under a table is a change too


@dataclass(frozen=True)
class Reading:
    """What one part reads."""

    keys: Collection[str]
    """The tables and settings."""
    followed: Collection[Place]
    """The cells among them whose change its formulas follow."""


@dataclass(frozen=True)
class Changes:
    """Two counts on the hidden sheet, for one part."""

    every: Address
    """How many of its inputs differ from those exported."""
    unfollowed: Address
    """How many of those its formulas do not follow."""


def watch_inputs(
    hidden_sheet: HiddenSheet,
    data: Iterable[DataSheet],
    readings: Sequence[Reading],
    typed_over: Sequence[str],
) -> list[Changes]:
    """The counts for each of `readings`. `typed_over` are tests that put every part out of date."""
    every: list[list[Address]] = [[] for _ in readings]
    unfollowed: list[list[Address]] = [[] for _ in readings]
    for key, cells in _by_key(data).items():
        readers = [number for number, reading in enumerate(readings) if key in reading.keys]
        if not readers:
            continue
        copy = _Copy(hidden_sheet, cells)
        for number in readers:
            every[number].append(copy.changes_beside(()))
            unfollowed[number] += filter(None, [copy.unfollowed(readings[number].followed)])
    first, last = hidden_sheet.keep([Live(test, 0) for test in typed_over])
    anywhere = _count(hidden_sheet, f"SUM({first.seen_from(first.sheet, last)})")

    def total(counts: Sequence[Address]) -> Address:
        # One cell for each table and setting is far within a formula's length.
        return _count(hidden_sheet, over_cells("SUM", [anywhere, *counts], first.sheet) or "1")

    return [Changes(total(a), total(b)) for a, b in zip(every, unfollowed, strict=True)]


def typed_over_tests(figure_cells: FigureCells, working: str, sheet: str) -> list[str]:
    """For each input that a result sheet shows: 1 once it was unlocked and typed over there."""
    tests = []
    for shown in figure_cells.shown:
        if shown.address.sheet != working and (cell := figure_cells.input_of(shown.figure)):
            entered = cell.address.seen_from(sheet)
            if not isinstance(cell.content, int | float):
                entered = input_formula(cell, shown.figure.value, sheet)
            tests.append(f"IFERROR(IF({shown.address.seen_from(sheet)}={entered},0,1),0)")
    return tests


def _by_key(data: Iterable[DataSheet]) -> dict[str, dict[Place, Entered]]:
    found: dict[str, dict[Place, Entered]] = {}
    for sheet in data:
        for place, cell in sheet.cells.items():
            found.setdefault(place.key, {})[place] = cell
    return found


def _count(hidden_sheet: HiddenSheet, formula: str) -> Address:
    return hidden_sheet.keep([Live(formula, 0)])[0]


class _Copy:
    """A table or a setting as exported, on the hidden sheet."""

    def __init__(self, hidden_sheet: HiddenSheet, cells: Mapping[Place, Entered]) -> None:
        self._hidden_sheet, self._cells = hidden_sheet, cells
        (place, first), last = next(iter(cells.items())), cells[next(reversed([*cells]))]
        self._is_setting, self._first = place.row is None, first.address
        self._height = last.address.row - self._first.row + 1
        self._width = last.address.column - self._first.column + 1
        self._counts: dict[frozenset[Place], Address] = {}
        copy = self._store({place: cell.content for place, cell in cells.items()})
        # As text, or an empty cell would equal 0. An inserted or deleted row gives an error.
        self._differs = f'({self._block(self._first, self._height)}&""<>{copy}&"")'
        under = Address(self._first.sheet, last.address.row + 1, self._first.column)
        added = f"+COUNTA({self._block(under, _WATCHED_SPARE_ROWS)})"
        self._added = "" if self._is_setting else added

    def unfollowed(self, followed: Collection[Place]) -> Address | None:
        """The count of the changes that are not followed; None if there can be none."""
        own = [place for place in self._cells if place in followed]
        return None if own and self._is_setting else self.changes_beside(own)

    def changes_beside(self, places: Iterable[Place]) -> Address:
        """The count of the changes in the cells other than these."""
        key = frozenset(places)
        if key not in self._counts:
            marked = {place: 1 for place in self._cells if place in key}
            counted = f"({self._store(marked)}<>1)" if marked else "1"
            formula = f"IFERROR(SUMPRODUCT({self._differs}*{counted}){self._added},1)"
            self._counts[key] = _count(self._hidden_sheet, formula)
        return self._counts[key]

    def _store(self, contents: Mapping[Place, str | float | None]) -> str:
        """Write a block of the table's shape; return the reference to it."""
        sheet, top = self._hidden_sheet.sheet, self._hidden_sheet.reserve(self._height)
        for place, content in contents.items():
            if content is not None:
                at = self._cells[place].address
                sheet.write(
                    top + at.row - self._first.row, at.column - self._first.column, content, {}
                )
        return self._block(sheet.at(top, 0), self._height)

    def _block(self, corner: Address, height: int) -> str:
        last = Address(corner.sheet, corner.row + height - 1, corner.column + self._width - 1)
        return corner.seen_from(self._hidden_sheet.sheet.name, last)
