"""Native charts, for what a spreadsheet draws well: bars by name, and curves."""

import math
from collections.abc import Sequence
from typing import Any

from railcap_engine.files.export.backstage import Backstage, Content, Live
from railcap_engine.files.export.book import Worksheet
from railcap_engine.files.export.contests import Contest
from railcap_engine.files.export.ledger import Ledger
from railcap_engine.i18n import Label, format_number, joined, tr
from railcap_engine.model.units import MINUTES_PER_DAY
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Curve, Level, Style
from railcap_engine.reports.document import Block, Table, cell_text, figures_in
from railcap_engine.working import Figure

CHART_ROWS = 16

_HEIGHT_PIXELS = 300
_PIXELS_A_CHARACTER = 7
_MOST_SERIES = 40
_MOST_LABELLED_BARS = 30
_FONT = {"name": "Arial", "size": 9, "bold": False}
_GRID = {"visible": True, "line": {"color": "#DDDDDD"}}
# Colour, dash and hatch in the order of Style, so that a chart reads in black and white too.
_STROKES = (
    ("#1F63A8", "solid", None),
    ("#B85C00", "dash", "wide_upward_diagonal"),
    ("#1B7F5A", "dash_dot", "light_vertical"),
    ("#7D4AA8", "round_dot", "outlined_diamond"),
    ("#7A6A00", "long_dash_dot_dot", "percent_10"),
    ("#C22E2E", "long_dash", "wide_downward_diagonal"),
    ("#70767D", "solid", "percent_25"),
)


def is_drawable(chart: Chart) -> bool:
    """Occupation charts, train graphs and sketches are not: they are in the PDF."""
    if len(chart.marks) > _MOST_SERIES:
        return False
    if _boxes(chart):
        return _upright(chart) is not None
    curves = any(isinstance(mark, Curve) and len(mark.xs) for mark in chart.marks)
    return curves and chart.x.ticks is None and chart.y.ticks is None


def add_chart(
    sheet: Worksheet,
    row: int,
    width: float,
    chart: Chart,
    blocks: Sequence[Block],
    contests: Sequence[Contest],
    ledger: Ledger,
    backstage: Backstage,
) -> None:
    """Draw a drawable chart. A bar or a level that is a figure of `blocks` follows that figure."""
    drawing = _Drawing(sheet, chart, blocks, contests, ledger, backstage)
    native = drawing.bars() if _boxes(chart) else drawing.curves()
    notes = [chart.title] if str(chart.title) else []
    notes += [] if drawing.is_live else [tr("(as exported)")]
    title = {"name": _literal(joined(notes, " ")), "name_font": {**_FONT, "size": 10, "bold": True}}
    native.set_title(title if notes else {"none": True})
    unnamed = [index for index, label in enumerate(drawing.labels) if not str(label)]
    legend = {"position": "bottom", "font": _FONT, "delete_series": unnamed}
    native.set_legend(legend if len(unnamed) < len(drawing.labels) else {"none": True})
    native.set_size({"width": int(min(width, 130) * _PIXELS_A_CHARACTER), "height": _HEIGHT_PIXELS})
    sheet.native.insert_chart(row, 0, native, {"description": str(chart.title)})


def _boxes(chart: Chart) -> list[Box]:
    return [box for mark in chart.marks if isinstance(mark, Boxes) for box in mark.boxes]


def _upright(chart: Chart) -> bool | None:
    """Whether the bars rise from zero or run right from it; None if the boxes are no such bars."""
    boxes = _boxes(chart)
    if chart.x.ticks and all(box.y0 == 0 and box.x1 - box.x0 <= 1 for box in boxes):
        return True
    if chart.y.ticks and all(box.x0 == 0 and abs(box.y1 - box.y0) <= 1 for box in boxes):
        return False
    return None


def _literal(text: Label) -> str:
    """XlsxWriter takes a name such as "=A1" or "Sheet!A1" for a reference."""
    return f"{text}".replace("!", "ǃ").lstrip("=")


def _line(style: Style) -> dict[str, Any]:
    colour, dash, _ = _STROKES[style]
    return {"color": colour, "dash_type": dash, "width": 1 if style is Style.MUTED else 1.75}


