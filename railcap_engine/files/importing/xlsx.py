"""The cells of an .xlsx or .xlsm workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from html import unescape
from typing import Any

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.escape import unescape as unescape_controls

from railcap_engine.files.importing import limits
from railcap_engine.files.importing.worksheet import (
    Area,
    Cell,
    Percentage,
    Uncalculated,
    Worksheet,
    filled_cells,
)

RESULTS_MARK = "RailCapResults"
"""The name, defined in a sheet's own scope, that marks a sheet of RailCap's results."""

_LAST_ROW = 1_048_576
_EMPTY_CELLS = re.compile(rb'<c r="[^<>]*+(?:(?<=/)>|></c>)')
_EMPTY_ROWS = re.compile(rb'<row r="[^<>]*+(?:(?<=/)>|></row>)')
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN_ROW = re.compile(rb'<row r="(\d+)"[^<>]* hidden="(?:1|true)"')
# A formula that gives empty text has t="str" and an empty value, and is an empty cell.
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*>'
    rb"<f[^<>]*?(?:/>|>([^<]*)</f>)(?:<v ?/>|<v></v>)?</c>"
)
_LITERAL = re.compile(r'"[^"]*"|\\.')


def read_xlsx(archive: zipfile.ZipFile, file: str) -> list[Worksheet]:
    """Every sheet but those of RailCap's own results."""
    parts = dict(_slimmed_parts(archive, file))
    slim = io.BytesIO()
    with zipfile.ZipFile(slim, "w") as copy:
        for name, content in parts.items():
            copy.writestr(name, content)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that reading does not need
        book = openpyxl.load_workbook(slim, read_only=True, data_only=True, keep_links=False)
        sheets: list[Any] = book.worksheets
        return [
            _with_markup(_values(sheet, file), parts[sheet._worksheet_path])
            for sheet in sheets
            if RESULTS_MARK not in sheet.defined_names
        ]


def _slimmed_parts(archive: zipfile.ZipFile, file: str) -> Iterator[tuple[str, bytes]]:
    """The XML parts less the cells that are only formatted, which openpyxl is slow to pass."""
    cell_count = 0
    for name in dict.fromkeys(archive.namelist()):
        if not name.endswith((".xml", ".rels")):
            continue
        content = archive.read(name)
        if b"sheetData" in content:
            # A cell or row that does not state its position counts on the ones before it.
            if b"<c>" not in content and b"<c t=" not in content and b"<row>" not in content:
                content = _EMPTY_ROWS.sub(b"", _EMPTY_CELLS.sub(b"", content))
            cell_count += content.count(b"</c>")
            limits.check_count(file, content.count(b"</row>"), cell_count)
        yield name, content


def _values(sheet: Any, file: str) -> Worksheet:
    sheet.reset_dimensions()  # the stated size is often wrong
    rows, cell_count = {}, 0
    for row, stored in enumerate(sheet.iter_rows()):
        if row > _LAST_ROW:
            raise ValueError("a row lies past the end of the sheet")
        if stored and (cells := filled_cells(map(_value, stored))):
            rows[row] = cells
            cell_count += max(len(cells), len(stored) // 10)  # the gaps cost time too
            limits.check_count(file, len(rows), cell_count)
    return Worksheet(file, sheet.title, rows, hidden=sheet.sheet_state != "visible")


def _value(cell: Any) -> object:
    value = cell.value
    if isinstance(value, str):
        return unescape_controls(value) if "_x" in value else value
    if type(value) in (int, float) and cell.has_style:
        shown = cell.number_format
        if "%" in shown and "%" in _LITERAL.sub("", shown):
            return Percentage(value)
    return value


def _with_markup(sheet: Worksheet, xml: bytes) -> Worksheet:
    """Adds what openpyxl's fast mode leaves out: merges, hidden rows and bare formulas."""
    rows: dict[int, dict[int, Cell]] = {row: dict(cells) for row, cells in sheet.rows.items()}
    for address, formula in _UNCALCULATED.findall(xml) if b"<f" in xml else ():
        row, column = coordinate_to_tuple(address.decode())
        cells = {**rows.get(row - 1, {}), column - 1: Uncalculated(unescape(formula.decode()))}
        rows[row - 1] = dict(sorted(cells.items()))
    merges = []
    for reference in _MERGE.findall(xml):
        left, top, right, bottom = ((n or 1) - 1 for n in range_boundaries(reference.decode()))
        merges.append(Area(top, left, bottom, right))
    return replace(
        sheet,
        rows=dict(sorted(rows.items())),
        merges=tuple(merges),
        hidden_rows=frozenset(int(row) - 1 for row in _HIDDEN_ROW.findall(xml)),
    )
