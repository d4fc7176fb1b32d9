"""Long planning work can be cancelled, and only finished work is cached."""

import pytest

from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.planning.plan.cheapest_plan import staged_plan
from railcap_engine.planning.sensitivity import sensitivity
from railcap_engine.progress import Cancelled, watching
from railcap_engine.reports.planning.sheet import scenario_blocks
from tests.support.scenario_projects import demanding, measure, offering, small_line, with_new


def seven_candidates():
    project = with_new(small_line(), measure("second track", "S1", "S2"))
    for number in range(7):
        heavier = measure("mass", mass_even_t=3100 + 100 * number)
        project = offering(project, f"C{number}", 10 + number, heavier)
    return demanding(project, 20, 27)


def cancel(_share):
    raise Cancelled


@pytest.mark.parametrize("work", [staged_plan, compare_scenarios, sensitivity])
def test_it_can_be_cancelled(work):
    with pytest.raises(Cancelled), watching(cancel):
        work(seven_candidates())


def test_the_report_can_be_cancelled_in_the_middle_of_its_search_and_nothing_is_cached():
    project, shares = seven_candidates(), []

    def cancel_half_way(share):
        if share and 0.5 < share < 1:
            raise Cancelled

    with pytest.raises(Cancelled), watching(cancel_half_way):
        scenario_blocks(project)
    with watching(shares.append):
        assert staged_plan(project).combinations_tried == 2**7
    assert {n / 2**7 for n in range(1, 2**7 + 1)} <= set(shares)


def test_one_finished_search_serves_every_caller():
    project = seven_candidates()
    plan = staged_plan(project, lambda share: True)
    with watching(cancel):
        assert staged_plan(project) is plan


def test_a_stopped_search_is_not_cached():
    project = seven_candidates()
    assert not staged_plan(project, lambda share: False).exhaustive
    assert staged_plan(project).exhaustive
