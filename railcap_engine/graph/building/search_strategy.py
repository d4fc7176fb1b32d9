"""Decides what a searcher tries next: more trains while that pays, and shorter waits in between.

It never looks at how long it may run, so a shorter search is the beginning of a longer one.
"""

from collections import Counter

from railcap_engine.graph.building.overlaps import Overlaps
from railcap_engine.graph.building.search_state import BuildTask, Solution
from railcap_engine.graph.building.section_by_section import Sweep
from railcap_engine.graph.building.shorter_waits import lay_each_again, retime_some
from railcap_engine.graph.building.train_by_train import packed, repacked, topped_up
from railcap_engine.graph.building.train_counts import Goal
from railcap_engine.graph.building.work_clock import Find, Searcher
from railcap_engine.graph.trains import WAYS

_FRESH_PACKINGS = 6
"""From nothing. Later ones mostly rework the best."""
_SLOPES = (-0.5, 0, 1, -1, 0.5)
"""Of the windows, in turn."""
_EFFORT = 1500
"""The dead ends that a step of a sweep may meet at first."""
_PUSHES_A_STEP = 20
_SWEEPS_BEFORE_PACKING = 3
"""Where so many fail and none succeeds, packing gets another turn."""
_ONLY_ADDING_MS = 6000
"""No waits are shortened in this first work, unless no more trains can be added."""
_SHORTENING_SHARE = 0.35
# How many tries in a row may gain nothing.
_PATIENCE = 8
_FRUITLESS_PACKINGS = 75
_FRUITLESS_SWEEPS = 30
_FRUITLESS_PUSHES = 300
_FRUITLESS_SHORTENINGS = 20


