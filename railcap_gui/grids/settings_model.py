"""Settings as a grid of two columns: the name and the value."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QModelIndex

from railcap_engine.i18n import tr
from railcap_engine.model.edits import enter_setting
from railcap_engine.model.problems import Place
from railcap_engine.model.schema import settings
from railcap_gui.grids.grid_model import LEFT, NO_INDEX, RIGHT, GridCell, GridModel, Index, Role
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import tooltip

VALUE_COLUMN = 1


class SettingsModel(GridModel):
    def __init__(self, session: Session, keys: Sequence[str]) -> None:
        super().__init__(session)
        self.settings = [settings()[key] for key in keys]

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.settings)

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 2

    def entry(self, index: Index) -> GridCell | None:
        if index.column() != VALUE_COLUMN:
            return None
        setting = self.settings[index.row()]
        return GridCell(setting.owner(self.session.project), setting.field, Place(setting.key))

    def index_of(self, place: Place) -> QModelIndex | None:
        keys = [setting.key for setting in self.settings]
        return self.index(keys.index(place.key), VALUE_COLUMN) if place.key in keys else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        is_value = index.column() == VALUE_COLUMN
        if role == Role.TextAlignmentRole:
            return RIGHT if is_value else LEFT
        if is_value:
            return super().data(index, role)
        field = self.settings[index.row()].field
        if role == Role.ToolTipRole:
            return tooltip(field.about.hint or field.heading)
        return str(field.heading) if role in (Role.DisplayRole, Role.EditRole) else None

    def enter(self, texts: Mapping[tuple[int, int], str]) -> None:
        project = self.session.project
        for (row, column), text in texts.items():
            if column == VALUE_COLUMN and row < len(self.settings):
                project = enter_setting(project, self.settings[row].key, text)
        self.session.edit(project, tr("Settings"))
