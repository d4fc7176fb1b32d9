"""The pen, the hatch and the point of each style."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from railcap_engine.reports.chart import Style
from railcap_gui.widgets.theme import Theme

_DASHES = {
    Style.SECOND: (4.0, 2.0),
    Style.THIRD: (6.0, 2.0, 1.0, 2.0),
    Style.FOURTH: (1.0, 1.6),
    Style.FIFTH: (6.0, 1.5, 1.0, 1.5, 1.0, 1.5),
    Style.ALERT: (9.0, 2.5),
}
# Each hatch line's run to the right over its rise.
_HATCH_SLANTS = {Style.SECOND: (-1,), Style.THIRD: (0,), Style.FOURTH: (1, -1), Style.ALERT: (1,)}
HATCHED = frozenset(_HATCH_SLANTS)
_FILL_SHARES = {Style.FIRST: 0.42, Style.FIFTH: 0.08, Style.MUTED: 0.16}
_HATCH_SPACING = 7
_POINT_RADIUS = 3


def pen_for(style: Style, theme: Theme) -> QPen:
    pen = QPen(theme.colour(style), 1 if style is Style.MUTED else 1.7)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if style in _DASHES:
        pen.setDashPattern(_DASHES[style])
    return pen


def draw_boxes(painter: QPainter, rects: list[QRectF], style: Style, theme: Theme) -> None:
    colour = theme.colour(style)
    painter.setPen(QPen(colour, 1))
    painter.setBrush(theme.tint(colour, _FILL_SHARES.get(style, 0.25)))
    painter.drawRects(rects)
    # Real lines, since Qt's pattern brushes print as coarse bitmaps.
    slants = _HATCH_SLANTS.get(style, ())
    if lines := [line for rect in rects for slant in slants for line in _hatch(rect, slant)]:
        painter.setPen(QPen(colour, 0.6))
        painter.drawLines(lines)


def _hatch(rect: QRectF, slant: int) -> list[QLineF]:
    width, height = rect.width(), rect.height()
    if min(width, height) < 3:
        return []
    if slant == 0:
        xs = range(int(rect.left()) + 4, int(rect.right()), _HATCH_SPACING - 2)
        return [QLineF(x, rect.top(), x, rect.bottom()) for x in xs]
    foot = rect.bottom() if slant < 0 else rect.top()
    lines = []
    for along in range(_HATCH_SPACING, int(width + height), _HATCH_SPACING):
        first, last = max(along - width, 0), min(along, height)
        start = QPointF(rect.left() + along - first, foot + slant * first)
        lines.append(QLineF(start, QPointF(rect.left() + along - last, foot + slant * last)))
    return lines


def draw_point(painter: QPainter, at: QPointF, style: Style, theme: Theme) -> None:
    colour, radius = theme.colour(style), _POINT_RADIUS + (style is Style.ALERT)
    painter.setPen(QPen(colour, 1.2))
    painter.setBrush(theme.background if style in (Style.SECOND, Style.FOURTH) else colour)
    if style in (Style.SECOND, Style.THIRD):
        painter.drawRect(QRectF(at.x() - radius, at.y() - radius, 2 * radius, 2 * radius))
    else:
        painter.drawEllipse(at, radius, radius)
