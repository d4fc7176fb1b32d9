"""Finds the card of a locomotive, a wagon or a hump: a name and a value on each row.

Symbols, units and hints may stand on either side of the values, and the title may give the name.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from sys import maxsize

from railcap_engine.caching import FrozenDict
from railcap_engine.files.importing.detection.table_search import TableHeader, row_runs
from railcap_engine.files.importing.headings.column_mapping import (
    ColumnHeading,
    ColumnMapping,
    score,
)
from railcap_engine.files.importing.headings.header_rows import cells_in, is_figure
from railcap_engine.files.importing.headings.meanings import CLEAR, Heading, column_matches
from railcap_engine.files.importing.headings.setting_names import flow_named, settings_named
from railcap_engine.files.importing.headings.table_kinds import SETTINGS, table_kinds
from railcap_engine.files.importing.headings.units import unit_named
from railcap_engine.files.importing.headings.words import concepts_of, series_in
from railcap_engine.files.importing.readers.worksheet import Area, Worksheet, cell_text
from railcap_engine.model.station import FacilityKind

_TELLING = {
    "locomotives": {"design_effort_kn", "starting_effort_kn", "design_speed_kmh"},
    "wagons": {"axle_load_t", "gross_t", "share_percent"},
    "wagon_types": {"tare_t", "capacity_t"},
    "facilities": {"time_per_train_min"},
}
"""The kinds of card, each with the figures of which it must have one."""

_LONGEST_CARD = 60
_FEWEST_FIGURES = 3
_LONGEST_SYMBOL = 4
_ROW_NUMBER = re.compile(r"^\d\d?[.)] ")
_DITTO = re.compile(r"то же|the same|shuning o.zi", re.IGNORECASE)
_BASIS = re.compile(
    r"(?:по )?(?:норм|техпроцесс|факт)\w*|normative|actual|me.yor\w*", re.IGNORECASE
)
_SERIES = re.compile(r"\S*(?:\d\S*[^\W\d]|[^\W\d]\S*\d|\d-\d)\S*|o.zbekiston\S*", re.IGNORECASE)
_TABLE_NUMBER = re.compile(
    r"^\W*(?:таблица|table)?[\s№\d.–—-]*(?:jadval\W*)?(?=\s|$)", re.IGNORECASE
)


def card_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    for rows in row_runs(sheet):
        wide = [row for row in rows if len(sheet.rows[row]) > 1]
        if _FEWEST_FIGURES <= len(wide) <= _LONGEST_CARD:
            cards = _cards_side_by_side(sheet, wide) or filter(
                None, [_best(_readings(sheet, wide))]
            )
            yield from ((card, max(card.sheet.rows)) for card in cards)


def _cards_side_by_side(sheet: Worksheet, rows: Sequence[int]) -> list[TableHeader]:
    """Each card begins at a column of its own figures' names."""
    kinds = [table_kinds()[key] for key in _TELLING]
    names = Counter(
        column
        for row in rows
        for column, cell in sheet.rows[row].items()
        if len(str(cell)) > _LONGEST_SYMBOL
        and not is_figure(cell)
        and any(kind in column_matches(Heading((str(cell),))) for kind in kinds)
    )
    starts = sorted(column for column, count in names.items() if count > 1)
    parts = []
    for left, right in pairwise([*starts, maxsize]) if len(starts) > 1 else ():
        own = {r: cells for r in sheet.rows if (cells := cells_in(sheet, r, range(left, right)))}
        part = replace(sheet, rows=own, whole=sheet.whole or sheet)
        parts.append(_readings(part, [row for row in rows if len(own.get(row, ())) > 1]))
    cards = [card for card in map(_best, parts) if card]
    if len(cards) == len(parts):
        return cards
    return next(filter(None, map(_as_one_card, zip(*parts, strict=False))), [])


def _as_one_card(halves: Sequence[TableHeader]) -> list[TableHeader]:
    """A card folded in two: its halves share the first one's title, and are joined by the name."""
    mappings = [mapping for half in halves for mapping in half.mappings]
    fields = frozenset(mapping.field for mapping in mappings)
    is_one = len(fields) == len(mappings) and "name" not in fields
    if not is_one or not _is_card(replace(halves[0], mappings=mappings)):
        return []
    return [replace(half, implied=halves[0].implied, beside=fields) for half in halves]


def _best(readings: Sequence[TableHeader]) -> TableHeader | None:
    return max(
        filter(_is_card, readings), key=lambda card: round(score(card.mappings)), default=None
    )


