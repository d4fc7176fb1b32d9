"""Each rule at its very limit, and one minute past it, at noon and across midnight."""

import json

import pytest

from railcap_engine.graph.checker import Rule, check_graph
from railcap_engine.graph.study import graph_study
from railcap_engine.graph.trains import Call, Train
from railcap_engine.model.edits import with_rows
from railcap_engine.model.graph import TimetableRow
from railcap_engine.model.problems import Place
from railcap_engine.model.traffic import Category
from railcap_engine.reports.graph.problems import conflict_text
from tests.support.graph_lines import (
    DATA,
    made_line,
    reference_case,
    train,
    with_station,
)


@pytest.mark.parametrize("name", ["graph-freight-only", "graph-mixed"])
def test_the_known_graphs_pass(name):
    study = graph_study(reference_case(name))
    numbers, trains = study.layout.station_numbers, []
    for known in json.loads((DATA / name / "known-graph.json").read_text()):
        calls = []
        for call in known["calls"]:
            times = [t for t in (call["arrival"], call["departure"]) if t is not None]
            calls.append(Call(numbers[call["station"]], times[0], times[-1]))
        category = Category.PASSENGER if known["number"] in study.by_number else Category.FREIGHT
        trains.append(Train(known["number"], category, tuple(calls)))
    pairs = json.loads((DATA / name / "case.json").read_text())["known_pairs"]
    assert study.layout.freight_counts(trains) == (pairs, pairs)
    assert check_graph(study.layout, trains, study.windows) == []
    assert set(study.trains) <= {train.within_day() for train in trains}


def line(tracks=3, section=None, station=None, **settings):
    """20 min a section; start 2, stop 1; crossing 2, arrival 3, following 4; headway 10."""
    project = made_line([(20, 20)] * 2, tracks, section, **{"window_min": 0, **settings})
    return with_station(project, 1, **(station or {}))


def post(position=0.5):
    return line(section=lambda n: {"block_post": True, "post_position": position})


DOUBLE = {"main_tracks": 2, "block": "automatic"}
THROUGH = train("2", 0, 0, 20, 40)

# Each gives its trains for a number of minutes past the limit.
CASES = {
    "pure time with a start": (
        Rule.RUNNING_TIME,
        line(),
        lambda d: [train("2", 0, 0, 22 - d, 50, category="freight")],
    ),
    "pure time with a start and a stop": (
        Rule.RUNNING_TIME,
        line(),
        lambda d: [train("2", 0, 0, (23 - d, 30), 53, category="freight")],
    ),
    "starting after the opposing train": (
        Rule.CROSSING,
        line(),
        lambda d: [THROUGH, train("1", 2, -15, (5, 22 - d), 45)],
    ),
    "passing after the opposing train": (
        Rule.CROSSING,
        line(station={"simultaneous_reception": True}),
        lambda d: [train("2", 0, 0, (20, 40), 60), train("1", 2, 0, 23 - d, 45)],
    ),
    "leaving a terminal": (
        Rule.CROSSING,
        line(),
        lambda d: [THROUGH, train("1", 2, 42 - d, 62, 82)],
    ),
    "a station's own interval": (
        Rule.CROSSING,
        line(station={"crossing_interval_min": 5.5}),
        lambda d: [THROUGH, train("1", 2, -15, (5, 26 - d), 45)],
    ),
    "opposing arrivals": (
        Rule.ARRIVAL,
        line(),
        lambda d: [train("2", 0, 0, (20, 40), 60), train("1", 2, 0, (23 - d, 40), 60)],
    ),
    "opposing arrivals where double track begins": (
        Rule.ARRIVAL,
        line(section=lambda n: DOUBLE if n else {}),
        lambda d: [THROUGH, train("1", 2, -5, (17 + d, 40), 60)],
    ),
    "non-stop crossing": (
        Rule.OPPOSING,
        line(station={"non_stop": True}),
        lambda d: [THROUGH, train("1", 2, 0, 22 + d, 45)],
    ),
    "following": (Rule.FOLLOWING, line(), lambda d: [THROUGH, train("4", 0, 24 - d, 50, 70)]),
    "following on double track": (
        Rule.FOLLOWING,
        line(main_tracks=2),
        lambda d: [THROUGH, train("4", 0, 24 - d, 50, 70)],
    ),
    "up to a block post": (
        Rule.FOLLOWING,
        post(0.75),
        lambda d: [THROUGH, train("4", 0, 19 - d, 45, 70)],
    ),
    "past a block post": (
        Rule.FOLLOWING,
        post(0.75),
        lambda d: [train("1", 2, 0, 20), train("3", 2, 19 - d, 39 - d)],
    ),
    "headway at entry": (
        Rule.HEADWAY,
        line(**DOUBLE),
        lambda d: [THROUGH, train("4", 0, 10 - d, 35, 60)],
    ),
    "headway at exit": (
        Rule.HEADWAY,
        line(block="automatic"),
        lambda d: [THROUGH, train("4", 0, 15, 35, 50 - d)],
    ),
    "a passing train needs a track": (
        Rule.TRACKS,
        line(1, **DOUBLE),
        lambda d: [THROUGH, train("1", 2, -10, (10, 19 + d), 45)],
    ),
    "three trains on two tracks": (
        Rule.TRACKS,
        line(2, **DOUBLE),
        lambda d: [
            train("2", 0, -20, (0, 60), 80),
            train("1", 2, -10, (10, 30), 50),
            train("4", 0, 10, (31 - d, 40), 60),
        ],
    ),
    "too long to stop": (
        Rule.LENGTH,
        line(station={"useful_length_m": 850}, freight_length_m=900),
        lambda d: [train("2", 0, 0, (25, 25 + d), 50, category="freight")],
    ),
}
HOURS = [720, 1405, 1418, 1419, 1420, 1421, 1430, 1439]


