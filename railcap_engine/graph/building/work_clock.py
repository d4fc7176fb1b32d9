"""Counts the search's work in place of its time, so that a build can be repeated exactly.

Each step is charged the milliseconds that it takes on a usual computer, worked out from its size.
Two searchers run side by side, each on its own clock. One sees what the other has found only after
a fixed lag on these clocks, and waits for the other if need be. So nothing that they do depends on
the computer's speed or load, and the wall clock only decides where the search is cut off.
"""

import math
import random
import threading
from collections.abc import Callable
from typing import NamedTuple

from ortools.sat.python import cp_model

from railcap_engine.graph.building.search_state import Solution

SEARCHERS = 2
_LAG_MS = 1500
_MS_PER_CONSTRAINT = 0.08
_MS_PER_SOLVER_UNIT = 11_000
"""CP-SAT counts its own work, in units that it calls deterministic seconds."""


class Find(NamedTuple):
    work_ms: int
    """On the clock of its searcher. No two searchers' clocks ever show the same."""
    solution: Solution


class Finds:
    """What the searchers have found, and how far each has come."""

    def __init__(self, budget_ms: float = math.inf) -> None:
        self.end_ms = budget_ms
        self.is_stopped = False
        self._changed = threading.Condition()
        self._clocks: list[float] = [0] * SEARCHERS
        self._finds: list[Find] = []

    def add(self, find: Find, ends_search: bool = False) -> None:
        with self._changed:
            self._finds.append(find)
            if ends_search:
                self.end_ms = min(self.end_ms, find.work_ms)

    def advance(self, searcher: int, work_ms: float) -> None:
        with self._changed:
            self._clocks[searcher] = work_ms
            self._changed.notify_all()

    def stop(self) -> None:
        with self._changed:
            self.is_stopped = True
            self._changed.notify_all()

    @property
    def settled_ms(self) -> float:
        """No find can still come from before this."""
        return min(self._clocks)

    def up_to(self, work_ms: float) -> list[Find]:
        """In the order of the work."""
        with self._changed:
            finds = [find for find in self._finds if find.work_ms <= work_ms]
        return sorted(finds, key=lambda find: find.work_ms)

    def wait_for(self, work_ms: float) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self.is_stopped or self.settled_ms > work_ms)


class Searcher:
    """One thread's random numbers, solver and clock. `on_step` is called after each step."""

    def __init__(
        self, seed: int, finds: Finds, number: int = 0, on_step: Callable[[], object] | None = None
    ) -> None:
        self.random = random.Random(f"{seed} {number}")
        self.finds, self.number, self._on_step = finds, number, on_step
        self.work_ms = number
        self.is_over = finds.end_ms <= number
        """It changes only between two steps, so that a repeat is cut off at the same place."""
        self._solver = cp_model.CpSolver()

    def spend(self, work_ms: float) -> None:
        self.work_ms += SEARCHERS * math.ceil(work_ms / SEARCHERS)
        self.finds.advance(self.number, self.work_ms)
        if self._on_step:
            self._on_step()
        self.is_over = self.finds.is_stopped or self.work_ms >= self.finds.end_ms

    def known_finds(self) -> list[Find]:
        """All that are old enough for every searcher to know of."""
        self.finds.wait_for(self.work_ms - _LAG_MS)
        self.is_over |= self.finds.is_stopped
        return [] if self.is_over else self.finds.up_to(self.work_ms - _LAG_MS)

    def interrupt(self) -> None:
        """From another thread. A solver that is only just starting misses it, so ask again."""
        self._solver.stop_search()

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
        if self.finds.is_stopped:  # what an interrupted solver gives could not be had again
            self.is_over = True
            return None
        size = _MS_PER_CONSTRAINT * len(model.proto.constraints)
        self.spend(1 + size + _MS_PER_SOLVER_UNIT * solver.deterministic_time)
        return solver if found else None
