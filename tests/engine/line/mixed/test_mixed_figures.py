"""Figures of Rasulov et al., and plain arithmetic on their formulas."""

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.mixed import sweeps
from railcap_engine.line.mixed.study import mixed_study, percent_change
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.problems import errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import TrainFlow
from railcap_engine.working import walk
from tests.support.lines import changed_row, line_of

# t_f 16, t_h 7, I 8, I_arr 23, I_dep 3, start 2, stop 1, j 0.8, n 10, I_h 30, γ 0.1, m 5.
# The line passes 1320 * 0.96 / 8 = 158.4 pairs, and the other trains take 34 of them.
EXAMPLE = load_example("tashkent-yangiyer")
CHECK_VALUES = {
    "maksimovich": 1.98,
    "kochnev": 4.95,
    "ugryumov": 4.1875,
    "abramov": 2.92,
    "instruction": 1.760,
}


def study(**settings):
    return mixed_study(with_settings(EXAMPLE, **settings))


def with_fast(project, *rows):
    others = [flow for flow in project.traffic.flows if flow.category != "high-speed"]
    fast = [TrainFlow(category="high-speed", pairs=n, displacement=e) for n, e in rows]
    return with_rows(project, "flows", [*fast, *others])


def error_places(problems):
    return [problem.place.key for problem in errors_among(problems)]


@pytest.mark.parametrize(("method", "expected"), CHECK_VALUES.items())
def test_each_method_gives_its_check_value(method, expected):
    found = {result.method: result.coefficient for result in study().methods}
    assert found[method].value == pytest.approx(expected, abs=0.0005 if expected == 1.76 else 0.005)


def test_the_chosen_method_moves_the_freight_paths_the_need_and_the_reserve():
    result = line_capacity(with_settings(EXAMPLE, displacement_method="kochnev"))
    assert result.figures.freight_pairs.value == 74  # 158.4 - 49.5 - 34
    required = (45 * 1.1 + 49.5 + 36) * 1.15
    assert result.need.required.value == pytest.approx(required)
    assert result.reserve_pairs.value == pytest.approx(158.4 - required)
    working = [figure.equation() for figure in walk([result.figures.freight_pairs])]
    assert "ε = I_min / I + 0.2 = 38 / 8 + 0.2 = 4.95" in working


def test_a_flight_of_five_holds_a_freight_train_153_minutes_and_coupled_86():
    apart, coupled = study(before_fast_min=30).wait, study(couple_fast_trains=True).wait
    assert (apart.value, coupled.value) == (153, 86)
    assert percent_change("", apart, coupled).value == pytest.approx(-43.8, abs=0.05)


def test_the_comparison_runs_from_the_flat_interval_to_coupled_trains():
    variants = {(v.interval, v.coupled): v for v in study().variants}
    flat, coupled = variants["flat", False], variants["typed", True]
    assert (flat.wait.value, coupled.wait.value) == (153, 86)
    assert flat.coefficient.value == pytest.approx((165 / 8 - 1 + 7 / 16) / 5)
    assert coupled.coefficient.value == pytest.approx((98 / 8 - 1 + 7 / 16) / 5)
    assert (flat.freight_pairs.value, coupled.freight_pairs.value) == (84, 101)
    assert [key for key, variant in variants.items() if variant.in_use] == [("typed", False)]


def test_the_wait_at_a_crossing():
    assert study().crossing_wait.value == 3 + 2 + 30 * 4
    assert study(couple_fast_trains=True, flight_size=4).crossing_wait.value == 3 + 2 + 30


def test_the_interval_from_block_lengths_and_speeds():
    assert study().calculated_interval.value == pytest.approx(17.48, abs=0.005)
    assert study(before_fast_min=None).wait.value == pytest.approx(3 + 17.48 + 120, abs=0.005)
    longer = study(couple_fast_trains=True).calculated_interval.value
    assert longer - study().calculated_interval.value == pytest.approx(0.06 * 80 / 160)
    assert study(joint_to_signal_m=70).calculated_interval.value == pytest.approx(17.36, abs=0.005)


def test_usual_speeds_give_the_papers_17_to_23_minutes():
    slow, usual = (sweeps.interval_by_speed(mixed_study(EXAMPLE), v, [100, 160]) for v in (40, 70))
    assert (round(min(usual)), round(max(slow))) == (17, 23)


def test_freight_fits_from_a_gap_of_exactly_s():
    assert study(fast_gap_min=37.9).overtaking.freight_fits is False
    fitting = study(fast_gap_min=38)
    assert fitting.overtaking.freight_fits is True
    assert fitting.wait.value == 26
    assert fitting.coefficient.value == pytest.approx(CHECK_VALUES["ugryumov"])


def test_a_flight_of_one_is_ugryumovs():
    assert study(flight_size=1).coefficient.value == pytest.approx(CHECK_VALUES["ugryumov"])


def test_trains_that_do_not_fill_their_flights_make_a_shorter_one():
    five, two = 158 / 8 - 9 / 16, 68 / 8 - 9 / 16
    assert mixed_study(with_fast(EXAMPLE, (7, None))).coefficient.value == pytest.approx(
        (five + two) / 7
    )
    few = mixed_study(with_fast(EXAMPLE, (2, None)))
    assert few.coefficient.value == pytest.approx(two / 2)
    assert [problem.place.key for problem in few.problems] == ["flight_size"]


