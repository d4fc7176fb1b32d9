"""What a column's cells say of it: words that name options, and units that its heading lacks."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from railcap_engine.files.importing.cells.number_formats import RADIUS
from railcap_engine.files.importing.detection.table_search import TableHeader
from railcap_engine.files.importing.headings import units
from railcap_engine.files.importing.headings.column_mapping import ColumnMapping
from railcap_engine.files.importing.headings.header_rows import is_figure
from railcap_engine.files.importing.headings.meanings import CLEAR, option_named
from railcap_engine.files.importing.headings.table_kinds import PROFILE, SPAN, TIMES, TableKind
from railcap_engine.files.importing.readers.worksheet import cell_text
from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.fields.values import fold, is_dash

_TOLD_BY_WORDS = ("slope", "event", "direction", "traction", "category", "block")
_ROWS_SAMPLED = 40
_PICKET = re.compile(r"\b(?:пк|pk|пикет|piket|picket)")
_KILOMETRE = re.compile(r"\b(?:км|km|килом|kilom)")
_UNIT_OF_TITLE = re.compile(
    r"(?:[,(]\s*(?:в |in )?|\bв |\bin )(?=([^\s,()\d]+(?:[ ,]+(?:и )?[^\s,()\d]+)?))"
)
_TAKE_THE_TITLES_UNIT = frozenset(
    {
        *TIMES,
        "length_km",
        "dwell_min",
        "effort_kn",
        "demand_mt",
        "even_mt",
        "odd_mt",
        "high_demand_mt",
    }
)


def with_columns_of_words(
    header: TableHeader, table_kind: TableKind, mappings: Sequence[ColumnMapping], last_row: int
) -> list[ColumnMapping]:
    """A column whose cells say "rise" and "fall", or "odd" and "even", is read, however headed."""
    found = list(mappings)
    free = [
        n for n in _TOLD_BY_WORDS if n in table_kind.fields and all(m.field != n for m in found)
    ]
    first = header.heading_area.bottom + 1
    rows = range(first, min(first + _ROWS_SAMPLED, last_row + 1))
    if table_kind.key == PROFILE and all(mapping.field != "curve_radius_m" for mapping in found):
        found += _radii_in_remarks(header, range(first, last_row + 1))[:1]
    for column, heading in header.headings.items() if free else ():
        own = [mapping for mapping in found if column in mapping.columns]
        if any(table_kind.fields[m.field].kind is not Kind.NUMBER or m.smaller for m in own):
            continue
        cells = [cell for row in rows if (cell := header.sheet.cell(row, column)) is not None]
        texts = [cell_text(cell) for cell in cells if not is_dash(cell_text(cell))]
        is_a_unit = len(set(texts)) == 1 and units.unit_named(texts[0])  # "ч" is hours, not even
        if not texts or is_a_unit or (own and any(map(is_figure, cells))):
            continue
        for name in free:
            named = sum(option_named(text, table_kind.fields[name]) is not None for text in texts)
            if 4 * named > 3 * len(texts) and (name == "slope" or 2 * named >= len(rows) - 4):
                found = [mapping for mapping in found if mapping not in own]
                found.append(ColumnMapping(column, name, heading.full, CLEAR))
                free.remove(name)
                break
    return sorted(found, key=lambda mapping: mapping.column)


def _radii_in_remarks(header: TableHeader, rows: range) -> list[ColumnMapping]:
    return [
        ColumnMapping(column, "curve_radius_m", heading.full, CLEAR)
        for column, heading in header.headings.items()
        if "remark" in heading.full.concepts
        and any(RADIUS.search(cell_text(header.sheet.cell(row, column))) for row in rows)
    ]


def without_wordy_rivals(
    header: TableHeader, mappings: Sequence[ColumnMapping], last_row: int
) -> list[ColumnMapping]:
    """Of "Arrived from" and "Arrived at", the arrival is the column that has figures."""
    assert header.table_kind
    first = header.heading_area.bottom + 1
    rows = range(first, min(first + _ROWS_SAMPLED, last_row + 1))
    fields, with_figures = header.table_kind.fields, []
    for mapping in mappings:
        texts = [t for row in rows if (t := cell_text(header.sheet.cell(row, mapping.column)))]
        figures = sum(re.match(r"\W?\d", text) is not None for text in texts)
        is_figure_field = fields[mapping.field].kind in (Kind.NUMBER, Kind.WHOLE, Kind.CLOCK)
        if is_figure_field and 2 * figures > len(texts):
            with_figures.append(mapping)
    met = {(mapping.field, mapping.option) for mapping in with_figures}
    return [
        m
        for m in mappings
        if m in with_figures or (m.field, m.option) not in met or m.field in TIMES
    ]


def with_unit(mapping: ColumnMapping, table_kind: TableKind, texts: Iterable[str]) -> ColumnMapping:
    """Pickets are 100 m; and a title or a note gives the unit that a heading leaves out."""
    if mapping.unit or mapping.heading.units:
        return mapping
    text = fold(mapping.heading.text)
    if mapping.field in ("km_post", *SPAN) and _PICKET.search(text) and not _KILOMETRE.search(text):
        return replace(mapping, unit=units.PICKETS)
    field = table_kind.fields[mapping.field]
    if mapping.field in _TAKE_THE_TITLES_UNIT or (field.about.key and mapping.field == "length_m"):
        said = {unit for text in texts if (unit := _unit_in(text, units.units_like(field)))}
        if len(said) == 1:
            return replace(mapping, unit=said.pop())
    return mapping


def _unit_in(text: str, possible: Sequence[units.Unit]) -> units.Unit | None:
    for phrase in _UNIT_OF_TITLE.findall(fold(text)):
        first = re.split("[ ,]", phrase)[0]
        # A lone letter that words follow is a preposition: "с толкачом".
        for spelled in (phrase, first) if len(first.rstrip(".")) > 1 else (phrase,):
            if (unit := units.unit_named(spelled)) in possible:
                return unit
    return None
