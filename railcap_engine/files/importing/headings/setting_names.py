"""The setting that a row's name stands for, in a list of names and values."""

from collections.abc import Sequence
from typing import NamedTuple

from railcap_engine.files.importing.headings.meanings import (
    CLEAR,
    Heading,
    choice_in,
    column_matches,
    setting_match,
)
from railcap_engine.files.importing.headings.table_kinds import table_kinds
from railcap_engine.model.fields.declaration import Choice, Kind
from railcap_engine.model.schema import settings

WAYS = ("even", "odd")


class Named(NamedTuple):
    heading: Heading
    key: str
    half: int | None = None


def _clear(heading: Heading) -> str | None:
    match = setting_match(heading)
    return match.field if match and match.quality >= CLEAR else None


def settings_named(heading: Heading, ways: Sequence[str] = WAYS) -> list[Named]:
    """The setting that a row names; or both of "Train mass, even/odd", or of "Train mass"."""
    if key := _clear(heading):
        return [Named(heading, key)]
    halves = [Named(h, key, i) for i, h in enumerate(heading.halves()) if (key := _clear(h))]
    if len(halves) == 2:
        return halves
    if len(heading.words) < 2:
        return []  # a bare "Mass" may be anything's
    for_each = [Heading((way, *heading.levels)) for way in ways]
    found = [Named(each, key) for each in for_each if (key := _clear(each))]
    return found if len(found) == len(ways) and not heading.concepts & set(WAYS) else []


def nearly_named(heading: Heading) -> str | None:
    """The setting of a name that has a few more words, none of which means anything to us."""
    match = setting_match(heading)
    if match is None or any(word.concept or word.text.isdigit() for word in match.spare):
        return None
    is_figure = settings()[match.field].field.kind is Kind.NUMBER
    return match.field if is_figure and len(match.spare) <= len(heading.words) / 2 else None


def flow_named(heading: Heading) -> tuple[Choice, str] | None:
    """The category and the column of "Pairs of passenger trains", or of their displacement."""
    flows = table_kinds()["flows"]
    named = choice_in(heading.words, flows.fields["category"])
    rest = Heading((" ".join(word.text for word in named[1]),)) if named else None
    match = column_matches(rest).get(flows) if rest else None
    if not named or not match or match.quality < CLEAR:
        return None
    is_known = match.field == "displacement" or (
        match.field == "pairs" and "pairs" in heading.concepts
    )
    return (named[0], match.field) if is_known else None
