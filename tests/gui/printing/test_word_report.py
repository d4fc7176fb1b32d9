import re

import docx
import pytest
from pypdf import PdfReader

from railcap_engine.files.examples import load_example
from railcap_engine.i18n import in_language
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.reports.line.sheet import SHEET as CAPACITY
from railcap_engine.reports.note.assembly import calculation_note
from railcap_engine.reports.report import build_report
from railcap_gui.printing import blocks
from railcap_gui.printing.output import write_pdf
from railcap_gui.printing.word_copy import write_report_docx
from tests.support.office import text_in_writer

A3_WIDTH_PT = 1190


def decimals_in(text):
    """The numbers with a decimal comma: the figures, and not the pages' or the tables' numbers."""
    return set(re.findall(r"\d+,\d+", text))


def text_of(path):
    return " ".join(part.text for part in docx.Document(path).element.iter("{*}t"))


@pytest.mark.parametrize(
    ("example", "sheets"), [("bukhara-miskin", [CAPACITY]), ("station-q", None)]
)
def test_the_word_copy_has_the_same_figures_as_the_pdf(example, sheets, tmp_path, monkeypatch):
    # The lettering of a chart or of the A3 graph is text in the PDF, and part of a picture in Word.
    monkeypatch.setattr(blocks.ChartPainter, "paint", lambda *_: None)
    report = build_report(load_example(example), sheets)
    with in_language("ru"):
        write_pdf(report, tmp_path / "r.pdf")
        write_report_docx(report, tmp_path / "r.docx")
        headings = [str(section.heading) for section in calculation_note(report).sections]
    pages = PdfReader(tmp_path / "r.pdf").pages
    printed = " ".join(page.extract_text() for page in pages if page.mediabox.width < A3_WIDTH_PT)
    assert decimals_in(text_of(tmp_path / "r.docx")) == decimals_in(printed)
    assert len(decimals_in(printed)) > 20
    paragraphs = docx.Document(tmp_path / "r.docx").paragraphs
    assert [one.text for one in paragraphs if one.style.name == "Heading 1"] == headings


def test_libreoffice_shows_the_figures_and_reads_every_equation(tmp_path):
    path = tmp_path / "отчёт.docx"
    with in_language("ru"):
        write_report_docx(build_report(load_example("bukhara-miskin"), [CAPACITY]), path)
    assert docx.Document(path).inline_shapes
    shown = text_in_writer(path)
    assert "принимаем" in shown
    assert "¿" not in shown  # its mark for an equation that it cannot read
    assert [one for one in decimals_in(text_of(path)) if one not in "".join(shown.split())] == []


def test_the_command_line_writes_it(railcap, tmp_path):
    path = tmp_path / "r.docx"
    assert railcap("report", "example:station-q", "-o", path, "--lang", "uz").status == 0
    assert docx.Document(path).core_properties.language == "uz-Latn-UZ"


def test_a_report_that_cannot_be_made_leaves_the_old_file(tmp_path):
    path = tmp_path / "r.docx"
    path.write_bytes(b"old")
    with pytest.raises(InputError):
        write_report_docx(build_report(Project()), path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
