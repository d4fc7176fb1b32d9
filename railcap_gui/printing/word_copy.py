"""The report as a Word file. The engine writes it, and Qt draws its charts as pictures."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPainter

from railcap_engine.files.export.word.report_file import Painter, note_docx
from railcap_engine.files.export.word.word_file import Picture
from railcap_engine.files.safe_write import write_atomically
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.note.assembly import calculation_note
from railcap_engine.reports.note.structure import GraphSheet, Note
from railcap_engine.reports.report import Report
from railcap_gui.pages.graph.drawing.paper import GraphSheets
from railcap_gui.pages.graph.drawing.paper_options import PaperOptions
from railcap_gui.plots.chart_painter import ChartPainter
from railcap_gui.printing.lettering import SMALL_SIZE, UNITS_PER_MM, ensure_application, print_font
from railcap_gui.widgets.theme import PAPER

_DOTS_PER_UNIT = 2.5  # 240 to the inch
_QUICK_PNG = 60  # Qt's scale: a little larger, and much sooner


def write_report_docx(report: Report, path: str | Path) -> None:
    """Write the report for Word: the same document as the PDF, whole or not at all.

    Needs no display.
    """
    write_atomically(Path(path), word_content(calculation_note(report)))


def word_content(note: Note) -> bytes:
    ensure_application()
    return note_docx(note, Painter(_chart_picture, _graph_picture))


def _chart_picture(chart: Chart, width_mm: float, most_height_mm: float) -> Picture:
    size = QSizeF(width_mm * UNITS_PER_MM, min(chart.height, most_height_mm * UNITS_PER_MM))
    painter = ChartPainter(chart, QRectF(QPointF(), size), print_font(SMALL_SIZE), PAPER)
    return Picture(_png(size, painter.paint), width_mm, size.height() / UNITS_PER_MM, chart.title)


def _graph_picture(sheet: GraphSheet, width_mm: float, most_height_mm: float) -> Picture:
    sheets = GraphSheets(sheet.project, PaperOptions("A3", 24), heading="")
    room = QSizeF(width_mm, most_height_mm)
    size_mm = sheets.size.scaled(room, Qt.AspectRatioMode.KeepAspectRatio)
    png = _png(sheets.size, sheets.pages()[0].paint)
    return Picture(png, size_mm.width(), size_mm.height(), sheets.title)


def _png(size: QSizeF, paint: Callable[[QPainter], object]) -> bytes:
    image = QImage((size * _DOTS_PER_UNIT).toSize(), QImage.Format.Format_RGB32)
    image.fill(PAPER.background)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_DOTS_PER_UNIT, _DOTS_PER_UNIT)
        paint(painter)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG", _QUICK_PNG)  # type: ignore[call-overload]
    return bytes(buffer.data().data())
