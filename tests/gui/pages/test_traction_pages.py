"""The three traction pages, with real keys and clicks."""

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QTableView

from railcap_engine.files.examples import load_example
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.schema import keys_of
from tests.support import user
from tests.support.jobs import all_problems, finish_jobs, held_jobs
from tests.support.trains import EVEN, LOADED, ODD, freight, messages, on


def open_project(window, project):
    window.session.open(project)
    window.show_page("line")


def shown(view):
    return "\n".join(label.text() for label in view.findChildren(QLabel) if label.isVisible())


def wait_for(view, text):
    finish_jobs(view.window())
    assert text in shown(view)


def click_tab(tabs, index):
    user.click(tabs.tabBar(), tabs.tabBar().tabRect(index).center())


@pytest.fixture
def running(window):
    open_project(window, load_example("angren-pop"))
    page = user.open_page(window, "speed_profile")
    wait_for(page.answer, "min even")
    return page


def test_from_an_empty_project_to_an_adopted_standard(window):
    open_project(window, Project())
    page = user.open_page(window, "rolling_stock")
    assert "Begin with a locomotive" in shown(page.results)
    click_tab(page.tabs, 1)
    user.click_cell(page.bundled.findChild(QTableView), 7, 0)
    user.click(page.add_button)
    assert "Hauled by VL10, 184 t" in shown(page.results)
    click_tab(page.tabs, 3)
    user.type_in_cell(page.wagons, 0, 0, "open")
    user.type_in_cell(page.wagons, 0, 2, "90\t4\t20\t14")
    assert "add up to 90 %" in shown(page.results)
    user.type_in_cell(page.wagons, 0, 2, "100")

    page = user.open_page(window, "mass")
    assert "needs the ruling grade" in shown(page.results)
    assert not page.adopt_button.isEnabled()
    user.type_setting(page.settings, "grade_even", "10")
    # (451300 - 184 * 9.81 * 13.02) / (9.81 * 11.356) = 3840
    assert "VL10: 3800 t even, limited by the ruling grade" in shown(page.results)
    with user.answering(window, "Use the masses"):
        user.click(page.adopt_button)
    assert window.session.project.traffic.mass_even_t == 3800
    user.press("Ctrl+Z")
    assert window.session.project.traffic.mass_even_t is None


def pick(box, text):
    user.click(box)
    for key in (Qt.Key.Key_Home, *[Qt.Key.Key_Down] * box.findText(text), Qt.Key.Key_Return):
        QTest.keyClick(box.view(), key)


def test_two_lists_give_a_mass_standard(window):
    open_project(window, with_settings(Project(), grade_even=12, grade_odd=12))
    page = user.open_page(window, "rolling_stock")
    pick(page.picker.locomotive_box, "VL80S")
    pick(page.picker.mix_box, "loaded and empty")
    # (502300 - 192 * 9.81 * 14.90) / (9.81 * 13.401) = 3607
    for text in ("VL80S: 3600 t even, 3600 t odd", "33 loaded and 7 empty"):
        assert text in shown(page.results)
    user.click(page.picker.copy_button)
    stock = window.session.project.rolling_stock
    assert (stock.ready_mix, len(stock.wagons), len(stock.wagon_types)) == (None, 2, 1)
    for text in ("VL80S: 3600 t even, 3600 t odd", "33 loaded and 7 empty"):
        assert text in shown(page.results)
    for answer, rows in (("Cancel", 2), ("Replace", 0)):
        with user.answering(window, answer):
            pick(page.picker.mix_box, "containers")
        assert len(window.session.project.rolling_stock.wagons) == rows
    assert "An assumed track length of 850 m" in shown(page.results)


def test_bundled_tables_and_wagon_types_are_copied_with_their_labels(window):
    open_project(window, freight())
    page = user.open_page(window, "rolling_stock")
    click_tab(page.tabs, 1)
    user.click_cell(page.bundled.findChild(QTableView), 3, 0)
    user.click(page.tables_button)
    assert "VL80S: Tables from public program data" in shown(page.results)
    user.type_in_cell(page.efforts, 2, 1, "1.6")
    assert "1.6 follows 8.5" in shown(page.results)
    click_tab(page.tabs, 5)
    user.click_cell(page.typical.findChild(QTableView), 0, 0)
    user.click(page.type_button)
    stock = window.session.project.rolling_stock
    assert (len(stock.efforts), len(stock.motor_heating)) == (17, 8)
    assert stock.wagon_types[0].status.startswith("Typical")


def test_heating_on_the_mass_page_and_under_the_speed_curve(window):
    project = freight(wagons=[LOADED.replace(axle_load_t=21.25)], grade_taken="front")
    open_project(window, on(project, (3000, 0, 80), (40_000, 9, 80), (3000, 0, 80)))
    page = user.open_page(window, "mass")
    wait_for(page.results, "4450 t even, limited by motor heating")
    click_tab(page.tabs, 2)
    wait_for(page.forces, "Specific forces, N/kN: VL80S, 4450 t, even")
    window.session.edit(with_settings(window.session.project, mass_even_t=4750), "")
    page = user.open_page(window, "speed_profile")
    wait_for(page.answer, "these times cannot be kept")
    page.plot.move_cursor(42.9)
    assert page.plot.heat.isVisible()
    assert "131 °C" in page.plot.reading.text()
    window.session.edit(with_settings(window.session.project, locomotive="2UZ-ELR"), "")
    wait_for(page.answer, "heating was not checked")
    assert not page.plot.heat.isVisible()


