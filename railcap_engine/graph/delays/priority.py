"""The dispatcher who moves crossings and overtakings so that passenger trains go first.

Passenger trains get their paths first, and then the others. Within each rank a punctual train keeps
its path if that is still free, and the rest get new ones in the order of being ready: through a
gap, ahead of a rival if the two lose less so, or in the path of the next train. A train is let onto
the line only with a free path to its end, so the line cannot lock. Where the timetable's own order
serves better, the dispatcher keeps that.
"""

import math
from collections.abc import Iterable
from itertools import islice

import numpy as np

from railcap_engine.graph.delays.free_path import (
    earliest_path,
    is_planned_path_free,
    path_by,
    planned_path,
    unhindered,
)
from railcap_engine.graph.delays.keep_order import KeptOrder
from railcap_engine.graph.delays.reservations import Path, Reservations, Span
from railcap_engine.graph.delays.schedule import EPSILON_MIN, Actual, Floats, Schedule
from railcap_engine.model.delays import Dispatching
from railcap_engine.progress import checkpoint

PASSENGER_WEIGHT = 100
"""The most minutes of freight trains that a passenger train's minute is worth."""
_MOST_RIVALS = 2
_LEAST_GAIN_MIN = 1e-3


def dispatched(order: KeptOrder, dispatching: Dispatching, entry_delays: Floats) -> Actual:
    """`entry_delays` has a row for each journey and a column for each trial."""
    schedule, actual = order.schedule, order.run(entry_delays)
    if dispatching is Dispatching.KEEP_ORDER:
        return actual
    kept, trials = schedule.exit_delays(actual), entry_delays.shape[1]
    for trial in range(trials):
        checkpoint(trial / trials)
        visits = np.array(
            [v for path in moved_paths(schedule, entry_delays[:, trial]) for v in path]
        )
        moved = (visits[:, 0] - schedule.arrival)[schedule.last_call]
        if _is_better(schedule, moved - kept[:, trial]):
            for times, column in zip(actual, visits.T, strict=True):
                times[:, trial] = column
    return actual


def _is_better(schedule: Schedule, change_min: Floats) -> bool:
    """By the change in each train's delay. Passenger trains never pay for the others' gain."""
    passenger = change_min[schedule.is_passenger].sum()
    weighed = PASSENGER_WEIGHT * passenger + change_min[~schedule.is_passenger].sum()
    return bool(passenger <= _LEAST_GAIN_MIN and weighed < -_LEAST_GAIN_MIN)


def moved_paths(schedule: Schedule, entry_delays: Floats) -> list[Path]:
    """A path for each journey, in one trial."""
    return _Dispatcher(schedule, entry_delays.tolist()).paths()


class _Dispatcher:
    def __init__(self, schedule: Schedule, entry_delays: list[float]) -> None:
        self._journeys, self._held = schedule.journeys, Reservations(schedule)
        self._is_passenger: list[bool] = schedule.is_passenger.tolist()
        self._ready = [
            journey.train.departure + delay
            for journey, delay in zip(self._journeys, entry_delays, strict=True)
        ]

    def paths(self) -> list[Path]:
        held, journeys = self._held, self._journeys
        in_order = sorted(range(len(journeys)), key=self._ready.__getitem__)
        for is_passenger in (True, False):
            rank = [n for n in in_order if self._is_passenger[n] == is_passenger]
            punctual = [n for n in rank if self._ready[n] == journeys[n].train.departure]
            for n in [n for n in punctual if is_planned_path_free(held, journeys[n])]:
                held.add(n, planned_path(journeys[n]))
            for place, n in enumerate(rank):
                if n not in held.paths:
                    checkpoint()
                    self._dispatch(n, islice(rank, place + 1, None))
        return [held.paths[n] for n in range(len(journeys))]

    def _dispatch(self, n: int, later: Iterable[int]) -> None:
        held, journey, ready = self._held, self._journeys[n], self._ready[n]
        free, way = unhindered(journey, ready), journey.train.way
        same_way = (m for m in later if m in held.paths and self._journeys[m].train.way == way)
        behind = list(islice((m for m in same_way if self._end(m) >= free[-1][1]), _MOST_RIVALS))
        worst = self._end(behind[0]) if behind else math.inf
        path = earliest_path(held, journey, ready, worst)
        arrival = path[-1].arrival if path else worst
        if arrival > free[-1][1] + _LEAST_GAIN_MIN:
            for rival in islice(self._rivals(n, free), _MOST_RIVALS):
                if self._goes_before(n, rival, arrival):
                    return
        held.add(n, path or self._path_of_another(n, behind))

    def _end(self, n: int) -> float:
        return self._held.paths[n][-1].arrival

    def _path_of_another(self, n: int, behind: list[int]) -> Path:
        """The train that gives up its path gets a new one when its own turn comes."""
        held, journey, ready = self._held, self._journeys[n], self._ready[n]
        for other in behind:
            former = held.remove(other)
            if path := path_by(held, journey, ready, former[-1].arrival + EPSILON_MIN):
                return path
            held.add(other, former)
        path = earliest_path(held, journey, ready, math.inf)
        assert path
        return path

    def _rivals(self, n: int, free: list[Span]) -> dict[int, None]:
        """The trains of its rank that are in its way, in the order that it meets them."""
        return {
            other: None
            for (run, _, _), (entry, exit_) in zip(self._journeys[n].legs, free, strict=True)
            for *_, other in self._held.runs_near(run.section, run.way, entry, exit_)
            if self._is_passenger[other] == self._is_passenger[n]
        }

    def _goes_before(self, n: int, rival: int, arrival: float) -> bool:
        """Dispatches the two the other way round, if they lose less so."""
        held = self._held
        former = held.remove(rival)
        if own := path_by(held, self._journeys[n], self._ready[n], arrival - _LEAST_GAIN_MIN):
            held.add(n, own)
            deadline = former[-1].arrival + arrival - own[-1].arrival - _LEAST_GAIN_MIN
            if other := path_by(held, self._journeys[rival], self._ready[rival], deadline):
                held.add(rival, other)
                return True
            held.remove(n)
        held.add(rival, former)
        return False
