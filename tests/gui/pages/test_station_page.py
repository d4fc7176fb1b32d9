"""The Stations page, with real keys and clicks."""

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from railcap_engine.files.examples import load_example
from railcap_engine.model.problems import Place, Severity
from railcap_engine.model.project import Project
from railcap_engine.reports.document import cell_text
from railcap_gui.grids.grid_model import PROBLEM_ROLE
from railcap_gui.plots.chart_view import ChartView
from tests.support import user
from tests.support.jobs import finish_jobs
from tests.support.station_cases import DATA, facility, project_of

CAPACITY, VARIANTS, TRAIN_LOG = range(3)


def opened(window, project):
    window.session.open(project)
    window.show_page("line")
    return user.open_page(window, "stations")


@pytest.fixture
def page(window):
    return opened(window, load_example("station-q"))


def sentence(page):
    return page.results.views[0].sentence.text()


def open_tab(page, index):
    bar = page.sections.tabBar()
    user.click(bar, bar.tabRect(index).center())


def naming(name):
    def reply(dialog):
        dialog.activateWindow()
        QTest.qWaitForWindowActive(dialog)
        user.type_text(f"{name}\n")

    return reply


def test_a_facility_typed_into_an_empty_project_gives_the_answer(window):
    page = opened(window, Project())
    assert sentence(page).startswith("Begin with")
    user.click_cell(page.grids["facilities"], 0, 0)
    user.type_text("East\tlead track\t\t\t40\t28\t50\n")
    assert sentence(page) == "The weak spot: East, 2500 wagons a day by the norm"


def test_breaks_past_the_day_are_marked_at_the_cell_and_the_others_calculate(window, page):
    grid = page.grids["facilities"]
    user.type_in_cell(grid, 7, 4, "1500")
    window.session.check()
    problem = grid.model().index(7, 4).data(PROBLEM_ROLE)
    assert problem.severity is Severity.ERROR and "Breaks of 1500 min" in str(problem)
    assert sentence(page).startswith("The weak spot: Hump, 1337")


def test_an_operation_is_ticked_off_kept_as_a_variant_and_brought_back(window, page):
    open_tab(page, VARIANTS)
    ticks = page.switches.list
    row = next(r for r in range(ticks.count()) if "Crew changes" in ticks.item(r).text())
    box = ticks.visualItemRect(ticks.item(row))
    user.click(ticks.viewport(), QPoint(box.left() + 9, box.center().y()))
    assert "Hump, 1403" in sentence(page)  # as without the repairs, which also take 60 min
    assert page.switches.box.currentIndex() == -1
    with user.answering(window, naming("One crew")):
        user.click_button(page, "Keep as a variant…")
    assert page.switches.box.currentText() == "One crew"
    page.switches.box.setFocus()
    user.press("Home")
    assert "Hump, 1337" in sentence(page)
    user.press("End")
    assert "Hump, 1403" in sentence(page)
    user.click_button(page, "Delete variant")
    assert page.switches.box.count() == 4


def test_the_actual_figures_are_taken_in_one_undo_step_with_the_averaging_shown(window, page):
    before, shown = window.session.project, []

    def take(dialog):
        shown.extend(cell_text(row.cells[2]) for row in dialog.averaging.table.rows)
        user.click_button(dialog, "Take the figures")

    with user.answering(window, take):
        user.click_button(page, "Actual figures from the logs…")
    assert "434 / 10 = 43.40" in shown
    assert "Hump, 1348" in sentence(page)  # 1212.8 / (43.4 * 1.113) * 53.7
    user.press("Ctrl+Z")
    assert window.session.project == before


def test_a_second_station_has_rows_of_its_own(window, page):
    with user.answering(window, naming("South")):
        user.click_button(page, "New station…")
    grid = page.grids["facilities"]
    assert grid.model().rowCount() == 1
    user.click_cell(grid, 0, 0)
    user.type_text("West\tlead\t\t\t\t30\t50\n")
    assert "West, 2400" in sentence(page)
    with user.answering(window, naming("North")):
        user.click_button(page, "Rename station…")
    assert window.session.project.station_studies.facilities[-1].study == "North"
    with user.answering(window, "Delete station"):
        user.click_button(page, "Delete station")
    assert window.session.project == load_example("station-q")
    assert "Hump, 1337" in sentence(page)
    user.press("Ctrl+Z")
    assert "West, 2400" in sentence(page)


def test_a_click_on_a_problem_goes_to_its_station_and_cell(window):
    rows = [facility("A", "lead", 30, study="North"), facility("B", "lead", 0, study="South")]
    page = opened(window, project_of(facilities=rows))
    open_tab(page, TRAIN_LOG)
    window.session.check()
    user.click_cell(window.workspace.problems.list, 0, 0)
    grid = page.grids["facilities"]
    assert page.studies.box.currentText() == "South" and grid.hasFocus()
    place = grid.model().entry(grid.currentIndex()).place
    assert place == Place("facilities", 1, "time_per_train_min")


def test_a_train_on_the_chart_and_its_row_of_the_log_select_each_other(page):
    open_tab(page, TRAIN_LOG)
    chart = next(view for view in page.results.views if isinstance(view, ChartView))
    chart.grab()
    user.click(chart, chart.centre_of("train_log:3").toPoint())
    assert page.grids["train_log"].currentIndex().row() == 3
    user.click_cell(page.grids["train_log"], 4, 1)
    assert chart.selected == "train_log:4"


def test_a_renamed_facility_keeps_its_lists_and_its_log(window, page):
    user.click_cell(page.grids["facilities"], 9, 0)
    with user.answering(window, naming("East hump")):
        user.click_button(page, "Rename facility…")
    window.session.check()
    assert "East hump, 1337" in sentence(page)
    assert {problem.place.key for problem in window.session.problems} == {"train_log"}


def test_from_an_imported_log_to_the_printed_sheet(window, tmp_path):
    with user.answering(window, DATA / "station-log.xlsx", "Import"):
        user.press("Ctrl+I")
    assert window.current_page == "stations"
    page = window.workspace.page("stations")
    assert "189 h 1 min" in sentence(page)
    window.session.check()
    assert window.workspace.problems.list.count() == 26 + 7 + 2

    open_tab(page, CAPACITY)
    user.click_cell(page.grids["facilities"], 0, 0)
    user.type_text("Sorting park\tpark\t\t16\t240\t450\t56\n")
    with user.answering(window, "Take the figures"):
        user.click_button(page, "Actual figures from the logs…")
    answer = "The weak spot: Sorting park, 2128 wagons a day in practice"
    assert sentence(page) == answer

    path = tmp_path / "station.pdf"
    with user.answering(window, path):
        user.press("Ctrl+Shift+P")
    finish_jobs(window)
    text = " ".join(" ".join(sheet.extract_text() for sheet in PdfReader(path).pages).split())
    for expected in (
        answer,
        "Occupation of the tracks over the day",
        "61:11",
        "Train 2204 arrives at 20:50 on track 8, which train 2024",
    ):
        assert expected in text
    assert "1440·16−240600" in text.replace(" ", "")  # a fraction's top, then its bottom
