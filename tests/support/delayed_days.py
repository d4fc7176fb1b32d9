"""Random timetables, and a checker for real times that shares no logic with the simulation."""

import math
import random
from itertools import combinations, pairwise

from railcap_engine.graph.checker import Checker
from railcap_engine.graph.editing import with_trains
from railcap_engine.graph.study import graph_study
from railcap_engine.graph.trains import Call, Train
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.traffic import Category
from tests.support.graph_lines import made_line, random_times
from tests.support.graph_lines import train as timed_train

SLACK = 1e-4


def file_of_trains(count, buffer, first=100, leader="passenger"):
    """Like trains "0", "1", ... that follow at the headway and a buffer, with their order kept."""
    line = made_line([(20, 20)], main_tracks=2, block="automatic", headway_min=10, window_min=0)
    starts = [(first + n * (10 + buffer)) % 1440 for n in range(count)]
    trains = [
        timed_train(str(n), 0, start, start + 20, category="passenger" if n else leader)
        for n, start in enumerate(starts)
    ]
    return with_settings(with_trains(line, trains), dispatching="keep-order")


def random_timetable(seed, plain):
    """`plain` is single track with two-track loops; otherwise every kind of section and station."""
    dice = random.Random(seed)
    count = dice.randint(2, 6)

    def section(_):
        window = {"window_start": dice.randrange(1440)}
        kinds = [{}, {"block_post": True}, {"block": "automatic"}]
        kinds += [{"main_tracks": 2, "block": "automatic"}, {"main_tracks": 2}]
        return window | ({} if plain else dice.choice(kinds))

    project = made_line(
        random_times(seed, count, 9, 25),
        2 if plain else [dice.choice((1, 2, 2, 3, 4)) for _ in range(count + 1)],
        section,
        window_min=dice.choice((0, 60, 120)),
        crossing_interval_min=dice.choice((0, 1, 2, 5)),
        arrival_interval_min=dice.choice((0, 3, 4)),
        following_interval_min=dice.choice((0, 2, 4)),
        freight_length_m=900,
    )
    if not plain:
        stations = [
            station.replace(
                non_stop=dice.random() < 0.4,
                simultaneous_reception=dice.random() < 0.3,
                useful_length_m=dice.choice((850, 1050, 1050, 1050)),
            )
            for station in project.line.stations
        ]
        project = with_rows(project, "stations", stations)
    study = graph_study(project)
    checker, trains = Checker(study.layout, study.windows), []
    for number in range(1, 200):
        train = _random_train(dice, study.layout, str(number))
        if not checker.conflicts_of(train) and len(trains) < 20:
            checker.add(train)
            trains.append(train)
    return with_trains(project, trains)


def _random_train(dice, layout, number):
    last = len(layout.sections)
    ends = dice.sample((0, last) if dice.random() < 0.8 else range(last + 1), 2)
    way, category = int(ends[0] > ends[1]), dice.choice((Category.FREIGHT, Category.PASSENGER))
    step, time, starts = 1 - 2 * way, dice.randrange(1440), True
    calls = [Call(ends[0], time, time)]
    for station in range(ends[0] + step, ends[1] + step, step):
        wait = 0 if station == ends[1] else dice.choice((0, 0, dice.randint(1, 40)))
        stops = station == ends[1] or wait > 0
        running = layout.sections[station - 1 + way].running_min(way, starts, stops)
        time += running + dice.choice((0, 0, 3)) if category is Category.FREIGHT else running - 3
        calls.append(Call(station, time, time + wait))
        time, starts = time + wait, stops
    return Train(number, category, tuple(calls))


def broken_rules(layout, windows, journeys):
    """A journey is a planned train, its entry delay, and each (arrival, departure, stops)."""
    runs = [[] for _ in layout.sections]
    visits = [[] for _ in layout.stations]
    for train, delay, times in journeys:
        yield from _alone(layout, windows, train, delay, times)
        for n, (call, time) in enumerate(zip(train.calls, times, strict=True)):
            visits[call.station].append((*time, train.way, n > 0, train.number))
        for run, (here, there) in zip(train.runs, pairwise(times), strict=True):
            runs[run.section].append((here[1], there[0], here[2], there[2], run.way, train.number))
    for n, own in enumerate(runs):
        for first, second in combinations(sorted(own), 2):
            if second[0] < first[1] + 60 and not _share_section(layout, n, first, second):
                yield "section", n, first, second
    for n, own in list(enumerate(visits))[1:-1]:
        yield from _at_station(layout.stations[n], own)


def _alone(layout, windows, train, delay, times):
    if not all(math.isfinite(time) for call in times for time in call):
        yield "never arrives", train.number
    if times[0][1] < train.departure + delay - SLACK:
        yield "enters before it is ready", train.number
    for call, planned, (arrival, departure, stops) in zip(
        train.calls, train.stops, times, strict=True
    ):
        if arrival < call.arrival - SLACK or departure < max(call.departure, arrival) - SLACK:
            yield "early", train.number, call
        kept = planned and (
            train.category != "freight" or call in (train.calls[0], train.calls[-1])
        )
        if not stops and (kept or departure > arrival + SLACK):
            yield "a stop that is not counted", train.number, call
        too_long = train.category == "freight" and not layout.stations[call.station].holds_freight
        if stops and too_long and layout.is_intermediate(call.station):
            yield "does not fit", train.number, call
    for run, ((_, entry, starts), (exit_, _, stops)) in zip(
        train.runs, pairwise(times), strict=True
    ):
        section, way = layout.sections[run.section], run.way
        accel, decel = section.accel_min[way], section.decel_min[way]
        pure = run.exit - run.entry - run.starts * accel - run.stops * decel
        pure = section.pure_min[way] if train.category == "freight" else pure
        if exit_ - entry < pure + starts * accel + stops * decel - SLACK:
            yield "too fast", train.number, run
        for day in range(int(entry // 1440) - 1, int(exit_ // 1440) + 1):
            if windows[run.section] is not None:
                opens = windows[run.section] + 1440 * day
                if exit_ > opens + SLACK and entry < opens + section.window_min - SLACK:
                    yield "window", train.number, run


def _share_section(layout, n, first, second):
    section = layout.sections[n]
    (in1, out1, _, stops1, way1, _), (in2, out2, starts2, _, way2, _) = first, second
    if way1 != way2:
        station = layout.stations[n + way2]
        needed = station.crossing_min if starts2 else station.arrival_min
        non_stop = _non_stop(station, stops1 or starts2, in2 - out1)
        return not section.single or non_stop or in2 - out1 >= needed - SLACK
    if section.automatic:
        gap = min(in2 - in1, out2 - out1)
    elif section.post:
        share = section.post[way1] / 1000
        gap = min(in2 - (in1 + share * (out1 - in1)), in2 + share * (out2 - in2) - out1)
    else:
        gap = in2 - out1
    return gap >= section.following_min[way1] - SLACK


def _non_stop(station, either_stops, gap):
    allowed = station.non_stop_min
    return allowed is not None and not either_stops and abs(gap) <= allowed + SLACK


def _at_station(station, visits):
    for time, *_ in visits:
        there = [v for v in visits if v[0] <= time < v[1] + 1 - SLACK]
        if len(there) > station.tracks:
            yield "tracks", station.name, there
    arrivals = [visit for visit in visits if visit[4]] if station.separates_arrivals else []
    for one, two in combinations(arrivals, 2):
        gap = abs(one[0] - two[0])
        close = one[3] != two[3] and gap < station.arrival_min - SLACK
        if close and not _non_stop(station, one[2] or two[2], gap):
            yield "arrivals", station.name, one, two
