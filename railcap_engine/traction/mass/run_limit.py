"""Which masses get over the profile, and what to say of one that does not."""

from collections.abc import Callable
from dataclasses import replace

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import TONNES
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, Severity, error
from railcap_engine.model.profile import Profile
from railcap_engine.progress import checkpoint
from railcap_engine.traction.formulas import MASS_STEP_T
from railcap_engine.traction.run.integrator import Runaway, Stall
from railcap_engine.traction.run.route import Element, Route
from railcap_engine.traction.run.speed_curve import SpeedCurve
from railcap_engine.traction.run.stages import Course
from railcap_engine.traction.train.assembly import Train, speed_problems, top_speed
from railcap_engine.traction.wording import in_direction
from railcap_engine.working import DERIVED, Figure

HEAVIEST_T = 50_000
_SURE_DECELERATION_MS2 = 0.1
_LOWEST_LIMIT_KMH = 5


def heaviest_passing_t(passes: Callable[[int], bool], near_t: float) -> int:
    """The heaviest multiple of the mass step that passes, or 0. The search starts at `near_t`."""
    good, bad = 0, HEAVIEST_T // MASS_STEP_T + 1
    trial, stride = min(max(int(near_t // MASS_STEP_T), 1), bad - 1), 1
    while bad - good > 1:
        checkpoint()
        if passes(trial * MASS_STEP_T):
            good, trial = trial, trial + stride
        else:
            bad, trial = trial, trial - stride
        stride *= 3
        if not good < trial < bad:
            trial = (good + bad) // 2
    return good * MASS_STEP_T


def _worst_element(course: Course, position_m: float, sign: int) -> Element:
    """The steepest climb, or with -1 descent, under the train."""
    track = course.route.track
    first, last = (
        track.index_at(position_m - course.train.length_m),
        track.index_at(position_m + 0.01),
    )
    return max(track.elements[first : last + 1], key=lambda element: sign * element.grade)


def failure_problem(course: Course, failure: Stall | Runaway, direction: Direction) -> Problem:
    """Where the train stalls or runs away, on what grade, and what would pass."""
    train, route = course.train, course.route

    def passes(mass_t: int) -> bool:
        try:
            Course(train.with_mass(mass_t), route, course.profile).run()
        except (Stall, Runaway):
            return False
        return mass_t < train.wagons_t

    element = _worst_element(course, failure.position_m, 1 if isinstance(failure, Stall) else -1)
    values = {
        "mass": train.wagons_t or train.mass_t,
        "km": route.track.line_km(failure.position_m),
        "grade": abs(element.grade),
    }
    passing_t = heaviest_passing_t(passes, train.wagons_t) if train.mix else 0
    parts: list[Label] = []
    if isinstance(failure, Stall):
        parts.append(
            tr("{mass:.0f} t stalls at km {km:.1f}, on a climb of {grade:.1f} ‰.", **values)
        )
        cure: Label = tr("Check the grade and the effort, or add a locomotive.")
    else:
        parts.append(
            tr(
                "The brakes cannot hold {mass:.0f} t at km {km:.1f}, "
                "on a descent of {grade:.1f} ‰.",
                **values,
            )
        )
        cure = _brake_cure(course, element)
    if passing_t:
        parts.append(tr("{mass:.0f} t would pass.", mass=passing_t))
        if isinstance(failure, Stall):
            parts += _crawl_note(course, passing_t)
    else:
        parts.append(tr("No lighter train would pass."))
    message = in_direction(direction, joined([*parts, cure], " "))
    return error(message, Place("profile_elements", element.row, "grade"))


def _crawl_note(course: Course, passing_t: int) -> list[Label]:
    """Name the mass that keeps the design speed, since the heaviest that passes only crawls."""

    def keeps_speed(mass_t: int) -> bool:
        train = course.train.with_mass(mass_t)
        return mass_t <= passing_t and _first_failure_m(train, course.route, course.profile) is None

    kept_t = heaviest_passing_t(keeps_speed, passing_t)
    note = tr("Up to {mass} t keeps the design speed.", mass=kept_t)
    return [note] if 0 < kept_t < passing_t else []


def _brake_cure(course: Course, element: Element) -> Label:
    dynamics = course.dynamics
    unheld = dynamics.speeds_kmh[dynamics.planned + element.grade + element.drag < 0]
    held_kmh = int(unheld[0] - 0.5) if len(unheld) else 0
    if held_kmh >= _LOWEST_LIMIT_KMH:
        return tr("Add electric braking, or limit the speed there to {speed} km/h.", speed=held_kmh)
    return tr("Add electric braking, or check the grade and the braking ratio.")


def surely_braked(
    drive: Callable[[Course], SpeedCurve], train: Train, route: Route, profile: Profile
) -> SpeedCurve:
    """A run for the limits of traction, which weak brakes do not prevent. Raises Stall."""
    try:
        return drive(Course(train, route, profile))
    except Runaway:
        stock = train.stock.replace(deceleration_ms2=_SURE_DECELERATION_MS2)
        return drive(
            Course(replace(train, stock=stock), route, profile.replace(descent_limit=False))
        )


def _first_failure_m(train: Train, route: Route, profile: Profile) -> float | None:
    """Where the train stalls or falls below its design speed."""
    try:
        return surely_braked(Course.run, train, route, profile).first_below_design_speed_m()
    except Stall as stall:
        return stall.position_m


def run_limit(
    train: Train, route: Route, profile: Profile, direction: Direction
) -> tuple[Figure | None, list[Problem]]:
    """The heaviest train that neither stalls nor falls below its design speed on a climb.

    `train` has the mass that the other limits allow. None if any mass passes.
    """
    if problems := speed_problems(train, route):
        return None, problems
    failures: dict[int, float | None] = {}

    def passes(mass_t: int) -> bool:
        failures[mass_t] = _first_failure_m(train.with_mass(mass_t), route, profile)
        return failures[mass_t] is None

    limit_t = heaviest_passing_t(passes, train.wagons_t)
    problems = _runaway_warnings(
        train.with_mass(min(limit_t, train.wagons_t)), route, profile, direction
    )
    failed_m = failures.get(limit_t + MASS_STEP_T)
    if failed_m is None:
        return None, problems
    element = _worst_element(Course(train.with_mass(limit_t), route, profile), failed_m, 1)
    note = tr(
        "{mass} t stalls or falls below the design speed at km {km:.1f}, on {grade:.1f} ‰.",
        mass=limit_t + MASS_STEP_T,
        km=route.track.line_km(failed_m),
        grade=element.grade,
    )
    if limit_t == 0:
        message = joined((note, tr("Check the grade and the effort, or add a locomotive.")), " ")
        place = Place("profile_elements", element.row, "grade")
        return None, [error(in_direction(direction, message), place)]
    name = tr("Mass by {limit}", limit=tr("the run over the profile"))
    inputs = {"top": top} if (top := top_speed(train, route)) else {}
    return Figure(name, tr("Q_run"), limit_t, TONNES, "", inputs, DERIVED, note=note), problems


def _runaway_warnings(
    train: Train, route: Route, profile: Profile, direction: Direction
) -> list[Problem]:
    course = Course(train, route, profile)
    try:
        course.run()
    except Runaway as runaway:
        return [replace(failure_problem(course, runaway, direction), severity=Severity.WARNING)]
    except Stall:
        pass  # the limit itself says so
    return []
