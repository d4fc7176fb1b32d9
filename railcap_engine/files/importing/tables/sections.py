"""The sections of a line, however the table gives their names, directions and trains."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.cells.number_formats import PAIR_MARK
from railcap_engine.files.importing.cells.read_values import CellValue, Row, TablePart, Unread
from railcap_engine.files.importing.detection.column_roles import NOT_FREIGHT, Columns
from railcap_engine.files.importing.detection.qualifiers import Source
from railcap_engine.files.importing.detection.table_body import TITLE_OR_NOTE, BodyRow
from railcap_engine.files.importing.headings import lexicon
from railcap_engine.files.importing.headings.column_mapping import ColumnMapping, set_name
from railcap_engine.files.importing.headings.header_rows import is_figure
from railcap_engine.files.importing.headings.qualifying_words import Topic
from railcap_engine.files.importing.headings.section_names import (
    Ends,
    names_two_stations,
    split_sections,
)
from railcap_engine.files.importing.headings.table_kinds import (
    BOTH_WAYS,
    SECTIONS,
    SETTINGS,
    SPAN,
    TIMES,
)
from railcap_engine.files.importing.headings.words import concepts_of, name_key
from railcap_engine.files.importing.readers.worksheet import cell_text
from railcap_engine.files.importing.remarks import SKIP, Level, Option, Remark, RemarkLog, once_key
from railcap_engine.files.importing.tables.kilometre_posts import distance, doubt_turning_posts
from railcap_engine.files.importing.tables.records import with_groups
from railcap_engine.files.importing.tables.station_rows import StationRows
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.line import Direction
from railcap_engine.model.schema import tables
from railcap_engine.model.traffic import Category

_NAMES_SAMPLED = 50
_DIRECTIONS = tuple(Direction)
_ENDS = ("from_station", "to_station")


class _Section(NamedTuple):
    known: Row
    """Its two stations, and perhaps a length from their kilometre posts."""
    line: BodyRow


def ends_key(row: Row) -> frozenset[str]:
    """The same for a section whichever way round it is named."""
    return frozenset(name_key(str(row[end].value or "")) for end in _ENDS if end in row)


def section_table_parts(
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
) -> Iterator[TablePart]:
    _settle_names(columns, lines)
    # Times that a title or a heading calls impure have been set aside, or chosen by the user.
    sources = (Source.TITLE, Source.HEADING) if columns.time_sets else ()
    columns.qualifiers.take(Topic.WITH_ADDITIONS, *sources)
    runs = _freight_runs(columns, lines, reader, log)
    for direction, run in runs.items():
        if columns.of("station") and not columns.of("section") and not columns.of("to_station"):
            listed = StationRows(columns, run, reader, log)
            sections = _between_stations(columns, listed, reader)
            yield from _station_table_parts(columns, listed.stations, reader)
        else:
            _settle_kilometres(columns)
            sections = _by_name(columns, run, reader, log)
        yield from _table_parts(columns, sections, direction, reader)
        yield from _forward_direction(columns, sections)


def _forward_direction(columns: Columns, sections: Sequence[_Section]) -> Iterator[TablePart]:
    """ "There (odd)" says which direction runs from the first station to the last."""
    for mapping in columns.all if sections else ():
        said = mapping.heading.written_concepts
        if "there" in said and "back" not in said and len(ways := said & {"even", "odd"}) == 1:
            cell = columns.header.sheet, columns.header.heading_area.bottom, mapping.column
            forward = CellValue(Direction(min(ways)), *cell)
            yield TablePart(SETTINGS, [{"forward": forward}], columns.header.location)
            return


def _settle_names(columns: Columns, lines: Sequence[BodyRow]) -> None:
    """Stations may be headed "Section", and sections "Stations"; the cells show which."""
    lacking = [end for end in _ENDS if not columns.of(end)]
    if len(lacking) == 1 and not columns.of("section"):
        columns.rename("station", lacking[0])  # "Station" beside "To"
    mapping = columns.of("section") or columns.of("station")
    if mapping is None or mapping.chosen or columns.of("to_station"):
        return
    own = [line for line in lines if line.is_own(mapping.column)]
    with_figures = [line for line in own if not line.is_lone] or own
    texts = [cell_text(line.cells[mapping.column].cell) for line in with_figures]
    texts = texts[:_NAMES_SAMPLED]
    pairs = sum(map(names_two_stations, texts))
    if mapping.field == "station":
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
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
) -> dict[object, list[BodyRow]]:
    """The lines of freight trains, by the direction that their row or group row gives."""
    mappings = [
        mapping for mapping in columns.mappings if mapping.field in ("direction", "category")
    ]
    has_either = any(mapping.field == "either_min" for mapping in columns.all)
    runs: dict[object, list[BodyRow]] = defaultdict(list)
    if not mappings and not any(line.groups for line in lines):
        return {None: list(lines)}
    for line in lines:
        said = with_groups(reader.row(mappings, line), line, columns)
        category, direction = said.get("category"), said.get("direction")
        if category and not _is_freight(category.value):
            log.warn(NOT_FREIGHT, category.location)
            continue
        way = direction.value if direction else None
        if direction and has_either and way not in _DIRECTIONS and not line.is_lone:
            log.block(tr("Write “even” or “odd” for the direction here."), direction.location)
        runs[way].append(line)
    return runs


def _is_freight(category: object) -> bool:
    if category is None or isinstance(category, Category):
        return category in (None, Category.FREIGHT)
    return concepts_of(str(category)) & {"freight", *lexicon.NOT_FREIGHT} == {"freight"}


def _section_mappings(columns: Columns) -> list[ColumnMapping]:
    fields = tables()[SECTIONS].fields
    wanted = [c for c in columns.mappings if c.field in fields or c.field in BOTH_WAYS]
    return [mapping for mapping in wanted if mapping.field not in _ENDS]


def _between_stations(columns: Columns, listed: StationRows, reader: CellReader) -> list[_Section]:
    name, post = columns.of("station"), columns.of("km_post")
    assert name
    times = [mapping for members in columns.time_sets for mapping in members]
    lines = listed.section_lines([*_section_mappings(columns), *times])
    sections, spans = [], []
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
            spans.append((first, second))
        sections.append(_Section(known, line))
    doubt_turning_posts(spans, columns.qualifiers)
    return sections


def _station_table_parts(
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader
) -> Iterator[TablePart]:
    name = columns.of("station")
    mappings = [
        mapping for mapping in columns.mappings if mapping.field in tables()["stations"].fields
    ]
    if name and mappings:
        rows = [{"name": reader.entry(name, line), **reader.row(mappings, line)} for line in lines]
        yield TablePart("stations", rows, columns.header.location)


def _by_name(
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
) -> list[_Section]:
    ends = [mapping for mapping in columns.mappings if mapping.field in _ENDS]
    name = columns.of("section")
    if not columns.of("main_tracks") and (tracks := columns.of("tracks")) and not tracks.spare:
        columns.rename("tracks", "main_tracks")  # beside a section they are no station's
    used = {*_ENDS, "direction", "category", *SPAN, *BOTH_WAYS, *tables()[SECTIONS].fields}
    if len(ends) < 2 and name:
        columns.mappings = [
            c for c in columns.mappings if c.field in {"section", *used} - set(_ENDS)
        ]
        entries = [reader.entry(name, line) for line in lines]
        readings = split_sections([str(entry.value or "") for entry in entries])
        rows = [
            _ends(e, r, line.is_lone, log)
            for e, r, line in zip(entries, readings, lines, strict=True)
        ]
    else:
        columns.mappings = [mapping for mapping in columns.mappings if mapping.field in used]
        rows = [reader.row(ends, line) for line in lines]
    if (start := columns.of("start_km")) and (end := columns.of("end_km")):
        spans = [(reader.entry(start, line), reader.entry(end, line)) for line in lines]
        doubt_turning_posts(spans, columns.qualifiers)
        for row, span in zip(rows, spans, strict=True):
            row["length_km"] = distance(*span)
    sections = [_Section(*pair) for pair in zip(rows, lines, strict=True)]
    return _in_line_order(list(_without_summaries(sections, log)), log)


def _in_line_order(sections: list[_Section], log: RemarkLog) -> list[_Section]:
    """C–D, B–C, A–B is the line from A to D, listed from its far end."""
    starts, ends = ([name_key(str(s.known[end].value)) for s in sections] for end in _ENDS)
    if len(sections) < 2 or starts[:-1] != ends[1:] or starts[1:] == ends[:-1]:
        return sections
    message = tr("The sections are listed from the far end, so they are read from the last up.")
    log.note(message, sections[0].known["from_station"].location)
    return sections[::-1]


def _ends(entry: CellValue, readings: Sequence[Ends], is_lone: bool, log: RemarkLog) -> Row:
    if not isinstance(entry.value, str):
        return dict.fromkeys(_ENDS, entry)
    if not readings:
        if not is_lone:
            message = tr(
                "“{text}” does not name two stations. Write them with a dash between.",
                text=entry.value,
            )
            log.warn(message, entry.location)
        return dict.fromkeys(_ENDS, entry._replace(value=Unread(entry.value)))
    chosen = readings[0]
    if len(readings) > 1 and not is_lone:
        message = tr(
            "It is not clear where one station ends in “{text}”. "
            "Say where, or put spaces round that dash.",
            text=entry.value,
        )
        labels = {str(index): " → ".join(ends) for index, ends in enumerate(readings)}
        answer = log.ask(once_key(entry.location, "cut"), message, entry.location, labels)
        chosen = readings[int(answer or 0)]
    return {end: entry._replace(value=name) for end, name in zip(_ENDS, chosen, strict=True)}


def _without_summaries(sections: Sequence[_Section], log: RemarkLog) -> Iterator[_Section]:
    """Drops a row for the whole line, and a caption that only looks like a section."""
    keys = [[name_key(str(s.known[end].value)) for end in _ENDS] for s in sections]
    if len(sections) > 2:
        for index, rest in ((-1, keys[:-1]), (0, keys[1:])):
            if keys[index] == [rest[0][0], rest[-1][1]] and keys[index] not in (rest[0], rest[-1]):
                message = tr("This row is for the whole line, so it is not read as a section.")
                log.warn(message, sections[index].known["from_station"].location)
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
            log.note(TITLE_OR_NOTE, section.known["from_station"].location)
        else:
            yield section


def _table_parts(
    columns: Columns, sections: Sequence[_Section], direction: object, reader: CellReader
) -> Iterator[TablePart]:
    header, mappings = columns.header, _section_mappings(columns)
    base = TablePart(SECTIONS, [], header.location, header.caption or header.sheet.name)
    base = replace(base, is_by_order=any(mapping.heading.is_by_order for mapping in columns.all))
    doubts = tuple(_doubts(columns, [section.line for section in sections], direction))
    for index, members in enumerate(columns.time_sets or [[]]):
        rows = []
        for known, line in sections:
            row = reader.row(members if index else [*mappings, *members], line)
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


def _unnamed_directions(columns: Columns) -> Iterator[Remark]:
    """Two columns of times under words that we do not know, such as "Up" and "Down"."""
    header = columns.header
    known = {mapping.column for mapping in header.mappings}
    found = {
        column: heading.full
        for column, heading in header.headings.items()
        if column not in known
        and (heading.full.says_time or "→" in heading.full.text)
        and not heading.full.concepts & (lexicon.QUANTITIES - {"time"} | lexicon.NOT_FREIGHT)
    }
    if len(found) == 2:
        keys, texts = [header.column_key(c) for c in found], [h.text for h in found.values()]
        message = tr(
            "Which of “{first}” and “{second}” is the even direction? "
            "Say which, or head them “Even” and “Odd”.",
            first=texts[0],
            second=texts[1],
        )
        answers = (("even_min", "odd_min"), ("odd_min", "even_min"), (SKIP, SKIP))
        labels: list[Label] = [*texts, tr("These are no running times")]
        options = (
            Option(label, dict(zip(keys, fields, strict=True)))
            for label, fields in zip(labels, answers, strict=True)
        )
        yield Remark(Level.BLOCKING, message, header.location, tuple(options))


def _doubts(columns: Columns, lines: Sequence[BodyRow], direction: object) -> Iterator[Remark]:
    header, fields = columns.header, columns.table_kind.fields
    for mapping in columns.all if direction not in _DIRECTIONS else ():
        if mapping.field != "either_min":
            continue
        texts = (
            cell_text(line.cells[mapping.column].cell)
            for line in lines
            if mapping.column in line.cells
        )
        message = tr(
            "The heading “{heading}” does not say which direction these times are of. "
            "Say which, or head the column “Even” or “Odd”.",
            heading=mapping.heading.text,
        )
        choices = ["even_min", "odd_min", "even_min/odd_min"]
        if any(map(PAIR_MARK.search, texts)):
            choices = ["odd_min/even_min", "even_min/odd_min"]
            message = tr(
                "The heading “{heading}” does not say whether odd or even comes first. "
                "Say which, or add “odd/even” or “even/odd” to it.",
                heading=mapping.heading.text,
            )
        options = [
            Option(
                joined((fields[n].heading for n in choice.split("/")), " / "),
                {header.column_key(mapping.column): choice},
            )
            for choice in choices
        ]
        yield Remark(
            Level.BLOCKING, message, header.column_location(mapping.column), tuple(options)
        )
    if not columns.time_sets:
        yield from _unnamed_directions(columns)
    if passed_over := [
        c for c in header.mappings if c.field in TIMES and columns.reasons.get(c.column)
    ]:
        message = tr(
            "No running times of freight trains were found. "
            "Choose their columns, or head them “Freight running time”."
        )
        answers: dict[str, str] = {}
        for mapping in passed_over:
            key = header.column_key(mapping.column)
            answers[key] = "/".join(filter(None, (answers.get(key), mapping.field)))
        use = Option(tr("Use these columns all the same"), answers)
        yield Remark(Level.BLOCKING, message, header.location, (use,))
