"""The Rolling stock page: locomotives and wagons, under the train that they make."""

from PySide6.QtWidgets import QWidget

from railcap_engine.i18n import joined, tr, translate
from railcap_engine.model.fields.values import fold
from railcap_engine.model.problems import Problem, errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import Locomotive
from railcap_engine.model.schema import keys_of
from railcap_engine.reports.document import Answer, Block, Paragraph
from railcap_engine.reports.notes import caveat_notes
from railcap_engine.reports.traction.mass import mass_answer
from railcap_engine.reports.traction.stock import (
    bundled_table,
    bundled_wagon_table,
    effort_blocks,
    stock_blocks,
)
from railcap_engine.traction.mass.standard import mass_standard
from railcap_engine.traction.train import copying
from railcap_engine.traction.train.bundled_locomotives import bundled_locomotives, bundled_tables
from railcap_engine.traction.train.bundled_wagons import bundled_wagon_types
from railcap_engine.traction.train.locomotives import find_locomotive, train_haulage
from railcap_engine.traction.train.wagon_mix import wagon_mixes
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.grids.settings_model import SettingsGroup
from railcap_gui.pages.live_result import LiveResult
from railcap_gui.pages.page import Page, first_notes, kept_wide, tabs, titled
from railcap_gui.pages.traction.train_picker import TrainPicker
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, column_of, row_of, split, tell

_SETTINGS = (
    SettingsGroup(
        tr("Locomotive and wagons"),
        (
            "locomotive",
            "locomotive_count",
            "pusher",
            "ready_mix",
            "wagon_shares",
            "load_per_metre_t",
        ),
    ),
    SettingsGroup(
        tr("Resistance and effort"),
        ("resistance", "rails", "resistance_factor", "effort_factor"),
        is_rare=True,
    ),
    SettingsGroup(
        tr("Heating and couplers"),
        ("motor_rise_limit_c", "coupler_start_kn", "coupler_motion_kn"),
        is_rare=True,
    ),
)
FIRST_STEPS: list[Block] = [
    Answer(tr("Begin with a locomotive and the wagon mix")),
    Paragraph(
        tr(
            "Choose both from the lists above: with a ruling grade or a profile, that gives the "
            "mass standard. Your own locomotives and wagons go in the tables below."
        )
    ),
]


def _standard_notes(project: Project) -> list[Block]:
    """The mass standard that this train gives, or the grade that it lacks."""
    standards = mass_standard(project)
    if not standards.by_direction:
        return first_notes(sorted(standards.problems, key=lambda problem: problem.severity)[:1])
    sentence = joined((tr("Mass standard"), mass_answer(standards.by_direction).sentence), ". ")
    return [
        Answer(sentence),
        *first_notes(p for p in standards.problems if p not in _own_problems(project)),
    ]


def _own_problems(project: Project) -> list[Problem]:
    stock = project.rolling_stock
    return [*train_haulage(stock).problems, *wagon_mixes(stock).problems]


class RollingStockPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.locomotives = TableGrid(session, "locomotives")
        self.efforts = TableGrid(session, "efforts")
        self.heating = TableGrid(session, "motor_heating")
        self.wagons = TableGrid(session, "wagons")
        self.wagon_types = TableGrid(session, "wagon_types")
        self.settings = SettingsGrid(session, _SETTINGS)
        self.results, self.chart = ResultView(session), ResultView(session)
        self.picker = TrainPicker(session)
        title = tr("Running the train over the profile")
        self.task = LiveResult(session, title, _standard_notes, self._show, self._show)
        self.tabs = tabs(
            self.locomotives,
            (tr("Bundled list"), self._locomotive_list()),
            self.efforts,
            self.wagons,
            self.wagon_types,
            (tr("Typical wagons"), self._wagon_list()),
            self.heating,
        )
        top = split((self.results, 40), (self.chart, 30), (kept_wide(titled(self.settings)), 30))
        body = split((top, 56), (self.tabs, 44), vertical=True)
        self.set_content(column_of(self.picker, self.task, body, stretch=body))

    def _locomotive_list(self) -> QWidget:
        self.bundled = ResultView(self.session)
        self.bundled.show_blocks([bundled_table()])
        self.add_button = button(tr("Add the selected locomotive to the project"), self._add)
        self.tables_button = button(tr("Copy its tables for editing"), self._add_tables)
        self.add_button.setEnabled(False)
        self.tables_button.setEnabled(False)
        self.bundled.key_selected.connect(self._enable_buttons)
        buttons = row_of(self.add_button, self.tables_button)
        return column_of(self.bundled, buttons, stretch=self.bundled)

    def _wagon_list(self) -> QWidget:
        self.typical = ResultView(self.session)
        self.typical.show_blocks([bundled_wagon_table()])
        self.type_button = button(tr("Add the selected type to the project"), self._add_type)
        self.type_button.setEnabled(False)
        self.typical.key_selected.connect(lambda: self.type_button.setEnabled(True))
        return column_of(self.typical, row_of(self.type_button), stretch=self.typical)

    def refresh(self) -> None:
        project = self.session.project
        stock = project.rolling_stock
        self.picker.refresh()
        chart = effort_blocks(train_haulage(stock))
        self.chart.show_blocks(chart)
        self.chart.setVisible(bool(chart))
        if stock.is_empty:
            self.task.forget()
            self.results.show_blocks(FIRST_STEPS)
        elif errors_among(_own_problems(project)) or stock.without_wagons:
            self.task.forget()
            self._show([])
        elif project.profile.profile_elements:
            self.task.refresh()
        else:
            self.task.forget()
            self._show(_standard_notes(project))

    def _show(self, standard: list[Block]) -> None:
        project = self.session.project
        hauled, *details = stock_blocks(project.rolling_stock)
        has_answer = any(isinstance(block, Answer) for block in standard)
        notes = first_notes(sorted(_own_problems(project), key=lambda problem: problem.severity))
        caveats = caveat_notes(project, keys_of("rolling_stock"))
        first = standard if has_answer else [hauled, *standard]
        self.results.show_blocks([*first, *notes, *details, *caveats])

    def _selected(self) -> Locomotive:
        return next(one for one in bundled_locomotives() if one.name == self.bundled.selected)

    def _enable_buttons(self) -> None:
        self.add_button.setEnabled(True)
        self.tables_button.setEnabled(bool(bundled_tables(self._selected().name).efforts))

    def _add(self) -> None:
        project, chosen = self.session.project, self._selected()
        found = find_locomotive(project.rolling_stock, chosen.name)
        if found and found[0] is not None:
            tell(self, tr("The project has {name} already.", name=chosen.name))
            return
        self.session.edit(copying.with_locomotive(project, chosen), self.locomotives.title)
        self.tabs.setCurrentWidget(self.locomotives)

    def _add_tables(self) -> None:
        project = self.session.project
        if (edited := copying.with_tables(project, self._selected())) is not project:
            self.session.edit(edited, self.efforts.title)
        self.tabs.setCurrentWidget(self.efforts)

    def _add_type(self) -> None:
        project = self.session.project
        chosen = next(one for one in bundled_wagon_types() if one.name == self.typical.selected)
        name = translate(chosen.name)
        if any(fold(row.name) == fold(name) for row in project.rolling_stock.wagon_types):
            tell(self, tr("The project has {name} already.", name=name))
            return
        self.session.edit(copying.with_wagon_type(project, chosen), self.wagon_types.title)
        self.tabs.setCurrentWidget(self.wagon_types)


PAGE = RollingStockPage
