"""Whatever the model accepts gives results or problems: never a NaN, an exception or a hang."""

import json
import math

from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.expressions import FORMULA_FUNCTIONS
from railcap_engine.files.examples import load_example
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model import schema
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.line import Section
from railcap_engine.model.problems import InputError
from railcap_engine.model.rolling_stock import WagonType
from railcap_engine.reports.document import figures_in
from railcap_engine.reports.terminal import as_text
from railcap_engine.reports.traction import mass_sheet, run_sheet
from railcap_engine.reports.traction.stock import stock_blocks
from railcap_engine.study.adoption import with_calculated_times, with_standard_masses
from railcap_engine.traction.mass.standard import mass_standard
from railcap_engine.traction.train.braking import braking_distance, starts_on_grade
from railcap_engine.working import walk
from tests.support.trains import EVEN, LOADED, freight, on

KEYS = [
    *schema.keys_of("rolling_stock", "profile"),
    "mass_even_t",
    "mass_odd_t",
    "forward",
    "sections",
]
NAMES = ["", "2UZ-ELR", "2TE10M", "O'zbekiston", "open", "A", "B", "{x} <b>"]


def base():
    project = on(freight("", mass_even_t=1500), (900, 2, 60), (1200, 12, 60), (900, -9, 80))
    stock = load_example("angren-pop").rolling_stock
    project = with_rows(project, "locomotives", stock.locomotives[:1])
    project = with_rows(project, "wagon_types", [WagonType(name=LOADED.name)])
    halves = [Section(from_station=a, to_station=b, length_km=1.5) for a, b in ("AB", "BC")]
    return with_settings(with_rows(project, "sections", halves), demand_mt=5)


BASE = base()


def values(field):
    about = field.about
    if field.kind is Kind.TEXT:
        return st.sampled_from(NAMES)
    if field.kind in (Kind.CHOICE, Kind.YES_NO):
        return st.sampled_from(field.choices or (True, False))
    low = about.above + 1e-6 if about.at_least is None else about.at_least
    step = 1e-6 if field.kind is Kind.NUMBER else 1
    high = about.below - step if about.at_most is None else about.at_most
    high = min(high, 20_000) if field.name == "length_m" else high
    inside = st.floats(low, high) if field.kind is Kind.NUMBER else st.integers(low, high)
    return st.sampled_from([field.default, low, high]) | inside


@st.composite
def projects(draw):
    project = BASE
    for key in draw(
        st.lists(st.sampled_from(KEYS + [k for k in KEYS if k in schema.tables()] * 4), max_size=8)
    ):
        if key in schema.settings():
            project = with_settings(project, **{key: draw(values(schema.settings()[key].field))})
            continue
        table = schema.tables()[key]
        rows = [*table.rows(project), table.row_type()]
        row = draw(st.integers(0, len(rows) - 1))
        for name in draw(st.lists(st.sampled_from(list(table.fields)), min_size=1, max_size=3)):
            rows[row] = rows[row].replace(**{name: draw(values(table.fields[name]))})
        project = with_rows(project, key, rows)
    return project


@settings(max_examples=20)
@given(projects())
def test_any_project(project):
    blocks = stock_blocks(project.rolling_stock)
    for sheet in (mass_sheet.SHEET, run_sheet.SHEET):
        assert all(str(problem) for problem in sheet.problems(project))
        blocks += sheet.results(project)
    as_text(blocks, workings=True)
    figures = [*figures_in(blocks), braking_distance(project, EVEN, 70, -5).distance_m]
    for figure in walk(filter(None, figures)):
        assert math.isfinite(figure.value)
        if figure.formula:
            inputs = {name: source.value for name, source in figure.inputs.items()}
            value = eval(figure.formula, dict(FORMULA_FUNCTIONS), inputs)
            assert math.isclose(value, figure.value, rel_tol=1e-9, abs_tol=1e-9), figure.equation()
    for standard in mass_standard(project).by_direction.values():
        assert min(limit.value for limit in standard.limits.values()) > 0
    for result in (mass_sheet.mass_json(project), run_sheet.run_json(project, with_curve=True)):
        json.dumps(result, allow_nan=False, default=float)
    starts_on_grade(project, EVEN, 5)
    for adopt in (with_standard_masses, with_calculated_times):
        try:
            line_capacity(adopt(project))
        except InputError as refusal:
            assert str(refusal)
