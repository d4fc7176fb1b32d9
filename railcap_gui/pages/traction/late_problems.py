"""Adds to the problems list what only a run finds, such as a stall."""

from collections.abc import Sequence

from PySide6.QtCore import QObject

from railcap_engine.model.problems import Problem
from railcap_engine.model.project import Project
from railcap_gui.shell.session import Session


class LateProblems(QObject):
    """A run is too slow for the check after every edit, so a page hands over its findings.

    They stay listed until the train, the profile, the line or the traffic changes.
    """

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._project = session.project
        self._problems: Sequence[Problem] = ()
        session.problems_changed.connect(self._add)

    def report(self, project: Project, problems: Sequence[Problem]) -> None:
        self._project, self._problems = project, problems
        self._add()

    def _add(self) -> None:
        session = self._session
        new = [problem for problem in self._problems if problem not in session.problems]
        if new and _run_inputs(self._project) == _run_inputs(session.project):
            session.problems = sorted([*new, *session.problems], key=lambda p: p.severity)
            session.problems_changed.emit()


def _run_inputs(project: Project) -> tuple[object, ...]:
    return project.rolling_stock, project.profile, project.line, project.traffic
