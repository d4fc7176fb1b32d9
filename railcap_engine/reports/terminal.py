"""Blocks as plain text. Charts are left out."""

import textwrap
from collections.abc import Iterable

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
from railcap_engine.working import walk

_LINE_WIDTH = 100
_NARROWEST_HEADING = 10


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
            steps = (f"  {f.name}: {f.equation()} [{f.source or ''}]" for f in walk(block.figures))
            return "\n".join([str(block.title), *(step.removesuffix(" []") for step in steps)])
        case _:
            return ""


def _table_text(table: Table) -> str:
    body = [[cell_text(cell) for cell in row.cells] for row in table.rows]
    headings, widths, to_right = [], [], []
    for index, heading in enumerate(table.headings):
        widest = max((len(texts[index]) for texts in body), default=0)
        lines = textwrap.wrap(str(heading), max(widest, _NARROWEST_HEADING), break_long_words=False)
        headings.append(lines)
        widths.append(max([widest, *map(len, lines)]))
        to_right.append(any(is_numeric(row.cells[index]) for row in table.rows))

    def line(texts: Iterable[str], mark: str = " ") -> str:
        columns = zip(texts, widths, to_right, strict=True)
        padded = (text.rjust(w) if right else text.ljust(w) for text, w, right in columns)
        return f"{mark} {'  '.join(padded)}".rstrip()

    depth = max(map(len, headings), default=0)
    lines = [str(table.title)] if str(table.title) else []
    lines += [line(h[n] if n < len(h) else "" for h in headings) for n in range(depth)]
    lines.append(line("-" * width for width in widths))
    lines += [line(t, "*" if r.marked else " ") for t, r in zip(body, table.rows, strict=True)]
    return "\n".join(lines)
