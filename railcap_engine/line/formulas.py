"""The published formulas of line capacity, on plain numbers."""

from railcap_engine.expressions import round_down
from railcap_engine.model.fields.units import MINUTES_PER_DAY

DAYS_PER_YEAR = 365
TONNES_PER_MT = 1_000_000


def usable_min(window_min: float, reliability: float) -> float:
    """Minutes a day that trains can use: B = (1440 - t_window) * alpha."""
    return (MINUTES_PER_DAY - window_min) * reliability


def packet_period_min(period_min: float, intervals_min: float, packet_share: float) -> float:
    """Mean minutes a pair when a share of trains runs in packets of two.

    T_a = ((2 - a) * T + (I_odd + I_even) * a) / 2; Khusenov et al., 2025, mass standards.
    """
    return ((2 - packet_share) * period_min + intervals_min * packet_share) / 2


def unpaired_period_min(period_min: float, main_interval_min: float, ratio: float) -> float:
    """Mean minutes a train of the main direction: T_b = b * T + (1 - b) * I_main.

    A share b of those trains crosses an opposing one; the rest follow the train before.
    """
    return ratio * period_min + (1 - ratio) * main_interval_min


def pairs_from_speed(
    speed_kmh: float, longest_km: float, beyond_running_min: float, reliability: float
) -> float:
    """Pairs a day with no running times and no window: N = 24 v alpha / (2 L_max + v S / 60).

    Khusenov et al., 2025, Angren-Pop capacity.
    """
    return 24 * speed_kmh * reliability / (2 * longest_km + speed_kmh * beyond_running_min / 60)


def carrying_mt(gross_t_a_day: float, net_ratio: float, unevenness: float) -> float:
    """Million net tonnes a year in one direction: G = 365 * n * Q * phi / K / 10^6."""
    return DAYS_PER_YEAR * gross_t_a_day * net_ratio / unevenness / TONNES_PER_MT


def trains_for_demand(demand_mt: float, net_t: float) -> float:
    """Trains a day that carry a year's tonnes, each with this cargo: n = G * 10^6 / (365 * Q)."""
    return demand_mt * TONNES_PER_MT / (DAYS_PER_YEAR * net_t)


def freight_pairs(capacity_pairs: float, paths_lost: float) -> int:
    """The whole freight pairs that the other trains leave of a throughput."""
    return max(0, round_down(capacity_pairs - paths_lost))


def paths_used(freight_pairs: float, peak_factor: float, other_paths: float) -> float:
    """Paths a day that the traffic takes, before any reserve: n * k + sum of n * epsilon."""
    return freight_pairs * peak_factor + other_paths


def unpaired_paths(paired_paths: float, main_t: float, light_t: float, ratio: float) -> float:
    """The main direction's paths N that carry what a paired graph of P paths would.

    With D paths of other trains each way, (N - D) * Q_main + (b * N - D) * Q_light equals
    (P - D) * (Q_main + Q_light), from which D cancels.
    """
    return paired_paths * (main_t + light_t) / (main_t + ratio * light_t)


def facility_pairs(wagons_a_day: float, wagons_per_train: float, share_percent: float) -> float:
    """Freight pairs a day that a station's facility allows one line: its trains, halved."""
    return wagons_a_day / wagons_per_train * share_percent / 100 / 2
