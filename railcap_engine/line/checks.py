"""Checks each section: missing running times, and figures that are possible but doubtful."""

from collections.abc import Iterator

from railcap_engine.i18n import tr
from railcap_engine.line.conditions import SectionConditions, section_conditions
from railcap_engine.line.in_use import from_train
from railcap_engine.model.line import Block, Line, RunningTimes
from railcap_engine.model.problems import Place, Problem, missing, warning

LIKELY_SPEEDS_KMH = (5, 160)
TRACKS_FOR_PACKETS = 3  # two trains of a packet wait while a third passes


def section_problems(line: Line) -> Iterator[Problem]:
    """Missing running times, and figures that are possible but doubtful."""
    yield from from_train(line).problems
    for conditions in section_conditions(line):
        if line.running_times is RunningTimes.TYPED:
            yield from _time_problems(conditions)
        yield from _packet_problems(conditions, line)


def _time_problems(conditions: SectionConditions) -> Iterator[Problem]:
    section = conditions.section
    by_headway_alone = conditions.main_tracks == 2 and conditions.block is Block.AUTOMATIC
    for name, minutes in (("even_min", section.even_min), ("odd_min", section.odd_min)):
        if minutes is None and not by_headway_alone:
            yield missing(Place("sections", conditions.row, name))
        elif minutes and section.length_km:
            speed = 60 * section.length_km / minutes
            if not LIKELY_SPEEDS_KMH[0] <= speed <= LIKELY_SPEEDS_KMH[1]:
                message = tr(
                    "This means {speed:.0f} km/h. Check the time and the length.",
                    speed=speed,
                )
                yield warning(message, Place("sections", conditions.row, name))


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
