"""Keeps a result in step with the project, off the GUI thread."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer

from railcap_engine.i18n import Label, tr
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Answer, Block
from railcap_gui.shell.jobs import Job, TaskBar

_OUTDATED_AFTER_MS = 300  # a quick result replaces the last one with no blank between


class _Stopped(Exception):
    pass


class Recalculation(TaskBar):
    """`work` is handed the project and a function to tell its progress to, which may stop it.

    `show_result` gets the latest project's result only. `show_notice` gets the blocks that stand
    in for a result that is late or was cancelled.
    """

    def __init__(
        self,
        text: Label,
        work: Callable[[Project, Callable[[float], object]], Any],
        show_result: Callable[[Any], object],
        show_notice: Callable[[list[Block]], object],
    ) -> None:
        super().__init__()
        self._title, self._work = text, work
        self._show_result, self._show_notice = show_result, show_notice
        self._project: Project | None = None
        self._late = QTimer(self, singleShot=True, interval=_OUTDATED_AFTER_MS)
        self._late.timeout.connect(self._withdraw)

    def follow(self, project: Project) -> None:
        """Calculate for this project, unless that is done or under way."""
        if project is self._project:
            return
        if self._project is None:
            self._withdraw()
        self._project, work = project, self._work

        def run(job: Job) -> Any:
            def watch(share: float) -> None:
                job.share = share
                if job.stop.is_set():
                    raise _Stopped

            try:
                return work(project, watch)
            except _Stopped:
                return None

        self.start(self._title, run, self._finish)
        if not self._late.isActive():
            self._late.start()

    def forget(self) -> None:
        """Drop the work and the result, as for a project that changed out of sight."""
        self.abandon()
        self._late.stop()
        self._project = None

    def is_for(self, project: Project) -> bool:
        return project is self._project

    def _withdraw(self) -> None:
        self._show_notice([Answer(tr("Calculating…"))])

    def _finish(self, result: Any) -> None:
        self._late.stop()
        if result is None:
            self._project = None
            self._show_notice([Answer(tr("Cancelled. An edit starts the calculation again."))])
        else:
            self._show_result(result)
