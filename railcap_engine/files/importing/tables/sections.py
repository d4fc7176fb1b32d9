"""The sections of a line, however the table gives their names, directions and trains."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from railcap_engine.files.importing.cells.cell_reader import CellReader, CellValue, Row, Unread
from railcap_engine.files.importing.cells.number_formats import PAIR_MARK
from railcap_engine.files.importing.detection.column_roles import NOT_FREIGHT, Columns
from railcap_engine.files.importing.detection.table_body import TITLE_OR_NOTE, Line
from railcap_engine.files.importing.headings import lexicon
from railcap_engine.files.importing.headings.column_mapping import Claim, set_name
from railcap_engine.files.importing.headings.header_rows import is_figure
from railcap_engine.files.importing.headings.table_kinds import BOTH_WAYS, SECTIONS, SPAN, TIMES
from railcap_engine.files.importing.headings.words import concepts_of, name_key
from railcap_engine.files.importing.readers.worksheet import cell_text
from railcap_engine.files.importing.remarks import Dialogue, Level, Option, Remark, once_key
from railcap_engine.files.importing.tables.kilometre_posts import distance
from railcap_engine.files.importing.tables.pieces import Piece
from railcap_engine.files.importing.tables.records import with_groups
from railcap_engine.files.importing.tables.section_names import (
    Ends,
    names_two_stations,
    split_sections,
)
from railcap_engine.files.importing.tables.station_rows import StationRows
from railcap_engine.i18n import joined, tr
from railcap_engine.model.line import Direction
from railcap_engine.model.schema import tables
from railcap_engine.model.traffic import Category

_NAMES_SAMPLED = 50
_DIRECTIONS = tuple(Direction)
_ENDS = ("from_station", "to_station")


class _Section(NamedTuple):
    known: Row
    """Its two stations, and perhaps a length from their kilometre posts."""
    line: Line


def ends_key(row: Row) -> frozenset[str]:
    """The same for a section whichever way round it is named."""
    return frozenset(name_key(str(row[end].value or "")) for end in _ENDS if end in row)


def section_pieces(
    columns: Columns, lines: Sequence[Line], reader: CellReader, dialogue: Dialogue
) -> Iterator[Piece]:
    _settle_names(columns, lines)
    runs = _freight_runs(columns, lines, reader, dialogue)
    for direction, run in runs.items():
        if columns.of("station") and not columns.of("section") and not columns.of("to_station"):
            listed = StationRows(columns, run, reader, dialogue)
            sections = _between_stations(columns, listed, reader)
            yield from _station_pieces(columns, listed.stations, reader)
        else:
            _settle_kilometres(columns)
            sections = _by_name(columns, run, reader, dialogue)
        yield from _pieces(columns, sections, direction, reader)


def _settle_names(columns: Columns, lines: Sequence[Line]) -> None:
    """Stations may be headed "Section", and sections "Stations"; the cells show which."""
    lacking = [end for end in _ENDS if not columns.of(end)]
    if len(lacking) == 1 and not columns.of("section"):
        columns.rename("station", lacking[0])  # "Station" beside "To"
    claim = columns.of("section") or columns.of("station")
    if claim is None or claim.chosen or columns.of("to_station"):
        return
    own = [line for line in lines if line.is_own(claim.column)]
    with_figures = [line for line in own if not line.is_lone] or own
    texts = [cell_text(line.cells[claim.column].cell) for line in with_figures]
    texts = texts[:_NAMES_SAMPLED]
    pairs = sum(map(names_two_stations, texts))
    if claim.field == "station":
        if 2 * pairs > len(texts) and _join_up(texts):
            columns.rename("station", "section")
    elif 2 * pairs < len(texts) and not _join_up(texts) and not columns.of("station"):
        are_names = len(own) > 1 and not all(map(is_figure, texts))
        columns.rename("section", "station" if are_names else "section")


def _settle_kilometres(columns: Columns) -> None:
    """Beside a section's name, a column headed only "km" is its length."""
    post = columns.of("km_post")
    if post and not post.chosen and post.heading.is_unit_alone and not columns.of("length_km"):
        columns.rename("km_post", "length_km")


def _join_up(texts: Sequence[str]) -> bool:
    ends = [{name_key(n) for e in options for n in e} for options in split_sections(texts[:2])]
    return len(ends) == 2 and bool(ends[0] & ends[1])


