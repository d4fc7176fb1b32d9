"""The speed plot's axes, legend and station names. All draw text plainly, never as markup."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

from railcap_engine.i18n import Label, format_number

_SWATCH = 18
_GAP = 4
_NAME_ROWS = 2


class NumberAxis(pg.AxisItem):  # type: ignore[misc]  # pyqtgraph has no types
    """Writes its numbers as the language does."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=1, maxTextLevel=1)

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [format_number(value * scale) for value in values]


class StationNames(pg.GraphicsObject):  # type: ignore[misc]  # pyqtgraph has no types
    """Names along the top of a plot. One that would overlap takes the next row, or is left out."""

    def __init__(
        self, stations: Sequence[tuple[float, Label]], colour: QColor, font: QFont
    ) -> None:
        super().__init__()
        self._stations, self._colour, self._font = stations, colour, font

    def boundingRect(self) -> QRectF:
        return QRectF(self.viewRect() or QRectF())

    def viewRangeChanged(self) -> None:
        self.prepareGeometryChange()

    def paint(self, painter: QPainter, *_: Any) -> None:
        to_pixels, metrics = painter.transform(), QFontMetricsF(self._font)
        frame = to_pixels.mapRect(self.boundingRect())
        painter.resetTransform()
        painter.setFont(self._font)
        painter.setPen(self._colour)
        row_ends = [-math.inf] * _NAME_ROWS
        for km, name in self._stations:
            x, width = to_pixels.map(QPointF(km, 0)).x(), metrics.horizontalAdvance(str(name))
            left = min(max(x - width / 2, frame.left() + 2), frame.right() - width - 2)
            row = next((row for row, end in enumerate(row_ends) if left > end + _GAP), None)
            if row is not None and frame.left() - 1 <= x <= frame.right() + 1:
                row_ends[row] = left + width
                baseline = frame.top() + row * metrics.height() + metrics.ascent()
                painter.drawText(QPointF(left, baseline), str(name))


class Legend(QWidget):
    """Wraps onto as many lines as it needs."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[tuple[str, QPen, float | None]] = []

    def clear(self) -> None:
        self.entries = []
        self._fit()

    def add_line(self, name: Label, pen: QPen) -> None:
        self.entries.append((str(name), pen, None))
        self._fit()

    def add_bar(self, name: Label, colour: QColor, height: float) -> None:
        """A bar that stands on the middle line; `height` is from -1 to 1."""
        self.entries.append((str(name), QPen(colour), height))
        self._fit()

    def _places(self) -> Iterator[QPointF]:
        metrics, x, y = self.fontMetrics(), _GAP, 0
        for text, _, _ in self.entries:
            width = _SWATCH + _GAP + metrics.horizontalAdvance(text)
            if x > _GAP and x + width > self.width():
                x, y = _GAP, y + metrics.height()
            yield QPointF(x, y)
            x += width + 3 * _GAP

    def _fit(self) -> None:
        line = self.fontMetrics().height()
        self.setFixedHeight(max((int(at.y()) + line for at in self._places()), default=0))
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, ink = self.fontMetrics(), self.palette().text().color()
        half = metrics.height() / 2
        with QPainter(self) as painter:
            for at, (text, pen, height) in zip(self._places(), self.entries, strict=True):
                middle = at.y() + half
                if height is not None:
                    bar = QRectF(at.x(), middle, _SWATCH, -height * (half - 1)).normalized()
                    painter.fillRect(bar, pen.color())
                painter.setPen(pen if height is None else QPen(ink, 1, Qt.PenStyle.SolidLine))
                painter.drawLine(QLineF(at.x(), middle, at.x() + _SWATCH, middle))
                painter.setPen(ink)
                painter.drawText(at + QPointF(_SWATCH + _GAP, metrics.ascent()), text)
