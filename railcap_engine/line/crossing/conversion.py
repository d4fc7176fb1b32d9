"""Which stations to convert to non-stop crossing first.

One station may gain nothing until another is converted too, so a stage is a set: the fewest
stations that raise the line's throughput at all, and of such sets the one that raises it most.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice, product
from typing import NamedTuple

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import TOLERANCE
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.line.crossing.places import crossing_places
from railcap_engine.line.in_use import line_in_use
from railcap_engine.line.periods import FIXED_SCHEMES, End, Ends
from railcap_engine.line.throughput import SectionThroughput
from railcap_engine.model.edits import with_listed_stations, with_rows
from railcap_engine.model.line import Line, Scheme
from railcap_engine.model.project import Project
from railcap_engine.progress import checkpoint

MOST_STAGES = 12


@dataclass(frozen=True)
class Stage:
    stations: tuple[str, ...]
    """To convert together: without any one of them the stage gains nothing."""
    result: LineCapacity
    """The line after this stage and all before it."""


@dataclass(frozen=True)
class Conversion:
    today: LineCapacity
    stages: tuple[Stage, ...]
    complete: bool
    """False where there are more stages than are listed."""


class _Way(NamedTuple):
    """How trains cross at a station, as the sections before and after it see that."""

    before: End
    after: End
    converts: bool = False


class _Plan(NamedTuple):
    conversions: int
    cost: float
    converted: tuple[int, ...]


_NON_STOP = _Way(End.NON_STOP, End.NON_STOP)


@cached_by_identity
def conversion_order(project: Project) -> Conversion:
    """The stages in order. There are none while the line's capacity is not known."""
    today = line_capacity(project)
    if not today.limiting:
        return Conversion(today, (), complete=True)
    present_m = {
        place.station.name: length.value if (length := place.present_length) else 0
        for place in crossing_places(line_in_use(project), project.crossing)
        if place.loop.convertible
    }
    search = _Search(
        line_in_use(project), [section.throughput for section in today.sections], present_m
    )
    found = list(islice(search.stages(), MOST_STAGES + 1))
    stages: list[Stage] = []
    result = today
    for names in found[:MOST_STAGES]:
        checkpoint()
        project, before = with_non_stop(project, names), result
        result = line_capacity(project=project)  # by keyword, which keeps it out of the cache
        if _available(result) <= _available(before) + TOLERANCE:
            # A station, the power supply or a depot limits now, and no later stage can help.
            return Conversion(today, tuple(stages), complete=True)
        stages.append(Stage(names, result))
    return Conversion(today, tuple(stages), complete=len(found) <= MOST_STAGES)


def _available(result: LineCapacity) -> float:
    return result.available_pairs.value if result.available_pairs else 0


def with_non_stop(project: Project, names: Sequence[str]) -> Project:
    """The project with these stations marked for non-stop crossing."""
    stations = with_listed_stations(project).line.stations
    rows = (s.replace(non_stop=True) if s.name in names else s for s in stations)
    return with_rows(project, "stations", rows)


class _Search:
    """Dynamic programming along the line. A section's load is 1 / N, so the greatest limits."""

    def __init__(
        self, line: Line, sections: Sequence[SectionThroughput], present_m: Mapping[str, float]
    ) -> None:
        self._line, self._sections, self._present_m = line, sections, present_m
        stations = [s.conditions.start.station for s in sections]
        stations.append(sections[-1].conditions.end.station)
        self._names = [station.name for station in stations]
        self._ways = [
            [_NON_STOP] if station.non_stop else self._ways_at(index)
            for index, station in enumerate(stations)
        ]
        self._load = cache(self._section_load)

    def stages(self) -> Iterator[tuple[str, ...]]:
        plan = self._best(math.inf)
        while plan and (plan := self._best(plan.cost * (1 - TOLERANCE))):
            checkpoint()
            # Among equally good sets, the one whose loops are already longest.
            chosen = self._best(plan.cost * (1 + TOLERANCE / 2), by_length=True) or plan
            for index in chosen.converted:
                self._ways[index] = [_NON_STOP]
            yield tuple(self._names[index] for index in chosen.converted)

    def _ways_at(self, index: int) -> list[_Way]:
        before, after = index - 1, index
        if self._scheme(before) is self._scheme(after) is Scheme.CHAIN:
            ways = [_Way(End.RUN_ON, End.RUN_OFF), _Way(End.RUN_OFF, End.RUN_ON)]
        else:
            sides = self._ends_beside(before, after), self._ends_beside(after, before)
            ways = [_Way(*pair) for pair in product(*sides)]
        if self._names[index] in self._present_m:
            ways.append(_NON_STOP._replace(converts=True))
        return ways

    def _scheme(self, index: int) -> Scheme | None:
        """The section's own, or else the line's. None beyond the line's ends."""
        if not 0 <= index < len(self._sections):
            return None
        return self._sections[index].conditions.section.scheme or self._line.scheme

    def _ends_beside(self, index: int, neighbour: int) -> tuple[End, ...]:
        """The ends that a section may have at the station that it shares with a neighbour."""
        scheme, other = self._scheme(index), self._scheme(neighbour)
        if scheme is None or (ends := self._sections[index].ends) is None:
            return (End.TERMINAL,)
        is_bound = other is None or (other in FIXED_SCHEMES and self._sections[neighbour].ends)
        if scheme in FIXED_SCHEMES or (scheme is Scheme.CHAIN and is_bound):
            return (ends.end if index < neighbour else ends.start,)
        return End.RUN_ON, End.RUN_OFF

    def _section_load(self, index: int, start: End, end: End) -> float:
        return 1 / self._sections[index].pairs_with(Ends(start, end))

    def _best(self, most_load: float, by_length: bool = False) -> _Plan | None:
        """The fewest conversions that keep every load within the bound, then the least cost.

        The cost is the greatest load; with `by_length`, the loops' present length, negated.
        """
        plans: dict[End, _Plan] = {End.TERMINAL: _Plan(0, 0, ())}
        for index, ways in enumerate(self._ways):
            following: dict[End, _Plan] = {}
            for (start, plan), way in product(plans.items(), ways):
                load = self._load(index - 1, start, way.before) if index else 0
                if load > most_load:
                    continue
                count, cost, converted = plan
                if way.converts:
                    count, converted = count + 1, (*converted, index)
                    cost -= self._present_m[self._names[index]] if by_length else 0
                longer = _Plan(count, cost if by_length else max(cost, load), converted)
                following[way.after] = min(longer, following.get(way.after, longer))
            plans = following
        return min(plans.values(), default=None)
