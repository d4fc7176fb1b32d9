import itertools
import os
import statistics
import subprocess
import sys
import time

import pytest
from PySide6.QtWidgets import QApplication

from railcap_engine.files.examples import load_example
from railcap_engine.model.edits import with_rows
from tests.support.lines import line_of
from tests.support.paths import ROOT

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


@pytest.mark.parametrize(("sections", "target"), [(7, "50 ms"), (100, "100 ms"), (1000, "")])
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
    benchmark.extra_info["target"] = "twice a bare window"
    benchmark.extra_info["bare window, s"] = round(bare_s, 2)
    benchmark.extra_info["ratio"] = round(benchmark.stats["median"] / bare_s, 2)
