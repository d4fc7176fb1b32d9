"""The pairs a day that each section can pass."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import tr
from railcap_engine.line import formulas
from railcap_engine.line.conditions import SectionConditions, section_conditions
from railcap_engine.line.periods import Crossings, End, Ends
from railcap_engine.line.stop_choice import choose_ends
from railcap_engine.model.fields.units import MIN, PAIRS_A_DAY, TRAINS_A_DAY
from railcap_engine.model.line import Block, Direction, Line, Scheme
from railcap_engine.working import (
    DERIVED,
    KHUSENOV_ANGREN_POP,
    KHUSENOV_MASS_STANDARDS,
    TEXTBOOK,
    Figure,
    cell,
    given,
)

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
    light_capacity: Figure | None = None
    """Trains of the light direction. In a paired graph this is `capacity` itself."""

    @property
    def conditions(self) -> SectionConditions:
        return self.crossings.conditions

    def pairs_with(self, ends: Ends, unpaired_ratio: float) -> float:
        """The throughput if trains crossed in another way, with no working: for searches."""
        pairs = self.capacity.value if self.capacity else math.inf
        if self.ends is None or self.capacity is None:
            return pairs
        # Packets and an unpaired graph pass on only a part of a change in the period.
        conditions = self.conditions
        more_min = self.crossings.ends_min(ends) - self.crossings.ends_min(self.ends)
        more_min = formulas.packet_period_min(more_min, 0, conditions.packet_share.value)
        more_min = formulas.unpaired_period_min(more_min, 0, unpaired_ratio)
        usable_min = formulas.usable_min(conditions.window.value, conditions.reliability.value)
        return usable_min / (usable_min / pairs + more_min)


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
            results.append(_double_track(crossings, minutes))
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
    formula, part = "running + following", 1.0
    if conditions.section.block_post:
        inputs["post"] = post = cell(
            "sections", conditions.row, conditions.section, "post_position"
        )
        formula, part = f"max(post, 1 - post) * {formula}", max(post.value, 1 - post.value)
    return Figure(
        tr("Interval between following trains, {direction}", direction=direction.label),
        _INTERVAL_SYMBOLS[direction],
        part * running.value + following.value,
        MIN,
        formula,
        inputs,
        KHUSENOV_MASS_STANDARDS,
    )


def _choose_ends(line: Line, sections: Sequence[Crossings]) -> list[Ends]:
    if line.scheme is Scheme.BEST:
        return [crossings.ends_of(crossings.cheapest_scheme()) for crossings in sections]
    if line.scheme is not Scheme.CHAIN:
        return [crossings.ends_of(line.scheme) for crossings in sections]
    either, terminal = (End.RUN_ON, End.RUN_OFF), (End.TERMINAL,)
    # A break in the line ends one chain and begins another.
    joins = [False, *(a.conditions.end is b.conditions.start for a, b in pairwise(sections)), False]
    chosen: list[Ends] = []
    options: list[dict[Ends, float]] = []
    for index, crossings in enumerate(sections):
        starts, ends = (either if joined else terminal for joined in joins[index : index + 2])
        possible = (crossings.allowed(Ends(*pair)) for pair in product(starts, ends))
        options.append({pair: _minutes_a_train(line, crossings, pair) for pair in possible})
        if not joins[index + 1]:
            chosen += choose_ends(options)
            options = []
    return chosen


def _minutes_a_train(line: Line, crossings: Crossings, ends: Ends) -> float:
    """What the chain keeps least: the period, or its mean a train with packets or unpaired.

    The bare period would hand the cheap ends to a section that its packets already relieve.
    """
    conditions = crossings.conditions
    if conditions.main_tracks == 2:
        return 0
    if not conditions.is_timed:
        return crossings.ends_min(ends)
    minutes = sum(f.value for f in conditions.running.values()) + crossings.ends_min(ends)
    if conditions.packet_share.value:
        intervals = sum(following_interval(conditions, d).value for d in Direction)
        minutes = formulas.packet_period_min(minutes, intervals, conditions.packet_share.value)
    if line.unpaired_ratio < 1:
        interval = following_interval(conditions, line.main_direction).value
        minutes = formulas.unpaired_period_min(minutes, interval, line.unpaired_ratio)
    return minutes


def _usable_time(conditions: SectionConditions) -> Figure:
    window, reliability = conditions.window, conditions.reliability
    return Figure(
        tr("Usable time"),
        "B",
        formulas.usable_min(window.value, reliability.value),
        MIN,
        "(1440 - window) * reliability",
        {"window": window, "reliability": reliability},
        KHUSENOV_ANGREN_POP,
    )


def _throughput(usable: Figure, period: Figure, paired: bool = True) -> Figure:
    return Figure(
        tr("Throughput") if paired else tr("Throughput, main direction"),
        "N",
        usable.value / period.value,
        PAIRS_A_DAY if paired else TRAINS_A_DAY,
        "usable / period",
        {"usable": usable, "period": period},
        period.source,
        decimals=2,
    )


def _double_track(crossings: Crossings, usable: Figure) -> SectionThroughput:
    conditions = crossings.conditions
    if conditions.block is not Block.AUTOMATIC and not conditions.is_timed:
        return SectionThroughput(crossings, None)
    intervals = {d.value: following_interval(conditions, d) for d in Direction}
    interval = Figure(
        tr("Interval in the worse direction"),
        "T",
        max(figure.value for figure in intervals.values()),
        MIN,
        "max(even, odd)",
        intervals,
        TEXTBOOK,
    )
    capacity = _throughput(usable, interval)
    return SectionThroughput(crossings, None, interval, capacity, capacity)


def _single_track(
    crossings: Crossings, ends: Ends, usable: Figure, ratio: Figure, main: Direction
) -> SectionThroughput:
    conditions = crossings.conditions
    mean = period = crossings.period(ends)
    if conditions.packet_share.value:
        mean = _packet_period(conditions, period)
    if ratio.value == 1:
        capacity = _throughput(usable, mean)
        return SectionThroughput(crossings, ends, period, capacity, capacity)

    interval = following_interval(conditions, main)
    unpaired = Figure(
        tr("Mean time a train of the main direction"),
        "T_b",
        formulas.unpaired_period_min(mean.value, interval.value, ratio.value),
        MIN,
        "ratio * period + (1 - ratio) * interval",
        {"ratio": ratio, "period": mean, "interval": interval},
        DERIVED,
    )
    capacity = _throughput(usable, unpaired, paired=False)
    light = Figure(
        tr("Throughput, light direction"),
        "N_b",
        ratio.value * capacity.value,
        TRAINS_A_DAY,
        "ratio * main",
        {"ratio": ratio, "main": capacity},
        DERIVED,
        decimals=2,
    )
    return SectionThroughput(crossings, ends, period, capacity, light)


def _packet_period(conditions: SectionConditions, period: Figure) -> Figure:
    share = conditions.packet_share
    even, odd = (following_interval(conditions, direction) for direction in Direction)
    return Figure(
        tr("Mean period with packets"),
        "T_a",
        formulas.packet_period_min(period.value, even.value + odd.value, share.value),
        MIN,
        "((2 - share) * period + (even + odd) * share) / 2",
        {"share": share, "period": period, "even": even, "odd": odd},
        KHUSENOV_MASS_STANDARDS,
    )
