"""A graph as arrays of line segments, and the frame that maps them to a screen or a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from railcap_engine.graph.layout import Layout
from railcap_engine.graph.trains import Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.traffic import Category

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]

CATEGORIES = tuple(Category)


@dataclass(frozen=True)
class Frame:
    """The part of the graph on show. Minutes count from the graph's first hour."""

    plot: QRectF
    minutes: tuple[float, float]
    depths: tuple[float, float]

    @property
    def per_minute(self) -> float:
        return self.plot.width() / (self.minutes[1] - self.minutes[0])

    @property
    def per_km(self) -> float:
        return self.plot.height() / (self.depths[1] - self.depths[0])

    def x(self, minute: float) -> float:
        return self.plot.left() + (minute - self.minutes[0]) * self.per_minute

    def y(self, depth: float) -> float:
        return self.plot.top() + (depth - self.depths[0]) * self.per_km

    def point(self, minute: float, depth: float) -> QPointF:
        return QPointF(self.x(minute), self.y(depth))

    def mapped(self, lines: Floats) -> Floats:
        """Rows of (minute, depth, minute, depth) in the device's units."""
        scale, origin = (self.per_minute, self.per_km), (self.x(0), self.y(0))
        mapped: Floats = lines * np.array(scale * 2) + np.array(origin * 2)
        return mapped

    def cut(self, lines: Floats) -> Floats:
        """Lines ended at the frame's first and last minute, for SVG viewers that do not clip."""
        x0, y0, x1, y1 = lines.T
        start, end = x0.clip(*self.minutes), x1.clip(*self.minutes)
        slope = (y1 - y0) / (x1 - x0)
        return np.column_stack((start, y0 + slope * (start - x0), end, y0 + slope * (end - x0)))


class Segments(NamedTuple):
    """Each is a run over a section, or a wait at a station, of a train."""

    lines: Floats
    train: Ints
    """Its place among the trains."""
    call: Ints
    """The call that it starts from."""
    category: Ints
    stops: Ints
    """Whether the train is at rest at its end."""
    waits: Ints

    def where(self, chosen: NDArray[np.bool_]) -> "Segments":
        rows = np.flatnonzero(chosen)
        lines, *rest = self
        return Segments(lines.take(rows, axis=0), *(column.take(rows) for column in rest))

    def within(self, frame: Frame, least_wait: float = 0) -> "Segments":
        """`least_wait` leaves out the waits that are drawn shorter than so many units."""
        x0, y0, x1, y1 = self.lines.T
        (earliest, latest), (top, bottom) = frame.minutes, frame.depths
        across = (x1 >= earliest) & (x0 <= latest)
        across &= (self.waits == 0) | (x1 - x0 >= least_wait / frame.per_minute)
        return self.where(across & (np.maximum(y0, y1) >= top) & (np.minimum(y0, y1) <= bottom))


def segments_of(trains: Sequence[Train], layout: Layout, first_minute: int) -> Segments:
    """A segment that passes the graph's right edge appears again at its left."""
    calls = np.array([call for train in trains for call in train.calls], int).reshape(-1, 3)
    lengths = np.array([len(train.calls) for train in trains], int)
    train = np.repeat(np.arange(len(trains)), lengths)
    call = np.arange(len(calls)) - np.repeat(lengths.cumsum() - lengths, lengths)
    category = np.array([CATEGORIES.index(train.category) for train in trains], int)[train]
    depth = np.array(layout.depths)[calls[:, 0]]
    arrival, departure = calls[:, 1] - first_minute, calls[:, 2] - first_minute
    last = call == lengths[train] - 1
    runs, waits = np.flatnonzero(~last), np.flatnonzero(departure > arrival)
    lines = np.concatenate(
        [
            np.column_stack((departure[runs], depth[runs], arrival[runs + 1], depth[runs + 1])),
            np.column_stack((arrival[waits], depth[waits], departure[waits], depth[waits])),
        ]
    )
    lines[:, 0::2] -= lines[:, :1] // DAY * DAY
    wrapped = np.flatnonzero(lines[:, 2] >= DAY)
    own = np.concatenate((runs, waits))
    stops = np.concatenate(((last | (departure > arrival))[runs + 1], np.ones(len(waits), bool)))
    columns = (train[own], call[own], category[own], stops, np.arange(len(own)) >= len(runs))
    return Segments(
        np.concatenate((lines, lines[wrapped] - (DAY, 0, DAY, 0))),
        *(np.concatenate((column, column[wrapped])).astype(np.int64) for column in columns),
    )


def nearest_train(segments: Segments, frame: Frame, point: QPointF, reach: float) -> int | None:
    """The train whose line passes nearest to a point, if within reach."""
    if not len(segments.lines):
        return None
    lines = frame.mapped(segments.lines)
    along, to_point = lines[:, 2:] - lines[:, :2], (point.x(), point.y()) - lines[:, :2]
    share = np.clip((to_point * along).sum(axis=1) / (along**2).sum(axis=1), 0, 1)
    distances = np.hypot(*(to_point - share[:, None] * along).T)
    return int(segments.train[distances.argmin()]) if distances.min() <= reach else None
