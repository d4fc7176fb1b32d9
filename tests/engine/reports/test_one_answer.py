"""Every quantity that two sheets or two commands give is the same in both."""

from functools import cache

import pytest

from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Direction
from railcap_engine.model.scenario import Demand
from railcap_engine.planning.scenarios.applying import apply_scenario
from railcap_engine.planning.suggestions.search import suggest_measures, with_suggestion
from railcap_engine.reports.document import Answer, figures_in
from railcap_engine.reports.line.sheet import capacity_blocks, capacity_json
from railcap_engine.reports.planning.sheet import scenarios_json
from railcap_engine.reports.summary.sheet import summary_blocks, summary_json
from railcap_engine.reports.traction.mass_sheet import mass_json
from railcap_engine.reports.traction.run_sheet import run_json
from tests.support.lines import changed_row
from tests.support.scenario_projects import measure, with_new
from tests.support.whole_studies import whole_study

seeded = pytest.mark.parametrize("seed", range(10))
LINE_KEYS = ("capacity_pairs", "freight_pairs", "carrying_mt", "limited_by")


@cache
def with_scenarios(seed):
    """The study, with its first suggestions as scenarios."""
    project = whole_study(seed)
    for number, suggestion in enumerate(suggest_measures(project).helpful[:2]):
        project = with_suggestion(project, suggestion, f"V{number}")
    return project


def only(values, *keys):
    return {key: values[key] for key in keys}


@seeded
def test_the_summary_the_capacity_and_the_comparison_agree_on_every_scenario(seed):
    base = with_scenarios(seed)
    promised = summary_json(base)["suggestions"]
    for number, compared in enumerate(scenarios_json(base)["scenarios"]):
        project = apply_scenario(base, compared["name"]) if number else base
        summary, capacity = summary_json(project), capacity_json(project)
        assert capacity["carrying_mt"] is not None
        keys = (*LINE_KEYS, "verdict", "required_pairs")
        assert only(summary, *keys) == only(capacity, *keys)
        keys = (*LINE_KEYS, "first_short_year", "first_short_year_high")
        assert only(compared, *keys) == only(summary, *keys)
        assert compared["verdict"] == (capacity["verdict"] or compared["forecast_verdict"])
        keys = ("from", "to", "freight_pairs", "carrying_mt")
        assert compared["sections"] == [only(section, *keys) for section in capacity["sections"]]
        if number:
            keys = ("freight_pairs", "carrying_mt", "gain_mt", "running_times")
            assert only(promised[number - 1], *keys) == only(compared, *keys)


@seeded
def test_a_year_of_the_plan_is_the_capacity_page_with_that_years_demand(seed):
    project = with_scenarios(seed)
    flows = [flow for flow in project.traffic.flows if flow.category != "freight"]
    project = with_rows(project, "flows", flows)
    # A forecast that needs nothing built: one year with a reserve, and one with none.
    carried_mt = capacity_json(project)["carrying_mt"]
    forecast = [
        Demand(year=2030, demand_mt=carried_mt / 2),
        Demand(year=2032, demand_mt=carried_mt),
    ]
    plan = scenarios_json(with_rows(project, "forecast", forecast))["plan"]
    assert (plan["investments"], len(plan["years"])) == ([], 3)
    for year in plan["years"]:
        capacity = capacity_json(with_settings(project, demand_mt=year["demand_mt"]))
        assert only(year, *LINE_KEYS, "verdict") == only(capacity, *LINE_KEYS, "verdict")


@seeded
def test_the_summary_sheet_shows_the_capacity_sheets_figures(seed):
    project = whole_study(seed)
    answer = summary_blocks(project)[0]
    shown = {(str(f.name), f.value) for f in figures_in(capacity_blocks(project))}
    assert isinstance(answer, Answer)
    assert len(answer.figures) >= 3
    assert {(str(figure.name), figure.value) for figure in answer.figures} <= shown


@pytest.mark.parametrize("seed", [2, 3])
def test_a_mass_gives_the_same_tonnes_in_the_sweep_and_in_a_scenario(seed):
    project = whole_study(seed)
    found = mass_json(project)
    best = {f"mass_{d}_t": found[d]["optimal_t"].value for d in Direction}
    swept = next(
        row for row in found["even"]["sweep"] if row["mass_t"].value == best["mass_even_t"]
    )
    scenario = capacity_json(apply_scenario(with_new(project, measure("mass", **best)), "A"))
    assert swept["carrying_mt"].value == pytest.approx(scenario["carrying_mt"])
    assert swept["freight_pairs"].value == scenario["freight_pairs"]


@pytest.mark.parametrize("seed", [3, 7, 15])
def test_calculated_times_are_the_runs_and_a_scenario_equals_the_change_by_hand(seed):
    project, masses = whole_study(seed), {"mass_even_t": 3700, "mass_odd_t": 2000}
    works = (measure("mass", **masses), measure("second track", "S0", "S1"))
    by_hand = changed_row(with_settings(project, **masses), "sections", 0, main_tracks=2)
    capacity, runs = capacity_json(by_hand), run_json(by_hand)
    assert capacity_json(apply_scenario(with_new(project, *works), "A")) == capacity
    for direction in Direction:
        step = 1 if direction is project.line.forward else -1
        run = [round(section["pure_min"].value, 1) for section in runs[direction]["sections"]]
        assert [section[f"{direction}_min"] for section in capacity["sections"]] == run[::step]


@seeded
def test_a_suggested_mass_is_the_mass_standard(seed):
    project = whole_study(seed)
    suggested = [one for one in suggest_measures(project).helpful if one.kind == "mass"]
    for one in suggested:
        for direction, standard in only(mass_json(project), *Direction).items():
            assert getattr(one.measures[0], f"mass_{direction}_t") in (
                None,
                standard["norm_t"].value,
            )
    assert not (suggested and line_capacity(project).loading.hauls[0].share)
