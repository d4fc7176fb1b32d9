from itertools import combinations
from unittest.mock import Mock

import openpyxl
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railcap_engine.files.examples import load_example
from railcap_engine.graph.editing import with_trains
from railcap_engine.graph.study import graph_study
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.project import Project
from tests.support.graph_lines import crowded_graph, made_line, reference_case, train
from tests.support.jobs import finish_jobs, held_jobs
from tests.support.user import (
    answering,
    click,
    click_button,
    click_cell,
    open_page,
    press,
    type_in_cell,
)

LEFT = Qt.MouseButton.LeftButton
TRAINS = [
    train("2002", 0, 300, 332, 363, category="freight", pinned=False),
    train("51", 2, 480, 500, 520),
    train("52", 0, 1430, 1450, 1470),
]
SMALL = with_trains(made_line([(30, 30)] * 2, window_min=0), TRAINS)


def page_with(window, project):
    window.session.open(project)
    window.show_page("line")
    return open_page(window, "graph")


@pytest.fixture
def page(window):
    return page_with(window, SMALL)


def shown_freight_pairs(page):
    return graph_study(page._shown).freight_pairs


def trains(page):
    return graph_study(page.session.project).by_number


def spot(page, minute, station):
    """A station's line, or with a fraction the way to the next."""
    depths, whole = page.view.drawing.layout.depths, int(station)
    depth = depths[whole] + (station - whole) * (depths[min(whole + 1, 2)] - depths[whole])
    return page.view.point_of(minute, depth).toPoint()


def drag(page, start, end, release=True):
    QTest.mousePress(page.view.viewport(), LEFT, pos=start)
    QTest.mouseMove(page.view.viewport(), (start + end) / 2)
    QTest.mouseMove(page.view.viewport(), end)
    if release:
        QTest.mouseRelease(page.view.viewport(), LEFT, pos=end)
    QApplication.processEvents()


def wheel(page, at, notches):
    at, still = QPointF(at), Qt.ScrollPhase.NoScrollPhase
    nothing = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    event = QWheelEvent(at, at, QPoint(), QPoint(0, 120 * notches), *nothing, still, False)
    QApplication.sendEvent(page.view.viewport(), event)


def test_an_empty_project_says_what_to_enter(window):
    page = page_with(window, Project())
    assert "needs the line first" in page.notice.views[0].sentence.text()
    assert not page.view.isVisible()


def test_before_a_build_the_page_says_what_is_left_to_do(window):
    line = made_line([(30, 30)] * 2)
    for project, words in (
        (line, "Add or import the passenger trains"),
        (with_trains(line, TRAINS[1:]), "Press “Build” to lay"),
        (made_line([(300, 300)], window_min=1200), "0. That is the most possible"),
    ):
        assert words in page_with(window, project).header.sentence.text()


def test_odd_trains_run_downward_whichever_way_is_forward(window):
    page = page_with(window, SMALL)
    assert spot(page, 0, 2).y() < spot(page, 0, 0).y()
    page = page_with(window, with_settings(SMALL, forward="odd"))
    assert spot(page, 0, 2).y() > spot(page, 0, 0).y()


def test_dragging_a_train_shows_its_conflict_at_once_and_is_one_undo_step(page):
    click_button(page, "Conflicts: none")
    drag(page, spot(page, 316, 0.5), spot(page, 466, 0.5), release=False)
    assert "2002" in page.panel.conflicts.item(0).text()
    assert "meet on the single track" in page.panel.conflicts.item(0).text()
    assert trains(page)["2002"].departure == 300
    QTest.mouseRelease(page.view.viewport(), LEFT, pos=spot(page, 466, 0.5))
    assert trains(page)["2002"].departure == pytest.approx(450, abs=3)
    assert "cannot be run" in page.header.sentence.text()
    press("Ctrl+Z")
    assert page.session.project == SMALL
    assert page.panel.conflicts.item(0).text() == "The graph keeps every rule."


def test_escape_gives_up_a_drag(page):
    drag(page, spot(page, 316, 0.5), spot(page, 466, 0.5), release=False)
    press("Esc")
    QTest.mouseRelease(page.view.viewport(), LEFT, pos=spot(page, 466, 0.5))
    assert page.session.project == SMALL


