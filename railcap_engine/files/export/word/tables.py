"""Word's own tables: a heading row that repeats on every page, and rows that are never cut."""

import re
from collections.abc import Iterable, Sequence

from railcap_engine.files.export.word.markup import Element, bold, element, paragraph, run, twips
from railcap_engine.files.export.word.styles import (
    GRID_TABLE,
    SMALL_TABLE_TEXT,
    TABLE_TEXT,
    letter_width_mm,
    thin_line,
)
from railcap_engine.progress import checkpoint
from railcap_engine.reports.document import Table, cell_text, is_numeric

_PADDING_MM = 1.2
_LONG_TEXT_LETTERS = 16  # a longer text may wrap
_SPARE_LETTERS = 0.7  # a short word may be all wide letters
_SHORT_TABLE_ROWS = 8  # such a table is not parted
_CLOCK_TIME_OR_NUMBER = re.compile(r"\d+:\d\d(–\d+:\d\d)?|−?\d[\d\u00a0]*([.,]\d+)?")


def cell(
    *paragraphs: Element,
    is_shaded: bool = False,
    is_underlined: bool = False,
    align: str = "center",
) -> Element:
    formats = element(
        "w:tcPr",
        element("w:tcBorders", thin_line("w:bottom")) if is_underlined else None,
        element("w:shd", val="clear", color="auto", fill="F0F0F0") if is_shaded else None,
        element("w:vAlign", val=align),
    )
    return element("w:tc", formats, *paragraphs)


def row(cells: Iterable[Element], is_heading: bool = False) -> Element:
    repeated = element("w:tblHeader") if is_heading else None
    return element("w:tr", element("w:trPr", element("w:cantSplit"), repeated), *cells)


def table_of(rows: Sequence[Element], widths_mm: Sequence[float], is_ruled: bool = True) -> Element:
    widths = list(map(twips, widths_mm))
    for one in rows:
        for made, width in zip(one.tc_lst, widths, strict=True):
            made[0].insert(0, element("w:tcW", w=width, type="dxa"))
    padding = (element(side, w=twips(_PADDING_MM), type="dxa") for side in ("w:left", "w:right"))
    formats = element(
        "w:tblPr",
        element("w:tblStyle", val=GRID_TABLE) if is_ruled else None,
        element("w:tblW", w=sum(widths), type="dxa"),
        element("w:jc", val="center"),
        element("w:tblLayout", type="fixed"),
        element("w:tblCellMar", *padding),
    )
    grid = element("w:tblGrid", *(element("w:gridCol", w=width) for width in widths))
    return element("w:tbl", formats, grid, *rows)


def fits(table: Table, width_mm: float) -> bool:
    """In the smaller type, if need be."""
    return sum(_least_and_wanted_mm(table, SMALL_TABLE_TEXT)[0]) <= width_mm


def data_table(
    table: Table,
    width_mm: float,
    headings: Sequence[Sequence[Element]] | None = None,
    fills_width: bool = True,
) -> Element:
    """`headings` are runs to set in place of the table's own plain ones."""
    style = TABLE_TEXT
    if sum(_least_and_wanted_mm(table, style)[0]) > width_mm:
        style = SMALL_TABLE_TEXT
    heads = (
        cell(paragraph(style, *runs, keep_with_next=True, align="center"), is_shaded=True)
        for runs in headings or [[run(heading)] for heading in table.headings]
    )
    rows, count = [row(heads, is_heading=True)], len(table.rows)
    for index, one in enumerate(table.rows):
        checkpoint()
        # No page begins or ends with one row of a table.
        kept = index < count - 1 and (count <= _SHORT_TABLE_ROWS or index in (0, count - 2))
        cells = []
        for value in one.cells:
            text = cell_text(value)
            align = "right" if is_numeric(value) or _CLOCK_TIME_OR_NUMBER.fullmatch(text) else ""
            words = run(text, bold()) if one.marked else run(text)
            cells.append(cell(paragraph(style, words, keep_with_next=kept, align=align)))
        rows.append(row(cells))
    least, wanted = _least_and_wanted_mm(table, style)
    if not fills_width:
        width_mm = min(width_mm, 1.5 * sum(wanted))
    wishes = [want - low for low, want in zip(least, wanted, strict=True)]
    granted = min(max(width_mm - sum(least), 0) / (sum(wishes) or 1), 1)
    widths = [low + wish * granted for low, wish in zip(least, wishes, strict=True)]
    return table_of(rows, [width * width_mm / sum(widths) for width in widths])


def _least_and_wanted_mm(table: Table, style: str) -> tuple[list[float], list[float]]:
    least, wanted = [], []
    for column, heading in enumerate(map(str, table.headings)):
        texts = {cell_text(one.cells[column]) for one in table.rows}
        whole = max(map(len, texts), default=0)
        word = max(len(word) for text in (heading, *texts) for word in text.split(" "))
        narrowest = max(word + _SPARE_LETTERS, min(whole, _LONG_TEXT_LETTERS))
        least.append(narrowest * letter_width_mm(style) + 2 * _PADDING_MM)
        wanted.append(max(whole, narrowest) * letter_width_mm(style) + 2 * _PADDING_MM)
    return least, wanted
