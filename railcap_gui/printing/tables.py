"""A table on paper: one piece a row, under a heading that repeats on every page."""

import re
from collections.abc import Sequence
from dataclasses import replace
from heapq import nlargest
from itertools import accumulate

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen

from railcap_engine.reports.document import Cell, Table, cell_text, is_numeric
from railcap_gui.printing.lettering import (
    SMALL_SIZE,
    Draw,
    Piece,
    draw_text,
    print_font,
    text_height,
)
from railcap_gui.widgets.columns import longest_word, share_width
from railcap_gui.widgets.theme import PAPER

_SIZE = 11
_PADDING = 4
_SMALLEST_SIZE = 9
_LONG_TEXT_WIDTH = 120
_HEADING_LINES = 3
_MEASURED_TEXTS = 12  # the longest of a column
_SHORT_TABLE_ROWS = 15  # such a table is not parted
_CLOCK_TIME = re.compile(r"\d+:\d\d(–\d+:\d\d)?")
_Align = Qt.AlignmentFlag


def least_width(table: Table) -> float:
    """The narrowest that the table can be set in type that is still easy to read."""
    return sum(_column_widths(table, SMALL_SIZE)[0])


def _column_widths(table: Table, size: int) -> tuple[list[float], list[float]]:
    plain, bold = (QFontMetricsF(print_font(size, heavy)) for heavy in (False, True))
    least, wanted = [], []
    for column, heading in enumerate(map(str, table.headings)):
        texts = dict.fromkeys((cell_text(row.cells[column]), row.marked) for row in table.rows)
        longest = nlargest(_MEASURED_TEXTS, texts, key=lambda pair: len(pair[0]) + pair[1])
        measured = [(bold if marked else plain, text) for text, marked in longest]
        word = max((longest_word(metrics, text) for metrics, text in measured), default=0)
        whole = max((metrics.horizontalAdvance(text) for metrics, text in measured), default=0)
        narrowest = max(word, longest_word(plain, heading), min(whole, _LONG_TEXT_WIDTH))
        least.append(narrowest + 2 * _PADDING + 1)
        in_few_lines = plain.horizontalAdvance(heading) / _HEADING_LINES
        wanted.append(max(whole, narrowest, in_few_lines) + 2 * _PADDING + 1)
    return least, wanted


def table_pieces(table: Table, width: float) -> list[Piece]:
    size = _SIZE
    least, wanted = _column_widths(table, size)
    while sum(least) > width and size > _SMALLEST_SIZE:
        size -= 1
        least, wanted = _column_widths(table, size)
    if sum(least) > width and len(least) > 2:
        # Too wide even in small type: in two halves, each with the first column.
        middle = (len(least) + 1) // 2
        halves = (range(1, middle), range(middle, len(least)))
        left, right = (table_pieces(_columns(table, [0, *half]), width) for half in halves)
        return [*left, Piece(8), *right]
    widths = share_width(least, wanted, width)
    widths = [column * width / sum(widths) for column in widths]

    plain, bold = print_font(size), print_font(size, bold=True)
    headings = [(str(heading), _Align.AlignHCenter) for heading in table.headings]
    heading = Piece(*_row(headings, widths, plain, shaded=True), keep_with_next=True)
    pieces, count = [heading], len(table.rows)
    for index, row in enumerate(table.rows):
        cells = [_aligned(cell) for cell in row.cells]
        # No page begins or ends with one row of a table.
        kept = index < count - 1 and (count <= _SHORT_TABLE_ROWS or index in (0, count - 2))
        pieces.append(Piece(*_row(cells, widths, bold if row.marked else plain), kept, heading))
    return pieces


def _columns(table: Table, columns: Sequence[int]) -> Table:
    rows = [replace(row, cells=[row.cells[column] for column in columns]) for row in table.rows]
    return Table(table.title, [table.headings[column] for column in columns], rows)


def _aligned(cell: Cell) -> tuple[str, Qt.AlignmentFlag]:
    text = cell_text(cell).replace(" %", "\u00a0%")
    to_right = is_numeric(cell) or text == "—" or _CLOCK_TIME.fullmatch(text)
    return text, _Align.AlignRight if to_right else _Align.AlignLeft


def _row(
    cells: Sequence[tuple[str, Qt.AlignmentFlag]],
    widths: Sequence[float],
    font: QFont,
    shaded: bool = False,
) -> tuple[float, Draw]:
    def draw(painter: QPainter, area: QRectF) -> None:
        lefts = accumulate(widths, initial=area.left())
        boxes = [
            QRectF(x, area.top(), w, area.height()) for x, w in zip(lefts, widths, strict=False)
        ]
        painter.setPen(QPen(PAPER.muted, 0.6))
        painter.setBrush(PAPER.tint(PAPER.text, 0.06) if shaded else Qt.BrushStyle.NoBrush)
        painter.drawRects(boxes)
        for (text, alignment), box in zip(cells, boxes, strict=True):
            inner = box.adjusted(_PADDING, 0, -_PADDING, 0)
            draw_text(painter, inner, text, font, alignment | _Align.AlignVCenter)

    sized = zip(cells, widths, strict=True)
    heights = (text_height(text, font, width - 2 * _PADDING) for (text, _), width in sized)
    return max(heights, default=0) + 4, draw
