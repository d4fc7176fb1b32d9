"""The least change to one train that ends a conflict and makes no new one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import count, groupby

from railcap_engine.graph.checker import Checker, Conflict, Rule, check_graph
from railcap_engine.graph.editing import with_departure
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.study import GraphStudy
from railcap_engine.graph.trains import LONGEST_STEP_MIN, Train
from railcap_engine.model.traffic import Category
from railcap_engine.progress import checkpoint

LARGEST_CHANGE_MIN = 240
UNMENDED_BY_HOLDS = (Rule.RUNNING_TIME, Rule.LENGTH)
_LESSER_FIRST = (
    Category.PICK_UP,
    Category.FREIGHT,
    Category.FAST_FREIGHT,
    Category.SUBURBAN,
    Category.PASSENGER,
    Category.HIGH_SPEED,
)


@dataclass(frozen=True)
class Mend:
    """A train as it is, and as it would be."""

    before: Train
    after: Train

    @property
    def shift_min(self) -> int:
        """How much later it sets out; below zero, earlier."""
        return self.after.departure - self.before.departure

    @property
    def holds(self) -> list[tuple[int, int]]:
        """The stations on its way where it waits longer, each with the minutes added."""
        added = (
            (new.station, new.departure - new.arrival - (old.departure - old.arrival))
            for old, new in zip(self.before.calls, self.after.calls, strict=True)
        )
        return [(station, minutes) for station, minutes in added if minutes]

    @property
    def change_min(self) -> int:
        """The shift, and what the holds with their stops and starts add to the journey."""
        return abs(self.shift_min) + self.after.journey_min - self.before.journey_min


def least_mend(study: GraphStudy, conflict: Conflict) -> Mend | None:
    """None if no change of up to `LARGEST_CHANGE_MIN` to one train does it.

    The lesser train is tried first. A pinned one is moved only if all in the conflict are pinned.
    """
    layout = study.layout
    if layout is None or conflict.rule in UNMENDED_BY_HOLDS:
        return None
    trains = [study.by_number[number] for number in dict.fromkeys(conflict.trains)]
    movable = [train for train in trains if not train.pinned] or trains
    for _, equals in groupby(sorted(movable, key=_rank), _rank):
        found = [mend for train in equals if (mend := _mend_of(study, layout, conflict, train))]
        if found:
            return min(found, key=lambda mend: (mend.change_min, mend.shift_min < 0))
    return None


def _rank(train: Train) -> int:
    return _LESSER_FIRST.index(train.category)


def _identity(conflict: Conflict) -> object:
    """What stays the same while a conflict only moves by some minutes."""
    return conflict.rule, frozenset(conflict.trains), conflict.section, conflict.station


def _mend_of(study: GraphStudy, layout: Layout, conflict: Conflict, train: Train) -> Mend | None:
    others = (other for other in study.trains if other is not train)
    checker = Checker(layout, study.windows, others)
    # The train's other conflicts may stay: each has a mend of its own.
    standing = set(map(_identity, study.conflicts)) - {_identity(conflict)}
    own = standing | set(map(_identity, checker.conflicts_of(train))) - {_identity(conflict)}

    def is_clear(changed: Train, call: int) -> bool:
        """At one call, and on the run to it. The calls around say whether it starts and stops."""
        station = changed.calls[call].station
        section = station - 1 + changed.way if call else None
        part = replace(changed, calls=changed.calls[max(call - 2, 0) : call + 2])
        return all(
            _identity(found) in own
            for found in checker.conflicts_of(part)
            if (found.station == station if found.section is None else found.section == section)
        )

    for mend in _clear_paths(train, layout, is_clear):
        trains = [mend.after if other is train else other for other in study.trains]
        left = check_graph(layout, trains, study.windows)
        if len(left) < len(study.conflicts) and standing.issuperset(map(_identity, left)):
            return mend
    return None


def _clear_paths(
    train: Train, layout: Layout, is_clear: Callable[[Train, int], bool]
) -> Iterator[Mend]:
    """Dijkstra's search along the train's calls, a minute at a time: the least change first."""
    queue: list[tuple[tuple[int, bool, int, int], int, Mend]] = []
    order, reached = count(), set()

    def offer(changed: Train, call: int) -> None:
        mend = Mend(train, changed)
        if mend.change_min <= LARGEST_CHANGE_MIN:
            steps = len(mend.holds) + bool(mend.shift_min)
            heappush(queue, ((mend.change_min, mend.shift_min < 0, steps, next(order)), call, mend))

    for minutes in range(-LARGEST_CHANGE_MIN, LARGEST_CHANGE_MIN + 1):
        offer(train.shifted(minutes), 0)
    while queue:
        checkpoint()
        _, call, mend = heappop(queue)
        changed = mend.after
        state = call, changed.calls[call].departure, changed.stops[call]
        is_last, was_reached = call == len(train.calls) - 1, state in reached
        clear = not was_reached and is_clear(changed, call)
        if clear:
            reached.add(state)
            if is_last:
                yield mend
            else:
                offer(changed, call + 1)
        # A longer wait cannot cure the way in, but a first stop changes it.
        if call and not is_last and (clear or not changed.stops[call]):
            offer(_held_a_minute(changed, call, layout), call)


def _held_a_minute(train: Train, call: int, layout: Layout) -> Train:
    departure = train.calls[call].departure
    if not train.stops[call]:  # the wait begins only when it has braked
        stopping = with_departure(train, call, departure + LONGEST_STEP_MIN, layout)
        departure = stopping.calls[call].arrival
    return with_departure(train, call, departure + 1, layout)
