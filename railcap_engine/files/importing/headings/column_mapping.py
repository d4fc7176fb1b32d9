"""Which column fills which field, given a table's headings and the user's own choices."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from railcap_engine.files.importing.headings import lexicon
from railcap_engine.files.importing.headings.meanings import (
    CLEAR,
    VERBATIM,
    Heading,
    choice_in,
    column_matches,
)
from railcap_engine.files.importing.headings.table_kinds import SECTIONS, TIMES, Target
from railcap_engine.files.importing.headings.words import Word, words_of
from railcap_engine.model.fields.declaration import Choice, Kind

PART_MARK = "/"
"""Parts the fields of a column that holds two figures in a cell: "odd_min/even_min"."""

TRAIN = "train"
"""The option of a column that is for one train."""

_LARGE_AND_SMALL = (["h", "min"], ["min", "s"])
_TWO_ENDS = (["section", "section"], ["station", "station"])


@dataclass(frozen=True)
class Claim:
    """A column, or one half of its cells, as a field."""

    column: int
    field: str
    heading: Heading
    quality: float
    spare: tuple[Word, ...] = ()
    half: int | None = None
    option: tuple[str, Choice | str] | None = None
    """What the heading says of another field, as "Share, even" does of the direction."""
    chosen: bool = False
    """By the user."""
    smaller: "Claim | None" = None
    """The next column, if it has the minutes to these hours or the seconds to these minutes."""

    @property
    def columns(self) -> tuple[int, ...]:
        return (self.column, self.smaller.column) if self.smaller else (self.column,)

    @property
    def is_freight(self) -> bool:
        return self.chosen or not self.heading.concepts & lexicon.NOT_FREIGHT


@dataclass(frozen=True)
class ColumnHeading:
    full: Heading
    own: Heading
    """Without the levels that were only supposed to reach this column from the left."""


def claims_for(target: Target, headings: Mapping[int, ColumnHeading]) -> list[Claim]:
    """What the headings alone say. Several columns may claim one field."""
    claims = []
    for column, heading in headings.items():
        found = list(_claims(target, column, heading.full))
        if not found and heading.own != heading.full:
            found = [c for c in _claims(target, column, heading.own) if c.field not in TIMES]
        claims += found
    claims = _with_smaller_units(_split_over_two_columns(target, claims))
    return _with_options(target, claims) if claims else []


def _with_smaller_units(claims: Sequence[Claim]) -> list[Claim]:
    """Hours and minutes, or minutes and seconds, in two columns under one heading are one time."""
    result: list[Claim] = []
    for claim in claims:
        if result and _is_smaller_part(result[-1], claim):
            result[-1] = replace(result[-1], smaller=claim)
        else:
            result.append(claim)
    return result


def _is_smaller_part(first: Claim, second: Claim) -> bool:
    large, small = first.heading, second.heading
    return (
        (first.column + 1, first.field) == (second.column, second.field)
        and len(large.levels) > 1
        and large.levels[:-1] == small.levels[:-1]
        and [unit.name for unit in (*large.units[:1], *small.units[:1])] in _LARGE_AND_SMALL
    )


def _claims(target: Target, column: int, heading: Heading) -> Iterator[Claim]:
    whole = column_matches(heading).get(target)
    halves = () if whole and whole.quality >= VERBATIM else heading.halves()
    matches = [column_matches(half).get(target) for half in halves]
    if len(halves) == 2 and all(matches):
        for index, (half, match) in enumerate(zip(halves, matches, strict=True)):
            assert match
            yield Claim(column, match.field, half, match.quality, match.spare, index)
    elif whole:
        yield Claim(column, whole.field, heading, whole.quality, whole.spare)


def _split_over_two_columns(target: Target, claims: list[Claim]) -> list[Claim]:
    """One heading over two columns, "odd/even" or "Section", gives each column its half."""
    by_heading: dict[tuple[str, ...], list[Claim]] = defaultdict(list)
    for claim in claims:
        by_heading[claim.heading.levels].append(claim)
    result = []
    for same in by_heading.values():
        if [claim.half for claim in same] == [0, 1, 0, 1] and same[3].column == same[0].column + 1:
            result += [replace(same[0], half=None), replace(same[3], half=None)]
        elif target.key == SECTIONS and [claim.field for claim in same] in _TWO_ENDS:
            result += [replace(same[0], field="from_station"), replace(same[1], field="to_station")]
        else:
            result += same
    return sorted(result, key=lambda claim: claim.column)


def _with_options(target: Target, claims: list[Claim]) -> list[Claim]:
    taken = {claim.field for claim in claims}
    free = [f for f in target.fields.values() if f.kind is Kind.CHOICE and f.name not in taken]
    if target.key == SECTIONS:
        return claims

    def with_option(claim: Claim) -> Claim:
        for field in free if claim.spare and target.fields[claim.field].kind != Kind.TEXT else ():
            if named := choice_in(claim.spare, field):
                choice, left = named
                left = tuple(word for word in left if word.concept != "direction")
                quality = claim.quality if left else CLEAR
                return replace(claim, option=(field.name, choice), spare=left, quality=quality)
        return claim

    return [with_option(claim) for claim in claims]


def score(claims: Iterable[Claim]) -> float:
    """How much of a table's headings the claims explain."""
    best: dict[object, float] = {}
    for claim in claims:
        key = claim.column if claim.field in TIMES else (claim.field, claim.option)
        best[key] = max(claim.quality, best.get(key, 0))
    return sum(best.values())


