"""Draws the line over a chart: its stations with their tracks, its sections and block posts."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen

from railcap_engine.reports.chart import PlanSection, PlanStation, Style, TrackPlan
from railcap_gui.widgets.theme import Theme

_TRACK_GAP = 4.5
_MOST_SIDINGS = 4  # a larger station has only its number to say so
_TRACKS_HEIGHT = 28
_WIDEST_STATION = 44
_NAME_GAP = 6
_AXIS_ROOM = 40
_SLANT_DEGREES = 40
_LONGEST_SLANTED_NAME = 84
_BLOCK_MARKS = (0.33, 0.44, 0.56, 0.67)
_RISE, _RUN = math.sin(math.radians(_SLANT_DEGREES)), math.cos(math.radians(_SLANT_DEGREES))


class TrackPlanPainter:
    """Names stand level in one row or two, or else slanted. It takes the room under `top`."""

    def __init__(
        self, plan: TrackPlan, frame: QRectF, top: float, font: QFont, theme: Theme
    ) -> None:
        self._plan, self._font, self._theme = plan, font, theme
        self._bold = QFont(font)
        self._bold.setBold(True)
        self._metrics = QFontMetricsF(self._bold)
        self._line = self._metrics.height()
        self._names = [str(station.name) for station in plan.stations]
        widths = [self._metrics.horizontalAdvance(name) for name in self._names]
        room = frame.width() - max(widths[0] / 2, _AXIS_ROOM) - max(widths[-1] / 2, _AXIS_ROOM)
        pitch = room / max(len(plan.sections), 1)
        self._rows = next((rows for rows in (1, 2) if _fit(widths, rows, pitch)), 0)
        half = min(_WIDEST_STATION, pitch) / 2
        if self._rows:
            names_height = self._rows * self._line
            self.overhang = max(widths[0] / 2, half), max(widths[-1] / 2, half)
            """The room that it needs before the first station and after the last."""
        else:
            longest = min(max(widths), _LONGEST_SLANTED_NAME)
            names_height = longest * _RISE + self._line * _RUN
            self.overhang = half, longest * _RUN
        self._names_bottom = top + names_height + 2
        self._axis_y = self._names_bottom + _TRACKS_HEIGHT / 2
        has_notes = any(str(station.note) for station in plan.stations)
        self.bottom = self._names_bottom + _TRACKS_HEIGHT + has_notes * (self._line - 3)

    def paint(self, painter: QPainter, x_pixel: Callable[[float], float], plot: QRectF) -> None:
        plan, theme = self._plan, self._theme
        xs = [x_pixel(station.x) for station in plan.stations]
        pitch = xs[1] - xs[0]
        painter.save()
        band = theme.tint(theme.colour(Style.ALERT), 0.09)
        for (left, right), section in zip(pairwise(xs), plan.sections, strict=True):
            if section.limiting:
                top = QPointF(left, self._names_bottom)
                painter.fillRect(QRectF(top, QPointF(right, plot.bottom())), band)
        painter.setPen(QPen(theme.rule, 1))
        painter.drawLines([QLineF(x, self.bottom, x, plot.bottom()) for x in xs])
        for (left, right), section in zip(pairwise(xs), plan.sections, strict=True):
            self._paint_section(painter, section, left, right)
        for index, (x, station) in enumerate(zip(xs, plan.stations, strict=True)):
            beside = plan.sections[max(index - 1, 0) : index + 1]
            self._paint_station(painter, station, x, beside, pitch)
        self._paint_names(painter, xs, pitch)
        painter.restore()

    def _pen(self, limiting: bool, width: float) -> QPen:
        colour = self._theme.colour(Style.ALERT) if limiting else self._theme.text
        return QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap)

    def _main_ys(self, count: int) -> list[float]:
        """The second track lies under the first, so that the first runs straight through."""
        return [self._axis_y + index * _TRACK_GAP for index in range(count)]

    def _paint_section(
        self, painter: QPainter, section: PlanSection, left: float, right: float
    ) -> None:
        ys = self._main_ys(section.main_tracks)
        painter.setPen(self._pen(section.limiting, 3 if section.limiting else 1.7))
        painter.drawLines([QLineF(left, y, right, y) for y in ys])
        painter.setPen(self._pen(section.limiting, 1.1))
        if section.automatic_block:
            marks = (left + share * (right - left) for share in _BLOCK_MARKS)
            painter.drawLines([QLineF(x, ys[0] - 3.5, x, ys[-1] + 3.5) for x in marks])
        if section.post_position is not None:
            x = left + section.post_position * (right - left)
            painter.drawLine(QLineF(x, ys[-1] + 3, x, ys[0] - 7))
            painter.setBrush(painter.pen().color())
            painter.drawEllipse(QPointF(x, ys[0] - 9), 2.6, 2.6)

    def _paint_station(
        self,
        painter: QPainter,
        station: PlanStation,
        x: float,
        beside: Sequence[PlanSection],
        pitch: float,
    ) -> None:
        mains = max(section.main_tracks for section in beside)
        ys, half = self._main_ys(mains), min(_WIDEST_STATION, 0.6 * pitch) / 2
        sidings = min((station.tracks or 0) - mains, _MOST_SIDINGS)
        if sidings > 0 and (len(beside) == 1 or beside[0].main_tracks != beside[1].main_tracks):
            painter.setPen(self._pen(station.limiting, 1.7))
            painter.drawLines([QLineF(x - half, y, x + half, y) for y in ys])
        painter.setPen(self._pen(station.limiting, 2 if station.limiting else 1.1))
        for index in range(sidings):
            # Above and below by turns, each branching off the one inside it.
            level, side = index // 2, 1 if index % 2 else -1
            inner = (ys[-1] if side > 0 else ys[0]) + side * level * _TRACK_GAP
            outer, throat = inner + side * _TRACK_GAP, half / 4
            reach = half - level * throat
            corners = [(-reach, inner), (throat - reach, outer), (reach - throat, outer)]
            painter.drawPolyline([QPointF(x + dx, y) for dx, y in (*corners, (reach, inner))])
        if sidings <= 0:
            radius = min(3.5, half)
            painter.setBrush(self._theme.background)
            area = QRectF(x - radius, ys[0] - radius, 2 * radius, ys[-1] - ys[0] + 2 * radius)
            painter.drawRoundedRect(area, radius, radius)
        note = str(station.note)
        if note and self._metrics.horizontalAdvance(note) < pitch + 2:
            painter.setFont(self._font)
            painter.setPen(self._theme.muted)
            area = QRectF(x - pitch, self.bottom - self._line, 2 * pitch, self._line)
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, note)

    def _paint_names(self, painter: QPainter, xs: Sequence[float], pitch: float) -> None:
        """Slanted names that would still touch give way to those by what limits, and the ends."""
        stations, sections = self._plan.stations, self._plan.sections
        marked = {index for index, station in enumerate(stations) if station.limiting}
        if not all(section.limiting for section in sections):
            marked |= {n + end for n, one in enumerate(sections) if one.limiting for end in (0, 1)}
        apart = 1 if self._rows else math.ceil(0.85 * self._line / _RISE / max(pitch, 0.01))
        written: list[int] = []
        for index in (*sorted(marked), 0, len(xs) - 1, *range(len(xs))):
            if all(abs(index - other) >= apart for other in written):
                written.append(index)
        for index in written:
            painter.setFont(self._bold if index in marked else self._font)
            painter.setPen(self._pen(stations[index].limiting, 1))
            self._paint_name(painter, self._names[index], xs[index], index)

    def _paint_name(self, painter: QPainter, name: str, x: float, index: int) -> None:
        if self._rows:
            top = self._names_bottom - (1 + index % self._rows) * self._line
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
            painter.drawText(QRectF(x - 1, top, 2, self._line), flags, name)
            return
        painter.save()
        painter.translate(x, self._names_bottom)
        painter.rotate(-_SLANT_DEGREES)
        short = self._metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, _LONGEST_SLANTED_NAME)
        painter.drawText(QPointF(0, 0), short)
        painter.restore()


def _fit(widths: Sequence[float], rows: int, pitch: float) -> bool:
    neighbours = zip(widths, widths[rows:], strict=False)
    return pitch > 0 and all((a + b) / 2 + _NAME_GAP <= rows * pitch for a, b in neighbours)
