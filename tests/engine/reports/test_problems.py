"""One path for problems: a sheet has its own, and the project's that lie in what it reads."""

import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from railcap_engine.files.examples import list_examples, load_example
from railcap_engine.i18n import in_language
from railcap_engine.model.edits import enter_setting, with_settings
from railcap_engine.model.problems import Place, errors_among
from railcap_engine.model.project import Project
from railcap_engine.progress import Cancelled, watching
from railcap_engine.reports.catalogue import (
    CAPACITY,
    MASS,
    project_problems,
    quick_problems,
    sheet_inputs,
    sheet_problems,
    sheets_of,
)
from railcap_engine.reports.document import Answer, frozen_blocks
from railcap_engine.reports.report import build_report
from tests.support.frozen import mutable_parts
from tests.support.paths import ROOT


def stalling():
    return with_settings(load_example("angren-pop"), mass_even_t=9000, mass_odd_t=9000)


def test_a_stall_is_among_all_the_problems_but_not_the_quick_ones():
    project = stalling()
    assert any("stall" in str(problem) for problem in errors_among(project_problems(project)))
    assert errors_among(quick_problems(project)) == []


@pytest.mark.parametrize("problems_of", [quick_problems, project_problems])
def test_clearing_the_list_changes_no_later_answer(problems_of):
    project = enter_setting(Project(), "window_min", "long")
    problems_of(project).clear()
    assert [problem.place for problem in problems_of(project)] == [Place("window_min")]


def test_the_quick_problems_load_no_numpy():
    code = (
        "import sys\n"
        "from railcap_engine.files.examples import list_examples, load_example\n"
        "from railcap_engine.reports.catalogue import quick_problems\n"
        "for example in list_examples(): quick_problems(load_example(example.name))\n"
        "assert 'numpy' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_inputs_follow_what_is_read_even_after_the_result_was_cached():
    typed = with_settings(load_example("angren-pop"), net_ratio=0.7)
    from_mix = with_settings(typed, net_ratio=None)
    quick_problems(from_mix)
    assert "wagons" in sheet_inputs(from_mix, CAPACITY)
    assert "wagons" not in sheet_inputs(typed, CAPACITY)
    assert sheet_inputs(from_mix.model_copy(), CAPACITY) == sheet_inputs(from_mix, CAPACITY)


def test_a_mass_that_another_sheet_doubts_is_a_warning_where_tonnes_rest_on_it():
    project = stalling()
    heavy = [p for p in sheet_problems(project, MASS) if p.place == Place("mass_even_t")]
    assert heavy
    assert set(heavy) <= set(sheet_problems(project, CAPACITY))
    assert errors_among(sheet_problems(project, CAPACITY)) == []


def test_a_finding_takes_the_decimal_mark_of_the_language_that_shows_it():
    (problem,) = quick_problems(enter_setting(Project(), "unevenness", "much"))
    kept = str(Project().traffic.unevenness)
    assert kept in str(problem)
    with in_language("ru"):
        assert kept.replace(".", ",") in str(problem)


@pytest.mark.parametrize("name", [example.name for example in list_examples()])
def test_blocks_hold_no_language(name):
    project = load_example(name)
    for sheet in sheets_of(project):
        english = repr(frozen_blocks(sheet.results(project)))
        with in_language("ru"):
            assert repr(frozen_blocks(sheet.results(project.model_copy()))) == english


def test_filling_in_the_form_calculates_no_sheet_again_and_shares_nothing_mutable():
    calls = []
    sheet = replace(CAPACITY, results=lambda project: calls.append(1) or [Answer("Yes", [])])
    build_report(Project(), [sheet])
    (part,) = build_report(with_settings(Project(), organisation="Depot"), [sheet]).parts
    assert len(calls) == 1
    assert mutable_parts(part.results[0]) == []


def test_one_report_does_not_wait_for_another():
    def results(_project):
        other = threading.Thread(target=build_report, args=(Project(), [CAPACITY]), daemon=True)
        other.start()
        other.join(60)
        return [Answer("waited" if other.is_alive() else "free")]

    (part,) = build_report(Project(), [replace(CAPACITY, results=results)]).parts
    assert part.results[0].sentence == "free"


def test_a_report_tells_its_progress_and_can_be_cancelled():
    def stop_half_way(share):
        if share == 0.5:
            raise Cancelled

    with watching(stop_half_way), pytest.raises(Cancelled):
        build_report(Project(), [CAPACITY, MASS])
