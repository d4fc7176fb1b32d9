"""The line's carrying capacity with no working, for a search that asks many thousands of times.

Nearly every section and train of one combination of measures is met in others too, so each is
calculated once, by the ordinary functions. Only the choice of crossings along the line is
repeated here. A test holds the result to `line_capacity`.
"""

import math
from collections.abc import Hashable, Sequence
from itertools import product
from operator import attrgetter
from typing import NamedTuple

from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.carrying import direction_carrying, freight_trains, loading_of
from railcap_engine.line.checks import section_problems
from railcap_engine.line.displacement import traffic_displacement
from railcap_engine.line.periods import End, Ends
from railcap_engine.line.throughput import line_throughput
from railcap_engine.model.fields.declaration import Record, fields_of
from railcap_engine.model.line import Direction, Line, Scheme, Section, Station
from railcap_engine.model.line_layout import layout_problems
from railcap_engine.model.mixed_traffic import DisplacementMethod
from railcap_engine.model.problems import errors_among
from railcap_engine.model.project import Project
from railcap_engine.working import Figure

_line_settings = attrgetter(*fields_of(Line))
_EITHER = (End.RUN_ON, End.RUN_OFF)
_SOFTNESS = 8
_NO_STATION = Station()
_OBJECTS_KEPT = 20_000


class _Piece(NamedTuple):
    """A section's main-direction throughput, by whether it runs on or off at each end."""

    is_single: bool
    on_on: float
    on_off: float
    off_on: float
    off_off: float


class FastCapacity:
    """For the projects that one base's measures make."""

    def __init__(self) -> None:
        self._tokens: dict[int, tuple[Record, int]] = {}
        self._values: dict[Record, int] = {}
        self._settings: dict[Hashable, int] = {}
        self._pieces: dict[Hashable, _Piece | None] = {}
        self._seen: dict[Hashable, tuple[_Piece | None, object]] = {}
        self._tonnes: dict[Hashable, float | None] = {}
        self._layouts: dict[Hashable, bool] = {}

    def token(self, record: Record) -> int:
        """A number that equal records share. It is quick for an object that was seen before."""
        known = self._tokens.get(id(record))
        if known is None:
            if len(self._tokens) > _OBJECTS_KEPT:
                self._tokens.clear()
            # The record is kept, so that no other object can take its id.
            known = record, self._values.setdefault(record, len(self._values))
            self._tokens[id(record)] = known
        return known[1]

    def carrying_mt(self, project: Project) -> float | None:
        """None where `line_capacity` gives none."""
        if project.mixed_traffic.displacement_method is not DisplacementMethod.TYPED:
            # The displacement then rests on the whole line, so nothing can be reused.
            carrying = line_capacity(project).figures.carrying_mt
            return carrying.value if carrying else None
        line = project.line
        pieces = self._pieces_of(line)
        if pieces is None:
            return None
        single = _best_chain(pieces)
        double = min((piece.on_on for piece in pieces if not piece.is_single), default=math.inf)
        main, light = min(single, double), min(single * line.unpaired_ratio, double)
        groups = (project.traffic, project.rolling_stock, project.mixed_traffic)
        key = (*map(self.token, groups), line.main_direction, main, light)
        if key not in self._tonnes:
            self._tonnes[key] = _tonnes(project, main, light)
        return self._tonnes[key]

    def promise(self, project: Project, carrying_mt: float) -> float:
        """Like the carrying capacity, but it also rises when a nearly limiting section does."""
        pairs = [max(piece[1:]) for piece in self._pieces_of(project.line) or ()]
        if not pairs:
            return carrying_mt
        crowding = sum((min(pairs) / one) ** _SOFTNESS for one in pairs)
        return float((carrying_mt + 1) / crowding ** (1 / _SOFTNESS))

    def _pieces_of(self, line: Line) -> list[_Piece] | None:
        sections = [section for section in line.sections if section.from_station]
        names = tuple([(s.from_station, s.to_station) for s in sections])
        stations = {station.name: station for station in line.stations}
        layout = names, len(line.sections), len(line.stations) - len(stations)
        if layout not in self._layouts:
            self._layouts[layout] = not errors_among(layout_problems(line))
        if not self._layouts[layout]:
            return None
        settings = self._settings.setdefault(_line_settings(line), len(self._settings))
        seen, last, pieces = self._seen, len(sections) - 1, []
        if len(seen) > _OBJECTS_KEPT:
            seen.clear()
        for index, section in enumerate(sections):
            start = stations.get(section.from_station, _NO_STATION)
            end = stations.get(section.to_station, _NO_STATION)
            # By identity first: comparing rows by value would take most of the search's time.
            ids = settings, id(section), id(start), id(end), index == 0, index == last
            known = seen.get(ids)
            if known is None:
                rows, terminals = (section, start, end), (index == 0, index == last)
                if (key := (settings, rows, terminals)) not in self._pieces:
                    self._pieces[key] = _piece(line, section, (start, end), terminals)
                known = seen[ids] = self._pieces[key], rows
            if known[0] is None:
                return None
            pieces.append(known[0])
        return pieces


def _piece(
    line: Line, section: Section, stations: tuple[Station, Station], terminals: tuple[bool, bool]
) -> _Piece | None:
    alone = line.model_copy(update={"sections": (section,), "stations": stations})
    (result,) = line_throughput(alone)
    if result.capacity is None or errors_among(section_problems(alone)):
        return None
    pairs, crossings, used = result.capacity.value, result.crossings, result.ends
    if used is None or line.scheme is not Scheme.CHAIN:
        return _Piece(used is not None, pairs, pairs, pairs, pairs)
    starts, ends = ((End.TERMINAL,) * 2 if terminal else _EITHER for terminal in terminals)
    ways = (crossings.allowed(Ends(*pair)) for pair in product(starts, ends))
    return _Piece(True, *(result.pairs_with(way, line.unpaired_ratio) for way in ways))


def _best_chain(pieces: Sequence[_Piece]) -> float:
    """The most that the worst single-track section can pass. After a run-on comes a run-off."""
    ending_on = ending_off = math.inf
    for is_single, on_on, on_off, off_on, off_off in pieces:
        if is_single:
            ending_on, ending_off = (
                max(min(ending_off, on_on), min(ending_on, off_on)),
                max(min(ending_off, on_off), min(ending_on, off_off)),
            )
        else:
            ending_on = ending_off = max(ending_on, ending_off)
    return max(ending_on, ending_off)


def _tonnes(project: Project, main: float, light: float) -> float | None:
    lost, loading = traffic_displacement(project).paths_lost, loading_of(project)
    total = 0.0
    for direction in Direction:
        pairs = Figure("", "", main if direction is project.line.main_direction else light)
        carrying = lost and direction_carrying(freight_trains(pairs, lost), loading, direction)
        if carrying is None:
            return None
        total += carrying.value
    return total
