"""The toolbar's choice of the scenario on show, and where edits go."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from railcap_engine.i18n import tr
from railcap_gui.shell.documents import finish_editing
from railcap_gui.shell.session import Session
from railcap_gui.shell.window import Control, MainWindow
from railcap_gui.widgets.common import label, tooltip
from railcap_gui.widgets.theme import Theme

_NAME_LETTERS = 26


class ScenarioChooser(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.box = QComboBox(minimumContentsLength=_NAME_LETTERS, maxVisibleItems=24)
        self.box.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.box.setAccessibleName(str(tr("Scenario")))
        self.box.activated.connect(self._choose)
        title, self.note = label(tr("Scenario")), label()
        self.note.setMargin(3)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 0, 0, 0)
        for widget in (title, self.box, self.note):
            layout.addWidget(widget)
        layout.addStretch()
        for text in (title, self.note):
            text.setWordWrap(False)
        session.changed.connect(self._refresh)
        self._refresh()

    def open_list(self) -> None:
        self.box.setFocus(Qt.FocusReason.ShortcutFocusReason)
        self.box.showPopup()

    def _choose(self, index: int) -> None:
        name = self.box.itemData(index)
        finish_editing()  # what was being typed belongs to the scenario that was on show
        self._session.show_scenario(name)

    def _refresh(self) -> None:
        session, box = self._session, self.box
        names = session.base.planning.scenario_names()
        texts = [str(session.base.planning.base_name or tr("Base")), *names]
        if texts != [box.itemText(index) for index in range(box.count())]:
            box.clear()
            for text, name in zip(texts, [None, *names], strict=True):
                box.addItem(text, name)
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
        box.setCurrentIndex(0 if session.scenario is None else 1 + names.index(session.scenario))
        box.setToolTip(tooltip(box.currentText()))
        self.note.setVisible(bool(names))
        self._show_note()

    def _show_note(self) -> None:
        text, hint = tr("Edits go to the base"), tr("Every scenario follows the base.")
        in_scenario = self._session.scenario is not None
        if in_scenario:
            text = tr("Edits go to this scenario")
            hint = tr(
                "Underlined cells differ from the base. New names, the report form and "
                "the stations' logs are the same in all scenarios."
            )
        self.note.setText(str(text))
        self.note.setToolTip(tooltip(hint))
        self.note.setAutoFillBackground(in_scenario)
        if not in_scenario:
            return
        from railcap_gui.grids.cell_painter import SCENARIO_STYLE

        theme, palette = Theme.of(self.palette()), QPalette(self.palette())
        palette.setColor(QPalette.ColorRole.Window, theme.tint(theme.colour(SCENARIO_STYLE), 0.3))
        self.note.setBackgroundRole(QPalette.ColorRole.Window)
        self.note.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._show_note()


def _install(window: MainWindow) -> None:
    chooser = ScenarioChooser(window.session)
    window.toolbar.addSeparator()
    window.toolbar.addWidget(chooser)
    window.add_action("view", "scenario", tr("Choose a scenario"), chooser.open_list, "F6")
    window.menus["view"].addSeparator()


CONTROL = Control(70, _install)
