"""Finds the tables of a sheet by their headings."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby

from railcap_engine.caching import FrozenDict
from railcap_engine.files.importing.cells.dates import date_in, year_in
from railcap_engine.files.importing.headings import header_rows, lexicon
from railcap_engine.files.importing.headings.column_mapping import (
    ColumnHeading,
    ColumnMapping,
    mappings_for,
    score,
)
from railcap_engine.files.importing.headings.legends import with_legends
from railcap_engine.files.importing.headings.meanings import (
    CLEAR,
    VERBATIM,
    Heading,
    column_matches,
    is_familiar,
    option_named,
)
from railcap_engine.files.importing.headings.section_names import names_two_stations
from railcap_engine.files.importing.headings.table_kinds import (
    ENDS,
    SECTIONS,
    SETTINGS,
    TIMES,
    TIMETABLE,
    TableKind,
    table_kinds,
)
from railcap_engine.files.importing.headings.words import concepts_of, name_key
from railcap_engine.files.importing.readers.worksheet import Area, Location, Worksheet, cell_text
from railcap_engine.files.importing.remarks import ONCE, once_key
from railcap_engine.model.fields.declaration import Field, Kind
from railcap_engine.model.schema import tables
from railcap_engine.model.station import FacilityKind

_CAPTION_ROWS = 5
_LONGEST_PREAMBLE = 20
_WIDEST_SPACER = 1
_FAR_BETTER = 1.8
_WIDEST_TABLE = 256
_TABLE_NUMBER = re.compile(r"(таблица|table|приложение)?[\s№\d.-]*(jadval)?", re.IGNORECASE)
_TRAIN_OF_TITLE = re.compile(
    r"(?:(?:поезда?|train|poyezd)\s*(?:№|no\.?|n)?|№)\s*(\d{1,4}[^\W\d]?(?:/\d{1,4})?)\b"
    r"|(\d{1,4}(?:/\d{1,4})?)(?:-?(?:son|сон)|-?\w{0,5} (?:poyezd|поезд))",
    re.IGNORECASE,
)
_NEED_ONLY_A_NAME = {
    "locomotives": {"design_effort_kn"},
    "wagons": {"axle_load_t", "gross_t"},
    "wagon_types": {"tare_t", "capacity_t"},
}
_CONTINUED = re.compile(r"продолж|окончание|continu|davom|давом|\b(стр|page|лист)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class TableHeader:
    """The top of a table. With no heading rows, `heading_area` ends on the row before its first."""

    sheet: Worksheet
    heading_area: Area
    headings: Mapping[int, ColumnHeading]
    table_kind: TableKind | None = None
    mappings: Sequence[ColumnMapping] = ()
    repeats: tuple[Area, ...] = ()
    """The same headings again, as on each page of a printed table."""
    implied: Mapping[str, str] = field(default_factory=FrozenDict)
    """Fields that have no column, as a card's title gives its locomotive's name."""
    side_rows: frozenset[int] = frozenset()
    """Rows that are no records, such as a card's units and hints."""
    beside: frozenset[str] = frozenset()
    """Fields that the other half of a folded card gives."""

    @cached_property
    def layout(self) -> str:
        """The same for every table with these headings, in whichever file."""
        texts = [name_key(heading.full.text) for heading in self.headings.values()]
        if not any(texts):
            return once_key(self.location, "")
        return hashlib.sha256("\n".join(texts).encode(errors="replace")).hexdigest()[:16]

    @property
    def location(self) -> Location:
        return self.sheet.span(
            self.heading_area._replace(bottom=max(self.heading_area.top, self.heading_area.bottom))
        )

    @property
    def kind_key(self) -> str:
        """Of the answer that says which kind of table has this layout."""
        return f"{self.layout}/table"

    @property
    def skip_key(self) -> str:
        return once_key(self.location, "use")

    def column_key(self, column: int, topic: str = "field") -> str:
        return f"{self.layout}/{column - self.heading_area.left}/{topic}"

    def column_location(self, column: int) -> Location:
        """The lowest cell of a column's heading that has text."""
        rows = [row for row in self.heading_area.rows if self.sheet.cell(row, column) is not None]
        return self.sheet.location(max(rows, default=self.heading_area.top), column)

    @cached_property
    def captions(self) -> FrozenDict[int, str]:
        """The lines of text over the table by row, the nearest first."""
        sheet, area = self.location
        assert area
        lines = {}
        for row in range(area.top - 1, area.top - 1 - _CAPTION_ROWS, -1):
            cells = header_rows.cells_in(sheet, row, range(area.left - 1, area.right + 1))
            figures = (c for c in cells.values() if header_rows.is_figure(c) and not date_in(c))
            if len(cells) > 2 or next(figures, None) is not None:
                break
            text = " ".join(" ".join(map(cell_text, cells.values())).split())
            if not _TABLE_NUMBER.fullmatch(text) or date_in(text):
                lines[row] = text
        return FrozenDict(lines)

    @property
    def caption(self) -> str:
        return next(iter(self.captions.values()), "")

    @property
    def titles(self) -> list[str]:
        """The captions, the nearest first, and then the sheet's name."""
        return [text for text in (*self.captions.values(), self.sheet.name) if text]

    @property
    def top_with_captions(self) -> int:
        """A line that follows another table with no gap may be that table's last row."""
        apart = [row for row in self.captions if row - 1 not in self.sheet.rows]
        return apart[0] if apart and not self.sheet.is_turned else self.heading_area.top

    def as_kind(self, table_kind: TableKind) -> "TableHeader":
        return replace(
            self, table_kind=table_kind, mappings=mappings_for(table_kind, self.headings)
        )


