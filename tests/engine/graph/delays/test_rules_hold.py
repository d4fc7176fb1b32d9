"""Every simulated day keeps the graph's rules, and every train reaches its end."""

import numpy as np
import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.graph.delays.inputs import planned_graph
from railcap_engine.graph.delays.keep_order import KeptOrder
from railcap_engine.graph.delays.priority import dispatched, moved_paths
from railcap_engine.graph.delays.schedule import Schedule
from railcap_engine.graph.editing import with_trains
from railcap_engine.model.delays import Dispatching
from tests.support.delayed_days import broken_rules, random_timetable
from tests.support.graph_lines import made_line, train, with_station

MEANS_MIN = (0, 2, 20, 200)


def paths_of(schedule, actual, trial):
    visits = list(zip(*(times[:, trial].tolist() for times in actual), strict=True))
    return [visits[a : b + 1] for a, b in zip(schedule.first_call, schedule.last_call, strict=True)]


def faults(schedule, delays, paths):
    journeys = zip((journey.train for journey in schedule.journeys), delays, paths, strict=True)
    return list(broken_rules(schedule.layout, schedule.windows, journeys))


def check_days(project, seed):
    schedule, dice = Schedule(planned_graph(project)[0]), np.random.default_rng(seed)
    shape = len(schedule.journeys), len(MEANS_MIN)
    delays = dice.exponential(MEANS_MIN, shape) * (dice.random(shape) < 0.5)
    kept = KeptOrder(schedule).run(delays)
    planned = [
        [(*call[1:], stops) for call, stops in zip(j.train.calls, j.train.stops, strict=True)]
        for j in schedule.journeys
    ]
    for trial, own in enumerate(delays.T):
        for paths in (paths_of(schedule, kept, trial), moved_paths(schedule, own)):
            assert faults(schedule, own, paths) == []
            assert own.any() or paths == planned


@pytest.mark.parametrize("seed", range(6))
def test_single_track_with_two_track_loops(seed):
    check_days(random_timetable(seed, plain=True), seed)


@pytest.mark.parametrize("seed", range(12))
def test_every_kind_of_section_and_station(seed):
    check_days(random_timetable(seed, plain=False), seed)


def test_a_full_graph():
    check_days(load_example("angren-pop"), 1)


@pytest.mark.parametrize("seed", range(3))
def test_a_non_stop_crossing(seed):
    line = with_station(made_line([(20, 20)] * 2, 2, window_min=0), 1, non_stop=True)
    trains = [train(f"{h}e", 0, h, h + 20, h + 40) for h in range(0, 1440, 120)]
    trains += [train(f"{h}o", 2, h + 1, h + 21, h + 41) for h in range(0, 1440, 120)]
    check_days(with_trains(line, trains), seed)


def test_passenger_trains_never_lose_by_their_priority():
    schedule = Schedule(planned_graph(random_timetable(3, plain=True))[0])
    order = KeptOrder(schedule)
    delays = np.random.default_rng(1).exponential(10, (len(schedule.journeys), 4))
    first, kept = (dispatched(order, kind, delays) for kind in Dispatching)
    lost = [schedule.exit_delays(day)[schedule.is_passenger].sum(axis=0) for day in (first, kept)]
    assert (lost[0] <= lost[1] + 1e-3).all()
    assert lost[0].sum() < lost[1].sum()
    assert faults(schedule, delays[:, 0], paths_of(schedule, first, 0)) == []


def test_the_checker_sees_a_late_train_that_nobody_waits_for():
    line = made_line([(20, 20)], window_min=0)
    schedule = Schedule(
        planned_graph(with_trains(line, [train("2", 0, 0, 20), train("1", 1, 25, 45)]))[0]
    )
    paths = [
        [(call.arrival + late, call.departure + late, True) for call in journey.train.calls]
        for journey in schedule.journeys
        for late in [3.5 * (journey.train.number == "2")]
    ]
    assert {fault[0] for fault in faults(schedule, [0] * len(paths), paths)} == {"section"}
