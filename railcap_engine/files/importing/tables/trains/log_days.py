"""A train log of several days. Its times run on past 24:00 from the first day's midnight."""

import datetime
from collections.abc import Sequence

from railcap_engine.files.importing.cells import dates
from railcap_engine.files.importing.cells.read_values import CellValue, Row, minutes_of
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.qualifiers import Source
from railcap_engine.files.importing.headings.qualifying_words import Topic
from railcap_engine.files.importing.readers.worksheet import cell_text
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.i18n import format_clock, tr
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.station_logs import LONGEST_STAY_MIN
from railcap_engine.station.logs.stays import clock_dwell_min

_EVENTS = {"arrival": "arrival_date", "departure": "departure_date"}


def with_dates(rows: list[Row], columns: Columns) -> list[Row]:
    """Gives each time its date: from its own cell, its column of dates, or its row's or title's."""
    columns.qualifiers.take(Topic.DATE, Source.TITLE)
    for row in rows:
        if (day := row.pop("date", None)) and day.value and not _value(row, "arrival_date"):
            row["arrival_date"] = day
        for event, name in _EVENTS.items():
            if event not in row and name in row:
                row[event] = _time_in(row[name])
            if event in row and (own := dates.date_in(row[event].cell)):
                row[name] = row[event]._replace(value=own)
            if isinstance(_value(row, name), str):
                message = tr("“{text}” is not a date, and is not read.", text=str(row[name].value))
                columns.qualifiers.doubt(message, row.pop(name).location)
    return rows


def _value(row: Row, name: str) -> object:
    return row[name].value if name in row else None


def _time_in(day: CellValue) -> CellValue:
    cell = day.cell
    if isinstance(cell, datetime.datetime):
        return day._replace(value=f"{cell:%H:%M}")
    return day._replace(value=dates.split_date(cell_text(cell))[1] or None)


def count_from_first_day(rows: Sequence[Row], log: RemarkLog) -> None:
    """Puts the dates into the times, once all the parts of the log are joined."""
    dated = [[row.pop(name, None) for name in _EVENTS.values()] for row in rows]
    known = [e.value for pair in dated for e in pair if e and isinstance(e.value, datetime.date)]
    if len(set(known)) < 2:
        return
    year = max(day.year for day in known)
    first = min(_day_number(day, year) for day in known)
    latest = 0
    for row, pair in zip(rows, dated, strict=True):
        arrival_day, departure_day = (
            _day_number(e.value, year) - first if e and isinstance(e.value, datetime.date) else None
            for e in pair
        )
        latest = next(day for day in (arrival_day, departure_day, latest) if day is not None)
        if not _move(row, latest, departure_day, arrival_day is not None, log):
            return


def _day_number(day: datetime.date, year: int) -> int:
    """A date with no year is of the log's."""
    start = datetime.date(year if day.year == dates.NO_YEAR else day.year, day.month, 1)
    return start.toordinal() + day.day


def _move(row: Row, day: int, departure_day: int | None, is_dated: bool, log: RemarkLog) -> bool:
    """False if the log is too long to be read."""
    arrival, departure = minutes_of(row, "arrival"), minutes_of(row, "departure")
    times = {} if arrival is None else {"arrival": arrival + day * MINUTES_PER_DAY}
    if departure is not None and arrival is not None and (departure_day is None or not is_dated):
        recorded = row["dwell_min"].number if "dwell_min" in row else None
        times["departure"] = times["arrival"] + clock_dwell_min(arrival, departure, recorded)
    elif departure is not None:
        times["departure"] = departure + MINUTES_PER_DAY * (departure_day or 0)
        times["departure"] += MINUTES_PER_DAY * day * (departure_day is None)
    for event, minutes in times.items():
        if minutes > LONGEST_STAY_MIN:
            message = tr("A log may cover 31 days, and this is later. Check the dates.")
            log.block(message, row[event].location)
            return False
        row[event] = row[event]._replace(value=format_clock(minutes))
    if len(times) == 2 and times["departure"] < times["arrival"]:
        message = tr("By the dates, this train left before it arrived. Correct them.")
        log.block(message, row["departure"].location)
    return True
