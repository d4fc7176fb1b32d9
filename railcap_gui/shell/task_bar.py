"""Shows running jobs: a title, the progress and a button to stop."""

import time

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from railcap_engine.i18n import tr
from railcap_gui.shell.jobs import JobRunner
from railcap_gui.widgets.common import button, label, unmarked

_SHOW_AFTER_S = 0.2  # quick work must not make the page jump
_WIDTH_IN_STATUS_BAR = 420


class TaskBar(QWidget):
    """Shows the job that has `key`, or by default the job that this bar owns."""

    def __init__(self, jobs: JobRunner, key: object = None, on_page: bool = True) -> None:
        super().__init__()
        self._jobs, self._key, self._on_page = jobs, key, on_page
        self._title = label()
        self._progress = QProgressBar(textVisible=False)
        self.stop_button = button(tr("Cancel"), self.stop)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 0, 4, 0)
        layout.addWidget(self._title, 2)
        layout.addWidget(self._progress, 1)
        layout.addWidget(self.stop_button)
        self.hide()
        jobs.changed.connect(self._show_job)

    @property
    def is_running(self) -> bool:
        return self._jobs.find(self._key or self) is not None

    def stop(self) -> None:
        self._jobs.stop(self._key or self)

    def discard(self) -> None:
        self._jobs.discard(self._key or self)

    def _show_job(self) -> None:
        job = self._jobs.find(self._key or self)
        if job is None or time.monotonic() < job.begins_at + _SHOW_AFTER_S:
            self.hide()
            return
        self._title.setText(str(job.title))
        self.stop_button.setText(unmarked(job.stop_text or tr("Cancel")))
        self._progress.setRange(0, 100 if job.share_done else 0)
        self._progress.setValue(round(100 * (job.share_done or 0)))
        self.setVisible(self._on_page or not job.is_shown_on_page)
        if self._on_page:
            job.is_shown_on_page = self.isVisible()


class StatusBarJobs(QWidget):
    """A bar for each job that the user asked for, unless the page on show has one for it."""

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self._jobs = jobs
        self._bars: dict[object, TaskBar] = {}
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        jobs.changed.connect(self._show_jobs)

    def _show_jobs(self) -> None:
        keys = [job.key for job in self._jobs.asked_for]
        for key in self._bars.keys() - keys:
            self._bars.pop(key).deleteLater()
        for key in keys:
            if key not in self._bars:
                self._bars[key] = bar = TaskBar(self._jobs, key, on_page=False)
                bar.setMinimumWidth(_WIDTH_IN_STATUS_BAR)
                self._row.addWidget(bar)
