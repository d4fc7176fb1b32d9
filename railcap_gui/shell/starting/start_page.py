"""The first screen: new, open, import, recent projects and the examples."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPalette, QShowEvent
from PySide6.QtWidgets import QCommandLinkButton, QGridLayout, QScrollArea, QVBoxLayout, QWidget

from railcap_engine.files.examples import PREFIX, list_examples
from railcap_engine.i18n import Label, tr
from railcap_engine.reports.chart import Style
from railcap_gui.shell.documents import Documents, recent_files
from railcap_gui.shell.frame.icons import icon
from railcap_gui.widgets.common import APP_NAME, label, unmarked
from railcap_gui.widgets.theme import Theme

_STARTS = {
    "new": tr("Type a line or a station, or paste it from Excel."),
    "open": tr("Continue a saved project."),
    "import": tr("Read running times and other tables from your own workbook."),
}
_MOST_RECENT_SHOWN = 4


class StartPage(QScrollArea):
    def __init__(self, documents: Documents, actions: Mapping[str, QAction]) -> None:
        super().__init__(widgetResizable=True)
        self._documents, self._actions = documents, actions
        self.buttons: dict[str, QCommandLinkButton] = {}
        self.setFrameShape(QScrollArea.Shape.NoFrame)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        body = QWidget(autoFillBackground=True)
        body.setBackgroundRole(QPalette.ColorRole.Base)
        layout = QGridLayout(body)
        layout.setContentsMargins(48, 24, 48, 16)
        layout.setHorizontalSpacing(40)
        layout.addWidget(label(APP_NAME, 2.6, bold=True), 0, 0, 1, 2)
        purpose = tr(
            "How many trains and tonnes a line or a station can take, what limits it, "
            "and which upgrade meets the forecast."
        )
        layout.addWidget(label(purpose, 1.15), 1, 0, 1, 2)
        layout.setRowMinimumHeight(2, 18)
        for column, content in enumerate((self._starts(), self._examples())):
            content.addStretch()
            layout.addLayout(content, 3, column)
            layout.setColumnStretch(column, 1)
        layout.setRowStretch(3, 1)
        self.setWidget(body)

    def _starts(self) -> QVBoxLayout:
        column = QVBoxLayout()
        column.addWidget(label(tr("Begin"), 1.25, bold=True))
        for key, description in _STARTS.items():
            if action := self._actions.get(key):
                column.addWidget(self._link(key, action.iconText(), description, action.trigger))
        if paths := recent_files()[:_MOST_RECENT_SHOWN]:
            column.addWidget(label(tr("Recent projects"), 1.25, bold=True))
        for path in paths:
            source = str(path)
            opener = partial(self._documents.open, source)
            column.addWidget(self._link(source, path.stem, str(path.parent), opener))
        return column

    def _examples(self) -> QVBoxLayout:
        column = QVBoxLayout()
        column.addWidget(label(tr("Examples"), 1.25, bold=True))
        for example in list_examples():
            source = PREFIX + example.name
            opener = partial(self._documents.open, source)
            column.addWidget(self._link(source, example.title, example.summary, opener))
        return column

    def _link(
        self, key: str, title: Label, description: Label, run: Callable[[], object]
    ) -> QCommandLinkButton:
        link = QCommandLinkButton(unmarked(title), unmarked(description))
        accent = Theme.of(self.palette()).colour(Style.FIRST)
        link.setIcon(icon(key if key in _STARTS else "go", accent))
        link.setCursor(Qt.CursorShape.PointingHandCursor)
        link.clicked.connect(lambda: run())
        self.buttons[key] = link
        return link
