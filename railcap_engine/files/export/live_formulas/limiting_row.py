"""What follows when another of a figure's rivals becomes the least: its name and its row."""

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

    def wins(self, rival: Figure) -> bool:
        return rival.value <= self.least.value + TOLERANCE

    def winning(self, rival: Figure, ledger: FigureCells, sheet: str) -> Live:
        """1 while the rival is the least, or else 0, for a cell on `sheet`."""
        own, least = (ledger.cell_of(figure).seen_from(sheet) for figure in (rival, self.least))
        return Live(f"IF({own}<={least}+{SLACK},1,0)", int(self.wins(rival)))

    def winner_name(self, ledger: FigureCells, backstage: HiddenSheet, sheet: str) -> Live:
        """The name of the first row that wins, for a cell on `sheet`."""
        rivals, hidden = self.least.rivals, backstage.sheet.name
        names = [_name(row, rival) for row, rival in zip(self.rows, rivals, strict=True)]
        wins = [self.winning(rival, ledger, hidden) for rival in rivals]
        kept = backstage.keep(names), backstage.keep(wins)
        found, tests = (first.seen_from(sheet, last) for first, last in kept)
        winner = next(name for name, rival in zip(names, rivals, strict=True) if self.wins(rival))
        return Live(f"INDEX({found},MATCH(1,{tests},0))", str(winner))


def _name(row: Row, rival: Figure) -> Label:
    first = row.cells[0]
    return first if isinstance(first, str | Text) and first else rival.name
