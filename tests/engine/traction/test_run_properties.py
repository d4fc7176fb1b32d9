"""What holds for every run: on random profiles, and on five real ones."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.files.formats.ttobench import read_ttobench
from railcap_engine.traction.run.integrator import STEP_M
from railcap_engine.traction.run.speed_curve import Mode
from tests.support.trains import (
    EVEN,
    ODD,
    PUBLIC,
    course_of,
    freight,
    needs_public,
    on,
    random_profile,
)

REAL = [
    "CH_Fribourg_Bern",
    "CH_StGallen_Wil",
    "CH_Stadelhofen_Altstetten",
    "CN_Songjiazhuang_Yizhuang",
    "SE_Vasteras_Kolback",
]


def check_limits(course, curve):
    """No part of the train is ever over its element's limit, and it rests at every stop."""
    track, train = course.route.track, course.train
    assert np.all(np.diff(curve.positions_m) > 0)
    assert curve.speeds_kmh.max() <= train.top_speed_kmh + 1e-6
    for element, start_m, end_m in zip(
        track.elements, track.bounds_m, track.bounds_m[1:], strict=False
    ):
        ends = np.array([start_m + 1e-3, min(end_m + train.length_m, track.length_m) - 1e-3])
        under = (curve.positions_m > ends[0]) & (curve.positions_m < ends[1])
        speeds = [*curve.speeds_kmh[under], *np.interp(ends, curve.positions_m, curve.speeds_kmh)]
        assert max(speeds) <= element.limit_kmh + 1e-6
    stops = [halt.position_m for halt in course.route.stations if halt.is_stop]
    assert np.interp(stops, curve.positions_m, curve.speeds_kmh) == pytest.approx(0, abs=1e-3)


def check_work(course, curve):
    """From rest to rest, the work in less the brakes' and the resistance's is the height gained."""
    track, train = course.route.track, course.train
    steps_m = np.diff(curve.positions_m)
    speeds = np.sqrt((curve.speeds_kmh[:-1] ** 2 + curve.speeds_kmh[1:] ** 2) / 2)
    bounds = [-train.length_m, *track.bounds_m]
    heights = [
        -train.length_m * (track.elements[0].grade + track.elements[0].drag),
        *track.climbs_mm,
    ]
    along = np.linspace(-train.length_m, 0, 2001)
    first, last = (np.interp(along + at, bounds, heights).mean() for at in (0, track.length_m))
    traction_kwh, braking_kwh = curve.work.traction_kwh[-1], curve.work.braking_kwh[-1]
    # While holding speed the locomotive may pull for a part of a step, and coast for the rest.
    least_kwh, most_kwh = (
        (
            np.where(coasts, train.coasting.at(speeds), train.powered.at(speeds)) @ steps_m
            + last
            - first
        )
        * (train.weight_kn / 1000 / 3600)
        for coasts in (curve.modes == Mode.BRAKING, curve.modes != Mode.FULL_EFFORT)
    )
    slack_kwh = 0.001 * (traction_kwh + braking_kwh)
    assert least_kwh - slack_kwh < traction_kwh - braking_kwh < most_kwh + slack_kwh

    # The curve's work comes from its motion; the effort curve must give the same, and allow it.
    middles = curve.positions_m[:-1] + steps_m / 2
    radii = [min(track.elements[track.index_at(at)].radius_m, 1000) // 5 * 5 for at in middles]
    most_kn = np.array([*map(train.haulage.effort_kn, speeds, radii)])
    done_kwh, full = np.diff(curve.work.traction_kwh), curve.modes == Mode.FULL_EFFORT
    assert done_kwh[full].sum() == pytest.approx(most_kn[full] @ steps_m[full] / 3600, rel=2e-3)
    assert np.all(done_kwh[~full] <= 1.01 * (most_kn * steps_m)[~full] / 3600)


def check_run(project, direction):
    course = course_of(project, direction)
    curve = course.run()
    check_limits(course, curve)
    check_work(course, curve)
    finer = course_of(project, direction, STEP_M / 2).run()
    assert finer.time_s == pytest.approx(curve.time_s, rel=5e-4)


@settings(max_examples=25)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["VL80S", "2UZ-ELR", "2TE10M", "VL10"]),
    st.integers(100, 3000),
    st.sampled_from([EVEN, ODD]),
)
def test_random_profiles(seed, locomotive, mass_t, direction):
    project = freight(locomotive, mass_even_t=mass_t, mass_odd_t=mass_t)
    check_run(on(project, *random_profile(seed, 20)), direction)


@needs_public
@pytest.mark.parametrize("name", REAL)
def test_real_profiles(name):
    project = freight("2UZ-ELR", mass_even_t=1800, mass_odd_t=1800)
    project = read_ttobench([PUBLIC / "ttobench" / f"{name}.json"], project)
    check_run(project, EVEN)
    check_run(project, ODD)
