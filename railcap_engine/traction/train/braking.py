"""How far the project's train takes to stop, and whether it starts again."""

import math
from dataclasses import dataclass

from railcap_engine.expressions import expression_of
from railcap_engine.i18n import tr
from railcap_engine.model.fields.units import KMH, METRES, N_PER_KN, PER_MILLE, SECONDS
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, error, missing
from railcap_engine.model.project import Project
from railcap_engine.traction import formulas
from railcap_engine.traction.formulas import KMH_PER_MS
from railcap_engine.traction.mass.standard import starting_limit
from railcap_engine.traction.train.assembly import Train, braking_ratio, build_train
from railcap_engine.traction.wording import in_direction
from railcap_engine.working import DERIVED, TEXTBOOK, UNCONFIRMED, Figure, calculated

EMERGENCY, FULL_SERVICE = 1.0, 0.8
"""Shares of the emergency braking force [unconfirmed]."""

_SPEED_STEPS = 100


@dataclass(frozen=True)
class Braking:
    distance_m: Figure | None
    """None where `problems` has an error: an input is missing, or the train would not stop."""
    problems: tuple[Problem, ...]


@dataclass(frozen=True)
class Start:
    starts: bool | None
    """None where an input is missing."""
    heaviest_t: Figure | None
    """The heaviest wagons that start there. None also where the grade starts any train."""
    problems: tuple[Problem, ...]


def project_train(
    project: Project, direction: Direction, mass_t: float | None = None
) -> tuple[Train | None, list[Problem]]:
    """The direction's train, at `mass_t` of wagons or else at the project's train mass."""
    mass_t = mass_t or project.traffic.mass_t(direction)
    train, problems = build_train(project.rolling_stock, direction, mass_t or 0)
    if mass_t is None and not project.rolling_stock.without_wagons:
        return None, [*problems, missing(Place(f"mass_{direction}_t"))]
    return train, problems


def _figure(value: float | Figure, like: Figure) -> Figure:
    return value if isinstance(value, Figure) else Figure(like.name, like.symbol, value, like.unit)


_SPEED, _GRADE = Figure(tr("Speed"), "v", 0, KMH), Figure(tr("Grade"), "i", 0, PER_MILLE)


def braking_distance(
    project: Project,
    direction: Direction,
    speed_kmh: float | Figure,
    grade: float | Figure = 0,
    share: float = EMERGENCY,
    mass_t: float | None = None,
) -> Braking:
    """The distance to stop on the shoes alone, with the brakes' preparation time.

    `grade` is in ‰, uphill positive; `share` is of the emergency force.
    """
    train, problems = project_train(project, direction, mass_t)
    if train is None:
        return Braking(None, tuple(problems))
    speed, slope = _figure(speed_kmh, _SPEED), _figure(grade, _GRADE)
    force = emergency_force(train, speed)
    length_m = _acting_distance_m(train, speed.value, slope.value, share)
    if length_m is None:
        message = tr(
            "The brakes do not stop the train from {speed:.0f} km/h on {grade:.1f} ‰. "
            "Lower the speed, or check the braking ratio.",
            speed=speed.value,
            grade=slope.value,
        )
        failure = error(in_direction(direction, message), Place("braking_ratio"))
        return Braking(None, (*problems, failure))
    acting = Figure(
        tr("Distance under the brakes"),
        tr("s_brake"),
        length_m,
        METRES,
        inputs={
            "b": force,
            "k": Figure(tr("Share of the braking force"), tr("k_brake"), share),
            "i": slope,
        },
        source=DERIVED,
        decimals=0,
        note=tr("Summed over speed, from the braking force, the resistance and the grade."),
    )
    time = _preparation_time(train, slope, force)
    total = calculated(
        tr("Braking distance"),
        tr("S_b"),
        METRES,
        f"v * time / {KMH_PER_MS} + acting",
        {"v": speed, "time": time, "acting": acting},
        TEXTBOOK,
        decimals=0,
    )
    return Braking(total, tuple(problems))


def emergency_force(train: Train, speed: Figure) -> Figure:
    friction = expression_of(formulas.SHOE_FRICTION[train.stock.brake_shoes], "v")
    return calculated(
        tr("Emergency braking force"),
        tr("b_brake"),
        N_PER_KN,
        expression_of(formulas.emergency_force, friction, "ratio"),
        {"v": speed, "ratio": braking_ratio(train)},
        TEXTBOOK,
        decimals=1,
    )


def _preparation_time(train: Train, grade: Figure, force: Figure) -> Figure:
    terms = formulas.preparation_terms(train.axles)
    time = expression_of(formulas.preparation_time_s, *terms, "grade", "force")
    return calculated(
        tr("Brake preparation time"),
        tr("t_prep"),
        SECONDS,
        f"max(0, {time})",
        {"grade": grade, "force": force},
        UNCONFIRMED if terms == formulas.preparation_terms(math.inf) else TEXTBOOK,
        decimals=1,
        note=tr("Axles in the train: {axles:.0f}.", axles=train.axles),
    )


def _acting_distance_m(train: Train, speed_kmh: float, grade: float, share: float) -> float | None:
    """The integral of v dv / a, by the midpoint rule. None if the train does not slow."""

    def slowing(kmh: float) -> float:
        return share * train.emergency_force(kmh) + train.coasting.at(kmh) + grade

    step = speed_kmh / _SPEED_STEPS
    speeds = [(n + 0.5) * step for n in range(_SPEED_STEPS)]
    forces = [slowing(speed) for speed in speeds]
    if min(*forces, slowing(speed_kmh)) <= 0:
        return None
    summed = sum(speed / force for speed, force in zip(speeds, forces, strict=True))
    return summed * step / KMH_PER_MS**2 / train.ms2_per_specific


def starts_on_grade(
    project: Project, direction: Direction, grade: float | Figure, mass_t: float | None = None
) -> Start:
    """Whether the train starts from rest on this grade, in ‰, uphill positive."""
    train, problems = project_train(project, direction, mass_t)
    if train is None:
        return Start(None, None, tuple(problems))
    slope = _figure(grade, _GRADE)
    if train.mix is None:
        resisting_kn = train.weight_kn * (train.powered.a + slope.value) / 1000
        return Start(train.haulage.effort_kn(0) > resisting_kn, None, tuple(problems))
    heaviest = starting_limit(train.stock, train.haulage, train.mix, slope)
    return Start(heaviest is None or train.wagons_t <= heaviest.value, heaviest, tuple(problems))
