"""The planned graph, faded, with the late trains drawn over it as they really ran."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from railcap_engine.graph.delays.late_trains import LateTrain
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.graph import Ink
from railcap_gui.pages.graph.drawing.pens import colour_of
from railcap_gui.pages.graph.view import GraphView
from railcap_gui.widgets.theme import Theme

_FADING = 0.55
_LATE_WIDTH, _HELD_WIDTH, _CHOSEN_WIDTH = 3.2, 1.8, 7


class DelayView(GraphView):
    """A train made late is solid and bold, and one that it holds up is dashed.

    Only the 24 hours from the first late departure are drawn, since later days would cover them.
    """

    def __init__(self) -> None:
        super().__init__()
        self.editable = False
        self.late_trains: Sequence[LateTrain] = ()
        self.chosen: LateTrain | None = None

    def show_late(self, trains: Sequence[LateTrain], chosen: LateTrain | None = None) -> None:
        self.late_trains, self.chosen = trains, chosen
        self.viewport().update()

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        if self.drawing is None or not self.late_trains:
            return
        theme, plot = Theme.of(self.palette()), self.frame.plot
        veil = QColor(theme.background)
        veil.setAlphaF(_FADING)
        painter.save()
        painter.fillRect(plot, veil)
        painter.setClipRect(plot, Qt.ClipOperation.IntersectClip)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        late, held = colour_of(Ink.ORANGE, theme), colour_of(Ink.BLUE, theme)
        if self.chosen:
            self._draw(painter, self.chosen, QPen(theme.tint(held, 0.3), _CHOSEN_WIDTH))
        begins = min(t.planned.departure for t in self.late_trains if t.entry_delay_min)
        for train in self.late_trains:
            if train.entry_delay_min:
                self._draw(painter, train, QPen(late, _LATE_WIDTH))
            elif train is self.chosen or train.planned.departure < begins + DAY:
                self._draw(painter, train, QPen(held, _HELD_WIDTH, Qt.PenStyle.DashLine))
        painter.restore()

    def _draw(self, painter: QPainter, train: LateTrain, pen: QPen) -> None:
        """A train that passes the graph's right edge appears again at its left."""
        assert self.drawing
        frame, depths, first = self.frame, self.drawing.layout.depths, self.drawing.first_minute
        corners = [
            (time - first, depths[call.station])
            for call, visit in zip(train.planned.calls, train.visits, strict=True)
            for time in (visit.arrival, visit.departure)
        ]
        painter.setPen(pen)
        for day in range(int(corners[0][0] // DAY), int(corners[-1][0] // DAY) + 1):
            points: list[QPointF] = [frame.point(time - day * DAY, km) for time, km in corners]
            painter.drawPolyline(QPolygonF(points))
