"""Runs many trials at once, with every section and station keeping the timetable's order.

Each event is the latest of its predecessors plus their intervals, so one pass over the events in
their planned order gives all the times. The order cannot lock the line, since the timetable itself
is a way to keep it. Three rules look ahead: a block post and a non-stop crossing depend on an
arrival that is planned later, and a train may enter a section only if it will be out by the
window. The pass foresees those arrivals, and is repeated for the trials where one came later.
"""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from railcap_engine.graph.delays.schedule import (
    EPSILON_MIN,
    TRACK_CLEARING_MIN,
    Actual,
    Flags,
    Floats,
    Leg,
    Schedule,
)
from railcap_engine.graph.layout import POST_PARTS
from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError
from railcap_engine.progress import checkpoint

_MOST_PASSES = 1000
_ARRIVES, _PASSES, _DEPARTS = range(3)


@dataclass
class _Call:
    """What a train waits for at a station. Other calls go by their rows in the schedule."""

    station: int
    stops: bool
    leg_in: Leg | None
    leg_out: Leg | None
    after_arrivals: list[tuple[int, int]] = field(default_factory=list)
    """It arrives no sooner than so many minutes after each of these arrives."""
    opposing: int | None = None
    """The last opposing train to come out of the section ahead."""
    leader: int | None = None
    """The departure of the train ahead, into the section ahead."""
    crosses_non_stop: bool = False
    free_tracks: int = 0
    """The tracks that the trains planned to be standing here leave; 0 at an end of the line."""


class KeptOrder:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.layout = schedule, schedule.layout
        self.calls = [
            _Call(call.station, stops, leg_in, leg_out)
            for train, _, legs in schedule.journeys
            for call, stops, leg_in, leg_out in zip(
                train.calls, train.stops, (None, *legs), (*legs, None), strict=True
            )
        ]
        self.events = self._events()
        self._link_sections()
        self._link_stations()

    def run(self, entry_delays: Floats) -> Actual:
        """`entry_delays` has a row for each journey and a column for each trial."""
        schedule, trials = self.schedule, entry_delays.shape[1]
        planned = np.array([call.departure for call in schedule.calls], float)
        ready = np.repeat(planned[:, None], trials, axis=1)
        ready[schedule.first_call] += entry_delays
        foreseen = np.repeat(schedule.arrival[:, None], trials, axis=1)
        result = Actual(np.empty_like(ready), np.empty_like(ready), np.empty(ready.shape, bool))
        unsettled = np.arange(trials)
        for _ in range(_MOST_PASSES):
            checkpoint()
            attempt = _Pass(self, ready, foreseen)
            again = attempt.correct_foresight()
            for whole, part in zip(result, attempt.actual, strict=True):
                whole[:, unsettled[~again]] = part[:, ~again]
            if not again.any():
                return result
            unsettled = unsettled[again]
            ready, foreseen = ready.compress(again, axis=1), foreseen.compress(again, axis=1)
        raise InputError(
            tr(
                "A late train finds no time between the maintenance windows. "
                "Shorten the windows, and build the graph again."
            )
        )

    def _events(self) -> list[tuple[int, int]]:
        """The row and the kind of each. Within a minute, a train ahead comes first."""
        keyed = []
        for row, (call, planned) in enumerate(zip(self.calls, self.schedule.calls, strict=True)):
            leg = call.leg_in or call.leg_out
            behind = call.station if leg and leg.run.way else -call.station
            if not call.stops:
                keyed.append((planned.arrival, _PASSES, behind, row))
                continue
            if call.leg_in:
                keyed.append((planned.arrival, _ARRIVES, behind, row))
            if call.leg_out:
                keyed.append((planned.departure, _DEPARTS, behind, row))
        return [(row, kind) for _, kind, _, row in sorted(keyed)]

    def _link_sections(self) -> None:
        entered: dict[tuple[int, int], list[int]] = defaultdict(list)
        for row, kind in self.events:
            call = self.calls[row]
            if kind == _ARRIVES or call.leg_out is None:
                continue
            run = call.leg_out.run
            section, own = self.layout.sections[run.section], entered[run.section, run.way]
            if own:
                call.leader = own[-1]
                headway = section.following_min[run.way] if section.automatic else 0
                self.calls[row + 1].after_arrivals.append((own[-1] + 1, headway))
            for other in reversed(entered[run.section, 1 - run.way] if section.single else []):
                if not self._crossed_non_stop(row, other + 1):
                    call.opposing = other + 1
                    break
            own.append(row)

    def _link_stations(self) -> None:
        arrived: dict[tuple[int, int], list[int]] = defaultdict(list)
        standing = [0] * len(self.layout.stations)
        for row, kind in self.events:
            call = self.calls[row]
            if not self.layout.is_intermediate(call.station):
                continue
            station, waits = self.layout.stations[call.station], call.leg_in and call.leg_out
            if kind == _DEPARTS and waits:
                standing[call.station] -= 1
                continue
            call.free_tracks = station.tracks - standing[call.station]
            standing[call.station] += bool(kind == _ARRIVES and waits)
            if call.leg_in and station.separates_arrivals:
                way = call.leg_in.run.way
                for other in reversed(arrived[call.station, 1 - way]):
                    if not self._crossed_non_stop(row, other):
                        call.after_arrivals.append((other, station.arrival_min))
                        break
                arrived[call.station, way].append(row)

    def _crossed_non_stop(self, row: int, other: int) -> bool:
        """Ties two trains that pass closer than the intervals allow: they still cross so."""
        one, two, planned = self.calls[row], self.calls[other], self.schedule.calls
        station = self.layout.stations[one.station]
        gap = planned[row].arrival - planned[other].arrival
        if one.stops or two.stops or gap >= max(station.arrival_min, 1):
            return False
        for call, partner in ((one, other), (two, row)):
            call.after_arrivals.append((partner, -(station.non_stop_min or 0)))
            call.crosses_non_stop = True
        return True


