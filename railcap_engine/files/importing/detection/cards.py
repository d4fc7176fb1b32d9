"""Finds a locomotive's or a wagon's card: a row for each figure, with its name and its value.

Symbols, units and hints may stand on either side of the values, and the title may give the name.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from railcap_engine.caching import FrozenDict
from railcap_engine.files.importing.detection.table_search import TableHeader, row_runs
from railcap_engine.files.importing.headings.column_mapping import (
    ColumnHeading,
    ColumnMapping,
    score,
)
from railcap_engine.files.importing.headings.header_rows import is_figure
from railcap_engine.files.importing.headings.meanings import CLEAR, Heading, column_matches
from railcap_engine.files.importing.headings.setting_names import flow_named, settings_named
from railcap_engine.files.importing.headings.table_kinds import SETTINGS, table_kinds
from railcap_engine.files.importing.headings.units import unit_named
from railcap_engine.files.importing.readers.worksheet import Area, Worksheet, cell_text

_TELLING = {
    "locomotives": {"design_effort_kn", "starting_effort_kn", "design_speed_kmh"},
    "wagons": {"axle_load_t", "gross_t", "share_percent"},
    "wagon_types": {"tare_t", "capacity_t"},
}
"""The kinds of card, each with the figures of which it must have one."""

_LONGEST_CARD = 60
_FEWEST_FIGURES = 3
_SERIES = re.compile(r"\S*(?:\d\S*[^\W\d]|[^\W\d]\S*\d|\d-\d)\S*|o.zbekiston\S*", re.IGNORECASE)
_TABLE_NUMBER = re.compile(
    r"^\W*(?:таблица|table)?[\s№\d.–—-]*(?:jadval\W*)?(?=\s|$)", re.IGNORECASE
)


def card_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    for rows in row_runs(sheet):
        wide = [row for row in rows if len(sheet.rows[row]) > 1]
        if _FEWEST_FIGURES <= len(wide) <= _LONGEST_CARD and (card := _card(sheet, wide)):
            yield card, max(card.sheet.rows)


def _card(sheet: Worksheet, rows: Sequence[int]) -> TableHeader | None:
    firsts = (next((c for c, v in sheet.rows[r].items() if not is_figure(v)), None) for r in rows)
    names = Counter(firsts).most_common(1)[0][0]
    if names is None:
        return None
    figures = Counter(
        c for r in rows for c, v in sheet.rows[r].items() if c > names and is_figure(v)
    )
    values = sorted(c for c, count in figures.items() if 2 * count > max(figures.values()))
    if not values or figures[values[0]] < _FEWEST_FIGURES:
        return None
    span = range(rows[0], rows[-1] + 1)
    turned = sheet.turned({row: sheet.rows[row] for row in span})
    headings = {row: _heading(sheet, row, names, values) for row in span}
    area = Area(min(turned.rows), span[0], values[0] - 1, span[-1])
    sides = frozenset(turned.rows.keys() - values)
    header = TableHeader(turned, area, headings, side_rows=sides)
    readings = [_with_name(_as_card(header, key), values) for key in _TELLING]
    return max(
        filter(_is_card, readings), key=lambda card: round(score(card.mappings)), default=None
    )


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
    cells = sheet.rows[row]
    others = [cell_text(cell) for c, cell in cells.items() if c > names and c not in values]
    units = [text for text in others if unit_named(text)][-1:] if values[0] in cells else []
    name = cell_text(cells.get(names)).rstrip(":")
    heading = Heading((name,) if name else ())
    if units and not heading.units:
        heading = Heading((f"{name}, {units[0]}",))
    return ColumnHeading(heading, heading)


def _with_name(header: TableHeader, values: Sequence[int]) -> TableHeader:
    """With no row for it, the name heads the values, or stands in the title."""
    table_kind = header.table_kind
    assert table_kind
    found, implied = {mapping.field for mapping in header.mappings}, {}
    top = header.heading_area.left
    over = header.sheet.cell(values[0], top)
    said = column_matches(Heading((cell_text(over),))).get(table_kinds()[SETTINGS])
    is_free = all(mapping.column != top for mapping in header.mappings)
    if "name" not in found and is_free and over and not is_figure(over) and not said:
        names = ColumnMapping(top, "name", header.headings[top].full, CLEAR)
        header = replace(header, mappings=[names, *header.mappings])
    elif "name" not in found and len(values) == 1:
        titles = [_TABLE_NUMBER.sub("", title).strip() for title in header.titles]
        series = (match[0].strip('«»"().,') for t in titles if (match := _SERIES.search(t)))
        whole = next(filter(None, titles), str(table_kind.title))
        is_locomotive = table_kind.key == "locomotives"
        implied["name"] = next(series, whole) if is_locomotive else whole
    if table_kind.key == "wagons" and "share_percent" not in found and len(values) == 1:
        implied["share_percent"] = "100"
    return replace(header, implied=FrozenDict(implied))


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
