"""Small workbooks, written in a test as lines of cells parted by "|"."""

import re

import openpyxl

from railcap_engine.files.importing.importer import import_tables
from railcap_engine.files.importing.readers.opening import open_pasted
from railcap_engine.files.inputs import read_inputs
from railcap_engine.model.project import Project

LEFT, ABOVE = "<", "^"
"""A cell that is merged with its neighbour."""


def grid(text):
    return [
        [_cell(cell.strip()) for cell in line.split("|")] for line in text.strip("\n").split("\n")
    ]


def _cell(text):
    if re.fullmatch(r"-?\d+(\.\d+)?", text):
        return float(text) if "." in text else int(text)
    return text.removeprefix("'") or None


def write_workbook(path, sheets, merges=True, offset=(0, 0)):
    """`sheets` is one sheet or a dictionary of them; a sheet is text or rows."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
        sheet, anchors, extents = book.create_sheet(name), {}, {}
        for row, cells in enumerate(grid(rows) if isinstance(rows, str) else rows, 1 + offset[0]):
            for column, cell in enumerate(cells, 1 + offset[1]):
                if cell in (LEFT, ABOVE):
                    anchor = anchors[(row, column - 1) if cell == LEFT else (row - 1, column)]
                    anchors[row, column], extents[anchor] = anchor, (row, column)
                else:
                    anchors[row, column] = row, column
                    sheet.cell(row, column, cell)
        for (top, left), (bottom, right) in extents.items() if merges else ():
            sheet.merge_cells(None, top, left, bottom, right)
    book.save(path)
    return path


def read(folder, sheets, **options):
    return read_inputs([write_workbook(folder / "book.xlsx", sheets, **options)])


def values(rows, *names):
    return [tuple(getattr(row, name) for name in names) for row in rows]


def times(loaded):
    return values(loaded.project.line.sections, "length_km", "even_min", "odd_min")


def warnings(loaded):
    return "\n".join(map(str, loaded.warnings))


def imported(*texts, project=None, answers=None):
    """The outcome for pasted tables, each as lines of cells parted by "|"."""
    files = [open_pasted(text.replace("|", "\t"), f"table {n}") for n, text in enumerate(texts)]
    return import_tables(project or Project(), files, answers)


def answered(text, label):
    """The project once the table's only question has been given this answer."""
    [question] = imported(text).blocking
    [answers] = [option.answers for option in question.options if str(option.label) == label]
    outcome = imported(text, answers=answers)
    assert not outcome.blocking
    return outcome.project


def unasked(*texts, project=None):
    outcome = imported(*texts, project=project)
    assert not outcome.blocking and not list(outcome.bad_cells())
    return outcome.project
