"""What a combination of measures carries, for a search that asks many thousands of times.

Nearly every section and train of one combination is met in others too, so each is calculated
once, by the ordinary functions. Only the choice of crossings along the line is repeated here.
A test holds the result to `line_capacity`.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from operator import attrgetter
from typing import Any, Generic, NamedTuple, TypeVar

from railcap_engine.line import formulas
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.line.checks import section_problems
from railcap_engine.line.in_use import from_train, line_in_use
from railcap_engine.line.need import NeedRule
from railcap_engine.line.periods import FIXED_SCHEMES, End, Ends
from railcap_engine.line.throughput import line_throughput
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.line import Line, RunningTimes, Scheme, Section, Station, TractionKind
from railcap_engine.model.line_layout import layout_problems
from railcap_engine.model.mixed_traffic import DisplacementMethod
from railcap_engine.model.problems import errors_among
from railcap_engine.planning.scenarios.applied_steps import ScenarioState
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.working import value_of

R = TypeVar("R", Section, Station)

_line_settings = attrgetter(*fields_of(Line))
_section_place = attrgetter("from_station", "to_station", "length_km")
_station_size = attrgetter("name", "useful_length_m")
_EITHER = (End.RUN_ON, End.RUN_OFF)
_SOFTNESS = 8
_OBJECTS_KEPT = 20_000


class _SectionPairs(NamedTuple):
    """A section's main-direction throughput, by whether it runs on or off at each end."""

    scheme: Scheme
    """BEST too on double track, since it binds neither neighbour."""
    on_on: float
    on_off: float
    off_on: float
    off_off: float


class _SectionEnds(NamedTuple):
    start: int | None
    end: int | None
    """The numbers of its stations' values."""
    terminals: tuple[bool, bool]


@dataclass(frozen=True, eq=False)
class Rows(Generic[R]):
    """A table of the line, worked over once. It keeps its rows, so their ids can stand for them."""

    rows: tuple[R, ...]
    numbers: tuple[int, ...]
    """Of each row's value."""
    geometry: int
    """A number that tables share if a train's run finds no difference between them."""


@dataclass(eq=False)
class TimedLayout:
    """One train on one layout of stations, with the same times given."""

    train: Hashable
    """Equal where the train and the profile are."""
    is_valid: bool
    stalls: bool
    keeps_times: bool
    traction: TractionKind | None
    in_use: dict[int, Section] = field(default_factory=dict)
    """Each section met so far, by its value's number, with the times that it has in use."""
    tables: dict[Rows[Section], Rows[Section]] = field(default_factory=dict)
    """The same for whole tables."""


class Rating(NamedTuple):
    carrying_mt: float
    available_pairs: float
    need_rule: NeedRule
    layout: TimedLayout
    sections: Rows[Section]
    """With their times in use."""
    stations: Rows[Station]
    pairs: Sequence[_SectionPairs]

    @property
    def with_reserve_mt(self) -> float:
        """The greatest demand whose verdict is `met`."""
        most_mt = self.need_rule.most_demand_mt(self.available_pairs) or 0
        return max(min(most_mt, self.carrying_mt), 0)

    @property
    def score(self) -> float:
        """Ranks combinations: the carrying capacity, reduced for each nearly limiting section."""
        pairs = [max(section[1:]) for section in self.pairs]
        crowding = sum((min(pairs) / one) ** _SOFTNESS for one in pairs)
        return float((self.carrying_mt + 1) / crowding ** (1 / _SOFTNESS))


