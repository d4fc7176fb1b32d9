"""The open project, its undo stack, and the signals that keep the window in step with it.

The calculations are imported where they are first needed, so that the start page opens sooner.
"""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from railcap_engine.i18n import Label
from railcap_engine.model.problems import Problem
from railcap_engine.model.project import Project
from railcap_engine.model.schema import group_types
from railcap_gui.shell.jobs import JobRunner

_CHECK_DELAY_MS = 120  # the results repaint first; the problems list follows
_SLOW_CHECK_DELAY_S = 0.4  # so that it does not begin between one quick edit and the next


class Session(QObject):
    changed = Signal()
    """`project` is another value."""
    replaced = Signal()
    """Another project was opened."""
    saved = Signal()
    edited_in_scenario = Signal(object)
    """After `changed`, for an edit made while a scenario is on show: its RecordedEdit."""
    problems_changed = Signal()
    working_requested = Signal(object)
    """Show this Figure's working, or with None nothing."""
    place_requested = Signal(object)
    """Go to this Place."""
    page_requested = Signal(str)
    status = Signal(str)

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self.jobs = jobs
        self.base = Project()
        """What is saved."""
        self.scenario: str | None = None
        """The name of the scenario on show; None for the base."""
        self.confirmed_scenarios: set[str] = set()
        """Those that the user has agreed to edit, since the project was opened."""
        self._shown = self.base
        self.path: Path | None = None
        self.problems: list[Problem] = []
        self._slow_findings: list[Problem] = []
        """Such as a stall. They stay listed until the next slow check, or they would blink."""
        self.undo_stack = QUndoStack(self)
        self._check_timer = QTimer(self, singleShot=True, interval=_CHECK_DELAY_MS)
        self._check_timer.timeout.connect(self.check)

    @property
    def project(self) -> Project:
        """What the pages show: the base, or a scenario as a project of its own."""
        return self._shown

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    def open(self, project: Project, path: Path | None = None) -> None:
        self.path = path
        self.scenario, self.confirmed_scenarios = None, set()
        self.problems, self._slow_findings = [], []
        self.undo_stack.clear()
        self.set_base(project)
        self.replaced.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.undo_stack.setClean()
        self.saved.emit()

    def show_scenario(self, name: str | None) -> None:
        """Put a scenario on show, or with None the base. This is no edit, so it is not undone."""
        if name != self.scenario:
            self.scenario, self._slow_findings = name, []
            self.set_base(self.base)

    def edit(self, project: Project, name: Label) -> None:
        """Make an edited copy of `self.project` current, as one undo step.

        With a scenario on show the edit is kept in it, unless it is of what all scenarios share.
        """
        if self.scenario is None:
            self.edit_base(project, name)
        elif project != self.project:
            from railcap_engine.planning.scenarios.edit_moving import RecordedEdit
            from railcap_engine.planning.scenarios.edit_recording import record_edit

            scenario, before, shown = self.scenario, self.base, self.project
            after = record_edit(before, scenario, shown, project)
            self.undo_stack.push(_Edit(self, after, name, scenario))
            self.edited_in_scenario.emit(RecordedEdit(scenario, before, after, shown, project))

    def edit_base(self, base: Project, name: Label) -> None:
        """As `edit`, for an edited copy of `self.base`, whichever scenario is on show."""
        if base != self.base:
            before = self.base
            self.undo_stack.push(_Edit(self, base, name))
            if self.scenario is not None:
                from railcap_engine.planning.scenarios.edit_moving import RecordedEdit

                edit = RecordedEdit(self.scenario, before, base, self.project, self.project)
                self.edited_in_scenario.emit(edit)

    def set_base(self, project: Project) -> None:
        """For the undo stack. Everything else calls `edit` or `open`."""
        self.status.emit("")  # what was said of the project as it was may no longer hold
        self.scenario = _name_after_edit(self.scenario, self.base, project)
        self.base = project
        if self.scenario is None:
            self._shown = project
        else:
            from railcap_engine.planning.scenarios.applying import scenario_project

            self._shown = _with_unchanged_groups(
                self._shown, scenario_project(project, self.scenario)
            )
        self.jobs.cancel_outdated()
        self.changed.emit()
        self._check_timer.start()

    def check(self) -> None:
        """List the problems that are quick to find, and start a quiet job to find the rest."""
        from railcap_engine.reports.catalogue import project_problems, quick_problems

        self._check_timer.stop()
        project = self.project
        quick = quick_problems(project)

        def take_all(problems: Sequence[Problem]) -> None:
            known = set(quick)
            slow = [problem for problem in problems if problem not in known]
            if slow != self._slow_findings:
                self._slow_findings = slow
                self._list_problems(quick)

        self._list_problems(quick)
        self.jobs.start(
            "",
            lambda _: project_problems(project),
            take_all,
            owner=self,
            basis=lambda: self.project,
            delay_s=_SLOW_CHECK_DELAY_S,
        )

    def _list_problems(self, quick: Sequence[Problem]) -> None:
        problems = [*quick, *self._slow_findings]
        if self.scenario is not None:
            from railcap_gui.shell.frame.scenario_problems import under_scenario

            problems = under_scenario(self.base, self.scenario, problems)
        self.problems = sorted(dict.fromkeys(problems), key=lambda problem: problem.severity)
        self.problems_changed.emit()


class BaseSession(Session):
    """Shows and edits the base whichever scenario is on show, for the planning tables."""

    def __init__(self, session: Session) -> None:
        super().__init__(session.jobs)
        self._session = session
        self.status.connect(session.status)
        session.changed.connect(self.changed)
        session.problems_changed.connect(self._take_problems)
        self.problems = session.problems

    @property
    def project(self) -> Project:
        return self._session.base

    def edit(self, project: Project, name: Label) -> None:
        self._session.edit_base(project, name)

    def _take_problems(self) -> None:
        self.problems = self._session.problems
        self.problems_changed.emit()


def _name_after_edit(scenario: str | None, before: Project, after: Project) -> str | None:
    """The scenario on show under its new name, or None once it is deleted."""
    old, new = before.planning.scenario_names(), after.planning.scenario_names()
    if scenario is None or scenario in new:
        return scenario
    renamed = scenario in old and len(old) == len(new)
    return new[old.index(scenario)] if renamed else None


def _with_unchanged_groups(previous: Project, project: Project) -> Project:
    """Groups that have not changed stay the same objects, so their results stay cached."""
    same = (name for name, _ in group_types() if getattr(previous, name) == getattr(project, name))
    return project.model_copy(update={name: getattr(previous, name) for name in same})


class _Edit(QUndoCommand):
    def __init__(
        self, session: Session, after: Project, name: Label, scenario: str | None = None
    ) -> None:
        super().__init__(str(name))
        self._session, self._before, self._after = session, session.base, after
        self._scenario = scenario

    def redo(self) -> None:
        self._go_to(self._after)

    def undo(self) -> None:
        self._go_to(self._before)

    def _go_to(self, base: Project) -> None:
        # An edit that was kept in a scenario would be undone unseen under any other.
        self._session.scenario = self._scenario or self._session.scenario
        self._session.set_base(base)
