"""A value in use with its origin, and the words for the origins."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

from railcap_engine.i18n import Label, joined, number_text, tr
from railcap_engine.model.project import Project
from railcap_engine.working import DEFAULT, Figure

ASSUMED = tr("assumed")
WORKED_OUT = tr("worked out")
OF_LOCOMOTIVE = tr("from the locomotive")
OF_WAGONS = tr("from the wagons")
OF_TRAIN = tr("from the train")
OF_SECTIONS = tr("from the sections")
OF_STATIONS = tr("from the stations")
OF_PROFILE = tr("by the profile")

_DECIMALS = 2


class InUse(NamedTuple):
    """With no value, `origin` says what the value waits for, or what its absence means."""

    value: Label
    origin: Label


NEEDS_LOCOMOTIVE = InUse("", tr("needs a locomotive"))
NEEDS_TRAIN = InUse("", tr("needs the train"))
NEEDS_SECTIONS = InUse("", tr("needs the sections"))

SettingRule: TypeAlias = Callable[[Project], InUse]
CellRule: TypeAlias = Callable[[Project, int, Any], InUse | None]
"""Of the project, the row's number and its record."""


def numbers(values: Iterable[float | Figure], origin: Label) -> InUse:
    """Values that differ, as between the directions or single and double track, stand together."""
    rounded = dict.fromkeys(round(float(value), _decimals(value)) for value in values)
    return InUse(joined(map(number_text, rounded), " / "), origin)


def figures(found: Iterable[Figure | None], origin: Label, lacking: InUse = NEEDS_TRAIN) -> InUse:
    """Figures that are all defaults are assumed, whatever `origin` says."""
    known = [figure for figure in found if figure]
    if not known:
        return lacking
    return numbers(known, ASSUMED if all(map(_is_assumed, known)) else origin)


def _is_assumed(figure: Figure) -> bool:
    if figure.formula in figure.inputs:  # it only passes another figure on
        return _is_assumed(figure.inputs[figure.formula])
    return figure.source == DEFAULT


def _decimals(value: float | Figure) -> int:
    own = value.decimals if isinstance(value, Figure) else None
    return _DECIMALS if own is None else own
