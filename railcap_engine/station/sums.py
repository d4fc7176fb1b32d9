"""Sums and means that show their terms."""

import math
from collections.abc import Sequence

from railcap_engine.i18n import Label, tr
from railcap_engine.working import Figure

_MOST_TERMS = 100  # more would be unreadable, and would outgrow a workbook's formula


def total(name: Label, symbol: Label, terms: Sequence[Figure], unit: Label | None) -> Figure:
    """The sum of the terms. Many are added up in parts."""
    if len(terms) > _MOST_TERMS:
        starts = range(0, len(terms), _MOST_TERMS)
        parts = [
            total(tr("Part {number}", number=n), f"Σ_{n}", terms[at : at + _MOST_TERMS], unit)
            for n, at in enumerate(starts, 1)
        ]
        return total(name, symbol, parts, unit)
    inputs = {f"x{index}": term for index, term in enumerate(terms)}
    value = math.fsum(term.value for term in terms)
    return Figure(name, symbol, value, unit, " + ".join(inputs), inputs)


def mean(name: Label, symbol: Label, column: Figure, count: int) -> Figure:
    inputs = {"total": column, "count": Figure(tr("Rows with a value"), "k", count)}
    value = column.value / count
    return Figure(name, symbol, value, column.unit, "total / count", inputs, decimals=1)


def difference(name: Label, first: Figure, second: Figure) -> Figure:
    value, inputs = first.value - second.value, {"a": first, "b": second}
    return Figure(name, "Δ", value, first.unit, "a - b", inputs, decimals=first.decimals)
