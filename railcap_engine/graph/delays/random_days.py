"""Many days of random entry delays, summed up by category and by section.

Each day is a trial of its own. It is run between a day before and a day after whose trains are
late at random too, so that delay crosses midnight both ways; only its own trains are counted.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from railcap_engine.graph.delays.inputs import (
    PUNCTUAL_MIN,
    PlannedGraph,
    lateness_of,
    planned_graph,
    table_problems,
)
from railcap_engine.graph.delays.keep_order import KeptOrder
from railcap_engine.graph.delays.priority import dispatched
from railcap_engine.graph.delays.schedule import EPSILON_MIN, Actual, Floats, Schedule
from railcap_engine.model.delays import Dispatching
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category
from railcap_engine.progress import stage

_MOST_TIMES_AT_ONCE = 1_000_000
"""Calls times trials: it bounds the memory."""
_USUAL_CALLS = {Dispatching.KEEP_ORDER: 300_000, Dispatching.PRIORITY: 1_500}
"""Calls times days that take a second or two."""
_USUAL_DAYS = (1000, 500, 200, 100, 50, 20, 10, 5, 2)


@dataclass(frozen=True)
class MeanDelays:
    """Over some trains of every day, the punctual ones included."""

    trains: int
    """In a day."""
    entry_delay_min: float
    exit_delay_min: float
    punctual_share: float
    """Of the trains, those that end their journeys within PUNCTUAL_MIN."""
    margin_min: float | None
    """The 95 % margin of the difference between the two means; None from one day."""

    @property
    def added_min(self) -> float:
        return self.exit_delay_min - self.entry_delay_min


@dataclass(frozen=True)
class SectionDelays:
    """In a mean day, by all trains, in the section or while waiting to enter it."""

    lost_min: float
    made_up_min: float


@dataclass(frozen=True)
class RandomDays:
    graph: PlannedGraph
    dispatching: Dispatching
    days: int
    seed: int
    all_trains: MeanDelays
    passenger_trains: MeanDelays | None
    by_category: tuple[tuple[Category, MeanDelays], ...]
    sections: tuple[SectionDelays, ...]
    awaiting_path_min: float
    """Lost in a mean day at the trains' first stations, under `priority`. There a train waits
    for a path over the whole line, so no one section is the cause."""

    @property
    def categories(self) -> Mapping[Category, MeanDelays]:
        return dict(self.by_category)


def random_delays(project: Project) -> RandomDays:
    """The saved graph under the project's entry delays, days and seed. Raises InputError."""
    (graph, errors), delays = planned_graph(project), project.delays
    if (errors := (*errors, *table_problems(delays))) or graph is None:
        raise InputError(*(problem.label for problem in errors))
    lateness = (lateness_of(delays, category) for category in graph.categories)
    laws = tuple((own.category, own.share.value, own.mean_min.value) for own in lateness)
    days = delays.delay_days or usual_days(graph, delays.dispatching)
    return _random_days(graph, delays.dispatching, laws, days, delays.delay_seed)


def usual_days(graph: PlannedGraph, dispatching: Dispatching) -> int:
    """By the size of the graph and not by the clock, so that a result can be repeated."""
    most = _USUAL_CALLS[dispatching] / sum(len(train.calls) for train in graph.trains)
    return next((days for days in _USUAL_DAYS if days <= most), 1)


@lru_cache(maxsize=8)
def _random_days(
    graph: PlannedGraph,
    dispatching: Dispatching,
    laws: tuple[tuple[Category, float, float], ...],
    days: int,
    seed: int,
) -> RandomDays:
    schedule = Schedule(graph)
    order, counted = KeptOrder(schedule), np.array([j.day == 0 for j in schedule.journeys])
    categories = np.array([journey.train.category.value for journey in schedule.journeys])
    groups = [counted, counted & schedule.is_passenger]
    groups += [counted & (categories == category.value) for category in graph.categories]
    sums: list[list[Floats]] = [[] for _ in groups]
    by_section = np.zeros((len(graph.layout.sections), 2))
    awaiting_min, at_once = 0.0, max(_MOST_TIMES_AT_ONCE // len(schedule.calls), 1)
    for number, entry in enumerate(_entry_delays(schedule, laws, days, seed, at_once)):
        with stage(number, math.ceil(days / at_once)):
            actual = dispatched(order, dispatching, entry)
        exit_ = schedule.exit_delays(actual)
        parts = np.array([entry, exit_, exit_ <= PUNCTUAL_MIN + EPSILON_MIN])
        for own, group in zip(sums, groups, strict=True):
            own.append(parts[:, group].sum(axis=1))
        setting_out = entry
        if dispatching is Dispatching.PRIORITY:
            setting_out = (actual.departure - schedule.arrival[:, None])[schedule.first_call]
            awaiting_min += float((setting_out - entry)[counted].clip(min=0).sum())
        by_section += _changes_by_section(schedule, setting_out, actual)
    every, passenger, *rest = (
        _means(np.hstack(own), int(group.sum())) for own, group in zip(sums, groups, strict=True)
    )
    return RandomDays(
        graph,
        dispatching,
        days,
        seed,
        every,
        passenger if passenger.trains else None,
        tuple(zip(graph.categories, rest, strict=True)),
        tuple(SectionDelays(*pair) for pair in (by_section / days).tolist()),
        awaiting_min / days,
    )


def _entry_delays(
    schedule: Schedule,
    laws: tuple[tuple[Category, float, float], ...],
    days: int,
    seed: int,
    at_once: int,
) -> Iterator[Floats]:
    """A day's delays depend on the seed and its number only: both dispatchers get the same."""
    law_of = {category: (share, mean_min) for category, share, mean_min in laws}
    share, mean_min = np.array([law_of[j.train.category] for j in schedule.journeys]).T
    dice = np.random.default_rng(seed)
    for first in range(0, days, at_once):
        draws = dice.random((min(at_once, days - first), 2, len(share)))
        yield np.where(draws[:, 0] < share, -mean_min * np.log1p(-draws[:, 1]), 0.0).T


def _changes_by_section(schedule: Schedule, entry: Floats, actual: Actual) -> Floats:
    """The growth and the fall of day 0's delays from one arrival to the next, over all trials."""
    delay = actual.arrival - schedule.arrival[:, None]
    delay[schedule.first_call] = entry
    changes = np.zeros((len(schedule.layout.sections), 2))
    for first, (_, day, legs) in zip(schedule.first_call, schedule.journeys, strict=True):
        if day == 0:
            steps = np.diff(delay[first : first + len(legs) + 1], axis=0)
            steps[np.abs(steps) <= EPSILON_MIN] = 0
            sections = [leg.run.section for leg in legs]
            changes[sections, 0] += steps.clip(min=0).sum(axis=1)
            changes[sections, 1] -= steps.clip(max=0).sum(axis=1)
    return changes


def _student_95(freedom: int) -> float:
    """Student's two-sided 95 % factor, to within 2 %."""
    return 1.96 + 2.4 / freedom + 3 / freedom**2 + 5.3 / freedom**4


def _means(sums: Floats, trains: int) -> MeanDelays:
    """`sums` has each day's entry delay, exit delay and punctual trains."""
    entry, exit_, punctual = sums / max(trains, 1)
    days, margin = len(entry), None
    if days > 1:
        error = float(np.std(exit_ - entry, ddof=1)) / math.sqrt(days)
        margin = _student_95(days - 1) * error
    return MeanDelays(
        trains, float(entry.mean()), float(exit_.mean()), float(punctual.mean()), margin
    )
