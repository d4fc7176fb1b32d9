"""The capacity of a line: every section's figures, and the worst of them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import tr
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
from railcap_engine.line.need import USUAL_FILL_BY_TRACKS, Need, traffic_need
from railcap_engine.line.throughput import SectionThroughput, line_throughput
from railcap_engine.model.line import Direction, Line, Section
from railcap_engine.model.line_layout import layout_problems
from railcap_engine.model.problems import Place, Problem, errors_among, warning
from railcap_engine.model.project import Project
from railcap_engine.working import Figure, given, least_of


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
class LineCapacity:
    line: Line
    sections: tuple[SectionCapacity, ...]
    limiting: tuple[SectionCapacity, ...]
    """All the sections that tie for the worst. Empty while the line's figure is withheld."""
    figures: Capacity
    need: Need | None
    displacement: Displacement
    loading: Loading
    problems: tuple[Problem, ...]

    @property
    def period_min(self) -> Figure | None:
        return self.limiting[0].throughput.period if self.limiting else None

    @property
    def reserve_pairs(self) -> Figure | None:
        capacity = self.figures.capacity_pairs
        return self.need.reserve(capacity) if self.need and capacity else None

    @cached_property
    def estimate(self) -> tuple[SpeedEstimate, Capacity] | None:
        """The estimate from speed alone, with its freight trains and tonnes."""
        found = speed_estimate(self.line, [section.throughput for section in self.sections])
        if found is None:
            return None
        pairs = found.capacity
        return found, _figures(pairs, pairs, self.line, self.displacement, self.loading)


@cached_by_identity
def line_capacity(project: Project) -> LineCapacity:
    """Throughput, freight pairs and tonnes of each section and of the line.

    Never raises for a valid project: what is missing or wrong is in `problems`.
    """
    line = line_in_use(project)
    displacement, loading = traffic_displacement(project), loading_of(project)
    throughputs = line_throughput(line)
    sections = tuple(
        SectionCapacity(t, _figures(t.capacity, t.light_capacity, line, displacement, loading))
        for t in throughputs
    )
    ratio = {line.main_direction.opposite: given(line, "unpaired_ratio")}
    need = traffic_need(
        project.traffic, displacement, loading, ratio if line.unpaired_ratio < 1 else {}
    )
    problems = [*layout_problems(line), *section_problems(line)]
    limiting: tuple[SectionCapacity, ...] = ()
    figures = Capacity()
    if not errors_among(problems):
        main = light = least_of([t.capacity for t in throughputs if t.capacity])
        if line.unpaired_ratio < 1:
            # Double track passes as many light trains as main ones, so another section may limit.
            light = least_of([t.light_capacity for t in throughputs if t.light_capacity])
        figures = _figures(main, light, line, displacement, loading)
        limiting = tuple(
            section
            for section in sections
            if (own := section.throughput.capacity) and own.value <= main.value + TOLERANCE
        )
        problems += _load_problems(limiting[0], need, displacement)
    problems += [*displacement.problems, *loading.problems]
    return LineCapacity(
        line, sections, limiting, figures, need, displacement, loading, tuple(problems)
    )


def _figures(
    main: Figure | None,
    light: Figure | None,
    line: Line,
    displacement: Displacement,
    loading: Loading,
) -> Capacity:
    lost = displacement.paths_lost
    if main is None or light is None or lost is None:
        return Capacity(main)
    freight = freight_trains(main, lost)
    light_freight = None if light is main else freight_trains(light, lost, light=True)
    by_direction = {}
    for direction in DIRECTIONS:
        trains = freight if direction is line.main_direction else light_freight or freight
        if carrying := direction_carrying(trains, loading, direction):
            by_direction[direction] = carrying
    return Capacity(
        main, freight, light_freight, FrozenDict(by_direction), total_carrying(by_direction)
    )


def _load_problems(
    limiting: SectionCapacity, need: Need | None, displacement: Displacement
) -> Iterator[Problem]:
    capacity, freight = limiting.figures.capacity_pairs, limiting.figures.freight_pairs
    place = Place("sections", limiting.row)
    if freight and freight.value == 0 and displacement.flows:
        message = tr("The other trains leave no freight path here. Check the trains a day.")
        yield warning(message, place)
    usual = USUAL_FILL_BY_TRACKS[limiting.throughput.conditions.main_tracks]
    if need and capacity and (fill := need.fill(capacity).value) > usual + TOLERANCE:
        message = tr(
            "The traffic fills {fill:.2f} of this section's throughput; the usual limit is "
            "{usual}. The section needs an upgrade, or the traffic must be less.",
            fill=fill,
            usual=usual,
        )
        yield warning(message, place)
