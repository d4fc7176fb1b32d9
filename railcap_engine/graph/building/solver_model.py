"""A CP-SAT model of some freight trains over some sections, each within narrow ranges of time.

The pinned trains are holes in the domains. Two trains get a variable for their order only where
their ranges can meet.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise, product
from typing import NamedTuple, TypeAlias

import numpy as np
from ortools.sat.python import cp_model

from railcap_engine.graph.building.free_minutes import Occupancy
from railcap_engine.graph.building.spacing import Flags
from railcap_engine.graph.layout import POST_PARTS
from railcap_engine.graph.trains import BACKWARD, FORWARD, LONGEST_STEP_MIN, WAYS
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

Literal: TypeAlias = cp_model.LiteralT
_When: TypeAlias = Sequence[Literal]


class Span(NamedTuple):
    """The range of a time, and the value to try first."""

    earliest: int
    latest: int
    hint: int | None = None


class Event(NamedTuple):
    time: cp_model.IntVar
    earliest: int
    latest: int


@dataclass
class Path:
    """A train's variables, by station."""

    way: int
    arrivals: dict[int, Event] = field(default_factory=dict)
    departures: dict[int, Event] = field(default_factory=dict)
    stops: dict[int, cp_model.IntVar] = field(default_factory=dict)

    def entry(self, section: int) -> Event:
        return self.departures[section + self.way]

    def exit(self, section: int) -> Event:
        return self.arrivals[section + 1 - self.way]


class Obstacles:
    """What is not the model's to move, as CP-SAT's domains."""

    def __init__(self, occupancy: Occupancy) -> None:
        self.layout = occupancy.layout
        self.openings = [occupancy.openings(way) for way in WAYS]
        self._domains: dict[object, cp_model.Domain] = {}

    def domain(self, key: object, minutes: Flags, span: Span | Event) -> cp_model.Domain:
        """The allowed minutes within a range. `key` names the minutes, which are looked at once."""
        if key not in self._domains:
            edges = np.flatnonzero(np.diff(minutes, prepend=False, append=False))
            edges[1::2] -= 1
            self._domains[key] = cp_model.Domain.from_flat_intervals(edges.tolist())
        found = cp_model.Domain(1, 0)
        for midnight in range(span.earliest - span.earliest % DAY, span.latest + 1, DAY):
            day = self._domains[key].addition_with(cp_model.Domain(midnight, midnight))
            found = found.union_with(day)
        return found.intersection_with(cp_model.Domain(span.earliest, span.latest))


