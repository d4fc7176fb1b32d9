"""The train graph laid out for a sheet of paper, and written as PDF, SVG or PNG."""

import datetime
import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QFont,
    QFontMetricsF,
    QImage,
    QImageWriter,
    QPagedPaintDevice,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from railcap_engine.files.safe_write import write_atomically
from railcap_engine.graph.study import graph_study
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.problems import InputError, errors_among
from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import sheet_caveats
from railcap_engine.reports.graph.sheet import SHEET, dated_answer
from railcap_engine.reports.report import Part, report_outline
from railcap_engine.version import __version__
from railcap_gui.pages.graph.drawing.geometry import CATEGORIES, Frame
from railcap_gui.pages.graph.drawing.paper_options import PaperOptions
from railcap_gui.pages.graph.drawing.sheet import Drawing
from railcap_gui.printing.form import signature_lines, title_block
from railcap_gui.printing.lettering import (
    UNITS_PER_INCH,
    UNITS_PER_MM,
    Piece,
    draw_text,
    ensure_application,
    print_font,
    text_piece,
)
from railcap_gui.printing.printer import PrintablePage, print_pages
from railcap_gui.widgets.common import APP_NAME
from railcap_gui.widgets.theme import PAPER

FULL_SIZE_MM_PER_MINUTE = 0.4
FULL_SIZE_MM_PER_KM = 2
_BORDER_MM = 10
_SIGNATURE_WIDTH = 500
_LEAST_PLOT_HEIGHT = 150
_LEAST_DIGIT = 6
_ROOM_A_DIGIT = 1.6
"""Of the paper's width, in sizes of the digit's font."""
_WIDEST_PNG = 6000
"""A PNG has 300 pixels an inch, but no more than a modest machine can hold."""
_LETTERING = {"A4": (8, 0.7), "A3": (9, 0.8), "A2": (10, 0.9), "A1": (11, 1.0), "A0": (13, 1.2)}
"""The size of the graph's text and the width of a train's line."""


def bound_graph_page(project: Project, heading: Label) -> PrintablePage:
    """The whole day on turned A3 paper, for the calculation note."""
    return GraphSheets(project, PaperOptions("A3", 24), heading=heading).pages()[0]


