"""Checks a table's totals against its rows."""

import math
from collections.abc import Sequence

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_body import TOTAL_ROW, Body, BodyRow, Total
from railcap_engine.files.importing.headings.column_mapping import ColumnMapping
from railcap_engine.files.importing.headings.table_kinds import TIMES
from railcap_engine.files.importing.readers.worksheet import Area, cell_text
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.i18n import joined, tr

_ADDED_UP = frozenset(
    {*TIMES, "length_km", "dwell_min", "share_percent", "pairs", "wagons", "tracks"}
    | {"time_per_train_min", "breaks_min", "normative_min", "actual_min", "duration_min"}
)


def _summed(columns: Columns) -> list[ColumnMapping]:
    more = {"length_m"} if columns.table_kind.key == "profile_elements" else set()
    return [mapping for mapping in columns.all if mapping.field in _ADDED_UP | more]


def _numbers(mapping: ColumnMapping, lines: Sequence[BodyRow], reader: CellReader) -> list[float]:
    values = (reader.entry(mapping, line).value for line in lines if line.is_own(mapping.column))
    return [value for value in values if isinstance(value, int | float)]


def _agrees(stated: float, exact: float) -> bool:
    """Allowing for a total that was rounded."""
    return any(math.isclose(stated, round(exact, digits), abs_tol=1e-6) for digits in (0, 1, 2, 6))


def set_apart_unnamed_total(
    columns: Columns, body: Body, reader: CellReader, log: RemarkLog
) -> None:
    """A last row that has only the sums of the rows above is a total, though it does not say so."""
    if len(body.lines) < 3:
        return
    *records, last = body.lines
    mappings = [mapping for mapping in columns.all if last.is_own(mapping.column)]
    summed = _summed(columns)
    if not mappings or any(mapping not in summed for mapping in mappings):
        return
    for mapping in mappings:
        stated, numbers = _numbers(mapping, [last], reader), _numbers(mapping, records, reader)
        if not stated or len(numbers) < 2 or not _agrees(stated[0], sum(numbers)):
            return
    body.lines.pop()
    location = columns.header.sheet.span(Area.around((last.row, column) for column in last.cells))
    log.note(TOTAL_ROW, location)


def check_totals(columns: Columns, body: Body, reader: CellReader, log: RemarkLog) -> None:
    for mapping in _summed(columns) if body.totals else ():
        running = [0.0]
        for line in body.lines:
            running.append(running[-1] + sum(_numbers(mapping, [line], reader)))
        for total in body.totals:
            _check(mapping, total, running, reader, log)


def _check(
    mapping: ColumnMapping,
    total: Total,
    running: Sequence[float],
    reader: CellReader,
    log: RemarkLog,
) -> None:
    entry = reader.entry(mapping, total.line)
    if not isinstance(entry.value, int | float) or not total.line.is_own(mapping.column):
        return
    whole = running[min(total.stop, len(running) - 1)]
    group = whole - running[min(total.start, len(running) - 1)] or whole
    # Shares come to 100 in each of two directions.
    sums = (group, whole, group / 2) if mapping.field == "share_percent" else (group, whole)
    if not math.isfinite(whole) or any(_agrees(entry.value, exact) for exact in sums):
        return
    shown = cell_text(total.line.cells[mapping.column].cell)
    stated = joined((shown, entry.value), " = ") if ":" in shown else entry.value
    message = tr(
        "The total is {stated}, but its rows add up to {sum}. The rows are used; check both.",
        stated=stated,
        sum=float(group),
    )
    log.warn(message, entry.location)
