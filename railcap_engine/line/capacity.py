"""The capacity of a line: every section's figures, the other limits, and the least of them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, tr
from railcap_engine.line.carrying import (
    Loading,
    direction_carrying,
    freight_trains,
    loading_of,
    total_carrying,
)
from railcap_engine.line.checks import section_problems
from railcap_engine.line.conditions import DIRECTIONS
from railcap_engine.line.displacement import Displacement, traffic_displacement
from railcap_engine.line.estimate import SpeedEstimate, speed_estimate
from railcap_engine.line.in_use import line_in_use
from railcap_engine.line.need import Need, NeedRule, need_rule, traffic_needs
from railcap_engine.line.other_limits import TABLE, OtherLimits, as_throughput, other_limits
from railcap_engine.line.overload import load_problems
from railcap_engine.line.throughput import (
    SectionThroughput,
    light_throughput,
    line_throughput,
    scheme_problems,
)
from railcap_engine.line.verdict import Verdict, verdict_of
from railcap_engine.model.fields.units import TRAINS_A_DAY
from railcap_engine.model.line import Direction, Line, Section
from railcap_engine.model.line_layout import layout_problems
from railcap_engine.model.problems import Place, Problem, errors_among, warning
from railcap_engine.model.project import Project
from railcap_engine.working import Figure, calculated, given, least_of

SECTION = "section"
_RESULTING = tr("Resulting throughput"), tr("N_res")
_USABLE = tr("Throughput that the stations let the line use"), tr("N_avail")
_LEAST = tr("The least of what the sections and the other limits allow.")


@dataclass(frozen=True)
class Capacity:
    """A throughput with its freight trains and tonnes. A figure that lacks an input is None."""

    capacity_pairs: Figure | None = None
    freight_pairs: Figure | None = None
    """In an unpaired graph these two count the main direction's trains."""
    light_freight_trains: Figure | None = None
    """Only in an unpaired graph."""
    carrying_by_direction_mt: Mapping[Direction, Figure] = field(default_factory=FrozenDict)
    carrying_mt: Figure | None = None


@dataclass(frozen=True)
class SectionCapacity:
    throughput: SectionThroughput
    figures: Capacity

    @property
    def row(self) -> int:
        return self.throughput.conditions.row

    @property
    def section(self) -> Section:
        return self.throughput.conditions.section


@dataclass(frozen=True)
class Limit:
    """A section or a row of the other limits, with what the line could pass if it alone limited."""

    kind: str
    """SECTION, or a `LimitKind`."""
    name: Label
    place: Place
    pairs: Figure
    """The throughput that it lets the line use."""
    figures: Capacity
    freight_cap: Figure | None = None
    """The freight pairs that a facility allows; it caps no other trains."""


@dataclass(frozen=True)
class LineCapacity:
    line: Line
    sections: tuple[SectionCapacity, ...]
    limiting: tuple[SectionCapacity, ...]
    """The sections that tie for the worst, even where `limited_by` is no section.

    Empty while the line's figure is withheld.
    """
    figures: Capacity
    """The resulting capacity: the least that the sections and the other limits allow."""
    need: Need | None
    """The greater of `needs`."""
    displacement: Displacement
    loading: Loading
    problems: tuple[Problem, ...]
    available_pairs: Figure | None = None
    """What the need is held against: the throughput, or less where a facility caps freight."""
    needs: tuple[Need, ...] = ()
    """The freight row's and the demand's, those that are given, the greater first."""
    need_rule: NeedRule | None = None
    other_limits: tuple[Limit, ...] = ()
    """In their table's order."""

    @property
    def period_min(self) -> Figure | None:
        return self.limiting[0].throughput.period if self.limiting else None

    @cached_property
    def reserve_pairs(self) -> Figure | None:
        available = self.available_pairs
        return self.need.reserve(available) if self.need and available else None

    @cached_property
    def fill(self) -> Figure | None:
        available = self.available_pairs
        return self.need.fill(available) if self.need and available else None

    @cached_property
    def carrying_to_spare_mt(self) -> Figure | None:
        """The carrying capacity less the project's demand; negative where the line is short."""
        demand = next((need.wanted for need in self.needs if need.is_in_tonnes), None)
        carrying = self.figures.carrying_mt
        if demand is None or carrying is None:
            return None
        name, inputs = tr("Carrying capacity less the traffic"), {"G": carrying, "demand": demand}
        return calculated(name, tr("ΔG"), carrying.unit, "G - demand", inputs, decimals=1)

    @property
    def verdict(self) -> Verdict | None:
        return verdict_of(self)

    def available_with(self, paths_lost: Figure) -> Figure | None:
        """`available_pairs` if the other trains took these paths: a facility's freight stays."""
        throughput = self.figures.capacity_pairs
        caps = [(one.name, one.freight_cap) for one in self.other_limits if one.freight_cap]
        if throughput is None or not caps:
            return throughput
        least = least_of([throughput, *(as_throughput(*cap, paths_lost) for cap in caps)])
        return replace(least, unit=throughput.unit)

    def carried(self, need: Need) -> Figure | None:
        """What the line carries, in the measure of what this need wants."""
        return self.figures.carrying_mt if need.is_in_tonnes else self.figures.freight_pairs

    @cached_property
    def limits(self) -> tuple[Limit, ...]:
        """The sections and the other limits, the tightest first; of several that tie, a section."""
        if self.available_pairs is None:
            return ()
        sections = [
            Limit(SECTION, s.section.name, Place("sections", s.row), pairs, s.figures)
            for s in self.sections
            if (pairs := s.figures.capacity_pairs)
        ]
        least = self.available_pairs.value + TOLERANCE
        every = [*sections, *self.other_limits]
        return tuple(sorted(every, key=lambda limit: max(least, limit.pairs.value)))

    @property
    def limited_by(self) -> Limit | None:
        return self.limits[0] if self.limits else None

    @property
    def next_limit(self) -> Limit | None:
        """What would limit if `limited_by` did not. It may tie with it."""
        return self.limits[1] if len(self.limits) > 1 else None

    @cached_property
    def estimate(self) -> tuple[SpeedEstimate, Capacity] | None:
        """The estimate from speed alone, with its freight trains and tonnes."""
        found = speed_estimate(self.line, [section.throughput for section in self.sections])
        if found is None:
            return None
        return found, _figures(found.capacity, self.line, self.displacement, self.loading, None)


