"""A colleague with a spreadsheet program: types into a workbook and has it recalculated."""

import io
import os
import shutil
import subprocess
from collections import namedtuple

import openpyxl
import pytest
from openpyxl.utils import coordinate_to_tuple
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from railcap_engine.model.schema import settings, tables

YELLOW = "FFFFF6CC"
Cell = namedtuple("Cell", "value row column")


def _office():
    office = shutil.which("soffice")
    if office is None:
        if os.environ.get("CI", "").lower() == "true":
            pytest.fail("LibreOffice must be installed in CI")
        pytest.skip("LibreOffice is not installed")
    return office


def text_in_writer(path):
    """The text of a Word file's pages as LibreOffice Writer sets them."""
    folder = path.parent
    profile = f"-env:UserInstallation={(folder.parent / 'office').as_uri()}"
    command = [_office(), profile, "--headless", "--convert-to", "pdf", "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return " ".join(page.extract_text() for page in PdfReader(path.with_suffix(".pdf")).pages)


def recalculated(books, folder):
    """The values of openpyxl workbooks once LibreOffice has calculated every formula anew."""
    office = _office()
    paths = [folder / f"typed-{number}.xlsx" for number in range(len(books))]
    for book, path in zip(books, paths, strict=True):
        book.save(path)  # which drops the stored values
    # Beside the tests' own folders, so that LibreOffice sets it up only once.
    profile = f"-env:UserInstallation={(folder.parent / 'office').as_uri()}"
    # The values come back as .xls, which LibreOffice writes in half the time.
    command = [office, profile, "--headless", "--convert-to", "xls", "--outdir", folder]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=300)
    return [cells_of(path.with_suffix(".xls").read_bytes()) for path in paths]


def cells_of(content):
    """Each sheet's rows of stored values, read many times sooner than openpyxl does it."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {
        name: [
            [
                Cell(None if value == "" else value, row, column)
                for column, value in enumerate(values, 1)
            ]
            for row, values in enumerate(book.get_sheet_by_name(name).to_python(False), 1)
        ]
        for name in book.sheet_names
    }


def values_of(path):
    return openpyxl.load_workbook(path, data_only=True)


def data_cell(book, key, row=None, field=None):
    """The cell of a setting, or of a table's row and field, found by what a user reads."""
    if row is None:
        heading = str(settings()[key].field.heading)
        return next(r[1] for r in book["Settings"] if r[0].value == heading and r[2].value == key)
    sheet = book[str(tables()[key].about.title)]
    headings = [cell.value for cell in sheet[1]]
    return sheet.cell(row + 2, headings.index(str(tables()[key].fields[field].heading)) + 1)


def row_named(sheet, name):
    """The values of the first row that begins with `name`."""
    return next([cell.value for cell in row] for row in sheet if row[0].value == name)


def texts_of(sheet):
    return [cell.value for row in sheet for cell in row if isinstance(cell.value, str)]


def yellow_inputs(book):
    """Each yellow cell of an English workbook: a setting's key, or (table, row, field)."""
    found = [r[2].value for r in book["Settings"] if r[1].fill.fgColor.rgb == YELLOW]
    for key, table in tables().items():
        if (name := str(table.about.title)) in book and not is_result(book[name]):
            fields, rows = list(table.fields), book[name].iter_rows()
            cells = (c for row in rows for c in row if c.fill.fgColor.rgb == YELLOW)
            found += [(key, cell.row - 2, fields[cell.column - 1]) for cell in cells]
    return found


def is_result(sheet):
    return "RailCapResults" in sheet.defined_names


def struck_out(sheet, recalculated):
    """The rows and columns of the cells that show struck out, given the sheet's new values."""
    values = {cell[1:]: cell.value for row in recalculated for cell in row}
    return {
        at
        for area in sheet.conditional_formatting
        for rule in area.rules
        if rule.dxf.font and rule.dxf.font.strike
        if values.get(coordinate_to_tuple(rule.formula[0].removesuffix(">0").replace("$", "")))
        for cells in area.sqref.ranges
        for at in cells.cells
    }
