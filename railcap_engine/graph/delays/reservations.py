"""The paths of the trains dispatched so far, and the times that they forbid to another."""

import math
from bisect import bisect_left, insort
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from railcap_engine.graph.delays.schedule import EPSILON_MIN, TRACK_CLEARING_MIN, Leg, Schedule
from railcap_engine.graph.layout import POST_PARTS
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

Span: TypeAlias = tuple[float, float]
"""A span of free time includes its ends, and a forbidden one does not."""


class Visit(NamedTuple):
    arrival: float
    departure: float
    stops: bool


Path: TypeAlias = list[Visit]
HeldRun: TypeAlias = tuple[float, float, int, bool, bool, int]
"""Entry, exit, way, whether it starts, whether it stops, and the journey."""
HeldTrack: TypeAlias = tuple[float, float, int | None, bool, int]
"""Arrival, departure, the way (None where the train begins), whether it stops, and the journey."""


class Reservations:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule, layout = schedule, schedule.layout
        self._stations, self._sections = layout.stations, layout.sections
        self.paths: dict[int, Path] = {}
        self._runs: list[list[HeldRun]] = [[] for _ in layout.sections]
        self._tracks: list[list[HeldTrack]] = [[] for _ in layout.stations]
        self._longest_run = [0.0] * len(layout.sections)
        self._longest_stay = [0.0] * len(layout.stations)
        self._reach = TRACK_CLEARING_MIN + max(
            *(max(station.crossing_min, station.arrival_min) for station in layout.stations),
            *(max(section.following_min) for section in layout.sections),
        )

    def add(self, journey: int, path: Path) -> None:
        self.paths[journey] = path
        for section, run in self._runs_of(journey, path):
            insort(self._runs[section], run)
            if run[1] - run[0] > self._longest_run[section]:
                self._longest_run[section] = run[1] - run[0]
        for station, track in self._tracks_of(journey, path):
            insort(self._tracks[station], track, key=lambda held: held[0])
            if track[1] - track[0] > self._longest_stay[station]:
                self._longest_stay[station] = track[1] - track[0]

    def remove(self, journey: int) -> Path:
        path = self.paths.pop(journey)
        for section, run in self._runs_of(journey, path):
            self._runs[section].remove(run)
        for station, track in self._tracks_of(journey, path):
            self._tracks[station].remove(track)
        return path

    def _runs_of(self, journey: int, path: Path) -> list[tuple[int, HeldRun]]:
        legs = self.schedule.journeys[journey].legs
        return [
            (run.section, (here[1], there[0], run.way, here[2], there[2], journey))
            for (run, _, _), here, there in zip(legs, path, path[1:], strict=False)
        ]

    def _tracks_of(self, journey: int, path: Path) -> list[tuple[int, HeldTrack]]:
        train = self.schedule.journeys[journey].train
        way, end = train.way, len(self._sections)
        return [
            (call.station, (visit[0], visit[1], way if n else None, visit[2], journey))
            for n, (call, visit) in enumerate(zip(train.calls, path, strict=True))
            if 0 < call.station < end
        ]

    def runs_near(self, section: int, way: int, start: float, end: float) -> list[HeldRun]:
        """Those that can bear on a train of this way in the section between these times."""
        runs, single = self._runs[section], self._sections[section].single
        start, end = start - self._reach, end + self._reach
        first = bisect_left(runs, (start - self._longest_run[section],))
        near = runs[first : bisect_left(runs, (end,), first)]
        return [run for run in near if run[1] > start and (single or run[2] == way)]

    def tracks_near(self, station: int, start: float, end: float) -> list[HeldTrack]:
        tracks, start = self._tracks[station], start - self._reach
        first = bisect_left(tracks, (start - self._longest_stay[station],))
        near = tracks[first : bisect_left(tracks, (end + self._reach,), first)]
        return [track for track in near if track[1] > start]

    def windows(self, section: int, start: float, end: float) -> list[Span]:
        opens, length = self.schedule.windows[section], self._sections[section].window_min
        if opens is None or not length:
            return []
        first = opens + DAY * math.ceil((start - opens - length) / DAY)
        return [(time, time + length) for time in range(first, math.ceil(end) + 1, DAY)]

    def forbidden_entries(
        self, leg: Leg, starts: bool, stops: bool, near: list[HeldRun], windows: list[Span]
    ) -> list[Span]:
        """A train leaves the section after its least time, but not before it is due."""
        n, way, due = leg.run.section, leg.run.way, leg.run.exit - EPSILON_MIN
        section, least = self._sections[n], leg.least_min[starts][stops]
        here, there = self._stations[n + way], self._stations[n + 1 - way]
        following, never = section.following_min[way], -math.inf
        after_opposing = here.crossing_min if starts else here.arrival_min
        spans = [(opens - least if due <= opens else never, closes) for opens, closes in windows]
        for entry, exit_, other_way, other_starts, other_stops, _ in near:
            if other_way != way:
                out_by = entry - (there.crossing_min if other_starts else there.arrival_min)
                first, last = out_by - least if due <= out_by else never, exit_ + after_opposing
                allowed = there.non_stop_min
                if allowed is not None and not (stops or other_starts) and due <= entry + allowed:
                    if due < entry - allowed - 2 * EPSILON_MIN:
                        spans.append((first, entry - allowed - least))
                    first = min(entry + allowed - least, entry)
                if (allowed := here.non_stop_min) is not None and not (starts or other_stops):
                    spans.append((exit_ + allowed, last))
                    last = max(exit_ - allowed, entry)
            elif section.automatic:
                out_by, out_from = exit_ - following, exit_ + following
                first = min(entry - following, out_by - least) if due <= out_by else never
                last = entry + following
                if due < out_from - 2 * EPSILON_MIN:
                    last = max(last, out_from - least)
            elif section.post:
                share = section.post[way] / POST_PARTS
                at_post = entry + share * (exit_ - entry)
                out_by = at_post - following
                ahead = min(_entry_for_post(leg, least, share, entry - following), out_by - least)
                behind = _entry_for_post(leg, least, share, exit_ + following)
                first, last = ahead if due <= out_by else never, max(at_post + following, behind)
            else:
                out_by = entry - following
                first, last = out_by - least if due <= out_by else never, exit_ + following
            spans.append((first, last))
        return spans

    def forbidden_arrivals(
        self, station: int, way: int, stops: bool, near: list[HeldTrack]
    ) -> Iterator[Span]:
        """Too close to an opposing train's arrival."""
        own = self._stations[station]
        interval, allowed = own.arrival_min, own.non_stop_min
        for arrival, _, other_way, other_stops, _ in near if own.separates_arrivals else ():
            if other_way != 1 - way:
                continue
            if allowed is None or stops or other_stops:
                yield arrival - interval, arrival + interval
            else:
                yield arrival - interval, arrival - allowed
                yield arrival + allowed, arrival + interval

    def full_times(self, station: int, near: list[HeldTrack]) -> list[Span]:
        """When one more train may not be at the station, in order."""
        tracks = self._stations[station].tracks
        if len(near) < tracks:
            return []
        changes = [(track[0], 1) for track in near]
        changes += [(track[1] + TRACK_CLEARING_MIN - EPSILON_MIN / 2, -1) for track in near]
        spans, present, since = [], 0, 0.0
        for time, change in sorted(changes):
            present += change
            if change > 0 and present == tracks:
                since = time
            elif change < 0 and present == tracks - 1:
                spans.append((since - TRACK_CLEARING_MIN, time + EPSILON_MIN / 2))
        return spans


def _entry_for_post(leg: Leg, least: float, share: float, time: float) -> float:
    """The entry that brings the train to the block post at this time."""
    return min(time - share * least, (time - share * leg.run.exit) / (1 - share))
