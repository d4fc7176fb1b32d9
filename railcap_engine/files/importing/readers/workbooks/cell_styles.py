"""What a cell's number format and font say of its value, in Excel's notation."""

import datetime
import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from railcap_engine.files.importing.readers.worksheet import (
    Cell,
    ErrorValue,
    MinutesSeconds,
    NumberWithUnit,
    Percentage,
    Run,
    struck_out,
    text_of_runs,
)

RESULTS_MARK = "RailCapResults"
"""The name, defined in a sheet's own scope, that marks a sheet of RailCap's results."""

BUILT_IN_FORMATS = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)), "d.m.y"),
    **dict.fromkeys((*range(18, 22), *range(32, 36)), "h:mm"),
    **dict.fromkeys((45, 47), "mm:ss"),
    46: "[h]:mm:ss",
}
"""Those of ECMA-376, 18.8.30, that say more than "a number"."""

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|e[+-]|am/pm|a/p|.', re.IGNORECASE)
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_ISO_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?")
_LITERAL = "\0"  # stands for written words in a format's pattern
_DAY_S = 86_400
_LONGEST_DURATION_DAYS = 1000  # beyond it, a cell shown as a clock time holds a date too
_FALSE_LEAP_DAY = 60  # Excel counts a 29 February 1900

NumberReader: TypeAlias = Callable[[float], Cell]


class Font(NamedTuple):
    is_raised: bool = False
    is_struck: bool = False


RichText: TypeAlias = Sequence[tuple[str, Font | None]]
"""Pieces of text, each in its own font or in the cell's."""


class Style(NamedTuple):
    read_number: NumberReader | None = None
    font: Font = Font()

    def number(self, number: float) -> Cell:
        try:
            return self.value(self.read_number(number) if self.read_number else number)
        except (OverflowError, ValueError):
            return self.value(number)  # too large for the date that its format would make of it

    def value(self, cell: Cell) -> Cell:
        return struck_out(cell) if self.font.is_struck else cell

    def text(self, text: str | RichText) -> Cell:
        """Plain text is taken as trimmed already."""
        if isinstance(text, str):
            return self.value(text)
        return text_of_runs(Run(piece, *(font or self.font)) for piece, font in text)

    def duration(self, days: float) -> Cell:
        """A value that the file itself calls a time, whatever its format."""
        is_time = isinstance(self.read_number, partial) and self.read_number.func in _TIME_READERS
        return self.number(days) if is_time else self.value(_clock(False, days))


PLAIN = Style()


def rich_text(text: str, starts: Iterable[tuple[int, Font]]) -> RichText:
    """Text whose font changes at these characters, as the binary formats keep it."""
    marks: list[tuple[int, Font | None]] = [(0, None), *starts, (len(text), None)]
    return [(text[start:end], font) for (start, font), (end, _) in pairwise(marks)]


def error_of(code: int) -> ErrorValue:
    return ErrorValue(_ERRORS.get(code, "#N/A"))


def days_in(duration: str) -> float:
    """Of a duration written as PT26H15M00S."""
    parts = _ISO_DURATION.fullmatch(duration)
    if parts is None:
        raise ValueError("not a duration")
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
    return (-1 if parts[1] else 1) * (days + (hours * 3600 + minutes * 60 + seconds) / _DAY_S)


def number_reader(code: str, from_1904: bool = False) -> NumberReader | None:
    """What a number is in this format; None if it is just a number."""
    pattern, words = _pattern_of(code)
    is_month = "m" in pattern and not re.search(r"[hs\[]", pattern)
    if is_month or re.search("[dy]", pattern):
        return partial(_date, from_1904)
    if re.search("[hms]", pattern):
        if "h" not in pattern:
            return partial(_minutes_seconds, "[" in pattern)
        return partial(_duration) if "[" in pattern else partial(_clock, from_1904)
    if "%" in pattern:
        return Percentage
    if re.fullmatch(f"{_LITERAL}?[0#]+({_LITERAL}[0#]+)+{_LITERAL}?", pattern):
        return partial(_spelled, pattern, words)
    # Each comma after the digits shows the number a thousand times smaller.
    commas = re.search(r"[0#](,+)(?![,0#?])", pattern)
    scale = 1000 ** len(commas[1]) if commas else 1
    if unit := " ".join(filter(None, (word.strip(" ()+-") for word in words))):
        return lambda number: NumberWithUnit(number / scale, unit)
    return (lambda number: number / scale) if commas else None


def _pattern_of(code: str) -> tuple[str, list[str]]:
    """The format for positive numbers: its own signs, and the words written among them."""
    pieces: list[tuple[bool, str]] = []
    for token in _TOKEN.findall(code):
        if token == ";":
            break
        if token[0] in '"\\':
            is_word, text = True, token[1:].removesuffix('"')
        elif token.startswith("[$"):
            is_word, text = True, token[2:-1].partition("-")[0]
        elif _ELAPSED.fullmatch(token) or token.lower() in tuple("0#?.,%dmyhs@/"):
            is_word, text = False, token.lower()
        elif token.lower() == "general":
            is_word, text = False, "0"
        else:  # but for a lone sign: a colour, a condition, padding or an exponent
            is_word, text = True, token if len(token) == 1 else ""
        if pieces and pieces[-1][0] == is_word:
            text = pieces.pop()[1] + text
        pieces.append((is_word, text))
    shown = [(is_word, text) for is_word, text in pieces if text.strip()]
    pattern = "".join(_LITERAL if is_word else text for is_word, text in shown)
    return pattern, [text for is_word, text in shown if is_word]


def _spelled(pattern: str, words: Sequence[str], number: float) -> Cell:
    """As shown, where signs stand among the digits: 3542400 as 3542+400, 740 as 7:40."""
    if number < 0 or number != int(number):
        return number
    digits = str(int(number)).zfill(pattern.count("0"))
    _, *others = pattern.strip(_LITERAL).split(_LITERAL)
    groups: list[str] = []
    for group in reversed(others):
        digits, groups = digits[: -len(group)], [digits[-len(group) :], *groups]
    groups = [""] * pattern.startswith(_LITERAL) + [digits, *groups]
    return "".join(group + word for group, word in zip(groups, [*words, ""], strict=False)).strip()


def _duration(days: float) -> datetime.timedelta:
    return datetime.timedelta(milliseconds=round(days * _DAY_S * 1000))


def _minutes_seconds(is_elapsed: bool, days: float) -> Cell:
    duration = _duration(days)
    # 17:30 typed into such a cell is kept as hours and minutes, and mm:ss then hides the hours.
    if is_elapsed or abs(duration) < datetime.timedelta(hours=1):
        return MinutesSeconds(seconds=duration.total_seconds())
    return _clock(False, days)


def _clock(from_1904: bool, days: float) -> Cell:
    duration = _duration(days)
    if duration.days == 0:
        return (datetime.datetime.min + duration).time()
    return duration if days < _LONGEST_DURATION_DAYS else _date(from_1904, days)


def _date(from_1904: bool, days: float) -> Cell:
    if days < 1:
        return _clock(from_1904, days)
    if from_1904:
        return datetime.datetime(1904, 1, 1) + _duration(days)
    return datetime.datetime(1899, 12, 31 if days < _FALSE_LEAP_DAY else 30) + _duration(days)


_TIME_READERS = (_duration, _minutes_seconds, _clock, _date)
