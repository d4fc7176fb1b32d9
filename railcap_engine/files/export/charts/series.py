"""What the native charts share: their strokes, and their numbers on the hidden sheet."""

from collections.abc import Sequence
from typing import Any

from railcap_engine.files.export.live_formulas.hidden_sheet import Content, HiddenSheet
from railcap_engine.files.export.workbook.book import Address
from railcap_engine.i18n import Label
from railcap_engine.reports.chart import Axis, Curve, Style

FONT = {"name": "Arial", "size": 9, "bold": False}
GRID = {"visible": True, "line": {"color": "#DDDDDD"}}
# Colour, dash and hatch in the order of Style, so that a chart reads in black and white too.
_STROKES = (
    ("#1F63A8", "solid", None),
    ("#B85C00", "dash", "wide_upward_diagonal"),
    ("#1B7F5A", "dash_dot", "light_vertical"),
    ("#7D4AA8", "round_dot", "outlined_diamond"),
    ("#7A6A00", "long_dash_dot_dot", "percent_10"),
    ("#C22E2E", "long_dash", "wide_downward_diagonal"),
    ("#70767D", "solid", None),
)


def literal(text: Label) -> str:
    """XlsxWriter takes a name such as "=A1" or "Sheet!A1" for a reference."""
    return str(text).replace("!", "ǃ").lstrip("=")


def line_options(style: Style) -> dict[str, Any]:
    colour, dash, _ = _STROKES[style]
    width = 1 if style is Style.MUTED else 1.75
    return {"line": {"color": colour, "dash_type": dash, "width": width}}


def curve_options(curve: Curve) -> dict[str, Any]:
    colour = {"color": _STROKES[curve.style][0]}
    shape = "square" if curve.style in (Style.SECOND, Style.THIRD) else "circle"
    marker = {"type": shape, "size": 6, "border": colour, "fill": colour}
    line = line_options(curve.style) if curve.line else {"line": {"none": True}}
    return {**line, "marker": marker if curve.points else {"type": "none"}}


def bar_options(style: Style) -> dict[str, Any]:
    colour, _, hatch = _STROKES[style]
    pattern = {"pattern": {"pattern": hatch, "fg_color": colour, "bg_color": "#FFFFFF"}}
    fill = {"fill": {"color": "#E8E9EA" if style is Style.MUTED else "#A1BDDA"}}
    return {"border": {"color": colour}, **(pattern if hatch else fill)}


def axis_options(axis: Axis, **more: object) -> dict[str, Any]:
    return {"name": literal(axis.title), "name_font": FONT, "num_font": FONT, **more}


class Series:
    """The series of one chart."""

    def __init__(self, hidden_sheet: HiddenSheet, changes: Address) -> None:
        self.hidden_sheet = hidden_sheet
        self.changes = changes
        """The count of the changes in the inputs of the chart's part."""
        self.labels: list[str] = []
        """For the legend; empty for a series that stays out of it."""
        self.is_live = True

    def new_chart(self, kind: str) -> Any:
        return self.hidden_sheet.sheet.book.workbook.add_chart({"type": kind})

    def range(self, cells: Sequence[Content]) -> list[Any]:
        first, last = self.hidden_sheet.keep(cells)
        return [first.sheet, first.row, first.column, last.row, last.column]

    def add(
        self,
        chart: Any,
        label: Label,
        xs: list[Any],
        ys: Sequence[Content],
        options: dict[str, Any],
    ) -> None:
        self.labels.append("" if str(label) in self.labels else str(label))
        name = self.range([label or " "])[:3]
        chart.add_series({"name": name, "categories": xs, "values": self.range(ys), **options})
