"""The published ladder of upgrades, from measures on one base."""

import json

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.files.project_file import open_project
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_settings
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.planning.plan.cheapest_plan import staged_plan
from railcap_engine.planning.scenarios.applying import apply_scenario, with_times_scenario
from railcap_engine.planning.scenarios.checks import Topic
from railcap_engine.reports.line import sheet as capacity
from railcap_engine.reports.report import build_report
from railcap_engine.reports.terminal import as_text
from railcap_engine.traction.mass.standard import mass_standard
from tests.support.lines import DATA, angren_pop
from tests.support.scenario_projects import carrying, demanding, example, periods

LADDER = [
    (None, 11, 12.8, "Kul – Orzu"),
    ("2900/2700 t", 11, 15.5, "Orzu – Chodak"),
    ("Half the trains at 4050 t", 10, 16.6, "Orzu – Chodak"),
    ("4050 t", 10, 19.6, "Orzu – Chodak"),
    ("4050 t, block post", 13, 25.5, "Chodak – Kon"),
    ("2900/2700 t, test run", 11, 15.5, "Kul – Orzu"),
    ("5050 t, 1050 m tracks", 10, 24.5, "Orzu – Chodak"),
]


def outcome(name, source="angren-pop"):
    return next(o for o in compare_scenarios(example(source)).outcomes if o.name == name)


def found(name, topic):
    return [str(finding.message) for finding in outcome(name).findings if finding.topic is topic]


@pytest.mark.parametrize(("name", "pairs", "mt", "limiting"), LADDER)
def test_the_ladder_gives_the_published_figures(name, pairs, mt, limiting):
    result = outcome(name).capacity
    assert result.figures.freight_pairs.value == pairs
    assert result.figures.carrying_mt.value == pytest.approx(mt, abs=0.05)
    assert result.limiting[0].section.name == limiting


def test_a_shared_fleet_gives_the_published_figure_of_every_section():
    sections = outcome("Half the trains at 4050 t").capacity.sections
    published = [31.8, 25.2, 16.6, 21.8, 26.5, 31.8, 26.5]
    assert [s.figures.carrying_mt.value for s in sections] == pytest.approx(published, abs=0.1)


def test_automatic_block_gives_fifteen_pairs():
    assert outcome("4050 t, automatic block").capacity.figures.freight_pairs.value == 15


def test_4050_t_is_too_long_for_850_m_with_three_sections():
    # 5.1 t/m * (850 - 65.3 - 10) m = 3950.97 t
    message = "4050 t with 3UZ-ELR is too long for 850 m tracks, which hold 3951 t."
    assert (
        found("4050 t", Topic.MASS) == found("Half the trains at 4050 t", Topic.MASS) == [message]
    )
    assert "coupler" in found("4050 t", Topic.COUPLERS)[0]
    assert outcome("2900/2700 t").findings == ()


@pytest.mark.parametrize("name", ["3950 t, block post", "4350/4050 t, block post, 1050 m tracks"])
def test_the_added_variants_are_at_the_mass_standard_and_reach_the_forecast(name):
    variant = outcome(name)
    norms = mass_standard(variant.project).by_direction
    assert all(variant.project.traffic.mass_t(d) == one.norm.value for d, one in norms.items())
    assert not variant.has_faults and variant.carrying_mt.value > 23


def test_a_non_stop_crossing_that_fails_its_checklist_is_not_credited():
    name, project = "Non-stop crossing, limiting section", example("bukhara-miskin")
    faults = [str(one.message) for one in outcome(name, "bukhara-miskin").findings if one.is_fault]
    assert any("Khizirbobo" in text and "The site holds the loop" in text for text in faults)
    masses = {"mass_even_t": 4000, "mass_odd_t": 4000}
    project = demanding(with_settings(project, **masses), 500)
    assert not staged_plan(project).investments
    assert staged_plan(with_settings(project, plan_obeys_checks=False)).investments


def test_5050_t_is_too_heavy_for_the_grade():
    assert any("too heavy" in text for text in found("5050 t, 1050 m tracks", Topic.MASS))


def test_a_different_net_ratio_is_pointed_out_with_the_like_for_like_figure():
    (message,) = found("4050 t", Topic.ASSUMPTION)
    assert "0.73 here, but 0.76 in the base" in message
    assert "20.4 Mt" in message


