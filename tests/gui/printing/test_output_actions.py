import threading
from dataclasses import replace

import pytest
from docx import Document
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QPdfWriter
from PySide6.QtTest import QTest

from railcap_engine.files.export import write_project_workbook
from railcap_engine.files.inputs import read_inputs
from railcap_engine.model.project import Project
from railcap_engine.reports import report
from railcap_engine.reports.line.sheet import SHEET
from railcap_gui.printing import printer
from railcap_gui.printing.preview import ReportPreview
from tests.support import user
from tests.support.jobs import finish_jobs
from tests.support.lines import angren_pop, line_of
from tests.support.office import row_named, values_of


@pytest.fixture
def page(window):
    window.session.open(angren_pop())
    window.show_page("line")
    page = user.open_page(window, "reports")
    settle(page)
    return page


def settle(page):
    finish_jobs(page.window())
    return page.preview.view


def finished(window, words):
    finish_jobs(window)
    assert words in window.statusBar().currentMessage()


def test_the_form_shows_in_the_preview_and_on_the_pdf(window, page, tmp_path):
    before = page.preview.view.grab().toImage()
    user.type_setting(page.form, "organisation", "Kokand branch")
    user.type_in_cell(page.signatories, 0, 0, "Engineer\tA. Karimov")
    assert settle(page).grab().toImage() != before
    with user.answering(window, tmp_path / "r.pdf"):
        user.click(page.buttons["pdf"])
    finished(window, "r.pdf")
    pages = PdfReader(tmp_path / "r.pdf").pages
    assert len(pages) == len(page.preview.view.pages)
    assert "Kokand branch" in " ".join(pages[0].extract_text().split())
    assert "Karimov" in pages[1].extract_text()


def test_sheets_and_appendices_are_ticked_and_it_can_be_undone(window, page):
    count = len(page.preview.view.pages)
    for box in (page.options["print_inputs"], page.options["print_working"]):
        user.click(box, QPoint(8, box.height() // 2))
    assert 0 < len(settle(page).pages) < count
    for row in range(page.sheets.count()):
        user.click_cell(page.sheets, row, 0)
        QTest.keyClick(page.sheets, Qt.Key.Key_Space)
    assert not settle(page).pages
    with user.answering(window, "Close") as texts:
        user.press("Ctrl+P")
    assert "left out" in texts[0]
    while window.session.is_modified:
        user.press("Ctrl+Z")
    assert len(settle(page).pages) == count
    assert page.sheets.item(0).checkState() == Qt.CheckState.Checked


def test_the_form_is_typed_once_for_all_projects(window, page):
    assert not page.recall.isVisible()
    user.type_setting(page.form, "approver_name", "B. Aliyev")
    window.session.open(line_of([(20, 21)]))
    user.click(page.recall)
    assert window.session.project.report.approver_name == "B. Aliyev"


def test_an_empty_project_says_what_to_do(window, page):
    window.session.open(Project())
    assert "Enter a line or a station" in str(settle(page).message)


def test_the_preview_zooms_and_turns_pages_from_the_keyboard(page):
    view = page.preview.view
    view.setFocus()
    fitted = view.scale
    user.type_text("+")
    assert view.scale > fitted
    user.press("End")
    assert view.number == len(view.pages)


def test_the_note_is_calculated_off_the_gui_thread_and_not_again_for_the_form(page, monkeypatch):
    calls = []

    def noting(project):
        calls.append((threading.current_thread(), project))
        return SHEET.results(project)

    other_sheet = replace(SHEET, key="other", results=noting)
    monkeypatch.setattr(report, "sheets_of", lambda _: [other_sheet])
    user.type_setting(page.form, "organisation", "One")
    settle(page)
    user.type_setting(page.form, "organisation", "Two")
    assert settle(page).note.form.organisation == "Two"
    assert threading.main_thread() not in [thread for thread, _ in calls]
    assert calls[0][1] is calls[-1][1]  # so every cached result is found again


def test_one_tick_gives_the_brief_and_one_click_its_word_copy(window, page, tmp_path):
    brief = page.options["brief_report"]
    user.click(brief, QPoint(8, brief.height() // 2))
    user.type_setting(page.form, "own_words", "Agreed with the depot")
    assert len(settle(page).pages) == 2
    assert not page.options["print_inputs"].isEnabled()
    with user.answering(window, tmp_path / "r.docx"):
        user.click(page.buttons["word"])
    finished(window, "r.docx")
    assert "Agreed with the depot" in [p.text for p in Document(tmp_path / "r.docx").paragraphs]


def test_the_data_and_the_results_go_to_excel(window, page, tmp_path):
    with user.answering(window, tmp_path / "data.xlsx"):
        window.named_actions["export"].trigger()
    finished(window, "data.xlsx")
    assert read_inputs([tmp_path / "data.xlsx"]).project == window.session.project
    with user.answering(window, tmp_path / "results.xlsx"):
        user.press("Ctrl+E")
    finished(window, "results.xlsx")
    assert row_named(values_of(tmp_path / "results.xlsx").active, "Freight pairs")[1] == 11
    with user.answering(window, tmp_path / "blank.xlsx"):
        window.named_actions["template"].trigger()
    assert values_of(tmp_path / "blank.xlsx")["Sections"]["A1"].value == "From"


def test_a_file_open_in_excel_gets_another_try(window, page, tmp_path, monkeypatch):
    def held(*_):
        raise PermissionError(13, "Permission denied")

    def close_excel(dialog):
        monkeypatch.undo()
        user.click_button(dialog, "Try again")

    monkeypatch.setattr("pathlib.Path.replace", held)
    with user.answering(window, tmp_path / "r.xlsx", close_excel) as texts:
        user.click(page.buttons["export_results"])
        finished(window, "r.xlsx")
    assert "Excel" in texts[1]
    assert (tmp_path / "r.xlsx").exists()


def test_results_are_added_to_a_copy_after_saying_what_is_kept(window, page, tmp_path):
    write_project_workbook(angren_pop(), tmp_path / "mine.xlsx")
    replies = (tmp_path / "mine.xlsx", "Continue", tmp_path / "copy.xlsx")
    with user.answering(window, *replies) as texts:
        window.named_actions["add_results"].trigger()
    finished(window, "copy.xlsx")
    assert "Everything in it is kept" in texts[1]
    assert "Line capacity" in values_of(tmp_path / "copy.xlsx").sheetnames


def test_errors_are_pointed_out_before_anything_is_written(window, page):
    window.session.open(line_of([(20, None)]))
    with user.answering(window, "Cancel") as texts:
        user.click(page.buttons["pdf"])
    assert "row 1" in texts[0]


def test_the_print_preview_leads_to_the_printer(window, page, tmp_path, monkeypatch):
    paper = tmp_path / "paper.pdf"
    monkeypatch.setattr(printer, "choose_printer", lambda *_: QPdfWriter(str(paper)))

    def look_then_print(dialog):
        preview = dialog.findChild(ReportPreview)
        finish_jobs(window)
        assert preview.view.pages
        user.click_button(dialog, "Print…")

    with user.answering(window, look_then_print):
        user.press("Ctrl+F2")
    finished(window, "Sent to the printer")
    assert "17.83" in PdfReader(paper).pages[0].extract_text()
