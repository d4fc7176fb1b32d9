"""Finds room on paper for the minute digits. One whose place is taken moves to the nearest free."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from PySide6.QtCore import QRectF

_BUCKET = 24
_MOST_ROWS, _MOST_HALF_WIDTHS = 4, 8
"""How far a digit may move. Further off, nobody could tell whose it is."""
_MOVES = sorted(
    product(range(-_MOST_ROWS, _MOST_ROWS + 1), range(-_MOST_HALF_WIDTHS, _MOST_HALF_WIDTHS + 1)),
    # Along its own train's line is best, and across the station's line the worst.
    key=lambda move: abs(move[0]) + 0.6 * abs(move[1]) + 1.5 * (move[0] < 0),
)


class Digit(NamedTuple):
    """At its usual place."""

    x: float
    y: float
    minute: float
    category: float
    away: float
    """1 if it stands under its station's line, and -1 if over it."""
    slope: float
    """Of its train's line: across for each unit down."""


def placed_digits(
    digits: Iterable[Digit], width: float, height: float, plot: QRectF, taken: Iterable[QRectF]
) -> Iterator[Digit]:
    buckets: defaultdict[tuple[int, int], list[QRectF]] = defaultdict(list)

    def near(area: QRectF) -> list[list[QRectF]]:
        columns = range(int(area.left() // _BUCKET), int(area.right() // _BUCKET) + 1)
        rows = range(int(area.top() // _BUCKET), int(area.bottom() // _BUCKET) + 1)
        return [buckets[key] for key in product(columns, rows)]

    def claim(digit: Digit) -> bool:
        # With less of a gap, two digits would read as one number.
        area = QRectF(digit.x - 0.7 * width, digit.y - height / 2 - 0.2, 1.4 * width, height + 0.4)
        around = near(area)
        if not plot.contains(area) or any(area.intersects(o) for some in around for o in some):
            return False
        for some in around:
            some.append(area)
        return True

    for area in taken:
        for some in near(area):
            some.append(area)
    crowded = []
    for digit in digits:
        if claim(digit):
            yield digit
        else:
            crowded.append(digit)
    for digit in crowded:
        for rows, half_widths in _MOVES:
            down = digit.away * (rows * (height + 0.5) - 2.5 * (rows < 0))
            along = min(max(down * digit.slope, -2 * width), 2 * width) if rows > 0 else 0
            moved = digit._replace(x=digit.x + along + half_widths * width / 2, y=digit.y + down)
            if claim(moved):
                yield moved
                break
