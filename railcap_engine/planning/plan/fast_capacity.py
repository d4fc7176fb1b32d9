"""The line's carrying capacity with no working, for a search that asks many thousands of times.

Nearly every section and train of one combination of measures is met in others too, so each is
calculated once, by the ordinary functions. Only the choice of crossings along the line is
repeated here. A test holds the result to `line_capacity`.
"""

import math
from collections.abc import Hashable, Sequence
from itertools import product
from operator import attrgetter
from typing import NamedTuple

from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.carrying import (
    direction_carrying,
    freight_trains,
    loading_of,
    total_carrying,
)
from railcap_engine.line.checks import section_problems
from railcap_engine.line.displacement import traffic_displacement
from railcap_engine.line.periods import End, Ends
from railcap_engine.line.throughput import line_throughput
from railcap_engine.model.fields.declaration import Record, fields_of
from railcap_engine.model.line import Direction, Line, Scheme, Section, Station
from railcap_engine.model.line_layout import layout_problems
from railcap_engine.model.mixed_traffic import DisplacementMethod
from railcap_engine.model.problems import errors_among
from railcap_engine.model.project import Project
from railcap_engine.working import Figure, value_of

_line_settings = attrgetter(*fields_of(Line))
_EITHER = (End.RUN_ON, End.RUN_OFF)
_SOFTNESS = 8
_NO_STATION = Station()
_OBJECTS_KEPT = 20_000


class _SectionPairs(NamedTuple):
    """A section's main-direction throughput, by whether it runs on or off at each end."""

    is_single: bool
    on_on: float
    on_off: float
    off_on: float
    off_off: float


class FastCapacity:
    """The scratch tables of one search. All projects given to it must come from one base."""

    def __init__(self) -> None:
        self._value_numbers: dict[int, tuple[Record, int]] = {}
        self._values: dict[Record, int] = {}
        self._settings: dict[Hashable, int] = {}
        self._pairs_by_value: dict[Hashable, _SectionPairs | None] = {}
        self._pairs_by_identity: dict[Hashable, tuple[_SectionPairs | None, object]] = {}
        self._tonnes: dict[Hashable, float | None] = {}
        self._layouts: dict[Hashable, bool] = {}

    def value_number(self, record: Record) -> int:
        """A number that equal records share. It is quick for an object that was seen before."""
        known = self._value_numbers.get(id(record))
        if known is None:
            if len(self._value_numbers) > _OBJECTS_KEPT:
                self._value_numbers.clear()
            # The record is kept, so that no other object can take its id.
            known = record, self._values.setdefault(record, len(self._values))
            self._value_numbers[id(record)] = known
        return known[1]

    def carrying_mt(self, project: Project) -> float | None:
        """None where `line_capacity` gives none."""
        if project.mixed_traffic.displacement_method is not DisplacementMethod.TYPED:
            # The displacement then rests on the whole line, so nothing can be reused.
            carrying = line_capacity(project).figures.carrying_mt
            return carrying.value if carrying else None
        line = project.line
        throughputs = self._pairs_by_section(line)
        if throughputs is None:
            return None
        single = _best_chain(throughputs)
        double = min(
            (section.on_on for section in throughputs if not section.is_single), default=math.inf
        )
        main = min(single, double)
        light = main * line.unpaired_ratio
        groups = (project.traffic, project.rolling_stock, project.mixed_traffic)
        key = (*map(self.value_number, groups), line.main_direction, main, light)
        if key not in self._tonnes:
            self._tonnes[key] = _tonnes(project, main, light)
        return self._tonnes[key]

    def ranking_score(self, project: Project, carrying_mt: float) -> float:
        """Ranks combinations: the carrying capacity, reduced for each nearly limiting section."""
        pairs = [max(section[1:]) for section in self._pairs_by_section(project.line) or ()]
        if not pairs:
            return carrying_mt
        crowding = sum((min(pairs) / one) ** _SOFTNESS for one in pairs)
        return float((carrying_mt + 1) / crowding ** (1 / _SOFTNESS))

    def _pairs_by_section(self, line: Line) -> list[_SectionPairs] | None:
        sections = [section for section in line.sections if section.from_station]
        names = tuple([(s.from_station, s.to_station) for s in sections])
        stations = {station.name: station for station in line.stations}
        layout = names, len(line.sections), len(line.stations) - len(stations)
        if layout not in self._layouts:
            self._layouts[layout] = not errors_among(layout_problems(line))
        if not self._layouts[layout]:
            return None
        settings = self._settings.setdefault(_line_settings(line), len(self._settings))
        seen, last, throughputs = self._pairs_by_identity, len(sections) - 1, []
        if len(seen) > _OBJECTS_KEPT:
            seen.clear()
        for index, section in enumerate(sections):
            start = stations.get(section.from_station, _NO_STATION)
            end = stations.get(section.to_station, _NO_STATION)
            # By identity first: comparing rows by value would take most of the search's time.
            ids = settings, id(section), id(start), id(end), index == 0, index == last
            known = seen.get(ids)
            if known is None:
                rows, terminals = (section, start, end), (index == 0, index == last)
                if (key := (settings, rows, terminals)) not in self._pairs_by_value:
                    self._pairs_by_value[key] = _section_pairs(
                        line, section, (start, end), terminals
                    )
                known = seen[ids] = self._pairs_by_value[key], rows
            if known[0] is None:
                return None
            throughputs.append(known[0])
        return throughputs


def _section_pairs(
    line: Line, section: Section, stations: tuple[Station, Station], terminals: tuple[bool, bool]
) -> _SectionPairs | None:
    alone = line.model_copy(update={"sections": (section,), "stations": stations})
    (result,) = line_throughput(alone)
    if result.capacity is None or errors_among(section_problems(alone)):
        return None
    pairs, crossings, used = result.capacity.value, result.crossings, result.ends
    if used is None or line.scheme is not Scheme.CHAIN:
        return _SectionPairs(used is not None, pairs, pairs, pairs, pairs)
    starts, ends = ((End.TERMINAL,) * 2 if terminal else _EITHER for terminal in terminals)
    ways = (crossings.allowed(Ends(*pair)) for pair in product(starts, ends))
    return _SectionPairs(True, *(result.pairs_with(way) for way in ways))


def _best_chain(throughputs: Sequence[_SectionPairs]) -> float:
    """The most that the worst single-track section can pass. After a run-on comes a run-off."""
    ending_on = ending_off = math.inf
    for is_single, on_on, on_off, off_on, off_off in throughputs:
        if is_single:
            ending_on, ending_off = (
                max(min(ending_off, on_on), min(ending_on, off_on)),
                max(min(ending_off, on_off), min(ending_on, off_off)),
            )
        else:
            ending_on = ending_off = max(ending_on, ending_off)
    return max(ending_on, ending_off)


def _tonnes(project: Project, main: float, light: float) -> float | None:
    lost, loading = traffic_displacement(project).paths_lost, loading_of(project)
    if lost is None:
        return None
    by_direction = {}
    for direction in Direction:
        pairs = Figure("", "", main if direction is project.line.main_direction else light)
        if carrying := direction_carrying(freight_trains(pairs, lost), loading, direction):
            by_direction[direction] = carrying
    return value_of(total_carrying(by_direction))
