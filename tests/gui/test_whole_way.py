from pypdf import PdfReader

from railcap_engine.files.inputs import read_inputs
from tests.support.jobs import finish_jobs
from tests.support.lines import DATA
from tests.support.user import (
    answering,
    click,
    new_project,
    open_page,
    press,
    type_in_cell,
    type_setting,
)


def test_from_a_table_to_the_printed_sheet(window, tmp_path):
    with answering(window, DATA / "angren-pop" / "sections-timetable.csv", "Import"):
        click(window.start_page.buttons["import"])
    assert window.current_page == "overview"
    page = open_page(window, "capacity")

    def sentence():
        return page.results.views[0].sentence.text()

    for key, text in (("scheme", "III"), ("accel_min", "3"), ("decel_min", "3")):
        type_setting(page.settings, key, text)
    today = "17.83 pairs a day, limited by Kul – Orzu"
    assert sentence() == today
    type_in_cell(page.sections, 2, 2, "39")
    assert sentence() == "16.04 pairs a day, limited by Orzu – Chodak"  # 1283.4 / 80
    press("Ctrl+Z")
    assert sentence() == today

    project, saved = window.session.project, tmp_path / "Участок 1.railcap"
    with answering(window, saved):
        press("Ctrl+S")
    new_project(window)
    assert window.session.project.line.sections == ()
    with answering(window, saved):
        press("Ctrl+O")
    assert window.current_page == "overview"
    open_page(window, "capacity")
    assert (window.session.project, sentence()) == (project, today)

    workbook, sheet = tmp_path / "data.xlsx", tmp_path / "sheet.pdf"
    with answering(window, workbook):
        window.named_actions["export"].trigger()
    finish_jobs(window)
    assert read_inputs([workbook]).project == project
    with answering(window, sheet):
        press("Ctrl+Shift+P")
    finish_jobs(window)
    text = " ".join(" ".join(paper.extract_text() for paper in PdfReader(sheet).pages).split())
    for expected in (today, "1283.4", "Input data", "Page 1 of", "Checked by"):
        assert expected in text
