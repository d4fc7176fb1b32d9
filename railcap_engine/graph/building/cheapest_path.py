"""The best path for one more freight train, by dynamic programming over the minutes of the day."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from railcap_engine.graph.building.free_minutes import Occupancy
from railcap_engine.graph.building.spacing import Flags, kinds_of
from railcap_engine.graph.trains import LONGEST_STEP_MIN, Call, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.traffic import Category

Costs: TypeAlias = NDArray[np.float64]

MINUTES = np.arange(DAY)
_TWO_DAYS = np.arange(2 * DAY)
_BARRIER = 1e7
"""Dearer than any path: what waiting through a minute with no spare track costs."""


def freight_train(calls: list[Call]) -> Train:
    return Train("", Category.FREIGHT, tuple(calls), pinned=False).within_day()


def after(minute: float, weight: float) -> Costs:
    """Costs of leaving that favour the first departure from this minute on."""
    return (MINUTES - minute) % DAY * float(weight)


def around(minute: float, weight: float) -> Costs:
    """Costs of leaving that favour this minute."""
    costs: Costs = np.abs((MINUTES - minute + DAY / 2) % DAY - DAY / 2) * weight
    return costs


def cheapest_path(occupancy: Occupancy, way: int, leaving_costs: Costs) -> Train | None:
    """The train whose journey's minutes plus the cost of its departure are least."""
    openings, route = occupancy.openings(way), occupancy.layout.route(way)
    minutes = occupancy.spacing.minutes[:, kinds_of(way)].reshape(-1, 2, 2)
    # Every array of costs is by whether the train is at rest, then by the minute.
    leaving = np.stack([np.full(DAY, np.inf), leaving_costs])
    steps = []
    for station in route[1:]:
        section = station - 1 + way
        entering = np.where(openings.entries[section], leaving[:, None], np.inf)
        arrived = np.empty_like(entering)
        for starts, stops in np.ndindex(2, 2):
            taken = minutes[section, starts, stops]
            arrived[starts, stops] = _later(entering[starts, stops], taken % DAY) + taken
        arriving = np.where(openings.arrivals[station], arrived.min(axis=0), np.inf)
        if arriving.min() == np.inf:
            return None
        steps.append((station, section, arrived, arriving[1]))
        leaving = np.stack([arriving[0], _waited(arriving[1], openings.spare_tracks[station] > 0)])

    now, at_rest = int(steps[-1][3].argmin()), 1
    calls: list[Call] = []
    for station, section, arrived, stopped in reversed(steps):
        wait = _wait_before(now, stopped, openings.spare_tracks[station] > 0) if calls else 0
        if at_rest and wait > LONGEST_STEP_MIN:
            return None
        calls.append(Call(station, now - wait * at_rest, now))
        starts = int(arrived[:, at_rest, calls[-1].arrival % DAY].argmin())
        now, at_rest = calls[-1].arrival - int(minutes[section, starts, at_rest]), starts
    return freight_train([Call(route[0], now, now), *reversed(calls)])


def _later(costs: Costs, minutes: int) -> Costs:
    return np.concatenate((costs[DAY - minutes :], costs[: DAY - minutes]))


def _waited(stopped: Costs, room: Flags) -> Costs:
    """The cost of leaving in each minute after standing for a minute or more."""
    clock = _TWO_DAYS + _BARRIER * np.concatenate((~room, ~room)).cumsum()
    best = np.minimum.accumulate(np.concatenate((stopped, stopped)) - clock)
    costs = best[DAY - 1 : -1] + clock[DAY:]
    return np.where(costs < _BARRIER, costs, np.inf)


def _wait_before(departure: int, stopped: Costs, room: Flags) -> int:
    earlier = (departure - 1 - MINUTES) % DAY
    costs = np.where(np.logical_and.accumulate(room[earlier]), stopped[earlier] + MINUTES, np.inf)
    return int(costs.argmin()) + 1
