"""Whatever the model accepts gives an answer, in any half-filled state."""

import json
import math

from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.model.fields.declaration import Kind
from railcap_engine.model.schema import tables
from railcap_engine.reports.document import figures_in
from railcap_engine.reports.station.sheet import SHEET, station_json
from railcap_engine.reports.terminal import as_text
from railcap_engine.station.actual import actual_figures, with_actual_figures
from railcap_engine.station.study import study_tables
from railcap_engine.working import walk
from tests.support.figures import assert_workings_hold
from tests.support.station_cases import project_of


def values(field):
    about = field.about
    if field.name == "study":
        return st.sampled_from(["", "", "", "S"])
    if field.kind is Kind.TEXT:
        return st.sampled_from(["A", "A", "a", "{b}", ""])
    if field.kind is Kind.CHOICE:
        return st.sampled_from([*field.choices, field.default])
    if field.kind is Kind.YES_NO:
        return st.booleans()
    low, high = about.at_least, about.at_most
    if field.kind is Kind.NUMBER:
        return st.sampled_from([min(high, 50), low + 1e-300, low + 0.02, low, high, None])
    return st.sampled_from([low + 60, low, high, None])


def rows(key):
    table = tables()[key]
    row = st.builds(table.row_type, **{name: values(f) for name, f in table.fields.items()})
    return st.lists(row, max_size=3)


@given(
    st.builds(
        project_of,
        dwell_source=st.sampled_from(["recorded", "clock"]),
        log_day_start=st.sampled_from([0, 1, 1439]),
        **{key: rows(key) for key in study_tables()},
    )
)
def test_no_input_gives_a_traceback_a_nan_or_a_working_that_does_not_hold(project):
    for case in (project, with_actual_figures(project, "", actual_figures(project))):
        blocks = SHEET.results(case)
        assert as_text(blocks, workings=True)
        assert all(math.isfinite(figure.value) for figure in walk(figures_in(blocks)))
        assert_workings_hold(figures_in(blocks))
        assert all(str(problem) and problem.place for problem in SHEET.problems(case))
        printed = json.loads(json.dumps(station_json(case), allow_nan=False))
        assert all(limit["wagons"] > 0 for limit in printed["limits"])
