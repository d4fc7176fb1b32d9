import math
import random
import threading
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.graph.builder import build_graph
from railcap_engine.graph.building import search_strategy
from railcap_engine.graph.building.even_spread import SpreadLimit
from railcap_engine.graph.building.overlaps import Overlaps
from railcap_engine.graph.building.search_state import BuildTask, Solution
from railcap_engine.graph.building.search_strategy import SearchStrategy
from railcap_engine.graph.building.section_by_section import Sweep
from railcap_engine.graph.building.shorter_waits import lay_each_again, retime_some
from railcap_engine.graph.building.train_by_train import packed, spread
from railcap_engine.graph.building.train_counts import Goal
from railcap_engine.graph.building.upper_bound import section_bounds
from railcap_engine.graph.building.work_clock import Finds, Searcher
from railcap_engine.graph.checker import Checker, Rule, check_graph
from railcap_engine.graph.editing import with_pin, with_trains
from railcap_engine.graph.laying import lay_train
from railcap_engine.graph.study import graph_study
from railcap_engine.graph.trains import Call, Train
from railcap_engine.model.edits import with_settings
from railcap_engine.model.problems import InputError
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category
from railcap_engine.reports.graph.problems import graph_problems
from tests.engine.graph.random_lines import lines
from tests.support.frozen import mutable_parts
from tests.support.graph_lines import made_line, reference_case, train

NO_LIMIT = math.inf
"""A build then ends when it gains no more, however slow the machine is."""


def searcher(seed=0):
    finds = Finds()
    finds.advance(1, math.inf)  # there is no second searcher to wait for
    return Searcher(seed, finds)


def bound_of(project):
    study = graph_study(project)
    return min(bound.pairs for bound in section_bounds(study.layout, study.pinned))


def assert_sound(study, solution):
    layout = study.layout
    conflicts = check_graph(layout, [*study.pinned, *solution.trains], solution.windows)
    assert [conflict for conflict in conflicts if "" in conflict.trains] == []
    assert all(bound.allows(solution.counts) for bound in section_bounds(layout, study.pinned))
    for run in (run for built in solution.trains for run in built.runs):
        least = layout.sections[run.section].running_min(run.way, run.starts, run.stops)
        assert run.exit - run.entry == least


@settings(max_examples=16)
@given(lines())
def test_every_way_of_searching_keeps_the_rules_and_the_bound_on_random_lines(project):
    study, search = graph_study(project), searcher()
    task = BuildTask(study.layout, study.pinned)
    full = packed(task, search, (40, 40), slope=1)
    assert_sound(study, full)
    counts = [min(count, 7) for count in full.counts]
    sweep = Sweep(task, search, [1] * len(study.layout.sections), 200, shortens_waits=False)
    for solution in filter(None, (sweep.fit(counts), spread(task, search, full.windows, counts))):
        assert_sound(study, solution)
        shorter = (
            retime_some(task, search, lay_each_again(task, search, solution))
            if solution.trains
            else solution
        )
        assert_sound(study, shorter)
        assert shorter.counts == solution.counts
        assert shorter.journeys_min <= solution.journeys_min


@settings(max_examples=20)
@given(lines())
def test_pushing_sees_an_overlap_exactly_where_the_checker_sees_a_conflict(project):
    study, search = graph_study(project), searcher()
    task = BuildTask(study.layout, study.pinned)
    overlaps = Overlaps(task, packed(task, search, (25, 25), slope=0), search)
    for way in (0, 1, 0):
        if not overlaps.add(way):
            return
        for _ in range(2):
            laid = overlaps.solution
            conflicts = check_graph(study.layout, [*study.pinned, *laid.trains], laid.windows)
            assert any("" in c.trains for c in conflicts) == bool(overlaps.overlapping())
            overlaps.push(2)


@settings(max_examples=12)
@given(lines())
def test_a_graph_built_on_a_random_line_passes_the_checker(project):
    """Wherever the limit cuts the search, even before it starts, all of this holds."""
    assert graph_study(build_graph(project, 0)).freight_pairs >= 1
    before, after = graph_study(project), graph_study(build_graph(project, 0.25))
    assert after.pinned == before.pinned
    assert all(set(c.trains) <= set(before.by_number) for c in after.conflicts)
    assert 1 <= after.freight_pairs <= bound_of(project)


