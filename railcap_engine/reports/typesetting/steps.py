"""A whole working, step by step, with nothing said twice."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from railcap_engine.reports.typesetting.notation import Notation
from railcap_engine.reports.typesetting.statement import (
    OWN_SYMBOLS,
    Meaning,
    Statement,
    Term,
    TermTable,
    statement_of,
)
from railcap_engine.reports.typesetting.symbols import DocumentSymbols, quantity_and_owner, shared
from railcap_engine.working import Figure, walk

_FEWEST_TABLED = 3


def working_statements(
    figures: Sequence[Figure], symbols: DocumentSymbols = OWN_SYMBOLS
) -> Iterator[Statement]:
    """Every step to these figures, each after those that it rests on.

    One formula worked for many things is given once, with a table. A symbol is explained again
    only when it has come to stand for something else.
    """
    aims = set(figures)
    steps: dict[Hashable, Statement] = {}
    for figure in walk(figures):
        if figure.inputs or figure in aims:
            step = statement_of(figure, symbols)
            steps.setdefault((step.name, step.equation), step)
    standing_for: dict[Notation, tuple[str, float | None]] = {}
    for step in _with_tables(list(steps.values()), aims, symbols):
        fresh = []
        for meaning in step.where:
            sense = (meaning.name, meaning.figure.value if meaning.figure else None)
            if standing_for.get(meaning.symbol) != sense:
                standing_for[meaning.symbol] = sense
                fresh.append(meaning)
        if step.symbol:
            standing_for[step.symbol] = (step.name, step.figure.value)
        yield replace(step, where=tuple(fresh))


def _with_tables(
    steps: Sequence[Statement], aims: set[Figure], symbols: DocumentSymbols
) -> Iterator[Statement]:
    """A table stands in the place of the last of its steps."""
    open_tables: dict[Hashable, dict[str, Statement]] = defaultdict(dict)
    tables = []
    for step in steps:
        quantity, owner = quantity_and_owner(step.figure)
        key = (quantity, step.general_form, str(step.figure.note))
        if not (step.symbol and step.general_form and owner) or step.figure in aims:
            tables.append({owner: step})
            continue
        if owner in open_tables[key]:  # the same things again, as in the other direction
            del open_tables[key]
        open_tables[key][owner] = step
        tables.append(open_tables[key])
    for step, table in zip(steps, tables, strict=True):
        if len(table) < _FEWEST_TABLED:
            yield step
        elif step is next(reversed(table.values())):
            yield _tabled(list(table.values()), symbols)


def _tabled(cases: Sequence[Statement], symbols: DocumentSymbols) -> Statement:
    last = cases[-1]
    where, columns = [], []
    for meanings in zip(*(case.where for case in cases), strict=True):
        first = meanings[0]
        if shared(meaning.name + meaning.digits for meaning in meanings):
            where.append(first)
            continue
        origin = first.origin if all(one.origin == first.origin for one in meanings) else None
        name = first.name.partition(": ")[0]
        where.append(Meaning(first.symbol, name, "", first.unit, origin))
        columns.append(meanings)
    terms = tuple(
        Term(
            quantity_and_owner(case.figure)[1],
            (*(column[at].digits for column in columns), case.figure.digits()),
        )
        for at, case in enumerate(cases)
    )
    headings = (*(column[0].symbol for column in columns), symbols.of(last.figure))
    name = ", ".join(
        filter(None, (quantity_and_owner(last.figure)[0], str(last.figure.unit or "")))
    )
    return replace(
        last,
        name=name,
        equation=last.general_form or last.equation,
        where=tuple(where),
        tables=(TermTable(headings, terms, None),),
    )
