"""The answer in a sentence and large figures."""

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from railcap_engine.i18n import tr
from railcap_engine.reports.chart import Style
from railcap_engine.reports.document import Answer
from railcap_engine.working import Figure
from railcap_gui.widgets.common import label, scaled, tooltip
from railcap_gui.widgets.theme import Theme

_LARGE = 1.75
_PADDING = 8
_CAPTION = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap


class FigureCard(QAbstractButton):
    def __init__(self) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self.setToolTip(tooltip(tr("Click to see the working.")))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def show_figure(self, figure: Figure) -> None:
        self.figure = figure
        self.setText(f"{figure.name}: {figure.with_unit()}")
        self.update()

    def _large(self) -> QFontMetrics:
        return QFontMetrics(scaled(self.font(), _LARGE, bold=True))

    def _texts(self) -> tuple[str, str, str]:
        figure = self.figure
        return (str(figure.name), figure.digits(), f" {figure.unit or ''}") if figure else ("",) * 3

    def minimumSizeHint(self) -> QSize:
        _, digits, unit = self._texts()
        width = self._large().horizontalAdvance(digits) + self.fontMetrics().horizontalAdvance(unit)
        return QSize(width + 2 * _PADDING, self._large().height())

    def sizeHint(self) -> QSize:
        caption = self.fontMetrics().horizontalAdvance(self._texts()[0]) + 2 * _PADDING + 2
        width = max(self.minimumSizeHint().width(), caption)
        return QSize(width, self.heightForWidth(width))

    def heightForWidth(self, width: int) -> int:
        room = QRect(0, 0, width - 2 * _PADDING, 0)
        caption = self.fontMetrics().boundingRect(room, _CAPTION, self._texts()[0])
        return caption.height() + self._large().height() + _PADDING

    def paintEvent(self, event: QPaintEvent) -> None:
        name, digits, unit = self._texts()
        theme = Theme.of(self.palette())
        accent = theme.colour(Style.FIRST)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(accent, 1.5) if self.hasFocus() else QPen(Qt.PenStyle.NoPen))
            painter.setBrush(theme.tint(accent, 0.09))
            painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 5, 5)
            painter.setPen(theme.text)
            painter.drawText(self.rect().adjusted(_PADDING, 4, -_PADDING, 0), _CAPTION, name)
            baseline = self.height() - self._large().descent() - 4
            painter.drawText(_PADDING + self._large().horizontalAdvance(digits), baseline, unit)
            painter.setFont(scaled(self.font(), _LARGE, bold=True))
            painter.drawText(_PADDING, baseline, digits)


class AnswerView(QWidget):
    figure_selected = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.sentence = label(scale=1.25, bold=True)
        self.cards: list[FigureCard] = []
        self._current = 0
        self._figures: list[Figure] = []
        self._row = QHBoxLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.sentence)
        layout.addLayout(self._row)

    def show_block(self, answer: Answer) -> None:
        self.sentence.setText(str(answer.sentence))
        self._figures = list(answer.figures)
        while len(self.cards) < len(self._figures):
            card = FigureCard()
            card.clicked.connect(self._choose)
            self.cards.append(card)
            self._row.addWidget(card)
        for index, card in enumerate(self.cards):
            if index < len(self._figures):
                card.show_figure(self._figures[index])
            card.setVisible(index < len(self._figures))

    def current_figure(self) -> Figure | None:
        return self._figures[self._current] if self._current < len(self._figures) else None

    def _choose(self) -> None:
        self._current = next(i for i, card in enumerate(self.cards) if card is self.sender())
        self.figure_selected.emit()