def broken(project, trains, shift=0, windows=(None, None)):
    layout = graph_study(project).layout
    trains = [train.shifted(shift).within_day() for train in trains]
    found = [check_graph(layout, order, windows) for order in (trains, trains[::-1])]
    assert {c.rule for c in found[0]} == {c.rule for c in found[1]}
    for conflict in found[0]:
        assert all(number in str(conflict_text(conflict, layout)) for number in conflict.trains)
    return {conflict.rule for conflict in found[0]}


@pytest.mark.parametrize("case", CASES)
def test_a_rule_holds_at_its_limit_and_breaks_a_minute_past_it(case):
    rule, project, trains = CASES[case]
    for shift in HOURS:
        assert broken(project, trains(0), shift) == set(), shift
        assert broken(project, trains(1), shift) == {rule}, shift


@pytest.mark.parametrize("shift", HOURS)
def test_trains_neither_meet_nor_overtake_inside_a_section(shift):
    meeting = [THROUGH, train("1", 2, 10, 30, 50)]
    assert broken(line(), meeting, shift) == {Rule.OPPOSING}
    assert broken(line(**DOUBLE), meeting, shift) == set()
    overtaking = [train("2", 0, 0, 60), train("4", 0, 20, 30)]
    assert broken(line(**DOUBLE), overtaking, shift) == {Rule.OVERTAKING}


@pytest.mark.parametrize("shift", HOURS)
def test_a_train_may_leave_as_the_window_opens_and_enter_as_it_ends(shift):
    project = line(window_min=60)
    for opens, expected in ((20, set()), (19, {Rule.WINDOW}), (-60, set()), (-59, {Rule.WINDOW})):
        assert broken(project, [THROUGH], shift, ((shift + opens) % 1440, None)) == expected
    assert broken(line(window_min=5), [THROUGH], shift, ((shift + 8) % 1440, None)) == {Rule.WINDOW}


def test_on_single_track_opposing_arrivals_are_free_only_where_the_station_is_marked():
    both = [train("2", 0, 0, (20, 40), 60), train("1", 2, 0, (20, 40), 60)]
    assert broken(line(), both) == {Rule.ARRIVAL}
    assert broken(line(station={"simultaneous_reception": True}), both) == set()
    assert broken(line(station={"non_stop": True}), both) == {Rule.ARRIVAL}


@pytest.mark.parametrize("non_stop", [False, True])
@pytest.mark.parametrize("apart", range(6))
def test_opposing_arrivals_are_free_between_double_track_sections(apart, non_stop):
    project = line(station={"non_stop": non_stop}, arrival_interval_min=6, **DOUBLE)
    assert broken(project, [THROUGH, train("1", 2, 0, 20 + apart, 45)]) == set()
    assert graph_study(project).problems == ()


def test_a_stay_that_the_graph_does_not_hold_a_track_for_is_named():
    rows = [
        TimetableRow(train="6", category="suburban", station="S0", arrival=500, departure=600),
        TimetableRow(station="S1", arrival=620, departure=700),
    ]
    (problem,) = graph_study(with_rows(line(), "timetable", rows)).problems
    assert problem.place == Place("timetable", 1)
    assert "begin or end: 6." in str(problem)
    rows[1] = rows[1].replace(departure=620)
    assert graph_study(with_rows(line(), "timetable", rows)).problems == ()


def test_a_conflict_names_the_time_the_place_and_the_trains():
    project = line()
    layout = graph_study(project).layout
    (conflict,) = check_graph(layout, [THROUGH, train("1", 2, 41, 61, 81)], (None, None))
    assert str(conflict_text(conflict, layout)) == (
        "00:41, S1 – S2: 1 leaves S2 1 min after the opposing 2 comes; 2 min are needed."
    )
