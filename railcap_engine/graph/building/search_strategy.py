"""Decides what to try next: first for more trains, then for shorter waits. Threads share it."""

import threading
import time
from collections import Counter

from railcap_engine.graph.building.even_spread import SpreadLimit
from railcap_engine.graph.building.search_state import BuildTask, Searcher, Solution
from railcap_engine.graph.building.section_by_section import Sweep
from railcap_engine.graph.building.shorter_waits import lay_each_again, retime_some
from railcap_engine.graph.building.train_by_train import packed, repacked, spread, topped_up
from railcap_engine.graph.building.train_counts import Goal
from railcap_engine.graph.building.windows import staggered_windows

_ADDING_SHARES = (0.65, 0.9)
"""Of the time: when no new try for more trains begins, and when one is cut off."""
_FIRST_PACKINGS = 3
"""Before any sweep, to have a count to beat."""
_FRESH_PACKINGS = 12
"""From nothing. Later ones mostly rework the best."""
_SLOPES = (-0.5, 0, 1, -1, 0.5)
"""Of the windows, in turn."""
_EFFORT = 1500
"""The dead ends that a step of a sweep may meet at first."""
# How many tries in a row may gain nothing.
_PATIENCE = 25
_FRUITLESS_PACKINGS = 150
_FRUITLESS_SWEEPS = 60
_FRUITLESS_SHORTENINGS = 36


