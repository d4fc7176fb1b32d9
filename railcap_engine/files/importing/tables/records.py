"""The rows of any table but the sections and the settings."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.cells.read_values import CellValue, Row, TablePart
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_body import BodyRow
from railcap_engine.files.importing.headings.column_mapping import TRAIN
from railcap_engine.files.importing.headings.table_kinds import PROFILE, TIMETABLE, TRAIN_LOG
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.files.importing.tables.kilometre_posts import profile_parts
from railcap_engine.files.importing.tables.rolling_stock import (
    effort_parts,
    locomotive_parts,
    wagon_parts,
)
from railcap_engine.files.importing.tables.station_work import facility_parts, processing_parts
from railcap_engine.files.importing.tables.traffic import flow_parts, forecast_parts
from railcap_engine.files.importing.tables.trains.calls import printed_calls, timetable_parts
from railcap_engine.files.importing.tables.trains.log_days import with_dates

_FINISHED_BY: dict[str, Callable[[TablePart, Columns, RemarkLog], Iterable[TablePart]]] = {
    "wagons": wagon_parts,
    "locomotives": locomotive_parts,
    "efforts": effort_parts,
    "flows": flow_parts,
    "forecast": forecast_parts,
    "facilities": facility_parts,
    "processing_log": processing_parts,
    PROFILE: profile_parts,
    TIMETABLE: timetable_parts,
}
"""The tables whose rows take more than reading each cell."""


def record_table_parts(
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
) -> list[TablePart]:
    key = columns.table_kind.key
    is_printed = any(mapping.option and mapping.option[0] == TRAIN for mapping in columns.mappings)
    rows = (
        printed_calls(columns, lines, reader, log) if is_printed else _rows(columns, lines, reader)
    )
    if key == TRAIN_LOG:
        rows = with_dates(rows, columns)
    table_part = TablePart(key, rows, columns.header.location)
    if any(mapping.heading.is_by_order for mapping in columns.mappings):
        table_part = replace(table_part, is_by_order=True)
    finish = _FINISHED_BY.get(key)
    return list(finish(table_part, columns, log)) if finish and rows else [table_part]


def _rows(columns: Columns, lines: Sequence[BodyRow], reader: CellReader) -> list[Row]:
    """A row for each line; where columns stand for options, as "Share, even", one for each."""
    shared = [mapping for mapping in columns.mappings if mapping.option is None]
    options = dict.fromkeys(mapping.option for mapping in columns.mappings if mapping.option)
    rows = []
    for line in lines:
        row = with_groups(reader.row(shared, line), line, columns)
        for name, choice in options:
            own = reader.row((c for c in columns.mappings if c.option == (name, choice)), line)
            if filled := [entry for entry in own.values() if entry.value is not None]:
                rows.append({**row, **own, name: filled[0]._replace(value=choice)})
        if not options:
            rows.append(row)
    return rows


def with_groups(row: Row, line: BodyRow, columns: Columns) -> Row:
    """Fills what the row leaves empty from the group rows above it."""
    for name, (cell, *position) in line.groups.items():
        if name not in row or row[name].value is None:
            row[name] = CellValue(cell, columns.header.sheet, *position)
    return row
