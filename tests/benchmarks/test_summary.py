"""The summary with its suggestions, and the Overview page after an edit."""

import itertools

import pytest
from PySide6.QtWidgets import QApplication

from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.reports.summary.sheet import summary_blocks
from tests.support.lines import changed_row, line_of
from tests.support.scenario_projects import example


def long_line(sections):
    """The example's trains, rolling stock and forecast on a longer line with typed grades."""
    project = with_settings(example("angren-pop"), scheme="chain", grade_even=26.1, grade_odd=27.8)
    for key in ("profile_elements", "stations", "scenarios", "measures", "no_building"):
        project = with_rows(project, key, ())
    times = [(15 + n % 11, 16 + n % 7) for n in range(sections)]
    return with_rows(project, "sections", line_of(times).line.sections)


@pytest.mark.parametrize(("sections", "target"), [(20, "100 ms"), (100, "")])
def test_summary_with_suggestions(benchmark, sections, target):
    project, edits = long_line(sections), itertools.count()

    def edited():
        return (changed_row(project, "sections", 2, even_min=17 + next(edits) / 100),), {}

    blocks = benchmark.pedantic(summary_blocks, setup=edited, rounds=10, warmup_rounds=1)
    benchmark.extra_info["target"] = target
    assert any(len(getattr(block, "rows", ())) >= 5 for block in blocks[:-1])


@pytest.mark.parametrize("sections", [7, 39])
def test_edit_to_repainted_overview(benchmark, window, sections):
    project = example("angren-pop") if sections == 7 else long_line(sections)
    window.session.open(project)
    window.show_page("overview")
    minutes = itertools.count(60)

    def edit():
        window.session.edit(changed_row(project, "sections", 2, even_min=next(minutes)), "edit")
        QApplication.processEvents()

    benchmark.extra_info["target"] = "50 ms"
    benchmark.pedantic(edit, rounds=20, warmup_rounds=2)
    sentence = window.workspace.page("overview").banner.answer.sentence.text()
    assert project.line.sections[2].name in sentence
