"""Chooses which combination of candidates stands in each year, by dynamic programming.

With d(t) the discount factor and C the cost of all that stands, the present cost of a plan is
the sum of (d(t) - d(t + 1)) * C(t), d being 0 after the last year. So each year has a cost of
its own, and the only link between years is that nothing built is taken away.
"""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from railcap_engine.expressions import TOLERANCE
from railcap_engine.progress import checkpoint

# NumPy orders complex numbers by the real part first: here the shortfall, and then the cost.
_Scores = NDArray[np.complex128]
_NEVER = complex(np.inf, 0)
_SHORTFALL_STEPS_A_MT = 1e6  # whole tonnes add up exactly, so equal shortfalls tie
_DENSE_BITS = 17


def cheapest_stages(
    carrying_mt: Mapping[int, float],
    costs: Sequence[float],
    first_years: Sequence[int],
    demand_mt: Sequence[float],
    rate: float,
) -> list[int]:
    """Each year's combination: the least total shortfall, and then the least present cost.

    Years count from 0. Among equal plans it takes the one that builds less, and later.
    """
    masks = sorted(carrying_mt, key=lambda mask: (mask.bit_count(), mask))
    holds = _bits(masks, len(costs))
    carried = np.array([carrying_mt[mask] for mask in masks])
    cost = holds @ np.array(costs, dtype=float)
    opens = (holds * np.array(first_years, dtype=int)).max(axis=1, initial=0)
    least_within = _least_within(masks, holds)
    factors = [(1 + rate) ** -year for year in range(len(demand_mt))] + [0.0]

    totals: list[_Scores] = []
    for year, demand in enumerate(demand_mt):
        checkpoint()
        short = np.ceil(np.maximum(demand - carried - TOLERANCE, 0) * _SHORTFALL_STEPS_A_MT)
        score = short + 1j * (factors[year] - factors[year + 1]) * cost
        if totals:
            score += least_within(totals[-1])
        totals.append(np.where(opens <= year, score, _NEVER))

    stages = []
    allowed: NDArray[np.bool_] = np.ones(len(masks), dtype=bool)
    for total in reversed(totals):
        checkpoint()
        best = total[allowed].min()
        ties = allowed & (total.real == best.real) & (total.imag <= best.imag * (1 + 1e-12))
        chosen = int(ties.argmax())
        stages.append(masks[chosen])
        allowed = _parts_of(holds, holds[chosen])
    return stages[::-1]


def _bits(masks: Sequence[int], count: int) -> NDArray[np.bool_]:
    column = np.array(masks, dtype=np.int64 if count < 63 else object)[:, None]
    return np.asarray(column >> np.arange(count).astype(column.dtype) & 1, dtype=bool)


def _parts_of(holds: NDArray[np.bool_], whole: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Which combinations hold nothing but what this one does."""
    return np.asarray(~holds[:, ~whole].any(axis=1))


def _least_within(masks: Sequence[int], holds: NDArray[np.bool_]) -> Callable[[_Scores], _Scores]:
    """Gives, for each combination, the least score of any that is a part of it."""
    count = holds.shape[1]
    if count > _DENSE_BITS:
        parts = []
        for row in holds:
            checkpoint()
            parts.append(np.flatnonzero(_parts_of(holds, row)))
        return lambda scores: np.array([scores[part].min() for part in parts])
    places = np.array(masks)

    def by_every_bit(scores: _Scores) -> _Scores:
        table = np.full(1 << count, _NEVER)
        table[places] = scores
        for bit in range(count):
            halves = table.reshape(-1, 2, 1 << bit)
            np.minimum(halves[:, 1], halves[:, 0], out=halves[:, 1])
        return np.asarray(table[places])

    return by_every_bit
