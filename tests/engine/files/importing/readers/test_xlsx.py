"""Workbooks as other programs write them, against python-calamine cell for cell."""

import csv
import datetime
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.files.importing.readers.opening import open_file
from railcap_engine.files.inputs import read_inputs
from tests.support.file_formats import as_strict, parts_of, xlsx, zipped
from tests.support.import_sheets import values
from tests.support.office import cells_of
from tests.support.paths import SHARED, TEST_DATA

FAULTS = TEST_DATA / "importing" / "faults"
TIMETABLE = SHARED / "public" / "timetables" / "moscow-golitsyno-timetable.csv"
SHEET, STRINGS = "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"
ROWS = [["Перегон", None, "a & b"], [], [12.4, True, "два\nслова"], [None, -3, "007"]]


def ours(path):
    return {
        (sheet.name, row + 1, column + 1): cell
        for sheet in open_file(path).sheets
        for row, cells in sheet.rows.items()
        for column, cell in cells.items()
    }


def calamines(content):
    cells = (
        (name, cell, cell.value.strip() if isinstance(cell.value, str) else cell.value)
        for name, rows in cells_of(content).items()
        for row in rows
        for cell in row
    )
    return {(name, c.row, c.column): value for name, c, value in cells if value not in (None, "")}


def changed(part, pattern, new):
    def change(parts):
        text, count = re.subn(pattern, new, parts[part])
        assert count
        return parts | {part: text}

    return change


def prefixed(parts):
    return parts | {
        name: re.sub(r"<(/?)(\w)", r"<\1x:\2", parts[name]).replace("xmlns=", "xmlns:x=")
        for name in (SHEET, STRINGS, "xl/workbook.xml", "xl/styles.xml")
    }


SPELLINGS = {
    "ordinary": lambda parts: parts,
    "strict": lambda parts: parts_of(as_strict(zipped(parts))),
    "prefixes": prefixed,
    "capitals": lambda parts: {n.replace("shared", "Shared"): text for n, text in parts.items()},
    "backslashes": lambda parts: {n.replace("/", "\\"): text for n, text in parts.items()},
    "no styles": lambda parts: {n: text for n, text in parts.items() if "styles" not in n},
    "UTF-16": lambda parts: parts | {STRINGS: parts[STRINGS].replace("-8", "-16").encode("utf-16")},
    "whole paths": changed("xl/_rels/workbook.xml.rels", 'Target="', 'Target="/xl/'),
    "odd styles": changed("xl/styles.xml", "<fill>.*?</fill>", '<fill/><fill rgb="F"/>'),
    "rows in pieces": changed(
        SHEET, r'(?<=</c>)<c r="([A-Z](\d))"', r'</row><row r="\2"><c r="\1"'
    ),
    "unnumbered rows": changed(SHEET, r'<row r="\d+"', "<row"),
    "text and runs": changed(STRINGS, "<t>Пере(.*?)</t>", r"<t>Пере</t><r><t>\1</t></r>"),
    "phonetic hints": changed(STRINGS, "</si>", '<rPh sb="0" eb="1"><t>x</t></rPh></si>'),
    "inline text": changed(SHEET, 't="s"><v>0</v>', 't="inlineStr"><is><t>Перегон</t></is>'),
    "a macro module": changed("xl/workbook.xml", "<sheets>", '<sheets><sheet name="M" r:id=""/>'),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_however_a_workbook_is_spelled(tmp_path, spelling):
    content = xlsx(ROWS)
    (tmp_path / "a.xlsx").write_bytes(zipped(SPELLINGS[spelling](parts_of(content))))
    assert ours(tmp_path / "a.xlsx") == calamines(content)


@pytest.mark.parametrize(
    "name",
    [
        *("row-in-pieces", "text-then-runs", "shared-strings-case", "backslash-parts"),
        *("empty-fill", "short-colour", "dialog-sheet", "strict"),
    ],
)
def test_sound_workbooks_that_openpyxl_misreads(name):
    path = FAULTS / f"{name}.xlsx"
    assert len(ours(path)) >= 12
    assert ours(path) == calamines(path.read_bytes())


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    st.lists(
        st.lists(
            st.none() | st.floats(-1e9, 1e9) | st.text("aя<&\"' \n1,_x0", max_size=9), max_size=30
        ),
        max_size=12,
    )
)
def test_any_cells(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "any.xlsx"
    path.write_bytes(xlsx([["first"], *rows]))
    assert ours(path) == calamines(path.read_bytes())


@pytest.mark.skipif(not TIMETABLE.exists(), reason="the public timetable is absent")
def test_a_printed_timetable_of_many_columns(tmp_path):
    rows = list(csv.reader(TIMETABLE.read_text("utf-8").splitlines()))
    (tmp_path / "a.xlsx").write_bytes(content := as_strict(xlsx(rows)))
    assert ours(tmp_path / "a.xlsx") == calamines(content)


@pytest.mark.parametrize(
    ("stored", "cell"),
    [
        ("2025-12-09T09:00:00Z", datetime.datetime(2025, 12, 9, 9)),
        ("07:40:00.000", datetime.time(7, 40)),
        ("PT26H30M", datetime.timedelta(minutes=1590)),
    ],
)
def test_the_dates_of_a_strict_workbook(tmp_path, stored, cell):
    parts = changed(SHEET, "><v>1<", f' t="d"><v>{stored}<')(parts_of(as_strict(xlsx([[1]]))))
    (tmp_path / "a.xlsx").write_bytes(zipped(parts))
    assert list(ours(tmp_path / "a.xlsx").values()) == [cell]


@pytest.mark.parametrize(
    "name", ["excel95-no-codepage.xls", "html.xls", "web-archive.xls", "running-times.docx"]
)
def test_samples_of_other_formats(name):
    sections = read_inputs([FAULTS / name]).project.line.sections
    assert values(sections, "from_station", "length_km", "even_min", "odd_min") == [
        ("Алмазар", 12.4, 17, 19),
        ("Бешкент", 15.1, 22, 21),
    ]


def test_samples_of_xml_shares_long_dwells_and_footnotes():
    first = read_inputs([FAULTS / "xml2003.xls"]).project.line.sections[0]
    assert (first.from_station, first.even_min, first.odd_min) == ("Коксу", 14, 13)
    assert read_inputs([FAULTS / "packet-share.xls"]).project.line.sections[1].packet_share == 0.6
    log = read_inputs([FAULTS / "dwell-over-a-day.ods"]).project.station_studies.train_log
    assert sum(row.dwell_min for row in log) == 1635
    marked = open_file(FAULTS / "footnote-mark.xlsx").sheets[0].cell(1, 2)
    assert (marked.plain, marked.raised) == ("17", "1")
