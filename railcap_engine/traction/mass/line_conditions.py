"""The line's inputs to the mass standard: its grades, tightest curve and track length."""

from collections.abc import Iterator
from dataclasses import replace

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import joined, tr
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.line import Direction, Line
from railcap_engine.model.problems import Place, Problem, warning
from railcap_engine.model.profile import Profile
from railcap_engine.traction.run.route import Route, Track
from railcap_engine.traction.train.locomotives import STRAIGHT
from railcap_engine.working import DEFAULT, Figure, cell, given, least_of

DEFAULT_USEFUL_LENGTH_M = 850
FROM_PROFILE = tr("from the profile")
_GRADE_DECIMALS = 6  # a mean of equal grades must be that grade


def _setting_figure(key: str, value: float, decimals: int | None = None) -> Figure:
    about = fields_of(Profile)[key].about
    return Figure(
        about.label,
        about.symbol,
        value,
        about.unit,
        source=DEFAULT,
        decimals=decimals,
        place=Place(key),
    )


def _typed_grade(profile: Profile, key: str) -> Figure:
    """A descent counts as level, as it does on a profile: the train must move on the level too."""
    if getattr(profile, key) >= 0:
        return given(profile, key)
    return replace(_setting_figure(key, 0), note=tr("A descent counts as level."))


def descent_warnings(profile: Profile) -> Iterator[Problem]:
    """Warn of each negative grade: it may be a climb that was typed with the profile's sign."""
    message = tr("A descent counts as level. If trains climb it, type it without the minus.")
    for key in ("grade_even", "grade_odd", "stop_grade_even", "stop_grade_odd"):
        if (getattr(profile, key) or 0) < 0:
            yield warning(message, Place(key))


def useful_length(profile: Profile, line: Line) -> Figure:
    """Typed, or else the least of the stations'. One that gives none has the default."""
    if profile.useful_length_m is not None:
        return given(profile, "useful_length_m")
    names = line.station_names() or [s.name for s in line.stations if not s.is_blank]
    rows = {station.name: row for row, station in enumerate(line.stations)}
    on_line = set(names)
    known = {
        row: cell("stations", row, station, "useful_length_m")
        for row, station in enumerate(line.stations)
        if station.useful_length_m is not None and station.name in on_line
    }
    assumed = _setting_figure("useful_length_m", DEFAULT_USEFUL_LENGTH_M)
    if not known:
        return assumed
    measured = {line.stations[row].name for row in known}
    unknown = [name for name in names if name not in measured]
    if not unknown:
        return least_of([*known.values()])
    note = tr("Assumed for the stations that give none: {names}.", names=joined(unknown))
    place = Place("stations", rows.get(unknown[0]), "useful_length_m")
    return least_of([*known.values(), replace(assumed, note=note, place=place)])


@cached_by_identity
def _steepest_stretch(track: Track, profile: Profile) -> tuple[float, float, float]:
    """The steepest mean grade over the ruling length, and where that stretch starts and ends."""
    window_m = min(profile.ruling_length_m, track.length_m)
    # The mean is straight between the places where an end of the stretch meets a bound.
    last_m = track.length_m - window_m
    starts = sorted(
        {min(max(at - back, 0), last_m) for at in track.bounds_m for back in (0, window_m)}
    )
    grades = [round(track.mean_grade(at, at + window_m), _GRADE_DECIMALS) for at in starts]
    start_m = starts[grades.index(max(grades))]
    return max(grades), start_m, start_m + window_m


def ruling_grade(profile: Profile, direction: Direction, route: Route | None) -> Figure | None:
    key = f"grade_{direction}"
    if getattr(profile, key) is not None:
        return _typed_grade(profile, key)
    if route is None:
        return None
    grade, start_m, end_m = _steepest_stretch(route.track, profile)
    figure = _setting_figure(key, max(grade, 0), decimals=1)
    inputs = {"length": given(profile, "ruling_length_m")}
    note = tr(
        "The steepest mean grade, curves included: km {start:.1f} to {end:.1f}.",
        start=route.track.line_km(start_m),
        end=route.track.line_km(end_m),
    )
    return replace(figure, source=FROM_PROFILE, inputs=inputs, note=note)


def tightest_curve(profile: Profile, grade: Figure, route: Route | None) -> Figure | None:
    """Typed, or else the tightest on the profile's ruling climb and on any as steep."""
    if profile.curve_radius_m is not None:
        return given(profile, "curve_radius_m")
    if route is None:
        return None
    track = route.track
    _, start_m, end_m = _steepest_stretch(track, profile)
    ruling = track.elements[track.index_at(start_m + 1e-3) : track.index_at(end_m - 1e-3) + 1]
    as_steep = [e for e in track.elements if e.grade + e.drag >= grade.value - TOLERANCE]
    radius_m = min((element.radius_m for element in (*ruling, *as_steep)), default=STRAIGHT)
    if radius_m == STRAIGHT:
        return None
    return replace(_setting_figure("curve_radius_m", radius_m, decimals=0), source=FROM_PROFILE)


def stop_grade(
    profile: Profile, direction: Direction, route: Route | None, train_m: float
) -> Figure:
    """Typed, or else the steepest under a train that stands at a station, or else level."""
    key = f"stop_grade_{direction}"
    if getattr(profile, key) is not None:
        return _typed_grade(profile, key)
    if route is None:
        return _setting_figure(key, 0)
    grades = {
        round(route.track.mean_grade(at_m - train_m, at_m), _GRADE_DECIMALS): name
        for name, at_m, _ in route.stations[:-1]
    }
    figure = _setting_figure(key, max(*grades, 0), decimals=1)
    note = tr("The steepest is at {station}.", station=grades[max(grades)])
    return replace(figure, source=FROM_PROFILE, note=note)
