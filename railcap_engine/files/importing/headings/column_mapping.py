"""Which column fills which field, given a table's headings and the user's own choices."""

import re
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
from railcap_engine.files.importing.headings.table_kinds import (
    SECTIONS,
    SPAN,
    TIMES,
    TRAIN_LOG,
    TableKind,
)
from railcap_engine.files.importing.headings.units import METRES, PICKETS, Unit
from railcap_engine.files.importing.headings.words import Word, series_in, words_of
from railcap_engine.model.fields.declaration import Choice, Kind
from railcap_engine.model.fields.values import fold

PART_MARK = "/"
"""Parts the fields of a column that holds two figures in a cell: "odd_min/even_min"."""

TRAIN = "train"
"""The option of a column that is for one train."""

MODE = "mode"
"""The option of a column of efforts that is for one notch or field setting."""

_LARGE_AND_SMALL = (["h", "min"], ["min", "s"])
_PARTS_OF_A_POST = (
    (re.compile(r"(пк|пикет|pk|piket|picket)\w{0,3}\.?", re.IGNORECASE), PICKETS),
    (
        re.compile(r"\+|\+? ?(м|m|метр\w*|metr\w*)\.?|(плюс|plus)\w*(, [мm])?", re.IGNORECASE),
        METRES,
    ),
)
_TWO_ENDS = (["section", "section"], ["station", "station"])


@dataclass(frozen=True)
class ColumnMapping:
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
    smaller: "ColumnMapping | None" = None
    """The next column, if it has the minutes to these hours, the pickets to these km, or the
    numbers of the other direction's trains."""
    unit: Unit | None = None
    """Where something other than the heading's own unit gives it."""

    @property
    def columns(self) -> tuple[int, ...]:
        return tuple(part.column for part in self.parts)

    @property
    def parts(self) -> tuple["ColumnMapping", ...]:
        return (self, *self.smaller.parts) if self.smaller else (self,)

    @property
    def is_freight(self) -> bool:
        return self.chosen or not self.heading.concepts & lexicon.NOT_FREIGHT


@dataclass(frozen=True)
class ColumnHeading:
    full: Heading
    own: Heading
    """Without the levels that were only supposed to reach this column from the left."""


def mappings_for(
    table_kind: TableKind, headings: Mapping[int, ColumnHeading]
) -> list[ColumnMapping]:
    """What the headings alone say. Several columns may claim one field."""
    mappings = []
    for column, heading in headings.items():
        if table_kind.key == TRAIN_LOG:
            heading = _under_event(heading)
        found = list(_mappings(table_kind, column, heading.full))
        if not found and heading.own != heading.full:
            found = [c for c in _mappings(table_kind, column, heading.own) if c.field not in TIMES]
        mappings += found
    mappings = _with_smaller_units(_split_over_two_columns(table_kind, mappings))
    mappings = _with_whole_posts(mappings, headings)
    return _with_options(table_kind, mappings) if mappings else []


def _under_event(heading: ColumnHeading) -> ColumnHeading:
    """Under "Arrival", the time and the date are the arrival's, but the train is just the train."""
    upper, lowest = Heading(heading.full.levels[:-1]), Heading(heading.full.levels[-1:])
    is_other = lowest.concepts & {"train", "station", "park", "wagon", "from", "to"}
    if upper.concepts in ({"arrival"}, {"departure"}) and is_other and not lowest.says_time:
        return ColumnHeading(lowest, lowest)
    return heading


def _with_whole_posts(
    mappings: Sequence[ColumnMapping], headings: Mapping[int, ColumnHeading]
) -> list[ColumnMapping]:
    """A post may go on in the next columns: kilometres, then pickets, then metres."""

    def with_rest(mapping: ColumnMapping, size: float) -> ColumnMapping:
        heading = headings.get(mapping.column + 1)
        for pattern, unit in _PARTS_OF_A_POST if heading and heading.own.levels else ():
            if heading and unit.size < size and pattern.fullmatch(heading.own.levels[-1].strip()):
                part = replace(mapping, column=mapping.column + 1, heading=heading.full, unit=unit)
                return replace(mapping, smaller=with_rest(part, unit.size))
        return mapping

    result: list[ColumnMapping] = []
    for mapping in mappings:
        if not (result and mapping.column in result[-1].columns[1:]):
            is_in_pickets = _PARTS_OF_A_POST[0][0].fullmatch(mapping.heading.levels[-1])
            size = PICKETS.size if is_in_pickets else 10 * PICKETS.size
            is_post = mapping.field in ("km_post", *SPAN)
            result.append(with_rest(mapping, size) if is_post else mapping)
    return result


