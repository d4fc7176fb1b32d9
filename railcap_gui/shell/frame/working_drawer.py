"""The drawer at the side, which is open while a result's working is on show."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from railcap_engine.i18n import tr
from railcap_engine.working import Figure
from railcap_gui.shell.session import Session
from railcap_gui.shell.working_panel import WorkingPanel
from railcap_gui.widgets.common import label, tooltip

_LEAST_WIDTH = 260


class WorkingDrawer(QWidget):
    toggled = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._opener: QWidget | None = None
        """What had the focus when the drawer took it."""
        self.panel = WorkingPanel(session)
        self.close_button = QToolButton(autoRaise=True)
        self.close_button.setText("✕")
        self.close_button.setAccessibleName(str(tr("Close")))
        self.close_button.setToolTip(tooltip(tr("Close the working (Esc)")))
        self.close_button.clicked.connect(self.dismiss)
        head = QHBoxLayout()
        head.addWidget(label(tr("Working"), bold=True), 1)
        head.addWidget(self.close_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(head)
        layout.addWidget(self.panel)
        self.setMinimumWidth(_LEAST_WIDTH)
        self.hide()
        session.working_requested.connect(self._follow)
        session.replaced.connect(self.dismiss)

    def dismiss(self) -> None:
        """The pages hear of it too, so that the next edit does not open it again."""
        self._session.working_requested.emit(None)

    def take_focus(self) -> None:
        if self.isHidden():
            hint = tr("Select a result to see its formula, the numbers put in and the source.")
            self._session.status.emit(str(hint))
        elif not self.panel.hasFocus():
            self._opener = QApplication.focusWidget()
            self.panel.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _follow(self, figure: Figure | None) -> None:
        if self.isHidden() == (figure is None):
            return
        opener, self._opener = self._opener, None
        # A page may have deleted it meanwhile.
        if self.panel.hasFocus() and opener and opener in self.window().findChildren(QWidget):
            opener.setFocus()
        self.setVisible(figure is not None)
        self.toggled.emit()
