"""New, Open, Save and the recent projects."""

from functools import partial

from PySide6.QtWidgets import QMenu

from railcap_engine.i18n import tr
from railcap_gui.shell.documents import Documents, recent_files
from railcap_gui.shell.window import Control, MainWindow
from railcap_gui.widgets.common import unmarked


def _install(window: MainWindow) -> None:
    documents, add = window.documents, window.add_action
    add("file", "new", tr("New project"), partial(_new, window), "Ctrl+N")
    add("file", "open", tr("Open…"), documents.choose_and_open, "Ctrl+O", on_toolbar=True)
    recent = window.menus["file"].addMenu(str(tr("Recent projects")))
    window.menus["file"].aboutToShow.connect(partial(_list_recent, recent, documents))
    add("file", "save", tr("Save"), documents.save, "Ctrl+S", on_toolbar=True)
    add("file", "save_as", tr("Save as…"), documents.save_as, "Ctrl+Shift+S")
    window.menus["file"].addSeparator()


def _new(window: MainWindow) -> None:
    if window.documents.new():
        window.show_new_project()


def _list_recent(menu: QMenu, documents: Documents) -> None:
    menu.clear()
    for path in recent_files():
        menu.addAction(unmarked(str(path)), partial(documents.open, str(path)))
    menu.setEnabled(not menu.isEmpty())


CONTROL = Control(10, _install)
