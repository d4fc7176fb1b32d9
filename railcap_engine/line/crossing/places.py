"""The stations where trains could cross without stopping, and what is known of each."""

from collections.abc import Iterator
from dataclasses import dataclass

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import tr
from railcap_engine.line.conditions import SectionConditions, section_conditions
from railcap_engine.model.crossing import Crossing, Loop
from railcap_engine.model.line import Line, Station
from railcap_engine.model.problems import Place, Problem, error, missing, warning
from railcap_engine.working import Figure, cell


@dataclass(frozen=True)
class Neighbour:
    section: SectionConditions
    to_technical: bool
    """Its far end is a section or marshalling station."""


@dataclass(frozen=True)
class CrossingPlace:
    station: Station
    station_row: int | None
    loop: Loop
    """Blank but for the name where the table of loops has no row."""
    loop_row: int | None
    neighbours: tuple[Neighbour, ...]
    """The single-track sections beside it."""

    def loop_figure(self, name: str) -> Figure | None:
        if self.loop_row is None or getattr(self.loop, name) is None:
            return None
        return cell("loops", self.loop_row, self.loop, name)

    @property
    def present_length(self) -> Figure | None:
        """The loop's own length, or else the station's useful length."""
        if own := self.loop_figure("length_m"):
            return own
        if self.station_row is None or self.station.useful_length_m is None:
            return None
        return cell("stations", self.station_row, self.station, "useful_length_m")


@cached_by_identity
def crossing_places(line: Line, crossing: Crossing) -> tuple[CrossingPlace, ...]:
    """The stations on single track in line order, less those where trains stop for work."""
    names = line.station_names()
    station_rows = {station.name: row for row, station in reversed([*enumerate(line.stations)])}
    loop_rows = {loop.station: row for row, loop in reversed([*enumerate(crossing.loops)])}
    loops = {name: crossing.loops[row] for name, row in loop_rows.items()}
    # A lone section is a piece cut out of a line, so its stations are ordinary ones.
    ends = {names[0], names[-1]} if len(names) > 2 else set()

    def is_technical(name: str) -> bool:
        typed = loops[name].technical if name in loops else None
        return name in ends if typed is None else typed

    stations: dict[str, Station] = {}
    neighbours: dict[str, list[Neighbour]] = {}
    for section in section_conditions(line):
        for near, far in ((section.start, section.end), (section.end, section.start)):
            if section.main_tracks == 1:
                stations[near.station.name] = near.station
                neighbour = Neighbour(section, is_technical(far.station.name))
                neighbours.setdefault(near.station.name, []).append(neighbour)
    return tuple(
        CrossingPlace(
            stations[name],
            station_rows.get(name),
            loops.get(name) or Loop(station=name),
            loop_rows.get(name),
            tuple(neighbours[name]),
        )
        for name in names
        if name in neighbours and (stations[name].non_stop or not is_technical(name))
    )


def loop_table_problems(line: Line, crossing: Crossing) -> Iterator[Problem]:
    on_line, listed = set(line.station_names()), set()
    for row, loop in enumerate(crossing.loops):
        place = Place("loops", row, "station")
        if loop.is_blank:
            continue
        if not loop.station:
            yield missing(place)
        elif loop.station in listed:
            yield error(tr("{name} is listed twice. Keep one row.", name=loop.station), place)
        elif loop.station not in on_line:
            message = tr(
                "No section starts or ends at “{name}”, so this row is not used. Check the name.",
                name=loop.station,
            )
            yield warning(message, place)
        listed.add(loop.station)
