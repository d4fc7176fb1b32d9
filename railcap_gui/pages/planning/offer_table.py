"""Every scenario with a tick that offers it to the plan, and its cost."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from railcap_engine.i18n import joined, tr
from railcap_engine.model.edits import enter
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.problems import rejection_reason
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Candidate
from railcap_engine.planning.scenarios import editing
from railcap_gui.shell.session import Session
from railcap_gui.widgets import columns
from railcap_gui.widgets.common import tell, tooltip

NAME, COST = range(2)
_COST = fields_of(Candidate)["cost"]
_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class _Offers(QAbstractTableModel):
    def __init__(self, session: Session, view: QTableView) -> None:
        super().__init__(view)
        self._session, self._view, self._base = session, view, Project()
        self.names: list[str] = []

    def show(self, base: Project) -> None:
        names, self._base = base.planning.scenario_names(), base
        if names != self.names:
            self.beginResetModel()
            self.names = names
            self.endResetModel()
        elif names:
            self.dataChanged.emit(self.index(0, NAME), self.index(len(names) - 1, COST))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, COST, COST)

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.names)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else 2

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if role != _Role.DisplayRole or orientation is not Qt.Orientation.Horizontal:
            return None
        cost = joined(filter(None, (_COST.about.label, self._base.planning.cost_unit)))
        return str(cost if section == COST else tr("Scenarios offered to the plan"))

    def flags(self, index: _Index) -> Qt.ItemFlag:
        flag = Qt.ItemFlag
        own = flag.ItemIsEditable if index.column() == COST else flag.ItemIsUserCheckable
        return super().flags(index) | own

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        planning, name = self._base.planning, self.names[index.row()]
        if index.column() == NAME:
            scenario, states = planning.scenario(name), Qt.CheckState
            ticked = states.Checked if scenario and scenario.offered else states.Unchecked
            named: dict[int, object] = {_Role.DisplayRole: name, _Role.CheckStateRole: ticked}
            return named.get(role)
        cost = next((row.cost for row in planning.candidates if row.name == name), None)
        text = str(value_label(_COST, cost))
        grey = QApplication.palette().brush(QPalette.ColorRole.PlaceholderText)
        hint = tr("What it costs on top of the scenario that it is based on.")
        shown: dict[int, object] = {
            _Role.DisplayRole: text or str(tr("not entered")),
            _Role.EditRole: text,
            _Role.ForegroundRole: None if text else grey,
            _Role.TextAlignmentRole: Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter,
            _Role.ToolTipRole: tooltip(hint),
        }
        return shown.get(role)

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        base, name = self._session.base, self.names[index.row()]
        if role == _Role.CheckStateRole:
            edited = editing.with_offer(base, name, Qt.CheckState(value) is Qt.CheckState.Checked)
        elif (typed := enter(Candidate(), {"cost": value})).rejected:
            tell(self._view, joined((_COST.heading, rejection_reason(typed, _COST, value)), ": "))
            return False
        else:
            edited = editing.with_cost(base, name, value)
        if edited != base:
            self._session.edit_base(edited, tr("Scenarios offered to the plan"))
        return True


class OfferTable(QTableView):
    """It takes no room while there are no scenarios."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._offers = _Offers(session, self)
        self.setModel(self._offers)
        self.setAccessibleName(str(tr("Scenarios offered to the plan")))
        columns.prepare(self)
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSectionResizeMode(COST, QHeaderView.ResizeMode.ResizeToContents)

    def show_scenarios(self, base: Project) -> None:
        self._offers.show(base)
        self.setVisible(bool(self._offers.names))
