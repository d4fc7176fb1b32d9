"""The same tables through every format."""

import datetime

import pytest

from railcap_engine.files.importing.readers import size_limits
from railcap_engine.files.importing.readers.opening import open_file
from railcap_engine.files.importing.readers.worksheet import (
    ErrorValue,
    MarkedText,
    MinutesSeconds,
    NumberWithUnit,
    Percentage,
    Run,
)
from railcap_engine.files.inputs import read_inputs
from railcap_engine.model.problems import InputError
from railcap_engine.model.schema import tables
from tests.support.file_formats import WRITERS, Shown, write_table
from tests.support.import_sheets import values
from tests.support.office import cells_of
from tests.support.paths import TEST_DATA

SAVED = TEST_DATA / "importing" / "formats"
"""LibreOffice's copies of one workbook: CELLS down a column, and a sheet with things hidden."""

SECTIONS = [
    ["Перегон", "Длина, м", "Нечётное, мин", "Чётное, мин"],
    ["Алмазар – Бешкент", 12400, 19, 17.5],
    ["Бешкент – Гулбог", 15100, "21,5", 22],
]
PROFILE = [["Длина, м", "Уклон, ‰", "Радиус, м"], [1500, 0, None], [3000, -9.5, 600]]
LOG = [
    ["Поезд", "Прибытие", "Путь", "Простой, мин"],
    [2102, Shown(460 / 1440, "h:mm", "7:40"), 3, Shown(1590 / 1440, "[h]:mm", "26:30")],
]
SHARES = [
    ["От", "До", "Чётное, мин", "Нечётное, мин", "Packet share"],
    ["А", "Б", Shown(17.5 / 1440, "mm:ss", "0:17:30"), 19, Shown(0.6, "0%", "60%")],
]
CELLS = [
    (Shown(0.25, "0.0%", ""), Percentage(0.25)),
    (Shown(9, '0.0" ‰"', ""), NumberWithUnit(9, "‰")),
    (Shown(12.4, '#,##0.0" км";[Red]-#,##0.0" км"', ""), NumberWithUnit(12.4, "км")),
    (Shown(12400, '0.0," км"', ""), NumberWithUnit(12.4, "км")),
    (Shown(3542400, '0"+"000', ""), "3542+400"),
    (Shown(1234.5, "#,##0.00", ""), 1234.5),
    (Shown(46000, "dd.mm.yyyy", ""), datetime.datetime(2025, 12, 9)),
    (Shown(46000.375, "dd.mm.yyyy hh:mm", ""), datetime.datetime(2025, 12, 9, 9)),
    (Shown(46000.375, "hh:mm", ""), datetime.datetime(2025, 12, 9, 9)),
    (Shown(460 / 1440, "h:mm", ""), datetime.time(7, 40)),
    (Shown(1590 / 1440, "h:mm", ""), datetime.timedelta(minutes=1590)),
    (Shown(1590 / 1440, "[h]:mm", ""), datetime.timedelta(minutes=1590)),
    (Shown(17.5 / 1440, "mm:ss", ""), MinutesSeconds(minutes=17.5)),
    (Shown(75 / 1440, "[mm]:ss", ""), MinutesSeconds(minutes=75)),
    (Shown(17.5 / 24, "mm:ss", ""), datetime.time(17, 30)),
]
MARKED = [
    ([Run("17"), Run("1", is_raised=True)], ("17", "1", "")),
    ([Run("17", is_struck=True), Run(" 19")], ("19", "", "17")),
    ([Run("17", is_struck=True)], ("", "", "17")),
]
COLUMN = [[cell] for cell, _ in (*CELLS, *MARKED)]
PLAIN_ONLY = ("excel95.xls", "table.ods")  # as the tests write them; SAVED has their formats
WITH_FORMATS = ["table.xlsx", "strict.xlsx", "table.xlsb", "xml2003.xls"]
SAVED_NAMES = ["cells.xlsx", "cells.xls", "cells.ods"]


def project_of(folder, name, rows):
    return read_inputs([write_table(folder, name, rows)]).project


