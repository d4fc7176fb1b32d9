import json

import pytest

from railcap_engine.files.project_file import save_project
from railcap_engine.model.edits import enter_cells
from railcap_engine.model.project import Project
from tests.support.lines import line_of


def saved(project, tmp_path):
    save_project(project, tmp_path / "study.railcap")
    return tmp_path / "study.railcap"


def test_a_line_has_the_papers_figures_and_every_key(railcap):
    found = json.loads(railcap("summary", "example:angren-pop", "--json").out)
    assert (found["verdict"], found["freight_pairs"]) == ("met", 11)
    assert found["capacity_pairs"] == pytest.approx(1380 * 0.93 / 72)
    assert found["limited_by"] == {"kind": "section", "name": "Kul – Orzu"}
    # 12.76 Mt against 12 + 0.7 a year from 2031, and against 10 + 1.125 a year from 2027.
    assert (found["first_short_year"], found["first_short_year_high"]) == (2033, 2030)
    assert {"key": "reliability", "value": 0.93}.items() <= found["assumptions"][0].items()
    post = next(one for one in found["suggestions"] if one["kind"] == "block post")
    assert (post["from"], post["to"], post["station"]) == ("Kul", "Orzu", None)
    assert post["gain_mt"] == pytest.approx(post["carrying_mt"] - found["carrying_mt"])
    assert {"new loop", "second track"} <= {one["kind"] for one in found["passed_over"]}


def test_the_readable_output_states_the_conclusion(railcap):
    text = " ".join(railcap("summary", "example:angren-pop", "--set", "demand_mt=14").out.split())
    assert "Conclusion: capacity short. The limiting section is Kul – Orzu" in text
    assert "By the high forecast, the capacity is first short in 2030." in text
    assert "Enter" not in text


def test_a_station_alone_gives_its_weak_spot_and_nothing_of_its_logs(railcap):
    outcome = railcap("summary", "example:station-q", "--json")
    found = json.loads(outcome.out)
    assert found["limited_by"] == {"kind": "station", "name": "Hump"}
    assert round(found["stations"][0]["wagons"]) == 1337
    assert (found["verdict"], found["capacity_pairs"], found["suggestions"]) == (None, None, [])
    assert outcome.err == ""


def test_a_half_filled_project_gives_nulls_and_says_what_is_missing(railcap, tmp_path):
    outcome = railcap("summary", saved(line_of([(20, 20), (None, 30)]), tmp_path), "--json")
    assert (outcome.status, json.loads(outcome.out)["capacity_pairs"]) == (0, None)
    assert outcome.err.count("row 2") == 1


def test_an_entry_that_was_not_taken_and_an_empty_project_are_bad_input(railcap, tmp_path):
    mistyped = enter_cells(line_of([(20, 20)]), "sections", {(0, "even_min"): "2O"})
    outcome = railcap("summary", saved(mistyped, tmp_path))
    assert (outcome.status, outcome.out) == (2, "")
    assert "2O" in outcome.err
    assert railcap("summary", saved(Project(), tmp_path)).status == 2
