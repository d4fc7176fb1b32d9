"""The trains of a day and the tonnes of a year, where a table gives each direction's."""

import re
from collections.abc import Iterator
from dataclasses import replace

from railcap_engine.files.importing.cells.dates import year_in
from railcap_engine.files.importing.cells.read_values import TablePart
from railcap_engine.files.importing.detection.column_roles import Columns
from railcap_engine.files.importing.detection.qualifiers import Source
from railcap_engine.files.importing.headings.meanings import VERBATIM
from railcap_engine.files.importing.headings.qualifying_words import Topic
from railcap_engine.files.importing.headings.words import concepts_of
from railcap_engine.files.importing.readers.worksheet import cell_text
from railcap_engine.files.importing.remarks import RemarkLog, once_key
from railcap_engine.i18n import tr

_TONNES = re.compile(
    r"грузо[^в]|груз[ао]?в?\b|перевоз|тонн|\bт\b|yuk|юк|tashish|ton|freight|cargo|demand|\bm?t\b",
    re.I,
)


def forecast_parts(table_part: TablePart, columns: Columns, log: RemarkLog) -> Iterator[TablePart]:
    header = columns.header
    said = " ".join((*header.titles, *(heading.full.text for heading in header.headings.values())))
    if not _TONNES.search(said) and all(
        m.quality < VERBATIM for m in columns.mappings if m.field != "year"
    ):
        message = tr("Nothing says that these figures are tonnes of freight.")
        columns.qualifiers.doubt(message, header.location)
    for row in table_part.rows:
        if (year := row.get("year")) and year.value is None:
            # Under a heading of two levels, the year may stand on either.
            texts = map(cell_text, year.sheet.rows[year.row].values())
            row["year"] = year._replace(value=year_in(next(texts)))
            if row["year"].value is None:
                columns.qualifiers.doubt(tr("This figure has no year."), year.location)
        ways = [row.pop(name) for name in ("even_mt", "odd_mt") if name in row]
        if ways:
            bad = next((way for way in ways if way.number is None), None)
            total = round(sum(way.number or 0 for way in ways), 9)
            row["demand_mt"] = bad or ways[0]._replace(value=total)
    if columns.of("even_mt"):
        columns.qualifiers.take(Topic.ONE_WAY)
    yield replace(table_part, is_by_order=False)


def flow_parts(table_part: TablePart, columns: Columns, log: RemarkLog) -> Iterator[TablePart]:
    if columns.of("odd_trains"):
        columns.qualifiers.take(Topic.DIRECTION, Source.HEADING, Source.TITLE)
    trains_in_pair = _trains_in_a_pair(columns, log)
    for row in table_part.rows:
        odd, pairs = row.pop("odd_trains", None), row.get("pairs")
        if pairs and pairs.number:
            row["pairs"] = pairs._replace(value=pairs.number / trains_in_pair)
        if odd is None or pairs is None or odd.value in (None, pairs.value):
            continue
        if odd.number is None or odd.number > (pairs.number or 0):
            row["pairs"] = odd
        message = tr("The two directions differ, so the larger number is taken for the pairs.")
        log.warn(message, odd.location)
    yield table_part


def _trains_in_a_pair(columns: Columns, log: RemarkLog) -> int:
    said = columns.qualifiers.take(Topic.SINGLE_TRAINS)
    if not said or any("pairs" in concepts_of(title) for title in columns.header.titles):
        return 1
    message = tr(
        "“{heading}” can be pairs, or the trains of both directions. "
        "Say which, or head the column “Pairs”.",
        heading=said[0].text,
    )
    labels = {"1": tr("Pairs"), "2": tr("Trains of both directions")}
    location = said[0].location
    return int(log.ask(once_key(location, "pairs"), message, location, labels) or 1)
