"""A scenario's running times: from its own train's run, or scaled to follow its train."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from railcap_engine.i18n import Label
from railcap_engine.line.carrying import loading_of
from railcap_engine.line.in_use import line_in_use
from railcap_engine.model.line import Direction, Line, RunningTimes, Section
from railcap_engine.model.problems import InputError
from railcap_engine.model.profile import Profile
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.model.traffic import FleetShare, Traffic
from railcap_engine.planning.measures.declaration import NotApplicable
from railcap_engine.planning.measures.edits import updated, with_caveats_on_sections, with_line
from railcap_engine.planning.scenarios.train_checks import hauled_by, line_for_traction
from railcap_engine.study.adoption import with_calculated_times
from railcap_engine.study.following_times import FollowingTimes, TimesBasis, with_following_times

TimeCell = tuple[int, Direction]
"""A section's row, and a direction."""


class Train(NamedTuple):
    """All of a project that makes its freight trains."""

    stock: RollingStock
    mass_even_t: float | None
    mass_odd_t: float | None
    fleet: tuple[FleetShare, ...]


def train_of(project: Project) -> Train:
    traffic = project.traffic
    return Train(project.rolling_stock, traffic.mass_even_t, traffic.mass_odd_t, traffic.fleet)


def with_times_as_typed(project: Project) -> Project:
    """The project with the times in use written into its sections, so that they can be changed."""
    sections = line_in_use(project).sections
    return with_line(project, sections=sections, running_times=RunningTimes.TYPED)


def with_own_times(project: Project, timed_for: Mapping[TimeCell, Train]) -> FollowingTimes:
    """Each of these times, which is for the train given, scaled to the project's own train."""
    own, sections = train_of(project), list(project.line.sections)
    basis, failure = TimesBasis.SAME_TRAIN, None
    for train in {id(train): train for train in timed_for.values() if train != own}.values():
        cells = [cell for cell, other in timed_for.items() if other is train]
        before = _with_train(project, train, {direction for _, direction in cells})
        followed = with_following_times(before, project)
        basis = max(basis, followed.basis, key=list(TimesBasis).index)
        failure = failure or followed.failure
        for row, direction in cells:
            minutes = followed.project.line.sections[row].running_min(direction)
            if minutes != sections[row].running_min(direction):
                sections[row] = updated(sections[row], **{f"{direction}_min": minutes})
    if tuple(sections) != project.line.sections:
        project = with_line(project, sections=tuple(sections))
    return FollowingTimes(project, basis, failure)


def _with_train(project: Project, train: Train, directions: set[Direction]) -> Project:
    """A direction whose times are not asked for keeps its mass, so it raises no doubt."""
    masses = {f"mass_{d}_t": getattr(train, f"mass_{d}_t") for d in directions}
    traffic = project.traffic.model_copy(update={**masses, "fleet": train.fleet})
    return project.model_copy(update={"rolling_stock": train.stock, "traffic": traffic})


def with_run_times(project: Project) -> Project:
    """Pure running times only. With several types of train, each section takes the slowest's.

    Raises NotApplicable if an input is missing or a train fails.
    """
    line, runs = project.line, []
    for haul in loading_of(project).hauls:
        masses = tuple((f"mass_{d}_t", mass.value) for d, mass in haul.mass.items())
        stock = hauled_by(project, haul.name).rolling_stock
        run = _run(stock, project.profile, line_for_traction(line), masses)
        if not isinstance(run, tuple):
            raise NotApplicable(run)
        runs.append(run)
    sections = []
    for section, *timed in zip(line.sections, *runs, strict=True):
        slowest = {d: max((one.running_min(d) or 0 for one in timed), default=0) for d in Direction}
        sections.append(updated(section, **{f"{d}_min": t for d, t in slowest.items() if t}))
    line = line.model_copy(update={"sections": tuple(sections)})
    return with_caveats_on_sections(project.model_copy(update={"line": line}), "profile_elements")


@lru_cache(maxsize=256)
def _run(
    stock: RollingStock,
    profile: Profile,
    line: Line,
    masses: tuple[tuple[str, float], ...],
) -> tuple[Section, ...] | Label:
    """The timed sections, or why there are none."""
    traffic = Traffic().replace(**dict(masses))
    project = Project(rolling_stock=stock, profile=profile, line=line, traffic=traffic)
    try:
        return with_calculated_times(project, additions=False).line.sections
    except InputError as refusal:
        return refusal.messages[0]
