"""A table of results. Selecting a number shows its working."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView, QVBoxLayout, QWidget

from railcap_engine.reports.document import Table, cell_text, is_numeric
from railcap_engine.working import Figure
from railcap_gui.grids.clipboard import copy_selection
from railcap_gui.grids.grid_model import LEFT, NO_INDEX, RIGHT, Index, Role
from railcap_gui.widgets import columns
from railcap_gui.widgets.common import label, scaled, tooltip

_MOST_ROWS_SHOWN = 14
_MOST_ROWS_WRAPPED = 60
_LONG_TEXT = 30


class _Model(QAbstractTableModel):
    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self.table = Table("", (), ())
        self._bold = scaled(view.font(), bold=True)

    def show_table(self, table: Table) -> None:
        if (len(table.rows), len(table.headings)) == (self.rowCount(), self.columnCount()):
            self.table = table
            return
        self.beginResetModel()
        self.table = table
        self.endResetModel()

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.table.rows)

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.table.headings)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.DisplayRole and orientation is Qt.Orientation.Horizontal:
            return columns.heading_text(self.table.headings[section])
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ANSWERED_ROLES:
            return None
        row = self.table.rows[index.row()]
        cell = row.cells[index.column()]
        if role == Role.DisplayRole:
            return cell_text(cell)
        if role == Role.TextAlignmentRole:
            return RIGHT if is_numeric(cell) else LEFT
        if role == Role.FontRole:
            return self._bold if row.marked else None
        return tooltip(text) if len(text := cell_text(cell)) > _LONG_TEXT else None


_ANSWERED_ROLES = {Role.DisplayRole, Role.TextAlignmentRole, Role.FontRole, Role.ToolTipRole}


class _View(QTableView):
    is_gaining_focus = False

    def focusInEvent(self, event: QFocusEvent) -> None:
        # Qt puts the cursor on the first cell, but the user has chosen nothing yet.
        self.is_gaining_focus = True
        super().focusInEvent(event)
        self.is_gaining_focus = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            copy_selection(self, Role.DisplayRole)
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit()

    def fit(self) -> None:
        """Tall enough for its rows, so that the page scrolls rather than a short table."""
        header = self.horizontalHeader()
        count = self.model().rowCount()
        # Left to itself the scroll bar would come and go for ever: it narrows the columns, which
        # rewraps the heading, which changes the height.
        policy = Qt.ScrollBarPolicy
        scrolls = count > _MOST_ROWS_SHOWN
        self.setVerticalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if scrolls else policy.ScrollBarAlwaysOff
        )
        wraps = columns.fit_columns(self) and count <= _MOST_ROWS_WRAPPED
        if wraps or self.wordWrap():
            self.setWordWrap(wraps)
            usual = self.verticalHeader().defaultSectionSize()
            for row in range(min(count, _MOST_ROWS_WRAPPED)):
                self.setRowHeight(row, max(usual, self.sizeHintForRow(row) + 3 if wraps else 0))
        rows = range(min(count, _MOST_ROWS_SHOWN))
        height = header.height() + sum(map(self.rowHeight, rows)) + 2 * self.frameWidth()
        if header.length() > self.viewport().width():
            height += self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(height)


def _outline(table: Table) -> object:
    """What the column widths rest on. Most edits change only digits, which are all as wide."""
    if len(table.rows) > _MOST_ROWS_SHOWN:
        return object()  # measuring a sample is cheaper than spelling every cell
    rows = [
        (row.marked, [len(cell_text(c)) if is_numeric(c) else c for c in row.cells])
        for row in table.rows
    ]
    return list(table.headings), rows


class TableView(QWidget):
    figure_selected = Signal()
    key_selected = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._title = label(bold=True)
        self.view = _View()
        self._model = _Model(self.view)
        self.view.setModel(self._model)
        columns.prepare(self.view)
        self.view.verticalHeader().hide()
        self.view.setTabKeyNavigation(False)
        self.view.selectionModel().currentChanged.connect(self._announce)
        self.view.pressed.connect(self._announce)
        self._announcing = True
        self._outline: object = None
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self._title)
        layout.addWidget(self.view)

    @property
    def table(self) -> Table:
        return self._model.table

    def show_block(self, table: Table) -> None:
        self._title.setText(str(table.title))
        self._title.setVisible(bool(str(table.title)))
        self._model.show_table(table)
        if (outline := _outline(table)) != self._outline or self.view.wordWrap():
            self._outline = outline
            self.view.fit()
        self.view.viewport().update()
        self.view.horizontalHeader().viewport().update()

    def current_figure(self) -> Figure | None:
        """The selected number; from a cell of text, the row's first that has a working."""
        index = self.view.currentIndex()
        cells = self.table.rows[index.row()].cells if index.isValid() else ()
        figures = [c for c in cells[max(index.column(), 0) :] if isinstance(c, Figure)]
        if figures and figures[0] is cells[index.column()]:
            return figures[0]
        return next((f for f in figures if f.inputs), figures[0] if figures else None)

    def select(self, key: str | None) -> bool:
        """Move to the row with this key. If there is none, leave no other key's row selected."""
        current, rows = self.view.currentIndex(), self.table.rows
        shown = rows[current.row()].key if current.isValid() else None
        if shown == key:
            return key is not None
        row = next((index for index, row in enumerate(rows) if key and row.key == key), None)
        self._announcing = False
        if row is not None:
            self.view.setCurrentIndex(self._model.index(row, max(current.column(), 0)))
        elif shown is not None:
            self.view.selectionModel().clear()
        self._announcing = True
        return row is not None

    def _announce(self, current: Index) -> None:
        if current.isValid() and self._announcing and not self.view.is_gaining_focus:
            self.figure_selected.emit()
            if (key := self.table.rows[current.row()].key) is not None:
                self.key_selected.emit(key)
