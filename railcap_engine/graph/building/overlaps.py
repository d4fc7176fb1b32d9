"""Freight trains that may overlap one another, and the price of each overlap.

An overlap is measured in the minutes that one of the two trains would have to move. Its price
rises for as long as it lasts, so trains that are laid again in turn push each other aside, and
leave an order of crossings that cannot work. The pinned trains are never overlapped.
"""

import numpy as np

from railcap_engine.graph.building.cheapest_path import (
    BARRED,
    Costs,
    Prices,
    around,
    cheapest_at,
    journey_prices,
    running_minutes,
)
from railcap_engine.graph.building.search_state import BuildTask, Solution
from railcap_engine.graph.building.spacing import Flags, Ints, Runs, kinds_of
from railcap_engine.graph.building.work_clock import Searcher
from railcap_engine.graph.trains import WAYS, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

_FIRST_PRICE = 10.0
"""Of a minute of overlap, in minutes of a journey."""
_HIGHEST_PRICE = 5e4
_RISES = (2, 3)
_FALL = 0.985
"""After each round, an overlap's price rises by a factor in that range. The others' fall."""
_LEAST_OVERLAP_MIN = 15
"""Added to every overlap, so that one deep overlap is cheaper than many slight ones."""
_TRACK_PRICE_MIN = 30
"""A station's tracks have one price for so many minutes."""
_KEEP_THE_HOUR = 0.01
_ANY_NUMBER = 10_000
"""The tracks of the line's two end stations."""


