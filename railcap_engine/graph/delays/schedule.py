"""The timetable over several days in a row, and the times at which its trains really ran."""

from collections.abc import Mapping
from itertools import accumulate
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from railcap_engine.expressions import round_up
from railcap_engine.graph.delays.inputs import PASSENGER_CATEGORIES, PlannedGraph
from railcap_engine.graph.trains import Run, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.traffic import Category

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

EPSILON_MIN = 1e-7
"""Times closer than this are the same."""
TRACK_CLEARING_MIN = 1
"""A train holds its track for the minute of its departure too."""


class Leg(NamedTuple):
    """A train's planned run over a section."""

    run: Run
    least_min: tuple[tuple[int, ...], ...]
    """The least running time, by whether it starts from rest and whether it stops."""
    may_stop: bool
    """Whether the train fits at the station ahead."""


class Journey(NamedTuple):
    """A train on one of the days. Its times count from the midnight that begins day 0."""

    train: Train
    day: int
    legs: tuple[Leg, ...]


class Actual(NamedTuple):
    """A row for each call of a schedule, and a column for each trial."""

    arrival: Floats
    departure: Floats
    stops: Flags
    """A stop may be cut to no time at all, so equal times do not tell that a train passed."""


class Schedule:
    """Day 0, with the days before it whose trains it can meet, and at least `days_after`."""

    def __init__(self, graph: PlannedGraph, days_after: int = 1) -> None:
        self.layout, self.windows = graph.layout, graph.windows
        reach = max(1, max(train.calls[-1].arrival for train in graph.trains) // DAY)
        self.days = range(-reach, max(reach, days_after) + 1)
        pure_min = dict(graph.pure_min)
        least = [[self._least_min(t, run, pure_min) for run in t.runs] for t in graph.trains]
        self.journeys = [
            self._journey(train.shifted(day * DAY), day, own)
            for day in self.days
            for train, own in zip(graph.trains, least, strict=True)
        ]
        trains = [journey.train for journey in self.journeys]
        bounds = np.array([0, *accumulate(len(train.calls) for train in trains)])
        self.first_call, self.last_call = bounds[:-1], bounds[1:] - 1
        self.calls = [call for train in trains for call in train.calls]
        self.arrival = np.array([call.arrival for call in self.calls], float)
        self.is_passenger = np.array([t.category in PASSENGER_CATEGORIES for t in trains])

    def exit_delays(self, actual: Actual) -> Floats:
        """At the end of each journey, in each trial."""
        delays: Floats = actual.arrival[self.last_call] - self.arrival[self.last_call, None]
        return np.where(delays > EPSILON_MIN, delays, 0.0)

    def window_end(self, section: int, entry: Floats, exit_: Floats) -> Floats:
        """The end of the window that such a run would break, or else its entry."""
        start, length = self.windows[section], self.layout.sections[section].window_min
        if start is None or not length:
            return entry
        opens = start + DAY * (np.floor((entry + EPSILON_MIN - start - length) / DAY) + 1)
        return np.where(exit_ > opens + EPSILON_MIN, opens + length, entry)

    def _journey(self, train: Train, day: int, least: list[tuple[tuple[int, ...], ...]]) -> Journey:
        stations, is_long = self.layout.stations, train.category is Category.FREIGHT
        legs = (
            Leg(run, own, not is_long or stations[call.station].holds_freight)
            for run, own, call in zip(train.runs, least, train.calls[1:], strict=True)
        )
        return Journey(train, day, tuple(legs))

    def _least_min(
        self, train: Train, run: Run, pure_min: Mapping[tuple[Category, int, int], float]
    ) -> tuple[tuple[int, ...], ...]:
        """A train whose category has no running times of its own has no reserve in its path."""
        section, way = self.layout.sections[run.section], run.way
        pure, planned = pure_min.get((train.category, run.section, way)), run.exit - run.entry

        def least(starts: bool, stops: bool) -> int:
            if pure is None and train.category is not Category.FREIGHT:
                added = (starts > run.starts) * section.accel_min[way]
                return planned + round_up(added + (stops > run.stops) * section.decel_min[way])
            usual = section.running_min(way, run.starts, run.stops, pure)
            return section.running_min(way, starts, stops, pure) - max(usual - planned, 0)

        return tuple((least(starts, False), least(starts, True)) for starts in (False, True))
