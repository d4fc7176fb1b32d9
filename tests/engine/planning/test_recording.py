"""Edits that are made while a scenario is on show."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.files.inputs import read_inputs
from railcap_engine.files.project_file import save_project
from railcap_engine.model.edits import enter_cells, enter_setting, with_rows, with_settings
from railcap_engine.model.graph import PlacedWindow, TimetableRow
from railcap_engine.model.line import Section
from railcap_engine.model.schema import tables
from railcap_engine.planning.problems import planning_problems
from railcap_engine.planning.scenarios.applying import (
    apply_scenario,
    scenario_project,
    with_times_scenario,
)
from railcap_engine.planning.scenarios.descriptions import listed_measures
from railcap_engine.planning.scenarios.edit_recording import record_edit
from railcap_engine.planning.scenarios.editing import state_before, with_measures
from railcap_engine.station.edits import delete_study, rename_study
from tests.support.scenario_projects import example, measure, periods, small_line, with_new

HEAVY = "4050 t"


def kept(base, name, edit):
    shown = scenario_project(base, name)
    return record_edit(base, name, shown, edit(shown))


def typing(key, row, field, text):
    return lambda project: enter_cells(project, key, {(row, field): text})


def texts(base, name):
    return [str(item.text) for item in listed_measures(base.planning, name)]


def data(project):
    return project.model_copy(update={"planning": None})


def test_a_typed_cell_stays_with_its_section_when_the_base_gains_a_row():
    base = kept(with_new(small_line()), "A", typing("sections", 1, "even_min", "20"))
    assert texts(base, "A") == ["typed: Sections, S1 – S2, Even, min = 20"]
    first = Section(from_station="New", to_station="S0", even_min=10, odd_min=10)
    base = with_rows(base, "sections", [first, *base.line.sections])
    base = enter_cells(base, "sections", {(2, "odd_min"): "31"})
    assert periods(base) == [28, 48, 69, 58]
    assert periods(apply_scenario(base, "A")) == [28, 48, 59, 58]


def test_typing_the_old_value_back_leaves_no_change():
    start = with_new(small_line())
    base = kept(start, "A", typing("sections", 1, "even_min", "20"))
    assert kept(base, "A", typing("sections", 1, "even_min", "30")) == start


def test_typing_over_a_measures_value_changes_that_measure():
    base = kept(example("angren-pop"), HEAVY, lambda p: enter_setting(p, "mass_even_t", "3950"))
    base = kept(base, HEAVY, lambda p: enter_setting(p, "net_ratio", "0,76"))
    base = kept(base, HEAVY, typing("sections", 2, "even_min", "34"))
    assert base.planning.scenario_changes == ()
    child = apply_scenario(base, "4050 t, block post")
    assert (child.traffic.mass_even_t, child.traffic.net_ratio) == (3950, 0.76)
    assert child.line.sections[2].even_min == 34


def test_a_new_measure_replaces_a_typed_change_that_would_undo_it():
    base = kept(
        with_new(small_line()), "A", lambda p: with_settings(p, mass_even_t=3500, accel_min=4)
    )
    shown = apply_scenario(with_measures(base, "A", [measure("mass", mass_even_t=4000)]), "A")
    assert (shown.traffic.mass_even_t, shown.line.accel_min) == (4000, 4)


def test_a_typed_change_whose_row_is_deleted_is_flagged_and_survives_other_edits():
    base = kept(with_new(small_line()), "A", typing("sections", 2, "even_min", "20"))
    base = with_rows(base, "sections", base.line.sections[:2])
    base = kept(base, "A", typing("sections", 0, "even_min", "21"))
    (problem,) = planning_problems(base)
    assert "no longer has exactly one row “S2 – S3”" in str(problem)


def test_a_new_name_goes_to_the_base_however_it_is_typed():
    start = with_new(small_line(), measure("second track", "S1", "S2"))
    in_stations = kept(start, "A", typing("stations", 1, "name", "Kul"))
    in_sections = kept(start, "A", typing("sections", 0, "to_station", "Kul"))
    in_sections = kept(in_sections, "A", typing("sections", 1, "from_station", "Kul"))
    assert in_stations == in_sections == enter_cells(start, "stations", {(1, "name"): "Kul"})


def test_a_new_loop_is_renamed_in_its_measure():
    base = with_new(small_line(), measure("new loop", "S1", "S2", new_station="L"))
    base = kept(base, "A", typing("stations", 2, "name", "Loop 7"))
    assert texts(base, "A") == ["new passing loop: S1 – S2; Loop 7"]


def test_a_train_graph_is_kept_with_its_scenario_and_passes_to_those_built_on_it():
    old = [TimetableRow(train="1", station="S0", departure=60)]
    new = [TimetableRow(train="2001", station="S3", departure=90, movable=True)]
    windows = [PlacedWindow(from_station="S0", to_station="S1", start=600)]
    base = with_rows(with_new(with_new(small_line()), name="B", based_on="A"), "timetable", old)
    base = kept(
        base, "A", lambda p: with_rows(with_rows(p, "timetable", new), "placed_windows", windows)
    )
    assert (list(base.graph.timetable), base.graph.placed_windows) == (old, ())
    graph = apply_scenario(base, "B").graph
    assert (list(graph.timetable), list(graph.placed_windows)) == (new, windows)
    emptied = kept(base, "B", lambda p: with_rows(p, "timetable", ()))
    assert apply_scenario(emptied, "B").graph.timetable == ()
    assert list(apply_scenario(emptied, "A").graph.timetable) == new


def test_trains_laid_for_another_line_are_not_inherited_but_pinned_ones_are():
    pinned = TimetableRow(train="1", station="S0", departure=60)
    laid = TimetableRow(train="2001", station="S0", departure=90, movable=True)
    base = with_rows(small_line(), "timetable", [pinned, laid])
    heavier = with_new(base, measure("mass", mass_even_t=4000))
    assert apply_scenario(heavier, "A").graph.timetable == (pinned, laid)
    doubled = with_new(base, measure("second track"))
    assert apply_scenario(doubled, "A").graph.timetable == (pinned,)


def test_the_report_form_and_the_logs_belong_to_the_base():
    start = with_new(example("station-q"))
    base = kept(start, "A", lambda p: with_settings(p, organisation="Branch"))
    base = kept(base, "A", lambda p: with_rows(p, "train_log", p.station_studies.train_log[1:]))
    assert base.report.organisation == "Branch"
    assert base.station_studies.train_log == start.station_studies.train_log[1:]
    assert base.planning == start.planning


def test_an_imported_scenario_stands_on_the_one_on_show_and_the_others_stay():
    start = example("angren-pop")
    base = kept(start, HEAVY, lambda p: with_times_scenario(p, "Import", start.line.sections))
    assert base.planning.scenarios[:-1] == start.planning.scenarios
    assert base.planning.scenario("Import").based_on == HEAVY
    assert base.planning.measures[:-7] == start.planning.measures


def test_a_typed_mass_recalculates_the_times_and_does_not_pin_them():
    base = with_new(example("angren-pop"), measure("recalculated times"))
    before = apply_scenario(base, "A").line.sections
    base = kept(base, "A", lambda p: enter_setting(p, "mass_even_t", "2900"))
    assert [change.key for change in base.planning.scenario_changes] == ["mass_even_t"]
    assert sum(s.even_min for s in apply_scenario(base, "A").line.sections) > sum(
        s.even_min for s in before
    )


TABLES = ["sections", "stations", "flows", "fleet", "wagons", "profile_elements", "locomotives"]
TEXTS = st.sampled_from(["", "1", "2", "27,5", "0.7", "yes", "abc", "odd", "passenger", "11:30"])


@settings(max_examples=40)
@given(st.data())
def test_after_any_edits_the_scenario_shows_what_was_typed_and_the_base_is_unchanged(draws):
    start = base = example("angren-pop")
    name = draws.draw(st.sampled_from([HEAVY, "Half the trains at 4050 t", "4050 t, block post"]))
    key = draws.draw(st.sampled_from(TABLES))
    table = tables()[key]
    fields = [
        n for n, f in table.fields.items() if not f.about.names and f.about.refers_to != "station"
    ]
    for _ in range(4):
        shown = scenario_project(base, name)
        rows = list(table.rows(shown))
        row = draws.draw(st.integers(0, len(rows)))
        action = draws.draw(st.sampled_from(["type", "type", "insert", "delete", "setting"]))
        if action == "type":
            edited = typing(key, row, draws.draw(st.sampled_from(fields)), draws.draw(TEXTS))(shown)
        elif action == "setting":
            setting = draws.draw(
                st.sampled_from(["net_ratio", "mass_odd_t", "scheme", "window_min"])
            )
            edited = enter_setting(shown, setting, draws.draw(TEXTS))
        else:
            rows[row : row + (action == "delete")] = [table.row_type()] * (action == "insert")
            edited = with_rows(shown, key, rows)
        base = record_edit(base, name, shown, edited)
        assert data(apply_scenario(base, name)) == data(edited)
        assert data(base) == data(start)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_scenarios_survive_a_workbook(railcap, tmp_path, language):
    trains = [TimetableRow(train="2001", category="freight", station="Kul", departure=90)]
    windows = [PlacedWindow(from_station="Kul", to_station="Orzu", start=600)]
    base = example("angren-pop")
    for edit in (
        typing("stations", 1, "tracks", "4"),
        split_by_hand,
        typing("flows", 2, "category", "pick-up"),
        typing("flows", 2, "pairs", "0"),
        lambda p: enter_setting(p, "unevenness", "1,15"),
        lambda p: with_rows(with_rows(p, "timetable", trains), "placed_windows", windows),
    ):
        base = kept(base, HEAVY, edit)
    source, workbook = tmp_path / "line.railcap", tmp_path / "line.xlsx"
    save_project(base, source)
    assert railcap("convert", source, "-o", workbook, "--lang", language).status == 0
    read = read_inputs([workbook]).project
    assert (read.planning, read.line, read.graph) == (base.planning, base.line, base.graph)


def test_a_station_study_is_renamed_in_the_base_with_its_logs():
    start = with_new(example("station-q"))
    study = start.station_studies.facilities[0].study
    base = kept(start, "A", lambda project: rename_study(project, study, "North"))
    assert base == rename_study(start, study, "North")
    assert kept(start, "A", lambda p: delete_study(p, study)) == delete_study(start, study)


def test_a_scenario_gives_the_same_line_by_way_of_the_one_it_is_based_on():
    base = with_new(example("angren-pop"), measure("recalculated times"))
    base = kept(base, "A", typing("sections", 0, "odd_min", "40"))
    base = with_new(base, measure("mass", mass_even_t=2900), name="B", based_on="A")
    line = apply_scenario(base, "B").line
    assert apply_scenario(apply_scenario(base, "A"), "B").line == line
    assert line != apply_scenario(base, "A").line
    assert line.sections[0].odd_min == 40


def test_a_new_loop_splits_the_time_that_was_typed():
    base = kept(with_new(small_line()), "A", typing("sections", 1, "even_min", "20"))
    base = with_measures(base, "A", [measure("new loop", "S1", "S2", new_station="L")])
    assert periods(apply_scenario(base, "A")) == [48, 10 + 15 + 8, 10 + 15 + 8, 58]
    assert not planning_problems(base)


def test_more_trains_come_on_top_of_the_number_that_was_typed():
    base = kept(with_new(example("angren-pop")), "A", typing("flows", 0, "pairs", "8"))
    base = with_measures(base, "A", [measure("passenger trains", added_pairs=2)])
    assert apply_scenario(base, "A").traffic.flows[0].pairs == 10


def test_a_share_of_another_locomotive_leaves_the_rest_at_the_typed_mass():
    base = with_new(example("angren-pop"))
    base = kept(base, "A", lambda p: enter_setting(p, "mass_even_t", "2600"))
    half = measure("locomotive", locomotive="3UZ-ELR", share_percent=50, mass_even_t=3900)
    fleet = apply_scenario(with_measures(base, "A", [half]), "A").traffic.fleet
    assert [row.mass_even_t for row in fleet] == [3900, 2600]


def test_a_measure_that_restores_the_bases_value_wins_over_a_typed_one():
    base = kept(with_new(small_line()), "A", typing("sections", 1, "even_min", "20"))
    base = with_measures(base, "A", [measure("running times", "S1", "S2", even_min=30)])
    assert periods(apply_scenario(base, "A")) == [48, 68, 58]


def test_a_changed_measure_drops_the_typed_value_that_would_hide_it():
    base = with_new(small_line(), measure("automatic block", headway_min=8))
    base = kept(base, "A", typing("sections", 1, "headway_min", "9"))
    steps = listed_measures(base.planning, "A")[0].steps
    base = with_measures(base, "A", [measure("automatic block", headway_min=7)], steps)
    assert [s.headway_min for s in apply_scenario(base, "A").line.sections] == [7, 7, 7]


def split_by_hand(project):
    first, middle, *rest = project.line.sections
    halves = middle.replace(to_station="X", even_min=10), middle.replace(from_station="X")
    return with_rows(project, "sections", [first, *halves, *rest])


def test_typed_sections_keep_their_place_when_the_base_gains_a_row():
    base = kept(with_new(small_line()), "A", split_by_hand)
    first = Section(from_station="New", to_station="S0", even_min=10, odd_min=10)
    line = apply_scenario(with_rows(base, "sections", [first, *base.line.sections]), "A").line
    assert [section.to_station for section in line.sections] == ["S0", "S1", "X", "S2", "S3"]
    assert [section.even_min for section in line.sections] == [10, 20, 10, 30, 25]


def test_a_measure_for_the_whole_line_reaches_typed_sections():
    base = kept(with_new(small_line()), "A", split_by_hand)
    line = apply_scenario(with_measures(base, "A", [measure("second track")]), "A").line
    assert [section.main_tracks for section in line.sections] == [2, 2, 2, 2]


def test_typing_a_new_loops_name_elsewhere_renames_nothing_in_the_base():
    start = with_new(small_line(), measure("new loop", "S1", "S2", new_station="L"))
    base = kept(start, "A", typing("sections", 3, "to_station", "L"))
    assert base.line == start.line
    assert kept(base, "A", typing("sections", 3, "to_station", "S3")) == start


def test_a_new_measure_is_previewed_on_what_was_typed():
    base = kept(with_new(small_line()), "A", typing("sections", 1, "even_min", "20"))
    assert periods(state_before(base, "A").project) == [48, 58, 58]


def test_a_measure_may_stand_at_a_typed_station():
    base = kept(with_new(small_line()), "A", split_by_hand)
    base = with_measures(base, "A", [measure("second track", "X", "S2")])
    line = apply_scenario(base, "A").line
    assert [section.main_tracks for section in line.sections] == [None, None, 2, None]


def test_a_new_loop_takes_the_place_of_a_typed_block_post():
    base = kept(with_new(small_line()), "A", typing("sections", 1, "block_post", "yes"))
    base = with_measures(base, "A", [measure("new loop", "S1", "S2", new_station="L")])
    assert (base.planning.scenario_changes, periods(apply_scenario(base, "A"))[1]) == ((), 38)
