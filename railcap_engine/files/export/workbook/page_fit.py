"""How much room text takes on a sheet, and where its printed pages break."""

import textwrap
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

FONT_SIZE = 10
ROW_POINTS = 15
MARGINS_INCH = {"left": 0.8, "right": 0.45, "top": 0.75, "bottom": 0.75}

_LETTER_WIDTH = 1.12  # Cyrillic runs wider than the digit that column widths count in
_PADDING = 2
_TALLEST_ROW_POINTS = 409
_UPRIGHT_WIDTH = 135  # in characters; shrunk to the page, that is about 7 point type
_POINTS_A_CHARACTER = 5.6
_A4_POINTS = (595, 842)
_SAFE_SHARE = 0.97  # programs differ in how they scale a page


def text_width(text: str) -> float:
    """Roughly, in the characters that a column's width counts."""
    return len(text) * _LETTER_WIDTH + _PADDING


def word_width(text: str) -> float:
    return text_width(max(text.split(), key=len, default=""))


@lru_cache(maxsize=4096)
def wrapped_height(text: str, width: float, size: float) -> float:
    """In points. Excel fits no row to merged cells, and other programs fit none on opening."""
    letters = max(int((width - _PADDING) * FONT_SIZE / size / _LETTER_WIDTH), 1)
    lines = sum(len(textwrap.wrap(line, letters)) or 1 for line in text.split("\n"))
    return min(lines * size * 1.25 + 2.5, _TALLEST_ROW_POINTS)


def is_landscape(width: float) -> bool:
    return width > _UPRIGHT_WIDTH


def page_breaks(starts: Sequence[int], heights: Mapping[int, float], width: float) -> list[int]:
    """The rows that begin a page, such that no block is cut. `starts` ends with the last's end."""
    across, down = reversed(_A4_POINTS) if is_landscape(width) else _A4_POINTS
    across -= round(72 * (MARGINS_INCH["left"] + MARGINS_INCH["right"]))
    down -= round(72 * (MARGINS_INCH["top"] + MARGINS_INCH["bottom"]))
    page = _SAFE_SHARE * down * max(width * _POINTS_A_CHARACTER / across, 1)
    breaks, used = [], 0.0
    for start, end in pairwise(starts):
        height = sum(heights.get(row, ROW_POINTS) for row in range(start, end))
        if used and used + height > page:
            breaks.append(start)
            used = 0
        used += height
    return breaks
