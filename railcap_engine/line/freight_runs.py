"""The freight trains' runs over the profile, kept by value so that scenarios share them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.model.line import Direction, Line, Section, Station
from railcap_engine.model.problems import Problem, errors_among
from railcap_engine.model.profile import Profile
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.model.traffic import Traffic
from railcap_engine.traction.run.departures import departures
from railcap_engine.traction.run.route import line_routes
from railcap_engine.traction.train.freight_train import Consist
from railcap_engine.working import Figure

if TYPE_CHECKING:
    from railcap_engine.traction.run.force_tables import Array


class SectionTimes(NamedTuple):
    pure: Figure
    start: Figure | None
    stop: Figure | None
    """None where the train could not start, or stop, there."""


@dataclass(frozen=True)
class TimedRun:
    by_row: Mapping[int, SectionTimes]
    """Empty if there are errors."""
    errors: tuple[Problem, ...]


@dataclass(frozen=True)
class PureRun:
    minutes_by_row: Mapping[int, float]
    """Empty if there are errors."""
    errors: tuple[Problem, ...] = ()
    train_fails: bool = False
    """Nothing is missing, but the train stalls or runs away."""
    total_min: float | None = None
    """Over the whole profile, which needs no sections."""


class _Clock(NamedTuple):
    """The time at each point of a run: all that is kept of its curve."""

    positions_m: "Array"
    times_s: "Array"

    def between(self, positions_m: list[float]) -> list[float]:
        import numpy as np

        times_s: list[float] = np.diff(np.interp(positions_m, *self)).tolist()
        return times_s


def timed_run(consist: Consist, direction: Direction, profile: Profile, line: Line) -> TimedRun:
    """Each section's pure time and additions, as on the Speed profile page."""
    return _timed_run(consist, direction, profile, _geometry(line))


def pure_run(consist: Consist, direction: Direction, profile: Profile, line: Line) -> PureRun:
    """Each section's pure time. The train is run once, wherever the stations stand."""
    return _pure_run(consist, direction, profile, _geometry(line))


@cached_by_identity
def _geometry(line: Line) -> Line:
    """The line with only what a run reads."""
    sections = tuple((s.from_station, s.to_station, s.length_km) for s in line.sections)
    return _bare_line(
        line.forward, sections, tuple((s.name, s.useful_length_m) for s in line.stations)
    )


@lru_cache(maxsize=512)
def _bare_line(
    forward: Direction,
    sections: tuple[tuple[str, str, float | None], ...],
    stations: tuple[tuple[str, float | None], ...],
) -> Line:
    return Line(
        forward=forward,
        sections=tuple(
            Section.model_construct(from_station=start, to_station=end, length_km=length_km)
            for start, end, length_km in sections
        ),
        stations=tuple(Station(name=name, useful_length_m=length) for name, length in stations),
    )


def _alone(
    stock: RollingStock, mass_t: float | None, direction: Direction, profile: Profile, line: Line
) -> Project:
    traffic = Traffic().model_copy(update={f"mass_{direction}_t": mass_t})
    groups = {"rolling_stock": stock, "profile": profile, "line": line, "traffic": traffic}
    return Project().model_copy(update=groups)


@lru_cache(maxsize=256)
def _timed_run(consist: Consist, direction: Direction, profile: Profile, line: Line) -> TimedRun:
    from railcap_engine.traction.run.running_times import run_trains  # numpy stays out of start-up

    runs = run_trains(_alone(consist.stock, consist.mass_t, direction, profile, line))
    run = runs.by_direction.get(direction)
    if run is None:
        return TimedRun(FrozenDict(), tuple(errors_among(runs.problems)))
    by_row = {
        section.row: SectionTimes(section.pure_min, section.start_min, section.stop_min)
        for section in run.sections
        if section.row is not None
    }
    return TimedRun(FrozenDict(by_row), ())


@lru_cache(maxsize=1024)
def _pure_run(consist: Consist, direction: Direction, profile: Profile, line: Line) -> PureRun:
    routes = line_routes(profile, line)
    route = routes.by_direction.get(direction)
    if route is None:
        return PureRun(FrozenDict(), tuple(errors_among(routes.problems)))
    curve = _flying_curve(consist, direction, profile, line.forward)
    if isinstance(curve, PureRun):
        return curve
    times_s = curve.between([halt.position_m for halt in route.stations])
    minutes = {row: time_s / 60 for row, time_s in zip(route.section_rows, times_s, strict=False)}
    return PureRun(FrozenDict(minutes), total_min=sum(times_s) / 60)


@lru_cache(maxsize=96)
def _flying_curve(
    consist: Consist, direction: Direction, profile: Profile, forward: Direction
) -> _Clock | PureRun:
    """The non-stop run over the whole profile, or why there is none."""
    from railcap_engine.traction.mass.run_limit import failure_problem
    from railcap_engine.traction.run.integrator import Runaway, Stall
    from railcap_engine.traction.run.stages import Course

    project = _alone(consist.stock, consist.mass_t, direction, profile, Line(forward=forward))
    leaving, problems = departures(project)
    departure = next((one for one in leaving if one.direction is direction), None)
    if departure is None:
        return PureRun(FrozenDict(), tuple(errors_among(problems)))
    course = Course(departure.train, departure.route, profile)
    try:
        curve = course.flying_run()
    except (Stall, Runaway) as failure:
        return PureRun(FrozenDict(), (failure_problem(course, failure, direction),), True)
    return _Clock(curve.positions_m, curve.times_s)
