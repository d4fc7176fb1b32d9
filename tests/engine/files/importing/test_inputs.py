"""The samples, several inputs together, and what the command line says of bad ones."""

import datetime
import json
import zipfile
from itertools import pairwise

import openpyxl
import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.files.export.workbook.project_workbook import (
    write_project_workbook,
    write_template,
)
from railcap_engine.files.importing.readers import size_limits
from railcap_engine.files.inputs import read_inputs
from railcap_engine.i18n import LANGUAGES, in_language
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from tests.support.import_sheets import times, values, warnings, write_workbook
from tests.support.paths import TEST_DATA

DATA = TEST_DATA / "importing"
ANGREN_POP = TEST_DATA / "angren-pop"
SECTIONS = ANGREN_POP / "sections-timetable.csv"
TIMETABLE = [
    (15.9, 27, 26),
    (20.4, 30, 31),
    (23.7, 30, 30),
    (13.2, 27, 23),
    (13.3, 20, 24),
    (15.7, 23, 20),
    (18.0, 25, 23),
]


@pytest.mark.parametrize(
    "name",
    [
        *(f"running-times-ru.{suffix}" for suffix in ("xlsx", "xls", "ods")),
        "stations-as-rows-uz.xlsx",
        "sections-as-columns-ru.xlsx",
        "slash-cells-cp1251.csv",
    ],
)
def test_samples_of_running_times(name):
    loaded = read_inputs([DATA / name])
    assert times(loaded) == TIMETABLE
    assert "The total" not in warnings(loaded)


def test_sample_of_two_standards():
    loaded = read_inputs([DATA / "two-standards.xlsx"])
    assert times(loaded) == [(None, even, odd) for _, even, odd in TIMETABLE]
    proposed = read_inputs([ANGREN_POP / "sections-test-run-2900-2700.csv"]).project.line.sections
    fields = ("from_station", "to_station", "even_min", "odd_min")
    assert values(loaded.project.planning.measures, *fields) == values(proposed, *fields)
    assert "“Proposed mass standard” has become a scenario" in warnings(loaded)


def test_sample_of_a_wagon_mix():
    mix, plain = (
        read_inputs([DATA / "wagon-mix-ru.xlsx"]),
        read_inputs([TEST_DATA / "traction" / "wagons.csv"]),
    )
    fields = ("direction", "share_percent", "axles", "axle_load_t", "length_m")
    wagons = values(mix.project.rolling_stock.wagons, *fields)
    assert wagons == values(plain.project.rolling_stock.wagons, *fields)
    assert wagons[0] == ("even", 21.1, 4, 20.5, 14.41)


def test_sample_of_a_station_log():
    log = read_inputs([TEST_DATA / "station" / "station-log.xlsx"])
    assert log.project == read_inputs([TEST_DATA / "station" / "train-log.csv"]).project
    assert len(log.project.station_studies.train_log) == 47
    assert len(log.warnings) == 1
    assert "cell D32: The total is 59:51 = 3591, but its rows add up to 3671" in warnings(log)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251", "cp866"]
)
@pytest.mark.parametrize("separator", [";", "\t", "|", ","])
def test_encodings_and_separators(tmp_path, encoding, separator):
    rows = [
        ["ОТ", "до", "Длина, км", "Чётное", "НЕЧЕТНОЕ"],
        ["Ангрен", "Куль-1", "15,9", "27", "26"],
    ]
    quote = '"' if separator == "," else ""
    text = "\r\n".join(separator.join(quote + cell + quote for cell in row) for row in rows)
    (tmp_path / "table.txt").write_bytes(text.encode(encoding))
    loaded = read_inputs([tmp_path / "table.txt"])
    assert times(loaded) == [(15.9, 27, 26)]
    assert loaded.project.line.station_names() == ["Ангрен", "Куль-1"]


def test_odd_names_stay_names(tmp_path):
    names = ["nan", "1", "2", "=x", "NULL", "007", "1e5", "Total", "TRUE", "#1"]
    rows = [f"{a},{b},3,4,5" for a, b in pairwise(names)]
    path = tmp_path / "names.csv"
    path.write_text("\n".join(["From,To,Length,Even,Odd", *rows]))
    assert read_inputs([path]).project.line.station_names() == names
    path.write_text("\n".join(["From,To,Length,Even,Odd", *rows[1:3]]))
    assert read_inputs([path]).project.line.station_names() == ["1", "2", "=x"]
    names.remove("Total")
    path.write_text("\n".join(["Station,Tracks", *(f"{name},2" for name in names[1:])]))
    assert [s.name for s in read_inputs([path]).project.line.stations] == names[1:]


