import re
import zipfile

import openpyxl
import pytest
import xlsxwriter

from railcap_engine.files.export import open_own_workbook, write_copy_with_results
from railcap_engine.files.importing.readers.opening import open_file
from railcap_engine.files.inputs import read_inputs
from railcap_engine.model.problems import InputError
from railcap_engine.reports.report import build_report
from tests.support.file_formats import Shown, as_strict, parts_of, write_table, zipped
from tests.support.lines import angren_pop
from tests.support.office import recalculated, row_named, values_of

LISTS = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


@pytest.fixture
def report():
    return build_report(angren_pop())


@pytest.fixture
def own(tmp_path):
    """With a chart, a note, a formula, formats and names, and a sheet named like one of ours."""
    path = tmp_path / "own.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Sections")
        sheet.write_row(0, 0, ["From", "To", "Even, min", "Odd, min"], book.add_format({"bold": 1}))
        sheet.write_row(1, 0, ["A", "B", 20])
        sheet.write_formula("D2", "=C2+1", book.add_format({"num_format": "0.000"}), 21)
        sheet.write_comment("C2", "measured")
        red = book.add_format({"font_color": "red"})
        sheet.conditional_format("C2", {"type": "no_blanks", "format": red})
        chart = book.add_chart({"type": "column"})
        chart.add_series({"values": "=Sections!$C$2:$D$2"})
        sheet.insert_chart("F2", chart)
        book.define_name("Times", "=Sections!$C$2:$D$2")
    return path


def copied(source, report, name="copy.xlsx"):
    write_copy_with_results(open_own_workbook(source), report, source.with_name(name))
    return source.with_name(name)


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    change(parts)
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return path


def test_every_part_of_the_users_workbook_is_kept_byte_for_byte(own, report):
    before = own.read_bytes()
    assert open_own_workbook(own).losses == []
    with zipfile.ZipFile(own) as old, zipfile.ZipFile(copied(own, report)) as new:
        assert {name for name in old.namelist() if old.read(name) != new.read(name)} == LISTS
    assert own.read_bytes() == before


def test_both_sides_keep_their_cell_format_and_their_stored_values(own, report):
    book = values_of(copied(own, report))
    assert book.sheetnames[:4] == ["Sections", "Summary", "Line capacity", "Working"]
    assert (book["Sections"]["D2"].value, book["Sections"]["D2"].number_format) == (21, "0.000")
    assert book["Sections"]["A1"].font.b
    figure = next(row[1] for row in book["Line capacity"] if row[0].value == "Throughput")
    assert figure.value == pytest.approx(17.825)
    assert (figure.number_format, figure.font.b, figure.font.name) == ("0.00", True, "Arial")
    assert len(book["Line capacity"]._charts) == 1
    assert "Times" in book.defined_names


def test_the_copy_imports_as_the_original_did_even_with_results_added_twice(own, report):
    twice = copied(copied(own, report), report, "twice.xlsx")
    assert "Line capacity (2)" in values_of(twice).sheetnames
    assert read_inputs([twice]).project == read_inputs([own]).project


def test_the_added_sheets_are_live(own, report, tmp_path):
    path = copied(own, report)
    book = openpyxl.load_workbook(path)
    book["Sections (data)"]["D3"] = 38
    [book] = recalculated([book], tmp_path)
    assert row_named(book["Line capacity"], "Throughput")[1] == pytest.approx(1380 * 0.93 / 80)


def test_a_workbook_whose_xml_has_prefixes(own, report):
    def prefix(parts):
        for name in ("xl/workbook.xml", "xl/styles.xml"):
            parts[name] = re.sub(r"<(/?)(\w)", r"<\1x:\2", parts[name]).replace(
                "xmlns=", "xmlns:x="
            )

    book = values_of(copied(rewritten(own, prefix), report))
    assert row_named(book["Line capacity"], "Freight pairs")[1] == 11


def test_macros_are_kept_and_need_their_suffix(own, report):
    def add_macros(parts):
        parts["xl/vbaProject.bin"] = "code"
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(
            "openxmlformats-officedocument.spreadsheetml.sheet.main",
            "ms-excel.sheet.macroEnabled.main",
        )

    rewritten(own, add_macros)
    with pytest.raises(InputError, match=r"End it with one of: \.xlsm"):
        copied(own, report)
    with zipfile.ZipFile(copied(own, report, "copy.xlsm")) as archive:
        assert archive.read("xl/vbaProject.bin") == b"code"


def test_what_cannot_be_kept_is_known_beforehand(own, report, tmp_path):
    rewritten(own, lambda parts: parts.update({"_xmlsignatures/sig1.xml": "<Signature/>"}))
    assert "digital signature" in str(open_own_workbook(own).losses[0])
    table = tmp_path / "times.csv"
    table.write_text('From,To,"Even, min","Odd, min"\n=A,B,20,21\n')
    assert "Only its values" in str(open_own_workbook(table).losses[0])
    assert values_of(copied(table, report))["times"]["A2"].value == "=A"


def test_the_original_is_never_overwritten_and_a_damaged_one_is_refused(own, report):
    with pytest.raises(InputError, match="would be overwritten"):
        copied(own, report, own.name)
    own.write_bytes(own.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        open_own_workbook(own)


def test_a_strict_workbook_is_refused_with_the_cure(own):
    own.write_bytes(as_strict(own.read_bytes()))
    with pytest.raises(InputError, match=r"Strict Open XML.*Save it in Excel as an ordinary"):
        open_own_workbook(own)


def test_a_workbook_with_backslashes_keeps_its_formulas(own, report):
    parts = parts_of(own.read_bytes())
    own.write_bytes(zipped({name.replace("/", "\\"): text for name, text in parts.items()}))
    assert openpyxl.load_workbook(copied(own, report))["Sections"]["D2"].value == "=C2+1"


def test_precision_as_displayed_is_turned_off_and_said(own, report):
    def round_as_displayed(parts):
        book = parts["xl/workbook.xml"]
        parts["xl/workbook.xml"] = book.replace("<calcPr", '<calcPr fullPrecision="0"')

    [loss] = open_own_workbook(rewritten(own, round_as_displayed)).losses
    assert "precision as displayed" in str(loss)
    assert "fullPrecision" not in parts_of(copied(own, report).read_bytes())["xl/workbook.xml"]


def test_a_copy_of_values_keeps_what_their_formats_say(report, tmp_path):
    row = [Shown(0.25, "0%", ""), Shown(9, '0" ‰"', ""), Shown(17.5 / 1440, "mm:ss", "")]
    source = write_table(tmp_path, "table.xlsb", [row])
    before, after = (open_file(path).sheets[0].rows[0] for path in (source, copied(source, report)))
    assert [(type(c), c) for c in after.values()] == [(type(c), c) for c in before.values()]
