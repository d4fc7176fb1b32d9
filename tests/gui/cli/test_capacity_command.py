"""`railcap capacity` with the studies that a project has."""

import json

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.files.project_file import save_project
from railcap_engine.model.edits import enter_cells, enter_setting, with_settings

TASHKENT, BUKHARA = "example:tashkent-yangiyer", "example:bukhara-miskin"


def as_json(railcap, *words):
    outcome = railcap("capacity", *words, "--json")
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


def test_mixed_traffic_is_printed_and_coupling_is_one_setting(railcap):
    text = railcap("capacity", TASHKENT).out
    assert "Each high-speed train takes 3.84 freight paths" in text
    assert "Maksimovich" in text
    result = as_json(railcap, TASHKENT, "--set", "couple_fast_trains=yes")
    assert (result["freight_pairs"], result["mixed_traffic"]["overtaking_wait_min"]) == (101, 86)
    assert "crossing" not in result


def test_non_stop_crossing_is_printed(railcap):
    assert "Convert first: Khizirbobo" in railcap("capacity", BUKHARA).out
    result = as_json(railcap, BUKHARA)
    assert result["capacity_pairs"] == pytest.approx(11.26, abs=0.005)
    assert result["crossing"]["conversion"][1]["capacity_pairs"] == pytest.approx(12.22, abs=0.005)
    assert result["crossing"]["stations"][0]["checks"]["loop_length"] == "not met"
    assert "mixed_traffic" not in result


def test_an_incomplete_study_does_not_stop_the_line(railcap):
    outcome = railcap("capacity", BUKHARA, "--set", "arrival_difference_min=2.5", "--json")
    result = json.loads(outcome.out)
    assert (outcome.status, result["period_min"]) == (0, 114)
    assert result["crossing"]["loop_length_m"] is None
    assert "at most 2 min apart" in outcome.err


def test_a_method_that_the_line_rests_on_does_stop_it(railcap):
    outcome = railcap("capacity", TASHKENT, "--set", "fast_run_min=20")
    assert (outcome.status, outcome.out) == (2, "")
    assert "need the fast train to be faster" in outcome.err


@pytest.mark.parametrize(
    ("name", "key", "status"),
    [("bukhara-miskin", "loop_speed_kmh", 0), ("tashkent-yangiyer", "fast_gap_min", 2)],
)
def test_a_bad_entry_stops_the_line_only_if_it_may_move_it(railcap, tmp_path, name, key, status):
    path = tmp_path / "line.railcap"
    save_project(enter_setting(load_example(name), key, "fifty"), path)
    outcome = railcap("capacity", path)
    assert outcome.status == status
    assert "“fifty” is not a number" in outcome.err


def test_plain_tables_with_a_typed_coefficient_raise_no_warning(railcap, tmp_path):
    sections, traffic = tmp_path / "a.csv", tmp_path / "b.csv"
    sections.write_text('From,To,"Even, min","Odd, min"\nA,B,15,16\n', encoding="utf-8")
    traffic.write_text("Category,Pairs,Displacement\nhigh-speed,10,3\n", encoding="utf-8")
    settings = ("--set", "main_tracks=2", "--set", "block=automatic")
    outcome = railcap("capacity", sections, traffic, *settings, "--json")
    assert (json.loads(outcome.out)["freight_pairs"], outcome.err) == (96, "")  # 126.72 - 30


def with_bad_wagon(tmp_path, field, value, **settings):
    project = with_settings(load_example("angren-pop"), **settings)
    save_project(enter_cells(project, "wagons", {(0, field): value}), tmp_path / "line.railcap")
    return tmp_path / "line.railcap"


@pytest.mark.parametrize(
    ("field", "value", "told"),
    [("share_percent", 3, "The shares add up to"), ("tare_t", 99, "The tare is more than")],
)
def test_a_wrong_wagon_mix_stops_the_line_whose_net_ratio_it_gives(
    railcap, tmp_path, field, value, told
):
    outcome = railcap("capacity", with_bad_wagon(tmp_path, field, value, net_ratio=None))
    assert (outcome.status, outcome.out) == (2, "")
    assert told in outcome.err


def test_a_typed_net_ratio_leaves_the_wagon_mix_out_of_it(railcap, tmp_path):
    path = with_bad_wagon(tmp_path, "share_percent", 3, net_ratio=0.7)
    outcome = railcap("capacity", path)
    assert outcome.status == 0
    assert "The shares add up to" not in outcome.err
    assert railcap("compare", path).status == 0


def test_a_wrong_wagon_mix_does_not_stop_the_graph(railcap, tmp_path):
    path = with_bad_wagon(tmp_path, "share_percent", 3, net_ratio=None)
    assert railcap("graph", path, "--no-build").status == 0
