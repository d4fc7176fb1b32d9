"""The formulas of mixed traffic on plain numbers; from Rasulov et al. unless said otherwise.

`ratio` is Δ = t_h / t_f, the fast train's running time over the freight train's.
"""


def least_gap_min(
    freight_min: float, ratio: float, before_min: float, after_min: float, additions_min: float
) -> float:
    """The least gap between two fast trains that a freight train fits into (eq. 6).

    S = t_f * (1 - Δ) + I_arr + I_dep + t_accel + t_decel.
    """
    return freight_min * (1 - ratio) + before_min + after_min + additions_min


def maksimovich(freight_min: float, ratio: float, headway_min: float, unevenness: float) -> float:
    """ε = (0.25 + 0.7 j) * (1 - Δ) * t_f / I + 1.3 Δ + 0.5."""
    return (0.25 + 0.7 * unevenness) * (1 - ratio) * freight_min / headway_min + 1.3 * ratio + 0.5


def kochnev(least_gap_min: float, headway_min: float) -> float:
    """ε = S / I + 0.2."""
    return least_gap_min / headway_min + 0.2


def ugryumov(least_gap_min: float, headway_min: float) -> float:
    """ε = (S - I) / I + (I - 1) / (2 I)."""
    return (least_gap_min - headway_min) / headway_min + (headway_min - 1) / (2 * headway_min)


def abramov(freight_min: float, ratio: float, headway_min: float, trains: float) -> float:
    """ε = t_f * (1 - Δ) * (0.8 - 0.005 n) / I + 2.5 - 0.01 n - Δ * (0.85 - 0.011 n)."""
    overtaking = freight_min * (1 - ratio) * (0.8 - 0.005 * trains) / headway_min
    return overtaking + 2.5 - 0.01 * trains - ratio * (0.85 - 0.011 * trains)


def instruction(
    freight_min: float,
    ratio: float,
    gap_min: float,
    before_min: float,
    gamma: float,
    decel_min: float,
) -> float:
    """The capacity instruction's coefficient, as the paper prints it.

    ε = (t_f + I_h)(1 - Δ) / (2 I_h) - t_f (1 - Δ) / (2 (I_arr (1 + γ) + t_decel)) + 1.5.
    """
    return (
        (freight_min + gap_min) * (1 - ratio) / (2 * gap_min)
        - freight_min * (1 - ratio) / (2 * (before_min * (1 + gamma) + decel_min))
        + 1.5
    )


def in_flight(
    least_gap_min: float, headway_min: float, gap_min: float, trains: float, paths: float
) -> float:
    """ε of each of m trains on p paths: ((S + I_h (p - 1)) / I - 1 + (I - 1) / (2 I)) / m.

    Derived: Ugryumov's coefficient of the whole flight, shared among its trains.
    """
    return ugryumov(least_gap_min + gap_min * (paths - 1), headway_min) / trains


def wait_min(intervals_min: float, gap_min: float, paths: float) -> float:
    """A freight train's least wait for a flight: two intervals + I_h * (p - 1) (eq. 7, 8, 10)."""
    return intervals_min + gap_min * (paths - 1)


def before_fast_min(
    route_min: float, entry_m: float, freight_kmh: float, approach_m: float, fast_kmh: float
) -> float:
    """I_arr = t_route + 0.06 * L_entry / (v_f / 2) + 0.06 * L_approach / v_h (eq. 9)."""
    return route_min + 0.06 * entry_m / (freight_kmh / 2) + 0.06 * approach_m / fast_kmh
