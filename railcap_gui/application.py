"""Starts the window."""

import sys

from PySide6.QtWidgets import QApplication

from railcap_gui.language import preferred_language, use_language
from railcap_gui.widgets import APP_NAME
from railcap_gui.window import MainWindow


def open_window(source: str | None = None, language: str | None = None) -> MainWindow:
    """Show the window, with a file or `example:NAME` in it."""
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
    application = QApplication(sys.argv[:1])
    window = open_window(source, language)
    status = application.exec()
    del window
    return status
