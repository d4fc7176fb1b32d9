"""Draws a report's pages on a printer or into a PDF."""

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
from railcap_engine.model.problems import InputError
from railcap_engine.reports.report import Report, why_empty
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


def write_pdf(report: Report, path: str | Path) -> None:
    """Write the report as an A4 PDF with vector charts and embedded fonts. Needs no display."""
    ensure_application()
    pdf = Pdf(report)
    for _ in paint_pages(report, list(paginate(report)), pdf.writer):
        pass
    write_atomically(Path(path), pdf.content())


class Pdf:
    """A PDF in memory, to paint pages on."""

    def __init__(self, report: Report) -> None:
        self._buffer = QBuffer()
        self._buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        self.writer = QPdfWriter(self._buffer)
        self.writer.setResolution(_PDF_RESOLUTION)
        self.writer.setTitle(str(report.title))
        self.writer.setCreator(f"{APP_NAME} {__version__}")

    def content(self) -> bytes:
        return bytes(self._buffer.data().data())


def page_size(page: PaperPage) -> QSizeF:
    upright = QSizeF(*A4_MM) * UNITS_PER_MM
    return upright.transposed() if page.landscape else upright


def printable_pages(report: Report, pages: Sequence[PaperPage]) -> list[PrintablePage]:
    if not pages:
        raise InputError(why_empty(report))
    return [
        PrintablePage(page_size(page), partial(paint_page, report=report, pages=pages, number=n))
        for n, page in enumerate(pages, 1)
    ]


def paint_pages(
    report: Report, pages: Sequence[PaperPage], device: QPagedPaintDevice
) -> Iterator[int]:
    """Draw the pages in the device's page ranges, yielding the number of each when it is done."""
    return print_pages(device, printable_pages(report, pages))


def paint_page(painter: QPainter, report: Report, pages: Sequence[PaperPage], number: int) -> None:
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

    font, area = print_font(9), QRectF(body.left(), body.bottom() + 16, body.width(), 14)
    count = tr("Page {number} of {count}", number=number, count=len(pages))
    right = f"{APP_NAME} {__version__} · {datetime.date.today():%d.%m.%Y} · {count}"
    metrics = QFontMetricsF(font)
    room = area.width() - metrics.horizontalAdvance(right) - 20
    # Cut in the middle: the scenario's name is at the end.
    titles = " · ".join(filter(None, (str(page.title), str(report.title))))
    left = metrics.elidedText(titles, Qt.TextElideMode.ElideMiddle, room)
    draw_text(painter, area, left, font)
    draw_text(painter, area, right, font, Qt.AlignmentFlag.AlignRight)
