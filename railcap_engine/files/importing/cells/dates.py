"""Dates, as cells hold them and as logs spell them. The day comes before the month."""

import datetime
import re

from railcap_engine.files.importing.readers.worksheet import Cell

NO_YEAR = 2000
"""Stands for the year of a date that has none. It has a 29 February."""
FIRST_REAL_YEAR = 1905  # Excel keeps a time of over a day as a date in 1900 or 1904

_MONTHS = (
    *("янв|jan|yanv", "фев|feb|fev", "мар|mar", "апр|apr", "ма[йя]|may", "июн|jun|iyun"),
    *("июл|jul|iyul", "авг|aug|avg", "сен|sep|sen", "окт|oct|okt", "ноя|nov|noy", "дек|dec|dek"),
)
_YEAR = r"(?P<year>\d{4}|\d\d(?![\d:]))(?: ?г\.?)?"
_DATES = [
    re.compile(rf"(?<![\d.:/-])(?:{pattern})", re.IGNORECASE)
    for pattern in (
        r"(?P<year>\d{4})[-./](?P<month>\d\d)[-./](?P<day>\d\d)T?",
        rf"(?P<day>\d\d?)(?P<mark>[./-])(?P<month>\d\d?)(?P=mark){_YEAR}",
        rf"(?P<day>\d\d?)»?[ -]?(?P<month>(?:{'|'.join(_MONTHS)})[^\W\d]{{0,6}})\b\.?"
        r"(?:[ -](?P<year>\d{4})(?: ?г\.?)?)?",
        r"(?P<day>\d\d?)[./](?P<month>\d\d)\.?(?=,? +\d\d?[:.-]\d\d)",
    )
]
_DAY_AND_MONTH = re.compile(r"(?P<day>\d\d?)[./](?P<month>\d\d)\.?")
_LONGEST_TEXT = 200


def split_date(text: str) -> tuple[datetime.date | None, str]:
    """The first date in some text, and the text without it."""
    for pattern in _DATES if 5 < len(text) < _LONGEST_TEXT else ():
        if (found := pattern.search(text)) and (day := _date(found)):
            return day, f"{text[: found.start()]} {text[found.end() :]}".strip(" ,;()")
    return None, text


def date_in(cell: Cell | None) -> datetime.date | None:
    if isinstance(cell, datetime.date):
        day = datetime.date(cell.year, cell.month, cell.day)
        return day if day.year >= FIRST_REAL_YEAR else None
    return split_date(cell)[0] if isinstance(cell, str) else None


def year_in(text: str) -> int | None:
    """2030 for "2030 г." or "2030 (план)"."""
    year = re.fullmatch(
        r"(20\d\d)[ -]?(?:г|год|й|йил|y|yil)?\.?(?: ?\(\D+\))?", text, re.IGNORECASE
    )
    return int(year[1]) if year else None


def date_of_column(cell: Cell) -> datetime.date | None:
    """Under a heading that says "date", even a bare 09.12 is one."""
    found = _DAY_AND_MONTH.fullmatch(f"{cell:.2f}" if isinstance(cell, float) else str(cell))
    return _date(found) if found else date_in(cell)


def _date(found: re.Match[str]) -> datetime.date | None:
    month, year = found["month"], int(found.groupdict().get("year") or NO_YEAR)
    if not month.isdigit():
        month = str(next((n for n, m in enumerate(_MONTHS, 1) if re.match(m, month.lower())), 0))
    try:
        return datetime.date(year + 2000 * (year < 100), int(month), int(found["day"]))
    except ValueError:
        return None
