import math

import pytest

from railcap_engine.expressions import FORMULA_FUNCTIONS, FORMULA_NAME
from railcap_engine.working import walk


def assert_workings_hold(figures):
    """Every formula, as plain Python reads it, gives its figure's value from all its inputs.

    This catches a figure whose value or inputs were replaced after it was calculated.
    """
    checked = 0
    for figure in walk(figures):
        if figure.formula:
            values = {name: source.value for name, source in figure.inputs.items()}
            result = eval(figure.formula, {"__builtins__": {}, **FORMULA_FUNCTIONS}, values)
            assert result == pytest.approx(figure.value, abs=1e-9), figure.equation()
            assert math.isfinite(figure.value), figure.equation()
            unused = set(figure.inputs) - set(FORMULA_NAME.findall(figure.formula))
            assert not unused, f"{figure.formula} lists inputs that it does not use: {unused}"
            checked += 1
    return checked