class SearchStrategy:
    """One searcher's course. `best` is always a sound solution.

    Sweeps win where trains cross one by one, pushing where they can run in fleets on single
    track, and packing on double track.
    """

    def __init__(
        self, task: BuildTask, goal: Goal, searcher: Searcher, start: Solution, polish: bool = True
    ) -> None:
        self._task, self._goal, self._searcher, self._polish = task, goal, searcher, polish
        self.best = self._packing = start
        self._tightness = [1 / (bound.pairs + 1) for bound in goal.bounds]
        sections = zip(self._tightness, task.layout.sections, strict=True)
        single = [(tightness, not s.automatic) for tightness, s in sections if s.single]
        self._has_crossings = bool(single)
        self._has_fleets = bool(single) and not max(single)[1]
        """The tightest single-track section has automatic block."""
        self._failures = Counter[int]()
        """Sweeps that failed, by level."""
        self._overlaps: Overlaps | None = None
        self._packings = self._stale_packings = self._stale_pushes = self._stale_shortenings = 0
        self._shortening_ms = self._finds_seen = 0
        self._swept = False
        """A sweep found the most trains so far."""
        self._is_laid_again = False

    @property
    def _level(self) -> int:
        return self._goal.level(self.best)

    def work(self) -> None:
        """Until the searcher is cut off, or nothing more is gained."""
        searcher = self._searcher
        while True:
            self._catch_up()
            can_add, can_shorten = self._can_add_trains(), self._can_shorten()
            if searcher.is_over or not (can_add or can_shorten):
                return
            is_due = self._shortening_ms < self._share() * (searcher.work_ms - _ONLY_ADDING_MS)
            before = searcher.work_ms
            if can_shorten and (is_due or not can_add):
                self._stale_shortenings = 0 if self._shorten() else self._stale_shortenings + 1
                self._shortening_ms += searcher.work_ms - before
            else:
                self._add_trains()
            if searcher.work_ms == before and not searcher.is_over:
                searcher.spend(1)

    def _share(self) -> float:
        """Of the work, for the waits. Under fleets one searcher pushes and the other shortens."""
        if self._has_fleets:
            return 0 if self._searcher.number else 2 * _SHORTENING_SHARE
        return _SHORTENING_SHARE

    def _keep(self, solution: Solution) -> bool:
        if self._goal.merit(solution) <= self._goal.merit(self.best):
            return False
        if self._goal.reached(solution) > self._goal.reached(self.best):
            self._stale_shortenings, self._is_laid_again = 0, False
        self.best = solution
        return True

    def _offer(self, solution: Solution | None) -> bool:
        """Keep the solution and tell of it, if it is the best so far."""
        if solution is None or not self._keep(self._goal.trimmed(solution)):
            return False
        is_enough = not self._polish and self._level >= self._goal.top
        self._searcher.finds.add(Find(self._searcher.work_ms, self.best), ends_search=is_enough)
        return True

    def _catch_up(self) -> None:
        finds = self._searcher.known_finds()
        for find in finds[self._finds_seen :]:
            self._keep(find.solution)
        self._finds_seen = len(finds)

    @property
    def _pushes(self) -> bool:
        return self._has_fleets and bool(self._searcher.number)

    def _can_add_trains(self) -> bool:
        if self._level >= self._goal.top:
            return False
        if not self._has_crossings:
            return self._stale_packings < _FRUITLESS_PACKINGS
        if self._pushes:
            return self._stale_pushes < _FRUITLESS_PUSHES
        return self._failures[self._level + 1] < _FRUITLESS_SWEEPS

    def _can_shorten(self) -> bool:
        is_stale = self._stale_shortenings >= _FRUITLESS_SHORTENINGS
        return not is_stale and any(train.waiting_min for train in self.best.trains)

    def _add_trains(self) -> None:
        patience = _PATIENCE if self._has_fleets else 0
        if not self._swept and self._failures.total() >= _SWEEPS_BEFORE_PACKING:
            patience = 3 * _PATIENCE
        if not self._has_crossings or not self._packings or self._stale_packings < patience:
            self._pack()
        elif self._pushes:
            self._push()
        else:
            self._sweep_for_more()

    def _pack(self) -> None:
        task, goal, searcher = self._task, self._goal, self._searcher
        self._packings += 1
        counts = goal.counts(goal.top)
        if goal.reached(self.best) > goal.reached(self._packing):
            self._packing = self.best
        if self._packings <= _FRESH_PACKINGS or searcher.random.random() < 0.1:
            slope = _SLOPES[(self._packings + 2 * searcher.number) % len(_SLOPES)]
            solution = packed(task, searcher, counts, slope)
        else:
            solution = repacked(task, searcher, self._packing, counts)
        # An odd train is kept here, as a step toward the next pair.
        known, found = (goal.reached(each) for each in (self._packing, solution))
        self._stale_packings = 0 if found > known else self._stale_packings + 1
        if found >= known:
            self._packing = solution
        self._offer(solution)

    def _push(self) -> None:
        """Add a train that overlaps others, and push until none does."""
        goal, searcher, overlaps = self._goal, self._searcher, self._overlaps
        if overlaps is None or goal.level(overlaps.solution) < self._level:
            overlaps = self._overlaps = Overlaps(self._task, self.best, searcher)
        self._stale_pushes += 1
        if not overlaps.overlapping():
            solution = overlaps.solution
            wanted, laid = goal.counts(goal.level(solution) + 1), solution.counts
            if not overlaps.add(max(WAYS, key=lambda way: wanted[way] - laid[way])):
                self._stale_pushes = _FRUITLESS_PUSHES
                return
        if overlaps.push(_PUSHES_A_STEP):
            self._stale_pushes = 0
            self._offer(overlaps.solution)

    def _next_aim(self) -> int:
        """High, since a sweep that fails goes on with fewer trains; but not above a failure.

        The bound itself is seldom met, so the first aim is one below it.
        """
        level, top = self._level, self._goal.top
        failed = min((aim for aim in self._failures if aim > level), default=top + 1)
        ceiling = min(failed - 1, level + max(level // 3, 3))
        if failed <= top:
            ceiling = min(ceiling, (level + failed + 1) // 2)
        elif not self._goal.allows_all_asked:
            ceiling = min(ceiling, top - 1)
        return max(ceiling, level + 1)

    def _sweep_for_more(self) -> None:
        aim = first_aim = self._next_aim()

        def is_outdone() -> bool:
            self._catch_up()
            return aim <= self._level

        def fewer() -> list[int] | None:
            nonlocal aim
            self._failures[aim] += 1
            aim -= max((aim - self._level) // 3, 1)
            return self._goal.counts(aim) if aim > self._level else None

        effort = _EFFORT * min(1 + self._failures[aim] // 3, 4)
        sweep = Sweep(self._task, self._searcher, self._tightness, effort, shortens_waits=False)
        solution = sweep.fit(self._goal.counts(aim), fewer, is_outdone)
        if solution is None and aim == first_aim > self._level:
            self._failures[aim] += 1
        self._swept |= self._offer(solution)

    def _shorten(self) -> bool:
        """Moving a few trains cannot undo a queue that lasts all day; a new sweep can."""
        task, goal, searcher, best = self._task, self._goal, self._searcher, self.best
        if not self._is_laid_again:
            self._is_laid_again = True
            solution: Solution | None = self._laid_again(best)
            if solution and goal.asked is not None:
                solution = topped_up(task, searcher, solution, goal.counts(goal.highest))
            return self._offer(solution)
        # Under fleets at the line's limit, no sweep has reached that many trains.
        can_sweep = self._has_crossings and not (self._has_fleets and self._level < goal.top)
        if can_sweep and searcher.random.random() < 0.4:
            solution = self._sweep_again(best)
            # The best has had its waits shortened, so a near miss gets the same chance.
            for _ in range(4):
                if (
                    solution
                    and best.journeys_min < solution.journeys_min < 1.08 * best.journeys_min
                ):
                    solution = retime_some(task, searcher, self._laid_again(solution))
        else:
            solution = retime_some(task, searcher, best)
            if goal.merit(solution) <= goal.merit(best):
                return False
        return self._offer(solution and self._laid_again(solution))

    def _laid_again(self, solution: Solution) -> Solution:
        return lay_each_again(self._task, self._searcher, solution, self._goal.spread_limit)

    def _sweep_again(self, best: Solution) -> Solution | None:
        """Keep the hard part around the tightest section, unless there is room to spare."""
        searcher = self._searcher
        sweep = Sweep(self._task, searcher, self._tightness, _EFFORT // 2, shortens_waits=True)
        dice, sections = searcher.random, len(self._tightness)
        tightest = self._tightness.index(max(self._tightness))
        kept = range(dice.randint(0, tightest), dice.randint(tightest + 1, sections))
        has_room = not (self._swept or self._failures)
        if len(kept) == sections or (has_room and dice.random() < 0.5):
            return sweep.fit(best.counts)
        return sweep.regrow(best, kept)
