import json

import pytest

from railcap_engine.files.project_file import save_project
from tests.support.delayed_days import file_of_trains


@pytest.fixture
def saved(tmp_path):
    save_project(file_of_trains(8, 2, first=1410), path := tmp_path / "file.railcap")
    return path


def test_late_trains(railcap, saved):
    result = json.loads(railcap("delays", saved, "--late", "0=10", "--late", "7=1,5", "--json").out)
    delays = {train["number"]: train["delay_min"] for train in result["trains"]}
    assert delays == {"0": 10, "1": 8, "2": 6, "3": 4, "4": 2, "5": 0, "6": 0, "7": 1.5}
    assert result["total_delay_min"] == 31.5
    assert "10 min become 30 min" in railcap("delays", saved, "--late", "0=10").out


def test_random_days_with_a_plain_table(railcap, saved, tmp_path):
    table = tmp_path / "late.csv"
    table.write_text('Category,Share of late trains,"Mean delay, min"\npassenger,1,30\n')
    outcome = railcap("delays", saved, table, "--days", 2000, "--seed", 5, "--json")
    result = json.loads(outcome.out)
    (passenger,) = result["categories"]
    assert (result["days"], result["seed"], passenger["assumed"]) == (2000, 5, False)
    assert passenger["entry_delay_min"] == pytest.approx(30, rel=0.04)
    assert passenger["exit_delay_min"] > passenger["entry_delay_min"]
    assert "The line adds to delay" in railcap("delays", saved).out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--late", "99=5"], "no train “99”"),
        (["--late", "0"], "TRAIN=MIN"),
        (["--late", "0=soon"], "--late 0=soon"),
        (["--late", "0=1", "--late", "0=2"], "given twice"),
        (["--late", "0=1", "--days", "2"], "not both"),
        (["--days", "0"], "--days 0"),
        (["--set", "headway_min=20"], "timetable with conflicts"),
    ],
)
def test_refusals(railcap, saved, options, words):
    outcome = railcap("delays", saved, *options)
    assert (outcome.status, outcome.out) == (2, "")
    assert words in outcome.err
