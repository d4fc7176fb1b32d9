from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from railcap_engine.planning.proof import scenario_proofs
from tests.support.graph_lines import made_line
from tests.support.jobs import finish_jobs
from tests.support.user import open_page, press


def test_one_button_proves_and_one_undo_takes_it_back(window):
    window.session.open(made_line([(100, 100)], window_min=0))
    before, page = window.session.base, open_page(window, "scenarios")
    QTest.mouseClick(page.prove_button, Qt.MouseButton.LeftButton)
    finish_jobs(window)
    assert scenario_proofs(window.session.base)[None].status == "proved"
    press("Ctrl+Z")
    assert window.session.base == before
