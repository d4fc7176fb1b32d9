"""The hidden sheet: the inputs as exported, to tell when they change, and the charts' numbers."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from railcap_engine.files.export.live_formulas.figure_cells import FigureCells
from railcap_engine.files.export.workbook.book import Address, Worksheet, runs
from railcap_engine.files.export.workbook.data_sheets import DataSheet
from railcap_engine.i18n import Label
from railcap_engine.model.problems import Place

_WATCHED_SPARE_ROWS = 3  # a row added under a table is a change too
_OUT_OF_DATE = {"font_color": "#8C8C8C", "italic": True}


@dataclass(frozen=True)
class Live:
    formula: str
    stored: str | float


Content: TypeAlias = Live | Label | float | None


class HiddenSheet:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        sheet.native.hide()
        self.changed = sheet.at(0, 0)
        """How many inputs differ from those exported."""
        self.ignored = sheet.at(0, 1)
        """How many of them no formula reads."""
        self._row = 1

    def reference(self, address: Address) -> str:
        return address.seen_from(self.sheet.name)

    def keep(self, cells: Sequence[Content]) -> tuple[Address, Address]:
        """Store a column of cells; return its first and its last."""
        first = self._row
        for row, content in enumerate(cells, first):
            if isinstance(content, Live):
                self.sheet.write_formula(row, 0, content.formula, content.stored, {})
            else:
                self.sheet.write(row, 0, content, {})
        self._row += max(len(cells), 1)
        return self.sheet.at(first, 0), self.sheet.at(self._row - 1, 0)

    def text_for(self, sheet: Worksheet, text: Label) -> str:
        """A reference to the text: inside a formula it could have no more than 255 letters."""
        return self.keep([text])[0].seen_from(sheet.name)

    def mirror(self, sheet: Worksheet, content: Live, row: int) -> str:
        """A hidden cell beside a sheet's columns, for a conditional format cannot read others."""
        sheet.write_formula(row, sheet.column_count, content.formula, content.stored, {})
        sheet.native.set_column(sheet.column_count, sheet.column_count, None, None, {"hidden": 1})
        return sheet.at(row, sheet.column_count).fixed

    def grey_out(self, sheet: Worksheet, cells: Iterable[Address]) -> str:
        """Grey the sheet's own `cells` once an input changes. Returns the test for a change."""
        changed = f"{self.mirror(sheet, Live(self.changed.seen_from(sheet.name), 0), 0)}>0"
        sheet.format_when(runs(at for at in cells if at.sheet == sheet.name), changed, _OUT_OF_DATE)
        return changed

    def watch(self, sheets: Iterable[DataSheet], figure_cells: FigureCells) -> None:
        """Make `changed` and `ignored` count."""
        followed = figure_cells.followed_places()
        counts = [self._watch_sheet(sheet, followed) for sheet in sheets]
        changed, ignored = [pair[0] for pair in counts], [pair[1] for pair in counts]
        # An input may be typed over where a result table shows it.
        for shown in figure_cells.shown:
            if figure_cells.input_of(shown.figure):
                exported = repr(float(shown.figure.value)).upper()
                differs = f"IFERROR(IF({self.reference(shown.address)}={exported},0,1),1)"
                changed.append(differs)
                home = figure_cells.cell_of(shown.figure)
                if shown.address != home:
                    other = self.reference(home)
                    ignored.append(f"IFERROR(IF({self.reference(shown.address)}={other},0,1),1)")
        for total, formulas in ((self.changed, changed), (self.ignored, ignored)):
            first, last = self.keep([Live(formula, 0) for formula in formulas])
            formula = f"SUM({first.seen_from(first.sheet, last)})"
            self.sheet.write_formula(total.row, total.column, formula, 0, {})

    def _watch_sheet(self, data: DataSheet, followed: Collection[Place]) -> tuple[str, str]:
        """Copy the sheet, and beside the copy mark the followed cells with 1."""
        addresses = [cell.address for cell in data.cells.values()]
        first = addresses[0]
        height = addresses[-1].row - first.row + 1 + _WATCHED_SPARE_ROWS
        width = addresses[-1].column - first.column + 1
        for place, cell in data.cells.items():
            row = self._row + cell.address.row - first.row
            column = cell.address.column - first.column
            if cell.content is not None:
                self.sheet.write(row, column, cell.content, {})
            if place in followed:
                self.sheet.write(row, column + width, 1, {})

        def block(corner: Address) -> str:
            last = Address(corner.sheet, corner.row + height - 1, corner.column + width - 1)
            return corner.seen_from(self.sheet.name, last)

        copy, marks = (block(self.sheet.at(self._row, column)) for column in (0, width))
        self._row += height
        # As text, or an empty cell would equal 0. An inserted or deleted row gives an error.
        differs = f'({block(first)}&""<>{copy}&"")'
        return (
            f"IFERROR(SUMPRODUCT({differs}*1),1)",
            f"IFERROR(SUMPRODUCT({differs}*({marks}<>1)),1)",
        )
