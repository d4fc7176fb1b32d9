"""The report as a Word file. The engine writes it, and Qt draws its charts as pictures."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QPainter

from railcap_engine.files.export.word.report_file import report_docx
from railcap_engine.files.export.word.word_file import Picture
from railcap_engine.files.safe_write import write_atomically
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.report import Report
from railcap_gui.plots.chart_painter import ChartPainter
from railcap_gui.printing.lettering import SMALL_SIZE, UNITS_PER_MM, ensure_application, print_font
from railcap_gui.widgets.theme import PAPER

_DOTS_PER_UNIT = 2.5  # 240 to the inch
_QUICK_PNG = 60  # Qt's scale: a little larger, and much sooner


def write_report_docx(report: Report, path: str | Path) -> None:
    """Write the report for Word: the same document as the PDF, whole or not at all.

    Needs no display.
    """
    ensure_application()
    write_atomically(Path(path), report_docx(report, _chart_picture))


def _chart_picture(chart: Chart, width_mm: float, most_height_mm: float) -> Picture:
    size = QSizeF(width_mm * UNITS_PER_MM, min(chart.height, most_height_mm * UNITS_PER_MM))
    return _picture(
        size, ChartPainter(chart, QRectF(QPointF(), size), print_font(SMALL_SIZE), PAPER).paint
    )


def _picture(size: QSizeF, paint: Callable[[QPainter], object]) -> Picture:
    image = QImage((size * _DOTS_PER_UNIT).toSize(), QImage.Format.Format_RGB32)
    image.fill(PAPER.background)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_DOTS_PER_UNIT, _DOTS_PER_UNIT)
        paint(painter)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG", _QUICK_PNG)  # type: ignore[call-overload]
    png = bytes(buffer.data().data())
    return Picture(png, size.width() / UNITS_PER_MM, size.height() / UNITS_PER_MM)
