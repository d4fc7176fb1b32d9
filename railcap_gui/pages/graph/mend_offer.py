"""The strip that offers to mend the chosen conflict."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from railcap_engine.graph.checker import Conflict
from railcap_engine.graph.editing import with_trains
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.mending import Mend, least_mend
from railcap_engine.graph.study import GraphStudy, graph_study
from railcap_engine.i18n import tr
from railcap_engine.reports.graph.mending import mend_text
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, label


class MendOffer(QWidget):
    found = Signal(str)
    """The number of the train that would move."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._study: GraphStudy | None = None
        self._mend: Mend | None = None
        self.text, self.button = label(bold=True), button(tr("Mend"), self._apply)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.button)
        self.hide()

    def offer(self, study: GraphStudy, layout: Layout, conflict: Conflict) -> None:
        self._study, searching = study, tr("Looking for the least change…")
        self.text.setText(str(searching))
        self.button.setEnabled(False)
        self.show()
        show = partial(self._show_mend, conflict, layout)
        self._session.jobs.start(searching, lambda _: least_mend(study, conflict), show, owner=self)

    def withdraw_unless(self, study: GraphStudy) -> None:
        """An offer holds only for the graph that it was found in."""
        if self._study is not None and study is not self._study:
            self._study = self._mend = None
            self._session.jobs.discard(self)
            self.hide()

    def _show_mend(self, conflict: Conflict, layout: Layout, mend: Mend | None) -> None:
        self._mend = mend
        self.text.setText(str(mend_text(mend, conflict, layout)))
        self.button.setEnabled(mend is not None)
        if mend:
            self.found.emit(mend.before.number)

    def _apply(self) -> None:
        project = self._session.project
        if self._mend and graph_study(project) is self._study:
            self._session.edit(with_trains(project, [self._mend.after]), tr("Mend a conflict"))
