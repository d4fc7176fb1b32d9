"""A timetable as it is printed: the stations down the side, and a column or two for each train."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from railcap_engine.files.importing.cells.read_values import Row
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_search import TableHeader, row_runs
from railcap_engine.files.importing.headings import header_rows, lexicon
from railcap_engine.files.importing.headings.column_mapping import TRAIN, ColumnMapping
from railcap_engine.files.importing.headings.meanings import EXACT, Heading, choice_in
from railcap_engine.files.importing.headings.table_kinds import TIMETABLE, table_kinds
from railcap_engine.files.importing.headings.words import concepts_of, words_of
from railcap_engine.files.importing.readers.worksheet import Area, Worksheet
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.fields.values import BadValue, parse_value

_CALL = ("arrival", "departure")
_CLOCK = re.compile(r"(?<![\d:.,])\d\d?[:.-][0-5]\d(?![\d.,])")
_TRAIN_NUMBER = re.compile(r"(?<![\w.,:])\d{1,4}[^\W\d]?(?![\w:]|[.,]\d)")
_OF_A_TRAIN = frozenset({TRAIN, "number", *_CALL})
_OF_SOMETHING_ELSE = lexicon.QUANTITIES - {"time", "number"} | {"run"}
_ROWS_SEARCHED = 12


def train_column_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    """Each such timetable of a sheet, with its last row."""
    for rows in row_runs(sheet):
        for row in rows[:_ROWS_SEARCHED]:
            texts = {c: cell for c, cell in sheet.rows[row].items() if isinstance(cell, str)}
            names = (
                c
                for c, text in texts.items()
                if concepts_of(text) - {TRAIN, "number"} == {"station"}
            )
            if (column := next(names, None)) is not None and (
                header := _header(sheet, row, column)
            ):
                yield header, rows[-1]
                break


def _header(sheet: Worksheet, top: int, names: int) -> TableHeader | None:
    block = next(block for block in header_rows.column_blocks(sheet, top) if names in block)
    below = range(top + 1, top + header_rows.MOST_HEADING_ROWS + 1)
    first = next((row for row in below if sheet.cell(row, names) is not None), None)
    if first is None:
        return None
    heading_area = Area(top, block.start, first - 1, block.stop - 1)
    headings = header_rows.headings_of(sheet, heading_area)
    mappings = [
        mapping
        for column, heading in headings.items()
        for mapping in _mappings(
            column, heading.full, [sheet.cell(first + n, column) for n in range(_ROWS_SEARCHED)]
        )
    ]
    station = ColumnMapping(names, "station", headings[names].full, EXACT)
    return (
        TableHeader(sheet, heading_area, headings, table_kinds()[TIMETABLE], [station, *mappings])
        if mappings
        else None
    )


def _mappings(column: int, heading: Heading, cells: Sequence[object]) -> list[ColumnMapping]:
    numbers = _TRAIN_NUMBER.findall(heading.text)
    if len(numbers) != 1 or heading.concepts & _OF_SOMETHING_ELSE:
        return []
    # A bare number may be a year, and times that are all under an hour may be running times.
    is_named = bool(heading.concepts & _OF_A_TRAIN)
    clocks = [text for text in map(str, cells) if _CLOCK.search(text) and (is_named or ":" in text)]
    are_short = all(re.match("0?0:", text) for text in clocks)
    if not clocks or (are_short and heading.concepts.isdisjoint(_CALL)):
        return []
    option, said = (TRAIN, numbers[0]), [w.concept for w in heading.words if w.concept in _CALL]
    if len(set(said)) == 1:
        return [ColumnMapping(column, said[0], heading, EXACT, option=option)]
    halves = enumerate(dict.fromkeys(said or _CALL))
    return [
        ColumnMapping(column, name, heading, EXACT, half=i, option=option) for i, name in halves
    ]


def journeys(rows: Sequence[Row], columns: Columns) -> list[Row]:
    """The calls train by train, each train's in the order that makes its journey the shorter."""
    category, calls = columns.table_kind.fields["category"], []
    for option, mapping in {c.option: c for c in columns.mappings if c.option}.items():
        own = [row for row in rows if row[TRAIN].value == option[1]]
        own = min(own, own[::-1], key=_journey_min)
        texts = (mapping.heading.text, *columns.header.captions.values())
        named = next(filter(None, (choice_in(words_of(text), category) for text in texts)), None)
        for row in own:
            if named:
                row["category"] = row[TRAIN]._replace(value=named[0])
            if len(given := [name for name in _CALL if _minutes(row, name) is not None]) == 1:
                row.update(dict.fromkeys({*_CALL} - row.keys(), row[given[0]]))
        for row, name in zip(own[:1] + own[-1:], _CALL, strict=False):
            if _minutes(row, "arrival") == _minutes(row, "departure") is not None:
                del row[name]
        calls += own
    return calls


def _minutes(row: Row, name: str) -> int | None:
    try:
        value = parse_value(table_kinds()[TIMETABLE].fields[name], row[name].value)
    except (BadValue, KeyError):
        return None
    return value if isinstance(value, int) else None


def _journey_min(calls: Sequence[Row]) -> int:
    times = [time for row in calls for name in _CALL if (time := _minutes(row, name)) is not None]
    return sum((later - earlier) % MINUTES_PER_DAY for earlier, later in pairwise(times))
