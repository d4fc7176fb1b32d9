"""A cell's editor: a line of text, or a list for a choice or a name."""

from PySide6.QtCore import QAbstractItemModel, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from railcap_gui.grids.cell_painter import SCENARIO_STYLE, CellPainter
from railcap_gui.grids.grid_model import GridModel, Index, Role

__all__ = ["SCENARIO_STYLE", "CellDelegate"]

_MOST_LISTED = 20


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: GridModel, painter: CellPainter, parent: QWidget) -> None:
        super().__init__(parent)
        self._model, self._painter = model, painter

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        options = self._model.options(index)
        if not options:
            return QLineEdit(parent, frame=False)
        box = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        box.addItems(options)
        box.setMaxVisibleItems(_MOST_LISTED)
        box.setCurrentIndex(box.findText(index.data(Role.EditRole)))
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def open_list(self, box: QComboBox) -> None:
        """Drop the list down. Choosing from it ends the edit."""
        box.activated.connect(lambda: self.closeEditor.emit(box, self.EndEditHint.NoHint))
        box.showPopup()

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this again whenever the model refreshes, which would wipe what is being typed.
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            _line(editor).setText(index.data(Role.EditRole))
            _line(editor).selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, _line(editor).text())

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        state, cell, palette = option.state, option.rect, option.palette
        face = self._model.face(index.row(), index.column())
        self._painter.paint(painter, cell, face, palette, QStyle.StateFlag.State_Selected in state)
        if QStyle.StateFlag.State_HasFocus in state:
            painter.setPen(palette.text().color())
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(cell.adjusted(0, 0, -1, -1))


def _line(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line
