"""Settings, from a table of names and values or from such pairs anywhere on a sheet."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import dropwhile

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.cells.read_values import Row, TablePart
from railcap_engine.files.importing.detection.column_roles import Columns, context_concepts
from railcap_engine.files.importing.detection.qualifiers import Source
from railcap_engine.files.importing.detection.table_body import BodyRow
from railcap_engine.files.importing.detection.table_search import TableHeader, row_runs
from railcap_engine.files.importing.headings import lexicon
from railcap_engine.files.importing.headings.column_mapping import ColumnHeading, ColumnMapping
from railcap_engine.files.importing.headings.header_rows import is_figure
from railcap_engine.files.importing.headings.meanings import (
    CLEAR,
    Heading,
    column_matches,
)
from railcap_engine.files.importing.headings.qualifying_words import Topic, topics_in
from railcap_engine.files.importing.headings.setting_names import (
    WAYS,
    Named,
    flow_named,
    nearly_named,
    settings_named,
)
from railcap_engine.files.importing.headings.table_kinds import SETTINGS, table_kinds
from railcap_engine.files.importing.headings.units import unit_named
from railcap_engine.files.importing.headings.words import concepts_of
from railcap_engine.files.importing.readers.worksheet import Area, Cell, Worksheet, cell_text
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import Choice, Kind
from railcap_engine.model.schema import settings

_NAME_AND_VALUE = re.compile(
    r"(?:\d\d?[.)] |[-–•] )?(.{3,120}?)(?: [-–—] |: | ?= ?)(.{1,60}?)[;.]?"
)
_MOST_LINES = 200


class _Figures:
    """Collects named figures: settings, and the pairs of each category of train."""

    def __init__(self, columns: Columns, reader: CellReader, log: RemarkLog) -> None:
        self._header, self._reader, self._log = columns.header, reader, log
        self._ways = sorted(context_concepts(columns.header, frozenset(WAYS))) or WAYS
        self._settings: Row = {}
        self._flows: dict[Choice, Row] = {}

    def read(self, value: ColumnMapping, line: BodyRow, key: str = "") -> bool:
        """False if neither the key nor the heading of `value` names anything."""
        heading = value.heading
        named = [Named(heading, key)] if key in settings() else settings_named(heading, self._ways)
        for own, name, half in named:
            mapping = replace(value, field=name, heading=own, half=half)
            entry = self._reader.entry(mapping, line, settings()[name].field)
            if (known := self._settings.setdefault(name, entry)).value != entry.value:
                self._log.block(given_twice(known.location.label), entry.location)
        if flow := None if named else flow_named(heading):
            category, name = flow
            entry = self._reader.entry(value, line, table_kinds()["flows"].fields[name])
            row = self._flows.setdefault(category, {"category": entry._replace(value=category)})
            row[name] = entry
        return bool(named or flow)

    def __contains__(self, key: str) -> bool:
        return key in self._settings

    def table_parts(self) -> list[TablePart]:
        return [
            TablePart(SETTINGS, [self._settings] if self._settings else [], self._header.location),
            TablePart("flows", list(self._flows.values()), self._header.location),
        ]


def setting_table_parts(
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
) -> list[TablePart]:
    figures, value = _Figures(columns, reader, log), columns.of("value")
    assert value
    columns.qualifiers.take(Topic.DIRECTION, Source.TITLE)
    caption, unnamed = "", []
    for line in lines:
        text = {
            c.field: cell_text(line.cells[c.column].cell)
            for c in columns.mappings
            if c.column in line.cells
        }
        name, unit = _plain_name(text.get("setting", "")), text.get("unit", "")
        says_more = unit_named(unit) or topics_in(unit, "", True) or "pairs" in concepts_of(unit)
        heading = Heading((f"{name}, {unit}" if says_more else name,))
        key = text.get("key", "").lower()
        under_caption = Heading((caption, *heading.levels))  # "Intervals, min", then "crossing"
        if "value" not in text or line.is_lone:
            caption = name
        elif not any(
            figures.read(replace(value, heading=h), line, key) for h in (heading, under_caption)
        ):
            unnamed.append((replace(value, heading=heading), line, name or key))
    for mapping, line, name in unnamed:
        message = tr("“{name}” is not read: it does not name one setting.", name=name)
        if (near := nearly_named(mapping.heading)) and near not in figures:
            figures.read(mapping, line, near)
            message = tr(
                "“{heading}” is read as “{field}”. Check that it is so.",
                heading=name,
                field=settings()[near].field.heading,
            )
        log.warn(message, columns.header.sheet.location(line.row, min(line.cells)))
    return figures.table_parts()


def settings_on_card(
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
) -> list[TablePart]:
    """An assignment may list the ruling grade and the like among its locomotive's figures."""
    if not columns.header.sheet.is_turned or len(lines) != 1:
        return []
    figures = _Figures(columns, reader, log)
    read = {column for mapping in columns.all for column in mapping.columns}
    for column, heading in columns.header.headings.items():
        if column not in read and column in lines[0].cells:
            is_caption = table_kinds()[SETTINGS] in column_matches(heading.own)
            if is_caption or figures.read(ColumnMapping(column, "", heading.own, CLEAR), lines[0]):
                columns.reasons[column] = ""
    return figures.table_parts()


