"""Adds or changes a measure: its kind, then only its own fields, with the effect in view."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import enter
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.problems import errors_among, rejection_reason
from railcap_engine.model.scenario import Measure, MeasureKind
from railcap_engine.planning.measures.barriers import barred
from railcap_engine.planning.measures.kinds import KINDS
from railcap_engine.planning.scenarios.applied_steps import ScenarioState, Step
from railcap_engine.planning.scenarios.checks import stage_findings
from railcap_engine.planning.scenarios.descriptions import sentence_case
from railcap_engine.planning.scenarios.train_checks import hauled_by
from railcap_engine.reports.document import Paragraph, Tone
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.traction.mass.standard import mass_standard
from railcap_gui.pages.planning.measure_editors import FIELDS, MeasureForm
from railcap_gui.results.notes import TextView
from railcap_gui.widgets.common import button, label


class MeasureDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: Label,
        start: ScenarioState,
        measures: Sequence[Measure] = (),
        owner: str = "",
    ) -> None:
        """`start` is what the measure is applied to; `measures` are the rows being changed."""
        super().__init__(parent)
        self.setWindowTitle(str(title))
        self._start, self._edited, self._owner = start, measures, owner
        self._before = line_capacity(start.finished().project)
        self.measures: list[Measure] = []
        """The rows that the entries make; empty while they have an error."""
        self.kind = QComboBox(maxVisibleItems=len(KINDS))
        self.kind.setAccessibleName(str(tr("Measure")))
        self.kind.addItems([sentence_case(kind.label) for kind in KINDS])
        if measures and measures[0].kind:
            self.kind.setCurrentIndex(list(KINDS).index(measures[0].kind))
        self._hint, self.effect, self.doubt = label(), TextView(), TextView()
        self.form = MeasureForm(start.project, ())
        buttons = QDialogButtonBox()
        self.accept_button = buttons.addButton(str(tr("Apply")), buttons.ButtonRole.AcceptRole)
        buttons.addButton(str(tr("Cancel")), buttons.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._layout = QVBoxLayout(self)
        for widget in (self.kind, self._hint, self.form, self.effect, self.doubt, buttons):
            self._layout.addWidget(widget, 1 if widget is self.form else 0)
        self.kind.currentIndexChanged.connect(self._show_kind)
        self._show_kind()
        self.resize(620, 480)

    @property
    def _chosen(self) -> MeasureKind:
        return list(KINDS)[self.kind.currentIndex()]

    def _show_kind(self) -> None:
        kind, old = KINDS[self._chosen], self.form
        self._hint.setText(str(kind.hint))
        edited = [measure for measure in self._edited if measure.kind is self._chosen]
        self.form = MeasureForm(self._start.project, edited)
        limiting = next((one.section for one in self._before.limiting), None)
        self.form.add_editors(kind, limiting if kind.starts_at_limiting_section else None)
        if kind.changes_train:
            fill = button(tr("Fill in the calculated mass standard"), self._fill_standard)
            fill.setAutoDefault(False)
            self.form.form.addRow("", fill)
        self._layout.replaceWidget(old, self.form)
        old.hide()
        old.deleteLater()
        self._order_tabs()
        self.form.edited.connect(self._preview)
        self._preview()

    def _order_tabs(self) -> None:
        """The new fields were made last, but come right after the kind."""
        previous: QWidget = self.kind
        for index in range(self.form.form.count()):
            item = self.form.form.itemAt(index)
            if widget := item and item.widget():
                self.setTabOrder(previous, widget)
                previous = previous if widget.inherits("QLabel") else widget

    def _fill_standard(self) -> None:
        box = self.form.boxes.get("locomotive")
        standards = mass_standard(hauled_by(self._start.project, box.currentData() if box else ""))
        for direction, standard in standards.by_direction.items():
            name = f"mass_{direction}_t"
            self.form.lines[name].setText(str(value_label(FIELDS[name], standard.norm.value)))
        if not standards.by_direction:
            self._say(self.doubt, tr("It needs a locomotive, the wagons and the ruling grades."))

    def _preview(self) -> None:
        measures = [enter(Measure(kind=self._chosen), entries) for entries in self.form.rows()]
        steps = [Step(0, measure.replace(scenario=self._owner)) for measure in measures]
        state = replace(self._start, problems=()).after(steps)
        fault = _fault(measures, state)
        self.measures = [] if fault else measures
        self.accept_button.setEnabled(not fault)
        if fault:
            self._say(self.effect, fault, Tone.WARNING)
            self._say(self.doubt, "")
            return
        state = state.finished()
        self._say(self.effect, self._effect(state), Tone.PLAIN)
        findings = stage_findings(self._start.project, state)
        doubts = [
            *(problem.message for problem in state.problems),
            *(reason for _, reason in barred(self._start.project, steps)),
            *(finding.message for finding in findings if finding.is_fault),
        ]
        self._say(self.doubt, doubts[0] if doubts else "")

    def _effect(self, state: ScenarioState) -> Label:
        result = line_capacity(state.project)
        parts: list[Label] = []
        for name in ("freight_pairs", "carrying_mt"):
            before, after = getattr(self._before.figures, name), getattr(result.figures, name)
            if before and after:
                parts.append(f"{after.name}: {before.digits()} → {after.with_unit()}")
        if limit := result.limited_by:
            parts.append(joined((tr("Limited by"), limit.name), ": "))
        if state.times_basis is not TimesBasis.SAME_TRAIN:
            parts.append(joined((tr("Running times"), state.times_basis.label), ": "))
        if result.figures.freight_pairs is None:
            parts += [problem.label for problem in errors_among(result.problems)[:1]]
        return joined(parts, "\n")

    @staticmethod
    def _say(view: TextView, text: Label, tone: Tone = Tone.WARNING) -> None:
        view.show_block(Paragraph(text, tone))
        view.setVisible(bool(str(text)))


def _fault(measures: Sequence[Measure], state: ScenarioState) -> Label | None:
    if not measures:
        return tr("Type the new running times of at least one section.")
    for measure in measures:
        for name, text in measure.rejected:
            reason = rejection_reason(measure, FIELDS[name], text)
            return joined((FIELDS[name].heading, reason), ": ")
    for problem in state.problems:
        field = problem.place.field if problem.place else None
        return joined((FIELDS[field or "kind"].heading, problem.message), ": ")
    return None
