"""The Rolling stock page: locomotives and wagons, under the train that they make."""

from railcap_engine.i18n import tr, translate
from railcap_engine.model.edits import with_rows
from railcap_engine.model.problems import errors_among
from railcap_engine.model.schema import keys_of
from railcap_engine.reports.document import Answer, Block, Paragraph
from railcap_engine.reports.notes import caveat_notes
from railcap_engine.reports.traction.stock import bundled_table, effort_blocks, stock_blocks
from railcap_engine.traction.train.bundled_locomotives import bundled_locomotives
from railcap_engine.traction.train.locomotives import find_locomotive, train_haulage
from railcap_engine.traction.train.wagon_mix import wagon_mixes
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.pages.page import Page, first_notes, tabs, titled
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, column_of, row_of, split, tell

_SETTINGS = (
    "locomotive",
    "locomotive_count",
    "pusher",
    "wagon_shares",
    "load_per_metre_t",
    "resistance",
    "rails",
    "resistance_factor",
    "effort_factor",
    "coupler_start_kn",
    "coupler_motion_kn",
)
FIRST_STEPS: list[Block] = [
    Answer(tr("Begin with a locomotive and the wagon mix")),
    Paragraph(
        tr(
            "Add a locomotive from the bundled list, or type your own. Under Wagon mix, type each "
            "kind of wagon with its share, axles, axle load and length; empty wagons get a row of "
            "their own."
        )
    ),
]


class RollingStockPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.locomotives = TableGrid(session, "locomotives")
        self.efforts = TableGrid(session, "efforts")
        self.wagons = TableGrid(session, "wagons")
        self.wagon_types = TableGrid(session, "wagon_types")
        self.settings = SettingsGrid(session, _SETTINGS)
        self.results, self.chart = ResultView(session), ResultView(session)
        self.bundled = ResultView(session)
        self.bundled.show_blocks([bundled_table()])
        self.add_button = button(tr("Add the selected locomotive to the project"), self._add)
        self.add_button.setEnabled(False)
        self.bundled.key_selected.connect(lambda: self.add_button.setEnabled(True))
        listing = column_of(self.bundled, row_of(self.add_button), stretch=self.bundled)
        self.tabs = tabs(
            self.locomotives,
            (tr("Bundled list"), listing),
            self.efforts,
            self.wagons,
            self.wagon_types,
        )
        top = split((self.results, 36), (self.chart, 34), (titled(self.settings), 30))
        self.set_content(split((top, 53), (self.tabs, 47), vertical=True))

    def refresh(self) -> None:
        project = self.session.project
        stock = project.rolling_stock
        blocks, chart = stock_blocks(stock), effort_blocks(train_haulage(stock))
        self.chart.show_blocks(chart)
        self.chart.setVisible(bool(chart))
        if stock.is_empty:
            self.results.show_blocks(FIRST_STEPS)
            return
        errors = errors_among([*train_haulage(stock).problems, *wagon_mixes(stock).problems])
        notes = first_notes(errors)
        self.results.show_blocks(
            [blocks[0], *notes, *blocks[1:], *caveat_notes(project, keys_of("rolling_stock"))]
        )

    def _add(self) -> None:
        project = self.session.project
        chosen = next(one for one in bundled_locomotives() if one.name == self.bundled.selected)
        found = find_locomotive(project.rolling_stock, chosen.name)
        if found and found[0] is not None:
            tell(self, tr("The project has {name} already.", name=chosen.name))
            return
        rows = [*project.rolling_stock.locomotives, chosen.replace(status=translate(chosen.status))]
        self.session.edit(with_rows(project, "locomotives", rows), self.locomotives.title)
        self.tabs.setCurrentWidget(self.locomotives)


PAGE = RollingStockPage
