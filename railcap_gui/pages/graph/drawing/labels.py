"""Chooses the train numbers and minute digits that fit. No two ever overlap."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF

from railcap_gui.pages.graph.drawing.geometry import Floats, Frame, Segments
from railcap_gui.pages.graph.drawing.paper_digits import Digit, placed_digits

_CELL = 2
_MOST_NUMBERS, _MOST_DIGITS = 70, 900
"""On a screen, roughly. More could not be read, and would slow a repaint."""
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

    def __init__(
        self, segments: Segments, frame: Frame, metrics: QFontMetricsF, on_screen: bool
    ) -> None:
        self._segments, self._frame, self._on_screen = segments, frame, on_screen
        self._plot, self._digit = frame.plot, metrics.horizontalAdvance("0")
        self._metrics, self._height = metrics, metrics.capHeight() + 1
        shape = (int(self._plot.right() / _CELL) + 2, int(self._plot.bottom() / _CELL) + 2)
        self._taken = np.zeros(shape, bool)

    def numbers(self, numbers: Sequence[str]) -> Iterator[Label]:
        """Each along its train's line, on the side that faces up."""
        segments, every = self._segments, 1
        if self._on_screen:
            # Odd, so that a timetable which alternates the directions shows both.
            every = int(np.count_nonzero(np.bincount(segments.train))) // _MOST_NUMBERS | 1
        runs = segments.where((segments.waits == 0) & (segments.train % every == 0))
        lines = self._frame.mapped(runs.lines)
        middles = (lines[:, :2] + lines[:, 2:]) / 2
        shown = np.flatnonzero(self._inside(middles[:, 0], middles[:, 1], 0, 0))
        if not self._on_screen:  # a low section's room is left to the digits
            tall = np.abs(lines[shown, 3] - lines[shown, 1]) >= 7 * self._height
            shown = shown[tall | ~np.isin(runs.train[shown], runs.train[shown[tall]])]
        shown = shown[np.lexsort((runs.call[shown], runs.train[shown]))]
        trains, firsts, counts = np.unique(runs.train[shown], True, return_counts=True)
        tried = shown[firsts[:, None] + (counts[:, None] * _NUMBER_TRIES).astype(int)]
        along = lines[tried, 2:] - lines[tried, :2]
        angle = np.arctan2(along[..., 1], along[..., 0])
        cosine, sine, lift = np.cos(angle), np.sin(angle), self._height / 2 + 2
        x, y = middles[tried, 0] + lift * sine, middles[tried, 1] - lift * cosine
        width = np.array([self._metrics.horizontalAdvance(numbers[n]) for n in trains])[:, None]
        half_x = (width * cosine + self._height * np.abs(sine)) / 2
        half_y = (width * np.abs(sine) + self._height * cosine) / 2
        fits = self._inside(x, y, half_x, half_y).tolist()
        edges = np.stack((x - half_x, x + half_x, y - half_y, y + half_y), axis=-1)
        for n, boxes in enumerate((edges // _CELL).astype(int).tolist()):
            for k, (left, right, top, bottom) in enumerate(boxes):
                area = self._taken[left : right + 1, top : bottom + 1]
                if fits[n][k] and not area.any():
                    area[:] = True
                    text, category = numbers[trains[n]], int(runs.category[tried[n, k]])
                    place = x[n, k], y[n, k], math.degrees(angle[n, k])
                    yield Label(text, category, *place, width[n, 0], self._height)
                    break

    def digits(self) -> Iterator[Label]:
        """The last digit of each time, in the obtuse angle between the train and the station.

        For a screen: one whose place is taken is left out, since zooming in brings it back.
        """
        segments, frame = self._segments, self._frame
        # Rows of digits hug both stations of a section, so it must be tall enough for two.
        heights = np.abs(segments.lines[:, 3] - segments.lines[:, 1]) * frame.per_km
        runs = segments.where(heights >= 2 * self._height + 6)
        lines = frame.mapped(runs.lines)
        downward = np.sign(lines[:, 3] - lines[:, 1])
        aside, off = self._digit / 2 + 1, downward * (self._height / 2 + 1.5)
        leaving = (lines[:, 0] - aside, lines[:, 1] + off, runs.lines[:, 0], runs.category)
        coming = (lines[:, 2] + aside, lines[:, 3] - off, runs.lines[:, 2], runs.category)
        found = np.concatenate((np.column_stack(leaving), np.column_stack(coming)[runs.stops == 1]))
        half_x, half_y = self._digit / 2, self._height / 2
        found = found[self._inside(found[:, 0], found[:, 1], half_x, half_y)]
        if len(found) > _MOST_DIGITS:
            return
        for dx in (-half_x, 0, half_x):
            for dy in (-half_y, 0, half_y):
                columns, rows = ((found[:, :2] + (dx, dy)) // _CELL).astype(int).T
                found = found[~self._taken[columns, rows]]
        last_x = last_y = -math.inf
        by_rows = found[np.lexsort((found[:, 0], found[:, 1].round(3)))]
        for x, y, minute, category in by_rows.tolist():
            # With less of a gap, two digits would read as one number.
            if abs(y - last_y) > 1 or x - last_x > 1.4 * self._digit:
                last_x, last_y, text = x, y, str(int(minute) % 10)
                yield Label(text, int(category), x, y, 0, self._digit, self._height)

    def all_digits(self, numbers: Sequence[Label]) -> Iterator[Label]:
        """For paper: a digit whose place is taken stands as near to it as it can."""
        runs, frame = self._segments.where(self._segments.waits == 0), self._frame
        aside, off = self._digit / 2 + 1, self._height / 2 + 1.5
        wanted = []
        for (x0, y0, x1, y1), (leaves, _, comes, _), category, stops in zip(
            frame.mapped(runs.lines).tolist(),
            runs.lines.tolist(),
            runs.category.tolist(),
            runs.stops.tolist(),
            strict=True,
        ):
            down, slope = math.copysign(1, y1 - y0), (x1 - x0) / (y1 - y0 or 1)
            wanted.append(Digit(x0 - aside, y0 + down * off, leaves, category, down, slope))
            if stops:
                wanted.append(Digit(x1 + aside, y1 - down * off, comes, category, -down, slope))
        shown = (d for d in wanted if frame.minutes[0] <= d.minute < frame.minutes[1])
        size, taken = (self._digit, self._height), (number.bounds() for number in numbers)
        for digit in placed_digits(shown, *size, self._plot, taken):
            yield Label(str(int(digit.minute) % 10), int(digit.category), *digit[:2], 0, *size)

    def _inside(
        self, x: NDArray[Any], y: NDArray[Any], half_x: Floats | float, half_y: Floats | float
    ) -> NDArray[np.bool_]:
        plot = self._plot
        across = (x - half_x >= plot.left()) & (x + half_x <= plot.right())
        upright = (y - half_y >= plot.top()) & (y + half_y <= plot.bottom())
        inside: NDArray[np.bool_] = across & upright
        return inside
