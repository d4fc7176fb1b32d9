"""Blocks as plain text. Charts are left out."""

import textwrap
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from railcap_engine.reports.document import (
    Answer,
    Block,
    Heading,
    Paragraph,
    Table,
    Workings,
    cell_text,
    is_numeric,
)
from railcap_engine.reports.typesetting.plain_text import statement_text
from railcap_engine.reports.typesetting.steps import working_statements

_LINE_WIDTH = 100
_NARROWEST_HEADING = 10
_WIDEST_CELL = 56


def as_text(blocks: Iterable[Block], workings: bool = False) -> str:
    return "\n\n".join(text for block in blocks if (text := _block_text(block, workings)))


def _block_text(block: Block, workings: bool) -> str:
    match block:
        case Answer():
            figures = (f"  {figure.name}: {figure.with_unit()}" for figure in block.figures)
            return "\n".join([str(block.sentence), *figures])
        case Heading() | Paragraph():
            return textwrap.fill(str(block.text), _LINE_WIDTH)
        case Table():
            return _table_text(block)
        case Workings() if workings:
            steps = map(statement_text, working_statements(block.figures))
            return "\n\n".join([str(block.title), *steps])
        case _:
            return ""


def _table_text(table: Table) -> str:
    body = [[_wrapped(cell_text(cell), _WIDEST_CELL) for cell in row.cells] for row in table.rows]
    headings, widths, to_right = [], [], []
    for index, heading in enumerate(table.headings):
        widest = max((len(line) for cells in body for line in cells[index]), default=0)
        headings.append(_wrapped(str(heading), max(widest, _NARROWEST_HEADING)))
        widths.append(max([widest, *map(len, headings[-1])]))
        to_right.append(any(is_numeric(row.cells[index]) for row in table.rows))

    def laid(cells: Iterable[list[str]], mark: str = " ") -> Iterator[str]:
        for texts in zip_longest(*cells, fillvalue=""):
            columns = zip(texts, widths, to_right, strict=True)
            padded = (text.rjust(w) if right else text.ljust(w) for text, w, right in columns)
            yield f"{mark} {'  '.join(padded)}".rstrip()

    lines = [str(table.title)] if str(table.title) else []
    lines += [*laid(headings), *laid(["-" * width] for width in widths)]
    for cells, row in zip(body, table.rows, strict=True):
        lines += laid(cells, "*" if row.marked else " ")
    return "\n".join(lines)


def _wrapped(text: str, width: int) -> list[str]:
    return [text] if len(text) <= width else textwrap.wrap(text, width, break_long_words=False)
