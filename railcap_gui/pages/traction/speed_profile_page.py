"""The Speed profile page: the run over the profile, and the running times that it gives."""

from functools import partial
from itertools import pairwise

from PySide6.QtWidgets import QComboBox, QMenu, QPushButton

from railcap_engine.i18n import tr
from railcap_engine.model.edits import with_rows
from railcap_engine.model.fields.values import fold
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, errors_among
from railcap_engine.model.profile import Stop
from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import sheet_problems
from railcap_engine.reports.document import Answer, Block, Paragraph
from railcap_engine.reports.notes import caveat_notes, problem_notes
from railcap_engine.reports.traction.run import (
    RunReport,
    run_answer,
    run_assumptions,
    run_report,
    run_tables,
    section_key,
)
from railcap_engine.reports.traction.run_sheet import SHEET
from railcap_engine.traction.run.route import Halt, line_routes
from railcap_engine.traction.wording import DIRECTION_TITLES
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.grids.settings_model import SettingsGroup
from railcap_gui.pages.live_result import LiveResult
from railcap_gui.pages.page import Page, first_notes, kept_wide, tabs, with_notes
from railcap_gui.pages.traction.adoption import use_calculated_times
from railcap_gui.pages.traction.speed_plot import SpeedPlot
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, column_of, row_of, split, unmarked

_SETTINGS = (
    SettingsGroup(
        tr("Locomotive and wagons"),
        (
            "locomotive",
            "ready_mix",
            "mass_even_t",
            "mass_odd_t",
            "train_speed_kmh",
            "without_wagons",
        ),
    ),
    SettingsGroup(
        tr("Second train to compare"), ("second_locomotive", "second_mass_t"), is_rare=True
    ),
    SettingsGroup(
        tr("Brakes and descents"),
        (
            "brake_shoes",
            "braking_ratio",
            "planned_braking_share",
            "electric_braking",
            "deceleration_ms2",
            "descent_limit",
            "descent_allowance",
            "long_descent_m",
        ),
        is_rare=True,
    ),
    SettingsGroup(
        tr("Heating and energy"),
        ("motor_rise_limit_c", "efficiency", "regenerated_share"),
        is_rare=True,
    ),
    SettingsGroup(
        tr("Rarely changed"),
        ("grade_taken", "rotating_mass_factor", "start_elevation_m", "gravity_ms2"),
        is_rare=True,
    ),
)
FIRST_STEPS: list[Block] = [
    Answer(tr("Begin with the profile")),
    Paragraph(
        tr(
            "Type each element's length and grade from the first station to the last, paste them "
            "from Excel, or use File → Import. The train comes from Rolling stock."
        )
    ),
]


def _checked_run(project: Project) -> tuple[RunReport, list[Problem]]:
    return run_report(project), sorted(SHEET.slow_problems(project), key=lambda p: p.severity)


