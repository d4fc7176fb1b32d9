"""The published formulas of traction. Speeds are in km/h, and specific forces in N/kN."""

import math
from typing import TYPE_CHECKING, TypeVar

from railcap_engine.expressions import round_down
from railcap_engine.model.rolling_stock import Adhesion, BrakeShoes

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Values = TypeVar("Values", float, "NDArray[np.float64]")
"""One number, or a table of them."""

KMH_PER_MS = 3.6
MASS_STEP_T = 50
STOPPING_MARGIN_M = 10
ELECTRIC_CURVE_M = 500
DIESEL_CURVE_M = 800
FREIGHT_TOP_SPEED_KMH = 80
"""Assumed where none is typed."""
COLD_RISE_C = 15
"""A winding starts this far above the air, and never cools below it [textbook]."""
NEWTONS_PER_TONNE = 9.81
"""In one N/kN."""
LONG_DESCENT_GRADE = 4
STEEP_DESCENT_GRADE = 6
EMERGENCY_DISTANCES_M = (1000, 1200)
"""Allowed on a descent up to STEEP_DESCENT_GRADE, and on a steeper one [unconfirmed]."""
DESCENT_ALLOWANCES_KMH = {12: 4, 14: 5, 16: 6, 18: 7, float("inf"): 8}
"""How far below the limit a freight train is timed, by the descent's steepest grade [textbook]."""


def ruling_grade_mass_t(
    effort_kn: float, loco_t: float, w_loco: float, w_wagons: float, grade: float, gravity: float
) -> float:
    """Q = (F - (w_loco + i) * P * g) / ((w_wagons + i) * g), F in N [Khusenov et al., 2025]."""
    return (1000 * effort_kn - (w_loco + grade) * loco_t * gravity) / ((w_wagons + grade) * gravity)


def track_length_mass_t(load_per_metre_t: float, useful_m: float, loco_m: float) -> float:
    """Q = p * (l_useful - l_loco - 10) [Khusenov et al., 2025]."""
    return load_per_metre_t * (useful_m - loco_m - STOPPING_MARGIN_M)


def starting_mass_t(
    effort_kn: float, loco_t: float, w_start: float, grade: float, gravity: float
) -> float:
    """Q = F_start / ((w_start + i) * g) - P, F in N [textbook]."""
    return 1000 * effort_kn / ((w_start + grade) * gravity) - loco_t


def in_whole_steps_t(mass_t: float) -> int:
    """A mass rounded down to the step in which standards are set."""
    return MASS_STEP_T * round_down(mass_t / MASS_STEP_T)


def train_length_m(loco_m: float, wagons_t: float, load_per_metre_t: float) -> float:
    """l = l_loco + Q / p."""
    return loco_m + wagons_t / load_per_metre_t


def starting_resistance(axle_load_t: float) -> float:
    """w_start = 28 / (q0 + 7) [textbook]."""
    return 28 / (axle_load_t + 7)


def plain_starting_resistance(axle_load_t: float) -> float:
    """w_start = 142 / (q0 + 7), on plain bearings [unconfirmed]."""
    return 142 / (axle_load_t + 7)


def basic_resistance(a: float, b: float, c: float, speed_kmh: Values) -> Values:
    """w = a + b v + c v^2 [textbook]."""
    return a + b * speed_kmh + c * speed_kmh**2


def loaded_resistance(
    a: float, b: float, c: float, speed_kmh: float, base: float, axle_load_t: float
) -> float:
    """w = base + (a + b v + c v^2) / q0 [textbook]."""
    return base + basic_resistance(a, b, c, speed_kmh) / axle_load_t


def loaded_resistance_per_tonne(
    a: float, b: float, c: float, speed_kmh: float, base: float, axle_load_t: float
) -> float:
    """The same in N/kN, from coefficients that are published in N/t."""
    return loaded_resistance(a, b, c, speed_kmh, base, axle_load_t) / NEWTONS_PER_TONNE


def specific_force(force_kn: Values, mass_t: float, gravity: float) -> Values:
    """f = 1000 F / (m g), in N/kN."""
    return 1000 * force_kn / (mass_t * gravity)


def curve_length_m(radius_m: float, angle_deg: float) -> float:
    return radius_m * angle_deg * math.pi / 180


def curve_resistance(radius_m: float) -> float:
    """w = 700 / R [textbook]."""
    return 700 / radius_m


def curve_resistance_by_angle(angle_deg: float, length_m: float) -> float:
    """w = 12.2 * angle / length [textbook]."""
    return 12.2 * angle_deg / length_m


def electric_curve_factor(radius_m: float) -> float:
    """On the effort: (250 + 1.55 R) / (500 + 1.1 R) under 500 m [Khusenov et al., 2025]."""
    return (250 + 1.55 * radius_m) / (500 + 1.1 * radius_m)


def diesel_curve_factor(radius_m: float) -> float:
    """On the adhesion limit: 3.5 R / (400 + 3 R) under 800 m [unconfirmed]."""
    return 3.5 * radius_m / (400 + 3 * radius_m)


def ac_electric_adhesion(speed_kmh: float) -> float:
    """psi = 0.28 + 4 / (50 + 6 v) - 0.0006 v, for the VL series [textbook]."""
    return 0.28 + 4 / (50 + 6 * speed_kmh) - 0.0006 * speed_kmh


def diesel_adhesion(speed_kmh: float) -> float:
    """psi = 0.118 + 5 / (27.5 + v) [textbook]."""
    return 0.118 + 5 / (27.5 + speed_kmh)


def adhesion_limit_kn(adhesion: float, mass_t: float, gravity: float) -> float:
    """F = psi * P * g [textbook]."""
    return adhesion * mass_t * gravity


def usable_effort_kn(
    rated_kn: float, factor: float, grip_kn: float, on_grip: float, on_effort: float
) -> float:
    """The rated effort within the adhesion limit, with what a curve does to either."""
    return min(rated_kn * factor, grip_kn * on_grip) * on_effort


def winding_rise_c(rise_c: Values, steady_c: Values, remaining: Values) -> Values:
    """tau = tau_inf + (tau_0 - tau_inf) * remaining, with remaining = e^(-t / T) [textbook]."""
    return steady_c + (rise_c - steady_c) * remaining


def cast_iron_friction(speed_kmh: float) -> float:
    """phi = 0.27 (v + 100) / (5 v + 100) [textbook]."""
    return 0.27 * (speed_kmh + 100) / (5 * speed_kmh + 100)


def composite_friction(speed_kmh: float) -> float:
    """phi = 0.36 (v + 150) / (2 v + 150) [textbook]."""
    return 0.36 * (speed_kmh + 150) / (2 * speed_kmh + 150)


ADHESION = {Adhesion.AC_ELECTRIC: ac_electric_adhesion, Adhesion.DIESEL: diesel_adhesion}
SHOE_FRICTION = {BrakeShoes.CAST_IRON: cast_iron_friction, BrakeShoes.COMPOSITE: composite_friction}


def emergency_force(friction: Values, braking_ratio: float) -> Values:
    """b = 1000 * phi * theta, in N/kN [textbook]."""
    return 1000 * friction * braking_ratio


def preparation_time_s(base_s: float, slope_s: float, grade: Values, force: Values) -> Values:
    """t = a - c * i / b, with a and c from `preparation_terms` [textbook]."""
    return base_s - slope_s * grade / force


def preparation_terms(axles: float) -> tuple[int, int]:
    """(a, c) of the brakes' preparation time, in s [textbook; the last pair unconfirmed]."""
    if axles <= 200:
        return 7, 10
    return (10, 15) if axles <= 300 else (12, 18)
