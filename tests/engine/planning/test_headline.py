"""The comparison's answer. The small line has 18 pairs, so 3000 t both ways carry 25.1 Mt."""

from railcap_engine.reports.document import Table
from railcap_engine.reports.planning.comparison import comparison_blocks
from tests.support.scenario_projects import example, measure, small_line, with_new


def with_masses(*masses_t):
    project = small_line()
    for name, mass_t in zip("ABCD", masses_t, strict=False):
        project = with_new(project, measure("mass", mass_even_t=mass_t), name=name)
    return project


def headline(project):
    return str(comparison_blocks(project)[0].sentence)


def test_scenarios_that_tie_are_all_owned_up_to():
    # 365 * 18 * 7000 * 0.7 / 1.1
    assert headline(with_masses(3500, 4000)) == "The most is 29.3 Mt a year: “B”."
    assert headline(with_masses(4000, 4000, 4000)).endswith(": “A”, “B” and 1 more.")


def test_a_scenario_that_carries_less_than_the_base_is_not_called_the_best():
    assert headline(with_masses(2000)) == "No scenario carries more than the base."


def test_scenarios_that_carry_more_but_fail_a_check_are_mentioned():
    answer, note, *rest = comparison_blocks(example("angren-pop"))
    assert str(answer.sentence).endswith("15.5 Mt a year: “2900/2700 t, test run”, “2900/2700 t”.")
    assert str(note.text).endswith("up to 29.4 Mt a year: “4050 t, automatic block”.")
    table = next(block for block in rest if isinstance(block, Table))
    assert "Reserve over 18.0 Mt/year" in map(str, table.headings)