def test_the_mixs_net_ratio_replaces_a_typed_one_only_when_asked(window):
    open_project(window, freight(wagons=[LOADED.replace(tare_t=24)], grade_even=9, net_ratio=0.6))
    page = user.open_page(window, "mass")
    for answer, ratio in (
        ("Use the masses", 0.6),
        ("Use the masses and the mix's net ratio", None),
    ):
        with user.answering(window, answer):
            user.click(page.adopt_button)
        assert window.session.project.traffic.net_ratio == ratio


def test_the_mass_page_follows_another_locomotive_and_sweeps(window):
    open_project(window, load_example("angren-pop"))
    page = user.open_page(window, "mass")
    wait_for(page.results, "2900 t even, 2700 t odd")
    click_tab(page.tabs, 1)
    wait_for(page.sweep, "Best mass by v·Q: 2900 t even, 2700 t odd")
    user.type_setting(page.settings, "locomotive", "3UZ-ELR")
    click_tab(page.tabs, 0)
    assert "2900 t even" not in shown(page.results)
    wait_for(page.results, "3950 t even, 3950 t odd, limited by the track length")


def test_times_are_adopted_only_when_asked_and_one_undo_brings_the_typed_back(window, running):
    before = window.session.project
    with user.answering(window, "Cancel") as questions:
        user.click(running.adopt_button)
    assert "illustrative" in questions[0]
    assert window.session.project is before
    with user.answering(window, "Use the calculated times"):
        user.click(running.adopt_button)
    assert window.session.project.line.running_times == "calculated"
    assert window.session.project.line.sections == before.line.sections
    user.press("Ctrl+Z")
    assert window.session.project is before


def test_the_cursor_reads_values_and_a_click_finds_the_element(running):
    plot = running.plot
    at = plot.canvas.mapFromScene(plot.speed.vb.mapViewToScene(QPointF(50, 30)))
    user.click(plot.canvas.viewport(), at)
    assert plot.cursor_km == pytest.approx(50, abs=0.3)
    assert "-18.0 ‰ | limit 60 | 53.0 km/h" in plot.reading.text().replace("−", "-")
    assert "holding on brakes" in plot.reading.text()
    assert (running.elements.currentIndex().row(), running.times.selected) == (22, "even:2")
    user.press("Right")
    assert plot.cursor_km == pytest.approx(51.2, abs=0.3)
    user.press("+")
    low, high = plot.speed.viewRange()[0]
    assert high - low == pytest.approx(120.2 / 1.5)
    user.press("Home")
    assert plot.speed.viewRange()[0] == pytest.approx([0, 120.2])


def test_a_chosen_stop_holds_for_the_direction_on_show(window, running):
    menu = running.stops_menu
    menu.popup(running.mapToGlobal(running.rect().center()))
    kul = next(action for action in menu.actions() if action.text() == "Kul")
    user.click(menu, menu.actionGeometry(kul).center())
    wait_for(running.answer, "with the chosen stops")
    assert running.plot.series[0].speed_kmh(15.9) == pytest.approx(0, abs=0.01)
    QTest.keyClick(running.direction_box, "O")
    assert running.direction is ODD
    assert running.plot.series[0].speed_kmh(15.9) > 40


def test_a_second_train_is_laid_over_and_a_stall_is_explained(window, running):
    running.reveal(Place("second_mass_t"))
    user.type_setting(running.settings, "second_mass_t", "2900")
    finish_jobs(running.window())
    assert len(running.plot.series) == 2
    light, heavy = running.plot.series
    assert heavy.speed_kmh(22) < light.speed_kmh(22)
    user.type_setting(running.settings, "mass_even_t", "5000")
    wait_for(running.answer, "5000 t stalls at km")


def test_a_stall_is_in_the_problems_list_on_any_page_until_it_is_mended(window):
    session = window.session
    open_project(window, with_settings(load_example("angren-pop"), mass_even_t=5000))
    assert messages(all_problems(window)).count("5000 t stalls") == 1
    with held_jobs(window):
        session.edit(with_settings(session.project, log_wagon_length_m=15), "")
        session.check()
        assert "5000 t stalls" in messages(session.problems)
    session.edit(with_settings(session.project, mass_even_t=2000), "")
    assert "stalls" not in messages(all_problems(window))


def test_a_runaway_is_in_the_problems_list(window):
    open_project(window, on(freight(), (1000, 0, 60), (9000, 24, 60)))
    assert "cannot hold" in messages(all_problems(window))


def test_a_slow_run_leaves_the_window_free_and_an_outdated_one_is_dropped(window, qtbot, running):
    session = window.session
    with held_jobs(window):
        session.edit(with_settings(session.project, mass_even_t=1000), "")
        qtbot.waitUntil(lambda: "Calculating" in shown(running.answer), timeout=60_000)
        assert not running.plot.series
        session.edit(with_settings(session.project, mass_even_t=2000), "")
    wait_for(running.answer, "min even")
    assert running.report.runs.by_direction[EVEN].departure.train.wagons_t == 2000


def test_an_empty_profile_says_what_to_enter(window, running):
    window.session.edit(with_rows(window.session.project, "profile_elements", []), "")
    assert "Begin with the profile" in shown(running.answer)
    assert not running.adopt_button.isEnabled()


def test_every_table_and_setting_has_a_cell_in_the_window(window):
    open_project(window, Project())
    pages = [window.workspace.page(key) for key in ("rolling_stock", "mass", "speed_profile")]
    keys = keys_of("rolling_stock", "profile")
    assert [key for key in keys if not any(page.reveal(Place(key)) for page in pages)] == []
