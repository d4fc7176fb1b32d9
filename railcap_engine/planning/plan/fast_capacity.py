"""What a combination of measures carries, for a search that asks many thousands of times.

Nearly every section and train of one combination is met in others too, so each is calculated
once, by the ordinary functions. Only the choice of crossings along the line is repeated here.
A test holds the result to `line_capacity`.
"""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import product
from operator import attrgetter
from typing import NamedTuple

from railcap_engine.line import formulas
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.line.checks import section_problems
from railcap_engine.line.in_use import from_train, line_in_use
from railcap_engine.line.periods import FIXED_SCHEMES, End, Ends
from railcap_engine.line.throughput import line_throughput
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.line import Line, Scheme, Section, TractionKind
from railcap_engine.model.line_layout import layout_problems
from railcap_engine.model.mixed_traffic import DisplacementMethod
from railcap_engine.model.problems import errors_among
from railcap_engine.planning.scenarios.applied_steps import ScenarioState
from railcap_engine.working import value_of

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


@dataclass(eq=False)
class TimedLayout:
    """One train on one layout of stations, with the same times given."""

    train: Hashable
    """Equal where the train and the profile are."""
    is_valid: bool
    stalls: bool
    traction: TractionKind | None
    in_use: dict[int, Section] = field(default_factory=dict)
    """Each section met so far, by its value's number, with the times that it has in use."""


class Rating(NamedTuple):
    carrying_mt: float
    with_reserve_mt: float
    """The greatest demand whose verdict is `met`."""
    layout: TimedLayout
    sections: Sequence[Section]
    """With their times in use."""
    pairs: Sequence[_SectionPairs]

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
        self._settings: dict[Hashable, int] = {}
        self._layouts: dict[Hashable, TimedLayout] = {}
        self._pairs: dict[Hashable, _SectionPairs | None] = {}
        self._sections: dict[Section, Section] = {}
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
        project, layout = state.project, self._layout(state)
        if not layout.is_valid:
            return None
        sections = self._sections_in_use(state, layout)
        pairs = self._pairs_by_section(project.line, layout, sections)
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
        with_reserve_mt = max(min(result.need_rule.most_demand_mt(available) or 0, carrying_mt), 0)
        return Rating(carrying_mt, with_reserve_mt, layout, sections, pairs)

    def _layout(self, state: ScenarioState) -> TimedLayout:
        project, number = state.project, self.value_number
        line, traffic = project.line, project.traffic
        train = (
            (number(project.rolling_stock), number(project.profile), line.forward),
            (traffic.mass_even_t, traffic.mass_odd_t, *map(number, traffic.fleet)),
        )
        key = (
            train,
            (line.running_times, line.traction, line.reliability, bool(state.timing)),
            tuple([(one.owner, len(one.steps)) for one in state.given]),
            tuple(map(_section_place, line.sections)),
            tuple(map(_station_size, line.stations)),
        )
        layout = self._layouts.get(key)
        if layout is None:
            finished = state.finished()
            used = line_in_use(finished.project)
            problems = [*finished.problems, *layout_problems(used), *from_train(used).problems]
            stalls = finished.train_failure is not None
            layout = TimedLayout(train, not errors_among(problems), stalls, used.traction)
            self._layouts[key] = layout
            self._learn(layout, line, used)
        return layout

    def _sections_in_use(self, state: ScenarioState, layout: TimedLayout) -> list[Section]:
        line, in_use = state.project.line, layout.in_use
        numbers = [self.value_number(section) for section in line.sections if section.from_station]
        if not all(map(in_use.__contains__, numbers)):
            self._learn(layout, line, line_in_use(state.finished().project))
        return [in_use[number] for number in numbers]

    def _learn(self, layout: TimedLayout, line: Line, used: Line) -> None:
        """Equal sections in use are one object, which is kept, so that its id can stand for it."""
        for section, timed in zip(line.sections, used.sections, strict=True):
            layout.in_use[self.value_number(section)] = self._sections.setdefault(timed, timed)

    def _pairs_by_section(
        self, line: Line, layout: TimedLayout, sections: Sequence[Section]
    ) -> list[_SectionPairs] | None:
        settings = self._settings.setdefault(
            (_line_settings(line), layout.traction), len(self._settings)
        )
        numbers = {station.name: self.value_number(station) for station in line.stations}
        known, last, throughputs = self._pairs, len(sections) - 1, []
        for index, section in enumerate(sections):
            start, end = section.from_station, section.to_station
            terminals = index == 0, index == last
            key = settings, id(section), numbers.get(start), numbers.get(end), terminals
            pairs = known.get(key)
            if pairs is None and key not in known:
                own = {"sections": (section,), "traction": layout.traction}
                stations = tuple(s for s in line.stations if s.name in (start, end))
                alone = line.model_copy(update={**own, "stations": stations})
                pairs = known[key] = _section_pairs(alone, terminals)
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
        ending_on, ending_off, before = (
            max(min(ending_off, on_on), min(ending_on, off_on)),
            max(min(ending_off, on_off), min(ending_on, off_off)),
            scheme,
        )
    return max(ending_on, ending_off)
