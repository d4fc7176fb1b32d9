"""A colleague with a spreadsheet program: types into a workbook and has it recalculated."""

import os
import shutil
import subprocess

import openpyxl
import pytest

from railcap_engine.model.schema import settings, tables


def recalculated(paths, folder):
    """The workbooks' values once LibreOffice has calculated every formula anew."""
    office = shutil.which("soffice")
    if office is None:
        if os.environ.get("CI", "").lower() == "true":
            pytest.fail("LibreOffice must be installed in CI")
        pytest.skip("LibreOffice is not installed")
    for path in paths:
        openpyxl.load_workbook(path).save(path)  # which drops the stored values
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=300)
    return [values_of(folder / "out" / path.name) for path in paths]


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


def greyed(sheet):
    """The addresses of the cells that turn grey once an input changes."""
    return {
        sheet.cell(row, column).coordinate
        for area in sheet.conditional_formatting
        if any(rule.dxf.font and rule.dxf.font.i for rule in area.rules)
        for cells in area.sqref.ranges
        for row, column in cells.cells
    }