def _with_smaller_units(mappings: Sequence[ColumnMapping]) -> list[ColumnMapping]:
    """Hours and minutes, or minutes and seconds, in two columns under one heading are one time."""
    result: list[ColumnMapping] = []
    for mapping in mappings:
        if result and _is_smaller_part(result[-1], mapping):
            result[-1] = replace(result[-1], smaller=mapping)
        else:
            result.append(mapping)
    return result


def _is_smaller_part(first: ColumnMapping, second: ColumnMapping) -> bool:
    large, small = first.heading, second.heading
    return (
        (first.column + 1, first.field) == (second.column, second.field)
        and len(large.levels) > 1
        and large.levels[:-1] == small.levels[:-1]
        and [unit.name for unit in (*large.units[:1], *small.units[:1])] in _LARGE_AND_SMALL
    )


def _mappings(table_kind: TableKind, column: int, heading: Heading) -> Iterator[ColumnMapping]:
    whole = column_matches(heading).get(table_kind)
    halves = () if whole and whole.quality >= VERBATIM else heading.halves()
    matches = [column_matches(half).get(table_kind) for half in halves]
    if len(halves) == 2 and all(matches):
        for index, (half, match) in enumerate(zip(halves, matches, strict=True)):
            assert match
            yield ColumnMapping(column, match.field, half, match.quality, match.spare, index)
    elif not whole and len(halves) == 1 and (match := matches[0]):
        yield ColumnMapping(column, match.field, halves[0], match.quality, match.spare)
    elif whole:
        yield ColumnMapping(column, whole.field, heading, whole.quality, whole.spare)


def _split_over_two_columns(
    table_kind: TableKind, mappings: list[ColumnMapping]
) -> list[ColumnMapping]:
    """One heading over two columns, "odd/even" or "Section", gives each column its half."""
    by_heading: dict[tuple[str, ...], list[ColumnMapping]] = defaultdict(list)
    for mapping in mappings:
        by_heading[mapping.heading.levels].append(mapping)
    result = []
    for same in by_heading.values():
        if [mapping.half for mapping in same] == [0, 1, 0, 1] and same[3].column == same[
            0
        ].column + 1:
            result += [replace(same[0], half=None), replace(same[3], half=None)]
        elif table_kind.key == SECTIONS and [mapping.field for mapping in same] in _TWO_ENDS:
            result += [replace(same[0], field="from_station"), replace(same[1], field="to_station")]
        else:
            result += same
    return sorted(result, key=lambda mapping: mapping.column)


def _with_options(table_kind: TableKind, mappings: list[ColumnMapping]) -> list[ColumnMapping]:
    taken = {mapping.field for mapping in mappings}
    free = [f for f in table_kind.fields.values() if f.kind is Kind.CHOICE and f.name not in taken]
    if table_kind.key == SECTIONS:
        return mappings

    modes = [m for m in mappings if re.search(lexicon.EFFORT_MODES, fold(m.heading.text))]

    def with_option(mapping: ColumnMapping) -> ColumnMapping:
        if mapping.field == "effort_kn" and (series := series_in(mapping.heading.text)):
            return replace(mapping, option=("locomotive", series), spare=(), quality=CLEAR)
        if mapping.field == "effort_kn" and len(modes) > 1 and mapping in modes:
            return replace(
                mapping, option=(MODE, fold(mapping.heading.text)), spare=(), quality=CLEAR
            )
        for field in (
            free if mapping.spare and table_kind.fields[mapping.field].kind != Kind.TEXT else ()
        ):
            if named := choice_in(mapping.spare, field):
                choice, left = named
                left = tuple(word for word in left if word.concept != "direction")
                quality = mapping.quality if left else CLEAR
                return replace(mapping, option=(field.name, choice), spare=left, quality=quality)
        return mapping

    return [with_option(mapping) for mapping in mappings]


