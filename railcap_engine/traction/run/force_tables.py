"""The train's forces as tables over speed, which is all that the integrator knows of it."""

import math
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from railcap_engine.model.rolling_stock import BrakeShoes
from railcap_engine.traction import formulas
from railcap_engine.traction.train.assembly import Train
from railcap_engine.traction.train.locomotives import Haulage
from railcap_engine.traction.train.resistance import Quadratic

Array: TypeAlias = NDArray[np.float64]

TABLE_STEP_KMH = 0.25
RADIUS_STEP_M = 5
"""Radii are rounded down to this, so that curves share their tables."""
_HEADROOM_KMH = 10  # a trial step may pass the limit


class _Curves(NamedTuple):
    speeds_kmh: Array
    rated_kn: list[Array]
    adhesion_kn: list[Array]
    electric_kn: Array
    friction: Array


@lru_cache(maxsize=8)
def _curves(haulage: Haulage, shoes: BrakeShoes, top_kmh: int) -> _Curves:
    """What does not change with the mass of the wagons."""
    speeds = np.arange(0, top_kmh + _HEADROOM_KMH, TABLE_STEP_KMH, dtype=float)
    each: list[float] = speeds.tolist()
    return _Curves(
        speeds,
        [np.array([*map(unit.rated_kn, each)]) * unit.effort_factor for unit in haulage.units],
        [np.array([*map(unit.adhesion_kn, each)]) for unit in haulage.units],
        np.sum([[*map(unit.electric_brake_kn, each)] for unit in haulage.units], axis=0),
        np.array([formulas.shoe_friction(shoes, speed) for speed in each]),
    )


def resistance_over(resistance: Quadratic, speeds_kmh: Array) -> Array:
    return resistance.a + (resistance.b + resistance.c * speeds_kmh) * speeds_kmh


class Dynamics:
    """Specific forces in N/kN, and accelerations on level track in m/s², up to a speed."""

    def __init__(self, train: Train, top_kmh: float) -> None:
        stock = train.stock
        self.train = train
        self._curves = curves = _curves(train.haulage, stock.brake_shoes, math.ceil(top_kmh))
        self.speeds_kmh = curves.speeds_kmh
        self.emergency = 1000 * curves.friction * train.braking_ratio
        self.coasting = resistance_over(train.coasting, self.speeds_kmh)
        self._powered = resistance_over(train.powered, self.speeds_kmh)
        self.electric_kn: Array = curves.electric_kn * stock.electric_braking
        electric = 1000 * self.electric_kn / train.weight_kn
        self.planned: Array = (
            stock.planned_braking_share * self.emergency + electric + self.coasting
        )
        self._pulling: dict[float, list[float]] = {}

    def _efforts_kn(self, radius_m: float) -> list[Array]:
        """By unit."""
        curves, efforts = self._curves, []
        for index, unit in enumerate(self.train.haulage.units):
            on_adhesion, on_effort = unit.curve_factors(radius_m)
            usable = np.minimum(curves.rated_kn[index], curves.adhesion_kn[index] * on_adhesion)
            efforts.append(usable * (unit.count * on_effort))
        return efforts

    def pulling(self, radius_m: float) -> list[float]:
        """The acceleration under full effort in a curve of this radius."""
        if radius_m not in self._pulling:
            net = 1000 * sum(self._efforts_kn(radius_m)) / self.train.weight_kn - self._powered
            self._pulling[radius_m] = (net * self.train.ms2_per_specific).tolist()
        return self._pulling[radius_m]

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
        stops_m += speeds / formulas.KMH_PER_MS * (base_s - slope_s * grade / force)
        return np.array([np.interp(distance_m, row, speeds) for row in stops_m])
