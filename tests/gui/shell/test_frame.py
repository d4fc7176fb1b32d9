import subprocess
import sys

import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from railcap_engine.model.project import Project
from railcap_engine.reports.catalogue import quick_problems
from railcap_gui.pages.registry import PAGES
from railcap_gui.shell.frame import icons
from railcap_gui.shell.frame.page_marks import Mark, page_marks
from railcap_gui.shell.language import use_language
from tests.support.lines import line_of
from tests.support.paths import ROOT
from tests.support.user import click, click_cell, open_page, press, type_in_cell, type_text

GOOD, BAD = line_of([(20, 20), (30, 30)]), line_of([(20, 20), (None, 30)])


def shown(window, project, key="capacity"):
    window.session.open(project)
    window.show_page(key)
    window.session.check()
    QApplication.processEvents()
    return window.workspace.page(key)


def test_the_start_page_loads_no_sheet_and_no_grid(tmp_path):
    script = f"""
import os, sys
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from railcap_gui.shell.application import open_window
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, {str(tmp_path)!r})
application, window = QApplication([]), open_window(None, "en")
print(*sys.modules, flush=True)
os._exit(0)
"""
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "railcap_gui.shell.window" in loaded
    assert not {"railcap_engine.reports.catalogue", "railcap_gui.grids.grid"} & set(loaded)


def test_the_marks_follow_the_data():
    def marked(project, mark):
        return {k for k, m in page_marks(project, quick_problems(project)).items() if m is mark}

    on_the_line = {"overview", "line", "capacity", "reports"}
    assert marked(Project(), Mark.EMPTY) == {entry.key for entry in PAGES}
    assert marked(GOOD, Mark.COMPLETE) == on_the_line
    assert marked(BAD, Mark.FAULTY) == on_the_line


@pytest.mark.parametrize("language", ["ru", "uz"])
def test_all_pages_fit_the_list_and_the_arrows_pass_over_its_headings(window, language):
    use_language(language)
    window.rebuild()
    shown(window, Project(), "overview")
    pages = window.workspace.page_list
    assert pages.verticalScrollBar().maximum() == 0
    pages.setFocus()
    press("Down")
    assert window.current_page == "line"
    press("Ctrl+PgUp")
    assert window.current_page == "overview"


def test_every_page_and_tool_has_an_icon_in_the_colour_asked_for(window):
    assert not any(a.icon().isNull() for a in window.toolbar.actions() if a.text())
    for entry in PAGES:
        picture = icons.pixmap(entry.key, "#ff0000", 1.5).toImage()
        assert picture.width() == 30
        colours = [picture.pixelColor(x, y) for x in range(30) for y in range(30)]
        assert QColor("red") in colours


@pytest.mark.parametrize("key", ["overview", "capacity"])
def test_the_drawer_opens_on_a_result_and_stays_shut_after_escape(window, key):
    page, drawer = shown(window, GOOD, key), window.workspace.drawer
    assert not drawer.isVisible()
    card = (page.banner.answer if key == "overview" else page.results.views[0]).cards[0]
    click(card)
    assert drawer.height() > 500
    assert window.width() == 1366
    press("F8")
    press("Esc")
    assert card.hasFocus()
    window.session.edit(line_of([(20, 20), (35, 30)]), "edit")
    assert not drawer.isVisible()
    click(card)
    click(drawer.close_button)
    assert not drawer.isVisible()


def test_the_problems_take_only_their_lines_and_fold_to_a_count(window):
    problems = window.workspace.problems
    shown(window, BAD)
    assert 0 < problems.list.height() < 3 * problems.fontMetrics().height()
    click(problems.title)
    assert not problems.list.isVisible()
    assert "Errors: 1" in problems.title.text()
    shown(window, GOOD)
    assert not problems.isVisible()


def test_the_status_bar_drops_an_error_that_is_mended(window):
    grid, status = shown(window, BAD).sections, window.statusBar()
    click_cell(grid, 1, 2)
    error = status.currentMessage()
    assert error == str(window.session.problems[0].message)
    type_text("30\n")
    press("Up")  # back on the cell before the problems are listed anew
    window.session.check()
    assert status.currentMessage() != error
    type_in_cell(grid, 0, 2, "abc")
    press("Up")
    assert "abc" in status.currentMessage()
    press("Ctrl+Z")
    assert not status.currentMessage()
    window.session.status.emit("Of this page")
    open_page(window, "line")
    assert not status.currentMessage()
