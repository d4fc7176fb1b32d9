"""Measures that rebuild the line: its running times, block, stations and tracks."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import tr
from railcap_engine.model.graph import CategoryTime
from railcap_engine.model.line import Block, Line, Section, Station
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure
from railcap_engine.planning.measures.line_stretch import (
    NotApplicable,
    off_the_line,
    stretch,
    updated,
)

Timed = TypeVar("Timed", Section, CategoryTime)

MIDDLE = 0.5
LOOP_TRACKS = 2
_TIMES = ("even_min", "odd_min")
_SHORTEST_MIN = 0.1  # the least running time that a section may have


def running_times(project: Project, measure: Measure) -> Project:
    """Over several sections, as after a loop has split one, the time is shared as it was."""
    line = project.line
    rows = stretch(line, measure.from_station, measure.to_station)
    times = {name: total for name in _TIMES if (total := getattr(measure, name)) is not None}
    if len(rows) == 1:
        return _with_sections(project, rows, **times)
    sections = list(line.sections)
    for name, total in times.items():
        before = _known_times(line, rows, name)
        for row, minutes in zip(rows, before, strict=True):
            shared = max(total * minutes / sum(before), _SHORTEST_MIN)
            sections[row] = updated(sections[row], **{name: shared})
    return _with_line(project, sections=tuple(sections))


def second_track(project: Project, measure: Measure) -> Project:
    rows = stretch(project.line, measure.from_station, measure.to_station)
    return _with_sections(project, rows, main_tracks=2)


def automatic_block(project: Project, measure: Measure) -> Project:
    rows = stretch(project.line, measure.from_station, measure.to_station)
    values = _given(measure, "packet_share", "headway_min")
    return _with_sections(project, rows, block=Block.AUTOMATIC, **values)


def block_post(project: Project, measure: Measure) -> Project:
    row, position = site_of(project.line, measure)
    values = _given(measure, "packet_share")
    return _with_sections(project, [row], block_post=True, post_position=position, **values)


def non_stop(project: Project, measure: Measure) -> Project:
    """With no station named, at every one but the line's ends."""
    line = project.line
    names = _chosen_stations(line, measure) if measure.station else line.station_names()[1:-1]
    return _with_stations(project, (updated(line.station(n), non_stop=True) for n in names))


def longer_tracks(project: Project, measure: Measure) -> Project:
    """No track gets shorter, and no station loses one."""
    line, values = project.line, _given(measure, "useful_length_m", "tracks")

    def rebuilt(station: Station) -> Station:
        return updated(station, **{n: max(v, getattr(station, n) or 0) for n, v in values.items()})

    stations = [rebuilt(line.station(name)) for name in _chosen_stations(line, measure)]
    project = _with_stations(project, stations)
    typed_m = project.profile.useful_length_m
    if typed_m and measure.useful_length_m and not measure.station:
        # A typed length takes precedence over the stations', so it must grow with them.
        profile = updated(project.profile, useful_length_m=max(typed_m, measure.useful_length_m))
        return project.model_copy(update={"profile": profile})
    return project


def new_loop(project: Project, measure: Measure) -> Project:
    """Splits a section. Its length and its running times are shared alike."""
    line, name = project.line, measure.new_station
    if _is_on(line, name):
        message = tr(
            "{station} is on the line twice. Give each station its own name.", station=name
        )
        raise NotApplicable(message, "new_station")
    row, position = site_of(line, measure)
    old = line.sections[row]
    ends = [line.station(old.from_station), line.station(old.to_station)]
    lengths = [end.useful_length_m for end in ends if end.useful_length_m]
    loop = updated(
        _NO_STATION,
        name=name,
        tracks=measure.tracks or LOOP_TRACKS,
        useful_length_m=measure.useful_length_m or min(lengths, default=None),
    )
    stations = [station for station in line.stations if station.name != name]
    after = next((i + 1 for i, s in enumerate(stations) if s is ends[0]), len(stations))
    project = _with_line(
        project,
        sections=(*line.sections[:row], *_split(old, name, position), *line.sections[row + 1 :]),
        stations=(*stations[:after], loop, *stations[after:]),
    )
    return _with_category_times_split(project, old, name, position)


