"""A project's table as a grid, with a spare row at the end to type into."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QModelIndex, Qt

from railcap_engine.i18n import Label, tr
from railcap_engine.model.edits import enter_cells, with_rows
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.schema import tables
from railcap_engine.study.starting_points import with_usual_displacement, without_outdated_caveat
from railcap_gui.grids.cell_face import CellFace, GridCell
from railcap_gui.grids.grid_model import NO_INDEX, GridModel, Index, Role
from railcap_gui.shell.session import Session
from railcap_gui.widgets.columns import heading_text
from railcap_gui.widgets.common import tooltip
from railcap_gui.widgets.theme import SIGNS


class TableModel(GridModel):
    def __init__(self, session: Session, key: str, columns: Sequence[str] | None = None) -> None:
        super().__init__(session)
        self.table = tables()[key]
        self.fields = [self.table.fields[name] for name in columns or self.table.fields]
        self.fixed_values: dict[str, str] = {}
        self._records: tuple[Record, ...] = ()
        self._shown: Sequence[int] = ()
        """The table's row behind each row of the grid."""
        self._row_headings: object = None
        """What they were last painted from."""

    def set_filter(self, **values: str) -> None:
        """Show only the rows that have these values. New rows get them."""
        self.fixed_values = values
        self.refresh()

    def table_row(self, row: int) -> int:
        """The table's row behind a grid row; past the end, where it would be added."""
        spare = row - len(self._shown)
        return self._shown[row] if spare < 0 else len(self._records) + spare

    def refresh(self) -> None:
        records = self.table.rows(self.session.project)
        shown: Sequence[int] = range(len(records))
        for name, value in self.fixed_values.items():
            shown = [row for row in shown if getattr(records[row], name) == value]
        # Rows come and go at the end, so that the cursor stays where it is.
        before, after = len(self._shown) + 1, len(shown) + 1
        if after > before:
            self.beginInsertRows(NO_INDEX, before, after - 1)
        elif after < before:
            self.beginRemoveRows(NO_INDEX, after, before - 1)
        self._records, self._shown = records, shown
        if after > before:
            self.endInsertRows()
        elif after < before:
            self.endRemoveRows()
        super().refresh()
        marked = [p for p in self.session.problems if p.place and p.place.key == self.table.key]
        if (headings := (shown, marked)) != self._row_headings:
            self._row_headings = headings
            self.revision += 1
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, after - 1)

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return len(self._shown) + 1

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return len(self.fields)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        if orientation is Qt.Orientation.Horizontal:
            field = self.fields[section]
            return (
                heading_text(field.heading)
                if role == Role.DisplayRole
                else tooltip(field.about.hint or "")
            )
        row = self.table_row(section)
        problem = self._problems.get(Place(self.table.key, row))
        if role == Role.ToolTipRole:
            return tooltip(problem.message) if problem else None
        if section >= len(self._shown):
            return "+"
        return f"{SIGNS[problem.severity]} {row + 1}" if problem else str(row + 1)

    def cell(self, row: int, column: int) -> GridCell | None:
        row, field = self.table_row(row), self.fields[column]
        record = self._records[row] if row < len(self._records) else None
        return GridCell(record, field, Place(self.table.key, row, field.name))

    def cell_face(self, cell: GridCell) -> CellFace:
        # A table may begin with a choice, so the spare row's first cell shows its arrow.
        if cell.record is None and cell.field is self.fields[0]:
            return super().cell_face(cell)._replace(has_list=cell.has_list)
        return super().cell_face(cell)

    def new_record(self) -> Record:
        return self.table.row_type().replace(**self.fixed_values)

    def index_of(self, place: Place) -> QModelIndex | None:
        names = [field.name for field in self.fields]
        if place.key != self.table.key or place.field not in (None, *names):
            return None
        if place.row is not None and place.row not in self._shown:
            return None
        row = 0 if place.row is None else self._shown.index(place.row)
        return self.index(row, names.index(place.field) if place.field else 0)

    def enter(self, texts: Mapping[tuple[int, int], str]) -> None:
        entries: dict[tuple[int, str], object] = {}
        for (row, column), text in texts.items():
            is_new = row >= len(self._shown)
            if text.strip() or not is_new:
                entries[self.table_row(row), self.fields[column].name] = text
        for row in range(len(self._records), max((row for row, _ in entries), default=-1) + 1):
            entries = self._opening(row) | entries if len(texts) == 1 else entries
            for name, value in self.fixed_values.items():
                entries.setdefault((row, name), value)
        if entries:
            edited = enter_cells(self.session.project, self.table.key, entries)
            if self.table.key == "flows":
                edited = self._with_usual_values(edited, entries)
            self.session.edit(edited, self.table.about.title)

    def _with_usual_values(self, edited: Project, cells: Collection[tuple[int, str]]) -> Project:
        """A category that is chosen brings its usual ε. A pasted range stays as it was copied.

        Not in a scenario, which could not carry the note that the value is only a usual one.
        """
        if self.session.scenario is not None:
            return edited
        (row, name), *others = cells
        if name == "category" and not others:
            before = self.session.project.traffic.flows
            was = before[row].category if row < len(before) else None
            if edited.traffic.flows[row].category is not was:
                edited = with_usual_displacement(edited, row, was)
        return without_outdated_caveat(edited)

    def _opening(self, row: int) -> dict[tuple[int, str], object]:
        """A section typed at the end starts where the last one ends."""
        sections = self.session.project.line.sections
        if self.table.key != "sections" or not sections:
            return {}
        return {(row, "from_station"): sections[-1].to_station}

    def insert_rows(self, before: int, count: int) -> None:
        at = self.table_row(before)
        new = [self.new_record()] * count
        self._replace([*self._records[:at], *new, *self._records[at:]], tr("Insert rows"))

    def delete_rows(self, rows: Collection[int]) -> None:
        gone = {self.table_row(row) for row in rows}
        kept = [record for row, record in enumerate(self._records) if row not in gone]
        self._replace(kept, tr("Delete rows"))

    def _replace(self, records: Sequence[Record], name: Label) -> None:
        self.session.edit(with_rows(self.session.project, self.table.key, records), name)
