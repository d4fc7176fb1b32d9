"""Figures that can be read, but that no railway has: a wrong unit or a wrong column, most often."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.cells.read_values import Row, TablePart
from railcap_engine.files.importing.detection.column_contents import with_unit
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.qualifiers import Qualifiers
from railcap_engine.files.importing.detection.table_body import Body
from railcap_engine.files.importing.headings import units
from railcap_engine.files.importing.headings.column_mapping import ColumnMapping
from railcap_engine.files.importing.headings.header_rows import cells_in
from railcap_engine.files.importing.headings.table_kinds import PROFILE, SECTIONS, SPAN, TIMES
from railcap_engine.files.importing.readers.worksheet import cell_text
from railcap_engine.files.importing.remarks import RemarkLog, once_key
from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields import units as names

_POSTS = ("km_post", *SPAN)
_USUAL: dict[tuple[str, str], tuple[float, float]] = {
    **{(SECTIONS, name): (1, 240) for name in TIMES},
    (SECTIONS, "length_km"): (0.3, 400),
    (PROFILE, "length_m"): (20, 200_000),
    (PROFILE, "grade"): (0.05, 100),
    ("locomotives", "design_effort_kn"): (90, 3000),
    ("locomotives", "starting_effort_kn"): (120, 4000),
    ("efforts", "effort_kn"): (70, 3000),
    **{("forecast", name): (0.01, 500) for name in ("demand_mt", "even_mt", "odd_mt")},
    **{(PROFILE, name): (0.02, 30) for name in _POSTS},
    **{(SECTIONS, name): (0.3, 400) for name in _POSTS},
}
"""Where the middle figure of a column lies, in the field's own unit; of posts, their step."""

_OFFERED: dict[str, Label] = {
    "s": names.SECONDS,
    "min": names.MIN,
    "h": names.HOURS,
    "m": names.METRES,
    "km": names.KM,
    "pk": tr("pickets of 100 m"),
    "kN": names.KN,
    "kgf": tr("kgf"),
    "tf": tr("tf"),
    "‰": "‰",
    "": tr("fractions of one"),
    "kt": tr("thousand tonnes"),
    "Mt": names.MT_A_YEAR,
    "mm:ss": tr("Minutes and seconds"),
}
_SPEEDS_KMH = (3, 200)
_ADHESION = (0.05, 0.5)  # effort over weight
_GRAVITY = 9.81
_ROWS_SAMPLED = 50
_LIKE_SECONDS = re.compile(r"\d+[.,](?:00|15|30|45)")


def settle_units(columns: Columns, body: Body, log: RemarkLog) -> None:
    """Gives a column with no unit that of the title or a note, or asks if its figures are odd."""
    header, sample = columns.header, body.lines[:_ROWS_SAMPLED]
    notes = (cells_in(header.sheet, row, header.heading_area.columns) for row in body.asides[-9:])
    texts = [*header.titles, *(cell_text(cell) for cells in notes for cell in cells.values())]
    quiet = CellReader(columns, sample, RemarkLog(log.answers))
    asked: dict[str, str | None] = {}

    def settled(mapping: ColumnMapping) -> ColumnMapping:
        mapping = with_unit(mapping, columns.table_kind, texts)
        usual = _USUAL.get((columns.table_kind.key, mapping.field))
        if mapping.unit or mapping.heading.units or usual is None:
            return mapping
        field = columns.table_kind.fields[mapping.field]
        sizes = [abs(n) for line in sample if (n := quiet.entry(mapping, line).number)]
        cells = [
            cell_text(r.cells[mapping.column].cell) for r in sample if r.is_own(mapping.column)
        ]
        if mapping.field in _POSTS:
            sizes = [abs(after - before) for before, after in pairwise(sizes) if after != before]
        own, fitting = units.unit_of(field), []
        if mapping.field in TIMES and _are_like_seconds(cells):
            fitting = [units.MINUTES_SECONDS]
        elif sizes and not usual[0] <= median(sizes) <= usual[1] and not "".join(cells).count(":"):
            fitting = [
                unit
                for unit in units.units_like(field)
                if unit.name in _OFFERED
                and usual[0] <= median(sizes) * (units.factor(unit, field) or 0) <= usual[1]
            ]
        if not fitting or own is None:
            return mapping
        if own.dimension not in asked:
            message = tr(
                "“{heading}” has no unit, and its figures are unusual for “{field}”. "
                "Say which unit it is, or put it in the heading.",
                heading=mapping.heading.text,
                field=field.heading,
            )
            labels = {unit.name or "1": _OFFERED[unit.name] for unit in (*fitting, own)}
            location = header.column_location(mapping.column)
            asked[own.dimension] = log.ask(once_key(location, "unit"), message, location, labels)
        answer = asked[own.dimension]
        chosen = (unit for unit in (*fitting, own) if (unit.name or "1") == answer)
        return replace(mapping, unit=next(chosen, fitting[0]))

    columns.mappings = list(map(settled, columns.mappings))
    columns.time_sets = [list(map(settled, members)) for members in columns.time_sets]


def _are_like_seconds(cells: Sequence[str]) -> bool:
    """17.30 and 19.45, which as decimals nobody would write."""
    return all(map(_LIKE_SECONDS.fullmatch, cells)) and any(c[-2:] != "00" for c in cells)


def doubt_implausible(table_parts: Iterable[TablePart], qualifiers: Qualifiers) -> None:
    for table_part in table_parts:
        check = {SECTIONS: _check_speed, "locomotives": _check_effort}.get(table_part.key)
        for row in table_part.rows if check else ():
            if check and check(row, qualifiers):
                break  # the first shows the fault


def _number(row: Row, name: str) -> float:
    return (row[name].number or 0) if name in row else 0


def _check_speed(row: Row, qualifiers: Qualifiers) -> bool:
    length = _number(row, "length_km")
    for name in TIMES:
        minutes = _number(row, name)
        if (
            min(length, minutes) > 0
            and not _SPEEDS_KMH[0] <= 60 * length / minutes <= _SPEEDS_KMH[1]
        ):
            message = tr(
                "{length} km in {time} min is {speed} km/h, which is no freight train's speed.",
                length=float(length),
                time=float(minutes),
                speed=round(60.0 * length / minutes, 1),
            )
            qualifiers.doubt(message, row[name].location)
            return True
    return False


def _check_effort(row: Row, qualifiers: Qualifiers) -> bool:
    mass, effort = _number(row, "mass_t"), _number(row, "design_effort_kn")
    if min(mass, effort) <= 0 or _ADHESION[0] <= effort / (mass * _GRAVITY) <= _ADHESION[1]:
        return False
    message = tr(
        "A design effort of {effort} kN is unlikely in a locomotive of {mass} t.",
        effort=float(effort),
        mass=float(mass),
    )
    qualifiers.doubt(message, row["design_effort_kn"].location)
    return True
