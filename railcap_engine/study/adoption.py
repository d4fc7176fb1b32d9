"""Edits that put traction's results in place of what was typed."""

from railcap_engine.i18n import tr
from railcap_engine.line.in_use import SHORTEST_MIN, TIME_DECIMALS
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section
from railcap_engine.model.problems import InputError, Problem, errors_among
from railcap_engine.model.project import Caveat, Project
from railcap_engine.study.following_times import with_following_times
from railcap_engine.traction.mass.standard import mass_standard


def _refuse_on(problems: tuple[Problem, ...]) -> None:
    if errors := errors_among(problems):
        raise InputError(*(problem.label for problem in errors))


def with_standard_masses(
    project: Project, mix_net_ratio: bool = False, scale_times: bool = False
) -> Project:
    """The project with the mass standard as its train masses. Raises InputError.

    With `mix_net_ratio` a typed net ratio is cleared, so that the wagon mix's is used. With
    `scale_times` the typed running times follow the new masses where they can.
    """
    standards = mass_standard(project)
    _refuse_on(standards.problems)
    masses = {f"mass_{d}_t": s.norm.value for d, s in standards.by_direction.items()}
    try:
        adopted = with_settings(project, **masses)
    except ValueError:
        raise InputError(tr("The standard is heavier than any train. Check the inputs.")) from None
    if scale_times:
        adopted = with_following_times(project, adopted).project
    return with_settings(adopted, net_ratio=None) if mix_net_ratio else adopted


def with_calculated_times(project: Project, additions: bool = True) -> Project:
    """The project with its sections' running times from the run, to 0.1 min.

    With `additions`, their start and stop additions too. A direction with no train keeps its
    times. What is said of the profile's data is then said of the sections.
    Raises InputError if an input is missing or a train fails.
    """
    from railcap_engine.traction.run.running_times import run_trains

    runs = run_trains(project)
    _refuse_on(runs.problems)
    if not project.line.filled_sections():
        raise InputError(tr("There are no sections. Type or import them."))
    rows: list[Section] = list(project.line.sections)
    for direction, run in runs.by_direction.items():
        for section in run.sections:
            assert section.row is not None
            times = {
                f"{direction}_min": max(round(section.pure_min.value, TIME_DECIMALS), SHORTEST_MIN)
            }
            for kind, figure in (("accel", section.start_min), ("decel", section.stop_min)):
                if additions and figure:
                    times[f"{kind}_{direction}_min"] = round(figure.value, TIME_DECIMALS)
            try:
                rows[section.row] = rows[section.row].replace(**times)
            except ValueError:
                message = tr(
                    "The train only crawls over {section}. Lighten it.", section=section.name
                )
                raise InputError(message) from None
    caveats = project.description.caveats
    passed = [
        Caveat(subject="sections", text=c.text) for c in caveats if c.subject == "profile_elements"
    ]
    if added := [caveat for caveat in passed if caveat not in caveats]:
        project = with_rows(project, "caveats", [*caveats, *added])
    return with_rows(project, "sections", rows)
