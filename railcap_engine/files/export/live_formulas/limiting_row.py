"""Excel formulas that move the "limiting" mark when an edit changes the worst section."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from railcap_engine.expressions import TOLERANCE
from railcap_engine.files.export.live_formulas.excel_formula import SLACK
from railcap_engine.files.export.live_formulas.figure_cells import FigureCells
from railcap_engine.files.export.live_formulas.hidden_sheet import HiddenSheet, Live
from railcap_engine.i18n import Label, Text
from railcap_engine.reports.document import Block, Row, Table
from railcap_engine.working import Figure


@dataclass(frozen=True)
class LimitingRow:
    """A figure that is the least of its rivals, with the table row that shows each rival."""

    least: Figure
    rows: Sequence[Row]

    @classmethod
    def among(cls, least: Figure, blocks: Iterable[Block]) -> "LimitingRow | None":
        """None unless one table shows every rival, each in a row of its own."""
        for table in (block for block in blocks if isinstance(block, Table)):
            found = {c: row for row in table.rows for c in row.cells if isinstance(c, Figure)}
            rows = [found[rival] for rival in least.rivals if rival in found]
            if len({id(row) for row in rows}) == len(least.rivals):
                return cls(least, rows)
        return None

    def is_limiting(self, rival: Figure) -> bool:
        return rival.value <= self.least.value + TOLERANCE

    def is_limiting_formula(self, rival: Figure, figure_cells: FigureCells, sheet: str) -> Live:
        """1 while the rival is the least, or else 0, for a cell on `sheet`."""
        own, least = (
            figure_cells.cell_of(figure).seen_from(sheet) for figure in (rival, self.least)
        )
        return Live(f"IF({own}<={least}+{SLACK},1,0)", int(self.is_limiting(rival)))

    def limiting_name(
        self, figure_cells: FigureCells, hidden_sheet: HiddenSheet, sheet: str
    ) -> Live:
        """The name of the first limiting row, for a cell on `sheet`."""
        rivals, hidden = self.least.rivals, hidden_sheet.sheet.name
        names = [_name(row, rival) for row, rival in zip(self.rows, rivals, strict=True)]
        is_limiting = [self.is_limiting_formula(rival, figure_cells, hidden) for rival in rivals]
        kept = hidden_sheet.keep(names), hidden_sheet.keep(is_limiting)
        found, tests = (first.seen_from(sheet, last) for first, last in kept)
        limiting = next(
            name for name, rival in zip(names, rivals, strict=True) if self.is_limiting(rival)
        )
        return Live(f"INDEX({found},MATCH(1,{tests},0))", str(limiting))


def _name(row: Row, rival: Figure) -> Label:
    first = row.cells[0]
    return first if isinstance(first, str | Text) and first else rival.name
