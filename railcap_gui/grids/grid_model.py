"""What a grid of records and a grid of settings share: showing and entering a field."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.declaration import Kind, Record
from railcap_engine.model.fields.values import NO, YES, value_label
from railcap_engine.model.problems import Place, Problem, error, rejection_reason
from railcap_engine.planning.scenarios.base_values import base_record
from railcap_engine.study.cells.name_lists import names_offered
from railcap_gui.grids.cell_face import CellFace, GridCell, value_face
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import tooltip

Index: TypeAlias = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NO_INDEX = QModelIndex()
PROBLEM_ROLE = Role.UserRole
DIFFERENCE_ROLE = Role.UserRole + 1
"""What the base has, in words, for a cell that the scenario on show has changed."""

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


_MOST_FACES_COMPARED = 600  # a few screens of cells


class GridModel(QAbstractTableModel):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._problems: dict[Place | None, Problem] = {}
        self._faces: dict[tuple[int, int], CellFace] = {}
        self.revision = 0
        """Counts the refreshes that changed a cell's face."""

    def cell(self, row: int, column: int) -> GridCell | None:
        """None for a cell that is only a label."""
        raise NotImplementedError

    def entry(self, index: Index) -> GridCell | None:
        return self.cell(index.row(), index.column()) if index.isValid() else None

    def face(self, row: int, column: int) -> CellFace:
        if (face := self._faces.get((row, column))) is None:
            cell = self.cell(row, column)
            face = self.cell_face(cell) if cell else self.label_face(row, column)
            self._faces[row, column] = face
        return face

    def label_face(self, row: int, column: int) -> CellFace:
        return CellFace()

    def cell_face(self, cell: GridCell) -> CellFace:
        face = value_face(self.session.project, cell)
        problem, differs = self._problem(cell), self._difference(cell) is not None
        if problem or differs:
            return face._replace(severity=problem.severity if problem else None, differs=differs)
        return face

    def new_record(self) -> Record | None:
        """What the spare row would hold."""
        return None

    def options(self, index: Index) -> list[str]:
        """What the cell's list offers."""
        if (cell := self.entry(index)) is None:
            return []
        record, field, place = cell
        if field.kind is Kind.YES_NO:
            return [str(YES), str(NO)]
        if field.choices:
            return [str(choice.label) for choice in field.choices]
        return names_offered(self.session.project, place, field, record or self.new_record())

    def enter(self, texts: Mapping[tuple[int, int], str]) -> None:
        """Put text into cells by (row, column), as one undo step."""
        raise NotImplementedError

    def index_of(self, place: Place) -> QModelIndex | None:
        raise NotImplementedError

    def refresh(self) -> None:
        """Catch up with the session."""
        self._problems = {problem.place: problem for problem in reversed(self.session.problems)}
        before, self._faces = self._faces, {}
        rows = self.rowCount()
        if len(before) > _MOST_FACES_COMPARED:
            self.revision += 1
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, self.columnCount() - 1))
            return
        changed = [at for at, face in before.items() if at[0] < rows and self.face(*at) != face]
        self.revision += bool(changed)
        for at in changed:
            self.dataChanged.emit(self.index(*at), self.index(*at))

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if self.entry(index) else flags

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if str(value) != self.data(index, Role.EditRole):
            self.enter({(index.row(), index.column()): str(value)})
        return True

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ANSWERED_ROLES or not index.isValid():
            return None
        face, entry = self.face(index.row(), index.column()), self.entry(index)
        if role == Role.TextAlignmentRole:
            return RIGHT if face.is_right else LEFT
        if role in (Role.DisplayRole, Role.EditRole):
            return entry.typed if entry and role == Role.EditRole else face.plain
        if entry is None:
            return None
        if role == DIFFERENCE_ROLE:
            return self._difference(entry)
        problem = self._problem(entry)
        if role == PROBLEM_ROLE:
            return problem
        note = problem.message if problem else entry.field.about.hint
        lines = (face.note and face.plain, self._difference(entry), note)
        return tooltip(joined(filter(None, lines), "\n"))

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
        Role.ToolTipRole,
        PROBLEM_ROLE,
        DIFFERENCE_ROLE,
    }
)
