"""The table of contents."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from railcap_engine.reports.note.structure import CONTENTS, Section
from railcap_gui.printing.blocks import heading_pieces
from railcap_gui.printing.lettering import Piece, draw_text, print_font, text_height
from railcap_gui.widgets.theme import PAPER

_NUMBER_WIDTH = 28


def contents_pieces(
    sections: Sequence[Section], first_pages: Mapping[int, int], width: float
) -> list[Piece]:
    """`first_pages` is by a section's index. It is read only when the pieces are drawn."""
    font, room = print_font(), width - _NUMBER_WIDTH
    metrics = QFontMetricsF(font)

    def entry(index: int, text: str) -> Piece:
        def draw(painter: QPainter, area: QRectF) -> None:
            draw_text(painter, area.adjusted(0, 0, -_NUMBER_WIDTH, 0), text, font)
            draw_text(painter, area, str(first_pages[index]), font, Qt.AlignmentFlag.AlignRight)
            start, y = metrics.horizontalAdvance(text) + 6, area.top() + metrics.ascent()
            if start < room:
                painter.setPen(QPen(PAPER.muted, 0.7, Qt.PenStyle.DotLine))
                painter.drawLine(QLineF(area.left() + start, y, area.left() + room, y))

        return Piece(text_height(text, font, room) + 3, draw)

    entries = (entry(index, str(section.heading)) for index, section in enumerate(sections))
    return [*heading_pieces(CONTENTS, width, 16), *entries, Piece(8)]
