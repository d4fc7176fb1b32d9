"""The speed curve of a run, with its times, driving modes and work."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railcap_engine.traction.formulas import KMH_PER_MS
from railcap_engine.traction.run.force_tables import Array, Dynamics, read_only
from railcap_engine.traction.run.integrator import Trace, look_up
from railcap_engine.traction.run.route_cells import Cells
from railcap_engine.traction.train.resistance import Quadratic

_KJ_PER_KWH = 3600
_STEADY_MS2 = 1e-3
_DESIGN_SPEED_TOLERANCE_KMH = 0.5  # the effort table rounds the corner at the design point


class Mode(IntEnum):
    FULL_EFFORT = 0
    HOLDING = 1
    """At the limit, under part power or coasting."""
    HOLDING_BRAKED = 2
    BRAKING = 3


class Work(NamedTuple):
    """In kWh at the rim, summed from the start up to each point."""

    traction_kwh: Array
    braking_kwh: Array
    electric_braking_kwh: Array
    """The part of the braking that the electric brake does."""


@dataclass(frozen=True, eq=False)
class SpeedCurve:
    """Arrays by point, or by step, of which there is one less. Positions are the front's."""

    cells: Cells
    dynamics: Dynamics
    positions_m: Array
    energies: Array
    speeds_kmh: Array
    times_s: Array
    _steps_m: Array
    _at_full_effort: NDArray[np.bool_]

    @classmethod
    def from_trace(cls, trace: Trace, cells: Cells, dynamics: Dynamics) -> "SpeedCurve":
        positions_m, energies = np.array(trace.positions_m), np.array(trace.energies)
        steps_m, speeds_ms = np.diff(positions_m), np.sqrt(2 * energies)
        # Exact where the acceleration is constant. A step with no speed has no length either.
        mean_ms = np.maximum((speeds_ms[:-1] + speeds_ms[1:]) / 2, 1e-3)
        return cls(
            cells,
            dynamics,
            read_only(positions_m),
            read_only(energies),
            read_only(speeds_ms * KMH_PER_MS),
            _running_sum(steps_m / mean_ms),
            read_only(steps_m),
            read_only(np.array(trace.at_full_effort, dtype=bool)),
        )

    @property
    def time_s(self) -> float:
        return float(self.times_s[-1])

    def between(self, totals: Array, positions_m: list[float]) -> list[float]:
        """How much a running total, such as the time, grows from each position to the next."""
        growth: list[float] = np.diff(np.interp(positions_m, self.positions_m, totals)).tolist()
        return growth

    @cached_property
    def step_cells(self) -> NDArray[np.intp]:
        return read_only(
            np.searchsorted(self.cells.edges_m, self.positions_m[:-1], side="right") - 1
        )

    @cached_property
    def _grades(self) -> tuple[Array, Array]:
        """At each step's two ends."""
        cells, index = self.cells, self.step_cells
        slope = ((cells.grade_out - cells.grade_in) / np.diff(cells.edges_m))[index]
        first = cells.grade_in[index] + slope * (self.positions_m[:-1] - cells.edges_m[index])
        return first, first + slope * self._steps_m

    @cached_property
    def _accelerations_ms2(self) -> Array:
        return np.diff(self.energies) / self._steps_m

    def _needed_kn(self, resistance: Quadratic) -> tuple[Array, Array]:
        """The force that the motion called for at each step's two ends. Braking is negative."""
        train = self.dynamics.train
        inertia = self._accelerations_ms2 / train.ms2_per_specific
        basic, (first, last) = resistance.at(self.speeds_kmh), self._grades
        scale = train.weight_kn / 1000
        return (inertia + first + basic[:-1]) * scale, (inertia + last + basic[1:]) * scale

    @cached_property
    def end_efforts_kn(self) -> tuple[Array, Array]:
        """At each step's two ends; negative where the power is off."""
        first, last = self._needed_kn(self.dynamics.train.powered)
        return read_only(first), read_only(last)

    @cached_property
    def _forces_kn(self) -> tuple[Array, Array]:
        """Each step's mean effort and mean braking force."""
        first, last = self._needed_kn(self.dynamics.train.coasting)
        braking = np.where(self._at_full_effort, 0, _mean_above_zero(-first, -last))
        return _mean_above_zero(*self.end_efforts_kn), braking

    @cached_property
    def modes(self) -> NDArray[np.int_]:
        """By step."""
        pulling, braking = self._forces_kn
        modes = np.select(
            [self._at_full_effort, self._accelerations_ms2 < -_STEADY_MS2, braking > pulling],
            [Mode.FULL_EFFORT, Mode.BRAKING, Mode.HOLDING_BRAKED],
            Mode.HOLDING,
        )
        return read_only(modes)

    @cached_property
    def work(self) -> Work:
        pulling, braking = self._forces_kn
        speeds = (self.speeds_kmh[:-1] + self.speeds_kmh[1:]) / 2
        most = np.interp(speeds, self.dynamics.speeds_kmh, self.dynamics.electric_kn)
        forces = (pulling, braking, np.minimum(braking, most))
        return Work(*(_running_sum(force * self._steps_m / _KJ_PER_KWH) for force in forces))

    def first_below_design_speed_m(self) -> float | None:
        """Where, on a climb too steep for its design speed, the train is left below that speed."""
        train = self.dynamics.train
        design_kmh = min(train.design_speed_kmh, float(self.cells.limits_kmh.max()))
        slow = self.speeds_kmh[1:] < design_kmh - _DESIGN_SPEED_TOLERANCE_KMH
        failing = self._at_full_effort & slow & (self._accelerations_ms2 < _STEADY_MS2)
        energy = (design_kmh / KMH_PER_MS) ** 2 / 2
        pulling_in_curve = cache(self.dynamics.pulling)
        for step in np.flatnonzero(failing).tolist():
            pulling = pulling_in_curve(float(self.cells.radii_m[self.step_cells[step]]))
            if look_up(pulling, energy) < self._grades[1][step] * train.ms2_per_specific:
                return float(self.positions_m[step + 1])
        return None


def _running_sum(steps: Array) -> Array:
    return read_only(np.concatenate([[0.0], np.cumsum(steps)]))


def _mean_above_zero(first: Array, last: Array) -> Array:
    """The mean of the positive part of a quantity that is straight between two values."""
    high, low = np.maximum(first, last), np.minimum(first, last)
    crossing = np.maximum(high, 0) ** 2 / np.maximum(2 * (high - low), 1e-12)
    means: Array = np.where(low >= 0, (high + low) / 2, crossing)
    return means
