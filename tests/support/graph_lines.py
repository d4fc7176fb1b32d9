"""The lines that the train graph is tested and measured on."""

import json
import random
from dataclasses import replace

from railcap_engine.files.inputs import read_inputs
from railcap_engine.graph.building.cheapest_path import around, cheapest_path
from railcap_engine.graph.building.search_state import BuildTask
from railcap_engine.graph.editing import with_trains
from railcap_engine.graph.laying import lay_train
from railcap_engine.graph.study import graph_study
from railcap_engine.graph.trains import Call, Train
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section, Station
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category
from tests.support.lines import changed_row
from tests.support.paths import TEST_DATA

DATA = TEST_DATA / "graph"


def reference_case(name):
    folder = DATA / name
    settings = json.loads((folder / "case.json").read_text())["settings"]
    return with_settings(read_inputs(sorted(folder.glob("*.csv"))).project, **settings)


def made_line(times, tracks=3, section=None, **settings):
    """Stations S0, S1, ... `tracks` is one count or a list; `section` gives a row's own cells."""
    sections = [
        Section(
            from_station=f"S{n}",
            to_station=f"S{n + 1}",
            length_km=round((even + odd) / 3, 1),
            even_min=even,
            odd_min=odd,
            **(section(n) if section else {}),
        )
        for n, (even, odd) in enumerate(times)
    ]
    counts = tracks if isinstance(tracks, list) else [tracks] * (len(times) + 1)
    stations = [Station(name=f"S{n}", tracks=count) for n, count in enumerate(counts)]
    project = with_rows(with_rows(Project(), "stations", stations), "sections", sections)
    return with_settings(project, **settings)


def with_station(project, row, **changes):
    return changed_row(project, "stations", row, **changes)


def receiving_at_once(project):
    stations = [s.replace(simultaneous_reception=True) for s in project.line.stations]
    return with_rows(project, "stations", stations)


def train(number, origin, *times, category="passenger", pinned=True, step=None):
    """From a station toward the far end; a time is a minute, or (arrival, departure)."""
    step = step or (1 if origin == 0 else -1)
    pairs = (time if isinstance(time, tuple) else (time, time) for time in times)
    calls = tuple(Call(origin + step * n, *pair) for n, pair in enumerate(pairs))
    return Train(number, Category(category), calls, pinned)


def crowded_graph(trains, stations):
    """Trains laid by the clock alone on double track, for measuring the window."""
    line = made_line(
        random_times(7, stations - 1, 6, 12), 4, main_tracks=2, block="automatic", headway_min=5
    )
    line = receiving_at_once(with_settings(line, window_min=0))
    study, laid = graph_study(line), []
    for n in range(trains):
        ends = (0, stations - 1)[:: 1 - 2 * (n % 2)]
        category = Category.PASSENGER if n % 10 < 2 else Category.FREIGHT
        minute = n // 2 * 2880 // trains
        laid.append(lay_train(study.layout, study.times, str(2002 + n), category, *ends, minute, 1))
    laid = [replace(t, pinned=t.category is Category.PASSENGER) for t in laid]
    return with_trains(line, laid)


def random_times(seed, count, least, most):
    dice = random.Random(seed)
    return [(t := dice.randint(least, most), t + dice.randint(-2, 2)) for _ in range(count)]


def with_passengers(project, pairs, seed=0, speed=0.72):
    """Adds pairs of faster pinned trains at random hours, with no conflict among them."""
    quick = [
        s.replace(even_min=max(s.even_min * speed, 1), odd_min=max(s.odd_min * speed, 1))
        for s in project.line.sections
    ]
    task = BuildTask(graph_study(with_rows(project, "sections", quick)).layout, ())
    dice, trains = random.Random(seed), []
    for k in range(2 * pairs):
        minute = (k // 2 + dice.random()) * 1440 / pairs
        if found := cheapest_path(task.occupancy, k % 2, around(minute, 0.3)):
            task.occupancy.add([found])
            trains.append(Train(str(52 + k), Category.PASSENGER, found.calls))
    return with_trains(project, trains)


def _two_track_loops():
    return made_line(random_times(1, 9, 14, 26), tracks=2)


def _loops_and_passengers():
    tracks = [6, 2, 3, 2, 2, 3, 2, 3, 2, 2, 6]
    return with_passengers(made_line(random_times(2, 10, 13, 25), tracks), 4, seed=2)


def _twenty_stations():
    tracks = [6, *([3, 3, 4, 2, 3, 3] * 3), 6]
    return with_passengers(made_line(random_times(3, 19, 11, 22), tracks), 7, seed=3)


def _double_track(**asked):
    line = made_line(
        random_times(4, 11, 9, 16), 5, main_tracks=2, block="automatic", headway_min=8, **asked
    )
    return with_passengers(line, 8, seed=4)


def _automatic_block():
    line = made_line(random_times(5, 8, 14, 24), 4, block="automatic")
    return with_passengers(line, 4, seed=5)


def _mixed_track():
    def section(n):
        double = {"main_tracks": 2, "block": "automatic"}
        return double if n in (0, 1, 5, 9) else {"block_post": n in (3, 7)}

    project = made_line(random_times(6, 10, 14, 26), 3, section)
    stations = [
        s.replace(non_stop=s.name in ("S3", "S4"), simultaneous_reception=s.name == "S1")
        for s in project.line.stations
    ]
    return with_passengers(with_rows(project, "stations", stations), 5, seed=6)


LINES = {
    "graph-freight-only": lambda: reference_case("graph-freight-only"),
    "graph-mixed": lambda: reference_case("graph-mixed"),
    "graph-automatic": lambda: reference_case("graph-automatic"),
    "two-track-loops": _two_track_loops,
    "loops-and-passengers": _loops_and_passengers,
    "twenty-stations": _twenty_stations,
    "automatic-block": _automatic_block,
    "mixed-track": _mixed_track,
    "double-track-100": lambda: _double_track(freight_even_trains=100),
    "double-track-most": _double_track,
}
