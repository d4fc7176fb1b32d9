"""A section's own crossing scheme, and the chain around it."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.problems import Place
from tests.support.lines import changed_row, line_of

INTERVALS = {"accel_min": 2, "decel_min": 1, "arrival_interval_min": 4, "crossing_interval_min": 1}
RUN_ON, RUN_OFF, TERMINAL = 5, 3, 4
ENDS = {
    "I": (RUN_ON, RUN_ON),
    "II": (RUN_OFF, RUN_OFF),
    "III": (RUN_ON, RUN_OFF),
    "IV": (RUN_OFF, RUN_ON),
}


def line(pair_times, own, **settings):
    project = line_of([(time / 2, time / 2) for time in pair_times], **INTERVALS, **settings)
    for row, scheme in own.items():
        project = changed_row(project, "sections", row, scheme=scheme)
    return line_capacity(project)


def periods(result):
    return [section.throughput.period.value for section in result.sections]


def test_the_textbook_line_with_its_fourth_section_fixed():
    result = line([31, 34, 33, 41, 34, 33, 33], {0: "III", 1: "II", 2: "I", 3: "II"})
    assert periods(result)[1:4] == [40, 43, 47]
    assert result.period_min.value == 47


def test_an_own_scheme_overrides_the_lines():
    assert periods(line([30, 30, 30], {1: "II"}, scheme="I")) == [40, 36, 40]
    assert periods(line([30, 30, 30], {1: "best"}, scheme="I")) == [40, 36, 40]
    assert periods(line([30, 30, 30], {1: "chain"}, scheme="II")) == [36, 40, 36]


@given(
    st.lists(st.integers(20, 30), min_size=1, max_size=5), st.sampled_from(list(ENDS)), st.data()
)
def test_the_chain_is_the_best_that_agrees_with_a_fixed_section(times, scheme, data):
    row, longest = data.draw(st.integers(0, len(times) - 1)), []
    for inner in product((RUN_ON, RUN_OFF), repeat=len(times) - 1):
        starts = [TERMINAL, *(RUN_ON + RUN_OFF - end for end in inner)]
        ends = [*inner, TERMINAL]
        if all(
            has in (TERMINAL, own)
            for has, own in zip((starts[row], ends[row]), ENDS[scheme], strict=True)
        ):
            starts[row], ends[row] = ENDS[scheme]
            longest.append(max(map(sum, zip(times, starts, ends, strict=True))))
    result = line(times, {row: scheme})
    assert result.period_min.value == pytest.approx(min(longest))
    assert not result.problems


def test_fixed_neighbours_that_disagree_are_told():
    [problem] = line([30, 30, 30], {0: "II", 1: "II"}).problems
    assert (problem.place, "S1" in str(problem)) == (Place("sections", 1, "scheme"), True)
