"""The Line page: its tables and settings, under the capacity that they give."""

from dataclasses import replace

from railcap_engine.i18n import tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.schema import keys_of, settings
from railcap_engine.reports.document import Answer, Block, Paragraph
from railcap_engine.reports.line.charts import throughput_chart
from railcap_engine.reports.line.sheet import SHEET
from railcap_engine.reports.line.summary import LIMIT_KEY_PREFIX, capacity_answer
from railcap_engine.reports.line.verdict import verdict_notes
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.pages.page import Page, tabs, titled, with_notes
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import split

_LEAST_CHART_PIXELS, _MOST_CHART_PIXELS = 110, 400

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
        keys = [key for key in keys_of("description", "line") if key in settings()]
        self.settings = SettingsGrid(session, keys)
        self.results = ResultView(session)
        self.sections.row_selected.connect(lambda row: self.results.select(str(row)))
        self.limits.row_selected.connect(
            lambda row: self.results.select(f"{LIMIT_KEY_PREFIX}{row}")
        )
        grids = tabs(self.sections, self.stations, self.limits, TableGrid(session, "caveats"))
        main = split((self.results, 49), (grids, 51), vertical=True)
        self.set_content(split((main, 70), (titled(self.settings, tr("The line's settings")), 30)))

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
