"""The project's saved graph, read and checked. Nothing here runs the builder."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.graph.checker import Conflict, check_graph
from railcap_engine.graph.fingerprint import fingerprint, graph_code
from railcap_engine.graph.laying import CategoryTimes, category_times
from railcap_engine.graph.layout import Layout, Windows, line_layout, too_long_warnings
from railcap_engine.graph.timetable import Timetable, read_timetable
from railcap_engine.graph.trains import Train
from railcap_engine.line.in_use import line_in_use
from railcap_engine.model.crossing import Crossing
from railcap_engine.model.graph import BuildRecord, Graph
from railcap_engine.model.line import Line
from railcap_engine.model.problems import Problem, as_warnings
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category, TrainFlow
from railcap_engine.traction.train.freight_train import short_length_warnings, train_length
from railcap_engine.traction.train.wagon_mix import wagon_mixes

_Length = tuple[float | None, tuple[Problem, ...]]


@dataclass(frozen=True)
class GraphStudy:
    layout: Layout | None
    """None while the line has errors."""
    problems: tuple[Problem, ...]
    """Those of the input. Conflicts are not among them."""
    timetable: Timetable = field(default_factory=Timetable)
    times: CategoryTimes = field(default_factory=CategoryTimes)
    windows: Windows = ()
    fingerprint: str = ""
    """Of the line and the traffic as they are now."""
    record: BuildRecord | None = None
    """Of the build that laid the movable trains. None if there are none, or it left no record."""

    @property
    def is_old(self) -> bool:
        """Whether the line or the traffic has changed since the graph was built."""
        return self.record is not None and self.record.fingerprint != self.fingerprint

    @property
    def trains(self) -> tuple[Train, ...]:
        return self.timetable.trains

    @property
    def left_out(self) -> int:
        """How many trains are not in the graph, since their rows have errors."""
        return len(self.timetable.rows) - len(self.trains)

    @cached_property
    def pinned(self) -> tuple[Train, ...]:
        return tuple(train for train in self.trains if train.pinned)

    @cached_property
    def fixed(self) -> tuple[Train, ...]:
        """What the through freight is built around: the pinned trains, then the table's."""
        laid = (t for t in self.trains if not t.pinned and t.category is not Category.FREIGHT)
        return *self.pinned, *laid

    @cached_property
    def by_number(self) -> FrozenDict[str, Train]:
        return FrozenDict({train.number: train for train in self.trains})

    @cached_property
    def conflicts(self) -> tuple[Conflict, ...]:
        return tuple(check_graph(self.layout, self.trains, self.windows)) if self.layout else ()

    @property
    def freight_counts(self) -> tuple[int, int]:
        """The through freight trains of each way, pinned or not."""
        return self.layout.freight_counts(self.trains) if self.layout else (0, 0)

    @property
    def freight_pairs(self) -> int:
        """With the fast freight and pick-up trains, as the formula counts them."""
        return min(self.freight_counts) + self.counted_pairs

    @cached_property
    def counted_pairs(self) -> int:
        """The pairs of fast freight and pick-up trains."""
        return min(self.layout.counted_as_freight(self.trains)) if self.layout else 0


def graph_study(project: Project) -> GraphStudy:
    """The saved graph. Never raises: what is missing or wrong is in `problems`."""
    line, graph = line_in_use(project), project.graph
    has_lengths = any(station.useful_length_m for station in line.stations)
    length_m, doubts = _freight_length(project) if has_lengths else (None, ())
    return _study(line, graph, project.crossing, project.traffic.flows, length_m, doubts)


def _freight_length(project: Project) -> _Length:
    """Typed, or else the longer direction's train's. None where it fits everywhere."""
    graph, length_m = project.graph, project.graph.freight_length_m
    # A fault in the wagon mix leaves the train's length unknown, which does not stop the graph.
    doubts = as_warnings(wagon_mixes(project.rolling_stock).problems)
    if length_m is not None:
        doubts += short_length_warnings(project, graph, "freight_length_m")
    elif (own := train_length(project)) and (
        too_long := list(too_long_warnings(project.line, own.value))
    ):
        length_m, doubts = own.value, doubts + too_long
    return _shared((length_m, tuple(doubts)))


@lru_cache(maxsize=8)
def _shared(length: _Length) -> _Length:
    """Equal values as one object, so that an edit elsewhere does not check the graph again."""
    return length


def asked_counts(graph: Graph, layout: Layout) -> tuple[int, int] | None:
    """The through freight trains wanted of each way; None for as many pairs as fit."""
    even, odd = graph.freight_even_trains, graph.freight_odd_trains
    given = [count for count in (even, odd) if count is not None]
    if not given:
        return None
    return (given[0], given[-1]) if layout.forward == "even" else (given[-1], given[0])


def wanted_counts(graph: Graph, study: GraphStudy, layout: Layout) -> tuple[int, int] | None:
    """As `asked_counts`, or else those of the pairs that the last build was asked for."""
    asked, record = asked_counts(graph, layout), study.record
    if record is None or record.pairs is None or (asked and not can_be_repeated(graph, study)):
        return asked
    through = max(record.pairs - study.counted_pairs, 0)
    return through, through


def can_be_repeated(graph: Graph, study: GraphStudy) -> bool:
    """Whether a build with the seed, the work and the pairs of `study.record` gives this graph."""
    if study.record is None or study.is_old:
        return False
    return study.record.graph_code == graph_code(graph, study.trains, study.windows)


@cached_by_identity
def _study(
    line: Line,
    graph: Graph,
    crossing: Crossing,
    flows: tuple[TrainFlow, ...],
    length_m: float | None,
    doubts: tuple[Problem, ...],
) -> GraphStudy:
    layout, problems = line_layout(line, length_m, crossing.arrival_difference_min)
    if layout is None:
        return GraphStudy(None, tuple(problems))
    times = category_times(graph.category_times, layout)
    timetable = read_timetable(graph.timetable, layout, times)
    problems += [*doubts, *times.problems, *timetable.problems]
    windows, now = _windows(graph, layout), fingerprint(layout, times, flows)
    return GraphStudy(layout, tuple(problems), timetable, times, windows, now, _record(graph))


def _record(graph: Graph) -> BuildRecord | None:
    """Read from the rows, since a train whose station has gone is no longer among the trains."""
    records = (BuildRecord.read(row.laid) for row in graph.timetable if row.laid and row.movable)
    return next(filter(None, records), None)


def _windows(graph: Graph, layout: Layout) -> Windows:
    placed = {frozenset((w.from_station, w.to_station)): w.start for w in graph.placed_windows}
    starts = []
    for n, section in enumerate(layout.sections):
        start = section.window_start
        if start is None:
            start = placed.get(frozenset(station.name for station in layout.stations[n : n + 2]))
        starts.append(start if section.window_min else None)
    return tuple(starts)