@pytest.mark.parametrize("name", WRITERS)
def test_sections_and_a_profile(tmp_path, name):
    sections = project_of(tmp_path, name, SECTIONS).line.sections
    assert values(sections, "from_station", "length_km", "even_min", "odd_min") == [
        ("Алмазар", 12.4, 17.5, 19),
        ("Бешкент", 15.1, 22, 21.5),
    ]
    elements = tables()["profile_elements"].rows(project_of(tmp_path, name, PROFILE))
    assert values(elements, "length_m", "grade", "curve_radius_m") == [
        (1500, 0, None),
        (3000, -9.5, 600),
    ]


@pytest.mark.parametrize("name", [name for name in WRITERS if name not in PLAIN_ONLY])
def test_times_and_shares(tmp_path, name):
    log = project_of(tmp_path, name, LOG).station_studies.train_log
    assert values(log, "train", "dwell_min") == [("2102", 1590)]
    assert log == project_of(tmp_path, "table.csv", LOG).station_studies.train_log
    sections = project_of(tmp_path, name, SHARES).line.sections
    assert values(sections, "even_min", "packet_share") == [(17.5, 0.6)]


def column_of(folder, name):
    path = SAVED / name if name in SAVED_NAMES else write_table(folder, name, COLUMN)
    return [cells[0] for cells in open_file(path).sheets[0].rows.values()]


@pytest.mark.parametrize("name", [*WITH_FORMATS, *SAVED_NAMES])
def test_a_cell_tells_what_its_format_says(tmp_path, name):
    def told(cell):
        return type(cell), cell, getattr(cell, "unit", None)

    found = column_of(tmp_path, name)[: len(CELLS)]
    assert list(map(told, found)) == [told(cell) for _, cell in CELLS]


@pytest.mark.parametrize(
    "name", [*WITH_FORMATS, *SAVED_NAMES, "page.xls", "archive.mht", "table.docx"]
)
def test_raised_and_struck_out_text_stays_apart(tmp_path, name):
    found = column_of(tmp_path, name)[-len(MARKED) :]
    assert all(isinstance(cell, MarkedText) for cell in found)
    assert [(c.plain, c.raised, c.struck) for c in found] == [parts for _, parts in MARKED]


@pytest.mark.parametrize("name", SAVED_NAMES)
def test_merges_errors_and_what_is_hidden(name):
    shown, other = open_file(SAVED / name).sheets
    assert (shown.hidden, other.hidden, other.name) == (False, True, "Скрытый")
    assert (other.merges, other.hidden_rows, other.hidden_columns) == (((0, 0, 1, 1),), {2}, {2})
    assert (type(other.cell(3, 0)), other.cell(3, 0)) == (ErrorValue, "#DIV/0!")


@pytest.mark.parametrize("name", ["table.xlsb", "table.xlsx"])
def test_another_reader_finds_the_same_in_what_the_tests_write(tmp_path, name):
    path = write_table(tmp_path, name, SECTIONS)
    assert [
        [cell.value for cell in row] for row in cells_of(path.read_bytes())["Лист1"]
    ] == SECTIONS


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize(("limit", "most"), [("FILLED_ROWS", 2), ("FILLED_CELLS", 11)])
def test_the_limits_hold(tmp_path, monkeypatch, name, limit, most):
    path = write_table(tmp_path, name, SECTIONS)
    monkeypatch.setattr(size_limits, limit, most + 1)
    assert len(open_file(path).sheets[0].rows) == 3
    monkeypatch.setattr(size_limits, limit, most)
    with pytest.raises(InputError, match="past the limit"):
        open_file(path)


@pytest.mark.parametrize("name", [*(name for name in WRITERS if name != "table.csv"), "cells.xls"])
@pytest.mark.parametrize("share", [0.5, 0.7, 0.85])
def test_a_file_cut_short_never_gives_a_part_of_its_table(tmp_path, name, share):
    content = (SAVED / name).read_bytes() if name in SAVED_NAMES else WRITERS[name](SECTIONS)
    (tmp_path / name).write_bytes(content[: int(len(content) * share)])
    with pytest.raises(InputError, match="its end is missing"):
        open_file(tmp_path / name)
