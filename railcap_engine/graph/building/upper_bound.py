"""A proved limit on the freight trains: the best that each section could do alone.

Only the spacing of each train from the one before it is kept, and any train may stop or pass
wherever that suits the section. Under automatic block on single track, the fleets are also held to
what the stations' tracks allow. No graph of the whole line can do better.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from railcap_engine.graph.building.free_minutes import Occupancy
from railcap_engine.graph.building.spacing import KINDS, Flags, Ints, Runs, Spacing, kinds_of
from railcap_engine.graph.building.track_limits import most_entries, track_limits
from railcap_engine.graph.building.windows import given_windows, window_choices
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.trains import BACKWARD, FORWARD, WAYS, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

_NEVER = DAY
_WAY = np.array([way for way, _, _ in KINDS])


@dataclass(frozen=True)
class SectionBound:
    most_backward: tuple[int, ...]
    """For each count of forward through freight trains that fits, the most backward ones."""

    def allows(self, counts: Sequence[int]) -> bool:
        return counts[0] < len(self.most_backward) and counts[1] <= self.most_backward[counts[0]]

    @property
    def pairs(self) -> int:
        return max(min(counts) for counts in enumerate(self.most_backward))


@lru_cache(maxsize=4)
def section_bounds(layout: Layout, pinned: tuple[Train, ...]) -> tuple[SectionBound, ...]:
    """Each section's limit around the pinned trains. It counts those that are through freight."""
    spacing = Spacing(layout)
    occupancy = Occupancy(spacing)
    occupancy.add(pinned)
    occupancy.add_windows(given_windows(layout))
    entries = np.concatenate([_usable_entries(occupancy, way) for way in WAYS], axis=1)
    choices = window_choices(layout, pinned)
    forward, backward = layout.freight_counts(pinned)
    bounds = []
    for n, section in enumerate(layout.sections):
        day = _Day(spacing, n, entries[n], choices.get(n))
        most = day.both_ways() if section.single else [day.one_way(1)] * (day.one_way(0) + 1)
        if section.single and section.automatic:
            most = _within_tracks(most, spacing, pinned, n, entries[n])
        bounds.append(SectionBound(tuple(m + backward for m in [most[0]] * forward + most)))
    return tuple(bounds)


def _within_tracks(
    most: list[int], spacing: Spacing, pinned: Sequence[Train], section: int, entries: Flags
) -> list[int]:
    """Lower `most` to the sum of what each gap between the pinned trains can take."""
    limits = [track_limits(spacing, pinned, section, way) for way in WAYS]
    if not any(limits):
        return most
    cut, headways = _cut(entries, None), spacing.layout.sections[section].following_min
    turned = np.roll(entries, -cut, axis=1)

    def caps(since: int, until: int) -> list[int]:
        open_ = (turned[kinds_of(way), since:until].max(axis=0) for way in WAYS)
        return [most_entries(o, cut + since, headways[w], limits[w]) for w, o in enumerate(open_)]

    def capped(counts: Sequence[int], since: int, until: int) -> list[int]:
        forward, backward = caps(since, until)
        return [min(count, backward) for count in counts[: forward + 1]]

    total = np.zeros(1, int)
    edges = np.flatnonzero(np.diff(turned.any(axis=0), prepend=False, append=False))
    for since, until in edges.reshape(-1, 2).tolist():
        gap = np.zeros_like(turned)
        gap[:, since:until] = turned[:, since:until]
        own = capped(_Day(spacing, section, gap, None).both_ways(), since, until)
        joined = np.zeros(len(total) + len(own) - 1, int)
        for forward, backward in enumerate(own):
            part = joined[forward : forward + len(total)]
            np.maximum(part, total + backward, out=part)
        total = joined
    return capped([min(pair) for pair in zip(most, total.tolist(), strict=False)], 0, DAY)


def _usable_entries(occupancy: Occupancy, way: int) -> Flags:
    """By section, kind and minute, less the kinds that the section's stations never allow."""
    openings = occupancy.openings(way)
    possible = openings.arrivals.max(axis=-1)
    behind, ahead = (possible[:-1], possible[1:])[:: 1 - 2 * way]
    entries = openings.entries & behind[:, :, None, None] & ahead[:, None, :, None]
    usable: Flags = entries.reshape(len(entries), -1, DAY)
    return usable


