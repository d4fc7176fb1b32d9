import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.files.examples import load_example
from railcap_engine.i18n import in_language
from railcap_engine.reports.catalogue import all_sheets
from railcap_engine.reports.document import figures_in
from railcap_engine.reports.typesetting.notation import EQUALS, SEMICOLON, Fraction, Word, phrase
from railcap_engine.reports.typesetting.plain_text import notation_text, statement_text
from railcap_engine.reports.typesetting.statement import statement_of
from railcap_engine.reports.typesetting.steps import working_statements
from railcap_engine.reports.typesetting.symbols import DocumentSymbols
from railcap_engine.working import DERIVED, ENTERED, Figure, calculated, total, walk


def figure(formula, decimals=None, **values):
    inputs = {key: Figure(f"Input {key}", key, value) for key, value in values.items()}
    return calculated("Result", "y", None, formula, inputs, decimals=decimals)


def equation(of, *symbols):
    return notation_text(statement_of(of, *symbols).equation)


@pytest.mark.parametrize(
    ("formula", "a", "b", "expected"),
    [
        ("max(0, floor(a - b))", 17.83, 6.4, "y = a − b = 17.83 − 6.4 = 11.43; we take 11"),
        ("max(0, floor(a - b))", 17.4, 6.4, "y = a − b = 17.4 − 6.4 = 11"),
        ("max(0, floor(a - b))", 3, 6.4, "y = a − b = 3 − 6.4 = −3.4; we take 0"),
        ("floor(a + b)", 11, 0.998, "y = a + b = 11 + 0.998 = 11.998; we take 11"),
        ("ceil(a + b)", 4054, 0.02, "y = a + b = 4054 + 0.02 = 4054.02; we take 4055"),
        ("floor(a * b + 0.5)", 3, 0.9, "y = a · b = 3 · 0.9 = 2.7; we take 3"),
        (
            "50 * floor(min(a, b) / 50)",
            957,
            980,
            "y = min(a; b) = min(957; 980) = 957; we take 950",
        ),
        ("a / max(b, 1)", 6, 3, "y = a / b = 6 / 3 = 2"),
        ("a / max(b, 1)", 6, 0, "y = a / max(b; 1) = 6 / max(0; 1) = 6"),
        ("a - b * floor(a / b)", 7, 2, "y = a − b · ⌊a / b⌋ = 7 − 2 · ⌊7 / 2⌋ = 1"),
        ("a / b / 2", 8, 2, "y = a / (b · 2) = 8 / (2 · 2) = 2"),
        ("a - (b - 1)", 8, 2, "y = a − (b − 1) = 8 − (2 − 1) = 7"),
        ("a**2 - b", -3, -1, "y = a^2 − b = (−3)^2 − (−1) = 10"),
        ("sqrt(a + b) * 0.00025", 7, 9, "y = √(a + b) · 0.00025 = √(7 + 9) · 0.00025 = 0.001"),
        ("-(a + b) * abs(a - b)", 1, 2, "y = (−(a + b)) · |a − b| = (−(1 + 2)) · |1 − 2| = −3"),
    ],
)
def test_a_formula_reads_as_an_engineer_writes_it(formula, a, b, expected):
    assert equation(figure(formula, a=a, b=b)) == expected


def test_a_quotient_is_a_fraction_and_russian_has_its_own_words():
    with in_language("ru"):
        statement = statement_of(figure("floor(a / b)", a=80.5, b=7))
        assert notation_text(statement.equation).endswith("= 11,5; принимаем 11")
        assert statement.where_word == "где"
    assert Fraction(Word("80,5"), Word("7")) in statement.equation.parts


def test_an_input_gains_digits_only_where_the_arithmetic_needs_them():
    third = Figure("Third", "a", 1 / 3, decimals=1)
    assert equation(calculated("", "y", None, "3 * a", {"a": third}, decimals=0)).count("0.3 ")
    fine = calculated("", "y", None, "300 * a", {"a": third}, decimals=0)
    assert equation(fine) == "y = 300 · a = 300 · 0.333 = 100"


def test_a_divisor_is_never_printed_as_zero():
    small = Figure("Small", "a", 0.004, decimals=1)
    assert (
        equation(calculated("", "y", None, "2 / a", {"a": small})) == "y = 2 / a = 2 / 0.004 = 500"
    )


def test_like_terms_become_a_sum_with_its_table():
    inputs = {}
    for n, (kind, share, mass) in enumerate(
        [("open", 50, 80), ("tank", 30, 70), ("flat", 20, 55.5)]
    ):
        inputs[f"s{n}"] = Figure(f"Share: {kind}", "s", share, "%")
        inputs[f"q{n}"] = Figure(f"Mass: {kind}", "q", mass, "t")
    mean = calculated("Mean mass", "q", "t", "(s0 * q0 + s1 * q1 + s2 * q2) / 100", inputs)
    statement = statement_of(mean)
    assert notation_text(statement.equation) == "q = (Σ s_i · q_i) / 100 = 7210 / 100 = 72.1 t"
    (table,) = statement.tables
    assert [(term.name, *term.numbers) for term in (*table.terms, table.total)] == [
        ("open", "50", "80.0", "4000"),
        ("tank", "30", "70.0", "2100"),
        ("flat", "20", "55.5", "1110"),
        ("Total", "", "", "7210"),
    ]
    assert [meaning.name for meaning in statement.where] == ["Share", "Mass"]


def test_a_sum_of_thousands_of_terms_is_one_sigma():
    inputs = {f"x{n}": Figure(f"Train {n}", f"t_{n}", n) for n in range(1, 3001)}
    mean = calculated("Mean", "t", None, f"({' + '.join(inputs)}) / 3000", inputs)
    assert equation(mean) == "t = (Σ t_i) / 3000 = 4\u00a0501\u00a0500 / 3000 = 1500.5"