def given_twice(place: object) -> Text:
    return tr("The same is given differently at {place}. Import only one of the two.", place=place)


def bare_setting_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    """Runs of a name, its value and perhaps a unit, under no headings; each with its last row."""
    for rows in row_runs(sheet):
        shapes = {row: shape for row in rows if (shape := _shape(sheet, row))}
        if not shapes:
            continue
        shape = next(iter(shapes.values()))
        shape = max((s for s in shapes.values() if s.items() >= shape.items()), key=len)
        pairs = [row for row in rows if row in shapes or _is_pair(sheet, row, shape)]
        top = pairs[0]
        if (
            top - 1 in rows
            and list(sheet.rows[top - 1]) == [shape["setting"]]
            and top not in shapes
        ):
            top -= 1  # the caption that completes its name
        heading_area = Area(top, min(shape.values()), top - 1, max(shape.values()))
        blank = Heading(())
        mappings = [ColumnMapping(column, name, blank, CLEAR) for name, column in shape.items()]
        headings = dict.fromkeys(heading_area.columns, ColumnHeading(blank, blank))
        yield (
            TableHeader(sheet, heading_area, headings, table_kinds()[SETTINGS], mappings),
            pairs[-1],
        )


def setting_list_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    """Those runs in which so many rows name a setting that they are no turned table."""
    for header, last_row in bare_setting_headers(sheet):
        rows = [r for r in range(header.heading_area.top, last_row + 1) if len(sheet.rows[r]) > 1]
        named = sum(_shape(sheet, row) is not None for row in rows)
        if named > 2 and 3 * named > len(rows):
            yield header, last_row


def setting_line_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    """Lines of text such as "Ruling grade – 9 ‰", where two or more of them name a setting."""
    rows: dict[int, dict[int, Cell]] = {}
    for row, cells in sheet.rows.items() if len(sheet.rows) < _MOST_LINES else ():
        column, cell = next(iter(cells.items()))
        if len(cells) == 1 and (line := _NAME_AND_VALUE.fullmatch(cell_text(cell))):
            rows[row] = {column: line[1], column + 1: line[2]}
    lines = replace(sheet, rows=rows, merges=(), whole=sheet.whole or sheet)
    if sum(_shape(lines, row) is not None for row in rows) > 1:
        yield from bare_setting_headers(lines)


def _has_figure(cell: Cell, key: str) -> bool:
    return is_figure(cell) or cell_text(cell)[0].isdigit() or key in lexicon.VALUE_WORDS


def _is_pair(sheet: Worksheet, row: int, shape: dict[str, int]) -> bool:
    return {shape["setting"], shape["value"]} <= sheet.rows[row].keys() and len(
        sheet.rows[row]
    ) <= 5


def _shape(sheet: Worksheet, row: int) -> dict[str, int] | None:
    """The columns of a name, its one value and its unit. A number and a symbol are passed over."""
    cells = list(dropwhile(lambda pair: is_figure(pair[1]), sheet.rows[row].items()))
    if not 2 <= len(cells) <= 4:
        return None
    (first, name), *rest = cells
    if not (named := settings_named(Heading((_plain_name(cell_text(name)),)))):
        return None
    units = [at for at, cell in rest if unit_named(str(cell))]
    values = [(at, cell) for at, cell in rest if at not in units]
    if settings()[named[0].key].field.kind in (Kind.NUMBER, Kind.WHOLE):
        values = [(at, cell) for at, cell in values if _has_figure(cell, named[0].key)]
    if len(values) != 1:
        return None
    return {
        "setting": first,
        "value": values[0][0],
        **dict(zip(["unit"], units[-1:], strict=False)),
    }


def _plain_name(text: str) -> str:
    return re.sub(r"^\d\d?(?:\.\d\d?)?[.)]? |^[-–•] ?|:$", "", text)