class _Pass:
    """One pass over the events. It raises `ready` and `foreseen` where they proved too early."""

    def __init__(self, order: KeptOrder, ready: Floats, foreseen: Floats) -> None:
        self._schedule, self._layout, self._calls = order.schedule, order.layout, order.calls
        self._ready, self._foreseen = ready, foreseen
        self.actual = Actual(np.empty_like(ready), np.empty_like(ready), np.ones(ready.shape, bool))
        self._has_arrived = [False] * len(self._calls)
        self._read_ahead: set[int] = set()
        # At each station the latest departures so far, the very latest first.
        self._left: list[list[Floats]] = [[] for _ in self._layout.stations]
        steps = {_ARRIVES: self._arrive, _PASSES: self._pass, _DEPARTS: self._depart}
        for row, kind in order.events:
            steps[kind](row, self._calls[row])

    def correct_foresight(self) -> Flags:
        """The trials that must be run again."""
        arrival, departure, _ = self.actual
        ahead = sorted(self._read_ahead)
        again = np.asarray((arrival[ahead] > self._foreseen[ahead] + EPSILON_MIN).any(axis=0))
        self._foreseen[ahead] = np.maximum(self._foreseen[ahead], arrival[ahead])
        by_section = defaultdict(list)
        for row, call in enumerate(self._calls):
            if call.leg_out:
                by_section[call.leg_out.run.section].append(row)
        for section, listed in by_section.items():
            rows = np.array(listed)
            entry = departure[rows]
            allowed = self._schedule.window_end(section, entry, arrival[rows + 1])
            if (caught := allowed > entry).any():
                self._ready[rows] = np.where(caught, allowed, self._ready[rows])
                again |= caught.any(axis=0)
        return again

    def _arrive(self, row: int, call: _Call) -> None:
        arrival = np.maximum(self._admitted(row, call), self._reached(row, call, stops=True))
        self._set_arrival(row, arrival)
        if call.leg_out is None:
            self._set_departure(row, call, arrival)

    def _depart(self, row: int, call: _Call) -> None:
        at_rest = self.actual.arrival[row] if call.leg_in else self._admitted(row, call)
        departure = self._released(row, call, np.maximum(at_rest, self._clear(row, call)), True)
        if call.leg_in is None:
            self._set_arrival(row, departure)
        self._set_departure(row, call, departure)

    def _pass(self, row: int, call: _Call) -> None:
        """It stops if it would be at rest before the way is clear, and otherwise slows down."""
        admitted, clear = self._admitted(row, call), self._clear(row, call)
        soonest = np.maximum(np.maximum(admitted, self._reached(row, call, stops=False)), clear)
        arrival = departure = self._released(row, call, soonest, starts=False)
        self.actual.stops[row] = False
        if call.leg_in and call.leg_in.may_stop and not call.crosses_non_stop:
            at_rest = np.maximum(admitted, self._reached(row, call, stops=True))
            if (stops := departure > at_rest + EPSILON_MIN).any():
                started = self._released(row, call, np.maximum(at_rest, clear), starts=True)
                arrival = np.where(stops, at_rest, arrival)
                departure = np.where(stops, started, departure)
                self.actual.stops[row] = stops
        self._set_arrival(row, arrival)
        self._set_departure(row, call, departure)

    def _reached(self, row: int, call: _Call, stops: bool) -> Floats:
        """When its own running brings it here."""
        assert call.leg_in
        passing, starting = (least[stops] for least in call.leg_in.least_min)
        running = np.where(self.actual.stops[row - 1], starting, passing)
        reached: Floats = self.actual.departure[row - 1] + running
        return reached

    def _admitted(self, row: int, call: _Call) -> Floats:
        """When the station can take it."""
        time = np.full(self._ready.shape[1], self._schedule.arrival[row])
        for other, interval in call.after_arrivals:
            np.maximum(time, self._arrival(other) + interval, out=time)
        if 0 < call.free_tracks <= len(left := self._left[call.station]):
            np.maximum(time, left[call.free_tracks - 1] + TRACK_CLEARING_MIN, out=time)
        return time

    def _clear(self, row: int, call: _Call) -> Floats:
        """When it is due to leave, and the train ahead is far enough."""
        assert call.leg_out
        ready: Floats = self._ready[row]
        if call.leader is None:
            return ready
        run, entered = call.leg_out.run, self.actual.departure[call.leader]
        section = self._layout.sections[run.section]
        interval = section.following_min[run.way]
        if section.automatic:
            behind: Floats = np.maximum(ready, entered + interval)
            return behind
        left = self._arrival(call.leader + 1)
        if section.post is None:
            return np.maximum(ready, left + interval)
        share = section.post[run.way] / POST_PARTS
        past_post = entered + share * (left - entered) + interval
        # It reaches the post no sooner than its least time, or its planned arrival, lets it.
        at_post = np.minimum(
            left + interval - share * call.leg_out.least_min[run.starts][run.stops],
            (left + interval - share * run.exit) / (1 - share),
        )
        needed = np.maximum(past_post, at_post)
        return np.where(needed > ready + EPSILON_MIN, needed, ready)

    def _released(self, row: int, call: _Call, time: Floats, starts: bool) -> Floats:
        """When the opposing train and the window let it into the section, from `time` on."""
        assert call.leg_out
        run, station = call.leg_out.run, self._layout.stations[call.station]
        if call.opposing is not None:
            interval = station.crossing_min if starts else station.arrival_min
            time = np.maximum(time, self._arrival(call.opposing) + interval)
        least = call.leg_out.least_min[starts][run.stops]
        return self._schedule.window_end(run.section, time, time + least)

    def _arrival(self, row: int) -> Floats:
        if self._has_arrived[row]:
            arrival: Floats = self.actual.arrival[row]
            return arrival
        self._read_ahead.add(row)
        foreseen: Floats = self._foreseen[row]
        return foreseen

    def _set_arrival(self, row: int, time: Floats) -> None:
        self.actual.arrival[row], self._has_arrived[row] = time, True

    def _set_departure(self, row: int, call: _Call, time: Floats) -> None:
        self.actual.departure[row] = time
        if call.leg_out and row + 1 not in self._read_ahead:
            run, ahead = call.leg_out.run, self._foreseen[row + 1]
            np.maximum(ahead, time + call.leg_out.least_min[run.starts][run.stops], out=ahead)
        if call.free_tracks:
            left = self._left[call.station]
            for n, other in enumerate(left):
                left[n], time = np.maximum(other, time), np.minimum(other, time)
            if len(left) < self._layout.stations[call.station].tracks:
                left.append(time)
