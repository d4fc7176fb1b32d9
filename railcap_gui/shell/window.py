"""The main window: a frame that the controls fill with menus and bars."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QStackedWidget, QToolBar, QWidget

from railcap_engine.discovery import discover
from railcap_engine.files.project_file import SUFFIX
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.resources import resource_path
from railcap_gui.shell.documents import Documents, finish_editing
from railcap_gui.shell.frame import icons
from railcap_gui.shell.frame.status_bar import StatusBar
from railcap_gui.shell.jobs import JobRunner
from railcap_gui.shell.session import Session
from railcap_gui.shell.starting.start_page import StartPage
from railcap_gui.widgets.common import APP_NAME, ask, tell, unmarked

if TYPE_CHECKING:
    from railcap_gui.shell.workspace import Workspace

_MENUS = {
    "file": tr("File"),
    "edit": tr("Edit"),
    "view": tr("View"),
    "language": "Language · Язык · Til",  # readable whichever language is on
    "help": tr("Help"),
}


@dataclass(frozen=True)
class Control:
    """Adds menu items or a bar. `install` runs again when the language changes."""

    order: int
    install: Callable[["MainWindow"], None]


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.named_actions: dict[str, QAction] = {}
        self.jobs = JobRunner(self)
        self.jobs.refused.connect(self._tell)
        self.jobs.changed.connect(self._close_if_due)
        self._closes_after_jobs = False
        self.session = Session(self.jobs)
        self.session.setParent(self)
        self.setStatusBar(StatusBar(self.session))
        self.documents = Documents(self, self.session)
        self.setWindowIcon(QIcon(str(resource_path("icons", "railcap.svg"))))
        self.setAcceptDrops(True)
        self.resize(1366, 728)
        session = self.session
        session.page_requested.connect(self.show_page)
        for signal in (session.changed, session.saved, session.undo_stack.cleanChanged):
            signal.connect(self._show_title)
        self._build()

    def _build(self) -> None:
        self.named_actions = {}
        self.menus: dict[str, QMenu] = {
            key: self.menuBar().addMenu(str(title)) for key, title in _MENUS.items()
        }
        self.toolbar = QToolBar(movable=False)
        """Lasts as long as the language: a control parents its objects to it."""
        self.toolbar.setIconSize(QSize(icons.SIZE, icons.SIZE))
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toolbar.toggleViewAction().setVisible(False)
        self.addToolBar(self.toolbar)
        self._workspace: Workspace | None = None
        self.start_page = StartPage(self.documents, self.named_actions)
        self._screens = QStackedWidget()
        self._screens.addWidget(self.start_page)
        self.setCentralWidget(self._screens)
        controls = discover("railcap_gui.shell.menus", "CONTROL", Control)
        for control in sorted(controls, key=lambda control: control.order):
            control.install(self)
        for menu in self.menus.values():
            menu.menuAction().setVisible(not menu.isEmpty())
        self._show_icons()
        self._show_title()

    def _show_icons(self) -> None:
        """A toolbar's action has the icon that is named as its key."""
        for key, action in self.named_actions.items():
            if action in self.toolbar.actions():
                action.setIcon(icons.icon(key, self.palette().buttonText().color()))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._show_icons()

    def rebuild(self) -> None:
        """Make every widget anew, in the current language. The project, history and jobs stay."""
        finish_editing()
        page = self.current_page
        is_new = self.screen_on_show not in (self.start_page, self._workspace)
        self.menuBar().clear()
        self.removeToolBar(self.toolbar)
        self._screens.hide()
        for widget in (self.toolbar, *self.menus.values()):
            for action in widget.actions():
                action.setShortcuts([])
            widget.deleteLater()
        self.statusBar().clearMessage()
        self._build()
        if page is not None:
            self.show_page(page)
        elif is_new:
            self.show_new_project()
        self._screens.show()
        self.toolbar.show()

    def add_action(
        self,
        menu: str,
        key: str,
        text: Label,
        run: Callable[[], object],
        shortcut: str = "",
        on_toolbar: bool = False,
    ) -> QAction:
        """Add a menu item. What is being typed in a cell is taken before `run` is called."""

        def trigger() -> None:
            finish_editing()
            run()

        action = QAction(unmarked(text), self.toolbar)
        action.setIconText(unmarked(text).removesuffix("…"))
        action.setShortcut(QKeySequence(shortcut))
        action.triggered.connect(trigger)
        self.menus[menu].addAction(action)
        if on_toolbar:
            self.toolbar.addAction(action)
        self.named_actions[key] = action
        return action

    @property
    def workspace(self) -> "Workspace":
        """Made on first use: it brings in the calculations, which the start page does without."""
        if self._workspace is None:
            from railcap_gui.shell.workspace import Workspace

            self._workspace = Workspace(self.session)
            self._screens.addWidget(self._workspace)
        return self._workspace

    @property
    def current_page(self) -> str | None:
        """The key of the page on show; None on the start page and a new project's screen."""
        on_pages = self._screens.currentWidget() is self._workspace
        return self.workspace.current_key if on_pages else None

    def show_page(self, key: str) -> None:
        self.workspace.show_page(key)
        self._show_screen(self.workspace)

    def show_start_page(self) -> None:
        self._show_screen(self.start_page)

    def show_new_project(self) -> None:
        # Loaded on first use, so that the window opens sooner.
        from railcap_gui.shell.starting.new_project import NewProjectScreen

        screen = NewProjectScreen(self.session)
        self._screens.addWidget(screen)
        self._show_screen(screen)
        screen.begin()

    @property
    def screen_on_show(self) -> QWidget:
        return self._screens.currentWidget() or self.start_page

    def _show_screen(self, screen: QWidget) -> None:
        """A new project's screen lasts only while it is on show."""
        left = self.screen_on_show
        self._screens.setCurrentWidget(screen)
        if left not in (screen, self.start_page, self._workspace):
            self._screens.removeWidget(left)
            left.deleteLater()

    def _show_title(self) -> None:
        mark = "• " if self.session.is_modified else ""
        self.setWindowTitle(f"{mark}{self.documents.name} — {APP_NAME}")

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self._confirm_stopping_jobs() and self.documents.confirm_close())
        if event.isAccepted():
            self.jobs.discard_all()

    def _confirm_stopping_jobs(self) -> bool:
        """True if no work would be lost, or the user lets it go."""
        self._closes_after_jobs = False
        if not (jobs := self.jobs.asked_for):
            return True
        warning = tr("This work is not finished, and is lost if RailCap closes now:")
        question = joined((warning, *(job.title for job in jobs)), "\n")
        answer = ask(self, question, [tr("Finish, then close"), tr("Close now"), tr("Cancel")])
        self._closes_after_jobs = answer == 0
        self._close_if_due()  # the work may have ended while the question was open
        return answer == 1

    def _close_if_due(self) -> None:
        if self._closes_after_jobs and not (self.jobs.asked_for or self.jobs.is_delivering):
            self._closes_after_jobs = False
            QTimer.singleShot(0, self, self.close)

    def _tell(self, message: str) -> None:
        tell(self, message)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        projects = [path for path in paths if path.suffix.lower() == SUFFIX]
        if projects:
            self.documents.open(str(projects[0]))
        elif paths and self.documents.import_files:
            self.documents.import_files(paths)
