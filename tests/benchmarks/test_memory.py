"""The window's memory with each example, once every page is visited and the graph is built."""

import subprocess
import sys

import pytest

from railcap_engine.files.examples import list_examples
from railcap_gui.pages.registry import PAGES
from tests.support.paths import ROOT

# A process of its own, so that pytest's memory is not counted.
VISIT = """
import sys, time
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from railcap_gui.shell.application import open_window
from railcap_gui.pages.registry import PAGES
from tests.support.peak_memory import peak_memory_mb

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[2])
application = QApplication([])
window = open_window(f"example:{sys.argv[1]}", "ru")
window.showNormal()
window.resize(1366, 705)
for entry in PAGES:
    window.show_page(entry.key)
    if entry.key == "graph" and window.session.project.line.sections:
        window.workspace.page("graph").build()  # the solver is the largest part
    settled = time.monotonic() + 0.3
    while time.monotonic() < settled or window.jobs.running:
        application.processEvents()
        time.sleep(0.01)
    print(window.current_page)
print("ortools" in sys.modules, peak_memory_mb())
"""


@pytest.mark.parametrize("example", [example.name for example in list_examples()])
def test_window_with_every_page_visited(benchmark, example, own_preferences):
    def visit():
        command = [sys.executable, "-c", VISIT, example, own_preferences]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=600)

    outcome = benchmark.pedantic(visit, rounds=1)
    assert "Traceback" not in outcome.stderr
    *visited, built, peak_mb = outcome.stdout.split()
    assert visited == [entry.key for entry in PAGES]
    benchmark.extra_info.update(target="350 MB", peak_memory_mb=float(peak_mb), solver_used=built)