def test_dragging_one_station_makes_a_stop(page):
    wheel(page, spot(page, 330, 1), 8)
    click(page.view.viewport(), spot(page, 316, 0.5))
    drag(page, spot(page, 332, 1), spot(page, 352, 1))
    assert trains(page)["2002"].calls == train("", 0, 300, (333, 352), 385).calls


def test_a_train_over_midnight_is_taken_at_either_edge(page):
    for minute, station in ((1435, 0.25), (20, 1.5)):
        click(page.view.viewport(), spot(page, 700, 0.5))
        assert page.view.selected is None
        click(page.view.viewport(), spot(page, minute, station))
        assert page.view.selected.number == "52"


def test_zoom_holds_the_time_under_the_mouse_and_panning_keeps_the_margins(page):
    at, plot = spot(page, 600, 1), page.view.frame.plot
    wheel(page, at, 6)
    earliest, latest = page.view.frame.minutes
    assert latest - earliest < 400
    assert spot(page, 600, 1).x() == pytest.approx(at.x(), abs=3)
    drag(page, spot(page, 700, 0.5), spot(page, 640, 0.5))
    assert page.view.frame.minutes[0] == pytest.approx(earliest + 60, abs=1)
    assert page.view.frame.plot == plot
    press("Home")
    assert page.view.frame.minutes == pytest.approx((0, 1440))


def test_the_keyboard_chooses_moves_pins_and_deletes(page):
    page.view.setFocus()
    for key in ("Down", "Shift+Right", "Left", "P"):
        press(key)
    assert (trains(page)["2002"].departure, trains(page)["2002"].pinned) == (309, True)
    press("Del")
    assert set(trains(page)) == {"51", "52"}


def test_a_train_is_added_from_its_departure(page, window):
    def fill(dialog):
        dialog.activateWindow()
        QTest.keyClicks(dialog.number, "51")
        assert "already" in dialog.outcome.text()
        QTest.keyClicks(dialog.number, "0")
        click_button(dialog, "Add the train")

    page.view.setFocus()
    with answering(window, fill):
        press("Ins")
    assert trains(page)["510"] == train("510", 0, 480, 512, 543)


def test_the_grid_and_the_graph_are_two_views_of_the_same_trains(page):
    click_button(page, "Timetable")
    click_cell(page.panel.timetable, 4, 0)
    assert page.view.selected.number == "51"
    type_in_cell(page.panel.timetable, 3, 4, "07:55")
    assert page.view.selected.departure == 475
    click(page.view.viewport(), spot(page, 316, 0.5))
    assert page.panel.timetable.currentIndex().row() == 0


def test_a_problem_leads_to_its_row(window):
    page = page_with(window, with_trains(SMALL, [TRAINS[0].shifted(150)]))
    window.session.check()
    click_cell(window.workspace.problems.list, 0, 0)
    assert page.panel.timetable.isVisible()
    assert page.view.selected.number in ("51", "2002")


def test_a_build_shows_each_better_graph_and_keeps_the_best_when_stopped(window, qtbot):
    project = with_settings(reference_case("graph-mixed"), build_time_s=600)
    page = page_with(window, project)
    click_button(page, "Build")
    qtbot.waitUntil(
        lambda: len(page.view.drawing.trains) > 20 and page.task.isVisible(), timeout=60_000
    )
    assert page.session.project is project
    shown = len(page.view.drawing.trains)
    click_button(page, "Stop and keep")
    finish_jobs(window)
    assert len(trains(page)) >= shown
    assert graph_study(page.session.project).conflicts == ()
    press("Ctrl+Z")
    assert page.session.project == project


def test_a_build_in_a_scenario_leaves_the_base_as_it_was(window, qtbot):
    project = with_settings(load_example("angren-pop"), build_time_s=600)
    page = page_with(window, project)
    window.session.show_scenario(project.planning.scenarios[0].name)
    click_button(page, "Build")
    qtbot.waitUntil(lambda: shown_freight_pairs(page) >= 1, timeout=60_000)
    page.task.stop()
    finish_jobs(window)
    assert graph_study(window.session.project).freight_pairs >= 1
    assert window.session.base.graph == project.graph


