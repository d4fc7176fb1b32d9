"""The printed report, read back from its PDF."""

import io
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader
from PySide6.QtGui import QPageRanges
from PySide6.QtPrintSupport import QPrinter

from railcap_engine.files.examples import load_example
from railcap_engine.i18n import in_language
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.report import ReportForm, Signatory
from railcap_engine.planning.scenarios.applying import apply_scenario
from railcap_engine.reports.chart import Axis, Chart
from railcap_engine.reports.document import Heading, Paragraph, Row, Table
from railcap_engine.reports.note.assembly import calculation_note
from railcap_engine.reports.note.numbering import Numbering
from railcap_engine.reports.note.structure import Note, Prose, Section, WritingRoom
from railcap_engine.reports.report import build_report, report_outline
from railcap_gui.printing.output import Pdf, paint_pages, write_pdf
from railcap_gui.printing.pages import paginate
from tests.support.lines import angren_pop

FRONT_PAGES = 3  # with the contents


def table(rows, columns, title="Table"):
    headings = [f"Heading{column}" for column in range(columns)]
    return Table(
        title, headings, [Row([f"r{row}c{c}" for c in range(columns)]) for row in range(rows)]
    )


def report_of(*blocks):
    """A note whose only appendix holds the blocks."""
    items = Numbering().items(blocks)
    section = Section("key", "Appendix A", "Sheet", items, is_appendix=True)
    return Note("Project", ReportForm(), [], [WritingRoom(1)], [section])


@pytest.fixture
def printed(tmp_path):
    def pages(report):
        if isinstance(report, Note):
            pdf = Pdf(report)
            list(paint_pages(report, list(paginate(report)), pdf.writer))
            return PdfReader(io.BytesIO(pdf.content())).pages[FRONT_PAGES:]
        write_pdf(report, tmp_path / "report.pdf")
        return PdfReader(tmp_path / "report.pdf").pages

    return pages


def text_of(page):
    return " ".join(page.extract_text().split())


def size_mm(page):
    return tuple(round(float(side) / 72 * 25.4) for side in page.mediabox[2:])


def test_a_long_table_repeats_its_heading_and_cuts_no_row(printed):
    texts = [text_of(page) for page in printed(report_of(table(150, 3)))]
    assert len(texts) > 2
    for number, text in enumerate(texts, FRONT_PAGES + 1):
        assert text.count("Heading0") == 1
        assert f"Page {number} of {FRONT_PAGES + len(texts)}" in text
        assert ("(continued)" in text) == (text != texts[0])
        assert re.findall(r"r(\d+)c0", text) == re.findall(r"r(\d+)c2", text)
    assert re.findall(r"r(\d+)c1", " ".join(texts)) == [str(row) for row in range(150)]


def test_a_wide_table_turns_its_page_and_the_next_turns_back(printed):
    pages = printed(report_of(table(40, 3), table(5, 15, "Wide"), table(40, 3)))
    assert [size_mm(page) for page in pages] == [(210, 297), (297, 210), (210, 297)]
    assert "Wide" in text_of(pages[1])


def test_a_table_too_wide_for_a_turned_page_is_printed_in_parts(printed):
    text = " ".join(map(text_of, printed(report_of(table(2, 40)))))
    assert re.findall(r"r1c([1-9]\d*)", text) == [str(column) for column in range(1, 40)]
    assert text.count("r1c0") > 1


def test_a_title_is_not_left_alone_on_an_upright_page_before_a_wide_table(printed):
    [page] = printed(report_of(Prose("So many"), table(5, 15)))
    assert size_mm(page) == (297, 210)


def test_a_printer_gets_upright_paper_and_only_the_pages_asked_for(tmp_path):
    report = report_of(table(40, 3), table(5, 15, "Wide"), table(120, 3))
    printer = QPrinter()
    printer.setOutputFileName(str(tmp_path / "paper.pdf"))
    printer.setPageRanges(QPageRanges.fromString("4-6"))
    assert list(paint_pages(report, list(paginate(report)), printer)) == [4, 5, 6]
    pages = PdfReader(tmp_path / "paper.pdf").pages
    assert [size_mm(page) for page in pages] == [(210, 297)] * 3
    assert "r4c14" in text_of(pages[1])


