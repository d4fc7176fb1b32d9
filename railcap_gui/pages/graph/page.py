"""The Train graph page: build the graph, edit it by hand, and see at once what it breaks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QInputDialog, QWidget

from railcap_engine.graph.checker import Checker, Conflict
from railcap_engine.graph.editing import with_pin, with_trains, without_trains
from railcap_engine.graph.needed import needed_pairs
from railcap_engine.graph.study import GraphStudy, asked_counts, graph_study
from railcap_engine.graph.trains import Train
from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import Place, errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category
from railcap_engine.reports.catalogue import sheet_problems
from railcap_engine.reports.graph.load_curve import load_chart
from railcap_engine.reports.graph.problems import conflict_text
from railcap_engine.reports.graph.sheet import (
    NO_LINE,
    SHEET,
    TIMETABLE_SHEET,
    dated_answer,
    indicator_blocks,
)
from railcap_engine.reports.graph.summary import upper_bound
from railcap_engine.reports.graph.tables import journey_text
from railcap_engine.reports.report import build_report
from railcap_gui.pages.graph.answer_strip import AnswerStrip
from railcap_gui.pages.graph.build_job import BUILD, start_build
from railcap_gui.pages.graph.mend_offer import MendOffer
from railcap_gui.pages.graph.side_panel import SidePanel
from railcap_gui.pages.graph.toolbar import GraphToolbar, menu_button
from railcap_gui.pages.graph.view import GraphView
from railcap_gui.pages.page import Page, with_notes
from railcap_gui.results.view import ResultView
from railcap_gui.shell.documents import finish_editing, save_in_background
from railcap_gui.shell.session import Session
from railcap_gui.shell.task_bar import TaskBar
from railcap_gui.widgets.common import (
    button,
    choose_file_to_save,
    column_of,
    split,
    tell,
)

_FIRST_STEPS = tr("Add or import the passenger trains, then press “Build”.")
_NEXT_STEP = tr("Press “Build” to lay the freight trains around these.")


class GraphPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.header, self.view, self.panel = AnswerStrip(session), GraphView(), SidePanel(session)
        self.task = TaskBar(session.jobs, BUILD)
        self.notice = ResultView(session)
        self.mend = MendOffer(session)
        self._seed: int | None = None
        self._is_building = False
        self._best_so_far: Project | None = None
        self._others: tuple[Checker, list[Conflict]] | None = None
        """While a train is dragged: all the others, and their own conflicts."""
        self.build_button = button(tr("Build"), self.build)
        bar = self._bar()
        middle = split((self.view, 53), (self.panel, 47))
        self._work = column_of(self.header, bar, self.task, self.mend, middle, stretch=middle)
        self.set_content(column_of(self._work, self.notice))
        self.view.selection_changed.connect(self._show_selection)
        self.view.dragged.connect(self._show_drag)
        self.view.dropped.connect(self._move)
        self.view.conflict_clicked.connect(self._go_to_conflict)
        self.mend.found.connect(self.view.select)
        self.panel.opened.connect(self.refresh)
        self.panel.conflicts.chosen.connect(self._go_to_conflict)
        self.panel.timetable.row_selected.connect(self._select_row)
        session.jobs.changed.connect(self._follow_build)
        self._follow_build()  # one may have begun before a change of language

    def _bar(self) -> GraphToolbar:
        bar = GraphToolbar(self.view)
        act = bar.action
        self._train_actions = [
            act(tr("Pin or unpin"), self.toggle_pin, "P"),
            act(tr("Delete the train"), self.delete_train, "Del"),
            act(tr("A minute earlier"), partial(self._shift, -1), "Left"),
            act(tr("A minute later"), partial(self._shift, 1), "Right"),
            act(tr("10 minutes earlier"), partial(self._shift, -10), "Shift+Left"),
            act(tr("10 minutes later"), partial(self._shift, 10), "Shift+Right"),
        ]
        train = [
            act(tr("Add a train…"), self.add_train, "Ins"),
            *self._train_actions,
            act(tr("Next train"), partial(self._select_next, 1), "Down"),
            act(tr("Previous train"), partial(self._select_next, -1), "Up"),
        ]
        output = [
            act(tr("The graph: printer, PDF, SVG, PNG…"), self.print_graph),
            act(tr("The timetable to Excel…"), self.export_timetable),
        ]
        self.train_button = menu_button(tr("Train"), train)
        self.print_button = menu_button(tr("Print"), output)
        self.needed_action = act(tr("Build the trains needed"), self.build_needed)
        goals = [
            act(tr("Build the most possible"), self.build_most),
            self.needed_action,
            act(tr("Seed of the search…"), self._ask_seed),
        ]
        self.goal_button = menu_button(tr("How many"), goals)
        menus = (self.goal_button, self.train_button, bar.view_menu(), self.print_button)
        bar.fill((self.build_button, *menus), self.panel.buttons)
        return bar

    @property
    def _shown(self) -> Project:
        """During a build, the best graph so far."""
        return self._best_so_far or self.session.project

    @property
    def _study(self) -> GraphStudy:
        return graph_study(self._shown)

    def refresh(self) -> None:
        project, study = self._shown, self._study
        self._work.setVisible(study.layout is not None)
        self.notice.setVisible(study.layout is None)
        if study.layout is None:
            began = bool(project.line.filled_sections())
            self.notice.show_blocks(with_notes(project, SHEET, NO_LINE) if began else NO_LINE)
            return
        answer = dated_answer(project, study, study.layout)
        has_answer = any(study.freight_counts) or study.conflicts or study.left_out or study.is_old
        if not has_answer and upper_bound(study, study.layout).pairs.value:
            answer = replace(answer, sentence=_NEXT_STEP if study.trains else _FIRST_STEPS)
        self.header.show_answer(project, answer)
        self.view.show_graph(project.graph, study.layout, study.trains, study.windows)
        self._show_drag(None)
        if self.panel.indicators.isVisible():
            self._show_indicators(project)
        self.mend.withdraw_unless(study)
        idle = not self._is_building
        self.view.editable = idle
        for widget in (
            self.build_button,
            self.goal_button,
            self.train_button,
            self.print_button,
            self.panel,
        ):
            widget.setEnabled(idle)
        self._enable_train_actions()

    def _show_indicators(self, project: Project) -> None:
        """The load curve is slow, so it joins the others when it is ready."""
        view, blocks = self.panel.indicators, indicator_blocks(project)
        view.show_blocks(blocks)
        self.session.jobs.discard(view)
        if not self._is_building:
            self.session.jobs.start(
                tr("Load curve"),
                lambda _: load_chart(project),
                lambda chart: view.show_blocks([chart, *blocks]) if chart else None,
                owner=view,
                basis=lambda: self.session.project,
            )

    def reveal(self, place: Place) -> QWidget | None:
        if self._study.layout is None or (grid := super().reveal(place)) is None:
            return None
        self.panel.open(self.panel.currentWidget())
        return grid

    def build(self) -> None:
        self._build(None)

    def build_most(self) -> None:
        """Counts typed under Settings would hold it back, so it asks for the proved bound."""
        study, graph = self._study, self.session.project.graph
        if study.layout and asked_counts(graph, study.layout):
            self._build(round(upper_bound(study, study.layout).pairs.value))
        else:
            self._build(None)

    def build_needed(self) -> None:
        if need := needed_pairs(self.session.project):
            self._build(round(need.value))
        else:
            tell(self, tr("The need is not known. Enter the demand on the Capacity page."))

    def _ask_seed(self) -> None:
        record = self._study.record
        usual = self._seed if self._seed is not None else record.seed if record else 0
        hint = tr("With one seed and the same data, every build gives the same graph.")
        seed, accepted = QInputDialog.getInt(
            self, str(tr("Seed of the search…")), str(hint), usual % 2**31, minValue=0
        )
        if accepted:
            self._seed = seed

    def _build(self, pairs: int | None) -> None:
        finish_editing()
        project = self.session.project
        if errors := errors_among(sheet_problems(project, SHEET)):
            tell(self, joined((tr("Mend this before building."), errors[0].label), "\n\n"))
            return
        self.view.select(None)
        start_build(self.session, pairs, self._seed)

    def _follow_build(self) -> None:
        job = self.session.jobs.find(BUILD)
        is_building, best = job is not None, job.best_so_far if job else None
        if is_building != self._is_building or best is not self._best_so_far:
            self._is_building, self._best_so_far = is_building, best
            self._catch_up()

    def add_train(self) -> None:
        from railcap_gui.pages.graph.dialogs import TrainDialog

        if (layout := self._study.layout) is None or self._is_building:
            return
        dialog = TrainDialog(self, self.session.project, layout)
        if dialog.exec() and (train := dialog.train):
            self.session.edit(with_trains(self.session.project, [train]), tr("Add a train"))
            self.view.select(train.number)
        dialog.deleteLater()

    def toggle_pin(self) -> None:
        train = self.view.selected
        if train and train.category is not Category.FREIGHT and not train.laid:
            self.session.status.emit(str(tr("Only freight trains can be unpinned.")))
        elif train:
            edited = with_pin(self.session.project, [train.number], not train.pinned)
            self.session.edit(edited, tr("Pin or unpin"))
            self._describe(self.view.selected)

    def delete_train(self) -> None:
        if train := self.view.selected:
            edited = without_trains(self.session.project, [train.number])
            self.session.edit(edited, tr("Delete the train"))

    def _shift(self, minutes: int) -> None:
        if train := self.view.selected:
            self._move(train.shifted(minutes))

    def _move(self, train: Train) -> None:
        self.session.edit(with_trains(self.session.project, [train]), tr("Move a train"))
        self._describe(self.view.selected)

    def _select_next(self, step: int) -> None:
        if (drawing := self.view.drawing) is None or not drawing.trains or self._is_building:
            return
        trains, chosen = sorted(drawing.trains, key=lambda t: t.departure), self.view.selected
        train = trains[(trains.index(chosen) + step) % len(trains) if chosen else 0]
        self.view.select(train.number)
        depth = drawing.layout.depths[train.calls[0].station]
        self.view.bring_into_view(drawing.minute(train.departure), depth)

    def _select_row(self, row: int) -> None:
        rows = self._study.timetable.rows
        self.view.select(next((number for number, own in rows.items() if row in own), None))

    def _show_selection(self) -> None:
        train, grid = self.view.selected, self.panel.timetable
        self._enable_train_actions()
        self._describe(train)
        if train and grid.currentIndex().row() not in (
            rows := self._study.timetable.rows[train.number]
        ):
            grid.reveal(Place("timetable", rows[0], "departure"))
            grid.scrollTo(grid.currentIndex(), grid.ScrollHint.PositionAtTop)

    def _enable_train_actions(self) -> None:
        for action in self._train_actions:
            action.setEnabled(self.view.selected is not None)

    def _describe(self, train: Train | None, conflicts: Sequence[Conflict] = ()) -> None:
        if train is None or (layout := self._study.layout) is None:
            self.session.status.emit("")
            return
        state = (
            tr("It is pinned.")
            if train.pinned
            else tr("A new build replaces it unless it is pinned.")
        )
        remark = conflict_text(conflicts[0], layout) if conflicts else state
        self.session.status.emit(str(joined((journey_text(train, layout), remark), " ")))

    def _show_drag(self, train: Train | None) -> None:
        """Only the dragged train is checked again, so that this keeps up with the mouse."""
        study = self._study
        if study.layout is None:
            return
        conflicts: Sequence[Conflict] = study.conflicts
        if train is None:
            self._others = None
        else:
            if self._others is None:
                others = (other for other in study.trains if other.number != train.number)
                standing = [c for c in conflicts if train.number not in c.trains]
                self._others = Checker(study.layout, study.windows, others), standing
            own = self._others[0].conflicts_of(train)
            conflicts = [*own, *self._others[1]]
            self._describe(train, own)
        self.view.show_conflicts(conflicts)
        self.panel.show_conflict_count(len(conflicts))
        if self.panel.conflicts.isVisible():
            self.panel.conflicts.show_conflicts(conflicts, study.layout)

    def _go_to_conflict(self, conflict: Conflict) -> None:
        if drawing := self.view.drawing:
            self.view.select(conflict.trains[-1])
            self.view.zoom_to(*drawing.spot(conflict))
            self.mend.offer(self._study, drawing.layout, conflict)

    def print_graph(self) -> None:
        from railcap_gui.pages.graph.dialogs import PrintDialog

        dialog = PrintDialog(self, self.session)
        dialog.exec()
        dialog.deleteLater()

    def export_timetable(self) -> None:
        from railcap_engine.files.export.workbook.report_workbook import report_workbook

        session = self.session
        report = partial(build_report, session.project, [TIMETABLE_SHEET], session.scenario)
        if path := choose_file_to_save(self, tr("Excel workbooks"), str(tr("Timetable")), ".xlsx"):
            save_in_background(self.window(), session, path, lambda: report_workbook(report()))


PAGE = GraphPage
