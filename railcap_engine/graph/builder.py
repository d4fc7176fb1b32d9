"""Builds the freight trains of a project's graph. Importing this loads OR-Tools."""

import atexit
import threading
import time
from collections.abc import Callable
from dataclasses import replace

from railcap_engine.graph.building.search_state import BuildTask, Searcher, Solution
from railcap_engine.graph.building.search_strategy import SearchStrategy
from railcap_engine.graph.building.train_counts import Goal
from railcap_engine.graph.building.upper_bound import section_bounds
from railcap_engine.graph.checker import Checker, check_graph
from railcap_engine.graph.editing import free_numbers, with_build
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.study import GraphStudy, asked_counts, graph_study
from railcap_engine.graph.trains import WAYS, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.graph import BuildRecord
from railcap_engine.model.problems import InputError, errors_among
from railcap_engine.model.project import Project

_THREADS = 2
_POLL_S = 0.03
_BETWEEN_REPORTS_S = 0.25


def build_graph(
    project: Project,
    time_limit_s: float | None = None,
    *,
    stop: threading.Event | None = None,
    on_better: Callable[[Project], object] | None = None,
    on_progress: Callable[[float], object] | None = None,
    seed: int | None = None,
    pairs: int | None = None,
    polish: bool = True,
) -> Project:
    """The project with new freight trains and windows, around its pinned trains.

    It fits the most pairs, or spreads the counts that the settings ask for over the day, and then
    shortens the waits. It ends at the time limit (by default the setting `build_time_s`), when
    `stop` is set, or when it gains no more. `on_better` gets each better graph, and `on_progress`
    the share of the time gone, both on the calling thread. Raises InputError if the line or a
    pinned train has errors.

    `pairs` asks for so many freight pairs, counted as the formula counts them, in place of the
    settings' counts. For "the trains needed", pass the value of `needed.needed_pairs`. Without
    `polish` the waits are left as they are, and the build ends as soon as the count fits. It
    fitted if `graph_study(result).freight_pairs >= pairs`; if not, that proves nothing.
    """
    started, stop = time.monotonic(), stop or threading.Event()
    limit = project.graph.build_time_s if time_limit_s is None else time_limit_s
    study = graph_study(project)
    if (errors := errors_among(study.problems)) or (layout := study.layout) is None:
        raise InputError(*(problem.label for problem in errors))
    task, bounds = BuildTask(layout, study.pinned), section_bounds(layout, study.pinned)
    asked = asked_counts(project.graph, layout)
    if pairs is not None:
        asked = (max(pairs - min(layout.counted_as_freight(study.pinned)), 0),) * 2
    goal = Goal(layout.freight_counts(study.pinned), asked, bounds)
    record = BuildRecord(study.fingerprint, seed or 0, 0, pairs)
    strategy = SearchStrategy(task, goal, started + limit, _saved_solution(study, layout, task))
    shown: tuple[Solution | None, Project, float] = (None, project, -1.0)

    def report(at_once: bool) -> None:
        nonlocal shown
        solution, now = strategy.best, time.monotonic()
        if solution is not shown[0] and (at_once or now - shown[2] > _BETWEEN_REPORTS_S):
            shown = solution, _accepted(project, study, layout, solution, record), now
            if on_better:
                on_better(shown[1])

    with _SearchThreads(strategy, started + limit, seed or 0) as threads:
        while threads.is_working and not stop.wait(_POLL_S):
            if not polish and goal.level(strategy.best) >= goal.top:
                break
            if on_better:
                report(at_once=False)
            if on_progress:
                on_progress(min((time.monotonic() - started) / max(limit, _POLL_S), 1))
    report(at_once=True)
    return shown[1]


class _SearchThreads:
    """The searching threads. Leaving the block stops them, and passes on a failure."""

    def __init__(self, strategy: SearchStrategy, deadline: float, seed: int) -> None:
        self._strategy, self._stop = strategy, threading.Event()
        self._failures: list[Exception] = []
        self._threads: dict[threading.Thread, Searcher] = {}
        for n in range(_THREADS):
            searcher = Searcher(seed * _THREADS + n, deadline, self._stop)
            thread = threading.Thread(target=self._work, args=(searcher, n == 0), daemon=True)
            self._threads[thread] = searcher

    def _work(self, searcher: Searcher, leads: bool) -> None:
        try:
            self._strategy.work(searcher, leads)
        except Exception as failure:
            self._failures.append(failure)

    @property
    def is_working(self) -> bool:
        return not self._failures and any(thread.is_alive() for thread in self._threads)

    def __enter__(self) -> "_SearchThreads":
        atexit.register(self._halt)  # a solver that is running as Python exits aborts the process
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._halt()
        atexit.unregister(self._halt)
        if self._failures:
            raise self._failures[0]

    def _halt(self) -> None:
        self._stop.set()
        for thread, searcher in self._threads.items():
            while thread.is_alive():
                searcher.interrupt()
                thread.join(_POLL_S)


def _saved_solution(study: GraphStudy, layout: Layout, task: BuildTask) -> Solution | None:
    """What still holds of the last build, so that building again is never a step back."""
    for section, starts in task.window_choices.items():
        if (start := study.windows[section]) is None or not starts[start]:
            return None
    checker, kept = Checker(layout, study.windows, study.pinned), []
    for train in study.trains:
        if train.pinned or not layout.is_through_freight(train) or checker.conflicts_of(train):
            continue
        if all(
            run.exit - run.entry
            == layout.sections[run.section].running_min(run.way, run.starts, run.stops)
            for run in train.runs
        ):
            checker.add(train)
            kept.append(train)
    return Solution(tuple(kept), study.windows)


def _accepted(
    project: Project, study: GraphStudy, layout: Layout, solution: Solution, record: BuildRecord
) -> Project:
    """The project with the solution's trains numbered, once the checker has passed them."""
    graph, taken = project.graph, {train.number for train in study.pinned}
    trains: list[Train] = []
    for way in WAYS:
        own = solution.of_way(way)
        own.sort(key=lambda train: (train.departure - 60 * graph.first_hour) % MINUTES_PER_DAY)
        numbers = free_numbers(graph.first_freight_number, layout.direction(way), taken)
        trains += [replace(train, number=next(numbers), laid=str(record)) for train in own]
    for conflict in check_graph(layout, [*study.pinned, *trains], solution.windows):
        if not taken.issuperset(conflict.trains):
            raise AssertionError(f"the builder broke a rule: {conflict}")
    return with_build(project, trains, solution.windows)
