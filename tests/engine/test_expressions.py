import ast
import inspect

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.expressions import evaluate, expression_of, round_down, round_up, syntax_tree
from railcap_engine.line import formulas as line
from railcap_engine.line.crossing import formulas as crossing
from railcap_engine.line.mixed import formulas as mixed
from railcap_engine.station import formulas as station
from railcap_engine.traction import formulas as traction


def nested(a, b, c):
    return -((a - (b - c)) ** 2) / (a / (b / c)) + (-a) ** 2 - (b**2) ** 0.5 + round_up(abs(a - b))


FORMULAS = [nested] + [
    function
    for module in (line, mixed, crossing, station, traction)
    for _, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__ and function is not traction.preparation_terms
]
ARGUMENTS = ["x", "x + y", "x * y", "x / y", "(x + y) * (y + 1)", "max(x, y - 1)", "x**2", 2, 0.5]
NUMBERS = st.floats(0.1, 1000)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(ARGUMENTS), min_size=6, max_size=6), NUMBERS, NUMBERS)
def test_an_expression_gives_what_its_function_gives_to_the_last_digit(texts, x, y):
    for function in FORMULAS:
        arguments = texts[: function.__code__.co_argcount]
        expected = function(*(eval(str(text), {"x": x, "y": y}) for text in arguments))
        assert evaluate(expression_of(function, *arguments), {"x": x, "y": y}) == expected


def test_an_expression_reads_as_it_is_published():
    assert expression_of(line.usable_min, "t", "alpha") == "(1440 - t) * alpha"
    assert expression_of(line.carrying_mt, "a + b", "f", "k") == "365 * (a + b) * f / k / 10**6"
    assert expression_of(line.freight_pairs, "n", "d") == "max(0, floor(n - d))"


@pytest.mark.parametrize("function", [traction.preparation_terms, lambda a: 1 if a == 0 else a])
def test_a_function_that_branches_has_no_expression(function):
    with pytest.raises(TypeError, match="branches"):
        expression_of(function, "a")


def test_a_sum_of_thousands_of_terms_is_evaluated_wherever_it_stands():
    values = {f"x{n}": n for n in range(1, 5001)}
    added, taken = " + ".join(values), " - ".join(["1", *values])
    expression = expression_of(line.freight_pairs, f"2 * ({added})", f"min({taken}, 0)")
    assert evaluate(expression, values) == 3 * 5000 * 5001 // 2 - 1


def test_the_syntax_tree_follows_precedence():
    tree = syntax_tree(" a + b * 2")
    assert (type(tree.op), ast.unparse(tree.right)) == (ast.Add, "b * 2")


def test_rounding_forgives_binary_fractions():
    assert (round_down(0.57 * 100), round_up(1.1 * 100)) == (57, 110)
