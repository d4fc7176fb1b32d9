"""Lays a document out as sheets: one for each table, and one for lines of a name and a value."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import TypeAlias

from railcap_engine.files.importing.readers import size_limits
from railcap_engine.files.importing.readers.sheet_builder import SheetBuilder
from railcap_engine.files.importing.readers.worksheet import (
    Cell,
    Run,
    Worksheet,
    text_of_runs,
    trimmed,
)
from railcap_engine.i18n import tr

_TITLE_PARAGRAPHS = 3
_NOTE = re.compile(r"[*⁰¹²³⁴-⁹]|(примечани|прим\.|notes?\b|izoh|eslatma|изоҳ|эслатма)", re.I)
_CAPTION = re.compile(r"(таблица|табл\.|table|рисунок|рис\.|figure|\d+\W*(jadval|жадвал))", re.I)
_CONTINUED = re.compile(
    r"(продолжение|окончание) табл.{0,12}|table.{0,10}continued\W*|.{0,20}(davomi|давоми)\W*", re.I
)
_NAME_AND_VALUE = re.compile(
    r"(?:[-–—•]\s*|\d{1,2}[.)]\s+)?(?P<name>[^\W\d].{0,120}?)"
    r"(?:\s*(?:[:=\t…]|\.{3})[\s.…]*|\s[-–—]\s+(?=[-−+]?\d)|\s*[–—]\s*(?=\d))"
    r"(?P<value>[^\s:=][^=\t]{0,39}?)[;.,]?"
)
_FIGURE = re.compile(r"[-−+]?\d[\d\s.,:/]*(?:\s?[^\d\s]+){0,2}")

Paragraph: TypeAlias = list[Run]


@dataclass(slots=True)
class TableCell:
    row: int
    column: int
    blocks: "list[Block]"
    height: int = 1
    width: int = 1


@dataclass
class Table:
    cells: list[TableCell] = field(default_factory=list)
    """Row by row."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    @cached_property
    def size(self) -> tuple[int, int]:
        """Its rows and columns, once it is filled."""
        return (
            max((cell.row + 1 for cell in self.cells), default=0),
            max((cell.column + cell.width for cell in self.cells), default=0),
        )


Block: TypeAlias = Paragraph | Table


def sheets_of(blocks: Iterable[Block], file: str) -> list[Worksheet]:
    texts: list[list[str]] = [[]]  # before each table, and after the last
    tables: list[list[Table]] = []  # each in the parts that page breaks cut it into
    for block in _with_typed_tables(_unnested(blocks)):
        if isinstance(block, str):
            texts[-1].append(block)
        elif tables and _continues(tables[-1][0], texts[-1], block):
            tables[-1].append(block)
            texts[-1].clear()
        else:
            tables.append([block])
            texts.append([])
    builder = SheetBuilder(file)
    for index, parts in enumerate(tables):
        before = texts[index][len(_notes(texts[index])) if index else 0 :]
        title = before[-_TITLE_PARAGRAPHS:]
        row = _add_lines(builder, 0, title) + bool(title)
        for part in parts:
            row = _add_table(builder, row, part)
        _add_lines(builder, row + 1, _notes(texts[index + 1]))
        builder.end_sheet(str(tr("Table {number}", number=index + 1)))
    lines = [text for between in texts for text in between]
    # Prose has colons too, so lines that give no figure at all are taken for prose.
    if any(map(_gives_figure, lines)) or (not tables and any(map(_name_and_value, lines))):
        for row, pair in enumerate(filter(None, map(_name_and_value, lines))):
            builder.add(row, dict(enumerate(pair)))
        builder.end_sheet(str(tr("Lines of the text")))
    return builder.sheets


def _unnested(blocks: Iterable[Block]) -> Iterator[str | Table]:
    """A table inside another follows it. One that only frames its content gives way to it."""
    for block in blocks:
        if not isinstance(block, Table):
            if text := text_of_runs(block):
                yield text
            continue
        inner = [
            part
            for cell in block.cells
            for part in cell.blocks
            if isinstance(part, Table) and _is_grid(part)
        ]
        if len(block.cells) == 1 or (inner and not _has_own_rows(block)):
            yield from _unnested(part for cell in block.cells for part in cell.blocks)
        elif block.cells:
            yield block
            yield from _unnested(inner)


