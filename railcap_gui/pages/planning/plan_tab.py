"""The forecast and the candidates, beside the staged plan."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent

from railcap_engine.i18n import tr
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Candidate, Measure
from railcap_engine.planning.plan.cheapest_plan import Plan, plan_lacks, staged_plan
from railcap_engine.planning.problems import plan_problems
from railcap_engine.planning.scenarios import editing
from railcap_engine.reports.document import Answer, Block
from railcap_engine.reports.planning.plan import plan_blocks
from railcap_engine.reports.planning.sheet import with_caveats
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.pages.page import Page, first_notes, tabs, titled
from railcap_gui.pages.planning.measure_list import MeasureList
from railcap_gui.pages.planning.offer_table import OfferTable
from railcap_gui.results.view import ResultView
from railcap_gui.shell.jobs import Job
from railcap_gui.shell.session import BaseSession, Session
from railcap_gui.shell.task_bar import TaskBar
from railcap_gui.widgets.common import button, column_of, row_of, split

_SETTINGS = (
    "discount_percent",
    "cost_unit",
    "plan_for_high_demand",
    "plan_keeps_reserve",
    "plan_obeys_checks",
)
_STALE_AFTER_MS = 250


class CandidateGrid(TableGrid):
    def delete_rows(self) -> None:
        """A candidate's measures go with it."""
        session = self.table_model.session
        rows = {self.table_model.table_row(index.row()) for index in self.selectedIndexes()}
        session.edit(editing.without_candidates(session.project, rows), tr("Delete rows"))


class PlanTab(Page):
    """The plan starts from the base, whichever scenario is on show."""

    def __init__(self, session: Session, base: BaseSession) -> None:
        super().__init__(session)
        self._planned: Project | None = None
        self._is_final = False
        self.offers = OfferTable(session)
        self.candidates = CandidateGrid(base, "candidates")
        self.candidates.row_selected.connect(self._show_measures)
        self.forecast = TableGrid(base, "forecast")
        self.no_building = TableGrid(base, "no_building")
        self.settings = SettingsGrid(base, _SETTINGS)
        hint = tr("Add a measure that the plan may choose, then type its cost in the table above.")
        self.measures = MeasureList(session, hint)
        self.measures.first_measure_made.connect(self._add_candidate)
        self.results = ResultView(session)
        self.task = TaskBar(session.jobs)
        self._stale = QTimer(self, singleShot=True, interval=_STALE_AFTER_MS)
        self._stale.timeout.connect(lambda: self._show([Answer(tr("Searching for the plan…"))]))
        demand = split((self.forecast, 60), (titled(self.settings), 40), vertical=True)
        adding = row_of(button(tr("New candidate…"), self._new_candidate))
        listed = column_of(self.candidates, adding, stretch=self.candidates)
        works = split((self.offers, 30), (listed, 45), (self.measures, 25), vertical=True)
        inputs = tabs(
            (self.candidates.title, works), (self.forecast.title, demand), self.no_building
        )
        answer = column_of(self.task, self.results, stretch=self.results)
        self.set_content(split((inputs, 45), (answer, 55)))

    def refresh(self) -> None:
        base = self.session.base
        self.offers.show_scenarios(base)
        self._show_measures(max(self.candidates.currentIndex().row(), 0))
        if base is self._planned:
            return
        self._planned, self._is_final = base, False
        self.task.discard()
        if plan_lacks(base):
            self._show([*plan_blocks(base, None), *first_notes(plan_problems(base))])
            return

        def search(job: Job) -> Plan | None:
            def go_on(share: float) -> bool:
                job.share_done = share
                return not job.stop.is_set()

            return staged_plan(base, go_on)

        # A quick search replaces the old plan with no flicker; a slow one must not leave it up.
        self._stale.start()
        self.session.jobs.start(
            tr("Searching for the plan…"),
            search,
            partial(self._show_plan, base),
            owner=self.task,
            stop_text=tr("Stop the search"),
        )

    def hideEvent(self, event: QHideEvent) -> None:
        """A search must not slow the other pages. One cut short begins anew on coming back."""
        super().hideEvent(event)
        if not self._is_final:
            self.task.discard()
            self._planned = None

    def _show_plan(self, base: Project, plan: Plan | None) -> None:
        self._is_final = bool(plan and plan.exhaustive)
        self._show(plan_blocks(base, plan))

    def _show(self, blocks: list[Block]) -> None:
        self._stale.stop()
        keys = ("forecast", "candidates", "no_building")
        self.results.show_blocks(with_caveats(self.session.base, keys, blocks))

    def _show_measures(self, row: int) -> None:
        rows = self.session.base.planning.candidates
        self.measures.show_measures(rows[row].name or None if 0 <= row < len(rows) else None)

    def _new_candidate(self) -> None:
        if measures := self.measures.ask(None):
            self._add_candidate(measures)

    def _add_candidate(self, measures: list[Measure]) -> None:
        base = self.session.base
        name, row = editing.name_for(base, measures), len(base.planning.candidates)
        base = editing.with_candidate(base, Candidate(name=name))
        self.session.edit_base(editing.with_measures(base, name, measures), tr("Candidates"))
        self.candidates.reveal(Place("candidates", row, "cost"))
        self.candidates.setFocus()