class SpeedProfilePage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.report: RunReport | None = None
        self.elements = TableGrid(session, "profile_elements")
        self.stops = TableGrid(session, "run_stops")
        self.settings = SettingsGrid(session, _SETTINGS)
        self.answer, self.times, self.plot = ResultView(session), ResultView(session), SpeedPlot()
        title = tr("Running the train over the profile")
        self.task = LiveResult(session, title, _checked_run, self._show, self._show_notice)
        self.direction_box = QComboBox()
        self.direction_box.setAccessibleName(str(tr("Direction")))
        self.direction_box.addItems([str(title) for title in DIRECTION_TITLES.values()])
        self.direction_box.currentIndexChanged.connect(self._draw)
        self.stops_menu = QMenu(self)
        self.stops_menu.aboutToShow.connect(self._list_stops)
        self.stops_button = QPushButton(str(tr("Stops")))
        self.stops_button.setMenu(self.stops_menu)
        self.adopt_button = button(tr("Use these times for the line…"), self._adopt)
        self.elements.row_selected.connect(self._mark_element)
        self.times.key_selected.connect(self._mark_section)
        self.plot.clicked_at.connect(self._select_at)
        self.tabs = tabs((tr("Speed profile"), self.plot), (tr("Times by section"), self.times))
        tools = row_of(self.direction_box, self.stops_button, self.adopt_button)
        self.tabs.setCornerWidget(tools)
        results = split((self.answer, 31), (self.tabs, 69), vertical=True)
        inputs = tabs(self.elements, self.settings, (tr("Stops"), self.stops))
        self.set_content(
            split((kept_wide(inputs), 30), (column_of(self.task, results, stretch=results), 70))
        )

    @property
    def direction(self) -> Direction:
        return list(DIRECTION_TITLES)[self.direction_box.currentIndex()]

    def refresh(self) -> None:
        project = self.session.project
        if SHEET.applies(project):
            self.task.refresh()
        else:
            self.task.forget()
            self._show_notice(FIRST_STEPS)

    def _show_notice(self, blocks: list[Block]) -> None:
        self.report = None
        self.answer.show_blocks(blocks)
        self.times.show_blocks([])
        self.adopt_button.setEnabled(False)
        self._draw()

    def _show(self, result: tuple[RunReport, list[Problem]]) -> None:
        report, found = result
        self.report, project = report, report.project
        problems = [*errors_among(sheet_problems(project, SHEET)), *found]
        answer, caveats = run_answer(report.runs), caveat_notes(project, ["profile_elements"])
        notes = [*first_notes(problems), *caveats, *run_assumptions(report)]
        self.answer.show_blocks([answer, *notes])
        tables = [*run_tables(report), *problem_notes(found)]
        self.times.show_blocks([*tables, *with_notes(project, SHEET, [])])
        has_sections = bool(project.line.filled_sections())
        self.adopt_button.setEnabled(has_sections and bool(report.runs.by_direction))
        if len(runs := report.runs.by_direction) == 1:
            self.direction_box.setCurrentIndex(list(DIRECTION_TITLES).index(next(iter(runs))))
        self._draw()

    def _draw(self) -> None:
        report = self.report
        self.stops_button.setEnabled(report is not None and report.ground is not None)
        self.plot.show_run(
            report.ground if report else None, report.series(self.direction) if report else []
        )

    def _sections_km(self) -> list[tuple[float, float]]:
        """In the order of travel."""
        stations = self.plot.ground.stations if self.plot.ground else []
        spans = list(pairwise(km for km, _ in stations))
        return spans if self.direction is self.session.project.line.forward else spans[::-1]

    def _mark_section(self, key: str) -> None:
        direction, _, number = key.partition(":")
        self.direction_box.setCurrentIndex([d.value for d in DIRECTION_TITLES].index(direction))
        self.plot.mark(*self._sections_km()[int(number)])

    def _mark_element(self, row: int) -> None:
        ground = self.plot.ground
        if ground and row in ground.rows:
            number = ground.rows.index(row)
            self.plot.mark(float(ground.km[number]), float(ground.km[number + 1]))

    def _select_at(self, km: float) -> None:
        ground = self.plot.ground
        if ground is None:
            return
        for number, (start, end) in enumerate(self._sections_km()):
            if start <= km <= end:
                self.times.select(section_key(self.direction, number))
        self.elements.reveal(Place("profile_elements", ground.row(km), "grade"))

    def _halts(self) -> tuple[Halt, ...]:
        project = self.session.project
        route = line_routes(project.profile, project.line).by_direction.get(self.direction)
        return route.stations[1:-1] if route else ()

    def _list_stops(self) -> None:
        menu, halts = self.stops_menu, self._halts()
        names = [str(halt.name) for halt in halts]
        menu.clear()
        menu.addAction(str(tr("Non-stop")), partial(self._set_stops, []))
        every = [Stop(station=name) for name in names]
        menu.addAction(str(tr("Stop at every station")), partial(self._set_stops, every))
        menu.addSeparator()
        for name, halt in zip(names, halts, strict=True):
            action = menu.addAction(
                unmarked(name), partial(self._toggle_stop, name, not halt.is_stop)
            )
            action.setCheckable(True)
            action.setChecked(halt.is_stop)

    def _toggle_stop(self, name: str, stops: bool) -> None:
        """In the direction on show; the other keeps what it has."""
        rows, other = self.session.project.profile.run_stops, self.direction.opposite
        kept = [row for row in rows if fold(row.station) != fold(name)]
        stops_back = any(row not in kept and row.direction in (None, other) for row in rows)
        if stops or stops_back:
            direction = None if stops and stops_back else self.direction if stops else other
            kept.append(Stop(station=name, direction=direction))
        self._set_stops(kept)

    def _set_stops(self, stops: list[Stop]) -> None:
        self.session.edit(with_rows(self.session.project, "run_stops", stops), self.stops.title)

    def _adopt(self) -> None:
        use_calculated_times(self, self.session)


PAGE = SpeedProfilePage
