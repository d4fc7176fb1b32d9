import pytest
from PySide6.QtWidgets import QApplication

from railcap_engine.model.edits import enter_cells, with_rows, with_settings
from railcap_engine.model.scenario import Demand, Measure, Scenario
from tests.support.lines import line_of
from tests.support.user import answer_where, answering, click, press, type_in_cell

LOOP = Measure(scenario="A", kind="new loop", from_station="S0", to_station="S1", new_station="L")
BASE = with_rows(line_of([(40, 40), (30, 30)]), "scenarios", [Scenario(name="A")])
BASE = with_rows(BASE, "measures", [LOOP])
LAST, EVEN = 2, 2  # the row of S1 – S2 in the scenario, and the column of its even time


@pytest.fixture
def page(window):
    window.session.open(BASE)
    window.show_page("capacity")
    window.session.show_scenario("A")
    return window.workspace.page("capacity")


@pytest.fixture
def bar(window, page):
    return window.workspace.scenario_bar


@pytest.fixture
def session(window, page):
    """The first edit has been asked about."""
    window.session.confirmed_scenarios.add("A")
    return window.session


def test_only_the_first_edit_is_asked_about(window, page, bar):
    assert "Edits go into the scenario “A”" in bar.text.text()
    type_in_cell(page.sections, LAST, EVEN, "33")
    answer_where(window, "Into the scenario")
    type_in_cell(page.sections, LAST, EVEN, "34")
    assert bar.question is None
    assert window.session.base.line == BASE.line
    assert window.session.project.line.sections[LAST].even_min == 34


def test_the_first_edit_can_be_cancelled_or_sent_to_the_base(window, page, bar):
    type_in_cell(page.sections, LAST, EVEN, "33")
    answer_where(window, "Cancel")
    assert window.session.base == BASE
    type_in_cell(page.sections, LAST, EVEN, "33")
    answer_where(window, "Into the base")
    assert window.session.base == enter_cells(BASE, "sections", {(1, "even_min"): "33"})
    assert (window.session.scenario, bar.isVisible()) == (None, False)


def test_a_station_typed_cell_by_cell_moves_whole_and_undo_puts_it_back(session, bar):
    cells = {"from_station": "S2", "to_station": "New", "even_min": "11", "odd_min": "12"}
    for name, text in cells.items():
        session.edit(enter_cells(session.project, "sections", {(3, name): text}), "edit")
    kept, on_show = session.base, session.project.line
    click(bar.move_button)
    assert session.base == enter_cells(BASE, "sections", {(2, n): t for n, t in cells.items()})
    assert session.project.line == on_show
    press("Ctrl+Z")
    assert session.base == kept


def test_a_moved_value_is_not_hidden_by_the_scenarios_earlier_one(session, bar):
    for minutes in (70, 80):
        session.edit(with_settings(session.project, window_min=minutes), "edit")
    click(bar.move_button)
    assert (session.base.line.window_min, session.project.line.window_min) == (80, 80)
    assert session.base.planning.scenario_changes == ()


def test_an_edit_of_a_section_that_only_the_scenario_has_stays_there(window, session, bar):
    session.edit(enter_cells(session.project, "sections", {(0, "even_min"): "17"}), "edit")
    kept = session.base
    with answering(window, "Close") as texts:
        click(bar.move_button)
    assert "stays in the scenario" in texts[0]
    assert session.base is kept


def test_a_shared_input_is_said_to_go_to_the_base_unasked(window, bar):
    forecast = [Demand(year=2030, demand_mt=9)]
    window.session.edit_base(with_rows(BASE, "forecast", forecast), "edit")
    QApplication.processEvents()
    assert bar.text.text().startswith("Changed in the base")
    assert (bar.question, bar.move_button.isVisible()) == (None, False)
