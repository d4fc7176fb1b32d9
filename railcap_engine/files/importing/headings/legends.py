"""What a title or a note adds to the headings: what a symbol means, and what 26/19 holds."""

import re
from collections.abc import Mapping, Sequence

from railcap_engine.files.importing.headings.column_mapping import ColumnHeading
from railcap_engine.files.importing.headings.meanings import Heading, is_familiar
from railcap_engine.files.importing.headings.words import concepts_of
from railcap_engine.files.importing.readers.worksheet import Area, Worksheet, cell_text

_TWO_FIGURES = re.compile(r"[\d.,]+ ?/ ?[\d.,]+")
_LEGEND = re.compile(r"числител|surat|сурат|numerator|[^\W\d]{3}\.? ?/ ?[^\W\d]{3}", re.IGNORECASE)
_DEFINITION = re.compile(r"(?:^|[(;,:] ?|где )([^\s(;,:]{1,5}) [–—-] ([a-zа-яё][^;,.()]+)")
_ROWS_AROUND = range(-6, 80)


def with_legends(
    sheet: Worksheet, area: Area, headings: Mapping[int, ColumnHeading]
) -> dict[int, ColumnHeading]:
    whole = sheet.whole or sheet
    top = area.left if sheet.is_turned else area.top
    rows = (whole.rows.get(top + offset, {}) for offset in _ROWS_AROUND)
    lines = [cell_text(cell) for cells in rows if len(cells) == 1 for cell in cells.values()]
    meanings = {s: m for line in lines for s, m in _DEFINITION.findall(line) if is_familiar(m)}
    result = {column: _spelled_out(heading, meanings) for column, heading in headings.items()}
    for column, heading in result.items():
        is_paired = _TWO_FIGURES.fullmatch(cell_text(sheet.cell(area.bottom + 1, column)))
        if is_paired and len(heading.full.halves()) < 2 and (order := _order(lines)):
            both = Heading((*heading.full.levels, order))
            result[column] = ColumnHeading(both, both)
    return result


def _spelled_out(heading: ColumnHeading, meanings: Mapping[str, str]) -> ColumnHeading:
    symbol, comma, unit = "".join(heading.full.levels[-1:]).partition(",")
    if symbol not in meanings or concepts_of(symbol) - {""}:
        return heading
    words = Heading((*heading.full.levels[:-1], f"{meanings[symbol]}{comma}{unit}"))
    return ColumnHeading(words, words)


def _order(lines: Sequence[str]) -> str:
    """Such as "freight/passenger", from "the numerator is freight trains'…"."""
    legends = (Heading((line,)).halves() for line in lines if _LEGEND.search(line))
    halves = next((halves for halves in legends if len(halves) == 2), None)
    return f"{halves[1].without}/{halves[0].without}" if halves else ""
