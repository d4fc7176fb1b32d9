import pytest

from railcap_engine.reports.typesetting.statement import statement_of
from railcap_engine.working import Figure, calculated
from railcap_gui.printing.lettering import print_font
from railcap_gui.results.formula_layout import Typesetter

LONG = "(1000 * a - (b + c) * a * 9.81) / ((b + c) * 9.81) + sqrt(a**2 + b) * min(a + b + c, 7 * c)"


def equation(formula):
    inputs = {key: Figure(key, key, value) for key, value in (("a", 860), ("b", 3), ("c", 26))}
    return statement_of(calculated("", "Q", None, formula, inputs, decimals=0)).equation


def test_a_numerator_stands_over_its_denominator():
    formula = Typesetter(print_font()).set(equation("a / c"))
    places = {text: (x, y) for x, y, text, _ in formula.texts}
    assert places["860"][1] < places["33"][1] == 0 < places["26"][1]
    assert places["860"][0] < places["26"][0] < places["860"][0] + 10


@pytest.mark.parametrize("width", [180, 240, 320, 500])
def test_a_long_statement_is_broken_to_fit_and_loses_nothing(width):
    def operands(formula):
        return [text for _, _, text, _ in formula.texts if text not in "=+−·;()"]

    typesetter = Typesetter(print_font())
    whole, broken = typesetter.set(equation(LONG)), typesetter.set(equation(LONG), width)
    assert broken.width <= width < whole.width
    assert broken.height > whole.height
    assert operands(broken) == operands(whole)