def site_of(line: Line, measure: Measure) -> tuple[int, float]:
    """The section that a post or a loop stands in, and the share of it from its first station."""
    rows = stretch(line, measure.from_station, measure.to_station)
    position = measure.position or MIDDLE
    if line.sections[rows[0]].from_station != measure.from_station:
        rows, position = rows[::-1], 1 - position
    if len(rows) == 1:
        return rows[0], position
    pair_min = [sum(t) for t in zip(*(_known_times(line, rows, n) for n in _TIMES), strict=True)]
    left_min = position * sum(pair_min)
    for row, minutes in zip(rows, pair_min, strict=True):
        if TOLERANCE < left_min < minutes - TOLERANCE:
            return row, left_min / minutes
        left_min -= minutes
    raise NotApplicable(tr("A station already stands here. Choose another position."), "position")


_NO_STATION = Station()


def _split(section: Section, name: str, position: float) -> tuple[Section, Section]:
    first, second = _halves(section, name, position)
    if section.length_km:
        first = updated(first, length_km=section.length_km * position)
        second = updated(second, length_km=section.length_km * (1 - position))
    if not section.block_post:
        return first, second
    # A block post stays where it is, unless the loop takes its place.
    post = section.post_position

    def with_post(half: Section, share: float) -> Section:
        inside = TOLERANCE < share < 1 - TOLERANCE
        return updated(half, block_post=inside, post_position=share if inside else MIDDLE)

    return with_post(first, post / position), with_post(second, (post - position) / (1 - position))


def _halves(row: Timed, name: str, position: float) -> tuple[Timed, Timed]:
    def times(share: float) -> dict[str, float]:
        return {n: max(t * share, _SHORTEST_MIN) for n in _TIMES if (t := getattr(row, n))}

    return (
        updated(row, to_station=name, **times(position)),
        updated(row, from_station=name, **times(1 - position)),
    )


def _with_category_times_split(
    project: Project, old: Section, name: str, position: float
) -> Project:
    """The train graph lays passenger trains from these, so they need the new sections too."""
    if not project.graph.category_times:
        return project
    shares = {
        (old.from_station, old.to_station): position,
        (old.to_station, old.from_station): 1 - position,
    }
    rows: list[CategoryTime] = []
    for row in project.graph.category_times:
        share = shares.get((row.from_station, row.to_station))
        rows += _halves(row, name, share) if share else [row]
    graph = project.graph.model_copy(update={"category_times": tuple(rows)})
    return project.model_copy(update={"graph": graph})


def _known_times(line: Line, rows: Sequence[int], name: str) -> list[float]:
    times = [getattr(line.sections[row], name) for row in rows]
    if None in times:
        message = tr("This covers several sections, so each needs its running times. Enter them.")
        raise NotApplicable(message, "to_station")
    return times


def _given(measure: Measure, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(measure, name)) is not None}


def _chosen_stations(line: Line, measure: Measure) -> list[str]:
    if measure.station and not _is_on(line, measure.station):
        raise off_the_line(measure.station, "station")
    return [measure.station] if measure.station else line.station_names()


def _is_on(line: Line, station: str) -> bool:
    return any(station in (s.from_station, s.to_station) for s in line.sections)


def _with_line(project: Project, **tables: object) -> Project:
    return project.model_copy(update={"line": project.line.model_copy(update=tables)})


def _with_sections(project: Project, rows: Iterable[int], **values: Any) -> Project:
    sections = list(project.line.sections)
    for row in rows:
        sections[row] = updated(sections[row], **values)
    return _with_line(project, sections=tuple(sections))


def _with_stations(project: Project, changed: Iterable[Station]) -> Project:
    by_name = {station.name: station for station in changed}
    listed = [by_name.pop(station.name, station) for station in project.line.stations]
    return _with_line(project, stations=(*listed, *by_name.values()))
