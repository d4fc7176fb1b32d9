"""A cell's editor, and the marks on a cell that has a problem or differs from the base."""

from PySide6.QtCore import QAbstractItemModel, QPoint, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.fields.values import NO, YES
from railcap_engine.model.schema import keys_of, tables
from railcap_engine.reports.chart import Style
from railcap_gui.grids.grid_model import DIFFERENCE_ROLE, PROBLEM_ROLE, GridModel, Index, Role
from railcap_gui.widgets.theme import Theme

SCENARIO_STYLE = Style.FOURTH
"""The colour of whatever belongs to the scenario on show."""

_CORNER = 8
_BAR = 3


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: GridModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        options = self._options(index)
        if not options:
            return QLineEdit(parent, frame=False)
        box = QComboBox(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        box.addItems(options)
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this again whenever the model refreshes, which would wipe what is being typed.
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            _line(editor).setText(index.data(Role.EditRole))
            _line(editor).selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, _line(editor).text())

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        problem, differs = index.data(PROBLEM_ROLE), index.data(DIFFERENCE_ROLE) is not None
        if problem is None and not differs:
            super().paint(painter, option, index)
            return
        theme, cell = Theme.of(option.palette), option.rect
        colour = theme.severity(problem.severity) if problem else theme.colour(SCENARIO_STYLE)
        painter.fillRect(cell, theme.tint(colour, 0.18))
        super().paint(painter, option, index)
        if differs:
            bar = cell.adjusted(0, cell.height() - _BAR, 0, 0)
            painter.fillRect(bar, theme.colour(SCENARIO_STYLE))
        if problem:
            painter.save()
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            corner = cell.topLeft()
            painter.drawPolygon([corner, corner + QPoint(_CORNER, 0), corner + QPoint(0, _CORNER)])
            painter.restore()

    def _options(self, index: Index) -> list[str]:
        entry = self._model.entry(index)
        if entry is None:
            return []
        field = entry.field
        if field.kind is Kind.YES_NO:
            return [str(YES), str(NO)]
        if field.choices:
            return [str(choice.label) for choice in field.choices]
        # The sections are where stations get their names, so nothing is completed there.
        if not field.about.refers_to or entry.place.key == "sections":
            return []
        # A loop that is only planned is offered only where plans are made.
        is_planning = entry.place.key in keys_of("planning")
        names = (
            getattr(row, name)
            for table in tables().values()
            if is_planning or table.group != "planning"
            for name, other in table.fields.items()
            if other.about.names == field.about.refers_to
            for row in table.rows(self._model.session.project)
        )
        return [name for name in dict.fromkeys(names) if name]


def _line(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line
