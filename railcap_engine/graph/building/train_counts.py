"""What the builder aims at, as rising levels of train counts."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from railcap_engine.graph.building.even_spread import SpreadLimit
from railcap_engine.graph.building.search_state import Solution
from railcap_engine.graph.building.upper_bound import SectionBound
from railcap_engine.graph.trains import WAYS, Train
from railcap_engine.model.graph import MOST_TRAINS


@dataclass(frozen=True)
class Goal:
    """Level n is n pairs; for unequal counts asked, n trains of the busier way and their share."""

    pinned: tuple[int, int]
    """The through freight trains that are there already."""
    asked: tuple[int, int] | None
    bounds: Sequence[SectionBound]
    spread_limit: SpreadLimit = field(default_factory=SpreadLimit)

    def _totals(self, level: int) -> list[int]:
        if self.asked is None:
            return [level, level]
        return [-(-count * level // max(*self.asked, 1)) for count in self.asked]

    def counts(self, level: int) -> list[int]:
        """The trains of each way that the builder must lay."""
        return [max(total - self.pinned[way], 0) for way, total in enumerate(self._totals(level))]

    @property
    def highest(self) -> int:
        return MOST_TRAINS if self.asked is None else max(self.asked)

    @cached_property
    def top(self) -> int:
        """The highest level that is not proved out of reach."""

        def barred(level: int) -> bool:
            return not all(bound.allows(self._totals(level)) for bound in self.bounds)

        return bisect_left(range(self.highest + 1), True, key=barred) - 1

    @property
    def allows_all_asked(self) -> bool:
        return self.asked is not None and self.top == self.highest

    def level(self, solution: Solution) -> int:
        laid = solution.counts

        def missed(level: int) -> bool:
            return any(count > laid[way] for way, count in enumerate(self.counts(level)))

        return bisect_left(range(self.highest + 1), True, key=missed) - 1

    def reached(self, solution: Solution) -> tuple[int, int]:
        """Its level, and then its trains, since a spare one is a step toward the next level."""
        return self.level(solution), len(solution.trains)

    def merit(self, solution: Solution) -> tuple[int, int, bool, int]:
        """More trains first. Shorter journeys count only after an even spread."""
        return *self.reached(solution), self.spread_limit.allows(solution), -solution.journeys_min

    def trimmed(self, solution: Solution) -> Solution:
        """Without the trains that make no pair, or are not wanted."""
        wanted = self.counts(self.level(solution) if self.asked is None else self.highest)
        kept = (train for way in WAYS for train in _evenly(solution.of_way(way), wanted[way]))
        return Solution(tuple(kept), solution.windows)


def _evenly(trains: list[Train], count: int) -> list[Train]:
    """The quickest of each of `count` equal groups."""
    if len(trains) <= count:
        return trains
    groups = (
        trains[n * len(trains) // count : (n + 1) * len(trains) // count] for n in range(count)
    )
    return [min(group, key=lambda train: train.journey_min) for group in groups]
