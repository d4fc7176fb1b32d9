"""Fits a given number of trains: the tightest section first, then one section at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np

from railcap_engine.graph.building.cheapest_path import freight_train
from railcap_engine.graph.building.search_state import BuildTask, Solution
from railcap_engine.graph.building.solver_model import Obstacles, Path, PathModel, Span
from railcap_engine.graph.building.windows import given_windows
from railcap_engine.graph.building.work_clock import Searcher
from railcap_engine.graph.trains import WAYS, Call, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

Fewer: TypeAlias = Callable[[], Sequence[int] | None]


@dataclass
class _PartialTrain:
    """A train over the sections solved so far. Times and stops are by station."""

    way: int
    arrivals: dict[int, int] = field(default_factory=dict)
    departures: dict[int, int] = field(default_factory=dict)
    stops: dict[int, bool] = field(default_factory=dict)

    @classmethod
    def of(cls, train: Train, sections: range) -> "_PartialTrain":
        """The train over these sections, on the day when it enters them."""
        runs = [run for run in train.runs if run.section in sections]
        partial, midnight = cls(train.way), runs[0].entry // DAY * DAY
        for run in runs:
            behind, ahead = run.section + run.way, run.section + 1 - run.way
            partial.departures[behind] = run.entry - midnight
            partial.arrivals[ahead] = run.exit - midnight
            partial.stops |= {behind: run.starts, ahead: run.stops}
        return partial

    def journey_min(self) -> int:
        return max(self.arrivals.values()) - min(self.departures.values())

    def train(self, route: range) -> Train:
        times = [(s, self.arrivals.get(s), self.departures.get(s)) for s in route]
        known = ((s, [t for t in pair if t is not None]) for s, *pair in times)
        return freight_train([Call(s, pair[0], pair[-1]) for s, pair in known])


class _Freedom(NamedTuple):
    """What one try at adding a section may change, and how hard it tries."""

    sections: int
    """How many of the solved ones."""
    slack_min: int
    wait_min: int
    """The longest before the new section, besides its window; more if a pair takes over an hour."""
    effort: float


# Narrow ranges are solved or refuted in a moment, so they come first.
_FREEDOMS = (
    _Freedom(1, 20, 45, 0.1),
    _Freedom(2, 45, 90, 0.25),
    _Freedom(3, 75, 135, 0.5),
    _Freedom(5, 120, 180, 1),
    _Freedom(8, 200, 260, 2),
)
_OPENING_SLACK_MIN = 180
_MANY_TRAINS = 70
_SHORTENING_CONFLICTS = 250


class Sweep:
    """`tightness` ranks the sections. `effort` is the dead ends that one try may meet.

    With `shortens_waits` it does so at every step. That is slower and fails more often, since
    it leaves the next section less to play with.
    """

    def __init__(
        self,
        task: BuildTask,
        searcher: Searcher,
        tightness: Sequence[float],
        effort: int,
        shortens_waits: bool,
    ) -> None:
        self._task, self._layout, self._searcher = task, task.layout, searcher
        self._tightness = [value * searcher.random.uniform(1, 1.05) for value in tightness]
        self._effort, self._shortens_waits = effort, shortens_waits
        self._obstacles = Obstacles(task.occupancy)
        self._partials: list[_PartialTrain] = []
        self._windows = list(given_windows(task.layout))
        self._solved = range(0)
        self._is_outdone: Callable[[], bool] = lambda: False
        self._first_freedom = 0

    def fit(
        self,
        counts: Sequence[int],
        fewer: Fewer = lambda: None,
        is_outdone: Callable[[], bool] = lambda: False,
    ) -> Solution | None:
        """None proves nothing, since the ranges are narrowed.

        Where a section will not go in, `fewer` may give lower counts to go on with. The sweep is
        given up when it `is_outdone`.
        """
        self._is_outdone = is_outdone
        self._partials = [_PartialTrain(way) for way in WAYS for _ in range(counts[way])]
        section, entries = self._tightness.index(max(self._tightness)), []
        # Each train is held near its share of the minutes when it could enter.
        for way in (way for way in WAYS if counts[way]):
            open_ = self._obstacles.openings[way].entries[section].any(axis=(0, 1))
            weights = (open_ + 0.3).cumsum()
            shares = (np.arange(counts[way]) + self._searcher.random.random()) / counts[way]
            slack = max(self._narrowed(_OPENING_SLACK_MIN), DAY // 2 // counts[way])
            minutes = np.searchsorted(weights, shares * weights[-1]).tolist()
            entries += [Span(minute - slack, minute + slack, minute) for minute in minutes]
        opened = self._solve(range(section, section + 1), section, entries, 0, 2 * self._effort)
        return self._grow(fewer) if opened else None

    def regrow(self, solution: Solution, kept: range) -> Solution | None:
        """Start from the solution's times over some sections, and lay the rest of the line anew."""
        self._solved = kept
        self._windows[kept.start : kept.stop] = solution.windows[kept.start : kept.stop]
        partials = (_PartialTrain.of(train, kept) for train in solution.trains)
        self._partials = sorted(partials, key=lambda s: (s.way, min(s.departures.values())))
        return self._grow(lambda: None)

    def _grow(self, fewer: Fewer) -> Solution | None:
        """Add the sections one by one, toward the tightest that is left."""
        while len(self._solved) < len(self._tightness):
            before, after = self._solved.start - 1, self._solved.stop
            tightest_before = max(self._tightness[: before + 1], default=-1)
            section = (
                before if tightest_before > max(self._tightness[after:], default=-1) else after
            )
            tries = enumerate(_FREEDOMS[self._first_freedom :], self._first_freedom)
            needed = next((n for n, freedom in tries if self._extend(section, freedom)), None)
            if needed is not None:
                # A day that is this full will not take the next section with less freedom.
                self._first_freedom = min(needed, 2)
                continue
            if self._is_outdone() or self._searcher.is_over or (counts := fewer()) is None:
                return None
            self._thin_out(counts)
        trains = (partial.train(self._layout.route(partial.way)) for partial in self._partials)
        windows = (start if start is None else start % DAY for start in self._windows)
        return Solution(tuple(trains), tuple(windows))

    def _narrowed(self, minutes: int) -> int:
        """The model grows with the square of the trains that a range spans."""
        return minutes * _MANY_TRAINS // max(len(self._partials), _MANY_TRAINS)

    def _thin_out(self, counts: Sequence[int]) -> None:
        """Drop the trains that wait longest, as the likeliest to be where the day is too full."""
        for way in WAYS:
            own = [partial for partial in self._partials if partial.way == way]
            for partial in sorted(own, key=_PartialTrain.journey_min)[counts[way] :]:
                self._partials.remove(partial)

    def _extend(self, section: int, freedom: _Freedom) -> bool:
        if self._is_outdone() or self._searcher.is_over:
            return False
        freed, effort = freedom.sections, freedom.effort
        slack, wait = self._narrowed(freedom.slack_min), self._narrowed(freedom.wait_min)
        rules, solved = self._layout.sections[section], self._solved
        if section == solved.stop:
            free, at = range(max(section - freed, solved.start), section + 1), section
        else:
            free, at = range(section, min(section + 1 + freed, solved.stop)), section + 1
        longest_wait = round(wait * max(sum(rules.pure_min) / 60, 1)) + rules.window_min
        entries = []
        for partial in self._partials:
            least, most = (rules.running_min(partial.way, flag, flag) for flag in (False, True))
            if at in partial.arrivals:
                time = partial.arrivals[at]
                entries.append(Span(time - slack, time + longest_wait, time))
            else:
                time = partial.departures[at]
                entries.append(Span(time - most - longest_wait, time - least + slack, time - least))
        return self._solve(free, section, entries, slack, int(effort * self._effort))

    def _solve(self, free: range, new: int, entries: list[Span], slack: int, effort: int) -> bool:
        model = PathModel(self._obstacles, free)
        for partial, entry in zip(self._partials, entries, strict=True):
            path = self._path(model, partial, free)
            for section in free:
                time = partial.departures.get(section + partial.way, 0)
                span = entry if section == new else Span(time - slack, time + slack, time)
                model.add_run(path, section, span)
        for section in free:
            if section in self._task.window_choices:
                span = self._window_span(section, new, slack)
                model.add_window(section, span, self._task.window_choices[section])
        model.add_rules(in_order=True)
        solver = self._searcher.solve(model.model, effort)
        if solver is None:
            return False
        if self._shortens_waits and len(free) > 1:
            model.minimise_journeys(solver)
            shorter = self._searcher.solve(model.model, _SHORTENING_CONFLICTS, relaxed=True)
            solver = shorter or solver
        for partial, path in zip(self._partials, model.paths, strict=True):
            partial.arrivals |= {s: solver.value(e.time) for s, e in path.arrivals.items()}
            partial.departures |= {s: solver.value(e.time) for s, e in path.departures.items()}
            partial.stops |= {s: solver.boolean_value(flag) for s, flag in path.stops.items()}
        for section, window in model.windows.items():
            self._windows[section] = solver.value(window.time)
        ends = [*self._solved, new]
        self._solved = range(min(ends), max(ends) + 1)
        return True

    def _path(self, model: PathModel, partial: _PartialTrain, free: range) -> Path:
        """A path that is tied to the solved sections beyond the free ones."""
        path = Path(partial.way)
        for at in range(free.start, free.stop + 1):
            beyond = {free.start: at - 1, free.stop: at}.get(at)
            tied = beyond is not None and beyond in self._solved
            if not self._layout.is_intermediate(at):
                path.stops[at] = model.stop(True, fixed=True)
                continue
            path.stops[at] = model.stop(partial.stops.get(at), fixed=tied)
            if tied and beyond == at - 1 + partial.way:
                path.arrivals[at] = model.event(Span(partial.arrivals[at], partial.arrivals[at]))
            elif tied:
                time = partial.departures[at]
                path.departures[at] = model.event(Span(time, time))
        model.paths.append(path)
        return path

    def _window_span(self, section: int, new: int, slack: int) -> Span:
        start = self._windows[section]
        if section != new and start is not None:
            return Span(start - 2 * slack, start + 2 * slack, start)
        beside = (self._windows[n] for n in (new - 1, new + 1) if n in self._solved)
        near = next((start for start in beside if start is not None), DAY // 2)
        return Span(near - DAY // 2, near + DAY // 2 - 1, near)
