"""One train on one route: the stages of a run put together."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cache
from itertools import pairwise

import numpy as np

from railcap_engine.model.profile import Profile
from railcap_engine.traction.formulas import KMH_PER_MS
from railcap_engine.traction.run.force_tables import Dynamics
from railcap_engine.traction.run.integrator import (
    STEP_M,
    Piece,
    Runaway,
    Stall,
    brake_backwards,
    drive_forwards,
    ease_off,
)
from railcap_engine.traction.run.route import Route
from railcap_engine.traction.run.route_cells import cut_route, highest_limit_kmh
from railcap_engine.traction.run.speed_curve import SpeedCurve
from railcap_engine.traction.train.assembly import Train


class Course:
    """Stations are numbered in the order of travel. Its runs raise Stall or Runaway."""

    def __init__(
        self, train: Train, route: Route, profile: Profile, step_m: float = STEP_M
    ) -> None:
        self.train, self.route, self.profile, self._step_m = train, route, profile, step_m
        self.dynamics = Dynamics(train, min(train.top_speed_kmh, highest_limit_kmh(route.track)))
        self.cells = cells = cut_route(route, self.dynamics, profile)
        self.stations_m: list[float] = cells.edges_m[list(cells.station_edges)].tolist()
        edges, ceilings = (
            cells.edges_m.tolist(),
            ((cells.targets_kmh / KMH_PER_MS) ** 2 / 2).tolist(),
        )
        self._flat: list[Piece] = list(
            zip(
                edges[:-1],
                edges[1:],
                ceilings,
                ceilings,
                (cells.grade_in * train.ms2_per_specific).tolist(),
                (cells.grade_out * train.ms2_per_specific).tolist(),
                map(cache(self.dynamics.pulling), cells.radii_m.tolist()),
                strict=True,
            )
        )
        self._slowing = self.dynamics.slowing()

    def run(self) -> SpeedCurve:
        """From rest at the first station to rest at the last, with the route's stops."""
        stops = (n for n, halt in enumerate(self.route.stations) if halt.is_stop)
        return self._driven(self._braked(self._flat, stops), 0)

    def flying_run(self) -> SpeedCurve:
        """Non-stop, entering and leaving at speed."""
        return self._driven(self._braked(self._flat, ()), np.inf)

    def eased_run(self) -> SpeedCurve:
        """With only the effort that holds the design speed. It does not stop at the end."""
        design = (self.train.design_speed_kmh / KMH_PER_MS) ** 2 / 2
        stops = (n for n, halt in enumerate(self.route.stations[:-1]) if halt.is_stop)
        return self._driven(self._braked(ease_off(self._flat, design, self._step_m), stops), 0)

    def times_from_rest_s(self) -> list[float | None]:
        """Each section's time for a train that starts at its first station and passes the next."""
        pieces = self._braked(self._flat, ())
        starts = [piece[0] for piece in pieces]
        cuts = [bisect_left(starts, at_m) for at_m in self.stations_m]
        return [self._time_s(pieces[first:last], 0) for first, last in pairwise(cuts)]

    def times_to_rest_s(self, flying: SpeedCurve) -> list[float | None]:
        """Each section's time for a train that passes its first station and stops at the next."""
        times: list[float | None] = []
        for number, (first, last) in enumerate(pairwise(self.cells.station_edges)):
            entry = float(np.interp(self.stations_m[number], flying.positions_m, flying.energies))
            try:
                times.append(
                    self._time_s(self._braked(self._flat[first:last], [number + 1]), entry)
                )
            except Runaway:
                times.append(None)
        return times

    def _time_s(self, pieces: list[Piece], energy: float) -> float | None:
        try:
            return self._driven(pieces, energy).time_s
        except Stall:
            return None

    def _braked(self, cells: list[Piece], stops: Iterable[int]) -> list[Piece]:
        stops_m = frozenset(self.stations_m[number] for number in stops)
        feels_grade = self.train.stock.deceleration_ms2 is None
        return brake_backwards(cells, self._slowing, feels_grade, stops_m, self._step_m)

    def _driven(self, pieces: list[Piece], energy: float) -> SpeedCurve:
        trace = drive_forwards(pieces, energy, self.dynamics.breakaway_ms2, self._step_m)
        return SpeedCurve.from_trace(trace, self.cells, self.dynamics)