def test_scenarios_follow_a_correction_of_the_base():
    corrected = with_settings(example("angren-pop"), unevenness=1.0)
    assert carrying(apply_scenario(corrected, "4050 t")) == pytest.approx(19.62 * 1.1, abs=0.01)


def test_non_stop_crossing_and_coupled_trains_are_in_their_examples():
    result = outcome("Non-stop crossing, limiting section", "bukhara-miskin").capacity
    assert result.period_min.value == 105
    assert result.figures.capacity_pairs.value == pytest.approx(12.22, abs=0.005)
    base, coupled = compare_scenarios(example("tashkent-yangiyer")).outcomes
    assert coupled.carrying_mt.value > base.carrying_mt.value


def test_the_examples_plan_builds_no_loop_in_the_tunnel():
    plan = staged_plan(example("angren-pop"))
    assert plan.meets_demand and plan.exhaustive
    assert "Kamchik" in str(plan.impossible["Loop Orzu – Chodak"])
    assert "Loop Orzu – Chodak" not in [investment.name for investment in plan.investments]


def test_a_second_set_of_times_becomes_a_scenario_and_a_repeat_replaces_it():
    project = angren_pop()
    for times in ("calculated-4050", "test-run-2900-2700"):
        project = with_times_scenario(project, "Second", angren_pop(times).line.sections)
    assert (len(project.planning.scenarios), len(project.planning.measures)) == (1, 7)
    assert periods(apply_scenario(project, "Second")) == [61, 73, 62, 55, 48, 45, 53]


def test_compare_lists_the_base_first_and_warns(railcap):
    run = railcap("compare", "example:angren-pop", "--json")
    result = json.loads(run.out)
    rows = {row["name"]: row for row in result["scenarios"]}
    assert (run.status, result["scenarios"][0]["name"]) == (0, "Base")
    assert rows["4050 t, block post"]["freight_pairs"] == 13
    assert rows["4050 t, block post"]["limiting"] == {"from": "Chodak", "to": "Kon"}
    assert rows["Base"]["reserve_mt"] == pytest.approx(12.76 - 18, abs=0.01)
    assert (rows["Base"]["first_short_year"], rows["Base"]["first_short_year_high"]) == (2033, 2030)
    assert rows["Base"]["forecast_verdict"] == "short"
    assert {year["verdict"] for year in result["plan"]["years"]} == {"met", "tight"}
    assert (result["plan"]["forecast"], result["plan"]["investments"][0]["year"]) == ("high", 2030)
    assert "too long for 850 m" in run.err
    assert result["plan"]["exhaustive"]
    assert any("illustrative" in caveat for caveat in result["caveats"])


def test_compare_takes_plain_tables_with_no_scenarios(railcap):
    run = railcap("compare", DATA / "angren-pop" / "sections-timetable.csv", "--json")
    (base,) = json.loads(run.out)["scenarios"]
    assert (run.status, run.err, base["carrying_mt"]) == (0, "", None)


def test_an_unknown_scenario_lists_the_known_ones(railcap):
    run = railcap("capacity", "example:angren-pop", "--scenario", "4500 t")
    assert run.status == 2
    assert "“4500 t”" in run.err and "“4050 t, block post”" in run.err


def test_a_converted_scenario_is_a_project_of_its_own(railcap, tmp_path):
    path = tmp_path / "heavy.railcap"
    assert railcap("convert", "example:angren-pop", "--scenario", "4050 T", "-o", path).status == 0
    project = open_project(path)
    assert line_capacity(project).figures.carrying_mt.value == pytest.approx(19.6, abs=0.05)
    names = [str(one.label) for one in compare_scenarios(project).outcomes]
    assert names == [
        "4050 t",
        "4050 t, block post",
        "4050 t, automatic block",
        "5050 t, 1050 m tracks",
        "3950 t, block post",
        "4350/4050 t, block post, 1050 m tracks",
    ]
    assert carrying(apply_scenario(project, names[1])) == pytest.approx(25.5, abs=0.05)
    assert not {"4050 t", "2900/2700 t"} & {row.name for row in project.planning.candidates}
    assert railcap("compare", path).status == 0


@pytest.mark.parametrize("name", ["4050 t", "Half the trains at 4050 t"])
def test_the_capacity_sheet_alone_says_that_the_train_is_too_long(name):
    project = apply_scenario(load_example("angren-pop"), name)
    (part,) = build_report(project, [capacity.SHEET], name).parts
    assert "4050 t is more than the 3951 t" in as_text(part.results)