def find_headers(sheet: Worksheet) -> list[TableHeader]:
    """The tables that have their headings in rows, from the top down."""
    headers: list[TableHeader] = []
    refused: list[Area] = []
    for row, cells in sheet.rows.items():
        texts = list(_text_runs(sheet, row))
        if not texts or _is_deep_in_text(sheet, row):
            continue
        anchors = [c for c in texts if is_familiar(cell_text(cells[c]))]
        if not anchors:
            continue
        refused = [area for area in refused if area.bottom >= row]
        blocks = header_rows.column_blocks(sheet, row)
        for index, block in enumerate(blocks):
            taken = [
                *(
                    area
                    for header in headers[-8:]
                    for area in (header.heading_area, *header.repeats[-1:])
                ),
                *refused,
            ]
            free = [c for c in anchors if c in block and not any(a.holds(row, c) for a in taken)]
            if free and (header := _widest_header(sheet, row, blocks[index:])):
                if header.table_kind:
                    for part in _side_by_side(header):
                        _add(headers, part)
                elif _is_about_something_else(header):
                    refused.append(header.heading_area)
    return headers


def _side_by_side(header: TableHeader) -> list[TableHeader]:
    """The same headings over again to the right are another table, or the rest of this one."""
    area = header.heading_area
    lowest = [heading.own.levels[-1:] for heading in header.headings.values()]
    starts = [c for c, own in zip(area.columns, lowest, strict=True) if own == lowest[0]]
    width = starts[1] - starts[0] if len(starts) > 1 else 0
    if width < 2 or lowest[width:] != lowest[:-width]:
        return [header]
    parts = []
    for left in starts:
        own = area._replace(left=left, right=min(left + width - 1, area.right))
        headings = {column: header.headings[column] for column in own.columns}
        part = TableHeader(header.sheet, own, headings)
        parts += [next((o for o in readings(part) if o.table_kind is header.table_kind), part)]
    return parts if all(part.table_kind and _fits(part) for part in parts) else [header]


