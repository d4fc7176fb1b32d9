"""The Overview page: the summary sheet as panels, each of which leads to its own page."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import Place
from railcap_engine.planning.scenarios.descriptions import sentence_case
from railcap_engine.planning.scenarios.editing import name_for
from railcap_engine.planning.suggestions.search import (
    Suggestion,
    Suggestions,
    suggest_measures,
    with_suggestion,
)
from railcap_engine.planning.summary import Summary, study_summary
from railcap_engine.reports.catalogue import sheet_errors
from railcap_engine.reports.chart import Chart, Style
from railcap_engine.reports.document import Answer, Paragraph, Tone, figure_text, present
from railcap_engine.reports.notes import caveat_notes
from railcap_engine.reports.summary import tables
from railcap_engine.reports.summary.charts import line_chart, station_chart, years_chart
from railcap_engine.reports.summary.conclusion import statements, summary_answer
from railcap_engine.reports.summary.sheet import SHEET
from railcap_engine.study.assumptions import Assumption
from railcap_gui.pages.overview.action_list import ActionList, Entry, LinkButton
from railcap_gui.pages.overview.next_steps import next_steps
from railcap_gui.pages.overview.step_strip import MOST_STEPS, StepStrip
from railcap_gui.pages.overview.verdict_banner import VerdictBanner
from railcap_gui.pages.page import Page
from railcap_gui.plots.chart_view import ChartView
from railcap_gui.results.notes import TextView
from railcap_gui.shell.answer_working import AnswerWorking
from railcap_gui.shell.session import Session
from railcap_gui.widgets.common import label
from railcap_gui.widgets.theme import SIGNS

_LEAST_CHART_HEIGHT = 150
_CHART_GIVE, _CHART_GROWTH = 45, 60  # pixels from its own height, to fit the page
_MOST_ERRORS = 3
_MOST_CAVEAT_LETTERS = 320  # about two lines
_MOST_ASSUMPTIONS = 3
_AFTER_REPAINT_S = 0.05  # a worker that began at once would slow the repaint


class Panel(QWidget):
    """A part of the page under its title, with a link to the page that it comes from."""

    def __init__(self, title: Label, body: QWidget, link: LinkButton | None = None) -> None:
        super().__init__()
        self.title, self.link = label(title, bold=True), link
        self.title.setMinimumHeight(LinkButton("→").sizeHint().height())
        head = QHBoxLayout()
        head.addWidget(self.title, 1)
        if link:
            head.addWidget(link)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(head)
        layout.addWidget(body, 100 if isinstance(body, ChartView) else 0)
        layout.addStretch(1)


class OverviewPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.banner = VerdictBanner()
        self.errors, self.steps = ActionList(), StepStrip(self._go_to)
        self.suggestions, self.assumptions = ActionList(), ActionList()
        self.line, self.station, self.years = ChartView(), ChartView(), ChartView()
        self.caveats = TextView()
        self.more_caveats = LinkButton(run=self._toggle_caveats)
        self._lists_all_caveats = False
        self.more_assumptions = LinkButton(run=self._toggle_assumptions)
        self._lists_all_assumptions = False
        self._lists_passed_over = False
        self._searched: tuple[object, str] | None = None
        """The base and the scenario whose suggestions are shown or on their way."""
        self._working = AnswerWorking(session, self.banner.answer)
        self.line.key_selected.connect(self._go_to_section)
        self._lay_out()

    def _lay_out(self) -> None:
        def link(title: Label, target: Place | str) -> LinkButton:
            return LinkButton(joined((title, "→"), " "), partial(self._go_to, target))

        parts: dict[QWidget, tuple[Label, LinkButton | None]] = {
            self.line: (tr("The line and its sections"), link(tr("Capacity"), "capacity")),
            self.station: (tr("Station capacity"), link(tr("Stations"), "stations")),
            self.suggestions: (tables.SUGGESTIONS_TITLE, link(tr("Scenarios"), "scenarios")),
            self.years: (tr("Demand by year"), link(tr("Forecast"), Place("forecast"))),
            self.assumptions: (tables.ASSUMPTIONS_TITLE, self.more_assumptions),
        }
        self.panels = {body: Panel(title, body, to) for body, (title, to) in parts.items()}
        panels = self.panels
        columns = QHBoxLayout()
        columns.setSpacing(18)
        columns.addWidget(panels[self.years], 26)
        columns.addWidget(panels[self.suggestions], 42)
        columns.addWidget(panels[self.assumptions], 32)
        body = QWidget(autoFillBackground=True)
        body.setBackgroundRole(QPalette.ColorRole.Base)
        layout = QVBoxLayout(body)
        layout.setContentsMargins(10, 6, 10, 4)
        layout.setSpacing(2)
        for part in (self.banner, self.errors, self.steps):
            layout.addWidget(part)
        for chart in (self.line, self.station):
            layout.addWidget(panels[chart], 100)
        layout.addLayout(columns, 60)
        foot = QHBoxLayout()
        foot.addWidget(self.caveats, 1)
        foot.addWidget(self.more_caveats, alignment=Qt.AlignmentFlag.AlignTop)
        layout.addLayout(foot)
        layout.addStretch(1)
        self.area = QScrollArea(widgetResizable=True)
        self.area.setWidget(body)
        self.set_content(self.area)

    def refresh(self) -> None:
        summary = study_summary(self.session.project)
        answer = summary_answer(summary)
        if not SHEET.applies(summary.project):
            answer = Answer(tr("Begin with a line or a station"))
        said = statements(summary)
        if summary.line.need and summary.line.available_pairs:
            del said[0]  # it only repeats the two large figures beside it
        if said and any(caveat.text for caveat in summary.project.description.caveats):
            said.append(joined(("※", tr("See the notes on the data below.")), " "))
        self.banner.show_verdict(summary.verdict, answer, said)
        self._show_errors(summary)
        self._show_chart(self.line, line_chart(summary))
        self._show_chart(self.station, station_chart(summary))
        self._show_chart(self.years, years_chart(summary))
        self._show_assumptions()
        self.steps.show_steps(list(islice(next_steps(summary, self.session.base), MOST_STEPS)))
        self._show_caveats()
        self._find_suggestions(summary)
        self._working.refresh()

    def _show_chart(self, view: ChartView, chart: Chart | None) -> None:
        if chart:
            view.show_block(replace(chart, title=""))
            view.setMinimumHeight(max(chart.height - _CHART_GIVE, _LEAST_CHART_HEIGHT))
            view.setMaximumHeight(chart.height + _CHART_GROWTH)
        self.panels[view].setVisible(chart is not None)

    def _show_list(self, view: ActionList, entries: list[Entry]) -> None:
        view.show_entries(entries)
        self.panels[view].setVisible(bool(entries))

    def _show_errors(self, summary: Summary) -> None:
        errors = sheet_errors(summary.project, SHEET) if SHEET.applies(summary.project) else []
        entries = [
            Entry(
                joined((SIGNS[error.severity], error.label), " "),
                action=tr("Correct"),
                run=self._going_to(error.place) if error.place else None,
                style=Style.ALERT,
            )
            for error in errors[:_MOST_ERRORS]
        ]
        if rest := errors[_MOST_ERRORS:]:
            entries.append(Entry(tr("… and {count} more.", count=len(rest)), style=Style.ALERT))
        self.errors.show_entries(entries)
        self.errors.setVisible(bool(entries))

    def _show_caveats(self) -> None:
        """All of them: between them, its parts rest on nearly every table."""
        project = self.session.project
        notes = caveat_notes(project, [caveat.subject for caveat in project.description.caveats])
        text: Label = joined((note.text for note in notes), " ")
        is_long = len(str(text)) > _MOST_CAVEAT_LETTERS
        if is_long and not self._lists_all_caveats:
            text = tr("Some of the data is illustrative, estimated or recovered.")
        self.caveats.show_block(Paragraph(text, Tone.CAVEAT))
        self.caveats.setVisible(bool(notes))
        more = tr("Fewer") if self._lists_all_caveats else tr("Notes on the data")
        self.more_caveats.setText(str(more))
        self.more_caveats.setVisible(is_long)

    def _toggle_caveats(self) -> None:
        self._lists_all_caveats = not self._lists_all_caveats
        self._show_caveats()

    def _show_assumptions(self) -> None:
        every = study_summary(self.session.project).assumptions
        shown = every if self._lists_all_assumptions else every[:_MOST_ASSUMPTIONS]
        self._show_list(self.assumptions, [self._assumption_entry(one) for one in shown])
        more = tr("Fewer") if self._lists_all_assumptions else tr("All {count}", count=len(every))
        self.more_assumptions.setText(str(more))
        self.more_assumptions.setVisible(len(every) > _MOST_ASSUMPTIONS)

    def _assumption_entry(self, assumption: Assumption) -> Entry:
        name, effect = tables.assumption_name(assumption), tables.effect_of(assumption)
        if assumption.weight_percent and not assumption.binds:
            effect = tr("±10 % → {effect}", effect=effect)
        return Entry(
            joined(("▲", name), " ") if assumption.binds else name,
            figure_text(assumption.figure, with_unit=True),
            effect,
            tr("Enter"),
            self._going_to(assumption.place or "stations"),
            tables.EFFECT_HEADING,
            Style.SECOND if assumption.binds else None,
        )

    def _toggle_assumptions(self) -> None:
        self._lists_all_assumptions = not self._lists_all_assumptions
        self._show_assumptions()

    def _find_suggestions(self, summary: Summary) -> None:
        """They follow as a job. The last ones stay meanwhile, greyed, so the page does not jump."""
        session = self.session
        base, scenario = session.base, session.scenario or ""
        if summary.freight_pairs is None:
            session.jobs.discard(self)
            self._searched = None
            self._show_list(self.suggestions, [])
        elif not self._searched or self._searched[0] is not base or self._searched[1] != scenario:
            self._searched = base, scenario
            if not self.suggestions.entries:
                self._show_list(self.suggestions, [Entry(tr("Calculating…"), style=Style.MUTED)])
            self.suggestions.setEnabled(False)
            session.jobs.start(
                "",
                lambda _: suggest_measures(base, scenario),
                self._show_suggestions,
                owner=self,
                delay_s=_AFTER_REPAINT_S,
            )

    def _show_suggestions(self, found: Suggestions) -> None:
        entries = [self._suggestion_entry(one) for one in found.helpful]
        if entries and found.passed_over:
            toggle = partial(self._toggle_passed_over, found)
            text = tr("Passed over: {count}", count=len(found.passed_over))
            action = tr("Fewer") if self._lists_passed_over else tr("Why")
            entries.append(Entry(text, action=action, run=toggle, style=Style.MUTED))
        if self._lists_passed_over or not found.helpful:
            entries += [Entry("", note=tables.passed_over_text(one)) for one in found.passed_over]
        self.suggestions.setEnabled(True)
        self._show_list(self.suggestions, entries or [Entry(tables.NOTHING_HELPS)])

    def _toggle_passed_over(self, found: Suggestions) -> None:
        self._lists_passed_over = not self._lists_passed_over
        self._show_suggestions(found)

    def _suggestion_entry(self, suggestion: Suggestion) -> Entry:
        gain, *others = map(tables.signed, present((suggestion.gain_mt, suggestion.gain_pairs)))
        return Entry(
            sentence_case(tables.suggestion_text(suggestion)),
            gain,
            joined((*others, tables.outcome_text(suggestion)), "; "),
            tr("Make a scenario"),
            partial(self._make_scenario, suggestion),
        )

    def _make_scenario(self, suggestion: Suggestion) -> None:
        session = self.session
        name = name_for(session.base, suggestion.measures)
        edited = with_suggestion(session.base, suggestion, name, session.scenario or "")
        session.edit_base(edited, tr("Make a scenario"))
        session.show_scenario(name)
        session.status.emit(str(tr("The scenario “{name}” is added, and is on show.", name=name)))

    def _going_to(self, target: Place | str) -> Callable[[], None]:
        return partial(self._go_to, target)

    def _go_to(self, target: Place | str) -> None:
        if isinstance(target, Place):
            self.session.place_requested.emit(target)
        else:
            self.session.page_requested.emit(target)

    def _go_to_section(self, key: str) -> None:
        self._go_to("capacity")
        self._go_to(Place("sections", int(key), "even_min"))


PAGE = OverviewPage
