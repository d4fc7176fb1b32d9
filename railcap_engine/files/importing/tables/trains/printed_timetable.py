"""Finds a timetable as it is printed: stations down the side, and a column or two for each train.

With the trains in rows and the stations across the top, it is the same table turned.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from railcap_engine.files.importing.detection.table_search import TableHeader, row_runs
from railcap_engine.files.importing.headings import header_rows, lexicon
from railcap_engine.files.importing.headings.column_mapping import (
    TRAIN,
    ColumnHeading,
    ColumnMapping,
)
from railcap_engine.files.importing.headings.meanings import (
    EXACT,
    Heading,
    is_familiar,
    option_named,
)
from railcap_engine.files.importing.headings.table_kinds import TIMETABLE, Event, table_kinds
from railcap_engine.files.importing.headings.words import concepts_of, words_of
from railcap_engine.files.importing.readers.worksheet import Area, Cell, Worksheet, cell_text
from railcap_engine.model.fields.units import MINUTES_PER_DAY

CALL = ("arrival", "departure")
TRAIN_NUMBER = re.compile(r"(?<![\w.,:/])\d{1,4}[^\W\d]?(?:/\d{1,4})?(?![\w:]|[.,]\d)")

_CLOCK = re.compile(r"(?<![\d:.,])([01]?\d|2[0-4])[:.,-]([0-5]\d)(?![\d.,])")
_TIMETABLE_WORDS = re.compile(r"расписан|timetable|jadvali|жадвали|пригородн", re.IGNORECASE)
_OF_A_TRAIN = frozenset({TRAIN, "number", *CALL})
_OF_SOMETHING_ELSE = lexicon.QUANTITIES - {"time", "number", "dwell", "day"} | {"run"}
_ROWS_SEARCHED = 12
_ROWS_SAMPLED = 80
_MOST_HEADING_ROWS = 8
_WIDEST_GAP = 2
_LONGEST_TURNED = 500
_USUAL_STEP_MIN = 180


def train_column_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    """Each such timetable of a sheet, with its last row."""
    for rows in _runs_of_times(sheet):
        found = list(_headers(sheet, rows))
        if not found and len(rows) <= _LONGEST_TURNED:
            found = list(_turned_headers(sheet, rows))
        yield from found


def _runs_of_times(sheet: Worksheet) -> list[list[int]]:
    """A blank row does not end a timetable, if times go on under it."""
    runs: list[list[int]] = []
    for rows in row_runs(sheet):
        cells = sheet.rows[rows[0]].values()
        goes_on = len(cells) > 1 and any(map(_minutes, cells))
        if runs and goes_on and rows[0] - runs[-1][-1] <= _WIDEST_GAP + 1:
            runs[-1] += rows
        else:
            runs.append(rows)
    return runs


def _headers(sheet: Worksheet, rows: Sequence[int]) -> Iterator[tuple[TableHeader, int]]:
    """The first, and those that follow it with no gap, as the other direction's may."""
    corners = ((row, column) for row in rows[:_ROWS_SEARCHED] for column in _corners(sheet, row))
    header = next(filter(None, (_header(sheet, *corner, rows) for corner in corners)), None)
    while header:
        names = header.mappings[0].column
        below = [row for row in rows if row > header.heading_area.bottom + 1]
        again = (row for row in below if names in _corners(sheet, row))
        following = next(filter(None, (_header(sheet, row, names, below) for row in again)), None)
        yield header, following.heading_area.top - 1 if following else rows[-1]
        header = following


def _turned_headers(sheet: Worksheet, rows: Sequence[int]) -> Iterator[tuple[TableHeader, int]]:
    for top in rows[:_ROWS_SEARCHED]:
        first = cell_text(next(iter(sheet.rows[top].values())))
        if len(sheet.rows[top]) > 2 and concepts_of(first) in ({TRAIN}, {TRAIN, "number"}):
            turned = sheet.turned({row: sheet.rows[row] for row in rows if row >= top})
            for header, last_row in _headers(turned, row_runs(turned)[0]):
                if _names_stations(header, last_row):
                    yield header, last_row
            return


def _corners(sheet: Worksheet, row: int) -> list[int]:
    """The cells of a row that may head the stations: "Station", or "Train" before the numbers."""
    texts = {c: cell for c, cell in sheet.rows[row].items() if isinstance(cell, str)}
    said = {c: concepts_of(text) for c, text in texts.items() if not header_rows.is_figure(text)}
    stations = [c for c, concepts in said.items() if concepts - {TRAIN, "number"} == {"station"}]
    return stations or [c for c in list(said)[:1] if said[c] in ({TRAIN}, {TRAIN, "number"})]


def _names_stations(header: TableHeader, last_row: int) -> bool:
    """Unlike the headings of a log, most of the names beside the times are no words of ours."""
    names, familiar = header.mappings[0].column, []
    for row in range(header.heading_area.bottom + 1, last_row + 1):
        words = words_of(cell_text(header.sheet.cell(row, names)))
        if words and any(map(_minutes, header.sheet.rows.get(row, {}).values())):
            own = [word.text for word in words if word.concept not in ("station", *CALL)]
            is_named = not all(map(str.isdigit, own)) or any(
                word.concept == "station" for word in words
            )
            familiar.append(not is_named or is_familiar(" ".join(own)))
    return familiar.count(False) > max(1, familiar.count(True))


