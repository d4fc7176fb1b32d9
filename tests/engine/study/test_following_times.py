import pytest

from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section
from railcap_engine.model.rolling_stock import SpeedByMass
from railcap_engine.study.following_times import TimesBasis, with_following_times
from railcap_engine.study.times_check import differing_times
from railcap_engine.traction.run.running_times import run_trains
from tests.support.trains import EVEN, freight, on


def sections(*rows):
    fields = ("from_station", "to_station", "length_km", "even_min", "odd_min")
    return [Section(**dict(zip(fields, row, strict=True))) for row in rows]


FLAT = with_rows(
    freight(mass_even_t=2000, mass_odd_t=2000), "sections", sections(("A", "B", 12, 20, 24))
)
HILLY = on(FLAT, (4000, 0, 80), (8000, 8, 80))
TABLE = [SpeedByMass(mass_t=2000, even_kmh=60), SpeedByMass(mass_t=4000, even_kmh=40)]


def even_times(project):
    return [section.even_min for section in project.line.sections]


def run_times(project):
    return [section.pure_min.value for section in run_trains(project).by_direction[EVEN].sections]


@pytest.mark.parametrize("change", [{"mass_even_t": 4000}, {"locomotive": "2TE10M"}])
def test_each_half_of_a_split_section_is_scaled_by_its_own_runs(change):
    split = with_rows(HILLY, "sections", sections(("A", "X", 4, 7, 8), ("X", "B", 8, 13, 16)))
    after = with_settings(split, **change)
    timed = with_following_times(HILLY, after)
    ratios = [new / old for new, old in zip(run_times(after), run_times(split), strict=True)]
    assert timed.basis is TimesBasis.RUN_RATIO
    assert ratios[1] > 1.1
    assert even_times(timed.project) == pytest.approx([7 * ratios[0], 13 * ratios[1]], rel=1e-3)


def test_going_back_to_the_first_train_restores_its_times():
    heavy = with_following_times(HILLY, with_settings(HILLY, mass_even_t=4000)).project
    assert heavy.line.sections[0].odd_min == 24
    back = with_following_times(heavy, with_settings(heavy, mass_even_t=2000)).project
    assert even_times(back) == pytest.approx([20])


def test_with_no_profile_the_table_scales_between_its_masses():
    before = with_rows(FLAT, "speed_by_mass", TABLE)
    timed = with_following_times(before, with_settings(before, mass_even_t=3000))
    assert (timed.basis, even_times(timed.project)) == (TimesBasis.SPEED_TABLE, [20 * 60 / 50])


@pytest.mark.parametrize(
    "change",
    [{"mass_even_t": 4050}, {"locomotive": "VL10"}, {"locomotive_count": 2}, {"pusher": "VL10"}],
)
def test_the_table_serves_no_other_mass_or_haulage(change):
    before = with_rows(FLAT, "speed_by_mass", TABLE)
    timed = with_following_times(before, with_settings(before, **{"mass_even_t": 3000, **change}))
    assert (timed.basis, even_times(timed.project)) == (TimesBasis.KEPT, [20])


def test_each_locomotive_may_have_its_own_rows():
    other = SpeedByMass(mass_t=2000, even_kmh=48, locomotive="VL10")
    before = with_rows(FLAT, "speed_by_mass", [*TABLE, other])
    timed = with_following_times(before, with_settings(before, locomotive="VL10"))
    assert even_times(timed.project) == [20 * 60 / 48]


def test_a_change_that_is_not_of_the_train_changes_no_time():
    after = with_settings(FLAT, best_mass_tolerance_percent=2, headway_min=8)
    timed = with_following_times(FLAT, after)
    assert (timed.basis, timed.project) == (TimesBasis.SAME_TRAIN, after)


def test_a_train_that_stalls_keeps_the_times_and_says_why():
    timed = with_following_times(HILLY, with_settings(HILLY, mass_even_t=20_000))
    assert (timed.basis, even_times(timed.project)) == (TimesBasis.KEPT, [20])
    assert "stall" in str(timed.failure)


def test_times_over_15_percent_apart_are_told_once():
    def told(*minutes):  # 6 km at the 60 km/h limit take 6 min
        rows = sections(("A", "X", 6, *minutes), ("X", "B", 6, *minutes))
        return list(differing_times(on(with_rows(FLAT, "sections", rows), (12_000, 0, 60))))

    assert told(7, 5.3) == []
    (problem,) = told(7.2, 9)
    assert "(4 of 4)" in str(problem)
    assert "odd: 9 and 6.0 min" in str(problem)
