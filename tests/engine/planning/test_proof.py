import json

import pytest

from railcap_engine.files.project_file import save_project
from railcap_engine.graph.builder import build_graph
from railcap_engine.graph.study import graph_study
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.scenario import Candidate, Demand, Measure, Scenario
from railcap_engine.model.traffic import TrainFlow
from railcap_engine.planning.plan.cheapest_plan import staged_plan
from railcap_engine.planning.proof import prove_scenarios, scenario_proofs, stage_proofs
from railcap_engine.planning.scenarios.applying import apply_scenario, scenario_project
from railcap_engine.planning.scenarios.edit_recording import record_edit
from railcap_engine.progress import Cancelled, watching
from railcap_engine.reports.note.chapters.planning import stages_sentences
from railcap_engine.reports.planning.sheet import scenarios_json
from tests.support.graph_lines import made_line


def quicker(name, minutes):
    ends = LINE.line.sections[0]
    place = {"from_station": ends.from_station, "to_station": ends.to_station}
    return Measure(scenario=name, kind="running times", even_min=minutes, odd_min=minutes, **place)


LINE = made_line([(100, 100)], window_min=0)
STUDY = with_rows(
    with_rows(LINE, "scenarios", [Scenario(name="Quick")]), "measures", [quicker("Quick", 60)]
)


@pytest.fixture(scope="module")
def proved():
    return prove_scenarios(STUDY, 60)


def statuses(project):
    return [proof.status for proof in scenario_proofs(project).values()]


def test_no_graph_is_null_and_not_zero():
    rows = scenarios_json(STUDY)["scenarios"]
    assert [(row["graph_pairs"], row["graph_status"]) for row in rows] == [(None, "not built")] * 2


def test_each_scenario_keeps_a_valid_graph_of_the_formulas_count(proved):
    assert statuses(proved) == ["proved", "proved"]
    for project in (proved, apply_scenario(proved, "Quick")):
        study = graph_study(project)
        assert not study.conflicts
        assert study.freight_pairs >= line_capacity(project).figures.freight_pairs.value
    assert prove_scenarios(proved) is proved


def test_the_bases_graph_does_not_prove_another_line(proved):
    assert statuses(with_rows(proved, "scenarios", [Scenario(name="Quick")]))[1] == "not built"


def test_a_graph_is_old_once_its_line_or_traffic_changes(proved):
    busier = with_rows(proved, "flows", [TrainFlow(category="passenger", pairs=1, displacement=1)])
    for changed in (with_settings(proved, window_min=60), busier):
        assert statuses(changed) == ["old", "old"]
        assert scenario_proofs(changed)[None].graph_pairs is None


def test_a_stage_that_is_no_scenario_gets_one_for_its_graph():
    project = with_settings(LINE, mass_even_t=3000, mass_odd_t=3000)
    demand = 1.2 * line_capacity(project).figures.carrying_mt.value
    project = with_rows(project, "forecast", [Demand(year=2030, demand_mt=demand)])
    project = with_rows(project, "candidates", [Candidate(name="Works", cost=1)])
    project = with_rows(project, "measures", [quicker("Works", 60)])
    assert stage_proofs(project, staged_plan(project))[2030].status == "not built"
    proved = prove_scenarios(project, 60)
    assert stage_proofs(proved, staged_plan(proved))[2030].status == "proved"
    assert proved.planning.scenario_names() == ["The plan in 2030"]
    assert [(i.year, i.name) for i in staged_plan(proved).investments] == [(2030, "Works")]


def test_a_graph_of_fewer_pairs_is_not_reached_and_gives_its_count():
    proof = scenario_proofs(build_graph(LINE, 60, pairs=2, polish=False))[None]
    assert (proof.status, proof.graph_pairs) == ("not reached", 2)


def test_proving_can_be_cancelled_between_graphs():
    def watcher(share_done):
        if share_done == 0.5:  # the second of the two graphs begins
            raise Cancelled

    with watching(watcher), pytest.raises(Cancelled):
        prove_scenarios(STUDY, 60)


def test_the_command_proves_each_scenario(railcap, tmp_path):
    save_project(STUDY, path := tmp_path / "study.railcap")
    rows = json.loads(railcap("compare", path, "--prove", "--time-limit", 60, "--json").out)
    # There is no window, and both trains stop at both ends.
    formula = [int(1440 * 0.93 / (2 * minutes + 2 * (2 + 2 + 1))) for minutes in (100, 60)]
    assert [row["graph_pairs"] for row in rows["scenarios"]] == formula
    assert "--prove" in railcap("compare", path, "--time-limit", 5).err


def test_the_conclusion_tells_of_short_years_and_of_a_stage_that_its_graph_falls_short_of():
    project = with_settings(STUDY, mass_even_t=3000, mass_odd_t=3000)
    today = line_capacity(project).figures.carrying_mt.value
    years = [Demand(year=2030, demand_mt=1.2 * today), Demand(year=2031, demand_mt=9 * today)]
    project = with_rows(project, "forecast", years)
    shown = scenario_project(project, "Quick")
    project = record_edit(project, "Quick", shown, build_graph(shown, 60, pairs=2, polish=False))
    text = " ".join(map(str, stages_sentences(project, staged_plan(project))))
    assert "still short: 1, the first being 2031" in text
    assert "stage of 2030: it holds 2 freight pairs of the 10" in text  # 1440 · 0.93 / 130
