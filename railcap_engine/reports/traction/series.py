"""A run and its profile over the line's kilometres, for the plot on screen and for paper."""

from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.project import Project
from railcap_engine.reports.chart import Style
from railcap_engine.traction.run.force_tables import Array
from railcap_engine.traction.run.route import line_routes
from railcap_engine.traction.run.running_times import DirectionRun
from railcap_engine.traction.run.speed_curve import Mode


class ModeLook(NamedTuple):
    label: Label
    style: Style
    height: float
    """Of its bar: up for effort, down for brakes."""


MODE_LOOKS = {
    Mode.FULL_EFFORT: ModeLook(tr("full effort"), Style.FIRST, 1),
    Mode.HOLDING: ModeLook(tr("holding speed"), Style.THIRD, 0.45),
    Mode.HOLDING_BRAKED: ModeLook(tr("holding on brakes"), Style.SECOND, -0.45),
    Mode.BRAKING: ModeLook(tr("braking"), Style.ALERT, -1),
}


@dataclass(frozen=True)
class Ground:
    km: Array
    elevations_m: Array
    grades: Array
    rows: list[int]
    """These two are by element, from the first station to the last."""
    stations: list[tuple[float, Label]]
    tunnels_km: list[tuple[float, float]]

    def elevation_m(self, km: float) -> float:
        return float(np.interp(km, self.km, self.elevations_m))

    def grade(self, km: float) -> float:
        return float(self.grades[_step_at(self.km, km)])

    def row(self, km: float) -> int:
        return self.rows[_step_at(self.km, km)]


_HEAT_POINTS = 400


class Heat(NamedTuple):
    """The winding's rise over the air."""

    km: Array
    rises_c: Array
    limit_c: float

    def rise_c(self, km: float) -> float:
        return float(np.interp(km, self.km, self.rises_c))


@dataclass(frozen=True)
class Series:
    """Arrays by rising kilometre, whichever way the train runs."""

    name: Label
    is_reversed: bool
    km: Array
    speeds_kmh: Array
    times_min: Array
    limit_km: Array
    limits_kmh: Array
    """With `limit_km`, the corners of a stepped line."""
    spans: list[tuple[float, float, Mode]]
    heat: Heat | None = None

    def speed_kmh(self, km: float) -> float:
        return float(np.sqrt(np.interp(km, self.km, self.speeds_kmh**2)))

    def time_min(self, km: float) -> float:
        return float(np.interp(km, self.km, self.times_min))

    def limit_kmh(self, km: float) -> float:
        return float(self.limits_kmh[_step_at(self.limit_km, km)])

    def mode(self, km: float) -> Mode:
        return next((mode for _, end, mode in self.spans if km < end), self.spans[-1][2])


def _step_at(bounds: Array, at: float) -> int:
    return int(np.clip(np.searchsorted(bounds, at, side="right"), 1, len(bounds) - 1)) - 1


def ground_of(project: Project) -> Ground | None:
    route = line_routes(project.profile, project.line).by_direction.get(project.line.forward)
    if route is None:
        return None
    track, tunnels = route.track, []
    km = np.array(track.bounds_m) / 1000
    for is_tunnel, group in groupby(enumerate(track.elements), lambda pair: pair[1].is_tunnel):
        numbers = [number for number, _ in group]
        if is_tunnel:
            tunnels.append((float(km[numbers[0]]), float(km[numbers[-1] + 1])))
    return Ground(
        km,
        project.profile.start_elevation_m + np.array(track.rises_mm) / 1000,
        np.array([element.grade for element in track.elements]),
        [element.row for element in track.elements],
        [(halt.position_m / 1000, halt.name) for halt in route.stations],
        tunnels,
    )


def train_name(run: DirectionRun) -> Label:
    train = run.departure.train
    if train.mix is None:
        return train.haulage.name
    return joined((train.haulage.name, tr("{mass:.0f} t", mass=train.wagons_t)))


def series_of(run: DirectionRun) -> Series:
    curve, track = run.curve, run.departure.route.track
    order = -1 if track.is_reversed else 1

    def line_km(positions_m: Array) -> Array:
        return (track.length_m - positions_m if track.is_reversed else positions_m)[::order] / 1000

    def changes(values: Array) -> list[int]:
        return [0, *(np.flatnonzero(np.diff(values)) + 1).tolist(), len(values)]

    km, modes = line_km(curve.positions_m), curve.modes[::order]
    limits = curve.cells.limits_kmh[::order]
    steps, turns = changes(limits), changes(modes.astype(float))
    heat = None
    if heating := run.heating:
        places_m = np.union1d(curve.positions_m, np.linspace(0, track.length_m, _HEAT_POINTS))
        heat = Heat(line_km(places_m), heating.rises_at(places_m)[::order], heating.limit.value)
    return Series(
        train_name(run),
        track.is_reversed,
        km,
        curve.speeds_kmh[::order],
        curve.times_s[::order] / 60,
        np.repeat(line_km(curve.cells.edges_m)[steps], 2)[1:-1],
        np.repeat(limits[steps[:-1]], 2),
        [(float(km[a]), float(km[b]), Mode(int(modes[a]))) for a, b in pairwise(turns)],
        heat,
    )
