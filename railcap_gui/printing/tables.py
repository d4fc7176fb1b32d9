"""A table on paper: one piece a row, under a heading that repeats on every page."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen

from railcap_engine.reports.document import Table, cell_text, is_numeric
from railcap_gui.columns import longest_word, share_width
from railcap_gui.printing.lettering import (
    SMALL_SIZE,
    Draw,
    Piece,
    draw_text,
    print_font,
    text_height,
)
from railcap_gui.theme import PAPER

_PADDING = 4
_SMALLEST_SIZE = 6
_LONG_TEXT_WIDTH = 120
_Align = Qt.AlignmentFlag


def least_width(table: Table) -> float:
    """The narrowest that the table can be set in the usual type."""
    return sum(_column_widths(table, SMALL_SIZE)[0])


def _column_widths(table: Table, size: int) -> tuple[list[float], list[float]]:
    plain, bold = (QFontMetricsF(print_font(size, heavy)) for heavy in (False, True))
    least, wanted = [], []
    for column, heading in enumerate(map(str, table.headings)):
        texts = {(cell_text(row.cells[column]), row.marked) for row in table.rows}
        measured = [(bold if marked else plain, text) for text, marked in texts]
        word = max((longest_word(metrics, text) for metrics, text in measured), default=0)
        whole = max((metrics.horizontalAdvance(text) for metrics, text in measured), default=0)
        narrowest = max(word, longest_word(plain, heading), min(whole, _LONG_TEXT_WIDTH))
        least.append(narrowest + 2 * _PADDING + 1)
        wanted.append(max(whole, narrowest) + 2 * _PADDING + 1)
    return least, wanted


def table_pieces(table: Table, width: float) -> list[Piece]:
    size = SMALL_SIZE
    least, wanted = _column_widths(table, size)
    while sum(least) > width and size > _SMALLEST_SIZE:
        size -= 1
        least, wanted = _column_widths(table, size)
    widths = share_width(least, wanted, width)
    widths = [column * width / sum(widths) for column in widths]

    plain, bold = print_font(size), print_font(size, bold=True)
    headings = [(str(heading), _Align.AlignHCenter) for heading in table.headings]
    height, draw = _row(headings, widths, plain, shaded=True)
    heading = Piece(height, draw, keep_with_next=True)
    pieces = [heading]
    for row in table.rows:
        cells = [
            (cell_text(cell), _Align.AlignRight if is_numeric(cell) else _Align.AlignLeft)
            for cell in row.cells
        ]
        pieces.append(Piece(*_row(cells, widths, bold if row.marked else plain), heading=heading))
    return pieces


def _row(
    cells: Sequence[tuple[str, Qt.AlignmentFlag]],
    widths: Sequence[float],
    font: QFont,
    shaded: bool = False,
) -> tuple[float, Draw]:
    def draw(painter: QPainter, area: QRectF) -> None:
        left = area.left()
        for (text, alignment), width in zip(cells, widths, strict=True):
            box = QRectF(left, area.top(), width, area.height())
            painter.setPen(QPen(PAPER.muted, 0.6))
            painter.setBrush(PAPER.tint(PAPER.text, 0.06) if shaded else Qt.BrushStyle.NoBrush)
            painter.drawRect(box)
            inner = box.adjusted(_PADDING, 0, -_PADDING, 0)
            draw_text(painter, inner, text, font, alignment | _Align.AlignVCenter)
            left += width

    sized = zip(cells, widths, strict=True)
    return max(text_height(text, font, w - 2 * _PADDING) for (text, _), w in sized) + 5, draw
