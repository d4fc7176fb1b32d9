"""The cells of an .xlsx or .xlsm workbook.

openpyxl reads the list of sheets and the styles. The cells are read here, since its fast mode
leaves out merges, hidden rows and formulas that have no value, and its full mode takes minutes
over a sheet that is formatted to the last row.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import Any
from xml.etree.ElementTree import Element, iterparse

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_excel

from railcap_engine.files.importing.readers import size_limits
from railcap_engine.files.importing.readers.worksheet import (
    Area,
    Cell,
    Percentage,
    Uncalculated,
    Worksheet,
    trimmed,
)

RESULTS_MARK = "RailCapResults"
"""The name, defined in a sheet's own scope, that marks a sheet of RailCap's results."""

_LAST_ROW = 1_048_576
_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_ROW, _MERGE, _SHARED, _TEXT, _RUN, _VALUE, _FORMULA, _INLINE = (
    f"{{{_NAMESPACE}}}{tag}" for tag in ("row", "mergeCell", "si", "t", "r", "v", "f", "is")
)
_ROOT = re.compile(rb"<(?:\w+:)?(worksheet|sst)[\s>]")
_EMPTY_ROWS = re.compile(rb'<row r="[^>]*+>(?:(?<=/>)|(?:<c [^>]*+>(?:(?<=/>)|</c>))*+</row>)')
_UNNUMBERED_ROW = re.compile(rb'<row(?! r=")[\s>/]')
_LITERAL = re.compile(r'"[^"]*"|\\.')
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")


def read_xlsx(archive: zipfile.ZipFile, file: str) -> list[Worksheet]:
    """Every sheet but those of RailCap's own results."""
    outline, contents = io.BytesIO(), {}
    texts: list[str] = []
    with zipfile.ZipFile(outline, "w") as copy:
        for name in {name for name in archive.namelist() if name.endswith((".xml", ".rels"))}:
            content = archive.read(name)
            if root := _ROOT.search(content, 0, 1000):
                if root[1] == b"sst":
                    texts = [_text(item) for item in _elements(content) if item.tag == _SHARED]
                else:
                    contents[name] = content
                content = b'<%s xmlns="%s"/>' % (root[1], _NAMESPACE.encode())
            copy.writestr(name, content)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that reading does not need
        book = openpyxl.load_workbook(outline, read_only=True, keep_links=False)
    sheets: list[Any] = book.worksheets
    reader = _Reader(file, texts)
    return [
        reader.read(sheet, contents[sheet._worksheet_path])
        for sheet in sheets
        if RESULTS_MARK not in sheet.defined_names
    ]


def _elements(xml: bytes) -> Iterator[Element]:
    if b"<!DOCTYPE" in xml or b"\0" in xml:
        raise ValueError("no spreadsheet declares entities, which could expand without end")
    return (element for _, element in iterparse(io.BytesIO(xml)))


def _text(item: Element) -> str:
    """A string, with its formatted runs joined and its phonetic hints left out."""
    if text := item.findtext(_TEXT):
        return trimmed(_unescaped(text))
    return trimmed("".join(_unescaped(run.findtext(_TEXT, "")) for run in item.findall(_RUN)))


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text


def _number_reader(sheet: Any, style: str) -> Callable[[float], Cell] | None:
    """What a number is in a style that shows it as a time, a date or a percentage."""
    try:
        shown = ReadOnlyCell(sheet, 1, 1, None, style_id=int(style)).number_format
    except IndexError:
        return None
    if is_date_format(shown):
        convert: Callable[..., Any] = from_excel
        return partial(convert, epoch=sheet.parent.epoch, timedelta=is_timedelta_format(shown))
    return Percentage if "%" in _LITERAL.sub("", shown) else None


class _Reader:
    def __init__(self, file: str, texts: Sequence[str]) -> None:
        self._file, self._texts, self._cell_count = file, texts, 0

    def read(self, sheet: Any, xml: bytes) -> Worksheet:
        self._number_reader = cache(partial(_number_reader, sheet))
        # A row that does not state its number counts on the ones before it.
        if not _UNNUMBERED_ROW.search(xml):
            xml = _EMPTY_ROWS.sub(b"", xml)
        rows, hidden_rows, merges, row = {}, set(), [], -1
        for element in _elements(xml):
            if element.tag == _ROW:
                row = int(element.get("r", row + 2)) - 1
                if not 0 <= row < _LAST_ROW:
                    raise ValueError("a row lies outside the sheet")
                if cells := self._cells(element):
                    rows[row] = cells
                    self._cell_count += len(cells)
                    size_limits.check_count(self._file, len(rows), self._cell_count)
                if element.get("hidden") in ("1", "true"):
                    hidden_rows.add(row)
                element.clear()
            elif element.tag == _MERGE:
                left, top, right, bottom = (
                    (n or 1) - 1 for n in range_boundaries(element.attrib["ref"])
                )
                merges.append(Area(top, left, bottom, right))
        is_hidden = sheet.sheet_state != "visible"
        ordered = dict(sorted(rows.items()))
        return Worksheet(
            self._file, sheet.title, ordered, tuple(merges), is_hidden, frozenset(hidden_rows)
        )

    def _cells(self, row: Element) -> dict[int, Cell]:
        cells, column = {}, -1
        for element in row:
            letters = element.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) - 1 if letters else column + 1
            if len(element) and (cell := self._cell(element)) != "":
                cells[column] = cell
        return cells

    def _cell(self, element: Element) -> Cell:
        kind, stored = element.get("t", "n"), element.findtext(_VALUE)
        if not stored:
            if (inline := element.find(_INLINE)) is not None:
                return _text(inline)
            # A formula that gives empty text is an empty cell.
            formula = element.findtext(_FORMULA)
            return "" if formula is None or (kind, stored) == ("str", "") else Uncalculated(formula)
        if kind == "n":
            return self._number(float(stored), element.get("s"))
        if kind == "s":
            return self._texts[int(stored)]
        if kind == "d":
            return (datetime.datetime if "-" in stored else datetime.time).fromisoformat(stored)
        return stored == "1" if kind == "b" else trimmed(stored)

    def _number(self, number: float, style: str | None) -> Cell:
        special = self._number_reader(style) if style else None
        try:
            return special(number) if special else number
        except (OverflowError, ValueError):
            return number  # too large for the date that its format would make of it
