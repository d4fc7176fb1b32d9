"""The Delays page: many random days, and one train made late."""

from functools import partial

from railcap_engine.graph.delays.inputs import planned_graph
from railcap_engine.i18n import tr
from railcap_engine.model.project import Project
from railcap_engine.reports.delays.sheet import SHEET
from railcap_engine.reports.document import Answer, Block, Paragraph
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.pages.delays.late_tab import LateTab
from railcap_gui.pages.live_result import LiveResult
from railcap_gui.pages.page import Page, tabs, titled, with_notes
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, column_of, label, row_of, split

_NO_GRAPH = Answer(tr("Delays need a train graph with no conflicts"))
_TABLE_HINT = tr("A category with no row takes assumed delays, which the answer lists.")


class DelaysPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.settings = SettingsGrid(session, ("dispatching", "delay_days", "delay_seed"))
        self.table = TableGrid(session, "entry_delays")
        self.results, self.notice = ResultView(session), ResultView(session)
        title = tr("Running the random days…")
        self.live = LiveResult(session, title, _blocks, self._show, self.results.show_blocks)
        table = titled(self.table)
        table = column_of(table, label(_TABLE_HINT, scale=0.9), stretch=table)
        inputs = split((titled(self.settings), 28), (table, 72), vertical=True)
        answer = column_of(self.live, self.results, stretch=self.results)
        self.late = LateTab(session)
        self.tabs = tabs(
            (tr("Random days"), split((inputs, 34), (answer, 66))),
            (tr("One late train"), self.late),
        )
        to_graph = button(
            tr("Go to the train graph"), partial(session.page_requested.emit, "graph")
        )
        self._refusal = column_of(self.notice, row_of(to_graph), stretch=self.notice)
        self.set_content(column_of(self.tabs, self._refusal))
        self.tabs.currentChanged.connect(self._catch_up)

    def refresh(self) -> None:
        graph, errors = planned_graph(self.session.project)
        self.tabs.setVisible(graph is not None)
        self._refusal.setVisible(graph is None)
        if graph is None:
            self.live.forget()
            self.late.live.forget()
            self.notice.show_blocks([_NO_GRAPH, *(Paragraph(error.label) for error in errors[:3])])
        elif self.tabs.currentWidget() is self.late:
            self.late.show_graph(graph)
        else:
            self.live.refresh()

    def _show(self, blocks: list[Block]) -> None:
        self.results.show_blocks(with_notes(self.session.project, SHEET, blocks))


def _blocks(project: Project) -> list[Block]:
    return list(SHEET.results(project))


PAGE = DelaysPage
