"""Lays a train from its departure and its category's running times."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from railcap_engine.caching import FrozenDict
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.trains import BACKWARD, FORWARD, WAYS, Call, Train
from railcap_engine.i18n import tr
from railcap_engine.model.graph import CategoryTime
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, warning
from railcap_engine.model.traffic import Category

FREIGHT_CATEGORIES = (Category.FREIGHT, Category.FAST_FREIGHT, Category.PICK_UP)


@dataclass(frozen=True)
class CategoryTimes:
    pure_min: Mapping[tuple[Category, int, int], float] = field(default_factory=FrozenDict)
    """By category, section and way. Through freight trains always take the section's time."""
    problems: tuple[Problem, ...] = ()

    def covers(self, category: Category, origin: int, destination: int) -> bool:
        """Whether the times are the category's own, as the sections' are for any freight train."""
        way, sections = _sections(origin, destination)
        own = all((category, section, way) in self.pure_min for section in sections)
        return own or category in FREIGHT_CATEGORIES


def category_times(rows: Sequence[CategoryTime], layout: Layout) -> CategoryTimes:
    times: dict[tuple[Category, int, int], float] = {}
    problems = []
    for index, row in enumerate(rows):
        if row.is_blank:
            continue
        start, end = (layout.station_numbers.get(n) for n in (row.from_station, row.to_station))
        if row.category is Category.FREIGHT:
            message = tr("Freight trains take the times of the sections, so this row is not used.")
        elif row.category is None or start is None or end is None or abs(start - end) != 1:
            message = tr("This row is not used. Give it a category and two neighbouring stations.")
        else:
            for way in WAYS:
                if pure := row.even_min if layout.direction(way) is Direction.EVEN else row.odd_min:
                    times[row.category, min(start, end), way] = pure
            continue
        problems.append(warning(message, Place("category_times", index)))
    return CategoryTimes(FrozenDict(times), tuple(problems))


def _sections(origin: int, destination: int) -> tuple[int, range]:
    if origin < destination:
        return FORWARD, range(origin, destination)
    return BACKWARD, range(origin - 1, destination - 1, -1)


def running_times(
    layout: Layout,
    times: CategoryTimes,
    category: Category,
    origin: int,
    destination: int,
    starts: bool,
    stops: bool,
) -> list[int]:
    """The minutes over each section between two stations, with no stop on the way."""
    way, sections = _sections(origin, destination)
    return [
        layout.sections[section].running_min(
            way,
            starts and section == sections[0],
            stops and section == sections[-1],
            times.pure_min.get((category, section, way)),
        )
        for section in sections
    ]


def lay_train(
    layout: Layout,
    times: CategoryTimes,
    number: str,
    category: Category,
    origin: int,
    destination: int,
    departure: int,
    stop_min: int = 0,
) -> Train:
    """A pinned train that stands `stop_min` at every station on its way."""
    step = 1 if origin < destination else -1
    calls = [Call(origin, departure, departure)]
    for station in range(origin + step, destination + step, step):
        starts = len(calls) == 1 or stop_min > 0
        stops = station == destination or stop_min > 0
        (minutes,) = running_times(layout, times, category, station - step, station, starts, stops)
        arrival = calls[-1].departure + minutes
        calls.append(Call(station, arrival, arrival + (0 if station == destination else stop_min)))
    return Train(number, category, tuple(calls))
