"""The line's grades, curves and speed limits."""

from typing import Annotated

from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import AUTO, About, AboutTable, Choice, Record
from railcap_engine.model.fields.units import KMH, METRES, N_PER_KN, PER_MILLE
from railcap_engine.model.line import Direction

_STEEPEST = 100
_LONGEST_M = 500_000
TIGHTEST_CURVE_M = 30


class GradeTaken(Choice):
    MEAN = "mean", tr("over the train")
    FRONT = "front", tr("at the front")


class ProfileElement(Record):
    """A stretch of one grade. Elements run from the line's first station to its last."""

    length_m: Annotated[
        float | None,
        About(
            tr("Length"),
            METRES,
            "l",
            at_least=0.01,
            at_most=_LONGEST_M,
            key=True,
            aliases=("длина элемента", "element uzunligi"),
        ),
    ] = None
    grade: Annotated[
        float | None,
        About(
            tr("Grade"),
            PER_MILLE,
            "i",
            at_least=-_STEEPEST,
            at_most=_STEEPEST,
            key=True,
            hint=tr("Positive uphill, going from the first station to the last."),
            aliases=("крутизна", "крутизна уклона", "gradient", "qiyalik"),
        ),
    ] = None
    curve_radius_m: Annotated[
        float | None,
        About(
            tr("Curve radius"),
            METRES,
            "R",
            at_least=0,
            at_most=1e7,
            hint=tr("Empty or 0: straight track."),
            aliases=("радиус", "radius"),
        ),
    ] = None
    curve_length_m: Annotated[
        float | None,
        About(
            tr("Curve length"),
            METRES,
            at_least=0,
            at_most=_LONGEST_M,
            hint=tr("Empty: from the radius and the angle, or else the whole element."),
        ),
    ] = None
    speed_limit_kmh: Annotated[
        float | None,
        About(
            tr("Speed limit"),
            KMH,
            at_least=5,
            at_most=400,
            hint=tr("Empty: the train's top speed."),
            aliases=("допускаемая скорость", "допустимая скорость"),
        ),
    ] = None
    extra_resistance: Annotated[
        float | None,
        About(
            tr("Extra resistance"),
            N_PER_KN,
            at_least=0,
            at_most=50,
            hint=tr("In both directions, as for a tunnel."),
        ),
    ] = None
    tunnel: Annotated[
        bool, About(tr("Tunnel"), hint=tr("Only drawn. Its drag is the extra resistance."))
    ] = False
    curve_angle_deg: Annotated[
        float | None,
        About(
            tr("Curve angle"),
            "°",
            at_least=0,
            at_most=3600,
            hint=tr("Stands in for the curve's radius or its length."),
            aliases=("угол поворота",),
        ),
    ] = None
    end_station: Annotated[
        str,
        About(
            tr("Station at the end"),
            refers_to="station",
            hint=tr("Places the stations where the line's sections give no lengths."),
        ),
    ] = ""


class Stop(Record):
    """A station on the way where the calculated train stops."""

    station: Annotated[str, About(tr("Stop at"), key=True, refers_to="station")] = ""
    direction: Annotated[
        Direction | None,
        About(tr("Direction"), hint=tr("Empty: both directions."), fallback=tr("both")),
    ] = None


def _grade(label: Text, symbol: Text, hint: Text) -> About:
    return About(
        label, PER_MILLE, symbol, at_least=-_STEEPEST, at_most=_STEEPEST, hint=hint, fallback=AUTO
    )


def _stretch(label: Text, hint: Text) -> About:
    return About(label, METRES, tr("l_grade"), at_least=100, at_most=50_000, hint=hint)


_RULING = tr("With the resistance of its curves. Empty: from the profile.")
_AT_STOPS = tr("The steepest where trains stop. Empty: from the profile's stations, or else 0.")


class Profile(Record):
    grade_even: Annotated[float | None, _grade(tr("Ruling grade, even"), tr("i_r"), _RULING)] = None
    grade_odd: Annotated[float | None, _grade(tr("Ruling grade, odd"), tr("i_r"), _RULING)] = None
    curve_radius_m: Annotated[
        float | None,
        About(
            tr("Tightest curve"),
            METRES,
            "R",
            at_least=TIGHTEST_CURVE_M,
            at_most=1e7,
            hint=tr("On the ruling grades; it cuts the effort. Empty: from the profile."),
            fallback=AUTO,
        ),
    ] = None
    stop_grade_even: Annotated[
        float | None, _grade(tr("Grade at stops, even"), tr("i_stop"), _AT_STOPS)
    ] = None
    stop_grade_odd: Annotated[
        float | None, _grade(tr("Grade at stops, odd"), tr("i_stop"), _AT_STOPS)
    ] = None
    useful_length_m: Annotated[
        float | None,
        About(
            tr("Useful length"),
            METRES,
            tr("l_track"),
            at_least=50,
            at_most=10_000,
            hint=tr("Empty: the least of the stations'. One that gives none counts as 850 m."),
            fallback=AUTO,
        ),
    ] = None
    ruling_length_m: Annotated[
        float,
        _stretch(
            tr("Ruling climb's length"),
            tr("The profile's ruling grade is its steepest mean over this length."),
        ),
    ] = 2000
    grade_taken: Annotated[GradeTaken, About(tr("Grade taken"))] = GradeTaken.MEAN
    descent_limit: Annotated[
        bool,
        About(
            tr("Limit speed on descents"),
            hint=tr("So that an emergency stop takes 1000 m, or 1200 m where steeper than 6 ‰."),
        ),
    ] = True
    descent_allowance: Annotated[
        bool,
        About(
            tr("Allowance on long descents"),
            hint=tr("A freight train is timed 4 to 8 km/h below the limit."),
        ),
    ] = True
    long_descent_m: Annotated[
        float,
        _stretch(tr("Long descent's length"), tr("An unbroken fall of 4 ‰ or more, this long.")),
    ] = 2000
    start_elevation_m: Annotated[
        float, About(tr("First station's elevation"), METRES, at_least=-500, at_most=6000)
    ] = 0

    profile_elements: Annotated[
        tuple[ProfileElement, ...],
        AboutTable(tr("Profile"), ("продольный профиль", "профиль пути")),
    ] = ()
    run_stops: Annotated[tuple[Stop, ...], AboutTable(tr("Stops of the run"))] = ()
