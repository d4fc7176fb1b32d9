"""Breaks the calculation note into pages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import accumulate
from typing import TypeAlias

from PySide6.QtCore import QRectF

from railcap_engine.reports.document import Heading
from railcap_engine.reports.note.structure import (
    GraphSheet,
    Item,
    Note,
    NumberedFigure,
    NumberedFormula,
    NumberedTable,
    Prose,
    Section,
    Voice,
)
from railcap_gui.printing.blocks import ItemSetter, heading_pieces
from railcap_gui.printing.contents import contents_pieces
from railcap_gui.printing.form import note_head, signature_lines
from railcap_gui.printing.lettering import UNITS_PER_MM, Piece
from railcap_gui.printing.printer import PrintablePage
from railcap_gui.printing.tables import least_width

A4_MM = (210, 297)
_MARGINS_MM = (20, 14, 12, 18)  # left is wide, for binding
_TURNED_MARGINS_MM = (14, 18, 14, 16)  # turned, the binding is at the top
_ROOM_TO_BEGIN_A_TABLE = 130
_SECTION_TITLE_SIZE = 16

_Maker: TypeAlias = Callable[[QRectF], list[Piece]]
"""Makes pieces for a page's body."""


def body_area(landscape: bool) -> QRectF:
    width, height = reversed(A4_MM) if landscape else A4_MM
    left, top, right, bottom = _TURNED_MARGINS_MM if landscape else _MARGINS_MM
    box = (left, top, width - left - right, height - top - bottom)
    return QRectF(*(millimetres * UNITS_PER_MM for millimetres in box))


@dataclass
class PaperPage:
    landscape: bool
    pieces: list[Piece] = field(default_factory=list)
    sections: list[int] = field(default_factory=list)
    """The indexes of the note's sections that begin here."""
    sheet: PrintablePage | None = None
    """A drawing on its own paper, in place of pieces."""

    @property
    def room(self) -> float:
        return body_area(self.landscape).height() - _height(self.pieces)


class _Run:
    """Content that is set at one width: an item, with the headings and the sentence before it."""

    def __init__(self, makers: Sequence[_Maker], wide: bool = False) -> None:
        self.makers, self.wide = list(makers), wide
        self.section: int | None = None
        """The index of the section that it opens."""
        self._made: dict[bool, list[Piece]] = {}

    def pieces(self, landscape: bool) -> list[Piece]:
        if landscape not in self._made:
            body = body_area(landscape)
            self._made[landscape] = [piece for make in self.makers for piece in make(body)]
        return self._made[landscape]


def paginate(note: Note) -> Iterator[PaperPage]:
    """The pages one by one, so that the window can stay alive between them.

    The contents can be drawn once the last has been taken.
    """
    first_pages: dict[int, int] = {}
    for number, page in enumerate(_pages(note, first_pages), 1):
        first_pages.update(dict.fromkeys(page.sections, number))
        yield page


def _pages(note: Note, first_pages: dict[int, int]) -> Iterator[PaperPage]:
    setter = ItemSetter(note)
    yield from _flow(_runs(setter, note.conclusion, lambda body: note_head(note, body.width())))
    *runs, last = _runs(setter, note.reservations)
    yield from _flow([*runs, _Run([partial(_signed, last.makers, note)], last.wide)])
    if not note.sections:
        return
    runs = [_Run([lambda body: contents_pieces(note.sections, first_pages, body.width())])]
    for index, section in enumerate(note.sections):
        if section.is_appendix:
            yield from _flow(runs)
            runs = []
        if isinstance(sheet := next(iter(section.items), None), GraphSheet):
            yield PaperPage(True, sections=[index], sheet=_graph_page(sheet, section))
            continue
        own = _runs(setter, section.items, partial(_section_title, section))
        own[0].section = index
        runs += own
    yield from _flow(runs)


def _graph_page(sheet: GraphSheet, section: Section) -> PrintablePage:
    from railcap_gui.pages.graph.drawing.paper import bound_graph_page

    return bound_graph_page(sheet.project, section.heading)


def _flow(runs: Sequence[_Run]) -> Iterator[PaperPage]:
    """A table too wide for the page turns it. What follows fills that page, then turns back."""
    page = PaperPage(False)
    for index, run in enumerate(runs):
        if run.wide != page.landscape and (run.wide or _height(run.pieces(True)) > page.room):
            if page.pieces:
                yield page
            page = PaperPage(run.wide)
        if not page.pieces:
            page.landscape = _begins_turned(runs[index:])
        groups = _kept_together(run.pieces(page.landscape), body_area(page.landscape).height())
        for number, group in enumerate(groups):
            if page.pieces and _height(group) > page.room:
                if all(piece.draw is None for piece in group):
                    continue
                yield page
                page = PaperPage(page.landscape)
                page.pieces += [group[0].heading] if group[0].heading else []
            if number == 0 and run.section is not None:
                page.sections.append(run.section)
            page.pieces += group
    if page.pieces:
        yield page


def _runs(setter: ItemSetter, items: Sequence[Item], *opening: _Maker) -> list[_Run]:
    upright_width = body_area(False).width()
    runs, makers = [], [*opening]
    for item, following in zip(items, [*items[1:], None], strict=False):
        make = partial(setter.pieces, item)
        if _leads_to(item, following):
            makers.append(partial(_kept_with_next, make))
            continue
        is_wide = isinstance(item, NumberedTable) and least_width(item.table) > upright_width
        runs.append(_Run([*makers, make], is_wide))
        makers = []
    return [*runs, _Run(makers)] if makers or not runs else runs


def _leads_to(item: Item, following: Item | None) -> bool:
    if isinstance(item, Prose) and item.voice is Voice.BODY and not item.marker:
        is_list = isinstance(following, Prose) and bool(following.marker)
        return is_list or isinstance(following, NumberedTable | NumberedFigure | NumberedFormula)
    return isinstance(item, Heading)


def _kept_with_next(make: _Maker, body: QRectF) -> list[Piece]:
    return [replace(piece, keep_with_next=True) for piece in make(body)]


def _section_title(section: Section, body: QRectF) -> list[Piece]:
    return heading_pieces(section.heading, body.width(), _SECTION_TITLE_SIZE)


def _signed(makers: Sequence[_Maker], note: Note, body: QRectF) -> list[Piece]:
    # Signatures alone on a page would sign nothing.
    pieces = [piece for make in makers for piece in _kept_with_next(make, body)]
    return [*pieces, Piece(10, keep_with_next=True), *signature_lines(note.form, body.width())]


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
        is_long = height > page_height / 3 and piece.heading is not None
        if group and (is_long or height + piece.height > 0.95 * page_height):
            yield group
            group = []
        group.append(piece)
        if not piece.keep_with_next:
            yield group
            group = []
    if group:
        yield group
