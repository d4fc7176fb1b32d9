"""A scenario's running times follow its train, and equal the same change made by hand."""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.profile import ProfileElement
from railcap_engine.model.rolling_stock import SpeedByMass
from railcap_engine.model.scenario import Demand
from railcap_engine.model.traffic import TrainFlow
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.planning.plan.cheapest_plan import staged_plan
from railcap_engine.planning.plan.fast_capacity import FastCapacity
from railcap_engine.planning.scenarios.applied_steps import ScenarioState, Step
from railcap_engine.planning.scenarios.applying import apply_scenario, scenario_project
from railcap_engine.planning.scenarios.edit_recording import record_edit
from railcap_engine.study.following_times import with_following_times
from railcap_engine.traction.run.running_times import run_trains
from tests.support.scenario_projects import (
    LINE_SETTINGS,
    any_measure,
    applied,
    carrying,
    example,
    measure,
    offering,
    small_line,
    with_new,
)

HEAVY = measure("mass", mass_even_t=4000, mass_odd_t=4000)


def with_stock(project):
    stock = example("angren-pop").rolling_stock.replace(speed_by_mass=())
    return project.model_copy(update={"rolling_stock": stock})


def by_table():
    """4000 t runs at 40 km/h and 3000 t at 50, so the heavier takes 1.25 times as long."""
    speeds = ((3000, 50), (4000, 40), (5000, 25))
    rows = [SpeedByMass(mass_t=t, even_kmh=kmh, odd_kmh=kmh) for t, kmh in speeds]
    return with_rows(with_stock(small_line(plan_obeys_checks=False)), "speed_by_mass", rows)


@cache
def by_profile():
    project = with_stock(small_line())
    sections = [
        s.replace(length_km=km) for s, km in zip(project.line.sections, (3, 5, 4), strict=True)
    ]
    elements = [ProfileElement(length_m=4000, grade=grade) for grade in (8, 14, -12)]
    return with_rows(with_rows(project, "sections", sections), "profile_elements", elements)


def times(project):
    return [t for s in line_capacity(project).line.sections for t in (s.even_min, s.odd_min)]


def test_with_a_table_of_speeds_the_times_are_scaled_by_it():
    assert times(applied(by_table(), HEAVY)) == pytest.approx([25, 25, 37.5, 37.5, 31.25, 31.25])


def test_with_a_profile_the_times_are_scaled_by_the_two_runs():
    def runs(project):
        found = run_trains(project).by_direction
        by_row = {d: {s.row: s.pure_min.value for s in run.sections} for d, run in found.items()}
        return [by_row[d][row] for row in range(3) for d in ("even", "odd")]

    base = by_profile()
    old, new = runs(base), runs(with_settings(base, mass_even_t=4000, mass_odd_t=4000))
    expected = [t * after / before for t, before, after in zip(times(base), old, new, strict=True)]
    assert times(applied(base, HEAVY)) == pytest.approx(expected, abs=0.01)
    assert expected[2] > 30.3


def test_given_times_stand_and_follow_only_a_later_scenarios_train():
    own = measure("running times", "S1", "S2", even_min=32)
    for order in ((HEAVY, own), (own, HEAVY)):
        project = with_new(by_table(), *order)
        assert times(apply_scenario(project, "A"))[1:4] == pytest.approx([25, 32, 37.5])
    project = with_new(project, measure("mass", mass_even_t=5000), name="B", based_on="A")
    assert times(apply_scenario(project, "B"))[:4] == pytest.approx([40, 25, 32 * 40 / 25, 37.5])


def test_a_typed_mass_is_followed_too_and_leaves_no_typed_times():
    base = with_new(by_table())
    shown = scenario_project(base, "A")
    base = record_edit(base, "A", shown, with_settings(shown, mass_even_t=4000))
    assert times(scenario_project(base, "A"))[:2] == pytest.approx([25, 20])
    assert len(base.planning.scenario_changes) == 1


def test_given_times_stand_where_the_lines_are_calculated():
    base = with_settings(by_profile(), running_times="calculated")
    expected = times(with_settings(base, mass_even_t=4000, mass_odd_t=4000))
    assert times(applied(base, HEAVY)) == expected
    own = measure("running times", "S1", "S2", even_min=32)
    assert times(applied(base, HEAVY, own)) == [*expected[:2], 32, *expected[3:]]
    again = measure("setting", setting="running_times", value="calculated")
    assert times(applied(base, HEAVY, own, again)) == expected


def test_the_plan_holds_a_heavier_train_to_its_own_times():
    # A period of 83 min passes 15 pairs: 27.9 Mt, where the old times' 18 pairs would be 33.4.
    project = with_rows(with_new(by_table(), HEAVY), "forecast", [Demand(year=2030, demand_mt=30)])
    (year,) = staged_plan(project).years
    assert year.carrying_mt.value == pytest.approx(365 * 15 * 8000 * 0.7 / 1.1 / 1e6)
    assert (
        year.verdict
        == compare_scenarios(project).forecast_verdict(compare_scenarios(project).outcomes[1])
        == "short"
    )


