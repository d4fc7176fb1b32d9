"""Builds a project's train graph. Importing this loads OR-Tools."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace

from railcap_engine.graph.building.other_trains import lay_other_trains
from railcap_engine.graph.building.search import Search
from railcap_engine.graph.building.search_state import BuildTask, Solution
from railcap_engine.graph.building.train_counts import Goal
from railcap_engine.graph.building.upper_bound import section_bounds
from railcap_engine.graph.building.work_clock import Find
from railcap_engine.graph.checker import Checker, check_graph
from railcap_engine.graph.editing import free_numbers, with_build
from railcap_engine.graph.fingerprint import graph_code
from railcap_engine.graph.study import asked_counts, graph_study
from railcap_engine.graph.traffic_trains import lacking_trains
from railcap_engine.graph.trains import WAYS, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY
from railcap_engine.model.graph import MOST_TRAINS, BuildRecord
from railcap_engine.model.problems import InputError, errors_among
from railcap_engine.model.project import Project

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
    """The project with new movable trains and windows, around its pinned trains.

    It lays the traffic table's trains that the timetable lacks. Then it fits the most freight
    pairs, or spreads the counts that the settings ask for over the day, and shortens the waits.
    It ends at the time limit (by default the setting `build_time_s`), when `stop` is set, or when
    it gains no more. `on_better` gets each better graph, and `on_progress` the share of the time
    gone, both on the calling thread. Raises InputError if the line or a pinned train has errors,
    or the traffic table does not fit.

    With a `seed` the limit counts work in place of time, so the same call always gives the same
    graph. Without one, the saved graph stays if no better is found. Either way the result's
    `GraphStudy.record` has the seed and the limit that make it again.

    `pairs` asks for so many freight pairs, counted as the formula counts them, in place of the
    settings' counts. For "the trains needed", pass the value of `needed.needed_pairs`. Without
    `polish` the build ends as soon as the count fits. It fitted if
    `graph_study(result).freight_pairs >= pairs`; if not, that proves nothing.
    """
    started = time.monotonic()
    limit = project.graph.build_time_s if time_limit_s is None else time_limit_s
    build = _Build(project, seed, limit, pairs, polish)
    finds, shown, shown_at = build.search.finds, None, -math.inf

    def report() -> None:
        nonlocal shown, shown_at
        if (best := build.best) is not shown and on_better:
            on_better(build.project_with(best))
        shown, shown_at = best, time.monotonic()

    def watch() -> None:
        spent_s = time.monotonic() - started if seed is None else finds.settled_ms / 1000
        has_ended = spent_s >= limit or math.isfinite(finds.end_ms)
        if (stop and stop.is_set()) or (seed is None and has_ended):
            finds.stop()
        if on_better and time.monotonic() - shown_at > _BETWEEN_REPORTS_S:
            report()
        if on_progress:
            on_progress(spent_s / limit if spent_s < limit else 1)

    watch()
    if not finds.is_stopped and (polish or not build.has_enough):
        build.search.run(watch)
    report()
    return build.project_with(build.best)


class _Build:
    """A project's search, and the project that each of its finds makes."""

    def __init__(
        self, project: Project, seed: int | None, limit_s: float, pairs: int | None, polish: bool
    ) -> None:
        study = graph_study(project)
        if (errors := errors_among(study.problems)) or (layout := study.layout) is None:
            raise InputError(*(problem.label for problem in errors))
        self._project, self._study, self._layout, self._pairs = project, study, layout, pairs
        lacking = lacking_trains(project.traffic.flows, study.pinned)
        self._others = lay_other_trains(layout, study.times, study.pinned, lacking)
        self._fixed = fixed = (*study.pinned, *self._others)
        asked = asked_counts(project.graph, layout)
        if pairs is not None:
            through = min(max(pairs - min(layout.counted_as_freight(fixed)), 0), MOST_TRAINS)
            asked = through, through
        task = BuildTask(layout, fixed)
        goal = Goal(layout.freight_counts(fixed), asked, section_bounds(layout, fixed))
        self._saved = None if seed is not None else self._saved_find(task, goal)
        budget_ms = math.inf if seed is None or math.isinf(limit_s) else round(1000 * limit_s)
        # Building again with the last seed would only find the saved graph.
        self._seed = seed if seed is not None else study.record.seed + 1 if study.record else 0
        self.search = Search(task, goal, self._seed, budget_ms, polish)

    @property
    def best(self) -> Find:
        found, saved, merit = self.search.best, self._saved, self.search.goal.merit
        return saved if saved and merit(saved.solution) > merit(found.solution) else found

    @property
    def has_enough(self) -> bool:
        goal = self.search.goal
        return goal.level(self.best.solution) >= goal.top

    def _saved_find(self, task: BuildTask, goal: Goal) -> Find | None:
        """What still holds of the last build, so that building again is never a step back."""
        study, layout = self._study, self._layout
        for section, starts in task.window_choices.items():
            if (start := study.windows[section]) is None or not starts[start]:
                return None
        checker, kept = Checker(layout, study.windows), []
        for train in self._fixed:
            if not train.pinned and checker.conflicts_of(train):
                return None
            checker.add(train)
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
        return Find(0, goal.trimmed(Solution(tuple(kept), study.windows)))

    def project_with(self, find: Find) -> Project:
        """The project with the find's trains numbered, once the checker has passed them."""
        graph, study, layout = self._project.graph, self._study, self._layout
        trains, windows = list(self._others), find.solution.windows
        taken = {train.number for train in self._fixed}
        for way in WAYS:
            own = find.solution.of_way(way)
            own.sort(key=lambda train: (train.departure - 60 * graph.first_hour) % MINUTES_PER_DAY)
            numbers = free_numbers(graph.first_freight_number, layout.direction(way), taken)
            trains += [replace(train, number=next(numbers)) for train in own]
        pinned = {train.number for train in study.pinned}
        for conflict in check_graph(layout, [*study.pinned, *trains], windows):
            if not pinned.issuperset(conflict.trains):
                raise AssertionError(f"the builder broke a rule: {conflict}")
        laid = str(self._record(find, trains))
        return with_build(self._project, (replace(train, laid=laid) for train in trains), windows)

    def _record(self, find: Find, trains: list[Train]) -> BuildRecord:
        study = self._study
        if find is not self._saved:
            code = graph_code(self._project.graph, [*study.pinned, *trains], find.solution.windows)
            return BuildRecord(
                study.fingerprint, self._seed, find.work_ms / 1000, self._pairs, code
            )
        if study.record and not study.is_old:
            return study.record
        return BuildRecord(study.fingerprint, self._seed, 0, self._pairs)
