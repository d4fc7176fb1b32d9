"""A seeded user who does things at random. pytest-qt fails the test on an error in any slot."""

import os
import random

import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtWidgets import QApplication, QPushButton, QTabWidget

from railcap_engine.files.examples import list_examples
from railcap_engine.files.project_file import open_project
from railcap_engine.i18n import LANGUAGES, tr
from railcap_gui.grids.grid import Grid
from railcap_gui.pages.overview.action_list import LinkButton
from railcap_gui.pages.registry import PAGES
from railcap_gui.plots.chart_view import ChartView
from railcap_gui.results.answer import FigureCard
from railcap_gui.results.table import TableView
from tests.support.lines import DATA
from tests.support.user import answering, click, click_cell, open_page, press, type_text

STEPS = int(os.environ.get("WALK_STEPS", "70"))
SEED = os.environ.get("WALK_SEED", "0")
ENTRIES = ["0", "1", "2", "3,5", "12", "60", "850", "-4", "1e9", "0.5", "abc", "Кон", "=A1", "7:05"]
TABLES = sorted((DATA / "angren-pop").glob("*.csv"))


class Walker:
    def __init__(self, window, seed, folder):
        self.window, self.random, self.folder = window, random.Random(seed), folder

    def visible(self, kind):
        key = self.window.current_page
        page = self.window.workspace.page(key) if key else self.window.screen_on_show
        return [child for child in page.findChildren(kind) if child.isVisible()]

    def click_any_cell(self, views):
        """The model of the view clicked, or None if there is no cell to click."""
        views = [view for view in views if view.isEnabled() and view.model().rowCount()]
        if not views:
            return None
        view = self.random.choice(views)
        model = view.model()
        row, column = map(self.random.randrange, (model.rowCount(), model.columnCount()))
        click_cell(view, row, column)
        return model

    def turn_page(self):
        open_page(self.window, self.random.choice(PAGES).key)
        for tabs in self.visible(QTabWidget):
            bar = tabs.tabBar()
            click(bar, bar.tabRect(self.random.randrange(tabs.count())).center())

    def edit(self):
        if self.click_any_cell(self.visible(Grid)):
            type_text(self.random.choice(ENTRIES) + "\n")

    def reshape(self):
        if self.click_any_cell(self.visible(Grid)):
            press(self.random.choice(["Del", "Ctrl+D", "Ctrl+=", "Ctrl+-"]))

    def paste(self):
        if self.click_any_cell(self.visible(Grid)):
            press("Ctrl+C")
            self.click_any_cell(self.visible(Grid))
            press("Ctrl+V")

    def read_working(self):
        self.click_any_cell([table.view for table in self.visible(TableView)])

    def click_any(self, widgets):
        if widgets := [widget for widget in widgets if widget.isVisible() and widget.isEnabled()]:
            click(self.random.choice(widgets))

    def read_figure(self):
        self.click_any(self.visible(FigureCard))

    def click_chart(self):
        for chart in self.visible(ChartView)[:1]:
            click(chart, QPoint(*map(self.random.randrange, (chart.width(), chart.height()))))

    def follow_link(self):
        open_page(self.window, "overview")
        self.click_any(self.visible(LinkButton))

    def press_button(self):
        """Any of the page's own. A job that it starts is stopped, so that the course repeats."""
        self.click_any(self.visible(QPushButton))
        self.window.jobs.discard_all()

    def use_frame(self):
        press(self.random.choice(["Esc", "F8", "F9", "Ctrl+PgDown", "Ctrl+PgUp", "Ctrl+1"]))

    def follow_problem(self):
        problems = self.window.workspace.problems.list
        if problems.isVisible():
            click_cell(problems, self.random.randrange(problems.count()), 0)

    def use_scenario_bar(self):
        if self.window.session.scenario is not None:
            self.edit()
            self.answer_where()
            self.click_any(self.window.workspace.scenario_bar.findChildren(QPushButton))

    def answer_where(self):
        QApplication.processEvents()
        if question := self.window.workspace.scenario_bar.question:
            self.click_any(question.buttons())

    def answer_first_questions(self):
        press("Ctrl+N")
        screen = self.window.screen_on_show
        for _ in range(12):
            self.random.choice([self.edit, self.edit, self.edit, self.paste, self.reshape])()
        screen.pairs.setValue(self.random.randrange(5))
        self.click_any([screen.finish_button, screen.skip_button])

    def unattended(self, act):
        """Whatever dialog it opens is closed."""

        def dismiss():
            dialog = QApplication.activeModalWidget()
            if dialog and dialog is not self.window.workspace.scenario_bar.question:
                dialog.reject()

        timer = QTimer(interval=20)
        timer.timeout.connect(dismiss)
        timer.start()
        act()
        self.answer_where()
        timer.stop()
        while popup := QApplication.activePopupWidget() or QApplication.activeModalWidget():
            popup.close()
        self.window.activateWindow()

    def import_table(self):
        with answering(self.window, self.random.choice(TABLES), str(tr("Import"))):
            press("Ctrl+I")

    def undo(self):
        press("Ctrl+Z")

    def redo(self):
        press("Ctrl+Y")

    def change_scenario(self):
        session = self.window.session
        session.show_scenario(self.random.choice([None, *session.base.planning.scenario_names()]))

    def change_language(self):
        self.window.named_actions[f"language_{self.random.choice(list(LANGUAGES))}"].trigger()

    def save(self):
        session, path = self.window.session, self.folder / "walk.railcap"
        with answering(self.window, *([] if session.path else [path])):
            press("Ctrl+S")
        assert open_project(path) == session.base

    def step(self):
        weights = {
            self.edit: 16,
            self.turn_page: 10,
            self.reshape: 5,
            self.paste: 3,
            self.read_working: 3,
            self.read_figure: 2,
            self.click_chart: 2,
            self.follow_link: 2,
            self.press_button: 3,
            self.use_frame: 3,
            self.follow_problem: 2,
            self.use_scenario_bar: 3,
            self.undo: 3,
            self.redo: 2,
            self.change_scenario: 3,
            self.import_table: 1,
            self.change_language: 1,
            self.save: 1,
        }
        (act,) = self.random.choices(list(weights), list(weights.values()))
        if act in (self.import_table, self.save):  # they answer their own dialogs
            act()
        else:
            self.unattended(act)
        QApplication.processEvents()
        self.window.session.check()


@pytest.mark.parametrize("start", ["new", *(f"example:{e.name}" for e in list_examples())])
def test_a_walk_raises_nothing_and_undoes_to_its_start(window, tmp_path, start):
    session, walker = window.session, Walker(window, start + SEED, tmp_path)
    if start == "new":
        first = session.base
        walker.unattended(walker.answer_first_questions)
    else:
        click(window.start_page.buttons[start])
        first = session.base
    for _ in range(STEPS):
        walker.step()
    last = session.base
    assert session.undo_stack.count() > 0
    walker.save()
    for _ in range(session.undo_stack.index()):
        walker.undo()
    assert session.base == first

    with answering(window, session.path, *[str(tr("Do not save"))] * session.is_modified):
        press("Ctrl+O")
    assert session.base == last