def _minutes(cell: Cell | None) -> int | None:
    """Counted from 1, so that midnight is a time too."""
    clock = _CLOCK.search(f"{cell:.2f}" if isinstance(cell, float) else cell_text(cell))
    return int(clock[1]) * 60 + int(clock[2]) + 1 if clock else None


def _header(sheet: Worksheet, corner: int, names: int, rows: Sequence[int]) -> TableHeader | None:
    block = next(block for block in header_rows.column_blocks(sheet, corner) if names in block)
    top = corner
    while top - 1 in rows and corner - top < 3 and _is_over_trains(sheet, top - 1, names):
        top -= 1
    below = range(corner + 1, min(corner + _MOST_HEADING_ROWS, rows[-1]) + 1)
    first = next((row for row in below if _is_a_stations(sheet, row, names)), None)
    if first is None:
        return None
    heading_area = Area(top, block.start, first - 1, block.stop - 1)
    headings = header_rows.headings_of(sheet, heading_area)
    sample = range(first, min(first + _ROWS_SAMPLED, rows[-1] + 1))
    cells = {c: [sheet.cell(row, c) for row in sample] for c in headings if c != names}
    mappings = _train_mappings(headings, cells)
    station = ColumnMapping(names, "station", headings[names].full, EXACT)
    kind = table_kinds()[TIMETABLE]
    header = TableHeader(sheet, heading_area, headings, kind, [station, *mappings])
    if "station" not in station.heading.concepts and not _names_stations(header, sample[-1]):
        return None
    return header if _has_clock_times(header, cells) else None


def _is_over_trains(sheet: Worksheet, row: int, names: int) -> bool:
    texts = [cell_text(cell) for column, cell in sheet.rows[row].items() if column != names]
    if len(sheet.rows[row]) == 1 and (
        sheet.merge_at(row, names) or "train" not in concepts_of("".join(texts))
    ):
        return False  # a title
    return not any(map(_minutes, texts)) and (
        len(texts) > 1 or any(TRAIN_NUMBER.search(text) and len(text) < 30 for text in texts)
    )


def _is_a_stations(sheet: Worksheet, row: int, names: int) -> bool:
    """And no further heading, such as the trains' categories or days."""
    cells = sheet.rows.get(row, {})
    others = [cell for column, cell in cells.items() if column != names]
    return names in cells and (
        not others
        or any(map(_minutes, others))
        or not any(re.search(r"[^\W\d]{2}", cell_text(cell)) for cell in others)
    )


def _train_mappings(
    headings: Mapping[int, ColumnHeading], cells: Mapping[int, Sequence[Cell | None]]
) -> list[ColumnMapping]:
    """Every numbered column is a train's. A number that comes again is another train's."""
    mappings: list[ColumnMapping] = []
    seen: dict[tuple[str, str], int] = {}
    for column, own in cells.items():
        heading = headings[column].full
        numbers = next(filter(None, map(TRAIN_NUMBER.findall, heading.levels)), [])
        is_of_train = heading.concepts & _OF_A_TRAIN or not heading.concepts & _OF_SOMETHING_ELSE
        is_other = heading.concepts & _OF_SOMETHING_ELSE and not any(map(_minutes, own))
        if not 0 < len(numbers) <= 2 or not is_of_train or is_other or "run" in heading.concepts:
            continue
        for half, name in _fields(heading):
            count = seen["/".join(numbers), name] = seen.get(("/".join(numbers), name), 0) + 1
            option = TRAIN, "/".join(numbers) + (f" ({count})" if count > 1 else "")
            mappings.append(ColumnMapping(column, name, heading, EXACT, half=half, option=option))
    return mappings


def _fields(heading: Heading) -> list[tuple[int | None, str]]:
    said = list(dict.fromkeys(word.concept for word in heading.words if word.concept in CALL))
    event = option_named(heading.levels[-1], table_kinds()[TIMETABLE].fields["event"])
    if not said and isinstance(event, Event):
        return [(None, event.value)]
    if len(said) == 1:
        return [(None, said[0])]
    if not said and "dwell" in heading.concepts:
        return [(None, "dwell_min")]
    return list(enumerate(said or CALL))


def _has_clock_times(header: TableHeader, cells: Mapping[int, Sequence[Cell | None]]) -> bool:
    """A bare number may be a year, and times that are all under an hour may be running times."""
    trains = [mapping for mapping in header.mappings if mapping.field in CALL]
    columns = [[m for cell in cells[t.column] if (m := _minutes(cell))] for t in trains]
    concepts = {concept for mapping in trains for concept in mapping.heading.concepts}
    is_titled = any(map(_TIMETABLE_WORDS.search, header.titles))
    figures = sum(
        c is not None and header_rows.is_figure(c) for t in trains for c in cells[t.column]
    )
    if not any(columns) or 2 * sum(map(len, columns)) < figures:
        return False
    if is_titled or concepts & set(CALL):
        return True
    if all(minutes <= 60 for times in columns for minutes in times):
        return False
    has_colons = any(":" in cell_text(cell) for t in trains for cell in cells[t.column])
    long = [times for times in columns if len(times) > 2]
    run_on = sum(_runs_on(times) or _runs_on(times[::-1]) for times in long)
    return has_colons or bool(concepts & _OF_A_TRAIN) or 2 * run_on > len(long)


def _runs_on(times: Sequence[int]) -> bool:
    return all((b - a) % MINUTES_PER_DAY < _USUAL_STEP_MIN for a, b in pairwise(times))
