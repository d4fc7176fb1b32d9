"""What the stations' tracks allow of a fleet of freight trains on single track.

A freight train that takes one section before an opposing train, and a further one after it, crosses
it at a station in between, and holds a track there beside it. So in the minutes from which it
cannot run clear, no more trains enter the first section than those stations have spare tracks. The
same holds, mirrored, for the minutes after the opposing train.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from railcap_engine.graph.building.spacing import Flags, Spacing, kinds_of
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.trains import Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

_MOST_STATIONS = 6
"""Longer stretches give true limits too, but seldom tighter ones."""


class TrackLimit(NamedTuple):
    """No more than `trains` enter the section from the first minute to the last."""

    first: int
    last: int
    trains: int


def track_limits(
    spacing: Spacing, pinned: Sequence[Train], section: int, way: int
) -> list[TrackLimit]:
    """Those that the headway alone would not keep, with their first minutes within the day."""
    layout, limits = spacing.layout, []
    least = spacing.minutes[:, kinds_of(way)].min(axis=1).tolist()
    headway = layout.sections[section].following_min[way]
    for train in pinned:
        place = (section - train.runs[0].section) * (2 * way - 1)
        if train.way == way or not 0 <= place < len(train.runs):
            continue
        for first, last, trains in _around(layout, least, train, place):
            if last - first >= trains * headway:
                limits.append(TrackLimit(first % DAY, first % DAY + last - first, trains))
    return limits


def _around(layout: Layout, least: list[int], train: Train, place: int) -> Iterator[TrackLimit]:
    """The limits before and after the opposing train's run number `place`."""
    own = train.runs[place]
    for step in (-1, 1):
        running, trains = least[own.section] if step < 0 else 0, 0
        for n in range(place + step, place + step * (_MOST_STATIONS + 1), step):
            if not 0 <= n < len(train.runs):
                break
            run, call = train.runs[n], train.calls[n + (step < 0)]
            station = layout.stations[call.station]
            if not layout.sections[run.section].single or station.non_stop_min is not None:
                break
            # While the opposing train stands, more can come, a headway apart, and go on.
            before = layout.sections[call.station - train.way]
            headway = before.following_min[1 - train.way] if before.automatic else 1
            trains += station.tracks - 1 - (call.arrival - call.departure) // max(headway, 1)
            running += least[run.section]
            play = layout.stations[train.calls[n + (step > 0)].station].non_stop_min or 0
            if step < 0:
                yield TrackLimit(run.entry + play - running + 1, own.entry - 1, trains)
            else:
                yield TrackLimit(own.entry + 1, run.exit - play + running - 1, trains)


def most_entries(open_: Flags, start: int, headway: int, limits: Sequence[TrackLimit]) -> int:
    """The most trains of a way that can enter in the open minutes, which begin at `start`.

    Each enters as early as it may, since an earlier entry never holds a later train back.
    """
    near = [
        (first + days - start, last + days - start, trains)
        for first, last, trains in limits
        for days in (-DAY, 0, DAY)
        if first + days < start + len(open_) and last + days >= start
    ]
    entries: list[int] = []
    for minute in np.flatnonzero(open_).tolist():
        if entries and minute < entries[-1] + headway:
            continue
        if not any(
            first <= minute <= last
            and len(entries) >= trains
            and (not trains or entries[-trains] >= first)
            for first, last, trains in near
        ):
            entries.append(minute)
    return len(entries)
