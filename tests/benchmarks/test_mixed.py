"""The studies of mixed traffic and of non-stop crossing, from nothing remembered."""

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.line.crossing.conversion import conversion_order
from railcap_engine.line.mixed.study import mixed_study
from railcap_engine.model.edits import with_rows
from railcap_engine.reports.crossing import sheet as crossing
from railcap_engine.reports.mixed import sheet as mixed_traffic


def repeated(name, times):
    project = load_example(name)
    sections = [
        section.replace(from_station=f"S{n}", to_station=f"S{n + 1}")
        for n, section in enumerate(project.line.sections * times)
    ]
    project = with_rows(with_rows(project, "stations", ()), "loops", ())
    return with_rows(project, "sections", sections)


def measure(benchmark, sheet, project):
    benchmark.extra_info["target"] = "the whole sheet in 0.05 s; 0.5 s at ten times the sections"
    benchmark.extra_info["sections"] = len(project.line.sections)
    benchmark.pedantic(
        sheet.results, setup=lambda: ((project.model_copy(deep=True),), {}), rounds=5
    )


@pytest.mark.parametrize("times", [1, 10])
def test_mixed_traffic_sheet(benchmark, times):
    project = repeated("tashkent-yangiyer", times)
    measure(benchmark, mixed_traffic.SHEET, project)
    assert mixed_study(project).wait.value == 146


@pytest.mark.parametrize("times", [1, 10])
def test_crossing_sheet(benchmark, times):
    project = repeated("bukhara-miskin", times)
    measure(benchmark, crossing.SHEET, project)
    assert conversion_order(project).stages[-1].result.period_min.value == 105
