"""Small pieces that many pages and dialogs use."""

import html
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QLabel,
    QMessageBox,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import InputError

APP_NAME = "RailCap"


def preferences() -> QSettings:
    """The user's own choices, such as the language. They are no part of a project."""
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, APP_NAME, APP_NAME)


def scaled(font: QFont, scale: float = 1, bold: bool = False) -> QFont:
    font = QFont(font)
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(bold)
    return font


def label(text: Label = "", scale: float = 1, bold: bool = False) -> QLabel:
    """A wrapping label that never reads its text as markup."""
    widget = QLabel(str(text), textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    widget.setFont(scaled(widget.font(), scale, bold))
    return widget


def tooltip(text: Label) -> str:
    """Text for a tooltip, which would otherwise be read as markup. It wraps."""
    return f"<p>{html.escape(str(text))}</p>".replace("\n", "<br>") if str(text) else ""


def unmarked(text: Label) -> str:
    """Text for a button, a tab or a menu, where an ampersand would mark a shortcut."""
    return str(text).replace("&", "&&")


def button(text: Label, on_click: Callable[[], object]) -> QPushButton:
    widget = QPushButton(unmarked(text))
    widget.clicked.connect(lambda: on_click())
    return widget


def column_of(*widgets: QWidget, stretch: QWidget | None = None, margin: int = 0) -> QWidget:
    """Widgets one under another; `stretch`, one of them, takes the spare height."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget, 1 if widget is stretch else 0)
    return holder


def row_of(*widgets: QWidget) -> QWidget:
    """Widgets side by side, kept to the left."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    layout.addStretch()
    return holder


def split(*parts: tuple[QWidget, int], vertical: bool = False) -> QSplitter:
    """Widgets with a movable divider, each with its share of the room."""
    splitter = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    splitter.setChildrenCollapsible(False)
    for index, (widget, share) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, share)
    splitter.setSizes([share * 100 for _, share in parts])
    return splitter


def ask(parent: QWidget, question: Label, answers: Sequence[Label]) -> int:
    """The index of the answer chosen. The first is the default; Escape gives the last."""
    box = QMessageBox(QMessageBox.Icon.Warning, APP_NAME, str(question), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(unmarked(a), QMessageBox.ButtonRole.ActionRole) for a in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = next((i for i, b in enumerate(buttons) if b is box.clickedButton()), len(buttons) - 1)
    box.deleteLater()
    return chosen


def tell(parent: QWidget, message: Label) -> None:
    ask(parent, message, [tr("Close")])


def write_with_retry(parent: QWidget, write: Callable[[], object]) -> bool:
    """Run `write`; while it is refused, as for a file open in Excel, offer another try."""
    while True:
        try:
            write()
        except InputError as refusal:
            if ask(parent, str(refusal), [tr("Try again"), tr("Cancel")]):
                return False
        else:
            return True


def choose_files_to_open(parent: QWidget, title: Label, kinds: Label, *suffixes: str) -> list[Path]:
    dialog = _file_dialog(parent, title, kinds, suffixes)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return _chosen(dialog)


def choose_file_to_save(parent: QWidget, kind: Label, name: str, suffix: str) -> Path | None:
    dialog = _file_dialog(parent, tr("Save as"), kind, (suffix,))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile("".join(" " if c in '\\/:*?"<>|' else c for c in name).strip() + suffix)
    return next(iter(_chosen(dialog)), None)


def _file_dialog(
    parent: QWidget, title: Label, kind: Label, suffixes: Sequence[str]
) -> QFileDialog:
    folder = str(preferences().value("folder", str(Path.home())))
    patterns = " ".join(f"*{suffix}" for suffix in suffixes)
    return QFileDialog(parent, str(title), folder, f"{kind} ({patterns})")


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        preferences().setValue("folder", str(paths[0].parent))
    return paths
