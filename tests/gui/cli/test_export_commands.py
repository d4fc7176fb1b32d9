import json
import os
import subprocess
import sys

import openpyxl
import pytest
from pypdf import PdfReader

from railcap_engine.files.examples import load_example
from railcap_engine.files.project_file import open_project, save_project
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables
from tests.support.lines import DATA, line_of
from tests.support.office import row_named, texts_of, values_of
from tests.support.paths import ROOT

SECTIONS = DATA / "angren-pop" / "sections-timetable.csv"


def test_a_pdf_needs_no_display(tmp_path):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in hidden}
    command = [sys.executable, "-m", "railcap_gui", "report", SECTIONS, "-o", tmp_path / "r.pdf"]
    done = subprocess.run(command, env=environment, cwd=ROOT, capture_output=True, timeout=120)
    assert done.returncode == 0, done.stderr
    assert "Kushminor" in PdfReader(tmp_path / "r.pdf").pages[0].extract_text()


def test_a_report_takes_settings_a_language_and_a_choice_of_sheets(railcap, tmp_path):
    path = tmp_path / "r.XLSX"
    options = ("--set", "window_min=0", "--lang", "ru", "--sheet", "capacity")
    assert railcap("report", "example:angren-pop", "-o", path, *options).status == 0
    sheet = values_of(path).worksheets[0]
    assert row_named(sheet, "Наличная пропускная способность")[1] == pytest.approx(1440 * 0.93 / 72)


def test_a_report_names_its_scenario(railcap, tmp_path):
    name = load_example("angren-pop").planning.scenarios[0].name
    options = ("--scenario", name, "--sheet", "capacity")
    assert railcap("report", "example:angren-pop", "-o", tmp_path / "r.xlsx", *options).status == 0
    assert f"Angren – Pop. Scenario: {name}" in texts_of(values_of(tmp_path / "r.xlsx").active)


def test_results_go_into_a_copy_with_a_warning_of_what_is_lost(railcap, tmp_path):
    outcome = railcap("report", SECTIONS, "--add-to", SECTIONS, "-o", tmp_path / "copy.xlsx")
    assert outcome.status == 0
    assert "Only its values" in outcome.err
    assert values_of(tmp_path / "copy.xlsx").sheetnames[:2] == [SECTIONS.stem, "Summary"]


def test_converting_there_and_back_changes_nothing(railcap, tmp_path):
    book, project = tmp_path / "p.xlsx", tmp_path / "p.railcap"
    assert railcap("convert", "example:angren-pop", "-o", book, "--lang", "uz").status == 0
    assert railcap("convert", book, "-o", project).status == 0
    assert open_project(project) == load_example("angren-pop")


def test_a_result_workbook_is_an_input_too(railcap, tmp_path):
    path = tmp_path / "r.xlsx"
    railcap("report", "example:angren-pop", "-o", path, "--sheet", "capacity")
    assert json.loads(railcap("capacity", path, "--json").out)["freight_pairs"] == 11


def test_a_half_filled_project_converts_but_is_not_reported(railcap, tmp_path):
    save_project(line_of([(20, None)]), source := tmp_path / "half.railcap")
    assert railcap("convert", source, "-o", tmp_path / "p.xlsx").status == 0
    outcome = railcap("report", source, "-o", tmp_path / "r.pdf")
    assert (outcome.status, "row 1" in outcome.err) == (2, True)
    assert not (tmp_path / "r.pdf").exists()


@pytest.mark.parametrize("name", ["r.pdf", "r.xlsx"])
def test_an_empty_project_has_nothing_to_report(name, railcap, tmp_path):
    save_project(Project(), source := tmp_path / "empty.railcap")
    outcome = railcap("report", source, "-o", tmp_path / name)
    assert (outcome.status, "nothing to report" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("report", "-o", "r.odt"), ".pdf, .docx, .xlsx"),
        (("convert", "-o", "p.pdf"), ".railcap, .xlsx"),
        (("report", "-o", "r.pdf", "--sheet", "stations"), "Use one of: overview, capacity"),
        (("convert", "-o", "absent/p.xlsx"), "p.xlsx"),
    ],
)
def test_a_refusal_names_the_cure_and_writes_nothing(words, cause, railcap, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = railcap(words[0], SECTIONS, *words[1:])
    assert (outcome.status, cause in outcome.err) == (2, True)
    assert list(tmp_path.iterdir()) == []


def test_an_input_workbook_is_not_overwritten(railcap, tmp_path):
    railcap("convert", SECTIONS, "-o", path := tmp_path / "mine.xlsx")
    before = path.read_bytes()
    assert "would be overwritten" in railcap("report", path, "-o", path).err
    assert path.read_bytes() == before


def test_a_template_has_the_tables_that_a_sheet_needs(railcap, tmp_path):
    assert railcap("template", "-o", tmp_path / "t.xlsx", "--sheet", "capacity").status == 0
    names = values_of(tmp_path / "t.xlsx").sheetnames
    assert {"Sections", "Stations", "Settings"} <= set(names)
    assert "Signatories" not in names


def test_a_sheets_template_has_what_the_sheet_reads(railcap, tmp_path):
    path = tmp_path / "blank.xlsx"
    assert railcap("template", "--sheet", "stations", "-o", path).status == 0
    book = openpyxl.load_workbook(path)
    texts = {cell for sheet in book for row in sheet.values for cell in row} | {*book.sheetnames}
    assert str(tables()["facilities"].about.title) in texts
    assert str(settings()["departure_park"].field.about.label) in texts
    assert str(tables()["sections"].about.title) not in texts


def test_a_scenarios_brief_has_two_pages_and_the_base_beside_it(railcap, tmp_path):
    options = ("example:tashkent-yangiyer", "--brief", "--scenario", "Coupled trains", "-o")
    assert railcap("report", *options, tmp_path / "r.pdf").status == 0
    first, _ = PdfReader(tmp_path / "r.pdf").pages
    assert "against 143.8 in the base" in " ".join(first.extract_text().split())
    assert railcap("report", *options, tmp_path / "r.xlsx").status != 0
    assert not (tmp_path / "r.xlsx").exists()
