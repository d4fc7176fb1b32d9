"""An axis's range and its ticks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from railcap_engine.i18n import format_clock, format_number
from railcap_engine.reports.chart import Axis

_HEADROOM = 0.06
_CLOCK_STEPS_MIN = (1, 2, 5, 10, 30, 60, 120, 180, 240, 360, 720, 1440)


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: Sequence[tuple[float, str]]

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


def scale_for(axis: Axis, values: Sequence[float], most_ticks: float, extra: float = 0) -> Scale:
    """`extra` is a share of the range to leave free at the top, for the bars' text."""
    finite = [value for value in values if math.isfinite(value)] or [0.0]
    low = min(finite) if axis.low is None else axis.low
    high = max(finite) if axis.high is None else axis.high
    span = high - low if high > low else abs(low) or 1
    if axis.high is None or high <= low:
        high = max(high, low) + span * (_HEADROOM + extra)
    if axis.low is None and low != 0:
        low -= span * _HEADROOM
    if axis.ticks is not None:
        return Scale(low, high, [(at, str(name)) for at, name in axis.ticks if low <= at <= high])
    step = _step((high - low) / max(most_ticks, 2), axis.clock)
    places = [n * step for n in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]
    spell = format_clock if axis.clock else format_number
    return Scale(low, high, [(at, spell(at)) for at in places])


def _step(least: float, clock: bool) -> float:
    if clock and least <= _CLOCK_STEPS_MIN[-1]:
        return next(step for step in _CLOCK_STEPS_MIN if step >= least)
    decade = 10.0 ** math.floor(math.log10(least))
    return next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= least)
