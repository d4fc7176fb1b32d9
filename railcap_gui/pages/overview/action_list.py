"""A short list in which each entry has a figure and something to click."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QToolButton, QWidget

from railcap_engine.i18n import Label
from railcap_engine.reports.chart import Style
from railcap_gui.widgets.common import label, tooltip, unmarked
from railcap_gui.widgets.theme import Theme


@dataclass(frozen=True)
class Entry:
    text: Label
    value: Label = ""
    note: Label = ""
    """In small type under the text."""
    action: Label = ""
    run: Callable[[], object] | None = None
    tip: Label = ""
    style: Style | None = None
    """Colours the text."""


def paint_text(widget: QWidget, colour: QColor) -> None:
    palette = widget.palette()
    roles, groups = QPalette.ColorRole, QPalette.ColorGroup
    if palette.color(groups.Active, roles.WindowText) != colour:
        for role in (roles.Text, roles.WindowText, roles.ButtonText):
            palette.setColor(groups.Active, role, colour)
            palette.setColor(groups.Inactive, role, colour)
        widget.setPalette(palette)


class LinkButton(QToolButton):
    """A flat button in the colour of a link."""

    def __init__(self, text: Label = "", run: Callable[[], object] | None = None) -> None:
        super().__init__(autoRaise=True)
        self.run = run
        self.setText(unmarked(text))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        paint_text(self, Theme.of(self.palette()).colour(Style.FIRST))
        self.clicked.connect(self._act)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            paint_text(self, Theme.of(self.window().palette()).colour(Style.FIRST))

    def _act(self) -> None:
        if self.run:
            self.run()


@dataclass(frozen=True)
class _Row:
    text: QLabel
    note: QLabel
    value: QLabel
    button: LinkButton


class ActionList(QWidget):
    """Its widgets are reused from one project to the next, which keeps an edit's repaint quick."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        self.rows: list[_Row] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(8)
        self._grid.setVerticalSpacing(0)
        self._grid.setColumnStretch(0, 1)

    def show_entries(self, entries: Sequence[Entry]) -> None:
        if entries == self.entries:
            return
        self.entries = entries
        while len(self.rows) < len(entries):
            self._add_row()
        theme = Theme.of(self.window().palette())  # its own is grey while it is disabled
        for row, entry in zip(self.rows, entries, strict=False):
            texts = ((row.text, entry.text), (row.note, entry.note), (row.value, entry.value))
            for widget, text in texts:
                widget.setText(str(text))
                widget.setToolTip(tooltip(entry.tip))
                widget.setVisible(bool(widget.text()))
            paint_text(row.text, theme.text if entry.style is None else theme.colour(entry.style))
            paint_text(row.note, theme.muted)
            row.button.run = entry.run
            row.button.setText(unmarked(entry.action))
            row.button.setAccessibleName(f"{entry.action}: {entry.text}")
            row.button.setVisible(entry.run is not None)
        for row in self.rows[len(entries) :]:
            for part in (row.text, row.note, row.value, row.button):
                part.hide()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            entries, self.entries = self.entries, ()
            self.show_entries(entries)

    def _add_row(self) -> None:
        row = _Row(label(), label(scale=0.88), label(bold=True), LinkButton())
        row.value.setWordWrap(False)
        row.value.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        row.note.setContentsMargins(0, 0, 0, 3)
        row.button.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        top = 2 * len(self.rows)
        self._grid.addWidget(row.text, top, 0)
        self._grid.addWidget(row.value, top, 1)
        self._grid.addWidget(row.button, top, 2, Qt.AlignmentFlag.AlignRight)
        self._grid.addWidget(row.note, top + 1, 0, 1, 3)
        self.rows.append(row)
