"""Speed, limit and time over distance, above the driving mode, heating and elevation."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPen
from PySide6.QtWidgets import QVBoxLayout, QWidget

from railcap_engine.i18n import Label, format_number, joined, tr
from railcap_engine.model.fields.units import KMH, METRES, MIN
from railcap_engine.model.rolling_stock import CELSIUS
from railcap_engine.reports.chart import Style
from railcap_engine.reports.traction.run import DISTANCE_TITLE, highest_speed_kmh
from railcap_engine.reports.traction.series import MODE_LOOKS, Ground, Heat, Series
from railcap_gui.pages.traction.plot_parts import Legend, NumberAxis, StationNames
from railcap_gui.plots.strokes import pen_for
from railcap_gui.widgets.common import label, tooltip
from railcap_gui.widgets.theme import Theme

_AXIS_WIDTH = 52
_MODE_HEIGHT = 30
_HEAT_HEIGHT = 56
_KEY_STEPS = 100
_ZOOM = 1.5
_SMOOTHED_POINTS = 3000
_SHORTEST_VIEW_KM = 0.05


class SpeedPlot(QWidget):
    """The wheel or + and − zoom, dragging pans, and the pointer or ← → move the cursor."""

    clicked_at = Signal(float)
    """The kilometre of a click."""

    def __init__(self) -> None:
        super().__init__()
        self.ground: Ground | None = None
        self.series: Sequence[Series] = ()
        self.cursor_km = 0.0
        self.legend, self.reading = Legend(), label()
        self.reading.setWordWrap(False)
        self.reading.setMinimumWidth(1)
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.ci.setContentsMargins(2, 7, 2, 0)
        self.canvas.ci.setSpacing(2)
        self._plots = [self._add_plot(row) for row in range(4)]
        self.speed, self.modes, self.heat, self.profile = self._plots
        self.modes.setFixedHeight(_MODE_HEIGHT)
        self.canvas.ci.layout.setRowStretchFactor(0, 5)
        self.canvas.ci.layout.setRowStretchFactor(3, 4)
        self._cursors: list[Any] = []
        self._bands: list[Any] = []
        self.canvas.scene().sigMouseMoved.connect(self._point)
        self.canvas.scene().sigMouseClicked.connect(self._click)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(str(tr("Speed profile")))
        keys = tr("The wheel or + and − zoom, ← and → move the cursor, and Home shows it all.")
        self.reading.setToolTip(tooltip(keys))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(2)
        for widget in (self.legend, self.canvas, self.reading):
            layout.addWidget(widget, int(widget is self.canvas))

    def _add_plot(self, row: int) -> Any:
        axes = {side: NumberAxis(side) for side in ("left", "right", "bottom")}
        plot = self.canvas.addPlot(row=row, col=0, axisItems=axes, enableMenu=False)
        plot.hideButtons()
        plot.setMouseEnabled(x=True, y=False)
        plot.disableAutoRange()
        plot.showAxis("right")
        plot.showAxis("bottom", row == 3)
        for side, has_scale in (("left", row != 1), ("right", row == 0)):
            axes[side].setWidth(_AXIS_WIDTH)
            if not has_scale:
                axes[side].setTicks([])
        if row:
            plot.setXLink(self.canvas.getItem(0, 0))
        return plot

    def show_run(self, ground: Ground | None, series: Sequence[Series]) -> None:
        """The first train, then any that is laid over it. The view stays while the length does."""
        is_same_line = self.ground and ground and self.ground.km[-1] == ground.km[-1]
        self.ground, self.series = ground, series
        self._draw()
        if not is_same_line:
            self.show_all()

    def show_all(self) -> None:
        self.speed.setXRange(0, self.ground.km[-1] if self.ground else 1, padding=0)

    def mark(self, start_km: float, end_km: float) -> None:
        """Shade a section."""
        for band in self._bands:
            band.setRegion((start_km, end_km))
            band.show()

    def _draw(self) -> None:
        theme = Theme.of(self.palette())
        self.canvas.setBackground(theme.background)
        self.canvas.setVisible(self.ground is not None)
        self.legend.clear()
        self._cursors, self._bands = [], []
        for plot in self._plots:
            plot.clear()
            for side in ("left", "right", "bottom"):
                plot.getAxis(side).setPen(theme.muted)
                plot.getAxis(side).setTextPen(theme.text)
        heat = self.series[0].heat if self.ground and self.series else None
        self.heat.setVisible(heat is not None)
        self.heat.setFixedHeight(_HEAT_HEIGHT if heat else 0)
        if self.ground:
            self._draw_ground(self.ground, theme)
            if self.series:
                self._draw_trains(theme)
            if heat:
                self._draw_heat(heat, theme)
            for plot in self._plots:
                self._add_guides(plot, self.ground, theme)
        self.move_cursor(self.cursor_km)

    def _draw_ground(self, ground: Ground, theme: Theme) -> None:
        low, high = float(ground.elevations_m.min()), float(ground.elevations_m.max())
        margin = max(0.1 * (high - low), 2)
        fill = theme.tint(theme.muted, 0.14)
        self.profile.plot(
            ground.km,
            ground.elevations_m,
            pen=pg.mkPen(theme.text),
            fillLevel=low - margin,
            brush=fill,
        )
        pen = pg.mkPen(theme.text, width=5)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        for start, end in ground.tunnels_km:
            inside = (ground.km >= start) & (ground.km <= end)
            self.profile.plot(ground.km[inside], ground.elevations_m[inside], pen=pen)
        if ground.tunnels_km:
            self.legend.add_line(tr("Tunnel"), pen)
        self.profile.addItem(
            StationNames(ground.stations, theme.text, self.font()), ignoreBounds=True
        )
        self.profile.setYRange(low - margin, high + 4 * margin, padding=0)
        self._name_axis(self.profile, "left", METRES, theme)
        self._name_axis(self.profile, "bottom", DISTANCE_TITLE, theme)

    def _draw_trains(self, theme: Theme) -> None:
        first = self.series[0]
        top_kmh = 1.12 * highest_speed_kmh(self.series)
        # Time shares the speed's view, at a scale of its own.
        minutes_per_kmh = 1.05 * max(float(one.times_min.max()) for one in self.series) / top_kmh
        arrow = "←" if first.is_reversed else "→"
        self._line(tr("Speed limit"), first.limit_km, first.limits_kmh, pen_for(Style.ALERT, theme))
        for one, style in zip(self.series, (Style.FIRST, Style.SECOND), strict=False):
            pen = pen_for(style, theme)
            self._line(joined((one.name, arrow), " "), one.km, one.speeds_kmh, pen)
            thin = QPen(pen)
            thin.setColor(theme.muted)
            thin.setWidthF(1)
            name = tr("Time from the start") if one is first else ""
            self._line(name, one.km, one.times_min / minutes_per_kmh, thin)
        self.speed.setYRange(0, top_kmh, padding=0)
        self.speed.getAxis("right").setScale(minutes_per_kmh)
        self._name_axis(self.speed, "left", KMH, theme)
        self._name_axis(self.speed, "right", MIN, theme)
        for mode, (name, style, height) in MODE_LOOKS.items():
            if spans := [span[:2] for span in first.spans if span[2] is mode]:
                starts, ends = np.array(spans).T
                colour = theme.colour(style)
                bars = pg.BarGraphItem(x0=starts, x1=ends, height=height, brush=colour, pen=colour)
                self.modes.addItem(bars)
                self.legend.add_bar(name, colour, height)
        self.modes.setYRange(-1.05, 1.05, padding=0)

    def _draw_heat(self, first: Heat, theme: Theme) -> None:
        top_c = first.limit_c
        for one, style in zip(self.series, (Style.FOURTH, Style.SECOND), strict=False):
            if one.heat:
                pen = pen_for(style, theme)
                pen.setCosmetic(True)
                if one.heat is first:
                    pen.setStyle(Qt.PenStyle.SolidLine)
                self.heat.plot(one.heat.km, one.heat.rises_c, pen=pen, antialias=True)
                top_c = max(top_c, float(one.heat.rises_c.max()))
                if one.heat is first:
                    name = tr("Winding rise, {limit:.0f} °C allowed", limit=first.limit_c)
                    self.legend.add_line(name, pen)
        limit = pen_for(Style.ALERT, theme)
        limit.setCosmetic(True)
        self.heat.plot(first.km[[0, -1]], [first.limit_c] * 2, pen=limit)
        self.heat.setYRange(0, 1.15 * top_c, padding=0)
        ticks = [(value, format_number(value, 0)) for value in (first.limit_c / 2, first.limit_c)]
        self.heat.getAxis("left").setTicks([ticks])
        self._name_axis(self.heat, "left", CELSIUS, theme)

    def _line(self, name: Label, xs: Any, ys: Any, pen: QPen) -> None:
        pen.setCosmetic(True)
        curve = self.speed.plot(xs, ys, pen=pen, antialias=len(xs) < _SMOOTHED_POINTS)
        curve.setClipToView(True)
        if name:
            self.legend.add_line(name, pen)

    @staticmethod
    def _name_axis(plot: Any, side: str, name: Label, theme: Theme) -> None:
        plot.setLabel(side, str(name), color=theme.muted.name())

    def _add_guides(self, plot: Any, ground: Ground, theme: Theme) -> None:
        length_km = float(ground.km[-1])
        plot.setLimits(xMin=0, xMax=length_km, minXRange=min(_SHORTEST_VIEW_KM, length_km))
        places = np.repeat([km for km, _ in ground.stations], 2)
        heights = np.tile(plot.viewRange()[1], len(ground.stations))
        stations = pg.PlotCurveItem(
            places, heights, connect="pairs", pen=theme.tint(theme.text, 0.3)
        )
        shade = theme.colour(Style.FIRST)
        shade.setAlpha(36)
        band = pg.LinearRegionItem(brush=shade, pen=pg.mkPen(None), movable=False)
        band.hide()
        cursor = pg.InfiniteLine(pen=pg.mkPen(theme.text, style=Qt.PenStyle.DashLine))
        for item in (stations, band, cursor):
            plot.addItem(item, ignoreBounds=True)
        self._bands.append(band)
        self._cursors.append(cursor)

    def move_cursor(self, km: float) -> None:
        ground = self.ground
        if ground is None:
            self.reading.clear()
            return
        self.cursor_km = km = min(max(km, 0), float(ground.km[-1]))
        for cursor in self._cursors:
            cursor.setValue(km)
        uphill = -1 if self.series and self.series[0].is_reversed else 1
        place = tr(
            "km {km:.2f}: {elevation:.0f} m, {grade:.1f} ‰",
            km=km,
            elevation=ground.elevation_m(km),
            grade=uphill * ground.grade(km),
        )
        parts: list[Label] = [place]
        for one in self.series:
            state = tr(
                "{speed:.1f} km/h, {time:.1f} min", speed=one.speed_kmh(km), time=one.time_min(km)
            )
            rise = [tr("{rise:.0f} °C", rise=one.heat.rise_c(km))] if one.heat else []
            parts.append(joined((state, *rise, MODE_LOOKS[one.mode(km)].label)))
        if self.series:
            parts.insert(
                1, tr("limit {speed}", speed=format_number(self.series[0].limit_kmh(km), 0))
            )
        self.reading.setText(str(joined(parts, " | ")))

    def _point(self, at: QPointF) -> None:
        self.move_cursor(self.speed.vb.mapSceneToView(at).x())

    def _click(self, event: Any) -> None:
        self.setFocus()
        self._point(event.scenePos())
        if event.double():
            self.show_all()
        self.clicked_at.emit(self.cursor_km)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        low, high = self.speed.viewRange()[0]
        key = event.key()
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            step = (high - low) / _KEY_STEPS * (1 if key == Qt.Key.Key_Right else -1)
            self.move_cursor(min(max(self.cursor_km, low), high) + step)
            if not low <= self.cursor_km <= high:
                self.speed.vb.translateBy(x=step)
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            scale = _ZOOM if key == Qt.Key.Key_Minus else 1 / _ZOOM
            self.speed.vb.scaleBy(x=scale, center=(self.cursor_km, 0))
        elif key == Qt.Key.Key_Home:
            self.show_all()
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() is QEvent.Type.PaletteChange and self.ground:
            self._draw()
