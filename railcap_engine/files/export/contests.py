"""What follows when another of a figure's rivals becomes the least: its name and its row."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from railcap_engine.files.export.backstage import Backstage, Content, Live
from railcap_engine.files.export.book import Address
from railcap_engine.files.export.formulas import SLACK
from railcap_engine.files.export.ledger import Ledger
from railcap_engine.i18n import Label, Text
from railcap_engine.reports.document import Block, Row, Table
from railcap_engine.working import TOLERANCE, Figure


@dataclass(frozen=True)
class Contest:
    """A figure that is the least of its rivals, with the table row that shows each rival."""

    least: Figure
    rows: Sequence[Row]

    @classmethod
    def among(cls, least: Figure, blocks: Iterable[Block]) -> "Contest | None":
        """None unless one table shows every rival, each in a row of its own."""
        for table in (block for block in blocks if isinstance(block, Table)):
            found = {c: row for row in table.rows for c in row.cells if isinstance(c, Figure)}
            rows = [found[rival] for rival in least.rivals if rival in found]
            if len({id(row) for row in rows}) == len(least.rivals):
                return cls(least, rows)
        return None

    def wins(self, rival: Figure) -> bool:
        return rival.value <= self.least.value + TOLERANCE

    def test(self, rival: Figure, ledger: Ledger, sheet: str) -> str:
        """The formula for "this rival is the least now", for a cell on `sheet`."""
        own, least = (ledger.cell_of(figure).seen_from(sheet) for figure in (rival, self.least))
        return f"{own}<={least}+{SLACK}"

    def winner_name(self, ledger: Ledger, backstage: Backstage, sheet: str) -> Live:
        names = [_name(row, rival) for row, rival in zip(self.rows, self.least.rivals, strict=True)]
        return Live(self._of_winner(names, ledger, backstage, sheet), str(names[self._winner]))

    def companion(
        self, figure: Figure, at: Address, ledger: Ledger, backstage: Backstage
    ) -> str | None:
        """For a figure taken from the winner's row, the formula for that of whichever row wins."""
        cells = self.rows[self._winner].cells
        column = next((index for index, cell in enumerate(cells) if cell is figure), None)
        if column is None:
            return None
        peers = [cell for row in self.rows if isinstance(cell := row.cells[column], Figure)]
        if len(peers) < len(self.rows):
            return None
        values = [Live(backstage.reference(ledger.cell_of(peer)), peer.value) for peer in peers]
        return self._of_winner(values, ledger, backstage, at.sheet)

    @property
    def _winner(self) -> int:
        return next(index for index, rival in enumerate(self.least.rivals) if self.wins(rival))

    def _of_winner(
        self, values: Sequence[Content], ledger: Ledger, backstage: Backstage, sheet: str
    ) -> str:
        tests = [
            Live(f"IF({self.test(rival, ledger, backstage.sheet.name)},1,0)", int(self.wins(rival)))
            for rival in self.least.rivals
        ]
        found, wins = (a.seen_from(sheet, b) for a, b in map(backstage.keep, (values, tests)))
        return f"INDEX({found},MATCH(1,{wins},0))"


def _name(row: Row, rival: Figure) -> Label:
    first = row.cells[0]
    return first if isinstance(first, str | Text) and first else rival.name
