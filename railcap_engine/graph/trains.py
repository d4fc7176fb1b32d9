"""A train's path. Times are whole minutes from midnight, and rise past 1440."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.traffic import Category

FORWARD, BACKWARD = WAYS = (0, 1)
"""From the line's first station to its last, and back. They index pairs of values."""

LONGEST_STEP_MIN = MINUTES_PER_DAY // 2
"""No run or wait is longer, so that a clock time which goes back is seen to be a mistake."""


class Call(NamedTuple):
    """Both times are equal where a train passes, and at the ends of its journey."""

    station: int
    arrival: int
    departure: int


class Run(NamedTuple):
    """A train in a section."""

    section: int
    way: int
    entry: int
    exit: int
    starts: bool
    """From rest."""
    stops: bool


@dataclass(frozen=True)
class Train:
    number: str
    category: Category
    calls: tuple[Call, ...]
    """At two or more neighbouring stations, in the order of the journey."""
    pinned: bool = True
    laid: str = field(default="", compare=False)
    """The `BuildRecord`, as text, of the build that laid it. Empty for the user's own trains."""

    @property
    def way(self) -> int:
        return FORWARD if self.calls[0].station < self.calls[1].station else BACKWARD

    @property
    def departure(self) -> int:
        return self.calls[0].departure

    @property
    def journey_min(self) -> int:
        return self.calls[-1].arrival - self.departure

    @property
    def waiting_min(self) -> int:
        return sum(call.departure - call.arrival for call in self.calls)

    @cached_property
    def stops(self) -> tuple[bool, ...]:
        """Whether it is at rest, at each call."""
        return (True, *(call.departure > call.arrival for call in self.calls[1:-1]), True)

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        way, stops = self.way, self.stops
        return tuple(
            Run(here.station - way, way, here.departure, there.arrival, stops[n], stops[n + 1])
            for n, (here, there) in enumerate(pairwise(self.calls))
        )

    def shifted(self, minutes: int) -> "Train":
        calls = (Call(c.station, c.arrival + minutes, c.departure + minutes) for c in self.calls)
        return replace(self, calls=tuple(calls))

    def within_day(self) -> "Train":
        """The same train, on the day when it leaves between 00:00 and 23:59."""
        days = self.departure // MINUTES_PER_DAY
        return self.shifted(-days * MINUTES_PER_DAY) if days else self
