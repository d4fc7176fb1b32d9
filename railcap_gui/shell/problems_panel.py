"""The list of what is wrong or doubtful. A click goes to the cell."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from railcap_engine.i18n import tr
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import label
from railcap_gui.widgets.theme import SIGNS, Theme

_MOST_LISTED = 500


class ProblemsPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.title = label(bold=True)
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setAlternatingRowColors(True)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._go)
        self.list.itemActivated.connect(self._go)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.title)
        layout.addWidget(self.list)
        session.problems_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        problems, theme = self._session.problems, Theme.of(self.palette())
        self.title.setText(str(tr("Problems: {count}", count=len(problems) or tr("none"))))
        self._listed = problems[:_MOST_LISTED]
        scrolled = self.list.verticalScrollBar().value()
        self.list.clear()
        for problem in self._listed:
            item = QListWidgetItem(f"{SIGNS[problem.severity]} {problem}", self.list)
            item.setForeground(theme.severity(problem.severity))
        if hidden := len(problems) - len(self._listed):
            self.list.addItem(str(tr("… and {count} more.", count=hidden)))
        self.list.doItemsLayout()
        self.list.verticalScrollBar().setValue(scrolled)

    def _go(self, item: QListWidgetItem) -> None:
        row = self.list.row(item)
        if row < len(self._listed) and (place := self._listed[row].place):
            self._session.place_requested.emit(place)