def score(mappings: Iterable[ColumnMapping]) -> float:
    """How much of a table's headings the mappings explain."""
    best: dict[object, float] = {}
    for mapping in mappings:
        key = mapping.column if mapping.field in TIMES else (mapping.field, mapping.option)
        best[key] = max(mapping.quality, best.get(key, 0))
    return sum(best.values())


def with_choices(
    table_kind: TableKind,
    mappings: Sequence[ColumnMapping],
    headings: Mapping[int, ColumnHeading],
    choices: Mapping[int, str],
) -> list[ColumnMapping]:
    """The user's choices replace what their columns, and their fields, were taken for."""
    chosen = []
    trains = {c.column: c.option for c in mappings if c.option and c.option[0] == TRAIN}
    for column, choice in choices.items():
        names = choice.split(PART_MARK)
        for index, name in enumerate(names):
            if name in table_kind.fields:
                half = index if len(names) == 2 else None
                mapping = ColumnMapping(
                    column, name, headings[column].full, 2 * VERBATIM, half=half
                )
                chosen.append(replace(mapping, option=trains.get(column), chosen=True))
    taken = {(mapping.field, mapping.option) for mapping in chosen}
    kept = [
        replace(c, smaller=None) if choices.keys() & c.columns else c
        for c in mappings
        if c.column not in choices and (c.field, trains.get(c.column)) not in taken
    ]
    return sorted([*kept, *chosen], key=lambda mapping: mapping.column)


def strongest(mappings: Iterable[ColumnMapping]) -> list[list[ColumnMapping]]:
    """For each field, the mappings of the best quality. More than one is a tie."""
    by_field: dict[object, list[ColumnMapping]] = defaultdict(list)
    for mapping in mappings:
        by_field[mapping.field, mapping.option].append(mapping)
    tops = []
    for rivals in by_field.values():
        # "Length" and "Length of the section" are equally good; only spare words lose.
        best = max((c.chosen, not c.spare) for c in rivals)
        tops.append([mapping for mapping in rivals if (mapping.chosen, not mapping.spare) == best])
    return tops


def time_sets(mappings: Sequence[ColumnMapping]) -> list[list[ColumnMapping]] | None:
    """Running times in sets, the base first; None if the headings do not tell the sets apart."""
    named = [mapping for mapping in mappings if mapping.field != "either_min"] or mappings
    ways = [
        way for name in TIMES if (way := [mapping for mapping in named if mapping.field == name])
    ]
    if len({len(way) for way in ways}) > 1 or any(map(_has_twins, ways)):
        return None
    if len(ways) == 2 and {_label(c) for c in ways[0]} == {_label(c) for c in ways[1]}:
        order = [_label(mapping) for mapping in ways[0]]
        if len(set(order)) == len(order):
            ways[1].sort(key=lambda mapping: order.index(_label(mapping)))
    sets = [list(members) for members in zip(*ways, strict=True)]
    return sorted(sets, key=lambda s: (*base_first(s[0].heading.concepts), bool(s[0].spare)))


def base_first(concepts: Iterable[str]) -> tuple[bool, bool]:
    """Sorts times that are said to be of freight trains, and then of today, before the others."""
    return "freight" not in concepts, "current" not in concepts


def _label(mapping: ColumnMapping) -> tuple[object, ...]:
    return tuple(word.text for word in mapping.spare), "freight" in mapping.heading.concepts


def _has_twins(way: Sequence[ColumnMapping]) -> bool:
    labels = sorted(repr(_label(mapping)) for mapping in way if not mapping.chosen)
    return any(a == b for a, b in pairwise(labels))


def set_name(members: Sequence[ColumnMapping]) -> str:
    """The levels of the heading that tell this set of times from the others."""
    spare, levels = set(members[0].spare), members[0].heading.levels
    return ", ".join(" ".join(level.split()) for level in levels if spare & set(words_of(level)))
