"""Labels by direction, and the totals of a train or a run."""

from collections.abc import Sequence

from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.line import Direction
from railcap_engine.working import DERIVED, Figure, total

DIRECTION_TITLES = {Direction.EVEN: tr("Even"), Direction.ODD: tr("Odd")}


def in_direction(direction: Direction, message: Label) -> Text:
    return joined((tr("In the {direction} direction:", direction=direction.label), message), " ")


def of_direction(name: Label, direction: Direction) -> Text:
    return joined((name, direction.label))


def total_of(name: Label, figures: Sequence[Figure]) -> Figure:
    """A sum, with the symbol, the unit and the decimals of its first term."""
    first = figures[0]
    return total(name, first.symbol, first.unit, figures, DERIVED, first.decimals)
