"""The two actions that put traction's results to use on the line, each after a question."""

from PySide6.QtWidgets import QWidget

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.in_use import from_train, line_in_use
from railcap_engine.model.edits import with_settings
from railcap_engine.model.line import Line, RunningTimes
from railcap_engine.model.problems import InputError, errors_among
from railcap_engine.model.project import Project
from railcap_engine.reports.notes import caveat_notes
from railcap_engine.study.adoption import with_standard_masses
from railcap_engine.study.following_times import TimesBasis, with_following_times
from railcap_engine.traction.mass.standard import mass_standard
from railcap_engine.traction.wording import DIRECTION_TITLES
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import ask, tell


def adopt_standard(parent: QWidget, session: Session) -> None:
    """Makes the mass standard the train masses, and offers to scale typed running times."""
    project = session.project
    try:
        adopted = with_standard_masses(project)
    except InputError as refusal:
        tell(parent, str(refusal))
        return
    standards = mass_standard(project).by_direction
    lines: list[Label] = [tr("Use these masses for the line's capacity and for the run?")]
    for direction, standard in standards.items():
        before = project.traffic.mass_t(direction)
        change = joined((float(before) if before else "—", standard.norm.with_unit()), " → ")
        lines.append(joined((standard.norm.name, change), ": "))
    if any(not row.is_blank for row in project.traffic.fleet):
        lines.append(tr("The locomotive shares under Traffic keep their own masses."))
    choices: dict[Label, Project] = {tr("Use the masses"): adopted}
    if project.traffic.net_ratio and all(s.mix.net_ratio for s in standards.values()):
        with_ratio = with_standard_masses(project, mix_net_ratio=True)
        choices[tr("Use the masses and the mix's net ratio")] = with_ratio
    if calculated := _with_calculated_times(adopted):
        lines += ["", tr("The calculated running times would follow every change of the train:")]
        lines += _time_changes(project.line, line_in_use(calculated))
        lines += [note.text for note in caveat_notes(project, ["profile_elements"])]
        choices[tr("Masses and calculated times")] = calculated
    chosen = ask(parent, joined(lines, "\n"), [*choices, tr("Cancel")])
    if edited := [*choices.values(), None][chosen]:
        timed = edited if edited is calculated else _with_chosen_times(parent, project, edited)
        if timed:
            session.edit(timed, tr("Mass standard"))


def _with_calculated_times(project: Project) -> Project | None:
    """None where they are in use already, or the run does not give them."""
    if project.line.running_times is RunningTimes.CALCULATED or not project.line.filled_sections():
        return None
    edited = with_settings(project, running_times=RunningTimes.CALCULATED)
    line = line_in_use(edited)
    return (
        edited if from_train(line).figures and not errors_among(from_train(line).problems) else None
    )


def _with_chosen_times(parent: QWidget, before: Project, after: Project) -> Project | None:
    """`after` with its typed running times scaled or kept, as the user chooses. None: cancelled."""
    timed = with_following_times(before, after)
    has_times = any(section.even_min or section.odd_min for section in after.line.sections)
    if not has_times or timed.basis in (TimesBasis.SAME_TRAIN, TimesBasis.CALCULATED):
        return after
    lines: list[Label] = [tr("The typed running times are those of the present train.")]
    choices: dict[Label, Project] = {}
    if timed.project.line != after.line:
        lines += [
            tr("Scale them to the new masses?"),
            *_time_changes(after.line, timed.project.line),
        ]
        if timed.basis is not TimesBasis.SPEED_TABLE:
            lines += [note.text for note in caveat_notes(before, ["profile_elements"])]
        choices[tr("Scale the times")] = timed.project
    if timed.basis is TimesBasis.KEPT:
        lacking = tr(
            "Times that no run and no table of speed by mass can scale stay as they are. "
            "The capacity is then right only if they hold for the new masses."
        )
        lines += filter(None, (timed.failure, lacking))
    choices[tr("Keep the times")] = after
    chosen = ask(parent, joined(lines, "\n"), [*choices, tr("Cancel")])
    return [*choices.values(), None][chosen]


def use_calculated_times(parent: QWidget, session: Session) -> None:
    """Chooses calculated running times. The typed ones stay in the sections' table."""
    project = session.project
    if project.line.running_times is RunningTimes.CALCULATED:
        tell(parent, str(tr("The line already uses the calculated running times.")))
        return
    edited = with_settings(project, running_times=RunningTimes.CALCULATED)
    line = line_in_use(edited)
    if errors := errors_among(from_train(line).problems):
        tell(parent, str(errors[0].message))
        return
    question = tr(
        "Use the calculated running times, with their start and stop additions? They will follow "
        "every change of the train. The typed times stay in the table of sections."
    )
    caveats = [note.text for note in caveat_notes(project, ["profile_elements"])]
    lines = [question, *_time_changes(project.line, line), *caveats]
    if ask(parent, joined(lines, "\n"), [tr("Use the calculated times"), tr("Cancel")]) == 0:
        session.edit(edited, tr("Running time"))


def _time_changes(before: Line, after: Line) -> list[Label]:
    lines: list[Label] = []
    for direction, title in DIRECTION_TITLES.items():
        old, new = (
            float(sum(section.running_min(direction) or 0 for section in line.sections))
            for line in (before, after)
        )
        change = tr("{before:.1f} → {after:.1f} min over the line", before=old, after=new)
        lines.append(joined((title, change), ": "))
    return lines
