"""Draws a report's pages on a printer or into a PDF."""

import datetime
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import (
    QFontMetricsF,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import Label, tr
from railcap_engine.reports.report import Report
from railcap_engine.version import __version__
from railcap_gui.printing.lettering import UNITS_PER_INCH, draw_text, ensure_application, print_font
from railcap_gui.printing.pages import PaperPage, body_area, paginate
from railcap_gui.widgets import APP_NAME

_PDF_RESOLUTION = 600


def write_pdf(report: Report, path: str | Path) -> None:
    """Write the report as an A4 PDF with vector charts and embedded fonts. Needs no display."""
    ensure_application()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(_PDF_RESOLUTION)
    writer.setTitle(str(report.title))
    writer.setCreator(f"{APP_NAME} {__version__}")
    paint_report(report, writer)
    write_atomically(Path(path), bytes(buffer.data().data()))


def paint_report(report: Report, device: QPagedPaintDevice) -> None:
    """Draw the pages that the device's page ranges ask for. A QPrinter needs `setFullPage`."""
    pages, ranges = paginate(report), device.pageRanges()
    painter = QPainter()
    for number, page in enumerate(pages, 1):
        if not ranges.isEmpty() and not ranges.contains(number):
            continue
        turned = (
            QPageLayout.Orientation.Landscape
            if page.landscape
            else QPageLayout.Orientation.Portrait
        )
        device.setPageLayout(QPageLayout(QPageSize(QPageSize.PageSizeId.A4), turned, QMarginsF()))
        if not (device.newPage() if painter.isActive() else painter.begin(device)):
            break
        painter.resetTransform()
        painter.scale(device.logicalDpiX() / UNITS_PER_INCH, device.logicalDpiY() / UNITS_PER_INCH)
        _paint_page(painter, page)
        _paint_footer(
            painter,
            page,
            report.title,
            tr("Page {number} of {count}", number=number, count=len(pages)),
        )
    if painter.isActive():
        painter.end()


def _paint_page(painter: QPainter, page: PaperPage) -> None:
    body = body_area(page.landscape)
    top = body.top()
    for piece in page.pieces:
        if piece.draw:
            painter.save()
            piece.draw(painter, QRectF(body.left(), top, body.width(), piece.height))
            painter.restore()
        top += piece.height


def _paint_footer(painter: QPainter, page: PaperPage, title: Label, number: Label) -> None:
    body, font = body_area(page.landscape), print_font(9)
    area = QRectF(body.left(), body.bottom() + 16, body.width(), 14)
    right = f"{APP_NAME} {__version__} · {datetime.date.today():%d.%m.%Y} · {number}"
    metrics = QFontMetricsF(font)
    room = area.width() - metrics.horizontalAdvance(right) - 20
    left = metrics.elidedText(f"{page.title} · {title}", Qt.TextElideMode.ElideRight, room)
    draw_text(painter, area, left, font)
    draw_text(painter, area, right, font, Qt.AlignmentFlag.AlignRight)
