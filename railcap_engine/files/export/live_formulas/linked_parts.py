"""Which of a report's figures are linked to the data sheets.

Scenarios and suggested measures are calculated on variants of the project, whose inputs are not
the data sheets' cells. A part that has any gets bare values. The summary's key figures are the
other parts' own, and share their cells.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from railcap_engine.model.schema import keys_of
from railcap_engine.reports.document import Answer, Block, Table, figures_in
from railcap_engine.reports.report import Part
from railcap_engine.reports.summary.sheet import SHEET as SUMMARY
from railcap_engine.working import Figure


def linked_parts(parts: Sequence[Part]) -> list[Part]:
    planning = set(keys_of("planning"))
    direct = [p for p in parts if p.key != SUMMARY.key and planning.isdisjoint(p.input_keys)]
    shared: dict[Hashable, Figure] = {}
    for figure in _headline_figures(block for part in direct for block in part.results):
        shared.setdefault(_likeness(figure), figure)

    def linked(part: Part) -> Part:
        if any(part is other for other in direct):
            return part
        known = shared if part.key == SUMMARY.key else {}
        return replace(part, results=[_unlinked(block, known) for block in part.results])

    return [linked(part) for part in parts]


def linked_figures(part: Part, parts: Sequence[Part]) -> list[Figure]:
    """The part's figures. The summary stands or falls with the part whose figures it shares."""
    own = list(figures_in(part.results))
    if part.key == SUMMARY.key:
        for other in parts:
            theirs = list(figures_in(other.results))
            if other is not part and not set(own).isdisjoint(theirs):
                return theirs
    return own


def _headline_figures(blocks: Iterable[Block]) -> Iterator[Figure]:
    """Those of an answer or of a list of quantities: a section's figure may equal the line's."""
    for block in blocks:
        if isinstance(block, Answer):
            yield from block.figures
        elif isinstance(block, Table):
            for row in block.rows:
                yield from (
                    c for c in row.cells if isinstance(c, Figure) and c.name == row.cells[0]
                )


def _likeness(figure: Figure) -> Hashable:
    return str(figure.symbol), figure.formula, figure.value, str(figure.unit)


def _unlinked(block: Block, shared: Mapping[Hashable, Figure]) -> Block:
    if isinstance(block, Answer):
        figures = [shared.get(_likeness(figure)) or _bare(figure) for figure in block.figures]
        return replace(block, figures=figures)
    if isinstance(block, Table):
        cells = ([_bare(c) if isinstance(c, Figure) else c for c in r.cells] for r in block.rows)
        rows = [replace(row, cells=own) for row, own in zip(block.rows, cells, strict=True)]
        return replace(block, rows=rows)
    return block


def _bare(figure: Figure) -> Figure:
    return Figure(figure.name, "", figure.value, figure.unit, decimals=figure.decimals)
