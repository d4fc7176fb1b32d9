"""Turns an unexpected error in the window into a log entry, a message and a way to save."""

import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from railcap_engine.i18n import tr
from railcap_gui.shell.error_log import log_unexpected_error
from railcap_gui.shell.recovery import Recovery
from railcap_gui.shell.window import MainWindow
from railcap_gui.widgets.common import ask


class _Reporter(QObject):
    _logged = Signal(str)

    def __init__(self, window: MainWindow, recovery: Recovery) -> None:
        super().__init__(window)
        self._window, self._recovery = window, recovery
        self._seen: set[tuple[object, ...]] = set()
        self._showing = False
        # Queued, because the error may come from a paint event or from another thread.
        self._logged.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, failure: BaseException | None) -> None:
        if failure is None:
            return
        frames = traceback.walk_tb(failure.__traceback__)
        origin = (type(failure), *((frame.f_code, line) for frame, line in frames))
        if origin in self._seen:
            # A fault in painting comes back with every repaint; a dialog would lock the user out.
            self._window.session.status.emit(str(tr("The same error has happened again.")))
            return
        self._seen.add(origin)
        self._logged.emit(str(log_unexpected_error(failure)))

    def _show(self, message: str) -> None:
        if self._showing:
            return
        self._showing = True
        try:
            self._recovery.autosave()
            advice = tr(
                "What is on screen may be out of date. Your data is still here: "
                "save it under a new name, then start RailCap again."
            )
            parent = QApplication.activeModalWidget() or self._window
            if ask(parent, f"{message}\n\n{advice}", [tr("Save as…"), tr("Carry on")]) == 0:
                self._window.documents.save_as()
        finally:
            self._showing = False


@contextmanager
def reporting_errors(window: MainWindow, recovery: Recovery) -> Iterator[None]:
    """Inside the block, errors that nothing catches are reported in this window."""
    reporter = _Reporter(window, recovery)
    before = sys.excepthook, threading.excepthook
    sys.excepthook = lambda _kind, failure, _traceback: reporter.report(failure)
    threading.excepthook = lambda event: reporter.report(event.exc_value)
    try:
        yield
    finally:
        sys.excepthook, threading.excepthook = before
