"""Runs the search for freight paths: a first graph on the calling thread, then two searchers."""

import atexit
import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace

from railcap_engine.graph.building.even_spread import SpreadLimit
from railcap_engine.graph.building.search_state import BuildTask
from railcap_engine.graph.building.search_strategy import SearchStrategy
from railcap_engine.graph.building.train_by_train import spread
from railcap_engine.graph.building.train_counts import Goal
from railcap_engine.graph.building.windows import staggered_windows
from railcap_engine.graph.building.work_clock import SEARCHERS, Find, Finds, Searcher

_POLL_S = 0.03


class Search:
    def __init__(
        self, task: BuildTask, goal: Goal, seed: int, budget_ms: float, polish: bool
    ) -> None:
        self.goal, self.finds = goal, Finds(budget_ms)
        self._task, self._seed, self._polish = task, seed, polish
        self._failures: list[Exception] = []
        self._threads: dict[threading.Thread, Searcher] = {}
        self._windows = staggered_windows(task.layout, task.window_choices, slope=0)
        # One pair, whatever the time allowed.
        level = min(min(goal.pinned) + 1, goal.highest)
        self.finds.add(Find(0, goal.trimmed(spread(task, None, self._windows, goal.counts(level)))))

    @property
    def best(self) -> Find:
        """A find made just as the work ran out comes first: that is how a build is repeated."""
        end_ms = self.finds.end_ms
        finds = self.finds.up_to(end_ms)
        return max(finds, key=lambda f: (f.work_ms == end_ms, self.goal.merit(f.solution)))

    def run(self, watch: Callable[[], object]) -> None:
        """Until the work is spent or nothing more is gained. `watch` may call `finds.stop`."""
        start_ms = self._lay_evenly(watch)
        start = self.best
        if not self._polish and self.goal.level(start.solution) >= self.goal.top:
            return
        for number in range(SEARCHERS):
            searcher = Searcher(self._seed, self.finds, number)
            searcher.spend(start_ms + 1)
            strategy = SearchStrategy(self._task, self.goal, searcher, start.solution, self._polish)
            thread = threading.Thread(target=self._work, args=(strategy, number), daemon=True)
            self._threads[thread] = searcher
        atexit.register(self._halt)  # a solver that is running as Python exits aborts the process
        try:
            for thread in self._threads:
                thread.start()
            while not self.finds.is_stopped and any(t.is_alive() for t in self._threads):
                time.sleep(_POLL_S)
                watch()
        finally:
            self._halt()
            atexit.unregister(self._halt)
        if self._failures:
            raise self._failures[0]

    def _lay_evenly(self, watch: Callable[[], object]) -> int:
        """Lay the counts asked for evenly, and return the work that it took.

        If they all fit, nothing bunched replaces them. If not, the day is too full to choose.
        """
        if self.goal.asked is None:
            return 0
        searcher = Searcher(self._seed, self.finds, on_step=watch)
        counts = self.goal.counts(self.goal.highest)
        even = spread(self._task, searcher, self._windows, counts)
        if list(even.counts) == counts:
            self.goal = replace(self.goal, spread_limit=SpreadLimit.set_by(even))
        self.finds.add(Find(searcher.work_ms, even))
        return searcher.work_ms

    def _work(self, strategy: SearchStrategy, number: int) -> None:
        try:
            strategy.work()
        except Exception as failure:
            self._failures.append(failure)
            self.finds.stop()
        finally:
            self.finds.advance(number, math.inf)

    def _halt(self) -> None:
        self.finds.stop()
        for thread, searcher in self._threads.items():
            while thread.is_alive():
                searcher.interrupt()
                thread.join(_POLL_S)
