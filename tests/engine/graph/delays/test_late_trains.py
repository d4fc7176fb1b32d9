import pytest

from railcap_engine.graph.delays.late_trains import knock_on_delays
from railcap_engine.graph.editing import with_trains
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.graph import CategoryTime
from railcap_engine.model.problems import InputError
from tests.support.delayed_days import file_of_trains
from tests.support.graph_lines import made_line, train, with_station

BOTH = pytest.mark.parametrize("dispatching", ["keep-order", "priority"])


def delays(project, late, dispatching="keep-order"):
    result = knock_on_delays(with_settings(project, dispatching=dispatching), late)
    return {own.planned.number: pytest.approx(own.delay_min) for own in result.trains}


def on_line(*trains, sections=2, **settings):
    return with_trains(made_line([(20, 20)] * sections, **{"window_min": 0} | settings), trains)


@pytest.mark.parametrize("first", [100, 1420])
@pytest.mark.parametrize(("delay", "buffer", "total"), [(10, 2, 30), (30, 4, 128), (7.5, 3, 13.5)])
def test_one_delay_in_a_file_of_like_trains(delay, buffer, total, first):
    behind = delay // buffer
    assert (behind + 1) * delay - behind * (behind + 1) * buffer / 2 == total
    result = knock_on_delays(file_of_trains(12, buffer, first), {"0": delay})
    assert result.total_delay_min == pytest.approx(total)
    assert result.dies_out


@BOTH
def test_a_wait_and_a_running_reserve_are_made_up(dispatching):
    project = on_line(train("2", 0, 0, (20, 30), 50))
    assert delays(project, {"2": 4}, dispatching) == {"2": 0}
    assert delays(project, {"2": 14.5}, dispatching) == {"2": 4.5}
    # 2 + 20 and 20 + 1 min are the least, so 7 are in reserve.
    slack = on_line(train("2002", 0, 0, 25, 50, category="freight"))
    assert delays(slack, {"2002": 10}, dispatching) == {"2002": 3}
    quick = CategoryTime(category="passenger", from_station="S1", to_station="S2", even_min=15)
    assert delays(with_rows(project, "category_times", [quick]), {"2": 14.5}, dispatching) == {
        "2": 2.5
    }


def test_a_train_that_was_to_pass_pays_for_its_stop():
    # No. 1 comes to S1 at 50, so No. 2 passes at 53.
    project = on_line(train("1", 2, 0, (20, 60), 80), train("2", 0, 20, 40, 60))
    assert delays(project, {"1": 30}) == {"1": 0, "2": 50 + 3 + 20 - 60}
    at_once = with_station(project, 1, simultaneous_reception=True)
    # Now No. 2 stops at 41, leaves 2 min after No. 1 comes at 50, and takes 2 min more to start.
    assert delays(at_once, {"1": 30}) == {"1": 0, "2": 50 + 2 + 2 + 20 - 60}


@BOTH
def test_a_train_that_would_meet_the_window_waits_for_its_end(dispatching):
    settings = {"window_min": 60, "section": lambda _: {"window_start": 125}}
    project = on_line(train("2", 0, 100, 120), sections=1, **settings)
    assert delays(project, {"2": 5}, dispatching) == {"2": 5}
    assert delays(project, {"2": 5.5}, dispatching) == {"2": 85}


def test_priority_lets_the_passenger_train_go_first():
    project = on_line(
        train("2002", 0, 0, 23, category="freight"), train("1", 1, 30, 50), sections=1
    )
    assert delays(project, {"2002": 20}) == {"2002": 20, "1": 43 + 2 - 30}
    assert delays(project, {"2002": 20}, "priority") == {"2002": 50 + 2}


def test_a_late_train_on_double_track_holds_up_no_opposing_one():
    trains = [train("2", 0, 0, 20, 40), *(train(f"{n}", 2, n, n + 20, n + 40) for n in (1, 31, 61))]
    project = on_line(*trains, main_tracks=2, tracks=2)
    assert delays(with_station(project, 1, simultaneous_reception=True), {"2": 100}) == {"2": 100}


def test_a_graph_with_no_buffer_never_recovers():
    assert not knock_on_delays(file_of_trains(144, 0), {"0": 3}).dies_out


@pytest.mark.parametrize(
    ("project", "late", "words"),
    [
        (on_line(), {"2": 1}, "there is none. Build one"),
        (on_line(train("2", 0, 0, 20), train("1", 1, 5, 25)), {"2": 1}, "conflicts, and this one"),
        (on_line(train("2", 0, 0, 20)), {"7": 1}, "no train “7”. Use one of: 2"),
        (on_line(train("2", 0, 0, 20)), {"2": -1}, "from 0 to 1440"),
        (on_line(train("2", 0, 0, 20)), {"2": float("nan")}, "from 0 to 1440"),
    ],
)
def test_refusals(project, late, words):
    with pytest.raises(InputError, match=words):
        knock_on_delays(project, late)
