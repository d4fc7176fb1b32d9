"""TTOBench tracks: stops, speed limits, gradients and curvatures by position."""

import json
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Literal, TypeAlias

import pydantic

from railcap_engine.files.formats.documents import (
    DocumentPart,
    check_rising,
    checking,
    load_document,
    refusal,
    with_caveats,
)
from railcap_engine.files.inputs import Format
from railcap_engine.i18n import tr
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.profile import ProfileElement, Stop
from railcap_engine.model.project import Project

_FACTORS = {"m": 1, "km": 1000, "km/h": 1, "m/s": 3.6}
_STRAIGHT_FROM_M = 100_000
_POSITION_DECIMALS = 1

_Length: TypeAlias = Literal["m", "km"]
_Radius: TypeAlias = float | Literal["infinity"]


class _Units(DocumentPart):
    position: _Length
    velocity: Literal["km/h", "m/s"] = "km/h"
    slope: Literal["permil"] = "permil"
    start: _Length = pydantic.Field("m", alias="radius at start")
    end: _Length = pydantic.Field("m", alias="radius at end")


class _Steps(DocumentPart):
    units: _Units
    values: list[tuple[float, float]] = pydantic.Field(min_length=1)


class _Curves(DocumentPart):
    units: _Units
    values: list[tuple[float, _Radius, _Radius]] = pydantic.Field(min_length=1)


class _Stops(DocumentPart):
    unit: _Length
    values: list[float] = pydantic.Field(min_length=2)


class _Altitude(DocumentPart):
    unit: _Length
    value: float


class _Track(DocumentPart):
    stops: _Stops
    limits: _Steps = pydantic.Field(alias="speed limits")
    gradients: _Steps | None = None
    curvatures: _Curves | None = None
    altitude: _Altitude | None = None


def read_ttobench(paths: Sequence[Path], project: Project) -> Project:
    for path in paths:
        project = _with_track(project, path)
    return project


def _with_track(project: Project, path: Path) -> Project:
    """The track becomes the profile, with its stops as stations where the train stops."""
    document = load_document(path, json.loads, json.JSONDecodeError)
    if "stops" not in document:
        raise refusal(path, tr("It has no “stops”. Use a TTOBench track file."))
    with checking(path):
        track = _Track.model_validate(document)
        if track.altitude:
            height_m = track.altitude.value * _FACTORS[track.altitude.unit]
            project = with_settings(project, start_elevation_m=height_m)
    elements = _elements(path, track)
    stops = [Stop(station=element.end_station) for element in elements[:-1] if element.end_station]
    project = with_caveats(project, ["profile_elements"])
    return with_rows(with_rows(project, "run_stops", stops), "profile_elements", elements)


def _elements(path: Path, track: _Track) -> list[ProfileElement]:
    def positions_m(key: str, values: list[float], unit: str) -> list[float]:
        check_rising(path, key, values)
        return [round(value * _FACTORS[unit], _POSITION_DECIMALS) for value in values]

    stops = positions_m("stops", track.stops.values, track.stops.unit)
    parts = {
        "speed limits": track.limits,
        "gradients": track.gradients,
        "curvatures": track.curvatures,
    }
    starts = {
        key: positions_m(key, [row[0] for row in part.values], part.units.position)
        for key, part in parts.items()
        if part
    }
    for key, positions in starts.items():
        if positions[0] > stops[0]:
            message = tr("The rows begin after the first stop. Add one that begins there.")
            raise refusal(path, key, message)
    cuts = {at for positions in starts.values() for at in positions if stops[0] < at < stops[-1]}
    names = {at: str(tr("Stop {number}", number=n)) for n, at in enumerate(stops[1:-1], 1)}
    elements = []
    for start_m, end_m in pairwise(sorted({*cuts, *stops})):
        rows = {key: bisect_right(positions, start_m) - 1 for key, positions in starts.items()}
        limit = track.limits.values[rows["speed limits"]][1] * _FACTORS[track.limits.units.velocity]
        radius_m = None
        if track.curvatures:
            row = rows["curvatures"]
            curve_start_m, curve_end_m = [*starts["curvatures"][row : row + 2], stops[-1]][:2]
            along = ((start_m + end_m) / 2 - curve_start_m) / (curve_end_m - curve_start_m)
            radius_m = _radius_m(track.curvatures, row, along)
        with checking(path, f"{start_m} m"):
            element = ProfileElement(
                length_m=round(end_m - start_m, _POSITION_DECIMALS),
                grade=track.gradients.values[rows["gradients"]][1] if track.gradients else 0,
                curve_radius_m=radius_m,
                speed_limit_kmh=limit,
                end_station=names.get(end_m, ""),
            )
        elements.append(element)
    return elements


def _radius_m(curves: _Curves, row: int, along: float) -> float | None:
    """At a share of the way along a row. In a transition the curvature changes evenly."""
    first, last = (
        1 / (radius * _FACTORS[unit]) if radius and radius != "infinity" else 0
        for radius, unit in zip(
            curves.values[row][1:], (curves.units.start, curves.units.end), strict=True
        )
    )
    curvature = abs(first + (last - first) * along)
    return round(1 / curvature, 1) if curvature * _STRAIGHT_FROM_M > 1 else None


FORMAT = Format((".json",), read_ttobench)
