"""Whatever is entered, half-filled or absurd, the report can be written."""

import io
import zipfile

from hypothesis import given, settings

from railcap_engine.files.export.workbook.report_workbook import report_workbook
from railcap_engine.reports.note.assembly import calculation_note
from railcap_engine.reports.report import build_report
from railcap_gui.printing.output import Pdf, paint_pages
from railcap_gui.printing.pages import paginate
from tests.support.any_project import projects
from tests.support.lines import angren_pop


@settings(max_examples=6, phases=["generate"])
@given(projects(angren_pop()))
def test_any_project_gives_a_workbook_of_finite_numbers_and_pages_that_fit(project):
    report = build_report(project)
    if not report.parts:
        return
    with zipfile.ZipFile(io.BytesIO(report_workbook(report))) as archive:
        sheets = b"".join(archive.read(name) for name in archive.namelist() if "sheets/s" in name)
    assert not any(word in sheets.lower() for word in (b"<v>nan", b"<v>inf", b"<v>-inf"))
    note = calculation_note(report)
    pages, pdf = list(paginate(note)), Pdf(note)
    assert all(page.room >= 0 for page in pages)
    assert len(list(paint_pages(note, pages, pdf.writer))) == len(pages)
