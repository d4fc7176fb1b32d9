"""Ranges of cells as the tab-separated text that Excel copies and pastes."""

import csv
import io
from collections.abc import Iterable

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTableView


def copy_rows(rows: Iterable[Iterable[str]]) -> None:
    text = io.StringIO()
    csv.writer(text, csv.excel_tab).writerows(rows)
    QGuiApplication.clipboard().setText(text.getvalue())


def copy_selection(view: QTableView, role: int) -> None:
    cells = {(i.row(), i.column()): i.data(role) or "" for i in view.selectedIndexes()}
    rows, columns = (sorted({cell[axis] for cell in cells}) for axis in (0, 1))
    copy_rows([cells.get((row, column), "") for column in columns] for row in rows)


def pasted_text() -> str:
    return QGuiApplication.clipboard().text()


def pasted_rows() -> list[list[str]]:
    text = pasted_text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), csv.excel_tab, strict=True))
    except csv.Error:  # a stray quotation mark is part of the text
        rows = [line.split("\t") for line in text.splitlines()]
    return [row or [""] for row in rows]
