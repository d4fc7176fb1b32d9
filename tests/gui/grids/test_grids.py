import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from railcap_engine.model.line import Block
from railcap_gui.grids.grid_model import PROBLEM_ROLE
from tests.support.lines import changed_row
from tests.support.user import (
    answering,
    click,
    click_cell,
    new_project,
    open_page,
    press,
    type_in_cell,
    type_setting,
    type_text,
)

EVEN, ODD, BLOCK = 3, 4, 6
SHIFT = Qt.KeyboardModifier.ShiftModifier


@pytest.fixture
def page(window):
    click(window.start_page.buttons["example:angren-pop"])
    return open_page(window, "line")


def sections(page):
    return page.session.project.line.sections


def test_a_line_is_typed_with_tab_and_enter_alone(window):
    new_project(window)
    page = window.workspace.page("line")
    click_cell(page.sections, 0, 0)
    type_text("Бухара-1\tB\t15,9\t27\t26.5\n")
    press("Right")
    type_text("C\t10\t20\t21\n")
    typed = [(s.from_station, s.to_station, s.length_km, s.odd_min) for s in sections(page)]
    assert typed == [("Бухара-1", "B", 15.9, 26.5), ("B", "C", 10, 21)]
    assert [s.name for s in page.session.project.line.stations] == ["Бухара-1", "B", "C"]


@pytest.mark.parametrize(("text", "cause"), [("abc", "not a number"), ("-5", "out of range")])
def test_a_bad_value_is_marked_and_keeps_the_good_one(page, text, cause):
    type_in_cell(page.sections, 1, EVEN, text)
    cell = page.sections.model().index(1, EVEN)
    assert cell.data() == text
    assert cause in str(cell.data(PROBLEM_ROLE))
    assert sections(page)[1].even_min == 30
    assert "Until then 30 is used" in page.results.views[1].label.text()
    type_in_cell(page.sections, 1, EVEN, "31")
    assert sections(page)[1].rejected == ()


def test_a_window_of_a_whole_day_is_refused_at_its_cell(page, qtbot):
    type_setting(page.settings, "window_min", "1440")
    assert page.session.project.line.window_min is None
    qtbot.waitUntil(lambda: any("below 1440" in str(p) for p in page.session.problems))


def test_a_choice_is_typed_or_completed(page):
    type_in_cell(page.sections, 0, BLOCK, "a")
    assert sections(page)[0].block is Block.AUTOMATIC
    assert page.sections.currentIndex().row() == 1


def test_ranges_go_to_and_come_from_excel_as_one_undo_step(page):
    click_cell(page.sections, 0, EVEN)
    click_cell(page.sections, 1, ODD, SHIFT)
    press("Ctrl+C")
    assert QApplication.clipboard().text().split() == ["27", "26", "30", "31"]
    before = page.session.project
    QApplication.clipboard().setText("Pop\tNew\t5,5\t9\t10\r\nNew\tEnd\t6\t11\t12\r\n")
    click_cell(page.sections, 7, 0)
    press("Ctrl+V")
    assert [(s.to_station, s.odd_min) for s in sections(page)[7:]] == [("New", 10), ("End", 12)]
    press("Ctrl+Z")
    assert page.session.project == before


def test_a_paste_that_does_not_fit_changes_nothing(window, page):
    QApplication.clipboard().setText("1\t2\t3")
    click_cell(page.sections, 0, page.sections.model().columnCount() - 1)
    with answering(window, "Close") as texts:
        press("Ctrl+V")
    assert "does not fit" in texts[0]
    assert not page.session.is_modified


def test_fill_down_clear_insert_and_delete(page):
    click_cell(page.sections, 0, EVEN)
    click_cell(page.sections, 2, EVEN, SHIFT)
    press("Ctrl+D")
    assert [s.even_min for s in sections(page)[:4]] == [27, 27, 27, 27]
    press("Del")
    assert [s.even_min for s in sections(page)[:4]] == [None, None, None, 27]
    click_cell(page.sections, 1, 0)
    press("Ctrl+=")
    assert sections(page)[1].is_blank
    press("Ctrl+-")
    assert [s.from_station for s in sections(page)[:2]] == ["Angren", "Kul"]


def test_escape_abandons_an_edit_and_a_refresh_does_not(page):
    click_cell(page.sections, 0, EVEN)
    type_text("4")
    page.session.check()
    type_text("1\n")
    assert sections(page)[0].even_min == 41
    type_text("99")
    press("Esc")
    assert sections(page)[1].even_min == 30


def test_a_problem_in_the_list_leads_to_its_cell(window, page, qtbot):
    page.session.edit(changed_row(page.session.project, "sections", 3, from_station="Chodac"), "")
    open_page(window, "traffic")
    problems = window.workspace.problems.list
    qtbot.waitUntil(lambda: problems.count() > 0 and "Chodac" in problems.item(0).text())
    click_cell(problems, 0, 0)
    assert window.current_page == "line"
    assert (page.sections.currentIndex().row(), page.sections.currentIndex().column()) == (3, 0)
