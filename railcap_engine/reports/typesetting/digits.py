"""The digits of the numbers put in: as few as will do, so that the printed arithmetic is right."""

import math
from collections.abc import Mapping, Sequence

from railcap_engine.expressions import TOLERANCE
from railcap_engine.reports.typesetting.formula import Formula, worked_out
from railcap_engine.working import Figure

USUAL_DECIMALS = 4
"""The most that `format_number` shows unasked."""

_MOST_DECIMALS = 9
_MOST_TYPED_DECIMALS = 6
_DECIMALS_BEFORE_ADOPTION = 2
_LARGE = 100


def needed_decimals(value: float, most: int = USUAL_DECIMALS) -> int:
    """Those that are left when the trailing zeros go."""
    return len(f"{value:.{most}f}".rstrip("0").partition(".")[2])


def own_decimals(figure: Figure) -> int:
    if figure.decimals is not None:
        return figure.decimals
    return needed_decimals(figure.value, _MOST_TYPED_DECIMALS if figure.place else USUAL_DECIMALS)


def decimals_before_adoption(value: float) -> int:
    """Enough that 11.998 does not read "12.00; we take 11"."""
    decimals = 1 if abs(value) >= _LARGE else _DECIMALS_BEFORE_ADOPTION
    while (
        decimals < _MOST_DECIMALS
        and round(value, decimals) == round(value)
        and abs(value - round(value)) > TOLERANCE
    ):
        decimals += 1
    return needed_decimals(value, decimals)


def checkable_decimals(
    formula: Formula,
    inputs: Mapping[str, Figure],
    groups: Sequence[Sequence[str]],
    result: float,
    result_decimals: int,
) -> dict[str, int]:
    """Each input's decimals: its own, and more only where the result would not come out.

    The inputs of a group, such as a table's column, gain a decimal together.
    """
    exact = {key: figure.value for key, figure in inputs.items()}
    decimals = {key: own_decimals(figure) for key, figure in inputs.items()}
    printed_result = round(result, result_decimals)

    def printed(keys: Sequence[str]) -> dict[str, float]:
        return exact | {key: round(exact[key], decimals[key]) for key in keys}

    def is_rough(key: str) -> bool:
        return decimals[key] < _MOST_DECIMALS and round(exact[key], decimals[key]) != exact[key]

    allowed = 0.5 * 10**-result_decimals + TOLERANCE / 10
    while _error(formula, printed(list(exact)), printed_result) > allowed:
        rough = [group for group in groups if any(map(is_rough, group))]
        if not rough:
            break
        for key in max(rough, key=lambda group: _error(formula, printed(group), result)):
            decimals[key] += 1
    return {
        key: max(own_decimals(inputs[key]), needed_decimals(exact[key], most))
        for key, most in decimals.items()
    }


def _error(formula: Formula, values: Mapping[str, float], expected: float) -> float:
    try:
        return abs(worked_out(formula, values) - expected)
    except (ArithmeticError, ValueError):  # a divisor has been rounded to zero
        return math.inf
