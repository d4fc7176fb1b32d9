"""Small projects for the traction tests."""

import random

import pytest

from railcap_engine.files.inputs import read_inputs
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Direction
from railcap_engine.model.profile import ProfileElement
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import EffortPoint, Locomotive, WagonShare
from railcap_engine.traction.run.departures import departures
from railcap_engine.traction.run.integrator import STEP_M
from railcap_engine.traction.run.stages import Course
from tests.support.paths import SHARED, TEST_DATA

DATA = TEST_DATA / "traction"
PUBLIC = SHARED / "public"
needs_public = pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public test data is absent")

EVEN, ODD = Direction.EVEN, Direction.ODD
LOADED = WagonShare(name="open", share_percent=100, axles=4, axle_load_t=20, length_m=14)


def papers_train(**settings):
    """2UZ-ELR with the Angren–Pop wagons on that line's ruling grades."""
    project = read_inputs([DATA / "locomotive.csv", DATA / "wagons.csv"]).project
    grades = {"grade_even": 26.1, "grade_odd": 27.8, "curve_radius_m": 400}
    return with_settings(project, **{**grades, **settings})


def freight(locomotive="VL80S", wagons=(LOADED,), **settings):
    return with_settings(with_rows(Project(), "wagons", wagons), locomotive=locomotive, **settings)


def engine(efforts, a=0, c=0, **settings):
    """A light engine of 100 t and 20 m with this effort table and a resistance of a + c·v²."""
    locomotive = Locomotive(
        name="test", mass_t=100, length_m=20, top_speed_kmh=200, resistance_a=a, resistance_c=c
    )
    points = [EffortPoint(speed_kmh=speed, effort_kn=effort) for speed, effort in efforts]
    project = with_rows(with_rows(Project(), "locomotives", [locomotive]), "efforts", points)
    plain = {"without_wagons": True, "descent_limit": False, "deceleration_ms2": 0.5}
    return with_settings(project, **{**plain, **settings})


def on(project, *elements):
    """The project on a profile of (length, grade, limit) elements, or of whole records."""
    rows = [
        e
        if isinstance(e, ProfileElement)
        else ProfileElement(length_m=e[0], grade=e[1], speed_limit_kmh=e[2])
        for e in elements
    ]
    return with_rows(project, "profile_elements", rows)


def random_profile(seed, length_km, steepest=12):
    """Elements of 100 to 900 m whose grade wanders, with curves and changing limits."""
    chance, rows, left_m, grade, limit = random.Random(seed), [], length_km * 1000, 0, 80
    while left_m > 0:
        length_m = min(chance.randrange(100, 900), left_m)
        grade = min(max(0.9 * grade + chance.uniform(-5, 5), -steepest), steepest)
        if chance.random() < 0.1:
            limit = chance.choice([25, 40, 60, 70, 80, 80, 90, 90])
        radius = chance.choice([None, None, None, 350, 450, 600, 1200])
        rows.append(
            ProfileElement(
                length_m=length_m,
                grade=round(grade, 1),
                curve_radius_m=radius,
                speed_limit_kmh=limit,
            )
        )
        left_m -= length_m
    return rows


def course_of(project, direction=EVEN, step_m=STEP_M):
    found, problems = departures(project)
    assert [str(problem) for problem in problems] == []
    departure = next(one for one in found if one.direction is direction)
    return Course(departure.train, departure.route, project.profile, step_m)


def messages(problems):
    return "\n".join(map(str, problems))
