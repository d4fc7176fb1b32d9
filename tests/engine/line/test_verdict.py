"""The need and the verdict, against hand arithmetic."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.verdict import Verdict, verdict_of
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.problems import Place
from railcap_engine.model.rolling_stock import WagonShare
from railcap_engine.reports.line.sheet import capacity_blocks, capacity_json
from railcap_engine.reports.terminal import as_text
from railcap_engine.working import Figure
from tests.support.lines import line_of, with_flows

# One section of 25 and 25 between terminals has a period of 60, so 21.39 pairs a day.
# A pair of 3000 t trains carries 2 * 365 * 2100 t, or 1.533 Mt a year before the unevenness.
MASSES = {"mass_even_t": 3000, "mass_odd_t": 3000}
NO_MARGINS = {"unevenness": 1, "freight_peak_factor": 1, "reserve_share": 0}


def line(*flows, **settings):
    return with_flows(line_of([(25, 25)], **{**MASSES, **settings}), *flows)


def text_of(project):
    return " ".join(as_text(capacity_blocks(project)).split())


@pytest.mark.parametrize(
    ("demand_mt", "verdict"),
    # The reserve holds up to 21.39 / 1.15 / 1.1 * 1.533 = 25.92; 21 pairs carry 29.27.
    [(None, None), (0, "met"), (25.9, "met"), (26, "tight"), (29.2, "tight"), (29.3, "short")],
)
def test_a_demand_in_tonnes(demand_mt, verdict):
    assert capacity_json(line(demand_mt=demand_mt))["verdict"] == verdict
    if demand_mt is not None:
        of_a_year = verdict_of(line_capacity(line(demand_mt=99)), Figure("", "", demand_mt))
        assert of_a_year == verdict


@pytest.mark.parametrize(
    ("pairs", "verdict"), [(16, "met"), (17, "tight"), (21, "tight"), (22, "short")]
)
def test_a_freight_row_needs_no_mass(pairs, verdict):
    project = with_flows(line_of([(25, 25)]), ("freight", pairs, None))
    assert line_capacity(project).verdict == verdict
    assert f"Verdict: {Verdict(verdict).label}." in text_of(project)


def test_pick_up_trains_take_their_share_of_the_freight_pairs():
    assert line_capacity(line(("freight", 19, None), ("pick-up", 2, 1))).verdict == "tight"
    assert line_capacity(line(("freight", 20, None), ("pick-up", 2, 1))).verdict == "short"


@pytest.mark.parametrize(("pairs", "demand_mt"), [(5, 30), (22, 5)])
def test_of_a_row_and_a_demand_the_worse_counts(pairs, demand_mt):
    project = line(("freight", pairs, None), demand_mt=demand_mt)
    result = line_capacity(project)
    assert result.verdict is Verdict.SHORT
    assert result.need.required.value == pytest.approx(max(pairs, demand_mt / 1.533) * 1.1 * 1.15)
    assert "Both the freight row and the traffic to carry" in text_of(project)


def test_a_demand_that_cannot_be_judged_is_not_passed_over_silently():
    result = line_capacity(line(("freight", 5, None), demand_mt=99, mass_odd_t=None))
    assert Place("demand_mt") in [problem.place for problem in result.problems]


def test_short_tonnes_beside_a_positive_reserve_are_explained():
    project = line(demand_mt=23, unevenness=1.5)
    result = line_capacity(project)
    assert (result.verdict, result.reserve_pairs.value > 0) == (Verdict.SHORT, True)
    assert result.carrying_to_spare_mt.value == pytest.approx(21 * 1.533 / 1.5 - 23)
    assert "not negative only because" in text_of(project)


def test_a_fill_factor_replaces_the_reserve_share():
    project = line(("freight", 10, None), ("passenger", 4, 1.5), fill_factor=0.8, reserve_share=1)
    found = capacity_json(project)
    assert found["required_pairs"] == pytest.approx((11 + 6) / 0.8)
    assert (found["fill"], found["verdict"]) == (pytest.approx(17 / 21.39), "met")


def test_the_usual_fill_never_contradicts_the_verdict():
    met = line_capacity(line(("freight", 20, None), **NO_MARGINS))
    assert met.verdict is Verdict.MET
    assert [problem.place for problem in met.problems] == [Place("fill_factor")]
    [warning] = line_capacity(line(("freight", 20, None))).problems
    assert f"Verdict: {Verdict.TIGHT.label}." in str(warning)


def test_an_unpaired_need_counts_the_other_trains_both_ways():
    project = line(("passenger", 8, 1.25), unpaired_ratio=0.5, demand_mt=19, **NO_MARGINS)
    result = line_capacity(project)
    # (N - 10) + (N / 2 - 10) trains carry 19 Mt, and a main train takes (60 + 29) / 2 min.
    assert result.need.required.value == pytest.approx((19 / 0.7665 + 20) / 1.5)
    assert result.reserve_pairs.value == pytest.approx(-1.02, abs=0.005)
    assert result.verdict is Verdict.SHORT


@pytest.mark.parametrize("main", ["even", "odd"])
def test_an_unpaired_need_weighs_each_direction_by_its_own_mass(main):
    project = line(("passenger", 4, 1), unpaired_ratio=0.6, demand_mt=12, **NO_MARGINS)
    project = with_settings(project, main_direction=main, mass_odd_t=1000)
    paths = line_capacity(project).need.required.value
    main_t, light_t = (3000, 1000) if main == "even" else (1000, 3000)
    gross_t = (paths - 4) * main_t + (0.6 * paths - 4) * light_t
    assert 365 * gross_t * 0.7 / 1e6 == pytest.approx(12)


def test_the_light_direction_must_hold_its_own_other_trains():
    project = line(("passenger", 18, 1.1), unpaired_ratio=0.5, **NO_MARGINS)
    [problem] = line_capacity(project).problems
    assert "need 19.8 paths, and it has only 14.4" in str(problem)
    need = line_capacity(with_settings(project, demand_mt=1)).need
    assert need.required.value == pytest.approx(19.8 / 0.5)


@pytest.mark.parametrize(
    ("main", "ratio", "interval_min"), [("even", 0.5, 19), ("even", 0.8, 23.2), ("odd", 0.5, 29)]
)
def test_unpaired_double_track(main, ratio, interval_min):
    project = line_of([(15, 25)], main_tracks=2, unpaired_ratio=ratio, main_direction=main)
    figures = line_capacity(project).figures
    assert figures.capacity_pairs.value == pytest.approx(1267.2 / interval_min)
    assert figures.light_freight_trains.value == int(ratio * 1267.2 / interval_min)


@given(st.floats(0, 40), st.sampled_from([1, 0.7, 0.3]), st.sampled_from([None, 0.8]))
def test_the_plain_numbers_are_the_figures(demand_mt, ratio, fill):
    flows = ("passenger", 3, 1.2), ("pick-up", 1, 1.5)
    project = line(*flows, mass_odd_t=2000, unpaired_ratio=ratio, fill_factor=fill)
    result = line_capacity(project)
    rule, available = result.need_rule, result.available_pairs.value
    required = rule.for_demand(Figure("", "", demand_mt)).required.value
    assert rule.required_pairs(demand_mt) == pytest.approx(required)
    most = rule.most_demand_mt(available)
    assert (demand_mt <= most) == (required <= available) or demand_mt == pytest.approx(most)


@pytest.mark.parametrize(
    ("loads", "settings", "row"),
    [
        ([{"axle_load_t": 5.75}], {}, 0),
        ([{"axle_load_t": 22}, {"axle_load_t": 6}], {}, 1),
        ([{"axle_load_t": 22, "direction": "even"}, {"axle_load_t": 6, "direction": "odd"}], {}, 1),
        ([{"axle_load_t": 17}], {}, None),
        ([{"axle_load_t": 5.75, "tare_t": 23}], {}, None),
        ([{"axle_load_t": 5.75}], {"net_ratio": 0.1}, None),
    ],
)
def test_wagons_that_look_empty_are_not_silently_given_the_default_cargo(loads, settings, row):
    share = 100 if "direction" in loads[0] else 100 / len(loads)
    wagons = [WagonShare(share_percent=share, axles=4, length_m=14, **cells) for cells in loads]
    problems = line_capacity(with_rows(line(**settings), "wagons", wagons)).problems
    found = [problem.place for problem in problems if "look empty" in str(problem)]
    assert found == ([] if row is None else [Place("wagons", row, "tare_t")])
