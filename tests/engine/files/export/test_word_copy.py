import base64
import io
import zipfile

import docx
import pytest

from railcap_engine.files.export.word.report_file import Painter, note_docx
from railcap_engine.files.export.word.word_file import Picture
from railcap_engine.i18n import in_language
from railcap_engine.model.project import Project
from railcap_engine.model.report import ReportForm, Signatory
from railcap_engine.reports.chart import Axis, Chart
from railcap_engine.reports.document import Heading, Row, Table, Workings
from railcap_engine.reports.note.structure import (
    GraphSheet,
    Note,
    NumberedFigure,
    NumberedFormula,
    NumberedTable,
    Prose,
    Section,
)
from railcap_engine.working import Figure, calculated, total

DOT = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg=="
)
PAIRS = calculated(
    "Pairs", "N", None, "floor((1440 - window) / period)",
    {"window": Figure("Window", "t_w", 60, "min"), "period": Figure("Period", "T", 72, "min")},
)  # fmt: skip
TABLE = Table("", ("Section", "Pairs"), [Row(("A – B", PAIRS), marked=True), Row(("B – C", 21.5))])


def picture(_, width_mm, height_mm):
    return Picture(DOT, width_mm, height_mm / 4, "")


def written(*sections, conclusion=(), form=None, subject="A – C"):
    note = Note(subject, form or ReportForm(), conclusion, [Prose("Assumed.")], sections)
    return docx.Document(io.BytesIO(note_docx(note, Painter(picture, picture))))


def section(*items, title="Capacity"):
    return Section("capacity", "1", title, items)


def styled(document, style):
    return [paragraph.text for paragraph in document.paragraphs if paragraph.style.name == style]


def texts(document, path):
    found = document.element.xpath(path)
    return ["".join(part.text for part in one.iter("{*}t")) for one in found]


def test_the_headings_are_words_own_and_the_contents_lead_to_them():
    appendix = Section("inputs", "Appendix A", "Inputs", [Prose("None.")], is_appendix=True)
    document = written(section(Heading("Period"), Prose("Text.")), appendix)
    headings = ["1 Capacity", "Appendix A. Inputs"]
    assert styled(document, "Heading 1") == styled(document, "toc 1") == headings
    assert styled(document, "Heading 2") == ["Period"]
    body = document.element
    assert body.xpath("//w:instrText/text()")[0].split()[0] == "TOC"
    assert body.xpath("//w:hyperlink/@w:anchor") == body.xpath("//w:bookmarkStart/@w:name")
    assert texts(document, "//w:p[w:pPr/w:pageBreakBefore]") == [
        "Assumed.",
        "Contents",
        headings[1],
    ]


def test_a_table_has_its_caption_and_a_heading_row_that_repeats():
    document = written(section(NumberedTable("Table 1 — Capacity", TABLE)))
    table = document.tables[-1]
    cells = [[cell.text for cell in row.cells] for row in table.rows]
    assert cells == [["Section", "Pairs"], ["A – B", "19"], ["B – C", "21.5"]]
    assert texts(document, "//w:tr[w:trPr/w:tblHeader]") == ["SectionPairs"]
    assert styled(document, "Caption") == ["Table 1 — Capacity"]


def test_a_formula_is_an_equation_with_real_fractions():
    with in_language("ru"):
        document = written(section(NumberedFormula(PAIRS, "(1)")))
    assert texts(document, "//m:f/m:num") == ["1440−tw", "1440−60"]
    assert texts(document, "//m:f/m:den") == ["T", "72"]
    assert texts(document, "//m:oMath")[0].endswith("=19,17; принимаем 19")
    assert styled(document, "Where")[0] == "где\ttw\t—\twindow, 60 min;"
    assert document.styles.element.xpath("//w:lang/@w:val") == ["ru-RU"]


def test_a_long_sum_is_a_sigma_and_a_long_equation_takes_several_lines():
    lengths = [Figure(f"Length: {name}", "L", 10) for name in "ABC"]
    inputs = {key: Figure(key, key, 12345.678) for key in "abcd"}
    long = calculated("Long", "y", None, "a * b - c * d + a * c - b * d + a * d - b * c", inputs)
    document = written(section(Workings("", [total("Length", "L", "km", lengths), long])))
    assert texts(document, "//m:nary/m:e") == ["Li"]
    assert [cell.text for cell in document.tables[-1].rows[-1].cells] == ["Total", "30"]
    assert len(texts(document, "//m:oMath")) > 2


def test_a_wide_table_and_the_graph_have_paper_of_their_own():
    wide = Table("", ["Heading"] * 20, [Row([1.0] * 20)])
    graph = Section("graph", "Appendix A", "Graph", [GraphSheet(Project())], is_appendix=True)
    figure = NumberedFigure("Figure 1", [Chart("", Axis(), Axis(), [])] * 2)
    document = written(section(figure, NumberedTable("Table 1", wide), Prose("After.")), graph)
    papers = [(round(one.page_width.mm), round(one.page_height.mm)) for one in document.sections]
    assert papers == [(210, 297), (297, 210), (210, 297), (420, 297)]
    assert len(document.inline_shapes) == 3
    assert all("PAGE" in one.footer._element.xml for one in document.sections)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ('{ INCLUDETEXT "x" } <w:p/> & {name}', '{ INCLUDETEXT "x" } <w:p/> & {name}'),
        ("A\x00\x13B\x15\ud800", "A\ufffd\ufffdB\ufffd\ufffd"),
        ("x" * 300, "x" * 300),
    ],
)
def test_users_text_stays_text(typed, shown):
    form = ReportForm.model_construct(
        organisation=typed, signatories=(Signatory.model_construct(position="Chief", name=typed),)
    )
    formula = calculated(typed, "y", typed, "2 * a", {"a": Figure(typed, "a", 1)})
    table = NumberedTable(typed, Table("", [typed], [Row([typed])]))
    items = (table, Prose(typed), NumberedFormula(formula, "(1)"))
    document = written(section(*items, title=typed), form=form, subject=typed)
    assert texts(document, "//w:p").count(shown) == 7
    assert [one.split()[0] for one in document.element.xpath("//w:instrText/text()")] == ["TOC"]


def test_every_style_in_use_is_defined_and_nothing_of_the_template_is_left():
    note = Note("A – C", ReportForm(), [], [], [section(NumberedFormula(PAIRS, "(1)"))])
    content = io.BytesIO(note_docx(note, Painter(picture, picture)))
    document = docx.Document(content)
    used = set(document.element.xpath("//w:pStyle/@w:val | //w:tblStyle/@w:val"))
    assert used <= {style.style_id for style in document.styles}
    with zipfile.ZipFile(content) as parts:
        assert b"python-docx" not in parts.read("docProps/core.xml")
