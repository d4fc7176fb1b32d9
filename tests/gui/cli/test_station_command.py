import json

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.files.inputs import read_inputs
from tests.support.station_cases import DATA

FACILITIES, TRAIN_LOG, HUMP_LOG, LEAD_LOG = (
    DATA / f"{name}.csv" for name in ("facilities", "train-log", "hump-log", "lead-track-log")
)


def hump(outcome):
    return next(f for f in json.loads(outcome.out)["facilities"] if f["kind"] == "hump")


def test_plain_tables_give_the_documented_keys_and_the_logs_faults_are_warnings(railcap):
    outcome = railcap("station", FACILITIES, TRAIN_LOG, HUMP_LOG, LEAD_LOG, "--json")
    result = json.loads(outcome.out)
    assert (outcome.status, result["bottleneck"], result["dwell_total_min"]) == (0, "Hump", 11_341)
    assert [f["kind"] for f in result["facilities"]] == ["park", "park", "park", "lead", "hump"]
    assert hump(outcome)["normative_wagons"] == pytest.approx(1216.8 / 44.52 * 56)
    assert hump(outcome)["actual_wagons"] == pytest.approx(1212.8 / 48.972 * 54)
    assert outcome.err.count("Warning:") == len(result["faults"]) == 35
    assert "train-log.csv" in outcome.err


def test_a_log_alone_is_enough(railcap):
    result = json.loads(railcap("station", TRAIN_LOG, "--json").out)
    assert (result["facilities"], result["bottleneck"]) == ([], None)
    assert result["dwell_total_min"] == 11_341
    assert "189 h 1 min" in railcap("station", TRAIN_LOG).out
    assert "43.4" in railcap("station", HUMP_LOG).out


def test_facilities_alone_give_no_warning_and_no_dwell(railcap):
    outcome = railcap("station", FACILITIES, "--json")
    assert outcome.err == ""
    assert "dwell_total_min" not in json.loads(outcome.out)


def test_actual_figures_from_the_logs_and_a_variant(railcap):
    outcome = railcap("station", FACILITIES, HUMP_LOG, "--from-logs", "--json")
    assert hump(outcome)["actual_wagons"] == pytest.approx(1212.8 / (43.4 * 1.113) * 53.7)
    outcome = railcap("station", "example:station-q", "--variant", "without repairs", "--json")
    assert hump(outcome)["normative_wagons"] == pytest.approx(1606, abs=1)


def test_a_time_of_zero_fails_the_command_after_the_others_are_printed(railcap, tmp_path):
    path = tmp_path / "zero.csv"
    path.write_text(FACILITIES.read_text().replace("184,44,", "184,0,"))
    outcome = railcap("station", path, "--json")
    assert outcome.status == 2
    assert "zero.csv" in outcome.err and "time per train of zero" in outcome.err
    assert hump(outcome)["actual_wagons"] is None
    assert json.loads(outcome.out)["facilities"][0]["actual_wagons"] == 4956


def test_several_studies(railcap, tmp_path):
    path = tmp_path / "two.csv"
    path.write_text(
        'Facility,Kind,Basis,"Time per train, min",Wagons per train,Station study\n'
        "East lead,lead,normative,30,50,North\nWest lead,lead,normative,20,50,South\n"
    )
    both = json.loads(railcap("station", path, "--json").out)
    assert [s["bottleneck"] for s in (both, *both["other_studies"])] == ["East lead", "West lead"]
    south = json.loads(railcap("station", path, "--study", "South", "--json").out)
    assert south["facilities"][0]["normative_wagons"] == 3600


@pytest.mark.parametrize(
    ("words", "cure"),
    [
        (["example:angren-pop"], "Add a table of its facilities"),
        (["example:station-q", "--variant", "x"], "“Without repairs”"),
        (["example:station-q", "--study", "x"], "no station study “x”"),
    ],
)
def test_bad_input_is_refused_with_its_cure(railcap, words, cure):
    outcome = railcap("station", *words)
    assert (outcome.status, outcome.out) == (2, "")
    assert cure in outcome.err


def test_every_documented_plain_table_is_recognised(railcap, tmp_path):
    times = '"Normative time, min","Actual time, min"'
    tables = [
        'Facility,Kind,Basis,Wagons per train,"Workload, wagons/day"\nA,park,normative,50,600',
        'Park,Track,"Useful length, m"\nA,1,850\nA,2,700',
        "Facility,Kind of train,Normative trains a day,Actual trains a day\nA,X,3,\nA,Y,1,",
        f"Facility,Operation,{times},Kind of train,Counted\nA,Test,40,,X,yes\nA,Test,120,,Y,yes",
        f"Facility,Break or constant operation,{times},Counted\nA,Repairs,480,,yes",
        "Variant,Facility,Switched off,Kind of train\nV,A,Repairs,",
        'Park,Train,Arrival,Track,"Dwell, min",Departure,Train type,Wagons,"Length, m"\n'
        "A,1,23:00,2,120,1:00,X,50,750\nA,2,2:00,3,60,3:00,X,50,750",
    ]
    paths = [tmp_path / f"{index}.csv" for index in range(len(tables))]
    for path, text in zip(paths, tables, strict=True):
        path.write_text(text)
    outcome = railcap("station", *paths, "--json")
    result = json.loads(outcome.out)
    (park,) = result["facilities"]
    assert (park["normative_wagons"], park["utilisation_percent"]) == (2400 / 60 * 50, 30)
    assert result["variants"][0]["facilities"][0]["normative_wagons"] == 2880 / 60 * 50
    assert [fault["kind"] for fault in result["faults"]] == ["too-long", "unknown-track"]
    assert outcome.err.count("Warning:") == 2


@pytest.mark.parametrize("language", ["en", "ru", "uz"])
def test_the_example_comes_back_from_a_workbook(railcap, tmp_path, language):
    path = tmp_path / "station.xlsx"
    assert railcap("convert", "example:station-q", "-o", path, "--lang", language).status == 0
    assert read_inputs([path]).project.station_studies == load_example("station-q").station_studies