def test_an_edit_during_a_build_gives_it_up(window, page):
    with held_jobs(window):
        click_button(page, "Build")
        page.session.edit(with_settings(SMALL, accel_min=5), "edit")
    assert "given up" in window.statusBar().currentMessage()
    assert not page.task.is_running
    assert page.build_button.isEnabled()
    assert page.view.drawing.trains == tuple(TRAINS)


def test_the_old_graph_cannot_be_printed_while_a_new_one_is_on_show(window, page):
    with held_jobs(window):
        click_button(page, "Build")
        assert not page.print_button.isEnabled()
        click_button(page, "Stop and keep")
    finish_jobs(window)
    assert page.print_button.isEnabled()


def test_a_build_that_fails_is_reported_and_unlocks_the_page(page, qtbot, monkeypatch):
    monkeypatch.setattr("railcap_engine.graph.builder.build_graph", Mock(side_effect=MemoryError))
    with qtbot.captureExceptions() as raised:
        click_button(page, "Build")
        qtbot.waitUntil(lambda: bool(raised), timeout=60_000)
    assert raised[0][0] is MemoryError
    assert page.build_button.isEnabled()
    assert page.session.project == SMALL


def test_a_train_that_is_left_out_is_told_before_any_build(window):
    project = with_trains(made_line([(30, 30)] * 2), TRAINS[1:])
    page = page_with(window, with_rows(project, "timetable", project.graph.timetable[:-2]))
    assert "left out" in page.header.sentence.text()


def test_the_graph_and_the_timetable_are_saved_from_the_page(page, window, tmp_path):
    with answering(window, "PDF…", tmp_path / "g.pdf"):
        page.print_graph()
    assert (tmp_path / "g.pdf").read_bytes().startswith(b"%PDF")
    with answering(window, tmp_path / "t.xlsx"):
        page.export_timetable()
    finish_jobs(window)
    assert openpyxl.load_workbook(tmp_path / "t.xlsx").sheetnames[0] == "Timetable"


@pytest.mark.parametrize("crowded", [False, True])
def test_labels_thin_out_and_never_overlap(window, crowded):
    page = page_with(window, crowded_graph(120, 20) if crowded else load_example("angren-pop"))
    view, per_segment = page.view, []
    for _ in range(3):
        labels = view.drawing.labels(view.drawing.segments.within(view.frame), view.frame)
        boxes = [label.bounds().adjusted(0.01, 0.01, -0.01, -0.01) for label in labels]
        assert not any(a.intersects(b) for a, b in combinations(boxes, 2))
        per_segment.append(len(labels) / len(view.drawing.segments.within(view.frame).lines))
        view.zoom(4)
    assert 0 < per_segment[0] < per_segment[-1]


def test_a_minute_digit_stands_in_the_obtuse_angle(page):
    view = page.view
    labels = view.drawing.labels(view.drawing.segments.within(view.frame), view.frame)
    # 2002 runs upward, and reaches the last station at 06:03 from the lower left.
    (digit,), end = [label for label in labels if label.text == "3"], spot(page, 363, 2)
    assert 0 < digit.x - end.x() < 10
    assert 0 < digit.y - end.y() < 10


def test_a_click_on_a_conflict_zooms_to_it_and_mends_it_in_one_undo_step(window):
    late = train("2002", 0, 455, 487, 518, category="freight", pinned=False)
    page = page_with(window, with_trains(SMALL, [late]))
    before = page.session.project
    at = page.view.frame.point(*page.view.drawing.spot(graph_study(before).conflicts[0]))
    QTest.mouseClick(page.view.viewport(), LEFT, pos=at.toPoint())
    finish_jobs(window)
    earliest, latest = page.view.frame.minutes
    assert earliest < 490 < latest <= earliest + 241
    assert "No. 2002" in page.mend.text.text()
    QTest.mouseClick(page.mend.button, LEFT)
    assert not graph_study(page.session.project).conflicts
    assert not page.mend.isVisible()
    press("Ctrl+Z")
    assert page.session.project == before