def _is_deep_in_text(sheet: Worksheet, row: int) -> bool:
    """In a long list with no figures and no gaps, trying each row as a heading would be slow."""
    near = range(row - _LONGEST_PREAMBLE, row + header_rows.MOST_HEADING_ROWS + 2)
    below = (cell for at in range(row, near.stop) for cell in sheet.rows[at].values())
    return all(at in sheet.rows for at in near) and not any(map(header_rows.is_figure, below))


def _text_runs(sheet: Worksheet, row: int) -> Iterator[int]:
    """The columns of adjoining cells with no figure among them. It spares the rows of data."""
    cells = sheet.rows[row]
    is_one_run = not sheet.merges and max(cells) - min(cells) < len(cells)
    if is_one_run and any(map(header_rows.is_figure, cells.values())):
        return
    for _, members in groupby(enumerate(cells), key=lambda pair: pair[1] - pair[0]):
        run = [column for _, column in members]
        if not any(header_rows.is_figure(cells[c]) and not sheet.merge_at(row, c) for c in run):
            yield from run


def turned_headers(sheet: Worksheet) -> Iterator[list[TableHeader]]:
    """The tables that have their headings down the left, for each run of rows."""
    for rows in row_runs(sheet):
        wide = [row for row in rows if len(sheet.rows[row]) > 1]
        if len(wide) > 1 and len(rows) <= _WIDEST_TABLE:
            yield find_headers(
                sheet.turned({r: sheet.rows[r] for r in range(wide[0], wide[-1] + 1)})
            )


def _widest_header(sheet: Worksheet, row: int, blocks: Sequence[range]) -> TableHeader | None:
    """The table in the first block, and in the next ones if only a spacer column parts them."""
    best, columns = _header(sheet, row, blocks[0]), blocks[0]
    for block in blocks[1:]:
        alone = (_header(sheet, near, block) for near in (row, row + 1, row + 2))
        if block.start - columns.stop > _WIDEST_SPACER or any(h and h.table_kind for h in alone):
            break
        columns = range(columns.start, block.stop)
        wider = _header(sheet, row, columns)
        if (
            wider
            and wider.table_kind
            and (best is None or score(wider.mappings) > score(best.mappings))
        ):
            best = wider
    return best


def _header(sheet: Worksheet, row: int, columns: range) -> TableHeader | None:
    heading_area = (
        header_rows.heading_area_from(sheet, row, columns)
        if 1 < len(columns) <= _WIDEST_TABLE
        else None
    )
    if heading_area is None:
        return None
    headings = with_legends(sheet, heading_area, header_rows.headings_of(sheet, heading_area))
    header = TableHeader(sheet, heading_area, headings)
    options = readings(header)
    best = next(filter(_fits, options), None)
    # Far more of its headings may be those of another table, which only lacks a column.
    is_other = best and score(options[0].mappings) > score(best.mappings) + _FAR_BETTER
    return best if best and not is_other else header


def readings(header: TableHeader) -> list[TableHeader]:
    """The header as each kind of table that knows any of its headings, the likeliest first."""
    known = {
        table_kind
        for heading in header.headings.values()
        for form in (*heading.full.halves(), heading.full, heading.own)
        for table_kind in column_matches(form)
    }
    options = [
        _with_train(_with_told_key(_with_names(header.as_kind(t))))
        for t in table_kinds().values()
        if t in known
    ]
    # To the nearest half column, so that the simpler table wins a near tie.
    return sorted(options, key=lambda o: (-round(2 * score(o.mappings)), -_with_units(o), _size(o)))


def _with_units(header: TableHeader) -> int:
    """Of two readings, the one that leaves no measured column unread is the likelier."""
    return len({m.column for m in header.mappings if m.heading.units and m.quality >= CLEAR})


