"""A workbook being written: its sheets, cell addresses, styles and print set-up."""

import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import xlsxwriter
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from railcap_engine.files.export.workbook import page_fit
from railcap_engine.files.export.workbook.tab_names import LONGEST_NAME
from railcap_engine.files.importing.readers.workbooks.cell_styles import RESULTS_MARK
from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import InputError
from railcap_engine.version import __version__

CellFormat: TypeAlias = Mapping[str, Any]
"""XlsxWriter's format properties. Formats are combined with `|`."""

BOXED = {"border": 1, "border_color": "#808080"}
WRAPPED = {"text_wrap": True}
BOLD = {"bold": True}
HEADING = BOXED | WRAPPED | BOLD | {"align": "center", "bg_color": "#E8E8E8"}
CHANGEABLE = {"bg_color": "#FFF6CC"}
RED = {"font_color": "#C22E2E"}
WORDS = BOXED | WRAPPED | {"align": "left", "indent": 1}
TEXT = {"num_format": "@"}

_FONT = {"font_name": "Arial", "font_size": page_fit.FONT_SIZE}
_LONGEST_TEXT = 32_767
_FOOTER_TEXT_LENGTH = 80
_A4 = 9
_LIKE_AN_ESCAPE = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{4})")


@dataclass(frozen=True, slots=True)
class Address:
    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: str, last: "Address | None" = None) -> str:
        """The reference to this cell, or to the range up to `last`, in a formula on `sheet`."""
        elsewhere = sheet != self.sheet
        corners = dict.fromkeys((self, last or self))
        cells = (xl_rowcol_to_cell(c.row, c.column, elsewhere, elsewhere) for c in corners)
        return (f"{_quoted(self.sheet)}!" if elsewhere else "") + ":".join(cells)

    @property
    def fixed(self) -> str:
        """The cell on its own sheet, as a conditional format needs it: $B$4."""
        return str(xl_rowcol_to_cell(self.row, self.column, True, True))


def _quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def runs(cells: Iterable[Address]) -> Iterator[tuple[Address, Address]]:
    """The first and last cell of each unbroken run down a column."""
    ordered = sorted(cells, key=lambda cell: (cell.sheet, cell.column, cell.row))
    start = 0
    for index, cell in enumerate(ordered):
        if ordered[index + 1 : index + 2] != [Address(cell.sheet, cell.row + 1, cell.column)]:
            yield ordered[start], cell
            start = index + 1


class _Exact(float):
    """XlsxWriter keeps 16 digits; it can take 17 to read the same number back."""

    def __format__(self, format_spec: str) -> str:
        return repr(float(self)).removesuffix(".0")


