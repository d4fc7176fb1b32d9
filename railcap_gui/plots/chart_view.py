"""A chart on screen. A click selects a box; the pointer reads values."""

import math

from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from railcap_engine.i18n import format_clock, format_number
from railcap_engine.reports.chart import Box, Chart, Curve
from railcap_gui.plots.chart_painter import ChartPainter
from railcap_gui.widgets.common import scaled, tooltip
from railcap_gui.widgets.theme import Theme

_REACH_PIXELS = 12


class ChartView(QWidget):
    key_selected = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self.selected: str | None = None
        self._layout: ChartPainter | None = None
        self.setMouseTracking(True)

    def show_block(self, chart: Chart) -> None:
        self.chart = chart
        self.setFixedHeight(chart.height)
        self.setAccessibleName(str(chart.title))
        self.update()

    def select(self, key: str | None) -> None:
        self.selected = key
        self.update()

    def centre_of(self, key: str) -> QPointF | None:
        """Where the box with this key was last drawn."""
        layout = self._layout
        if layout is None:
            return None
        return next((layout.rect(box).center() for box in layout.boxes() if box.key == key), None)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.chart is not None:
            font, theme = scaled(self.font(), 0.92), Theme.of(self.palette())
            self._layout = ChartPainter(self.chart, QRectF(self.rect()), font, theme)
            with QPainter(self) as painter:
                self._layout.paint(painter, self.selected)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        box = self._box_at(event.position())
        if box and box.key is not None:
            self.key_selected.emit(box.key)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        box = self._box_at(event.position())
        text = self._reading_at(event.position()) or (box.tip or box.text if box else "")
        QToolTip.showText(event.globalPosition().toPoint(), tooltip(text), self)

    def _box_at(self, position: QPointF) -> Box | None:
        layout = self._layout
        if layout is None:
            return None
        under = [
            b for b in layout.boxes() if layout.rect(b).adjusted(-1, -1, 1, 1).contains(position)
        ]
        return under[-1] if under else None

    def _reading_at(self, position: QPointF) -> str:
        layout = self._layout
        if layout is None or layout.chart.y.ticks is not None:
            return ""
        readings = (
            ((layout.point(x, y) - position).manhattanLength(), x, y, str(mark.label))
            for mark in layout.chart.marks
            if isinstance(mark, Curve)
            for x, y in zip(mark.xs, mark.ys, strict=True)
            if math.isfinite(x + y)
        )
        distance, x, y, name = min(readings, default=(math.inf, 0, 0, ""))
        if distance > _REACH_PIXELS:
            return ""
        across = format_clock(x) if layout.chart.x.clock else format_number(round(x, 2))
        return f"{name}\n{across} → {format_number(round(y, 2))}".strip()
