"""The line as the train graph sees it: every rule's figure, in whole minutes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import TypeAlias

from railcap_engine.caching import FrozenDict
from railcap_engine.expressions import round_down, round_up
from railcap_engine.graph.trains import BACKWARD, FORWARD, WAYS, Train
from railcap_engine.i18n import Text, joined, tr
from railcap_engine.line.conditions import SectionConditions, StationConditions, section_conditions
from railcap_engine.line.displacement import COUNTED_AS_FREIGHT
from railcap_engine.line.in_use import from_train
from railcap_engine.model.graph import LONGEST_RUN_MIN
from railcap_engine.model.line import Block, Direction, Line, RunningTimes
from railcap_engine.model.line_layout import layout_problems
from railcap_engine.model.problems import Place, Problem, error, errors_among, missing, warning
from railcap_engine.model.traffic import Category

_MOST_NAMED = 8
POST_PARTS = 1000
"""A block post's position is a whole number of these parts of the running time."""

Windows: TypeAlias = tuple[int | None, ...]
"""The start of each section's window; None where it has none, or none is placed yet."""


@dataclass(frozen=True)
class GraphStation:
    name: str
    tracks: int
    crossing_min: int
    arrival_min: int
    separates_arrivals: bool
    """Opposing trains must arrive `arrival_min` apart. Never between two double-track sections."""
    non_stop_min: int | None
    """How far apart two trains may pass at a non-stop crossing; None if there is none."""
    holds_freight: bool


@dataclass(frozen=True)
class GraphSection:
    """Pairs of values are by way."""

    row: int
    name: str
    length_km: float | None
    single: bool
    automatic: bool
    following_min: tuple[int, ...]
    """The headway under automatic block, and the following interval under semi-automatic."""
    post: tuple[int, ...] | None
    """The parts of the running time before the block post."""
    pure_min: tuple[float, ...]
    accel_min: tuple[float, ...]
    decel_min: tuple[float, ...]
    window_min: int
    window_start: int | None

    def running_min(self, way: int, starts: bool, stops: bool, pure: float | None = None) -> int:
        """A freight train's time, or with `pure` another's, with its start and its stop."""
        additions = starts * self.accel_min[way] + stops * self.decel_min[way]
        return round_up((pure or self.pure_min[way]) + additions)


@dataclass(frozen=True)
class Layout:
    """Section n joins stations n and n + 1."""

    stations: tuple[GraphStation, ...]
    sections: tuple[GraphSection, ...]
    forward: Direction

    def direction(self, way: int) -> Direction:
        return self.forward if way == FORWARD else self.forward.opposite

    def way(self, direction: Direction) -> int:
        return FORWARD if direction is self.forward else BACKWARD

    def route(self, way: int) -> range:
        """The stations in the order that a through train meets them."""
        return range(len(self.stations))[:: 1 if way == FORWARD else -1]

    def is_intermediate(self, station: int) -> bool:
        return 0 < station < len(self.sections)

    def is_through_freight(self, train: Train) -> bool:
        return train.category is Category.FREIGHT and len(train.calls) == len(self.stations)

    def freight_counts(self, trains: Iterable[Train]) -> tuple[int, int]:
        """The through freight trains of each way."""
        ways = [train.way for train in trains if self.is_through_freight(train)]
        return ways.count(FORWARD), ways.count(BACKWARD)

    def counted_as_freight(self, trains: Iterable[Train]) -> tuple[int, int]:
        """The fast freight and pick-up trains of each way, on the section that has fewest."""
        counts = [[0] * len(self.sections) for _ in WAYS]
        for train in trains:
            for run in train.runs if train.category in COUNTED_AS_FREIGHT else ():
                counts[run.way][run.section] += 1
        return min(counts[FORWARD]), min(counts[BACKWARD])

    @cached_property
    def station_numbers(self) -> FrozenDict[str, int]:
        return FrozenDict({station.name: n for n, station in enumerate(self.stations)})

    @cached_property
    def has_lengths(self) -> bool:
        return all(section.length_km for section in self.sections)

    @cached_property
    def positions(self) -> tuple[float, ...]:
        """Each station's km from the first. Without all the lengths, by running time at 40 km/h."""
        steps = [
            (s.length_km or 0) if self.has_lengths else sum(s.pure_min) / 3 for s in self.sections
        ]
        return tuple(accumulate(steps, initial=0.0))

    @cached_property
    def depths(self) -> tuple[float, ...]:
        """Each station's km from the top of a drawn graph, where odd trains run downward."""
        if self.forward is Direction.ODD:
            return self.positions
        return tuple(self.positions[-1] - position for position in self.positions)


