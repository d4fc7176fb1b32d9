import itertools
import os
import statistics
import subprocess
import sys
import time

import pytest
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from railcap_engine.files.examples import load_example
from railcap_engine.model.edits import with_rows
from railcap_engine.model.scenario import Demand
from tests.benchmarks.test_scenarios import bare_example, works
from tests.support.lines import line_of
from tests.support.paths import ROOT
from tests.support.scenario_projects import offering

BARE_WINDOW = """
import os, pyqtgraph
from PySide6.QtWidgets import QApplication, QMainWindow
application, window, plot = QApplication([]), QMainWindow(), pyqtgraph.PlotWidget()
plot.plot([1, 3, 2])
window.setCentralWidget(plot)
window.resize(1366, 728)
window.show()
application.processEvents()
os._exit(0)
"""
RAILCAP_WINDOW = """
import os, sys
from PySide6.QtWidgets import QApplication
from railcap_gui.shell.application import open_window
application = QApplication([])
window = open_window(sys.argv[1] or None, "ru")
application.processEvents()
os._exit(0)
"""


@pytest.mark.parametrize(("sections", "target"), [(7, "16 ms"), (100, "100 ms"), (1000, "")])
def test_edit_to_repainted_results(benchmark, window, sections, target):
    project = load_example("angren-pop")
    if sections != len(project.line.sections):
        times = [(15 + n % 11, 16 + n % 7) for n in range(sections)]
        project = with_rows(
            line_of(times, mass_even_t=2400, mass_odd_t=2200, demand_mt=8),
            "flows",
            project.traffic.flows,
        )
    window.session.open(project)
    window.show_page("capacity")
    page = window.workspace.page("capacity")
    model, minutes = page.sections.model(), itertools.count(60)

    def edit():
        model.setData(model.index(2, 2), str(next(minutes)))
        QApplication.processEvents()

    benchmark.extra_info["target"] = target
    benchmark.pedantic(edit, rounds=20, warmup_rounds=2)
    assert project.line.sections[2].name in page.results.views[0].sentence.text()


@pytest.mark.parametrize("source", ["", "example:angren-pop"], ids=["start page", "example"])
def test_window_ready(benchmark, source, tmp_path):
    def start(script):
        began = time.perf_counter()
        environment = {**os.environ, "XDG_CONFIG_HOME": str(tmp_path)}
        # As for a user, the warm-up round leaves compiled bytecode, which the libraries have too.
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        status = subprocess.call([sys.executable, "-c", script, source], cwd=ROOT, env=environment)
        assert status == 0
        return time.perf_counter() - began

    bare_s = statistics.median(start(BARE_WINDOW) for _ in range(5))
    benchmark.pedantic(start, (RAILCAP_WINDOW,), rounds=5, warmup_rounds=1)
    benchmark.extra_info["target"] = "twice a bare window" if source else "1.3 times a bare window"
    benchmark.extra_info["bare window, s"] = round(bare_s, 2)
    benchmark.extra_info["ratio"] = round(benchmark.stats["median"] / bare_s, 2)


def test_longest_pause_while_a_plan_is_previewed_and_exported(
    benchmark, window, tmp_path, monkeypatch
):
    project = bare_example()
    for number, rows in enumerate(works(project)[:15]):
        project = offering(project, f"C{number}", 40 + number * 37 % 200, *rows)
    forecast = [Demand(year=2027, demand_mt=10), Demand(year=2041, demand_mt=32)]
    window.session.open(with_rows(project, "forecast", forecast))
    path, beats, loop = tmp_path / "r.xlsx", [], QEventLoop()
    monkeypatch.setattr("railcap_gui.printing.output_actions.choose_file_to_save", lambda *_: path)

    def beat():
        beats.append(time.perf_counter())
        if len(beats) == 1:
            window.show_page("reports")
        elif len(beats) == 2:
            window.named_actions["export_results"].trigger()
        elif not window.jobs.running:
            loop.quit()

    timer = QTimer(interval=10)
    timer.timeout.connect(beat)
    timer.start()
    benchmark.pedantic(loop.exec, rounds=1)
    timer.stop()
    pauses = [later - earlier for earlier, later in itertools.pairwise(beats)]
    benchmark.extra_info["longest_pause_s"] = round(max(pauses), 2)
    assert path.exists()
