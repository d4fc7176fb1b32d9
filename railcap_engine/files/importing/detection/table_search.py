"""Finds the tables of a sheet by their headings."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from railcap_engine.caching import FrozenDict
from railcap_engine.files.importing.headings import header_rows, lexicon
from railcap_engine.files.importing.headings.column_mapping import (
    Claim,
    ColumnHeading,
    claims_for,
    score,
)
from railcap_engine.files.importing.headings.meanings import (
    CLEAR,
    Heading,
    column_matches,
    is_familiar,
)
from railcap_engine.files.importing.headings.table_kinds import SECTIONS, TIMES, Target, targets
from railcap_engine.files.importing.headings.words import name_key
from railcap_engine.files.importing.readers.worksheet import Area, Spot, Worksheet, cell_text
from railcap_engine.files.importing.remarks import ONCE, once_key

_CAPTION_ROWS = 5
_LONGEST_PREAMBLE = 20
_WIDEST_SPACER = 1
_WIDEST_TABLE = 256
_TABLE_NUMBER = re.compile(r"(таблица|table|приложение)?[\s№\d.-]*(jadval)?", re.IGNORECASE)
_CONTINUED = re.compile(r"продолж|окончание|continu|davom|давом|\b(стр|page|лист)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Head:
    """The top of a table. With no heading rows, `band` ends on the row before its first."""

    sheet: Worksheet
    band: Area
    headings: Mapping[int, ColumnHeading]
    target: Target | None = None
    claims: Sequence[Claim] = ()
    repeats: tuple[Area, ...] = ()
    """The same headings again, as on each page of a printed table."""

    @cached_property
    def layout(self) -> str:
        """The same for every table with these headings, in whichever file."""
        texts = [name_key(heading.full.text) for heading in self.headings.values()]
        if not any(texts):
            return once_key(self.spot, "")
        return hashlib.sha256("\n".join(texts).encode(errors="replace")).hexdigest()[:16]

    @property
    def spot(self) -> Spot:
        return self.sheet.span(self.band._replace(bottom=max(self.band.top, self.band.bottom)))

    @property
    def kind_key(self) -> str:
        """Of the answer that says which kind of table has this layout."""
        return f"{self.layout}/table"

    @property
    def skip_key(self) -> str:
        return once_key(self.spot, "use")

    def column_key(self, column: int, topic: str = "field") -> str:
        return f"{self.layout}/{column - self.band.left}/{topic}"

    def column_spot(self, column: int) -> Spot:
        """The lowest cell of a column's heading that has text."""
        rows = [row for row in self.band.rows if self.sheet.cell(row, column) is not None]
        return self.sheet.spot(max(rows, default=self.band.top), column)

    @cached_property
    def captions(self) -> FrozenDict[int, str]:
        """The lines of text over the table by row, the nearest first."""
        sheet, area = self.spot
        assert area
        lines = {}
        for row in range(area.top - 1, area.top - 1 - _CAPTION_ROWS, -1):
            cells = header_rows.cells_in(sheet, row, range(area.left - 1, area.right + 1))
            if len(cells) > 2 or any(map(header_rows.is_figure, cells.values())):
                break
            text = " ".join(" ".join(map(cell_text, cells.values())).split())
            if not _TABLE_NUMBER.fullmatch(text):
                lines[row] = text
        return FrozenDict(lines)

    @property
    def caption(self) -> str:
        return next(iter(self.captions.values()), "")

    @property
    def top_with_captions(self) -> int:
        """A line that follows another table with no gap may be that table's last row."""
        apart = [row for row in self.captions if row - 1 not in self.sheet.rows]
        return apart[0] if apart and not self.sheet.is_turned else self.band.top

    def as_target(self, target: Target) -> "Head":
        return replace(self, target=target, claims=claims_for(target, self.headings))


def find_heads(sheet: Worksheet) -> list[Head]:
    """The tables that have their headings in rows, from the top down."""
    heads: list[Head] = []
    refused: list[Area] = []
    for row, cells in sheet.rows.items():
        if _is_deep_in_text(sheet, row):
            continue
        anchors = [c for c in _text_runs(sheet, row) if is_familiar(cell_text(cells[c]))]
        if not anchors:
            continue
        refused = [area for area in refused if area.bottom >= row]
        blocks = header_rows.column_blocks(sheet, row)
        for index, block in enumerate(blocks):
            taken = [
                *(area for head in heads[-8:] for area in (head.band, *head.repeats[-1:])),
                *refused,
            ]
            free = [c for c in anchors if c in block and not any(a.holds(row, c) for a in taken)]
            if free and (head := _widest_head(sheet, row, blocks[index:])):
                if head.target:
                    _add(heads, head)
                elif _is_about_something_else(head):
                    refused.append(head.band)
    return heads


def _is_deep_in_text(sheet: Worksheet, row: int) -> bool:
    """In a long list with no figures and no gaps, trying each row as a heading would be slow."""
    near = range(row - _LONGEST_PREAMBLE, row + header_rows.MOST_HEADING_ROWS + 2)
    below = (cell for at in range(row, near.stop) for cell in sheet.rows[at].values())
    return all(at in sheet.rows for at in near) and not any(map(header_rows.is_figure, below))


def _text_runs(sheet: Worksheet, row: int) -> Iterator[int]:
    """The columns of adjoining cells with no figure among them. It spares the rows of data."""
    cells = sheet.rows[row]
    for _, members in groupby(enumerate(cells), key=lambda pair: pair[1] - pair[0]):
        run = [column for _, column in members]
        if not any(header_rows.is_figure(cells[c]) and not sheet.merge_at(row, c) for c in run):
            yield from run


