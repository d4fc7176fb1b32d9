"""Layouts that the reader was not written against, and what must never pass in silence."""

import re
import zipfile

import pytest
import yaml

from railcap_engine.files.importing.importer import import_tables
from railcap_engine.files.importing.readers.opening import open_file, open_pasted
from railcap_engine.files.inputs import read_inputs
from railcap_engine.files.project_file import save_project
from railcap_engine.model.problems import InputError, Place, rejected_entries
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables
from tests.support.import_sheets import read, values, warnings
from tests.support.paths import TEST_DATA

DATA = TEST_DATA / "importing"
LAYOUTS = yaml.safe_load((DATA / "layouts.yaml").read_text(encoding="utf-8"))
COLUMNS = {
    "sections": "from_station to_station length_km even_min odd_min",
    "flows": "category pairs displacement",
    "wagons": "name share_percent axles axle_load_t length_m",
    "locomotives": "name mass_t length_m design_speed_kmh design_effort_kn starting_effort_kn",
    "profile_elements": "length_m grade curve_radius_m",
    "timetable": "train category station arrival departure",
    "train_log": "train arrival departure track",
}


@pytest.mark.parametrize("merges", [True, False])
@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_gives_its_right_result(name, merges, tmp_path):
    project = read(tmp_path, LAYOUTS[name]["sheet"], merges=merges).project
    assert not list(rejected_entries(project))
    for key, expected in LAYOUTS[name]["expect"].items():
        if key in settings():
            assert settings()[key].value(project) == expected
            continue
        found = values(tables()[key].rows(project), *COLUMNS[key].split())
        for row, right in zip(found, expected, strict=True):
            for value, wanted in zip(row, right, strict=True):
                is_float = isinstance(wanted, float)
                assert wanted == "*" or value == (
                    pytest.approx(wanted, rel=1e-3) if is_float else wanted
                )


def test_a_direction_taken_from_primes_is_pointed_out(tmp_path):
    assert "“t'” is read as “Odd, min”" in warnings(read(tmp_path, LAYOUTS["t' and t''"]["sheet"]))


@pytest.mark.parametrize(
    "sheet",
    [
        "Станция|2024|2025\nA||\nB|0:17|0:16\nC|0:24|0:22",
        "Станция|Поезд 2001|Поезд 2002\nA||\nB|0:17|0:16\nC|0:24|0:22",
        "Станция|2024|2025\nA|'12.35|'13.10\nB|'10.20|'11.45",
    ],
)
def test_other_figures_under_numbers_are_no_timetable(sheet, tmp_path):
    with pytest.raises(InputError):
        read(tmp_path, sheet)


@pytest.mark.parametrize(
    "sheet, cause",
    [
        ("Км|Уклон, ‰\n1|2\n2|3\n4|5", "before it or after it"),
        ("Км|Отметка, м\n1|300\n3|310\n2|305", "all rise or all fall"),
    ],
)
def test_a_profile_by_posts_that_is_in_doubt_is_refused(sheet, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, sheet)


@pytest.mark.parametrize("rows", ["1|\n2|3\n4|-5", "1|3\n2|-5\n4|"])
def test_a_grade_stands_at_its_elements_start_or_end(rows, tmp_path):
    elements = read(tmp_path, f"Км|Уклон, ‰\n{rows}").project.profile.profile_elements
    assert values(elements, "length_m", "grade") == [(1000, 3), (2000, -5)]


def test_a_gap_between_elements_is_pointed_out(tmp_path):
    loaded = read(tmp_path, "От, км|До, км|Уклон, ‰\n1|2|6\n2.5|4|5")
    assert "cell A3: This element does not begin" in warnings(loaded)


def profile(folder, rows):
    path = folder / "profile.csv"
    path.write_text("Длина, м;Уклон, ‰\n" + rows.replace(" ", "\n"), encoding="utf-8")
    return read_inputs([path])


