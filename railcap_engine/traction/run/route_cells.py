"""The first stage of a run: the route cut into cells, each with one limit and a straight grade."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from railcap_engine.model.profile import GradeTaken, Profile
from railcap_engine.traction import formulas
from railcap_engine.traction.run.force_tables import RADIUS_STEP_M, Array, Dynamics, read_only
from railcap_engine.traction.run.route import Route, Track
from railcap_engine.traction.train.assembly import Train

POSITION_DECIMALS = 4
_GRADE_DECIMALS = 6
_LEVEL = 1e-4  # ‰; rounding must not make a descent of level track
_GRADE_STEP = 0.5  # a descent's limit follows the grade under the train this closely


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
    radii = (radii + 1e-6) // RADIUS_STEP_M * RADIUS_STEP_M
    # Like neighbours are one element, so that how the profile is cut makes no difference.
    traits = np.round([grades, drags, radii, limits], _GRADE_DECIMALS)
    firsts = np.flatnonzero(np.append(True, (traits[:, 1:] != traits[:, :-1]).any(axis=0)))
    bounds = np.append(firsts, len(grades))
    columns = (
        np.array(track.bounds_m)[bounds],
        grades[firsts],
        (grades + drags)[firsts],
        np.array(track.rises_mm)[bounds],
        np.array(track.climbs_mm)[bounds],
        radii[firsts],
        limits[firsts],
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


class _UnderTrain:
    """What lies under the train while its front is in each cell."""

    def __init__(self, columns: _Columns, edges: Array, train: Train, taken: GradeTaken) -> None:
        bounds, middles = columns.bounds_m, (edges[:-1] + edges[1:]) / 2
        self._bounds, self._edges, self._length_m, self._taken = (
            bounds,
            edges,
            train.length_m,
            taken,
        )
        self.front = np.minimum(np.searchsorted(bounds, middles), len(bounds) - 1) - 1
        tail = np.maximum(np.searchsorted(bounds, middles - self._length_m) - 1, 0)
        spans = np.column_stack([tail, self.front + 1]).ravel()
        posted = np.minimum.reduceat(np.append(columns.limits_kmh, np.inf), spans)[::2]
        self.limits_kmh: Array = np.minimum(posted, train.top_speed_kmh)

    def grades(self, grades: Array, heights_mm: Array) -> Array:
        """Two rows: at each cell's start, and at its end."""
        if self._taken is GradeTaken.FRONT:
            return np.array([grades[self.front]] * 2)
        tails = self._edges - self._length_m
        ahead, behind = (np.interp(at, self._bounds, heights_mm) for at in (self._edges, tails))
        rise = ahead - behind - np.minimum(tails, 0) * grades[0]
        mean = np.round(rise / self._length_m, _GRADE_DECIMALS)
        return np.array([mean[:-1], mean[1:]])


def _crossings_m(starts_m: Array, ends_m: Array, grades: Array) -> Array:
    """Where the grade under the train, in these cells, passes a whole number of steps downhill."""
    levels = -np.arange(0, -grades.min(), _GRADE_STEP)[:, np.newaxis]
    level, cell = np.nonzero((grades.min(axis=0) < levels) & (levels < grades.max(axis=0)))
    share = (levels[level, 0] - grades[0, cell]) / (grades[1, cell] - grades[0, cell])
    places_m: Array = starts_m[cell] + share * (ends_m - starts_m)[cell]
    return places_m.round(POSITION_DECIMALS)


def cut_route(route: Route, dynamics: Dynamics, profile: Profile) -> Cells:
    train, columns = dynamics.train, _columns(route.track)
    bounds = columns.bounds_m
    stations = np.round([halt.position_m for halt in route.stations], POSITION_DECIMALS)
    cuts = np.round(np.concatenate([bounds, bounds + train.length_m]), POSITION_DECIMALS)
    edges = np.unique(np.concatenate([cuts[cuts < stations[-1]], stations]))
    under = _UnderTrain(columns, edges, train, profile.grade_taken)
    limits = under.limits_kmh
    if profile.descent_limit and columns.grades.min() < 0:
        by_grade = _descent_limit(dynamics, float(columns.grades.min()))
        real = under.grades(columns.grades, columns.rises_mm)
        if (slowed := by_grade(real.min(axis=0)) < limits).any():
            edges = np.union1d(
                edges, _crossings_m(edges[:-1][slowed], edges[1:][slowed], real[:, slowed])
            )
            under = _UnderTrain(columns, edges, train, profile.grade_taken)
            steepest = under.grades(columns.grades, columns.rises_mm).min(axis=0)
            limits = np.minimum(under.limits_kmh, by_grade(steepest))
    targets = limits
    if profile.descent_allowance and train.is_freight:
        allowances = _allowances_kmh(columns, profile.long_descent_m)[under.front]
        targets = np.maximum(limits - allowances, limits / 2)
    grade_in, grade_out = under.grades(columns.resisting, columns.climbs_mm)
    return Cells(
        read_only(edges),
        read_only(grade_in),
        read_only(grade_out),
        read_only(columns.radii_m[under.front]),
        read_only(limits),
        read_only(targets),
        tuple(np.searchsorted(edges, stations).tolist()),
    )


def _descent_limit(dynamics: Dynamics, steepest: float) -> Callable[[Array], Array]:
    """The speed allowed, as a function of the grade.

    A steep descent is allowed a longer stop, but never more speed than a gentler one.
    """
    whole = np.arange(np.floor(steepest), 1, dtype=float)
    gentle_m, steep_m = formulas.EMERGENCY_DISTANCES_M
    gentle = whole[whole >= -formulas.STEEP_DESCENT_GRADE]
    short = dynamics.stopping_speeds_kmh(gentle, gentle_m)
    long = dynamics.stopping_speeds_kmh(whole, steep_m)

    def limits_kmh(grades: Array) -> Array:
        # Past its steepest grade, `short` keeps that grade's speed.
        allowed = np.minimum(np.interp(grades, gentle, short), np.interp(grades, whole, long))
        return np.where(grades < -_LEVEL, allowed, np.inf)

    return limits_kmh


def _allowances_kmh(columns: _Columns, long_m: float) -> Array:
    """By element."""
    falls = columns.grades <= -formulas.LONG_DESCENT_GRADE
    descent = np.cumsum(~falls)
    is_long = np.bincount(descent, np.diff(columns.bounds_m) * falls)[descent] >= long_m - 1e-6
    steps = formulas.DESCENT_ALLOWANCES_KMH
    by_grade = np.array(list(steps.values()))[np.searchsorted(list(steps), -columns.grades)]
    return np.where(falls & is_long, by_grade, 0.0)