class Book:
    def __init__(self, title: Label, taken_names: Iterable[str] = ()) -> None:
        self.title = str(title)
        self._buffer = io.BytesIO()
        options = {"in_memory": True, "default_format_properties": _FONT}
        self.workbook: Any = xlsxwriter.Workbook(self._buffer, options)
        self.workbook.set_properties({"title": self.title, "comments": f"RailCap {__version__}"})
        self._names = {name.casefold() for name in ("History", *taken_names)}  # Excel's own
        self._formats: dict[frozenset[tuple[str, object]], Any] = {}

    def format(self, cell_format: CellFormat) -> Any:
        key = frozenset(cell_format.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({"valign": "vcenter", **cell_format})
        return self._formats[key]

    def add_sheet(self, title: Label, imported: bool = False) -> "Worksheet":
        """A new sheet, named as near to `title` as Excel allows."""
        wanted = (
            " ".join(re.sub(r"[\[\]:*?/\\'\"!\x00-\x1f]", " ", str(title)).split()) or "RailCap"
        )
        name, number = _shortened(wanted, LONGEST_NAME), 1
        while name.casefold() in self._names:
            number += 1
            ending = f" ({number})"
            name = _shortened(wanted, LONGEST_NAME - len(ending)) + ending
        self._names.add(name.casefold())
        sheet = Worksheet(self, name)
        if not imported:
            self.workbook.define_name(f"{_quoted(name)}!{RESULTS_MARK}", f"={_quoted(name)}!$A$1")
        return sheet

    def has_sheet(self, title: Label) -> bool:
        return str(title).casefold() in self._names

    def content(self) -> bytes:
        """The finished file."""
        self.workbook.close()
        return self._buffer.getvalue()


def _shortened(name: str, length: int) -> str:
    return name if len(name) <= length else name[: length - 1].rstrip() + "…"


class Worksheet:
    """Cells are written by type, so that no text is ever taken for a formula or a link."""

    def __init__(self, book: Book, name: str) -> None:
        self.book, self.name = book, name
        self.native: Any = book.workbook.add_worksheet(name)
        self.column_count = 0
        """As set up."""
        self._wrapped: list[tuple[int, int, str, CellFormat]] = []
        self._merged_to: dict[tuple[int, int], int] = {}

    def at(self, row: int, column: int) -> Address:
        return Address(self.name, row, column)

    def write(
        self, row: int, column: int, value: Label | float | None, cell_format: CellFormat
    ) -> None:
        if isinstance(value, int | float) and math.isfinite(value):
            self.native.write_number(row, column, _Exact(value), self.book.format(cell_format))
        elif isinstance(value, int | float | None) or not (text := str(value)):
            self.native.write_blank(row, column, None, self.book.format(cell_format))
        elif len(text) > _LONGEST_TEXT:
            raise InputError(
                tr(
                    "The text that begins “{text}” is too long for a cell of Excel. Shorten it.",
                    text=text[:40],
                )
            )
        else:
            # The prefix keeps it text when the cell is edited in Excel, too.
            guarded = {**cell_format, "quote_prefix": True} if text[0] in "=+-@" else cell_format
            self._write_text(row, column, text, self.book.format(guarded))
            if "text_wrap" in cell_format:
                self._wrapped.append((row, column, text, cell_format))

    def _write_text(self, row: int, column: int, text: str, style: Any) -> None:
        # A file spells a control character _x000D_. XlsxWriter guards text that looks so, but not
        # where two share an underscore; in separate runs, none can be taken for one.
        if len(parts := _LIKE_AN_ESCAPE.split(text)) > 1:
            styled = [item for part in parts for item in (style, part)]
            self.native.write_rich_string(row, column, *styled, style)
        else:
            self.native.write_string(row, column, text, style)

    def write_formula(
        self, row: int, column: int, formula: str, stored: str | float, cell_format: CellFormat
    ) -> None:
        """`stored` is what shows in Protected View, and in any program that does not calculate."""
        self.native.write_formula(row, column, f"={formula}", self.book.format(cell_format), stored)

    def merge(self, row: int, first: int, last: int, cell_format: CellFormat) -> None:
        """Join cells of a row. Write into the first afterwards."""
        if last > first:
            self._merged_to[row, first] = last
            self.native.merge_range(row, first, row, last, "", self.book.format(cell_format))

    def format_when(
        self, cells: Iterable[tuple[Address, Address]], formula: str, cell_format: CellFormat
    ) -> None:
        """Give ranges of this sheet a format for as long as a formula is true."""
        if ranges := [xl_range(a.row, a.column, b.row, b.column) for a, b in cells]:
            rule = {"type": "formula", "criteria": f"={formula}", "multi_range": " ".join(ranges)}
            style = self.book.workbook.add_format(dict(cell_format))
            self.native.conditional_format(ranges[0], {**rule, "format": style})

    def lock(self) -> None:
        """Refuse typing, which an import would not read. It takes no password to unlock."""
        allowed = ("objects", "format_cells", "format_columns", "format_rows")
        self.native.protect("", dict.fromkeys(allowed, True))

    def set_up(
        self, widths: Sequence[float], heading_row: int | None = None, starts: Sequence[int] = ()
    ) -> None:
        """Size the columns and rows, and set A4 one page wide. Call it after writing the text.

        The heading row repeats and stays in view. Pages break only at the rows in `starts`.
        """
        native, heights = self.native, self._heights(widths)
        self.column_count = len(widths)
        for column, width in enumerate(widths):
            native.set_column(column, column, width)
        for row, height in heights.items():
            native.set_row(row, height)
        native.set_paper(_A4)
        native.set_margins(**page_fit.MARGINS_INCH)
        native.fit_to_pages(1, 0)
        if page_fit.is_landscape(sum(widths)):
            native.set_landscape()
        if heading_row is None:
            native.set_h_pagebreaks(page_fit.page_breaks(starts, heights, sum(widths)))
        else:
            native.repeat_rows(heading_row)
            native.freeze_panes(heading_row + 1, 0)
        if heading_row == 0:
            native.set_header("&L&B&A")
        title = " ".join(self.book.title[:_FOOTER_TEXT_LENGTH].replace("&", "&&").split())
        page = tr("Page {number} of {count}", number="&P", count="&N")
        native.set_footer(f"&L&8 {title}&R&8 RailCap {__version__} · {page}")

    def _heights(self, widths: Sequence[float]) -> dict[int, float]:
        """Of the rows that are taller than usual."""
        heights: dict[int, float] = {}
        for row, column, text, cell_format in self._wrapped:
            width = sum(widths[column : self._merged_to.get((row, column), column) + 1])
            height = page_fit.wrapped_height(
                text, width, cell_format.get("font_size", page_fit.FONT_SIZE)
            )
            if height > heights.get(row, page_fit.ROW_POINTS):
                heights[row] = height
        return heights
