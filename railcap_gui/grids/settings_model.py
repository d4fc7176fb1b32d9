"""Settings as a grid of two columns, the name and the value, under their groups' headings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QModelIndex

from railcap_engine.i18n import Label, tr
from railcap_engine.model.edits import enter_setting
from railcap_engine.model.problems import Place
from railcap_engine.model.schema import Setting, settings
from railcap_gui.grids.cell_face import CellFace, GridCell
from railcap_gui.grids.grid_model import NO_INDEX, GridModel, Index, Role
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import tooltip

VALUE_COLUMN = 1


@dataclass(frozen=True)
class SettingsGroup:
    title: Label
    keys: Sequence[str]
    is_rare: bool = False
    """It starts folded, unless it holds a value that is not the default."""


class SettingsModel(GridModel):
    def __init__(self, session: Session, parts: Sequence[str | SettingsGroup]) -> None:
        super().__init__(session)
        self.rows: list[Setting | SettingsGroup] = []
        self.headings: dict[int, int] = {}
        """The row of the heading above each grouped setting."""
        for part in parts:
            if isinstance(part, str):
                self.rows.append(settings()[part])
                continue
            heading = len(self.rows)
            self.rows += [part, *(settings()[key] for key in part.keys)]
            self.headings |= dict.fromkeys(range(heading + 1, len(self.rows)), heading)
        self.folded: set[int] = set()
        self._entered: set[int] = set()
        self.fold_rare()

    def fold_rare(self) -> None:
        rows = enumerate(self.rows)
        self.folded = {n for n, row in rows if isinstance(row, SettingsGroup) and row.is_rare}
        self._entered = set()

    def is_hidden(self, row: int) -> bool:
        return self.headings.get(row) in self.folded

    def refresh(self) -> None:
        """A value that has just left its default unfolds its group."""
        cells = ((row, self.cell(row, VALUE_COLUMN)) for row in self.headings)
        entered = {row for row, cell in cells if cell and _is_entered(cell)}
        self.folded -= {self.headings[row] for row in entered - self._entered}
        self._entered = entered
        super().refresh()

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 2

    def cell(self, row: int, column: int) -> GridCell | None:
        if column != VALUE_COLUMN or not isinstance(setting := self.rows[row], Setting):
            return None
        return GridCell(setting.owner(self.session.project), setting.field, Place(setting.key))

    def label_face(self, row: int, column: int) -> CellFace:
        part = self.rows[row]
        if isinstance(part, Setting):
            return CellFace(str(part.field.heading))
        text = f"{'▸' if row in self.folded else '▾'} {part.title}"
        return CellFace("" if column else text, is_heading=True)

    def cell_face(self, cell: GridCell) -> CellFace:
        return super().cell_face(cell)._replace(is_right=True)

    def index_of(self, place: Place) -> QModelIndex | None:
        keys = [row.key if isinstance(row, Setting) else None for row in self.rows]
        return self.index(keys.index(place.key), VALUE_COLUMN) if place.key in keys else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.ToolTipRole and index.column() == 0:
            part = self.rows[index.row()]
            if isinstance(part, Setting):
                return tooltip(part.field.about.hint or part.field.heading)
        return super().data(index, role)

    def enter(self, texts: Mapping[tuple[int, int], str]) -> None:
        project = self.session.project
        for (row, column), text in texts.items():
            if row < len(self.rows) and (cell := self.cell(row, column)):
                project = enter_setting(project, cell.place.key, text)
        self.session.edit(project, tr("Settings"))


def _is_entered(cell: GridCell) -> bool:
    record, field, _ = cell
    assert record is not None
    return getattr(record, field.name) != field.default or field.name in dict(record.rejected)
