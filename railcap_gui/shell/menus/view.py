"""Moving between pages, the language switch, and Exit."""

from functools import partial

from PySide6.QtCore import QTimer

from railcap_engine.i18n import LANGUAGES, current_language, tr
from railcap_gui.pages.registry import PAGES
from railcap_gui.shell.language import use_language
from railcap_gui.shell.window import Control, MainWindow
from railcap_gui.widgets.common import preferences


def _install(window: MainWindow) -> None:
    add = window.add_action
    add("view", "start", tr("Start page"), window.show_start_page, "Alt+Home")
    window.menus["view"].addSeparator()
    for number, entry in enumerate(PAGES, 1):
        shortcut = f"Ctrl+{number % 10}" if number <= 10 else ""
        add(
            "view", f"page_{entry.key}", entry.title, partial(window.show_page, entry.key), shortcut
        )
    window.menus["view"].addSeparator()
    add("view", "next_page", tr("Next page in the list"), partial(_turn, window, 1), "Ctrl+PgDown")
    add(
        "view",
        "previous_page",
        tr("Previous page in the list"),
        partial(_turn, window, -1),
        "Ctrl+PgUp",
    )
    add(
        "view",
        "working",
        tr("Go to the working"),
        lambda: window.workspace.drawer.take_focus(),
        "F8",
    )
    add(
        "view", "problems", tr("List of problems"), lambda: window.workspace.problems.toggle(), "F9"
    )

    for code, name in LANGUAGES.items():
        action = add("language", f"language_{code}", name, partial(_switch, window, code))
        action.setCheckable(True)
        action.setChecked(code == current_language())
    window.menus["file"].addSeparator()
    add("file", "exit", tr("Exit"), window.close, "Ctrl+Q")


def _turn(window: MainWindow, step: int) -> None:
    window.show_page(window.workspace.key_beside(step))


def _switch(window: MainWindow, code: str) -> None:
    preferences().setValue("language", code)
    use_language(code)
    QTimer.singleShot(0, window, window.rebuild)  # not from inside the menu that it replaces


CONTROL = Control(80, _install)
