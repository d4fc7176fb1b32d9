"""A range pasted with its headings."""

import pytest
from PySide6.QtWidgets import QApplication

from railcap_engine.model.edits import enter_cells
from railcap_engine.model.project import Project
from railcap_gui.grids.grid import TableGrid
from tests.support.import_sheets import values
from tests.support.user import answering, click_button, click_cell, new_project, press

HEADINGS = "Перегон|Нечётное, мин|Чётное, мин|Длина, м"


@pytest.fixture
def grid(window):
    new_project(window)
    return window.workspace.page("line").sections


def paste(grid, row, text, column=0):
    QApplication.clipboard().setText(text.replace("|", "\t"))
    click_cell(grid, row, column)
    press("Ctrl+V")


def sections(window):
    return values(window.session.base.line.sections, "to_station", "length_km", "even_min")


def test_columns_go_by_their_headings_and_rows_at_the_end_are_added(window, grid):
    paste(grid, 0, f"{HEADINGS}\nА – Б|19|17|12400")
    paste(grid, 1, f"{HEADINGS}\nБ – В|21|22|15100")
    assert sections(window) == [("Б", 12.4, 17), ("В", 15.1, 22)]
    assert window.session.base.line.station_names() == ["А", "Б", "В"]
    press("Ctrl+Z")
    assert sections(window) == [("Б", 12.4, 17)]


def test_rows_are_replaced_only_after_a_look(window, grid):
    paste(grid, 0, f"{HEADINGS}\nА – Б|19|17|12400")
    with answering(window, lambda preview: click_button(preview, "Import")):
        paste(grid, 0, f"{HEADINGS}\nА – Б|29|27|12400")
    assert sections(window) == [("Б", 12.4, 27)]


@pytest.mark.parametrize(
    ("text", "column"), [("Перегон|Время хода\nА – Б|26/27", 0), ("Нечётное|Чётное\n19|17", 3)]
)
def test_a_doubt_is_put_to_the_user(window, grid, text, column):
    def look(preview):
        assert not preview.import_button.isEnabled()
        click_button(preview, "Cancel")

    with answering(window, look):
        paste(grid, 0, text, column)
    assert sections(window) == []


def test_a_range_with_no_headings_goes_in_cell_for_cell(window, grid):
    paste(grid, 0, "Узловая|Разъезд 5\nРазъезд 5|Станция 2|15,1|22|21")
    assert sections(window) == [("Разъезд 5", None, None), ("Станция 2", 15.1, 22)]


def test_one_stations_grid_leaves_the_other_stations_rows(window, qtbot):
    north = {(0, "study"): "North", (0, "track"): "1", (0, "useful_length_m"): 850}
    window.session.edit(enter_cells(Project(), "station_tracks", north), "")
    grid = TableGrid(window.session, "station_tracks")
    qtbot.addWidget(grid)
    grid.table_model.set_filter(study="South")
    grid.setCurrentIndex(grid.model().index(0, 0))
    QApplication.clipboard().setText("Park\tTrack\tUseful length, m\nA\t1\t1050")
    grid.paste()
    tracks = window.session.base.station_studies.station_tracks
    assert values(tracks, "study", "useful_length_m") == [("North", 850), ("South", 1050)]
