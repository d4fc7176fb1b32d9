"""The pairs a day that each section can pass."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import expression_of
from railcap_engine.i18n import tr
from railcap_engine.line import formulas
from railcap_engine.line.conditions import DIRECTIONS, SectionConditions, section_conditions
from railcap_engine.line.periods import FIXED_SCHEMES, Crossings, End, Ends
from railcap_engine.line.stop_choice import across_station, choose_ends
from railcap_engine.model.fields.units import MIN, PAIRS_A_DAY, TRAINS_A_DAY
from railcap_engine.model.line import Block, Direction, Line, Scheme
from railcap_engine.model.problems import Place, Problem, warning
from railcap_engine.working import (
    DERIVED,
    KHUSENOV_ANGREN_POP,
    KHUSENOV_MASS_STANDARDS,
    TEXTBOOK,
    Figure,
    calculated,
    cell,
    given,
    value_with,
)

_THROUGHPUT = tr("Throughput")
_UNPAIRED_TIME = tr("Mean time a train of the main direction")
_INTERVAL_NAMES = {
    direction: tr("Interval between following trains, {direction}", direction=direction.label)
    for direction in Direction
}
_INTERVAL_SYMBOLS = {Direction.EVEN: tr("I_even"), Direction.ODD: tr("I_odd")}


@dataclass(frozen=True)
class SectionThroughput:
    crossings: Crossings
    ends: Ends | None
    """None on double track."""
    period: Figure | None = None
    """On double track, the worse direction's interval. None where a running time is missing."""
    capacity: Figure | None = None
    """Pairs a day; in an unpaired graph, trains of the main direction."""

    @property
    def conditions(self) -> SectionConditions:
        return self.crossings.conditions

    @property
    def mean_period(self) -> Figure | None:
        """What the usable time is divided by: the period, but for packets or an unpaired graph."""
        return self.capacity and self.capacity.inputs["period"]

    def pairs_with(self, ends: Ends) -> float:
        """The throughput if trains crossed in another way, with no working: for searches."""
        if self.capacity is None or self.period is None:
            return math.inf
        if self.ends is None:
            return self.capacity.value
        period_min = self.crossings.running_min + self.crossings.ends_min(ends)
        return value_with(self.capacity, self.period, period_min)


@cached_by_identity
def line_throughput(line: Line) -> tuple[SectionThroughput, ...]:
    """Every section's period and throughput, in line order."""
    loss, ratio = given(line, "non_stop_loss_min"), given(line, "unpaired_ratio")
    sections = [Crossings(conditions, loss) for conditions in section_conditions(line)]
    usable: dict[int, Figure] = {}
    results = []
    for crossings, ends in zip(sections, _choose_ends(line, sections), strict=True):
        conditions = crossings.conditions
        if conditions.main_tracks not in usable:
            usable[conditions.main_tracks] = _usable_time(conditions)
        minutes = usable[conditions.main_tracks]
        if conditions.main_tracks == 2:
            results.append(_double_track(crossings, minutes, ratio, line.main_direction))
        elif conditions.is_timed:
            results.append(_single_track(crossings, ends, minutes, ratio, line.main_direction))
        else:
            results.append(SectionThroughput(crossings, ends))
    return tuple(results)


def following_interval(conditions: SectionConditions, direction: Direction) -> Figure:
    """The interval between following trains. Under semi-automatic block it needs the time."""
    if conditions.block is Block.AUTOMATIC:
        return conditions.headway
    running = conditions.running[direction]
    following = conditions.entry(direction).following_interval
    inputs = {"running": running, "following": following}
    formula = "running + following"
    if conditions.section.block_post:
        inputs["post"] = cell("sections", conditions.row, conditions.section, "post_position")
        formula = f"max(post, 1 - post) * {formula}"
    return calculated(
        _INTERVAL_NAMES[direction],
        _INTERVAL_SYMBOLS[direction],
        MIN,
        formula,
        inputs,
        KHUSENOV_MASS_STANDARDS,
    )


def light_throughput(main: Figure, unpaired_ratio: Figure) -> Figure:
    """The light direction's trains a day in an unpaired graph, on single track or double."""
    return calculated(
        tr("Throughput, light direction"),
        tr("N_light"),
        TRAINS_A_DAY,
        "ratio * main",
        {"ratio": unpaired_ratio, "main": main},
        DERIVED,
        decimals=2,
    )


def scheme_problems(line: Line) -> Iterator[Problem]:
    """Neighbours that disagree on which train stops, in a line whose chain says they do not."""
    if line.scheme is not Scheme.CHAIN or not any(section.scheme for section in line.sections):
        return
    for before, after in pairwise(line_throughput(line)):
        joined = before.conditions.end is after.conditions.start
        if (
            joined
            and before.ends
            and after.ends
            and across_station(before.ends.end) is not after.ends.start
        ):
            message = tr(
                "The schemes on the two sides of {station} disagree on which train stops there, so "
                "both cannot be run. Change one, or clear it.",
                station=after.conditions.start.station.name,
            )
            own = after if after.conditions.section.scheme not in (None, Scheme.CHAIN) else before
            yield warning(message, Place("sections", own.conditions.row, "scheme"))


