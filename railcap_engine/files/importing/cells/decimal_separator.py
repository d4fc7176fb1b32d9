"""Whether the mark in "1,250" is a decimal one or parts the thousands."""

import re
from collections.abc import Iterable
from enum import StrEnum

from railcap_engine.files.importing.readers.worksheet import Cell
from railcap_engine.model.fields.values import BadValue, parse_number, thousands_reading

_DECIMAL = re.compile(r"[-+]?(?:\d+([.,])(?:\d{1,2}|\d{4,})|(?:0|\d{4,})([.,])\d+)")
_NEAR = 10  # a figure within this factor of its column's others is of their kind


class Mark(StrEnum):
    DECIMAL = "decimal"
    THOUSANDS = "thousands"


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that are certainly decimal in some of these cells."""
    found = (_DECIMAL.fullmatch(cell) for cell in cells if isinstance(cell, str))
    return {match[1] or match[2] for match in found if match}


def certain_range(cells: Iterable[Cell]) -> tuple[float, float] | None:
    """The least and greatest size of the figures that can be read in only one way."""
    sizes = [abs(number) for number in map(_certain_number, cells) if number]
    return (min(sizes), max(sizes)) if sizes else None


def _certain_number(cell: Cell) -> float | None:
    if isinstance(cell, int | float):
        return cell
    try:
        return parse_number(cell) if isinstance(cell, str) and not thousands_reading(cell) else None
    except BadValue:
        return None


def mark_by_size(as_decimal: float, others: tuple[float, float] | None) -> Mark | None:
    """The reading that is of a size with the column's other figures, if only one is."""
    if others is None:
        return None
    sizes = {Mark.DECIMAL: abs(as_decimal), Mark.THOUSANDS: abs(as_decimal) * 1000}
    near = [m for m, size in sizes.items() if others[0] / _NEAR <= size <= others[1] * _NEAR]
    return near[0] if len(near) == 1 else None


def mark_by_custom(mark: str, shown: set[str], separator: str) -> Mark | None:
    """By the table's one decimal mark, or else by the one that goes with a CSV's separator."""
    if len(shown) == 1:
        return Mark.DECIMAL if mark in shown else Mark.THOUSANDS
    return Mark.DECIMAL if (separator, mark) in ((",", "."), (";", ",")) else None
