"""Lines with every kind of track, block and station, for the builder's property tests."""

import random

from hypothesis import strategies as st

from railcap_engine.model.edits import with_rows
from tests.support.graph_lines import made_line, with_passengers


@st.composite
def lines(draw):
    """Every kind of track, block and station, with fractional times and some pinned trains."""
    dice = random.Random(draw(st.integers(0, 10**6)))
    count = dice.randint(1, 4)
    times = [(dice.randint(20, 500) / 10, dice.randint(20, 500) / 10) for _ in range(count)]

    def section(_):
        return {
            "main_tracks": dice.choice((1, 1, 2)),
            "block": dice.choice(("automatic", "semi-automatic")),
            "block_post": dice.random() < 0.4,
            "post_position": dice.choice((0.3, 0.5, 0.66)),
            "window_start": dice.choice((None, None, 1420, dice.randrange(1440))),
        }

    project = made_line(
        times,
        section=section,
        forward=dice.choice(("even", "odd")),
        window_min=dice.choice((0, 45, 120)),
        accel_min=dice.choice((0, 1.5, 3)),
        decel_min=dice.choice((0, 0.7, 2)),
        crossing_interval_min=dice.choice((0, 2, 5)),
        arrival_interval_min=dice.choice((0, 3, 6)),
        following_interval_min=dice.choice((0, 4)),
        headway_min=dice.choice((7.5, 15)),
        freight_length_m=800,
    )
    stations = [
        station.replace(
            tracks=dice.choice((1, 2, 2, 3, 4)),
            non_stop=dice.random() < 0.3,
            simultaneous_reception=dice.random() < 0.3,
            useful_length_m=dice.choice((700, 850, 850, 850)),
        )
        for station in project.line.stations
    ]
    return with_passengers(with_rows(project, "stations", stations), dice.randint(0, 3), count)