@pytest.mark.parametrize("flight_size", [1, 2, 5])
@pytest.mark.parametrize("method", ["typed", "flights", *CHECK_VALUES])
def test_coupling_frees_freight_paths_however_the_coefficient_is_found(method, flight_size):
    project = with_fast(EXAMPLE, (10, 3))
    project = with_settings(project, displacement_method=method, flight_size=flight_size)
    apart, coupled = (
        line_capacity(with_settings(project, couple_fast_trains=c)).figures for c in (False, True)
    )
    assert coupled.freight_pairs.value > apart.freight_pairs.value


@pytest.mark.parametrize(
    ("pairs", "size", "paths"), [(10, 5, 6), (10, 1, 5), (7, 1, 4), (8, 5, 5), (1, 1, 1)]
)
def test_a_typed_coefficient_counts_once_for_each_coupled_path(pairs, size, paths):
    project = with_settings(
        with_fast(EXAMPLE, (pairs, 3)),
        displacement_method="typed",
        flight_size=size,
        couple_fast_trains=True,
    )
    assert line_capacity(project).displacement.paths_lost.value == pytest.approx(3 * paths + 34)


def test_it_is_plain_whether_the_typed_value_or_the_method_is_in_use():
    both = mixed_study(with_fast(EXAMPLE, (10, 2)))
    assert both.coefficient.value == pytest.approx(3.8375)
    assert "Calculated by a method" in str(both.coefficient.note)
    assert "This ε is not used" in str(both.problems[0])
    typed = mixed_study(with_settings(both.project, displacement_method="typed"))
    assert (typed.coefficient.value, typed.problems) == (2, ())
    assert "not calculated by a method" in str(typed.coefficient.note)


def test_several_high_speed_rows_count_together():
    project = with_fast(EXAMPLE, (4, 2), (6, 3))
    by_method = mixed_study(with_settings(project, displacement_method="abramov"))
    assert by_method.coefficient.value == pytest.approx(2.92, abs=0.005)
    typed = mixed_study(with_settings(project, displacement_method="typed"))
    assert typed.coefficient.value == pytest.approx(2.6)


def test_empty_times_come_from_the_longest_section():
    project = line_of([(10, 12), (20, 18)], main_tracks=2, block="automatic")
    project = changed_row(
        changed_row(project, "sections", 0, length_km=12), "sections", 1, length_km=24
    )
    times = mixed_study(project).overtaking
    assert (times.freight_run.value, times.fast_run.value, times.unevenness.value) == (20, 9, 0.75)
    assert (
        mixed_study(with_settings(project, block="semi-automatic")).overtaking.headway.value == 24
    )


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("fast_speed_kmh", 70),
        ("fast_speed_kmh", 251),
        ("fast_route_min", 9),
        ("approach_blocks", 2),
        ("approach_block_m", 2300),
        ("joint_to_signal_m", 2200),
        ("fast_run_min", 16),
    ],
)
def test_input_outside_a_formulas_range_gets_a_message_and_no_number(key, value):
    found = study(before_fast_min=None, **{key: value})
    assert (found.coefficient, found.freight_pairs) == (None, None)
    assert error_places(found.problems) == [key]
    assert error_places(line_capacity(found.project).problems) == [key]


def test_a_typed_interval_does_not_need_the_formula():
    found = study(fast_speed_kmh=300)
    assert found.calculated_interval is None
    assert (found.freight_pairs.value, line_capacity(found.project).problems) == (86, ())


def test_a_coefficient_that_is_not_positive_is_withheld():
    found = study(displacement_method="instruction", freight_run_min=200, before_fast_min=2)
    assert found.coefficient is None
    assert "not positive" in str(errors_among(found.problems)[0])


def test_no_method_feeds_a_line_with_single_track():
    result = line_capacity(changed_row(EXAMPLE, "sections", 2, main_tracks=1))
    assert result.figures.freight_pairs is None
    assert "Tashkent South – Sobir Rahimov is single" in str(errors_among(result.problems)[0])


def test_the_methods_work_with_no_line_at_all():
    project = with_settings(
        Project(), headway_min=8, freight_run_min=16, fast_run_min=7, before_fast_min=23
    )
    found = {result.method: result.coefficient for result in mixed_study(project).methods}
    assert (found["kochnev"].value, found["maksimovich"]) == (pytest.approx(4.95), None)


@pytest.mark.parametrize("entered_coupled", [False, True])
@pytest.mark.parametrize("method", ["typed", "flights", "abramov"])
def test_the_curves_agree_with_the_line_calculated_afresh(method, entered_coupled):
    project = with_settings(
        with_fast(EXAMPLE, (10, 3)),
        displacement_method=method,
        before_fast_min=None,
        couple_fast_trains=entered_coupled,
    )
    counts = [1, 4, 7, 20]
    for coupled in (False, True):
        other = with_settings(project, couple_fast_trains=coupled)
        afresh = [
            line_capacity(with_fast(other, (n, 3))).figures.freight_pairs.value for n in counts
        ]
        assert sweeps.freight_by_trains(mixed_study(project), coupled, counts) == afresh