def test_a_short_sum_of_different_things_is_written_out():
    parts = [Figure(f"Step {n}", f"t_{n}", n) for n in (1, 2, 3)]
    assert equation(total("Sum", "T", None, parts)) == "T = t_1 + t_2 + t_3 = 1 + 2 + 3 = 6"


def test_inputs_that_share_a_symbol_are_told_apart():
    after, before = Figure("After", "N", 11), Figure("Before", "N", 11)
    gain = calculated("Gain", "N", None, "a - b", {"a": after, "b": before})
    assert equation(gain) == "N = N_1 − N_2 = 11 − 11 = 0"


def test_a_document_keeps_one_meaning_to_a_symbol():
    reserve, speed = Figure("Reserve", "β", 0.15), Figure("Speed coefficient", "β", 0.6)
    first = calculated("Need", "N", None, "1 + a", {"a": reserve})
    second = calculated("Speed", "v", None, "50 * a", {"a": speed})
    symbols = DocumentSymbols([first, second])
    assert equation(first, symbols).startswith("N = 1 + β =")
    assert equation(second, symbols).startswith("v = 50 · β′ =")


def test_the_list_names_each_input_with_its_value_and_origin_once_in_a_working():
    window = Figure("Maintenance window", "t_w", 60, "min", source=ENTERED)
    day = calculated("Usable time", "B", "min", "1440 - w", {"w": window}, DERIVED)
    share = calculated("Share", "k", None, "w / b", {"w": window, "b": day}, decimals=2)
    assert statement_text(statement_of(day)).splitlines() == [
        "Usable time",
        "  B = 1440 − t_w = 1440 − 60 = 1380 min",
        f"  where t_w — maintenance window, 60 min ({ENTERED}).",
    ]
    assert [len(step.where) for step in working_statements([share])] == [1, 0]


def by_hand(statement):
    """The printed numbers as Python reads them, and the printed result with its last digit."""
    steps = [[]]
    for part in statement.equation.parts:
        if part == SEMICOLON:
            break
        steps = [*steps, []] if part == EQUALS else [*steps[:-1], [*steps[-1], part]]
    numbers, result = (notation_text(phrase(step)).replace("\u00a0", "") for step in steps[-2:])
    spelling = {"·": "*", "−": "-", "^": "**", ";": ",", "√": "sqrt", "⌊": "floor(", "⌈": "ceil("}
    python = numbers.translate(str.maketrans(spelling | {"⌋": ")", "⌉": ")"}))
    python = re.sub(r"\|([^|]*)\|", r"abs(\1)", python)
    if re.search(r"[^\W\d]", re.sub("min|max|abs|sqrt|floor|ceil", "", python)):
        return None  # a plain copy of a symbol, or a lone Σ
    digits = result.split()[0].replace("−", "-")
    half_digit = 0.5 * 10 ** -len(digits.partition(".")[2])
    return eval(python, vars(math).copy()), pytest.approx(float(digits), abs=half_digit * 1.001)


values = st.floats(0.01, 5000)


@given(values, values, values, st.integers(0, 3), st.integers(0, 3))
def test_any_printed_arithmetic_comes_out(a, b, c, decimals, input_decimals):
    named = {"a": a, "b": b, "c": c}
    inputs = {key: Figure(key, key, value, decimals=input_decimals) for key, value in named.items()}
    for formula in ("(a - b) / c", "floor(a * b / c)", "sqrt(a) * b - c**2 / 7"):
        statement = statement_of(calculated("", "y", None, formula, inputs, decimals=decimals))
        if checked := by_hand(statement):
            assert checked[0] == checked[1], notation_text(statement.equation)


@pytest.mark.parametrize("example", ["bukhara-miskin", "station-q", "tashkent-yangiyer"])
def test_every_formula_of_an_example_can_be_checked_by_hand(example):
    project = load_example(example)
    sheets = [sheet for sheet in all_sheets() if sheet.applies(project) and not sheet.sums_up]
    blocks = [block for sheet in sheets for block in sheet.results(project)]
    statements = [statement_of(one) for one in walk(figures_in(blocks)) if one.formula]
    checked = 0
    for statement in statements:
        symbols = [meaning.symbol for meaning in statement.where]
        assert len(set(symbols)) == len(symbols)
        if EQUALS in statement.equation.parts and (sides := by_hand(statement)):
            assert sides[0] == sides[1], notation_text(statement.equation)
            checked += 1
    assert checked > 30


def test_one_formula_for_many_things_is_given_once_with_a_table():
    axles = Figure("Axles", "n", 4)
    masses = [
        calculated(
            f"Mass: {kind}",
            "q",
            "t",
            "n * load",
            {"n": axles, "load": Figure(f"Load: {kind}", "p", load, "t")},
        )
        for kind, load in (("open", 20), ("tank", 19), ("flat", 14))
    ]
    added = total("Sum", "Σ", "t", masses)
    table, _, half = working_statements([calculated("Half", "h", "t", "a / 2", {"a": added})])
    assert [line.split() for line in statement_text(table).splitlines()] == [
        line.split()
        for line in (
            "Mass, t", "q = n · p", "where n — axles, 4;", "p — load, t.",
            "p q", "open 20 80", "tank 19 76", "flat 14 56",
        )
    ]  # fmt: skip
    assert statement_text(half).splitlines()[1:] == [
        "  h = Σq / 2 = 212 / 2 = 106 t",
        "  where Σq — sum, 212 t.",
    ]
