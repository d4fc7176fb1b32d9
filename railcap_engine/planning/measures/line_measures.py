"""Measures that rebuild the line: its running times, block, stations and tracks."""

from collections.abc import Sequence
from typing import Any

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import tr
from railcap_engine.model.edits import enter
from railcap_engine.model.line import Block, Line, RunningTimes, Station
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Change, ChangeKind, Measure
from railcap_engine.planning.measures.declaration import NotApplicable
from railcap_engine.planning.measures.edits import updated, with_line, with_sections, with_stations
from railcap_engine.planning.measures.line_stretch import off_the_line, stretch
from railcap_engine.planning.measures.section_split import split_section, with_category_times_split

MIDDLE = 0.5
LOOP_TRACKS = 2
_NO_STATION = Station()
TIMES = ("even_min", "odd_min")
_SHORTEST_MIN = 0.1  # the least running time that a section may have


def running_times(project: Project, measure: Measure) -> Project:
    """Over several sections, as after a loop has split one, the time is shared as it was."""
    line = project.line
    rows = stretch(line, measure.from_station, measure.to_station)
    times = {name: total for name in TIMES if (total := getattr(measure, name)) is not None}
    if len(rows) == 1:
        return with_sections(project, rows, **times)
    sections = list(line.sections)
    for name, total in times.items():
        before = _known_times(line, rows, name)
        for row, minutes in zip(rows, before, strict=True):
            shared = max(total * minutes / sum(before), _SHORTEST_MIN)
            sections[row] = updated(sections[row], **{name: shared})
    return with_line(project, sections=tuple(sections))


def second_track(project: Project, measure: Measure) -> Project:
    rows = stretch(project.line, measure.from_station, measure.to_station)
    return with_sections(project, rows, main_tracks=2)


def automatic_block(project: Project, measure: Measure) -> Project:
    rows = stretch(project.line, measure.from_station, measure.to_station)
    values = _given(measure, "packet_share", "headway_min")
    return with_sections(project, rows, block=Block.AUTOMATIC, **values)


def block_post(project: Project, measure: Measure) -> Project:
    row, position = site_of(project.line, measure)
    values = _given(measure, "packet_share")
    return with_sections(project, [row], block_post=True, post_position=position, **values)


def non_stop(project: Project, measure: Measure) -> Project:
    """With no station named, at every one but the line's ends."""
    line = project.line
    names = _chosen_stations(line, measure) if measure.station else line.station_names()[1:-1]
    return with_stations(project, (updated(line.station(n), non_stop=True) for n in names))


def longer_tracks(project: Project, measure: Measure) -> Project:
    """No track gets shorter, and no station loses one."""
    line, values = project.line, _given(measure, "useful_length_m", "tracks")

    def rebuilt(station: Station) -> Station:
        return updated(station, **{n: max(v, getattr(station, n) or 0) for n, v in values.items()})

    stations = [rebuilt(line.station(name)) for name in _chosen_stations(line, measure)]
    project = with_stations(project, stations)
    typed_m = project.profile.useful_length_m
    if typed_m and measure.useful_length_m and not measure.station:
        # A typed length takes precedence over the stations', so it must grow with them.
        profile = updated(project.profile, useful_length_m=max(typed_m, measure.useful_length_m))
        return project.model_copy(update={"profile": profile})
    return project


def new_loop(project: Project, measure: Measure) -> Project:
    """Adds a station inside a section, which becomes two."""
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
    project = with_line(
        project,
        sections=(
            *line.sections[:row],
            *split_section(old, name, position),
            *line.sections[row + 1 :],
        ),
        stations=(*stations[:after], loop, *stations[after:]),
    )
    return with_category_times_split(project, old, name, position)


def site_of(line: Line, measure: Measure) -> tuple[int, float]:
    """The section that a post or a loop stands in, and the share of it from its first station."""
    rows = stretch(line, measure.from_station, measure.to_station)
    position = measure.position or MIDDLE
    if line.sections[rows[0]].from_station != measure.from_station:
        rows, position = rows[::-1], 1 - position
    if len(rows) == 1:
        return rows[0], position
    pair_min = [sum(t) for t in zip(*(_known_times(line, rows, n) for n in TIMES), strict=True)]
    left_min = position * sum(pair_min)
    for row, minutes in zip(rows, pair_min, strict=True):
        if TOLERANCE < left_min < minutes - TOLERANCE:
            return row, left_min / minutes
        left_min -= minutes
    raise NotApplicable(tr("A station already stands here. Choose another position."), "position")


def with_typed_time(measure: Measure, change: Change) -> Measure | None:
    same_ends = (measure.from_station, measure.to_station) == (
        change.from_station,
        change.to_station,
    )
    if sets_running_time(change) and change.value and same_ends:
        return enter(measure, {change.field: change.value})
    return None


def sets_running_time(change: Change) -> bool:
    return (change.kind, change.key) == (ChangeKind.SET, "sections") and change.field in TIMES


def _known_times(line: Line, rows: Sequence[int], name: str) -> list[float]:
    if line.running_times is RunningTimes.CALCULATED:
        name = "length_km"  # the typed times are not in use, and the run needs every length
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
