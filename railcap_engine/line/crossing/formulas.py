"""The formulas of a non-stop crossing on plain numbers. They are derived from its geometry.

A train's position is that of its middle. "Own" is the train that runs toward the exit signal.
"""

SIGHTING_MIN = 0.05
"""For the driver to take in a signal."""


def run_min(distance_m: float, speed_kmh: float) -> float:
    """t = 0.06 * L / v."""
    return 0.06 * distance_m / speed_kmh


def run_m(minutes: float, speed_kmh: float) -> float:
    """L = t * v / 0.06."""
    return minutes * speed_kmh / 0.06


def margin_m(braking_m: float, speed_kmh: float) -> float:
    """S = the braking distance, and the run while the driver takes in the signal."""
    return braking_m + run_m(SIGHTING_MIN, speed_kmh)


def clearance_min(
    route_min: float,
    own_length_m: float,
    margin_m: float,
    own_kmh: float,
    other_length_m: float,
    other_kmh: float,
) -> float:
    """τ = t_route + 0.06 * (l1 / 2 + S1) / v1 + 0.06 * (l2 / 2) / v2."""
    own = run_min(own_length_m / 2 + margin_m, own_kmh)
    return route_min + own + run_min(other_length_m / 2, other_kmh)


def axis_to_signal_m(
    clearance_min: float, late_min: float, own_kmh: float, other_kmh: float
) -> float:
    """D1 = (τ + Δt) * v1 * v2 / (0.06 * (v1 + v2))."""
    return (clearance_min + late_min) * own_kmh * other_kmh / (0.06 * (own_kmh + other_kmh))
