"""Each item of the note as pieces of a page."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPen

from railcap_engine.i18n import Label, tr
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import Heading, Workings
from railcap_engine.reports.note.structure import (
    GraphSheet,
    Item,
    Note,
    NumberedFigure,
    NumberedFormula,
    NumberedTable,
    Prose,
    Voice,
    WritingRoom,
)
from railcap_gui.plots.chart_painter import ChartPainter
from railcap_gui.printing.lettering import (
    SMALL_SIZE,
    Piece,
    draw_text,
    print_font,
    text_height,
    text_piece,
)
from railcap_gui.printing.tables import table_pieces
from railcap_gui.printing.working import formula_pieces, working_pieces
from railcap_gui.widgets.theme import PAPER

_GAP = Piece(9)
_PROSE_SIZE, _CAPTION_SIZE, _REMARK_SIZE = 13, 12, 11
_CAPTION_ROOM = 120  # with the sentence that leads to the figure
_MARKER_WIDTH = 22
_RULED_LINE_HEIGHT = 24


class ItemSetter:
    def __init__(self, note: Note) -> None:
        self._cite, self._symbols = note.cite, note.symbols()

    def pieces(self, item: Item, body: QRectF) -> list[Piece]:
        """For a page's body of this size."""
        width = body.width()
        match item:
            case Prose():
                return _prose(item, width, body.height())
            case Heading():
                return heading_pieces(item.text, width, 14)
            case NumberedTable():
                return _table(item, width)
            case NumberedFigure():
                caption = centred_piece(item.caption, print_font(_CAPTION_SIZE), width)
                return [_charts(item.charts, body.height()), caption, _GAP]
            case NumberedFormula():
                return formula_pieces(
                    item.figure, width, item.number, self._cite, self._symbols, _CAPTION_SIZE
                )
            case Workings():
                steps = working_pieces(item.figures, width, self._cite, self._symbols)
                return [*heading_pieces(item.title, width, 14), *steps, _GAP]
            case WritingRoom():
                return [Piece(_RULED_LINE_HEIGHT, _ruled_line, keep_with_next=True)] * item.lines
            case GraphSheet():
                return []  # it has a page of its own


def heading_pieces(text: Label, width: float, size: int) -> list[Piece]:
    title = text_piece(str(text), print_font(size, bold=True), width, keep_with_next=True)
    return [Piece(size / 2, keep_with_next=True), replace(title, height=title.height + 2)]


def centred_piece(text: Label, font: QFont, width: float) -> Piece:
    words, centred = str(text), Qt.AlignmentFlag.AlignHCenter
    height = text_height(words, font, width) + 4
    return Piece(height, lambda painter, area: draw_text(painter, area, words, font, centred))


def _prose(prose: Prose, width: float, page_height: float) -> list[Piece]:
    size = _REMARK_SIZE if prose.voice is Voice.REMARK else _PROSE_SIZE
    font, indent = (
        print_font(size, prose.voice is Voice.FINDING),
        _MARKER_WIDTH * bool(prose.marker),
    )

    def pieces(text: str, marker: str) -> list[Piece]:
        def draw(painter: QPainter, area: QRectF) -> None:
            draw_text(painter, area, marker, font)
            draw_text(painter, area.adjusted(indent, 0, 0, 0), text, font)

        height = text_height(text, font, width - indent) + size / 2 - 1
        if height < page_height / 2:
            return [Piece(height, draw)]
        cut = text.rfind(" ", 0, len(text) // 2) + 1 or len(text) // 2
        return [*pieces(text[:cut], marker), *pieces(text[cut:], "")]

    return pieces(str(prose.text), prose.marker)


def _table(item: NumberedTable, width: float) -> list[Piece]:
    """On a further page it stands under its caption again."""
    font, rows = print_font(_CAPTION_SIZE), table_pieces(item.table, width)
    caption = text_piece(str(item.caption), font, width, keep_with_next=True)
    again = text_piece(str(tr("{caption} (continued)", caption=item.caption)), font, width)
    headings = {row.heading: _over(again, row.heading) for row in rows if row.heading}
    rows = [replace(row, heading=row.heading and headings[row.heading]) for row in rows]
    return [Piece(3, keep_with_next=True), caption, *rows, _GAP]


def _over(upper: Piece, lower: Piece) -> Piece:
    def draw(painter: QPainter, area: QRectF) -> None:
        for piece, top in ((upper, 0), (lower, upper.height)):
            if piece.draw:
                piece.draw(
                    painter, QRectF(area.left(), area.top() + top, area.width(), piece.height)
                )

    return Piece(upper.height + lower.height, draw)


def _ruled_line(painter: QPainter, area: QRectF) -> None:
    painter.setPen(QPen(PAPER.muted, 0.6))
    painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))


def _charts(charts: Sequence[Chart], page_height: float) -> Piece:
    height = min(max((chart.height for chart in charts), default=0), page_height - _CAPTION_ROOM)

    def draw(painter: QPainter, area: QRectF) -> None:
        width = area.width() / len(charts)
        for index, chart in enumerate(charts):
            frame = QRectF(area.left() + index * width, area.top(), width - 4, height)
            ChartPainter(chart, frame, print_font(SMALL_SIZE), PAPER).paint(painter)

    return Piece(height + 2, draw if charts else None, keep_with_next=True)
