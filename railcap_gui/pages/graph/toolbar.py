"""The buttons and menus above the graph. Their keys work while the graph has the focus."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QWidget

from railcap_engine.i18n import Label, tr
from railcap_gui.pages.graph.view import GraphView
from railcap_gui.shell.documents import finish_editing
from railcap_gui.widgets.common import unmarked

_PANS = {"Left": (120, 0), "Right": (-120, 0), "Up": (0, 60), "Down": (0, -60)}


class GraphToolbar(QWidget):
    def __init__(self, view: GraphView) -> None:
        super().__init__()
        self._view = view
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(4)

    def action(self, text: Label, run: Callable[[], object], *keys: str) -> QAction:
        def trigger() -> None:
            finish_editing()
            self._view.setFocus()
            run()

        action = QAction(unmarked(text), self._view)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(trigger)
        self._view.addAction(action)
        return action

    def view_menu(self) -> QPushButton:
        view, act = self._view, self.action
        for key, pixels in _PANS.items():
            act("", partial(view.pan, QPointF(*pixels)), f"Ctrl+{key}")
        scales = [
            act(tr("Zoom in"), partial(view.zoom, 2), "+", "="),
            act(tr("Zoom out"), partial(view.zoom, -2), "-"),
            act(tr("Stretch the distances"), partial(view.zoom, 2, True), "PgUp"),
            act(tr("Shrink the distances"), partial(view.zoom, -2, True), "PgDown"),
            act(tr("The whole day"), view.show_all, "Home"),
        ]
        return menu_button(tr("View"), scales)

    def fill(self, left: Sequence[QWidget], right: Sequence[QWidget]) -> None:
        for widget in (*left, *right):
            self._layout.addWidget(widget)
        self._layout.insertStretch(len(left))


def menu_button(text: Label, actions: Sequence[QAction]) -> QPushButton:
    widget = QPushButton(unmarked(text))
    menu = QMenu(widget)
    menu.addActions(actions)
    widget.setMenu(menu)
    return widget
