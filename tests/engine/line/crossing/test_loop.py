"""The loop's length, against hand arithmetic and against two trains moved through it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.files.examples import load_example
from railcap_engine.line.crossing.study import crossing_study
from railcap_engine.model.crossing import Loop
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project
from railcap_engine.traction.train.braking import FULL_SERVICE, braking_distance

EVEN, ODD = Direction
STEP_MIN = 0.002


def project_of(speeds, margins, late, lengths=(850, 850), **more):
    """The even train takes the loop. A margin is the braking distance and 0.05 min of running."""
    braking = [
        margin - speed * 1000 / 60 * 0.05 for speed, margin in zip(speeds, margins, strict=True)
    ]
    return with_settings(
        Project(),
        loop_speed_kmh=speeds[0],
        main_track_speed_kmh=speeds[1],
        crossing_braking_even_m=braking[0],
        crossing_braking_odd_m=braking[1],
        crossing_length_even_m=lengths[0],
        crossing_length_odd_m=lengths[1],
        arrival_difference_min=late,
        **more,
    )


def trains_that_brake(signals, speeds, margins, lengths, delays, route_min):
    """Moves both trains toward each other in small steps. The even one runs toward + metres."""
    signs, per_step = (1, -1), [speed * 1000 / 60 * STEP_MIN for speed in speeds]
    start_min = 60 * (max(signals) + max(margins) + max(lengths)) / 1000 / min(speeds)
    middles = [-signs[n] * per_step[n] * (start_min + delays[n]) / STEP_MIN for n in (0, 1)]
    exits, clear_for_min = (signals[0], -signals[1]), [0, 0]
    braking, passed = set(), set()
    while len(passed) < 2:
        middles = [middles[n] + signs[n] * per_step[n] for n in (0, 1)]
        for own, other in ((0, 1), (1, 0)):
            tail = middles[other] - signs[other] * lengths[other] / 2
            if signs[other] * (tail - exits[own]) >= 0:
                clear_for_min[own] += STEP_MIN
            head = middles[own] + signs[own] * lengths[own] / 2
            if signs[own] * (exits[own] - head) <= margins[own] and own not in passed:
                passed.add(own)
                if clear_for_min[own] < route_min:
                    braking.add(own)
    return braking


@pytest.mark.parametrize(("late", "length"), [(0, 2100), (2, 4100)])
def test_equal_trains(late, length):
    design = crossing_study(project_of((60, 60), (1050, 1050), late)).design
    assert design.length.value == pytest.approx(length)


def test_unequal_trains():
    ends = crossing_study(project_of((50, 70), (900, 1300), 2)).design.ends
    assert [ends[d].distance.value for d in Direction] == pytest.approx([2019, 2036], abs=0.5)


def test_the_odd_train_may_take_the_loop():
    project = project_of((50, 70), (900, 1300), 2, loop_direction="odd")
    braking = project.crossing.crossing_braking_even_m, project.crossing.crossing_braking_odd_m
    swapped = with_settings(
        project, crossing_braking_odd_m=braking[0], crossing_braking_even_m=braking[1]
    )
    ends = crossing_study(swapped).design.ends
    assert [ends[d].distance.value for d in Direction] == pytest.approx([2036, 2019], abs=0.5)


def two(low, high):
    return st.tuples(st.integers(low, high), st.integers(low, high))


@settings(max_examples=20)
@given(two(30, 100), two(400, 1600), two(300, 1200), st.floats(0, 2), st.floats(0.1, 1))
def test_two_trains_pass_unbraked_and_would_not_on_a_shorter_loop(
    speeds, margins, lengths, late, route
):
    project = project_of(speeds, margins, late, lengths, crossing_route_min=route)
    signals = [end.distance.value for end in crossing_study(project).design.ends.values()]

    def braking(even_m, odd_m, delays):
        moved = (signals[0] + even_m, signals[1] + odd_m)
        return trains_that_brake(moved, speeds, margins, lengths, delays, route)

    for delays in ((0, late), (late / 2, 0), (late, 0)):
        assert braking(5, 5, delays) == set()
    assert braking(-5, 5, (0, late)) == {0}
    assert braking(5, -5, (late, 0)) == {1}


def test_the_three_positions():
    first, second, third = crossing_study(project_of((60, 60), (1050, 1050), 2)).design.positions()
    assert first.middle_m == pytest.approx({EVEN: 0, ODD: 2000})
    # The even head is 1050 m short of 2050; the odd tail passed there 0.2 min, or 200 m, ago.
    assert second.middle_m == pytest.approx({EVEN: 1000 - 425, ODD: 1850 - 425})
    assert third.middle_m[ODD] == pytest.approx(-2050 + 425)


@pytest.mark.parametrize(
    ("late", "existing", "allowed"),
    [(2, True, True), (2.1, True, False), (3, False, True), (3.1, False, False)],
)
def test_an_arrival_difference_over_the_allowed_one_gets_no_number(late, existing, allowed):
    study = crossing_study(project_of((60, 60), (1050, 1050), late, existing_or_hard_line=existing))
    assert (study.design is not None) == allowed
    assert [p.place.key for p in study.problems] == ([] if allowed else ["arrival_difference_min"])


def test_with_no_train_the_braking_distance_is_asked_for():
    study = crossing_study(with_settings(Project(), loop_speed_kmh=40, crossing_braking_odd_m=900))
    assert study.design is None
    assert [problem.place.key for problem in study.problems] == ["crossing_braking_even_m"]


def test_a_loop_shorter_than_a_train_is_doubted():
    study = crossing_study(project_of((20, 80), (100, 300), 0, lengths=(100, 3000)))
    assert "would not fit" in str(study.problems[0])


def test_braking_and_starting_come_from_the_rolling_stock_on_each_stations_grades():
    loops = [Loop(station="Kul", grade_even=-10, grade_odd=39)]
    project = with_rows(load_example("angren-pop"), "loops", loops)
    study = crossing_study(project)
    kul = study.stations[0]
    for design, grade in ((study.design, 0), (kul.design, -10)):
        expected = braking_distance(project, EVEN, 50, grade, FULL_SERVICE).distance_m.value
        assert design.ends[EVEN].braking.value == expected
    assert kul.design.ends[EVEN].distance.value > study.design.ends[EVEN].distance.value
    heavy = crossing_study(with_settings(project, mass_odd_t=5000)).stations[0]
    checks = {check.key: check.status for check in heavy.checks}
    assert (checks["start_even"], checks["start_odd"]) == ("met", "not met")