def test_times_gained_for_the_old_train_are_scaled_in_a_stage_with_a_new_one():
    project = offering(by_table(), "heavy", 1, HEAVY)
    quicker = measure("running times", "S1", "S2", even_min=24, odd_min=24)
    project = offering(project, "quicker", 1, quicker)
    (year,) = staged_plan(with_rows(project, "forecast", [Demand(year=2030, demand_mt=99)])).years
    assert times(year.project)[2:4] == pytest.approx([30, 30])


BASES = st.sampled_from(["bare", "table", "profile", "calculated"])


def base_of(kind, **line_settings):
    project = {"bare": small_line, "table": by_table}.get(kind, by_profile)()
    running = "calculated" if kind == "calculated" else "typed"
    return with_settings(project, running_times=running, **line_settings)


@settings(max_examples=25)
@given(BASES, LINE_SETTINGS, st.data())
def test_a_scenario_equals_the_same_change_made_by_hand(kind, line_settings, data):
    base = with_rows(
        base_of(kind, **line_settings), "other_limits", [OtherLimit(name="D", pairs=19)]
    )
    mass_t, row = data.draw(st.sampled_from([2500, 4000])), data.draw(st.integers(0, 2))
    ends, share = (f"S{row}", f"S{row + 1}"), data.draw(st.sampled_from([0.3, 1]))

    def section(**cells):
        def edit(project):
            rows = list(project.line.sections)
            rows[row] = rows[row].replace(**cells)
            return with_rows(project, "sections", rows)

        return edit

    def trains(**values):
        return lambda project: (
            with_following_times(project, with_settings(project, **values)).project
        )

    def rows_of(key, *rows):
        return lambda project: with_rows(project, key, rows)

    changes = [
        (measure("mass", mass_odd_t=mass_t), trains(mass_odd_t=mass_t)),
        (measure("locomotive", locomotive="3UZ-ELR"), trains(locomotive="3UZ-ELR")),
        (measure("second track", *ends), section(main_tracks=2)),
        (
            measure("automatic block", *ends, packet_share=share),
            section(block="automatic", packet_share=share),
        ),
        (
            measure("passenger trains", added_pairs=2, displacement=1.3),
            rows_of("flows", TrainFlow(category="passenger", pairs=2, displacement=1.3)),
        ),
        (
            measure("raised limit", limit="D", limit_pairs=40),
            rows_of("other_limits", OtherLimit(name="D", pairs=40)),
        ),
    ]
    first = data.draw(st.integers(0, 1))  # by hand, a table could follow only one of the two
    picked = data.draw(st.lists(st.sampled_from([first, 2, 3, 4, 5]), min_size=1, unique=True))
    by_hand = base
    for index in picked:
        by_hand = changes[index][1](by_hand)
    scenario = applied(base, *(changes[index][0] for index in picked))
    assert times(scenario) == pytest.approx(times(by_hand))
    assert carrying(scenario) == pytest.approx(carrying(by_hand))


@st.composite
def any_line(draw):
    project = base_of(
        draw(BASES),
        unpaired_ratio=draw(st.sampled_from([1, 1, 0.6])),
        main_tracks=draw(st.sampled_from([1, 1, 1, 2])),
        **draw(LINE_SETTINGS),
    )
    schemes = st.sampled_from([None, None, None, "chain", "best", "I", "II", "III", "IV"])
    sections = [section.replace(scheme=draw(schemes)) for section in project.line.sections]
    limits = [OtherLimit(name="D", pairs=draw(st.sampled_from([15.5, 21, 500])))]
    return with_rows(with_rows(project, "sections", sections), "other_limits", limits)


_MORE = st.sampled_from(
    [
        HEAVY,
        measure("locomotive", locomotive="2TE10M", mass_even_t=2500, mass_odd_t=2500),
        measure("locomotive", locomotive="3UZ-ELR", share_percent=50),
        measure("raised limit", limit="D", limit_pairs=24),
        measure("setting", setting="running_times", value="typed"),
    ]
)


@settings(max_examples=30)
@given(any_line(), st.tuples(*(any_measure(number) | _MORE for number in range(5))))
def test_the_quick_capacity_equals_the_ordinary_one(project, measures):
    quick, stage = FastCapacity(), ScenarioState(project)
    for number, one in enumerate(measures):
        stage = stage.after([Step(0, one.replace(scenario=f"C{number}"))])
        if stage.problems:
            break
        result, rating = line_capacity(stage.finished().project), quick.rating(stage)
        if result.figures.carrying_mt is None or stage.finished().problems:
            assert rating is None
            continue
        assert rating.carrying_mt == pytest.approx(result.figures.carrying_mt.value)
        most_mt = result.need_rule.most_demand_mt(result.available_pairs.value)
        assert rating.with_reserve_mt == pytest.approx(max(min(most_mt, rating.carrying_mt), 0))
