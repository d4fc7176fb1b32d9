import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.model.edits import with_settings
from railcap_engine.model.problems import Place
from railcap_engine.model.station_logs import LoggedTrain, StationTrack
from railcap_engine.reports.chart import Boxes, Chart, Style
from railcap_engine.reports.document import Table, figures_in
from railcap_engine.reports.report import build_report
from railcap_engine.reports.station.logs import log_blocks, train_log_tables
from railcap_engine.station.results import station_result
from tests.support.figures import assert_workings_hold
from tests.support.station_cases import long_log, project_of, train

TRACKS = [StationTrack(park="A", track="1", useful_length_m=850)]


def log_of(*rows, **members):
    return station_result(project_of(train_log=rows, **members)).log


def faults(*rows, **members):
    return [(str(f.kind), f.stay.label) for f in log_of(*rows, **members).faults]


def bars(project, style):
    chart = next(b for b in log_blocks(station_result(project)) if isinstance(b, Chart))
    marks = (m for m in chart.marks if isinstance(m, Boxes) and m.style is style)
    return [(box.x0, box.x1) for mark in marks for box in mark.boxes]


@pytest.mark.parametrize(
    ("arrival", "departure", "dwell"),
    [
        ("23:30", "0:10", 40),
        ("23:30", "24:10", 40),
        ("24:30", "1:10", 40),
        ("10:00", "10:00", 0),
        ("10:00", "11:00", 1500),
    ],
)
def test_a_dwell_over_midnight_or_of_more_than_a_day_agrees(arrival, departure, dwell):
    log = log_of(train("1", arrival, departure, dwell_min=dwell), dwell_source="clock")
    assert (log.faults, log.dwell_total.value) == ([], dwell)
    assert assert_workings_hold([log.dwell_total]) == 3


def test_an_empty_dwell_comes_from_the_clock_and_a_train_with_neither_is_left_out():
    (park,) = log_of(train("1", "1:00", "2:00"), train("2", "3:00", None)).parks
    assert (park.total.value, park.mean.value, park.counted) == (60, 60, 1)


def test_trains_overlap_across_midnight_but_not_end_to_end():
    late = train("1", "23:00", "1:00")
    assert faults(train("2", "0:30", "2:00"), late) == [("overlap", "2")]
    assert faults(train("2", "1:00", "23:00"), late) == []
    assert faults(train("2", "0:30", "2:00", park="B"), late) == []


def test_hours_past_24_tell_the_days_apart():
    assert faults(train("1", "5:40", "10:50"), train("2", "29:40", "9:50")) == []


def test_a_train_with_no_departure_holds_its_track_only_for_its_recorded_dwell():
    second = train("2", "2:00", "3:00")
    assert faults(train("1", "1:00", None), second) == [("no-departure", "1")]
    assert ("overlap", "2") in faults(train("1", "1:00", None, dwell_min=90), second)


@given(st.lists(st.tuples(st.integers(0, 143), st.integers(1, 60)), max_size=6))
def test_overlaps_are_those_found_by_marking_the_day_in_ten_minute_steps(spans):
    rows = [
        LoggedTrain(track="1", arrival=10 * start, departure=10 * ((start + steps) % 144))
        for start, steps in spans
    ]
    held = [{(start + step) % 144 for step in range(steps)} for start, steps in spans]
    clashing = {a for a, x in enumerate(held) for b, y in enumerate(held) if a != b and x & y}
    pairs = [(f.stay.entry.row, f.other.entry.row) for f in log_of(*rows).faults]
    assert {row for pair in pairs for row in pair} == clashing
    assert all(a != b and held[a] & held[b] for a, b in pairs)


def test_a_train_longer_than_its_track_is_reported_at_the_cell_that_says_so():
    log = log_of(
        train("1", "1:00", "2:00", length_m=850, wagons=70),
        train("2", "2:00", "3:00", length_m=851),
        train("3", "3:00", "4:00", wagons=61),
        station_tracks=TRACKS,
    )
    assert [fault.problem.place for fault in log.faults] == [
        Place("train_log", 1, "length_m"),
        Place("train_log", 2, "wagons"),
    ]
    assert "about 854 m long at 14 m a wagon" in str(log.faults[1].problem)


def test_a_track_is_unknown_only_where_tracks_are_listed():
    rows = [
        train("1", "1:00", "2:00", track="9"),
        train("2", "1:00", "2:00", park="B"),
        train("3", "1:00", "2:00", park=""),
    ]
    assert faults(*rows) == []
    assert faults(*rows, station_tracks=TRACKS) == [("unknown-track", "1"), ("unknown-track", "2")]


def test_dwell_is_added_by_kind_whatever_the_destination():
    (park,) = log_of(
        train("1", "1:00", "2:00", train_type="Passing (A)"),
        train("2", "3:00", "3:30", train_type="passing (G')"),
        train("3", "4:00", "4:10", train_type="Suburban"),
    ).parks
    assert [(k.name, k.total.value) for k in park.kinds] == [("Passing", 90), ("Suburban", 10)]


def test_the_chart_carries_a_stay_over_its_edge():
    project = project_of(train_log=[train("1", "23:00", "1:00")])
    assert bars(project, Style.FIRST) == [(1380, 1440), (0, 60)]
    assert bars(with_settings(project, log_day_start=360), Style.FIRST) == [(1380, 1500)]


def test_a_long_logs_sums_keep_their_working():
    project = long_log(450, 5)
    result = station_result(project)
    assert result.log.dwell_total.value == sum(
        r.dwell_min for r in project.station_studies.train_log
    )
    assert assert_workings_hold(figures_in(log_blocks(result)))
    assert len(bars(project, Style.ALERT)) < 45


def test_the_printed_log_has_all_that_was_recorded():
    def printed(row, **members):
        (table,) = train_log_tables(log_of(row, **members))
        return dict(zip(map(str, table.headings), table.rows[0].cells, strict=True))

    row = train("2001", "23:30", "0:10", dwell_min=55, wagons=57, length_m=830)
    cells = printed(row, dwell_source="clock")
    assert cells["Dwell, min"].value == 40
    assert [cells[h] for h in ("As recorded, min", "Wagons", "Length, m")] == [55, 57, 830]
    assert len(printed(train("2001", "23:30", "0:10", dwell_min=55))) == len(cells) - 3


def test_the_report_prints_a_logged_train_once():
    (part,) = build_report(project_of(train_log=[train("2001", "23:30", "0:10")])).parts
    rows = [row for block in part.blocks if isinstance(block, Table) for row in block.rows]
    assert sum("2001" in row.cells for row in rows) == 1
