"""The open project, its undo stack, and the signals that keep the window in step with it."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from railcap_engine.i18n import Label
from railcap_engine.model.problems import Problem
from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import project_problems

_CHECK_DELAY_MS = 120  # the results repaint first; the problems list follows


class Session(QObject):
    changed = Signal()
    """`project` is another value."""
    replaced = Signal()
    """Another project was opened."""
    saved = Signal()
    problems_changed = Signal()
    working_requested = Signal(object)
    """Show this Figure's working, or with None nothing."""
    place_requested = Signal(object)
    """Go to this Place."""
    page_requested = Signal(str)
    status = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.base = Project()
        """What is saved."""
        self.scenario: str | None = None
        self.path: Path | None = None
        self.problems: list[Problem] = []
        self.undo_stack = QUndoStack(self)
        self._check_timer = QTimer(self, singleShot=True, interval=_CHECK_DELAY_MS)
        self._check_timer.timeout.connect(self.check)

    @property
    def project(self) -> Project:
        """What the pages show."""
        return self.base

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    def open(self, project: Project, path: Path | None = None) -> None:
        self.path = path
        self.scenario = None
        self.problems = []
        self.undo_stack.clear()
        self.set_base(project)
        self.replaced.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.undo_stack.setClean()
        self.saved.emit()

    def edit(self, project: Project, name: Label) -> None:
        """Make an edited copy of `self.project` current, as one undo step."""
        if project != self.project:
            self.undo_stack.push(_Edit(self, project, name))

    def set_base(self, project: Project) -> None:
        """For the undo stack. Everything else calls `edit` or `open`."""
        self.base = project
        self.changed.emit()
        self._check_timer.start()

    def check(self) -> None:
        self._check_timer.stop()
        self.problems = project_problems(self.project)
        self.problems_changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, session: Session, after: Project, name: Label) -> None:
        super().__init__(str(name))
        self._session, self._before, self._after = session, session.base, after

    def redo(self) -> None:
        self._session.set_base(self._after)

    def undo(self) -> None:
        self._session.set_base(self._before)
