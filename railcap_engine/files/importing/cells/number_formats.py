"""Figures as railway tables spell them: pairs in one cell, kilometre posts and fractions."""

import re
from collections.abc import Sequence

from railcap_engine.files.importing.headings.meanings import option_named
from railcap_engine.files.importing.headings.table_kinds import PROFILE, Slope, table_kinds
from railcap_engine.model.fields.declaration import Field, Kind

RADIUS = re.compile(r"\bR ?= ?(\d{2,5})\b")
PAIR_MARK = re.compile(r"\s*[/\\\n]\s*")

_OTHER_PAIR = re.compile(r"([\d.,]+) ?[-–(] ?([\d.,]+)\)?")  # 26-27 or 26 (27)
_TWO_CLOCKS = re.compile(r"(\d\d?[:.]\d\d)[ –—-]+(\d\d?[:.]\d\d)")
_CURVE = re.compile(r"[RР] ?[=-]? ?(\d+)\D+?(\d+)\D*")  # R=800; S=300
_SLOPE_WORDS = re.compile(r"[\s(]*([^\W\d]{2,}[^\s\d()]*)[\s)]*")
_POST = re.compile(
    r"(?:(?:км|km)\.? ?)?(?P<km>\d{1,5}) ?(?:км|km)?[., ]*"
    r"(?:\+ ?(?P<metres>\d{3})|(?:пк|pk)\.? ?(?P<picket>\d\d?)|(?<=\D)(?P<before>\d\d?) ?(?:пк|pk))"
    r"(?: ?\+ ?(?P<plus>\d\d?(?:[.,]\d+)?))? ?[мm]?",
    re.IGNORECASE,
)
_PICKET = re.compile(
    r"(?P<named>(?:пк|pk)\.? ?)?(?P<picket>\d{1,6})(?: ?\+ ?(?P<plus>\d\d?(?:[.,]\d+)?))?",
    re.IGNORECASE,
)
_FRACTION = re.compile(r"(?<=\d)(?: ?[½¼¾]| 1/2| [13]/4)$")
_FRACTIONS = {"½": ".5", "1/2": ".5", "¼": ".25", "1/4": ".25", "¾": ".75", "3/4": ".75"}


def halves(text: str, field: Field) -> Sequence[str]:
    """The figures of a cell under a heading such as "odd/even". A clock's 21-15 is one."""
    pair = (_TWO_CLOCKS if field.kind is Kind.CLOCK else _OTHER_PAIR).fullmatch(text)
    pair = pair or _CURVE.fullmatch(text)
    return pair.groups() if pair else PAIR_MARK.split(text)


def post_km(text: str, is_in_pickets: bool) -> float | None:
    """A place given as 141+200, by its kilometre and picket, or as picket 12+50."""
    if post := _POST.fullmatch(text):
        pickets = int(post["picket"] or post["before"] or 0)
        metres = int(post["km"]) * 1000 + int(post["metres"] or 0)
    elif (post := _PICKET.fullmatch(text)) and (post["named"] or (is_in_pickets and post["plus"])):
        pickets, metres = int(post["picket"]), 0
    else:
        return None
    return (metres + pickets * 100 + float((post["plus"] or "0").replace(",", "."))) / 1000


def spelled_length_m(text: str) -> float | None:
    """The metres in "12 км 400 м"."""
    parts = re.fullmatch(r"(\d{1,5}) ?(?:км|km)\.? ?(\d{1,3}) ?[мm]\.?", text)
    return int(parts[1]) * 1000 + int(parts[2]) if parts else None


def least_of_list(text: str) -> int | None:
    """The shortest of a station's tracks, listed as "1026; 965; 993"."""
    lengths = re.split(r"; ?|, ", text)
    return min(map(int, lengths)) if len(lengths) > 1 and all(map(str.isdecimal, lengths)) else None


def with_sign(text: str) -> str:
    """-8 for a grade that is written "fall 8"."""
    if (word := _SLOPE_WORDS.search(text)) is None:
        return text
    slope = option_named(word[1], table_kinds()[PROFILE].fields["slope"])
    figure = text.replace(word[0], "")
    if slope is Slope.LEVEL:
        return figure or "0"
    if slope is None or not figure[:1].isdigit():
        return text
    return f"-{figure}" if slope is Slope.FALL else figure


def in_digits(text: str) -> str:
    """17.5 for "17½", and with no footnote's star."""
    return _FRACTION.sub(lambda part: _FRACTIONS[part[0].strip()], text.rstrip("* ") or text)
