"""The best path for one more freight train, by dynamic programming over the minutes of the day."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from railcap_engine.graph.building.free_minutes import Occupancy
from railcap_engine.graph.building.spacing import Ints, kinds_of
from railcap_engine.graph.trains import LONGEST_STEP_MIN, Call, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.traffic import Category

Costs: TypeAlias = NDArray[np.float64]

MINUTES = np.arange(DAY)
BARRED = 1e9
"""Dearer than any path. It is finite, so that sums over minutes can be subtracted."""


class Prices(NamedTuple):
    """What each step costs a train of one way. The last axis is the minute of the day."""

    entries: Costs
    """By section, whether it starts from rest, and whether it stops at the end."""
    arrivals: Costs
    """By station, and whether it stops there."""
    standing: Costs
    """By station: each minute after that of the arrival, up to that of the departure."""


def freight_train(calls: list[Call]) -> Train:
    return Train("", Category.FREIGHT, tuple(calls), pinned=False).within_day()


def after(minute: float, weight: float) -> Costs:
    """Costs of leaving that favour the first departure from this minute on."""
    return (MINUTES - minute) % DAY * float(weight)


def around(minute: float, weight: float) -> Costs:
    """Costs of leaving that favour this minute."""
    costs: Costs = np.abs((MINUTES - minute + DAY / 2) % DAY - DAY / 2) * weight
    return costs


def running_minutes(occupancy: Occupancy, way: int) -> Ints:
    """By section, whether the train starts from rest, and whether it stops at the end."""
    return occupancy.spacing.minutes[:, kinds_of(way)].reshape(-1, 2, 2)


def journey_prices(occupancy: Occupancy, way: int) -> Prices:
    """Each minute of the journey costs 1, and what the other trains leave no room for is barred."""
    openings = occupancy.openings(way)
    return Prices(
        np.where(openings.entries, running_minutes(occupancy, way)[..., None], BARRED),
        np.where(openings.arrivals, 0, BARRED),
        np.where(openings.spare_tracks > 0, 1, BARRED),
    )


def cheapest_path(occupancy: Occupancy, way: int, leaving_costs: Costs) -> Train | None:
    """The train whose journey's minutes plus the cost of its departure are least."""
    prices = journey_prices(occupancy, way)
    return cheapest_at(prices, running_minutes(occupancy, way), way, leaving_costs)


def cheapest_at(
    prices: Prices,
    minutes: Ints,
    way: int,
    leaving_costs: Costs,
    stops_min: Mapping[int, int] | None = None,
) -> Train | None:
    """The cheapest train at these prices and running times; None if every path is barred.

    A stop takes a minute or more, or at some stations at least their `stops_min`.
    """
    least_stops = [(stops_min or {}).get(station, 1) for station in range(len(prices.standing))]
    origin, *route = range(len(prices.standing))[:: 1 - 2 * way]
    taken = minutes.tolist()
    stood = prices.standing.cumsum(axis=1)
    # Every array of costs is by whether the train is at rest, then by the minute.
    leaving = np.stack([np.full(DAY, BARRED), leaving_costs])
    steps = []
    for station in route:
        section = station - 1 + way
        entering = prices.entries[section] + leaving[:, None]
        arrived = np.empty_like(entering)
        for starts, stops in ((0, 0), (0, 1), (1, 0), (1, 1)):
            shift = taken[section][starts][stops] % DAY
            source, target = entering[starts, stops], arrived[starts, stops]
            target[shift:], target[:shift] = source[: DAY - shift], source[DAY - shift :]
        leaving = np.minimum(arrived[0], arrived[1])
        leaving += prices.arrivals[station]
        stopped = leaving[1] - stood[station]
        if station != route[-1]:
            least = _least_before(stopped, stood[station, -1], least_stops[station])
            leaving[1] = least + stood[station]
        steps.append((station, section, arrived, stopped))

    now, at_rest = int(leaving[1].argmin()), 1
    if leaving[1, now] > BARRED / 2:
        return None
    calls: list[Call] = []
    for station, section, arrived, stopped in reversed(steps):
        wait = 0
        if calls and at_rest:
            wait = _wait_before(now % DAY, stopped, stood[station, -1], least_stops[station])
        if wait > LONGEST_STEP_MIN:
            return None
        calls.append(Call(station, now - wait, now))
        minute = (now - wait) % DAY
        starts = int(arrived[1, at_rest, minute] < arrived[0, at_rest, minute])
        now, at_rest = now - wait - taken[section][starts][at_rest], starts
    return freight_train([Call(origin, now, now), *reversed(calls)])


def _least_before(stopped: Costs, whole_day: float, stop_min: int) -> Costs:
    """For each minute, the least of those `stop_min` or more before it, back to the day before."""
    earlier = np.concatenate((stopped[-stop_min:] + whole_day, stopped[:-stop_min]))
    earlier[0] = stopped[: DAY - stop_min + 1].min() + whole_day
    return np.minimum.accumulate(earlier)


def _wait_before(departure: int, stopped: Costs, whole_day: float, stop_min: int) -> int:
    earlier = np.concatenate((stopped[departure:] + whole_day, stopped[:departure]))
    return int(earlier[-stop_min::-1].argmin()) + stop_min
