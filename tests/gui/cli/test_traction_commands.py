"""`railcap mass` and `railcap run` on plain tables and on other programs' files."""

import json
import subprocess
import sys

import pytest

from railcap_engine.files.inputs import read_inputs
from tests.support.paths import ROOT
from tests.support.trains import DATA, PUBLIC, needs_public

TRAIN = (DATA / "locomotive.csv", DATA / "wagons.csv")
GRADES = ("--set", "grade_even=26.1", "--set", "grade_odd=27.8", "--set", "curve_radius_m=400")
UNIT = """
trains: [{formation: [unit]}]
vehicles:
  - {id: unit, vehicle_type: multiple unit, length: 40, mass: 80, load_limit: 20, speed_limit: 72,
     rotation_mass: 1.0, a_braking: -0.25, tractive_effort: [[0, 50000], [200, 50000]]}
"""
PATH = "paths: [{characteristic_sections: [[1000, 160, 0], [6000, 160, 0]]}]"
TRACK = {
    "stops": {"unit": "km", "values": [0, 2, 5]},
    "speed limits": {"units": {"position": "m", "velocity": "m/s"}, "values": [[0, 30]]},
    "curvatures": {
        "units": {"position": "m", "radius at start": "m", "radius at end": "m"},
        "values": [[0, "infinity", "infinity"], [3000, "infinity", -500], [3100, -500, -500]],
    },
}


