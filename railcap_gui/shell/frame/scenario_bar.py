"""Says where edits go while a scenario is on show, asks at the first, and moves one to the base."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QMessageBox, QPushButton, QWidget

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import Place
from railcap_engine.planning.scenarios.edit_moving import (
    RecordedEdit,
    moved_to_base,
    shared_keys,
    typed_keys,
)
from railcap_gui.grids.cell_painter import SCENARIO_STYLE
from railcap_gui.shell.documents import finish_editing
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import APP_NAME, button, label, tell, unmarked
from railcap_gui.widgets.theme import Theme

_STRIPE = 5
_MOST_NAMED = 2


class ScenarioBar(QWidget):
    """It stands under the page, so that its coming moves nothing from under the mouse."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self._edits: list[RecordedEdit] = []
        """The latest edits that went into the scenario, with nothing else between them."""
        self.question: QMessageBox | None = None
        self._answers: list[QPushButton] = []
        self._ask_soon = QTimer(self, singleShot=True)  # once the cell's editor has closed
        self._ask_soon.timeout.connect(self._ask)
        self.text = label()
        self.move_button = button(tr("Move the edit to the base"), self.move_edit)
        self.base_button = button(tr("Show the base"), self._show_base)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(_STRIPE + 6, 2, 2, 2)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.move_button)
        layout.addWidget(self.base_button)
        session.changed.connect(self._show_scenario)
        session.edited_in_scenario.connect(self._show_edit)
        self._show_scenario()

    def _show_scenario(self) -> None:
        name = self._session.scenario
        self.setVisible(name is not None)
        if name is not None:
            self._say(tr("Edits go into the scenario “{name}”, not into the base.", name=name))

    def _say(self, text: Label, can_move: bool = False) -> None:
        self.text.setText(str(text))
        self.move_button.setVisible(can_move)

    def _show_edit(self, edit: RecordedEdit) -> None:
        if shared := shared_keys(edit):
            text = tr(
                "Changed in the base, as all scenarios share it: {what}.", what=_named(shared)
            )
            self._say(text)
        elif typed := typed_keys(edit):
            last = self._edits[-1] if self._edits else None
            follows = last and last.after is edit.before and last.scenario == edit.scenario
            self._edits = [*self._edits, edit] if follows else [edit]
            values = {"name": edit.scenario, "what": _named(typed)}
            self._say(tr("Changed in the scenario “{name}” only: {what}.", **values), True)
            if edit.scenario not in self._session.confirmed_scenarios:
                self._ask_soon.start()

    def _is_current(self) -> bool:
        session, last = self._session, self._edits[-1] if self._edits else None
        return last is not None and last.after is session.base and last.scenario == session.scenario

    def _ask(self) -> None:
        if self.question or not self._is_current():
            return
        text = tr(
            "The scenario “{name}” is on show. Where should this edit go? In the scenario it "
            "leaves the base as it is. In the base it holds for all scenarios.",
            name=self._session.scenario,
        )
        box = QMessageBox(QMessageBox.Icon.Question, APP_NAME, str(text), parent=self)
        box.setTextFormat(Qt.TextFormat.PlainText)
        answers = (tr("Into the scenario"), tr("Into the base"), tr("Cancel"))
        buttons = [box.addButton(unmarked(a), QMessageBox.ButtonRole.ActionRole) for a in answers]
        box.setDefaultButton(buttons[0])
        box.setEscapeButton(buttons[-1])
        box.finished.connect(self._answer)
        self.question, self._answers = box, buttons
        box.open()

    def _answer(self) -> None:
        box, self.question, session = self.question, None, self._session
        assert box is not None
        box.deleteLater()
        keep, move, cancel = (box.clickedButton() is answer for answer in self._answers)
        if not self._is_current():
            return
        if keep:
            session.confirmed_scenarios.add(self._edits[-1].scenario)
        elif move and self.move_edit():
            session.show_scenario(None)  # so that the next edit goes there too
        elif cancel:
            session.undo_stack.undo()

    def move_edit(self) -> bool:
        """Move the last edit to the base, as a step that can be undone."""
        finish_editing()
        if not self._is_current():
            return False
        moved = moved_to_base(self._edits)
        if moved is None:
            reason = tr(
                "The edit stays in the scenario: it is of a row that the base does not have, or "
                "the scenario could not be built with it. Show the base, and type it there."
            )
            tell(self, reason)
            return False
        self._session.edit_base(moved, tr("Move the edit to the base"))
        self._say(tr("The edit is now in the base. The scenario is still on show."))
        return True

    def _show_base(self) -> None:
        finish_editing()
        self._session.show_scenario(None)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = Theme.of(self.palette())
        colour = theme.colour(SCENARIO_STYLE)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.tint(colour, 0.22))
            painter.fillRect(0, 0, _STRIPE, self.height(), colour)


def _named(keys: list[str]) -> Label:
    return joined(Place(key).label for key in keys[:_MOST_NAMED])
