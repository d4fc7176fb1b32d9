"""Turns what people type into a field's value, and back."""

import datetime
import re
import unicodedata
from functools import cache

from railcap_engine.i18n import (
    Label,
    Text,
    format_clock,
    joined,
    plain_digits,
    tr,
    translations_of,
)
from railcap_engine.model.fields import units
from railcap_engine.model.fields.declaration import Choice, Field, Kind, Value

YES = tr("yes")
NO = tr("no")

_YES_WORDS = frozenset({"yes", "y", "true", "1", "+", "да", "есть", "ha", "bor", "ҳа", "бор"})
_NO_WORDS = frozenset({"no", "n", "false", "0", "нет", "yo'q", "йўқ"})
_SAME_LETTERS = str.maketrans("‘’ʻʼ`ё–—−", "'''''е---")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_SPACED_THOUSANDS = re.compile(r"[+-]?\d{1,3}([ ']\d{3})+([.,]\d+)?")
_MARKED_THOUSANDS = re.compile(
    r"[+-]?\d{1,3}(?P<group>[.,])\d{3}((?P=group)\d{3})*"
    r"((?P=group)\d{3}|(?!(?P=group))[.,]\d+)"
)
_ONE_THOUSANDS_MARK = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_CLOCK = re.compile(
    r"(\d{1,3}) ?(?:[:.,-]|[чh]\.?) ?([0-5]\d)(?::00| ?(?:мин|м|min)\.?)?(?: ?([ap])\.?m\.?)?"
)
_LARGEST_NUMBER = 1e15
_EXAMPLES: dict[Label | None, tuple[float, ...]] = {
    units.MIN: (27.5,),
    units.KM: (12.5,),
    units.METRES: (850, 14),
    units.KMH: (60,),
    units.TONNES: (3200, 184, 23.5),
    units.KN: (450,),
    units.KW: (4400,),
    units.PERCENT: (50,),
    units.PER_MILLE: (8.5,),
    units.MT_A_YEAR: (12.5,),
    units.PAIRS_A_DAY: (24,),
    units.WAGONS_A_DAY: (1500,),
}
_PLAIN_EXAMPLES = (2, 0.9, 1.1, 50, 2030)


class BadValue(ValueError):
    """What was entered cannot be this field's value. `reason` gives the cause and the cure."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


def fold(text: str) -> str:
    """Text for comparing: case, spacing, apostrophes, dashes and ё make no difference."""
    if text.isascii():
        return " ".join(text.lower().replace("`", "'").split())
    return " ".join(unicodedata.normalize("NFC", text).casefold().translate(_SAME_LETTERS).split())


def parse_number(text: str) -> float:
    """A number with a comma or a point as its decimal mark, and perhaps grouped thousands."""
    if _NUMBER.fullmatch(simple := text.replace(",", ".")):
        return float(simple)
    plain = fold(text)
    if _SPACED_THOUSANDS.fullmatch(plain):
        plain = plain.replace(" ", "").replace("'", "")
    elif marked := _MARKED_THOUSANDS.fullmatch(plain):
        plain = plain.replace(marked["group"], "")
    plain = plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain):
        raise BadValue(tr("“{text}” is not a number. Type digits only, such as 27.5.", text=text))
    return float(plain)


def thousands_reading(text: str) -> float | None:
    """What "2,400" is if its mark parts the thousands; None if it cannot."""
    plain = text.strip().replace("−", "-")
    return float(re.sub("[.,]", "", plain)) if _ONE_THOUSANDS_MARK.fullmatch(plain) else None


def is_dash(text: str) -> bool:
    """People put a dash where there is nothing."""
    return not text.strip("-–—−")


def fits(field: Field, number: float) -> bool:
    """The number is one that the field can hold."""
    return _in_range(field, number) and (field.kind is Kind.NUMBER or number == int(number))


def parse_value(field: Field, entered: object) -> Value:
    """The value for typed text or a spreadsheet's cell. Empty, or a dash, gives the default."""
    if field.kind is Kind.NUMBER and isinstance(entered, float) and _in_range(field, entered):
        return entered + 0.0  # no negative zero
    text = as_text(entered).strip()
    if field.kind is Kind.TEXT:
        return text or field.default
    if is_dash(text):
        return field.default
    if field.kind is Kind.YES_NO:
        return _parse_yes_no(text)
    if field.kind is Kind.CHOICE:
        return _parse_choice(field, text)
    is_number = isinstance(entered, (int, float))
    if field.kind is Kind.CLOCK:
        number = _parse_clock(text, typed=not is_number)
    else:
        number = _parse_quantity(field, text, typed=not is_number)
    if not _in_range(field, number):
        raise BadValue(_range_advice(field, text))
    if field.kind is Kind.NUMBER:
        return number
    if number != int(number):
        raise BadValue(tr("{text} is not a whole number. Type one with no fraction.", text=text))
    return int(number)


