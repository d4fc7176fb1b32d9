"""A timetable's calls, train by train, each with its arrival, its departure and its category."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.cells.read_values import CellValue, Row, TablePart, minutes_of
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_body import TITLE_OR_NOTE, BodyRow
from railcap_engine.files.importing.headings.column_mapping import TRAIN, ColumnMapping
from railcap_engine.files.importing.headings.meanings import choice_in, choice_in_text
from railcap_engine.files.importing.headings.qualifying_words import Topic
from railcap_engine.files.importing.headings.table_kinds import Event
from railcap_engine.files.importing.headings.words import concepts_of, name_key, words_of
from railcap_engine.files.importing.readers.worksheet import cell_text
from railcap_engine.files.importing.remarks import RemarkLog, some_of
from railcap_engine.files.importing.tables.trains.printed_timetable import CALL
from railcap_engine.i18n import format_clock, tr
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.traffic import Category

_CATEGORY_FROM_NUMBER = (
    *((1, Category.PASSENGER), (701, Category.HIGH_SPEED), (801, Category.PASSENGER)),
    *((901, None), (1001, Category.FREIGHT), (3401, Category.PICK_UP), (3501, Category.FREIGHT)),
    *((4001, None), (6001, Category.SUBURBAN), (7601, None)),
)
"""The first number of each range in the numbering of trains on 1520 mm railways."""

_EVENT_AFTER_NAME = re.compile(r"[\s,(]+((?:приб|отпр|arr|dep|kelish|jo.nash)\w*)\.?\)?$", re.I)
_EVERY_DAY = re.compile(r"е|ежедн\w*\.?|har kuni|ҳар куни|every day", re.IGNORECASE)
_NO_STATION = frozenset({"time", "length", "speed", "total"})
_HALF_A_DAY = MINUTES_PER_DAY // 2


def printed_calls(
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
) -> list[Row]:
    """A station that a train passes with a dash has a row with no times."""
    stations = list(_stations(columns, lines, reader, log))
    by_train: dict[object, list[ColumnMapping]] = {}
    for mapping in columns.mappings:
        if mapping.option:
            by_train.setdefault(mapping.option[1], []).append(mapping)
    calls: list[Row] = []
    notes: list[CellValue] = []
    for number, mappings in by_train.items():
        own = _journey([c for c in (_call(mappings, *s, reader, notes) for s in stations) if c])
        named = _category_in(mappings[0].heading.text, columns)
        for row in own:
            at = next((row[name] for name in CALL if name in row), row["station"])
            row[TRAIN] = at._replace(value=number)
            if named:
                row["category"] = at._replace(value=named)
        calls += own
    if notes:
        message = tr(
            "Cells with words in place of times are not read: {count}, such as “{text}”.",
            count=len({note.location for note in notes}),
            text=str(notes[0].value),
        )
        log.warn(message, notes[0].location)
    _tell_of_marks(columns, log)
    _doubt_split_trains(by_train, columns)
    return calls


def _doubt_split_trains(by_train: dict[object, list[ColumnMapping]], columns: Columns) -> None:
    """Two columns under one number, with words that we do not know, are likely one train's."""
    for number, (mapping, *_) in by_train.items():
        twin = by_train.get(str(number).removesuffix(" (2)"), [mapping])[-1]
        if twin.column + 1 == mapping.column and twin.heading != mapping.heading:
            message = tr(
                "Train {number} has two columns, which are read as two trains. "
                "If they are one train's, head them “Arrival” and “Departure”.",
                number=str(number).removesuffix(" (2)"),
            )
            columns.qualifiers.doubt(message, columns.header.column_location(mapping.column))


