"""The builder lays the traffic table's trains that the timetable lacks."""

from collections import Counter
from itertools import pairwise

import pytest
from hypothesis import given, settings

from railcap_engine.files.examples import load_example
from railcap_engine.graph.builder import build_graph
from railcap_engine.graph.editing import with_pin, with_trains
from railcap_engine.graph.needed import needed_pairs
from railcap_engine.graph.study import graph_study
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.graph import CategoryTime
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.problems import InputError
from railcap_engine.model.traffic import TrainFlow
from railcap_engine.reports.graph.problems import graph_problems
from railcap_engine.reports.graph.summary import graph_answer, making_note
from tests.engine.graph.random_lines import lines
from tests.support.graph_lines import made_line, train

LINE = made_line([(20, 20), (40, 40)], window_min=0, accel_min=2, decel_min=1)


def with_traffic(project, **pairs):
    names = {"high_speed": "high-speed", "pick_up": "pick-up", "fast": "fast freight"}
    rows = (
        TrainFlow(category=names.get(name, name), pairs=count, displacement=1.5)
        for name, count in pairs.items()
    )
    return with_rows(project, "flows", rows)


def built(project, pairs=1):
    return build_graph(project, 5, seed=0, pairs=pairs, polish=False)


def of(project, category):
    return [each for each in graph_study(project).trains if each.category == category]


def sentence(project):
    study = graph_study(project)
    return str(graph_answer(project, study, study.layout).sentence)


def test_each_category_gets_its_usual_numbers_and_is_marked():
    project = built(with_traffic(LINE, high_speed=1, passenger=2, suburban=1, fast=1, pick_up=1), 3)
    study = graph_study(project)
    numbers = [1, 2, 3, 4, 751, 752, 1001, 1002, 2001, 2002, 3401, 3402, 6001, 6002]
    assert sorted(map(int, study.by_number)) == numbers
    assert all(t.laid and not t.pinned and int(t.number) % 2 == t.way for t in study.trains)
    assert study.conflicts == ()
    assert "passenger 1–4" in str(making_note(project, study).text)
    assert all(t.waiting_min >= 1 for t in of(project, "suburban"))
    assert all(t.waiting_min >= 20 for t in of(project, "pick-up"))


def test_fast_freight_and_pick_up_trains_count_as_in_the_formula():
    project = built(with_traffic(LINE, passenger=1, fast=2, pick_up=1), 5)
    study = graph_study(project)
    assert (study.freight_counts, study.freight_pairs) == ((2, 2), 5)
    assert sentence(project).startswith("Freight pairs in the graph: 5. All the trains wanted")


def test_the_trains_needed_are_those_of_a_peak_day():
    project = with_traffic(LINE, passenger=3, pick_up=1, freight=10)
    assert needed_pairs(with_settings(project, freight_peak_factor=1.2)).value == 12 + 1
    assert needed_pairs(LINE) is None


def test_they_are_spread_over_the_day():
    project = built(with_traffic(LINE, passenger=6))
    for way in (0, 1):
        times = sorted(t.departure for t in of(project, "passenger") if t.way == way)
        gaps = [b - a for a, b in pairwise([*times, times[0] + 1440])]
        assert gaps == pytest.approx([240] * 6, abs=60)


def test_they_run_at_their_own_times_or_else_at_assumed_ones_that_are_named():
    project = with_traffic(LINE, passenger=1)
    assumed = built(project)
    assert {t.journey_min for t in of(assumed, "passenger")} == {2 + 0.75 * 60 + 1}
    assert "assumed running times: 75 %" in str(graph_problems(assumed)[0])
    rows = (
        CategoryTime(category="passenger", from_station=a, to_station=b, even_min=10, odd_min=10)
        for a, b in (("S0", "S1"), ("S1", "S2"))
    )
    own = built(with_rows(project, "category_times", rows))
    assert {t.journey_min for t in of(own, "passenger")} == {2 + 20 + 1}
    assert graph_problems(own) == ()


@pytest.mark.parametrize(("pairs", "trains"), [(0.5, 1), (1, 2), (2.3, 6), (0, 1)])
def test_only_what_the_timetable_lacks_is_laid(pairs, trains):
    typed = train("2", 0, 0, 20, 50)
    project = built(with_trains(with_traffic(LINE, passenger=pairs), [typed]))
    assert len(of(project, "passenger")) == trains
    assert graph_study(project).by_number["2"] == typed


def test_they_are_laid_afresh_unless_pinned():
    first = with_pin(built(with_traffic(LINE, passenger=3)), ["5"], True)
    again = built(with_traffic(first, passenger=1))
    assert [t.number for t in of(again, "passenger")] == ["5", "2"]
    assert graph_study(again).pinned == graph_study(first).pinned


def test_a_table_that_cannot_fit_names_the_section_and_the_hours():
    with pytest.raises(InputError) as refusal:
        built(with_traffic(LINE, passenger=40))
    assert "of the 80 trains of the category “passenger”" in str(refusal.value)
    assert "The fullest section is S1 – S2. Its hours with no room: 0" in str(refusal.value)


def test_a_limit_that_the_graph_does_not_show_is_named():
    cap = OtherLimit(name="Power supply", pairs=3)
    project = with_rows(LINE, "other_limits", [cap])
    assert "held to 3 by a limit that the graph does not show: Power" in sentence(built(project, 5))
    assert "held to" not in sentence(built(project, 3))


@settings(max_examples=15)
@given(lines())
def test_on_random_lines_they_keep_the_rules_and_leave_room_for_the_windows(project):
    before = graph_study(project)
    result = build_graph(with_traffic(project, high_speed=1, suburban=1, pick_up=1), 0)
    study = graph_study(result)
    assert all(set(c.trains) <= set(before.by_number) for c in study.conflicts)
    laid = Counter(t.category for t in study.trains if t.laid and t.category != "freight")
    assert laid == {"high-speed": 2, "suburban": 2, "pick-up": 2}


@pytest.mark.parametrize("name", ["angren-pop", "bukhara-miskin", "tashkent-yangiyer"])
def test_every_line_example_has_a_graph_that_agrees_with_its_traffic(name):
    project = load_example(name)
    study = graph_study(project)
    assert graph_problems(project) == ()
    assert study.record
    assert not study.is_old
    assert study.freight_pairs >= needed_pairs(project).value
