"""What planning caches cannot be changed, and belongs to no language."""

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.i18n import in_language
from railcap_engine.model.edits import with_rows
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.line import Section
from railcap_engine.model.scenario import Change
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.planning.forecast import forecast_of
from railcap_engine.planning.measures.kinds import KINDS
from railcap_engine.planning.plan.candidates import plan_choices
from railcap_engine.planning.plan.cheapest_plan import staged_plan
from railcap_engine.planning.problems import planning_problems
from railcap_engine.planning.scenarios.descriptions import listed_measures
from railcap_engine.planning.scenarios.inheritance import scenario_states
from railcap_engine.planning.scenarios.row_matching import naming_columns
from railcap_engine.planning.sensitivity import sensitivity
from railcap_engine.reports.planning.sheet import scenario_blocks
from railcap_engine.reports.terminal import as_text
from tests.support.frozen import mutable_parts
from tests.support.scenario_projects import demanding, measure, offering, small_line, with_new


def with_fractions():
    project = with_new(
        small_line(),
        measure("block post", "S0", "S1", position=0.35, packet_share=0.45),
        measure("setting", setting="net_ratio", value="0.61234"),
    )
    typed = Change(scenario="A", key="accel_min", value="2.5")
    project = with_rows(project, "scenario_changes", [typed])
    return demanding(offering(project, "A", 7.5), 20.5, 27)


@pytest.mark.parametrize(
    "cached",
    [
        compare_scenarios,
        staged_plan,
        sensitivity,
        plan_choices,
        planning_problems,
        scenario_states,
        lambda project: forecast_of(project.planning.forecast),
        lambda _: (KINDS, fields_of(Section), naming_columns(Section)),
    ],
)
def test_nothing_mutable_is_handed_out(cached):
    result = cached(with_fractions())
    assert result is not None
    assert mutable_parts(result) == []


@pytest.mark.parametrize(("first", "then", "mark"), [("en", "ru", ","), ("uz", "en", ".")])
def test_findings_and_wording_take_the_decimal_mark_of_the_language_on_show(first, then, mark):
    project = with_fractions()
    with in_language(first):
        findings = [one.message for one in compare_scenarios(project).outcomes[1].findings]
        wording = [one.text for one in listed_measures(project.planning, "A")]
    with in_language(then):
        for labels in (findings, wording):
            text = " ".join(map(str, labels))
            assert all(n.replace(".", mark) in text for n in ("0.35", "0.61234", "2.5")), text


def test_the_range_in_a_measures_error_follows_the_language():
    project = with_new(small_line(), measure("setting", setting="headway_min", value="0"))
    with in_language("en"):
        (problem,) = planning_problems(project)
    with in_language("ru"):
        assert "0,5" in str(problem.message)


@pytest.mark.parametrize("make", [with_fractions, lambda: load_example("bukhara-miskin")])
def test_a_sheet_made_in_one_language_reads_the_same_in_another(make):
    with in_language("en"):
        blocks = scenario_blocks(make())
    with in_language("ru"):
        assert as_text(blocks) == as_text(scenario_blocks(make()))
