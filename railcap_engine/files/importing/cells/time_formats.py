"""Durations and clock times, as cells hold them and as people spell them."""

import datetime
import re
from collections.abc import Sequence

from railcap_engine.files.importing.headings import units
from railcap_engine.files.importing.readers.worksheet import Cell, cell_text

_SPELLED_DURATION = re.compile(r"(\d{1,4}) ?([^\d\s.,:]+)\.? ?(\d\d?) ?([^\d\s.,:]+)\.?")
_IN_TWO_UNITS = re.compile(r"(\d{1,4})(?:[.,](\d\d?)|[ -](\d\d))?")
_WITH_PRIMES = re.compile(r"(\d{1,3})['′] ?(?:([0-5]\d)(?:[\"″]|'')?)?")
_POINTED_CLOCK = re.compile(r"([01]?\d|2[0-4])(\.[0-5]\d?)?")


def spelled_duration(text: str) -> float | None:
    """The minutes in "1 ч 20 мин", or in 17′30″."""
    if parts := _WITH_PRIMES.fullmatch(text):
        return int(parts[1]) + int(parts[2] or 0) / 60
    if parts := _SPELLED_DURATION.fullmatch(text):
        large = units.unit_named(parts[2])
        small = units.MINUTES if parts[4] in ("м", "m") else units.unit_named(parts[4])
        if large and small and large.dimension == small.dimension == "time":
            return int(parts[1]) * large.size + int(parts[3]) * small.size
    return None


def in_two_units(text: str) -> tuple[int, int] | None:
    """17 and 30 for 17.30, which a spreadsheet keeps as 17.3, under a heading such as "min.s"."""
    parts = _IN_TWO_UNITS.fullmatch(text)
    return (int(parts[1]), int((parts[2] or parts[3] or "").ljust(2, "0"))) if parts else None


def clock_entry(cell: Cell) -> object:
    """A time cell to the nearest minute, whatever day it is on."""
    if isinstance(cell, datetime.datetime):
        cell = cell.time()
    if isinstance(cell, datetime.time):
        cell = datetime.timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, datetime.timedelta):
        return cell_text(datetime.timedelta(minutes=round(cell.total_seconds() / 60)))
    return cell


def are_pointed_clocks(numbers: Sequence[float]) -> bool:
    """Typed as 7.40 for 7:40: neither fractions of a day nor hours with halves and quarters."""
    return (
        all(_POINTED_CLOCK.fullmatch(cell_text(number)) for number in numbers)
        and any(number >= 1 for number in numbers)
        and any(round(number * 100) % 25 for number in numbers)
    )
