"""What holds on each section and at each station: its own value, or else the line's."""

from collections.abc import Mapping
from dataclasses import dataclass

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.i18n import tr
from railcap_engine.line.in_use import from_train
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.line import Block, Direction, Line, Section, Station, TractionKind
from railcap_engine.model.problems import Place
from railcap_engine.working import DEFAULT, UNCONFIRMED, Figure, cell, given

DIRECTIONS = tuple(Direction)  # many times quicker to loop over than the enum
WINDOW_MIN_BY_TRACKS = {1: 60.0, 2: 120.0}
RELIABILITY = {
    (1, TractionKind.ELECTRIC): 0.93,
    (1, TractionKind.DIESEL): 0.90,
    (2, TractionKind.ELECTRIC): 0.96,
    (2, TractionKind.DIESEL): 0.95,
}
_RUNNING_FIELDS = tuple((direction, f"{direction}_min") for direction in Direction)
_ACCEL_FIELDS = tuple((direction, f"accel_{direction}_min") for direction in Direction)
_DECEL_FIELDS = tuple((direction, f"decel_{direction}_min") for direction in Direction)


@dataclass(frozen=True)
class StationConditions:
    station: Station
    crossing_interval: Figure
    arrival_interval: Figure
    following_interval: Figure


@dataclass(frozen=True)
class SectionConditions:
    row: int
    section: Section
    start: StationConditions
    end: StationConditions
    forward: Direction
    main_tracks: int
    block: Block
    running: Mapping[Direction, Figure]
    """Only the directions whose time is given."""
    accel: Mapping[Direction, Figure]
    decel: Mapping[Direction, Figure]
    headway: Figure
    packet_share: Figure
    window: Figure
    reliability: Figure

    @property
    def is_timed(self) -> bool:
        return len(self.running) == len(DIRECTIONS)

    def entry(self, direction: Direction) -> StationConditions:
        """The station that trains of this direction enter the section from."""
        return self.start if direction is self.forward else self.end


@cached_by_identity
def section_conditions(line: Line) -> tuple[SectionConditions, ...]:
    """The conditions of every section that is not blank, in line order. Pass `line_in_use`."""
    reader = _ConditionsReader(line)
    return tuple(reader.section(row, section) for row, section in line.filled_sections())


class _ConditionsReader:
    """Makes each shared input once, so that a working lists it once."""

    def __init__(self, line: Line) -> None:
        self._line = line
        self._from_run = from_train(line).figures
        self._settings: dict[str, Figure] = {}
        self._stations: dict[str, StationConditions] = {}
        self._station_rows = {s.name: (row, s) for row, s in reversed([*enumerate(line.stations)])}
        self._windows = {tracks: self._window(tracks) for tracks in WINDOW_MIN_BY_TRACKS}
        self._reliabilities = {tracks: self._reliability(tracks) for tracks in WINDOW_MIN_BY_TRACKS}

    def section(self, row: int, section: Section) -> SectionConditions:
        line = self._line
        tracks = section.main_tracks or line.main_tracks

        def own_or(name: str) -> Figure:
            from_run = self._from_run.get((section.from_station, section.to_station, name))
            return from_run or self._own_or("sections", row, section, name)

        return SectionConditions(
            row=row,
            section=section,
            start=self._station(section.from_station),
            end=self._station(section.to_station),
            forward=line.forward,
            main_tracks=tracks,
            block=section.block or line.block,
            running=FrozenDict(
                {
                    direction: own_or(name)
                    for direction, name in _RUNNING_FIELDS
                    if getattr(section, name) is not None
                }
            ),
            accel=FrozenDict({direction: own_or(name) for direction, name in _ACCEL_FIELDS}),
            decel=FrozenDict({direction: own_or(name) for direction, name in _DECEL_FIELDS}),
            headway=own_or("headway_min"),
            packet_share=own_or("packet_share"),
            window=self._windows[tracks],
            reliability=self._reliabilities[tracks],
        )

    def _station(self, name: str) -> StationConditions:
        if name not in self._stations:
            row, station = self._station_rows.get(name) or (0, Station(name=name))
            intervals = ("crossing_interval_min", "arrival_interval_min", "following_interval_min")
            self._stations[name] = StationConditions(
                station, *(self._own_or("stations", row, station, key) for key in intervals)
            )
        return self._stations[name]

    def _own_or(self, table: str, row: int, record: Section | Station, name: str) -> Figure:
        if getattr(record, name) is not None:
            return cell(table, row, record, name)
        setting = str(fields_of(type(record))[name].about.fallback)
        if setting not in self._settings:
            self._settings[setting] = given(self._line, setting)
        return self._settings[setting]

    def _window(self, tracks: int) -> Figure:
        if self._line.window_min is not None:
            return given(self._line, "window_min")
        return Figure(
            tr("Maintenance window"),
            tr("t_window"),
            WINDOW_MIN_BY_TRACKS[tracks],
            MIN,
            source=DEFAULT,
            place=Place("window_min"),
        )

    def _reliability(self, tracks: int) -> Figure:
        if self._line.reliability is not None:
            return given(self._line, "reliability")
        kind = (tracks, self._line.traction_kind)
        return Figure(
            tr("Reliability factor"),
            tr("α"),
            RELIABILITY[kind],
            source=DEFAULT,
            note=UNCONFIRMED if kind == (2, TractionKind.ELECTRIC) else None,
            place=Place("reliability"),
        )
