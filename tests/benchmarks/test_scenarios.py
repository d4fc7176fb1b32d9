"""Comparing scenarios, and searching for the staged plan."""

import pytest

from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.scenario import Demand
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.planning.plan.cheapest_plan import staged_plan
from tests.support.scenario_projects import example, measure, offering, with_new


def bare_example():
    project = with_settings(example("angren-pop"), scheme="chain", plan_for_high_demand=False)
    for key in ("scenarios", "measures", "candidates", "no_building"):
        project = with_rows(project, key, ())
    return project


def works(project):
    """Fifteen candidates of ten kinds, none of which needs or excludes another.

    The second gives no times, so they follow its trains over the example's profile.
    """
    ends = [(section.from_station, section.to_station) for section in project.line.sections]
    times = [measure("running times", *pair, even_min=24, odd_min=25) for pair in ends]
    return [
        [measure("mass", mass_even_t=2900, mass_odd_t=2700), *times],
        [measure("locomotive", locomotive="3UZ-ELR", share_percent=50, mass_even_t=3900)],
        [measure("longer tracks", useful_length_m=1050)],
        [measure("automatic block", packet_share=0.5, headway_min=12)],
        [measure("passenger trains", added_pairs=-1)],
        [measure("setting", setting="crossing_interval_min", value="1")],
        *([measure("new loop", *ends[n], new_station=f"L{n}", tracks=3)] for n in (0, 1, 6)),
        *([measure("second track", *ends[n])] for n in (3, 4, 5)),
        [measure("block post", *ends[2], packet_share=0.7)],
        *([measure("non-stop crossing", station=name)] for name in ends[2]),
    ]


@pytest.mark.parametrize("count", [20, 200])
def test_scenarios_recalculated_with_their_checks(benchmark, count):
    project = bare_example()
    lists = works(project)
    for number in range(count):
        parent = f"S{number - 1}" if number % 4 else ""
        project = with_new(project, *lists[number % 15], name=f"S{number}", based_on=parent)
    edits = iter(range(1000))

    def edited():
        return (with_settings(project, accel_min=2 + next(edits) / 100),), {}

    comparison = benchmark.pedantic(compare_scenarios, setup=edited, rounds=5)
    benchmark.extra_info["target"] = "20 scenarios within 100 ms"
    assert sum(outcome.carrying_mt is not None for outcome in comparison.outcomes) == count + 1


@pytest.mark.parametrize(("candidates", "years"), [(15, 15), (15, 100), (30, 15)])
def test_staged_plan(benchmark, candidates, years):
    project = bare_example()
    lists = works(project)
    for number in range(candidates):
        rows = lists[number % 15]
        if number >= 15 and rows[0].new_station:
            rows = [rows[0].replace(new_station=f"M{number}", position=0.25)]
        project = offering(project, f"C{number}", 40 + number * 37 % 200, *rows)
    forecast = [Demand(year=2027, demand_mt=10), Demand(year=2026 + years, demand_mt=32)]
    project = with_rows(project, "forecast", forecast)
    # A copy for each round, since a finished search is cached.
    plan = benchmark.pedantic(staged_plan, setup=lambda: ((project.model_copy(),), {}), rounds=2)
    benchmark.extra_info["target"] = "15 candidates and 15 years within 5 s"
    benchmark.extra_info["combinations"] = plan.combinations_tried
    benchmark.extra_info["exhaustive"] = plan.exhaustive
    benchmark.extra_info["present_cost"] = round(plan.present_cost.value, 1)
    assert plan.meets_demand
    assert plan.exhaustive == (candidates == 15)
    assert candidates != 15 or plan.combinations_tried == 2**15
