"""The trains' lengths and speeds, and how they brake and start: typed, or else their own."""

from dataclasses import dataclass, replace

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.crossing import Crossing
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, error, errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.train_settings import USUAL_VALUES
from railcap_engine.traction.train.braking import FULL_SERVICE, braking_distance, starts_on_grade
from railcap_engine.traction.train.freight_train import length_in_use, setting_or_train, train_speed
from railcap_engine.working import Figure, given


@dataclass(frozen=True)
class Restart:
    """Whether a train that has stopped at its exit signal starts again. None if not known."""

    starts: bool | None
    finding: Label
    limit: Figure | None = None


def passing_speed(project: Project, direction: Direction) -> Figure:
    """The speed at which this direction's train runs through the station."""
    crossing = project.crossing
    if direction is not crossing.loop_direction:
        return main_track_speed(project, direction)
    own, turnouts_kmh = train_speed(project, direction), USUAL_VALUES["loop_speed_kmh"]
    slower = own if own and own.value < turnouts_kmh else None
    return setting_or_train(crossing, "loop_speed_kmh", slower, turnouts_kmh)


def main_track_speed(project: Project, direction: Direction | None = None) -> Figure:
    key = "main_track_speed_kmh"
    own = train_speed(project, direction)
    return setting_or_train(project.crossing, key, own, USUAL_VALUES[key])


def crossing_length(project: Project, direction: Direction) -> Figure:
    return length_in_use(project, project.crossing, f"crossing_length_{direction}_m", direction)


def service_braking(
    project: Project, direction: Direction, grade: Figure | None
) -> Figure | Problem:
    """The full service braking distance on this grade, or on level track; or why there is none."""
    key = f"crossing_braking_{direction}_m"
    if getattr(project.crossing, key) is not None:
        return given(project.crossing, key)
    if project.rolling_stock.is_blank:
        return error(tr("Type it, or describe the train on the Rolling stock page."), Place(key))
    speed = passing_speed(project, direction)
    found = braking_distance(project, direction, speed, grade or 0, FULL_SERVICE)
    if found.distance_m is None:
        causes = [problem.label for problem in errors_among(found.problems)[:1]]
        return error(
            joined((tr("Type it, since it cannot be calculated."), *causes), " "), Place(key)
        )
    about = fields_of(Crossing)[key].about
    return replace(found.distance_m, name=about.label, symbol=about.symbol)


def restart(project: Project, direction: Direction, grade: Figure) -> Restart:
    if project.crossing.steepest_start_grade is not None:
        steepest = given(project.crossing, "steepest_start_grade")
        finding = tr(
            "The grade is {grade} ‰; the train starts on up to {steepest} ‰.",
            grade=float(grade.value),
            steepest=float(steepest.value),
        )
        return Restart(grade.value <= steepest.value + TOLERANCE, finding, steepest)
    found = starts_on_grade(project, direction, grade)
    if found.starts is None:
        finding = tr("Complete the train under Rolling stock, or type the steepest grade.")
        return Restart(None, finding)
    if found.heaviest_t is None:
        return Restart(found.starts, tr("The grade is {grade} ‰.", grade=float(grade.value)))
    finding = tr(
        "On {grade} ‰ up to {heaviest:.0f} t can start; the train is {mass} t.",
        grade=float(grade.value),
        heaviest=found.heaviest_t.value,
        mass=project.traffic.mass_t(direction),
    )
    return Restart(found.starts, finding, found.heaviest_t)