@settings(max_examples=20)
@given(lines(), st.randoms(use_true_random=False))
def test_the_builder_bars_exactly_the_paths_that_the_checker_refuses(project, dice):
    """Were it stricter, its bound would be no proof."""
    dice = random.Random(dice.random())
    study = graph_study(project)
    layout, task = study.layout, BuildTask(study.layout, study.pinned)
    laid = packed(task, searcher(), (3, 3), slope=0)
    checker = Checker(layout, laid.windows, [*study.pinned, *laid.trains])
    occupancy = task.occupied(laid.trains, laid.windows)
    for way in (0, 1):
        openings, (origin, *rest) = occupancy.openings(way), layout.route(way)
        for now in range(0, 1440, 7):
            calls, starts, allowed = [Call(origin, now, now)], True, True
            for station in rest:
                stops, section = station == rest[-1] or dice.random() < 0.4, station - 1 + way
                allowed &= openings.entries[section, int(starts), int(stops), now % 1440]
                arrival = now + layout.sections[section].running_min(way, starts, stops)
                allowed &= openings.arrivals[station, int(stops), arrival % 1440]
                now, starts = arrival, stops
                if stops and station != rest[-1]:
                    now += dice.randint(1, 20)
                    spare = openings.spare_tracks[station].take(
                        range(arrival, now + 1), mode="wrap"
                    )
                    allowed &= spare.min() > 0
                calls.append(Call(station, arrival, now))
            assert allowed == (not checker.conflicts_of(Train("", Category.FREIGHT, tuple(calls))))


