"""The profile as a train meets it in one direction, with the stations on it."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.values import fold
from railcap_engine.model.line import Direction, Line
from railcap_engine.model.line_layout import layout_problems
from railcap_engine.model.problems import Place, Problem, error, errors_among, missing, warning
from railcap_engine.model.profile import TIGHTEST_CURVE_M, Profile, ProfileElement
from railcap_engine.traction import formulas
from railcap_engine.traction.train.locomotives import STRAIGHT

LONGEST_PROFILE_M = 5_000_000
_SHORTEST_SECTION_M = 1
_CURVE_MISMATCH = 0.05  # radii and angles are typed rounded
# Section lengths are kept to 0.1 km, so their sum is never quite the profile's length.
_MISMATCH_M, _MISMATCH_SHARE = 100, 0.005


class Element(NamedTuple):
    row: int
    length_m: float
    grade: float
    drag: float
    """Its curve, spread over it, and its extra resistance, in N/kN."""
    radius_m: float
    limit_kmh: float
    is_tunnel: bool


@dataclass(frozen=True, eq=False)
class Track:
    """Elements in the order of travel. Positions are metres from where the travel starts."""

    elements: tuple[Element, ...]
    is_reversed: bool

    @cached_property
    def bounds_m(self) -> tuple[float, ...]:
        return (0.0, *accumulate(element.length_m for element in self.elements))

    @property
    def length_m(self) -> float:
        return self.bounds_m[-1]

    @cached_property
    def rises_mm(self) -> tuple[float, ...]:
        """The real height at each bound."""
        return (0.0, *accumulate(e.length_m * e.grade for e in self.elements))

    @cached_property
    def climbs_mm(self) -> tuple[float, ...]:
        """The height at each bound, with curves and extra resistance counted as grade."""
        return (0.0, *accumulate(e.length_m * (e.grade + e.drag) for e in self.elements))

    def index_at(self, position_m: float) -> int:
        """The first element runs on behind the start, and the last one past the end."""
        return min(max(bisect_right(self.bounds_m, position_m), 1), len(self.elements)) - 1

    def mean_grade(self, start_m: float, end_m: float) -> float:
        """With curves and extra resistance."""
        return (self._climb_mm(end_m) - self._climb_mm(start_m)) / (end_m - start_m)

    def _climb_mm(self, position_m: float) -> float:
        index = self.index_at(position_m)
        element, along_m = self.elements[index], position_m - self.bounds_m[index]
        return self.climbs_mm[index] + along_m * (element.grade + element.drag)

    def line_km(self, position_m: float) -> float:
        """The kilometre of a position, counted from the line's first station."""
        return (self.length_m - position_m if self.is_reversed else position_m) / 1000


class Halt(NamedTuple):
    """A station on the route."""

    name: Label
    position_m: float
    is_stop: bool


@dataclass(frozen=True, eq=False)
class Route:
    track: Track
    stations: tuple[Halt, ...]
    """In the order of travel, both ends included."""
    section_rows: tuple[int, ...] = ()
    """The line's section after each station, where the stations come from the line."""


@dataclass(frozen=True)
class Routes:
    by_direction: Mapping[Direction, Route]
    """Empty with no profile, or while it has an error."""
    problems: tuple[Problem, ...]


@cached_by_identity
def line_routes(profile: Profile, line: Line) -> Routes:
    tracks, faults = _tracks(profile.profile_elements)
    if not tracks:
        return Routes(FrozenDict(), faults)
    problems = list(faults)
    places, rows = _stations(profile, line, tracks[0], problems)
    if errors_among(problems):
        return Routes(FrozenDict(), tuple(problems))
    problems += _stop_problems(profile, [name for name, _ in places])
    routes = {}
    for direction, track in zip((line.forward, line.forward.opposite), tracks, strict=True):
        stops = {fold(s.station) for s in profile.run_stops if s.direction in (None, direction)}
        order = -1 if track.is_reversed else 1
        halts = [
            Halt(
                name, abs(track.line_km(at_m)) * 1000, isinstance(name, str) and fold(name) in stops
            )
            for name, at_m in places[::order]
        ]
        ends = Halt(halts[0].name, 0, True), Halt(halts[-1].name, track.length_m, True)
        routes[direction] = Route(track, (ends[0], *halts[1:-1], ends[1]), tuple(rows[::order]))
    return Routes(FrozenDict(routes), tuple(problems))


@cached_by_identity
def _tracks(rows: Sequence[ProfileElement]) -> tuple[tuple[Track, ...], tuple[Problem, ...]]:
    filled = [(index, row) for index, row in enumerate(rows) if not row.is_blank]
    problems = [problem for index, row in filled for problem in _element_problems(index, row)]
    if sum(row.length_m or 0 for _, row in filled) > LONGEST_PROFILE_M:
        message = tr("The profile is over 5000 km long. Type its lengths in metres.")
        problems.append(error(message, Place("profile_elements")))
    if errors_among(problems) or not filled:
        return (), tuple(problems)
    there = tuple(_element(index, row) for index, row in filled)
    back = tuple(Element(e.row, e.length_m, -e.grade, *e[3:]) for e in reversed(there))
    return (Track(there, False), Track(back, True)), tuple(problems)


