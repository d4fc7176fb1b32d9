"""The values in use in the empty cells of the line, its traffic and its other limits."""

from collections.abc import Mapping
from functools import partial

from railcap_engine.i18n import tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.carrying import net_ratios
from railcap_engine.line.conditions import RELIABILITY, WINDOW_MIN_BY_TRACKS
from railcap_engine.line.displacement import traffic_displacement
from railcap_engine.line.in_use import from_train, line_in_use
from railcap_engine.line.other_limits import other_limits
from railcap_engine.model.line import Direction, RunningTimes, Section, Station
from railcap_engine.model.other_limits import LimitKind, OtherLimit
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category, TrainFlow
from railcap_engine.study.cells.origins import (
    ASSUMED,
    NEEDS_SECTIONS,
    OF_LOCOMOTIVE,
    OF_SECTIONS,
    OF_WAGONS,
    WORKED_OUT,
    CellRule,
    InUse,
    SettingRule,
    figures,
    numbers,
)
from railcap_engine.traction.mass.line_conditions import DEFAULT_USEFUL_LENGTH_M
from railcap_engine.traction.train.freight_train import consists

AS_THE_LINE = tr("line's")
RUN_FIELDS = tuple(f"{part}{way}_min" for part in ("", "accel_", "decel_") for way in Direction)
"""The columns of the sections that calculated running times fill."""


def run_time(name: str, project: Project, _row: int, section: Section) -> InUse | None:
    """What the run over the profile puts in a section's cell, in place of anything typed."""
    if project.line.running_times is not RunningTimes.CALCULATED:
        return None
    key = section.from_station, section.to_station, name
    if figure := from_train(line_in_use(project)).figures.get(key):
        return numbers([figure], WORKED_OUT)
    return InUse("", tr("no run yet")) if name in ("even_min", "odd_min") else None


def _main_tracks(project: Project) -> list[int]:
    line = project.line
    tracks = {section.main_tracks or line.main_tracks for _, section in line.filled_sections()}
    return sorted(tracks or {line.main_tracks})


def _has_locomotive(project: Project) -> bool:
    trains = consists(project.rolling_stock, project.traffic, Direction.EVEN)
    return any(train.locomotive and train.locomotive.traction for train in trains)


def _traction(project: Project) -> InUse:
    origin = OF_LOCOMOTIVE if _has_locomotive(project) else ASSUMED
    return InUse(line_in_use(project).traction_kind.label, origin)


def _reliability(project: Project) -> InUse:
    kind = line_in_use(project).traction_kind
    follows = project.line.traction is None and _has_locomotive(project)
    values = (RELIABILITY[tracks, kind] for tracks in _main_tracks(project))
    return numbers(values, OF_LOCOMOTIVE if follows else ASSUMED)


def _average_speed(project: Project) -> InUse:
    estimate = line_capacity(project).estimate
    if _main_tracks(project) == [2]:
        return InUse("", tr("single track only"))
    return figures([estimate[0].speed if estimate else None], OF_SECTIONS, NEEDS_SECTIONS)


def _station_length(project: Project, _row: int, _station: Station) -> InUse | None:
    is_counted = project.profile.useful_length_m is None
    return numbers([DEFAULT_USEFUL_LENGTH_M], ASSUMED) if is_counted else None


def displacement(project: Project, _row: int, flow: TrainFlow) -> InUse | None:
    if flow.category is Category.FREIGHT:
        return InUse("", tr("not needed"))
    if flow.category is not Category.HIGH_SPEED:
        return None
    method = project.mixed_traffic.displacement_method
    if method is type(method).TYPED:
        return None
    flows = traffic_displacement(project).flows
    found = (one.displacement for one in flows if one.category is Category.HIGH_SPEED)
    return figures(found, method.label, InUse("", method.label))


def _limit_pairs(project: Project, row: int, _limit: OtherLimit) -> InUse | None:
    caps = [cap.pairs for cap in other_limits(project).caps if cap.row == row]
    return numbers(caps, tr("freight")) if caps else None


def _limit_kind(_project: Project, _row: int, limit: OtherLimit) -> InUse:
    return InUse((LimitKind.STATION if limit.facility else LimitKind.OTHER).label, ASSUMED)


SETTINGS: Mapping[str, SettingRule] = {
    "traction": _traction,
    "window_min": lambda p: numbers((WINDOW_MIN_BY_TRACKS[n] for n in _main_tracks(p)), ASSUMED),
    "reliability": _reliability,
    "average_speed_kmh": _average_speed,
    "net_ratio": lambda project: figures(net_ratios(project).values(), OF_WAGONS),
}
CELLS: Mapping[tuple[str, str], CellRule] = {
    **{("sections", name): partial(run_time, name) for name in RUN_FIELDS},
    ("stations", "useful_length_m"): _station_length,
    ("flows", "displacement"): displacement,
    ("other_limits", "pairs"): _limit_pairs,
    ("other_limits", "kind"): _limit_kind,
}
