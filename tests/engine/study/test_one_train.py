"""Every page takes the freight train from its locomotives, mass and wagon mix."""

import json
from pathlib import Path

import pytest

from railcap_engine import open_project
from railcap_engine.files.examples import load_example
from railcap_engine.files.project_file import parse_project, project_json
from railcap_engine.graph.study import graph_study
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.crossing.conversion import conversion_order
from railcap_engine.line.crossing.intervals import project_intervals
from railcap_engine.line.crossing.study import crossing_study, unmet_conditions
from railcap_engine.line.mixed.study import mixed_study
from railcap_engine.line.mixed.sweeps import freight_by_trains
from railcap_engine.model.crossing import Loop, SignalBlock
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section, Station
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.problems import Place
from railcap_engine.model.rolling_stock import Locomotive
from railcap_engine.model.station import Facility
from railcap_engine.model.station_logs import LoggedTrain
from railcap_engine.reports.catalogue import sheets_of
from railcap_engine.reports.crossing.sheet import crossing_blocks
from railcap_engine.reports.mixed.sheet import mixed_traffic_blocks
from railcap_engine.station.results import station_result
from tests.support.trains import EVEN, LOADED, ODD, freight

LOCOMOTIVE = Locomotive(
    name="L", mass_t=200, length_m=30, design_speed_kmh=45, design_effort_kn=500, top_speed_kmh=60
)
# Wagons of 80 t and 16 m: 50 of them make 830 m with the locomotive, and 25 make 430 m.
TRAIN = with_settings(
    with_rows(freight("L", [LOADED.replace(length_m=16)]), "locomotives", [LOCOMOTIVE]),
    mass_even_t=4000,
    mass_odd_t=2000,
    crossing_braking_even_m=900,
    crossing_braking_odd_m=900,
)
LINE = with_rows(
    TRAIN,
    "sections",
    [Section(from_station=a, to_station=b, even_min=20, odd_min=20) for a, b in ("AB", "BC")],
)


def texts(blocks):
    return " ".join(str(getattr(block, "text", "")) for block in blocks)


def test_the_loop_takes_each_directions_train():
    ends = crossing_study(TRAIN).design.ends
    assert [(e.train_length.value, e.speed.value) for e in ends.values()] == [(830, 50), (430, 60)]
    assert "830 m (from the freight train)" in texts(crossing_blocks(TRAIN))


def test_the_high_speed_study_takes_the_longer_train():
    typed = with_settings(
        with_rows(TRAIN, "wagons", []), mixed_freight_length_m=830, mixed_freight_speed_kmh=60
    )
    intervals = [mixed_study(project).calculated_interval.value for project in (TRAIN, typed)]
    assert intervals[0] == pytest.approx(intervals[1])


def test_a_typed_length_overrides_and_says_so():
    project = with_settings(TRAIN, crossing_length_even_m=700, crossing_length_odd_m=700)
    study = crossing_study(project)
    assert [study.design.ends[d].train_length.value for d in (EVEN, ODD)] == [700, 700]
    assert "in place of the freight train's 430 m" in texts(crossing_blocks(project))
    assert [problem.place for problem in study.problems] == [Place("crossing_length_even_m")]


def test_the_headway_and_a_study_with_no_train_take_the_tracks_length():
    project = with_settings(TRAIN, useful_length_m=1050)
    project = with_rows(project, "signal_blocks", [SignalBlock(length_m=2000)] * 3)
    assert project_intervals(project).built[0].total.value == pytest.approx(7.05)
    assert mixed_study(with_rows(project, "wagons", [])).train.length.value == 1050


def test_the_graph_stops_the_train_only_where_it_fits():
    project = with_rows(LINE, "stations", [Station(name="B", tracks=3, useful_length_m=800)])
    study = graph_study(project)
    assert not study.layout.stations[1].holds_freight
    assert "830 m long" in str(study.problems[0])
    for fitting in ({"mass_even_t": 3800}, {"freight_length_m": 800}):
        assert graph_study(with_settings(project, **fitting)).layout.stations[1].holds_freight


def test_a_station_takes_the_wagons_that_it_leaves_out_from_the_train():
    lead = Facility(name="Lead", kind="lead", time_per_train_min=30)
    project = with_rows(TRAIN, "facilities", [lead])
    result = station_result(with_rows(project, "train_log", [LoggedTrain(wagons=10)]))
    assert result.capacity.facilities[0].governing.value == pytest.approx(48 * (50 + 25) / 2)
    assert result.log.stays[0].length_m == 160


def test_a_project_of_the_first_release_keeps_its_values_and_gains_no_sheet():
    data = Path(__file__).parents[2] / "compatibility" / "data"
    project = open_project(data / "format-1-angren-pop.railcap")
    assert [figure.value for figure in mixed_study(project).train] == [70, 850]
    assert not {"crossing", "mixed_traffic"} & {sheet.key for sheet in sheets_of(project)}


def test_a_stations_unmet_conditions_are_those_that_fail_not_those_unknown():
    assert unmet_conditions(LINE, "B") == ()
    short = with_rows(LINE, "loops", [Loop(station="B", length_m=1000)])
    assert [check.key for check in unmet_conditions(short, "B")] == ["loop_length"]


@pytest.mark.parametrize("limit", [OtherLimit(pairs=50), OtherLimit(facility="Lead")])
def test_the_high_speed_sheet_gives_the_resulting_pairs(limit):
    lead = Facility(name="Lead", kind="lead", time_per_train_min=120, wagons_per_train=50)
    free = with_rows(load_example("tashkent-yangiyer"), "facilities", [lead])
    project = with_rows(free, "other_limits", [limit])
    study, pairs = mixed_study(project), line_capacity(project).figures.freight_pairs.value
    assert pairs < line_capacity(free).figures.freight_pairs.value
    assert [v.freight_pairs.value for v in study.variants if v.in_use] == [pairs]
    assert freight_by_trains(study, False, [study.trains.value]) == [pairs]
    assert "not by a section" in texts(mixed_traffic_blocks(project))


def test_the_order_of_conversion_ends_at_another_limit():
    today = line_capacity(LINE).figures.capacity_pairs.value
    assert conversion_order(LINE).stages
    capped = with_rows(LINE, "other_limits", [OtherLimit(name="Substation", pairs=today - 1)])
    assert conversion_order(capped).stages == ()
    assert "still limits: Substation" in texts(crossing_blocks(capped))


def test_the_first_releases_speed_table_stays_with_the_train_locomotive():
    path = Path(__file__).parents[2] / "compatibility" / "data" / "format-1-angren-pop.railcap"
    document = json.loads(path.read_bytes())
    document["rolling_stock"]["locomotive"] = "3UZ-ELR"
    stock = parse_project(json.dumps(document).encode(), path).rolling_stock
    assert {row.locomotive for row in stock.speed_by_mass} == {"3UZ-ELR"}
    saved_now = with_settings(open_project(path), locomotive="3UZ-ELR")
    assert parse_project(project_json(saved_now), path) == saved_now