BLOCKS = st.one_of(
    st.builds(table, st.integers(0, 60), st.sampled_from([1, 3, 15])),
    st.builds(Paragraph, st.integers(0, 400).map(lambda count: "word " * count)),
    st.builds(lambda height: Chart("", Axis(), Axis(), [], height), st.integers(100, 1500)),
    st.sampled_from([Heading("Heading"), Prose("So many")]),
)


@settings(max_examples=40)
@given(st.lists(BLOCKS, max_size=6))
def test_no_page_is_overfilled_or_empty(blocks):
    for page in paginate(report_of(*blocks)):
        assert page.room >= 0
        assert any(piece.draw for piece in page.pieces)


def test_the_form_and_the_scenario_stand_on_the_sheet_as_typed(printed):
    form = {"organisation": "<b>RJU</b> & Co", "approver_position": "Head", "approver_name": "A. B"}
    project = with_settings(angren_pop(), **form)
    project = with_rows(project, "signatories", [Signatory(position="Engineer", name="C. D")])
    first, second, *_, last = map(
        text_of, printed(build_report(project, scenario="Heavier trains"))
    )
    for words in (*form.values(), "APPROVED", "Scenario: Heavier trains"):
        assert words in first
    assert re.search("Engineer.*C. D", second)
    assert "Calculated by" not in second
    assert "Heavier trains" in last


@pytest.mark.parametrize(
    ("language", "words"), [("en", "17.83 pairs"), ("ru", "17,83 пары"), ("uz", "17,83 juft")]
)
def test_numbers_follow_the_language_in_an_embedded_font_with_no_bitmap(language, words, printed):
    project = with_settings(angren_pop(), organisation="Qo‘qon Gʻ Ўзбекистон ҳ қ ғ")
    with in_language(language):
        pages = printed(build_report(project))
    assert words in " ".join(map(text_of, pages))
    assert project.report.organisation in text_of(pages[0])
    for page in pages:
        assert len(page.images) == 0
        for font in page["/Resources"]["/Font"].values():
            descriptor = font.get_object()["/DescendantFonts"][0].get_object()["/FontDescriptor"]
            assert "DejaVuSans" in descriptor["/FontName"]
            assert "/FontFile2" in descriptor


def test_the_inputs_and_the_working_can_be_left_out(printed):
    whole = " ".join(map(text_of, printed(build_report(angren_pop()))))
    project = with_settings(angren_pop(), print_inputs=False, print_working=False)
    short = " ".join(map(text_of, printed(build_report(project))))
    for words in ("Input data", "Detailed calculation"):
        assert words in whole
        assert words not in short


def test_the_note_is_approved_and_signed_once_and_its_contents_give_the_pages(printed):
    pages = printed(report_outline(load_example("angren-pop")))
    texts = [text_of(page) for page in pages]
    assert [n for n, text in enumerate(texts, 1) if "APPROVED" in text] == [1]
    assert [n for n, text in enumerate(texts, 1) if "Checked by" in text] == [2]
    for title in ("2 Mass standard", "Appendix A. Input data", "Appendix D. Train graph"):
        number = int(re.search(rf"{title} ?(\d+)", texts[2])[1])
        assert title in texts[number - 1]
    assert size_mm(pages[-1]) == (420, 297)


@pytest.mark.parametrize("name", ["angren-pop", "bukhara-miskin", "station-q", "tashkent-yangiyer"])
def test_the_brief_has_two_pages_in_every_language(name):
    project = with_settings(load_example(name), brief_report=True, approver_position="Chief")
    note = calculation_note(report_outline(project))
    for language in ("en", "ru", "uz"):
        with in_language(language):
            assert len(list(paginate(note))) == 2


def test_so_has_the_brief_of_a_scenario_with_many_warnings():
    base, name = load_example("angren-pop"), "4050 t, block post"
    project = with_settings(apply_scenario(base, name), brief_report=True)
    note = calculation_note(report_outline(project, None, name, base))
    with in_language("ru"):
        assert len(list(paginate(note))) == 2
