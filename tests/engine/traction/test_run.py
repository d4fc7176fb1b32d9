"""The run against closed forms, and what it says when a train fails."""

import math
import re

import numpy as np
import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section
from railcap_engine.model.problems import InputError, Place
from railcap_engine.model.profile import ProfileElement, Stop
from railcap_engine.study.adoption import with_calculated_times
from railcap_engine.traction.run.running_times import run_trains
from railcap_engine.traction.run.speed_curve import Mode
from railcap_engine.traction.train.braking import FULL_SERVICE, braking_distance, starts_on_grade
from tests.support.figures import assert_workings_hold
from tests.support.trains import EVEN, ODD, course_of, engine, freight, messages, on

STEADY = [(0, 53), (200, 53)]  # 0.5 m/s² for 100 t with ξ = 1.06


def speed_at(curve, position_m):
    return math.sqrt(np.interp(position_m, curve.positions_m, curve.speeds_kmh**2))


def sections(*lengths_km):
    return [
        Section(from_station=f"S{n}", to_station=f"S{n + 1}", length_km=length)
        for n, length in enumerate(lengths_km)
    ]


def test_constant_force_and_constant_braking():
    curve = course_of(on(engine(STEADY, deceleration_ms2=0.25), (5000, 0, 72))).run()
    # 400 m in 40 s up to 20 m/s, 800 m in 80 s down, and 3800 m between.
    assert curve.time_s == pytest.approx(40 + 190 + 80, rel=1e-9)
    assert curve.work.traction_kwh[-1] == pytest.approx(53 * 400 / 3600)
    assert list(dict.fromkeys(curve.modes)) == [Mode.FULL_EFFORT, Mode.HOLDING, Mode.BRAKING]


def test_a_run_too_short_to_reach_the_limit():
    curve = course_of(on(engine(STEADY), (200, 0, 160))).run()
    assert (curve.time_s, curve.speeds_kmh.max()) == pytest.approx((40, 36))


def test_one_newton_per_kilonewton_gives_120_kmh_an_hour():
    curve = course_of(on(engine([(0, 0), (200, 0)]), (20_000, -1, 160))).run()
    step = len(curve.times_s) // 2
    assert curve.speeds_kmh[step] / curve.times_s[step] * 3600 == pytest.approx(120, abs=0.1)


def test_acceleration_against_air_follows_the_hyperbolic_tangent():
    curve = course_of(on(engine(STEADY, c=0.005), (30_000, 0, 200))).run()
    top_ms = math.sqrt(53_000 / 981 / 0.005) / 3.6
    pulling = curve.positions_m < 20_000
    expected = top_ms * np.tanh(0.5 * curve.times_s[pulling] / top_ms)
    assert curve.speeds_kmh[pulling] / 3.6 == pytest.approx(expected, rel=2e-4)


def test_a_climb_settles_at_the_balancing_speed():
    project = on(freight("2UZ-ELR", mass_even_t=2400), (40_000, 20, 120))
    speed = speed_at(course_of(project).run(), 35_000)
    loco = 1.9 + 0.01 * speed + 0.0003 * speed**2
    wagons = 0.7 + (3 + 0.1 * speed + 0.0025 * speed**2) / 20
    assert 930_000 * 50 / speed == pytest.approx(
        9.81 * (288 * (loco + 20) + 2400 * (wagons + 20)), rel=1e-4
    )


def test_a_cliff_in_the_effort_table_does_not_make_the_speed_swing():
    project = on(engine([(0, 300), (30, 300), (31, 0), (200, 0)], a=2), (8000, 10, 100))
    curve = course_of(project).run()
    settled = curve.speeds_kmh[(curve.positions_m > 1000) & (curve.positions_m < 7000)]
    assert settled == pytest.approx(31 - 12 * 0.981 / 300, abs=0.01)


def stopping_m(speed_kmh, grade, share, electric=0):
    """2000 t behind a VL80S or its like, stepped in time with the formulas written out."""
    speed, distance_m = speed_kmh, 0
    while speed > 0:
        shoes = 1000 * 0.27 * (speed + 100) / (5 * speed + 100) * 0.33
        loco = 2.4 + 0.011 * speed + 0.00035 * speed**2
        wagons = 0.7 + (3 + 0.1 * speed + 0.0025 * speed**2) / 20
        force = share * shoes + (192 * loco + 2000 * wagons) / 2192 + grade + electric
        distance_m += speed / 3.6 * 0.002
        speed -= force * 9.81 / 1060 * 3.6 * 0.002
    return distance_m


@pytest.mark.parametrize("grade", [0, -3, 5])
def test_planned_braking_takes_half_the_emergency_force(grade):
    curve = course_of(on(freight(mass_even_t=2000), (20_000, grade, 60))).run()
    first = np.flatnonzero(curve.modes == Mode.BRAKING)[0]
    assert 20_000 - curve.positions_m[first] == pytest.approx(stopping_m(60, grade, 0.5), rel=1e-3)


