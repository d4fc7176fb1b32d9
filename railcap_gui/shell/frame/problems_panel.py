"""The list of what is wrong or doubtful. A click goes to the cell."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QToolButton, QVBoxLayout, QWidget

from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import Problem, Severity, errors_among
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import scaled, tooltip
from railcap_gui.widgets.theme import SIGNS, Theme

_MOST_LISTED = 500
_MOST_LINES = 5


class ProblemsPanel(QWidget):
    """As tall as its lines, up to a few. With no problems it takes no room."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self._listed: list[Problem] = []
        self.title = QToolButton(autoRaise=True)
        self.title.setFont(scaled(self.font(), bold=True))
        self.title.setToolTip(tooltip(tr("Fold or unfold the list (F9)")))
        self.title.clicked.connect(self.toggle)
        self.list = QListWidget()
        self.list.setAccessibleName(str(tr("List of problems")))
        self.list.setWordWrap(True)
        self.list.setAlternatingRowColors(True)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._go)
        self.list.itemActivated.connect(self._go)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.title, alignment=Qt.AlignmentFlag.AlignLeft)
        layout.addWidget(self.list)
        session.problems_changed.connect(self._refresh)
        self._refresh()

    def toggle(self) -> None:
        """Fold the list to its count, or unfold it and give it the keyboard."""
        self.list.setVisible(self.list.isHidden())
        self._show_title()
        if self.list.isVisible():
            self._fit()
            self.list.setFocus()

    def _show_title(self) -> None:
        errors = len(errors_among(self._session.problems))
        doubts = len(self._session.problems) - errors
        parts = (
            "▸" if self.list.isHidden() else "▾",
            errors and joined((SIGNS[Severity.ERROR], tr("Errors: {count}", count=errors)), " "),
            doubts
            and joined((SIGNS[Severity.WARNING], tr("Warnings: {count}", count=doubts)), " "),
        )
        self.title.setText(str(joined(filter(None, parts), "  ")))

    def _refresh(self) -> None:
        problems, theme = self._session.problems, Theme.of(self.palette())
        self._show_title()
        self._listed = problems[:_MOST_LISTED]
        scrolled = self.list.verticalScrollBar().value()
        self.list.clear()
        for problem in self._listed:
            item = QListWidgetItem(f"{SIGNS[problem.severity]} {problem}", self.list)
            item.setForeground(theme.severity(problem.severity))
        if hidden := len(problems) - len(self._listed):
            self.list.addItem(str(tr("… and {count} more.", count=hidden)))
        self.setVisible(bool(problems))
        self._fit()
        self.list.verticalScrollBar().setValue(scrolled)

    def _fit(self) -> None:
        self.list.doItemsLayout()
        items = map(self.list.item, range(min(self.list.count(), _MOST_LINES + 1)))
        wanted = sum(self.list.visualItemRect(item).height() for item in items)
        most = _MOST_LINES * (self.fontMetrics().height() + 2)
        self.list.setFixedHeight(min(wanted, most) + 2 * self.list.frameWidth())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._listed:
            self._refresh()

    def _go(self, item: QListWidgetItem) -> None:
        row = self.list.row(item)
        if row < len(self._listed) and (place := self._listed[row].place):
            self._session.place_requested.emit(place)
