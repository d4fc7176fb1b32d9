"""Typeset formulas on paper, each with its "where" list and the table of a sum's terms."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from railcap_engine.reports.typesetting.notation import Notation, Word
from railcap_engine.reports.typesetting.plain_text import Cite, title_text, where_lines
from railcap_engine.reports.typesetting.statement import (
    Statement,
    TermTable,
    statement_of,
)
from railcap_engine.reports.typesetting.steps import working_statements
from railcap_engine.reports.typesetting.symbols import DocumentSymbols
from railcap_engine.working import Figure
from railcap_gui.printing.lettering import (
    BODY_SIZE,
    SMALL_SIZE,
    Piece,
    draw_text,
    print_font,
    text_height,
    text_piece,
)
from railcap_gui.results.formula_layout import SetFormula, Typesetter
from railcap_gui.widgets.theme import PAPER

_AROUND_FORMULA = 4
_NUMBER_ROOM = 44
_GUTTER = 6
_TABLE_INDENT = 28
_LINES_KEPT_WITH_FORMULA = 2


def formula_pieces(
    figure: Figure,
    width: float,
    number: str = "",
    cite: Cite = str,
    symbols: DocumentSymbols | None = None,
    size: int = BODY_SIZE,
) -> list[Piece]:
    """The figure's formula, centred, with `number` such as "(2.1)" at the margin, and its list.

    The sentence that leads to it, with the figure's name and source, is the caller's.
    """
    statement = statement_of(figure, symbols or DocumentSymbols())
    return _statement_pieces(statement, width, number, cite, size)


def working_pieces(
    figures: Sequence[Figure],
    width: float,
    cite: Cite = str,
    symbols: DocumentSymbols | None = None,
) -> list[Piece]:
    """Every step to these figures, each under its name."""
    pieces, aims = [], set(figures)
    for statement in working_statements(figures, symbols or DocumentSymbols()):
        font = print_font(SMALL_SIZE, bold=statement.figure in aims)
        pieces.append(text_piece(title_text(statement, cite), font, width, keep_with_next=True))
        pieces += _statement_pieces(statement, width, "", cite, SMALL_SIZE)
    return pieces


def _statement_pieces(
    statement: Statement, width: float, number: str, cite: Cite, size: int
) -> list[Piece]:
    font = print_font(size)
    formula = Typesetter(print_font(size + 1)).set(
        statement.equation, width - (2 * _NUMBER_ROOM if number else 0)
    )

    def draw(painter: QPainter, area: QRectF) -> None:
        left = area.left() + max(0, width - formula.width) / 2
        formula.paint(painter, left, area.top() + _AROUND_FORMULA, PAPER.text)
        at_margin = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        draw_text(painter, area, number, font, at_margin)

    pieces = [Piece(formula.height + 2 * _AROUND_FORMULA, draw)]
    pieces += _where_pieces(statement, width, cite, size)
    if note := str(statement.figure.note or ""):
        pieces.append(text_piece(note, font, width))
    for at in range(min(_LINES_KEPT_WITH_FORMULA, len(pieces) - 1)):
        pieces[at] = replace(pieces[at], keep_with_next=True)
    for table in statement.tables:
        pieces += [Piece(_AROUND_FORMULA), *_table_pieces(table, width, min(size, SMALL_SIZE + 1))]
    return [*pieces, Piece(size / 2)]


def _where_pieces(statement: Statement, width: float, cite: Cite, size: int) -> list[Piece]:
    font = print_font(size)
    typesetter, metrics = Typesetter(font), QFontMetricsF(font)
    lines = [(w, typesetter.set(symbol), text) for w, symbol, text in where_lines(statement, cite)]
    symbol_left = metrics.horizontalAdvance(statement.where_word) + _GUTTER
    dash_left = symbol_left + max((symbol.width for _, symbol, _ in lines), default=0) + _GUTTER
    text_left = dash_left + metrics.horizontalAdvance("— ")

    def piece(word: str, symbol: SetFormula, text: str) -> Piece:
        def draw(painter: QPainter, area: QRectF) -> None:
            top = area.top() + metrics.ascent() - symbol.ascent
            symbol.paint(painter, area.left() + symbol_left, top, PAPER.text)
            for left, words in ((0, word), (dash_left, "—"), (text_left, text)):
                draw_text(painter, area.adjusted(left, 0, 0, 0), words, font)

        return Piece(text_height(text, font, width - text_left) + 2, draw)

    return [piece(*line) for line in lines]


def _table_pieces(table: TermTable, width: float, size: int) -> list[Piece]:
    font = print_font(size)
    typesetter, metrics = Typesetter(font), QFontMetricsF(font)
    terms = [term for term in (*table.terms, table.total) if term]
    rows: list[tuple[str, Sequence[Notation]]] = [("", table.headings)]
    rows += [(term.name, [*map(Word, term.numbers)]) for term in terms]
    cells = [[typesetter.set(cell) for cell in row] for _, row in rows]
    widths = [max(c.width for c in column) + 3 * _GUTTER for column in zip(*cells, strict=True)]
    longest = max(metrics.horizontalAdvance(term.name) for term in terms) + _GUTTER
    name_width = min(longest, max(width - _TABLE_INDENT - sum(widths), width / 4))
    rights = list(accumulate(widths, initial=_TABLE_INDENT + name_width))[1:]

    def piece(name: str, row: Sequence[SetFormula], is_ruled: bool) -> Piece:
        def draw(painter: QPainter, area: QRectF) -> None:
            left, bottom = area.left() + _TABLE_INDENT, area.bottom() - 1
            draw_text(painter, QRectF(left, area.top() + 1, name_width, area.height()), name, font)
            for cell, right in zip(row, rights, strict=True):
                top = area.top() + 1 + baseline - cell.ascent
                cell.paint(painter, area.left() + right - cell.width, top, PAPER.text)
            if is_ruled:
                painter.setPen(QPen(PAPER.muted, 0.6))
                painter.drawLine(QLineF(left, bottom, area.left() + rights[-1], bottom))

        baseline = max(metrics.ascent(), *(cell.ascent for cell in row))
        depth = baseline + max(cell.descent for cell in row)
        return Piece(max(text_height(name, font, name_width), depth) + 3, draw)

    heading = replace(piece("", cells[0], is_ruled=True), keep_with_next=True)
    body = [
        replace(
            piece(term.name, row, is_ruled=at == len(table.terms)),
            keep_with_next=at in (1, len(terms) - 1),
            heading=heading,
        )
        for at, (term, row) in enumerate(zip(terms, cells[1:], strict=True), 1)
    ]
    return [heading, *body]
