"""The study of non-stop crossing: the loop, and each station's checklist."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import joined, tr
from railcap_engine.line.crossing.checklist import Check, Status, checks_of
from railcap_engine.line.crossing.intervals import project_intervals
from railcap_engine.line.crossing.loop import LoopDesign, design_loop, difference_problems
from railcap_engine.line.crossing.places import CrossingPlace, crossing_places, loop_table_problems
from railcap_engine.line.crossing.trains import service_braking
from railcap_engine.line.in_use import line_in_use
from railcap_engine.model.crossing import Crossing
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, warning
from railcap_engine.model.project import Project
from railcap_engine.model.train_settings import entered_keys
from railcap_engine.traction.train.freight_train import short_length_warnings
from railcap_engine.working import Figure

_OF_INTERVALS = {"interval_steps", "signal_blocks", "headway_blocks"}
_SHARED_WITH_INTERVALS = {"main_track_speed_kmh", "crossing_length_even_m", "crossing_length_odd_m"}


@dataclass(frozen=True)
class StationStudy:
    place: CrossingPlace
    design: LoopDesign | None
    """With the braking distances on this station's grades, unless they are typed."""
    checks: tuple[Check, ...]
    problems: tuple[Problem, ...]

    @property
    def name(self) -> str:
        return self.place.station.name

    def with_status(self, status: Status) -> list[Check]:
        return [check for check in self.checks if check.status is status]


@dataclass(frozen=True)
class CrossingStudy:
    project: Project
    design: LoopDesign | None
    """On level track. None while `design_problems` says what is missing."""
    design_problems: tuple[Problem, ...]

    @cached_property
    def stations(self) -> tuple[StationStudy, ...]:
        places = crossing_places(line_in_use(self.project), self.project.crossing)
        return tuple(_station(self.project, place) for place in places)

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        """A project that only builds up intervals is not asked about the loop."""
        crossing = self.project.crossing
        found = [*loop_table_problems(self.project.line, crossing)]
        if studies_loop(crossing):
            found += [*self.design_problems, *self._warnings()]
        for direction in Direction if entered_keys(crossing) else ():
            key = f"crossing_length_{direction}_m"
            found += short_length_warnings(self.project, crossing, key, direction)
        return (*found, *project_intervals(self.project).problems)

    def _warnings(self) -> Iterator[Problem]:
        design = self.design
        if (
            design
            and max(end.train_length.value for end in design.ends.values()) > design.length.value
        ):
            message = tr("The longer train would not fit in this loop if it had to stop there.")
            yield warning(message, Place("arrival_difference_min"))
        for place in crossing_places(line_in_use(self.project), self.project.crossing):
            if not place.station.non_stop:
                continue
            if unmet := unmet_conditions(self.project, place.station.name):
                message = tr(
                    "The capacity counts on non-stop crossing here, but these conditions "
                    "are not met: {conditions}.",
                    conditions=joined((check.condition for check in unmet), "; "),
                )
                yield warning(message, Place("stations", place.station_row, "non_stop"))


@cached_by_identity
def crossing_study(project: Project) -> CrossingStudy:
    """The non-stop loop and its conditions. Never raises for a valid project."""
    return CrossingStudy(project, *_design(project, None))


def studies_loop(crossing: Crossing) -> bool:
    """Whether anything is entered that only the loop and its conditions use."""
    return bool(entered_keys(crossing) - _OF_INTERVALS - _SHARED_WITH_INTERVALS)


def unmet_conditions(project: Project, station: str) -> tuple[Check, ...]:
    """The checks that non-stop crossing at this station fails. One that lacks data does not."""
    for place in crossing_places(line_in_use(project), project.crossing):
        if place.station.name == station:
            return tuple(_station(project, place).with_status(Status.NOT_MET))
    return ()


def _station(project: Project, place: CrossingPlace) -> StationStudy:
    design, problems = _design(project, place)
    return StationStudy(place, design, checks_of(project, place, design), problems)


def _design(
    project: Project, place: CrossingPlace | None
) -> tuple[LoopDesign | None, tuple[Problem, ...]]:
    problems = difference_problems(project.crossing)
    braking = {}
    for direction in Direction:
        grade = place.loop_figure(f"grade_{direction}") if place else None
        found = service_braking(project, direction, grade)
        if isinstance(found, Figure):
            braking[direction] = found
        else:
            problems.append(found)
    return (None if problems else design_loop(project, braking)), tuple(problems)
