"""The margins: stations, tracks, block and times at the left; km and trains at the right."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen

from railcap_engine.graph.indicators import speed_kmh
from railcap_engine.graph.laying import FREIGHT_CATEGORIES
from railcap_engine.graph.layout import GraphSection, Layout
from railcap_engine.graph.trains import Run, Train
from railcap_engine.i18n import Label, format_number, tr
from railcap_engine.model.line import Direction
from railcap_engine.model.traffic import Category
from railcap_gui.pages.graph.drawing.geometry import Frame
from railcap_gui.widgets.theme import Theme

_WIDEST_NAME = 16
"""In the widths of a digit's twice."""
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


@dataclass(frozen=True)
class Column:
    heading: Label
    cells: Sequence[str]
    """One for each station, or one for each section."""
    is_names: bool = False


class Margins:
    def __init__(self, layout: Layout, trains: Sequence[Train], font: QFont) -> None:
        self._layout, self._font = layout, font
        self._metrics = QFontMetricsF(font)
        self.heading_height = 2 * self._metrics.height() + 2
        self._names = Column(tr("Station"), [s.name for s in layout.stations], is_names=True)
        self._trains = trains
        self._widths: dict[int, float] = {}

    @cached_property
    def _full(self) -> tuple[list[Column], list[Column]]:
        return list(self._left()), list(self._right())

    def columns(self, full: bool) -> tuple[list[Column], list[Column]]:
        return self._full if full else ([self._names], [])

    def widths(self, full: bool) -> tuple[float, float]:
        left, right = (sum(map(self._width, side)) for side in self.columns(full))
        return left, right

    def _both_ways(self, text: Callable[[int], str]) -> str:
        return "/".join(text(self._layout.way(d)) for d in (Direction.ODD, Direction.EVEN))

    def _left(self) -> Iterator[Column]:
        sections = self._layout.sections

        def times(section: GraphSection) -> str:
            return self._both_ways(lambda way: format_number(round(section.pure_min[way], 1)))

        yield Column(tr("Run, min\nodd/even"), [times(section) for section in sections])
        yield Column(tr("Mains,\nblock"), [_equipment(section) for section in sections])
        yield self._names
        yield Column(tr("Tracks"), [str(station.tracks) for station in self._layout.stations])

    def _right(self) -> Iterator[Column]:
        layout = self._layout
        counts = [[0, 0] for _ in layout.sections]
        freight: list[tuple[list[Run], list[Run]]] = [([], []) for _ in layout.sections]
        for train in self._trains:
            carries_goods, through = (
                train.category in FREIGHT_CATEGORIES,
                train.category is Category.FREIGHT,
            )
            for run in train.runs:
                counts[run.section][carries_goods] += 1
                if through:
                    freight[run.section][run.way].append(run)

        def speed(n: int) -> str:
            def of_way(way: int) -> str:
                runs, km = freight[n][way], layout.sections[n].length_km or 0
                minutes = sum(run.exit - run.entry for run in runs)
                return format_number(speed_kmh(km * len(runs), minutes), 0) if runs else "—"

            return self._both_ways(of_way)

        if layout.has_lengths:
            yield Column(tr("km"), [format_number(km, 1) for km in layout.positions])
            yield Column(
                tr("Dist.,\nkm"), [format_number(s.length_km or 0, 1) for s in layout.sections]
            )
        yield Column(tr("Trains\npass./fr."), [f"{people}/{goods}" for people, goods in counts])
        if layout.has_lengths:
            yield Column(tr("Fr., km/h\nodd/even"), [speed(n) for n in range(len(counts))])

    def _width(self, column: Column) -> float:
        if id(column) not in self._widths:
            advance = self._metrics.horizontalAdvance
            widest = max(map(advance, [*str(column.heading).split("\n"), *column.cells]))
            self._widths[id(column)] = (
                min(widest, _WIDEST_NAME * advance("00")) + advance("0") * 1.2
            )
        return self._widths[id(column)]

    def paint(self, painter: QPainter, frame: Frame, theme: Theme, full: bool, rule: float) -> None:
        left, right = self.columns(full)
        painter.setFont(self._font)
        for side, x in (
            (left, frame.plot.left() - self.widths(full)[0]),
            (right, frame.plot.right()),
        ):
            for column in side:
                area = QRectF(x, frame.plot.top(), self._width(column), frame.plot.height())
                painter.setPen(QPen(theme.tint(theme.text, 0.4), rule))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(area)
                self._paint_column(painter, column, area, frame, theme)
                x = area.right()

    def _paint_column(
        self, painter: QPainter, column: Column, area: QRectF, frame: Frame, theme: Theme
    ) -> None:
        ys, line = [frame.y(depth) for depth in self._layout.depths], self._metrics.height()
        if len(column.cells) < len(ys):
            inside = (y for y in ys if area.top() < y < area.bottom())
            painter.drawLines([QLineF(area.left(), y, area.right(), y) for y in inside])
            spans = (sorted(ys[n : n + 2]) for n in range(len(column.cells)))
            shown = [(max(top, area.top()), min(bottom, area.bottom())) for top, bottom in spans]
            ys = [(a + b) / 2 if b - a >= 0.9 * line else -1 for a, b in shown]
        painter.setPen(theme.muted)
        heading = QRectF(area.left(), area.top() - self.heading_height, area.width(), 2 * line)
        bottom = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
        painter.drawText(heading, bottom | Qt.TextFlag.TextDontClip, str(column.heading))
        painter.setPen(theme.text)
        last = -line
        for y, text in sorted(zip(ys, column.cells, strict=True)):
            if (
                area.top() + 0.4 * line <= y <= area.bottom() - 0.4 * line
                and y - last >= 0.85 * line
            ):
                last = y
                if column.is_names:
                    text = self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, area.width())
                painter.drawText(
                    QRectF(area.left(), y - line / 2, area.width(), line), _CENTRED, text
                )


def _equipment(section: GraphSection) -> str:
    block = tr("AB") if section.automatic else tr("SAB+post") if section.post else tr("SAB")
    return f"{1 if section.single else 2} {block}"
