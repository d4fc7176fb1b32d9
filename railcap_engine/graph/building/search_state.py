"""What every way of searching shares: the task, and a solution of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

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

    @cached_property
    def counts(self) -> tuple[int, int]:
        backward = sum(train.way for train in self.trains)
        return len(self.trains) - backward, backward

    @cached_property
    def journeys_min(self) -> int:
        return sum(train.journey_min for train in self.trains)


class BuildTask:
    """The line with all that the builder may not move."""

    def __init__(self, layout: Layout, pinned: Sequence[Train]) -> None:
        self.layout = layout
        self.path_ms = 0.7 + 0.35 * len(layout.sections)
        """The work of laying one train."""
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