def test_braking_distance_adds_the_preparation_time():
    project = freight(mass_even_t=2000)
    force = 1000 * 0.27 * 180 / 500 * 0.33
    for grade, share in ((0, 1), (-10, 1), (4, FULL_SERVICE)):
        found = braking_distance(project, EVEN, 80, grade, share).distance_m
        expected = stopping_m(80, grade, share) + 80 / 3.6 * (7 - 10 * grade / force)
        assert found.value == pytest.approx(expected, rel=1e-3)
        assert_workings_hold([found])
    for mass_t, seconds in (
        (4000, 7 + 100 / force),
        (5000, 10 + 150 / force),
        (7000, 12 + 180 / force),
    ):
        found = braking_distance(project, EVEN, 80, -10, mass_t=mass_t).distance_m
        assert found.inputs["time"].value == pytest.approx(seconds)
    assert "do not stop the train" in messages(braking_distance(project, EVEN, 80, -40).problems)
    assert braking_distance(project, ODD, 80).problems[0].place == Place("mass_odd_t")


def test_composite_shoes_need_their_own_ratio():
    project = freight(mass_even_t=2000, brake_shoes="composite")
    assert braking_distance(project, EVEN, 60).problems[0].place == Place("braking_ratio")
    found = braking_distance(with_settings(project, braking_ratio=0.14), EVEN, 60).distance_m
    assert found.inputs["time"].inputs["force"].value == pytest.approx(1000 * 0.28 * 0.14)


def test_starting_on_a_grade():
    project = freight(mass_even_t=4000)
    # 677.9 kN over 4192 t is 16.48 N/kN, of which starting takes 28 / 27.
    assert [starts_on_grade(project, EVEN, g).starts for g in (-5, 15.4, 15.5)] == [
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("grade", "distance_m"), [(-3, 1000), (-6, 1000), (-13, 1200), (-15, 1200)]
)
def test_a_descent_limits_the_speed_to_an_emergency_stop(grade, distance_m):
    project = on(freight(mass_even_t=2000, train_speed_kmh=110), (20_000, grade, 110))
    limit = course_of(project).cells.limits_kmh[-1]
    stop = braking_distance(project, EVEN, limit, grade).distance_m
    assert stop.value == pytest.approx(distance_m, rel=2e-3)


@pytest.mark.parametrize(
    ("grade", "less"), [(3.9, 0), (4, 4), (12, 4), (13, 5), (16, 6), (17, 7), (19, 8)]
)
def test_a_long_descent_is_timed_below_the_limit(grade, less):
    project = freight("2UZ-ELR", mass_even_t=2000)
    assert speed_at(course_of(on(project, (8000, -grade, 50))).run(), 5000) == pytest.approx(
        50 - less
    )
    short = on(project, (3000, 0, 50), (1500, -grade, 50), (3000, 0, 50))
    assert speed_at(course_of(short).run(), 4000) == pytest.approx(50)


def test_a_limit_holds_until_the_tail_has_cleared():
    project = on(freight(mass_even_t=2000), (3000, 0, 80), (200, 0, 25), (5000, 0, 80))
    curve, train_m = course_of(project).run(), 33 + 2000 / 80 * 14
    assert [speed_at(curve, at) for at in (3000, 3200 + train_m)] == pytest.approx([25, 25])
    assert min(speed_at(curve, 2950), speed_at(curve, 3250 + train_m)) > 26


def test_the_grade_is_averaged_over_the_train_or_taken_at_its_front():
    project = on(engine([(0, 0), (200, 0)]), (1000, -10, 200), (2000, 0, 200))
    for taken, fall_m in (("front", 10), ("mean", 10.1)):
        curve = course_of(with_settings(project, grade_taken=taken)).run()
        assert speed_at(curve, 1500) == pytest.approx(3.6 * math.sqrt(2 * 9.81 * fall_m / 1.06))


def test_curves_and_tunnels_resist_in_both_directions():
    elements = [
        ProfileElement(length_m=1000, grade=3, curve_radius_m=700, curve_length_m=500),
        ProfileElement(length_m=1000, grade=3, curve_angle_deg=100, extra_resistance=2),
    ]
    project = on(engine(STEADY, grade_taken="front"), *elements)
    assert course_of(project).cells.grade_in[[0, -1]] == pytest.approx([3.5, 6.22])
    assert course_of(project, ODD).cells.grade_in[[0, -1]] == pytest.approx([0.22, -2.5])


def test_section_times_additions_and_stops_by_hand():
    project = with_rows(
        on(engine(STEADY, deceleration_ms2=0.25), (10_000, 0, 72)), "sections", sections(4, 6)
    )
    project = with_rows(project, "run_stops", [Stop(station="S1", direction="odd")])
    runs = run_trains(project).by_direction
    seconds = [
        [60 * f.value for f in (s.pure_min, s.start_min, s.stop_min)] for s in runs[EVEN].sections
    ]
    assert seconds == [pytest.approx([200, 20, 40]), pytest.approx([300, 20, 40])]
    assert [run.curve.time_s for run in runs.values()] == pytest.approx([560, 620])
    assert [(s.start, s.row, 60 * s.run_min.value) for s in runs[ODD].sections] == [
        ("S2", 1, pytest.approx(360)),
        ("S1", 0, pytest.approx(260)),
    ]
    first = with_calculated_times(project).line.sections[0]
    assert (first.even_min, first.odd_min, first.accel_odd_min, first.decel_even_min) == (
        3.3,
        3.3,
        0.3,
        0.7,
    )


