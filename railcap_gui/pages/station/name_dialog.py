"""Asks for a name."""

from PySide6.QtWidgets import QInputDialog, QWidget

from railcap_engine.i18n import Text, tr
from railcap_gui.shell.documents import finish_editing
from railcap_gui.widgets.common import APP_NAME


def ask_name(parent: QWidget, question: Text, name: str = "") -> str | None:
    """The name typed; None if it is empty or the dialog was cancelled."""
    finish_editing()
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(APP_NAME)
    dialog.setLabelText(str(question))
    dialog.setTextValue(name)
    dialog.setCancelButtonText(str(tr("Cancel")))
    typed = dialog.textValue().strip() if dialog.exec() else ""
    dialog.deleteLater()
    return typed or None
