"""Grids that behave like Excel's."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QFocusEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QAbstractItemDelegate, QComboBox, QHeaderView, QTableView, QWidget

from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.problems import Place
from railcap_gui.grids import clipboard
from railcap_gui.grids.cell_painter import ARROW_WIDTH, CellPainter
from railcap_gui.grids.delegate import CellDelegate
from railcap_gui.grids.grid_model import GridModel, Index, Role
from railcap_gui.grids.settings_model import VALUE_COLUMN, SettingsGroup, SettingsModel
from railcap_gui.grids.table_model import TableModel
from railcap_gui.shell.session import Session
from railcap_gui.widgets import columns
from railcap_gui.widgets.common import tell

_EndEdit = QAbstractItemDelegate.EndEditHint
_WIDEST_CELL = 190
_SAMPLED_ROWS = 16
_VALUE_SHARES = (0.36, 0.5)  # of a grid of settings: the least, and the most if names must wrap
_WIDEST_VALUE = 380
_ROW_PADDING = 7


class Grid(QTableView):
    """Type to replace; Enter and Tab move; copy, paste, fill down and clear work on ranges."""

    def __init__(self, model: GridModel, wraps: bool = False) -> None:
        super().__init__()
        self.grid_model = model
        self._tab_run_column: int | None = None
        model.setParent(self)
        self.setModel(model)
        self._fitted: object = None
        self._painter = CellPainter(self.font(), wraps)
        self._delegate = CellDelegate(model, self._painter, self)
        self.setItemDelegate(self._delegate)
        self.setEditTriggers(
            self.EditTrigger.AnyKeyPressed
            | self.EditTrigger.DoubleClicked
            | self.EditTrigger.EditKeyPressed
        )
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        columns.prepare(self)
        self._add_action(tr("Cut"), self.cut, "Ctrl+X")
        self._add_action(tr("Copy"), self.copy, "Ctrl+C", "Ctrl+Ins")
        self._add_action(tr("Paste"), self.paste, "Ctrl+V", "Shift+Ins")
        self._add_action(tr("Clear"), self.clear_cells, "Del", "Backspace")
        self._add_action(tr("Fill down"), self.fill_down, "Ctrl+D")
        self._add_action(tr("Choose from the list"), self.open_list, "Alt+Down")
        self.pressed.connect(self._end_tab_run)
        model.session.changed.connect(self._catch_up)
        model.session.problems_changed.connect(self._show_problems)
        model.refresh()

    def _add_action(self, text: Label, run: Callable[[], None], *keys: str) -> None:
        action = QAction(str(text), self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(run)
        self.addAction(action)

    def reveal(self, place: Place) -> bool:
        """Put the cursor on a place. False if this grid does not show it."""
        self.grid_model.refresh()
        index = self.grid_model.index_of(place)
        if index is not None:
            self.unfold(index.row())
            self.setCurrentIndex(index)
            self.scrollTo(index)
        return index is not None

    def unfold(self, row: int) -> None:
        """Bring a row that is folded away into sight."""

    def fit(self) -> None:
        """Size the columns and the rows to what they show."""
        raise NotImplementedError

    def open_list(self) -> None:
        index = self.currentIndex()
        if self.state() != self.State.EditingState and self.grid_model.options(index):
            self.edit(index)
            if isinstance(box := self.indexWidget(index), QComboBox):
                self._delegate.open_list(box)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        point = event.position().toPoint()
        index = self.indexAt(point)
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        cell = self.grid_model.entry(index)
        on_arrow = point.x() >= self.visualRect(index).right() - ARROW_WIDTH - 2
        if is_plain and cell and cell.has_list and on_arrow:
            self.open_list()

    def _catch_up(self) -> None:
        if self.isVisible():
            self.grid_model.refresh()
            if self._fitted != self.grid_model.revision:
                self._fitted = self.grid_model.revision
                self.fit()

    def _show_problems(self) -> None:
        if self.isVisible():
            self.grid_model.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fitted = None
        self._catch_up()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if self.hasFocus():
            self.grid_model.session.status.emit(str(self.grid_model.explanation(current)))

    def copy(self) -> None:
        clipboard.copy_selection(self, Role.EditRole)

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def clear_cells(self) -> None:
        self.grid_model.enter(dict.fromkeys(self._selected_cells(), ""))

    def fill_down(self) -> None:
        """Copy the selection's top row down it; with one row selected, copy the row above."""
        cells = self._selected_cells()
        rows = {row for row, _ in cells}
        source = min(rows, default=0) - (len(rows) == 1)
        if source >= 0:
            text = {c: self.model().index(source, c).data(Role.EditRole) for _, c in cells}
            self.grid_model.enter({(r, c): text[c] for r, c in cells if r != source})

    def paste(self) -> None:
        rows, cells = clipboard.pasted_rows(), self._selected_cells()
        if not rows or not cells:
            return
        if len(rows) == len(rows[0]) == 1:
            self.grid_model.enter(dict.fromkeys(cells, rows[0][0]))
            return
        top, left = min(cells)
        texts = {
            (top + r, left + c): text for r, row in enumerate(rows) for c, text in enumerate(row)
        }
        fitting = {cell: text for cell, text in texts.items() if self._can_hold(*cell)}
        if any(text.strip() for cell, text in texts.items() if cell not in fitting):
            message = tr("The copied range does not fit here. Start further up or to the left.")
            tell(self, message)
        else:
            self.grid_model.enter(fitting)

    def _can_hold(self, row: int, column: int) -> bool:
        return self.model().hasIndex(row, column)

    def _selected_cells(self) -> list[tuple[int, int]]:
        indexes = self.selectedIndexes() or [self.currentIndex()]
        return [(index.row(), index.column()) for index in indexes if index.isValid()]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.state() != self.State.EditingState:
                self._move_down(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
            return
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._end_tab_run()
        super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        # Qt would open the next cell's editor; Excel only moves there.
        super().closeEditor(editor, _EndEdit.NoHint)
        if hint == _EndEdit.SubmitModelCache:
            self._move_down(1)
        elif hint in (_EndEdit.EditNextItem, _EndEdit.EditPreviousItem):
            if self._tab_run_column is None:
                self._tab_run_column = self.currentIndex().column()
            forward = hint == _EndEdit.EditNextItem
            step = self.CursorAction.MoveNext if forward else self.CursorAction.MovePrevious
            self.setCurrentIndex(self.moveCursor(step, Qt.KeyboardModifier.NoModifier))

    def _move_down(self, step: int) -> None:
        """After a run of Tabs, Enter returns to the column where the run began."""
        current = self.currentIndex()
        column = current.column() if self._tab_run_column is None else self._tab_run_column
        self._end_tab_run()
        row = current.row() + step
        while self.isRowHidden(row):
            row += step
        target = self.model().index(row, column)
        if target.isValid():
            self.setCurrentIndex(target)

    def _end_tab_run(self) -> None:
        self._tab_run_column = None


class TableGrid(Grid):
    """One of the project's tables; with `fields`, only those columns."""

    row_selected = Signal(int)
    """The table's row that the cursor moved to."""
    text_width = 84
    """The least width of a column of text."""

    def __init__(self, session: Session, key: str, fields: Sequence[str] | None = None) -> None:
        self.table_model = TableModel(session, key, fields)
        self._widths: object = None
        super().__init__(self.table_model)
        self.title = self.table_model.table.about.title
        self.setAccessibleName(str(self.title))
        self._add_action(tr("Insert rows"), self.insert_rows, "Ctrl++", "Ctrl+=")
        self._add_action(tr("Delete rows"), self.delete_rows, "Ctrl+-")
        self._is_gaining_focus = False
        self.selectionModel().currentRowChanged.connect(self._announce_row)
        self.pressed.connect(self._announce_row)

    def fit(self) -> None:
        model, count = self.table_model, self.table_model.rowCount()
        rows = range(0, count, max(count // _SAMPLED_ROWS, 1))
        least, wanted, bare = [], [], []
        for column, field in enumerate(model.fields):
            faces = {model.face(row, column) for row in rows}
            floor = self.text_width if field.kind is Kind.TEXT else columns.NARROWEST
            wanted.append(max(floor, *map(self._painter.width, faces)))
            least.append(min(wanted[-1], _WIDEST_CELL))
            bare.append(max(floor, *map(self._painter.least_width, faces)))
        if sum(bare) <= self.viewport().width() < sum(least):
            least = bare  # shortened notes are better than a column out of sight
        if (widths := (least, wanted, self.viewport().width())) != self._widths:
            self._widths = widths
            columns.set_widths(self, least, wanted)

    def focusInEvent(self, event: QFocusEvent) -> None:
        # Qt puts the cursor on the first cell, but the user has chosen nothing yet.
        self._is_gaining_focus = True
        super().focusInEvent(event)
        self._is_gaining_focus = False

    def _announce_row(self, current: QModelIndex) -> None:
        if current.isValid() and not self._is_gaining_focus:
            self.row_selected.emit(self.table_model.table_row(current.row()))

    def paste(self) -> None:
        """A range with headings is read as an import is; any other goes in cell for cell."""
        rows, cells = clipboard.pasted_rows(), self._selected_cells()
        if len(rows) > 1 and cells:
            # The reader is loaded on first use, so that the window opens sooner.
            from railcap_gui.shell.importing import pasting

            if pasting.has_headings(rows, self.table_model.fields[min(cells)[1] :]):
                is_at_end = min(cells)[0] == self.table_model.rowCount() - 1
                pasting.paste_table(self, self.table_model, is_at_end)
                return
        super().paste()

    def _can_hold(self, row: int, column: int) -> bool:
        return column < self.table_model.columnCount()

    def insert_rows(self) -> None:
        if rows := {row for row, _ in self._selected_cells()}:
            self.table_model.insert_rows(min(rows), len(rows))

    def delete_rows(self) -> None:
        self.table_model.delete_rows({row for row, _ in self._selected_cells()})


class SettingsGrid(Grid):
    """Settings by key, or in groups that fold. A default is grey; clearing brings it back."""

    def __init__(self, session: Session, parts: Sequence[str | SettingsGroup]) -> None:
        self.settings_model = model = SettingsModel(session, parts)
        super().__init__(model, wraps=True)
        self.title = tr("Settings")
        self.setAccessibleName(str(self.title))
        self.setTabKeyNavigation(False)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self._heading_rows = set(model.headings.values())
        for row in self._heading_rows:
            self.setSpan(row, 0, 1, model.columnCount())
        self.setCurrentIndex(model.index(int(0 in self._heading_rows), VALUE_COLUMN))
        self.clearSelection()
        session.replaced.connect(self._start_over)

    def fit(self) -> None:
        model, painter, room = self.settings_model, self._painter, self.viewport().width()
        for row in model.headings:
            self.setRowHidden(row, model.is_hidden(row))
        rows = [r for r in range(model.rowCount()) if not model.is_hidden(r)]
        faces = {
            r: (model.face(r, 0), model.face(r, 1)) for r in rows if r not in self._heading_rows
        }
        spare = room - 2 - max((painter.width(name) for name, _ in faces.values()), default=0)
        wanted = max((painter.least_width(value) for _, value in faces.values()), default=0)
        least, most = (int(room * share) for share in _VALUE_SHARES)
        width = max(min(wanted, most), least, min(spare, _WIDEST_VALUE))
        self.setColumnWidth(VALUE_COLUMN, width)
        self.setColumnWidth(0, room - width)
        for row, (name, value) in faces.items():
            height = max(painter.height(name, room - width - 1), painter.height(value, width - 1))
            self.setRowHeight(row, height + _ROW_PADDING)

    def unfold(self, row: int) -> None:
        if self.settings_model.is_hidden(row):
            self._toggle(self.settings_model.headings[row])

    def _toggle(self, heading: int) -> None:
        self.settings_model.folded ^= {heading}
        self.settings_model.refresh()
        self.fit()

    def _start_over(self) -> None:
        self.settings_model.fold_rare()
        self._fitted = None
        self._catch_up()

    def _can_hold(self, row: int, column: int) -> bool:
        is_setting = row not in self._heading_rows and not self.isRowHidden(row)
        return is_setting and super()._can_hold(row, column)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        row = self.rowAt(int(event.position().y()))
        if row in self._heading_rows and event.button() == Qt.MouseButton.LeftButton:
            self._toggle(row)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row = self.currentIndex().row()
        if row in self._heading_rows and event.key() == Qt.Key.Key_Space:
            self._toggle(row)
        else:
            super().keyPressEvent(event)
