"""The Capacity page: the answer beside the inputs that move it most."""

from railcap_engine.i18n import tr
from railcap_engine.reports.line.sheet import SHEET, capacity_blocks
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.grids.settings_model import SettingsGroup
from railcap_gui.pages.line.line_page import FIRST_STEPS
from railcap_gui.pages.line.selection import linked_results
from railcap_gui.pages.page import Page, kept_wide, tabs, titled, with_notes
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import split

_COLUMNS = ("from_station", "to_station", "even_min", "odd_min")
_SECTIONS_WIDTH = 340
_LIMIT_COLUMNS = ("name", "kind", "pairs")
_SETTINGS = (
    SettingsGroup(tr("Load and demand"), ("mass_even_t", "mass_odd_t", "net_ratio", "demand_mt")),
    SettingsGroup(
        tr("Running and crossing"),
        (
            "running_times",
            "scheme",
            "accel_min",
            "decel_min",
            "crossing_interval_min",
            "arrival_interval_min",
            "packet_share",
        ),
    ),
    SettingsGroup(tr("Window and reliability"), ("window_min", "reliability")),
)


class CapacityPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.sections = TableGrid(session, "sections", _COLUMNS)
        self.limits = TableGrid(session, "other_limits", _LIMIT_COLUMNS)
        self.settings = SettingsGrid(session, _SETTINGS)
        self.results = linked_results(self, self.sections, self.limits, self.refresh)
        grids = tabs(self.sections, self.limits)
        inputs = split((grids, 42), (titled(self.settings), 58), vertical=True)
        self.set_content(split((kept_wide(inputs, _SECTIONS_WIDTH), 32), (self.results, 68)))

    def refresh(self) -> None:
        project = self.session.project
        if not SHEET.applies(project):
            self.results.show_blocks(FIRST_STEPS)
            return
        blocks = capacity_blocks(project, self.results.selected)
        self.results.show_blocks(with_notes(project, SHEET, blocks))


PAGE = CapacityPage
