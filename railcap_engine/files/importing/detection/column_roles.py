"""Settles what each column of a table is, and says why the others are not read."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from railcap_engine.files.importing.detection.table_search import Head
from railcap_engine.files.importing.headings import lexicon
from railcap_engine.files.importing.headings.column_mapping import (
    Claim,
    set_name,
    strongest,
    time_sets,
    with_choices,
)
from railcap_engine.files.importing.headings.table_kinds import (
    PROFILE,
    SECTIONS,
    SPAN,
    TIMES,
    Target,
)
from railcap_engine.files.importing.headings.words import concepts_of, words_of
from railcap_engine.files.importing.remarks import SKIP, Dialogue, Option
from railcap_engine.i18n import Label, joined, tr

NOT_FREIGHT = tr("These are not the times of freight trains, so they are not read.")

_NO_TIMES = frozenset(
    {"speed", "interval", "start", "stop", "mass", "dwell", "period", "grade", "count", "day"}
)


@dataclass
class Columns:
    head: Head
    target: Target
    claims: list[Claim] = field(default_factory=list)
    """All but the running times of sections."""
    time_sets: list[list[Claim]] = field(default_factory=list)
    reasons: dict[int, Label] = field(default_factory=dict)
    """Why a column that was understood is still not read."""

    @property
    def all(self) -> list[Claim]:
        return [*self.claims, *(claim for members in self.time_sets for claim in members)]

    def of(self, name: str) -> Claim | None:
        return next((claim for claim in self.claims if claim.field == name), None)

    def rename(self, old: str, new: str) -> None:
        self.claims = [replace(c, field=new) if c.field == old else c for c in self.claims]


def settle_columns(head: Head, target: Target, dialogue: Dialogue) -> Columns:
    keys = {column: head.column_key(column) for column in head.headings}
    choices = {c: dialogue.answers[key] for c, key in keys.items() if key in dialogue.answers}
    claims = with_choices(target, head.claims, head.headings, choices)
    columns = Columns(head, target)
    if target.key == SECTIONS:
        claims = _of_freight_trains(columns, claims)
        _settle_times(columns, [claim for claim in claims if claim.field in TIMES], dialogue)
        claims = [claim for claim in claims if claim.field not in TIMES]
    for tied in strongest(claims):
        if len(tied) > 1:
            _ask_which(columns, tied, dialogue)
        columns.claims.append(tied[0])
    _drop_needless(columns)
    for claim in (c for c in columns.claims if c.spare and c.heading.levels):
        _say_how_read(columns, claim, dialogue)
    return columns


def _drop_needless(columns: Columns) -> None:
    """Posts, levels and gross masses serve only where what they give has no column of its own."""
    found, needless = {claim.field for claim in columns.claims}, set[str]()
    has_length = bool(found & {"length_km", "length_m"})
    if has_length or not found.issuperset(SPAN) or "station" in found:
        needless.update(SPAN)
    if not has_length and not found.issuperset(SPAN):
        reason = tr("It is not read: a length needs the kilometre posts of both ends.")
        columns.reasons.update({c.column: reason for c in columns.claims if c.field in SPAN})
    if columns.target.key == PROFILE:
        if has_length or found.issuperset(SPAN):
            needless.add("km_post")
        if "km_post" not in found - needless or found & {"grade", "fall"}:
            needless.add("level_m")
    if "axle_load_t" in found:
        needless.add("gross_t")
    columns.claims = [claim for claim in columns.claims if claim.field not in needless]


def context_concepts(head: Head, wanted: frozenset[str]) -> set[str]:
    """Which of some things the table's caption speaks of, or failing that its sheet's name."""
    said = (concepts_of(text) & wanted for text in (*head.captions.values(), head.sheet.name))
    return next(filter(None, said), set())


def _of_freight_trains(columns: Columns, claims: Sequence[Claim]) -> list[Claim]:
    """The claims less those that are not, or may not be, of freight trains' running times."""
    trains = context_concepts(columns.head, lexicon.NOT_FREIGHT | {"freight"})
    kept = []
    for claim in claims:
        is_timed = claim.field in TIMES or claim.field.startswith(("accel", "decel"))
        is_of_others = trains and "freight" not in trains | claim.heading.concepts
        if claim.chosen or not is_timed:
            kept.append(claim)
        elif not claim.is_freight or is_of_others:
            columns.reasons[claim.column] = NOT_FREIGHT
        elif claim.field in TIMES and _may_be_something_else(claim, columns.head):
            columns.reasons[claim.column] = tr(
                "By the heading or the title these may not be pure running times, "
                "so they are not read."
            )
        else:
            kept.append(claim)
    return kept


