"""The rules of a train graph, checked one by one. It shares no logic with the builder."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Generic, NamedTuple, TypeVar

from railcap_engine.expressions import TOLERANCE
from railcap_engine.graph.layout import POST_PARTS, GraphStation, Layout, Windows
from railcap_engine.graph.trains import Run, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.traffic import Category

T = TypeVar("T")


class Rule(StrEnum):
    RUNNING_TIME = auto()
    OPPOSING = auto()
    """Two opposing trains are in a single-track section together."""
    CROSSING = auto()
    ARRIVAL = auto()
    FOLLOWING = auto()
    HEADWAY = auto()
    OVERTAKING = auto()
    TRACKS = auto()
    LENGTH = auto()
    WINDOW = auto()


@dataclass(frozen=True)
class Conflict:
    rule: Rule
    trains: tuple[str, ...]
    """Their numbers, the earlier train first."""
    minute: int
    """Of the day."""
    section: int | None = None
    station: int | None = None
    """With a section too, the end of it where the rule is broken."""
    actual: float = 0
    needed: float = 0
    """Minutes; for tracks, the trains present and the tracks."""


class _Visit(NamedTuple):
    way: int
    arrives: bool
    """False where the train begins its journey."""
    stops: bool


class _Timeline(Generic[T]):
    """Spans of time in a day that repeats."""

    def __init__(self) -> None:
        self._starts: list[int] = []
        self._spans: list[tuple[int, str, T]] = []
        self._longest = 0

    def add(self, start: int, end: int, number: str, what: T) -> None:
        at = bisect_left(self._starts, start % DAY)
        self._starts.insert(at, start % DAY)
        self._spans.insert(at, (end - start, number, what))
        self._longest = max(self._longest, end - start)

    def during(self, start: int, end: int) -> list[tuple[int, int, str, T]]:
        """Every span that touches these minutes, on whichever day it does."""
        found = []
        starts, earliest = self._starts, start - self._longest
        for midnight in range(earliest - earliest % DAY, end + 1, DAY):
            first = bisect_left(starts, earliest - midnight)
            for at in range(first, bisect_right(starts, end - midnight)):
                length, number, what = self._spans[at]
                if (begins := starts[at] + midnight) + length >= start:
                    found.append((begins, begins + length, number, what))
        return found


def check_graph(layout: Layout, trains: Iterable[Train], windows: Windows) -> list[Conflict]:
    """Every broken rule, in the order of the day."""
    checker, conflicts = Checker(layout, windows), []
    for train in trains:
        conflicts += checker.conflicts_of(train)
        checker.add(train)
    return sorted(conflicts, key=lambda conflict: conflict.minute)


class Checker:
    """Holds some trains, and says what another would break among them."""

    def __init__(self, layout: Layout, windows: Windows, trains: Iterable[Train] = ()) -> None:
        self._layout, self._windows = layout, windows
        self._runs = [_Timeline[Run]() for _ in layout.sections]
        self._visits = [_Timeline[_Visit]() for _ in layout.stations]
        self._longest_interval = max(
            *(max(station.crossing_min, station.arrival_min) for station in layout.stations),
            *(max(section.following_min) for section in layout.sections),
        )
        for train in trains:
            self.add(train)

    def add(self, train: Train) -> None:
        for run in train.runs:
            self._runs[run.section].add(run.entry, run.exit, train.number, run)
        way = train.way
        for n, (call, stops) in enumerate(zip(train.calls, train.stops, strict=True)):
            visit = _Visit(way, n > 0, stops)
            self._visits[call.station].add(call.arrival, call.departure, train.number, visit)

    def conflicts_of(self, train: Train) -> list[Conflict]:
        found: list[Conflict] = []
        for run in train.runs:
            found += self._alone(train, run)
            found += self._in_section(train.number, run)
        for n, call in enumerate(train.calls):
            if self._layout.is_intermediate(call.station):
                found += self._at_station(train, n)
        return found

    def _alone(self, train: Train, run: Run) -> Iterator[Conflict]:
        section, who = self._layout.sections[run.section], (train.number,)
        taken = run.exit - run.entry
        if train.category is Category.FREIGHT:
            least = section.running_min(run.way, run.starts, run.stops)
            if taken < least:
                minute = (run.entry + taken // 2) % DAY
                yield Conflict(Rule.RUNNING_TIME, who, minute, run.section, None, taken, least)
        start = self._windows[run.section]
        if start is not None and section.window_min:
            since = (run.entry - start) % DAY
            if since < section.window_min or since + taken > DAY:
                minute = run.entry % DAY if since < section.window_min else start
                yield Conflict(Rule.WINDOW, who, minute, run.section)

    def _in_section(self, number: str, run: Run) -> Iterator[Conflict]:
        single, reach = self._layout.sections[run.section].single, self._longest_interval
        near = self._runs[run.section].during(run.entry - reach, run.exit + reach)
        for entry, exit_, other_number, other in near:
            if other.way != run.way and not single:
                continue
            other = Run(other.section, other.way, entry, exit_, other.starts, other.stops)
            rule = self._following if other.way == run.way else self._opposing
            if entry <= run.entry:
                conflict = rule((other_number, number), other, run)
            else:
                conflict = rule((number, other_number), run, other)
            if conflict:
                yield conflict

    def _opposing(self, who: tuple[str, str], first: Run, second: Run) -> Conflict | None:
        at = second.section + second.way
        station, gap = self._layout.stations[at], second.entry - first.exit
        needed = station.crossing_min if second.starts else station.arrival_min
        if gap >= needed or _cross_non_stop(station, first.stops, second.starts, gap):
            return None
        if gap < 0:
            minute = (second.entry + min(first.exit, second.exit)) // 2
            return Conflict(Rule.OPPOSING, who, minute % DAY, second.section)
        return Conflict(Rule.CROSSING, who, second.entry % DAY, second.section, at, gap, needed)

    def _following(self, who: tuple[str, str], first: Run, second: Run) -> Conflict | None:
        n, way = first.section, first.way
        section, entrance, end = self._layout.sections[n], n + way, n + 1 - way
        if second.exit < first.exit:
            return Conflict(Rule.OVERTAKING, who, (second.entry + second.exit) // 2 % DAY, n)
        gaps: list[tuple[float, float, int | None]]
        if section.automatic:
            gaps = [(first.entry, second.entry, entrance), (first.exit, second.exit, end)]
        elif section.post:
            share = section.post[way] / POST_PARTS
            leading, behind = (r.entry + share * (r.exit - r.entry) for r in (first, second))
            gaps = [(leading, second.entry, entrance), (first.exit, behind, None)]
        else:
            gaps = [(first.exit, second.entry, entrance)]
        rule = Rule.HEADWAY if section.automatic else Rule.FOLLOWING
        needed = section.following_min[way]
        for before, after, station in gaps:
            if after - before < needed - TOLERANCE:
                return Conflict(rule, who, round(after) % DAY, n, station, after - before, needed)
        return None

    def _at_station(self, train: Train, n: int) -> Iterator[Conflict]:
        at, arrival, departure = train.calls[n]
        station, stops = self._layout.stations[at], train.stops[n]
        if stops and train.category is Category.FREIGHT and not station.holds_freight:
            yield Conflict(Rule.LENGTH, (train.number,), arrival % DAY, station=at)
        present = self._visits[at].during(arrival, departure)
        # The count rises only when a train comes.
        for minute in sorted({arrival, *(max(since, arrival) for since, *_ in present)}):
            there = [number for since, until, number, _ in present if since <= minute <= until]
            if len(there) >= station.tracks:
                who = (*there, train.number)
                yield Conflict(Rule.TRACKS, who, minute % DAY, None, at, len(who), station.tracks)
                break
        if n == 0 or not station.separates_arrivals:
            return
        needed = station.arrival_min
        for since, _, number, other in self._visits[at].during(arrival - needed, arrival + needed):
            gap = abs(since - arrival)
            if other.way == train.way or not other.arrives or gap >= needed:
                continue
            if not _cross_non_stop(station, stops, other.stops, gap):
                who = (number, train.number) if since <= arrival else (train.number, number)
                yield Conflict(Rule.ARRIVAL, who, max(since, arrival) % DAY, None, at, gap, needed)


def _cross_non_stop(station: GraphStation, one_stops: bool, other_stops: bool, gap: int) -> bool:
    allowed = station.non_stop_min
    return allowed is not None and not one_stops and not other_stops and abs(gap) <= allowed
