import pytest

from railcap_engine.line.crossing.conversion import with_non_stop
from railcap_engine.line.crossing.study import crossing_study
from railcap_engine.model.crossing import Loop
from railcap_engine.model.edits import with_rows, with_settings
from tests.support.lines import changed_row, line_of

# These trains need a loop of 4100 m.
LINE = line_of(
    [(18, 18), (20, 20), (20, 21), (22, 22), (22, 22)],
    loop_speed_kmh=60,
    main_track_speed_kmh=60,
    crossing_braking_even_m=1000,
    crossing_braking_odd_m=1000,
    steepest_start_grade=6,
    centralised_control=True,
    cab_signalling=True,
    automatic_stops=True,
)
READY = Loop(
    station="S2",
    layout="longitudinal",
    length_m=4100,
    site_length_m=4500,
    grade_even=6,
    grade_odd=-6,
)


def checks(project=LINE, **changes):
    study = crossing_study(with_rows(project, "loops", [READY.replace(**changes)]))
    return {check.key: check for check in study.stations[1].checks}


def failing(found):
    return {key: check.status for key, check in found.items() if check.status != "met"}


def test_a_ready_station_meets_everything():
    assert failing(checks()) == {}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"length_m": 4099}, {"loop_length": "not met"}),
        ({"length_m": None}, {"loop_length": "unknown"}),
        ({"site_length_m": 2000}, {"site_length": "not met"}),
        ({"site_length_m": 1999}, {"site_length": "not met", "layout": "not met"}),
        ({"layout": "transverse", "site_length_m": 1100}, {"site_length": "not met"}),
        ({"layout": None}, {"layout": "unknown"}),
        ({"layout": "semi-longitudinal"}, {"passenger_track": "unknown"}),
        ({"layout": "semi-longitudinal", "passenger_track_m": 449}, {"passenger_track": "not met"}),
        ({"layout": "semi-longitudinal", "passenger_track_m": 450}, {}),
        ({"grade_odd": 6.1}, {"start_odd": "not met"}),
        ({"grade_even": None}, {"start_even": "unknown"}),
    ],
)
def test_each_fault_of_the_loop_fails_its_own_condition(changes, expected):
    assert failing(checks(**changes)) == expected


def test_the_lines_equipment_is_asked_about():
    project = with_settings(LINE, cab_signalling=False, automatic_stops=None)
    assert failing(checks(project)) == {"cab_signalling": "not met", "automatic_stops": "unknown"}


def test_what_is_missing_is_said_in_metres():
    project = changed_row(LINE, "stations", 2, useful_length_m=850)
    finding = str(checks(project, length_m=None)["loop_length"].finding)
    assert finding.startswith("850 m against 4100 m needed: 3250 m short. The station's useful")
    assert "costs most" in str(checks(layout="transverse")["layout"].finding)


def test_pair_times_are_equal_but_4_to_5_minutes_shorter_beside_a_section_station():
    found = {
        station.name: check.status
        for station in crossing_study(LINE).stations
        for check in station.checks
        if check.key == "pair_times"
    }
    assert found == {"S1": "met", "S2": "met", "S3": "not met", "S4": "not met"}


def test_a_station_that_the_capacity_counts_on_is_warned_of():
    project = with_non_stop(with_rows(LINE, "loops", [READY]), ["S2"])
    assert crossing_study(project).problems == ()
    short = with_rows(project, "loops", [READY.replace(length_m=900)])
    (problem,) = crossing_study(short).problems
    assert (problem.place.key, problem.place.row) == ("stations", 2)


def test_rows_for_no_station_or_the_same_one_are_reported():
    rows = [READY, READY, Loop(station="S9"), Loop(length_m=900), Loop()]
    problems = crossing_study(with_rows(LINE, "loops", rows)).problems
    assert [problem.place.row for problem in problems] == [1, 2, 3]
