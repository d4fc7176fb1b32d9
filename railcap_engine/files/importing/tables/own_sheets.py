"""Sheets as RailCap itself writes them. They are read cell for cell, with nothing tidied."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import zip_longest

from railcap_engine.caching import FrozenDict
from railcap_engine.files.importing.cells.cell_reader import fault_of
from railcap_engine.files.importing.cells.read_values import CellValue, Row, TablePart, Unread
from railcap_engine.files.importing.detection.table_search import TableHeader
from railcap_engine.files.importing.headings.table_kinds import SETTINGS, TableKind, table_kinds
from railcap_engine.files.importing.readers.worksheet import Percentage, Worksheet, cell_text
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.i18n import translations_of
from railcap_engine.model.fields.declaration import Field
from railcap_engine.model.schema import settings, tables
from railcap_engine.resources import resource_path


@cache
def _layouts() -> Mapping[tuple[str, ...], tuple[TableKind, tuple[str, ...]]]:
    columns = {key: list(table.fields) for key, table in tables().items()}
    columns[SETTINGS] = ["setting", "value", "key"]
    layouts = {}
    earlier = json.loads(resource_path("translations", "release-1", "columns.json").read_bytes())
    for key, names in (*earlier.items(), *columns.items()):
        table_kind = table_kinds()[key]
        spelled = [translations_of(table_kind.fields[name].heading) for name in names]
        layouts.update(dict.fromkeys(zip(*spelled, strict=True), (table_kind, tuple(names))))
    return FrozenDict(layouts)


def verbatim_layout(sheet: Worksheet) -> tuple[TableKind, tuple[str, ...]] | None:
    """The table and its columns, if the first row has all their headings and nothing else."""
    headings = sheet.rows.get(0, {})
    if not sheet.name or sheet.merges or list(headings) != list(range(len(headings))):
        return None
    if any(max(cells) >= len(headings) for cells in sheet.rows.values()):
        return None
    layout = _layouts().get(tuple(map(cell_text, headings.values())))
    if layout and layout[0].key == SETTINGS:
        keys = (cell_text(cells.get(2)) for row, cells in sheet.rows.items() if row and 1 in cells)
        return layout if all(key in settings() for key in keys) else None
    return layout


def with_data_shown(sheets: Sequence[Worksheet]) -> list[Worksheet]:
    """A result workbook hides the data sheets that no formula reads, but they are still its data.

    A hidden sheet beside a visible one of the same table is someone's old copy, and stays hidden.
    """
    layouts = [verbatim_layout(sheet) for sheet in sheets] if any(s.hidden for s in sheets) else []
    shown = [layout for layout, sheet in zip(layouts, sheets, strict=False) if not sheet.hidden]
    return [
        replace(sheet, hidden=False) if layout and any(shown) and layout not in shown else sheet
        for sheet, layout in zip_longest(sheets, layouts)
    ]


def verbatim_table_part(header: TableHeader, log: RemarkLog) -> TablePart:
    assert header.table_kind
    sheet, fields = header.sheet, header.table_kind.fields
    if header.table_kind.key == SETTINGS:
        values = dict(_settings(sheet, log))
        return TablePart(SETTINGS, [values] if values else [], header.location, is_verbatim=True)
    rows: list[Row] = [
        {c.field: _entry(sheet, row, c.column, fields[c.field], log) for c in header.mappings}
        if row in sheet.rows
        else {}
        for row in _rows_with_gaps(sheet)
    ]
    return TablePart(header.table_kind.key, rows, header.location, sheet.name, is_verbatim=True)


def _rows_with_gaps(sheet: Worksheet) -> list[int]:
    """A project's blank rows come back as blank rows, unless they are more than anyone types."""
    last = max(sheet.rows)
    return list(
        range(1, last + 1) if last < len(sheet.rows) + 100 else sorted(sheet.rows.keys() - {0})
    )


def _settings(sheet: Worksheet, log: RemarkLog) -> Iterator[tuple[str, CellValue]]:
    for row, cells in sheet.rows.items():
        if row and 1 in cells:
            key = cell_text(cells.get(2))
            yield key, _entry(sheet, row, 1, settings()[key].field, log)


def _entry(sheet: Worksheet, row: int, column: int, field: Field, log: RemarkLog) -> CellValue:
    cell = sheet.cell(row, column)
    if cell is not None and (fault := fault_of(cell, field)):
        log.warn(fault, sheet.location(row, column))
        return CellValue(Unread(cell_text(cell)), sheet, row, column)
    return CellValue(cell_text(cell) if isinstance(cell, Percentage) else cell, sheet, row, column)
