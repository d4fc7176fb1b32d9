"""The rows of any table but the sections and the settings."""

import re
from collections.abc import Sequence

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.cells.read_values import CellValue, Row, TablePart
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.table_body import BodyRow
from railcap_engine.files.importing.headings.column_mapping import TRAIN
from railcap_engine.files.importing.headings.table_kinds import PROFILE
from railcap_engine.files.importing.headings.words import one_script
from railcap_engine.files.importing.remarks import RemarkLog
from railcap_engine.files.importing.tables.kilometre_posts import profile_rows
from railcap_engine.files.importing.tables.printed_timetable import journeys
from railcap_engine.i18n import tr
from railcap_engine.model.fields.values import fold

_AXLES_IN_NAME = re.compile(
    r"(?:\b(\d\d?)(?:[ -]*(?:х|ти|ми))?|(четырех|four|to'rt|тўрт)|(шести|six|olti|олти)"
    r"|(восьми|eight|sakkiz|саккиз))[ -]*(?:осн|ос\.|axle|o'q|ўқ)"
)


def record_table_part(
    columns: Columns, lines: Sequence[BodyRow], reader: CellReader, log: RemarkLog
) -> TablePart:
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
    if columns.table_kind.key == "wagons":
        rows = [_with_axle_load(_with_axles(row), log) for row in rows]
    elif columns.table_kind.key == PROFILE:
        rows = profile_rows(rows, columns.header.location, log)
    elif any(name == TRAIN for name, _ in options):
        rows = journeys(rows, columns)
    _mend_fractions(rows, log)
    return TablePart(columns.table_kind.key, rows, columns.header.location)


def with_groups(row: Row, line: BodyRow, columns: Columns) -> Row:
    """Fills what the row leaves empty from the group rows above it."""
    for name, (cell, *position) in line.groups.items():
        if name not in row or row[name].value is None:
            row[name] = CellValue(cell, columns.header.sheet, *position)
    return row


def _with_axles(row: Row) -> Row:
    """The axle count of "4-осный полувагон"."""
    name = row.get("name")
    said = _AXLES_IN_NAME.search(fold(one_script(str(name.value)))) if name else None
    if name is None or said is None or ("axles" in row and row["axles"].value is not None):
        return row
    axles = int(said[1]) if said[1] else 4 if said[2] else 6 if said[3] else 8
    return {**row, "axles": name._replace(value=axles)}


def _with_axle_load(row: Row, log: RemarkLog) -> Row:
    gross, axles = row.pop("gross_t", None), row.get("axles")
    if gross is None or gross.number is None:
        return row if gross is None else {**row, "axle_load_t": gross}
    if axles is None or not axles.number:
        log.warn(tr("This mass is not read: the wagon's axles are not given."), gross.location)
        return row
    return {**row, "axle_load_t": gross._replace(value=gross.number / axles.number)}


def _mend_fractions(rows: list[Row], log: RemarkLog) -> None:
    """An .xls or .ods cell that shows 25 % comes to us as 0.25."""
    entries = [(row, row["share_percent"]) for row in rows if "share_percent" in row]
    shares = [(row, e, e.value) for row, e in entries if isinstance(e.value, int | float)]
    total = sum(share for *_, share in shares)
    if shares and min(abs(total - 1), abs(total - 2)) < 0.02 and all(s <= 1 for *_, s in shares):
        for row, entry, share in shares:
            row["share_percent"] = entry._replace(value=round(share * 100, 9))
        message = tr("The shares add up to 1, not to 100, so they are read as fractions.")
        log.warn(message, shares[0][1].location)
