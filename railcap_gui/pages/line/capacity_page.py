"""The Capacity page: the answer beside the inputs that move it most."""

from railcap_engine.model.problems import Place
from railcap_engine.reports.line.sheet import SHEET, capacity_blocks
from railcap_engine.reports.line.summary import LIMIT_KEY_PREFIX
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.pages.line.line_page import FIRST_STEPS
from railcap_gui.pages.page import Page, tabs, titled, with_notes
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import split

_COLUMNS = ("from_station", "to_station", "even_min", "odd_min")
_SETTINGS = (
    "running_times",
    "scheme",
    "accel_min",
    "decel_min",
    "crossing_interval_min",
    "arrival_interval_min",
    "window_min",
    "reliability",
    "packet_share",
    "mass_even_t",
    "mass_odd_t",
    "net_ratio",
    "demand_mt",
)


class CapacityPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.sections = TableGrid(session, "sections", _COLUMNS)
        self.limits = TableGrid(session, "other_limits")
        self.settings = SettingsGrid(session, _SETTINGS)
        self.results = ResultView(session)
        self.sections.row_selected.connect(lambda row: self._select(str(row)))
        self.limits.row_selected.connect(lambda row: self._select(f"{LIMIT_KEY_PREFIX}{row}"))
        self.results.key_selected.connect(self._reveal_row)
        grids = tabs(self.sections, self.limits)
        inputs = split((grids, 1), (titled(self.settings), 1), vertical=True)
        self.set_content(split((inputs, 32), (self.results, 68)))

    def refresh(self) -> None:
        project = self.session.project
        if not SHEET.applies(project):
            self.results.show_blocks(FIRST_STEPS)
            return
        blocks = capacity_blocks(project, self.results.selected)
        self.results.show_blocks(with_notes(project, SHEET, blocks))

    def _select(self, key: str) -> None:
        if self.results.selected != key:
            self.results.select(key)
            self.refresh()

    def _reveal_row(self, key: str) -> None:
        if key.startswith(LIMIT_KEY_PREFIX):
            self.reveal(Place("other_limits", int(key.removeprefix(LIMIT_KEY_PREFIX)), "name"))
        else:
            self.reveal(Place("sections", int(key), "even_min"))
        self.refresh()


PAGE = CapacityPage
