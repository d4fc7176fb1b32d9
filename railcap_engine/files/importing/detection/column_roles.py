"""Settles what each column of a table is, and says why the others are not read."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from railcap_engine.files.importing.detection.column_contents import (
    with_columns_of_words,
    without_wordy_rivals,
)
from railcap_engine.files.importing.detection.qualifiers import Qualifiers
from railcap_engine.files.importing.detection.table_search import TableHeader
from railcap_engine.files.importing.headings import lexicon
from railcap_engine.files.importing.headings.column_mapping import (
    ColumnMapping,
    set_name,
    strongest,
    time_sets,
    with_choices,
)
from railcap_engine.files.importing.headings.table_kinds import (
    END_LEVELS,
    PROFILE,
    SECTIONS,
    SPAN,
    TIMES,
    TableKind,
)
from railcap_engine.files.importing.headings.words import concepts_of, words_of
from railcap_engine.files.importing.remarks import SKIP, Option, RemarkLog
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.declaration import Kind

NOT_FREIGHT = tr("These are not the times of freight trains, so they are not read.")

_FIGURES = (Kind.NUMBER, Kind.WHOLE, Kind.CLOCK)
_NO_TIMES = frozenset(
    {"speed", "interval", "start", "stop", "mass", "dwell", "period", "grade", "count", "day"}
)


@dataclass
class Columns:
    header: TableHeader
    table_kind: TableKind
    qualifiers: Qualifiers
    mappings: list[ColumnMapping] = field(default_factory=list)
    """All but the running times of sections."""
    time_sets: list[list[ColumnMapping]] = field(default_factory=list)
    reasons: dict[int, Label] = field(default_factory=dict)
    """Why a column that was understood is still not read."""

    @property
    def all(self) -> list[ColumnMapping]:
        return [*self.mappings, *(mapping for members in self.time_sets for mapping in members)]

    def of(self, name: str) -> ColumnMapping | None:
        return next((mapping for mapping in self.mappings if mapping.field == name), None)

    def rename(self, old: str, new: str) -> None:
        self.mappings = [replace(c, field=new) if c.field == old else c for c in self.mappings]


def settle_columns(header: TableHeader, last_row: int, log: RemarkLog) -> Columns:
    table_kind = header.table_kind
    assert table_kind
    keys = {column: header.column_key(column) for column in header.headings}
    choices = {c: log.answers[key] for c, key in keys.items() if key in log.answers}
    mappings = with_columns_of_words(header, table_kind, header.mappings, last_row)
    mappings = without_wordy_rivals(header, mappings, last_row)
    mappings = with_choices(table_kind, mappings, header.headings, choices)
    columns = Columns(header, table_kind, Qualifiers(header))
    if table_kind.key == SECTIONS:
        mappings = _of_freight_trains(columns, mappings)
        _settle_times(columns, [mapping for mapping in mappings if mapping.field in TIMES], log)
        mappings = [mapping for mapping in mappings if mapping.field not in TIMES]
    elif table_kind.key == "flows":
        mappings = _of_pairs(mappings)
    plain = {m.field for m in mappings if not m.option and not m.spare}
    mappings = [m for m in mappings if not (m.option and m.spare and m.field in plain)]
    for tied in strongest(mappings):
        if len(tied) == 2 and tied[0].field == "train" and _take_turns(header, tied, last_row):
            tied = [replace(tied[0], smaller=tied[1], spare=())]
        if len(tied) > 1:
            _ask_which(columns, tied, log)
        columns.mappings.append(tied[0])
    _drop_needless(columns)
    for mapping in (c for c in columns.mappings if c.spare and c.heading.levels):
        _say_how_read(columns, mapping, log)
    return columns


def _take_turns(header: TableHeader, mappings: Sequence[ColumnMapping], last_row: int) -> bool:
    """A log has a column for odd trains' numbers and one for even, and each row fills one."""
    rows = (
        header.sheet.rows.get(r, {}) for r in range(header.heading_area.bottom + 2, last_row + 1)
    )
    return not any(all(mapping.column in cells for mapping in mappings) for cells in rows)


