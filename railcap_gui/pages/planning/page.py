"""The Scenarios page: the comparison, the staged plan, the sensitivity and their tables."""

from railcap_engine.i18n import tr
from railcap_engine.reports.planning.sensitivity import sensitivity_blocks
from railcap_engine.reports.planning.sheet import with_caveats
from railcap_gui.grids.grid import SettingsGrid, TableGrid
from railcap_gui.pages.page import Page, tabs, titled
from railcap_gui.pages.planning.comparison_tab import ComparisonTab, SectionsTab
from railcap_gui.pages.planning.plan_tab import PlanTab
from railcap_gui.pages.planning.prove_button import PROVE, prove_button
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import BaseSession, Session
from railcap_gui.shell.task_bar import TaskBar
from railcap_gui.widgets.common import column_of, split

_TABLES = ("scenarios", "measures", "scenario_changes", "scenario_timetable", "scenario_windows")


class SensitivityTab(Page):
    """For the scenario on show."""

    def __init__(self, session: Session, base: BaseSession) -> None:
        super().__init__(session)
        self.settings = SettingsGrid(base, ["sensitivity_percent"])
        self.results = ResultView(session)
        self.set_content(split((titled(self.settings), 28), (self.results, 72)))

    def refresh(self) -> None:
        project = self.session.project
        self.results.show_blocks(with_caveats(project, ("sections",), sensitivity_blocks(project)))


class ScenariosPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        base = BaseSession(session)
        base.setParent(self)
        self.comparison, self.sections = ComparisonTab(session), SectionsTab(session)
        self.plan, self.sensitivity = PlanTab(session, base), SensitivityTab(session, base)
        self.tables = {key: TableGrid(base, key) for key in _TABLES}
        self.tabs = tabs(
            (tr("Comparison"), self.comparison),
            (tr("By section"), self.sections),
            (tr("Staged plan"), self.plan),
            (tr("Sensitivity"), self.sensitivity),
            (tr("As tables"), tabs(*self.tables.values(), SettingsGrid(base, ["base_name"]))),
        )
        self.prove_button, self.task = prove_button(session), TaskBar(session.jobs, PROVE)
        self.tabs.setCornerWidget(self.prove_button)
        self.set_content(column_of(self.task, self.tabs, stretch=self.tabs))


PAGE = ScenariosPage
