"""Breaks a report into A4 pages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from PySide6.QtCore import QRectF

from railcap_engine.i18n import Label
from railcap_engine.reports.document import Table
from railcap_engine.reports.report import Part, Report
from railcap_gui.printing.blocks import block_pieces
from railcap_gui.printing.form import signature_lines, title_block
from railcap_gui.printing.lettering import UNITS_PER_MM, Piece
from railcap_gui.printing.tables import least_width

A4_MM = (210, 297)
_MARGINS_MM = (20, 14, 12, 18)  # left is wide, for binding


def body_area(landscape: bool) -> QRectF:
    width, height = reversed(A4_MM) if landscape else A4_MM
    left, top, right, bottom = _MARGINS_MM
    box = (left, top, width - left - right, height - top - bottom)
    return QRectF(*(millimetres * UNITS_PER_MM for millimetres in box))


@dataclass
class PaperPage:
    title: Label
    landscape: bool
    pieces: list[Piece] = field(default_factory=list)

    @property
    def room(self) -> float:
        return body_area(self.landscape).height() - sum(piece.height for piece in self.pieces)


def paginate(report: Report) -> list[PaperPage]:
    return [page for part in report.parts for page in _part_pages(report, part)]


def _part_pages(report: Report, part: Part) -> list[PaperPage]:
    """A table too wide for the page turns it; what follows it stays on the turned page."""
    upright_width = body_area(False).width()
    pages = [PaperPage(part.title, False, title_block(report, part, upright_width))]
    runs: list[tuple[bool, list[Piece]]] = []
    for block in part.blocks:
        wide = isinstance(block, Table) and least_width(block) > upright_width
        if not runs or runs[-1][0] != wide:
            runs.append((wide, []))
            # A heading goes with the table that it announces.
            while len(runs) > 1 and runs[-2][1] and runs[-2][1][-1].keep_with_next:
                runs[-1][1].insert(0, runs[-2][1].pop())
        runs[-1][1].extend(block_pieces(block, body_area(wide).width()))
    wide, last = runs[-1] if runs else (False, [])
    # Signatures alone on a page would sign nothing.
    last[-3:] = [replace(piece, keep_with_next=True) for piece in last[-3:]]
    last += signature_lines(report.form, body_area(wide).width())

    for landscape, pieces in runs or [(False, last)]:
        for group in _kept_together(pieces):
            page = pages[-1]
            if page.landscape != landscape or sum(p.height for p in group) > page.room:
                if all(piece.draw is None for piece in group):
                    continue
                heading = [group[0].heading] if group[0].heading else []
                pages.append(PaperPage(part.title, landscape, heading))
            pages[-1].pieces += group
    return pages


def _kept_together(pieces: Sequence[Piece]) -> Iterator[list[Piece]]:
    group: list[Piece] = []
    tallest = body_area(True).height() / 2
    for piece in pieces:
        group.append(piece)
        if not piece.keep_with_next or sum(member.height for member in group) > tallest:
            yield group
            group = []
    if group:
        yield group
