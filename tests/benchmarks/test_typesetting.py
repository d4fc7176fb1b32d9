"""Typeset formulas: a working on paper, the working panel, and the Word copy."""

import docx
import pytest
from PySide6.QtCore import QObject, Signal

from railcap_engine.files.examples import load_example
from railcap_engine.reports.document import figures_in
from railcap_engine.reports.report import build_report
from railcap_engine.reports.traction.mass_sheet import SHEET as MASS
from railcap_engine.working import walk
from railcap_gui.printing.word_copy import write_report_docx
from railcap_gui.printing.working import formula_pieces
from railcap_gui.shell.working_panel import WorkingPanel


class Signals(QObject):
    working_requested = Signal(object)


@pytest.fixture(scope="module")
def figures():
    blocks = MASS.results(load_example("angren-pop"))
    return [figure for figure in walk(figures_in(blocks)) if figure.formula][:100]


def test_a_hundred_formulas_for_paper(benchmark, figures):
    benchmark.extra_info["target"] = "0.5 s"
    pieces = benchmark(lambda: [formula_pieces(figure, 670, "(1)") for figure in figures])
    assert len(pieces) == 100


def test_a_hundred_figures_in_the_working_panel(benchmark, qtbot, figures):
    benchmark.extra_info["target"] = "1 s"
    session = Signals()
    panel = WorkingPanel(session)
    qtbot.addWidget(panel)
    panel.resize(340, 600)
    with qtbot.waitExposed(panel):
        panel.show()

    def show_each():
        for figure in figures:
            panel.show_figure(figure)
            panel.viewport().repaint()

    benchmark(show_each)
    assert panel.figure is figures[-1]


def test_word_copy(benchmark, tmp_path):
    benchmark.extra_info["target"] = "5 s for Angren – Pop"
    report = build_report(load_example("angren-pop"))
    benchmark.pedantic(write_report_docx, (report, tmp_path / "r.docx"), rounds=3)
    assert docx.Document(tmp_path / "r.docx").inline_shapes
