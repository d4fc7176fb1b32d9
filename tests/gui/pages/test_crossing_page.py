import pytest

from railcap_engine.model.problems import Place
from railcap_engine.reports.chart import Boxes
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
    click(window.start_page.buttons["example:bukhara-miskin"])
    return window.workspace.page("crossing")


def test_the_loop_follows_its_inputs_and_is_drawn_to_scale(page):
    for key in ("loop_speed_kmh", "main_track_speed_kmh"):
        type_setting(page.settings, key, "60")
    for key in ("crossing_braking_even_m", "crossing_braking_odd_m"):
        type_setting(page.settings, key, "1000")
    assert sentence(page) == "A non-stop loop needs 4100 m between its exit signals"
    chart = views(page, ChartView)[0].chart
    assert [at for at, _ in chart.x.ticks] == pytest.approx([-2050, 0, 2050])
    trains = [
        box for mark in chart.marks if isinstance(mark, Boxes) for box in mark.boxes if box.text
    ]
    assert [box.x1 - box.x0 for box in trains] == pytest.approx([850] * 6)
    type_setting(page.settings, "arrival_difference_min", "3")
    assert sentence(page) == "The loop's length is not known yet"
    assert "at most 2 min apart" in views(page, TextView)[0].label.text()


def test_a_stations_row_shows_its_checklist(page):
    open_tab(page, 1)
    click_cell(views(page, TableView)[0].view, 7, 0)
    assert str(views(page, TableView)[1].table.title) == "Checklist: Khizirbobo"
    click_cell(page.loops, 1, 0)
    assert str(views(page, TableView)[1].table.title) == "Checklist: Yangiobod"
    type_in_cell(page.loops, 1, 2, "5000")
    assert views(page, TableView)[0].table.rows[1].cells[4].value == 0


def test_converting_the_first_station_moves_the_advice_on(page):
    open_tab(page, 2)
    assert sentence(page) == "Convert first: Khizirbobo"
    type_in_cell(page.stations, 8, 1, "yes")
    assert sentence(page) == "Convert first: Jayhun"
    assert page.results.views[0].cards[0].figure.digits() == "12.22"


def test_an_interval_is_adopted_as_one_undo_step(window, page):
    open_tab(page, 3)
    adopt = page.adopt["crossing_interval_min"]
    assert not adopt.isEnabled()
    type_in_cell(page.steps, 0, 2, "1")
    assert adopt.text() == "Crossing interval: 3 min"
    click(adopt)
    assert window.session.project.line.crossing_interval_min == 3
    press("Ctrl+Z")
    assert window.session.project.line.crossing_interval_min == 2


def test_the_lines_stations_are_added_with_a_click(window):
    click(window.start_page.buttons["example:angren-pop"])
    page = open_page(window, "crossing")
    open_tab(page, 1)
    click(page.list_stations)
    assert [loop.station for loop in window.session.project.crossing.loops][:2] == ["Kul", "Orzu"]
    assert not page.list_stations.isEnabled()


def test_a_problem_leads_to_its_tab(page):
    assert page.reveal(Place("signal_blocks", 0, "length_m")).isVisible()


def test_every_tab_of_an_empty_project_says_what_to_enter(window):
    new_project(window)
    page = open_page(window, "crossing")
    for index, hint in enumerate(
        ["describe the train", "Line page", "Line page", "Interval steps"]
    ):
        open_tab(page, index)
        assert hint in views(page, TextView)[0].label.text()
