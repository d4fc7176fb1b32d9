"""The train graph on screen: zoom, pan, choose a train, and drag it or one of its stops."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsItem, QGraphicsView, QStyleOptionGraphicsItem, QWidget

from railcap_engine.graph.checker import Conflict
from railcap_engine.graph.editing import with_arrival, with_departure
from railcap_engine.graph.layout import Layout, Windows
from railcap_engine.graph.trains import Train
from railcap_engine.i18n import tr
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.graph import Graph, Ink
from railcap_gui.pages.graph.drawing.geometry import Frame, nearest_train, segments_of
from railcap_gui.pages.graph.drawing.pens import colour_of
from railcap_gui.pages.graph.drawing.sheet import Drawing, draw_lines
from railcap_gui.widgets.common import scaled
from railcap_gui.widgets.theme import Theme

_REACH = 5
_DRAG_STARTS_AT = 3
_SHORTEST_VIEW_MIN = 30
_LEAST_PLOT_WIDTH = 640
"""With less room than this beside them, the margins keep only the stations' names."""
_ZOOM_STEP = 1.25
_CLOSE_VIEW_MIN = 240


class _Layer(QGraphicsItem):
    """Paints in the view's own pixels, so that text and lines keep their size at any zoom."""

    def __init__(self, draw: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._draw, self._area = draw, QRectF()

    def cover(self, area: QRectF) -> None:
        self.prepareGeometryChange()
        self._area = area

    def boundingRect(self) -> QRectF:
        return self._area

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        self._draw(painter)


@dataclass
class _Drag:
    start: QPointF
    change: Callable[[int], Train] | None
    """The train when the mouse is so many minutes from where it began; None to pan."""
    moved: bool = False


class GraphView(pg.GraphicsView):  # type: ignore[misc]
    selection_changed = Signal()
    dragged = Signal(object)
    """The chosen train as it would be if dropped here; None when the drag is given up."""
    dropped = Signal(object)
    conflict_clicked = Signal(object)

    def __init__(self) -> None:
        super().__init__(background=None)
        self.setAccessibleName(str(tr("Train graph")))
        self.setFrameShape(self.Shape.StyledPanel)
        self.setMinimumSize(260, 150)
        self.drawing: Drawing | None = None
        self.selected: Train | None = None
        self.editable = True
        self._conflicts: Sequence[Conflict] = ()
        self._preview: Train | None = None
        self._drag: _Drag | None = None
        self._full_margins = True
        self.box = pg.ViewBox(invertY=True, enableMenu=False, enableMouse=False, defaultPadding=0)
        # The sheet is kept as a picture, so that a drag repaints only the train that moves.
        self._sheet, self._marks = _Layer(self._paint_sheet), _Layer(self._paint_marks)
        self._sheet.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        for item in (self.box, self._sheet, self._marks):
            self.addItem(item)
        self.box.sigRangeChanged.connect(self._redraw)

    def show_graph(
        self, graph: Graph, layout: Layout, trains: Sequence[Train], windows: Windows
    ) -> None:
        """The view and the choice of train stay, unless the stations have moved."""
        same_line = self.drawing is not None and self.drawing.layout.depths == layout.depths
        fonts = scaled(self.font(), 0.9), scaled(self.font(), 0.78)
        self.drawing = Drawing(graph, layout, trains, windows, *fonts)
        number = self.selected.number if self.selected else None
        self.selected = next((train for train in trains if train.number == number), None)
        self._preview = self._drag = None
        self._lay_out()
        if not same_line:
            self.show_all()

    def show_conflicts(self, conflicts: Sequence[Conflict]) -> None:
        self._conflicts = conflicts
        self._marks.update()

    def select(self, number: str | None) -> None:
        trains = self.drawing.trains if self.drawing else ()
        train = next((train for train in trains if train.number == number), None)
        if train is not self.selected:
            self.selected = train
            self._marks.update()
            self.selection_changed.emit()

    @property
    def frame(self) -> Frame:
        minutes, depths = self.box.viewRange()
        return Frame(self.box.geometry(), tuple(minutes), tuple(depths))

    def point_of(self, minute: float, depth: float) -> QPointF:
        """The pixel of a time of the day."""
        return self.frame.point(self.drawing.minute(minute) if self.drawing else minute, depth)

    def show_all(self) -> None:
        self.box.setRange(xRange=(0, DAY), yRange=self.box.state["limits"]["yLimits"], padding=0)

    def zoom(self, steps: float, upright: bool = False, at: QPointF | None = None) -> None:
        """The time axis, or the distances. Past the closest zoom the view does not creep."""
        frame = self.frame
        low, high = frame.depths if upright else frame.minutes
        least = self.box.state["limits"]["yRange" if upright else "xRange"][0] or 0
        factor = max(_ZOOM_STEP**-steps, least / (high - low))
        offset = (at or frame.plot.center()) - frame.plot.topLeft()
        centre = (
            frame.minutes[0] + offset.x() / frame.per_minute,
            frame.depths[0] + offset.y() / frame.per_km,
        )
        self.box.scaleBy((1, factor) if upright else (factor, 1), centre)

    def pan(self, pixels: QPointF) -> None:
        frame = self.frame
        self.box.translateBy((-pixels.x() / frame.per_minute, -pixels.y() / frame.per_km))

    def bring_into_view(self, minute: float, depth: float) -> None:
        """A place as a frame counts."""
        frame = self.frame
        if not frame.plot.contains(point := frame.point(minute, depth)):
            self.pan(frame.plot.center() - point)

    def zoom_to(self, minute: float, depth: float) -> None:
        """A few hours around a place, as a frame counts. A closer view stays as close."""
        earliest, latest = self.frame.minutes
        span = min(latest - earliest, _CLOSE_VIEW_MIN)
        start = min(max(minute - span / 2, 0), DAY - span)
        self.box.setXRange(start, start + span, padding=0)
        self.bring_into_view(minute, depth)

    def _conflict_at(self, point: QPointF) -> Conflict | None:
        if self.drawing is None or not self.editable:
            return None
        frame, spot = self.frame, self.drawing.spot
        away = {c: (frame.point(*spot(c)) - point).manhattanLength() for c in self._conflicts}
        return min((c for c in away if away[c] <= 2 * _REACH), key=away.__getitem__, default=None)

    def _lay_out(self) -> None:
        area = QRectF(self.viewport().rect())
        self._sheet.cover(area)
        self._marks.cover(area)
        if self.drawing is None:
            return
        margins, length = self.drawing.margins, max(self.drawing.layout.depths)
        self._full_margins = area.width() - sum(margins.widths(True)) >= _LEAST_PLOT_WIDTH
        left, right = margins.widths(self._full_margins)
        plot = area.adjusted(left + 2, margins.heading_height + 1, -max(right, 8) - 3, -3)
        plot.setSize(plot.size().expandedTo(QRectF(0, 0, 40, 40).size()))
        whole = self.frame.depths == tuple(self.box.state["limits"]["yLimits"])
        self.box.setGeometry(plot)
        spare = (
            length * 0.5 * margins.heading_height / max(plot.height() - margins.heading_height, 20)
        )
        self.box.setLimits(xMin=0, xMax=DAY, minXRange=_SHORTEST_VIEW_MIN)
        self.box.setLimits(yMin=-spare, yMax=length + spare, minYRange=length / 50)
        if whole:
            self.box.setYRange(-spare, length + spare, padding=0)
        self._redraw()

    def _redraw(self) -> None:
        self._sheet.update()
        self._marks.update()

    def _paint_sheet(self, painter: QPainter) -> None:
        theme = Theme.of(self.palette())
        painter.fillRect(self._sheet.boundingRect(), theme.background)
        if self.drawing:
            self.drawing.paint(painter, self.frame, theme, self._full_margins)

    def _paint_marks(self, painter: QPainter) -> None:
        if (drawing := self.drawing) is None:
            return
        frame, theme = self.frame, Theme.of(self.palette())
        painter.setClipRect(frame.plot)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if train := self._preview or self.selected:
            own = segments_of([train], drawing.layout, drawing.first_minute).within(frame)
            accent = colour_of(Ink.BLUE, theme)
            painter.setPen(QPen(accent, 3, c=Qt.PenCapStyle.RoundCap))
            draw_lines(painter, frame.mapped(own.lines))
            painter.setPen(QPen(accent, 1.5))
            painter.setBrush(theme.background)
            for point, _ in self._handles(train):
                painter.drawEllipse(point, 3.5, 3.5)
        drawing.paint_conflicts(painter, self._conflicts, frame, theme)

    def _handles(self, train: Train) -> list[tuple[QPointF, Callable[[int], Train]]]:
        """Where each stop can be taken hold of, and what moving it does."""
        if self.drawing is None:
            return []
        layout, handles = self.drawing.layout, []

        def moved(edit: Callable[..., Train], call: int, time: int, minutes: int) -> Train:
            return edit(train, call, time + minutes, layout) if minutes else train

        # Where the stations are crowded, handles would leave no line to take the train by.
        if self.frame.per_km * max(layout.depths) / len(layout.sections) < 3 * _REACH:
            return []
        for n, (station, arrival, departure) in enumerate(train.calls[1:-1], 1):
            for time, edit in {arrival: with_arrival, departure: with_departure}.items():
                point = self.point_of(time, layout.depths[station])
                handles.append((point, partial(moved, edit, n, time)))
        return [handle for handle in handles if self.frame.plot.contains(handle[0])]

    def _handle_at(self, point: QPointF) -> Callable[[int], Train] | None:
        handles = self._handles(self.selected) if self.selected else []
        near = [((at - point).manhattanLength(), -n, do) for n, (at, do) in enumerate(handles)]
        return min(near)[2] if near and min(near)[0] <= 1.5 * _REACH else None

    def _train_at(self, point: QPointF) -> Train | None:
        if self.drawing is None or not self.frame.plot.contains(point):
            return None
        if self.selected:  # in a tangle the chosen train stays the one in hand
            own = segments_of([self.selected], self.drawing.layout, self.drawing.first_minute)
            if nearest_train(own, self.frame, point, _REACH / 2) is not None:
                return self.selected
        found = nearest_train(self.drawing.segments, self.frame, point, _REACH)
        return None if found is None else self.drawing.trains[found]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        point, change = event.position(), None
        if event.button() == Qt.MouseButton.LeftButton and self.editable:
            change = self._handle_at(point)
            if change is None and (train := self._train_at(point)):
                self.select(train.number)
                change = train.shifted
        self._drag = _Drag(point, change)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, drag = event.position(), self._drag
        if drag is None:
            movable = self.editable and (self._handle_at(point) or self._train_at(point))
            shape = Qt.CursorShape.SizeHorCursor if movable else Qt.CursorShape.ArrowCursor
            self.viewport().setCursor(shape)
            return
        offset = point - drag.start
        drag.moved |= offset.manhattanLength() >= _DRAG_STARTS_AT
        if drag.moved and drag.change is None:
            drag.start = point
            self.pan(offset)
        elif drag.moved and drag.change:
            self._show_preview(drag.change(round(offset.x() / self.frame.per_minute)))

    def _show_preview(self, train: Train | None) -> None:
        if train != self._preview:
            self._preview = train
            self._marks.update()
            self.dragged.emit(train)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, train, self._drag = self._drag, self._preview, None
        self._show_preview(None)
        if train and train != self.selected:
            self.dropped.emit(train)
        elif drag and not drag.moved and (conflict := self._conflict_at(event.position())):
            self.conflict_clicked.emit(conflict)
        elif drag and not drag.moved and drag.change is None:
            self.select(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turned, keys = event.angleDelta(), event.modifiers()
        if turned.x() or keys & Qt.KeyboardModifier.ShiftModifier:
            self.pan(QPointF(turned.x() or turned.y(), 0))
        elif self.drawing and self._drag is None:
            upright = bool(keys & Qt.KeyboardModifier.ControlModifier)
            self.zoom(turned.y() / 120, upright, event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape:
            event.ignore()
        elif self._drag:
            self._drag = None
            self._show_preview(None)
        else:
            self.select(None)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if hasattr(self, "box"):  # pyqtgraph calls this while it is being made
            self._lay_out()

    def changeEvent(self, event: QEvent) -> None:
        QGraphicsView.changeEvent(self, event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "box"):
            self._redraw()