def test_a_table_with_no_rows_is_only_warned_of(tmp_path):
    (tmp_path / "traffic.csv").write_text("Category,Pairs,Displacement\n")
    assert "no rows" in warnings(read_inputs([SECTIONS, tmp_path / "traffic.csv"]))


def test_a_row_of_units_or_dashes_and_formatted_labels(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text('Train,Arrival,Track,Dwell\n-,-,-,h\n"3,471",9:10,2.0,1.5\n-,-,-,-\n')
    log = read_inputs([path]).project.station_studies.train_log
    assert values(log, "train", "track", "dwell_min") == [("3471", "2", 90)]


def test_headings_typed_without_quotes(tmp_path):
    path = tmp_path / "typed.csv"
    path.write_text("From,To,Length, km,Even, min,Odd, min\nA,B,15.9,27,26\n")
    assert times(read_inputs([path])) == [(15.9, 27, 26)]


def test_a_table_replaces_the_examples_and_its_caveat_goes():
    loaded = read_inputs([ANGREN_POP / "sections-calculated-4050.csv", "example:angren-pop"])
    assert times(loaded)[0] == (15.9, 22, 17)
    assert loaded.project.line.stations == load_example("angren-pop").line.stations
    subjects = {caveat.subject for caveat in loaded.project.description.caveats}
    assert "sections" not in subjects
    assert {"flows", "stations"} <= subjects


def test_a_table_with_no_times_adds_its_columns(tmp_path):
    path = write_workbook(tmp_path / "more.xlsx", "Section|Main tracks\nkul - ORZU|2")
    sections = read_inputs(["example:angren-pop", path]).project.line.sections
    assert values(sections[:2], "even_min", "main_tracks") == [(27, None), (30, 2)]


def test_two_examples_make_one_project():
    project = read_inputs(["example:angren-pop", "example:station-q"]).project
    assert project.line == load_example("angren-pop").line
    assert project.station_studies == load_example("station-q").station_studies


def test_logs_are_appended_but_two_timetables_are_refused():
    logs = read_inputs(
        [TEST_DATA / "station" / "hump-log.csv", TEST_DATA / "station" / "lead-track-log.csv"]
    )
    assert len(logs.project.station_studies.processing_log) == 19
    with pytest.raises(InputError, match="cell D2: The same is given differently at"):
        read_inputs([SECTIONS, ANGREN_POP / "sections-calculated-4050.csv"])
    with pytest.raises(InputError, match="only one of the two"):
        read_inputs([TEST_DATA / "station" / "hump-log.csv"] * 2)


@pytest.mark.parametrize("language", LANGUAGES)
def test_our_own_workbooks_come_back(tmp_path, language):
    path = tmp_path / "own.xlsx"
    project = read_inputs(["example:angren-pop", "example:station-q"]).project
    with in_language(language):
        write_project_workbook(project, path)
    loaded = read_inputs([path])
    assert (loaded.project, loaded.warnings) == (project, ())
    with in_language(language):
        write_template(path)
    loaded = read_inputs([path])
    assert (loaded.project, loaded.warnings) == (Project(), ())


def test_result_sheets_are_passed_over(tmp_path):
    table = "Section|Even|Odd\nA-B|{}|21"
    path = write_workbook(
        tmp_path / "a.xlsx", {"Results": table.format(9), "Own": table.format(20)}
    )
    book = openpyxl.load_workbook(path)
    mark = openpyxl.workbook.defined_name.DefinedName("RailCapResults", attr_text="Results!$A$1")
    book["Results"].defined_names.add(mark)
    book.save(path)
    loaded = read_inputs([path])
    assert (times(loaded), loaded.warnings) == ([(None, 20, 21)], ())


def test_what_is_hidden_is_warned_of(tmp_path):
    sheets = {"Old": "Section|Even|Odd\nA-B|9|9", "New": "Section|Even|Odd\nA-B|20|21"}
    book = openpyxl.load_workbook(path := write_workbook(tmp_path / "a.xlsx", sheets))
    book["Old"].sheet_state, book["New"].row_dimensions[2].hidden = "hidden", True
    book.save(path)
    loaded = read_inputs([path])
    assert times(loaded) == [(None, 20, 21)]
    assert "hidden sheet" in warnings(loaded)
    assert "Hidden rows are read too: 1" in warnings(loaded)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (["B", "C", "fast", 21], "cell C3: Sections, row 2, “Even, min”: “fast” is not a number"),
        (["B", "C", -5, 21], "cell C3: Sections, row 2, “Even, min”: -5 is out of range"),
        (["B", "C", 20, None], "cell D3: Sections, row 2, “Odd, min”: The value is missing"),
        (["X", "C", 20, 21], "cell A3: Sections, row 2, “From”: This section starts at X"),
        (["B", "C", "=C2+1", 21], "cell C3: The formula here was saved without its value"),
        (["B", "#REF!", 20, 21], "cell B3: Sections, row 2, “To”: “#REF!” was not taken"),
        (["B", datetime.date(2026, 5, 1), 20, 21], "cell B3: Excel has turned what was typed"),
    ],
)
def test_the_command_line_names_the_cell(railcap, tmp_path, row, said):
    rows = [["From", "To", "Even", "Odd"], ["A", "B", 20, 21], row]
    outcome = railcap("capacity", write_workbook(tmp_path / "a.xlsx", {"Times": rows}))
    assert outcome.status == 2
    assert f"a.xlsx, sheet “Times”, {said}" in outcome.err


