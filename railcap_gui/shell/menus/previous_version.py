"""Opens what the project's file held before the last save."""

from contextlib import suppress
from pathlib import Path

from railcap_engine.files.safe_write import previous_version
from railcap_engine.i18n import tr
from railcap_gui.shell.window import Control, MainWindow


def _install(window: MainWindow) -> None:
    def kept() -> Path | None:
        with suppress(OSError):  # the share has dropped
            if (path := window.session.path) and previous_version(path).is_file():
                return previous_version(path)
        return None

    def open_kept() -> None:
        if path := kept():
            window.documents.open(str(path))

    menu = window.menus["file"]
    action = window.add_action("file", "previous", tr("Open the previous version"), open_kept)
    menu.insertAction(window.named_actions["save"], action)
    menu.aboutToShow.connect(lambda: action.setEnabled(kept() is not None))


CONTROL = Control(11, _install)
