"""Gathers the cells that a reader finds into worksheets, within the limits of size."""

from railcap_engine.files.importing.readers import size_limits
from railcap_engine.files.importing.readers.worksheet import Area, Cell, Worksheet
from railcap_engine.progress import checkpoint

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

_ROWS_TO_A_CHECKPOINT = 1024


class SheetBuilder:
    """The sheets of one file, filled one after another."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.sheets: list[Worksheet] = []
        self._cell_count = 0
        self.start_sheet()

    def start_sheet(self) -> None:
        self._rows: dict[int, dict[int, Cell]] = {}
        self.merges: list[Area] = []
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()

    def add(self, row: int, cells: dict[int, Cell]) -> None:
        """Filled cells of a row. Rows may come in any order, and in pieces."""
        if not cells:
            return
        if row < 0:
            raise ValueError("a row lies outside the sheet")
        if self._rows.setdefault(row, cells) is not cells:
            self._rows[row].update(cells)
        self._cell_count += len(cells)
        size_limits.check_count(self.file, len(self._rows), self._cell_count)
        if not row % _ROWS_TO_A_CHECKPOINT:
            checkpoint()

    def merge(self, row: int, column: int, height: int, width: int) -> None:
        if height > 1 or width > 1:
            self.merges.append(Area(row, column, row + height - 1, column + width - 1))

    def hide_columns(self, first: int, count: int) -> None:
        self.hidden_columns.update(range(max(first, 0), min(first + count, LAST_COLUMN)))

    def end_sheet(self, name: str, is_hidden: bool = False) -> None:
        rows = {
            row: cells if list(cells) == sorted(cells) else dict(sorted(cells.items()))
            for row, cells in sorted(self._rows.items())
        }
        self.sheets.append(
            Worksheet(
                self.file,
                name,
                rows,
                tuple(self.merges),
                is_hidden,
                frozenset(self.hidden_rows),
                hidden_columns=frozenset(self.hidden_columns),
            )
        )
        self.start_sheet()