def _size(header: TableHeader) -> int:
    """Sections come first on a tie, but after stations if they have no figures of their own."""
    assert header.table_kind
    if header.table_kind.key == SECTIONS and any(
        mapping.field in (*TIMES, "km_post") for mapping in header.mappings
    ):
        return 0
    declared = tables().get(header.table_kind.key)
    is_plain = declared and header.table_kind.key != SECTIONS
    return len(declared.fields if declared and is_plain else header.table_kind.fields)


def _fits(header: TableHeader) -> bool:
    assert header.table_kind
    found = {mapping.field for mapping in header.mappings}
    clear = sum(mapping.quality >= CLEAR for mapping in header.mappings)
    found |= {mapping.option[0] for mapping in header.mappings if mapping.option}
    found |= header.implied.keys()
    if not any("wagon" in heading.full.concepts for heading in header.headings.values()):
        found.discard("count")  # it may be of anything
    return clear > 0 and len(found) > 1 and not header.table_kind.lacks(found)


def _with_told_key(header: TableHeader) -> TableHeader:
    """Years, facilities and categories of trains are known by themselves, whatever heads them."""
    assert header.table_kind
    name = {"forecast": "year", "flows": "category", "facilities": "name"}.get(
        header.table_kind.key
    )
    if name == "category" and any("section" in h.full.concepts for h in header.headings.values()):
        return replace(header, mappings=[])  # "Freight, even" beside a section is a time
    if name == "category" and [mapping.field for mapping in header.mappings] == [name]:
        # Pairs for several years: the user will be asked which.
        years = {c: h.full for c, h in header.headings.items() if year_in(h.full.text)}
        pairs = (
            ColumnMapping(column, "pairs", heading, CLEAR) for column, heading in years.items()
        )
        return replace(header, mappings=[*header.mappings, *pairs])
    if name is None or not header.mappings or any(m.field == name for m in header.mappings):
        return header
    field = header.table_kind.fields[name]
    first_rows = range(header.heading_area.bottom + 1, header.heading_area.bottom + 4)
    for column in header.heading_area.columns:
        texts = [cell_text(c) for row in first_rows if (c := header.sheet.cell(row, column))]
        if texts and all(_is_told(text, field) for text in texts):
            own = ColumnMapping(column, name, header.headings[column].full, CLEAR)
            others = (mapping for mapping in header.mappings if mapping.column != column)
            return replace(header, mappings=[own, *others])
    return header


def _is_told(text: str, field: Field) -> bool:
    if field.kind is Kind.TEXT:
        return not concepts_of(text).isdisjoint(FacilityKind)
    return bool(option_named(text, field) if field.choices else year_in(text))


def _with_train(header: TableHeader) -> TableHeader:
    """One train's timetable has its number in the title."""
    is_timetable = header.table_kind is table_kinds()[TIMETABLE]
    columns = {mapping.field: mapping.column for mapping in header.mappings}
    # A list of journeys has the departure first. With the arrival first it is one station's log.
    is_of_journeys = columns.keys() >= {*ENDS} and columns.get("departure", 0) < columns.get(
        "arrival", 0
    )
    if is_timetable and ("station" in columns or not is_of_journeys):
        header = replace(header, mappings=[m for m in header.mappings if m.field not in ENDS])
    if not is_timetable or "train" in columns:
        return header
    titles = (title for title in header.titles if "train" in concepts_of(title))
    said = next(filter(None, map(_TRAIN_OF_TITLE.search, titles)), None)
    return replace(header, implied=FrozenDict(train=said[1] or said[2])) if said else header


