"""Keeps a slow result on a page in step with the project."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer

from railcap_engine.i18n import Label, tr
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Answer, Block
from railcap_gui.shell.session import Session
from railcap_gui.shell.task_bar import TaskBar

_OUTDATED_AFTER_MS = 300  # a quick result replaces the last one with no blank between


class LiveResult(TaskBar):
    """Put it above the result, and call `refresh` from the page's own.

    `work` runs as a job. `show_result` gets the latest project's result only. `show_notice` gets
    the blocks that stand in for a result that is late or was cancelled.
    """

    def __init__(
        self,
        session: Session,
        title: Label,
        work: Callable[[Project], Any],
        show_result: Callable[[Any], object],
        show_notice: Callable[[list[Block]], object],
    ) -> None:
        super().__init__(session.jobs)
        self._session, self._job_title, self._work = session, title, work
        self._show_result, self._show_notice = show_result, show_notice
        self._project: Project | None = None
        self._late = QTimer(self, singleShot=True, interval=_OUTDATED_AFTER_MS)
        self._late.timeout.connect(self._show_waiting)
        # After the page's own refresh, so this finds only an edit made while it was out of sight.
        session.changed.connect(self._forget_if_outdated)

    def refresh(self) -> None:
        """Calculate for the project on show, unless that is done or under way."""
        project, work = self._session.project, self._work
        if project is self._project:
            return
        if self._project is None:
            self._show_waiting()
        self._project = project
        self._jobs.start(
            self._job_title,
            lambda _: work(project),
            self._finish,
            on_cancelled=self._show_cancelled,
            owner=self,
        )
        if not self._late.isActive():
            self._late.start()

    def forget(self) -> None:
        """Drop the work and the result."""
        self.discard()
        self._late.stop()
        self._project = None

    def _forget_if_outdated(self) -> None:
        if self._project is not self._session.project:
            self.forget()

    def _show_waiting(self) -> None:
        self._show_notice([Answer(tr("Calculating…"))])

    def _show_cancelled(self) -> None:
        self.forget()
        self._show_notice([Answer(tr("Cancelled. An edit starts the calculation again."))])

    def _finish(self, result: Any) -> None:
        self._late.stop()
        self._show_result(result)
