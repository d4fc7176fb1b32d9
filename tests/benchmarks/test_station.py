import itertools

import pytest
from PySide6.QtWidgets import QApplication

from railcap_engine.model.edits import with_rows
from railcap_gui.plots.chart_view import ChartView
from tests.support.station_cases import facility, long_log

TRACKS = 36
SIZES = [(5000, "1 s"), (50_000, "")]


def log_tab(window):
    window.show_page("stations")
    page = window.workspace.page("stations")
    page.sections.setCurrentIndex(2)
    QApplication.processEvents()
    return page


@pytest.mark.parametrize(("rows", "target"), SIZES)
def test_a_log_checked_and_drawn(benchmark, window, rows, target):
    page = log_tab(window)

    def show(project):
        window.session.open(project)
        window.session.check()
        QApplication.processEvents()
        page.results.widget().grab()  # the charts below the fold too

    # A new project each round, so that nothing is remembered.
    benchmark.pedantic(show, setup=lambda: ((long_log(rows, TRACKS),), {}), rounds=2)
    problems = window.session.problems
    benchmark.extra_info.update(target=target, tracks=TRACKS, faults=len(problems))
    assert sum(problem.place.field == "dwell_min" for problem in problems) == rows // 10
    assert sum(isinstance(view, ChartView) for view in page.results.views) == 2


@pytest.mark.parametrize("rows", [rows for rows, _ in SIZES])
def test_a_facility_edited_beside_a_long_log(benchmark, window, rows):
    project = with_rows(long_log(rows, TRACKS), "facilities", [facility("Lead", "lead", 30)])
    window.session.open(project)
    window.show_page("stations")
    page = window.workspace.page("stations")
    model, times = page.grids["facilities"].model(), itertools.count(31)

    def edit():
        model.setData(model.index(0, 5), str(next(times)))
        QApplication.processEvents()

    benchmark.extra_info["target"] = "100 ms" if rows == SIZES[0][0] else ""
    benchmark.pedantic(edit, rounds=5, warmup_rounds=1)
    time = window.session.project.station_studies.facilities[0].time_per_train_min
    assert f"Lead, {1440 * 50 / time:.0f}" in page.results.views[0].sentence.text()
