"""The window's one runner of long work.

What the user asked for (an export, a build) is started with no owner. It shows in the status bar,
outlives a change of page or language, and is asked about on closing:

    session.jobs.start(tr("Writing the workbook…"), lambda job: workbook(project), save)

What only fills a widget names that widget as its `owner`, and ends with it. For a result that
follows every edit, use `pages.live_result.LiveResult`.

A thread touches only its Job, which a timer reads, so the GUI thread never waits for a worker.
"""

import sys
import threading
import time
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypeVar

import shiboken6
from PySide6.QtCore import QObject, QTimer, Signal

from railcap_engine.i18n import Label, current_language, in_language
from railcap_engine.model.problems import InputError
from railcap_engine.progress import Cancelled, watching

R = TypeVar("R")

Steps: TypeAlias = Generator[object, None, R]
"""The part of a job that needs Qt, such as laying out pages. It yields often."""

_POLL_MS = 40
_STEPS_AT_ONCE_S = 0.03
# Qt takes Python's interpreter lock thousands of times to draw a page or a dialog. Each time, a
# busy worker keeps the lock for this long, and the default of 5 ms adds up to a frozen window.
_SWITCH_INTERVAL_S = 0.0001


@dataclass(eq=False)
class Job:
    """One piece of work. `JobRunner.start` explains the arguments."""

    title: Label
    work: Callable[["Job"], Any]
    on_done: Callable[[Any], object]
    on_cancelled: Callable[[], object] | None
    owner: QObject | None
    key: object
    basis: Callable[[], object]
    stop_text: Label | None
    language: str
    begins_at: float
    stop: threading.Event = field(default_factory=threading.Event)
    """Set when the work should end, whether or not its result is wanted."""
    share_done: float | None = None
    best_so_far: Any = None
    """For work that has results on the way to put them in."""
    is_cancelled: bool = False
    is_shown_on_page: bool = False
    result: Any = None
    failure: Exception | None = None

    def __post_init__(self) -> None:
        self.first_basis = self.basis()
        self.thread = threading.Thread(target=self.run, daemon=True)

    def run(self) -> None:
        self._attempt(lambda: self.work(self))

    @property
    def has_steps(self) -> bool:
        return self.failure is None and isinstance(self.result, Generator)

    def take_steps(self) -> None:
        """Go on for a moment with the steps that the work returned."""
        steps, end = self.result, time.monotonic() + _STEPS_AT_ONCE_S

        def some() -> object:
            try:
                while time.monotonic() < end:
                    next(steps)
            except StopIteration as last:
                return last.value
            return steps

        self._attempt(some)

    def _attempt(self, work: Callable[[], object]) -> None:
        try:
            with in_language(self.language), watching(self._watch):
                self.result = work()
        except Exception as failure:
            self.failure = failure

    def _watch(self, share_done: float | None) -> None:
        if self.is_cancelled:
            raise Cancelled
        if share_done is not None:
            self.share_done = share_done


class JobRunner(QObject):
    changed = Signal()
    """A job began or ended, or may have got further."""
    refused = Signal(str)
    """A job ended with an InputError, which the user must be told."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.unfinished: list[Job] = []
        """A cancelled job stays until its thread ends, so that it is freed on the GUI thread."""
        self._deliveries = 0
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.poll)
        sys.setswitchinterval(_SWITCH_INTERVAL_S)

    def start(
        self,
        title: Label,
        work: Callable[[Job], R | Steps[R]],
        on_done: Callable[[R], object],
        *,
        on_cancelled: Callable[[], object] | None = None,
        owner: QObject | None = None,
        key: object = None,
        basis: Callable[[], object] = lambda: None,
        stop_text: Label | None = None,
        language: str | None = None,
        delay_s: float = 0,
    ) -> Job:
        """Run `work` on a thread, in `language` or else the present one, after `delay_s`.

        Its checkpoints report progress and obey Cancel. If it returns `Steps`, they run on the GUI
        thread between events, and give the result. The callbacks run on the GUI thread, in the
        window's language.

        The job silently replaces any other with the same `key`, which by default is its `owner`.
        It is cancelled when an edit changes what `basis` returns. With `stop_text`, its button
        only sets `job.stop`, and what the work then returns is delivered.
        """
        key = key or owner or object()
        self.discard(key)
        job = Job(
            title=title,
            work=work,
            on_done=on_done,
            on_cancelled=on_cancelled,
            owner=owner,
            key=key,
            basis=basis,
            stop_text=stop_text,
            language=language or current_language(),
            begins_at=time.monotonic() + delay_s,
        )
        self.unfinished.append(job)
        if not delay_s:
            job.thread.start()
        if not self._timer.isActive():
            self._timer.start(_POLL_MS)
        self.changed.emit()
        return job

    @property
    def running(self) -> list[Job]:
        return [job for job in self.unfinished if not job.is_cancelled]

    @property
    def asked_for(self) -> list[Job]:
        """The running jobs that the user asked for, which closing the window would lose."""
        return [job for job in self.running if job.owner is None]

    @property
    def is_delivering(self) -> bool:
        """A result is being handed over, perhaps with a dialog open."""
        return self._deliveries > 0

    def find(self, key: object) -> Job | None:
        return next((job for job in self.running if job.key == key), None)

    def stop(self, key: object) -> None:
        """What a job's button does."""
        if (job := self.find(key)) and job.stop_text:
            job.stop.set()
        elif job:
            self._cancel(job)

    def discard(self, key: object) -> None:
        """Stop the work and drop its result, with no callback."""
        if job := self.find(key):
            job.is_cancelled = True
            job.stop.set()
            self.changed.emit()

    def discard_all(self) -> None:
        for job in self.running:
            self.discard(job.key)

    def cancel_outdated(self) -> None:
        self._discard_orphans()
        for job in self.running:
            if (basis := job.basis()) is not job.first_basis and basis != job.first_basis:
                self._cancel(job)

    def poll(self) -> None:
        """Take each job a step further, and hand over what is finished."""
        self._discard_orphans()
        for job in self.unfinished.copy():
            if job.thread.ident is None and not job.is_cancelled:
                if time.monotonic() >= job.begins_at:
                    job.thread.start()
            elif job in self.unfinished and not job.thread.is_alive():
                self._advance(job)
        self._schedule()
        self.changed.emit()

    def _advance(self, job: Job) -> None:
        if job.has_steps and job.is_cancelled:
            job.result.close()
        elif job.has_steps:
            job.take_steps()
            if job.has_steps:
                return
        self.unfinished.remove(job)
        if not job.is_cancelled:
            self._deliver(job)

    def _deliver(self, job: Job) -> None:
        self._schedule()  # the other jobs go on if this one opens a dialog or fails
        self._deliveries += 1
        try:
            self.changed.emit()
            if job.failure is None:
                job.on_done(job.result)
            elif isinstance(job.failure, InputError):
                self.refused.emit(str(job.failure))
            else:
                raise job.failure
        finally:
            self._deliveries -= 1
            self.changed.emit()

    def _cancel(self, job: Job) -> None:
        self.discard(job.key)
        if job.on_cancelled:
            job.on_cancelled()

    def _discard_orphans(self) -> None:
        for job in self.running:
            if job.owner is not None and not shiboken6.isValid(job.owner):
                self.discard(job.key)

    def _schedule(self) -> None:
        if self.unfinished:
            self._timer.start(0 if any(job.has_steps for job in self.unfinished) else _POLL_MS)
