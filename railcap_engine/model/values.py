"""Turns what people type into a field's value, and back."""

import datetime
import math
import re
import unicodedata
from decimal import Decimal
from functools import cache

from railcap_engine.i18n import (
    Label,
    Text,
    decimal_mark,
    format_clock,
    joined,
    tr,
    translations_of,
)
from railcap_engine.model.fields import Choice, Field, Kind, Value

YES = tr("yes")
NO = tr("no")

_YES_WORDS = frozenset({"yes", "y", "true", "1", "+", "да", "есть", "ha", "bor", "ҳа", "бор"})
_NO_WORDS = frozenset({"no", "n", "false", "0", "нет", "yo'q", "йўқ"})
_DASHES = frozenset("-–—−")
_SAME_LETTERS = str.maketrans("‘’ʻʼ`ё–—−", "'''''е---")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_SPACED_THOUSANDS = re.compile(r"[+-]?\d{1,3}([ ']\d{3})+([.,]\d+)?")
_MARKED_THOUSANDS = re.compile(r"[+-]?\d{1,3}(?P<group>[.,])\d{3}((?P=group)\d{3})*[.,]\d+")
_CLOCK = re.compile(r"(\d{1,3})[:.-]([0-5]\d)(:00)?", re.ASCII)
_LARGEST_NUMBER = 1e15


class BadValue(ValueError):
    """What was entered cannot be this field's value. `reason` gives the cause and the cure."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


def fold(text: str) -> str:
    """Text for comparing: case, spacing, apostrophes, dashes and ё make no difference."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().translate(_SAME_LETTERS).split())


def parse_number(text: str) -> float:
    """A number with a comma or a point as its decimal mark, and perhaps grouped thousands."""
    plain = fold(text)
    if _SPACED_THOUSANDS.fullmatch(plain):
        plain = plain.replace(" ", "").replace("'", "")
    elif marked := _MARKED_THOUSANDS.fullmatch(plain):
        plain = plain.replace(marked["group"], "")
    plain = plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain):
        raise BadValue(tr("“{text}” is not a number. Type digits only, such as 27.5.", text=text))
    return float(plain)


def parse_value(field: Field, entered: object) -> Value:
    """The value for typed text or a spreadsheet's cell. Empty, or a dash, gives the default."""
    text = as_text(entered).strip()
    if field.kind is Kind.TEXT:
        return text or field.default
    if not text or text in _DASHES:
        return field.default
    if field.kind is Kind.YES_NO:
        return _parse_yes_no(text)
    if field.kind is Kind.CHOICE:
        return _parse_choice(field, text)
    if field.kind is Kind.CLOCK:
        number = _parse_clock(text, typed=not isinstance(entered, int | float))
    else:
        number = parse_number(text.removesuffix("%") if field.about.unit == "%" else text)
    _check_range(field, number, text)
    if field.kind is Kind.NUMBER:
        return number
    if number != int(number):
        raise BadValue(tr("{text} is not a whole number. Type one with no fraction.", text=text))
    return int(number)


def value_label(field: Field, value: Value) -> Label:
    """A value in full, as a grid shows it and as `parse_value` reads it back."""
    if value is None:
        return ""
    if isinstance(value, Choice):
        return value.label
    if isinstance(value, bool):
        return YES if value else NO
    if isinstance(value, str):
        return value
    if field.kind is Kind.CLOCK:
        return format_clock(value)
    return _plain_digits(value).replace(".", decimal_mark())


def _plain_digits(number: float) -> str:
    return f"{Decimal(repr(number + 0)).normalize():zf}"


def as_text(entered: object) -> str:
    """Typed text or a spreadsheet's cell as text, with a point as its decimal mark."""
    if entered is None:
        return ""
    if isinstance(entered, float):
        return _plain_digits(entered)
    if isinstance(entered, datetime.timedelta):
        minutes, seconds = divmod(round(entered.total_seconds()), 60)
        return f"{format_clock(minutes)}:{seconds:02d}"
    return str(entered)


def _parse_yes_no(text: str) -> bool:
    word = fold(text)
    if word not in _YES_WORDS | _NO_WORDS:
        raise BadValue(tr("“{text}” is neither yes nor no. Type one of the two.", text=text))
    return word in _YES_WORDS


def _choice_key(word: str) -> str:
    return re.sub(r"[\s_.-]", "", fold(word))


@cache
def _choices_by_word(choice_type: type[Choice]) -> dict[str, Choice]:
    return {
        _choice_key(word): choice
        for choice in choice_type
        for word in (*choice.aliases, *translations_of(choice.label), choice.value)
    }


def _parse_choice(field: Field, text: str) -> Choice:
    choice = _choices_by_word(type(field.choices[0])).get(_choice_key(text))
    if choice is None:
        options = joined(choice.label for choice in field.choices)
        raise BadValue(
            tr("“{text}” is not an option. Use one of: {options}.", text=text, options=options)
        )
    return choice


def _parse_clock(text: str, typed: bool) -> float:
    # A numeric cell such as 0.25 may be a fraction of a day, so it is not read as 00:25.
    match = _CLOCK.fullmatch(text) if typed else None
    if match is None:
        raise BadValue(
            tr("“{text}” is not a clock time. Type hours and minutes, such as 11:30.", text=text)
        )
    return int(match[1]) * 60 + int(match[2])


def _check_range(field: Field, number: float, text: str) -> None:
    about = field.about
    bounds = []
    fits = math.isfinite(number) and abs(number) < _LARGEST_NUMBER
    if about.above is not None:
        bounds.append(tr("above {bound}", bound=value_label(field, about.above)))
        fits &= number > about.above
    if about.at_least is not None:
        bounds.append(tr("at least {bound}", bound=value_label(field, about.at_least)))
        fits &= number >= about.at_least
    if about.below is not None:
        bounds.append(tr("below {bound}", bound=value_label(field, about.below)))
        fits &= number < about.below
    if about.at_most is not None:
        bounds.append(tr("at most {bound}", bound=value_label(field, about.at_most)))
        fits &= number <= about.at_most
    if not fits:
        allowed = joined(bounds or [tr("below {bound}", bound=_LARGEST_NUMBER)])
        raise BadValue(
            tr("{text} is out of range. Type a value {allowed}.", text=text, allowed=allowed)
        )
