"""A chart of bars by name. A bar or a level that is a figure of the sheet follows that figure."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from railcap_engine.files.export.charts.series import (
    FONT,
    GRID,
    Series,
    axis_options,
    bar_options,
    curve_options,
    line_options,
)
from railcap_engine.files.export.live_formulas.figure_cells import FigureCells
from railcap_engine.files.export.live_formulas.hidden_sheet import Content, Live
from railcap_engine.files.export.live_formulas.limiting_row import LimitingRow
from railcap_engine.i18n import Label, joined
from railcap_engine.reports.chart import Box, Boxes, Chart, Curve, Level, Style
from railcap_engine.reports.document import Block, Table, cell_text, figures_in
from railcap_engine.working import Figure

_MOST_LABELLED_BARS = 30


def boxes_of(chart: Chart) -> list[Box]:
    return [box for mark in chart.marks if isinstance(mark, Boxes) for box in mark.boxes]


def is_bar_chart(chart: Chart) -> bool:
    """Bars from zero at named positions, and no series with two values at one position."""
    upright = _is_upright(chart)
    lying = chart.y.ticks and all(b.x0 == 0 and abs(b.y1 - b.y0) <= 1 for b in boxes_of(chart))
    positions = [
        *([_position(b, upright) for b in m.boxes] for m in chart.marks if isinstance(m, Boxes)),
        *([at for at, _ in _points(m, upright)] for m in chart.marks if isinstance(m, Curve)),
    ]
    return bool(boxes_of(chart) and (upright or lying)) and all(
        len(set(own)) == len(own) for own in positions
    )


def _is_upright(chart: Chart) -> bool:
    return bool(chart.x.ticks) and all(b.y0 == 0 and b.x1 - b.x0 <= 1 for b in boxes_of(chart))


def _position(box: Box, upright: bool) -> int:
    return round((box.x0 + box.x1 if upright else box.y0 + box.y1) / 2)


def _points(curve: Curve, upright: bool) -> list[tuple[int, float]]:
    along, across = (curve.xs, curve.ys) if upright else (curve.ys, curve.xs)
    return [
        (round(at), float(value))
        for at, value in zip(along, across, strict=True)
        if math.isfinite(at)
    ]


class Bars:
    """Always upright, since a spreadsheet cannot draw a level across lying bars."""

    def __init__(
        self,
        chart: Chart,
        series: Series,
        blocks: Sequence[Block],
        limiting_rows: Iterable[LimitingRow],
        figure_cells: FigureCells,
    ) -> None:
        self._chart, self._series, self._figure_cells = chart, series, figure_cells
        self._upright = _is_upright(chart)
        self._figures = list(dict.fromkeys(figures_in(blocks)))
        rows = [row for block in blocks if isinstance(block, Table) for row in block.rows]
        self._rows = {row.key: row for row in reversed(rows) if row.key is not None}
        self._limiting_rows = {
            rival: c for c in reversed([*limiting_rows]) for rival in c.least.rivals
        }

    def draw(self) -> Any:
        chart, series = self._chart, self._series
        along, across = (chart.x, chart.y) if self._upright else (chart.y, chart.x)
        every = {_position(box, self._upright): box for box in boxes_of(chart)}
        positions, ticks = sorted(every), dict(along.ticks or ())
        names = series.range([self._name(at, every[at], ticks) for at in positions])
        native = series.new_chart("column")
        apart = len(every) == len(boxes_of(chart))
        options: dict[str, Any] = {"overlap": 100 if apart else 0, "gap": 45}
        if len(every) <= _MOST_LABELLED_BARS:
            options["data_labels"] = _data_labels(every.values())
        for mark, bars in self._bar_series(apart):
            heights = [bars.get(at) for at in positions]
            series.add(native, mark.label, names, heights, options | bar_options(mark.style))
        self._add_lines(native, names, positions)
        if any(at % 1 for at in ticks):  # its title tells of the stations between, not drawn here
            along = replace(along, title="")
        native.set_x_axis(axis_options(along, label_position="low"))
        # Left to itself, a spreadsheet cuts off the feet of bars that are nearly alike.
        lowest = min(box.y1 if self._upright else box.x1 for box in boxes_of(chart))
        bottom = 0 if lowest >= 0 else None
        native.set_y_axis(axis_options(across, min=bottom, major_gridlines=GRID))
        return native

    def _bar_series(self, apart: bool) -> list[tuple[Boxes, Mapping[int, Content]]]:
        """An alert's bars are some of another series, and must not stay marked once untrue."""
        marks = [mark for mark in self._chart.marks if isinstance(mark, Boxes)]
        if any(mark.boxes for mark in marks if mark.style is not Style.ALERT):
            marks = [mark for mark in marks if mark.boxes]
        found = [{_position(b, self._upright): self._bar(b) for b in m.boxes} for m in marks]
        result: list[dict[int, Content]] = [{at: b[0] for at, b in own.items()} for own in found]
        alert = next((n for n, mark in enumerate(marks) if mark.style is Style.ALERT), None)
        hosts = [
            n for n, own in enumerate(found) if alert is not None and not own.keys() & found[alert]
        ]
        if alert is not None and hosts:
            host = hosts[0]
            for at, (bar, figure) in (found[host] | found[alert]).items():
                both = self._parted(bar, figure, at in found[alert]) if apart else (bar, None)
                result[host][at], result[alert][at] = both
            if not apart:  # it would take a place of its own in every group
                del marks[alert], result[alert]
        return list(zip(marks, result, strict=True))

    def _parted(self, bar: Content, figure: Figure | None, marked: bool) -> tuple[Content, Content]:
        """A bar's height in the plain series and in the alert's."""
        hidden_sheet = self._series.hidden_sheet
        if figure is None or not isinstance(bar, Live):
            return (None, bar) if marked else (bar, None)
        if limiting_row := self._limiting_rows.get(figure):
            test = limiting_row.is_limiting_formula(
                figure, self._figure_cells, hidden_sheet.sheet.name
            )
        elif marked:
            test = Live(f"IF({hidden_sheet.reference(self._series.changes)}=0,1,0)", 1)
        else:
            return bar, None
        plain, alert = (0, bar.stored) if test.stored else (bar.stored, 0)
        return (
            Live(f"{bar.formula}*(1-{test.formula})", plain),
            Live(f"{bar.formula}*{test.formula}", alert),
        )

    def _add_lines(self, native: Any, names: list[Any], positions: Sequence[int]) -> None:
        series, lines = self._series, self._series.new_chart("line")
        for mark in self._chart.marks:
            if isinstance(mark, Level) and mark.vertical != self._upright:
                level, figure = self._linked(mark.value, self._figures)
                # A label may quote the number, which would go out of date.
                label = figure.name if figure and mark.up_to is None else mark.label
                series.add(lines, label, names, [level] * len(positions), line_options(mark.style))
                if mark.up_to is not None:
                    top = [self._linked(mark.up_to, self._figures)[0]] * len(positions)
                    series.add(lines, label, names, top, line_options(mark.style))
            elif isinstance(mark, Curve) and (points := dict(_points(mark, self._upright))):
                values = [
                    self._linked(points[at], self._figures)[0] if at in points else None
                    for at in positions
                ]
                series.add(lines, mark.label, names, values, curve_options(mark))
        if lines.series:
            native.combine(lines)

    def _bar(self, box: Box) -> tuple[Content, Figure | None]:
        value, row = box.y1 if self._upright else box.x1, self._rows.get(box.key or "")
        near = [c for c in (row.cells if row else ()) if isinstance(c, Figure) and c.value == value]
        return self._linked(value, near or self._figures)

    def _linked(self, value: float, figures: Sequence[Figure]) -> tuple[Content, Figure | None]:
        """The cell of the one figure that has this very value, or else the bare value."""
        same = [figure for figure in figures if figure.value == value and not figure.rivals]
        rivals = [figure for figure in same if figure in self._limiting_rows]
        cells = {self._figure_cells.cell_of(figure): figure for figure in rivals or same}
        if len(cells) != 1:
            self._series.is_live = False
            return float(value), None
        [(cell, figure)] = cells.items()
        self._series.is_live &= cell not in self._figure_cells.frozen
        return Live(self._series.hidden_sheet.reference(cell), float(value)), figure

    def _name(self, position: int, box: Box, ticks: Mapping[float, Label]) -> Label:
        """Its own tick, or the two that it stands between."""
        if names := [ticks[at] for at in (position - 0.5, position, position + 0.5) if at in ticks]:
            return joined(names, " – ")
        row = self._rows.get(box.key or "")
        return cell_text(row.cells[0]) if row else str(position + 1)


def _data_labels(boxes: Iterable[Box]) -> dict[str, Any]:
    """With as many decimals as the bars' own texts. A zero is a bar of the other series."""
    found = (re.match(r"\d+[.,](\d+)", str(box.text)) for box in boxes)
    decimals = max((len(match[1]) for match in found if match), default=0)
    digits = f"0.{'0' * decimals}".rstrip(".")
    return {"value": True, "font": FONT, "num_format": f"{digits};-{digits};"}
