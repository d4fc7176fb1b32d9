"""The user's own sheet, with what is read from it marked."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QTableView

from railcap_engine.files.importing.headings.header_rows import is_figure
from railcap_engine.files.importing.readers.worksheet import (
    Area,
    Worksheet,
    cell_text,
    column_letters,
)
from railcap_engine.files.importing.remarks import Level, Remark
from railcap_engine.files.importing.tables.sheet_reading import FoundTable
from railcap_engine.i18n import format_number
from railcap_engine.model.problems import Severity
from railcap_engine.reports.chart import Style
from railcap_gui.shell.importing.table_panel import column_label
from railcap_gui.widgets.common import tooltip
from railcap_gui.widgets.theme import SIGNS, Theme

SEVERITIES = {Level.BLOCKING: Severity.ERROR, Level.WARNING: Severity.WARNING}

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_LONGEST_GAP = 3  # more blank rows or columns than this are left out
_MOST_SPANS = 2000
_NARROWEST, _WIDEST = 56, 190
_ROWS_MEASURED = 60


def _shown(filled: Iterable[int]) -> list[int]:
    """The rows or columns to show: the filled ones and the gaps between, unless those are long."""
    shown: list[int] = []
    for at in sorted(filled):
        shown += range(max(shown[-1] + 1 if shown else 0, at - _LONGEST_GAP), at + 1)
    return shown


class SheetModel(QAbstractTableModel):
    def __init__(self, sheet: Worksheet, theme: Theme, font: QFont) -> None:
        super().__init__()
        self.sheet, self._theme = sheet, theme
        self.rows = _shown(sheet.rows)
        self.columns = _shown({column for cells in sheet.rows.values() for column in cells})
        self._bold, self._slanted = QFont(font), QFont(font)
        self._bold.setBold(True)
        self._slanted.setItalic(True)
        self._tables: Sequence[FoundTable] = ()
        self._current: FoundTable | None = None
        self._remarks: dict[tuple[int, int], Remark] = {}

    def mark(
        self, tables: Sequence[FoundTable], current: FoundTable | None, remarks: Iterable[Remark]
    ) -> None:
        self._tables, self._current, self._remarks = tables, current, {}
        for remark in remarks:
            if (
                remark.location
                and remark.location.sheet is self.sheet
                and (area := remark.location.area)
            ):
                self._remarks.setdefault((area.top, area.left), remark)
        self.layoutChanged.emit()

    def rowCount(self, parent: _Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def index_of(self, row: int, column: int) -> QModelIndex:
        return self.index(bisect_left(self.rows, row), bisect_left(self.columns, column))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != _Role.DisplayRole:
            return None
        across = orientation is Qt.Orientation.Horizontal
        at = self.columns[section] if across else self.rows[section]
        name, table = column_letters(at) if across else str(at + 1), self._current
        if table and table.is_used and table.header.sheet.is_turned != across:
            return ("\n" if across else "  ").join((name, str(column_label(table, at))))
        return name

    def _use(self, row: int, column: int) -> str | None:
        """Either "heading" or "data"; None for a cell that is not read."""
        for table in self._tables:
            line, field = (column, row) if table.header.sheet.is_turned else (row, column)
            if table.is_used and table.area.holds(line, field):
                mapped = {mapping.column for mapping in table.mappings}
                if line in table.header.heading_area.rows:
                    merge = table.header.sheet.merge_at(line, field)
                    covered = merge.columns if merge else [field]
                    return "heading" if mapped.intersection(covered) else None
                is_read = line in table.group_rows or (
                    field in mapped and line in table.record_rows
                )
                return "data" if is_read else None
        return None

    def data(self, index: _Index, role: int = 0) -> Any:
        row, column = self.rows[index.row()], self.columns[index.column()]
        cell, remark = self.sheet.cell(row, column), self._remarks.get((row, column))
        severity = SEVERITIES.get(remark.level) if remark else None
        if role == _Role.DisplayRole:
            text = format_number(cell) if type(cell) is float else " ".join(cell_text(cell).split())
            return text if severity is None else f"{SIGNS[severity]} {text}"
        if role == _Role.ToolTipRole:
            return tooltip(remark.message if remark else cell_text(cell))
        if role == _Role.TextAlignmentRole:
            is_number = cell is not None and is_figure(cell)
            side = Qt.AlignmentFlag.AlignRight if is_number else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        if role in (_Role.FontRole, _Role.ForegroundRole, _Role.BackgroundRole):
            return self._look(role, self._use(row, column), severity)
        return None

    def _look(self, role: int, use: str | None, severity: Severity | None) -> Any:
        theme = self._theme
        if role == _Role.FontRole:
            return {"heading": self._bold, None: self._slanted}.get(use)
        if role == _Role.ForegroundRole:
            return (
                theme.severity(severity) if severity is not None else None if use else theme.muted
            )
        return (
            theme.tint(theme.colour(Style.FIRST), 0.3 if use == "heading" else 0.14)
            if use
            else None
        )


class SheetView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.sheet_model: SheetModel | None = None
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def show_sheet(self, sheet: Worksheet) -> SheetModel:
        if self.sheet_model is None or self.sheet_model.sheet is not sheet:
            model = SheetModel(sheet, Theme.of(self.palette()), self.font())
            self.setModel(model)
            self.sheet_model = model
            self.clearSpans()
            for merge in sheet.merges[:_MOST_SPANS]:
                self._span(model, merge)
            for row in model.rows[:_ROWS_MEASURED]:
                self._let_title_run_over(model, row)
        return self.sheet_model

    def _let_title_run_over(self, model: SheetModel, row: int) -> None:
        """As Excel shows a long text that is alone in its row."""
        cells, last = model.sheet.rows.get(row, {}), model.columns[-1]
        for column, cell in cells.items() if len(cells) == 1 else ():
            is_long = self.fontMetrics().horizontalAdvance(cell_text(cell)) > _WIDEST / 2
            is_free = not any(model.sheet.merge_at(row, at) for at in model.columns)
            if is_long and is_free and not is_figure(cell):
                self._span(model, Area(row, column, row, last))

    def _span(self, model: SheetModel, merge: Area) -> None:
        first = model.index_of(merge.top, merge.left)
        if not first.isValid() or model.sheet.cell(merge.top, merge.left) is None:
            return
        rows = bisect_left(model.rows, merge.bottom + 1) - first.row()
        columns = bisect_left(model.columns, merge.right + 1) - first.column()
        if rows * columns > 1:
            self.setSpan(first.row(), first.column(), rows, columns)

    def fit_columns(self) -> None:
        """To the cells of the tables; a title may run over."""
        model, metrics = self.sheet_model, self.fontMetrics()
        for column in range(min(model.columnCount(), _ROWS_MEASURED)) if model else ():
            assert model
            heading = str(model.headerData(column, Qt.Orientation.Horizontal))
            rows = range(min(model.rowCount(), _ROWS_MEASURED))
            texts = [
                model.data(model.index(r, column)) for r in rows if self.columnSpan(r, column) == 1
            ]
            widest = max(map(metrics.horizontalAdvance, [*heading.split("\n"), *texts]))
            self.setColumnWidth(column, min(max(round(widest * 1.12) + 14, _NARROWEST), _WIDEST))

    def go_to(self, area: Area) -> None:
        if self.sheet_model and (index := self.sheet_model.index_of(area.top, area.left)).isValid():
            self.setCurrentIndex(index)
            self.scrollTo(index)
