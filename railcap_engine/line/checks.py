"""Faults in the description of the line."""

from collections.abc import Iterator
from itertools import pairwise

from railcap_engine.i18n import tr
from railcap_engine.line.conditions import SectionConditions, section_conditions
from railcap_engine.model.line import Block, Line
from railcap_engine.model.problems import Place, Problem, error, missing, warning

LIKELY_SPEEDS_KMH = (5, 160)
TRACKS_FOR_PACKETS = 3  # two trains of a packet wait while a third passes


def layout_problems(line: Line) -> Iterator[Problem]:
    """Errors that keep the sections from making one line."""
    sections = line.filled_sections()
    if not sections:
        yield error(tr("There are no sections. Type or import them."), Place("sections"))
    visited: set[str] = set()
    for row, section in sections:
        for name in ("from_station", "to_station"):
            if not getattr(section, name):
                yield missing(Place("sections", row, name))
        visited.add(section.from_station)
        if section.to_station and section.to_station in visited:
            message = tr(
                "{station} is on the line twice. Give each station its own name.",
                station=section.to_station,
            )
            yield error(message, Place("sections", row, "to_station"))
    for (_, before), (row, section) in pairwise(sections):
        if before.to_station and section.from_station not in ("", before.to_station):
            message = tr(
                "This section starts at {start}, but the one before ends at {end}. "
                "Correct a name, or add the missing section.",
                start=section.from_station,
                end=before.to_station,
            )
            yield error(message, Place("sections", row, "from_station"))
    yield from _station_problems(line)


def _station_problems(line: Line) -> Iterator[Problem]:
    on_line, listed = set(line.station_names()), set()
    for row, station in enumerate(line.stations):
        place = Place("stations", row, "name")
        if station.is_blank:
            continue
        if station.name in listed:
            yield error(tr("{name} is listed twice. Keep one row.", name=station.name), place)
        elif on_line and station.name not in on_line:
            message = tr(
                "No section starts or ends at “{name}”, so this row is not used. Check the name.",
                name=station.name,
            )
            yield warning(message, place)
        listed.add(station.name)


def section_problems(line: Line) -> Iterator[Problem]:
    """Missing running times, and figures that are possible but doubtful."""
    for conditions in section_conditions(line):
        yield from _time_problems(conditions)
        yield from _packet_problems(conditions, line)


def _time_problems(conditions: SectionConditions) -> Iterator[Problem]:
    section = conditions.section
    by_headway_alone = conditions.main_tracks == 2 and conditions.block is Block.AUTOMATIC
    for name, minutes in (("even_min", section.even_min), ("odd_min", section.odd_min)):
        place = Place("sections", conditions.row, name)
        if minutes is None and not by_headway_alone:
            yield missing(place)
        elif minutes and section.length_km:
            speed = 60 * section.length_km / minutes
            if not LIKELY_SPEEDS_KMH[0] <= speed <= LIKELY_SPEEDS_KMH[1]:
                message = tr(
                    "This means {speed:.0f} km/h. Check the time and the length.",
                    speed=speed,
                )
                yield warning(message, place)


def _packet_problems(conditions: SectionConditions, line: Line) -> Iterator[Problem]:
    if conditions.main_tracks == 2:
        return
    if conditions.packet_share.value:
        for end in (conditions.start.station, conditions.end.station):
            if end.tracks is not None and end.tracks < TRACKS_FOR_PACKETS:
                message = tr(
                    "Packets need at least 3 tracks at {station}, which has {tracks}. "
                    "Add a track or drop the packets.",
                    station=end.name,
                    tracks=end.tracks,
                )
                yield warning(message, conditions.packet_share.place)
    elif conditions.section.block_post and line.unpaired_ratio == 1:
        message = tr("On single track a block post helps only through packets. Set a packet share.")
        yield warning(message, Place("sections", conditions.row, "block_post"))
