"""The capacity of a station's facilities, in wagons a day (Butunov and Jonuzokov, table 1)."""

from railcap_engine.model.fields.units import MINUTES_PER_DAY

ROUTE_FACTOR = 0.97
RESORTING_WITH_DEPARTURE_PARK = 1.05
RESORTING_WITHOUT_DEPARTURE_PARK = 1.12
FAILURE_FACTOR = 0.06
"""The published range is 0.06 to 0.08; station Q takes 0.06."""


def park_wagons(
    tracks: float, breaks_min: float, occupation_min: float, wagons_per_train: float
) -> float:
    """A park's throughput: N = (1440 * Z - T_break) / t * m."""
    return (MINUTES_PER_DAY * tracks - breaks_min) / occupation_min * wagons_per_train


def lead_track_wagons(breaks_min: float, sorting_min: float, wagons_per_train: float) -> float:
    """A lead track's processing capacity: N = (1440 - T_break) * m / t."""
    return (MINUTES_PER_DAY - breaks_min) * wagons_per_train / sorting_min


def hump_wagons(
    breaks_min: float,
    interval_min: float,
    wagons_per_train: float,
    route_factor: float = ROUTE_FACTOR,
    resorting_factor: float = RESORTING_WITH_DEPARTURE_PARK,
    failure_factor: float = FAILURE_FACTOR,
) -> float:
    """A hump's processing capacity: N = (alpha * 1440 - T_break) / (t * mu * (1 + c)) * m."""
    working_min = route_factor * MINUTES_PER_DAY - breaks_min
    return working_min / (interval_min * resorting_factor * (1 + failure_factor)) * wagons_per_train