def _gaps(spacing: Spacing, section: int) -> Ints:
    """The least minutes between two entries, by the kinds of the first train and the second.

    Two trains that cannot cross at a station, since neither stops or it has one track, are as
    far apart as if the next single-track section were part of this one.
    """
    layout, second = spacing.layout, spacing.freight(section)
    first = Runs(*(part[:, None] for part in second))
    gaps = spacing.between(section, first, second)
    for way, at, beyond in ((FORWARD, section + 1, section + 1), (BACKWARD, section, section - 1)):
        if not (layout.is_intermediate(at) and layout.sections[beyond].single):
            continue
        station, onward = layout.stations[at], spacing.freight(beyond)
        apart = spacing.between(beyond, Runs(*(part[:, None] for part in onward)), onward)
        there_and_back = (apart + onward.minutes)[kinds_of(way), kinds_of(1 - way)].min()
        # With no arrival interval, two trains may pass a station in the same minute.
        needs_stop = station.non_stop_min is None and station.arrival_min > 0
        both_pass = (first.stops == 0) & (second.starts == 0) & needs_stop
        barred = (first.way == way) & (second.way != way) & (both_pass | (station.tracks == 1))
        gaps = np.where(barred, np.maximum(gaps, first.minutes + there_and_back), gaps)
    return gaps


class _Day:
    """One section's day, cut open. A state is the earliest entry of the last train so far."""

    def __init__(
        self, spacing: Spacing, section: int, entries: Flags, window: Flags | None
    ) -> None:
        self._minutes = spacing.minutes[section]
        self._gaps = _gaps(spacing, section)
        self._window_min = spacing.layout.sections[section].window_min
        self._kinds = np.flatnonzero(entries.any(axis=1))
        # With nothing tied to the clock, the day may be turned to begin anywhere.
        self._turns = bool(entries[self._kinds].all()) and (window is None or bool(window.all()))
        if self._turns and window is not None:
            minute = np.arange(DAY)
            entries = entries & (minute >= self._window_min)
            entries &= minute + self._minutes[:, None] <= DAY
            self._turns, window = False, None
        cut = _cut(entries, window)
        self._next_entry = _next_true(np.roll(entries, -cut, axis=1))
        self._next_window = None if window is None else _next_true(np.roll(window, -cut)[None])[0]

    def both_ways(self) -> list[int]:
        most = self._longest(self._kinds, by_way=True)
        return [int(count) for count in np.maximum.accumulate(most[::-1])[::-1] if count >= 0]

    def one_way(self, way: int) -> int:
        return int(self._longest(self._kinds[_WAY[self._kinds] == way], by_way=False)[0])

    def _longest(self, kinds: Ints, by_way: bool) -> Ints:
        """For each count of forward trains, the most others; -1 if there is no such day.

        The states are by case, last train's kind and count. Where the day may be turned, a case
        is the kind of the train that opens it; else it is whether the window has been placed.
        """
        most = np.full(DAY + 2, -1)
        most[0] = 0
        if not len(kinds):
            return most
        gaps, column = self._gaps[np.ix_(kinds, kinds)], kinds[:, None]
        counted = (_WAY[kinds] == 0) & by_way
        ready = self._first_ready(len(kinds))
        for trains in range(1, DAY + 1):
            entered = self._next_entry[column, np.minimum(ready, _NEVER)]
            if by_way:
                grown = np.full((*entered.shape[:2], trains + 1), _NEVER)
                grown[:, counted, 1:], grown[:, ~counted, :-1] = (
                    entered[:, counted],
                    entered[:, ~counted],
                )
                entered = grown
            if entered.min() >= _NEVER:
                break
            ready = (entered[:, :, None] + gaps[:, :, None]).min(axis=1)
            if self._turns:
                closes = (np.diagonal(ready) <= DAY).any(axis=-1)
            elif self._next_window is None:
                closes = (entered < _NEVER).any(axis=(0, 1))
            else:
                cleared = (entered[0] + self._minutes[column]).min(axis=0)
                start = self._next_window[np.minimum(cleared, _NEVER)]
                closes = (start < _NEVER) | (entered[1] < _NEVER).any(axis=0)
                ready[1] = np.minimum(ready[1], start + self._window_min)
            fitting = np.flatnonzero(closes)
            most[fitting] = trains - fitting
        return most

    def _first_ready(self, kinds: int) -> Ints:
        if self._turns:
            return np.where(np.eye(kinds, dtype=bool), 0, _NEVER)[:, :, None]
        starts = [0] if self._next_window is None else [0, self._next_window[0] + self._window_min]
        return np.tile(np.array(starts)[:, None, None], (1, kinds, 1))


def _cut(entries: Flags, window: Flags | None) -> int:
    """A minute at which the day loses least by being cut: the middle of its longest closure.

    Any minute gives a true bound, since cutting only drops the rules that span the cut.
    """
    closed = (~entries).sum(axis=0) + (0 if window is None else len(KINDS) * ~window)
    worst = np.tile(closed == closed.max(), 2)
    lengths = _next_true(~worst[None])[0, :DAY] - np.arange(DAY)
    first = int(lengths.argmax())
    return (first + int(lengths[first]) // 2) % DAY


def _next_true(flags: Flags) -> Ints:
    """For each position and one past the end, the first true one from there; else the length."""
    length = flags.shape[1]
    own = np.where(np.pad(flags, ((0, 0), (0, 1))), np.arange(length + 1), length)
    return np.minimum.accumulate(own[:, ::-1], axis=1)[:, ::-1]
