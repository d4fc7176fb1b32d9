"""The Scenarios page and the toolbar's chooser, with real keys and clicks."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from railcap_engine.model.edits import with_rows
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import MeasureKind
from railcap_gui.grids.grid_model import DIFFERENCE_ROLE
from railcap_gui.shell.menus.scenario import ScenarioChooser
from tests.support.jobs import finish_jobs
from tests.support.scenario_projects import demanding, example, measure, small_line, with_new
from tests.support.user import (
    answer_where,
    answering,
    click,
    click_button,
    click_cell,
    open_page,
    press,
    type_in_cell,
    type_text,
)

EVEN = 3


def opened(window, project):
    window.session.open(project)
    window.show_page("line")
    return open_page(window, "scenarios")


def sentence(tab):
    return tab.results.views[0].sentence.text() if tab.results.views else ""


def choose(box, index):
    box.setFocus()
    press("Home")
    for _ in range(index):
        press("Down")


def choose_kind(dialog, kind):
    dialog.activateWindow()
    QApplication.processEvents()
    choose(dialog.kind, list(MeasureKind).index(kind))


def open_tab(page, index):
    bar = page.tabs.tabBar()
    click(bar, bar.tabRect(index).center())


def test_an_edit_goes_to_the_scenario_on_show_and_is_marked_and_undone(window):
    opened(window, with_new(small_line()))
    session, chooser = window.session, window.findChild(ScenarioChooser)
    assert chooser.note.text() == "Edits go to the base"
    choose(chooser.box, 1)
    assert chooser.note.text() == "Edits go to this scenario"
    grid = open_page(window, "line").sections
    type_in_cell(grid, 1, EVEN, "22")
    answer_where(window)
    assert [p.line.sections[1].even_min for p in (session.base, session.project)] == [30, 22]
    assert str(grid.model().index(1, EVEN).data(DIFFERENCE_ROLE)) == "In the base: 30."
    assert grid.model().index(0, EVEN).data(DIFFERENCE_ROLE) is None

    choose(chooser.box, 0)
    assert grid.model().index(1, EVEN).data() == "30"
    press("Ctrl+Z")
    assert (session.scenario, session.base.planning.scenario_changes) == ("A", ())
    assert not session.is_modified


def test_a_first_measure_starts_a_scenario_on_the_limiting_section(window):
    tab = opened(window, small_line()).comparison
    assert "Add a measure" in sentence(tab)

    def add_loop(dialog):
        choose_kind(dialog, MeasureKind.NEW_LOOP)
        assert not dialog.accept_button.isEnabled()
        assert set(dialog.form.lines) == {"new_station", "position", "tracks", "useful_length_m"}
        press("Tab")
        press("Tab")
        type_text("Loop 5\t7")
        assert "out of range" in dialog.effect.label.text()
        press("Backspace")
        assert "18 → 22" in dialog.effect.label.text()
        press("Return")

    with answering(window, add_loop):
        click_button(tab, "Add a measure…")
    assert window.session.scenario == "New passing loop: S1 – S2"
    assert sentence(tab).endswith("carries 30.7 Mt a year, limited by S2 – S3")
    press("Ctrl+Z")
    assert (window.session.scenario, window.session.base) == (None, small_line())


def test_running_times_are_pasted_then_changed_then_removed(window):
    tab = opened(window, with_new(small_line())).comparison
    click_cell(tab.scenarios, 1, 0)

    def paste(dialog):
        choose_kind(dialog, MeasureKind.RUNNING_TIMES)
        QApplication.clipboard().setText("21,5\t22\n23\t24\n")
        click_cell(dialog.form.times, 1, 2)
        press("Ctrl+V")
        click_button(dialog, "Apply")

    def retype(dialog):
        dialog.activateWindow()
        click_cell(dialog.form.times, 2, 3)
        type_text("19")
        click_button(dialog, "Apply")

    with answering(window, paste):
        click_button(tab, "Add a measure…")
    with answering(window, retype):
        click_button(tab, "Change…")
    times = [(s.even_min, s.odd_min) for s in window.session.project.line.sections]
    assert times == [(20, 20), (21.5, 22), (23, 19)]
    click_button(tab, "Remove")
    assert window.session.base.planning.measures == ()


@pytest.mark.parametrize(
    "rows",
    [
        [measure("block post", "S2", "S3", position=0.3, packet_share=0.7)],
        [measure("non-stop crossing", station=name) for name in ("S0", "S2")],
        [measure("longer tracks", useful_length_m=1050)],
        [measure("second track", "S1", "S3")],
        [measure("automatic block", headway_min=8)],
        [measure("locomotive", locomotive="VL10", share_percent=30)],
        [measure("passenger trains", category="suburban", added_pairs=2, displacement=1.1)],
        [measure("setting", setting="block", value="automatic")],
    ],
)
def test_a_measure_that_is_opened_and_applied_is_unchanged(window, rows):
    project = with_new(small_line(), *rows)
    tab = opened(window, project).comparison
    click_cell(tab.scenarios, 1, 0)
    with answering(window, "Apply"):
        click_button(tab, "Change…")
    assert window.session.base == project


def test_a_scenario_is_renamed_and_deleted_with_those_built_on_it(window):
    project = with_new(small_line(), measure("second track"))
    tab = opened(window, with_new(project, name="B", based_on="A")).comparison
    click_cell(tab.scenarios, 1, 0)

    def rename(dialog):
        dialog.activateWindow()
        QApplication.processEvents()
        type_text("B\n")
        assert dialog.isVisible()
        type_text("ig\n")

    with answering(window, rename):
        click_button(tab, "Rename…")
    assert window.session.scenario == window.session.base.planning.scenario("B").based_on == "Big"
    with answering(window, "Delete") as questions:
        click_button(tab, "Delete")
    assert "“Big”: B" in questions[0]
    assert (window.session.scenario, window.session.base) == (None, small_line())


def test_a_candidate_is_added_priced_planned_and_deleted(window):
    start = with_new(demanding(small_line(), 25, 30))
    page = opened(window, start)
    click_cell(page.comparison.scenarios, 1, 0)
    open_tab(page, 2)
    tab = page.plan
    finish_jobs(window)
    assert "No plan meets" in sentence(tab)

    def add(dialog):
        choose_kind(dialog, MeasureKind.SECOND_TRACK)
        click_button(dialog, "Apply")

    with answering(window, add):
        click_button(tab, "New candidate…")
    assert "waits" in sentence(tab)
    type_text("110\n")
    finish_jobs(window)
    assert "first in 2031" in sentence(tab)
    assert window.session.base.planning.candidates[0].cost == 110
    click_cell(tab.candidates, 0, 0)
    press("Ctrl+-")
    assert window.session.base == start


def test_a_scenario_is_offered_to_the_plan_with_a_tick_and_a_cost(window):
    page = opened(window, with_new(demanding(small_line(), 25, 30), measure("second track")))
    open_tab(page, 2)
    tab = page.plan
    finish_jobs(window)
    assert "first in 2031" in sentence(tab)
    click_cell(tab.offers, 0, 1)
    type_text("12,5\n")
    assert [(row.name, row.cost) for row in window.session.base.planning.candidates] == [
        ("A", 12.5)
    ]
    click_cell(tab.offers, 0, 0)
    press("Space")
    finish_jobs(window)
    assert "No plan meets" in sentence(tab)


def test_the_base_shows_its_own_figures_and_a_dead_end_its_way_out(window):
    project = example("angren-pop")
    tab = opened(window, with_rows(project, "scenarios", project.planning.scenarios[:7])).comparison
    assert sentence(tab).startswith("“Base” carries 12.8 Mt")
    click_button(tab, "Add the variant that passes the checks")
    assert sentence(tab).startswith("“4050 t, block post, within the limits” carries 24.9 Mt")


def test_the_problems_list_has_the_checks_of_the_scenario_on_show(window):
    click(window.start_page.buttons["example:angren-pop"])
    session = window.session
    session.show_scenario("4050 t")
    session.check()
    assert any("too long for 850 m" in str(problem) for problem in session.problems)
    session.show_scenario(None)
    session.check()
    assert not any("too long" in str(problem) for problem in session.problems)


def test_a_broken_measure_leads_to_its_cell_from_another_scenario(window):
    project = with_new(with_new(small_line(), measure("second track", "S2", "Gone")), name="B")
    page = opened(window, project)
    click_cell(page.comparison.scenarios, 2, 0)
    window.session.check()
    click_cell(window.workspace.problems.list, 0, 0)
    grid = page.tables["measures"]
    assert grid.isVisible()
    assert grid.currentIndex().data(Qt.ItemDataRole.DisplayRole) == "Gone"


def test_every_tab_and_every_kind_of_measure_opens_in_an_empty_project(window):
    page = opened(window, Project())
    hints = set()

    def look(dialog):
        choose_kind(dialog, MeasureKind.MASS)
        for _ in MeasureKind:
            hints.add(dialog.effect.label.text())
            press("Down")
        click_button(dialog, "Cancel")

    with answering(window, look):
        click_button(page.comparison, "Add a measure…")
    assert any("no sections" in hint for hint in hints)
    for index, tab in enumerate((page.comparison, page.sections, page.plan, page.sensitivity)):
        open_tab(page, index)
        assert sentence(tab)
    assert not window.session.is_modified