def _readings(sheet: Worksheet, rows: Sequence[int]) -> list[TableHeader]:
    """The rows as each kind of card."""
    firsts = (next((c for c, v in sheet.rows[r].items() if not is_figure(v)), None) for r in rows)
    names = Counter(firsts).most_common(1)[0][0] if rows else None
    if names is None:
        return []
    figures = Counter(
        c for r in rows for c, v in sheet.rows[r].items() if c > names and is_figure(v)
    )
    values = sorted(c for c, count in figures.items() if 2 * count > max(figures.values()))
    if not values or figures[values[0]] < _FEWEST_FIGURES:
        return []
    span = range(rows[0], rows[-1] + 1)
    turned = sheet.turned({row: sheet.rows[row] for row in span if row in sheet.rows})
    headings = {row: _heading(sheet, row, names, values) for row in span}
    area = Area(min(turned.rows), span[0], values[0] - 1, span[-1])
    sides = frozenset(turned.rows.keys() - values)
    header = TableHeader(turned, area, headings, side_rows=sides)
    return [_with_name(_as_card(header, key), values) for key in _TELLING]


def _as_card(header: TableHeader, key: str) -> TableHeader:
    """Less the rows that are settings of the line or the train."""
    card = header.as_kind(table_kinds()[key])
    own = [
        mapping
        for mapping in card.mappings
        if (mapping.quality >= CLEAR and "train" not in mapping.heading.concepts)
        or not (settings_named(mapping.heading) or flow_named(mapping.heading))
    ]
    return replace(card, mappings=own)


def _heading(sheet: Worksheet, row: int, names: int, values: Sequence[int]) -> ColumnHeading:
    """The row's name, with the unit from whichever other cell has one."""
    cells = sheet.rows.get(row, {})
    others = [cell_text(cell) for c, cell in cells.items() if c > names and c not in values]
    units = [text for text in others if unit_named(text)][-1:] if values[0] in cells else []
    name = _ROW_NUMBER.sub("", cell_text(cells.get(names)).rstrip(":"))
    if ditto := _DITTO.match(name):
        name = _BASIS.sub("", cell_text(sheet.cell(row - 1, names))) + name[ditto.end() :]
    heading = Heading((name,) if name else ())
    if units and not heading.units:
        heading = Heading((f"{name}, {units[0]}",))
    return ColumnHeading(heading, heading)


def _with_name(header: TableHeader, values: Sequence[int]) -> TableHeader:
    """With no row for it, the name heads the values, or stands in the title."""
    table_kind = header.table_kind
    assert table_kind
    implied = {}
    # Names fill a row of their own, under a heading for them all or not; "Current type" is none.
    own = [
        mapping
        for mapping in header.mappings
        if mapping.field != "name"
        or (mapping.quality >= CLEAR and _has_names(header, mapping.column, values))
    ]
    first = min((m.column for m in own if m.field != "name"), default=0)
    over = [
        row
        for row in range(header.heading_area.left, first)
        if _has_names(header, row, values) and _is_caption(header.headings[row].full)
    ]
    if over and all(mapping.field != "name" for mapping in own):
        own.insert(0, ColumnMapping(over[-1], "name", header.headings[over[-1]].full, CLEAR))
    header, found = replace(header, mappings=own), {mapping.field for mapping in own}
    if "name" not in found and table_kind.key == "facilities":
        said = {concept for title in header.titles for concept in concepts_of(title)}
        if len(kinds := [kind for kind in FacilityKind if kind.value in said]) == 1:
            implied["name"] = str(kinds[0].label).capitalize()
    elif "name" not in found and len(values) == 1:
        titles = [_TABLE_NUMBER.sub("", title).strip() for title in header.titles]
        series = (match[0].strip('«»"().,') for t in titles if (match := _SERIES.search(t)))
        whole = next(filter(None, titles), str(table_kind.title)).partition(". ")[0]
        is_locomotive = table_kind.key == "locomotives"
        named = series_in(" ".join(titles)) or next(series, whole)
        implied["name"] = named if is_locomotive else whole
    if table_kind.key == "wagons" and "share_percent" not in found and len(values) == 1:
        implied["share_percent"] = "100"
    return replace(header, implied=FrozenDict(implied))


def _has_names(header: TableHeader, row: int, values: Sequence[int]) -> bool:
    """Each column of values has a text of its own on this row, and it is not just "Value"."""
    texts = [cell_text(header.sheet.cell(column, row)) for column in values]
    return all(texts) and table_kinds()[SETTINGS] not in column_matches(Heading((texts[0],)))


def _is_caption(heading: Heading) -> bool:
    """Empty, or a word such as "Parameter" or "Value"."""
    return not heading.words or table_kinds()[SETTINGS] in column_matches(heading)


def _is_card(header: TableHeader) -> bool:
    assert header.table_kind
    clear = {mapping.field for mapping in header.mappings if mapping.quality >= CLEAR}
    found = {*header.implied, *(mapping.field for mapping in header.mappings)}
    is_telling = not clear.isdisjoint(_TELLING[header.table_kind.key])
    return (
        is_telling
        and len(clear - {"name"}) >= _FEWEST_FIGURES
        and not header.table_kind.lacks(found)
    )
