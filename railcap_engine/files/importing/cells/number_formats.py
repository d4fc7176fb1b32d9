"""Figures as railway tables spell them: pairs in one cell, kilometre posts and fractions."""

import re
from collections.abc import Sequence

from railcap_engine.model.fields.declaration import Field, Kind

PAIR_MARK = re.compile(r"\s*[/\\\n]\s*")

_OTHER_PAIR = re.compile(r"([\d.,]+) ?[-–(] ?([\d.,]+)\)?")  # 26-27 or 26 (27)
_POST = re.compile(
    r"(?:км|km)? ?(\d{1,5}) ?(?:км|km)? ?"
    r"(?:\+ ?(\d{3})|(?:пк|pk) ?(\d\d?)|(?<=\D)(\d\d?) ?(?:пк|pk))",
    re.IGNORECASE,
)
_FRACTION = re.compile(r"(?<=\d)(?: ?[½¼¾]| 1/2| [13]/4)$")
_FRACTIONS = {"½": ".5", "1/2": ".5", "¼": ".25", "1/4": ".25", "¾": ".75", "3/4": ".75"}


def halves(text: str, field: Field) -> Sequence[str]:
    """The figures of a cell under a heading such as "odd/even". A clock's 21-15 is one."""
    pair = _OTHER_PAIR.fullmatch(text) if field.kind is not Kind.CLOCK else None
    return pair.groups() if pair else PAIR_MARK.split(text)


def post_km(text: str) -> float | None:
    """A place given as 141+200, or by its kilometre and picket."""
    post = _POST.fullmatch(text)
    return (
        int(post[1]) + int(post[2] or 0) / 1000 + int(post[3] or post[4] or 0) / 10
        if post
        else None
    )


def in_digits(text: str) -> str:
    """17.5 for "17½", and with no footnote's star."""
    return _FRACTION.sub(lambda part: _FRACTIONS[part[0].strip()], text.rstrip("* ") or text)
