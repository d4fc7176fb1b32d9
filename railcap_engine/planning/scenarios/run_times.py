"""A scenario's running times from its own train's run over the profile."""

from functools import lru_cache

from railcap_engine.i18n import Label
from railcap_engine.line.carrying import loading_of
from railcap_engine.model.line import Direction, Line, Section
from railcap_engine.model.problems import InputError
from railcap_engine.model.profile import Profile
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.model.traffic import Traffic
from railcap_engine.planning.measures.declaration import NotApplicable
from railcap_engine.planning.measures.edits import updated, with_caveats_on_sections
from railcap_engine.planning.scenarios.train_checks import hauled_by, line_for_traction
from railcap_engine.study.adoption import with_calculated_times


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
