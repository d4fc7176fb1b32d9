"""Chooses which train stops at each station, so that neighbouring sections agree."""

import math
from collections.abc import Callable, Mapping, Sequence

from railcap_engine.expressions import TOLERANCE
from railcap_engine.line.periods import End, Ends

# How a section may start, given how the one before it ends: the train that stops on
# leaving one section starts from rest into the next.
_NEXT_START = {
    End.RUN_ON: End.RUN_OFF,
    End.RUN_OFF: End.RUN_ON,
    End.TERMINAL: End.TERMINAL,
    End.NON_STOP: End.NON_STOP,
}


def across_station(end: End) -> End:
    """The end that a section needs where its neighbour has this one."""
    return _NEXT_START[end]


def choose_ends(options: Sequence[Mapping[Ends, float]]) -> list[Ends]:
    """One of each section's options: the longest period least, then the sum of the squares.

    Two passes of dynamic programming, since a choice that is best on both counts so far may
    lose on the squares once a later section sets the longest period.
    """
    if not options:
        return []
    longest, _ = _cheapest(options, max)
    within = [{e: p for e, p in option.items() if p <= longest + TOLERANCE} for option in options]
    return _cheapest(within, lambda total, period: total + period**2)[1]


def _cheapest(
    options: Sequence[Mapping[Ends, float]], add: Callable[[float, float], float]
) -> tuple[float, list[Ends]]:
    cost_by_start = dict.fromkeys(End, 0.0)
    choices: list[dict[End, Ends]] = []
    for option in options:
        costs: dict[End, float] = {}
        choices.append({})
        for ends, period in option.items():
            cost = add(cost_by_start.get(ends.start, math.inf), period)
            following = _NEXT_START[ends.end]
            if cost < costs.get(following, math.inf) - TOLERANCE:
                costs[following], choices[-1][following] = cost, ends
        cost_by_start = costs

    state = min(cost_by_start, key=cost_by_start.__getitem__)
    total, chosen = cost_by_start[state], []
    for choice in reversed(choices):
        chosen.append(choice[state])
        state = chosen[-1].start
    return total, chosen[::-1]
