"""Long work off the GUI thread, with progress and a button to stop it."""

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from railcap_engine.i18n import Label, tr
from railcap_gui.widgets.common import button, label

_POLL_MS = 40
_SHOW_AFTER_POLLS = 5  # quick work must not make the page jump


class Job:
    """What the work is handed: a way to report, and to see that it should stop."""

    def __init__(self) -> None:
        self.stop = threading.Event()
        self.share: float | None = None
        """How much is done, from 0 to 1, if the work knows."""
        self.partial: object = None
        """The latest result so far, if the work has one."""
        self.result: object = None
        self.failure: BaseException | None = None


class TaskBar(QWidget):
    """Runs one job at a time. Starting another stops the last and drops its result.

    The thread touches only its Job, which a timer reads here, so no widget is used off the GUI
    thread and a job may safely outlive its page.
    """

    def __init__(self, stop_text: Label | None = None) -> None:
        super().__init__()
        self._text = label()
        self._progress = QProgressBar(textVisible=False)
        self.stop_button = button(stop_text or tr("Cancel"), self.stop)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 0, 4, 0)
        layout.addWidget(self._text, 2)
        layout.addWidget(self._progress, 1)
        layout.addWidget(self.stop_button)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._running: _Running | None = None
        self.hide()

    @property
    def is_running(self) -> bool:
        return self._running is not None

    def start(
        self,
        text: Label,
        work: Callable[[Job], Any],
        on_done: Callable[[Any], object],
        on_partial: Callable[[Any], object] | None = None,
    ) -> None:
        """Run `work` on a thread; the callbacks run on the GUI thread."""
        self.abandon()
        self._running = running = _Running(work, on_done, on_partial)
        running.stop_with = self.destroyed.connect(running.job.stop.set)
        self.set_text(text)
        self._timer.start()

    def set_text(self, text: Label) -> None:
        self._text.setText(str(text))

    def stop(self) -> None:
        """Ask the work to finish early. What it returns is still delivered."""
        if self._running:
            self._running.job.stop.set()

    def abandon(self) -> None:
        """Stop the work and drop its result, as when the project has changed under it."""
        if self._running:
            self.stop()
            self.disconnect(self._running.stop_with)
        self._running = None
        self._timer.stop()
        self.hide()

    def _poll(self) -> None:
        running = self._running
        if running is None:
            return
        job = running.job
        if not running.thread.is_alive():
            self.abandon()
            if job.failure:
                raise job.failure
            running.on_done(job.result)
            return
        running.polls += 1
        self.setVisible(running.polls >= _SHOW_AFTER_POLLS)
        self._progress.setRange(0, 0 if job.share is None else 100)
        self._progress.setValue(round(100 * (job.share or 0)))
        if running.on_partial and (partial := job.partial) is not running.delivered:
            running.delivered = partial
            running.on_partial(partial)


class _Running:
    def __init__(
        self,
        work: Callable[[Job], Any],
        on_done: Callable[[Any], object],
        on_partial: Callable[[Any], object] | None,
    ) -> None:
        self.job, self.on_done, self.on_partial = Job(), on_done, on_partial
        self.polls = 0
        self.delivered: object = None
        self.stop_with: Any = None
        self.thread = threading.Thread(target=_run, args=(work, self.job), daemon=True)
        self.thread.start()


def _run(work: Callable[[Job], Any], job: Job) -> None:
    try:
        job.result = work(job)
    except Exception as failure:
        job.failure = failure
