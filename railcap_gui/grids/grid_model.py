"""What a grid of records and a grid of settings share: showing and entering a field."""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QGuiApplication

from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.fields.declaration import Field, Kind, Record
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.problems import Place, Problem, error, rejection_reason
from railcap_engine.model.schema import settings
from railcap_engine.planning.scenarios.base_values import base_record
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import tooltip
from railcap_gui.widgets.theme import Theme

Index: TypeAlias = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NO_INDEX = QModelIndex()
PROBLEM_ROLE = Role.UserRole
DIFFERENCE_ROLE = Role.UserRole + 1
"""What the base has, in words, for a cell that the scenario on show has changed."""

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class GridCell(NamedTuple):
    """The field behind a cell. `record` is None in the spare row at the end of a table."""

    record: Record | None
    field: Field
    place: Place


class GridModel(QAbstractTableModel):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._problems: dict[Place | None, Problem] = {}

    def entry(self, index: Index) -> GridCell | None:
        """None for a cell that is only a label."""
        raise NotImplementedError

    def enter(self, texts: Mapping[tuple[int, int], str]) -> None:
        """Put text into cells by (row, column), as one undo step."""
        raise NotImplementedError

    def index_of(self, place: Place) -> QModelIndex | None:
        raise NotImplementedError

    def refresh(self) -> None:
        """Catch up with the session."""
        self._problems = {problem.place: problem for problem in reversed(self.session.problems)}
        last = self.index(self.rowCount() - 1, self.columnCount() - 1)
        self.dataChanged.emit(self.index(0, 0), last)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if self.entry(index) else flags

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if str(value) != self.data(index, Role.EditRole):
            self.enter({(index.row(), index.column()): str(value)})
        return True

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ANSWERED_ROLES or (entry := self.entry(index)) is None:
            return None
        if role == Role.TextAlignmentRole:
            return RIGHT if entry.field.kind in (Kind.NUMBER, Kind.WHOLE, Kind.CLOCK) else LEFT
        if role in (Role.DisplayRole, Role.EditRole):
            text = self._text(entry)
            return text if text or role == Role.EditRole else str(self._fallback(entry))
        if role == Role.ForegroundRole:
            return Theme.of(QGuiApplication.palette()).muted if _is_default(entry) else None
        if role == DIFFERENCE_ROLE:
            return self._difference(entry)
        problem = self._problem(entry)
        if role == PROBLEM_ROLE:
            return problem
        note = problem.message if problem else entry.field.about.hint
        return tooltip(joined(filter(None, (self._difference(entry), note)), "\n"))

    @staticmethod
    def _text(entry: GridCell) -> str:
        record, field, _ = entry
        if record is None:
            return ""
        rejected = dict(record.rejected).get(field.name)
        return rejected or str(value_label(field, getattr(record, field.name)))

    def _fallback(self, entry: GridCell) -> Label:
        fallback = entry.field.about.fallback
        if entry.record is None or not fallback:
            return ""
        if isinstance(fallback, Text):
            return fallback
        setting = settings()[fallback]
        return value_label(setting.field, setting.value(self.session.project))

    def _problem(self, entry: GridCell) -> Problem | None:
        record, field, place = entry
        if record and (text := dict(record.rejected).get(field.name)) is not None:
            return error(rejection_reason(record, field, text), place)
        return self._problems.get(place)

    def _difference(self, entry: GridCell) -> Label | None:
        record, field, place = entry
        if record is None or self.session.scenario is None:
            return None
        in_base = base_record(self.session.base, self.session.project, place)
        if in_base is None:
            return tr("The base has no such row.")
        value = getattr(in_base, field.name)
        if value == getattr(record, field.name):
            return None
        return tr("In the base: {value}.", value=value_label(field, value) or tr("empty"))

    def explanation(self, index: Index) -> Label:
        """For the status bar: the cell's problem, its value in the base, or its meaning."""
        if (entry := self.entry(index)) is None:
            return ""
        problem, about = self._problem(entry), entry.field.about
        if problem:
            return problem.message
        if difference := self._difference(entry):
            return joined((entry.field.heading, difference), ". ")
        return joined((entry.field.heading, about.hint), ". ") if about.hint else ""


_ANSWERED_ROLES = frozenset(
    {
        Role.DisplayRole,
        Role.EditRole,
        Role.TextAlignmentRole,
        Role.ForegroundRole,
        Role.ToolTipRole,
        PROBLEM_ROLE,
        DIFFERENCE_ROLE,
    }
)


def _is_default(entry: GridCell) -> bool:
    record, field, _ = entry
    if record is None or field.name in dict(record.rejected):
        return False
    return bool(getattr(record, field.name) == field.default)
