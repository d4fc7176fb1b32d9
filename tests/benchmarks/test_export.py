"""Workbooks and PDFs of a line of the usual length, and of one ten and a hundred times as long."""

import pytest
from pypdf import PdfReader

from railcap_engine.files.examples import load_example
from railcap_engine.files.export import write_project_workbook, write_report_workbook
from railcap_engine.model.edits import with_settings
from railcap_engine.planning.plan.cheapest_plan import staged_plan
from railcap_engine.reports.line.sheet import SHEET
from railcap_engine.reports.report import build_report, report_outline
from railcap_gui.printing.output import write_pdf
from tests.support.lines import line_of
from tests.support.office import row_named, values_of


def line(sections):
    times = [(20 + n % 7, 22 + n % 5) for n in range(sections - 1)] + [(35, 37)]
    return with_settings(line_of(times), scheme="I", mass_even_t=2400, mass_odd_t=2200)


@pytest.mark.parametrize("sections", [100, 1000])
def test_project_workbook(benchmark, sections, tmp_path):
    benchmark.extra_info["target"] = "1 s for 1,000 sections"
    benchmark.pedantic(write_project_workbook, (line(sections), tmp_path / "p.xlsx"), rounds=3)
    assert values_of(tmp_path / "p.xlsx")["Sections"].max_row == sections + 1


@pytest.mark.parametrize("sections", [10, 100, 1000])
def test_result_workbook(benchmark, sections, tmp_path):
    benchmark.extra_info["target"] = "1 s for 100 sections"
    report = build_report(line(sections), [SHEET])
    benchmark.pedantic(write_report_workbook, (report, tmp_path / "r.xlsx"), rounds=3)
    sheet = values_of(tmp_path / "r.xlsx").active
    assert row_named(sheet, "Throughput")[1] == pytest.approx(1380 * 0.93 / (35 + 37 + 8))


@pytest.mark.parametrize("sections", [10, 100, 1000])
def test_pdf(benchmark, sections, tmp_path):
    benchmark.extra_info["target"] = "1 s for 100 sections"
    report = build_report(line(sections), [SHEET])
    benchmark.pedantic(write_pdf, (report, tmp_path / "r.pdf"), rounds=3)
    pages = PdfReader(tmp_path / "r.pdf").pages
    benchmark.extra_info["pages"] = len(pages)
    assert "16.04" in pages[0].extract_text()


@pytest.mark.parametrize("plan", ["found already", "searched for"])
@pytest.mark.parametrize(("extent", "target"), [("brief", "1 s"), ("whole", "5 s")])
def test_angren_pop_note(benchmark, extent, target, plan, tmp_path):
    """Each round has a newly opened project. The window finds the plan on the Scenarios page."""

    def opened():
        project = with_settings(load_example("angren-pop"), brief_report=extent == "brief")
        if plan == "found already":
            staged_plan(project)
        return (report_outline(project), tmp_path / "r.pdf"), {}

    benchmark.extra_info["target"] = target
    benchmark.pedantic(write_pdf, setup=opened, rounds=3, warmup_rounds=1)
    pages = PdfReader(tmp_path / "r.pdf").pages
    benchmark.extra_info["pages"] = len(pages)
    assert (len(pages) == 2) == (extent == "brief")
    assert "17.83" in pages[0].extract_text()
