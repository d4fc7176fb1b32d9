"""Edits of the graph. Trains are values; a project takes them as rows of its timetable."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from railcap_engine.graph.layout import Layout, Windows
from railcap_engine.graph.study import graph_study
from railcap_engine.graph.timetable import TABLE, is_movable, rows_by_train, train_rows
from railcap_engine.graph.trains import LONGEST_STEP_MIN, Call, Train
from railcap_engine.model.edits import with_rows
from railcap_engine.model.graph import PlacedWindow, TimetableRow
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project


def with_trains(project: Project, trains: Iterable[Train]) -> Project:
    """Each train takes the place of the one with its number, or else is added."""
    layout = graph_study(project).layout
    if layout is None:
        return project
    rows = _rows(project)
    rows |= {train.number: list(train_rows(train, layout)) for train in trains}
    return _with_rows(project, rows.values())


def without_trains(project: Project, numbers: Collection[str]) -> Project:
    return _with_rows(project, (own for n, own in _rows(project).items() if n not in numbers))


def with_pin(project: Project, numbers: Collection[str], pinned: bool) -> Project:
    rows = _rows(project)
    for number in rows.keys() & numbers:
        rows[number] = [row.replace(movable=not pinned) for row in rows[number]]
    return _with_rows(project, rows.values())


def with_build(project: Project, trains: Iterable[Train], windows: Windows) -> Project:
    """The pinned trains, with these in place of all the movable ones."""
    layout = graph_study(project).layout
    if layout is None:
        return project
    kept = [
        [row for _, row in own]
        for own in rows_by_train(project.graph.timetable).values()
        if not is_movable(own)
    ]
    built = (list(train_rows(train, layout)) for train in trains)
    names = [station.name for station in layout.stations]
    placed = [
        PlacedWindow(from_station=names[n], to_station=names[n + 1], start=start)
        for n, start in enumerate(windows)
        if start is not None and layout.sections[n].window_start is None
    ]
    return with_rows(_with_rows(project, [*kept, *built]), "placed_windows", placed)


def _rows(project: Project) -> dict[str, list[TimetableRow]]:
    grouped = rows_by_train(project.graph.timetable)
    return {number: [row for _, row in own] for number, own in grouped.items()}


def _with_rows(project: Project, trains: Iterable[Sequence[TimetableRow]]) -> Project:
    return with_rows(project, TABLE, (row for rows in trains for row in rows))


def free_numbers(first: int, direction: Direction, taken: Collection[str]) -> Iterator[str]:
    """Unused train numbers from `first` on, odd or even by direction."""
    start = first + (first % 2 != (direction is Direction.ODD))
    return (number for number in map(str, count(start, 2)) if number not in taken)


def with_departure(train: Train, call: int, departure: int, layout: Layout) -> Train:
    """The train leaves one station at another time, and all that follows moves with it.

    A stop that appears or goes brings or takes the additions for stopping and starting, so the
    departure may come a few minutes from the one asked for.
    """
    station, arrival, old_departure = train.calls[call]
    before, after = train.runs[call - 1], train.runs[call]
    braking = _addition(train, layout, call - 1, (before.starts, True), (before.starts, False))
    starting = _addition(train, layout, call, (True, after.stops), (False, after.stops))
    passing = arrival - braking * before.stops
    stopped = passing + braking
    if stops := departure > stopped:
        moved = Call(station, stopped, min(departure, stopped + LONGEST_STEP_MIN))
    else:
        moved = Call(station, passing, passing)
    shift = moved.departure - old_departure + starting * (stops - before.stops)
    return replace(
        train, calls=(*train.calls[:call], moved, *train.shifted(shift).calls[call + 1 :])
    )


def with_arrival(train: Train, call: int, arrival: int, layout: Layout) -> Train:
    """The train reaches a stop at another time, and all that comes before moves with it."""
    _, old_arrival, departure = train.calls[call]
    moved = with_departure(train, call, departure + old_arrival - arrival, layout)
    return moved.shifted(train.calls[-1].arrival - moved.calls[-1].arrival)


def _addition(
    train: Train, layout: Layout, run: int, more: tuple[bool, bool], less: tuple[bool, bool]
) -> int:
    """What a start or a stop adds to a run. Taking it off never leaves the run no time."""
    own = train.runs[run]
    section = layout.sections[own.section]
    minutes = section.running_min(own.way, *more) - section.running_min(own.way, *less)
    has_it = (own.starts, own.stops) == more
    return min(minutes, own.exit - own.entry - 1) if has_it else minutes
