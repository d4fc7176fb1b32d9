"""Checks that trains are not too heavy or too long, and that packets have enough tracks."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from railcap_engine.caching import FrozenDict
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.carrying import loading_of
from railcap_engine.line.checks import TRACKS_FOR_PACKETS
from railcap_engine.model.line import Direction, Line, Section, Station
from railcap_engine.model.profile import Profile
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.planning.measures.edits import updated
from railcap_engine.traction.mass.couplers import coupler_loads, coupler_warnings
from railcap_engine.traction.mass.standard import Limit, MassStandards, Standard, mass_standard
from railcap_engine.traction.train.locomotives import find_locomotive
from railcap_engine.traction.wording import in_direction
from railcap_engine.working import Figure

_NO_LINE, _NO_SECTION, _NO_STATION = Line(), Section(), Station()


class Fault(NamedTuple):
    key: Hashable
    """Equal for the same fault in two projects."""
    message: Label


class MassCheck(NamedTuple):
    faults: tuple[Fault, ...]
    couplers: tuple[Label, ...]
    """Only warnings: the limits are unconfirmed, and a pusher lifts them."""
    unchecked: tuple[Fault, ...]
    """Why a train could not be checked against a mass standard."""


def packet_faults(line: Line) -> Iterator[Fault]:
    few = {s.name: s.tracks for s in line.stations if s.tracks and s.tracks < TRACKS_FOR_PACKETS}
    for section in line.sections if few else ():
        share = line.packet_share if section.packet_share is None else section.packet_share
        if not share or (section.main_tracks or line.main_tracks) == 2:
            continue
        for name in (section.from_station, section.to_station):
            if tracks := few.pop(name, None):
                message = tr(
                    "Packets need at least 3 tracks at {station}, which has {tracks}. "
                    "Add a track or drop the packets.",
                    station=name,
                    tracks=tracks,
                )
                yield Fault(name, message)


def check_masses(project: Project) -> MassCheck:
    """Each type of train against the ruling grade, the tracks, starting, the run and couplers."""
    faults: list[Fault] = []
    couplers: list[Label] = []
    unchecked: list[Fault] = []
    line = line_for_traction(project.line)
    for haul in loading_of(project).hauls:
        standards = _standards(hauled_by(project, haul.name).rolling_stock, project.profile, line)
        trains = [(standards.by_direction.get(d), mass) for d, mass in haul.mass.items()]
        known = [(standard, mass) for standard, mass in trains if standard]
        if len(known) < len(trains):
            unchecked.append(_unchecked(project, standards))
        faults += [fault for standard, mass in known for fault in _overloads(standard, mass.value)]
        if known:
            # One warning a train, for its worse direction: the rest would only repeat it.
            standard, mass = max(known, key=lambda train: _coupler_use(*train))
            couplers += [problem.message for problem in coupler_warnings(standard, mass.value)[:1]]
    return MassCheck(
        tuple(dict.fromkeys(faults)),
        tuple(dict.fromkeys(couplers)),
        tuple(dict.fromkeys(unchecked)),
    )


def line_for_traction(line: Line) -> Line:
    """The line with only what traction reads, so that scenarios can share its results."""
    sections = (
        updated(
            _NO_SECTION, from_station=s.from_station, to_station=s.to_station, length_km=s.length_km
        )
        for s in line.sections
    )
    stations = (
        updated(_NO_STATION, name=s.name, useful_length_m=s.useful_length_m) for s in line.stations
    )
    return updated(
        _NO_LINE, forward=line.forward, sections=tuple(sections), stations=tuple(stations)
    )


@lru_cache(maxsize=512)
def _standards(stock: RollingStock, profile: Profile, line: Line) -> MassStandards:
    groups = {"rolling_stock": stock, "profile": profile, "line": line}
    quick = mass_standard(Project().model_copy(update=groups), with_run=False)
    if not quick.by_direction or not profile.profile_elements:
        return quick
    # A run that stops nowhere is the same wherever the stations stand, so scenarios share it.
    run_line = line if profile.run_stops else updated(_NO_LINE, forward=line.forward)
    run = _with_run(stock, profile, run_line)
    found = {
        direction: _with_run_limits(standard, run.by_direction.get(direction))
        for direction, standard in quick.by_direction.items()
    }
    return replace(quick, by_direction=FrozenDict(found))


@lru_cache(maxsize=64)
def _with_run(stock: RollingStock, profile: Profile, line: Line) -> MassStandards:
    groups = {"rolling_stock": stock, "profile": profile, "line": line}
    return mass_standard(Project().model_copy(update=groups))


def _with_run_limits(quick: Standard, run: Standard | None) -> Standard:
    """The run's limits come in whole steps, so they count only where they lower the standard."""
    norm_t, limits = quick.norm.value, run.limits.items() if run else ()
    lower = {key: one for key, one in limits if key not in quick.limits and one.value < norm_t}
    return replace(quick, limits=FrozenDict({**quick.limits, **lower}))


def allowed_masses_t(project: Project) -> dict[Direction, float]:
    """The mass standard that the checks hold the project's locomotive to."""
    line = line_for_traction(project.line)
    standards = _standards(project.rolling_stock, project.profile, line).by_direction
    return {direction: standard.norm.value for direction, standard in standards.items()}


def hauled_by(project: Project, locomotive: str) -> Project:
    """The project with this locomotive chosen. A name that it does not know changes nothing."""
    stock = project.rolling_stock
    if not locomotive or find_locomotive(stock, locomotive) is None:
        return project
    return project.model_copy(update={"rolling_stock": updated(stock, locomotive=locomotive)})


def _coupler_use(standard: Standard, mass: Figure) -> float:
    return max(load.force.value / load.limit.value for load in coupler_loads(standard, mass))


def _overloads(standard: Standard, mass_t: float) -> Iterator[Fault]:
    for limit, allowed in standard.limits.items():
        if mass_t <= allowed.value + TOLERANCE:
            continue
        values = {
            "mass": mass_t,
            "locomotive": standard.haulage.name,
            "allowed": allowed.value,
        }
        if limit is Limit.LENGTH:
            message = tr(
                "{mass:.0f} t with {locomotive} is too long for {length:.0f} m tracks, "
                "which hold {allowed:.0f} t.",
                length=standard.basis.useful_length.value,
                **values,
            )
        else:
            message = tr(
                "{mass:.0f} t is too heavy for {locomotive}: {limit} allows {allowed:.0f} t.",
                limit=limit.label,
                **values,
            )
            message = in_direction(standard.direction, message)
        key = limit, mass_t, standard.stock.locomotive, limit is Limit.LENGTH or standard.direction
        yield Fault(key, message)


def _unchecked(project: Project, standards: MassStandards) -> Fault:
    reason: Label = tr("It needs a locomotive, the wagons and the ruling grades.")
    if project.rolling_stock.has_wagons and standards.problems:
        reason = min(standards.problems, key=lambda problem: problem.severity).label
    return Fault(reason, joined((tr("The train mass was not checked."), reason), " "))
