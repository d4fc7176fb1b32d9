import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railcap_engine.model.edits import with_settings
from railcap_engine.model.line import Block
from railcap_engine.model.problems import Place
from railcap_engine.model.schema import keys_of, settings
from tests.support.lines import line_of
from tests.support.user import click, click_cell, open_page, press, type_text

BLOCK = 6


@pytest.fixture
def page(window):
    window.session.open(line_of([(20, 21), (30, 31)]))
    window.show_page("line")
    return open_page(window, "line")


def setting(grid, key):
    return grid.model().index_of(Place(key))


def test_a_cell_gives_its_origin_or_why_it_is_not_used(page):
    grid = page.settings
    assert setting(grid, "window_min").data() == "60, assumed"
    page.session.edit(with_settings(page.session.project, running_times="calculated"), "")
    assert setting(grid, "accel_min").data() == "2, not used: the run gives the times"
    assert page.sections.model().index(0, 3).data() == "20, no run yet"
    assert all(setting(grid, key) for key in keys_of("line") if key in settings())


@pytest.mark.parametrize("by_mouse", [True, False])
def test_a_list_opens_by_its_arrow_or_alt_down(page, by_mouse):
    grid = page.sections
    click_cell(grid, 0, BLOCK)
    if by_mouse:
        cell = grid.visualRect(grid.currentIndex())
        click(grid.viewport(), QPoint(cell.right() - 6, cell.center().y()))
    else:
        press("Alt+Down")
    options = grid.indexWidget(grid.currentIndex()).view()
    assert options.isVisible()
    options.setCurrentIndex(options.model().index(1, 0))
    QTest.keyClick(options, Qt.Key.Key_Return)
    QApplication.processEvents()
    assert page.session.project.line.sections[0].block is Block.AUTOMATIC
    assert grid.state() != grid.State.EditingState


def test_rare_settings_unfold_for_a_click_a_problem_or_a_value(page):
    grid = page.settings
    row = setting(grid, "unpaired_ratio").row()
    heading = grid.model().headings[row]
    assert grid.isRowHidden(row)
    page.reveal(Place("unpaired_ratio"))
    assert not grid.isRowHidden(row)
    click_cell(grid, heading, 0)
    assert grid.isRowHidden(row)
    page.session.edit(with_settings(page.session.project, unpaired_ratio=0.8), "")
    assert not grid.isRowHidden(row)


def test_a_working_shows_for_a_bar_follows_the_row_and_stays_shut(page):
    asked = []
    page.session.working_requested.connect(asked.append)
    page.refresh()
    assert asked == []
    chart = page.results.views[-1]
    chart.repaint()
    click(chart, chart.centre_of("1").toPoint())
    assert page.sections.currentIndex().row() == 1
    slower = asked[-1].value
    click_cell(page.sections, 0, 0)
    assert chart.selected == "0"
    assert asked[-1].value > slower
    page.session.working_requested.emit(None)
    page.session.edit(with_settings(page.session.project, accel_min=3), "")
    assert asked[-1] is None


def test_a_category_brings_its_usual_coefficient(window, page):
    flows = open_page(window, "traffic").flows
    click_cell(flows, 0, 0)
    type_text("passenger\t3\n")
    assert flows.model().index(0, 2).data() == "1.3, usual"
