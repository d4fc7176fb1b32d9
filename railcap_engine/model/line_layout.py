"""Checks that the sections and stations make one unbroken line."""

from collections.abc import Iterator
from itertools import pairwise

from railcap_engine.i18n import tr
from railcap_engine.model.line import Line
from railcap_engine.model.problems import Place, Problem, error, missing, warning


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
