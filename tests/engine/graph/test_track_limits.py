"""The bound's use of the stations' tracks must never cut off a graph that the checker passes."""

import random

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.graph.building.search_state import BuildTask
from railcap_engine.graph.building.track_limits import TrackLimit, most_entries, track_limits
from railcap_engine.graph.building.train_by_train import packed
from railcap_engine.graph.building.upper_bound import section_bounds
from railcap_engine.graph.building.work_clock import Finds, Searcher
from railcap_engine.graph.editing import with_trains
from railcap_engine.graph.study import graph_study
from railcap_engine.model.edits import with_rows
from tests.support.graph_lines import made_line, train, with_passengers


@st.composite
def automatic_lines(draw):
    dice = random.Random(draw(st.integers(0, 10**6)))
    count = dice.randint(2, 5)
    project = made_line(
        [(dice.randint(8, 40), dice.randint(8, 40)) for _ in range(count)],
        [dice.choice((1, 2, 2, 3, 4)) for _ in range(count + 1)],
        lambda _: {"main_tracks": dice.choice((1, 1, 1, 1, 2))},
        block="automatic",
        headway_min=dice.choice((6, 12)),
        window_min=dice.choice((0, 60)),
        accel_min=dice.choice((0, 3)),
        decel_min=dice.choice((0, 2)),
        crossing_interval_min=dice.choice((0, 2)),
        arrival_interval_min=dice.choice((0, 3)),
    )
    stations = [s.replace(non_stop=dice.random() < 0.2) for s in project.line.stations]
    return with_passengers(with_rows(project, "stations", stations), dice.randint(2, 9), count)


@settings(max_examples=20)
@given(automatic_lines(), st.sampled_from([(300, 0), (0, 300), (300, 300)]))
def test_the_fullest_graphs_keep_every_limit_and_the_bound(project, counts):
    study = graph_study(project)
    task = BuildTask(study.layout, study.pinned)
    full = packed(task, Searcher(0, Finds()), counts, slope=0)
    assert all(bound.allows(full.counts) for bound in section_bounds(study.layout, study.pinned))
    for section, way in np.ndindex(len(study.layout.sections), 2):
        if study.layout.sections[section].single:
            entries = [r.entry for t in full.of_way(way) for r in t.runs if r.section == section]
            for first, last, most in track_limits(
                task.occupancy.spacing, study.pinned, section, way
            ):
                assert sum((entry - first) % 1440 <= last - first for entry in entries) <= most


def test_only_as_many_meet_a_passenger_train_as_the_station_has_spare_tracks():
    line = made_line([(30, 30)] * 2, [6, 3, 6], block="automatic", headway_min=5)
    study = graph_study(with_trains(line, [train("1", 2, 600, 620, 640)]))
    spacing = BuildTask(study.layout, study.pinned).occupancy.spacing
    # To be clear of both sections by 600, a train must enter the first by 540.
    assert track_limits(spacing, study.pinned, 0, 0) == [TrackLimit(541, 619, 2)]


def test_the_most_entries_under_a_limit():
    # 0, 10 and 20; two of those from 25 to 75; then 76, 86 and 96.
    assert most_entries(np.ones(100, bool), 0, 10, [TrackLimit(25, 75, 2)]) == 8
