"""A working on paper: each step's name beside its equation, and the sources once at the end."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPen

from railcap_engine.i18n import tr
from railcap_engine.working import Figure, walk
from railcap_gui.printing.lettering import SMALL_SIZE, Piece, print_font, rich_piece, text_piece
from railcap_gui.results.working_html import equation_html, escaped
from railcap_gui.widgets.theme import PAPER

_NAME_SHARE = 0.38
_GUTTER = 10
_SHORT_SOURCE = 20  # letters; one such as "entered" stands in its line


def working_pieces(figures: Sequence[Figure], width: float) -> list[Piece]:
    numbers: dict[str, int] = {}
    pieces, said, aims = [], set(), set(figures)
    for figure in walk(figures):
        source = str(figure.source or "")
        if len(source) > _SHORT_SOURCE:
            source = str(numbers.setdefault(source, len(numbers) + 1))
        aside = f"{figure.note or ''} {source and f'[{source}]'}".strip()
        muted = f'<span style="color:{PAPER.muted.name()}">{escaped(aside)}</span>'
        step = (str(figure.name), f"{equation_html(figure)} &nbsp;{muted}")
        # Each calculation makes figures of its own from the same input.
        if figure.inputs or (figure.place, step) not in said:
            said.add((figure.place, step))
            pieces.append(_step(*step, width, bold=figure in aims))
    if numbers:
        cited = "; ".join(f"[{number}] {source}" for source, number in numbers.items())
        sources = str(tr("Sources: {list}.", list=cited))
        pieces += [Piece(4), text_piece(sources, print_font(SMALL_SIZE), width)]
    return pieces


def _step(name: str, markup: str, width: float, bold: bool) -> Piece:
    font, indent = print_font(SMALL_SIZE), _NAME_SHARE * width
    left = text_piece(name, print_font(SMALL_SIZE, bold), indent - _GUTTER)
    right = rich_piece(markup, font, width - indent)

    def draw(painter: QPainter, area: QRectF) -> None:
        painter.setPen(QPen(PAPER.rule, 0.5))
        painter.drawLine(QLineF(area.topLeft(), area.topRight()))
        if left.draw and right.draw:
            left.draw(painter, area.adjusted(0, 2, indent - _GUTTER - width, 0))
            right.draw(painter, area.adjusted(indent, 2, 0, 0))

    return Piece(max(left.height, right.height), draw)