def _stations(
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
) -> Iterator[tuple[BodyRow, CellValue, object]]:
    """Each line with its station, and with the event that its times are, if it says."""
    names, events = columns.of("station"), columns.of("event")
    for line in lines if names else ():
        assert names
        station = reader.entry(names, line)
        event = reader.entry(events, line).value if events else None
        name = str(station.value or "")
        if said := _EVENT_AFTER_NAME.search(name):
            station = station._replace(value=name[: said.start()])
            event = Event.ARRIVAL if "arrival" in concepts_of(said[1]) else Event.DEPARTURE
        if concepts_of(name) & _NO_STATION:
            log.note(TITLE_OR_NOTE, station.location)
        else:
            yield line, station, event


def _call(
    mappings: Sequence[ColumnMapping],
    line: BodyRow,
    station: CellValue,
    event: object,
    reader: CellReader,
    notes: list[CellValue],
) -> Row | None:
    if not any(mapping.column in line.cells for mapping in mappings):
        return None
    if event is Event.DWELL:
        return {"station": station, "dwell_min": reader.entry(mappings[0], line, reader.minutes)}
    row = {"station": station}
    for name, entry in reader.row(mappings, line).items():
        if (isinstance(entry.value, str) and not re.search(r"\d|#", entry.value)) or _is_note(
            entry
        ):
            notes.append(entry)
        elif entry.value is not None:
            row[name] = entry
    if (
        isinstance(event, Event)
        and minutes_of(row, CALL[0]) == minutes_of(row, CALL[1]) is not None
    ):
        return {"station": station, event.value: row[CALL[0]]}
    return row


def _is_note(entry: CellValue) -> bool:
    """Words with a figure among them, such as "to Kuntsevo-1", but with no time."""
    text = cell_text(entry.cell)
    return bool(re.search(r"[^\W\d]{4}", text)) and not re.search(r"\d[:.,-]\d\d|^=", text)


def _journey(rows: list[Row]) -> list[Row]:
    """One row for each station, in the order that makes the journey the shorter."""
    calls: list[Row] = []
    timed = [index for index, row in enumerate(rows) if row.keys() & set(CALL)]
    last_timed = 0
    for row in rows[timed[0] : timed[-1] + 1] if timed else ():
        if calls and _station_key(row) == _station_key(calls[last_timed]):
            # Its arrival and its departure, or the junction again at the head of a branch.
            del calls[last_timed + 1 :]
            calls[-1] = _as_one_call(calls[-1], row)
        else:
            calls.append(row)
            last_timed = len(calls) - 1 if len(row) > 1 else last_timed
    for row in calls:
        _fill_from_dwell(row)
        if len(given := [name for name in CALL if name in row]) == 1:
            row.update(dict.fromkeys(CALL, row[given[0]]))
    return min(calls, calls[::-1], key=_journey_min)


def _station_key(row: Row) -> str:
    return name_key(str(row["station"].value))


def _as_one_call(first: Row, second: Row) -> Row:
    """The earlier time is the arrival, since a train that runs up the page meets them reversed."""
    both = {**second, **first}
    ends = [(row, name) for row in (first, second) for name in CALL if name in row]
    bad = [row[name] for row, name in ends if minutes_of(row, name) is None]
    if len(ends) > 1:
        both["arrival"], both["departure"] = ends[0][0][ends[0][1]], ends[-1][0][ends[-1][1]]
        if bad:
            both["departure"] = bad[0]
        elif _journey_min([both]) > _HALF_A_DAY:
            both["arrival"], both["departure"] = both["departure"], both["arrival"]
    return both


def _journey_min(calls: Sequence[Row]) -> int:
    times = [time for row in calls for name in CALL if (time := minutes_of(row, name)) is not None]
    return sum((later - earlier) % MINUTES_PER_DAY for earlier, later in pairwise(times))


def _fill_from_dwell(row: Row) -> None:
    """The missing one of a call's two times, from the other and the dwell."""
    dwell = row.pop("dwell_min", None)
    given = [name for name in CALL if name in row and row[name].value is not None]
    if dwell is None or dwell.value is None or len(given) != 1:
        return
    other, sign = ("departure", 1) if given == ["arrival"] else ("arrival", -1)
    if dwell.number is None:
        row[other] = dwell
    elif (time := minutes_of(row, given[0])) is not None:
        row[other] = dwell._replace(
            value=format_clock((time + sign * dwell.number) % MINUTES_PER_DAY)
        )


