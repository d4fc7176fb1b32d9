"""The panel beside the graph: the timetable, the conflicts, the indicators and the settings."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QStackedWidget, QWidget

from railcap_engine.graph.checker import Conflict
from railcap_engine.graph.layout import Layout
from railcap_engine.i18n import Label, tr
from railcap_engine.model.schema import keys_of, settings
from railcap_engine.reports.graph.problems import conflict_text
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.pages.page import titled
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, split, unmarked

_MOST_LISTED = 200


class _NarrowGrid(TableGrid):
    """Its text columns take only what they need, to leave the graph its width."""

    text_width = 56


class ConflictList(QListWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(True)
        self.setAlternatingRowColors(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._listed: Sequence[Conflict] = ()
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def show_conflicts(self, conflicts: Sequence[Conflict], layout: Layout) -> None:
        self.clear()
        self._listed = conflicts[:_MOST_LISTED]
        self.addItems([str(conflict_text(conflict, layout)) for conflict in self._listed])
        if hidden := len(conflicts) - len(self._listed):
            self.addItem(str(tr("… and {count} more.", count=hidden)))
        if not conflicts:
            self.addItem(str(tr("The graph keeps every rule.")))

    def _choose(self, item: QListWidgetItem) -> None:
        if (row := self.row(item)) < len(self._listed):
            self.chosen.emit(self._listed[row])


class SidePanel(QStackedWidget):
    """Hidden until one of its buttons is pressed, since the graph wants all the width."""

    opened = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.timetable = _NarrowGrid(session, "timetable")
        self.conflicts = ConflictList()
        self.indicators = ResultView(session)
        self.times = _NarrowGrid(session, "category_times")
        self.settings = SettingsGrid(session, [k for k in keys_of("graph") if k in settings()])
        windows = titled(TableGrid(session, "placed_windows"))
        parts: list[tuple[Label, QWidget]] = [
            (tr("Timetable"), self.timetable),
            ("", self.conflicts),
            (tr("Indicators"), self.indicators),
            (tr("Running times"), titled(self.times)),
            (tr("Settings"), split((self.settings, 65), (windows, 35), vertical=True)),
        ]
        self.buttons: list[QPushButton] = []
        for title, part in parts:
            self.addWidget(part)
            self.buttons.append(button(title, partial(self._toggle, part)))
            self.buttons[-1].setCheckable(True)
        self.show_conflict_count(0)
        self.hide()

    def show_conflict_count(self, count: int) -> None:
        text = unmarked(tr("Conflicts: {count}", count=count or tr("none")))
        self.buttons[self.indexOf(self.conflicts)].setText(f"◆ {text}" if count else text)

    def open(self, part: QWidget | None) -> None:
        self.setVisible(part is not None)
        for index, switch in enumerate(self.buttons):
            switch.setChecked(self.widget(index) is part)
        if part is not None:
            self.setCurrentWidget(part)
            self.opened.emit()

    def _toggle(self, part: QWidget) -> None:
        self.open(None if part.isVisible() else part)
