"""The length of a loop on which two trains cross without braking."""

from collections.abc import Mapping
from dataclasses import dataclass

from railcap_engine.caching import FrozenDict
from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label, tr
from railcap_engine.line.crossing import formulas
from railcap_engine.line.crossing.trains import crossing_length, passing_speed
from railcap_engine.model.crossing import Crossing
from railcap_engine.model.fields.units import METRES, MIN
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, error
from railcap_engine.model.project import Project
from railcap_engine.working import DERIVED, KHUSENOV_NON_STOP, Figure, calculated, given

_DISTANCES = {
    Direction.EVEN: (tr("Axis to the even exit signal"), tr("D_even")),
    Direction.ODD: (tr("Axis to the odd exit signal"), tr("D_odd")),
}


@dataclass(frozen=True)
class LoopEnd:
    """A train, and the end of the loop that it runs toward."""

    train_length: Figure
    speed: Figure
    braking: Figure
    margin: Figure
    """How far short of its signal the train must be when that opens."""
    distance: Figure
    """From the crossing axis to the exit signal."""


@dataclass(frozen=True)
class Position:
    """A moment of the crossing, from when the even train's middle is on the axis."""

    caption: Label
    minutes: float
    middle_m: Mapping[Direction, float]
    """From the axis, positive toward the even exit signal."""
    signal_opens: bool


@dataclass(frozen=True)
class LoopDesign:
    ends: Mapping[Direction, LoopEnd]
    loop_direction: Direction
    late: Figure
    length: Figure

    def positions(self) -> list[Position]:
        """Three moments in order, with the odd train as late as is allowed for."""
        even, odd, late = self.ends[Direction.EVEN], self.ends[Direction.ODD], self.late.value

        def head_at(end: LoopEnd, short_m: float) -> float:
            middle_m = end.distance.value - short_m - end.train_length.value / 2
            return formulas.run_min(middle_m, end.speed.value)

        def position(caption: Label, minutes: float, signal_opens: bool = False) -> Position:
            middles = {
                Direction.EVEN: formulas.run_m(minutes, even.speed.value),
                Direction.ODD: formulas.run_m(late - minutes, odd.speed.value),
            }
            return Position(caption, minutes, middles, signal_opens)

        positions = [
            position(tr("The even train is on the axis; the odd is {late} min late", late=late), 0),
            position(
                tr("The odd train has cleared the end; the even exit signal opens"),
                head_at(even, even.margin.value),
                signal_opens=True,
            ),
            position(tr("The odd train reaches its exit signal"), late + head_at(odd, 0)),
        ]
        return sorted(positions, key=lambda found: found.minutes)


def allowed_difference(crossing: Crossing) -> Figure:
    """How far apart in time the trains may reach the axis."""
    minutes = 2 if crossing.existing_or_hard_line else 3
    return Figure(
        tr("Allowed arrival difference"), tr("Δt_max"), minutes, MIN, source=KHUSENOV_NON_STOP
    )


def difference_problems(crossing: Crossing) -> list[Problem]:
    allowed = allowed_difference(crossing).value
    if crossing.arrival_difference_min <= allowed:
        return []
    message = tr(
        "On this line the trains may reach the axis at most {allowed} min apart. Type less.",
        allowed=allowed,
    )
    return [error(message, Place("arrival_difference_min"))]


def design_loop(project: Project, braking: Mapping[Direction, Figure]) -> LoopDesign:
    """The loop for these service braking distances, whichever train is late."""
    crossing = project.crossing
    late, route = given(crossing, "arrival_difference_min"), given(crossing, "crossing_route_min")
    lengths = {d: crossing_length(project, d) for d in Direction}
    speeds = {direction: passing_speed(project, direction) for direction in Direction}
    ends = {}
    for own in Direction:
        margin = _margin(own, braking[own], speeds[own])
        inputs = {
            "route": route,
            "length": lengths[own],
            "margin": margin,
            "speed": speeds[own],
            "other": lengths[own.opposite],
            "other_speed": speeds[own.opposite],
        }
        clearance = calculated(
            tr("Time to clear the exit, {direction}", direction=own.label),
            tr("τ_clear"),
            MIN,
            expression_of(formulas.clearance_min, *inputs),
            inputs,
            DERIVED,
            decimals=2,
        )
        distance = _distance(own, clearance, late, speeds)
        ends[own] = LoopEnd(lengths[own], speeds[own], braking[own], margin, distance)
    distances = {direction.value: end.distance for direction, end in ends.items()}
    length = calculated(
        tr("Loop length needed"),
        tr("L_loop"),
        METRES,
        "ceil(even + odd)",
        distances,
        DERIVED,
        decimals=0,
        note=tr("Between the exit signals; the turnouts come on top."),
    )
    return LoopDesign(FrozenDict(ends), crossing.loop_direction, late, length)


def _margin(direction: Direction, braking: Figure, speed: Figure) -> Figure:
    return calculated(
        tr("Braking distance with sighting, {direction}", direction=direction.label),
        tr("S_sight"),
        METRES,
        expression_of(formulas.margin_m, "braking", "speed"),
        {"braking": braking, "speed": speed},
        DERIVED,
        decimals=0,
    )


def _distance(
    own: Direction, clearance: Figure, late: Figure, speeds: Mapping[Direction, Figure]
) -> Figure:
    name, symbol = _DISTANCES[own]
    inputs = {
        "clearance": clearance,
        "late": late,
        "speed": speeds[own],
        "other": speeds[own.opposite],
    }
    return calculated(
        name,
        symbol,
        METRES,
        expression_of(formulas.axis_to_signal_m, *inputs),
        inputs,
        DERIVED,
        decimals=0,
    )
