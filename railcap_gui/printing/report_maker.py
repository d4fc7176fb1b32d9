"""Makes a report for the window without holding it up."""

import time
from collections.abc import Callable, Generator
from functools import partial
from typing import TypeAlias

from PySide6.QtCore import QTimer

from railcap_engine.i18n import tr
from railcap_engine.model.project import Project
from railcap_engine.reports.report import Report, build_report, chosen_sheets
from railcap_gui.shell.jobs import Job, TaskBar
from railcap_gui.shell.session import Session

_SLICE_S = 0.03

Steps: TypeAlias = Generator[int | None, None, None]


def report_in_stages(project: Project, scenario: str | None, job: Job) -> Report:
    """Sheet by sheet, to show progress. A stopped job gives only the sheets that it has done."""
    sheets = chosen_sheets(project)
    for done, sheet in enumerate(sheets):
        if job.stop.is_set():
            return build_report(project, sheets[:done], scenario)
        job.share = done / len(sheets) if done else None
        build_report(project, [sheet])  # its results are remembered
    return build_report(project, sheets, scenario)


class ReportMaker(TaskBar):
    """Calculates on a thread. Pages need Qt's fonts, so they are set here, a few at a time."""

    def __init__(self) -> None:
        super().__init__()
        self.stop_button.clicked.connect(self.abandon)  # half a report is of no use
        self._steps: Steps | None = None
        self._stepper = QTimer(self, interval=0)
        self._stepper.timeout.connect(self._advance)

    @property
    def is_running(self) -> bool:
        return super().is_running or self._steps is not None

    def build(self, session: Session, on_done: Callable[[Report], object]) -> None:
        """The report of the scenario on show, as the project is at this moment."""
        work = partial(report_in_stages, session.project, session.scenario)
        self.start(tr("Preparing the report…"), work, on_done)

    def take(self, steps: Steps, shown: bool = False) -> None:
        """Run a generator to its end. The window handles its events between the steps."""
        self.abandon()
        self._steps = steps
        self.setVisible(shown)
        self._advance()

    def abandon(self) -> None:
        super().abandon()
        self._stepper.stop()
        steps, self._steps = self._steps, None
        if steps:
            steps.close()

    def _advance(self) -> None:
        end = time.monotonic() + _SLICE_S
        # Stopped meanwhile, since a step may open a dialog, which runs the timers.
        self._stepper.stop()
        steps, self._steps = self._steps, None
        for _ in steps or ():
            if time.monotonic() > end:
                self._steps = steps
                self._stepper.start()
                return
        self.hide()
