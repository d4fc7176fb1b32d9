"""Headings, paragraphs and rows of small charts on screen."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from railcap_engine.model.problems import Severity
from railcap_engine.reports.document import ChartRow, Heading, Paragraph, Tone
from railcap_gui.plots.chart_view import ChartView
from railcap_gui.widgets.common import label, scaled
from railcap_gui.widgets.theme import SIGNS, Theme

_SEVERITIES = {Tone.ERROR: Severity.ERROR, Tone.WARNING: Severity.WARNING}


def signed(paragraph: Paragraph) -> str:
    """The text with a mark for its tone in front, so that colour is not the only sign."""
    severity = _SEVERITIES.get(paragraph.tone)
    sign = "※" if paragraph.tone is Tone.CAVEAT else "" if severity is None else SIGNS[severity]
    return f"{sign} {paragraph.text}".strip()


class TextView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label = label()
        self._shown: object = None
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.label)

    def show_block(self, block: Heading | Paragraph) -> None:
        theme = Theme.of(self.palette())
        if (block, theme) == self._shown:
            return
        self._shown = block, theme
        colour = theme.text
        if isinstance(block, Heading):
            self.label.setText(str(block.text))
            self.label.setFont(scaled(self.font(), 1.15, bold=True))
        else:
            self.label.setText(signed(block))
            self.label.setFont(scaled(self.font(), 0.92 if block.tone is Tone.CAVEAT else 1))
            if block.tone in _SEVERITIES:
                colour = theme.severity(_SEVERITIES[block.tone])
            elif block.tone is Tone.CAVEAT:
                colour = theme.muted
        palette = self.label.palette()
        palette.setColor(QPalette.ColorRole.Text, colour)
        palette.setColor(QPalette.ColorRole.WindowText, colour)
        self.label.setPalette(palette)


class ChartRowView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._title = label(bold=True)
        self.views: list[ChartView] = []
        self._row = QHBoxLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addWidget(self._title)
        layout.addLayout(self._row)

    def show_block(self, block: ChartRow) -> None:
        self._title.setText(str(block.title))
        self._title.setVisible(bool(str(block.title)))
        while len(self.views) < len(block.charts):
            self.views.append(ChartView())
            self._row.addWidget(self.views[-1])
        for index, view in enumerate(self.views):
            if index < len(block.charts):
                view.show_block(block.charts[index])
            view.setVisible(index < len(block.charts))
