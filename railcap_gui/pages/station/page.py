"""The Stations page: one station at a time, its inputs beside what they give."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QWidget

from railcap_engine.i18n import joined, tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.schema import keys_of, settings, tables
from railcap_engine.reports.document import Answer, Block, Paragraph
from railcap_engine.reports.line.summary import capacity_answer
from railcap_engine.reports.station.capacity import capacity_blocks, time_tables, weak_spot_answer
from railcap_engine.reports.station.logs import log_blocks, processing_blocks
from railcap_engine.reports.station.row_keys import place_of, row_key
from railcap_engine.reports.station.sheet import NO_FACILITIES, SHEET
from railcap_engine.reports.station.variants import switched_off_note, variant_blocks
from railcap_engine.station.edits import rename_facility
from railcap_engine.station.logs.train_log import TrainLog
from railcap_engine.station.results import StationResult, station_result
from railcap_engine.station.study import name_key, study_tables
from railcap_engine.study.starting_points import (
    limits_line,
    with_station_limiting,
    with_station_template,
)
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.pages.page import Page, tabs, with_notes
from railcap_gui.pages.station.actual_dialog import take_actual_figures
from railcap_gui.pages.station.name_dialog import ask_name
from railcap_gui.pages.station.station_bar import StudyBar
from railcap_gui.pages.station.variant_switches import Switches
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import (
    button,
    column_of,
    label,
    row_of,
    split,
    tell,
    tooltip,
    unmarked,
)

_TRAIN_LOG_TAB = 2
_NO_CAPACITY: list[Block] = [
    NO_FACILITIES,
    Paragraph(
        tr(
            "Type a row for each: its name and kind, its tracks, its breaks, the time per train "
            "and the wagons per train. A second row with the basis “actual” gives its capacity "
            "in practice. You can also paste from Excel, or use File → Import."
        )
    ),
]
_NO_OPERATIONS = Paragraph(
    tr(
        "List a facility's operations and breaks to switch them off one by one. Where its time "
        "per train or its breaks are left empty in Facilities, these lists give them."
    )
)
_NO_VARIANTS = Paragraph(tr("Switch something off and keep it as a variant, to compare the cases."))
_NO_LOG: list[Block] = [
    Answer(tr("Enter the day's train log")),
    Paragraph(
        tr(
            "Type each train's park, number, arrival, track and departure, paste them from "
            "Excel, or use File → Import. List the station's tracks to have the trains' tracks "
            "and lengths checked."
        )
    ),
]
_NO_PROCESSING_LOG: list[Block] = [
    Answer(tr("Enter the trains sorted over the hump or on a lead track")),
    Paragraph(tr("Their means can then be taken as the facility's actual figures.")),
]


def _capacity(result: StationResult) -> list[Block]:
    if not result.study.facilities:
        return _NO_CAPACITY
    answer, *rest = capacity_blocks(result.capacity)
    return [answer, *switched_off_note(result), *rest]


def _variants(result: StationResult) -> list[Block]:
    if not result.study.facilities:
        return [NO_FACILITIES]
    hint = _NO_VARIANTS if result.study.operations or result.study.breaks else _NO_OPERATIONS
    compared = variant_blocks(result) or [hint]
    return [weak_spot_answer(result.capacity), *compared, *time_tables(result)]


def _train_log(result: StationResult) -> list[Block]:
    return log_blocks(result) or _NO_LOG


def _processing_log(result: StationResult) -> list[Block]:
    return processing_blocks(result) or _NO_PROCESSING_LOG


class _Section:
    """A tab of the page: some inputs, and the part of the result that they move."""

    def __init__(
        self, session: Session, blocks: Callable[[StationResult], list[Block]], *inputs: str
    ) -> None:
        self.results = ResultView(session)
        self._blocks, self._inputs = blocks, inputs

    def show(self, project: Project, result: StationResult) -> None:
        # Only this study's errors, and only the caveats of this tab's tables.
        own = [p for p in result.problems if p.place and p.place.key in self._inputs]
        sheet = replace(SHEET, problems=lambda _: own)
        self.results.show_blocks(with_notes(project, sheet, self._blocks(result), self._inputs))


class StationsPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.studies = StudyBar(session)
        self.grids = {key: self._grid(key) for key in study_tables()}
        self.settings = SettingsGrid(
            session, [key for key in keys_of("station_studies") if key in settings()]
        )
        self.switches = Switches(session)
        self._filtered_to: str | None = None
        self._log: TrainLog | None = None
        grids = self.grids
        lists = ("facilities", "operations", "facility_breaks", "train_kinds")
        self._sections = [
            _Section(session, _capacity, *lists),
            _Section(session, _variants, *lists, "station_variants"),
            _Section(session, _train_log, "train_log", "station_tracks"),
            _Section(session, _processing_log, "processing_log"),
        ]
        self.template_button = button(tr("Begin with two parks and a hump"), self._add_template)
        self.rename_button = button(tr("Rename facility…"), self._rename_facility)
        self.limits_box = QCheckBox(str(tr("This station limits the line")))
        self.limits_box.setToolTip(
            tooltip(
                tr("Lists its facilities under Line → Other limits, where their shares are set.")
            )
        )
        self.limits_box.clicked.connect(self._set_limiting)
        self.line_answer = label()
        tools = row_of(self.template_button, self.rename_button, self.limits_box)
        facilities = column_of(
            tools, grids["facilities"], self.line_answer, stretch=grids["facilities"]
        )
        listed = (grids[key] for key in (*lists[1:], "station_variants"))
        inputs = {
            tr("Capacity and weak spot"): facilities,
            tr("Operations and variants"): tabs((tr("Switches"), self.switches), *listed),
            tr("Train log and tracks"): tabs(
                grids["train_log"], grids["station_tracks"], self.settings
            ),
            tr("Hump and lead-track log"): grids["processing_log"],
        }
        self.sections = tabs()
        for (title, widget), section in zip(inputs.items(), self._sections, strict=True):
            # The facilities are few rows of many columns, so their results go under them.
            is_wide = widget is facilities
            shares = (38, 62) if is_wide else (50, 50)
            parts = zip((widget, section.results), shares, strict=True)
            self.sections.addTab(split(*parts, vertical=is_wide), unmarked(title))
        for section in self._sections:
            section.results.key_selected.connect(self._reveal_row)
        self.sections.currentChanged.connect(lambda: self.refresh())
        self.studies.chosen.connect(self.refresh)
        take = button(tr("Actual figures from the logs…"), self._take_actual_figures)
        self.set_content(
            column_of(row_of(self.studies, take), self.sections, stretch=self.sections)
        )

    @property
    def results(self) -> ResultView:
        """Those of the tab on show."""
        return self._sections[self.sections.currentIndex()].results

    def _grid(self, key: str) -> TableGrid:
        grid = TableGrid(self.session, key, [f for f in tables()[key].fields if f != "study"])
        # A scroll bar that came and went would refit the heading without end.
        grid.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        grid.row_selected.connect(partial(self._mark_row, key))
        return grid

    def refresh(self) -> None:
        self.studies.refresh()
        project, study = self.session.project, self.studies.study
        if study != self._filtered_to:
            self._filtered_to = study
            for grid in self.grids.values():
                grid.table_model.set_filter(study=study)
                grid.fit()
        result = station_result(project, study)
        self._turn_to_new_log(result)
        self.switches.show_result(result)
        self._show_tools(bool(result.study.facilities))
        self._sections[self.sections.currentIndex()].show(project, result)

    def _show_tools(self, has_facilities: bool) -> None:
        project = self.session.project
        has_line, limits = bool(project.line.sections), limits_line(project, self.studies.study)
        self.template_button.setVisible(not has_facilities)
        self.rename_button.setVisible(has_facilities)
        self.limits_box.setVisible(has_facilities and has_line)
        self.limits_box.setChecked(limits)
        self.line_answer.setVisible(limits and has_line)
        if limits and has_line:
            sentence = capacity_answer(line_capacity(project)).sentence
            self.line_answer.setText(str(joined((tr("Line"), sentence), ": ")))

    def _add_template(self) -> None:
        edited = with_station_template(self.session.project, self.studies.study)
        self.session.edit(edited, self.grids["facilities"].title)

    def _set_limiting(self, limits: bool) -> None:
        edited = with_station_limiting(self.session.project, self.studies.study, limits)
        self.session.edit(edited, tr("This station limits the line"))
        self.refresh()

    def _turn_to_new_log(self, result: StationResult) -> None:
        """A log that comes with no facilities would leave the first tab with nothing to show."""
        is_new, self._log = result.log is not self._log, result.log
        if is_new and result.log.stays and not result.study.facilities:
            self.sections.setCurrentIndex(self.sections.currentIndex() or _TRAIN_LOG_TAB)

    def reveal(self, place: Place) -> QWidget | None:
        if place.key in self.grids and place.row is not None:
            rows = tables()[place.key].rows(self.session.project)
            if place.row < len(rows):
                self.studies.choose(getattr(rows[place.row], "study", ""))
        return super().reveal(place)

    def _facility_name(self, row: int) -> str:
        rows = self.session.project.station_studies.facilities
        return rows[row].name if row < len(rows) else ""

    def _mark_row(self, table: str, row: int) -> None:
        if table == "facilities":
            name = name_key(self._facility_name(row))
            facilities = station_result(
                self.session.project, self.studies.study
            ).capacity.facilities
            row = next((f.row for f in facilities if name_key(f.name) == name), row)
        self.results.select(row_key(table, row))

    def _reveal_row(self, key: str) -> None:
        place = place_of(key)
        self.grids[place.key].reveal(place)

    def _take_actual_figures(self) -> None:
        take_actual_figures(self, self.session, self.studies.study)

    def _rename_facility(self) -> None:
        grid, study = self.grids["facilities"], self.studies.study
        old = self._facility_name(grid.table_model.table_row(max(grid.currentIndex().row(), 0)))
        if not old:
            tell(self, tr("Select a facility's row first."))
            return
        new = ask_name(self, tr("The facility's name, in its lists and the logs too:"), old)
        if new is None:
            return
        facilities = station_result(self.session.project, study).capacity.facilities
        if name_key(new) in {name_key(f.name) for f in facilities} - {name_key(old)}:
            tell(self, tr("There is a facility “{name}” already. Choose another name.", name=new))
        else:
            self.session.edit(
                rename_facility(self.session.project, study, old, new), tr("Facility")
            )


PAGE = StationsPage
