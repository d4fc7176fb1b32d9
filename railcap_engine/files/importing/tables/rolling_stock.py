"""Locomotives and wagons: what their names, headings and titles say besides the cells."""

import re
from collections.abc import Iterator
from dataclasses import replace

from railcap_engine.files.importing.cells.read_values import Row, TablePart
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.qualifiers import Source
from railcap_engine.files.importing.headings import lexicon
from railcap_engine.files.importing.headings.column_mapping import MODE
from railcap_engine.files.importing.headings.qualifying_words import Topic
from railcap_engine.files.importing.headings.table_kinds import SETTINGS
from railcap_engine.files.importing.headings.words import one_script, romanised, series_in
from railcap_engine.files.importing.remarks import RemarkLog, once_key, some_of
from railcap_engine.i18n import tr
from railcap_engine.model.fields.values import fold
from railcap_engine.model.line import TractionKind
from railcap_engine.model.rolling_stock import ShareBasis

_AXLES_IN_NAME = re.compile(
    r"(?:\b(\d\d?)(?:[ -]*(?:х|ти|ми))?|(четырех|four|to'rt|тўрт)|(шести|six|olti|олти)"
    r"|(восьми|eight|sakkiz|саккиз))[ -]*(?:осн|ос\.|axle|o'q|ўқ)"
)
_OF_THE_TYPE = ("capacity_t", "running_gear")


def locomotive_parts(
    table_part: TablePart, columns: Columns, log: RemarkLog
) -> Iterator[TablePart]:
    """With no column for it, the traction is told by the series, the headings or the title."""
    header = columns.header
    around = " ".join((*(h.full.text for h in header.headings.values()), *header.titles))
    unknown = []
    for row in table_part.rows:
        if "name" not in row or ("traction" in row and row["traction"].value is not None):
            continue
        name = row["name"]
        if traction := _traction_of_series(str(name.value)) or _traction_in(
            f"{name.value} {around}"
        ):
            row["traction"] = name._replace(value=traction)
        elif "design_effort_kn" in row:
            unknown.append(row)
    if unknown:
        first = unknown[0]["name"]
        message = tr(
            "Nothing says whether these are electric or diesel: {names}. Say which, or add a "
            "column “{heading}”.",
            names=some_of(str(row["name"].value) for row in unknown),
            heading=columns.table_kind.fields["traction"].heading,
        )
        labels = {kind.value: kind.label for kind in TractionKind}
        if answer := log.ask(once_key(first.location, "traction"), message, first.location, labels):
            for row in unknown:
                row["traction"] = row["name"]._replace(value=TractionKind(answer))
    yield table_part


def _traction_of_series(name: str) -> TractionKind | None:
    latin = romanised(fold(name))
    if re.search(romanised(lexicon.DIESEL_SERIES), latin):
        return TractionKind.DIESEL
    return TractionKind.ELECTRIC if re.search(romanised(lexicon.ELECTRIC_SERIES), latin) else None


def _traction_in(text: str) -> TractionKind | None:
    words = {
        TractionKind.DIESEL: lexicon.DIESEL_WORDS,
        TractionKind.ELECTRIC: lexicon.ELECTRIC_WORDS,
    }
    said = [kind for kind, pattern in words.items() if re.search(pattern, fold(text))]
    return said[0] if len(said) == 1 else None


def effort_parts(table_part: TablePart, columns: Columns, log: RemarkLog) -> Iterator[TablePart]:
    """A title may name the locomotive. `merge.fitting` looks for it among the project's."""
    series = next(filter(None, map(series_in, columns.header.titles)), "")
    if MODE in table_part.rows[0]:
        table_part = replace(table_part, rows=_greatest_efforts(table_part.rows))
        message = tr(
            "At each speed the greatest of the modes' efforts is read, within the adhesion limit "
            "if one is given."
        )
        log.warn(message, table_part.location)
    yield table_part if "locomotive" in table_part.rows[0] else replace(table_part, name=series)