class FastCapacity:
    """The scratch tables of one search. All states given to it must come from one base."""

    def __init__(self) -> None:
        self._value_numbers: dict[int, tuple[Hashable, int]] = {}
        self._values: dict[Hashable, int] = {}
        self._tables: dict[tuple[int, ...], Rows[Any]] = {}
        self._layouts: dict[Hashable, TimedLayout] = {}
        self._ends: dict[Hashable, list[_SectionEnds | None]] = {}
        self._pairs: dict[Hashable, dict[Hashable, _SectionPairs | None]] = {}
        self._traffics: dict[Hashable, LineCapacity] = {}
        self._tonnes: dict[Hashable, float | None] = {}

    def value_number(self, record: Hashable) -> int:
        """A number that equal records share. It is quick for an object that was seen before."""
        known = self._value_numbers.get(id(record))
        if known is None:
            if len(self._value_numbers) > _OBJECTS_KEPT:
                self._value_numbers.clear()
            # The record is kept, so that no other object can take its id.
            known = record, self._values.setdefault(record, len(self._values))
            self._value_numbers[id(record)] = known
        return known[1]

    def rating(self, state: ScenarioState) -> Rating | None:
        """None where `line_capacity` of the finished state gives no tonnes."""
        project, line = state.project, state.project.line
        sections = self._rows(line.sections, _section_place)
        stations = self._rows(line.stations, _station_size)
        layout = self._layout(state, sections, stations)
        if not layout.is_valid:
            return None
        if not layout.keeps_times:
            sections = layout.tables.get(sections) or self._in_use(state, layout, sections)
        pairs = self._pairs_by_section(line, layout, sections, stations)
        if pairs is None:
            return None
        if project.mixed_traffic.displacement_method is DisplacementMethod.TYPED:
            result, available, carrying_mt = self._tonnes_at(state, _best_chain(pairs))
        else:  # the displacement rests on the whole line, so nothing can be reused
            result = line_capacity(project=state.finished().project)
            available = float(result.available_pairs or 0)
            carrying_mt = value_of(result.figures.carrying_mt)
        if carrying_mt is None or result.need_rule is None:
            return None
        return Rating(carrying_mt, available, result.need_rule, layout, sections, stations, pairs)

    def _rows(self, rows: tuple[R, ...], place_of: Callable[[R], Hashable]) -> Rows[R]:
        # By identity: comparing rows by value would take most of the search's time.
        ids = tuple(map(id, rows))
        known = self._tables.get(ids)
        if known is None:
            if len(self._tables) > _OBJECTS_KEPT:
                self._tables.clear()
            geometry = self._values.setdefault(tuple(map(place_of, rows)), len(self._values))
            known = self._tables[ids] = Rows(rows, tuple(map(self.value_number, rows)), geometry)
        return known

    def _layout(
        self, state: ScenarioState, sections: Rows[Section], stations: Rows[Station]
    ) -> TimedLayout:
        project, number = state.project, self.value_number
        line, traffic = project.line, project.traffic
        train = (
            (number(project.rolling_stock), number(project.profile), line.forward),
            (traffic.mass_even_t, traffic.mass_odd_t, *map(number, traffic.fleet)),
        )
        key = (
            train,
            (line.running_times, line.traction, line.reliability, bool(state.timing)),
            (sections.geometry, stations.geometry),
            *[(one.owner, len(one.steps)) for one in state.given],
        )
        layout = self._layouts.get(key)
        if layout is None:
            finished = state.finished()
            used = line_in_use(finished.project)
            problems = [*finished.problems, *layout_problems(used), *from_train(used).problems]
            is_typed = line.running_times is RunningTimes.TYPED and not state.timing
            layout = self._layouts[key] = TimedLayout(
                train,
                is_valid=not errors_among(problems),
                stalls=finished.train_failure is not None,
                keeps_times=is_typed and finished.times_basis is TimesBasis.SAME_TRAIN,
                traction=used.traction,
            )
            layout.in_use.update(zip(sections.numbers, used.sections, strict=True))
        return layout

    def _in_use(
        self, state: ScenarioState, layout: TimedLayout, sections: Rows[Section]
    ) -> Rows[Section]:
        if not all(map(layout.in_use.__contains__, sections.numbers)):
            used = line_in_use(state.finished().project).sections
            for number, section in zip(sections.numbers, used, strict=True):
                layout.in_use.setdefault(number, section)
        rows = tuple(map(layout.in_use.__getitem__, sections.numbers))
        layout.tables[sections] = self._rows(rows, _section_place)
        return layout.tables[sections]

    def _pairs_by_section(
        self, line: Line, layout: TimedLayout, sections: Rows[Section], stations: Rows[Station]
    ) -> list[_SectionPairs] | None:
        known = self._pairs.setdefault((_line_settings(line), layout.traction), {})
        if (ends_key := (sections.geometry, stations.numbers)) not in self._ends:
            self._ends[ends_key] = list(_section_ends(sections, stations))
        throughputs = []
        keys = zip(sections.numbers, self._ends[ends_key], strict=True)
        for section, key in zip(sections.rows, keys, strict=True):
            pairs = known.get(key)
            if pairs is None:
                if key[1] is None:
                    continue  # a blank row
                if key not in known:
                    alone = _alone(line, section, layout.traction)
                    pairs = known[key] = _section_pairs(alone, key[1].terminals)
                if pairs is None:
                    return None
            throughputs.append(pairs)
        return throughputs

    def _tonnes_at(
        self, state: ScenarioState, section_pairs: float
    ) -> tuple[LineCapacity, float, float | None]:
        """A result with the same traffic, the throughput under the other limits, and the tonnes."""
        project, line = state.project, state.project.line
        groups = (project.traffic, project.rolling_stock, project.mixed_traffic)
        groups_key = (
            *map(self.value_number, (*groups, project.limits, project.station_studies)),
            line.main_direction,
            line.unpaired_ratio,
        )
        alike = self._traffics.get(groups_key)
        if alike is None:
            alike = self._traffics[groups_key] = line_capacity(project=state.finished().project)
        lost = alike.displacement.paths_lost
        if lost is None or alike.available_pairs is None:
            return alike, 0, None
        available = min([section_pairs, *(limit.pairs.value for limit in alike.other_limits)])
        # The tonnes rest on the throughput only through the whole trains of each direction.
        main, light = available, available * line.unpaired_ratio
        trains = formulas.freight_pairs(main, lost.value), formulas.freight_pairs(light, lost.value)
        if (key := (groups_key, trains)) not in self._tonnes:
            figures = line_capacity(project=state.finished().project).figures
            self._tonnes[key] = value_of(figures.carrying_mt)
        return alike, available, self._tonnes[key]