def test_the_odd_direction_may_run_forward():
    project = on(freight(mass_even_t=3000, mass_odd_t=3000), (10_000, 9, 80))
    usual, turned = (
        run_trains(with_settings(project, forward=d)).by_direction for d in (EVEN, ODD)
    )
    assert turned[ODD].curve.time_s == usual[EVEN].curve.time_s > usual[ODD].curve.time_s


def test_energy_is_work_over_efficiency_less_what_returns():
    project = engine(STEADY, efficiency=0.8, regenerated_share=0.5)
    locomotive = project.rolling_stock.locomotives[0].replace(electric_brake_kn=20, power_kw=9000)
    project = on(with_rows(project, "locomotives", [locomotive]), (5000, 0, 72))
    energy = run_trains(project).by_direction[EVEN].energy
    expected = (53 * 400 / 0.8 - 0.5 * 20 * 400) / 3600
    assert energy.taken_kwh.value == pytest.approx(expected)
    assert energy.specific.value == pytest.approx(expected / (100 * 5) * 1e4)


def test_a_stall_names_its_kilometre_its_grade_and_the_mass_that_passes():
    project = on(freight(mass_odd_t=5000), (2000, 0, 60), (10_000, -20, 60), (5000, 0, 60))
    runs = run_trains(project)
    (problem,) = runs.problems
    assert not runs.by_direction
    assert problem.place == Place("profile_elements", 1, "grade")
    km, passing_t = map(
        float, re.search(r"km ([\d.]+), on a climb of 20.0 ‰. (\d+) t", str(problem)).groups()
    )
    assert 9 < km < 12
    assert ODD in run_trains(with_settings(project, mass_odd_t=passing_t)).by_direction
    assert not run_trains(with_settings(project, mass_odd_t=passing_t + 50)).by_direction
    slow = run_trains(with_settings(project, mass_odd_t=passing_t))
    assert "falls below its design speed" in messages(slow.problems)


def test_27_per_mille_needs_the_electric_brake():
    project = on(
        freight("2UZ-ELR", mass_even_t=2900), (2000, 0, 60), (8000, -27, 60), (2000, 0, 60)
    )
    assert run_trains(project).problems == ()
    weak = with_settings(project, electric_braking=False)
    (problem,) = run_trains(weak).problems
    assert "The brakes cannot hold 2900 t at km 2." in str(problem)
    assert "descent of 27.0 ‰. No lighter train would pass" in str(problem)
    speed = int(re.search(r"speed there to (\d+) km/h", str(problem))[1])
    assert run_trains(on(weak, (2000, 0, 60), (8000, -27, speed), (2000, 0, 60))).problems == ()


def test_a_runaway_names_the_mass_that_the_electric_brake_holds():
    project = on(
        freight("2UZ-ELR", mass_even_t=9000), (2000, 0, 60), (9000, -32, 60), (2000, 0, 60)
    )
    passing_t = int(re.search(r"(\d+) t would pass", messages(run_trains(project).problems))[1])
    assert EVEN in run_trains(with_settings(project, mass_even_t=passing_t)).by_direction


def test_a_station_where_the_train_could_not_start_again():
    project = on(freight(mass_even_t=4000), (9000, 0, 80), (1000, 18, 80), (4000, 0, 80))
    runs = run_trains(with_rows(project, "sections", sections(9.9, 4.1)))
    assert runs.by_direction[EVEN].sections[1].start_min is None
    assert "A train that stopped at S1 would stall" in messages(runs.problems)


def test_a_profile_must_match_the_line():
    project = with_rows(on(freight(mass_even_t=2000), (9000, 0, 80)), "sections", sections(4, 6))
    assert "9.000 km long, but the sections add up to 10.000 km. Change one of them by 1000 m" in (
        messages(run_trains(project).problems)
    )
    with pytest.raises(InputError, match="add up to"):
        with_calculated_times(project)
    assert run_trains(on(project, (9960, 0, 80))).problems == ()


def test_with_no_mass_typed_the_standard_runs():
    project = with_settings(load_example("angren-pop"), mass_even_t=None, mass_odd_t=None)
    runs = run_trains(project)
    assert [run.departure.train.wagons_t for run in runs.by_direction.values()] == [2900, 2700]
    assert runs.problems == ()


def test_times_from_an_illustrative_profile_stay_labelled():
    example = load_example("angren-pop")
    assert [section.even_min for section in example.line.sections[:2]] == [27, 30]
    adopted = with_calculated_times(with_calculated_times(example))
    notes = [c.text for c in adopted.description.caveats if c.subject == "sections"]
    assert sum("profile is illustrative" in note for note in notes) == 1
