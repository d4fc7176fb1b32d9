import pytest

from railcap_engine.reports.mixed.tables import flight_blocks
from railcap_gui.plots.chart_view import ChartView
from railcap_gui.results.notes import TextView
from railcap_gui.results.table import TableView
from tests.support.study_page import open_tab, sentence, views
from tests.support.user import (
    click,
    click_cell,
    new_project,
    open_page,
    press,
    type_in_cell,
    type_setting,
)


@pytest.fixture
def page(window):
    click(window.start_page.buttons["example:tashkent-yangiyer"])
    return window.workspace.page("mixed_traffic")


def notes(page):
    return " ".join(view.label.text() for view in views(page, TextView))


def test_choosing_a_method_moves_the_traffic_page_and_can_be_undone(window, page):
    assert sentence(page) == "Each high-speed train takes 3.84 freight paths"
    assert "illustrative" in notes(page)
    type_setting(page.settings, "displacement_method", "Kochnev")
    assert "In use: the calculated ε (Kochnev)" in notes(page)
    click(page.results.views[0].cards[0])
    assert "38.0 / 8 + 0.2 = 4.95" in window.workspace.working.toPlainText()
    traffic = open_page(window, "traffic")
    assert traffic.results.views[0].cards[1].figure.value == 74
    press("Ctrl+Z")
    assert traffic.results.views[0].cards[1].figure.value == 86


def test_a_typed_coefficient_is_asked_for_and_then_named_as_in_use(page):
    type_setting(page.settings, "displacement_method", "typed")
    assert "Type ε here" in notes(page)
    type_in_cell(page.flows, 0, 2, "2,5")
    assert sentence(page) == "Each high-speed train takes 2.50 freight paths"
    assert "In use: the ε typed in the traffic table" in notes(page)


def test_a_methods_row_marks_its_bar_and_shows_its_working(window, page):
    click_cell(views(page, TableView)[0].view, 0, 1)
    assert views(page, ChartView)[0].selected == "maksimovich"
    assert "= 1.98" in window.workspace.working.toPlainText()


def test_coupling_shortens_the_wait_and_the_diagram(page):
    open_tab(page, 1)
    type_setting(page.flight_settings, "couple_fast_trains", "yes")
    assert sentence(page) == "A freight train waits at least 86.0 min"
    freight, fast = views(page, ChartView)[0].chart.marks[:2]
    assert (freight.xs, fast.xs[::3]) == ([-17, 0, 86, 104], [16, 46, 76])


def test_a_slow_fast_train_gets_a_message(page):
    open_tab(page, 2)
    assert "17.48 min" in sentence(page)
    type_setting(page.interval_settings, "fast_speed_kmh", "60")
    assert sentence(page) == "The interval cannot be calculated from these inputs"
    assert "must be faster than the freight train" in notes(page)


def test_an_empty_project_says_what_to_enter(window):
    new_project(window)
    page = open_page(window, "mixed_traffic")
    assert sentence(page) == "No high-speed trains yet: add them under Trains a day."


def test_an_empty_project_shows_nothing_pointless(window):
    new_project(window)
    page = open_page(window, "mixed_traffic")
    open_tab(page, 1)
    assert "Coupling in twos leaves the wait as it is." in notes(page)
    assert "ε" not in map(str, flight_blocks(window.session.project)[2].headings)
    open_tab(page, 2)
    assert "17.48" in sentence(page)
    assert "Type this time" not in notes(page)
