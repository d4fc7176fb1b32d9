import pytest

from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import enter_cells, with_rows, with_settings
from railcap_engine.model.traffic import Category, TrainFlow
from railcap_engine.study import starting_points as start
from tests.support.lines import line_of


def with_passengers(**settings):
    project = line_of([(20, 21)], **settings)
    return with_rows(project, "flows", [TrainFlow(category="passenger", pairs=3)])


@pytest.mark.parametrize(("tracks", "usual"), [(1, 1.3), (2, 2.0)])
def test_a_usual_coefficient_is_labelled_until_it_is_typed_over(tracks, usual):
    project = start.with_usual_displacement(with_passengers(main_tracks=tracks), 0)
    assert project.traffic.flows[0].displacement == usual
    assert [c.subject for c in start.without_outdated_caveat(project).description.caveats] == [
        "flows"
    ]
    typed = enter_cells(project, "flows", {(0, "displacement"): "1.17"})
    assert start.without_outdated_caveat(typed).description.caveats == ()


def test_a_typed_coefficient_outlives_a_change_of_category():
    project = enter_cells(with_passengers(), "flows", {(0, "displacement"): "1.3"})
    project = enter_cells(project, "flows", {(0, "category"): "pick-up"})
    assert start.with_usual_displacement(project, 0, Category.PASSENGER) is project


def test_the_template_station_limits_a_double_track_line_and_lets_it_go():
    project = start.with_station_template(line_of([(9, 9)], main_tracks=2, block="automatic"), "Q")
    limited = start.with_station_limiting(project, "Q")
    assert start.limits_line(limited, "Q")
    assert line_capacity(limited).limited_by.name == "Q: Sorting hump"
    assert start.with_station_limiting(limited, "Q", limits=False) == project


def test_the_templates_wagons_are_the_freight_trains_where_there_is_one():
    def wagons(project):
        rows = start.with_station_template(project, "Q").station_studies.facilities
        return {row.wagons_per_train for row in rows}

    line = line_of([(9, 9)], mass_even_t=4000, mass_odd_t=4000)
    assert wagons(line) == {55}
    assert wagons(with_settings(line, locomotive="VL80S", ready_mix="loaded")) == {None}