def _may_be_something_else(claim: Claim, head: Head) -> bool:
    """A bare "even" or "odd" is a time only if nothing over it speaks of another thing."""
    heading = claim.heading
    topic = context_concepts(head, _NO_TIMES | {"time", "run", "with additions"})
    if "with additions" in topic and "pure" not in heading.concepts:
        return True
    if {"time", "run"} <= topic or (heading.says_time and "run" in heading.concepts):
        return False
    if heading.says_time:  # minutes are no speed and no mass, but may well be an interval
        return bool(topic & _NO_TIMES - {"speed", "mass", "grade", "count", "day"})
    is_under_unknown = any(
        set(words_of(level)) <= set(claim.spare) for level in heading.levels if words_of(level)
    )
    return bool(topic & _NO_TIMES) or is_under_unknown


def _settle_times(columns: Columns, claims: Sequence[Claim], dialogue: Dialogue) -> None:
    if (sets := time_sets(claims)) is not None:
        columns.time_sets = sets
    else:
        ways = [[claim for claim in claims if claim.field == name] for name in TIMES]
        _ask_which(columns, max(ways, key=len), dialogue)
        columns.time_sets = [[way[0] for way in ways if way]]
        columns.reasons.update({claim.column: "" for claim in claims})
    for members in columns.time_sets if len(columns.time_sets) == 1 else ():
        for claim in members:
            if set_name([claim]) and "freight" not in claim.heading.concepts:
                _say_how_read(columns, claim, dialogue)
    for claim in columns.all:
        if claim.heading.is_primed and not claim.chosen:
            _say_how_read(columns, claim, dialogue)


def _ask_which(columns: Columns, tied: Sequence[Claim], dialogue: Dialogue) -> None:
    head, name = columns.head, tied[0].field
    spots = {claim.column: head.column_spot(claim.column) for claim in tied}
    columns.reasons.update(dict.fromkeys(spots, ""))
    options = [
        Option(
            joined((spots[claim.column].address, claim.heading.text), ": "),
            {
                **{head.column_key(other): SKIP for other in spots},
                head.column_key(claim.column): "/".join(
                    c.field for c in head.claims if c.column == claim.column
                )
                or name,
            },
        )
        for claim in tied
    ]
    message = tr(
        "Several columns could be “{field}”: {cells}. Choose one, or head them differently.",
        field=columns.target.fields[name].heading,
        cells=joined(spot.address for spot in spots.values()),
    )
    dialogue.block(message, head.spot, options)


def _say_how_read(columns: Columns, claim: Claim, dialogue: Dialogue) -> None:
    message = tr(
        "“{heading}” is read as “{field}”. Check that it is so.",
        heading=claim.heading.text,
        field=columns.target.fields[claim.field].heading,
    )
    dialogue.warn(message, columns.head.column_spot(claim.column))


def report_unread(columns: Columns, filled: set[int], dialogue: Dialogue) -> None:
    """Warns of every column that has data and is not read."""
    head = columns.head
    for column in sorted(filled - {column for claim in columns.all for column in claim.columns}):
        heading, spot = head.headings[column].full, head.column_spot(column)
        if dialogue.answers.get(head.column_key(column)) == SKIP:
            continue
        if column in columns.reasons:
            if reason := columns.reasons[column]:
                dialogue.warn(joined((tr("“{heading}”", heading=heading.text), reason), ". "), spot)
        elif not heading.levels:
            dialogue.warn(tr("This column has no heading, so it is not read."), spot)
        elif [w.concept for w in heading.words if not w.text.startswith("element")] == ["number"]:
            dialogue.note(tr("Row numbers are not read."), spot)
        else:
            message = tr(
                "The column “{heading}” is not read: it is none of the columns of “{table}”.",
                heading=heading.text,
                table=columns.target.title,
            )
            if any(claim.column == column for claim in head.claims):
                message = tr(
                    "The column “{heading}” is not read: another column is used instead.",
                    heading=heading.text,
                )
            dialogue.warn(message, spot)
