"""A station's facilities, whose names tell their kind, and the log of a hump or a lead track."""

from collections.abc import Iterator

from railcap_engine.files.importing.cells.read_values import TablePart, minutes_of
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.headings.words import concepts_of
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.station import FacilityKind


def facility_parts(table_part: TablePart, columns: Columns, log: RemarkLog) -> Iterator[TablePart]:
    for row in table_part.rows:
        if "name" in row and "kind" not in row:
            said = concepts_of(f"{row['name'].value}")
            kinds = [kind for kind in FacilityKind if kind.value in said]
            if kinds:  # a lead track may be named after its park
                row["kind"] = row["name"]._replace(value=kinds[-1])
    yield table_part


def processing_parts(
    table_part: TablePart, columns: Columns, log: RemarkLog
) -> Iterator[TablePart]:
    """A train's time is from the start of its sorting to the end, if no column gives it."""
    for row in table_part.rows if columns.of("start") and columns.of("end") else ():
        start, end = minutes_of(row, "start"), minutes_of(row, "end")
        if start is None or end is None:
            row["time_per_train_min"] = row["start" if start is None else "end"]
        else:
            row["time_per_train_min"] = row["end"]._replace(value=(end - start) % MINUTES_PER_DAY)
        del row["start"], row["end"]
    yield table_part
