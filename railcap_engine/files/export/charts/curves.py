"""Native charts, for what a spreadsheet draws well: bars by name, and curves."""

import math
from collections.abc import Sequence
from typing import Any

from railcap_engine.files.export.charts.bars import is_bar_chart
from railcap_engine.files.export.charts.series import (
    FONT,
    GRID,
    Series,
    axis_options,
    curve_options,
    literal,
)
from railcap_engine.files.export.workbook.book import Worksheet
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.reports.chart import Axis, Chart, Curve, Level

CHART_ROWS = 16

_HEIGHT_PIXELS = 300
_WIDEST_PIXELS = 910
_PIXELS_A_CHARACTER = 7
_MOST_SERIES = 40


def is_drawable(chart: Chart) -> bool:
    """Occupation charts, train graphs and sketches are not: they are in the PDF."""
    if len(chart.marks) > _MOST_SERIES:
        return False
    curves = any(isinstance(mark, Curve) and len(mark.xs) for mark in chart.marks)
    return is_bar_chart(chart) or (curves and _is_numbered(chart.x) and _is_numbered(chart.y))


def _is_numbered(axis: Axis) -> bool:
    ticks = axis.ticks
    return ticks is None or (bool(ticks) and all(str(name) == f"{at:g}" for at, name in ticks))


def draw_curves(chart: Chart, series: Series) -> Any:
    """Their points are no cells of the sheet, so they do not follow a change."""
    native, x, y = series.new_chart("scatter"), chart.x, chart.y
    series.is_live = False
    day = MINUTES_PER_DAY if x.clock else 1
    curves = [mark for mark in chart.marks if isinstance(mark, Curve) and len(mark.xs)]
    x_ends = _ends(x, [value for curve in curves for value in curve.xs])
    y_ends = _ends(y, [value for curve in curves for value in curve.ys])
    for level in (mark for mark in chart.marks if isinstance(mark, Level)):
        for at in (level.value, level.up_to):
            if at is not None:
                points = ((at, at), y_ends) if level.vertical else (x_ends, (at, at))
                curves.append(Curve(level.label, *points, level.style))
    for curve in curves:
        xs = series.range([float(value) / day for value in curve.xs])
        series.add(native, curve.label, xs, [float(v) for v in curve.ys], curve_options(curve))
    low, high = (end and end / day for end in (_start(x), x.high))
    bottom = 0 if _start(y) == 0 else None  # a spreadsheet counts its ticks from the end given
    digits = "[h]:mm" if x.clock else "General"
    native.set_x_axis(axis_options(x, min=low, max=high, num_format=digits, label_position="low"))
    native.set_y_axis(axis_options(y, min=bottom, reverse=y.downward, major_gridlines=GRID))
    return native


def _ends(axis: Axis, values: Sequence[float]) -> tuple[float, float]:
    finite = [value for value in values if math.isfinite(value)] or [0]
    low, high = _start(axis), axis.high
    return min(finite) if low is None else low, max(finite) if high is None else high


def _start(axis: Axis) -> float | None:
    """Its first tick. The room below that is for marks that a spreadsheet does not draw."""
    return axis.ticks[0][0] if axis.ticks else axis.low


def place_chart(
    sheet: Worksheet, row: int, width: float, chart: Chart, native: Any, series: Series
) -> None:
    """Give a drawn chart its title and legend, and put it on the sheet."""
    title = {"name": literal(chart.title), "name_font": {**FONT, "size": 10, "bold": True}}
    native.set_title(title if str(chart.title) else {"none": True})
    unnamed = [index for index, label in enumerate(series.labels) if not label]
    legend = {"position": "bottom", "font": FONT, "delete_series": unnamed}
    native.set_legend(legend if any(series.labels) else {"none": True})
    pixels = min(int(width * _PIXELS_A_CHARACTER), _WIDEST_PIXELS)
    native.set_size({"width": pixels, "height": _HEIGHT_PIXELS})
    sheet.native.insert_chart(row, 0, native, {"description": str(chart.title), "y_offset": 4})
