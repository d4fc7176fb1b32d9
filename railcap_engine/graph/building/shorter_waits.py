"""Shortens the journeys of a solution, a few trains at a time, and keeps all of its trains."""

from collections.abc import Sequence

from railcap_engine.graph.building.cheapest_path import around, cheapest_path, freight_train
from railcap_engine.graph.building.even_spread import SpreadLimit
from railcap_engine.graph.building.search_state import BuildTask, Solution
from railcap_engine.graph.building.solver_model import Obstacles, Path, PathModel, Span
from railcap_engine.graph.building.windows import window_choices
from railcap_engine.graph.building.work_clock import Searcher
from railcap_engine.graph.trains import Call, Train
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

_NEIGHBOURHOODS = ((4, 240), (6, 180), (8, 120), (12, 40))
"""How many trains may move, and by how many minutes."""
_CONFLICTS = 300
_KEEP_THE_HOUR = 0.05
"""What a minute away from its old departure costs a train, in minutes of its journey."""


def lay_each_again(
    task: BuildTask, searcher: Searcher, solution: Solution, limit: SpreadLimit | None = None
) -> Solution:
    """Take out each train in turn, and lay it again on the quickest path that is left.

    A solution that is within the `limit` stays within it.
    """
    limit = limit if limit and limit.allows(solution) else SpreadLimit()
    occupancy, trains = task.occupied(solution.trains, solution.windows), list(solution.trains)
    for n in searcher.random.sample(range(len(trains)), len(trains)):
        old = trains[n]
        if searcher.is_over or not old.waiting_min:
            continue
        searcher.spend(1.3 * task.path_ms)
        occupancy.remove([old])
        new = cheapest_path(occupancy, old.way, around(old.departure, _KEEP_THE_HOUR))
        if new and new.journey_min < old.journey_min:
            trains[n] = new
            if not limit.allows(Solution(tuple(trains), solution.windows)):
                trains[n] = old
        occupancy.add([trains[n]])
    return Solution(tuple(trains), solution.windows)


def retime_some(task: BuildTask, searcher: Searcher, solution: Solution) -> Solution:
    """Let the solver move some neighbouring trains together."""
    if searcher.is_over:
        return solution
    count, slack = searcher.random.choice(_NEIGHBOURHOODS)
    trains = _by_nearness(solution.trains, searcher)
    free, kept = trains[:count], trains[count:]
    layout, sections = task.layout, range(len(task.layout.sections))
    model = PathModel(Obstacles(task.occupied(kept, None)), sections)
    for train in free:
        path = Path(train.way)
        for call, stops in zip(train.calls, train.stops, strict=True):
            path.stops[call.station] = model.stop(stops, not layout.is_intermediate(call.station))
        model.paths.append(path)
        for run in train.runs:
            model.add_run(path, run.section, Span(run.entry - slack, run.entry + slack, run.entry))
    for section, starts in window_choices(layout, kept).items():
        start = solution.windows[section] or 0
        span = Span(start - slack, start + slack, start)
        model.add_window(section, span, starts & task.window_choices[section])
    model.add_rules(in_order=False)
    model.minimise_journeys()
    solver = searcher.solve(model.model, _CONFLICTS)
    if solver is None:
        return solution
    moved = []
    for path in model.paths:
        times = path.departures | path.arrivals, path.arrivals | path.departures
        calls = [
            Call(at, *(solver.value(events[at].time) for events in times))
            for at in layout.route(path.way)
        ]
        moved.append(freight_train(calls))
    windows = list(solution.windows)
    for section, window in model.windows.items():
        windows[section] = solver.value(window.time) % DAY
    result = Solution((*kept, *moved), tuple(windows))
    return result if result.journeys_min <= solution.journeys_min else solution


def _by_nearness(trains: Sequence[Train], searcher: Searcher) -> list[Train]:
    """The trains, those first that come nearest to a wait picked by its length."""
    calls = [call for train in trains for call in train.calls]
    weights = [call.departure - call.arrival + 0.01 for call in calls]
    ((station, minute, _),) = searcher.random.choices(calls, weights)
    favoured = [searcher.random.choice((1, 1, 3)) for _ in range(2)]

    def distance(train: Train) -> int:
        call = train.calls[-1 - station if train.way else station]
        return abs((call.arrival - minute + DAY // 2) % DAY - DAY // 2) * favoured[train.way]

    return sorted(trains, key=distance)
