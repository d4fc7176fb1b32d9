"""The minutes of the day that the trains and windows laid so far leave to one more train."""

import copy
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from railcap_engine.graph.building.spacing import KINDS, Flags, Ints, Runs, Spacing, kinds_of
from railcap_engine.graph.layout import Windows
from railcap_engine.graph.trains import Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY


class Openings(NamedTuple):
    """Where a freight train of one way may be. The last axis is the minute of the day."""

    entries: Flags
    """By section, whether it starts from rest, and whether it stops at the end."""
    arrivals: Flags
    """By station, and whether it stops there."""
    spare_tracks: Ints
    """By station."""


class _Tally:
    """Counts spans over each minute, keeping only where the count steps."""

    def __init__(self, *shape: int) -> None:
        self._steps = np.zeros((*shape, DAY), np.int16)

    def add(self, where: tuple[Ints, ...], first: Ints, last: Ints, sign: int) -> None:
        row = np.ravel_multi_index(np.broadcast_arrays(*where), self._steps.shape[:-1]) * DAY
        row, first, length = np.broadcast_arrays(row, first % DAY, last - first + 1)
        end = first + np.clip(length, 0, DAY)
        steps, one = self._steps.reshape(-1), np.int16(sign)
        np.add.at(steps, row + first, one)
        np.add.at(steps, row + end % DAY, -one)
        np.add.at(steps, row[end >= DAY], one)

    def counts(self, part: slice = slice(None)) -> Ints:
        counts: Ints = self._steps[:, part].cumsum(axis=-1, dtype=np.int16)
        return counts


class Occupancy:
    def __init__(self, spacing: Spacing) -> None:
        self.spacing, self.layout = spacing, spacing.layout
        stations = self.layout.stations
        self._entries = _Tally(len(self.layout.sections), len(KINDS))
        self._arrivals = _Tally(len(stations), 4)
        self._present = _Tally(len(stations), 1)
        self._tracks = np.array([station.tracks for station in stations])
        self._holds = np.array([station.holds_freight for station in stations])
        self._interval = np.array([station.arrival_min for station in stations])
        self._separates = np.array([station.separates_arrivals for station in stations])
        self._non_stop = np.array(
            [-1 if station.non_stop_min is None else station.non_stop_min for station in stations]
        )

    def copy(self) -> "Occupancy":
        twin = copy.copy(self)
        twin._entries, twin._arrivals, twin._present = copy.deepcopy(
            (self._entries, self._arrivals, self._present)
        )
        return twin

    def add(self, trains: Sequence[Train], sign: int = 1) -> None:
        if not trains:
            return
        runs = np.array([run for train in trains for run in train.runs])
        section, way, entry, exit_, starts, stops = runs.T[:, :, None]
        theirs, ours = Runs(way, starts, stops, exit_ - entry), self.spacing.freight(section[:, 0])
        first = entry - self.spacing.between(section, ours, theirs) + 1
        last = entry + self.spacing.between(section, theirs, ours) - 1
        self._entries.add((section, np.arange(len(KINDS))), first, last, sign)
        self._add_arrivals(section + 1 - way, 1 - way, exit_, stops, sign)
        station, arrival, departure = np.array([c for train in trains for c in train.calls]).T
        self._present.add((station, np.zeros_like(station)), arrival, departure, sign)

    def remove(self, trains: Sequence[Train]) -> None:
        self.add(trains, -1)

    def _add_arrivals(self, at: Ints, opposing: Ints, minute: Ints, stops: Ints, sign: int) -> None:
        we_stop = np.array([0, 1])
        non_stop = (self._non_stop[at] >= 0) & (stops == 0) & (we_stop == 0)
        nearest = np.where(non_stop, self._non_stop[at] + 1, 0)
        farthest = np.where(non_stop | self._separates[at], self._interval[at] - 1, -1)
        where = (at, 2 * opposing + we_stop)
        self._arrivals.add(where, minute + nearest, minute + farthest, sign)
        self._arrivals.add(where, minute - farthest, minute - nearest, sign)

    def add_windows(self, windows: Windows) -> None:
        for n, (section, start) in enumerate(zip(self.layout.sections, windows, strict=True)):
            if start is not None and section.window_min:
                first = start - self.spacing.minutes[n] + 1
                last = np.array(start + section.window_min - 1)
                self._entries.add((np.array(n), np.arange(len(KINDS))), first, last, 1)

    def openings(self, way: int) -> Openings:
        entries = self._entries.counts(kinds_of(way)) == 0
        spare = self._tracks[:, None] - self._present.counts()[:, 0]
        arrivals = (self._arrivals.counts(slice(2 * way, 2 * way + 2)) == 0) & (spare > 0)[:, None]
        arrivals[~self._holds, 1] = False
        arrivals[[0, -1], 0], arrivals[[0, -1], 1] = False, True
        return Openings(entries.reshape(-1, 2, 2, DAY), arrivals, spare)
