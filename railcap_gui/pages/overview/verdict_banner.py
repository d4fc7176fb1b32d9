"""The verdict in a sentence and large figures, on a ground of its colour."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from railcap_engine.i18n import Label, joined
from railcap_engine.line.verdict import Verdict
from railcap_engine.reports.chart import Style
from railcap_engine.reports.document import Answer
from railcap_gui.results.answer import AnswerView
from railcap_gui.widgets.common import label
from railcap_gui.widgets.theme import Theme

_LOOKS = {
    Verdict.MET: ("✔", Style.THIRD),
    Verdict.TIGHT: ("▲", Style.SECOND),
    Verdict.SHORT: ("✖", Style.ALERT),
    None: ("", Style.MUTED),
}
_STRIPE = 5


class VerdictBanner(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.answer = AnswerView()
        self.statements = label()
        self.statements.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._style = Style.MUTED
        figures = QHBoxLayout()
        figures.setSpacing(16)
        figures.addWidget(self.answer, 56, Qt.AlignmentFlag.AlignTop)
        figures.addWidget(self.statements, 44)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(_STRIPE + 10, 4, 10, 4)
        layout.setSpacing(3)
        layout.addWidget(self.answer.sentence)  # across the whole width, to keep it to one line
        layout.addLayout(figures)

    def show_verdict(self, verdict: Verdict | None, answer: Answer, said: Sequence[Label]) -> None:
        sign, self._style = _LOOKS[verdict]
        sentence = joined(filter(None, (sign, answer.sentence)), " ")
        self.answer.show_block(Answer(sentence, answer.figures))
        self.statements.setText(str(joined(said, " ")))
        self.statements.setVisible(bool(said))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = Theme.of(self.palette())
        colour = theme.colour(self._style)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.tint(colour, 0.05))
            painter.fillRect(QRectF(0, 0, _STRIPE, self.height()), colour)
