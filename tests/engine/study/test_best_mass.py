from itertools import pairwise

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section
from railcap_engine.model.rolling_stock import SpeedByMass
from railcap_engine.study.adoption import with_calculated_times, with_standard_masses
from railcap_engine.study.best_mass import best_masses
from tests.support.trains import EVEN, ODD, freight


def test_the_papers_table_gives_their_best_masses():
    sweeps = best_masses(load_example("angren-pop"))
    assert [sweep.best_mass.value for sweep in sweeps.values()] == [2900, 2700]
    odd = sweeps[ODD]
    assert (odd.top.mass.value, odd.top.product.value) == (2500, pytest.approx(121_500))
    assert odd.best.product.value == pytest.approx(121_230)


def test_with_no_tolerance_the_strict_top_is_best():
    project = with_settings(load_example("angren-pop"), best_mass_tolerance_percent=0)
    assert best_masses(project)[ODD].best_mass.value == 2500


def test_a_mass_over_the_standard_does_not_count():
    table = [SpeedByMass(mass_t=mass, even_kmh=50) for mass in (9000, 3000, 2000)]
    project = with_rows(freight(grade_even=9), "speed_by_mass", table)
    assert best_masses(project)[EVEN].best_mass.value == 3000
    assert best_masses(with_rows(project, "speed_by_mass", table[:1]))[EVEN].best_mass is None


def test_carrying_capacity_at_a_typed_speed_by_hand():
    section = Section(from_station="A", to_station="B", length_km=20, even_min=25, odd_min=35)
    project = with_rows(freight(grade_even=9, grade_odd=9, scheme="III"), "sections", [section])
    project = with_rows(
        project, "speed_by_mass", [SpeedByMass(mass_t=3000, even_kmh=40, odd_kmh=60)]
    )
    capacity = best_masses(project)[EVEN].best.capacity
    # 30 + 20 min of running and 8 at the stations leave 22 pairs in 1283.4 min.
    assert capacity.freight_pairs.value == 22
    assert capacity.carrying_mt.value == pytest.approx(365 * 22 * 6000 * 0.7 / 1.1 / 1e6)


def test_the_sweep_by_the_run_agrees_with_adopting_its_mass_and_times():
    project = with_settings(load_example("angren-pop"), sweep_by_run=True)
    sweeps = best_masses(project)
    for sweep in sweeps.values():
        speeds = [trial.speed.value for trial in sweep.trials]
        assert len(speeds) >= 36
        assert all(lighter >= heavier - 0.01 for lighter, heavier in pairwise(speeds))
    adopted = with_calculated_times(with_standard_masses(project), additions=False)
    expected = line_capacity(adopted).figures.carrying_mt.value
    assert sweeps[EVEN].best.capacity.carrying_mt.value == pytest.approx(expected)


def test_the_watcher_stops_a_sweep():
    def watch(share):
        if share > 0.1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        best_masses(with_settings(load_example("angren-pop"), sweep_by_run=True), watch)
