"""Fits a given number of trains: the tightest section first, then one section at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np

from railcap_engine.graph.building.cheapest_path import freight_train
from railcap_engine.graph.building.search_state import Draft, Searcher, Site
from railcap_engine.graph.building.solver_model import Obstacles, Path, PathModel, Span
from railcap_engine.graph.building.windows import given_windows
from railcap_engine.graph.trains import WAYS, Call, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

Fewer: TypeAlias = Callable[[], Sequence[int] | None]


@dataclass
class _Sketch:
    """A train over the sections solved so far. Times and stops are by station."""

    way: int
    arrivals: dict[int, int] = field(default_factory=dict)
    departures: dict[int, int] = field(default_factory=dict)
    stops: dict[int, bool] = field(default_factory=dict)

    @classmethod
    def of(cls, train: Train, sections: range) -> "_Sketch":
        """The train over these sections, on the day when it enters them."""
        runs = [run for run in train.runs if run.section in sections]
        sketch, midnight = cls(train.way), runs[0].entry // DAY * DAY
        for run in runs:
            behind, ahead = run.section + run.way, run.section + 1 - run.way
            sketch.departures[behind] = run.entry - midnight
            sketch.arrivals[ahead] = run.exit - midnight
            sketch.stops |= {behind: run.starts, ahead: run.stops}
        return sketch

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

    A `thrifty` sweep shortens the waits at every step. It is slower and fails more often, since
    it leaves the next section less to play with.
    """

    def __init__(
        self, site: Site, searcher: Searcher, tightness: Sequence[float], effort: int, thrifty: bool
    ) -> None:
        self._site, self._layout, self._searcher = site, site.layout, searcher
        self._tightness = [value * searcher.random.uniform(1, 1.05) for value in tightness]
        self._effort, self._thrifty = effort, thrifty
        self._obstacles = Obstacles(site.occupancy)
        self._sketches: list[_Sketch] = []
        self._windows = list(given_windows(site.layout))
        self._solved = range(0)

    def fit(self, counts: Sequence[int], fewer: Fewer = lambda: None) -> Draft | None:
        """None proves nothing, since the ranges are narrowed.

        Where a section will not go in, `fewer` may give lower counts to go on with.
        """
        self._sketches = [_Sketch(way) for way in WAYS for _ in range(counts[way])]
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

    def regrow(self, draft: Draft, kept: range) -> Draft | None:
        """Start from the draft's times over some sections, and lay the rest of the line anew."""
        self._solved = kept
        self._windows[kept.start : kept.stop] = draft.windows[kept.start : kept.stop]
        sketches = (_Sketch.of(train, kept) for train in draft.trains)
        self._sketches = sorted(sketches, key=lambda s: (s.way, min(s.departures.values())))
        return self._grow(lambda: None)

    def _grow(self, fewer: Fewer) -> Draft | None:
        """Add the sections one by one, toward the tightest that is left."""
        while len(self._solved) < len(self._tightness):
            before, after = self._solved.start - 1, self._solved.stop
            tightest_before = max(self._tightness[: before + 1], default=-1)
            section = (
                before if tightest_before > max(self._tightness[after:], default=-1) else after
            )
            if any(self._extend(section, freedom) for freedom in _FREEDOMS):
                continue
            if self._searcher.is_over or (counts := fewer()) is None:
                return None
            self._thin_out(counts)
        trains = (sketch.train(self._layout.route(sketch.way)) for sketch in self._sketches)
        windows = (start if start is None else start % DAY for start in self._windows)
        return Draft(tuple(trains), tuple(windows))

    def _narrowed(self, minutes: int) -> int:
        """The model grows with the square of the trains that a range spans."""
        return minutes * _MANY_TRAINS // max(len(self._sketches), _MANY_TRAINS)

    def _thin_out(self, counts: Sequence[int]) -> None:
        """Drop the trains that wait longest, as the likeliest to be where the day is too full."""
        for way in WAYS:
            own = [sketch for sketch in self._sketches if sketch.way == way]
            for sketch in sorted(own, key=_Sketch.journey_min)[counts[way] :]:
                self._sketches.remove(sketch)

    def _extend(self, section: int, freedom: _Freedom) -> bool:
        if self._searcher.is_over:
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
        for sketch in self._sketches:
            least, most = (rules.running_min(sketch.way, flag, flag) for flag in (False, True))
            if at in sketch.arrivals:
                time = sketch.arrivals[at]
                entries.append(Span(time - slack, time + longest_wait, time))
            else:
                time = sketch.departures[at]
                entries.append(Span(time - most - longest_wait, time - least + slack, time - least))
        return self._solve(free, section, entries, slack, int(effort * self._effort))

    def _solve(self, free: range, new: int, entries: list[Span], slack: int, effort: int) -> bool:
        model = PathModel(self._obstacles, free)
        for sketch, entry in zip(self._sketches, entries, strict=True):
            path = self._path(model, sketch, free)
            for section in free:
                time = sketch.departures.get(section + sketch.way, 0)
                span = entry if section == new else Span(time - slack, time + slack, time)
                model.add_run(path, section, span)
        for section in free:
            if section in self._site.window_choices:
                span = self._window_span(section, new, slack)
                model.add_window(section, span, self._site.window_choices[section])
        model.add_rules(in_order=True)
        solver = self._searcher.solve(model.model, effort)
        if solver is None:
            return False
        if self._thrifty and len(free) > 1:
            model.minimise_journeys(solver)
            shorter = self._searcher.solve(model.model, _SHORTENING_CONFLICTS, relaxed=True)
            solver = shorter or solver
        for sketch, path in zip(self._sketches, model.paths, strict=True):
            sketch.arrivals |= {s: solver.value(e.time) for s, e in path.arrivals.items()}
            sketch.departures |= {s: solver.value(e.time) for s, e in path.departures.items()}
            sketch.stops |= {s: solver.boolean_value(flag) for s, flag in path.stops.items()}
        for section, window in model.windows.items():
            self._windows[section] = solver.value(window.time)
        ends = [*self._solved, new]
        self._solved = range(min(ends), max(ends) + 1)
        return True

    def _path(self, model: PathModel, sketch: _Sketch, free: range) -> Path:
        """A path that is tied to the solved sections beyond the free ones."""
        path = Path(sketch.way)
        for at in range(free.start, free.stop + 1):
            beyond = {free.start: at - 1, free.stop: at}.get(at)
            tied = beyond is not None and beyond in self._solved
            if not self._layout.is_intermediate(at):
                path.stops[at] = model.stop(True, fixed=True)
                continue
            path.stops[at] = model.stop(sketch.stops.get(at), fixed=tied)
            if tied and beyond == at - 1 + sketch.way:
                path.arrivals[at] = model.event(Span(sketch.arrivals[at], sketch.arrivals[at]))
            elif tied:
                time = sketch.departures[at]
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