class GraphSheets:
    """The sheets of a project's graph. Raises InputError if the line cannot be drawn.

    With a `heading` they are bound into a document that has the title, notes and signatures.
    """

    def __init__(
        self,
        project: Project,
        options: PaperOptions,
        scenario: str | None = None,
        heading: Label | None = None,
    ) -> None:
        ensure_application()
        study = graph_study(project)
        if (layout := study.layout) is None:
            raise InputError(*(problem.label for problem in errors_among(study.problems)))
        self.page = QPageSize(getattr(QPageSize.PageSizeId, options.paper))
        self.size: QSizeF = self.page.size(QPageSize.Unit.Millimeter).transposed() * UNITS_PER_MM
        size, width = _LETTERING[options.paper]
        self._font, self._conflicts = print_font(size), study.conflicts
        self._drawing = Drawing(
            project.graph,
            layout,
            study.trains,
            study.windows,
            self._font,
            self._label_font(size - 1, len(study.trains), options),
            width,
        )
        self._has_windows = any(start is not None for start in study.windows)
        border = _BORDER_MM * UNITS_PER_MM
        self._body = QRectF(QPointF(), self.size).adjusted(border, border, -border, -border)

        room, report = self._body.width(), report_outline(project, [], scenario)
        self.title = joined(filter(str, (SHEET.title, report.title)), ". ")
        notes = joined((note.text for note in sheet_caveats(project, SHEET)), " ")
        self._head = [
            *title_block(report, Part(SHEET.key, SHEET.title, ()), room),
            text_piece(str(dated_answer(project, study, layout).sentence), print_font(12), room),
        ]
        self._foot = [[Piece(2.2 * size, self._paint_legend)]]
        self._foot += [[text_piece(str(notes), self._font, room)]] if str(notes) else []
        signatures = signature_lines(project.report, _SIGNATURE_WIDTH)
        across = int(room // (_SIGNATURE_WIDTH + 10))
        self._foot += [signatures[n : n + across] for n in range(0, len(signatures), across)]
        self._is_bound = heading is not None
        if self._is_bound:
            self._head = [text_piece(str(heading), print_font(16, bold=True), room)]
            del self._foot[1:]
        self.frames = list(self._frames(options))

    def _label_font(self, size: int, trains: int, options: PaperOptions) -> QFont:
        """Smaller where a digit for each train would crowd a station's line."""
        day = DAY * FULL_SIZE_MM_PER_MINUTE * UNITS_PER_MM
        if options.hours:
            day = self.size.width() * 24 / options.hours
        return print_font(min(size, max(int(day / (_ROOM_A_DIGIT * trains or 1)), _LEAST_DIGIT)))

    def _frames(self, options: PaperOptions) -> Iterator[Frame]:
        margins, layout = self._drawing.margins, self._drawing.layout
        left, right = margins.widths(full=True)
        above = sum(piece.height for piece in self._head) + margins.heading_height + 4
        below = sum(max(piece.height for piece in row) for row in self._foot) + 18
        room = self._body.adjusted(left, above, -right, -below)
        if room.height() < _LEAST_PLOT_HEIGHT:
            raise InputError(
                tr("The title and the signatures leave the graph no room. Choose larger paper.")
            )
        hours, length, edge = options.hours, max(layout.depths), margins.heading_height / 2
        if hours is None:
            per_minute = FULL_SIZE_MM_PER_MINUTE * UNITS_PER_MM
            fitting = max(int(room.width() / per_minute / 60), 1)
            hours = math.ceil(24 / math.ceil(24 / fitting))
            tall = length * FULL_SIZE_MM_PER_KM * UNITS_PER_MM + 2 * edge
            room.setHeight(min(max(tall, _LEAST_PLOT_HEIGHT), room.height()))
        else:
            per_minute = room.width() / (60 * hours)
        spare = length * edge / (room.height() - 2 * edge)
        for start in range(0, DAY, 60 * hours):
            end = min(start + 60 * hours, DAY)
            plot = QRectF(room.left(), room.top(), (end - start) * per_minute, room.height())
            yield Frame(plot, (start, end), (-spare, length + spare))

    def paint(self, painter: QPainter, sheet: int) -> None:
        """In units of 1/96 inch."""
        body, frame = self._body, self.frames[sheet]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_rows(painter, [[piece] for piece in self._head], body.top())
        self._drawing.paint(painter, frame, PAPER, full_margins=True)
        self._drawing.paint_conflicts(painter, self._conflicts, frame, PAPER)
        self._paint_rows(painter, self._foot, frame.plot.bottom() + 4)
        if self._is_bound:
            return
        number = tr("Page {number} of {count}", number=sheet + 1, count=len(self.frames))
        stamp = f"{APP_NAME} {__version__} · {datetime.date.today():%d.%m.%Y} · {number}"
        area = QRectF(body.left(), body.bottom() - 10, body.width(), 14)
        draw_text(painter, area, stamp, print_font(9), Qt.AlignmentFlag.AlignRight)

    def _paint_rows(self, painter: QPainter, rows: list[list[Piece]], top: float) -> None:
        for row in rows:
            height = max(piece.height for piece in row)
            for n, piece in enumerate(row):
                left = self._body.left() + n * (_SIGNATURE_WIDTH + 10)
                if piece.draw:
                    painter.save()
                    piece.draw(painter, QRectF(left, top, self._body.right() - left, height))
                    painter.restore()
            top += height

    def _paint_legend(self, painter: QPainter, area: QRectF) -> None:
        drawing, metrics = self._drawing, QFontMetricsF(self._font)
        line, y = metrics.height(), area.center().y()
        swatch = QRectF(area.left(), y - line / 2, 3 * line, line)

        def name(text: Label) -> None:
            painter.setFont(self._font)
            painter.setPen(PAPER.text)
            painter.drawText(QPointF(swatch.right() + 4, y + metrics.capHeight() / 2), str(text))
            swatch.translate(5 * line + metrics.horizontalAdvance(str(text)), 0)

        for category in sorted(set(drawing.segments.category.tolist())):
            painter.setPen(drawing.pen(category, PAPER))
            painter.drawLine(QLineF(swatch.left(), y, swatch.right(), y))
            name(CATEGORIES[category].label)
        if self._has_windows:
            drawing.paint_window(painter, swatch, PAPER)
            name(tr("maintenance window"))
        if drawing.laid.any():
            drawing.paint_ring(painter, swatch.center(), PAPER)
            name(tr("laid by RailCap"))
        if self._conflicts:
            drawing.paint_conflict(painter, swatch.center(), PAPER)
            name(tr("conflict"))

    def pages(self) -> list[PrintablePage]:
        sheets = range(len(self.frames))
        return [PrintablePage(self.size, partial(self.paint, sheet=sheet)) for sheet in sheets]

    def print_on(self, device: QPagedPaintDevice) -> None:
        for _ in print_pages(device, self.pages()):
            pass

    def image(self, sheet: int, width: int) -> QImage:
        scale = width / self.size.width()
        image = QImage((self.size * scale).toSize(), QImage.Format.Format_RGB32)
        image.fill(PAPER.background)
        with QPainter(image) as painter:
            painter.scale(scale, scale)
            self.paint(painter, sheet)
        dots_per_metre = round(scale * UNITS_PER_MM * 1000)
        image.setDotsPerMeterX(dots_per_metre)
        image.setDotsPerMeterY(dots_per_metre)
        return image

    def write(self, path: Path) -> list[Path]:
        """By the suffix. Several sheets of SVG or PNG go to NAME-1, NAME-2 and so on."""
        kind, count = path.suffix.lower(), len(self.frames)
        paths = [path]
        if kind != ".pdf" and count > 1:
            paths = [path.with_stem(f"{path.stem}-{n + 1}") for n in range(count)]
        for sheet, target in enumerate(paths):
            buffer = QBuffer()
            buffer.open(QBuffer.OpenModeFlag.WriteOnly)
            {".pdf": self._pdf, ".svg": self._svg, ".png": self._png}[kind](buffer, sheet)
            write_atomically(target, bytes(buffer.data().data()))
        return paths

    def _pdf(self, buffer: QBuffer, sheet: int) -> None:
        writer = QPdfWriter(buffer)
        writer.setResolution(600)
        writer.setTitle(str(self.title))
        writer.setCreator(f"{APP_NAME} {__version__}")
        self.print_on(writer)

    def _svg(self, buffer: QBuffer, sheet: int) -> None:
        from PySide6.QtSvg import QSvgGenerator

        generator = QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setResolution(UNITS_PER_INCH)
        generator.setSize(self.size.toSize())
        generator.setViewBox(QRectF(QPointF(), self.size))
        generator.setTitle(str(self.title))
        with QPainter(generator) as painter:
            painter.fillRect(generator.viewBoxF(), PAPER.background)
            self.paint(painter, sheet)

    def _png(self, buffer: QBuffer, sheet: int) -> None:
        width = min(round(300 * self.size.width() / UNITS_PER_INCH), _WIDEST_PNG)
        QImageWriter(buffer, b"png").write(self.image(sheet, width))
