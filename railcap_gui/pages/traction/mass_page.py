"""The Mass standard page: every limit and the best mass, beside the inputs that move them."""

from railcap_engine.i18n import tr
from railcap_engine.model.problems import Severity
from railcap_engine.model.project import Project
from railcap_engine.reports.document import Answer, Block, Paragraph, Table
from railcap_engine.reports.notes import problem_notes
from railcap_engine.reports.traction.best_mass import best_mass_blocks
from railcap_engine.reports.traction.forces import force_blocks
from railcap_engine.reports.traction.mass import standard_notes
from railcap_engine.reports.traction.mass_sheet import SHEET, mass_blocks
from railcap_engine.study.best_mass import best_masses
from railcap_engine.traction.mass.standard import mass_standard
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.grids.settings_model import SettingsGroup
from railcap_gui.pages.live_result import LiveResult
from railcap_gui.pages.page import Page, kept_wide, tabs, with_notes
from railcap_gui.pages.traction.adoption import adopt_standard
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import button, column_of, split

_SETTINGS = (
    SettingsGroup(
        tr("Locomotive and wagons"),
        ("locomotive", "locomotive_count", "pusher", "ready_mix", "mass_even_t", "mass_odd_t"),
    ),
    SettingsGroup(
        tr("Grades and tracks"),
        (
            "grade_even",
            "grade_odd",
            "curve_radius_m",
            "useful_length_m",
            "stop_grade_even",
            "stop_grade_odd",
        ),
    ),
    SettingsGroup(
        tr("Rarely changed"),
        (
            "load_per_metre_t",
            "resistance",
            "rails",
            "motor_rise_limit_c",
            "ruling_length_m",
            "best_mass_tolerance_percent",
            "sweep_by_run",
        ),
        is_rare=True,
    ),
)
FIRST_STEPS: list[Block] = [
    Answer(tr("The mass standard needs a train and a grade")),
    Paragraph(
        tr(
            "Enter a locomotive and the wagon mix under Rolling stock, and type the ruling grades "
            "here. No profile is needed."
        )
    ),
]


def _standard(project: Project) -> list[Block]:
    if project.rolling_stock.is_empty:
        return FIRST_STEPS
    blocks = mass_blocks(project)
    standards = mass_standard(project)
    doubts = (
        [p for p in standards.problems if p.severity is Severity.WARNING]
        if standards.by_direction
        else []
    )
    answer, *notes = with_notes(project, SHEET, blocks[:1])
    # The caveats are long, so they follow the limits' table; errors leave no table to follow.
    end = next((n + 1 for n, block in enumerate(blocks) if isinstance(block, Table)), 1)
    return [
        answer,
        *problem_notes(dict.fromkeys([*SHEET.slow_problems(project), *doubts])),
        *blocks[1:end],
        *notes,
        *blocks[end:],
    ]


def _forces(project: Project) -> list[Block]:
    standards = mass_standard(project).by_direction
    return [*force_blocks(standards), *standard_notes(standards)] or _standard(project)


def _sweep(project: Project) -> list[Block]:
    return with_notes(project, SHEET, best_mass_blocks(best_masses(project)))


class MassPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.settings = SettingsGrid(session, _SETTINGS)
        self.speeds = TableGrid(session, "speed_by_mass")
        self.results, self.sweep = ResultView(session), ResultView(session)
        self.adopt_button = button(tr("Use the standard as the train masses…"), self._adopt)
        show, title = self.results.show_blocks, tr("Running the train over the profile")
        self.standard_task = LiveResult(session, title, _standard, show, show)
        show, title = self.sweep.show_blocks, tr("Trying each mass")
        self.sweep_task = LiveResult(session, title, _sweep, show, show)
        self._sweep_tab = column_of(self.sweep_task, self.sweep, stretch=self.sweep)
        self.forces = ResultView(session)
        show, title = self.forces.show_blocks, tr("Running the train over the profile")
        self.forces_task = LiveResult(session, title, _forces, show, show)
        self._forces_tab = column_of(self.forces_task, self.forces, stretch=self.forces)
        standard = column_of(self.standard_task, self.results, stretch=self.results)
        self.tabs = tabs(
            (tr("Mass standard"), standard),
            (tr("Best mass"), self._sweep_tab),
            (tr("Specific forces"), self._forces_tab),
        )
        self.tabs.setCornerWidget(self.adopt_button)
        self.tabs.currentChanged.connect(self.refresh)
        self.set_content(split((kept_wide(tabs(self.settings, self.speeds)), 32), (self.tabs, 68)))

    def refresh(self) -> None:
        project = self.session.project
        self.adopt_button.setEnabled(bool(mass_standard(project, with_run=False).by_direction))
        if self.tabs.currentWidget() is self._sweep_tab:
            self.sweep_task.refresh()
        elif self.tabs.currentWidget() is self._forces_tab:
            self.forces_task.refresh()
        elif project.profile.profile_elements:
            self.standard_task.refresh()
        else:
            self.standard_task.forget()
            self.results.show_blocks(_standard(project))

    def _adopt(self) -> None:
        adopt_standard(self, self.session)


PAGE = MassPage
