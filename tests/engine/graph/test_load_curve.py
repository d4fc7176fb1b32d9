from dataclasses import replace

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.graph.checker import check_graph
from railcap_engine.graph.indicators import speeds
from railcap_engine.graph.load_curve import load_curve
from railcap_engine.graph.study import graph_study
from railcap_engine.model.edits import with_settings
from railcap_engine.model.project import Project
from railcap_engine.progress import Cancelled, watching

EXAMPLE = load_example("angren-pop")


def test_every_point_is_a_valid_graph_and_fewer_trains_are_never_slower():
    study, curve = graph_study(EXAMPLE), load_curve(EXAMPLE)
    assert [point.pairs for point in curve] == list(range(1, study.freight_pairs + 1))
    found = [point.section_speed_kmh for point in curve]
    assert found == sorted(found, reverse=True)
    freight = [train for train in study.trains if train.category == "freight"]
    assert found[-1] == speeds(study.layout, freight).section.value
    for point in curve:
        trains = [replace(train, number=f"f{n}") for n, train in enumerate(point.trains)]
        assert study.layout.freight_counts(trains) == (point.pairs, point.pairs)
        assert check_graph(study.layout, [*study.fixed, *trains], study.windows) == []


def test_there_is_no_curve_without_a_sound_graph():
    assert load_curve(Project()) == load_curve(with_settings(EXAMPLE, accel_min=9)) == ()


def test_it_can_be_cancelled():
    def cancel(_share):
        raise Cancelled

    with watching(cancel), pytest.raises(Cancelled):
        load_curve(EXAMPLE)