def line_layout(
    line: Line, freight_length_m: float | None, non_stop_difference_min: float
) -> tuple[Layout | None, list[Problem]]:
    """The layout, or None while the line has errors."""
    conditions = section_conditions(line)
    problems = [*layout_problems(line), *errors_among(from_train(line).problems)]
    if line.running_times is RunningTimes.TYPED or not errors_among(problems):
        problems += _time_problems(conditions)
    if errors_among(problems):
        return None, problems
    ends = [conditions[0].start, *(section.end for section in conditions)]
    stations = tuple(
        _station(end, conditions[max(n - 1, 0) : n + 1], freight_length_m, non_stop_difference_min)
        for n, end in enumerate(ends)
    )
    inner = zip(ends[1:-1], stations[1:-1], strict=True)
    if assumed := [station for end, station in inner if end.station.tracks is None]:
        problems.append(_assumed_tracks(assumed))
    layout = Layout(stations, tuple(map(_section, conditions)), line.forward)
    return layout, problems


def _time_problems(conditions: Sequence[SectionConditions]) -> Iterator[Problem]:
    for section in conditions:
        for direction in Direction:
            place = Place("sections", section.row, f"{direction}_min")
            if direction not in section.running:
                yield missing(place)
                continue
            parts = (section.running, section.accel, section.decel)
            if sum(part[direction].value for part in parts) > LONGEST_RUN_MIN:
                message = tr(
                    "A train graph takes no section of over {minutes} min. Check the time.",
                    minutes=LONGEST_RUN_MIN,
                )
                yield error(message, place)


def _assumed_tracks(stations: Sequence[GraphStation]) -> Problem:
    message = tr(
        "The number of tracks is not given, so the train graph assumes the main tracks and one "
        "loop: {stations}. Enter the tracks.",
        stations=joined(f"{station.name} {station.tracks}" for station in stations),
    )
    return warning(message, Place("stations", field="tracks"))


def too_long_warnings(line: Line, length_m: float) -> Iterator[Problem]:
    """The stations that cannot hold the freight train, whose length nobody typed for the graph."""
    on_line = set(line.station_names())
    names = [
        station.name
        for station in line.stations
        if station.name in on_line and (station.useful_length_m or length_m) < length_m
    ]
    if names:
        message = tr(
            "The freight train is {length:.0f} m long, so the train graph does not stop it at: "
            "{stations}. Lighten it, lengthen the tracks, or type another length here.",
            length=length_m,
            stations=some_of(names),
        )
        yield warning(message, Place("freight_length_m"))


def some_of(names: Sequence[str]) -> Text:
    return joined([*names[:_MOST_NAMED], *(["…"] if names[_MOST_NAMED:] else [])])


def _station(
    conditions: StationConditions,
    beside: Sequence[SectionConditions],
    freight_length_m: float | None,
    non_stop_difference_min: float,
) -> GraphStation:
    station = conditions.station
    crosses = len(beside) == 2 and any(section.main_tracks == 1 for section in beside)
    shortest = min(round_up(time.value) for section in beside for time in section.running.values())
    difference = min(round_down(non_stop_difference_min), (shortest - 1) // 2)
    useful = station.useful_length_m
    return GraphStation(
        name=station.name,
        tracks=station.tracks or max(section.main_tracks for section in beside) + 1,
        crossing_min=round_up(conditions.crossing_interval.value),
        arrival_min=round_up(conditions.arrival_interval.value),
        separates_arrivals=crosses and not station.simultaneous_reception,
        non_stop_min=difference if station.non_stop and crosses else None,
        holds_freight=not (useful and freight_length_m and useful < freight_length_m),
    )


def _section(conditions: SectionConditions) -> GraphSection:
    section, automatic = conditions.section, conditions.block is Block.AUTOMATIC
    directions = [(conditions.forward, conditions.forward.opposite)[way] for way in WAYS]
    post = min(max(round(section.post_position * POST_PARTS), 1), POST_PARTS - 1)
    following = [
        conditions.headway if automatic else conditions.entry(d).following_interval
        for d in directions
    ]
    return GraphSection(
        row=conditions.row,
        name=section.name,
        length_km=section.length_km,
        single=conditions.main_tracks == 1,
        automatic=automatic,
        following_min=tuple(round_up(interval.value) for interval in following),
        post=(post, POST_PARTS - post) if section.block_post and not automatic else None,
        pure_min=tuple(conditions.running[d].value for d in directions),
        accel_min=tuple(conditions.accel[d].value for d in directions),
        decel_min=tuple(conditions.decel[d].value for d in directions),
        window_min=round_up(conditions.window.value),
        window_start=section.window_start,
    )
