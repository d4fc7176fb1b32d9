"""Words that several parts of traction share."""

from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.line import Direction

DIRECTION_TITLES = {Direction.EVEN: tr("Even"), Direction.ODD: tr("Odd")}


def in_direction(direction: Direction, message: Label) -> Text:
    return joined((tr("In the {direction} direction:", direction=direction.label), message), " ")


def of_direction(name: Label, direction: Direction) -> Text:
    return joined((name, direction.label))
