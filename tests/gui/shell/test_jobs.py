"""Long work: progress, Cancel, closing the window and changing the language."""

import threading

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QProgressBar

from railcap_engine.files.examples import load_example
from railcap_engine.graph.editing import with_trains
from railcap_engine.graph.study import graph_study
from railcap_engine.i18n import current_language, tr
from railcap_engine.model.edits import with_settings
from railcap_engine.model.problems import InputError
from railcap_engine.planning.plan import cheapest_plan
from railcap_engine.progress import Cancelled, checkpoint
from railcap_gui.shell.task_bar import TaskBar
from tests.support import user
from tests.support.graph_lines import made_line, train
from tests.support.jobs import HUNG_AFTER_S, finish_jobs, held_jobs
from tests.support.lines import angren_pop
from tests.support.office import values_of


def switch_language(window, code):
    window.named_actions[f"language_{code}"].trigger()
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def export(window, action, path):
    with user.answering(window, path):
        window.named_actions[action].trigger()


def bars_in(widget):
    QApplication.processEvents()
    return [bar for bar in widget.findChildren(TaskBar) if bar.isVisible()]


@pytest.fixture
def opened(window):
    window.session.open(angren_pop())
    window.show_page("line")
    return window


def test_a_checkpoint_shows_progress_and_obeys_cancel(window):
    reached, go_on, results = threading.Event(), threading.Event(), []

    def work(_job):
        checkpoint(0.4)
        reached.set()
        go_on.wait(HUNG_AFTER_S)
        checkpoint(0.5)

    with held_jobs(window):
        job = window.jobs.start("Work", work, results.append)
    assert reached.wait(HUNG_AFTER_S)
    window.jobs.poll()
    (bar,) = bars_in(window.statusBar())
    assert bar.findChild(QProgressBar).value() == 40
    user.click(bar.stop_button)
    go_on.set()
    finish_jobs(window)
    assert isinstance(job.failure, Cancelled)
    assert results == []
    assert bars_in(window.statusBar()) == []


def test_work_and_steps_keep_their_language_and_the_callback_has_the_new_one(window):
    seen = []

    def steps(on_thread):
        yield
        return on_thread, current_language(), threading.current_thread()

    with held_jobs(window):
        window.jobs.start(
            "Work",
            lambda _: steps(current_language()),
            lambda result: seen.extend([*result, current_language()]),
        )
        switch_language(window, "ru")
    finish_jobs(window)
    assert seen == ["en", "en", threading.main_thread(), "ru"]


def test_a_refusal_is_told(window):
    def refuse(_job):
        raise InputError(tr("Cancel"))

    with user.answering(window, "Close") as texts:
        window.jobs.start("Work", refuse, print)
        finish_jobs(window)
    assert texts == ["Cancel"]


def test_the_job_of_a_widget_ends_with_it(opened):
    results = []
    with held_jobs(opened):
        opened.jobs.start("Work", lambda _: 1, results.append, owner=opened.workspace)
        switch_language(opened, "uz")
    finish_jobs(opened)
    assert results == []


@pytest.mark.parametrize(
    ("answer", "is_written", "stays_open"),
    [("Finish, then close", True, False), ("Close now", False, False), ("Cancel", True, True)],
)
def test_closing_during_an_export_asks(opened, tmp_path, answer, is_written, stays_open):
    with held_jobs(opened):
        export(opened, "export", tmp_path / "data.xlsx")
        with user.answering(opened, answer) as texts:
            opened.close()
        assert "data.xlsx" in texts[0]
        assert opened.isVisible() == (answer != "Close now")
    finish_jobs(opened)
    assert (tmp_path / "data.xlsx").exists() == is_written
    assert opened.isVisible() == stays_open


def test_closing_does_not_ask_about_what_only_fills_a_page(opened):
    with held_jobs(opened), user.answering(opened):
        opened.show_page("reports")
        assert opened.jobs.running
        assert opened.close()


def test_an_export_keeps_the_language_that_it_began_in(opened, tmp_path):
    def words(name):
        return [list(sheet.values) for sheet in values_of(tmp_path / name)]

    export(opened, "export_results", tmp_path / "english.xlsx")
    finish_jobs(opened)
    with held_jobs(opened):
        export(opened, "export_results", tmp_path / "switched.xlsx")
        export(opened, "pdf", tmp_path / "switched.pdf")
        switch_language(opened, "ru")
        opened.jobs.poll()
        assert [bar.stop_button.text() for bar in bars_in(opened.statusBar())] == ["Отмена"] * 2
    finish_jobs(opened)
    assert words("switched.xlsx") == words("english.xlsx")
    printed = "".join(page.extract_text() for page in PdfReader(tmp_path / "switched.pdf").pages)
    assert "17.83" in printed
    assert not set(printed) & set("аеиоя")


def test_a_build_outlives_a_change_of_page_and_of_language(window, monkeypatch):
    line = made_line([(30, 30)] * 2, window_min=0)
    built = with_trains(line, [train("2002", 0, 300, 332, 363, category="freight", pinned=False)])
    monkeypatch.setattr("railcap_engine.graph.builder.build_graph", lambda *_, **__: built)
    window.session.open(line)
    window.show_page("graph")
    with held_jobs(window):
        user.click_button(window.workspace.page("graph"), "Build")
        assert bars_in(window) == [window.workspace.page("graph").task]
        window.show_page("line")
        switch_language(window, "ru")
        window.jobs.poll()
        assert len(bars_in(window.statusBar())) == 1
        page = user.open_page(window, "graph")
        assert not page.build_button.isEnabled()
    finish_jobs(window)
    assert [one.number for one in graph_study(window.session.project).trains] == ["2002"]
    assert page.build_button.isEnabled()


def test_the_plan_of_a_report_is_searched_off_the_gui_thread_and_can_be_cancelled(
    window, tmp_path, monkeypatch
):
    real, begun, go_on = cheapest_plan.search, threading.Semaphore(0), threading.Event()
    ended = []

    def held_search(*args):
        assert threading.current_thread() is not threading.main_thread()
        begun.release()
        go_on.wait(HUNG_AFTER_S)
        ended.append(real(*args))

    monkeypatch.setattr(cheapest_plan, "search", held_search)
    # A plan that no other test has left in the cache.
    window.session.open(with_settings(load_example("angren-pop"), discount_percent=7.31))
    with held_jobs(window):
        window.show_page("reports")
    assert begun.acquire(timeout=HUNG_AFTER_S)
    with held_jobs(window):
        export(window, "export_results", tmp_path / "r.xlsx")
    assert begun.acquire(timeout=HUNG_AFTER_S)  # it does not wait for the preview's search
    searches = [job for job in window.jobs.running if job.title]
    for bar in bars_in(window):
        user.click(bar.stop_button)
    go_on.set()
    finish_jobs(window)
    assert [type(job.failure) for job in searches] == [Cancelled, Cancelled]
    assert ended == []
    assert not (tmp_path / "r.xlsx").exists()
