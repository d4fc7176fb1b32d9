import pydantic
import pytest

from railcap_engine.model.edits import enter_cells, enter_setting, with_settings
from railcap_engine.model.problems import Place, rejected_entries
from tests.support.lines import changed_row, line_of


@pytest.fixture
def project():
    return changed_row(line_of([(10, 10), (20, 20)]), "stations", 1, tracks=4)


def tracks(project):
    return [(station.name, station.tracks) for station in project.line.stations]


def test_renaming_a_station_renames_its_sections(project):
    renamed = enter_cells(project, "stations", {(1, "name"): "Kul"})
    assert [section.name for section in renamed.line.sections] == ["S0 – Kul", "Kul – S2"]


def test_retyping_both_mentions_of_a_station_carries_its_data(project):
    project = enter_cells(project, "sections", {(0, "to_station"): "Kul"})
    project = enter_cells(project, "sections", {(1, "from_station"): "Kul"})
    assert tracks(project) == [("S0", None), ("Kul", 4), ("S2", None)]


def test_pasting_another_line_neither_moves_nor_drops_station_data(project):
    pasted = enter_cells(project, "sections", {(0, "to_station"): "X", (1, "from_station"): "X"})
    assert tracks(pasted) == [("S0", None), ("X", None), ("S2", None), ("S1", 4)]


def test_a_rename_onto_another_station_does_not_merge_them(project):
    clashed = enter_cells(project, "stations", {(1, "name"): "S0"})
    assert clashed.line.sections == project.line.sections


def test_a_rejected_setting_is_reported_until_it_is_cleared(project):
    bad = enter_setting(with_settings(project, accel_min=3), "accel_min", "three")
    assert bad.line.accel_min == 3
    assert [problem.place for problem in rejected_entries(bad)] == [Place("accel_min")]
    assert enter_setting(bad, "accel_min", "") == project


def test_the_api_refuses_a_value_out_of_range(project):
    with pytest.raises(pydantic.ValidationError, match="window_min"):
        with_settings(project, window_min=1440)


def test_an_edit_keeps_the_identity_of_other_groups(project):
    assert with_settings(project, unevenness=1.05).line is project.line