class Overlaps:
    def __init__(self, task: BuildTask, solution: Solution, searcher: Searcher) -> None:
        self._task, self._searcher, self._dice = task, searcher, searcher.random
        layout, spacing = task.layout, task.occupancy.spacing
        sections, stations = len(layout.sections), len(layout.stations)
        self._sections = np.arange(sections)
        self._free = [journey_prices(task.occupancy, way) for way in WAYS]
        self._spare = task.occupancy.openings(0).spare_tracks.copy()
        self._spare[[0, -1]] = _ANY_NUMBER
        runs = spacing.freight(self._sections)
        first = Runs(*(part[..., :, None] for part in runs))
        second = Runs(*(part[..., None, :] for part in runs))
        self._gaps = spacing.between(self._sections[:, None, None], first, second)
        """By section, the kind of the first train, and that of the second."""
        self._minutes = spacing.minutes
        self._barred_arrivals = _barred_arrivals(task)
        self._movable = np.array(sorted(task.window_choices), int)
        self._window_min = np.array([s.window_min for s in layout.sections])
        self._windows = np.array([start or 0 for start in solution.windows])
        self._has_window = [start is not None for start in solution.windows]
        self._reach = 3 + int(max(self._gaps.max(), self._window_min.max(), self._minutes.max()))
        """How far beyond the day the price of an overlap can run."""

        self._trains = list(solution.trains)
        self._ways = np.zeros(0, int)
        """-1 for a train that is not laid yet."""
        self._entries, self._kinds = (np.zeros((0, sections), int) for _ in range(2))
        self._arrivals, self._stops, self._waits = (np.zeros((0, stations), int) for _ in range(3))
        self._overlaps = np.zeros((0, 0, sections), bool)
        self._prices = np.zeros((0, 0, sections))
        """By two trains and a section. A train with itself stands for the train and the window."""
        self._track_prices = np.full((stations, DAY // _TRACK_PRICE_MIN), _FIRST_PRICE)
        self._grow(len(solution.trains))
        for n, train in enumerate(solution.trains):
            self._put(n, train)

    @property
    def solution(self) -> Solution:
        starts = zip(self._windows.tolist(), self._has_window, strict=True)
        return Solution(tuple(self._trains), tuple(start if has else None for start, has in starts))

    def add(self, way: int) -> bool:
        """Lay one more train where it overlaps least. False if the pinned trains leave no path.

        After False this object is of no more use.
        """
        n = len(self._trains)
        self._grow(1)
        train = self._cheapest(n, way, self._dice.randrange(DAY))
        if train:
            self._trains.append(train)
            self._put(n, train)
        return train is not None

    def _grow(self, count: int) -> None:
        rows, square = ((0, count), (0, 0)), ((0, count), (0, count), (0, 0))
        self._ways = np.pad(self._ways, (0, count), constant_values=-1)
        self._entries, self._kinds = (np.pad(part, rows) for part in (self._entries, self._kinds))
        self._arrivals, self._stops, self._waits = (
            np.pad(part, rows) for part in (self._arrivals, self._stops, self._waits)
        )
        self._overlaps = np.pad(self._overlaps, square)
        self._prices = np.pad(self._prices, square, constant_values=_FIRST_PRICE)

    def push(self, rounds: int) -> bool:
        """Lay each overlapping train again and raise the prices, in rounds. True once none is."""
        for _ in range(rounds):
            order = self.overlapping()
            if not order:
                return True
            self._dice.shuffle(order)
            for n in order:
                if self._overlaps[n].any() or n in self.overlapping():
                    if self._searcher.is_over:
                        return False
                    old = self._trains[n]
                    self._hold_tracks(old, -1)
                    self._put(n, self._cheapest(n, old.way, old.departure) or old)
            for section in self._movable.tolist():
                if self._overlaps.diagonal()[section].any():
                    self._move_window(section)
            self._change_prices()
        return not self.overlapping()

    def _change_prices(self) -> None:
        full = (self._spare < 0).reshape(*self._track_prices.shape, -1).any(axis=-1)
        for prices, lasting in ((self._prices, self._overlaps), (self._track_prices, full)):
            prices *= np.where(lasting, self._dice.uniform(*_RISES), _FALL)
            prices.clip(_FIRST_PRICE, _HIGHEST_PRICE, out=prices)

    def overlapping(self) -> list[int]:
        """The trains that overlap another or a window, or are at a station with too few tracks."""
        found = self._overlaps.any(axis=(1, 2))
        for station in np.flatnonzero(self._spare.min(axis=1) < 0).tolist():
            minutes = np.flatnonzero(self._spare[station] < 0)
            since = (minutes - self._arrivals[:, station, None]) % DAY
            found |= since.min(axis=1) <= self._waits[:, station]
        return np.flatnonzero(found).tolist()

    def _hold_tracks(self, train: Train, count: int) -> None:
        for station, arrival, departure in train.calls[1:-1]:
            first = arrival % DAY
            end = first + departure - arrival + 1
            self._spare[station, first:end] -= count
            if end > DAY:
                self._spare[station, : end - DAY] -= count

    def _put(self, n: int, train: Train) -> None:
        way, at, self._trains[n] = train.way, self._sections, train
        step = 1 - 2 * way
        _, arrivals, departures = np.array(train.calls[::step]).T
        stops = np.array(train.stops[::step], int)
        behind, ahead = (stops[:-1], stops[1:])[::step]
        entries, kinds = departures[at + way] % DAY, 4 * way + 2 * behind + ahead
        self._ways[n], self._entries[n], self._kinds[n] = way, entries, kinds
        self._arrivals[n], self._stops[n] = arrivals % DAY, stops
        self._waits[n] = departures - arrivals
        self._hold_tracks(train, 1)

        since = (entries - self._entries) % DAY
        overlaps = since < self._gaps[at, self._kinds, kinds]
        overlaps |= DAY - since < self._gaps[at, kinds, self._kinds]
        # Opposing arrivals at a station are priced with the section that follows it.
        half = self._barred_arrivals.shape[-1] // 2
        apart = np.minimum((arrivals - self._arrivals + half) % DAY, 2 * half)[:, :-1]
        barred = self._barred_arrivals[at, self._stops[:, :-1], stops[:-1], apart]
        overlaps |= barred & (self._ways != way)[:, None]
        overlaps[self._ways < 0] = False
        overlaps[n] = self._in_windows(n)
        self._overlaps[n] = self._overlaps[:, n] = overlaps

    def _in_windows(self, n: int) -> Flags:
        found = np.zeros(len(self._sections), bool)
        if len(at := self._movable):
            since = (self._entries[n, at] - self._windows[at]) % DAY
            found[at] = (since < self._window_min[at]) | (
                since + self._minutes[at, self._kinds[n, at]] > DAY
            )
        return found

    def _move_window(self, section: int) -> None:
        entries, trains = self._entries[:, section], np.arange(len(self._trains))
        exits = entries + self._minutes[section, self._kinds[:, section]]
        length, prices = self._window_min[section], self._prices[trains, trains, section]
        (costs,) = _peaks(1, np.zeros_like(entries), entries - length, exits, prices, self._reach)
        costs += np.where(self._task.window_choices[section], 0, BARRED)
        start = int((costs + around(self._windows[section], _KEEP_THE_HOUR)).argmin())
        self._windows[section] = start
        since = (entries - start) % DAY
        self._overlaps[trains, trains, section] = (since < length) | (since + exits - entries > DAY)

    def _cheapest(self, n: int, way: int, near: int) -> Train | None:
        """The best path for train n, which holds no track meanwhile."""
        self._searcher.spend(self._task.path_ms * (0.6 + len(self._trains) / 150))
        free, at, own = self._free[way], self._sections, kinds_of(way)
        prices = self._prices[n].copy()
        prices[n] = 0
        entries = self._entries[..., None]
        before = entries - self._gaps[:, own].transpose(0, 2, 1)[at, self._kinds]
        after = entries + self._gaps[:, :, own][at, self._kinds]
        if len(movable := self._movable):
            starts = self._windows[movable, None]
            before[n, movable] = starts - self._minutes[movable, own]
            after[n, movable] = starts + self._window_min[movable, None]
            prices[n, movable] = self._prices[n, n, movable]
        rows = np.arange(4 * len(at)).reshape(-1, 4)
        costs = _peaks(rows.size, rows, before, after, prices[..., None], self._reach)
        costs = costs.reshape(free.entries.shape)
        costs += free.entries

        tracks = (self._spare <= 0) * self._track_prices.repeat(_TRACK_PRICE_MIN, axis=1)
        arrivals = free.arrivals + tracks[:, None] * (1 + _LEAST_OVERLAP_MIN)
        opposing = np.flatnonzero(self._ways == 1 - way)
        train, station, stops, apart = self._barred_arrivals[
            at, self._stops[opposing, :-1]
        ].nonzero()
        train = opposing[train]
        minute = (
            self._arrivals[train, station] + apart - self._barred_arrivals.shape[-1] // 2
        ) % DAY
        weights = self._prices[n, train, station] * (1 + _LEAST_OVERLAP_MIN)
        np.add.at(arrivals.reshape(-1), (2 * station + stops) * DAY + minute, weights)
        return cheapest_at(
            Prices(costs, arrivals, free.standing + tracks),
            running_minutes(self._task.occupancy, way),
            way,
            around(near + self._dice.uniform(-60, 60), _KEEP_THE_HOUR),
        )


def _barred_arrivals(task: BuildTask) -> Flags:
    """By station, whether each of two opposing trains stops, and the minutes between them."""
    stations = task.layout.stations
    half = max(station.arrival_min for station in stations)
    apart = np.abs(np.arange(-half, half + 1))
    barred = np.zeros((len(stations), 2, 2, len(apart)), bool)
    for n, station in enumerate(stations):
        barred[n] = station.separates_arrivals & (apart < station.arrival_min)
        if station.non_stop_min is not None:
            barred[n, 0, 0] = (apart < station.arrival_min) & (apart > station.non_stop_min)
    return barred


def _peaks(count: int, rows: Ints, before: Ints, after: Ints, prices: Costs, reach: int) -> Costs:
    """Rows of costs by the minute. Between `before` and `after` each rises to a peak midway.

    They are summed from the changes of their slopes, which takes no longer for a wide one.
    """
    width = DAY + 2 * reach
    prices = (prices.astype(int) * (after - before > 1)).ravel()
    first, last = ((rows * width + reach + minute).ravel() for minute in (before, after))
    middle, step = first + last, prices * _LEAST_OVERLAP_MIN
    places = (first + 1, first + 2, (middle >> 1) + 1, (middle + 1 >> 1) + 1, last, last + 1)
    changes = (prices + step, -step, -prices, -prices, -step, prices + step)
    sums = np.zeros(count * width, int)
    np.add.at(sums, np.concatenate(places), np.concatenate(changes))
    costs = sums.cumsum(out=sums).cumsum(out=sums).reshape(count, width)
    day: Costs = costs[:, reach : reach + DAY].astype(float)
    wrapped = min(reach, DAY)
    day[:, :wrapped] += costs[:, reach + DAY :][:, :wrapped]
    day[:, DAY - wrapped :] += costs[:, reach - wrapped : reach]
    return day
