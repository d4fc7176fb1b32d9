"""A train's earliest path among the trains already dispatched.

All the times at which it can be at a station, passing or at rest, are carried forward as spans.
It waits only at a station where it has a track for the whole wait, or before it enters the line.
So a path always exists, and always reaches the journey's end. A through freight train stops only
for other trains, so it may pass where it was to stop; the other categories keep their stops.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from railcap_engine.graph.delays.reservations import Path, Reservations, Span, Visit
from railcap_engine.graph.delays.schedule import EPSILON_MIN, Journey, Leg
from railcap_engine.model.traffic import Category

_FIRST_MARGIN_MIN = 45
_MARGIN_GROWTH = 3
_MATCH_MIN = 100 * EPSILON_MIN


class _Step(NamedTuple):
    """What was possible on a leg."""

    entries: dict[tuple[bool, bool], list[Span]]
    """By whether the train starts and whether it stops."""
    waits: list[tuple[float, float]]
    """At the station behind: the earliest arrival in a gap, and the latest departure from it."""


def unhindered(journey: Journey, ready: float) -> list[Span]:
    """The entry and the exit of each leg on an empty line."""
    times, time = [], ready
    for run, least_min, _ in journey.legs:
        entry = max(time, run.entry)
        time = max(entry + least_min[run.starts][run.stops], run.exit)
        times.append((entry, time))
    return times


def planned_path(journey: Journey) -> Path:
    calls = zip(journey.train.calls, journey.train.stops, strict=True)
    return [Visit(call.arrival, call.departure, stops) for call, stops in calls]


def is_planned_path_free(held: Reservations, journey: Journey) -> bool:
    for leg in journey.legs:
        section, way, entry, exit_, starts, stops = leg.run
        near = held.runs_near(section, way, entry, exit_)
        if near and _touches(entry, entry, held.forbidden_entries(leg, starts, stops, near, [])):
            return False
    train = journey.train
    for n, (station, arrival, departure) in enumerate(train.calls):
        if present := held.tracks_near(station, arrival, departure):
            barred = held.forbidden_arrivals(station, train.way, train.stops[n], present)
            if n and _touches(arrival, arrival, barred):
                return False
            if _touches(arrival, departure, held.full_times(station, present)):
                return False
    return True


def _touches(start: float, end: float, forbidden: Iterable[Span]) -> bool:
    return any(
        first < end - EPSILON_MIN and last > start + EPSILON_MIN for first, last in forbidden
    )


def earliest_path(
    held: Reservations, journey: Journey, ready: float, deadline: float
) -> Path | None:
    """As `path_by`, for a far deadline: it looks near the unhindered arrival first."""
    soonest, margin = unhindered(journey, ready)[-1][1], _FIRST_MARGIN_MIN
    while soonest + _MARGIN_GROWTH * margin < deadline:
        if path := path_by(held, journey, ready, soonest + margin):
            return path
        margin *= _MARGIN_GROWTH
    return path_by(held, journey, ready, deadline)


def path_by(held: Reservations, journey: Journey, ready: float, deadline: float) -> Path | None:
    """The earliest path, if it arrives by the deadline."""
    legs, origin = journey.legs, journey.train.calls[0].station
    keeps_stops = journey.train.category is not Category.FREIGHT
    quickest = [
        least[keeps_stops and run.starts][keeps_stops and run.stops] for run, least, _ in legs
    ]
    latest = deadline - sum(quickest)
    full = held.full_times(origin, held.tracks_near(origin, ready, latest))
    starting = _without([(ready, latest)] if ready <= latest else [], full)
    passing: list[Span] = []
    stopping: list[Span] = []
    waits: list[tuple[float, float]] = []
    steps = []
    for leg, following, least in zip(legs, (*legs[1:], None), quickest, strict=True):
        if not (starting or passing):
            return None
        run = leg.run
        latest += least
        step = _Step({}, waits)
        steps.append(step)
        soonest = min(spans[0][0] for spans in (starting, passing) if spans)
        may_pass = following is not None and not (keeps_stops and run.stops)
        passing, stopping = _through_section(
            held, leg, may_pass, passing, starting, (soonest, latest), step
        )
        station = run.section + 1 - run.way
        near = held.tracks_near(station, soonest, latest)
        full = held.full_times(station, near)
        if near and passing:
            barred = held.forbidden_arrivals(station, run.way, False, near)
            passing = _without(passing, [*full, *barred])
        if near and stopping:
            barred = held.forbidden_arrivals(station, run.way, True, near)
            stopping = _without(stopping, [*full, *barred])
        if following:
            waits, due = _waits(stopping, full, latest), following.run.entry
            starting = [(max(start, due), max(end, due)) for start, end in waits if end >= due]
            passing = [(max(start, due), end) for start, end in passing if end >= due]
    return _traced_back(legs, steps, stopping[0][0]) if stopping else None


def _through_section(
    held: Reservations,
    leg: Leg,
    may_pass: bool,
    passing: list[Span],
    starting: list[Span],
    within: Span,
    step: _Step,
) -> tuple[list[Span], list[Span]]:
    """When it can pass the station ahead and when it can stop there, as the section goes."""
    run, due, (soonest, latest) = leg.run, leg.run.exit, within
    near = held.runs_near(run.section, run.way, soonest, latest)
    windows = held.windows(run.section, soonest, latest)
    exits: tuple[list[Span], list[Span]] = ([], [])
    for stops in (True,) if not may_pass else (False, True) if leg.may_stop else (False,):
        for starts, spans in ((False, passing), (True, starting)):
            if not spans:
                continue
            if near or windows:
                spans = _without(spans, held.forbidden_entries(leg, starts, stops, near, windows))
            step.entries[starts, stops], least = spans, leg.least_min[starts][stops]
            for start, end in spans:
                start, end = start + least, end + least
                if start <= latest:
                    end = end if end < latest else latest
                    exits[stops].append((start if start > due else due, end if end > due else due))
    return _merged(exits[False]), _merged(exits[True])


def _waits(stopping: list[Span], full: list[Span], latest: float) -> list[tuple[float, float]]:
    waits: list[tuple[float, float]] = []
    for arrival, _ in stopping:
        if not waits or arrival > waits[-1][1] + EPSILON_MIN:
            fills = next((start for start, end in full if end > arrival + EPSILON_MIN), latest)
            waits.append((arrival, max(min(fills, latest) + EPSILON_MIN / 2, arrival)))
    return waits


def _traced_back(legs: tuple[Leg, ...], steps: list[_Step], arrival: float) -> Path:
    """Of the ways to arrive then, one that passes where it can, and stops as early as it can."""
    path = [Visit(arrival, arrival, True)]
    for leg, step in zip(reversed(legs), reversed(steps), strict=True):
        arrival, _, stops = path[-1]
        departure, starts = _entry(leg, step, arrival, stops)
        waits = step.waits if starts else ()
        since = next((start for start, end in waits if departure <= end + _MATCH_MIN), departure)
        path.append(Visit(min(since, departure), departure, starts))
    return path[::-1]


def _entry(leg: Leg, step: _Step, arrival: float, stops: bool) -> tuple[float, bool]:
    for starts in (False, True):
        last = arrival - leg.least_min[starts][stops]
        first = -math.inf if arrival <= leg.run.exit + EPSILON_MIN else last
        for start, end in step.entries.get((starts, stops), ()):
            if start <= last + _MATCH_MIN and end >= first - _MATCH_MIN:
                return min(max(start, first), end), starts
    raise AssertionError("every arrival was reached from an entry")


def _without(spans: list[Span], forbidden: Iterable[Span]) -> list[Span]:
    barred, left = sorted(forbidden), []
    for start, end in spans:
        for first, last in barred:
            if first >= end - EPSILON_MIN:
                break
            if last <= start + EPSILON_MIN or last <= first:
                continue
            if first >= start - EPSILON_MIN:
                left.append((start, first if first > start else start))
            start = last
            if start > end + EPSILON_MIN:
                break
        if start <= end + EPSILON_MIN:
            left.append((start, end if end > start else start))
    return left


def _merged(spans: list[Span]) -> list[Span]:
    if len(spans) < 2:
        return spans
    merged: list[Span] = []
    for start, end in sorted(spans):
        if not merged or start > merged[-1][1]:
            merged.append((start, end))
        elif end > merged[-1][1]:
            merged[-1] = merged[-1][0], end
    return merged
