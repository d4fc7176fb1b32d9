"""Sheets as RailCap itself writes them. They are read cell for cell, with nothing tidied."""

from collections.abc import Iterator, Mapping
from functools import cache

from railcap_engine.caching import FrozenDict
from railcap_engine.files.importing.cells.cell_reader import CellValue, Row, Unread, fault_of
from railcap_engine.files.importing.detection.table_search import Head
from railcap_engine.files.importing.headings.table_kinds import SETTINGS, Target, targets
from railcap_engine.files.importing.readers.worksheet import Percentage, Worksheet, cell_text
from railcap_engine.files.importing.remarks import Dialogue
from railcap_engine.files.importing.tables.pieces import Piece
from railcap_engine.i18n import translations_of
from railcap_engine.model.fields.declaration import Field
from railcap_engine.model.schema import settings, tables


@cache
def _layouts() -> Mapping[tuple[str, ...], tuple[Target, tuple[str, ...]]]:
    columns = {key: list(table.fields) for key, table in tables().items()}
    columns[SETTINGS] = ["setting", "value", "key"]
    layouts = {}
    for key, names in columns.items():
        target = targets()[key]
        spelled = [translations_of(target.fields[name].heading) for name in names]
        layouts.update(dict.fromkeys(zip(*spelled, strict=True), (target, tuple(names))))
    return FrozenDict(layouts)


def verbatim_layout(sheet: Worksheet) -> tuple[Target, tuple[str, ...]] | None:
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


def verbatim_piece(head: Head, dialogue: Dialogue) -> Piece:
    assert head.target
    sheet, fields = head.sheet, head.target.fields
    if head.target.key == SETTINGS:
        values = dict(_settings(sheet, dialogue))
        return Piece(SETTINGS, [values] if values else [], head.spot, is_verbatim=True)
    rows: list[Row] = [
        {c.field: _entry(sheet, row, c.column, fields[c.field], dialogue) for c in head.claims}
        if row in sheet.rows
        else {}
        for row in _rows_with_gaps(sheet)
    ]
    return Piece(head.target.key, rows, head.spot, sheet.name, is_verbatim=True)


def _rows_with_gaps(sheet: Worksheet) -> list[int]:
    """A project's blank rows come back as blank rows, unless they are more than anyone types."""
    last = max(sheet.rows)
    return list(
        range(1, last + 1) if last < len(sheet.rows) + 100 else sorted(sheet.rows.keys() - {0})
    )


def _settings(sheet: Worksheet, dialogue: Dialogue) -> Iterator[tuple[str, CellValue]]:
    for row, cells in sheet.rows.items():
        if row and 1 in cells:
            key = cell_text(cells.get(2))
            yield key, _entry(sheet, row, 1, settings()[key].field, dialogue)


def _entry(sheet: Worksheet, row: int, column: int, field: Field, dialogue: Dialogue) -> CellValue:
    cell = sheet.cell(row, column)
    if cell is not None and (fault := fault_of(cell, field)):
        dialogue.warn(fault, sheet.spot(row, column))
        return CellValue(Unread(cell_text(cell)), sheet, row, column)
    return CellValue(cell_text(cell) if isinstance(cell, Percentage) else cell, sheet, row, column)
