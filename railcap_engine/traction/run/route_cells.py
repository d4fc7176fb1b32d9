"""The first stage of a run: the route cut into cells, each with one limit and a straight grade."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from railcap_engine.model.profile import GradeTaken, Profile
from railcap_engine.traction import formulas
from railcap_engine.traction.run.force_tables import RADIUS_STEP_M, Array, Dynamics, read_only
from railcap_engine.traction.run.route import Route, Track

POSITION_DECIMALS = 4
_GRADE_DECIMALS = 6


class _Columns(NamedTuple):
    bounds_m: Array
    grades: Array
    resisting: Array
    """The grade with curves and extra resistance."""
    rises_mm: Array
    climbs_mm: Array
    radii_m: Array
    limits_kmh: Array


@lru_cache(maxsize=4)
def _columns(track: Track) -> _Columns:
    _, _, grades, drags, radii, limits, _ = np.array(track.elements, dtype=float).T
    radii = np.minimum(radii, formulas.DIESEL_CURVE_M)  # no wider curve cuts the effort
    columns = (
        np.array(track.bounds_m),
        grades,
        grades + drags,
        np.array(track.rises_mm),
        np.array(track.climbs_mm),
        radii // RADIUS_STEP_M * RADIUS_STEP_M,
        limits,
    )
    return _Columns(*map(read_only, columns))


def highest_limit_kmh(track: Track) -> float:
    return float(_columns(track).limits_kmh.max())


@dataclass(frozen=True)
class Cells:
    """Positions are those of the train's front. There is one edge more than there are cells."""

    edges_m: Array
    grade_in: Array
    grade_out: Array
    """What the train meets at each cell's ends, with curves and extra resistance."""
    radii_m: Array
    limits_kmh: Array
    """Held until the tail has cleared, and lowered on descents."""
    targets_kmh: Array
    """The limit less the allowance on a long descent."""
    station_edges: tuple[int, ...]


def cut_route(route: Route, dynamics: Dynamics, profile: Profile) -> Cells:
    train, columns = dynamics.train, _columns(route.track)
    bounds, length_m = columns.bounds_m, train.length_m
    stations = np.round([halt.position_m for halt in route.stations], POSITION_DECIMALS)
    cuts = np.round(np.concatenate([bounds, bounds + length_m]), POSITION_DECIMALS)
    edges = np.unique(np.concatenate([cuts[cuts < stations[-1]], stations]))
    middles = (edges[:-1] + edges[1:]) / 2
    front = np.minimum(np.searchsorted(bounds, middles), len(bounds) - 1) - 1
    tail = np.maximum(np.searchsorted(bounds, middles - length_m) - 1, 0)

    def met(grades: Array, heights_mm: Array) -> tuple[Array, Array]:
        if profile.grade_taken is GradeTaken.FRONT:
            return grades[front], grades[front]
        behind = np.minimum(edges - length_m, 0) * grades[0]
        under = np.interp(edges, bounds, heights_mm) - np.interp(
            edges - length_m, bounds, heights_mm
        )
        mean = np.round((under - behind) / length_m, _GRADE_DECIMALS)
        return mean[:-1], mean[1:]

    spans = np.column_stack([tail, front + 1]).ravel()
    limits = np.minimum.reduceat(np.append(columns.limits_kmh, np.inf), spans)[::2]
    limits = np.minimum(limits, train.top_speed_kmh)
    if profile.descent_limit:
        real = np.minimum(*met(columns.grades, columns.rises_mm))
        limits = np.minimum(limits, _descent_limits_kmh(dynamics, real))
    targets = limits
    if profile.descent_allowance and train.is_freight:
        allowances = _allowances_kmh(columns, profile.long_descent_m)[front]
        targets = np.maximum(limits - allowances, limits / 2)
    grade_in, grade_out = met(columns.resisting, columns.climbs_mm)
    return Cells(
        read_only(edges),
        read_only(grade_in),
        read_only(grade_out),
        read_only(columns.radii_m[front]),
        read_only(limits),
        read_only(targets),
        tuple(np.searchsorted(edges, stations).tolist()),
    )


def _descent_limits_kmh(dynamics: Dynamics, grades: Array) -> Array:
    limits = np.full_like(grades, np.inf)
    steep = grades < -formulas.STEEP_DESCENT_GRADE
    for chosen, distance_m in zip(
        ((grades < 0) & ~steep, steep), formulas.EMERGENCY_DISTANCES_M, strict=True
    ):
        if chosen.any():
            met = grades[chosen]
            whole = np.arange(np.floor(met.min()), np.ceil(met.max()) + 1)
            limits[chosen] = np.interp(met, whole, dynamics.stopping_speeds_kmh(whole, distance_m))
    return limits


def _allowances_kmh(columns: _Columns, long_m: float) -> Array:
    """By element."""
    falls = columns.grades <= -formulas.LONG_DESCENT_GRADE
    descent = np.cumsum(~falls)
    is_long = np.bincount(descent, np.diff(columns.bounds_m) * falls)[descent] >= long_m - 1e-6
    steps = formulas.DESCENT_ALLOWANCES_KMH
    by_grade = np.array(list(steps.values()))[np.searchsorted(list(steps), -columns.grades)]
    return np.where(falls & is_long, by_grade, 0.0)
