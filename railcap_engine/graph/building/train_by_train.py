"""Fills the day one train at a time. It is quick, and on double track it is hard to better."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np

from railcap_engine.graph.building.cheapest_path import after, around, cheapest_path
from railcap_engine.graph.building.search_state import BuildTask, Solution
from railcap_engine.graph.building.windows import staggered_windows
from railcap_engine.graph.building.work_clock import Searcher
from railcap_engine.graph.layout import Windows
from railcap_engine.graph.trains import WAYS
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

_KEEP_TO_SHARE = 0.5
"""What a minute away from its share of the day costs a train, in minutes of its journey."""


def spread(
    task: BuildTask, searcher: Searcher | None, windows: Windows, counts: Sequence[int]
) -> Solution:
    """Up to so many trains, each the quickest near its share of the day."""
    return topped_up(task, searcher, Solution((), windows), counts)


def topped_up(
    task: BuildTask, searcher: Searcher | None, solution: Solution, counts: Sequence[int]
) -> Solution:
    """The solution with more trains where they fit, up to these counts."""
    occupancy, trains = task.occupied(solution.trains, solution.windows), list(solution.trains)
    wanted = [count - laid for count, laid in zip(counts, solution.counts, strict=True)]
    full: set[int] = set()
    clear = [_clear_of_windows(task, solution.windows, way) for way in WAYS]
    for share, way in sorted(((k + 0.5) / wanted[w], w) for w in WAYS for k in range(wanted[w])):
        if way in full or (searcher and searcher.is_over):
            continue
        if searcher:
            searcher.spend(task.path_ms)
        minute = clear[way][int(share * len(clear[way]))]
        if train := cheapest_path(occupancy, way, around(minute, _KEEP_TO_SHARE)):
            occupancy.add([train])
            trains.append(train)
        else:
            full.add(way)
    return Solution(tuple(trains), solution.windows)


def _clear_of_windows(task: BuildTask, windows: Windows, way: int) -> list[int]:
    """The departures that run through without meeting a window, if they are most of the day."""
    clear, running = np.ones(DAY, bool), 0
    for station in task.layout.route(way)[:-1]:
        section, start = task.layout.sections[station - way], windows[station - way]
        minutes = section.running_min(way, starts=not running, stops=False)
        if start is not None:
            clear[(np.arange(1 - minutes, section.window_min) + start - running) % DAY] = False
        running += minutes
    return np.flatnonzero(clear).tolist() if clear.mean() > 2 / 3 else list(range(DAY))


def packed(task: BuildTask, searcher: Searcher, counts: Sequence[int], slope: float) -> Solution:
    """Trains as close as they go, in the order of the day, around windows of this slope."""
    dice, sections = searcher.random, task.layout.sections
    near = dice.randrange(8 * 60, 14 * 60)
    windows = staggered_windows(task.layout, task.window_choices, slope, near)
    cursors = [dice.randrange(DAY)] * 2
    if dice.random() < 0.7:
        cursors = [(windows[n] or 0) + sections[n].window_min for n in (0, -1)]
    return _packed_from(task, searcher, Solution((), windows), counts, cursors)


def repacked(
    task: BuildTask, searcher: Searcher, solution: Solution, counts: Sequence[int]
) -> Solution:
    """The solution with the trains of a few hours taken out, and those hours packed anew."""
    dice = searcher.random
    since, minutes = dice.randrange(DAY), dice.randint(90, 480)
    kept = tuple(train for train in solution.trains if (train.departure - since) % DAY > minutes)
    return _packed_from(task, searcher, Solution(kept, solution.windows), counts, [since, since])


def _packed_from(
    task: BuildTask,
    searcher: Searcher,
    solution: Solution,
    counts: Sequence[int],
    cursors: list[int],
) -> Solution:
    """The two ways take turns, a fleet at a time, each from its cursor on.

    At a haste of 1 a train arrives as early as it can; below that it would rather leave later
    than wait on the way.
    """
    dice = searcher.random
    haste, fleet = dice.choice((0.3, 0.7, 0.99, 0.99, 1.2)), dice.choice((1, 1, 2, 3, 5, 8, 16))
    if not any(section.single for section in task.layout.sections):
        haste = max(haste, 0.99)  # a wait then holds up no opposing train
    occupancy, trains = task.occupied(solution.trains, solution.windows), list(solution.trains)
    left = [max(count - laid, 0) for count, laid in zip(counts, solution.counts, strict=True)]
    for way in cycle([way for way in dice.sample(WAYS, 2) for _ in range(fleet)]):
        if not any(left) or searcher.is_over:
            break
        if not left[way]:
            continue
        searcher.spend(task.path_ms)
        train = cheapest_path(occupancy, way, after(cursors[way], haste))
        if train is None:
            left[way] = 0
            continue
        occupancy.add([train])
        trains.append(train)
        left[way], cursors[way] = left[way] - 1, train.departure
    return Solution(tuple(trains), solution.windows)
