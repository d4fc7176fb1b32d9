"""Finds the carrying capacity of combinations of candidates.

A combination is a bit mask over the options. A measure can lower the capacity, and measures
interact, so no combination's figure is inferred from another's.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from railcap_engine.line.checks import TRACKS_FOR_PACKETS
from railcap_engine.model.line import Station
from railcap_engine.model.project import Project
from railcap_engine.planning.plan.candidates import Option
from railcap_engine.planning.plan.fast_capacity import FastCapacity, Rating, Rows, TimedLayout
from railcap_engine.planning.scenarios.applied_steps import ScenarioState
from railcap_engine.planning.scenarios.crossing_checks import crossing_faults
from railcap_engine.planning.scenarios.train_checks import check_masses, packet_faults
from railcap_engine.progress import checkpoint

Progress = Callable[[float], bool]
"""Is told the share done, and answers whether to go on."""

MOST_SEARCHED_IN_FULL = 17
_BEAM = 12
_REPORT_EVERY = 64


@dataclass
class Combinations:
    options: Sequence[Option]
    carrying_mt: dict[int, float] = field(default_factory=dict)
    """The greatest demand that each meets, of those that can be built and worked.

    The empty one is always among them.
    """
    tried: int = 0
    unworkable: int = 0
    """Passed over because they fail a check that the base passes."""
    exhaustive: bool = False


class _StationTraits(NamedTuple):
    any_small: bool
    """Some station has too few tracks for packets."""
    non_stop: frozenset[str]
    key: Hashable
    """All that the non-stop checklist reads of the stations."""


class SearchStopped(Exception):
    """The search was asked to stop. Unlike `Cancelled`, it carries what was found so far."""

    def __init__(self, found: Combinations) -> None:
        super().__init__()
        self.found = found


def state_for(project: Project, options: Sequence[Option], mask: int) -> ScenarioState:
    state = ScenarioState(project)
    for bit, option in enumerate(options):
        state = option.applied_to(state) if mask >> bit & 1 else state
    return state


def search(
    project: Project, options: Sequence[Option], peak_mt: float, progress: Progress
) -> Combinations:
    """Every combination if there are few enough candidates, or else the promising ones.

    Raises SearchStopped when `progress` answers False.
    """
    searcher = _Searcher(project, options)
    in_full = len(options) <= MOST_SEARCHED_IN_FULL
    shares = searcher.every() if in_full else searcher.promising(peak_mt)
    for count, share in enumerate(shares, 1):
        checkpoint(share)
        if count % _REPORT_EVERY == 0 and not progress(share):
            raise SearchStopped(searcher.found)
    searcher.found.exhaustive = in_full
    return searcher.found


class _Searcher:
    def __init__(self, project: Project, options: Sequence[Option]) -> None:
        self.found = Combinations(options)
        self._project, self._options, self._fast = project, options, FastCapacity()
        bits = {option.name: 1 << bit for bit, option in enumerate(options)}
        self._needs = [sum(bits[name] for name in option.needs) for option in options]
        self._clashes = [
            bits.get(option.candidate.excludes, 0)
            | sum(bits[other.name] for other in options if other.candidate.excludes == option.name)
            for option in options
        ]
        self._mass_faults: dict[TimedLayout, set[Hashable]] = {}
        self._crossing_faults: dict[Hashable, set[Hashable]] = {}
        self._stations: dict[tuple[int, ...], _StationTraits] = {}
        self._keeps_reserve = project.planning.plan_keeps_reserve
        self._checked = project.planning.plan_obeys_checks
        # What is wrong with the base already is no reason to refuse a stage.
        base = ScenarioState(project)
        rating = self._fast.rating(base) if self._checked else None
        self._accepted = self._faults(base, rating) if rating else set()

    def every(self) -> Iterator[float]:
        """Depth first, so that each combination applies one candidate to a known one."""
        count = len(self._options)
        pending, done = [(0, 0, ScenarioState(self._project))], 0
        while pending:
            mask, first, state = pending.pop()
            self._evaluate(mask, state)
            done += 1
            for bit in range(first, count):
                fits = not (self._needs[bit] & ~mask or self._clashes[bit] & mask)
                following = self._options[bit].applied_to(state) if fits else None
                if following and not following.problems:
                    pending.append((mask | 1 << bit, bit + 1, following))
                else:
                    done += 1 << (count - bit - 1)
            yield done / (1 << count)

    def promising(self, peak_mt: float) -> Iterator[float]:
        """Grows a few combinations a candidate at a time: the strongest, and the best value."""
        count = len(self._options)
        start = self._evaluate(0, ScenarioState(self._project), with_score=True)
        beam, seen = [0], {0}
        for size in range(count):
            gains: dict[int, float] = {}
            grown = {mask | 1 << bit | self._needs[bit] for mask in beam for bit in range(count)}
            for mask in sorted(grown - seen):
                if not any(mask >> bit & 1 and self._clashes[bit] & mask for bit in range(count)):
                    state = state_for(self._project, self._options, mask)
                    gains[mask] = self._evaluate(mask, state, with_score=True) - start
                    yield size / count
            seen |= grown
            short = [mask for mask in gains if self.found.carrying_mt.get(mask, 0) < peak_mt]
            strongest = sorted(short, key=lambda mask: -gains[mask])
            best_value = sorted(short, key=lambda mask: -gains[mask] / (self._cost(mask) or 1e-9))
            beam = [*strongest[:_BEAM], *best_value[:_BEAM]]

    def _cost(self, mask: int) -> float:
        return sum(o.candidate.cost or 0 for bit, o in enumerate(self._options) if mask >> bit & 1)

    def _evaluate(self, mask: int, state: ScenarioState, with_score: bool = False) -> float:
        """Record a combination. Returns its ranking score if `with_score`, and otherwise 0."""
        found = self.found
        found.tried += 1
        rating = None if state.problems else self._fast.rating(state)
        if rating is None:
            return 0
        if self._checked and not self._faults(state, rating) <= self._accepted:
            found.unworkable += 1
        else:
            met_mt = rating.with_reserve_mt if self._keeps_reserve else rating.carrying_mt
            found.carrying_mt[mask] = met_mt
        return rating.score if with_score else 0

    def _faults(self, state: ScenarioState, rating: Rating) -> set[Hashable]:
        layout, project = rating.layout, state.project
        if layout not in self._mass_faults:
            masses = check_masses(project)
            keys = {fault.key for fault in (*masses.faults, *masses.unchecked)}
            self._mass_faults[layout] = keys | ({"stalls"} if layout.stalls else set())
        stations = self._stations.get(rating.stations.numbers)
        if stations is None:
            stations = self._stations[rating.stations.numbers] = _station_traits(rating.stations)
        faults = self._mass_faults[layout]
        if stations.any_small:
            faults = faults.union(fault.key for fault in packet_faults(project.line))
        if stations.non_stop:
            faults = faults | self._non_stop_faults(state, rating, stations)
        return faults

    def _non_stop_faults(
        self, state: ScenarioState, rating: Rating, stations: _StationTraits
    ) -> set[Hashable]:
        """They rest on the train, the tracks, the non-stop stations and the sections beside."""
        project, names = state.project, stations.non_stop
        beside = [
            (s.from_station, s.to_station, s.even_min, s.odd_min, s.main_tracks)
            for s in rating.sections.rows
            if s.from_station in names or s.to_station in names
        ]
        crossing = self._fast.value_number(project.crossing)
        key = rating.layout.train, stations.key, crossing, project.line.main_tracks, *beside
        if key not in self._crossing_faults:
            faults = crossing_faults(state.finished().project)
            self._crossing_faults[key] = {fault.key for fault in faults}
        return self._crossing_faults[key]


def _station_traits(stations: Rows[Station]) -> _StationTraits:
    rows = stations.rows
    non_stop = {s.name: n for s, n in zip(rows, stations.numbers, strict=True) if s.non_stop}
    return _StationTraits(
        any(station.tracks and station.tracks < TRACKS_FOR_PACKETS for station in rows),
        frozenset(non_stop),
        (*non_stop.values(), frozenset(station.useful_length_m for station in rows)),
    )