def _category_in(text: str, columns: Columns) -> object:
    """None for a title such as "Passenger and suburban trains"."""
    field = columns.table_kind.fields["category"]
    named = choice_in_text(text, field)
    other = choice_in(named[1], field) if named else None
    return named[0] if named and (not other or other[0] in (named[0], Category.FREIGHT)) else None


def _tell_of_marks(columns: Columns, log: RemarkLog) -> None:
    """Letters and words beside a train's number most often give the days on which it runs."""
    marks: dict[str, int] = {}
    for mapping in columns.mappings:
        # The lowest level of a column of one time says which time it is.
        levels = mapping.heading.levels[: -1 if mapping.half is None else None]
        for level in levels if mapping.option else ():
            text = " ".join(re.sub(r"[\d/№]", " ", level).split())
            if (
                text
                and not _EVERY_DAY.fullmatch(text)
                and not any(word.concept for word in words_of(text))
                and not re.search(" [-–—] ", text)
            ):
                marks.setdefault(text, mapping.column)
    if marks:
        message = tr(
            "Marks beside the trains' numbers are not read: {marks}. If they give the days of "
            "running, note that all the trains are put on one day's graph.",
            marks=some_of(marks),
        )
        log.warn(message, columns.header.column_location(min(marks.values())))
        columns.qualifiers.take(Topic.DAYS_OF_RUNNING)


def timetable_parts(table_part: TablePart, columns: Columns, log: RemarkLog) -> Iterator[TablePart]:
    if columns.of("from_station"):
        table_part = replace(
            table_part, rows=[call for row in table_part.rows for call in _ends(row)]
        )
    titled = next(
        filter(None, (_category_in(text, columns) for text in columns.header.titles)), None
    )
    is_printed = not columns.of(TRAIN) and not columns.header.implied
    by_number: dict[str, CellValue] = {}
    for number, group in groupby(table_part.rows, lambda row: TRAIN in row and row[TRAIN].value):
        rows = list(group)
        for row in rows:
            row.pop("event", None)
            _fill_from_dwell(row)
        if len(rows) > 1 and (is_printed or columns.of("dwell_min")):
            set_ends(rows)
        if (
            len(rows) < 2
            or any("category" in r and r["category"].value for r in rows)
            or not number
        ):
            continue
        if category := titled or _category_of_number(str(number)):
            for row in rows:
                row["category"] = row[TRAIN]._replace(value=category)
            if not titled:
                by_number[str(number)] = rows[0][TRAIN]
    if by_number:
        message = tr(
            "No category is given for these trains, so it is taken from their numbers: {numbers}.",
            numbers=some_of(by_number),
        )
        log.warn(message, next(iter(by_number.values())).location)
    yield table_part


def _ends(journey: Row) -> Iterator[Row]:
    """The two calls of a row that gives a whole journey."""
    shared = {name: journey[name] for name in (TRAIN, "category") if name in journey}
    for station, event in (("from_station", "departure"), ("to_station", "arrival")):
        if station in journey and event in journey:
            yield {**shared, "station": journey[station], event: journey[event]}


def set_ends(rows: Sequence[Row]) -> None:
    """A journey begins with a departure and ends with an arrival, where there is only one time."""
    for row, kept, other in ((rows[0], *CALL[::-1]), (rows[-1], *CALL)):
        times = minutes_of(row, kept), minutes_of(row, other)
        if times[1] is not None and (
            times[0] == times[1] or kept not in row or not row[kept].value
        ):
            row[kept] = row.pop(other)


def _category_of_number(number: str) -> Category | None:
    digits = re.match(r"\d{1,4}(?!\d)", number)
    begun = [
        category for first, category in _CATEGORY_FROM_NUMBER if digits and first <= int(digits[0])
    ]
    return begun[-1] if begun else None