def _of_pairs(mappings: Sequence[ColumnMapping]) -> list[ColumnMapping]:
    """Pairs are better than each direction's trains, and those than both directions' total."""
    said = [(m, m.heading.concepts & {"pairs", "even"}) for m in mappings if m.field == "pairs"]
    in_pairs = [m for m, concepts in said if concepts == {"pairs"}]
    best = in_pairs or [m for m, concepts in said if concepts] or [m for m, _ in said]
    rivals = ("pairs", "odd_trains") if in_pairs else ("pairs",)
    return [m for m in mappings if m.field not in rivals or m in best or m.chosen]


def _drop_needless(columns: Columns) -> None:
    """Posts, levels and gross masses serve only where what they give has no column of its own."""
    found, needless = {mapping.field for mapping in columns.mappings}, set[str]()
    has_length = bool(found & {"length_km", "length_m"})
    if has_length or not found.issuperset(SPAN) or "station" in found:
        needless.update(SPAN)
    if not has_length and not found.issuperset(SPAN):
        reason = tr("It is not read: a length needs the kilometre posts of both ends.")
        columns.reasons.update({c.column: reason for c in columns.mappings if c.field in SPAN})
    if columns.table_kind.key == PROFILE:
        if has_length or found.issuperset(SPAN):
            needless.add("km_post")
        if "km_post" not in found - needless or found & {"grade", "fall"}:
            needless.add("level_m")
        if found & {"grade", "fall"} or not found.issuperset(END_LEVELS):
            needless.update(END_LEVELS)
    if "axle_load_t" in found:
        needless.add("gross_t")
    if "time_per_train_min" in found:
        needless.update(("start", "end"))
    if "demand_mt" in found:
        needless.update(("even_mt", "odd_mt"))
    if found & {"axle_load_t", "gross_t"} or "tare_t" not in found:
        needless.add("load_t")
    if "share_percent" in found:
        needless.add("count")
    columns.mappings = [mapping for mapping in columns.mappings if mapping.field not in needless]


def context_concepts(header: TableHeader, wanted: frozenset[str]) -> set[str]:
    """Which of some things the table's caption speaks of, or failing that its sheet's name."""
    said = (concepts_of(text) & wanted for text in header.titles)
    return next(filter(None, said), set())


def _of_freight_trains(columns: Columns, mappings: Sequence[ColumnMapping]) -> list[ColumnMapping]:
    """The mappings less those that are not, or may not be, of freight trains' running times."""
    trains = context_concepts(columns.header, lexicon.NOT_FREIGHT | {"freight"})
    kept = []
    for mapping in mappings:
        is_timed = mapping.field in TIMES or mapping.field.startswith(("accel", "decel"))
        is_of_others = trains and "freight" not in trains | mapping.heading.concepts
        if mapping.chosen or not is_timed:
            kept.append(mapping)
        elif not mapping.is_freight or is_of_others:
            columns.reasons[mapping.column] = NOT_FREIGHT
        elif mapping.field in TIMES and _may_be_something_else(mapping, columns.header):
            columns.reasons[mapping.column] = tr(
                "By the heading or the title these may not be pure running times, "
                "so they are not read."
            )
        else:
            kept.append(mapping)
    return kept


def _may_be_something_else(mapping: ColumnMapping, header: TableHeader) -> bool:
    """A bare "even" or "odd" is a time only if nothing over it speaks of another thing."""
    heading = mapping.heading
    topic = context_concepts(header, _NO_TIMES | {"time", "run", "with additions"})
    if "with additions" in topic and "pure" not in heading.concepts:
        return True
    if {"time", "run"} <= topic or (heading.says_time and "run" in heading.concepts):
        return False
    if heading.says_time:  # minutes are no speed and no mass, but may well be an interval
        return bool(topic & _NO_TIMES - {"speed", "mass", "grade", "count", "day"})
    is_under_unknown = any(
        set(words_of(level)) <= set(mapping.spare) for level in heading.levels if words_of(level)
    )
    return bool(topic & _NO_TIMES) or is_under_unknown


