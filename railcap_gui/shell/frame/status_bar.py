"""The status bar: the last message for as long as it holds, and the running jobs."""

from PySide6.QtWidgets import QStatusBar

from railcap_gui.shell.session import Session
from railcap_gui.shell.task_bar import StatusBarJobs


class StatusBar(QStatusBar):
    """The session clears it whenever the project changes.

    The list of problems is a moment behind an edit, so a cell may still quote one that is mended.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._problems = session.problems
        self.addPermanentWidget(StatusBarJobs(session.jobs))
        session.status.connect(self.showMessage)
        session.problems_changed.connect(self._drop_mended)

    def _drop_mended(self) -> None:
        before, self._problems = self._problems, self._session.problems
        if message := self.currentMessage():
            mended = set(before) - set(self._problems)
            if any(str(problem.message) == message for problem in mended):
                self.clearMessage()
