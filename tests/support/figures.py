import pytest

from railcap_engine.expressions import FORMULA_FUNCTIONS
from railcap_engine.working import walk


def assert_workings_hold(figures):
    """Every formula, with its inputs put in, gives its figure's value."""
    checked = 0
    for figure in walk(figures):
        if figure.formula:
            values = {name: source.value for name, source in figure.inputs.items()}
            result = eval(figure.formula, {"__builtins__": {}, **FORMULA_FUNCTIONS}, values)
            assert result == pytest.approx(figure.value, abs=1e-9), figure.equation()
            checked += 1
    return checked
