from itertools import pairwise

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section
from railcap_engine.model.rolling_stock import SpeedByMass
from railcap_engine.model.scenario import Measure, Scenario
from railcap_engine.planning.scenarios.applying import apply_scenario
from railcap_engine.reports.traction.best_mass import best_mass_blocks
from railcap_engine.study.best_mass import best_masses
from tests.support.trains import EVEN, ODD, freight, on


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


def with_table(*rows, **settings):
    section = Section(from_station="A", to_station="B", length_km=20, even_min=25, odd_min=35)
    project = freight(grade_even=6, grade_odd=6, scheme="III", **settings)
    table = [SpeedByMass(mass_t=mass, even_kmh=speed, odd_kmh=speed) for mass, speed in rows]
    return with_rows(with_rows(project, "sections", [section]), "speed_by_mass", table)


def test_carrying_capacity_at_a_typed_speed_by_hand():
    project = with_table((2000, 50), (3000, 40), mass_even_t=2000, mass_odd_t=2000)
    capacity = best_masses(project)[EVEN].best.capacity
    # 60 min · 50 / 40 of running and 8 at the stations leave 15 pairs in 1283.4 min.
    assert capacity.freight_pairs.value == 15
    assert capacity.carrying_mt.value == pytest.approx(365 * 15 * 6000 * 0.7 / 1.1 / 1e6)


def test_the_best_by_speed_and_the_mass_for_most_tonnes_are_both_named():
    project = with_table((3000, 50), (3300, 45), mass_even_t=3000, mass_odd_t=3000)
    sweeps = best_masses(project)
    # v·Q falls by 1 %, and 68 → 70.8 min a pair still leaves 18 pairs.
    assert (sweeps[EVEN].best_mass.value, sweeps[EVEN].most_carrying_mass.value) == (3000, 3300)
    sentence = str(best_mass_blocks(sweeps)[0].sentence)
    assert "Best mass by v·Q: 3000 t even" in sentence
    assert "Mass for most tonnes: 3300 t even" in sentence


def test_with_no_present_mass_the_tonnes_say_that_the_times_are_kept():
    blocks = best_mass_blocks(best_masses(with_table((2000, 50), (3000, 40))))
    assert any("only if the running times hold" in str(getattr(b, "text", "")) for b in blocks)


def test_another_locomotive_does_not_take_the_tables_speeds():
    project = with_settings(load_example("angren-pop"), locomotive="3UZ-ELR")
    assert best_masses(with_rows(project, "profile_elements", [])) == {}


def test_heavier_trains_are_never_faster_in_the_sweep_by_the_run():
    project = on(freight(), (3000, 0, 80), (3000, 8, 80), (2000, 0, 80))
    for sweep in best_masses(project).values():
        speeds = [trial.speed.value for trial in sweep.trials]
        assert len(speeds) >= 36
        assert all(lighter >= heavier - 0.01 for lighter, heavier in pairwise(speeds))


@pytest.mark.parametrize("times", ["typed", "calculated"])
def test_a_mass_gives_the_same_tonnes_as_in_a_scenario(times):
    project = with_table((3000, 50), (4000, 45), mass_even_t=3000, mass_odd_t=3000)
    project = on(with_settings(project, running_times=times), (12_000, 6, 80), (8000, -6, 80))
    measure = Measure(scenario="heavy", kind="mass", mass_even_t=4000, mass_odd_t=4000)
    project = with_rows(project, "scenarios", [Scenario(name="heavy")])
    project = with_rows(project, "measures", [measure])
    best = best_masses(project)[EVEN].best
    in_scenario = line_capacity(apply_scenario(project, "heavy")).figures
    assert best.capacity.capacity_pairs.value == pytest.approx(in_scenario.capacity_pairs.value)
    assert best.carrying_mt.value == pytest.approx(in_scenario.carrying_mt.value)


def test_the_watcher_stops_a_sweep():
    def watch(share):
        if share > 0.1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        best_masses(with_settings(load_example("angren-pop"), sweep_by_run=True), watch)
