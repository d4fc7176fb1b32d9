"""The trains of the traffic table that the timetable lacks, and how a build runs them."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from railcap_engine.expressions import round_up
from railcap_engine.graph.trains import WAYS, Train
from railcap_engine.model.traffic import Category, TrainFlow


class Service(NamedTuple):
    """How the trains of a category are laid."""

    first_number: int
    time_share: float
    """Assumed: their running time over a freight train's, where none of their own is given."""
    stop_min: int = 0
    """Assumed: their stop at each station on the way."""


SERVICES = {
    Category.HIGH_SPEED: Service(751, 0.5),
    Category.PASSENGER: Service(1, 0.75),
    Category.SUBURBAN: Service(6001, 0.8, stop_min=1),
    Category.FAST_FREIGHT: Service(1001, 0.9),
    Category.PICK_UP: Service(3401, 1, stop_min=20),
}
"""In the order in which they get their paths."""


def listed_pairs(flows: Iterable[TrainFlow]) -> dict[Category, float]:
    """The pairs of each category that the traffic table has a row for."""
    pairs: dict[Category, float] = {}
    for flow in flows:
        if flow.category:
            pairs[flow.category] = pairs.get(flow.category, 0) + (flow.pairs or 0)
    return pairs


def lacking_trains(
    flows: Iterable[TrainFlow], trains: Iterable[Train]
) -> dict[Category, list[int]]:
    """By category and way. A train that runs only on some days needs a whole path."""
    pairs, drawn = listed_pairs(flows), Counter((train.category, train.way) for train in trains)
    lacking = {}
    for category in SERVICES:
        listed, own = pairs.get(category, 0), [drawn[category, way] for way in WAYS]
        if round_up(2 * listed) > sum(own):
            most = 2 * round_up(listed) - sum(own)
            lacking[category] = [min(max(round_up(listed) - count, 0), most) for count in own]
    return lacking
