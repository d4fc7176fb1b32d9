"""How long after one train the next may enter a section."""

from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from railcap_engine.graph.layout import POST_PARTS, Layout
from railcap_engine.graph.trains import WAYS

Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

KINDS = tuple(product(WAYS, (False, True), (False, True)))
"""The ways to run a section: (way, starts from rest, stops at its end)."""


def kinds_of(way: int) -> slice:
    return slice(4 * way, 4 * way + 4)


class Runs(NamedTuple):
    """Runs over sections, as arrays that broadcast together."""

    way: Ints
    starts: Ints
    stops: Ints
    minutes: Ints


class Spacing:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        sections, stations = layout.sections, layout.stations
        self.minutes: Ints = np.array([[s.running_min(*kind) for kind in KINDS] for s in sections])
        """A freight train's running time, by section and kind."""
        self._kinds: Ints = np.array(KINDS).T
        self._single = np.array([s.single for s in sections])
        self._automatic = np.array([s.automatic for s in sections])
        self._following = np.array([s.following_min for s in sections])
        self._post = np.array([s.post or (0, 0) for s in sections])
        self._crossing = np.array([s.crossing_min for s in stations])
        self._arrival = np.array([s.arrival_min for s in stations])
        self._both_passing = np.array(
            [s.arrival_min if s.non_stop_min is None else -s.non_stop_min for s in stations]
        )

    def freight(self, section: Ints | int) -> Runs:
        """A freight train's runs; the last axis is the kind."""
        way, starts, stops = self._kinds
        return Runs(way, starts, stops, self.minutes[section])

    def between(self, section: Ints | int, first: Runs, second: Runs) -> Ints:
        """The least minutes from the first's entry to the second's; 0 if they never meet."""
        interval, post = self._following[section, first.way], self._post[section, first.way]
        to_post = -(-post * first.minutes // POST_PARTS)
        past_post = first.minutes - post * second.minutes // POST_PARTS
        semi_automatic = np.where(post > 0, np.maximum(to_post, past_post), first.minutes)
        catching_up = np.maximum(first.minutes - second.minutes, 0)
        following = interval + np.where(self._automatic[section], catching_up, semi_automatic)

        at = section + second.way
        passing = np.where(first.stops, self._arrival[at], self._both_passing[at])
        opposing = first.minutes + np.where(second.starts, self._crossing[at], passing)
        opposing = np.where(self._single[section], np.maximum(opposing, 1), 0)
        return np.where(first.way == second.way, following, opposing)