def _is_grid(block: Block) -> bool:
    """A table of one row or one column inside a cell only arranges that cell's text."""
    return isinstance(block, Table) and (
        min(block.size) > 1 or any(_is_grid(part) for cell in block.cells for part in cell.blocks)
    )


def _has_own_rows(table: Table) -> bool:
    rows = groupby((cell for cell in table.cells if _text_of(cell)), lambda cell: cell.row)
    return sum(len(list(cells)) > 1 for _, cells in rows) > 1


def _with_typed_tables(blocks: Iterable[str | Table]) -> Iterator[str | Table]:
    """Lines whose columns are parted by tabs are a table too."""
    for has_tabs, group in groupby(blocks, lambda block: isinstance(block, str) and "\t" in block):
        same = list(group)
        rows = [re.split(r"\t+", str(line)) for line in same] if has_tabs else []
        # Where a row is shorter, nothing shows which of its cells is the empty one.
        if len(rows) > 1 and len(set(map(len, rows))) == 1:
            cells = ((r, c, text) for r, row in enumerate(rows) for c, text in enumerate(row))
            yield Table([TableCell(r, c, [[Run(text)]]) for r, c, text in cells])
        else:
            yield from same


def _continues(first: Table, between: Sequence[str], table: Table) -> bool:
    is_said = bool(between) and all(map(_CONTINUED.fullmatch, between))
    return is_said and first.size[1] == table.size[1]


def _notes(after: Sequence[str]) -> Sequence[str]:
    return after[: next((n for n, text in enumerate(after) if not _NOTE.match(text)), len(after))]


def _name_and_value(text: str) -> tuple[str, str] | None:
    parts = None if _CAPTION.match(text) else _NAME_AND_VALUE.fullmatch(text)
    is_clock = parts and re.search(r"\d:$", text[: parts.start("value")])
    return (parts["name"].strip(), parts["value"].strip()) if parts and not is_clock else None


def _gives_figure(text: str) -> bool:
    pair = _name_and_value(text)
    return bool(pair and _FIGURE.fullmatch(pair[1]))


def _add_lines(builder: SheetBuilder, top: int, lines: Sequence[str]) -> int:
    for row, line in enumerate(lines, top):
        builder.add(row, {0: line})
    return top + len(lines)


def _add_table(builder: SheetBuilder, top: int, table: Table) -> int:
    height = table.size[0]
    for row, cells in groupby(table.cells, lambda cell: cell.row):
        filled: dict[int, Cell] = {}
        for cell in cells:
            if text := _text_of(cell):
                filled[cell.column] = text
            if cell.height > 1 or cell.width > 1:
                builder.merge(top + row, cell.column, min(cell.height, height - row), cell.width)
        builder.add(top + row, filled)
    builder.hidden_rows.update(top + row for row in table.hidden_rows)
    builder.hidden_columns.update(table.hidden_columns)
    return top + height


def _text_of(cell: TableCell) -> str:
    if len(cell.blocks) == 1 and isinstance(only := cell.blocks[0], list):
        is_plain = len(only) == 1 and not (only[0].is_raised or only[0].is_struck)
        return trimmed(only[0].text) if is_plain else text_of_runs(only)
    return text_of_runs(run for line in _lines(cell) for run in (*line, Run("\n")))


def _lines(cell: TableCell) -> Iterator[Paragraph]:
    for block in cell.blocks:
        if not isinstance(block, Table):
            if any(run.text.strip() for run in block):
                yield block
        elif not _is_grid(block):
            yield from (line for inner in block.cells for line in _lines(inner))


def check_extent(file: str, table: Table) -> None:
    """Stops a reader early, with room for as many empty cells as filled ones."""
    rows = table.cells[-1].row if table.cells else 0
    size_limits.check_count(file, rows // 2, len(table.cells) // 2)