def _section_ends(
    sections: Rows[Section], stations: Rows[Station]
) -> Iterator[_SectionEnds | None]:
    numbers = dict(zip((station.name for station in stations.rows), stations.numbers, strict=True))
    filled = [row for row, section in enumerate(sections.rows) if section.from_station]
    for row, section in enumerate(sections.rows):
        ends = numbers.get(section.from_station), numbers.get(section.to_station)
        terminals = [row] == filled[:1], [row] == filled[-1:]
        yield _SectionEnds(*ends, terminals) if section.from_station else None


def _alone(line: Line, section: Section, traction: TractionKind | None) -> Line:
    ends = section.from_station, section.to_station
    stations = tuple(station for station in line.stations if station.name in ends)
    own = {"sections": (section,), "stations": stations, "traction": traction}
    return line.model_copy(update=own)


def _section_pairs(alone: Line, terminals: tuple[bool, bool]) -> _SectionPairs | None:
    (result,) = line_throughput(alone)
    if result.capacity is None or errors_among(section_problems(alone)):
        return None
    pairs, crossings = result.capacity.value, result.crossings
    scheme = alone.sections[0].scheme or alone.scheme
    if result.ends is None or scheme is Scheme.BEST:
        return _SectionPairs(Scheme.BEST, pairs, pairs, pairs, pairs)
    if scheme in FIXED_SCHEMES:
        every = (crossings.allowed(Ends(*pair)) for pair in product(_EITHER, _EITHER))
        return _SectionPairs(scheme, *(pairs if way == result.ends else 0 for way in every))
    starts, ends = ((End.TERMINAL,) * 2 if terminal else _EITHER for terminal in terminals)
    ways = (crossings.allowed(Ends(*pair)) for pair in product(starts, ends))
    return _SectionPairs(scheme, *(result.pairs_with(way) for way in ways))


def _best_chain(throughputs: Sequence[_SectionPairs]) -> float:
    """The most that the worst section can pass. Beside a chained one, a run-off meets a run-on."""
    ending_on = ending_off = math.inf
    before = chain = Scheme.CHAIN
    for scheme, on_on, on_off, off_on, off_off in throughputs:
        if scheme is not chain and before is not chain:
            ending_on = ending_off = max(ending_on, ending_off)
        # Spelt out, since calling min and max here is several times slower.
        on_on = on_on if on_on < ending_off else ending_off
        on_off = on_off if on_off < ending_off else ending_off
        off_on = off_on if off_on < ending_on else ending_on
        off_off = off_off if off_off < ending_on else ending_on
        ending_on = on_on if on_on > off_on else off_on
        ending_off = on_off if on_off > off_off else off_off
        before = scheme
    return max(ending_on, ending_off)