class PathModel:
    def __init__(self, obstacles: Obstacles, sections: range) -> None:
        self.model = cp_model.CpModel()
        self.paths: list[Path] = []
        self.windows: dict[int, Event] = {}
        self._obstacles, self._layout, self._sections = obstacles, obstacles.layout, sections
        self._lost: list[cp_model.LinearExprT] = []
        self._first: dict[tuple[int, int, int], Literal] = {}
        """Whether a forward train takes a section before a backward one, by their ordinals."""

    def event(self, span: Span) -> Event:
        time = self.model.new_int_var(span.earliest, span.latest, "")
        if span.hint is not None and span.earliest < span.latest:
            self.model.add_hint(time, min(max(span.hint, span.earliest), span.latest))
        return Event(time, span.earliest, span.latest)

    def stop(self, value: bool | None, fixed: bool) -> cp_model.IntVar:
        if fixed:
            return self.model.new_int_var(int(bool(value)), int(bool(value)), "")
        stops = self.model.new_bool_var("")
        if value is not None:
            self.model.add_hint(stops, value)
        return stops

    def add_run(self, path: Path, section: int, entry: Span) -> None:
        """The path must have its stops at both ends of the section."""
        model, way, rules = self.model, path.way, self._layout.sections[section]
        behind, ahead = section + way, section + 1 - way
        (through, stopping), (starting, both) = minutes = [
            [rules.running_min(way, starts, stops) for stops in (False, True)]
            for starts in (False, True)
        ]
        leaves = path.departures[behind] = self.event(entry)
        comes = path.arrivals[ahead] = self.event(
            Span(entry.earliest + through, entry.latest + both)
        )
        starts, stops = path.stops[behind], path.stops[ahead]
        if additive := through + both == stopping + starting:
            additions = (starting - through) * starts + (stopping - through) * stops
            model.add(comes.time == leaves.time + through + additions)
        for a, b in product((0, 1), repeat=2):
            when = [starts if a else ~starts, stops if b else ~stops]
            if not additive:
                model.add(comes.time == leaves.time + minutes[a][b]).only_enforce_if(when)
            open_ = self._obstacles.openings[way].entries[section, a, b]
            self._keep_within(leaves, (section, way, a, b), open_, when)

    def add_window(self, section: int, span: Span, starts: Flags) -> None:
        window = self.windows[section] = self.event(span)
        self._keep_within(window, section, starts, [])

    def _keep_within(self, event: Event, key: object, minutes: Flags, when: _When) -> None:
        domain = self._obstacles.domain(key, minutes, event)
        if domain.size() <= event.latest - event.earliest:
            self.model.add_linear_expression_in_domain(event.time, domain).only_enforce_if(when)

    def add_rules(self, in_order: bool) -> None:
        """With `in_order`, the paths of each way keep the order in which they were added."""
        by_way = [[path for path in self.paths if path.way == way] for way in WAYS]
        for section in self._sections:
            for paths in by_way:
                self._add_following(section, paths, in_order)
            if self._layout.sections[section].single:
                self._add_opposing(section, by_way[FORWARD], by_way[BACKWARD])
            if section in self.windows:
                self._add_closure(section)
        for station in range(self._sections.start, self._sections.stop + 1):
            if self.paths and all(
                station in path.arrivals and station in path.departures for path in self.paths
            ):
                self._add_station(station)
                self._add_arrivals(station, by_way[FORWARD], by_way[BACKWARD])
        # Implied by the rest, but they let the solver reason on orders without the times.
        for (section, forward, backward), first in self._first.items():
            implied = [(section - 1, forward, backward)]
            if in_order:
                implied += [(section, forward - 1, backward), (section, forward, backward + 1)]
            for key in implied:
                if key in self._first:
                    self.model.add_implication(first, self._first[key])

    def minimise_journeys(self, known: cp_model.CpSolver | None = None) -> None:
        """The waits, and what stopping and starting add; from a known solution, if there is one."""
        if known:
            self.model.proto.clear_solution_hint()
            hint, values = self.model.proto.solution_hint, list(known.response_proto.solution)
            hint.vars.extend(range(len(values)))
            hint.values.extend(values)
        self.model.minimize(sum(self._lost))

    def _add_following(self, section: int, paths: Sequence[Path], in_order: bool) -> None:
        if in_order and paths:
            for first, second in pairwise(paths):
                self._follow(section, first, second, 0, [])
            self._follow(section, paths[-1], paths[0], DAY, [])
            return
        for one, other in combinations(paths, 2):
            reach = self._layout.sections[section].following_min[one.way]
            for shift in _meetings(_during(one, section), _during(other, section), reach):
                leads = self.model.new_bool_var("")
                self._follow(section, one, other, shift, [leads])
                self._follow(section, other, one, -shift, [~leads])

    def _follow(self, section: int, first: Path, second: Path, shift: int, when: _When) -> None:
        rules = self._layout.sections[section]
        least = rules.following_min[first.way] - shift
        enters, leaves = first.entry(section).time, first.exit(section).time
        next_enters, next_leaves = second.entry(section).time, second.exit(section).time
        if rules.automatic:
            kept = [next_enters - enters >= least, next_leaves - leaves >= least]
        elif rules.post:
            part, whole = rules.post[first.way], POST_PARTS
            kept = [
                whole * (next_enters - enters) - part * (leaves - enters) >= whole * least,
                whole * (next_enters - leaves) + part * (next_leaves - next_enters)
                >= whole * least,
            ]
        else:
            kept = [next_enters - leaves >= least]
        for constraint in kept:
            self.model.add(constraint).only_enforce_if(when)

    def _add_opposing(self, section: int, forward: list[Path], backward: list[Path]) -> None:
        ends = self._layout.stations[section : section + 2]
        reach = max(max(station.crossing_min, station.arrival_min) for station in ends)
        theirs = [_during(path, section) for path in backward]
        for i, one in enumerate(forward):
            ours = _during(one, section)
            for j, other in enumerate(backward):
                for shift in _meetings(ours, theirs[j], reach):
                    first = self.model.new_bool_var("")
                    self._first[section, i, j + shift // DAY * len(backward)] = first
                    self._cross(section + 1, one, other, shift, first)
                    self._cross(section, other, one, -shift, ~first)

    def _cross(self, at: int, coming: Path, going: Path, shift: int, when: Literal) -> None:
        station, add, starts = self._layout.stations[at], self.model.add, going.stops[at]
        gap = going.departures[at].time + shift - coming.arrivals[at].time
        if station.non_stop_min is None:
            saved = station.arrival_min - station.crossing_min
            add(gap + saved * starts >= station.arrival_min).only_enforce_if(when)
        else:
            add(gap >= -station.non_stop_min).only_enforce_if(when)
            add(gap >= station.crossing_min).only_enforce_if([when, starts])
            add(gap >= station.arrival_min).only_enforce_if([when, ~starts, coming.stops[at]])

    def _add_closure(self, section: int) -> None:
        window, length = self.windows[section], self._layout.sections[section].window_min
        for path in self.paths:
            closed = (window.earliest, window.latest + length)
            for shift in _meetings(_during(path, section), closed, 0):
                before, opens = self.model.new_bool_var(""), window.time + shift
                self.model.add(path.exit(section).time <= opens).only_enforce_if(before)
                self.model.add(path.entry(section).time >= opens + length).only_enforce_if(~before)

    def _add_station(self, at: int) -> None:
        model, stays, loads = self.model, [], []
        for path in self.paths:
            comes, leaves, stops = path.arrivals[at], path.departures[at], path.stops[at]
            longest = min(max(leaves.latest - comes.earliest, 0), LONGEST_STEP_MIN)
            stay = model.new_int_var(1, longest + 1, "")
            model.add(stay == 1).only_enforce_if(~stops)
            model.add(stay > 1).only_enforce_if(stops)
            self._lost.append(stay + self._stop_cost(path.way, at) * stops)
            # Once for each day that it can touch, so that the first day sees every train.
            for days in range(comes.earliest // DAY, max(leaves.latest, comes.earliest) // DAY + 1):
                start, end = comes.time - days * DAY, leaves.time + 1 - days * DAY
                stays.append(model.new_interval_var(start, stay, end, ""))
                loads.append(1)
            for stopping in (0, 1):
                open_ = self._obstacles.openings[path.way].arrivals[at, stopping]
                when = [stops if stopping else ~stops]
                self._keep_within(comes, (at, path.way, stopping), open_, when)
        tracks = self._layout.stations[at].tracks
        taken = np.minimum(tracks - self._obstacles.openings[FORWARD].spare_tracks[at], tracks)
        for since, until in pairwise([0, *(np.flatnonzero(np.diff(taken)) + 1).tolist(), DAY]):
            if taken[since]:
                stays.append(model.new_fixed_size_interval_var(since, until - since, ""))
                loads.append(int(taken[since]))
        model.add_cumulative(stays, loads, tracks)

    def _stop_cost(self, way: int, at: int) -> int:
        before, after = self._layout.sections[at - 1 + way], self._layout.sections[at - way]
        return round(before.decel_min[way] + after.accel_min[way])

    def _add_arrivals(self, at: int, forward: list[Path], backward: list[Path]) -> None:
        station, model = self._layout.stations[at], self.model
        least, allowed = station.arrival_min, station.non_stop_min
        if not least or not (station.separates_arrivals or allowed is not None):
            return
        apart = cp_model.Domain(1 - least, least - 1).complement()
        for one, other in product(forward, backward):
            ours, theirs = one.arrivals[at], other.arrivals[at]
            for shift in _meetings(ours[1:], theirs[1:], least):
                gap = ours.time - theirs.time - shift
                if allowed is None:
                    first = model.new_bool_var("")
                    model.add(gap <= -least).only_enforce_if(first)
                    model.add(gap >= least).only_enforce_if(~first)
                    continue
                passing = apart.union_with(cp_model.Domain(-allowed, allowed))
                cases: list[tuple[cp_model.Domain, _When]] = [
                    (passing, [~one.stops[at], ~other.stops[at]])
                ]
                if station.separates_arrivals:
                    cases += [(apart, [one.stops[at]]), (apart, [other.stops[at]])]
                for domain, when in cases:
                    model.add_linear_expression_in_domain(gap, domain).only_enforce_if(when)


def _during(path: Path, section: int) -> tuple[int, int]:
    return path.entry(section).earliest, path.exit(section).latest


def _meetings(one: tuple[int, int], other: tuple[int, int], reach: int) -> Iterator[int]:
    """The whole days, in minutes, that bring the other range within reach of the one."""
    least, most = one[0] - other[1] - reach + 1, one[1] - other[0] + reach - 1
    return iter(range(least + -least % DAY, most + 1, DAY))
