"""The staged plan against brute force."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.scenario import Demand
from railcap_engine.planning.forecast import forecast_of
from railcap_engine.planning.measures.declaration import NotApplicable
from railcap_engine.planning.measures.kinds import apply_measure
from railcap_engine.planning.plan import year_schedule
from railcap_engine.planning.plan.cheapest_plan import staged_plan
from railcap_engine.planning.problems import planning_problems
from railcap_engine.planning.scenarios.editing import with_cost, with_offer
from railcap_engine.reports.planning.plan import plan_blocks
from railcap_engine.reports.terminal import as_text
from tests.support.lines import line_of
from tests.support.scenario_projects import (
    LINE_SETTINGS,
    any_measure,
    demanding,
    example,
    measure,
    offering,
    small_line,
    with_new,
)

MT_A_PAIR = 365 * 6000 * 0.7 / 1.1 / 1e6  # the small line has 18 pairs: 25.1 Mt


def built(plan):
    return [(investment.year, investment.name) for investment in plan.investments]


def carrying_of(project, measures):
    """By the ordinary calculation; None if the measures do not go together."""
    try:
        for one in measures:
            project = apply_measure(project, one)
    except NotApplicable:
        return None
    result = line_capacity(project)
    if project.planning.plan_obeys_checks and any(
        "Packets need" in str(p) for p in result.problems
    ):
        return None
    return result.figures.carrying_mt.value


def brute_force(project):
    """The least (shortfall, present cost) over every way to give each candidate a year or none."""
    planning, known = project.planning, {}
    rows, demands = planning.candidates, [row.demand_mt for row in planning.forecast]
    never, names, results = len(demands), [row.name for row in rows], []
    for years in product(range(never + 1), repeat=len(rows)):
        year_of = dict(zip(names, years, strict=True))
        chosen = [(row, year_of[row.name]) for row in rows if year_of[row.name] < never]
        if any(
            2030 + year < (row.earliest_year or 0)
            or year_of.get(row.needs, 0) > year
            or year_of.get(row.excludes, never) < never
            for row, year in chosen
        ):
            continue
        standing = [tuple(n for n in names if year_of[n] <= year) for year in range(never)]
        for held in set(standing) - set(known):
            known[held] = carrying_of(project, [m for m in planning.measures if m.scenario in held])
        if None not in (carried := [known[held] for held in standing]):
            short = sum(max(d - c, 0) for d, c in zip(demands, carried, strict=True))
            rate = 1 + planning.discount_percent / 100
            results.append((short, sum(row.cost / rate**year for row, year in chosen)))
    least = min(short for short, _ in results)
    return least, min(cost for short, cost in results if short < least + 1e-7)


@st.composite
def small_cases(draw):
    terms = {"discount_percent": draw(st.sampled_from([0, 8, 30])), **draw(LINE_SETTINGS)}
    project = small_line(plan_obeys_checks=draw(st.booleans()), **terms)
    for number in range(draw(st.integers(2, 4))):
        earlier = st.sampled_from(["", "", "", *(f"C{n}" for n in range(number))])
        project = offering(
            project,
            f"C{number}",
            draw(st.integers(0, 100)),
            draw(any_measure(number)),
            earliest_year=draw(st.sampled_from([None, None, 2031, 2032])),
            needs=draw(earlier),
            excludes=draw(earlier),
        )
    return demanding(project, *draw(st.lists(st.integers(20, 33), min_size=2, max_size=4)))


@settings(max_examples=80)
@given(small_cases())
def test_the_plan_equals_brute_force(project):
    plan = staged_plan(project)
    if plan is None:
        assert "already stands" in str(planning_problems(project)[0])
        return
    short = sum(max(-year.reserve_mt.value, 0) for year in plan.years)
    assert (short, plan.present_cost.value) == pytest.approx(brute_force(project), abs=1e-5)
    assert plan.exhaustive


@given(st.data())
def test_staging_gives_the_same_plan_by_its_dense_and_its_sparse_way(data):
    masks = data.draw(st.sets(st.integers(1, 31))) | {0}
    carrying_mt = {mask: data.draw(st.integers(0, 9)) for mask in sorted(masks)}
    costs = data.draw(st.lists(st.integers(0, 9), min_size=5, max_size=5))
    demands = data.draw(st.lists(st.integers(0, 9), min_size=1, max_size=4))
    dense = year_schedule.cheapest_stages(carrying_mt, costs, [0] * 5, demands, 0.1)
    assert (
        year_schedule.cheapest_stages(carrying_mt, costs + [1] * 65, [0] * 70, demands, 0.1)
        == dense
    )


def test_each_work_is_built_in_the_year_that_needs_it_and_discounted():
    project = offering(small_line(), "middle", 100, measure("second track", "S1", "S2"))
    project = offering(project, "last", 50, measure("second track", "S2", "S3"))
    # 18 pairs; 22 with the middle section doubled; 26 with the last one too.
    plan = staged_plan(demanding(project, *(pairs * MT_A_PAIR for pairs in (18, 19, 22, 23))))
    assert built(plan) == [(2031, "middle"), (2033, "last")]
    assert plan.present_cost.value == pytest.approx(100 / 1.1 + 50 / 1.1**3)


def test_a_measure_that_lowers_the_capacity_is_built_when_a_better_one_needs_it():
    slow = measure("running times", "S1", "S2", even_min=40, odd_min=40)
    project = offering(small_line(), "slow", 1, slow)
    heavy = measure("mass", mass_even_t=6000, mass_odd_t=6000)
    project = offering(project, "heavy", 1, heavy, needs="slow")
    assert built(staged_plan(demanding(project, 25, 35))) == [(2031, "slow"), (2031, "heavy")]


def test_heavy_trains_wait_for_longer_tracks_unless_the_checks_are_off():
    base = example("angren-pop")
    kept = [row for row in base.planning.candidates if row.name in ("4050 t", "1050 m tracks")]
    project = with_rows(demanding(base, 19), "candidates", kept)
    assert {name for _, name in built(staged_plan(project))} == {"4050 t", "1050 m tracks"}
    unchecked = staged_plan(with_settings(project, plan_obeys_checks=False))
    assert built(unchecked) == [(2030, "4050 t")]
    assert any("too long" in str(message) for _, message in unchecked.doubts)


def test_with_no_plan_it_says_how_near_the_best_comes_and_what_limits_it():
    project = offering(small_line(), "middle", 100, measure("second track", "S1", "S2"))
    project = demanding(project, 20, 22 * MT_A_PAIR + 2)
    plan = staged_plan(project)
    text = " ".join(as_text(plan_blocks(project, plan)).split())
    assert (plan.meets_demand, built(plan)) == (False, [(2031, "middle")])
    assert "by 2.0 Mt a year in 2031, when S2 – S3 limits the line" in text


def doubling(count):
    """Each section must be doubled once the demand passes it; the last ten never need it."""
    times = [(30 - n, 30 - n) for n in range(count - 10)] + [(10, 10)] * 10
    project = line_of(times, scheme="III", mass_even_t=3000, mass_odd_t=3000)
    for n in range(count):
        project = offering(project, f"C{n}", 10, measure("second track", f"S{n}", f"S{n + 1}"))
    return demanding(project, 18 * MT_A_PAIR, 21 * MT_A_PAIR)


def test_too_many_candidates_give_a_good_plan_that_is_not_called_exhaustive():
    plan = staged_plan(doubling(19))
    # 21 pairs need a period of 61 min at most, so those of 68, 66, 64 and 62 are doubled.
    assert built(plan) == [(2031, f"C{n}") for n in range(4)]
    assert not plan.exhaustive


def test_a_stopped_search_is_not_called_exhaustive():
    plan = staged_plan(doubling(12), lambda share: False)
    assert not plan.exhaustive and plan.combinations_tried < 2**12


def two_scenarios():
    """22 pairs with A, and 26 with B, which is based on it."""
    project = with_new(small_line(), measure("second track", "S1", "S2"))
    project = with_new(project, measure("second track", "S2", "S3"), name="B", based_on="A")
    return demanding(project, 19 * MT_A_PAIR, 23 * MT_A_PAIR)


def test_scenarios_are_offered_by_themselves_and_a_missing_cost_is_owned_up_to():
    plan = staged_plan(project := with_cost(two_scenarios(), "B", "11"))
    assert (built(plan), plan.unpriced) == ([(2030, "A"), (2031, "B")], ["A"])
    assert "No cost is entered for “A”" in as_text(plan_blocks(project, plan))
    priced = staged_plan(with_cost(project, "A", "5"))
    assert (priced.unpriced, priced.present_cost.value) == ([], pytest.approx(5 + 11 / 1.1))
    assert with_cost(project, "B", "") == two_scenarios()


def test_a_scenario_with_no_cost_does_not_displace_a_plan_that_has_one():
    plan = staged_plan(offering(two_scenarios(), "all", 1e6, measure("second track")))
    assert (built(plan), plan.combinations_tried) == ([(2030, "all")], 2)


def test_a_withdrawn_scenario_takes_those_built_on_it_out_of_the_plan():
    plan = staged_plan(with_offer(two_scenarios(), "A", False))
    assert not plan.investments and "“A”, which is not offered" in str(plan.impossible["B"])


def test_a_scenario_may_be_excluded_by_name_and_a_broken_one_holds_nothing_up():
    project = with_new(two_scenarios(), measure("second track", "S2", "Gone"), name="C")
    project = offering(project, "last", 1, measure("second track", "S2", "S3"), excludes="A")
    plan = staged_plan(project)
    assert built(plan) == [(2030, "A"), (2031, "B")] and "Gone" in str(plan.impossible["C"])


def test_planning_with_the_reserve_builds_as_soon_as_a_year_would_be_tight():
    # 18.87 pairs pass. The demands need 14 and 17 times the reserve of 1.15: 16.1 and 19.55.
    project = offering(small_line(), "middle", 100, measure("second track", "S1", "S2"))
    project = demanding(project, 14 * MT_A_PAIR, 17 * MT_A_PAIR)
    usual, strict = (
        staged_plan(with_settings(project, plan_keeps_reserve=on)) for on in (False, True)
    )
    assert (built(usual), [year.verdict for year in usual.years]) == ([], ["met", "tight"])
    assert (built(strict), strict.years[1].verdict) == ([(2031, "middle")], "met")


def test_the_plan_names_another_limit_and_raises_it():
    limit = OtherLimit(name="Substation", kind="power supply", pairs=20)
    project = with_rows(small_line(), "other_limits", [limit])
    project = offering(project, "middle", 100, measure("second track", "S1", "S2"))
    project = demanding(project, 20 * MT_A_PAIR, 22 * MT_A_PAIR)
    text = " ".join(as_text(plan_blocks(project, staged_plan(project))).split())
    assert "when Substation (power supply) limits the line" in text
    raised = measure("raised limit", limit="Substation", limit_pairs=30)
    plan = staged_plan(offering(project, "power", 7, raised))
    assert (built(plan), plan.meets_demand) == ([(2030, "middle"), (2031, "power")], True)


def test_the_forecast_runs_straight_between_its_years():
    rows = (Demand(year=2034, demand_mt=18, high_demand_mt=22), Demand(year=2030, demand_mt=10))
    forecast = forecast_of(rows)
    assert [figure.value for figure in forecast.demand_mt.values()] == [10, 12, 14, 16, 18]
    assert forecast.high_mt[2031].value == 13