def _freight_runs(
    columns: Columns, lines: Sequence[Line], reader: CellReader, dialogue: Dialogue
) -> dict[object, list[Line]]:
    """The lines of freight trains, by the direction that their row or group row gives."""
    claims = [claim for claim in columns.claims if claim.field in ("direction", "category")]
    has_either = any(claim.field == "either_min" for claim in columns.all)
    runs: dict[object, list[Line]] = defaultdict(list)
    if not claims and not any(line.groups for line in lines):
        return {None: list(lines)}
    for line in lines:
        said = with_groups(reader.row(claims, line), line, columns)
        category, direction = said.get("category"), said.get("direction")
        if category and not _is_freight(category.value):
            dialogue.warn(NOT_FREIGHT, category.spot)
            continue
        way = direction.value if direction else None
        if direction and has_either and way not in _DIRECTIONS and not line.is_lone:
            dialogue.block(tr("Write “even” or “odd” for the direction here."), direction.spot)
        runs[way].append(line)
    return runs


def _is_freight(category: object) -> bool:
    if category is None or isinstance(category, Category):
        return category in (None, Category.FREIGHT)
    return concepts_of(str(category)) & {"freight", *lexicon.NOT_FREIGHT} == {"freight"}


def _section_claims(columns: Columns) -> list[Claim]:
    fields = tables()[SECTIONS].fields
    wanted = [c for c in columns.claims if c.field in fields or c.field in BOTH_WAYS]
    return [claim for claim in wanted if claim.field not in _ENDS]


def _between_stations(columns: Columns, listed: StationRows, reader: CellReader) -> list[_Section]:
    name, post = columns.of("station"), columns.of("km_post")
    assert name
    times = [claim for members in columns.time_sets for claim in members]
    lines = listed.section_lines([*_section_claims(columns), *times])
    sections = []
    for index, (start, end, line) in enumerate(
        zip(listed.stations, listed.stations[1:], lines, strict=False)
    ):
        known = {"from_station": reader.entry(name, start), "to_station": reader.entry(name, end)}
        if post:
            first, second = reader.entry(post, start), reader.entry(post, end)
            # A distance from the first station starts at nothing; a missing post is unknown.
            if index == 0 and first.value is None and "length" in post.heading.concepts:
                first = first._replace(value=0)
            known["length_km"] = distance(first, second)
        sections.append(_Section(known, line))
    return sections


def _station_pieces(columns: Columns, lines: Sequence[Line], reader: CellReader) -> Iterator[Piece]:
    name = columns.of("station")
    claims = [claim for claim in columns.claims if claim.field in tables()["stations"].fields]
    if name and claims:
        rows = [{"name": reader.entry(name, line), **reader.row(claims, line)} for line in lines]
        yield Piece("stations", rows, columns.head.spot)


def _by_name(
    columns: Columns, lines: Sequence[Line], reader: CellReader, dialogue: Dialogue
) -> list[_Section]:
    ends = [claim for claim in columns.claims if claim.field in _ENDS]
    name = columns.of("section")
    used = {*_ENDS, "direction", "category", *SPAN, *BOTH_WAYS, *tables()[SECTIONS].fields}
    if len(ends) < 2 and name:
        columns.claims = [c for c in columns.claims if c.field in {"section", *used} - set(_ENDS)]
        entries = [reader.entry(name, line) for line in lines]
        readings = split_sections([str(entry.value or "") for entry in entries])
        rows = [
            _ends(e, r, line.is_lone, dialogue)
            for e, r, line in zip(entries, readings, lines, strict=True)
        ]
    else:
        columns.claims = [claim for claim in columns.claims if claim.field in used]
        rows = [reader.row(ends, line) for line in lines]
    if (start := columns.of("start_km")) and (end := columns.of("end_km")):
        for row, line in zip(rows, lines, strict=True):
            row["length_km"] = distance(reader.entry(start, line), reader.entry(end, line))
    sections = [_Section(*pair) for pair in zip(rows, lines, strict=True)]
    return _in_line_order(list(_without_summaries(sections, dialogue)), dialogue)


def _in_line_order(sections: list[_Section], dialogue: Dialogue) -> list[_Section]:
    """C–D, B–C, A–B is the line from A to D, listed from its far end."""
    starts, ends = ([name_key(str(s.known[end].value)) for s in sections] for end in _ENDS)
    if len(sections) < 2 or starts[:-1] != ends[1:] or starts[1:] == ends[:-1]:
        return sections
    message = tr("The sections are listed from the far end, so they are read from the last up.")
    dialogue.note(message, sections[0].known["from_station"].spot)
    return sections[::-1]


def _ends(entry: CellValue, readings: Sequence[Ends], is_lone: bool, dialogue: Dialogue) -> Row:
    if not isinstance(entry.value, str):
        return dict.fromkeys(_ENDS, entry)
    if not readings:
        if not is_lone:
            message = tr(
                "“{text}” does not name two stations. Write them with a dash between.",
                text=entry.value,
            )
            dialogue.warn(message, entry.spot)
        return dict.fromkeys(_ENDS, entry._replace(value=Unread(entry.value)))
    chosen = readings[0]
    if len(readings) > 1 and not is_lone:
        message = tr(
            "It is not clear where one station ends in “{text}”. "
            "Say where, or put spaces round that dash.",
            text=entry.value,
        )
        labels = {str(index): " → ".join(ends) for index, ends in enumerate(readings)}
        answer = dialogue.ask(once_key(entry.spot, "cut"), message, entry.spot, labels)
        chosen = readings[int(answer or 0)]
    return {end: entry._replace(value=name) for end, name in zip(_ENDS, chosen, strict=True)}


