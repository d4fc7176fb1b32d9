"""What the line's data, or the lack of it, does to the standard and the run."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.model.edits import with_rows
from railcap_engine.model.line import Section, Station
from railcap_engine.model.problems import Place
from railcap_engine.model.profile import ProfileElement
from railcap_engine.reports.traction.mass_sheet import SHEET
from railcap_engine.traction.mass.standard import Limit, mass_standard
from railcap_engine.traction.run.running_times import run_trains
from railcap_engine.working import DEFAULT, walk
from tests.support.trains import EVEN, LOADED, course_of, freight, messages, on, random_profile

HEAVY = [LOADED.replace(axle_load_t=22)]


def defaults(figure):
    return {f.place: f.value for f in walk([figure]) if f.source == DEFAULT}


def with_tracks(**lengths_m):
    sections = [Section(from_station=a, to_station=b) for a, b in ("AB", "BC", "CD")]
    project = with_rows(freight("2UZ-ELR", HEAVY, grade_even=6, grade_odd=6), "sections", sections)
    stations = [Station(name=name, useful_length_m=lengths_m.get(name)) for name in "ABCD"]
    return mass_standard(with_rows(project, "stations", stations))


@pytest.mark.parametrize(
    ("lengths_m", "norm_t", "assumed_at"),
    [  # 88 / 14 t/m over the length less 53.5 m
        ({}, 5000, Place("useful_length_m")),
        ({"B": 1050}, 5000, Place("stations", 0, "useful_length_m")),
        ({"A": 1050, "B": 1050, "C": 1050}, 5000, Place("stations", 3, "useful_length_m")),
        ({"B": 700}, 4050, None),
        ({"B": 850}, 5000, None),
        (dict.fromkeys("ABCD", 1050), 6250, None),
    ],
)
def test_a_station_with_no_length_stays_at_850_m_and_says_so_if_it_binds(
    lengths_m, norm_t, assumed_at
):
    found = with_tracks(**lengths_m)
    norm = found.by_direction[EVEN].norm
    assert norm.value == norm_t
    assert [problem.place for problem in found.problems] == ([assumed_at] if assumed_at else [])
    assert defaults(norm).get(assumed_at) == (assumed_at and 850)


def test_an_assumed_length_that_does_not_bind_is_no_warning():
    assert mass_standard(freight(grade_even=15, grade_odd=15)).problems == ()
    assert "An assumed track length" in messages(
        mass_standard(on(freight(), (5000, 1, 80))).problems
    )


def test_the_sheet_does_not_blame_the_assumed_length_where_heating_binds_lower():
    project = on(freight(), (3000, 0, 80), (50_000, 9, 80), (3000, 0, 80))
    assert "An assumed track length" in messages(mass_standard(project, with_run=False).problems)
    assert "An assumed track length" not in messages(SHEET.problems(project))
    assert mass_standard(project).by_direction[EVEN].binding is Limit.HEATING


def test_a_radius_and_an_angle_give_the_curves_length():
    def standards(**curve):
        bent = ProfileElement(length_m=3000, grade=9, curve_radius_m=600, **curve)
        return mass_standard(on(freight("VL10", HEAVY), (1500, 0, None), bent, (1500, 0, None)))

    even = standards(curve_angle_deg=30).by_direction[EVEN]
    assert (even.basis.grade.value, even.norm.value) == (pytest.approx(9.12, abs=0.005), 4200)
    for curve in ({"curve_angle_deg": 30, "curve_length_m": 900}, {"curve_angle_deg": 400}):
        found = standards(**curve)
        assert found.problems[0].place == Place("profile_elements", 1, "curve_angle_deg")
        assert EVEN in found.by_direction


@pytest.mark.parametrize("limit", [None, 120])
def test_freight_wagons_run_at_an_assumed_80(limit):
    def run(**settings):
        project = on(freight("3VL80S", mass_even_t=2000, **settings), (30_000, 0, limit))
        return run_trains(project).by_direction[EVEN]

    assumed, typed = run(), run(train_speed_kmh=90)
    assert [one.curve.speeds_kmh.max() for one in (assumed, typed)] == pytest.approx([80, 90])
    assert defaults(assumed.time_min)[Place("train_speed_kmh")] == 80
    assert Place("train_speed_kmh") not in defaults(typed.time_min)


def test_a_top_speed_that_the_line_never_allows_is_no_assumption():
    run = run_trains(on(freight(mass_even_t=2000), (5000, 0, 60))).by_direction[EVEN]
    assert Place("train_speed_kmh") not in defaults(run.time_min)


@pytest.mark.parametrize("mass_t", [1000, 4500, 7000])
def test_a_steeper_descent_never_allows_more(mass_t):
    project = freight(mass_even_t=mass_t, train_speed_kmh=110)
    cells = [course_of(on(project, (9000, -n / 2, None))).cells for n in range(41)]
    assert np.all(np.diff([one.limits_kmh[-1] for one in cells]) <= 1e-9)
    assert np.all(np.diff([one.targets_kmh[-1] for one in cells]) <= 1e-9)


def answers(project):
    standards, runs = mass_standard(project).by_direction, run_trains(project).by_direction
    limits = [
        figure.value for standard in standards.values() for figure in standard.limits.values()
    ]
    return [
        *limits,
        *(s.norm.value for s in standards.values()),
        *(r.curve.time_s for r in runs.values()),
    ]


def test_a_dip_gives_one_standard_however_it_is_cut():
    project = freight(
        wagons=[LOADED.replace(axle_load_t=21)], grade_even=9, grade_odd=9, useful_length_m=1050
    )
    whole = [(1200, 0), (1500, -12), (4000, 12), (1200, 0)]
    halved = [whole[0], (750, -12), (750, -12), *whole[2:]]
    pieces = [(100, grade) for length, grade in whole for _ in range(length // 100)]
    # Grades that differ by a hair keep every piece an element of its own.
    uneven = [(100, grade * (1 - n % 2 / 10_000)) for n, (_, grade) in enumerate(pieces)]
    first, *others = (
        answers(on(project, *((*row, None) for row in rows)))
        for rows in (whole, halved, pieces, uneven)
    )
    assert others[:2] == [pytest.approx(first, rel=1e-9)] * 2
    assert others[2] == pytest.approx(first, rel=1e-3)


@settings(max_examples=6)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["VL80S", "2ES5K", "2TE10M"]),
    st.sampled_from(["mean", "front"]),
)
def test_cutting_any_element_in_two_changes_neither_the_standard_nor_the_times(
    seed, locomotive, taken
):
    chance, rows = random.Random(seed), random_profile(seed, 6, steepest=16)
    cut = []
    for row in rows:
        part_m = round(row.length_m * chance.uniform(0.05, 0.95), 2)
        cut += (
            [row.replace(length_m=m) for m in (part_m, row.length_m - part_m)]
            if row.length_m > 1
            else [row]
        )
    project = freight(locomotive, grade_taken=taken, useful_length_m=1250)
    assert answers(on(project, *cut)) == pytest.approx(answers(on(project, *rows)), rel=1e-6)
