"""The list of pages, the page on show with its problems under it, and the drawer of working."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QStackedWidget, QWidget

from railcap_engine.model.problems import Place
from railcap_gui.pages.page import Page
from railcap_gui.pages.registry import PAGES
from railcap_gui.shell.frame.page_list import PageList
from railcap_gui.shell.frame.page_marks import pages_holding
from railcap_gui.shell.frame.problems_panel import ProblemsPanel
from railcap_gui.shell.frame.scenario_bar import ScenarioBar
from railcap_gui.shell.frame.working_drawer import WorkingDrawer
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import column_of

_DRAWER_WIDTH = 340
_ROOMY_PAGE_WIDTH = 1000  # if the drawer would leave a page less, the list folds to its icons
_LEAST_PAGE_WIDTH = 600  # or else a wide page and the drawer would push the window off the screen


class Workspace(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._pages: dict[str, Page] = {}
        self._stack = QStackedWidget()
        self.page_list = PageList(session)
        self.drawer = WorkingDrawer(session)
        self.working = self.drawer.panel
        self.problems = ProblemsPanel(session, self)
        self.scenario_bar = ScenarioBar(session, self)
        middle = column_of(self._stack, self.scenario_bar, self.problems, stretch=self._stack)
        middle.setMinimumWidth(_LEAST_PAGE_WIDTH)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(middle)
        splitter.addWidget(self.drawer)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([_LEAST_PAGE_WIDTH, _DRAWER_WIDTH])
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 4, 4, 0)
        layout.setSpacing(4)
        layout.addWidget(self.page_list)
        layout.addWidget(splitter, 1)
        self.page_list.page_chosen.connect(self._show)
        self.drawer.toggled.connect(self._share_width)
        session.place_requested.connect(self.go_to)

    @property
    def current_key(self) -> str:
        return self.page_list.current_key

    def page(self, key: str) -> Page:
        if key not in self._pages:
            entry = next(entry for entry in PAGES if entry.key == key)
            self._pages[key] = entry.build(self._session)
            self._stack.addWidget(self._pages[key])
        return self._pages[key]

    def show_page(self, key: str) -> None:
        self.page_list.setCurrentRow(self.page_list.row_of(key))

    def key_beside(self, step: int) -> str:
        """The page so many places down the list, going round."""
        keys = [entry.key for entry in PAGES]
        return keys[(keys.index(self.current_key) + step) % len(keys)]

    def _show(self, key: str) -> None:
        self.drawer.dismiss()
        self._session.status.emit("")
        self._stack.setCurrentWidget(self.page(key))

    def go_to(self, place: Place) -> None:
        """Put the cursor on a place: on this page if it is here, or else on its own."""
        for key in (self.current_key, *(entry.key for entry in pages_holding(place))):
            if widget := self.page(key).reveal(place):
                self._session.page_requested.emit(key)
                widget.setFocus()
                return

    def _share_width(self) -> None:
        left = self.width() - self.page_list.full_width - _DRAWER_WIDTH
        self.page_list.fold(not self.drawer.isHidden() and left < _ROOMY_PAGE_WIDTH)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Not a shortcut, so that a cell's editor or a drag gets the key first.
        if event.key() == Qt.Key.Key_Escape and self.drawer.isVisible():
            self.drawer.dismiss()
        else:
            super().keyPressEvent(event)