def example_of(field: Field) -> float:
    """A number that the field can hold, of a size that is usual for it."""
    about = field.about
    usual = (field.default, *_EXAMPLES.get(about.unit, ()), *_PLAIN_EXAMPLES, about.at_least)
    candidates = (n for n in usual if isinstance(n, int | float) and n)
    return next((number for number in candidates if fits(field, number)), about.at_most or 1)


def _parse_quantity(field: Field, text: str, typed: bool) -> float:
    if text.endswith("%") and field.about.unit == "%":
        return parse_number(text[:-1])
    if text.endswith("%") and field.about.unit is None and field.kind is Kind.NUMBER:
        return round(parse_number(text[:-1]) / 100, 12)
    try:
        number = parse_number(text)
    except BadValue:
        message = tr(
            "“{text}” is not a number. Type digits only, such as {example}.",
            text=text,
            example=value_label(field, example_of(field)),
        )
        raise BadValue(message) from None
    # A train of "2,400" t cannot weigh 2.4 t. Where both fit, the mark is a decimal one.
    thousands = thousands_reading(text) if typed and not _in_range(field, number) else None
    return thousands if thousands is not None and _in_range(field, thousands) else number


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
    return Text("{n:exact}", (("n", value),))


def as_text(entered: object) -> str:
    """Typed text or a spreadsheet's cell as text, with a point as its decimal mark."""
    if isinstance(entered, str):
        return entered
    if entered is None:
        return ""
    if isinstance(entered, float):
        return (
            str(int(entered))
            if entered.is_integer() and abs(entered) < _LARGEST_NUMBER
            else plain_digits(entered)
        )
    if isinstance(entered, datetime.timedelta):
        minutes, seconds = divmod(round(entered.total_seconds()), 60)
        return f"{format_clock(minutes)}:{seconds:02d}"
    if isinstance(entered, datetime.datetime) and entered.time() == datetime.time():
        return str(entered.date())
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
    match = _CLOCK.fullmatch(fold(text)) if typed else None
    if match is None or (match[3] and not 1 <= int(match[1]) <= 12):
        raise BadValue(
            tr("“{text}” is not a clock time. Type hours and minutes, such as 11:30.", text=text)
        )
    hours = int(match[1]) % 12 + 12 * (match[3] == "p") if match[3] else int(match[1])
    return hours * 60 + int(match[2])


def _in_range(field: Field, number: float) -> bool:
    about = field.about
    return (
        abs(number) < _LARGEST_NUMBER
        and (about.above is None or number > about.above)
        and (about.at_least is None or number >= about.at_least)
        and (about.below is None or number < about.below)
        and (about.at_most is None or number <= about.at_most)
    )


def _range_advice(field: Field, text: str) -> Text:
    about = field.about
    bounds = []
    if about.above is not None:
        bounds.append(tr("above {bound}", bound=value_label(field, about.above)))
    if about.at_least is not None:
        bounds.append(tr("at least {bound}", bound=value_label(field, about.at_least)))
    if about.below is not None:
        bounds.append(tr("below {bound}", bound=value_label(field, about.below)))
    if about.at_most is not None:
        bounds.append(tr("at most {bound}", bound=value_label(field, about.at_most)))
    allowed = joined(bounds or [tr("below {bound}", bound=_LARGEST_NUMBER)])
    return tr("{text} is out of range. Type a value {allowed}.", text=text, allowed=allowed)