class SearchStrategy:
    """`best` is always a sound solution. The counters only steer, so a lost count does no harm."""

    def __init__(
        self, task: BuildTask, goal: Goal, deadline: float, start: Solution | None
    ) -> None:
        self._task, self._goal, self._deadline = task, goal, deadline
        now = time.monotonic()
        self._last_start, self._cut_off = (now + s * (deadline - now) for s in _ADDING_SHARES)
        self._lock = threading.Lock()
        self._even_laying = threading.Lock()
        self._must_lay_evenly = goal.asked is not None
        self._spread_limit = SpreadLimit()
        self._tightness = [1 / (bound.pairs + 1) for bound in goal.bounds]
        self._has_crossings = any(section.single for section in task.layout.sections)
        self._failures = Counter[int]()
        """Sweeps that failed, by level."""
        self._aims: dict[Searcher, int] = {}
        """The level that each thread is sweeping for."""
        self._packings = self._stale_packings = self._fruitless = 0
        self._packing_leads = True
        """The most trains so far were not found by a sweep."""
        self._first_windows = staggered_windows(task.layout, task.window_choices, slope=0)
        self.best = self._packing = Solution((), self._first_windows)
        if start:
            self._offer(start)
        if not self.best.trains:  # one pair, whatever the time allowed
            counts = goal.counts(min(self._level + 1, goal.highest))
            self._offer(spread(task, None, self._first_windows, counts))

    @property
    def _level(self) -> int:
        return self._goal.level(self.best)

    def _merit(self, solution: Solution) -> tuple[int, int, bool, int]:
        """More trains first. Shorter journeys count only after an even spread."""
        spread_out = self._spread_limit.allows(solution)
        return *self._goal.reached(solution), spread_out, -solution.journeys_min

    def _offer(self, solution: Solution | None) -> bool:
        """Keep the solution if it is the best so far, and call off the sweeps that it outdoes."""
        if solution is None:
            return False
        solution = self._goal.trimmed(solution)
        with self._lock:
            if self._merit(solution) <= self._merit(self.best):
                return False
            self.best = solution
            for searcher, aim in self._aims.items():
                if aim <= self._level:
                    searcher.interrupt()
        return True

    def work(self, searcher: Searcher, leads: bool) -> None:
        """One thread's share, until the deadline or until nothing more is gained."""
        task, goal = self._task, self._goal
        searcher.deadline = self._cut_off
        self._lay_evenly(searcher)
        while not searcher.is_over and self._can_add_trains():
            if self._should_pack(leads):
                self._pack(searcher)
            else:
                self._sweep_for_more(searcher)
        searcher.deadline = self._deadline
        if leads:
            self._offer(lay_each_again(task, searcher, self.best))
            if goal.asked is not None:
                self._offer(topped_up(task, searcher, self.best, goal.counts(goal.highest)))
        while not searcher.is_over and self._fruitless < _FRUITLESS_SHORTENINGS:
            if not any(train.waiting_min for train in self.best.trains):
                break
            self._fruitless = 0 if self._shorten(searcher) else self._fruitless + 1

    def _lay_evenly(self, searcher: Searcher) -> None:
        """Lay the counts asked for evenly, once, before any thread tries anything else.

        If they all fit, nothing bunched replaces them. If not, the day is too full to choose.
        """
        with self._even_laying:
            if not self._must_lay_evenly:
                return
            self._must_lay_evenly = False
            counts = self._goal.counts(self._goal.highest)
            even = spread(self._task, searcher, self._first_windows, counts)
            if list(even.counts) == counts:
                self._spread_limit = SpreadLimit.set_by(even)
            self._offer(even)

    def _can_add_trains(self) -> bool:
        if self._level >= self._goal.top or time.monotonic() > self._last_start:
            return False
        if self._has_crossings:
            return self._failures[self._level + 1] < _FRUITLESS_SWEEPS
        return self._stale_packings < _FRUITLESS_PACKINGS

    def _should_pack(self, leads: bool) -> bool:
        """One thread sweeps as soon as it has a count to beat; the other packs while that pays.

        Sweeps win where trains cross one by one, and packing where they can run in fleets.
        """
        if not self._has_crossings or self._packings < _FIRST_PACKINGS:
            return True
        patience = _PATIENCE * (4 if self._failures else 1)
        return not leads and self._packing_leads and self._stale_packings < patience

    def _pack(self, searcher: Searcher) -> None:
        task, goal = self._task, self._goal
        self._packings += 1
        counts = goal.counts(goal.top)
        if self._packings <= _FRESH_PACKINGS or searcher.random.random() < 0.1:
            solution = packed(task, searcher, counts, _SLOPES[self._packings % len(_SLOPES)])
        else:
            solution = repacked(task, searcher, self._packing, counts)
        # An odd train is kept here, as a step toward the next pair.
        known, found = (goal.reached(each) for each in (self._packing, solution))
        self._stale_packings = 0 if found > known else self._stale_packings + 1
        if found >= known:
            self._packing = solution
        before = self._level
        self._offer(solution)
        self._packing_leads |= self._level > before

    def _next_aim(self) -> int:
        """High, since a sweep that fails goes on with fewer trains; but not above a failure."""
        level = self._level
        failed = min((aim for aim in self._failures if aim > level), default=self._goal.top + 1)
        ceiling = min(failed - 1, level + max(level // 3, 3))
        if failed <= self._goal.top:
            ceiling = min(ceiling, (level + failed + 1) // 2)
        if ceiling in self._aims.values():
            ceiling = (level + ceiling + 1) // 2
        return max(ceiling, level + 1)

    def _sweep_for_more(self, searcher: Searcher) -> None:
        with self._lock:
            self._aims[searcher] = aim = self._next_aim()

        def fewer() -> list[int] | None:
            with self._lock:
                self._failures[self._aims[searcher]] += 1
                step = max((self._aims[searcher] - self._level) // 3, 1)
                self._aims[searcher] = lower = self._aims[searcher] - step
                return self._goal.counts(lower) if lower > self._level else None

        effort = _EFFORT * min(1 + self._failures[aim] // 3, 4)
        sweep = Sweep(self._task, searcher, self._tightness, effort, shortens_waits=False)
        solution = sweep.fit(self._goal.counts(aim), fewer)
        with self._lock:
            if solution is None and self._aims[searcher] == aim > self._level:
                self._failures[aim] += 1
            del self._aims[searcher]
            searcher.resume()
        if self._offer(solution):
            self._packing_leads = False

    def _shorten(self, searcher: Searcher) -> bool:
        """Moving a few trains cannot undo a queue that lasts all day; a new sweep can."""
        task, best = self._task, self.best
        # Where packing leads at the line's limit, no sweep has reached that many trains.
        can_sweep = self._has_crossings and not (self._packing_leads and self._failures)
        if can_sweep and searcher.random.random() < 0.4:
            solution = self._sweep_again(searcher, best)
            # The best has had its waits shortened, so a near miss gets the same chance.
            for _ in range(4):
                if (
                    solution
                    and best.journeys_min < solution.journeys_min < 1.08 * best.journeys_min
                ):
                    solution = retime_some(task, searcher, lay_each_again(task, searcher, solution))
        else:
            solution = retime_some(task, searcher, best)
        return self._offer(solution and lay_each_again(task, searcher, solution))

    def _sweep_again(self, searcher: Searcher, best: Solution) -> Solution | None:
        """Keep the hard part around the tightest section, unless there is room to spare."""
        sweep = Sweep(self._task, searcher, self._tightness, _EFFORT // 2, shortens_waits=True)
        dice, sections = searcher.random, len(self._tightness)
        tightest = self._tightness.index(max(self._tightness))
        kept = range(dice.randint(0, tightest), dice.randint(tightest + 1, sections))
        if len(kept) == sections or (self._packing_leads and dice.random() < 0.5):
            return sweep.fit(best.counts)
        return sweep.regrow(best, kept)
