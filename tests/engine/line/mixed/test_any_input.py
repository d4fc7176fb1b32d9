"""Both studies answer, with finite numbers and true workings, for whatever the model accepts."""

import json
import math

from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.files.examples import load_example
from railcap_engine.model import schema
from railcap_engine.model.crossing import Crossing, IntervalStep, Loop, SignalBlock
from railcap_engine.model.edits import with_rows
from railcap_engine.model.fields.declaration import Kind, fields_of
from railcap_engine.model.line import Section
from railcap_engine.model.mixed_traffic import MixedTraffic
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import TrainFlow
from railcap_engine.reports.crossing import sheet as crossing
from railcap_engine.reports.document import figures_in
from railcap_engine.reports.mixed import sheet as mixed_traffic
from railcap_engine.reports.terminal import as_text
from railcap_engine.working import walk
from tests.support.figures import assert_workings_hold
from tests.support.lines import line_of

LINES = st.sampled_from(
    [
        Project(),
        line_of([(None, 20)], main_tracks=2),
        line_of([(None, None), (9, 9)], main_tracks=2, block="automatic"),
        line_of([(20, 20), (25, None), (20, 21)]),
        with_rows(Project(), "sections", [Section(even_min=5), Section(from_station="S1")]),
        *map(load_example, ("tashkent-yangiyer", "bukhara-miskin", "angren-pop")),
    ]
)


def values(field):
    about = field.about
    if field.kind is Kind.CHOICE:
        return st.sampled_from(field.choices)
    if field.kind is Kind.YES_NO:
        return st.booleans()
    if field.kind is Kind.TEXT:
        return st.sampled_from(["", "S1", "Jayhun", "Kul", "<b>{x}"])
    if field.kind is Kind.WHOLE:
        return st.integers(about.at_least, about.at_most)
    return st.floats(about.at_least, about.below or about.at_most, exclude_max=bool(about.below))


@st.composite
def records(draw, kind, most=6):
    fields = fields_of(kind)
    names = draw(st.sets(st.sampled_from(list(fields)), max_size=most))
    return kind(**{name: draw(values(fields[name])) for name in sorted(names)})


def entered_at(project, place):
    if place.row is None:
        return schema.settings()[place.key].value(project)
    return getattr(schema.tables()[place.key].rows(project)[place.row], place.field)


def assert_answers(project, sheet, as_json):
    blocks = sheet.results(project)
    assert all(math.isfinite(figure.value) for figure in walk(figures_in(blocks)))
    assert_workings_hold(figures_in(blocks))
    for figure in walk(figures_in(blocks)):
        if figure.place:  # a workbook's live formula reads the cell, so the two must agree
            assert entered_at(project, figure.place) in (figure.value, None), figure.name
    assert "nan" not in as_text(blocks, workings=True).split()
    assert all(str(problem) for problem in sheet.problems(project))
    json.dumps(as_json(project), allow_nan=False, default=float)


@given(LINES, records(MixedTraffic), st.lists(records(TrainFlow), max_size=3), st.booleans())
def test_mixed_traffic(project, mixed, flows, fast):
    rows = [flow.replace(category="high-speed") if fast else flow for flow in flows]
    project = with_rows(project, "flows", rows or project.traffic.flows)
    project = project.model_copy(update={"mixed_traffic": mixed})
    assert_answers(project, mixed_traffic.SHEET, mixed_traffic.mixed_traffic_json)


@settings(max_examples=40)
@given(
    LINES,
    records(Crossing, most=15),
    st.lists(records(Loop, most=9), max_size=3),
    st.lists(records(IntervalStep), max_size=3),
    st.lists(records(SignalBlock), max_size=4),
)
def test_crossing(project, group, loops, steps, blocks):
    group = group.replace(loops=loops, interval_steps=steps, signal_blocks=blocks)
    project = project.model_copy(update={"crossing": group})
    assert_answers(project, crossing.SHEET, crossing.crossing_json)