def _settle_times(columns: Columns, mappings: Sequence[ColumnMapping], log: RemarkLog) -> None:
    if (sets := time_sets(mappings)) is not None:
        columns.time_sets = sets
    else:
        ways = [[mapping for mapping in mappings if mapping.field == name] for name in TIMES]
        _ask_which(columns, max(ways, key=len), log)
        columns.time_sets = [[way[0] for way in ways if way]]
        columns.reasons.update({mapping.column: "" for mapping in mappings})
    for members in columns.time_sets if len(columns.time_sets) == 1 else ():
        for mapping in members:
            if set_name([mapping]) and "freight" not in mapping.heading.concepts:
                _say_how_read(columns, mapping, log)
    for mapping in columns.all:
        if mapping.heading.is_primed and not mapping.chosen:
            _say_how_read(columns, mapping, log)


def _ask_which(columns: Columns, tied: Sequence[ColumnMapping], log: RemarkLog) -> None:
    header, name = columns.header, tied[0].field
    locations = {mapping.column: header.column_location(mapping.column) for mapping in tied}
    columns.reasons.update(dict.fromkeys(locations, ""))
    options = [
        Option(
            joined((locations[mapping.column].address, mapping.heading.text), ": "),
            {
                **{header.column_key(other): SKIP for other in locations},
                header.column_key(mapping.column): "/".join(
                    c.field for c in header.mappings if c.column == mapping.column
                )
                or name,
            },
        )
        for mapping in tied
    ]
    message = tr(
        "Several columns could be “{field}”: {cells}. Choose one, or head them differently.",
        field=columns.table_kind.fields[name].heading,
        cells=joined(location.address for location in locations.values()),
    )
    log.block(message, header.location, options)


def _say_how_read(columns: Columns, mapping: ColumnMapping, log: RemarkLog) -> None:
    message = tr(
        "“{heading}” is read as “{field}”. Check that it is so.",
        heading=mapping.heading.text,
        field=columns.table_kind.fields[mapping.field].heading,
    )
    location = columns.header.column_location(mapping.column)
    is_of_figures = columns.table_kind.fields[mapping.field].kind in _FIGURES
    if is_of_figures and any(not (w.concept or w.text.isdigit()) for w in mapping.spare):
        columns.qualifiers.doubt(message, location)  # an unknown word may change the meaning
    else:
        log.warn(message, location)


def report_unread(columns: Columns, filled: set[int], log: RemarkLog) -> None:
    """Warns of every column that has data and is not read."""
    header = columns.header
    for column in sorted(
        filled - {column for mapping in columns.all for column in mapping.columns}
    ):
        heading, location = header.headings[column].full, header.column_location(column)
        if log.answers.get(header.column_key(column)) == SKIP:
            continue
        if column in columns.reasons:
            if reason := columns.reasons[column]:
                log.warn(joined((tr("“{heading}”", heading=heading.text), reason), ". "), location)
        elif not heading.levels:
            log.warn(tr("This column has no heading, so it is not read."), location)
        elif [w.concept for w in heading.words if not w.text.startswith("element")] == ["number"]:
            log.note(tr("Row numbers are not read."), location)
        else:
            message = tr(
                "The column “{heading}” is not read: it is none of the columns of “{table}”.",
                heading=heading.text,
                table=columns.table_kind.title,
            )
            if any(mapping.column == column for mapping in header.mappings):
                message = tr(
                    "The column “{heading}” is not read: another column is used instead.",
                    heading=heading.text,
                )
            log.warn(message, location)
