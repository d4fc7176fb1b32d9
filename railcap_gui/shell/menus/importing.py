"""Import from files and from the clipboard."""

from functools import partial
from pathlib import Path

from railcap_engine.files.inputs import TABLE_SUFFIXES, formats
from railcap_engine.i18n import tr
from railcap_gui.shell.window import Control, MainWindow
from railcap_gui.widgets.common import choose_files_to_open


def _install(window: MainWindow) -> None:
    window.documents.import_files = partial(_import_files, window)
    choose, paste = partial(_choose_and_import, window), partial(_import_clipboard, window)
    window.add_action("file", "import", tr("Import…"), choose, "Ctrl+I", on_toolbar=True)
    window.add_action(
        "file", "import_pasted", tr("Import from the clipboard…"), paste, "Ctrl+Shift+V"
    )


def _choose_and_import(window: MainWindow) -> None:
    suffixes = [*TABLE_SUFFIXES, *(suffix for known in formats() for suffix in known.suffixes)]
    if paths := choose_files_to_open(
        window, tr("Import"), tr("Workbooks, tables and documents"), *suffixes
    ):
        _import_files(window, paths)


# The reader is loaded on first use, so that the window opens sooner.
def _import_files(window: MainWindow, paths: list[Path]) -> None:
    from railcap_gui.shell.importing.flow import import_files

    import_files(window, paths)


def _import_clipboard(window: MainWindow) -> None:
    from railcap_gui.shell.importing.flow import import_clipboard

    import_clipboard(window)


CONTROL = Control(20, _install)
