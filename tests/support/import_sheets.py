"""Small workbooks, written in a test as lines of cells parted by "|"."""

import re

import openpyxl

from railcap_engine.files.inputs import read_inputs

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
