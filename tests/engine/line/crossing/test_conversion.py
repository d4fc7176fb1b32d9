"""The order of conversion, against Khusenov et al., 2026, and against trying every set."""

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.files.examples import load_example
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.crossing.conversion import MOST_STAGES, conversion_order, with_non_stop
from railcap_engine.model.crossing import Loop
from railcap_engine.model.edits import with_rows, with_settings
from tests.support.lines import changed_row, line_of

BUKHARA = load_example("bukhara-miskin")
OWN_SCHEMES = [{"scheme": scheme} for scheme in ("chain", "best", "I", "II", "III")]


def pairs(project):
    return line_capacity(project).figures.capacity_pairs.value


def stages(project):
    return [stage.stations for stage in conversion_order(project).stages]


@pytest.mark.parametrize("scheme", ["chain", "best", "I", "II", "III", "IV"])
def test_bukhara_is_limited_by_the_published_section_under_every_scheme(scheme):
    result = line_capacity(with_settings(BUKHARA, scheme=scheme))
    assert [section.section.name for section in result.limiting] == ["Khizirbobo – Jayhun"]
    assert result.period_min.value == 114
    assert result.figures.capacity_pairs.value == pytest.approx(11.26, abs=0.005)


def test_bukhara_is_356_km_by_the_tariff_guide_and_no_illustrative_section_would_limit():
    sections = line_capacity(BUKHARA).sections
    assert sum(section.section.length_km for section in sections) == 356
    assert sorted(section.figures.capacity_pairs.value for section in sections)[1] > 12.23


def test_non_stop_at_both_ends_gives_105_minutes_and_a_twelfth_pair():
    order = conversion_order(BUKHARA)
    assert stages(BUKHARA) == [("Khizirbobo",), ("Jayhun",)]
    assert [stage.result.period_min.value for stage in order.stages] == [109.5, 105]
    before, after = pairs(BUKHARA), order.stages[-1].result.figures.capacity_pairs.value
    assert after == pytest.approx(12.22, abs=0.005)
    assert 100 * (after / before - 1) == pytest.approx(8.6, abs=0.05)
    assert (int(before), int(after)) == (11, 12)


def test_the_published_section_alone_can_be_converted_at_both_ends():
    project = line_of([(52, 52)], accel_min=3, decel_min=2, scheme="III")
    assert conversion_order(project).stages[-1].result.period_min.value == 105


def test_stations_that_gain_nothing_alone_make_one_stage():
    project = line_of([(10, 10), (30, 30), (30, 30), (30, 30), (10, 10)], scheme="best")
    first = stages(project)[0]
    assert len(first) == 2
    assert pairs(with_non_stop(project, first)) > pairs(project)
    assert [pairs(with_non_stop(project, [name])) for name in first] == [pairs(project)] * 2


def test_of_equal_stations_the_longer_loop_goes_first_and_a_barred_one_never():
    loops = [Loop(station="Khizirbobo", length_m=1000), Loop(station="Jayhun", length_m=2000)]
    assert stages(with_rows(BUKHARA, "loops", loops)) == [("Jayhun",), ("Khizirbobo",)]
    for barred in ({"convertible": False}, {"technical": True}):
        project = with_rows(BUKHARA, "loops", [Loop(station="Khizirbobo", **barred)])
        assert stages(project) == [("Jayhun",)]


def test_nothing_to_convert_on_double_track_or_an_incomplete_line():
    assert stages(load_example("tashkent-yangiyer")) == []
    assert stages(line_of([(20, 20), (20, None), (20, 20)])) == []


def test_a_long_order_is_cut_short_and_says_so():
    times = [time for n in range(20) for time in ((5, 5), (30 + n / 10, 30))]
    order = conversion_order(line_of([*times, (5, 5)], scheme="III"))
    assert (len(order.stages), order.complete) == (MOST_STAGES, False)


@settings(max_examples=60)
@given(
    st.lists(st.tuples(st.integers(20, 24), st.integers(20, 24)), min_size=2, max_size=5),
    st.sampled_from(["chain", "chain", "best", "I", "III", "IV"]),
    st.sampled_from(
        [{}, {"packet_share": 0.5}, {"main_tracks": 2}, {"accel_odd_min": 6}, *OWN_SCHEMES]
    ),
    st.sampled_from([{}, {"unpaired_ratio": 0.7}, {"non_stop_loss_min": 9}, {"forward": "odd"}]),
)
def test_each_stage_is_the_smallest_and_best_of_all_sets(times, scheme, section, more):
    project = changed_row(line_of(times, scheme=scheme, **more), "sections", 1, **section)
    left = {f"S{n}" for n in range(1, len(times))}

    def best(size):
        return max(pairs(with_non_stop(project, names)) for names in combinations(left, size))

    for stage in conversion_order(project).stages:
        today, size = pairs(project), len(stage.stations)
        assert all(best(fewer) <= today + 1e-9 for fewer in range(size))
        assert today < stage.result.figures.capacity_pairs.value == pytest.approx(best(size))
        project, left = with_non_stop(project, stage.stations), left - set(stage.stations)
    assert all(best(size) <= pairs(project) + 1e-9 for size in range(len(left) + 1))