@cached_by_identity
def line_capacity(project: Project) -> LineCapacity:
    """Throughput, freight pairs and tonnes of each section and of the line, with the verdict.

    Never raises for a valid project: what is missing or wrong is in `problems`.
    """
    line = line_in_use(project)
    displacement, loading = traffic_displacement(project), loading_of(project)
    ratio = given(line, "unpaired_ratio") if line.unpaired_ratio < 1 else None

    def figures_of(pairs: Figure | None) -> Capacity:
        return _figures(pairs, line, displacement, loading, ratio)

    sections = tuple(SectionCapacity(t, figures_of(t.capacity)) for t in line_throughput(line))
    others = other_limits(project)
    limits = tuple(_limits(others, displacement, ratio is None, figures_of))
    rule = need_rule(line, project.traffic, displacement, loading)
    needs = traffic_needs(project.traffic, displacement, rule) if rule else ()
    problems = [*layout_problems(line), *section_problems(line), *scheme_problems(line)]
    problems += others.problems
    limiting: tuple[SectionCapacity, ...] = ()
    figures, available = Capacity(), None
    if not errors_among(problems):
        worst = least_of([s.throughput.capacity for s in sections if s.throughput.capacity])
        limiting = tuple(
            section
            for section in sections
            if (own := section.throughput.capacity) and own.value <= worst.value + TOLERANCE
        )
        throughput = _resulting(worst, [one for one in limits if one.freight_cap is None])
        by_facility = any(one.freight_cap for one in limits)
        available = _resulting(worst, limits, _USABLE) if by_facility else throughput
        figures = replace(figures_of(available), capacity_pairs=throughput)
    problems += [*displacement.problems, *loading.problems]
    if project.traffic.demand_mt is not None and needs and not any(n.is_in_tonnes for n in needs):
        message = tr("The verdict leaves this out until both directions have a train mass.")
        problems.append(warning(message, Place("demand_mt")))
    need = needs[0] if needs else None
    result = LineCapacity(
        line,
        sections,
        limiting,
        figures,
        need,
        displacement,
        loading,
        (),
        available,
        needs,
        rule,
        limits,
    )
    return replace(result, problems=(*problems, *load_problems(result)))


def _limits(
    others: OtherLimits,
    displacement: Displacement,
    paired: bool,
    figures_of: Callable[[Figure], Capacity],
) -> Iterator[Limit]:
    """In an unpaired graph a cap holds the main direction, which is the busier."""
    for cap in others.caps:
        if pairs := cap.throughput(displacement.paths_lost):
            pairs = pairs if paired else replace(pairs, unit=TRAINS_A_DAY)
            freight = cap.pairs if cap.is_freight_only else None
            yield Limit(
                cap.kind, cap.name, Place(TABLE, cap.row), pairs, figures_of(pairs), freight
            )


def _resulting(
    worst_section: Figure, limits: Sequence[Limit], title: tuple[Label, Label] = _RESULTING
) -> Figure:
    if not limits:
        return worst_section
    least = least_of([*worst_section.rivals, *(limit.pairs for limit in limits)])
    return replace(least, name=title[0], symbol=title[1], note=_LEAST)


def _figures(
    main: Figure | None,
    line: Line,
    displacement: Displacement,
    loading: Loading,
    unpaired_ratio: Figure | None,
) -> Capacity:
    lost = displacement.paths_lost
    if main is None or lost is None:
        return Capacity(main)
    freight, light_freight = freight_trains(main, lost), None
    if unpaired_ratio:
        light = light_throughput(main, unpaired_ratio)
        light_freight = freight_trains(light, lost, light=True)
    by_direction = {}
    for direction in DIRECTIONS:
        trains = freight if direction is line.main_direction else light_freight or freight
        if carrying := direction_carrying(trains, loading, direction):
            by_direction[direction] = carrying
    return Capacity(
        main, freight, light_freight, FrozenDict(by_direction), total_carrying(by_direction)
    )
