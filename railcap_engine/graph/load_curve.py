"""The load curve: the freight trains' section speed against the number of freight pairs."""

from dataclasses import dataclass

from railcap_engine.graph.building.cheapest_path import around, cheapest_path
from railcap_engine.graph.building.free_minutes import Occupancy
from railcap_engine.graph.building.spacing import Spacing
from railcap_engine.graph.indicators import speeds
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.study import graph_study
from railcap_engine.graph.trains import WAYS, Train
from railcap_engine.model.project import Project
from railcap_engine.progress import checkpoint

_MOST_POINTS = 30
_KEEP_THE_HOUR = 0.1
"""What a minute away from its old departure costs a train, in minutes of its journey."""


@dataclass(frozen=True)
class LoadPoint:
    pairs: int
    """Counted as `GraphStudy.freight_pairs` is."""
    section_speed_kmh: float | None
    """Of the through freight trains. None without the lengths of the sections."""
    speed_coefficient: float
    mean_journey_min: float
    mean_wait_min: float
    trains: tuple[Train, ...]
    """The through freight trains that show it, around the saved graph's other trains."""


def load_curve(project: Project) -> tuple[LoadPoint, ...]:
    """Points by rising pairs, up to the saved graph's. Empty if it has conflicts or no pair.

    The slowest train of each way is taken out, and the rest are laid again where that is quicker.
    So every point is a valid graph, and fewer trains are never slower. Pinned freight trains are
    taken out and moved like the others. A long curve has about 30 points, not one for each count.
    """
    study = graph_study(project)
    layout, most = study.layout, min(study.freight_counts)
    if layout is None or study.conflicts or not most:
        return ()
    occupancy = Occupancy(Spacing(layout))
    occupancy.add(study.trains)
    occupancy.add_windows(study.windows)
    trains = [train for train in study.trains if layout.is_through_freight(train)]
    counts = sorted({1, *range(most, 0, -((most - 1) // _MOST_POINTS + 1))}, reverse=True)
    points: list[LoadPoint] = []
    for count in counts:
        checkpoint(1 - (count / most) ** 2)
        trains.sort(key=lambda train: train.journey_min)
        by_way = [[train for train in trains if train.way == way] for way in WAYS]
        occupancy.remove([train for own in by_way for train in own[count:]])
        trains = [train for own in by_way for train in own[:count]]
        if points:  # the fullest point is the saved graph itself
            for _ in range(2):
                trains = [_quickened(occupancy, train) for train in trains]
        points.append(_point(layout, trains, study.freight_pairs - most + count))
    return tuple(reversed(points))


def _quickened(occupancy: Occupancy, train: Train) -> Train:
    if not train.waiting_min:
        return train
    checkpoint()
    occupancy.remove([train])
    found = cheapest_path(occupancy, train.way, around(train.departure, _KEEP_THE_HOUR))
    best = found if found and found.journey_min < train.journey_min else train
    occupancy.add([best])
    return best


def _point(layout: Layout, trains: list[Train], pairs: int) -> LoadPoint:
    found = speeds(layout, trains)
    return LoadPoint(
        pairs,
        found.section.value if found.section else None,
        found.coefficient.value,
        sum(train.journey_min for train in trains) / len(trains),
        sum(train.waiting_min for train in trains) / len(trains),
        tuple(trains),
    )
