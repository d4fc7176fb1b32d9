"""How evenly the trains that were asked for must stay spread over the day."""

from dataclasses import dataclass
from itertools import pairwise

from railcap_engine.graph.building.search_state import Solution
from railcap_engine.graph.trains import WAYS
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY

_PLAY_MIN = 30  # lets waits be shortened where windows or pinned trains force uneven gaps


@dataclass(frozen=True)
class SpreadLimit:
    allowed_min: tuple[float, ...] = (DAY, DAY)
    """By way, how far a gap between departures may be from the mean gap. By default, any."""

    @classmethod
    def set_by(cls, even: Solution) -> "SpreadLimit":
        """Half the mean gap, or a little over what even these evenly laid trains needed."""
        return cls(
            tuple(
                max(DAY / max(even.counts[way], 1) / 2, _unevenness_min(even, way) + _PLAY_MIN)
                for way in WAYS
            )
        )

    def allows(self, solution: Solution) -> bool:
        return all(_unevenness_min(solution, way) <= self.allowed_min[way] for way in WAYS)


def _unevenness_min(solution: Solution, way: int) -> float:
    """The most that a gap between departures differs from the mean gap, round the clock."""
    times = [train.departure for train in solution.of_way(way)]
    if not times:
        return 0
    return max(abs(b - a - DAY / len(times)) for a, b in pairwise([*times, times[0] + DAY]))
