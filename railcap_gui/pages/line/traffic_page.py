"""The Traffic page: the other trains and the freight train's load, beside what they leave."""

from railcap_engine.i18n import tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.reports.document import Block
from railcap_engine.reports.line.sheet import SHEET
from railcap_engine.reports.line.summary import capacity_answer, hints, line_table
from railcap_engine.reports.line.verdict import limit_notes, verdict_notes
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.grids.settings_model import SettingsGroup
from railcap_gui.pages.line.line_page import FIRST_STEPS
from railcap_gui.pages.page import Page, tabs, titled, with_notes
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import split

_SETTINGS = (
    SettingsGroup(tr("Load and demand"), ("mass_even_t", "mass_odd_t", "net_ratio", "demand_mt")),
    SettingsGroup(
        tr("Unevenness and reserve"),
        ("unevenness", "freight_peak_factor", "reserve_share", "fill_factor"),
    ),
)


class TrafficPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.flows = TableGrid(session, "flows")
        self.fleet = TableGrid(session, "fleet")
        self.settings = SettingsGrid(session, _SETTINGS)
        self.results = ResultView(session)
        inputs = split(
            (tabs(self.flows, self.fleet), 42), (titled(self.settings), 58), vertical=True
        )
        self.set_content(split((inputs, 40), (self.results, 60)))

    def refresh(self) -> None:
        project = self.session.project
        if not SHEET.applies(project):
            self.results.show_blocks(FIRST_STEPS)
            return
        result = line_capacity(project)
        blocks: list[Block | None] = [
            capacity_answer(result),
            *verdict_notes(result),
            *limit_notes(result),
            line_table(result),
            *hints(result),
        ]
        self.results.show_blocks(with_notes(project, SHEET, [block for block in blocks if block]))


PAGE = TrafficPage