@pytest.mark.parametrize(
    "rows, length, is_told",
    [
        ("1.200;0 850;4,5", 1200, False),
        ("1.200;0 850;4", 1200, True),
        ("1,200;0 2,5;4", 1.2, False),
        ("1,200;0 3;4", 1.2, False),
    ],
)
def test_a_mark_before_three_digits_is_read_by_its_column(rows, length, is_told, tmp_path):
    loaded = profile(tmp_path, rows)
    assert loaded.project.profile.profile_elements[0].length_m == length
    assert ("is read as" in warnings(loaded)) == is_told


@pytest.mark.parametrize("rows", ["1,200;0 850;4,5", "1.200;0 2.100;4", "1,200;0 2,100;4"])
def test_a_mark_that_nothing_settles_is_asked_about(rows, tmp_path):
    with pytest.raises(InputError, match=r"can be 1\.2 or 1200"):
        profile(tmp_path, rows)


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_an_error_cell_is_no_empty_cell(suffix):
    loaded = read_inputs([DATA / f"errors.{suffix}"])
    told = [loaded.describe(problem) for problem in rejected_entries(loaded.project)]
    assert len(told) == 2
    assert "cell C2" in told[0] and "#DIV/0!" in told[0]
    assert "cell C4" in told[1] and "#N/A" in told[1]
    assert "cell A3: Hidden rows" in warnings(loaded)


def test_an_ods_formula_with_no_value_is_reported(tmp_path):
    path = tmp_path / "uncalculated.ods"
    with zipfile.ZipFile(DATA / "errors.ods") as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            bare = re.sub(
                rb'(table:formula="[^"]*").*?</table:table-cell>', rb"\1/>", old.read(name)
            )
            new.writestr(name, bare)
    assert open_file(path).sheets[0].cell(1, 2).formula == "1/0"
    assert "cell C2: The formula here was saved without" in warnings(read_inputs([path]))


def imported(project, text, answers=None):
    return import_tables(project, [open_pasted(text.replace("|", "\t"), "pasted")], answers)


TRACKS = "Park|Track|Useful length, m"


def lengths(project):
    return values(project.station_studies.station_tracks, "study", "useful_length_m")


@pytest.fixture
def two_stations():
    return imported(Project(), f"{TRACKS}|Station study\nA|1|850|North\nA|1|900|South").project


def test_a_stations_table_leaves_the_other_stations_rows(two_stations):
    outcome = imported(two_stations, f"{TRACKS}|Station study\nA|1|1050|North")
    assert lengths(outcome.project) == [("South", 900), ("North", 1050)]
    locations = [
        outcome.origins.location(Place("station_tracks", row, "useful_length_m")) for row in (0, 1)
    ]
    assert locations[0] is None and locations[1].address == "C2"


def test_a_table_that_names_no_station_is_asked_about(two_stations):
    text = f"{TRACKS}\nA|1|1050"
    [question] = imported(two_stations, text).blocking
    assert [option.label for option in question.options] == ["North", "South"]
    outcome = imported(two_stations, text, question.options[1].answers)
    assert lengths(outcome.project) == [("North", 850), ("South", 1050)]


def test_a_table_that_names_no_station_is_of_the_only_one():
    project = imported(Project(), f"{TRACKS}|Station study\nA|1|850|North").project
    assert lengths(imported(project, f"{TRACKS}\nA|1|1050").project) == [("North", 1050)]


def test_two_projects_keep_each_others_stations(two_stations, tmp_path):
    paths = tmp_path / "two.railcap", tmp_path / "one.railcap"
    save_project(two_stations, paths[0])
    save_project(imported(Project(), f"{TRACKS}|Station study\nA|1|700|East").project, paths[1])
    loaded = read_inputs(paths)
    assert lengths(loaded.project) == [("North", 850), ("South", 900), ("East", 700)]
    assert not loaded.warnings


def test_another_line_over_a_project_is_pointed_out():
    project = imported(Project(), "From|To|Even|Odd\nA|B|10|11").project
    for row, is_told in (("A|B|12|13", False), ("C|D|12|13", True)):
        remarks = imported(project, f"From|To|Even|Odd\n{row}").remarks
        assert any("another line" in str(remark.message) for remark in remarks) == is_told
