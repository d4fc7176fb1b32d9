"""F1, the manual and the About box."""

from functools import partial

from PySide6.QtCore import QObject, Qt, qVersion
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QMessageBox

from railcap_engine.i18n import joined, tr
from railcap_engine.version import __version__
from railcap_gui.shell.help.manual import START
from railcap_gui.shell.help.viewer import HelpViewer, show_help
from railcap_gui.shell.window import Control, MainWindow
from railcap_gui.widgets.common import APP_NAME


class _DialogHelp(QObject):
    """Gives F1 to modal dialogs, where the menu's does not reach.

    A dialog may name its guide in a `help_page` attribute; otherwise it gets its page's.
    """

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window.toolbar)
        self._window = window
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusWindowChanged.connect(self._equip)

    def _equip(self) -> None:
        dialog = QApplication.activeModalWidget()
        if dialog is not None and not dialog.findChild(QShortcut, "help"):
            key = getattr(dialog, "help_page", None) or self._window.current_page or START
            shortcut = QShortcut(QKeySequence("F1"), dialog, partial(_help_in_dialog, key))
            shortcut.setObjectName("help")


def _help_in_dialog(key: str) -> None:
    # Looked up anew: a shortcut that held its own dialog would keep it alive.
    if dialog := QApplication.activeModalWidget():
        show_help(dialog, key)


def _install(window: MainWindow) -> None:
    for viewer in window.findChildren(HelpViewer):
        viewer.close()  # it is in the language that was just left

    def help_on_page() -> None:
        show_help(window, window.current_page or START)

    _DialogHelp(window)
    add = window.add_action
    add("help", "help", tr("Help on this page"), help_on_page, "F1")
    add("help", "manual", tr("User’s guide"), partial(show_help, window, START))
    window.menus["help"].addSeparator()
    add("help", "about", tr("About RailCap"), partial(_about, window))


def _about(window: MainWindow) -> None:
    paragraphs = (
        f"{APP_NAME} {__version__}",
        tr("Line and station capacity, train mass and train graphs for 1520 mm railways."),
        tr(
            "The methods come from published papers and textbooks. "
            "They have not been checked against the official rules."
        ),
        tr(
            "The Russian and Uzbek translations are model-made "
            "and not yet checked by a native speaker."
        ),
        tr(
            "Free software under the MIT licence. "
            "It uses Qt {version} and PySide6 under the GNU LGPL, version 3.",
            version=qVersion(),
        ),
    )
    box = QMessageBox(window)
    box.setWindowTitle(str(tr("About RailCap")))
    box.setIconPixmap(window.windowIcon().pixmap(64))
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(str(joined(paragraphs, "\n\n")))
    box.addButton(str(tr("Close")), QMessageBox.ButtonRole.RejectRole)
    box.exec()
    box.deleteLater()


CONTROL = Control(90, _install)
