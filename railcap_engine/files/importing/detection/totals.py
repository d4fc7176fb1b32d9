"""Checks a table's totals against its rows."""

import math
from collections.abc import Sequence

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_body import TOTAL_ROW, Body, Line, Total
from railcap_engine.files.importing.headings.column_mapping import Claim
from railcap_engine.files.importing.headings.table_kinds import TIMES
from railcap_engine.files.importing.readers.worksheet import Area, cell_text
from railcap_engine.files.importing.remarks import Dialogue
from railcap_engine.i18n import joined, tr

_ADDED_UP = frozenset(
    {*TIMES, "length_km", "dwell_min", "share_percent", "pairs", "wagons", "tracks"}
    | {"time_per_train_min", "breaks_min", "normative_min", "actual_min", "duration_min"}
)


def _summed(columns: Columns) -> list[Claim]:
    more = {"length_m"} if columns.target.key == "profile_elements" else set()
    return [claim for claim in columns.all if claim.field in _ADDED_UP | more]


def _numbers(claim: Claim, lines: Sequence[Line], reader: CellReader) -> list[float]:
    values = (reader.entry(claim, line).value for line in lines if line.is_own(claim.column))
    return [value for value in values if isinstance(value, int | float)]


def _agrees(stated: float, exact: float) -> bool:
    """Allowing for a total that was rounded."""
    return any(math.isclose(stated, round(exact, digits), abs_tol=1e-6) for digits in (0, 1, 2, 6))


def set_apart_unnamed_total(
    columns: Columns, body: Body, reader: CellReader, dialogue: Dialogue
) -> None:
    """A last row that has only the sums of the rows above is a total, though it does not say so."""
    if len(body.lines) < 3:
        return
    *records, last = body.lines
    claims = [claim for claim in columns.all if last.is_own(claim.column)]
    summed = _summed(columns)
    if not claims or any(claim not in summed for claim in claims):
        return
    for claim in claims:
        stated, numbers = _numbers(claim, [last], reader), _numbers(claim, records, reader)
        if not stated or len(numbers) < 2 or not _agrees(stated[0], sum(numbers)):
            return
    body.lines.pop()
    spot = columns.head.sheet.span(Area.around((last.row, column) for column in last.cells))
    dialogue.note(TOTAL_ROW, spot)


def check_totals(columns: Columns, body: Body, reader: CellReader, dialogue: Dialogue) -> None:
    for claim in _summed(columns) if body.totals else ():
        running = [0.0]
        for line in body.lines:
            running.append(running[-1] + sum(_numbers(claim, [line], reader)))
        for total in body.totals:
            _check(claim, total, running, reader, dialogue)


def _check(
    claim: Claim, total: Total, running: Sequence[float], reader: CellReader, dialogue: Dialogue
) -> None:
    entry = reader.entry(claim, total.line)
    if not isinstance(entry.value, int | float) or not total.line.is_own(claim.column):
        return
    whole = running[min(total.stop, len(running) - 1)]
    group = whole - running[min(total.start, len(running) - 1)] or whole
    # Shares come to 100 in each of two directions.
    sums = (group, whole, group / 2) if claim.field == "share_percent" else (group, whole)
    if not math.isfinite(whole) or any(_agrees(entry.value, exact) for exact in sums):
        return
    shown = cell_text(total.line.cells[claim.column].cell)
    stated = joined((shown, entry.value), " = ") if ":" in shown else entry.value
    message = tr(
        "The total is {stated}, but its rows add up to {sum}. The rows are used; check both.",
        stated=stated,
        sum=float(group),
    )
    dialogue.warn(message, entry.spot)