def written(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def result(outcome):
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


def test_mass_from_plain_tables(railcap):
    modern = ("--set", "resistance=2016", "--set", "rails=welded")
    outcome = railcap("mass", *TRAIN, DATA / "speed-by-mass.csv", *GRADES, *modern, "--json")
    found = result(outcome)
    keys = ("traction_t", "length_t", "norm_t", "optimal_t")
    assert [found["even"][key] for key in keys] == pytest.approx([2907, 4434, 2900, 2900], abs=0.5)
    assert [found["odd"][key] for key in keys] == pytest.approx([2722, 4528, 2700, 2700], abs=0.5)
    assert outcome.err == ""


def test_mass_with_one_grade_answers_for_that_direction(railcap):
    outcome = railcap("mass", *TRAIN, "--set", "grade_even=26.1", "--json")
    assert result(outcome)["odd"]["norm_t"] is None
    assert "Ruling grade, odd" in outcome.err


def test_mass_with_no_grade_says_how_to_give_one(railcap):
    outcome = railcap("mass", *TRAIN)
    assert (outcome.status, outcome.out) == (2, "")
    assert "--set grade_even" in outcome.err


def test_bad_shares_name_the_file(railcap, tmp_path):
    text = (DATA / "wagons.csv").read_text(encoding="utf-8").replace("21.1", "11.1")
    outcome = railcap("mass", TRAIN[0], written(tmp_path, "mix.csv", text), *GRADES)
    assert outcome.status == 2
    assert "mix.csv" in outcome.err
    assert "add up to 90 %" in outcome.err


def test_run_from_plain_tables_with_no_line(railcap, tmp_path):
    text = '"Length, m","Grade, ‰","Speed limit, km/h"\n4000,0,60\n6000,{},60\n'
    level = written(tmp_path, "level.csv", text.format(0))
    outcome = railcap("run", *TRAIN, level, "--set", "mass_even_t=2400", "--json", "--curve")
    found = result(outcome)
    assert 600 < found["running_time_s"] == found["even"]["curve"]["time_s"][-1] < 660
    assert (found["odd"], outcome.err) == (None, "")
    steep = written(tmp_path, "steep.csv", text.format(60))
    outcome = railcap("run", *TRAIN, steep, "--set", "mass_even_t=2400", "--json")
    assert (outcome.status, outcome.out) == (2, "")
    assert "steep.csv" in outcome.err
    assert "2400 t stalls at km" in outcome.err


def test_a_train_back_that_stalls_does_not_withhold_the_forward_time(railcap, tmp_path):
    text = '"Length, m","Grade, ‰","Speed limit, km/h"\n2000,0,40\n18000,-20,40\n'
    masses = ("--set", "mass_even_t=1000", "--set", "mass_odd_t=6000")
    arguments = ("run", *TRAIN, written(tmp_path, "fall.csv", text), *masses, "--json")
    outcome = railcap(*arguments)
    found = result(outcome)
    # 2 km at 40 km/h and 18 km at 8 km/h less take 2205 s, before the start and the stop.
    assert 2205 < found["running_time_s"] < 2300
    assert found["odd"] is None
    assert "6000 t stalls" in outcome.err
    # At the limit of 40 km/h: (940000 - 22.78 * 288 * 9.81) / (21.27 * 9.81) = 4196
    assert "Up to 4150 t keeps the design speed" in outcome.err


def test_run_says_what_it_took_for_a_missing_mass_and_missing_limits(railcap, tmp_path):
    level = written(tmp_path, "level.csv", '"Length, m","Grade, ‰"\n5000,0\n')
    told = railcap("run", *TRAIN, level).out
    assert "the mass standard is run: 4400 t even, 4500 t odd" in told
    assert "A top speed of 80 km/h is assumed" in told
    light = railcap("run", *TRAIN, level, "--set", "without_wagons=yes").out
    assert "the locomotive's 120 km/h is allowed" in light
    outcome = railcap(
        "run", *TRAIN, level, "--set", "mass_odd_t=2000", "--set", "train_speed_kmh=80"
    )
    assert "mass standard" not in outcome.out
    assert "is assumed" not in outcome.out
    assert "--set mass_even_t=" in outcome.err


def test_a_locomotive_and_a_ready_mix_are_enough(railcap):
    train = ("--set", "locomotive=ВЛ80С", "--set", "ready_mix=mixed", "--set", "grade_even=12")
    found = result(railcap("mass", *train, "--json"))
    # By mass 94.6 % of 20.5 t an axle and 5.4 % empty: w = 1.289 * 0.946 + 3.368 * 0.054 = 1.401.
    assert found["even"]["traction_t"] == pytest.approx(3607, abs=1)
    assert (found["even"]["heating_t"], found["even"]["motor_rise_c"]) == (None, None)
    told = railcap("mass", *train).out
    for words in ("33 loaded and 7 empty", "heating was not checked", "Specific forces"):
        assert words in told
    assert "33 loaded and 7 empty" in str(found["notes"])
    bare = railcap("mass")
    assert (bare.status, "--set ready_mix=loaded" in bare.err) == (2, True)


def test_heating_from_the_plain_tables(railcap, tmp_path):
    wagons = '"Wagon type","Share, %",Axles,"Axle load, t","Length, m"\nopen,100,4,21.25,14\n'
    profile = '"Length, m","Grade, ‰"\n3000,0\n40000,9\n'
    files = [DATA / f"{name}.csv" for name in ("locomotives", "effort-tables", "motor-heating")]
    files += [written(tmp_path, "mix.csv", wagons), written(tmp_path, "climb.csv", profile)]
    settings = ("--set", "locomotive=VL80S", "--set", "grade_taken=front", "--json")
    even = result(railcap("mass", *files, *settings))["even"]
    assert (even["heating_t"], even["norm_t"], even["binding"]) == (4450, 4450, "heating")
    assert 117 < even["motor_rise_c"] < 120
    outcome = railcap("run", *files, *settings, "--set", "mass_even_t=4750", "--curve")
    even = result(outcome)["even"]
    assert (even["heating_t"], even["motor_rise_c"]) == (4450, pytest.approx(131.5, abs=0.5))
    assert max(even["curve"]["motor_rise_c"]) == even["motor_rise_c"]
    assert "these times cannot be kept" in outcome.err


def test_the_example_is_labelled_in_every_output(railcap):
    assert "The profile is illustrative" in railcap("run", "example:angren-pop").out
    assert "illustrative" in str(result(railcap("mass", "example:angren-pop", "--json"))["caveats"])


def test_railtoolkit_files_in_either_order(railcap, tmp_path):
    files = [written(tmp_path, "unit.yaml", UNIT), written(tmp_path, "path.yml", PATH)]
    assert read_inputs(files).project == read_inputs(files[::-1]).project
    assert result(railcap("run", *files, "--json"))["running_time_s"] == pytest.approx(310)


def test_a_ttobench_track_has_its_stops_units_and_transitions(railcap, tmp_path):
    files = [written(tmp_path, "unit.yaml", UNIT), written(tmp_path, "t.json", json.dumps(TRACK))]
    project = read_inputs(files).project
    assert project == read_inputs(files[::-1]).project
    rows = [
        (e.length_m, e.curve_radius_m, e.speed_limit_kmh) for e in project.profile.profile_elements
    ]
    assert rows == [(2000, None, 108), (1000, None, 108), (100, 1000, 108), (1900, 500, 108)]
    assert result(railcap("run", *files, "--json"))["running_time_s"] == pytest.approx(370)


@pytest.mark.parametrize(
    ("name", "text", "told"),
    [
        ("a.yaml", "trains: [\n\n}", "broken at line 3"),
        ("a.yaml", "- 1", "Use a railtoolkit file"),
        ("a.yaml", UNIT.replace("[unit]", "[other]"), "“other” is not among the vehicles"),
        ("a.yaml", UNIT.replace("mass: 80", "mass: heavy"), "vehicles → 1 → mass: “heavy”"),
        ("a.yaml", UNIT.replace("mass: 80", "mass: 80000"), "unit → mass_t"),
        ("a.yaml", UNIT.replace("multiple unit", "freight"), "needs traction units"),
        ("a.yaml", PATH.replace("6000", "500"), "characteristic_sections → 2"),
        ("a.yaml", PATH.replace("160, 0]", "160, .nan]"), "does not fit"),
        ("a.json", "{", "broken at line 1"),
        ("a.json", "{}", "Use a TTOBench track file"),
        ("a.json", json.dumps(TRACK).replace("m/s", "mph"), "“mph” does not fit"),
    ],
)
def test_a_bad_foreign_file_is_named_with_its_fault(railcap, tmp_path, name, text, told):
    outcome = railcap("run", written(tmp_path, name, text))
    assert outcome.status == 2
    assert name in outcome.err
    assert told in outcome.err


@needs_public
@pytest.mark.parametrize(
    ("train", "path", "seconds"),
    [
        ("freight", "const", 745.07),
        ("freight", "realworld", 8795.03),
        ("local", "slope", 395.52),
        ("longdistance", "speed", 501.02),
    ],
)
def test_trainruns_times(railcap, train, path, seconds):
    folder = PUBLIC / "trainruns"
    files = folder / "trains" / f"{train}.yaml", folder / "paths" / f"{path}.yaml"
    found = result(railcap("run", *files, "--json"))
    assert found["running_time_s"] == pytest.approx(seconds, rel=0.007)


def test_checking_a_project_does_not_load_numpy():
    code = (
        "import sys\n"
        "from railcap_engine.files.examples import load_example\n"
        "from railcap_engine.reports.traction import mass_sheet as mass, run_sheet as run\n"
        "from railcap_gui.cli.commands import mass as a, run as b\n"
        "for module in (mass, run): module.SHEET.problems(load_example('angren-pop'))\n"
        "assert 'numpy' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
