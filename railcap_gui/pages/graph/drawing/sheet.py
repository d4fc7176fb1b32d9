"""Draws the sheet of a train graph, the same way on screen and as vectors on paper."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from railcap_engine.graph.checker import Conflict
from railcap_engine.graph.layout import Layout, Windows
from railcap_engine.graph.trains import Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.graph import Graph, Ink
from railcap_engine.model.traffic import Category
from railcap_gui.pages.graph.drawing.geometry import (
    CATEGORIES,
    Floats,
    Frame,
    Segments,
    segments_of,
)
from railcap_gui.pages.graph.drawing.labels import Label, Labeller
from railcap_gui.pages.graph.drawing.margins import Margins
from railcap_gui.pages.graph.drawing.pens import colour_of, train_pen
from railcap_gui.widgets.theme import Theme

_SMOOTH_UP_TO = 1500
"""Segments on a screen. More are drawn thin and unsmoothed, to keep up with the mouse."""
_MOST_MARKS = 300
_CLOSEST_GRID_LINES = 3.5


def draw_lines(painter: QPainter, lines: Floats) -> None:
    """Rows of (x, y, x, y), with no Python object for each."""
    if len(lines):
        array = PrimitiveArray(QLineF, 4)
        array.resize(len(lines))
        array.ndarray()[:] = lines
        painter.drawLines(*array.drawargs())


class Drawing:
    """`width` is that of an ordinary train's line on paper; None for a screen."""

    def __init__(
        self,
        graph: Graph,
        layout: Layout,
        trains: Sequence[Train],
        windows: Windows,
        font: QFont,
        label_font: QFont,
        width: float | None = None,
    ) -> None:
        self.graph, self.layout, self.trains, self._windows = graph, layout, trains, windows
        self.first_minute = 60 * graph.first_hour
        self.segments = segments_of(trains, layout, self.first_minute)
        self.margins = Margins(layout, trains, font)
        self._font, self._metrics = font, QFontMetricsF(font)
        self._label_font = label_font
        self._on_screen, self._width = width is None, width or 1.0
        self._rule = 1.0 if width is None else width / 2
        self._numbers = [train.number for train in trains]
        self._pinned = np.array([train.pinned for train in trains], bool)
        # Freight trains are the builder's as a rule, so only the others need a mark.
        self.laid = np.array(
            [bool(train.laid) and train.category is not Category.FREIGHT for train in trains], bool
        )

    def minute(self, of_day: float) -> float:
        """A time as a frame counts it."""
        return (of_day - self.first_minute) % DAY

    def paint(self, painter: QPainter, frame: Frame, theme: Theme, full_margins: bool) -> None:
        shown = self.segments.within(frame, least_wait=1 if self._on_screen else 0)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, not self._on_screen)
        self.margins.paint(painter, frame, theme, full_margins, self._rule)
        self._paint_hours(painter, frame, theme)
        painter.setClipRect(frame.plot, Qt.ClipOperation.IntersectClip)
        self._paint_grid(painter, frame, theme)
        self._paint_windows(painter, frame, theme)
        self.paint_trains(painter, shown, frame, theme)
        self._paint_laid(painter, shown, frame, theme)
        self._paint_pins(painter, shown, frame, theme)
        self._paint_labels(painter, self.labels(shown, frame), theme)
        painter.restore()

    def _paint_hours(self, painter: QPainter, frame: Frame, theme: Theme) -> None:
        line, advance = self._metrics.height(), self._metrics.horizontalAdvance
        fitting = (
            s
            for s in (10, 30, 60, 120, 180)
            if s * frame.per_minute > advance("000." if s >= 60 else "000000")
        )
        bold = QFont(self._font)
        bold.setBold(True)
        for minute in _multiples(next(fitting, 360), frame):
            hour, rest = divmod(minute + self.first_minute, 60)
            painter.setFont(self._font if rest else bold)
            painter.setPen(theme.muted if rest else theme.text)
            text = str(hour - 24 * (hour > 24)) + (f":{rest:02d}" if rest else "")
            half = 0.6 * advance(text)
            x = min(max(frame.x(minute), frame.plot.left() + half), frame.plot.right() - half)
            area = QRectF(x, frame.plot.top() - line - 1, 0, line)
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)

    def _paint_grid(self, painter: QPainter, frame: Frame, theme: Theme) -> None:
        """A line every 10 min, the half hours dashed and the hours bold."""
        plot, marks = frame.plot, _multiples(10, frame)
        kinds = (
            (10, [m for m in marks if m % 30], 0.11 if self._on_screen else 0.25, 1),
            (30, [m for m in marks if m % 60 == 30], 0.3 if self._on_screen else 0.45, 1),
            (
                60,
                [m for m in marks if m % 60 == 0],
                0.42 if self._on_screen else 0.55,
                1 if self._on_screen else 1.8,
            ),
        )
        for step, minutes, shade, weight in kinds:
            pen = QPen(theme.tint(theme.text, shade), self._rule * weight)
            if step == 30:
                pen.setDashPattern([5 / self._rule, 4 / self._rule])
            if step * frame.per_minute >= _CLOSEST_GRID_LINES:
                painter.setPen(pen)
                xs = map(frame.x, minutes)
                painter.drawLines([QLineF(x, plot.top(), x, plot.bottom()) for x in xs])
        painter.setPen(QPen(theme.tint(theme.text, 0.42 if self._on_screen else 0.55), self._rule))
        ys = map(frame.y, self.layout.depths)
        painter.drawLines([QLineF(plot.left(), y, plot.right(), y) for y in ys])
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(plot)

    def _paint_windows(self, painter: QPainter, frame: Frame, theme: Theme) -> None:
        depths = self.layout.depths
        for n, (section, start) in enumerate(zip(self.layout.sections, self._windows, strict=True)):
            for opens in () if start is None else (self.minute(start), self.minute(start) - DAY):
                corner = frame.point(opens + section.window_min, depths[n + 1])
                area = QRectF(frame.point(opens, depths[n]), corner).normalized()
                if area.intersects(frame.plot):
                    self.paint_window(painter, area.intersected(frame.plot), theme)

    def paint_window(self, painter: QPainter, area: QRectF, theme: Theme) -> None:
        colour, hatched = colour_of(self.graph.window_ink, theme), self.graph.window_hatched
        painter.setPen(QPen(colour, self._rule))
        painter.setBrush(theme.tint(colour, 0.1 if hatched else 0.3))
        painter.drawRect(area)
        if hatched:
            # Real lines, since Qt's pattern brushes print as coarse bitmaps.
            along = np.arange(0, area.width() + area.height(), self._metrics.height() / 2)
            first, last = np.maximum(along - area.width(), 0), np.minimum(along, area.height())
            hatch = np.column_stack((along - first, first, along - last, last))
            draw_lines(painter, hatch + (area.left(), area.top()) * 2)

    def pen(self, category: int, theme: Theme, thin: bool = False) -> QPen:
        return train_pen(self.graph, CATEGORIES[category], theme, self._width, thin)

    def paint_trains(self, painter: QPainter, shown: Segments, frame: Frame, theme: Theme) -> None:
        crowded = self._on_screen and len(shown.lines) > _SMOOTH_UP_TO
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, not crowded)
        lines = frame.mapped(shown.lines if self._on_screen else frame.cut(shown.lines))
        for category in reversed(range(len(CATEGORIES))):
            painter.setPen(self.pen(category, theme, crowded))
            draw_lines(painter, lines[shown.category == category])

    def _paint_pins(self, painter: QPainter, shown: Segments, frame: Frame, theme: Theme) -> None:
        """A dot where a pinned train sets out."""
        starts = shown.where((shown.call == 0) & self._pinned[shown.train])
        starts = starts.where(starts.lines[:, 0] >= frame.minutes[0])
        radius = 2.5 * self._width
        painter.setPen(Qt.PenStyle.NoPen)
        for category in np.unique(starts.category).tolist():
            painter.setBrush(self.pen(category, theme).color())
            for x, y, _, _ in frame.mapped(starts.lines[starts.category == category]).tolist():
                painter.drawEllipse(QPointF(x, y), radius, radius)

    def _paint_laid(self, painter: QPainter, shown: Segments, frame: Frame, theme: Theme) -> None:
        starts = shown.where((shown.call == 0) & self.laid[shown.train])
        for x, y, _, _ in frame.mapped(starts.lines).tolist():
            self.paint_ring(painter, QPointF(x, y), theme)

    def paint_ring(self, painter: QPainter, at: QPointF, theme: Theme) -> None:
        """Where a train sets out that RailCap laid from the traffic table."""
        painter.setPen(QPen(theme.text, self._width))
        painter.setBrush(theme.background)
        painter.drawEllipse(at, 3.5 * self._width, 3.5 * self._width)

    def labels(self, shown: Segments, frame: Frame) -> list[Label]:
        labeller = Labeller(shown, frame, QFontMetricsF(self._label_font), self._on_screen)
        numbers = list(labeller.numbers(self._numbers))
        return [*numbers, *(labeller.digits() if self._on_screen else labeller.all_digits(numbers))]

    def _paint_labels(self, painter: QPainter, labels: Sequence[Label], theme: Theme) -> None:
        painter.setFont(self._label_font)
        base, category = painter.transform(), None
        drop = QFontMetricsF(self._label_font).capHeight() / 2
        for label in sorted(labels, key=lambda label: label.category):
            if label.category != category:
                category = label.category
                painter.setPen(self.pen(category, theme).color())
            if label.angle:
                painter.translate(label.x, label.y)
                painter.rotate(label.angle)
                painter.drawText(QPointF(-label.width / 2, drop), label.text)
                painter.setTransform(base)
            else:
                painter.drawText(QPointF(label.x - label.width / 2, label.y + drop), label.text)

    def spot(self, conflict: Conflict) -> tuple[float, float]:
        """Where a conflict is, as a frame counts."""
        depths, section = self.layout.depths, conflict.section or 0
        if conflict.station is not None:
            return self.minute(conflict.minute), depths[conflict.station]
        return self.minute(conflict.minute), (depths[section] + depths[section + 1]) / 2

    def paint_conflicts(
        self, painter: QPainter, conflicts: Iterable[Conflict], frame: Frame, theme: Theme
    ) -> None:
        spots = (frame.point(*spot) for spot in dict.fromkeys(map(self.spot, conflicts)))
        for spot in [spot for spot in spots if frame.plot.contains(spot)][:_MOST_MARKS]:
            self.paint_conflict(painter, spot, theme)

    def paint_conflict(self, painter: QPainter, at: QPointF, theme: Theme) -> None:
        """A diamond with a mark in it, which reads without colour."""
        r, colour = 0.55 * self._metrics.height(), colour_of(Ink.ORANGE, theme)
        corners = [at + QPointF(*step) for step in ((0, -r), (r, 0), (0, r), (-r, 0))]
        painter.setPen(QPen(theme.text, self._width))
        painter.setBrush(theme.tint(colour, 0.75))
        painter.drawPolygon(QPolygonF(corners))
        painter.setPen(QPen(theme.text, r / 5))
        painter.drawLine(at - QPointF(0, r / 2), at)
        painter.drawPoint(at + QPointF(0, 0.42 * r))


def _multiples(step: int, frame: Frame) -> range:
    earliest, latest = frame.minutes
    return range(math.ceil(earliest / step - 1e-6) * step, math.floor(latest + 1e-6) + 1, step)
