"""Starts the window."""

import gc
import os
import signal
import sys

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

from railcap_engine.i18n import tr
from railcap_gui.shell.error_hook import reporting_errors
from railcap_gui.shell.error_log import log_unexpected_error
from railcap_gui.shell.language import preferred_language, use_language
from railcap_gui.shell.recovery import Recovery
from railcap_gui.shell.window import MainWindow
from railcap_gui.widgets.common import APP_NAME, tell

_DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
# Results are thousands of small objects with no cycles; Python's default would scan them all
# again and again while they are made.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 30_000


def open_window(source: str | None = None, language: str | None = None) -> MainWindow:
    """Show the window, with a file or `example:NAME` in it."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    QApplication.setApplicationName(APP_NAME)
    QApplication.setStyle("Fusion")  # follows the system's light or dark theme everywhere
    use_language(language or preferred_language())
    window = MainWindow()
    room = window.screen().availableGeometry()
    if room.width() <= window.width() or room.height() <= window.height():
        window.resize(window.size().boundedTo(room.size()))
        window.showMaximized()
    else:
        window.show()
    if source is not None:
        window.documents.open(source)
    return window


def run_window(source: str | None = None, language: str | None = None) -> int:
    """Run the window, with autosave and error reports, until it is closed."""
    if sys.platform == "linux" and not any(map(os.environ.get, _DISPLAY_VARIABLES)):
        reason = tr("There is no screen to open the window on. For the commands, add --help.")
        print(tr("Error: {message}", message=reason), file=sys.stderr)
        return 2
    # Python would turn Ctrl+C in the console into an error inside whichever slot ran next.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = QApplication.instance() or QApplication(sys.argv[:1])
    try:
        window = open_window(None, language)
    except Exception as failure:
        tell(QWidget(), log_unexpected_error(failure))  # there may be no console to print to
        return 1
    recovery = Recovery(window)
    # From the event loop, so that an error in either is reported like any other.
    QTimer.singleShot(0, window, lambda: _begin(window, recovery, source))
    with reporting_errors(window, recovery):
        status = application.exec()
    if window.isVisible():  # ended from outside, and nobody was asked about the changes
        recovery.autosave()
    else:
        recovery.finish()
    return status


def _begin(window: MainWindow, recovery: Recovery, source: str | None) -> None:
    try:
        if source is not None:
            window.documents.open(source)
    finally:
        recovery.offer()
