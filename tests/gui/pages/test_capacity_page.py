import pytest
from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QLabel

from railcap_engine.model.problems import Place
from railcap_gui.plots.chart_view import ChartView
from railcap_gui.results.notes import ChartRowView
from railcap_gui.results.table import TableView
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

PERIOD_COLUMN = 4


@pytest.fixture
def page(window):
    click(window.start_page.buttons["example:angren-pop"])
    return window.workspace.page("capacity")


def first(page, kind):
    return next(view for view in page.results.views if isinstance(view, kind))


def working(window):
    return window.workspace.working.toPlainText()


def test_the_answer_shows_at_once_and_its_working_when_asked(window, page):
    assert page.results.views[0].sentence.text() == "17.83 pairs a day, limited by Kul – Orzu"
    assert "17.83" not in working(window)
    click(page.results.views[0].cards[0])
    assert "1283.4 / 72 = 17.83" in working(window)
    click(page.results.views[0].cards[2])
    assert "= 12.8 Mt/year" in working(window).splitlines()[1]


def test_a_row_marks_its_bar_and_shows_its_schemes(window, page):
    click_cell(first(page, TableView).view, 3, PERIOD_COLUMN)
    assert first(page, ChartView).selected == "3"
    assert "27 + 23 + 6 + 5 = 61" in working(window)
    titles = [str(view.chart.title) for view in first(page, ChartRowView).views]
    assert titles == ["I: 62 min", "II: 60 min", "III: 61 min", "IV: 61 min"]


def test_a_bar_selects_its_row_in_the_results_and_the_inputs(page):
    chart = first(page, ChartView)
    chart.repaint()
    click(chart, chart.centre_of("5").toPoint())
    assert first(page, TableView).view.currentIndex().row() == 5
    assert page.sections.currentIndex().row() == 5


def test_the_working_follows_an_edit_and_leads_to_the_input(window, page):
    click_cell(first(page, TableView).view, 0, PERIOD_COLUMN)
    type_in_cell(page.sections, 0, 2, "28")
    click_cell(page.sections, 0, 0)
    assert "28 + 26 + 6 + 5 = 65" in working(window)
    window.workspace.working.anchorClicked.emit(QUrl("1"))
    assert page.sections.currentIndex().column() == 3


def test_markup_in_a_name_stays_text(window, page):
    type_in_cell(open_page(window, "line").sections, 0, 0, "<b>A&B</b>")
    open_page(window, "capacity")
    click_cell(first(page, TableView).view, 0, PERIOD_COLUMN)
    assert "at <b>A&B</b>" in window.workspace.working.document().toPlainText()


def test_the_language_switch_keeps_the_project_and_its_history(window, page, qtbot):
    type_in_cell(page.sections, 2, 2, "40")
    window.named_actions["language_ru"].trigger()
    qtbot.waitUntil(lambda: window.workspace.page("capacity") is not page)
    answer = window.workspace.page("capacity").results.views[0]
    assert answer.sentence.text().startswith("Наличная пропускная способность — 15,84 пары")
    press("Ctrl+Z")
    assert answer.sentence.text().startswith("Наличная пропускная способность — 17,83 пары")


def test_closing_asks_first_even_in_the_middle_of_typing(window, page):
    click_cell(page.sections, 0, 2)
    type_text("33")
    with answering(window, "Cancel") as texts:
        window.close()
    assert "unsaved changes" in texts[0]
    assert window.isVisible()
    assert window.session.project.line.sections[0].even_min == 33


def test_a_damaged_file_is_refused_and_the_open_project_stays(window, page, tmp_path):
    damaged = tmp_path / "damaged.railcap"
    damaged.write_text('{"format": "railcap",\n"line": [', encoding="utf-8")
    before = window.session.project
    with answering(window, damaged, "Close") as texts:
        press("Ctrl+O")
    assert "damaged.railcap is damaged" in texts[1]
    assert window.session.project is before


def test_the_line_pages_chart_fits_under_long_notes(window, qtbot):
    click(window.start_page.buttons["example:bukhara-miskin"])
    results = open_page(window, "line").results
    qtbot.waitUntil(lambda: results.verticalScrollBar().maximum() == 0)
    assert results.views[-1].geometry().bottom() > results.viewport().height() - 20


def test_the_traffic_page_of_an_empty_project_has_no_table_of_nothing(window):
    new_project(window)
    assert not any(isinstance(v, TableView) for v in open_page(window, "traffic").results.views)


def texts(page):
    return " ".join(label.text() for label in page.results.findChildren(QLabel))


def test_a_typed_limit_becomes_the_answer_and_its_bar_leads_to_its_row(window, page):
    page.reveal(Place("other_limits"))
    click_cell(page.limits, 0, 0)
    type_text("Substation\tpower supply\t15\n")
    sentence = page.results.views[0].sentence.text()
    assert sentence == "15.00 pairs/day, limited by Substation (power supply)"
    assert "The next limit: Kul – Orzu, 17.83" in texts(page)
    click_cell(first(page, TableView).view, 1, 0)
    assert page.sections.isVisible()
    chart = first(page, ChartView)
    chart.repaint()
    click(chart, chart.centre_of("limit 0").toPoint())
    assert page.limits.isVisible()
    assert page.limits.currentIndex().row() == 0


def test_the_three_pages_give_one_verdict(window, page):
    type_setting(page.settings, "demand_mt", "12")
    for key in ("line", "traffic", "capacity"):
        assert "Verdict: reserve too small." in texts(open_page(window, key))