def _filling(style: Style) -> dict[str, Any]:
    colour, _, hatch = _STROKES[style]
    pattern = {"pattern": {"pattern": hatch, "fg_color": colour, "bg_color": "#FFFFFF"}}
    return {"border": {"color": colour}, **(pattern if hatch else {"fill": {"color": "#A1BDDA"}})}


def _axis(axis: Axis, **more: object) -> dict[str, Any]:
    return {"name": _literal(axis.title), "name_font": _FONT, "num_font": _FONT, **more}


class _Drawing:
    def __init__(
        self,
        sheet: Worksheet,
        chart: Chart,
        blocks: Sequence[Block],
        contests: Sequence[Contest],
        ledger: Ledger,
        backstage: Backstage,
    ) -> None:
        self._workbook, self._chart = sheet.book.workbook, chart
        self._ledger, self._backstage = ledger, backstage
        self._figures = list(dict.fromkeys(figures_in(blocks)))
        rows = [row for block in blocks if isinstance(block, Table) for row in block.rows]
        self._rows = {row.key: row for row in reversed(rows) if row.key is not None}
        self._contests = {rival: c for c in reversed(contests) for rival in c.least.rivals}
        self.labels: list[Label] = []
        self.is_live = True

    def bars(self) -> Any:
        """Always upright, since a spreadsheet cannot draw a level across lying bars."""
        chart, upright = self._chart, _upright(self._chart)
        along, across = (chart.x, chart.y) if upright else (chart.y, chart.x)
        marks = [mark for mark in chart.marks if isinstance(mark, Boxes)]
        series = [{_position(box, upright): box for box in mark.boxes} for mark in marks]
        first = {at: box for boxes in reversed(series) for at, box in boxes.items()}
        positions = sorted(first)
        names = self._range([self._bar_name(at, first[at], along) for at in positions])
        native = self._workbook.add_chart({"type": "column"})
        apart = sum(map(len, series)) == len(positions)
        moving = apart and [mark.style is Style.ALERT for mark in marks] in ([0, 1], [1, 0])
        decimals = max(len(str(b.text).replace(",", ".").partition(".")[2]) for b in first.values())
        digits = f"0.{'0' * min(decimals, 2)}".rstrip(".")
        labels = {"value": True, "font": _FONT, "num_format": f"{digits};-{digits};"}
        for mark, boxes in zip(marks, series, strict=True):
            values = [
                self._bar(first[at] if moving else boxes.get(at), upright, mark, moving)
                for at in positions
            ]
            options = {"overlap": 100 if apart else 0, "gap": 45, **_filling(mark.style)}
            if len(positions) <= _MOST_LABELLED_BARS:
                options["data_labels"] = labels
            self._add(native, mark.label, names, values, options)
        self._add_lines(native, names, positions, bool(upright))
        native.set_x_axis(_axis(along))
        native.set_y_axis(_axis(across, min=across.low, major_gridlines=_GRID))
        return native

    def curves(self) -> Any:
        chart, native = self._chart, self._workbook.add_chart({"type": "scatter"})
        self.is_live = False
        day = MINUTES_PER_DAY if chart.x.clock else 1
        curves = [mark for mark in chart.marks if isinstance(mark, Curve) and len(mark.xs)]
        x_ends = _ends(chart.x, [x for curve in curves for x in curve.xs])
        y_ends = _ends(chart.y, [y for curve in curves for y in curve.ys])
        for level in (mark for mark in chart.marks if isinstance(mark, Level)):
            for label, value in ((level.label, level.value), ("", level.up_to)):
                if value is not None:
                    points = (
                        ((value, value), y_ends) if level.vertical else (x_ends, (value, value))
                    )
                    curves.append(Curve(label, *points, level.style))
        for curve in curves:
            xs = self._range([float(x) / day for x in curve.xs])
            colour = {"color": _STROKES[curve.style][0]}
            shape = "square" if curve.style in (Style.SECOND, Style.THIRD) else "circle"
            marker = {"type": shape, "size": 6, "border": colour, "fill": colour}
            options = {
                "line": _line(curve.style) if curve.line else {"none": True},
                "marker": marker if curve.points else {"type": "none"},
            }
            self._add(native, curve.label, xs, [float(y) for y in curve.ys], options)
        low, high = (end and end / day for end in (chart.x.low, chart.x.high))
        digits = "[h]:mm" if chart.x.clock else "General"
        native.set_x_axis(
            _axis(chart.x, min=low, max=high, num_format=digits, label_position="low")
        )
        native.set_y_axis(
            _axis(
                chart.y,
                min=chart.y.low,
                max=chart.y.high,
                reverse=chart.y.downward,
                major_gridlines=_GRID,
            )
        )
        return native

    def _add_lines(self, native: Any, names: list[Any], at: Sequence[int], upright: bool) -> None:
        lines = self._workbook.add_chart({"type": "line"})
        for mark in self._chart.marks:
            if isinstance(mark, Level) and mark.vertical != upright:
                value = self._linked(mark.value, self._figures)
                # A label that quotes the number would go out of date.
                label = value[1].name if value[1] else mark.label
                self._add(lines, label, names, [value[0]] * len(at), {"line": _line(mark.style)})
            elif isinstance(mark, Curve) and upright:
                self.is_live = False
                heights = dict(zip(mark.xs, mark.ys, strict=True))
                values = [heights.get(position) for position in at]
                if any(value is not None for value in values):
                    self._add(lines, mark.label, names, values, {"line": _line(mark.style)})
        if lines.series:
            native.combine(lines)

    def _bar(self, box: Box | None, upright: bool | None, mark: Boxes, moving: bool) -> Content:
        """With `moving`, the bar is in the alert's series for as long as it is the least."""
        if box is None:
            return None
        row = self._rows.get(box.key or "")
        near = [cell for cell in row.cells if isinstance(cell, Figure)] if row else self._figures
        content, figure = self._linked(box.y1 if upright else box.x1, near)
        if not moving:
            return content
        contest = self._contests.get(figure) if figure else None
        if not (contest and figure and isinstance(content, Live)):
            return content if box in mark.boxes else None
        test = contest.winning(figure, self._ledger, self._backstage.sheet.name).formula
        alert = mark.style is Style.ALERT
        outcomes = f"{content.formula},0" if alert else f"0,{content.formula}"
        return Live(
            f"IF({test}=1,{outcomes})", figure.value if contest.wins(figure) == alert else 0
        )

    def _linked(self, value: float, figures: Sequence[Figure]) -> tuple[Content, Figure | None]:
        """The cell of the one figure that has this very value, or else the bare value."""
        same = [figure for figure in figures if figure.value == value and not figure.rivals]
        rivals = [figure for figure in same if figure in self._contests]
        cells = {self._ledger.cell_of(figure): figure for figure in rivals or same}
        if len(cells) != 1:
            self.is_live = False
            return float(value), None
        [(cell, figure)] = cells.items()
        self.is_live &= bool(figure.formula or figure.place)
        return Live(self._backstage.reference(cell), float(value)), figure

    def _bar_name(self, position: int, box: Box, axis: Axis) -> Label:
        ticks = dict(axis.ticks or ())
        if position in ticks:
            return ticks[position]
        row = self._rows.get(box.key or "")
        return cell_text(row.cells[0]) if row else format_number(position + 1)

    def _range(self, cells: Sequence[Content]) -> list[Any]:
        first, last = self._backstage.keep(cells)
        return [first.sheet, first.row, first.column, last.row, last.column]

    def _add(
        self,
        native: Any,
        label: Label,
        names: list[Any],
        values: Sequence[Content],
        options: dict[str, Any],
    ) -> None:
        known = str(label) in map(str, self.labels)
        self.labels.append("" if known else label)
        name = self._range([label or " "])[:3]
        native.add_series(
            {"name": name, "categories": names, "values": self._range(values), **options}
        )


def _position(box: Box, upright: bool | None) -> int:
    return round((box.x0 + box.x1 if upright else box.y0 + box.y1) / 2)


def _ends(axis: Axis, values: Sequence[float]) -> tuple[float, float]:
    finite = [value for value in values if math.isfinite(value)] or [0]
    low = min(finite) if axis.low is None else axis.low
    return low, max(finite) if axis.high is None else axis.high
