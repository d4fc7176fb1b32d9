"""The Line page: its tables and settings, under the capacity that they give."""

from dataclasses import replace

from railcap_engine.i18n import tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.reports.document import Answer, Block, Paragraph
from railcap_engine.reports.line.charts import throughput_chart
from railcap_engine.reports.line.sheet import SHEET
from railcap_engine.reports.line.summary import capacity_answer
from railcap_engine.reports.line.verdict import verdict_notes
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.grids.settings_model import SettingsGroup
from railcap_gui.pages.line.selection import linked_results
from railcap_gui.pages.page import Page, kept_wide, tabs, titled, with_notes
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import split

_LEAST_CHART_PIXELS, _MOST_CHART_PIXELS = 110, 400
_SETTINGS = (
    SettingsGroup(tr("Line"), ("name", "forward", "main_tracks", "block", "traction")),
    SettingsGroup(
        tr("Running and crossing"),
        ("running_times", "scheme", "accel_min", "decel_min", "packet_share"),
    ),
    SettingsGroup(
        tr("Intervals"),
        ("crossing_interval_min", "arrival_interval_min", "following_interval_min", "headway_min"),
    ),
    SettingsGroup(tr("Window and reliability"), ("window_min", "reliability")),
    SettingsGroup(
        tr("Rarely changed"),
        ("non_stop_loss_min", "unpaired_ratio", "main_direction", "average_speed_kmh"),
        is_rare=True,
    ),
)

FIRST_STEPS: list[Block] = [
    Answer(tr("Begin with the sections of the line")),
    Paragraph(
        tr(
            "On the Line page, type each section's two stations and its running times in both "
            "directions, paste them from Excel, or use File → Import. A grey value is a default: "
            "type over it to change it."
        )
    ),
]


class LinePage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.sections = TableGrid(session, "sections")
        self.stations = TableGrid(session, "stations")
        self.limits = TableGrid(session, "other_limits")
        self.settings = SettingsGrid(session, _SETTINGS)
        self.results = linked_results(self, self.sections, self.limits)
        grids = tabs(self.sections, self.stations, self.limits, TableGrid(session, "caveats"))
        main = split((self.results, 49), (grids, 51), vertical=True)
        self.set_content(
            split((main, 70), (kept_wide(titled(self.settings, tr("The line's settings"))), 30))
        )

    def refresh(self) -> None:
        project = self.session.project
        result = line_capacity(project)
        if not result.sections:
            self.results.show_blocks(FIRST_STEPS)
            return
        answer = Answer(capacity_answer(result).sentence)
        chart = replace(throughput_chart(result), height=_LEAST_CHART_PIXELS)
        blocks: list[Block] = [answer, *verdict_notes(result), chart]
        self.results.show_blocks(with_notes(project, SHEET, blocks))
        self._stretch_chart()

    def _stretch_chart(self) -> None:
        """The chart takes whatever room the answer and its notes leave."""
        view = self.results.views[-1]
        view.setMaximumHeight(_MOST_CHART_PIXELS)
        view.parentWidget().layout().setStretchFactor(view, 100)


PAGE = LinePage