def turned_heads(sheet: Worksheet) -> Iterator[list[Head]]:
    """The tables that have their headings down the left, for each run of rows."""
    for rows in row_runs(sheet):
        wide = [row for row in rows if len(sheet.rows[row]) > 1]
        if len(wide) > 1 and len(rows) <= _WIDEST_TABLE:
            yield find_heads(sheet.turned({r: sheet.rows[r] for r in range(wide[0], wide[-1] + 1)}))


def _widest_head(sheet: Worksheet, row: int, blocks: Sequence[range]) -> Head | None:
    """The table in the first block, and in the next ones if only a spacer column parts them."""
    best, columns = _head(sheet, row, blocks[0]), blocks[0]
    for block in blocks[1:]:
        alone = (_head(sheet, near, block) for near in (row, row + 1, row + 2))
        if block.start - columns.stop > _WIDEST_SPACER or any(h and h.target for h in alone):
            break
        columns = range(columns.start, block.stop)
        wider = _head(sheet, row, columns)
        if wider and wider.target and (best is None or score(wider.claims) > score(best.claims)):
            best = wider
    return best


def _head(sheet: Worksheet, row: int, columns: range) -> Head | None:
    band = header_rows.band_from(sheet, row, columns) if 1 < len(columns) <= _WIDEST_TABLE else None
    if band is None:
        return None
    head = Head(sheet, band, header_rows.headings_of(sheet, band))
    fitting = [option for option in readings(head) if _fits(option)]
    return fitting[0] if fitting else head


def readings(head: Head) -> list[Head]:
    """The head as each kind of table that knows any of its headings, the likeliest first."""
    known = {
        target
        for heading in head.headings.values()
        for form in (*heading.full.halves(), heading.full, heading.own)
        for target in column_matches(form)
    }
    options = [_with_names(head.as_target(t)) for t in targets().values() if t in known]
    # To the nearest half column, so that the simpler table wins a near tie.
    return sorted(options, key=lambda option: (-round(2 * score(option.claims)), _size(option)))


def _size(head: Head) -> int:
    """Sections come first on a tie, but after stations if they have no figures of their own."""
    assert head.target
    if head.target.key == SECTIONS and any(
        claim.field in (*TIMES, "km_post") for claim in head.claims
    ):
        return 0
    return len(head.target.fields)


def _fits(head: Head) -> bool:
    assert head.target
    found = {claim.field for claim in head.claims}
    clear = sum(claim.quality >= CLEAR for claim in head.claims)
    found |= {claim.option[0] for claim in head.claims if claim.option}
    return clear > 0 and len(found) > 1 and not head.target.lacks(found)


def _with_names(head: Head) -> Head:
    """Running times, or efforts, beside text with no known heading: that column names them."""
    assert head.target
    found = {claim.field for claim in head.claims}
    has_times = {"even_min", "odd_min"} <= found or any(
        claim.field in TIMES and "run" in claim.heading.concepts for claim in head.claims
    )
    if head.target.key == "locomotives" and "design_effort_kn" in found:
        name = "name"
    elif head.target.key == SECTIONS and has_times:
        name = "section"
    else:
        return head
    if found & {name, "station", "from_station", "to_station"}:
        return head
    first_rows = range(head.band.bottom + 1, head.band.bottom + 6)
    for column in head.band.columns:
        cells = [cell for row in first_rows if (cell := head.sheet.cell(row, column)) is not None]
        is_free = all(claim.column != column for claim in head.claims)
        words = [
            cell for cell in cells if not header_rows.is_figure(cell) and str(cell)[0].isalnum()
        ]
        if is_free and 2 * len(words) > len(cells):
            heading = head.headings[column].full
            names = Claim(column, name, heading, 0.5, heading.words)
            return replace(head, claims=[names, *head.claims])
    return head


def _is_about_something_else(head: Head) -> bool:
    """Its lower rows alone must not be read: "even" and "odd" under "Speed" are no times."""
    upper = header_rows.cells_in(head.sheet, head.band.top, head.band.columns[1:]).values()
    levels = [Heading((cell_text(cell),)) for cell in upper]
    return any(level.units or level.concepts & lexicon.QUANTITIES - {"number"} for level in levels)


def _add(heads: list[Head], head: Head) -> None:
    above = [i for i, other in enumerate(heads) if other.band.left == head.band.left][-1:]
    is_repeat = above and heads[above[0]].layout == head.layout and ONCE not in head.layout
    if is_repeat and all(map(_CONTINUED.search, head.captions.values())):
        first = heads[above[0]]
        heads[above[0]] = replace(first, repeats=(*first.repeats, head.band))
    else:
        heads.append(head)


def unknown_heads(sheet: Worksheet) -> Iterator[tuple[Head, int]]:
    """Blocks of figures that look like tables, each with its last row, for the user to name."""
    for rows in row_runs(sheet):
        area = Area.around((row, column) for row in rows for column in sheet.rows[row])
        wide = [row for row in rows if len(sheet.rows[row]) > 1]
        data = [row for row in wide if any(map(header_rows.is_figure, sheet.rows[row].values()))]
        if data and len(wide) > 1 and len(area.columns) <= _WIDEST_TABLE:
            above = [row for row in wide if row < data[0]]
            top = above[-header_rows.MOST_HEADING_ROWS :][0] if above else data[0]
            band = area._replace(top=top, bottom=above[-1] if above else top - 1)
            yield Head(sheet, band, header_rows.headings_of(sheet, band)), area.bottom


def row_runs(sheet: Worksheet) -> list[list[int]]:
    """The filled rows, in runs with no blank row between."""
    runs: list[list[int]] = []
    for row in sheet.rows:
        if runs and runs[-1][-1] == row - 1:
            runs[-1].append(row)
        else:
            runs.append([row])
    return runs
