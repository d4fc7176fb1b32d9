"""Each kind of block as pieces of a page."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from railcap_engine.i18n import Label
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import (
    Answer,
    Block,
    ChartRow,
    Heading,
    Paragraph,
    Table,
    Workings,
)
from railcap_gui.plots.chart_painter import ChartPainter
from railcap_gui.printing.lettering import SMALL_SIZE, Piece, print_font, rich_piece, text_piece
from railcap_gui.printing.tables import table_pieces
from railcap_gui.printing.working import working_pieces
from railcap_gui.results.notes import signed
from railcap_gui.results.working_html import escaped
from railcap_gui.widgets.theme import PAPER

_GAP = Piece(10)
_TITLE_ROOM = 40


def block_pieces(block: Block, width: float, height: float) -> list[Piece]:
    """Pieces for a page's body of this size."""
    match block:
        case Answer():
            sentence = text_piece(str(block.sentence), print_font(14, bold=True), width)
            lines = [f"{escaped(f.name)}: <b>{escaped(f.with_unit())}</b>" for f in block.figures]
            pieces = [sentence, *(rich_piece(line, print_font(), width) for line in lines), _GAP]
            return [replace(piece, keep_with_next=True) for piece in pieces]
        case Heading():
            return _title(block.text, width, 14)
        case Paragraph():
            return [text_piece(signed(block), print_font(SMALL_SIZE), width), Piece(3)]
        case Table():
            return [*_title(block.title, width), *table_pieces(block, width), _GAP]
        case Chart():
            return [_charts([block], height), _GAP]
        case ChartRow():
            return [*_title(block.title, width), _charts(block.charts, height), _GAP]
        case Workings():
            return [*_title(block.title, width, 14), *working_pieces(block.figures, width), _GAP]


def _title(text: Label, width: float, size: int = 11) -> list[Piece]:
    font = print_font(size, bold=True)
    return [text_piece(str(text), font, width, keep_with_next=True)] if str(text) else []


def _charts(charts: Sequence[Chart], page_height: float) -> Piece:
    height = min(max((chart.height for chart in charts), default=0), page_height - _TITLE_ROOM)

    def draw(painter: QPainter, area: QRectF) -> None:
        width = area.width() / len(charts)
        for index, chart in enumerate(charts):
            frame = QRectF(area.left() + index * width, area.top(), width - 4, height)
            ChartPainter(chart, frame, print_font(SMALL_SIZE), PAPER).paint(painter)

    return Piece(height, draw if charts else None)
