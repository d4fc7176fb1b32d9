"""Random days on Angren – Pop under both dispatchers."""

from itertools import count

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.graph.delays.random_days import random_delays
from railcap_engine.model.edits import with_settings


@pytest.mark.parametrize(
    ("dispatching", "days", "target_s"), [("keep-order", 1000, 2), ("priority", 100, 20)]
)
def test_random_days(benchmark, dispatching, days, target_s):
    project = with_settings(load_example("angren-pop"), dispatching=dispatching, delay_days=days)
    seeds = count(100)  # a result is cached by its seed
    result = benchmark.pedantic(
        lambda: random_delays(with_settings(project, delay_seed=next(seeds)))
    )
    benchmark.extra_info["target"] = f"{target_s} s"
    assert result.days == days
