"""The list of pages, the page on show, and under it the working and the problems."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QStackedWidget, QWidget

from railcap_engine.i18n import tr
from railcap_engine.model.problems import Place
from railcap_engine.model.schema import settings, tables
from railcap_gui.pages.page import Page
from railcap_gui.pages.registry import PAGES
from railcap_gui.shell.problems_panel import ProblemsPanel
from railcap_gui.shell.session import Session
from railcap_gui.shell.working_panel import WorkingPanel
from railcap_gui.widgets.common import column_of, label, split

_LIST_WIDTH = 140


class Workspace(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._pages: dict[str, Page] = {}
        self._stack = QStackedWidget()
        self.page_list = self._make_page_list()
        self.working = WorkingPanel(session)
        self.problems = ProblemsPanel(session)
        working = column_of(label(tr("Working"), bold=True), self.working)
        self.panels = split((working, 62), (self.problems, 38))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 0)
        layout.addWidget(self.page_list)
        layout.addWidget(split((self._stack, 81), (self.panels, 19), vertical=True), 1)
        session.place_requested.connect(self.go_to)

    def _make_page_list(self) -> QListWidget:
        pages = QListWidget()
        pages.setFixedWidth(_LIST_WIDTH)
        pages.setWordWrap(True)
        pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        pages.setStyleSheet("QListWidget::item { padding-left: 4px; }")
        for entry in PAGES:
            item = QListWidgetItem(str(entry.title), pages)
            item.setSizeHint(QSize(0, 2 * self.fontMetrics().height() + 10))
        pages.currentRowChanged.connect(self._show_row)
        return pages

    @property
    def current_key(self) -> str:
        return PAGES[max(self.page_list.currentRow(), 0)].key

    def page(self, key: str) -> Page:
        if key not in self._pages:
            entry = next(entry for entry in PAGES if entry.key == key)
            self._pages[key] = entry.build(self._session)
            self._stack.addWidget(self._pages[key])
        return self._pages[key]

    def show_page(self, key: str) -> None:
        keys = [entry.key for entry in PAGES]
        self.page_list.setCurrentRow(keys.index(key) if key in keys else 0)

    def _show_row(self, row: int) -> None:
        self.working.show_figure(None)
        self._stack.setCurrentWidget(self.page(PAGES[row].key))

    def go_to(self, place: Place) -> None:
        """Put the cursor on a place: on this page if it is here, or else on its own."""
        group = (tables()[place.key] if place.key in tables() else settings()[place.key]).group
        for key in (self.current_key, *(entry.key for entry in PAGES if group in entry.groups)):
            if widget := self.page(key).reveal(place):
                self.show_page(key)
                widget.setFocus()
                return
