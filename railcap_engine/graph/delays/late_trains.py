"""Named trains made late on one day, and the trains that they hold up."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from railcap_engine.graph.delays.inputs import LONGEST_DELAY_MIN, PlannedGraph, planned_graph
from railcap_engine.graph.delays.keep_order import KeptOrder
from railcap_engine.graph.delays.priority import dispatched
from railcap_engine.graph.delays.reservations import Visit
from railcap_engine.graph.delays.schedule import EPSILON_MIN, Schedule
from railcap_engine.graph.trains import Train
from railcap_engine.i18n import joined, tr
from railcap_engine.model.delays import Dispatching
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project

_DAYS_FOLLOWED = (2, 7)
"""The shorter run is enough where the delay has died out by its last day."""


@dataclass(frozen=True)
class LateTrain:
    planned: Train
    """With its times from the midnight that begins day 0, as are the visits'."""
    day: int
    visits: tuple[Visit, ...]
    entry_delay_min: float
    delay_min: float
    """At the end of its journey."""

    @property
    def first_held_at(self) -> int | None:
        """The station where a punctual train first falls behind."""
        pairs = zip(self.planned.calls, self.visits, strict=True)
        late = (call.station for call, own in pairs if own.departure > call.departure + EPSILON_MIN)
        return None if self.entry_delay_min else next(late, None)


@dataclass(frozen=True)
class KnockOn:
    graph: PlannedGraph
    dispatching: Dispatching
    trains: tuple[LateTrain, ...]
    """Those that leave their paths anywhere, in the order of their planned departures."""
    days_followed: int
    dies_out: bool
    """Whether the last day followed runs to time."""

    @property
    def entry_delay_min(self) -> float:
        return sum(train.entry_delay_min for train in self.trains)

    @property
    def total_delay_min(self) -> float:
        return sum(train.delay_min for train in self.trains)


def knock_on_delays(project: Project, late: Mapping[str, float]) -> KnockOn:
    """The saved graph with these trains entering so many minutes late. Raises InputError."""
    graph, errors = planned_graph(project)
    if graph is None:
        raise InputError(*(problem.label for problem in errors))
    _check(graph, late)
    for days in _DAYS_FOLLOWED:
        result = _followed(graph, project.delays.dispatching, late, days)
        if result.dies_out:
            break
    return result


def _check(graph: PlannedGraph, late: Mapping[str, float]) -> None:
    numbers = sorted((train.number for train in graph.trains), key=lambda n: (len(n), n))
    for number, minutes in late.items():
        if number not in numbers:
            message = tr(
                "The timetable has no train “{number}”. Use one of: {numbers}.",
                number=number,
                numbers=joined(numbers),
            )
            raise InputError(message)
        if not 0 <= minutes <= LONGEST_DELAY_MIN:
            message = tr(
                "Train {number}: give a delay from 0 to {most} min.",
                number=number,
                most=LONGEST_DELAY_MIN,
            )
            raise InputError(message)


def _followed(
    graph: PlannedGraph, dispatching: Dispatching, late: Mapping[str, float], days: int
) -> KnockOn:
    schedule = Schedule(graph, days)
    entry = [0.0 if j.day else float(late.get(j.train.number, 0)) for j in schedule.journeys]
    actual = dispatched(KeptOrder(schedule), dispatching, np.array(entry)[:, None])
    visits = list(map(Visit, *(times[:, 0].tolist() for times in actual)))
    exits, trains = schedule.exit_delays(actual)[:, 0].tolist(), []
    for n, (train, day, _) in enumerate(schedule.journeys):
        own = tuple(visits[schedule.first_call[n] : schedule.last_call[n] + 1])
        if any(
            max(visit.arrival - call.arrival, visit.departure - call.departure) > EPSILON_MIN
            for visit, call in zip(own, train.calls, strict=True)
        ):
            trains.append(LateTrain(train, day, own, entry[n], exits[n]))
    trains.sort(key=lambda train: train.planned.departure)
    last = schedule.days[-1]
    return KnockOn(graph, dispatching, tuple(trains), last, all(t.day < last for t in trains))
