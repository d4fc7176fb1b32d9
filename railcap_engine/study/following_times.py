"""Typed running times that follow a change of the train: t = t_before · new / old."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from railcap_engine.i18n import Label, tr
from railcap_engine.line.freight_runs import pure_run
from railcap_engine.line.in_use import SHORTEST_MIN
from railcap_engine.model.fields.declaration import Choice
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.line import Direction, RunningTimes, Section
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock, SpeedByMass
from railcap_engine.study.speed_table import owner_of, table_speed_kmh, with_owner_named
from railcap_engine.traction.train.freight_train import Consist, consists

_LONGEST_MIN = MINUTES_PER_DAY - 1
# What a run does not read, and the locomotive, which is compared by its figures.
_NOT_OF_THE_TRAIN = (
    "locomotive",
    "locomotives",
    "speed_by_mass",
    "best_mass_tolerance_percent",
    "sweep_by_run",
    "second_locomotive",
    "second_mass_t",
    "coupler_start_kn",
    "coupler_motion_kn",
    "efficiency",
    "regenerated_share",
    "rejected",
)


class TimesBasis(Choice):
    """How the times were got, from the surest to the least sure."""

    SAME_TRAIN = "same-train", tr("the train is the same")
    CALCULATED = "calculated", tr("calculated for this train")
    RUN_RATIO = "run-ratio", tr("scaled by the runs of the two trains")
    SPEED_TABLE = "speed-table", tr("scaled by the speed-by-mass table")
    KEPT = "kept", tr("if the running times hold")


@dataclass(frozen=True)
class FollowingTimes:
    project: Project
    basis: TimesBasis
    """The less sure of the two directions'."""
    failure: Label | None = None
    """Why the new train does not get over the profile. Its direction's times are kept."""


@dataclass(frozen=True)
class _Scaling:
    basis: TimesBasis
    by_row: Mapping[int, float] | None = None
    failure: Label | None = None


def with_following_times(before: Project, after: Project) -> FollowingTimes:
    """`after`, whose sections still have the times of `before`'s train, with its own train's.

    Only the train is taken from `before`. Both trains run over `after`'s sections and profile,
    so the sections may have been split. The start and stop additions stay as they are.
    """
    stock = with_owner_named(after.rolling_stock, owner_of(before.rolling_stock, SpeedByMass()))
    if stock is not after.rolling_stock:
        after = after.model_copy(update={"rolling_stock": stock})
    if after.line.running_times is RunningTimes.CALCULATED:
        return FollowingTimes(after, TimesBasis.CALCULATED)
    scalings = {direction: _scaling(before, after, direction) for direction in Direction}
    basis = max((one.basis for one in scalings.values()), key=list(TimesBasis).index)
    failure = next((one.failure for one in scalings.values() if one.failure), None)
    even, odd = (scalings[d].by_row or {} for d in (Direction.EVEN, Direction.ODD))
    if even or odd:
        sections = tuple(
            _scaled(section, even.get(row, 1), odd.get(row, 1))
            for row, section in enumerate(after.line.sections)
        )
        line = after.line.model_copy(update={"sections": sections})
        after = after.model_copy(update={"line": line})
    return FollowingTimes(after, basis, failure)


def _scaling(before: Project, after: Project, direction: Direction) -> _Scaling:
    old, new = (consists(p.rolling_stock, p.traffic, direction) for p in (before, after))
    if old == new or set(map(_identity, old)) == set(map(_identity, new)):
        return _Scaling(TimesBasis.SAME_TRAIN)
    if any(train.mass_t is None for train in (*old, *new)):
        return _Scaling(TimesBasis.KEPT)
    return (
        _by_runs(old, new, after, direction)
        or _by_table(old, new, after, direction)
        or _Scaling(TimesBasis.KEPT)
    )


def _identity(train: Consist) -> tuple[object, ...]:
    return train.mass_t, train.locomotive, _make_up(train.stock)


def _make_up(stock: RollingStock) -> tuple[object, ...]:
    return tuple(value for name, value in stock.__dict__.items() if name not in _NOT_OF_THE_TRAIN)


def _by_runs(
    old: Sequence[Consist], new: Sequence[Consist], after: Project, direction: Direction
) -> _Scaling | None:
    """With several types of train, each section is timed for its slowest."""
    if not after.profile.profile_elements:
        return None
    was, now = (
        [pure_run(train, direction, after.profile, after.line) for train in trains]
        for trains in (old, new)
    )
    if failed := next((run for run in now if run.train_fails), None):
        return _Scaling(TimesBasis.KEPT, failure=failed.errors[0].message)
    if not all(run.minutes_by_row for run in (*was, *now)):
        return None
    ratios = {
        row: max(run.minutes_by_row[row] for run in now)
        / max(run.minutes_by_row[row] for run in was)
        for row in now[0].minutes_by_row
    }
    return _Scaling(TimesBasis.RUN_RATIO, ratios)


def _by_table(
    old: Sequence[Consist], new: Sequence[Consist], after: Project, direction: Direction
) -> _Scaling | None:
    """The table knows the mass and the locomotive, so all else must be the same."""
    if len({_make_up(train.stock) for train in (*old, *new)}) > 1:
        return None
    table = {"speed_by_mass": after.rolling_stock.speed_by_mass}
    was, now = (
        min(
            table_speed_kmh(train.stock.model_copy(update=table), direction, train.mass_t or 0) or 0
            for train in trains
        )
        for trains in (old, new)
    )
    if not was or not now:
        return None
    rows = range(len(after.line.sections))
    return _Scaling(TimesBasis.SPEED_TABLE, dict.fromkeys(rows, was / now))


@lru_cache(maxsize=4096)
def _scaled(section: Section, even: float, odd: float) -> Section:
    """Equal requests give the same object, which the plan's search recognises by identity."""
    times = {
        name: min(max(minutes * ratio, SHORTEST_MIN), _LONGEST_MIN)
        for name, ratio in (("even_min", even), ("odd_min", odd))
        if ratio != 1 and (minutes := getattr(section, name))
    }
    return section.model_copy(update=times) if times else section
