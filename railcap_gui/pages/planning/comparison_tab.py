"""The list of scenarios and their measures, beside the comparison."""

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from railcap_engine.i18n import Label, tr
from railcap_engine.model.edits import enter_cells
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure, Scenario
from railcap_engine.planning.comparison import base_label
from railcap_engine.planning.scenarios import editing
from railcap_engine.planning.scenarios.inheritance import inheritance_chain
from railcap_engine.planning.way_out import way_out, with_way_out
from railcap_engine.reports.planning.comparison import comparison_blocks, section_blocks
from railcap_engine.reports.planning.sheet import with_caveats
from railcap_gui.pages.page import Page
from railcap_gui.pages.planning.measure_list import MeasureList, wrapping_list
from railcap_gui.results.view import ResultView
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import ask, button, column_of, label, row_of, split


class ComparisonTab(Page):
    """The scenario that is selected here is the one on show in the whole window."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._names: list[str | None] = []
        self.scenarios = wrapping_list(tr("Scenarios"))
        self.scenarios.currentRowChanged.connect(self._choose_row)
        self._change = button(tr("Rename…"), self._rename)
        self._delete = button(tr("Delete"), self._remove)
        buttons = row_of(button(tr("New scenario…"), self._add), self._change, self._delete)
        hint = tr("Add a measure, and it starts a new scenario. The base stays as it is.")
        self.measures = MeasureList(session, hint)
        self.measures.first_measure_made.connect(self._add_with)
        self.results = ResultView(session)
        self.results.key_selected.connect(lambda name: session.show_scenario(name or None))
        scenarios = column_of(self.scenarios, buttons, stretch=self.scenarios)
        inputs = split((scenarios, 48), (self.measures, 52), vertical=True)
        self._way_out = button(tr("Add the variant that passes the checks"), self._add_way_out)
        self._way_out_row = row_of(self._way_out)
        answer = column_of(self.results, self._way_out_row, stretch=self.results)
        self.set_content(split((inputs, 31), (answer, 69)))

    def refresh(self) -> None:
        base, chosen = self.session.base, self.session.scenario
        self._show_list(base, chosen)
        self._change.setEnabled(chosen is not None)
        self._delete.setEnabled(chosen is not None)
        self.measures.show_measures(chosen)
        self.results.selected = chosen
        keys = ("scenarios", "measures")
        self.results.show_blocks(with_caveats(base, keys, comparison_blocks(base, chosen or "")))
        self._way_out_row.setVisible(way_out(base) is not None)

    def _add_way_out(self) -> None:
        if way := way_out(self.session.base):
            self._show_new(*with_way_out(self.session.base, way))

    def _show_list(self, base: Project, chosen: str | None) -> None:
        """Each scenario stands under the one that it is based on."""
        planning, view = base.planning, self.scenarios
        names = planning.scenario_names()
        paths = {
            name: [names.index(step) for step in inheritance_chain(planning, name)]
            for name in names
        }
        self._names = [None, *sorted(names, key=paths.__getitem__)]
        texts = [
            f"{'    ' * (len(paths[name]) - 1)}└ {name}" if name else str(base_label(base))
            for name in self._names
        ]
        view.blockSignals(True)
        if texts != [view.item(row).text() for row in range(view.count())]:
            view.clear()
            view.addItems(texts)
        view.setCurrentRow(self._names.index(chosen))
        view.blockSignals(False)

    def _choose_row(self, row: int) -> None:
        if row >= 0:
            self.session.show_scenario(self._names[row])

    def _add(self) -> None:
        base = self.session.base
        name = editing.free_name(base, str(tr("Scenario")))
        new = Scenario(name=name, based_on=self.session.scenario or "")
        if scenario := ScenarioDialog.run(self, tr("New scenario"), base, new):
            self._show_new(
                editing.with_scenario(base, scenario.name, scenario.based_on), scenario.name
            )

    def _add_with(self, measures: list[Measure]) -> None:
        base = self.session.base
        name = editing.name_for(base, measures)
        self._show_new(
            editing.with_measures(editing.with_scenario(base, name), name, measures), name
        )

    def _show_new(self, base: Project, name: str) -> None:
        self.session.edit_base(base, tr("New scenario"))
        self.session.show_scenario(name)

    def _rename(self) -> None:
        base = self.session.base
        old = base.planning.scenario(self.session.scenario or "")
        if old and (new := ScenarioDialog.run(self, tr("Scenario"), base, old)):
            row = base.planning.scenarios.index(old)
            base = enter_cells(base, "scenarios", {(row, "based_on"): new.based_on})
            base = enter_cells(base, "scenarios", {(row, "name"): new.name})
            self.session.edit_base(base, tr("Scenarios"))

    def _remove(self) -> None:
        base, name = self.session.base, self.session.scenario or ""
        later = [
            n
            for n in base.planning.scenario_names()
            if name in inheritance_chain(base.planning, n)[:-1]
        ]
        question = tr(
            "Other scenarios are based on “{name}”: {names}. Delete them too?",
            name=name,
            names="; ".join(later),
        )
        if later and ask(self, question, [tr("Delete"), tr("Cancel")]):
            return
        for gone in (name, *later):
            base = editing.without_scenario(base, gone)
        self.session.edit_base(base, tr("Scenarios"))


class SectionsTab(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.results = ResultView(session)
        self.set_content(self.results)

    def refresh(self) -> None:
        base = self.session.base
        blocks = section_blocks(base, self.session.scenario) or comparison_blocks(base)
        self.results.show_blocks(with_caveats(base, ("scenarios", "measures"), blocks))


class ScenarioDialog(QDialog):
    """A scenario's name, and what it is based on."""

    def __init__(self, parent: QWidget, title: Label, base: Project, scenario: Scenario) -> None:
        super().__init__(parent)
        self.setMinimumWidth(440)
        self.setWindowTitle(str(title))
        planning = base.planning
        self._taken = editing.taken_names(base) - {scenario.name}
        self.name, self.based_on, self._fault = QLineEdit(scenario.name), QComboBox(), label()
        self.name.selectAll()
        self.based_on.addItem(str(base_label(base)), "")
        for name in planning.scenario_names():
            if scenario.name not in inheritance_chain(planning, name):
                self.based_on.addItem(name, name)
        self.based_on.setCurrentIndex(max(self.based_on.findData(scenario.based_on), 0))
        buttons = QDialogButtonBox()
        self._accept = buttons.addButton(str(tr("Apply")), buttons.ButtonRole.AcceptRole)
        buttons.addButton(str(tr("Cancel")), buttons.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(str(tr("Scenario")), self.name)
        form.addRow(str(tr("Based on")), self.based_on)
        form.addRow(self._fault)
        form.addRow(buttons)
        self.name.textChanged.connect(self._check)

    @classmethod
    def run(
        cls, parent: QWidget, title: Label, base: Project, scenario: Scenario
    ) -> Scenario | None:
        dialog = cls(parent, title, base, scenario)
        accepted = dialog.exec()
        name, based_on = dialog.name.text().strip(), dialog.based_on.currentData()
        dialog.deleteLater()
        return Scenario(name=name, based_on=based_on) if accepted else None

    def _check(self) -> None:
        name = self.name.text().strip()
        self._fault.setText(str(tr("This name is taken. Type another.")) * (name in self._taken))
        self._accept.setEnabled(bool(name) and name not in self._taken)
