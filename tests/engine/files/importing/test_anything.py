"""Any bytes and any cells end in a project or in a refusal."""

import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.files.importing.headings.table_kinds import table_kinds
from railcap_engine.files.importing.importer import import_tables
from railcap_engine.files.importing.readers.opening import OpenedFile
from railcap_engine.files.importing.readers.worksheet import (
    Area,
    Uncalculated,
    Worksheet,
    filled_cells,
)
from railcap_engine.files.inputs import read_inputs
from railcap_engine.files.project_file import parse_project, project_json
from railcap_engine.model.fields.values import BadValue, parse_value
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings as project_settings
from tests.engine.files.importing.test_section_layouts import LAYOUTS
from tests.support.import_sheets import grid
from tests.support.paths import TEST_DATA

DATA = TEST_DATA / "importing"
SHARED = [*TEST_DATA.glob("station/*-log.*"), TEST_DATA / "traction" / "wagons.csv"]
SAMPLES = [path.read_bytes() for path in sorted([*DATA.glob("*.*"), *SHARED])]
TABLES = [
    *LAYOUTS.values(),
    "Wagon type|Share|<\n^|even|odd\n4-axle open|0.6|1\ntank|0.4\nTotal|1",
    "Train|Arrival|Dwell\nPark A\n1|9:40|0:35\nTotal||35",
    "Setting|Value|Unit\nHeadway|8|min\nTrain mass even/odd|2900/2700",
    "Length, m|Grade, %\n1,250|4\n\nStation|Tracks\nA|3",
]
WORDS = sorted({cell for table in TABLES for row in grid(table) for cell in row if cell}, key=str)
CELLS = st.one_of(
    st.none(),
    st.sampled_from(WORDS),
    st.sampled_from([Uncalculated("A1"), True, "nan", "1e999", "-", '"', "/", "#N/A", 10**400]),
    st.text(max_size=6),
    st.floats(),
    st.times(),
    st.datetimes(),
    st.timedeltas(datetime.timedelta(-2), datetime.timedelta(9)),
)
PLACES = st.integers(0, 9)


@st.composite
def sheets(draw):
    """One of our layouts with some cells changed, merged or turned."""
    rows = [[*row, *[None] * 10] for row in [*grid(draw(st.sampled_from(TABLES))), *[[]] * 10]]
    for row, column, cell in draw(st.lists(st.tuples(PLACES, PLACES, CELLS), max_size=6)):
        rows[row][column] = cell
    rows = [[None if cell in ("<", "^") else cell for cell in row] for row in rows]
    if draw(st.integers(0, 4)) == 4:
        rows = list(zip(*rows, strict=False))
    cells = {index: found for index, row in enumerate(rows) if (found := filled_cells(row))}
    corners = draw(
        st.lists(st.tuples(PLACES, PLACES, st.integers(0, 2), st.integers(0, 3)), max_size=2)
    )
    return Worksheet("book", "", cells, tuple(Area(r, c, r + h, c + w) for r, c, h, w in corners))


@settings(max_examples=100)
@given(st.lists(sheets(), min_size=1, max_size=2), st.data())
def test_any_cells_and_any_answers(found, data):
    answers = {}
    for _ in range(3):
        outcome = import_tables(Project(), [OpenedFile("book", found)], answers)
        assert all(str(remark.label) for remark in (*outcome.remarks, *outcome.bad_cells()))
        assert parse_project(project_json(outcome.project), "saved") == outcome.project
        if options := [option for remark in outcome.blocking for option in remark.options]:
            answers.update(data.draw(st.sampled_from(options)).answers)
        elif outcome.tables:
            header = outcome.tables[data.draw(PLACES) % len(outcome.tables)].header
            kind = (
                header.table_kind or table_kinds()[data.draw(st.sampled_from(list(table_kinds())))]
            )
            key = header.column_key(data.draw(st.sampled_from(list(header.headings))))
            answers |= {
                header.kind_key: kind.key,
                key: data.draw(st.sampled_from(list(kind.fields))),
            }


@st.composite
def damaged_samples(draw):
    content = bytearray(draw(st.sampled_from(SAMPLES)))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(content) - 1))
        content[at : at + 1] = draw(st.binary(min_size=1, max_size=1))
    return bytes(content)


@given(st.binary(max_size=200) | st.text(max_size=200).map(str.encode) | damaged_samples())
def test_any_bytes(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "any.xlsx"
    path.write_bytes(content)
    try:
        loaded = read_inputs([path])
        assert loaded.project != Project() or loaded.warnings
    except InputError as refusal:
        assert "any.xlsx" in str(refusal)


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("mass_even_t", "2,400", 2400),
        ("mass_even_t", "2.400", 2400),
        ("mass_even_t", "2\u202f400,5", 2400.5),
        ("mass_even_t", "2,400.5", 2400.5),
        ("mass_even_t", "24,125", 24.125),
        ("window_min", "1,234", 1.234),
        ("packet_share", "30 %", 0.3),
        ("log_day_start", "6:05 pm", 1085),
        ("log_day_start", "12:30 AM", 30),
    ],
)
def test_spellings_of_values(key, text, value):
    assert parse_value(project_settings()[key].field, text) == value


@pytest.mark.parametrize("text", ["nan", "inf", "1,2,3", "2,400,5", "24 00", "1_000", "２４００"])
def test_what_is_no_mass(text):
    with pytest.raises(BadValue):
        parse_value(project_settings()["mass_even_t"].field, text)