def _element_problems(index: int, row: ProfileElement) -> Iterator[Problem]:
    def place(field: str) -> Place:
        return Place("profile_elements", index, field)

    yield from (missing(place(f)) for f in ("length_m", "grade") if getattr(row, f) is None)
    if row.curve_radius_m and row.curve_radius_m < TIGHTEST_CURVE_M:
        message = tr("No train takes so tight a curve. Type the radius in metres.")
        yield error(message, place("curve_radius_m"))
    if row.curve_length_m and row.length_m and row.curve_length_m > row.length_m:
        message = tr("The curve is longer than its element. Share it among the elements it spans.")
        yield error(message, place("curve_length_m"))
    if row.curve_length_m and not (row.curve_radius_m or row.curve_angle_deg):
        yield missing(place("curve_radius_m"))
    if row.curve_radius_m and row.curve_angle_deg and row.length_m:
        arc_m = formulas.curve_length_m(row.curve_radius_m, row.curve_angle_deg)
        room_m = row.curve_length_m or min(arc_m, row.length_m)
        if not math.isclose(arc_m, room_m, rel_tol=_CURVE_MISMATCH):
            message = tr(
                "This radius and angle make a curve of {arc:.0f} m, but {length:.0f} m is used. "
                "Check the radius, the angle and the lengths.",
                arc=arc_m,
                length=room_m,
            )
            yield warning(message, place("curve_angle_deg"))


def _element(index: int, row: ProfileElement) -> Element:
    length_m, radius_m, curve = row.length_m or 0, STRAIGHT, 0.0
    curve_m = length_m if row.curve_length_m is None else row.curve_length_m
    if row.curve_radius_m and row.curve_angle_deg and not row.curve_length_m:
        curve_m = min(formulas.curve_length_m(row.curve_radius_m, row.curve_angle_deg), length_m)
    if row.curve_radius_m and curve_m:
        radius_m = row.curve_radius_m
        curve = formulas.curve_resistance(radius_m) * curve_m / length_m
    elif row.curve_angle_deg:
        radius_m = max((curve_m or length_m) / math.radians(row.curve_angle_deg), TIGHTEST_CURVE_M)
        curve = formulas.curve_resistance_by_angle(row.curve_angle_deg, length_m)
    drag, limit = curve + (row.extra_resistance or 0), row.speed_limit_kmh or math.inf
    return Element(index, length_m, row.grade or 0, drag, radius_m, limit, row.tunnel)


def _stations(
    profile: Profile, line: Line, track: Track, problems: list[Problem]
) -> tuple[list[tuple[Label, float]], list[int]]:
    """The stations with their positions from the first, and the rows of the sections between."""
    marks = [
        (name, at_m)
        for element, at_m in zip(track.elements, track.bounds_m[1:], strict=True)
        if (name := profile.profile_elements[element.row].end_station)
    ]
    sections = line.filled_sections()
    if not sections:
        is_end_named = bool(marks) and marks[-1][1] == track.length_m
        end = [] if is_end_named else [(tr("End of the profile"), track.length_m)]
        return [(tr("Start of the profile"), 0), *marks, *end], []
    problems += errors_among(layout_problems(line))
    names = [sections[0][1].from_station, *(section.to_station for _, section in sections)]
    rows = [row for row, _ in sections]
    if unknown := [row for row, section in sections if section.length_km is None]:
        inner = [mark for mark in marks if mark[1] < track.length_m]
        if [fold(name) for name, _ in inner] != [fold(name) for name in names[1:-1]]:
            problems += [missing(Place("sections", row, "length_km")) for row in unknown]
            return [], []
        return list(zip(names, [0, *(at for _, at in inner), track.length_m], strict=True)), rows
    lengths_m = [max(1000 * (s.length_km or 0), _SHORTEST_SECTION_M) for _, s in sections]
    line_m = sum(lengths_m)
    if abs(line_m - track.length_m) > max(_MISMATCH_M, _MISMATCH_SHARE * line_m):
        problems.append(_mismatch(track, line_m))
    positions = (at_m * track.length_m / line_m for at_m in accumulate(lengths_m, initial=0))
    return list(zip(names, positions, strict=True)), rows


def _mismatch(track: Track, line_m: float) -> Problem:
    message = tr(
        "The profile is {profile:.3f} km long, but the sections add up to {line:.3f} km. "
        "Change one of them by {gap:.0f} m.",
        profile=track.length_m / 1000,
        line=line_m / 1000,
        gap=abs(line_m - track.length_m),
    )
    return error(message, Place("profile_elements", track.elements[-1].row, "length_m"))


def _stop_problems(profile: Profile, names: Sequence[Label]) -> Iterator[Problem]:
    known = {fold(name) for name in names if isinstance(name, str)}
    for row, stop in enumerate(profile.run_stops):
        if not stop.is_blank and fold(stop.station) not in known:
            message = tr(
                "“{name}” is not on the profile, so no train stops there. Check the name.",
                name=stop.station,
            )
            yield warning(message, Place("run_stops", row, "station"))