def _choose_ends(line: Line, sections: Sequence[Crossings]) -> list[Ends]:
    """Each section's ends by its own scheme, or else the line's."""
    schemes = [crossings.conditions.section.scheme or line.scheme for crossings in sections]
    chosen: list[Ends] = []
    options: list[dict[Ends, float]] = []
    for index, (crossings, scheme) in enumerate(zip(sections, schemes, strict=True)):
        if scheme is not Scheme.CHAIN:
            fixed = crossings.cheapest_scheme() if scheme is Scheme.BEST else scheme
            chosen.append(crossings.ends_of(fixed))
            continue
        starts, _ = _beside(sections, schemes, index, index - 1)
        ends, chain_goes_on = _beside(sections, schemes, index, index + 1)
        possible = [crossings.allowed(Ends(*pair)) for pair in product(starts, ends)]
        options.append(
            dict(zip(possible, _minutes_a_train(line, crossings, possible), strict=True))
        )
        if not chain_goes_on:
            chosen += choose_ends(options)
            options = []
    return chosen


def _beside(
    sections: Sequence[Crossings], schemes: Sequence[Scheme], index: int, other: int
) -> tuple[tuple[End, ...], bool]:
    """The ends that a chained section may have beside a neighbour, and whether that is chained."""
    first, second = sorted((index, other))
    if first < 0 or second == len(sections):
        return (End.TERMINAL,), False
    if sections[first].conditions.end is not sections[second].conditions.start:
        return (End.TERMINAL,), False  # a break in the line ends one chain and begins another
    scheme, neighbour = schemes[other], sections[other]
    if scheme in FIXED_SCHEMES and neighbour.conditions.main_tracks == 1:
        fixed = neighbour.ends_of(scheme)
        return (across_station(fixed.end if other < index else fixed.start),), False
    return (End.RUN_ON, End.RUN_OFF), scheme is Scheme.CHAIN


def _minutes_a_train(line: Line, crossings: Crossings, options: Sequence[Ends]) -> list[float]:
    """Each option's period; with packets or in an unpaired graph, its mean time a train.

    By the bare period, the cheap ends would go to a section that its packets already relieve.
    """
    conditions = crossings.conditions
    if conditions.main_tracks == 2:
        return [0] * len(options)
    costs = crossings.costs_min(options)
    if not conditions.is_timed:
        return costs
    running_min = crossings.running_min
    minutes = [running_min + cost for cost in costs]
    if share := conditions.packet_share.value:
        intervals = sum(following_interval(conditions, d).value for d in DIRECTIONS)
        minutes = [formulas.packet_period_min(period, intervals, share) for period in minutes]
    if (ratio := line.unpaired_ratio) < 1:
        interval = following_interval(conditions, line.main_direction).value
        minutes = [formulas.unpaired_period_min(period, interval, ratio) for period in minutes]
    return minutes


def _usable_time(conditions: SectionConditions) -> Figure:
    window, reliability = conditions.window, conditions.reliability
    return calculated(
        tr("Usable time"),
        tr("B"),
        MIN,
        expression_of(formulas.usable_min, "window", "reliability"),
        {"window": window, "reliability": reliability},
        KHUSENOV_ANGREN_POP,
    )


def _throughput(usable: Figure, period: Figure, paired: bool = True) -> Figure:
    return calculated(
        _THROUGHPUT if paired else tr("Throughput, main direction"),
        tr("N"),
        PAIRS_A_DAY if paired else TRAINS_A_DAY,
        "usable / period",
        {"usable": usable, "period": period},
        period.source,
        decimals=2,
    )


def _double_track(
    crossings: Crossings, usable: Figure, ratio: Figure, main: Direction
) -> SectionThroughput:
    conditions = crossings.conditions
    if conditions.block is not Block.AUTOMATIC and not conditions.is_timed:
        return SectionThroughput(crossings, None)
    inputs = {str(d): following_interval(conditions, d) for d in DIRECTIONS}
    paired, formula = ratio.value == 1, "max(even, odd)"
    if not paired:
        # The light direction runs only b trains for each of the main direction's.
        inputs["ratio"], formula = ratio, f"max({main}, ratio * {main.opposite})"
    interval = calculated(
        tr("Interval in the worse direction") if paired else _UNPAIRED_TIME,
        tr("T") if paired else tr("T_b"),
        MIN,
        formula,
        inputs,
        TEXTBOOK if paired else DERIVED,
    )
    return SectionThroughput(crossings, None, interval, _throughput(usable, interval, paired))


def _single_track(
    crossings: Crossings, ends: Ends, usable: Figure, ratio: Figure, main: Direction
) -> SectionThroughput:
    conditions = crossings.conditions
    mean = period = crossings.period(ends)
    if conditions.packet_share.value:
        mean = _packet_period(conditions, period)
    if ratio.value == 1:
        return SectionThroughput(crossings, ends, period, _throughput(usable, mean))

    interval = following_interval(conditions, main)
    unpaired = calculated(
        _UNPAIRED_TIME,
        tr("T_b"),
        MIN,
        expression_of(formulas.unpaired_period_min, "period", "interval", "ratio"),
        {"ratio": ratio, "period": mean, "interval": interval},
        DERIVED,
        decimals=2,
    )
    return SectionThroughput(crossings, ends, period, _throughput(usable, unpaired, paired=False))


def _packet_period(conditions: SectionConditions, period: Figure) -> Figure:
    share = conditions.packet_share
    even, odd = (following_interval(conditions, direction) for direction in Direction)
    return calculated(
        tr("Mean period with packets"),
        tr("T_a"),
        MIN,
        expression_of(formulas.packet_period_min, "period", "even + odd", "share"),
        {"share": share, "period": period, "even": even, "odd": odd},
        KHUSENOV_MASS_STANDARDS,
        decimals=2,
    )
