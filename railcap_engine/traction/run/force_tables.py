"""The train's forces as tables over speed, which is all that the integrator knows of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import repeat
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from railcap_engine.model.rolling_stock import BrakeShoes
from railcap_engine.traction import formulas
from railcap_engine.traction.train.assembly import Train
from railcap_engine.traction.train.locomotives import Haulage

Array: TypeAlias = NDArray[np.float64]
AnyArray = TypeVar("AnyArray", bound=NDArray[Any])

TABLE_STEP_KMH = 0.25
RADIUS_STEP_M = 5
"""Radii are rounded down to this, so that curves share their tables."""
_HEADROOM_KMH = 10  # a trial step may pass the limit


def read_only(array: AnyArray) -> AnyArray:
    """The array, locked so that it can be part of a cached result."""
    array.setflags(write=False)
    return array


class _Curves(NamedTuple):
    speeds_kmh: Array
    rated_kn: tuple[tuple[float, ...], ...]
    adhesion_kn: tuple[tuple[float, ...], ...]
    """These two are by unit, of one locomotive."""
    electric_kn: Array
    friction: Array


@lru_cache(maxsize=8)
def _curves(haulage: Haulage, shoes: BrakeShoes, top_kmh: int) -> _Curves:
    """What does not change with the mass of the wagons."""
    speeds = np.arange(0, top_kmh + _HEADROOM_KMH, TABLE_STEP_KMH, dtype=float)
    each: list[float] = speeds.tolist()
    units = haulage.units
    return _Curves(
        read_only(speeds),
        tuple(tuple(map(u.rated_kn, each)) for u in units),
        tuple(tuple(map(u.adhesion_kn, each)) for u in units),
        read_only(np.sum([[*map(u.electric_brake_kn, each)] for u in units], axis=0)),
        read_only(np.array([*map(formulas.SHOE_FRICTION[shoes], each)])),
    )


@lru_cache(maxsize=256)
def _efforts_kn(haulage: Haulage, shoes: BrakeShoes, top_kmh: int, radius_m: float) -> Array:
    """The usable effort of all the locomotives in a curve of this radius."""
    curves = _curves(haulage, shoes, top_kmh)
    efforts = np.zeros_like(curves.speeds_kmh)
    for unit, rated, grip in zip(haulage.units, curves.rated_kn, curves.adhesion_kn, strict=True):
        factor, *in_curve = map(repeat, (unit.effort_factor, *unit.curve_factors(radius_m)))
        usable = map(formulas.usable_effort_kn, rated, factor, grip, *in_curve)
        efforts += unit.count * np.fromiter(usable, float)
    return read_only(efforts)


@dataclass(frozen=True, eq=False)
class Dynamics:
    """Specific forces in N/kN, and accelerations on level track in m/s², up to a speed."""

    train: Train
    top_kmh: float

    @cached_property
    def _curves(self) -> _Curves:
        return _curves(self.train.haulage, self.train.stock.brake_shoes, math.ceil(self.top_kmh))

    @property
    def speeds_kmh(self) -> Array:
        return self._curves.speeds_kmh

    @cached_property
    def emergency(self) -> Array:
        return read_only(formulas.emergency_force(self._curves.friction, self.train.braking_ratio))

    @cached_property
    def coasting(self) -> Array:
        return read_only(self.train.coasting.at(self.speeds_kmh))

    @cached_property
    def _powered(self) -> Array:
        return read_only(self.train.powered.at(self.speeds_kmh))

    @property
    def electric_kn(self) -> Array:
        return self._curves.electric_kn * self.train.stock.electric_braking

    @property
    def planned(self) -> Array:
        """The force of planned braking, with the electric brake and the resistance."""
        electric = 1000 * self.electric_kn / self.train.weight_kn
        return self.train.stock.planned_braking_share * self.emergency + electric + self.coasting

    def amperes_per_kn(self, index: int, full_currents_a: Sequence[float]) -> Array:
        """One motor's current in this unit for each kN of the train's effort.

        Unlike locomotives share the effort in proportion to their effort curves.
        """
        units, rated = self.train.haulage.units, np.array(self._curves.rated_kn)
        speeds, efforts = zip(*units[index].points, strict=True)
        current, effort = (
            np.interp(self.speeds_kmh, speeds, y) for y in (full_currents_a, efforts)
        )
        whole = np.array([unit.count for unit in units]) @ rated
        per_kn: Array = current * rated[index] / np.maximum(effort * whole, 1e-9)
        return per_kn

    def pulling(self, radius_m: float) -> list[float]:
        """The acceleration under full effort in a curve of this radius."""
        train, stock = self.train, self.train.stock
        efforts = _efforts_kn(train.haulage, stock.brake_shoes, math.ceil(self.top_kmh), radius_m)
        net = formulas.specific_force(efforts, train.mass_t, stock.gravity_ms2) - self._powered
        table: list[float] = (net * self.train.ms2_per_specific).tolist()
        return table

    def slowing(self) -> list[float]:
        """The deceleration under planned braking."""
        if constant := self.train.stock.deceleration_ms2:
            return [constant] * len(self.speeds_kmh)
        table: list[float] = (self.planned * self.train.ms2_per_specific).tolist()
        return table

    @property
    def breakaway_ms2(self) -> float:
        """What starting from rest takes beyond the resistance to motion."""
        train = self.train
        at_rest = train.mix.starting_resistance.value if train.mix else 0
        return max(at_rest - train.powered.a, 0) * train.ms2_per_specific

    def stopping_speeds_kmh(self, grades: Array, distance_m: float) -> Array:
        """For each grade, the speed from which an emergency stop takes this distance."""
        train, every = self.train, round(1 / TABLE_STEP_KMH)
        speeds, force = self.speeds_kmh[::every], self.emergency[::every]
        grade = grades[:, np.newaxis]
        slowing = (force + self.coasting[::every] + grade) * train.ms2_per_specific
        middle = np.maximum((slowing[:, 1:] + slowing[:, :-1]) / 2, 1e-9)
        stops_m = np.zeros_like(slowing)
        stops_m[:, 1:] = np.cumsum(
            np.diff((speeds / formulas.KMH_PER_MS) ** 2) / 2 / middle, axis=1
        )
        base_s, slope_s = formulas.preparation_terms(train.axles)
        stops_m += (
            speeds
            / formulas.KMH_PER_MS
            * formulas.preparation_time_s(base_s, slope_s, grade, force)
        )
        return np.array([np.interp(distance_m, row, speeds) for row in stops_m])