def _with_names(header: TableHeader) -> TableHeader:
    """Running times, or efforts, beside text with no known heading: that column names them."""
    assert header.table_kind
    found = {mapping.field for mapping in header.mappings}
    has_times = {"even_min", "odd_min"} <= found or any(
        mapping.field in TIMES and "run" in mapping.heading.concepts for mapping in header.mappings
    )
    if found & _NEED_ONLY_A_NAME.get(header.table_kind.key, set()):
        name = "name"
    elif header.table_kind.key == SETTINGS and "value" in found and "key" not in found:
        name = "setting"
    elif header.table_kind.key == SECTIONS and has_times:
        name = "section"
    else:
        return header
    if found & {name, "station", "from_station", "to_station"}:
        return header
    first_rows = range(header.heading_area.bottom + 1, header.heading_area.bottom + 6)
    for column in header.heading_area.columns:
        cells = [cell for row in first_rows if (cell := header.sheet.cell(row, column)) is not None]
        own = [mapping for mapping in header.mappings if mapping.column == column]
        # Turned, the sections stand beside the word "Direction" that heads the rows.
        are_sections = name == "section" and all(names_two_stations(str(cell)) for cell in cells)
        is_free = not own or (are_sections and own[0].field == "direction")
        words = [
            cell for cell in cells if not header_rows.is_figure(cell) and str(cell)[0].isalnum()
        ]
        if is_free and 2 * len(words) > len(cells):
            heading = header.headings[column].full
            names = ColumnMapping(column, name, heading, 0.5, heading.words)
            return replace(header, mappings=[names, *(m for m in header.mappings if m not in own)])
    return header


def _is_about_something_else(header: TableHeader) -> bool:
    """Its lower rows alone must not be read: "even" and "odd" under "Speed" are no times."""
    upper = header_rows.cells_in(
        header.sheet, header.heading_area.top, header.heading_area.columns[1:]
    ).values()
    levels = [Heading((cell_text(cell),)) for cell in upper]
    return any(level.units or level.concepts & lexicon.QUANTITIES - {"number"} for level in levels)


def _add(headers: list[TableHeader], header: TableHeader) -> None:
    above = [
        i for i, other in enumerate(headers) if other.heading_area.left == header.heading_area.left
    ][-1:]
    is_repeat = above and headers[above[0]].layout == header.layout and ONCE not in header.layout
    if is_repeat and all(map(_CONTINUED.search, header.captions.values())):
        first = headers[above[0]]
        headers[above[0]] = replace(first, repeats=(*first.repeats, header.heading_area))
    else:
        headers.append(header)


def list_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    """A table of one column, such as the stations, if that is all that its sheet holds."""
    if sheet.whole or len(sheet.rows) < 2 or len({c for r in sheet.rows.values() for c in r}) > 1:
        return
    top, cells = next(iter(sheet.rows.items()))
    area = Area(top, min(cells), top, min(cells))
    for header in map(
        TableHeader(sheet, area, header_rows.headings_of(sheet, area)).as_kind,
        table_kinds().values(),
    ):
        own = {mapping.field for mapping in header.mappings if mapping.quality >= VERBATIM}
        if header.table_kind and own and own == header.table_kind.keys:
            yield header, max(sheet.rows)
            return


def unknown_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    """Blocks of figures that look like tables, each with its last row, for the user to name."""
    for rows in row_runs(sheet):
        area = Area.around((row, column) for row in rows for column in sheet.rows[row])
        wide = [row for row in rows if len(sheet.rows[row]) > 1]
        data = [row for row in wide if any(map(header_rows.is_figure, sheet.rows[row].values()))]
        if data and len(wide) > 1 and len(area.columns) <= _WIDEST_TABLE:
            above = [row for row in wide if row < data[0]]
            top = above[-header_rows.MOST_HEADING_ROWS :][0] if above else data[0]
            heading_area = area._replace(top=top, bottom=above[-1] if above else top - 1)
            yield (
                TableHeader(sheet, heading_area, header_rows.headings_of(sheet, heading_area)),
                area.bottom,
            )


def row_runs(sheet: Worksheet) -> list[list[int]]:
    """The filled rows, in runs with no blank row between."""
    runs: list[list[int]] = []
    for row in sheet.rows:
        if runs and runs[-1][-1] == row - 1:
            runs[-1].append(row)
        else:
            runs.append([row])
    return runs
