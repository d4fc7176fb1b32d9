"""How hot the traction motors' windings get along a run."""

from dataclasses import dataclass

import numpy as np

from railcap_engine.i18n import Label, tr
from railcap_engine.model.rolling_stock import CELSIUS
from railcap_engine.traction.formulas import COLD_RISE_C, winding_rise_c
from railcap_engine.traction.run.force_tables import TABLE_STEP_KMH, Array, read_only
from railcap_engine.traction.run.speed_curve import SpeedCurve
from railcap_engine.traction.train.characteristics import Motor
from railcap_engine.working import TEXTBOOK, Figure


@dataclass(frozen=True, eq=False)
class Heating:
    """The winding's rise over the air, for one type of locomotive."""

    locomotive: Label
    limit: Figure
    positions_m: Array
    rises_c: Array
    """These two are by point of the speed curve."""
    _steady_c: Array
    _remaining: Array

    @property
    def peak_c(self) -> float:
        return float(self.rises_c.max())

    @property
    def peak_m(self) -> float:
        return float(self.positions_m[self.rises_c.argmax()])

    @property
    def excess_c(self) -> float:
        return self.peak_c - self.limit.value

    def rises_at(self, positions_m: Array) -> Array:
        """Between the points too: a stretch held at the limit is one step, however long."""
        place = np.interp(positions_m, self.positions_m, np.arange(len(self.positions_m)))
        step = np.minimum(place.astype(int), len(self._steady_c) - 1)
        remaining = self._remaining[step] ** (place - step)
        rises: Array = winding_rise_c(self.rises_c[step], self._steady_c[step], remaining)
        return rises.clip(COLD_RISE_C)

    def peak(self, name: Label, inputs: dict[str, Figure], km: float) -> Figure:
        cold = Figure(tr("Winding rise at the start"), "τ_0", COLD_RISE_C, CELSIUS, source=TEXTBOOK)
        note = tr(
            "Step by step, τ = τ∞ + (τ − τ∞)·exp(−Δt/T), from the motor's current. "
            "The peak is at km {km:.1f}, on {locomotive}.",
            km=km,
            locomotive=self.locomotive,
        )
        inputs = {**inputs, "cold": cold}
        return Figure(name, "τ", self.peak_c, CELSIUS, "", inputs, TEXTBOOK, 1, note)


def heating_of(curve: SpeedCurve) -> Heating | None:
    """Of the locomotive that comes nearest to its limit. None if none has the data."""
    each = [
        Heating(unit.name, unit.rise_limit, curve.positions_m, *_rises(curve, index, unit.motor))
        for index, unit in enumerate(curve.dynamics.train.haulage.units)
        if unit.motor and unit.rise_limit
    ]
    return max(each, key=lambda heating: heating.excess_c, default=None)


def _rises(curve: SpeedCurve, index: int, motor: Motor) -> tuple[Array, Array, Array]:
    """The rise at each point; for each step, the steady rise and e^(-t / T)."""
    table = curve.dynamics.amperes_per_kn(index, motor.full_currents_a)
    rows = (curve.speeds_kmh[:-1] + curve.speeds_kmh[1:]) / (2 * TABLE_STEP_KMH)
    per_kn = table[(rows + 0.5).astype(int)]
    first, last = (effort * per_kn for effort in curve.end_efforts_kn)
    middle = (first + last) / 2
    # Simpson's rule, since the rise is far from straight in the current.
    at = [np.interp(a, motor.currents_a, motor.steady_rises_c) for a in (first, middle, last)]
    steady = (at[0] + 4 * at[1] + at[2]) / 6
    constants_s = 60 * np.interp(middle, motor.currents_a, motor.time_constants_min)
    remaining = np.exp(-np.diff(curve.times_s) / constants_s)
    rise: float = COLD_RISE_C
    rises = [rise]
    for gain, kept in zip(
        winding_rise_c(np.zeros_like(steady), steady, remaining).tolist(),
        remaining.tolist(),
        strict=True,
    ):
        rise = gain + kept * rise
        if rise < COLD_RISE_C:
            rise = COLD_RISE_C
        rises.append(rise)
    return read_only(np.array(rises)), read_only(steady), read_only(remaining)
