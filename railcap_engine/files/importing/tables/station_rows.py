"""Sections from a table that lists the stations, with the figures on or between their rows."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_body import BodyRow, SourceCell
from railcap_engine.files.importing.headings.column_mapping import ColumnMapping
from railcap_engine.files.importing.headings.table_kinds import TIMES
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.i18n import tr

BEFORE, AFTER, BETWEEN = "before", "after", "between"
"""Where the section lies that a figure is of, seen from the station on the figure's row."""

_SURELY_POSTS = 6  # so many lengths would hardly rise by chance


class StationRows:
    def __init__(
        self, columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
    ) -> None:
        self._columns, self._reader, self._log = columns, reader, log
        name = columns.of("station")
        assert name
        self.stations: list[BodyRow] = []
        self._gaps: list[list[BodyRow]] = []
        """The rows after each station."""
        for line in lines:
            if line.is_own(name.column):
                self.stations.append(line)
                self._gaps.append([])
            elif self._gaps:
                self._gaps[-1].append(line)
            else:
                self._refuse(line)
        self._settle_lengths_and_posts()

    def _refuse(self, line: BodyRow) -> None:
        message = tr(
            "It is not clear which section this row is of. "
            "Keep one row of figures between each two stations."
        )
        self._log.block(message, self._columns.header.sheet.location(line.row, max(line.cells)))

    def _values(self, mapping: ColumnMapping) -> list[object]:
        return [
            self._reader.entry(mapping, line).value if line.is_own(mapping.column) else None
            for line in self.stations
        ]

    def _settle_lengths_and_posts(self) -> None:
        """A distance may be from the last station or from the first; the figures show which."""
        columns = self._columns
        length, post = columns.of("length_km"), columns.of("km_post")
        mapping = post or length
        if mapping is None or mapping.chosen or (length and post) or len(self.stations) < 2:
            return
        first, *rest = self._values(mapping)
        numbers = [value for value in (first or 0, *rest) if isinstance(value, int | float)]
        rises = {b > a for a, b in pairwise(numbers)}
        is_steady = len(numbers) == len(self.stations) and len(rises) == 1
        if post:
            may_be_length = post.heading.is_unit_alone or "length" in post.heading.concepts
            if may_be_length and not is_steady and (not first or rest[-1] is None):
                columns.rename("km_post", "length_km")
        elif is_steady and len(numbers) > 2 and (first or self._are_posts(mapping)):
            columns.rename("length_km", "km_post")
            message = tr(
                "These figures rise or fall steadily, so they are read as kilometre posts."
            )
            self._log.warn(message, columns.header.column_location(mapping.column))

    def _are_posts(self, mapping: ColumnMapping) -> bool:
        if len(self.stations) >= _SURELY_POSTS:
            return True
        header = self._columns.header
        message = tr(
            "These can be the sections' lengths or distances from the first station. "
            "Say which, or head the column “Kilometre post”."
        )
        labels = {
            name: self._columns.table_kind.fields[name].heading for name in ("length_km", "km_post")
        }
        self._log.ask(
            header.column_key(mapping.column),
            message,
            header.column_location(mapping.column),
            labels,
        )
        return False

    def section_lines(self, mappings: Sequence[ColumnMapping]) -> list[BodyRow]:
        """For each two neighbouring stations, a line with the cells of their section."""
        main = {c.column: self._side(c) for c in mappings if c.field in (*TIMES, "length_km")}
        usual = next((side for side, _ in Counter(filter(None, main.values())).most_common()), None)
        sides = {mapping.column: main.get(mapping.column) or usual for mapping in mappings}
        for mapping in mappings:
            values = self._values(mapping)
            is_full = mapping.column in main and bool(values and values[0] and values[-1])
            if any(values) and (is_full or sides[mapping.column] in (None, BETWEEN)):
                sides[mapping.column] = self._ask_side()
        for line in self._gaps[-1] if self._gaps else ():
            self._refuse(line)
        return [
            BodyRow(end.row, self._cells(index, sides), end.groups)
            for index, end in enumerate(self.stations[1:])
        ]

    def _side(self, mapping: ColumnMapping) -> str | None:
        values = self._values(mapping)
        if not any(values):
            in_gaps = any(mapping.column in line.cells for gap in self._gaps for line in gap)
            return BETWEEN if in_gaps else None
        if bool(values[0]) == bool(values[-1]):
            return None
        return AFTER if values[0] else BEFORE

    def _ask_side(self) -> str | None:
        header = self._columns.header
        message = tr(
            "A figure on a station's row can be of the section before it or after it. "
            "Say which, or leave the first station's row empty."
        )
        labels = {
            BEFORE: tr("Of the section before the station"),
            AFTER: tr("Of the section after the station"),
        }
        return self._log.ask(f"{header.layout}/side", message, header.location, labels)

    def _cells(self, index: int, sides: dict[int, str | None]) -> dict[int, SourceCell]:
        cells = {}
        for column, side in sides.items():
            on_station = (
                [self.stations[index + (side == BEFORE)]] if side in (BEFORE, AFTER) else []
            )
            found = [line for line in (*on_station, *self._gaps[index]) if line.is_own(column)]
            if len(found) > 1:
                self._refuse(found[-1])
            if found:
                cells[column] = found[0].cells[column]
        return cells
