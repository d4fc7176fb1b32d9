"""Collects the text and the marks in and around a table, for its qualifiers."""

import re
from collections.abc import Iterator
from dataclasses import replace

from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.qualifiers import Source
from railcap_engine.files.importing.detection.table_body import Body
from railcap_engine.files.importing.headings.header_rows import cells_in, is_figure
from railcap_engine.files.importing.headings.qualifying_words import Topic
from railcap_engine.files.importing.headings.table_kinds import SETTINGS
from railcap_engine.files.importing.headings.units import split_units, unit_named
from railcap_engine.files.importing.readers.worksheet import (
    Area,
    Location,
    MarkedText,
    Worksheet,
    cell_text,
)
from railcap_engine.files.importing.remarks import SKIP, RemarkLog
from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import Kind

_POWER = re.compile(r"(?:(?<![\d.,])10|/[сs])[²³⁴⁻]")
_RAISED_MINUTES = re.compile(r"\d{1,2}:[0-5]\d")
_MOST_TEXTS = 200  # of a column: a qualifier comes early, or often


def without_marks(sheet: Worksheet) -> Worksheet:
    """The sheet with nothing raised or struck out. `gather_qualifiers` asks about each mark."""
    marked = [
        (row, column, cell)
        for row, cells in sheet.rows.items()
        if MarkedText in set(map(type, cells.values()))
        for column, cell in cells.items()
        if isinstance(cell, MarkedText)
    ]
    rows = dict(sheet.rows)
    for row, column, cell in marked:
        rows[row] = {**rows[row], column: _unmarked(cell)}
    return replace(sheet, rows=rows, whole=sheet) if marked else sheet


def _unmarked(cell: MarkedText) -> str:
    if _RAISED_MINUTES.fullmatch(time := f"{cell.plain}:{cell.raised}"):
        return time
    is_power = _POWER.search(cell) and not is_figure(cell.plain)
    return str(cell) if is_power else cell.plain or "-"


def gather_qualifiers(columns: Columns, body: Body, log: RemarkLog) -> None:
    header, qualifiers = columns.header, columns.qualifiers
    qualifiers.gather(Source.TITLE, ((text, header.location) for text in header.titles))
    qualifiers.gather(Source.HEADING, _headings(columns))
    qualifiers.gather(Source.ASIDE, _asides(columns, body, log))
    if columns.of("direction") or any(mapping.option for mapping in columns.mappings):
        qualifiers.take(Topic.DIRECTION)
    elif body.lines and all("direction" in line.groups for line in body.lines):
        qualifiers.take(Topic.DIRECTION, Source.TITLE)
    _doubt_marks(columns, body)
    _doubt_unit_column(columns, body)


def _headings(columns: Columns) -> Iterator[tuple[str, Location]]:
    """Less their units, which are understood."""
    for mapping in columns.all:
        kind = columns.table_kind.fields[mapping.field].kind
        if kind in (Kind.NUMBER, Kind.WHOLE) and not mapping.chosen:
            levels = [(level, *split_units(level)) for level in mapping.heading.levels]
            text = " ".join(rest if units else level for level, rest, units in levels)
            yield text, columns.header.column_location(mapping.column)


def _unread(columns: Columns) -> list[int]:
    read = {column for mapping in columns.all for column in mapping.columns}
    return [column for column in columns.header.headings if column not in read]


def _asides(columns: Columns, body: Body, log: RemarkLog) -> Iterator[tuple[str, Location]]:
    header, sheet = columns.header, columns.header.sheet
    for row in body.asides[:_MOST_TEXTS]:
        for column, cell in cells_in(sheet, row, header.heading_area.columns).items():
            yield cell_text(cell), sheet.location(row, column)
    for column in _unread(columns) if columns.table_kind.key != SETTINGS else ():
        if log.answers.get(header.column_key(column)) == SKIP or column in columns.reasons:
            continue
        rows: dict[str, int] = {}
        for line in body.lines:
            if column in line.cells and len(rows) < _MOST_TEXTS:
                rows.setdefault(cell_text(line.cells[column].cell), line.row)
        yield from ((text, sheet.location(row, column)) for text, row in rows.items())


def _doubt_unit_column(columns: Columns, body: Body) -> None:
    """A column of units says nothing of which figures they are for, unless they are settings."""
    for column in _unread(columns):
        cells = [line.cells[column] for line in body.lines[:_MOST_TEXTS] if column in line.cells]
        found = {unit_named(cell_text(source.cell)) for source in cells}
        said = {unit for mapping in columns.all for unit in mapping.heading.units}
        if found and None not in found and not found <= said:
            message = tr("This column gives units, but the figures are read without them.")
            columns.qualifiers.doubt(message, columns.header.column_location(column))


def _doubt_marks(columns: Columns, body: Body) -> None:
    header, sheet = columns.header, columns.header.sheet
    if sheet.whole is None:
        return
    kinds = {c: columns.table_kind.fields[m.field].kind for m in columns.all for c in m.columns}
    for row in range(header.heading_area.bottom + 1, body.bottom + 2):
        for column in (
            kinds.keys() & sheet.rows.get(row, {}).keys() if row not in body.asides else ()
        ):
            area = Area(row, column, row, column)
            cell = sheet.whole.cell(*(area.turned() if sheet.is_turned else area)[:2])
            if not isinstance(cell, MarkedText):
                continue
            read = _unmarked(cell)
            if kinds[column] is not Kind.CLOCK or cell.struck or not _RAISED_MINUTES.match(read):
                message = tr(
                    "“{text}” has a raised or struck-out part, and is read as “{value}”.",
                    text=str(cell),
                    value=read,
                )
                columns.qualifiers.doubt(message, sheet.span(area))