def _greatest_efforts(rows: list[Row]) -> list[Row]:
    by_speed: dict[object, list[Row]] = {}
    for row in rows:
        by_speed.setdefault(row["speed_kmh"].value, []).append(row)
    result = []
    for same in by_speed.values():
        limits = [row for row in same if re.search(lexicon.ADHESION, str(row.pop(MODE).value))]
        modes = [row for row in same if all(row is not limit for limit in limits)]
        greatest = [max(modes, key=_effort)] if modes else []
        bad = [row for row in same if row["effort_kn"].number is None]
        result.append(bad[0] if bad else min([*greatest, *limits], key=_effort))
    return result


def _effort(row: Row) -> float:
    return row["effort_kn"].number or 0


def wagon_parts(table_part: TablePart, columns: Columns, log: RemarkLog) -> Iterator[TablePart]:
    """The mix; the types, if it gives their load capacity; and how its shares are counted."""
    rows = [_with_axle_load(_with_axles(row), log) for row in table_part.rows]
    _counts_as_shares(rows)
    _mend_fractions(rows, log)
    if "share_percent" in columns.header.implied:
        log.warn(
            tr("The card gives no share, so all the wagons are of this type."), table_part.location
        )
    types: dict[object, Row] = {}
    for row in rows:
        own = {name: row.pop(name) for name in _OF_THE_TYPE if name in row}
        if own and "name" in row:
            shared: Row = {n: row[n] for n in ("name", "axles", "length_m", "tare_t") if n in row}
            types.setdefault(row["name"].value, {**shared, **own})
    yield replace(table_part, rows=rows)
    yield TablePart("wagon_types", list(types.values()), table_part.location)
    by_mass = columns.qualifiers.take(Topic.BY_MASS, Source.HEADING, Source.TITLE)
    if by_mass and rows[0]:
        basis = next(iter(rows[0].values()))._replace(value=ShareBasis.MASS)
        yield TablePart(SETTINGS, [{"wagon_shares": basis}], table_part.location)


def _counts_as_shares(rows: list[Row]) -> None:
    """Each direction's numbers of wagons, as per cent of its train."""
    counted = [(row, row.pop("count")) for row in rows if "count" in row]
    totals: dict[object, float] = {}
    ways = [row["direction"].value if "direction" in row else None for row, _ in counted]
    for way, (_, count) in zip(ways, counted, strict=True):
        totals[way] = totals.get(way, 0) + (count.number or 0)
    for way, (row, count) in zip(ways, counted, strict=True):
        share = count.number and totals[way] and round(100 * count.number / totals[way], 9)
        row["share_percent"] = count._replace(value=share) if share else count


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
    if load := row.pop("load_t", None):
        tare, is_bad = row["tare_t"].number, load.value is not None and load.number is None
        gross = load if is_bad else load._replace(value=tare and tare + (load.number or 0))
    if gross is None or gross.number is None:
        return row if gross is None else {**row, "axle_load_t": gross}
    if axles is None or not axles.number:
        log.warn(tr("This mass is not read: the wagon's axles are not given."), gross.location)
        return row
    return {**row, "axle_load_t": gross._replace(value=gross.number / axles.number)}


def _mend_fractions(rows: list[Row], log: RemarkLog) -> None:
    """Shares such as 0.25 and 0.75, which add up to 1 in each direction, are fractions."""
    entries = [(row, row["share_percent"]) for row in rows if "share_percent" in row]
    shares = [(row, e, e.value) for row, e in entries if isinstance(e.value, int | float)]
    total = sum(share for *_, share in shares)
    if shares and min(abs(total - 1), abs(total - 2)) < 0.02 and all(s <= 1 for *_, s in shares):
        for row, entry, share in shares:
            row["share_percent"] = entry._replace(value=round(share * 100, 9))
        message = tr("The shares add up to 1, not to 100, so they are read as fractions.")
        log.warn(message, shares[0][1].location)
