"""What every way of searching shares: the task, a solution of the answer, and the clock."""

import random
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass

from ortools.sat.python import cp_model

from railcap_engine.graph.building.free_minutes import Occupancy
from railcap_engine.graph.building.spacing import Spacing
from railcap_engine.graph.building.windows import given_windows, window_choices
from railcap_engine.graph.layout import Layout, Windows
from railcap_engine.graph.trains import Train


@dataclass(frozen=True)
class Solution:
    """Freight trains that keep every rule among themselves, the pinned ones and these windows."""

    trains: tuple[Train, ...]
    windows: Windows

    def of_way(self, way: int) -> list[Train]:
        return sorted((t for t in self.trains if t.way == way), key=lambda t: t.departure)

    @property
    def counts(self) -> tuple[int, int]:
        backward = sum(train.way for train in self.trains)
        return len(self.trains) - backward, backward

    @property
    def journeys_min(self) -> int:
        return sum(train.journey_min for train in self.trains)


class BuildTask:
    """The line with all that the builder may not move."""

    def __init__(self, layout: Layout, pinned: Sequence[Train]) -> None:
        self.layout = layout
        self.occupancy = Occupancy(Spacing(layout))
        self.occupancy.add(pinned)
        self.occupancy.add_windows(given_windows(layout))
        self.window_choices = window_choices(layout, pinned)

    def occupied(self, trains: Sequence[Train], windows: Windows | None) -> Occupancy:
        occupancy = self.occupancy.copy()
        occupancy.add(trains)
        if windows is not None:
            occupancy.add_windows(windows)
        return occupancy


class Searcher:
    """One thread's random numbers and solver, until a deadline. Another thread may interrupt it."""

    def __init__(self, seed: int, deadline: float, stop: threading.Event) -> None:
        self.random = random.Random(seed)
        self.deadline = deadline
        self._stop, self._interrupted = stop, threading.Event()
        self._solver = cp_model.CpSolver()

    @property
    def is_over(self) -> bool:
        return (
            self._stop.is_set() or self._interrupted.is_set() or time.monotonic() >= self.deadline
        )

    def interrupt(self) -> None:
        """End the present try. A solver that is only just starting misses it, so ask again."""
        self._interrupted.set()
        self._solver.stop_search()

    def resume(self) -> None:
        self._interrupted.clear()

    def solve(
        self, model: cp_model.CpModel, conflicts: int, relaxed: bool = False
    ) -> cp_model.CpSolver | None:
        """The solver with its solution, if it finds one within so many dead ends.

        `relaxed` adds the linear relaxation, which pays only in some minimising.
        """
        if self.is_over:
            return None
        solver = self._solver = cp_model.CpSolver()
        options = solver.parameters
        options.max_time_in_seconds = max(self.deadline - time.monotonic(), 0.001)
        options.max_number_of_conflicts = conflicts
        options.random_seed = self.random.randrange(2**31)
        options.num_workers = 1
        options.catch_sigint_signal = False
        # These models are small and nearly all either-or, so the heavier reasoning only costs.
        options.linearization_level = int(relaxed)
        options.cp_model_probing_level = 0
        options.symmetry_level = 0
        options.max_presolve_iterations = 1
        found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        return solver if found else None