def test_the_command_line_warns_of_an_unused_column(railcap, tmp_path):
    path = write_workbook(tmp_path / "a.xlsx", "From|To|Even|Odd|Colour\nA|B|20|21|red")
    outcome = railcap("capacity", path, "--json")
    assert json.loads(outcome.out)["sections"][0]["even_min"] == 20
    assert "cell E1: The column “Colour” is not read" in outcome.err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no table here"),
        (b"<html><table><tr><td>From</td>", "its end is missing"),
        (b"From,To,Length,Even,Odd\nA,B,15,9,27,26\n", "cell F2: This row has more cells"),
        (b'From,To,Even,Odd\n"A,B,27,26\nB,C,30,31\n', "row 2: a quotation mark"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02\x03", "neither a workbook nor text"),
        (b"PK\x03\x04 and no more", "is damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "is damaged"),
    ],
)
def test_bad_files_are_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "bad.csv").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_inputs([tmp_path / "bad.csv"])


@pytest.mark.parametrize(
    ("limit", "said"),
    [
        ("FILE_MB", "0 MB"),
        ("UNPACKED_MB", "unpacked"),
        ("FILLED_ROWS", "rows"),
        ("FILLED_CELLS", "cells"),
    ],
)
@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_limits(monkeypatch, limit, said, suffix):
    monkeypatch.setattr(size_limits, limit, 0)
    with pytest.raises(InputError, match=f"past the limit of .*{said}"):
        read_inputs([DATA / f"running-times-ru.{suffix}"])


def rewritten(source, table_kind, part, old, new):
    with (
        zipfile.ZipFile(source) as before,
        zipfile.ZipFile(table_kind, "w", zipfile.ZIP_DEFLATED) as after,
    ):
        for name in before.namelist():
            content = before.read(name)
            assert name != part or old in content
            after.writestr(name, content.replace(old, new) if name == part else content)
    return table_kind


def test_formatted_empty_rows_and_a_far_cell_do_not_count(tmp_path):
    rows = "".join(f'<row r="{n}"><c r="A{n}" s="0"/></row>' for n in range(9, 120_000))
    rows += '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    source = DATA / "sections-as-columns-ru.xlsx"
    path = rewritten(
        source, tmp_path / "a.xlsx", "xl/worksheets/sheet1.xml", b"</sheetData>", rows.encode()
    )
    loaded = read_inputs([path])
    assert times(loaded) == TIMETABLE
    assert "cell XFD1048576: These cells are in no table" in warnings(loaded)


def test_an_ods_that_repeats_a_cell_without_end_is_refused(tmp_path):
    row = (
        b'<table:table-row table:number-rows-repeated="1000000">'
        b'<table:table-cell table:number-columns-repeated="16000" office:value-type="float" '
        b'office:value="1"/></table:table-row></table:table>'
    )
    source = DATA / "running-times-ru.ods"
    with pytest.raises(InputError, match="past the limit"):
        read_inputs([rewritten(source, tmp_path / "a.ods", "content.xml", b"</table:table>", row)])
