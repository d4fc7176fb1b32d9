import ast
import dataclasses
import pickle
from pathlib import Path

import pytest

import railcap_engine
from railcap_engine.i18n import in_language
from railcap_engine.working import Figure, calculated, least_of, total, value_with


def test_an_equation_brackets_a_negative_and_follows_the_language():
    inputs = {"a": Figure("", "a", -1.5), "b": Figure("", "b", 2)}
    figure = Figure("", "c", 2.5, None, "max(0.5, b) - a - 1", inputs)
    with in_language("ru"):
        assert figure.equation() == "c = max(0,5; b) − a − 1 = max(0,5; 2) − (−1,5) − 1 = 2,5"


def test_a_long_sum_shows_its_first_terms_and_its_last():
    inputs = {f"t{n}": Figure("", "t", n) for n in range(1, 1001)}
    mean = Figure("", "", 500.5, None, f"({' + '.join(inputs)}) / 1000", inputs)
    assert mean.substituted().endswith("29 + 30 + … + 999 + 1000) / 1000")


def test_the_least_is_the_first_of_a_tie():
    figures = [Figure("A", "", 0.1 + 0.2), Figure("B", "", 0.3), Figure("C", "", 1)]
    assert least_of(figures).name == "A"


def test_a_figure_and_its_inputs_cannot_be_changed():
    inputs = {"a": Figure("", "a", 2)}
    figure = calculated("", "b", None, "3 * a", inputs)
    inputs.clear()
    with pytest.raises(dataclasses.FrozenInstanceError):
        figure.value = 7
    with pytest.raises(TypeError):
        figure.inputs["a"] = figure
    assert figure.equation() == "b = 3 · a = 3 · 2 = 6"


def test_a_copy_of_a_figure_is_another_figure_with_the_same_working():
    figure = calculated("", "b", None, "3 * a", {"a": Figure("", "a", 2)})
    for copy in (dataclasses.replace(figure), pickle.loads(pickle.dumps(figure))):
        assert type(copy) is Figure
        assert copy != figure
        assert copy.equation() == figure.equation()


@pytest.mark.parametrize("count", [0, 1, 100, 101, 10_001])
def test_a_total_of_any_length(count):
    terms = [Figure("", "", n) for n in range(1, count + 1)]
    found = total("", "Σ", None, terms)
    assert found.value == count * (count + 1) / 2
    assert len(found.inputs) <= 100


def test_a_working_is_followed_again_with_one_value_changed():
    a, b = Figure("", "a", 2), Figure("", "b", 5)
    area = calculated("", "", None, "a * b", {"a": a, "b": b})
    figure = calculated("", "", None, "area + a", {"area": area, "a": a})
    assert (value_with(figure, a, 10), figure.value) == (60, 12)


def states_a_formula(call):
    name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
    formulas = [keyword.value for keyword in call.keywords if keyword.arg == "formula"]
    if name == "Figure":
        formulas += call.args[4:5]
    return name in ("Figure", "replace") and any(ast.unparse(f) != "''" for f in formulas)


def test_only_calculated_gives_a_figure_a_formula():
    root = Path(railcap_engine.__file__).parents[1]
    sources = {path: path.read_text(encoding="utf-8") for path in root.glob("railcap_*/**/*.py")}
    found = [
        path.relative_to(root).as_posix()
        for path, source in sources.items()
        if "Figure(" in source or "formula=" in source
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and states_a_formula(node)
    ]
    assert found == ["railcap_engine/working.py"]
