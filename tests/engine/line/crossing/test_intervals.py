import pytest

from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.crossing.intervals import adopt_interval, built_intervals
from railcap_engine.line.crossing.study import crossing_study
from railcap_engine.model.crossing import Crossing, IntervalStep, SignalBlock
from tests.support.lines import line_of


def step(minutes=None, interval="crossing", **more):
    return IntervalStep(interval=interval, duration_min=minutes, **more)


def blocks(*lengths, **settings):
    rows = [SignalBlock(length_m=length) for length in lengths]
    return Crossing(signal_blocks=rows, main_track_speed_kmh=60, **settings)


def test_steps_add_up_and_of_parallel_ones_the_longer_counts():
    steps = [
        step(0.3),
        step(0.5, parallel=True),
        step(1, "arrival"),
        step(0.1, distance_m=1500, speed_kmh=45),
    ]
    crossing, arrival = built_intervals(Crossing(interval_steps=steps)).built
    assert (crossing.total.value, crossing.whole.value) == (pytest.approx(2.6), 3)
    assert [part.starts_min for part in crossing.parts] == [0, 0, 0.5]
    assert (arrival.setting, arrival.total.value) == ("arrival_interval_min", 1)


def test_floating_point_does_not_add_a_minute():
    steps = [step(0.1)] * 30
    assert built_intervals(Crossing(interval_steps=steps)).built[0].whole.value == 3


def test_the_headway_is_the_slowest_three_blocks_and_the_train():
    (headway,) = built_intervals(blocks(1000, 2000, 2600, 2400, 1500)).built
    assert headway.total.value == pytest.approx(7.85)  # 7000 + 850 m at 1 km a minute
    (closer,) = built_intervals(blocks(1000, 2000, 2600, 2400, headway_blocks=2)).built
    assert closer.total.value == pytest.approx(5.85 + 0.05)


def test_a_slow_block_counts_by_its_time():
    rows = [SignalBlock(length_m=2000)] * 3 + [SignalBlock(length_m=1000, speed_kmh=20)]
    (headway,) = built_intervals(blocks().replace(signal_blocks=rows)).built
    assert headway.total.value == pytest.approx(2 + 2 + 3 + 2.55)


def test_adopting_the_headway_moves_the_capacity():
    project = line_of([(10, 10)], main_tracks=2, block="automatic")
    adopted = adopt_interval(project, built_intervals(blocks(2000, 2600, 2400)).built[0])
    assert line_capacity(adopted).figures.capacity_pairs.value == pytest.approx(1320 * 0.96 / 8)


@pytest.mark.parametrize(
    ("crossing", "field"),
    [
        (Crossing(interval_steps=[step(1), step()]), "duration_min"),
        (Crossing(interval_steps=[step(1, distance_m=500)]), "speed_kmh"),
        (Crossing(interval_steps=[step(1, speed_kmh=50)]), "distance_m"),
        (Crossing(interval_steps=[step(1), step(1, interval=None)]), "interval"),
        (Crossing(interval_steps=[step(60)] * 3), None),
        (blocks(2000, 2000), None),
    ],
)
def test_an_incomplete_interval_is_withheld(crossing, field):
    found = built_intervals(crossing)
    assert (found.built, [problem.place.field for problem in found.problems]) == ((), [field])


def test_building_an_interval_does_not_ask_about_the_loop():
    project = line_of([(10, 10)]).model_copy(update={"crossing": blocks(2000, 2000, 2000)})
    assert crossing_study(project).problems == ()