@pytest.mark.parametrize(
    ("changes", "pairs"),
    [
        # A train takes 2 + 30 + 1 min, and the opposing one starts 2 min later: 70 a pair.
        ({}, 1440 // 70),
        ({"window_min": 100}, (1440 - 100 + 2) // 70),
        ({"main_tracks": 2}, 1440 // (33 + 4)),
        ({"main_tracks": 2, "block": "automatic"}, 144),
        ({"main_tracks": 2, "block": "automatic", "window_min": 120}, (1320 - 33) // 10 + 1),
        # All of one way, then all of the other: 2 * ((n - 1) * 10 + 33 + 2) <= 1440.
        ({"block": "automatic"}, 69),
    ],
)
def test_the_bound_of_one_section_is_its_closed_form(changes, pairs):
    assert bound_of(made_line([(30, 30)], **{"window_min": 0, **changes})) == pairs


def test_a_station_of_one_track_makes_one_section_of_two():
    # Each takes 2 + 30 + 30 + 1 min, and the other starts 2 min later. Fleets are made slower.
    project = made_line([(30, 30)] * 2, [6, 1, 6], window_min=0, following_interval_min=40)
    assert bound_of(project) == 1440 // 130


def test_the_bound_lets_both_trains_pass_where_there_is_no_arrival_interval():
    # Each pair passes the middle station in one minute, and starts back as it arrives.
    times = {"accel_min": 5, "decel_min": 5, "arrival_interval_min": 0, "crossing_interval_min": 0}
    project = made_line([(25, 25)] * 2, window_min=0, following_interval_min=30, **times)
    trains = [
        train(f"{hour}-{origin}", origin, 0, 30, 60, category="freight", pinned=False).shifted(
            60 * hour
        )
        for hour in range(24)
        for origin in (0, 2)
    ]
    study = graph_study(with_trains(project, trains))
    assert study.conflicts == ()
    assert study.freight_pairs == bound_of(project) == 24


def built(project, pairs):
    """Stops at so many pairs, so that a slow machine only takes longer."""
    stop, seen = threading.Event(), []

    def watch(better):
        seen.append(graph_study(better))
        if seen[-1].freight_pairs >= pairs:
            stop.set()

    result = build_graph(project, NO_LIMIT, stop=stop, on_better=watch)
    assert graph_study(result).trains == seen[-1].trains
    assert [study.freight_pairs for study in seen] == sorted(s.freight_pairs for s in seen)
    return result


def test_the_freight_only_case_reaches_its_bound():
    project = reference_case("graph-freight-only")
    study = graph_study(built(project, 20))
    assert (study.freight_pairs, bound_of(project), study.conflicts) == (20, 20, ())
    even = [t.number for t in study.trains if t.way == 0]
    assert even == [str(number) for number in range(2002, 2042, 2)]
    assert min(study.by_number) == "2001"


def test_counts_asked_for_are_laid_by_direction_and_spread_over_the_day():
    project = made_line(
        [(20, 22), (25, 24)], forward="odd", freight_even_trains=6, freight_odd_trains=2
    )
    study = graph_study(build_graph(project, NO_LIMIT))
    assert study.freight_counts == (2, 6)
    even = sorted(t.departure for t in study.trains if int(t.number) % 2 == 0)
    assert len(even) == 6
    assert min(b - a for a, b in pairwise(even)) > 100
    assert None not in study.windows


def gaps(solution, way):
    times = [each.departure for each in solution.of_way(way)]
    return [b - a for a, b in pairwise([*times, times[0] + 1440])]


@pytest.mark.parametrize("was_saved", [False, True])
@pytest.mark.parametrize("asked", [(2, 6), (8, 8)])
def test_trains_stay_spread_whatever_was_saved(asked, was_saved):
    counts = {"freight_even_trains": asked[0], "freight_odd_trains": asked[1]}
    project = made_line([(20, 22), (25, 24)], window_min=0, **counts)
    bunched = packed(BuildTask(graph_study(project).layout, ()), searcher(), asked, slope=0)
    assert max(gaps(bunched, 1)) > 1.5 * 1440 / asked[1]
    if was_saved:
        numbered = (replace(each, number=str(n)) for n, each in enumerate(bunched.trains))
        project = with_trains(project, numbered)
    result = Solution(graph_study(build_graph(project, NO_LIMIT)).trains, ())
    assert result.counts == asked
    for way, count in enumerate(asked):
        assert gaps(result, way) == pytest.approx([1440 / count] * count, rel=0.5)


def test_shorter_waits_do_not_pay_for_bunching(monkeypatch):
    study = graph_study(made_line([(40, 40), (70, 70)], window_min=0))
    task, goal = BuildTask(study.layout, ()), Goal((0, 0), (4, 4), section_bounds(study.layout, ()))
    windows = (None, None)
    fleets = [
        lay_train(study.layout, study.times, "", Category.FREIGHT, *ends, first + 90 * n)
        for ends, first in (((0, 2), 0), ((2, 0), 720))
        for n in range(4)
    ]
    bunched = Solution(tuple(fleets), windows)
    assert_sound(study, bunched)
    # Each pair leaves both ends at once, so one of the two waits.
    even = spread(task, None, windows, (4, 4))
    assert bunched.journeys_min < even.journeys_min
    monkeypatch.setattr(search_strategy, "lay_each_again", lambda *_: bunched)
    monkeypatch.setattr(search_strategy, "_FRUITLESS_SHORTENINGS", 1)
    goal = replace(goal, spread_limit=SpreadLimit.set_by(even))
    strategy = SearchStrategy(task, goal, searcher(), even)
    strategy.work()
    assert set(strategy.best.trains) == set(even.trains)


def test_nothing_in_a_cached_study_can_be_changed():
    study = graph_study(build_graph(reference_case("graph-mixed"), 0))
    assert study.by_number
    assert study.layout.station_numbers
    assert study.conflicts == ()
    assert mutable_parts((study, section_bounds(study.layout, study.pinned))) == []
    assert mutable_parts(graph_study(Project())) == []


def test_a_request_that_does_not_fit_names_the_section_and_the_hours():
    project = made_line([(20, 20), (100, 100)], window_min=0, freight_even_trains=9)
    result = built(project, bound_of(project))
    (message, *_) = (str(problem) for problem in graph_problems(result))
    assert "of the 9 wanted" in message
    assert "The fullest section is S1 – S2. Its hours with no room: 00:00–24:00." in message


def test_building_again_keeps_what_is_pinned_and_counts_it():
    project = build_graph(made_line([(20, 22), (25, 24)], freight_even_trains=4), NO_LIMIT)
    pinned = with_pin(project, ["2002", "2005"], True)
    again = graph_study(build_graph(with_settings(pinned, freight_even_trains=3), NO_LIMIT))
    assert again.pinned == graph_study(pinned).pinned
    assert again.freight_counts == (3, 3)
    assert len(again.by_number) == 6


def test_pinned_trains_in_conflict_stay_and_the_rest_is_built_around_them():
    clash = [train("52", 0, 0, 20, 40), train("51", 2, 10, 30, 50)]
    project = with_trains(made_line([(30, 30)] * 2, freight_even_trains=5), clash)
    result = build_graph(project, NO_LIMIT)
    study = graph_study(result)
    assert (study.pinned, study.freight_pairs) == (tuple(clash), 5)
    assert [(c.rule, set(c.trains)) for c in study.conflicts] == [(Rule.OPPOSING, {"51", "52"})]
    assert "S1 – S2: 51 and 52 meet on the single track" in str(graph_problems(result)[0])


def test_a_build_never_drops_a_passenger_train():
    marked = train("52", 0, 0, 20, 40, pinned=False)
    project = with_trains(made_line([(30, 30)] * 2, freight_even_trains=1), [marked])
    assert graph_study(build_graph(project, NO_LIMIT)).by_number["52"].calls == marked.calls


def test_with_no_time_at_all_there_is_still_a_pair():
    assert graph_study(build_graph(reference_case("graph-mixed"), 0)).freight_pairs >= 1


def test_a_line_with_no_room_gives_its_pinned_trains_alone():
    project = made_line([(300, 300)], window_min=1200)
    assert (bound_of(project), graph_study(build_graph(project, NO_LIMIT)).trains) == (0, ())


def test_a_line_with_errors_is_refused():
    with pytest.raises(InputError, match="There are no sections"):
        build_graph(Project())