def _without_summaries(sections: Sequence[_Section], dialogue: Dialogue) -> Iterator[_Section]:
    """Drops a row for the whole line, and a caption that only looks like a section."""
    keys = [[name_key(str(s.known[end].value)) for end in _ENDS] for s in sections]
    if len(sections) > 2:
        for index, rest in ((-1, keys[:-1]), (0, keys[1:])):
            if keys[index] == [rest[0][0], rest[-1][1]] and keys[index] not in (rest[0], rest[-1]):
                message = tr("This row is for the whole line, so it is not read as a section.")
                dialogue.warn(message, sections[index].known["from_station"].spot)
                sections, keys = sections[:-1] if index else sections[1:], rest
                break
    for index, section in enumerate(sections):
        start, end = keys[index]
        joins = start != end and (
            any(start == near[1] for near in keys[max(index - 1, 0) : index])
            or any(end == near[0] for near in keys[index + 1 : index + 2])
        )
        restarts = any(start == near[0] for near in keys[index + 1 : index + 2])
        if section.line.is_lone and (not joins or restarts):
            dialogue.note(TITLE_OR_NOTE, section.known["from_station"].spot)
        else:
            yield section


def _pieces(
    columns: Columns, sections: Sequence[_Section], direction: object, reader: CellReader
) -> Iterator[Piece]:
    head, claims = columns.head, _section_claims(columns)
    base = Piece(SECTIONS, [], head.spot, head.caption or head.sheet.name)
    doubts = tuple(_doubts(columns, [section.line for section in sections], direction))
    for index, members in enumerate(columns.time_sets or [[]]):
        rows = []
        for known, line in sections:
            row = reader.row(members if index else [*claims, *members], line)
            rows.append(_by_direction(_joined(known, row), direction))
        name = set_name(members) if len(columns.time_sets) > 1 else base.name
        yield replace(base, rows=rows, name=name, is_alternative=index > 0, doubts=doubts)


def _joined(known: Row, row: Row) -> Row:
    return {**known, **{n: e for n, e in row.items() if e.value is not None or n not in known}}


def _by_direction(row: Row, direction: object) -> Row:
    """Puts a figure that names no direction under its row's direction, or under both."""
    time = row.pop("either_min", None)
    if time and direction in _DIRECTIONS:
        row[f"{direction}_min"] = time
    for name, both in BOTH_WAYS.items():
        if entry := row.pop(name, None):
            for own in both:
                if direction not in _DIRECTIONS or f"_{direction}_" in own:
                    row.setdefault(own, entry)
    return row


def _doubts(columns: Columns, lines: Sequence[Line], direction: object) -> Iterator[Remark]:
    head, fields = columns.head, columns.target.fields
    for claim in columns.all if direction not in _DIRECTIONS else ():
        if claim.field != "either_min":
            continue
        texts = (
            cell_text(line.cells[claim.column].cell) for line in lines if claim.column in line.cells
        )
        message = tr(
            "The heading “{heading}” does not say which direction these times are of. "
            "Say which, or head the column “Even” or “Odd”.",
            heading=claim.heading.text,
        )
        choices = ["even_min", "odd_min", "even_min/odd_min"]
        if any(map(PAIR_MARK.search, texts)):
            choices = ["odd_min/even_min", "even_min/odd_min"]
            message = tr(
                "The heading “{heading}” does not say whether odd or even comes first. "
                "Say which, or add “odd/even” or “even/odd” to it.",
                heading=claim.heading.text,
            )
        options = [
            Option(
                joined((fields[n].heading for n in choice.split("/")), " / "),
                {head.column_key(claim.column): choice},
            )
            for choice in choices
        ]
        yield Remark(Level.BLOCKING, message, head.column_spot(claim.column), tuple(options))
    if passed_over := [
        c for c in head.claims if c.field in TIMES and columns.reasons.get(c.column)
    ]:
        message = tr(
            "No running times of freight trains were found. "
            "Choose their columns, or head them “Freight running time”."
        )
        answers: dict[str, str] = {}
        for claim in passed_over:
            key = head.column_key(claim.column)
            answers[key] = "/".join(filter(None, (answers.get(key), claim.field)))
        use = Option(tr("Use these columns all the same"), answers)
        yield Remark(Level.BLOCKING, message, head.spot, (use,))
