from PySide6.QtWidgets import QLabel

from railcap_engine.model.project import Project
from tests.support.delayed_days import file_of_trains
from tests.support.jobs import finish_jobs
from tests.support.user import click, click_button, open_page, press, type_setting, type_text


def page_with(window, project):
    window.session.open(project)
    window.show_page("line")
    page = open_page(window, "delays")
    finish_jobs(window)
    return page


def sentence(results):
    return results.views[0].sentence.text()


def test_random_days_follow_the_settings(window):
    page = page_with(window, file_of_trains(6, 2))
    assert sentence(page.results).startswith("The line adds to delay")
    type_setting(page.settings, "delay_days", "30")
    finish_jobs(window)
    assert any("Random days: 30;" in w.text() for w in page.results.findChildren(QLabel))


def test_a_late_train_is_drawn_with_those_that_it_holds_up(window):
    page = page_with(window, file_of_trains(8, 2))
    bar, tab = page.tabs.tabBar(), page.late
    click(bar, bar.tabRect(1).center())
    finish_jobs(window)
    before = tab.view.grab().toImage()
    tab.minutes.setFocus()
    press("Ctrl+A")
    type_text("10")
    press("Return")
    finish_jobs(window)
    assert "10 min become 30 min" in sentence(tab.results)
    assert [train.delay_min for train in tab.view.late_trains] == [10, 8, 6, 4, 2]
    assert tab.view.grab().toImage() != before
    tab.dispatching.setFocus()
    press("Up")
    assert window.session.project.delays.dispatching == "priority"


def test_with_no_graph_or_with_conflicts_it_says_what_to_do(window):
    page = page_with(window, Project())
    assert page.notice.isVisible()
    page = page_with(window, file_of_trains(3, -1))
    assert not page.tabs.isVisible()
    click_button(page, "Go to the train graph")
    assert window.workspace.page("graph").isVisible()
