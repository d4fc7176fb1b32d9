"""Lays out and draws a chart, the same way on screen and as vectors on paper."""

import math
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPainterPath, QPen

from railcap_engine.reports.chart import Box, Boxes, Chart, Curve, Level, Mark, Note, Style
from railcap_gui.plots import strokes
from railcap_gui.plots.scale import scale_for
from railcap_gui.plots.track_plan import TrackPlanPainter
from railcap_gui.widgets.theme import Theme

_GAP = 5
_SWATCH = 24
_CENTRED = Qt.AlignmentFlag.AlignCenter


class ChartPainter:
    def __init__(self, chart: Chart, frame: QRectF, font: QFont, theme: Theme) -> None:
        self.chart, self.frame, self._font, self._theme = chart, frame, font, theme
        self._bold = QFont(font)
        self._bold.setBold(True)
        self._metrics = QFontMetricsF(font)
        self._line = line = self._metrics.height()
        self._legend: list[tuple[QPointF, Boxes | Curve | Level]] = []
        self._title = QRectF(frame.left(), frame.top() + 2, frame.width(), 0)
        if title := str(chart.title):
            bounds = QFontMetricsF(self._bold).boundingRect(self._title, _WRAPPED, title)
            self._title.setHeight(bounds.height())
        top = self._lay_legend(self._title.bottom())

        xs, ys = _extent(chart.marks)
        outside = {m.text_outside for m in chart.marks if isinstance(m, Boxes)}
        plan = chart.track_plan
        self._plan = plan and TrackPlanPainter(plan, frame, top, font, theme)
        top = self._plan.bottom if self._plan else top
        height = frame.bottom() - top - (1 if plan else 2) * line
        self.y = scale_for(chart.y, ys, height / (1.8 * line), 0.1 * ("top" in outside))
        self.x = scale_for(chart.x, xs, frame.width() / (6 * line), 0.1 * ("right" in outside))
        self._y_label_width = min(self._widest(self.y.ticks), 0.4 * frame.width())
        overhang = [self._width(t) / 2 for _, t in (*self.x.ticks[:1], *self.x.ticks[-1:])] or [0]
        if self._plan:
            overhang = [*self._plan.overhang]
        left = frame.left() + max(self._y_label_width + _GAP, overhang[0]) + 3
        right = frame.right() - max(overhang[-1], _GAP) - 2
        self.plot = QRectF(left, top + _GAP, right - left, 1)
        self._x_labels = [] if plan else self._lay_x_labels()
        rows = max((row + 1 for _, row, _ in self._x_labels), default=0) + bool(str(chart.x.title))
        self.plot.setBottom(max(frame.bottom() - rows * line - _GAP, self.plot.top() + 1))

    def point(self, x: float, y: float) -> QPointF:
        plot, rise = self.plot, self.y.share(y)
        down = rise if self.chart.y.downward else 1 - rise
        return QPointF(self._x_pixel(x), plot.top() + down * plot.height())

    def rect(self, box: Box) -> QRectF:
        return QRectF(self.point(box.x0, box.y0), self.point(box.x1, box.y1)).normalized()

    def boxes(self) -> Iterator[Box]:
        return (box for mark in self.chart.marks if isinstance(mark, Boxes) for box in mark.boxes)

    def paint(self, painter: QPainter, selected: str | None = None) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self._bold)
        painter.setPen(self._theme.text)
        small = self.chart.x.ticks is not None and not self.chart.x.ticks
        alignment = _WRAPPED | Qt.AlignmentFlag.AlignHCenter if small else _WRAPPED
        painter.drawText(self._title, alignment, str(self.chart.title))
        painter.setFont(self._font)
        if self._plan:
            self._plan.paint(painter, self._x_pixel, self.plot)
        self._paint_axes(painter)
        self._paint_legend(painter)
        painter.save()
        painter.setClipRect(self.plot.adjusted(-1, -4, 4, 1), Qt.ClipOperation.IntersectClip)
        for mark in self.chart.marks:
            self._paint_mark(painter, mark)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(self._theme.text, 2.2))
        if selected is not None:
            painter.drawRects([self.rect(box) for box in self.boxes() if box.key == selected])
        painter.restore()
        self._paint_texts(painter)
        if self.chart.marked:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(self._theme.text, 1.4))
            painter.drawRoundedRect(self.frame.adjusted(1, 1, -1, -1), 4, 4)
        painter.restore()

    def _width(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text)

    def _widest(self, ticks: Sequence[tuple[float, str]]) -> float:
        return max((self._width(text) for _, text in ticks), default=0)

    def _x_pixel(self, x: float) -> float:
        return self.plot.left() + self.x.share(x) * self.plot.width()

    def _lay_legend(self, top: float) -> float:
        """The upright axis's title and the legend share the lines above the plot."""
        title = str(self.chart.y.title)
        x = self.frame.left() + (self._width(title) + 4 * _GAP if title else 0)
        named: dict[str, Boxes | Curve | Level] = {}
        for mark in self.chart.marks:
            if not isinstance(mark, Note) and (not isinstance(mark, Boxes) or mark.boxes):
                named.setdefault(str(mark.label), mark)
        named.pop("", None)
        for text, mark in named.items():
            width = _SWATCH + _GAP + self._width(text)
            if x + width > self.frame.right() and x > self.frame.left():
                x, top = self.frame.left(), top + self._line
            self._legend.append((QPointF(x, top), mark))
            x += width + 3 * _GAP
        return top + self._line + 2 if title or named else top

    def _lay_x_labels(self) -> list[tuple[float, int, str]]:
        """Names that would touch take a second row; those that still would are left out."""
        labels, row_ends = [], [-math.inf] * (1 if self.chart.x.ticks is None else 2)
        for at, text in self.x.ticks:
            centre, half = self._x_pixel(at), self._width(text) / 2
            row = next((r for r, end in enumerate(row_ends) if centre - half > end + _GAP), None)
            if row is not None and text:
                row_ends[row] = centre + half
                labels.append((centre, row, text))
        return labels

    def _paint_axes(self, painter: QPainter) -> None:
        plot, line, theme = self.plot, self._line, self._theme
        last_y = math.inf
        for at, text in self.y.ticks:
            y = self.point(self.x.low, at).y()
            painter.setPen(QPen(theme.rule if text else theme.muted, 1))
            painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
            if abs(y - last_y) >= 0.85 * line:
                last_y, width = y, self._y_label_width + 1
                painter.setPen(theme.text)
                painter.drawText(
                    QRectF(plot.left() - _GAP - width, y - line / 2, width, line),
                    Qt.AlignmentFlag.AlignRight | Qt.TextFlag.TextDontClip,
                    self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, width),
                )
        for x, row, text in self._x_labels:
            painter.setPen(QPen(theme.rule, 1))
            painter.drawLine(QLineF(x, plot.top(), x, plot.bottom() + 3 + row * line))
            painter.setPen(theme.text)
            painter.drawText(self._centred(text, x, plot.bottom() + 3 + row * line), _CENTRED, text)
        if self.x.ticks:
            painter.setPen(QPen(theme.muted, 1))
            painter.drawLine(QLineF(plot.bottomLeft(), plot.bottomRight()))
        painter.setPen(theme.muted)
        foot = QRectF(plot.left(), self.frame.bottom() - line - 1, plot.width(), line)
        painter.drawText(foot, _CENTRED, str(self.chart.x.title))
        head = QPointF(self.frame.left(), self._title.bottom() + self._metrics.ascent())
        painter.drawText(head, str(self.chart.y.title))

    def _paint_legend(self, painter: QPainter) -> None:
        for at, mark in self._legend:
            swatch = QRectF(at.x(), at.y() + 2, _SWATCH, self._line - 4)
            if isinstance(mark, Boxes) or (isinstance(mark, Level) and mark.up_to is not None):
                strokes.draw_boxes(painter, [swatch], mark.style, self._theme)
            elif isinstance(mark, Level) or mark.line:
                painter.setPen(strokes.pen_for(mark.style, self._theme))
                y = swatch.center().y()
                painter.drawLine(QLineF(swatch.left(), y, swatch.right(), y))
            if isinstance(mark, Curve) and mark.points:
                strokes.draw_point(painter, swatch.center(), mark.style, self._theme)
            painter.setPen(self._theme.text)
            painter.drawText(at + QPointF(_SWATCH + _GAP, self._metrics.ascent()), str(mark.label))

    def _paint_mark(self, painter: QPainter, mark: Mark) -> None:
        if isinstance(mark, Boxes) and mark.boxes:
            strokes.draw_boxes(painter, [self.rect(b) for b in mark.boxes], mark.style, self._theme)
        elif isinstance(mark, Curve):
            self._paint_curve(painter, mark)
        elif isinstance(mark, Level):
            span = (mark.value, mark.value if mark.up_to is None else mark.up_to)
            x, y = (self.x.low, self.x.high), (self.y.low, self.y.high)
            area = self.rect(Box(*span, *y) if mark.vertical else Box(*x, *span))
            if mark.up_to is not None:
                strokes.draw_boxes(painter, [area], mark.style, self._theme)
            else:
                painter.setPen(strokes.pen_for(mark.style, self._theme))
                painter.drawLine(QLineF(area.topLeft(), area.bottomRight()))

    def _paint_curve(self, painter: QPainter, curve: Curve) -> None:
        path, points, drawing = QPainterPath(), [], False
        for x, y in zip(curve.xs, curve.ys, strict=True):
            if math.isfinite(x + y):
                points.append(self.point(x, y))
                (path.lineTo if drawing else path.moveTo)(points[-1])
            drawing = math.isfinite(x + y)
        if curve.line:
            painter.strokePath(path, strokes.pen_for(curve.style, self._theme))
        for point in points if curve.points else ():
            strokes.draw_point(painter, point, curve.style, self._theme)

    def _paint_texts(self, painter: QPainter) -> None:
        """Text that would overlap other text is left out; an alert's goes first."""
        painter.setPen(self._theme.text)
        taken: list[QRectF] = []
        marks = sorted(self.chart.marks, key=lambda m: getattr(m, "style", None) != Style.ALERT)
        for area, text, backed in (found for mark in marks for found in self._texts(mark)):
            if not any(area.intersects(other) for other in reversed(taken)):
                taken.append(area)
                if backed:
                    painter.fillRect(area.adjusted(0, 1, 0, -1), self._theme.background)
                painter.drawText(area, _CENTRED | Qt.TextFlag.TextDontClip, text)

    def _texts(self, mark: Mark) -> Iterator[tuple[QRectF, str, bool]]:
        if isinstance(mark, Note):
            at, text = self.point(mark.x, mark.y), str(mark.text)
            yield self._centred(text, at.x(), at.y() - self._line - 2), text, False
        if not isinstance(mark, Boxes):
            return
        for box in mark.boxes:
            if not (text := str(box.text)):
                continue
            rect = self.rect(box)
            area = self._centred(text, rect.center().x(), rect.center().y() - self._line / 2)
            if mark.text_outside == "top":
                area.moveBottom(rect.top() - 1)
            elif mark.text_outside == "right":
                area.moveLeft(rect.right() + 2)
            elif area.width() > rect.width() or area.height() > rect.height() + 4:
                continue
            yield area, text, bool(mark.text_outside) or mark.style in strokes.HATCHED

    def _centred(self, text: str, x: float, top: float) -> QRectF:
        width = self._width(text) + 2
        left = min(max(x - width / 2, self.frame.left()), self.frame.right() - width)
        return QRectF(left, top, width, self._line)


_WRAPPED = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap


def _extent(marks: Sequence[Mark]) -> tuple[list[float], list[float]]:
    xs: list[float] = []
    ys: list[float] = []
    for mark in marks:
        if isinstance(mark, Boxes):
            xs += [x for box in mark.boxes for x in (box.x0, box.x1)]
            ys += [y for box in mark.boxes for y in (box.y0, box.y1)]
        elif isinstance(mark, Curve):
            xs.extend(mark.xs)
            ys.extend(mark.ys)
        elif isinstance(mark, Level):
            (xs if mark.vertical else ys).extend(
                v for v in (mark.value, mark.up_to) if v is not None
            )
    return xs, ys
