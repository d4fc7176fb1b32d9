"""The comparison's answer. The small line has 18 pairs, so 3000 t both ways carry 25.1 Mt."""

from railcap_engine.model.edits import with_rows
from railcap_engine.planning.way_out import way_out, with_way_out
from railcap_engine.reports.document import Table
from railcap_engine.reports.planning.comparison import comparison_blocks
from tests.support.scenario_projects import example, measure, small_line, with_new

HOLD = ", if the running times hold"


def with_masses(*masses_t):
    project = small_line()
    for name, mass_t in zip("ABCD", masses_t, strict=False):
        project = with_new(project, measure("mass", mass_even_t=mass_t), name=name)
    return project


def headline(project):
    return str(comparison_blocks(project)[0].sentence)


def test_scenarios_that_tie_are_all_owned_up_to():
    # 365 * 18 * 7000 * 0.7 / 1.1
    assert headline(with_masses(3500, 4000)) == f"The most is 29.3 Mt a year: “B”{HOLD}."
    assert headline(with_masses(4000, 4000, 4000)).endswith(f": “A”, “B” and 1 more{HOLD}.")


def test_a_scenario_that_carries_less_than_the_base_is_not_called_the_best():
    assert headline(with_masses(2000)) == "No scenario carries more than the base."


def ladder():
    project = example("angren-pop")
    return with_rows(project, "scenarios", project.planning.scenarios[:7])


def test_scenarios_that_carry_more_but_fail_a_check_are_mentioned():
    _, note, *rest = comparison_blocks(example("angren-pop"))
    assert str(note.text).endswith("up to 29.4 Mt a year: “4050 t, automatic block”.")
    table = next(block for block in rest if isinstance(block, Table))
    assert "Reserve over 23.0 Mt/year (high forecast)" in map(str, table.headings)


def test_with_the_base_chosen_the_figures_are_the_bases():
    answer = comparison_blocks(with_masses(4000), "")[0]
    assert str(answer.sentence) == "“Base” carries 25.1 Mt a year, limited by S1 – S2"
    assert answer.figures[0].digits() == "25.1"


def test_when_all_that_reach_the_forecast_fail_a_check_a_way_out_is_offered():
    project = ladder()
    answer, note, *_ = comparison_blocks(project)
    assert str(answer.sentence).endswith("15.5 Mt a year: “2900/2700 t, test run”, “2900/2700 t”.")
    # 850 m tracks hold 3951 t, and 365 * 13 * 2 * 3950 * 0.73 / 1.1 is 24.9 Mt.
    assert "carries 24.9 Mt a year: new mass standard: even 3950 t; odd 3950 t" in str(note.text)
    mended, name = with_way_out(project, way_out(project))
    assert name in headline(mended) and way_out(mended) is None
