"""Breaks a report into A4 pages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import accumulate
from typing import TypeAlias

from PySide6.QtCore import QRectF

from railcap_engine.i18n import Label
from railcap_engine.model.report import ReportForm
from railcap_engine.reports.document import Answer, Block, Heading, Table
from railcap_engine.reports.report import Part, Report
from railcap_gui.printing.blocks import block_pieces
from railcap_gui.printing.form import signature_lines, title_block
from railcap_gui.printing.lettering import UNITS_PER_MM, Piece
from railcap_gui.printing.tables import least_width

A4_MM = (210, 297)
_MARGINS_MM = (20, 14, 12, 18)  # left is wide, for binding
_TURNED_MARGINS_MM = (14, 18, 14, 16)  # turned, the binding is at the top
_ROOM_TO_BEGIN_A_TABLE = 130
_SIGNED_PIECES = 6

_Maker: TypeAlias = Callable[[QRectF], list[Piece]]
"""Makes pieces for a page's body."""


def body_area(landscape: bool) -> QRectF:
    width, height = reversed(A4_MM) if landscape else A4_MM
    left, top, right, bottom = _TURNED_MARGINS_MM if landscape else _MARGINS_MM
    box = (left, top, width - left - right, height - top - bottom)
    return QRectF(*(millimetres * UNITS_PER_MM for millimetres in box))


@dataclass
class PaperPage:
    title: Label
    landscape: bool
    pieces: list[Piece] = field(default_factory=list)

    @property
    def room(self) -> float:
        return body_area(self.landscape).height() - _height(self.pieces)


def paginate(report: Report) -> Iterator[PaperPage]:
    """The pages one by one, so that the window can stay alive between them."""
    for part in report.parts:
        yield from _part_pages(report, part)


def _part_pages(report: Report, part: Part) -> Iterator[PaperPage]:
    """A table too wide for the page turns it. What follows fills that page, then turns back."""
    runs = _runs(report, part)
    page = PaperPage(part.title, False)
    for index, run in enumerate(runs):
        if run.wide != page.landscape and (run.wide or _height(run.pieces(True)) > page.room):
            if page.pieces:
                yield page
            page = PaperPage(part.title, run.wide)
        if not page.pieces:
            page.landscape = _begins_turned(runs[index:])
        for group in _kept_together(run.pieces(page.landscape), body_area(page.landscape).height()):
            if page.pieces and _height(group) > page.room:
                if all(piece.draw is None for piece in group):
                    continue
                yield page
                page = PaperPage(part.title, page.landscape)
                page.pieces += [group[0].heading] if group[0].heading else []
            page.pieces += group
    yield page


class _Run:
    """Content that is set at one width: a block, with the heading or the answer before it."""

    def __init__(self, makers: Sequence[_Maker], wide: bool = False) -> None:
        self.makers, self.wide = list(makers), wide
        self._made: dict[bool, list[Piece]] = {}

    def pieces(self, landscape: bool) -> list[Piece]:
        if landscape not in self._made:
            body = body_area(landscape)
            self._made[landscape] = [piece for make in self.makers for piece in make(body)]
        return self._made[landscape]


def _runs(report: Report, part: Part) -> list[_Run]:
    upright_width = body_area(False).width()
    runs: list[_Run] = []
    makers: list[_Maker] = [lambda body: title_block(report, part, body.width())]
    for block in part.blocks:
        makers.append(partial(_block_pieces, block))
        if not isinstance(block, Heading | Answer):
            runs.append(
                _Run(makers, isinstance(block, Table) and least_width(block) > upright_width)
            )
            makers = []
    last = _Run(makers) if makers else runs.pop()
    return [*runs, _Run([partial(_signed, last.makers, report.form)], last.wide)]


def _block_pieces(block: Block, body: QRectF) -> list[Piece]:
    return block_pieces(block, body.width(), body.height())


def _signed(makers: Sequence[_Maker], form: ReportForm, body: QRectF) -> list[Piece]:
    pieces = [piece for make in makers for piece in make(body)]
    # Signatures alone on a page would sign nothing.
    pieces[-_SIGNED_PIECES:] = [
        replace(piece, keep_with_next=True) for piece in pieces[-_SIGNED_PIECES:]
    ]
    return pieces + signature_lines(form, body.width())


def _begins_turned(runs: Sequence[_Run]) -> bool:
    """Turn a page from its top if a wide table would otherwise leave most of it empty."""
    wide = next((index for index, run in enumerate(runs) if run.wide), None)
    if wide is None:
        return False
    room = body_area(True).height() - _ROOM_TO_BEGIN_A_TABLE
    heights = accumulate(_height(run.pieces(True)) for run in runs[:wide])
    return all(height <= room for height in heights)


def _height(pieces: Sequence[Piece]) -> float:
    return sum(piece.height for piece in pieces)


def _kept_together(pieces: Sequence[Piece], page_height: float) -> Iterator[list[Piece]]:
    """Groups that go on one page. One that would leave too much of a page empty is parted."""
    group: list[Piece] = []
    for piece in pieces:
        height = _height(group)
        if group and (height > page_height / 3 or height + piece.height > 0.95 * page_height):
            yield group
            group = []
        group.append(piece)
        if not piece.keep_with_next:
            yield group
            group = []
    if group:
        yield group
