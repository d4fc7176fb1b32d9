"""Ties large figures that stand outside a `ResultView` to the drawer of working."""

from PySide6.QtCore import QObject

from railcap_engine.working import Figure
from railcap_gui.results.answer import AnswerView
from railcap_gui.shell.session import Session


class AnswerWorking(QObject):
    """A click on a figure shows its working. Call `refresh` when the figures have changed."""

    def __init__(self, session: Session, answer: AnswerView) -> None:
        super().__init__(answer)
        self._session, self._answer = session, answer
        self._figure: Figure | None = None
        answer.figure_selected.connect(self._show)
        session.working_requested.connect(self._yield)

    def refresh(self) -> None:
        if self._figure is not None:
            self._show()

    def _show(self) -> None:
        self._figure = self._answer.current_figure()
        self._session.working_requested.emit(self._figure)

    def _yield(self, figure: Figure | None) -> None:
        if figure is not self._figure:
            self._figure = None
