import pytest
from PySide6.QtWidgets import QApplication

from railcap_engine.model.project import Project
from railcap_gui.shell.starting.first_answers import sections_of_station_list
from tests.support.user import click, press, type_setting, type_text


@pytest.fixture
def screen(window):
    click(window.start_page.buttons["new"])
    return window.screen_on_show


def sections(window):
    rows = window.session.project.line.sections
    return [(s.from_station, s.to_station, s.even_min, s.odd_min) for s in rows]


def test_six_stations_and_the_traffic_give_a_verdict_and_its_working(window, screen):
    type_text("A\tB\t12\t20\t21\n")
    press("Right")
    type_text("C\t15\t30\t31\nD\t9\t15\t14\nE\t11\t18\t19\nF\t13\t22\t20\n")
    screen.pairs.setFocus()
    screen.pairs.selectAll()
    type_text("3")
    type_setting(screen.load, "mass_even_t", "3000")
    type_text("\n")
    type_text("10")
    press("Ctrl+Return")
    traffic = window.session.project.traffic
    assert (traffic.mass_odd_t, traffic.demand_mt) == (3000, 10)
    assert [(flow.pairs, flow.displacement) for flow in traffic.flows] == [(3, 1.3)]
    assert window.current_page == "overview"
    answer = window.workspace.page("overview").banner.answer
    assert answer.sentence.text() == "✔ Conclusion: need met. The limiting section is B – C"
    click(answer.cards[0])
    assert "1283.4" in window.workspace.working.toPlainText()  # (1440 - 60) * 0.93


def test_pasted_stations_with_lengths_get_times_that_are_labelled_as_estimates(window, screen):
    QApplication.clipboard().setText("A\t\nB\t10\nC\t12,5\n")
    press("Ctrl+V")
    QApplication.clipboard().clear()
    click(screen.finish_button)
    assert sections(window) == [("A", "B", 12, 12), ("B", "C", 15, 15)]  # at 50 km/h
    assert "estimated" in window.workspace.page("overview").caveats.label.text()
    press("Ctrl+Z")
    press("Ctrl+Z")
    assert window.session.base == Project()


def test_stations_typed_down_the_first_column_become_sections(window, screen):
    type_text("A\nB\nC\n")
    click(screen.finish_button)
    assert sections(window) == [("A", "B", None, None), ("B", "C", None, None)]


def test_skipping_keeps_what_was_typed_and_the_coefficient_follows_the_kind(window, screen):
    screen.pairs.setValue(4)
    type_setting(screen.kind, "main_tracks", "2")
    click(screen.skip_button)
    assert window.current_page == "line"
    assert window.session.base.traffic.flows[0].displacement == 2


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["A"], ["B"], ["C"]], [["A", "B"], ["B", "C"]]),
        ([["A", "7"], ["B", ""]], [["A", "B", "7"]]),
        ([["A", "B", "7"], ["B", "C", "8"]], None),
        ([["A", "0"], ["B", "7"]], None),  # may be kilometre posts
    ],
)
def test_a_list_of_stations_is_told_from_other_ranges(rows, expected):
    assert sections_of_station_list(rows) == expected
