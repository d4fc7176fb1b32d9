"""What the builder aims at, as rising levels of train counts."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from railcap_engine.graph.building.search_state import Draft
from railcap_engine.graph.building.upper_bound import SectionBound
from railcap_engine.graph.trains import WAYS, Train
from railcap_engine.model.graph import MOST_TRAINS


@dataclass(frozen=True)
class Goal:
    """Rung n is n pairs; for unequal counts asked, n trains of the busier way and their share."""

    pinned: tuple[int, int]
    """The through freight trains that are there already."""
    asked: tuple[int, int] | None
    bounds: Sequence[SectionBound]

    def _totals(self, rung: int) -> list[int]:
        if self.asked is None:
            return [rung, rung]
        return [-(-count * rung // max(*self.asked, 1)) for count in self.asked]

    def counts(self, rung: int) -> list[int]:
        """The trains of each way that the builder must lay."""
        return [max(total - self.pinned[way], 0) for way, total in enumerate(self._totals(rung))]

    @property
    def highest(self) -> int:
        return MOST_TRAINS if self.asked is None else max(self.asked)

    @cached_property
    def top(self) -> int:
        """The highest rung that is not proved out of reach."""

        def barred(rung: int) -> bool:
            return not all(bound.allows(self._totals(rung)) for bound in self.bounds)

        return bisect_left(range(self.highest + 1), True, key=barred) - 1

    def rung(self, draft: Draft) -> int:
        laid = draft.counts

        def missed(rung: int) -> bool:
            return any(count > laid[way] for way, count in enumerate(self.counts(rung)))

        return bisect_left(range(self.highest + 1), True, key=missed) - 1

    def reached(self, draft: Draft) -> tuple[int, int]:
        """Its rung, and then its trains, since a spare one is a step toward the next rung."""
        return self.rung(draft), len(draft.trains)

    def trimmed(self, draft: Draft) -> Draft:
        """Without the trains that make no pair, or are not wanted."""
        wanted = self.counts(self.rung(draft) if self.asked is None else self.highest)
        kept = (train for way in WAYS for train in _evenly(draft.of_way(way), wanted[way]))
        return Draft(tuple(kept), draft.windows)


def _evenly(trains: list[Train], count: int) -> list[Train]:
    """The quickest of each of `count` equal groups."""
    if len(trains) <= count:
        return trains
    groups = (
        trains[n * len(trains) // count : (n + 1) * len(trains) // count] for n in range(count)
    )
    return [min(group, key=lambda train: train.journey_min) for group in groups]