def with_choices(
    target: Target,
    claims: Sequence[Claim],
    headings: Mapping[int, ColumnHeading],
    choices: Mapping[int, str],
) -> list[Claim]:
    """The user's choices replace what their columns, and their fields, were taken for."""
    chosen = []
    trains = {c.column: c.option for c in claims if c.option and c.option[0] == TRAIN}
    for column, choice in choices.items():
        names = choice.split(PART_MARK)
        for index, name in enumerate(names):
            if name in target.fields:
                half = index if len(names) == 2 else None
                claim = Claim(column, name, headings[column].full, 2 * VERBATIM, half=half)
                chosen.append(replace(claim, option=trains.get(column), chosen=True))
    taken = {(claim.field, claim.option) for claim in chosen}
    kept = [
        replace(c, smaller=None) if c.columns[-1] in choices else c
        for c in claims
        if c.column not in choices and (c.field, trains.get(c.column)) not in taken
    ]
    return sorted([*kept, *chosen], key=lambda claim: claim.column)


def strongest(claims: Iterable[Claim]) -> list[list[Claim]]:
    """For each field, the claims of the best quality. More than one is a tie."""
    by_field: dict[object, list[Claim]] = defaultdict(list)
    for claim in claims:
        by_field[claim.field, claim.option].append(claim)
    tops = []
    for rivals in by_field.values():
        # "Length" and "Length of the section" are equally good; only spare words lose.
        best = max((c.chosen, not c.spare) for c in rivals)
        tops.append([claim for claim in rivals if (claim.chosen, not claim.spare) == best])
    return tops


def time_sets(claims: Sequence[Claim]) -> list[list[Claim]] | None:
    """Running times in sets, the base first; None if the headings do not tell the sets apart."""
    named = [claim for claim in claims if claim.field != "either_min"] or claims
    ways = [way for name in TIMES if (way := [claim for claim in named if claim.field == name])]
    if len({len(way) for way in ways}) > 1 or any(map(_has_twins, ways)):
        return None
    if len(ways) == 2 and {_label(c) for c in ways[0]} == {_label(c) for c in ways[1]}:
        order = [_label(claim) for claim in ways[0]]
        if len(set(order)) == len(order):
            ways[1].sort(key=lambda claim: order.index(_label(claim)))
    sets = [list(members) for members in zip(*ways, strict=True)]
    return sorted(sets, key=lambda s: (*base_first(s[0].heading.concepts), bool(s[0].spare)))


def base_first(concepts: Iterable[str]) -> tuple[bool, bool]:
    """Sorts times that are said to be of freight trains, and then of today, before the others."""
    return "freight" not in concepts, "current" not in concepts


def _label(claim: Claim) -> tuple[object, ...]:
    return tuple(word.text for word in claim.spare), "freight" in claim.heading.concepts


def _has_twins(way: Sequence[Claim]) -> bool:
    labels = sorted(repr(_label(claim)) for claim in way if not claim.chosen)
    return any(a == b for a, b in pairwise(labels))


def set_name(members: Sequence[Claim]) -> str:
    """The levels of the heading that tell this set of times from the others."""
    spare, levels = set(members[0].spare), members[0].heading.levels
    return ", ".join(" ".join(level.split()) for level in levels if spare & set(words_of(level)))
