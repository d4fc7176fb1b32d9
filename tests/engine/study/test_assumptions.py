import pytest

from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section
from railcap_engine.model.problems import Place, Severity
from railcap_engine.model.traffic import TrainFlow
from railcap_engine.planning.summary import study_summary
from railcap_engine.reports.catalogue import CAPACITY, quick_problems, sheet_problems
from tests.support.lines import line_of
from tests.support.scenario_projects import small_line
from tests.support.trains import freight, on


def assumed(project):
    return {one.key: one for one in study_summary(project).assumptions}


def test_the_weights_are_those_of_the_closed_form():
    """G ∝ φ · ((1440 − 60) · α / 68 − D) / K, with D = 6."""
    flows = [TrainFlow(category="passenger", pairs=4, displacement=1.5)]
    found = assumed(with_rows(small_line(), "flows", flows))
    pairs = 1380 * 0.93 / 68
    to_freight = pairs / (pairs - 6)
    weights = {
        "reliability": 10 * to_freight,
        "unevenness": 100 * (1 / 0.9 - 1),
        "net_ratio": 10,
        "window_min": 100 * 6 / 1380 * to_freight,
        "arrival_interval_min": 100 * (68 / 67.7 - 1) * to_freight,
    }
    assert {key: found[key].weight_percent for key in weights} == pytest.approx(weights, abs=1e-5)
    assert [key for key in found if key in weights] == sorted(
        weights, key=weights.get, reverse=True
    )
    assert (found["net_ratio"].value, found["window_min"].value) == (0.7, 60)


def test_what_is_typed_or_enters_no_headline_figure_is_no_assumption():
    found = assumed(line_of([(20, 20)], window_min=60, reliability=0.93))
    assert not {"window_min", "reliability", "net_ratio", "headway_min"} & set(found)
    assert "crossing_interval_min" in found


def on_grade(grade):
    project = freight(grade_even=grade, grade_odd=grade)
    return with_rows(project, "sections", small_line().line.sections)


def test_an_assumed_track_length_that_sets_the_standard_comes_first_and_warns_once():
    first = study_summary(on_grade(3)).assumptions[0]
    assert (first.key, first.value, first.binds) == ("useful_length_m", 850, True)
    warned = [p for p in quick_problems(on_grade(3)) if p.place == Place("useful_length_m")]
    assert [problem.severity for problem in warned] == [Severity.WARNING]


def test_an_assumed_top_speed_binds_only_where_the_times_are_calculated_under_it():
    sections = [Section(from_station="A", to_station="B", length_km=9, even_min=9, odd_min=9)]
    typed = with_rows(freight(mass_even_t=2000, mass_odd_t=2000), "sections", sections)
    calculated = with_settings(typed, running_times="calculated")
    assert "train_speed_kmh" not in assumed(on(typed, (9000, 0, None)))
    assert "train_speed_kmh" not in assumed(on(calculated, (9000, 0, 60)))
    unlimited = on(calculated, (9000, 0, None))
    assert assumed(unlimited)["train_speed_kmh"].binds
    assert any("top speed of 80" in str(p) for p in sheet_problems(unlimited, CAPACITY))


def test_the_track_length_does_not_bind_under_a_steep_grade_and_is_gone_once_typed():
    steep = assumed(on_grade(20))["useful_length_m"]
    assert (steep.binds, steep.weight_percent) == (False, 0)
    assert "useful_length_m" not in assumed(with_settings(on_grade(3), useful_length_m=850))
