"""Ready mixes, bearings, pushers and the specific forces, by hand."""

import pytest

from railcap_engine.i18n import in_language
from railcap_engine.model.edits import with_rows
from railcap_engine.model.problems import Place
from railcap_engine.model.rolling_stock import ReadyMix, WagonType
from railcap_engine.reports.document import Chart, Table
from railcap_engine.reports.traction.forces import force_blocks
from railcap_engine.reports.traction.mass import standard_notes
from railcap_engine.traction.mass.standard import Limit, mass_standard
from railcap_engine.traction.train.bundled_wagons import bundled_wagon_types
from railcap_engine.traction.train.specific_forces import specific_forces
from railcap_engine.traction.train.wagon_mix import wagon_mixes
from tests.support.figures import assert_workings_hold
from tests.support.trains import EVEN, LOADED, ODD, freight, messages, on

HEAVY = [LOADED.replace(axle_load_t=22)]


@pytest.mark.parametrize("choice", ReadyMix)
def test_every_ready_mix_gives_a_labelled_standard(choice):
    project = freight(wagons=[], ready_mix=choice, grade_even=12, grade_odd=12, useful_length_m=850)
    found = mass_standard(project)
    assert (len(found.by_direction), found.problems) == (2, ())
    assert any(str(note.text).startswith("Wagons: ") for note in standard_notes(found.by_direction))
    assert all(wagon.axle_load.value <= 23.5 for wagon in found.by_direction[EVEN].mix.wagons)
    assert all(one.status for one in bundled_wagon_types())


def test_ready_mixes_by_direction_and_in_the_users_language():
    mixes = wagon_mixes(freight(wagons=[], ready_mix="loaded-even").rolling_stock).by_direction
    assert mixes[ODD].net_ratio.value == 0 < mixes[EVEN].net_ratio.value
    with in_language("ru"):
        assert str(mixes[EVEN].wagons[0].name) == "полувагон"
    papers = freight(wagons=[], ready_mix="mixed", wagon_shares="mass")
    load = wagon_mixes(papers.rolling_stock).by_direction[EVEN].load_per_metre
    assert load.value == pytest.approx((33 * 82 + 7 * 22) / (40 * 14))


def test_a_typed_mix_overrides_a_ready_one_and_says_so():
    mixes = wagon_mixes(freight(ready_mix="empty").rolling_stock)
    assert mixes.by_direction[EVEN].gross.value == 80
    assert [problem.place for problem in mixes.problems] == [Place("ready_mix")]


@pytest.mark.parametrize(("gear", "mass_t"), [("roller", 6098), ("plain", 4321)])
def test_plain_bearings_are_harder_to_start(gear, mass_t):
    project = freight("VL10", HEAVY, grade_even=9, stop_grade_even=9)
    project = with_rows(project, "wagon_types", [WagonType(name="open", running_gear=gear)])
    limit = mass_standard(project).by_direction[EVEN].limits[Limit.STARTING]
    assert limit.value == pytest.approx(mass_t, abs=0.5)


def test_a_pusher_that_is_too_fast_is_left_out_and_that_is_said():
    found = mass_standard(freight("2TE10M", HEAVY, grade_even=12, pusher="TEP70BS"))
    standard = found.by_direction[EVEN]
    assert (standard.norm.value, str(standard.haulage.name)) == (3550, "2TE10M")
    assert "of no use: with it the ruling grade allows 2650 t at 48.0 km/h" in messages(
        found.problems
    )


@pytest.mark.parametrize("pusher", ["TEP70BS", "VL80S", "2UZ-ELR"])
@pytest.mark.parametrize("grade", [4, 18])
def test_a_pusher_never_lowers_the_standard(pusher, grade):
    def found(**settings):
        return mass_standard(on(freight("2TE10M", **settings), (1000, 0, 80), (4000, grade, 80)))

    pushed = found(pusher=pusher)
    gain_t = pushed.by_direction[EVEN].norm.value - found().by_direction[EVEN].norm.value
    assert gain_t >= 0
    assert ("even direction: The pusher is of no use" in messages(pushed.problems)) == (gain_t == 0)


def test_specific_forces_by_hand():
    standard = mass_standard(freight(grade_even=9, useful_length_m=1050)).by_direction[EVEN]
    rows = {row.speed.value: row for row in specific_forces(standard)}
    assert (standard.norm.value, list(rows)) == (4700, [0, 10, 20, 30, 40, 43.5, 50, 60, 70, 80])
    row = rows[60]
    figures = [row.accelerating, row.coasting, row.planned_braking, row.emergency_braking]
    # At 60 km/h: 423.8 kN; 3.58 under power, 4.32 coasting, 1.6 for the wagons; φ = 0.108.
    pulling = 423_800 / (4892 * 9.81) - (192 * 3.58 + 4700 * 1.6) / 4892
    coasting = (192 * 4.32 + 4700 * 1.6) / 4892
    expected = [pulling, coasting, coasting + 35.64 / 2, coasting + 35.64]
    assert [figure.value for figure in figures] == pytest.approx(expected)
    assert_workings_hold(figures)


def test_one_table_of_forces_for_each_different_train():
    def kinds(**settings):
        standards = mass_standard(freight(grade_even=12, **settings)).by_direction
        return [type(block) for block in force_blocks(standards)][:-1]

    assert kinds(grade_odd=12) == kinds(brake_shoes="composite") == [Table, Chart]
    assert kinds(grade_odd=15) == [Table, Chart] * 2
