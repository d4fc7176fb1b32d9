"""The measures of one scenario or candidate, in words."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from railcap_engine.i18n import Label, tr
from railcap_engine.model.scenario import Measure
from railcap_engine.planning.problems import planning_problems
from railcap_engine.planning.scenarios.descriptions import (
    ListedMeasure,
    listed_measures,
    sentence_case,
)
from railcap_engine.planning.scenarios.editing import state_before, with_measures, without_steps
from railcap_engine.planning.scenarios.inheritance import inheritance_chain
from railcap_gui.pages.planning.measure_dialog import MeasureDialog
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, label, row_of
from railcap_gui.widgets.theme import SIGNS, Theme


def wrapping_list(name: Label) -> QListWidget:
    view = QListWidget()
    view.setAccessibleName(str(name))
    view.setWordWrap(True)
    view.setResizeMode(QListWidget.ResizeMode.Adjust)
    view.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
    view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return view


class MeasureList(QWidget):
    first_measure_made = Signal(list)
    """Measures were made with no name on show: their scenario or candidate is yet to be added."""

    def __init__(self, session: Session, when_unnamed: Label) -> None:
        super().__init__()
        self._session, self._when_unnamed = session, when_unnamed
        self._name: str | None = None
        self._items: list[ListedMeasure] = []
        self.list = wrapping_list(tr("Measures"))
        self.list.setAlternatingRowColors(True)
        self.list.itemActivated.connect(self.change)
        self.list.currentRowChanged.connect(self._enable)
        delete = QAction(self.list, shortcut=QKeySequence("Del"))
        delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        delete.triggered.connect(self.remove)
        self.list.addAction(delete)
        self._change = button(tr("Change…"), self.change)
        self._remove = button(tr("Remove"), self.remove)
        self._title = label(bold=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self._title)
        layout.addWidget(self.list, 1)
        layout.addWidget(row_of(button(tr("Add a measure…"), self.add), self._change, self._remove))

    def show_measures(self, name: str | None) -> None:
        base, theme = self._session.base, Theme.of(self.palette())
        row = self.list.currentRow() if name == self._name else 0
        self._name, self._items = name, listed_measures(base.planning, name) if name else []
        self._title.setText(str(tr("Measures of “{name}”", name=name) if name else tr("Measures")))
        problems = {(p.place.key, p.place.row): p for p in planning_problems(base) if p.place}
        self.list.clear()
        for item in self._items:
            shown = QListWidgetItem(sentence_case(item.text), self.list)
            found = (problems.get((step.place().key, step.row)) for step in item.steps)
            if problem := next(filter(None, found), None):
                shown.setText(f"{SIGNS[problem.severity]} {shown.text()}\n{problem.message}")
                shown.setForeground(theme.severity(problem.severity))
        for text in self._remarks():
            remark = QListWidgetItem(str(text), self.list)
            remark.setFlags(Qt.ItemFlag.NoItemFlags)
            remark.setForeground(theme.muted)
        self.list.setCurrentRow(min(max(row, 0), len(self._items) - 1))
        self._enable()

    def _remarks(self) -> Iterator[Label]:
        """What to do with an empty list, and the measures that come from other scenarios."""
        planning = self._session.base.planning
        scenario = planning.scenario(self._name or "")
        if not self._items:
            hint = tr("None yet. Add one, or edit any page while this scenario is on show.")
            yield hint if scenario else self._when_unnamed
        if scenario and scenario.own_graph:
            yield tr("Own train graph")
        for parent in inheritance_chain(planning, self._name or "")[:-1]:
            for item in listed_measures(planning, parent):
                yield tr("From “{name}”: {measure}", name=parent, measure=item.text)

    def _current(self) -> ListedMeasure | None:
        row = self.list.currentRow()
        return self._items[row] if 0 <= row < len(self._items) else None

    def _enable(self) -> None:
        item = self._current()
        self._change.setEnabled(bool(item and item.measures))
        self._remove.setEnabled(item is not None)

    def add(self) -> None:
        name = self._name
        if measures := self.ask(name):
            if name is None:
                self.first_measure_made.emit(measures)
            else:
                self._session.edit_base(
                    with_measures(self._session.base, name, measures), tr("Measures")
                )

    def change(self) -> None:
        item, name = self._current(), self._name
        if name and item and item.measures and (measures := self.ask(name, item)):
            edited = with_measures(self._session.base, name, measures, item.steps)
            self._session.edit_base(edited, tr("Measures"))

    def remove(self) -> None:
        if item := self._current():
            self._session.edit_base(without_steps(self._session.base, item.steps), tr("Measures"))

    def ask(self, name: str | None, item: ListedMeasure | None = None) -> list[Measure]:
        """The rows of a new measure under a name, or of a changed one. Empty if cancelled."""
        start = state_before(self._session.base, name or "", item.steps[0] if item else None)
        title = tr("Measures of “{name}”", name=name) if name else tr("Measure")
        dialog = MeasureDialog(self, title, start, item.measures if item else (), name or "")
        measures = dialog.measures if dialog.exec() else []
        dialog.deleteLater()
        return measures
