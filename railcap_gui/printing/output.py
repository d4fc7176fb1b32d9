"""Draws the note's pages on a printer or into a PDF."""

import datetime
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QFontMetricsF,
    QPagedPaintDevice,
    QPainter,
    QPdfWriter,
)

from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import tr
from railcap_engine.reports.note.assembly import calculation_note
from railcap_engine.reports.note.structure import TITLE, Note
from railcap_engine.reports.report import Report
from railcap_engine.version import __version__
from railcap_gui.printing.lettering import (
    UNITS_PER_MM,
    draw_text,
    ensure_application,
    print_font,
)
from railcap_gui.printing.pages import A4_MM, PaperPage, body_area, paginate
from railcap_gui.printing.printer import PrintablePage, print_pages
from railcap_gui.widgets.common import APP_NAME

_PDF_RESOLUTION = 600
_SHEET_EDGE_MM = 10


def write_pdf(report: Report, path: str | Path) -> None:
    """Write the report's calculation note, with vector charts and embedded fonts.

    Needs no display.
    """
    note = calculation_note(report)
    ensure_application()
    pdf = Pdf(note)
    for _ in paint_pages(note, list(paginate(note)), pdf.writer):
        pass
    write_atomically(Path(path), pdf.content())


class Pdf:
    """A PDF in memory, to paint pages on."""

    def __init__(self, note: Note) -> None:
        self._buffer = QBuffer()
        self._buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        self.writer = QPdfWriter(self._buffer)
        self.writer.setResolution(_PDF_RESOLUTION)
        self.writer.setTitle(_one_line(note))
        self.writer.setCreator(f"{APP_NAME} {__version__}")

    def content(self) -> bytes:
        return bytes(self._buffer.data().data())


def _one_line(note: Note) -> str:
    """The title, with the subject's last line, which names the project and the scenario."""
    return " · ".join([str(TITLE), *str(note.subject).splitlines()[-1:]])


def page_size(page: PaperPage) -> QSizeF:
    if page.sheet:
        return page.sheet.size
    upright = QSizeF(*A4_MM) * UNITS_PER_MM
    return upright.transposed() if page.landscape else upright


def printable_pages(note: Note, pages: Sequence[PaperPage]) -> list[PrintablePage]:
    return [
        PrintablePage(page_size(page), partial(paint_page, note=note, pages=pages, number=n))
        for n, page in enumerate(pages, 1)
    ]


def paint_pages(note: Note, pages: Sequence[PaperPage], device: QPagedPaintDevice) -> Iterator[int]:
    """Draw the pages in the device's page ranges, yielding the number of each when it is done."""
    return print_pages(device, printable_pages(note, pages))


def paint_page(painter: QPainter, note: Note, pages: Sequence[PaperPage], number: int) -> None:
    """Draw a page, counted from 1, with the painter's origin at the paper's corner."""
    page = pages[number - 1]
    body = body_area(page.landscape)
    top = body.top()
    for piece in page.pieces:
        if piece.draw:
            painter.save()
            piece.draw(painter, QRectF(body.left(), top, body.width(), piece.height))
            painter.restore()
        top += piece.height
    foot = QRectF(body.left(), body.bottom() + 16, body.width(), 14)
    if page.sheet:
        painter.save()
        page.sheet.paint(painter)
        painter.restore()
        size, edge = page.sheet.size, _SHEET_EDGE_MM * UNITS_PER_MM
        foot = QRectF(edge, size.height() - edge - 10, size.width() - 2 * edge, 14)

    font, count = print_font(9), tr("Page {number} of {count}", number=number, count=len(pages))
    right = f"{APP_NAME} {__version__} · {datetime.date.today():%d.%m.%Y} · {count}"
    metrics = QFontMetricsF(font)
    room = foot.width() - metrics.horizontalAdvance(right) - 20
    # Cut at the start: the scenario's name is at the end.
    draw_text(
        painter, foot, metrics.elidedText(_one_line(note), Qt.TextElideMode.ElideLeft, room), font
    )
    draw_text(painter, foot, right, font, Qt.AlignmentFlag.AlignRight)
