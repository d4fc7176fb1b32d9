"""Chooses the train numbers and minute digits that fit. No two ever overlap."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF

from railcap_gui.graph.figure import Floats, Frame, Segments

_CELL = 2
_MOST_DIGITS = 900
"""On a screen. More could not be read, and would slow a repaint."""
_NUMBER_TRIES = (0.0, 0.999, 0.3, 0.7, 0.5)
"""Where a number is tried, as shares of the train's runs on show."""


class Label(NamedTuple):
    text: str
    category: int
    x: float
    y: float
    """Of its centre."""
    angle: float
    width: float
    height: float

    def bounds(self) -> QRectF:
        cosine, sine = (abs(f(math.radians(self.angle))) for f in (math.cos, math.sin))
        width = self.width * cosine + self.height * sine
        height = self.width * sine + self.height * cosine
        return QRectF(self.x - width / 2, self.y - height / 2, width, height)


class Labeller:
    """Numbers go first, then digits in the room that is left."""

    def __init__(self, segments: Segments, frame: Frame, metrics: QFontMetricsF) -> None:
        self._runs = segments.where(segments.waits == 0)
        self._lines = frame.mapped(self._runs.lines)
        self._plot, self._digit = frame.plot, metrics.horizontalAdvance("0")
        self._metrics, self._height = metrics, metrics.capHeight() + 1
        shape = (int(self._plot.right() / _CELL) + 2, int(self._plot.bottom() / _CELL) + 2)
        self._taken = np.zeros(shape, bool)

    def numbers(self, numbers: Sequence[str]) -> Iterator[Label]:
        """Each along its train's line, on the side that faces up."""
        middles = (self._lines[:, :2] + self._lines[:, 2:]) / 2
        shown = np.flatnonzero(self._inside(middles[:, 0], middles[:, 1], 0, 0))
        shown = shown[np.lexsort((self._runs.call[shown], self._runs.train[shown]))]
        trains, firsts, counts = np.unique(self._runs.train[shown], True, return_counts=True)
        tried = shown[firsts[:, None] + (counts[:, None] * _NUMBER_TRIES).astype(int)]
        along = self._lines[tried, 2:] - self._lines[tried, :2]
        angle = np.arctan2(along[..., 1], along[..., 0])
        cosine, sine, lift = np.cos(angle), np.sin(angle), self._height / 2 + 2
        x, y = middles[tried, 0] + lift * sine, middles[tried, 1] - lift * cosine
        width = np.array([self._metrics.horizontalAdvance(numbers[n]) for n in trains])[:, None]
        half_x = (width * cosine + self._height * np.abs(sine)) / 2
        half_y = (width * np.abs(sine) + self._height * cosine) / 2
        fits = self._inside(x, y, half_x, half_y).tolist()
        cells = (np.stack((x - half_x, x + half_x, y - half_y, y + half_y), -1) // _CELL).astype(
            int
        )
        for n, (train, boxes) in enumerate(zip(trains.tolist(), cells.tolist(), strict=True)):
            for k, (left, right, top, bottom) in enumerate(boxes):
                area = self._taken[left : right + 1, top : bottom + 1]
                if fits[n][k] and not area.any():
                    area[:] = True
                    category, degrees = (
                        int(self._runs.category[tried[n, k]]),
                        math.degrees(angle[n, k]),
                    )
                    yield Label(
                        numbers[train],
                        category,
                        x[n, k],
                        y[n, k],
                        degrees,
                        width[n, 0],
                        self._height,
                    )
                    break

    def digits(self, on_screen: bool) -> Iterator[Label]:
        """The last digit of each time, in the obtuse angle between the train and the station."""
        runs, lines = self._runs, self._lines
        downward = np.sign(lines[:, 3] - lines[:, 1])
        # Rows of digits hug both stations of a section, so it must be tall enough for two.
        tall = np.abs(lines[:, 3] - lines[:, 1]) >= 2 * self._height + 6
        aside, off = self._digit / 2 + 1, downward * (self._height / 2 + 1.5)
        leaving = (lines[:, 0] - aside, lines[:, 1] + off, runs.lines[:, 0], runs.category)
        coming = (lines[:, 2] + aside, lines[:, 3] - off, runs.lines[:, 2], runs.category)
        found = np.concatenate(
            (np.column_stack(leaving)[tall], np.column_stack(coming)[tall & (runs.stops == 1)])
        )
        half_x, half_y = self._digit / 2, self._height / 2
        found = found[self._inside(found[:, 0], found[:, 1], half_x, half_y)]
        if on_screen and len(found) > _MOST_DIGITS:
            return
        for dx in (-half_x, 0, half_x):
            for dy in (-half_y, 0, half_y):
                columns, rows = ((found[:, :2] + (dx, dy)) // _CELL).astype(int).T
                found = found[~self._taken[columns, rows]]
        last_x = last_y = -math.inf
        for x, y, minute, category in found[
            np.lexsort((found[:, 0], found[:, 1].round(3)))
        ].tolist():
            if abs(y - last_y) > 1 or x - last_x > 1.4 * self._digit:
                last_x, last_y = x, y
                yield Label(
                    str(int(minute) % 10), int(category), x, y, 0, self._digit, self._height
                )

    def _inside(
        self, x: NDArray[Any], y: NDArray[Any], half_x: Floats | float, half_y: Floats | float
    ) -> NDArray[np.bool_]:
        plot = self._plot
        across = (x - half_x >= plot.left()) & (x + half_x <= plot.right())
        upright = (y - half_y >= plot.top()) & (y + half_y <= plot.bottom())
        inside: NDArray[np.bool_] = across & upright
        return inside
