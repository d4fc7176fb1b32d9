from railcap_engine.expressions import round_down, round_up
from railcap_engine.i18n import in_language
from railcap_engine.working import Figure, least_of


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


def test_rounding_forgives_binary_fractions():
    assert (round_down(0.57 * 100), round_up(1.1 * 100)) == (57, 110)
