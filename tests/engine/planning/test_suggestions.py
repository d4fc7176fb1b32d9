import pytest

from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Station
from railcap_engine.model.other_limits import OtherLimit
from railcap_engine.model.scenario import NoBuilding
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.planning.scenarios.applying import apply_scenario
from railcap_engine.planning.suggestions.search import suggest_measures, with_suggestion
from railcap_engine.reports.summary.tables import outcome_text, suggestion_text
from tests.support.frozen import mutable_parts
from tests.support.lines import line_of
from tests.support.scenario_projects import small_line
from tests.support.trains import freight
from tests.support.whole_studies import whole_study

MT_A_PAIR = 365 * 6000 * 0.7 / 1.1 / 1e6


def by_kind(suggestions):
    return {one.kind.value: one for one in suggestions}


def places(suggestion):
    return [(one.from_station, one.to_station) for one in suggestion.measures]


def test_each_kind_gains_what_the_next_section_leaves():
    """1283.4 / 68 gives 18 pairs, and the next section's 1283.4 / 58 gives 22."""
    found = by_kind(suggest_measures(small_line()).helpful)
    for kind in ("new loop", "second track", "block post", "automatic block"):
        assert places(found[kind]) == [("S1", "S2")]
        assert found[kind].gain_pairs.value == 4
        assert found[kind].gain_mt.value == pytest.approx(4 * MT_A_PAIR)
        assert found[kind].limited_by == "S2 – S3"


def test_non_stop_crossing_is_suggested_only_where_its_conditions_hold():
    unequal = by_kind(suggest_measures(small_line()).passed_over)["non-stop crossing"]
    assert [one.station for one in unequal.measures] == ["S1", "S2"]
    assert unequal.gain_pairs.value == 21 - 18  # 1283.4 / 61
    assert "pair times" in str(unequal.obstacle)
    # Beside the line's ends the pair times are 4 min less, as the conditions ask.
    equal = line_of([(28, 28), (30, 30), (28, 28)], scheme="III")
    assert by_kind(suggest_measures(equal).helpful)["non-stop crossing"].gain_pairs.value == 3


def test_where_the_next_section_limits_at_once_the_measure_covers_both():
    """Periods of 70 and 68 min both give 18 pairs."""
    apart = by_kind(suggest_measures(line_of([(31, 31), (15, 15), (30, 30)], scheme="III")).helpful)
    assert places(apart["second track"]) == [("S0", "S1"), ("S2", "S3")]
    assert apart["second track"].gain_pairs.value == 33 - 18  # 1283.4 / 38
    assert apart["second track"].gain_mt is None
    assert [one.new_station for one in apart["new loop"].measures] == ["№ 1", "№ 2"]
    beside = by_kind(suggest_measures(line_of([(15, 15), (31, 31), (31, 31), (15, 15)])).helpful)
    assert places(beside["second track"]) == [("S1", "S3")]


def test_what_cannot_be_built_or_fails_a_check_is_passed_over_with_the_reason():
    tunnel = NoBuilding(from_station="S1", to_station="S2", reason="A tunnel.")
    project = with_rows(small_line(), "no_building", [tunnel])
    found = suggest_measures(with_rows(project, "stations", [Station(name="S1", tracks=2)]))
    reasons = {kind: str(one.obstacle) for kind, one in by_kind(found.passed_over).items()}
    assert "A tunnel." in reasons["new loop"]
    assert "A tunnel." in reasons["second track"]
    assert "3 tracks at S1" in reasons["block post"]
    assert "3 tracks at S1" in reasons["automatic block"]
    assert not set(reasons) & set(by_kind(found.helpful))


def test_heavier_trains_and_the_longer_tracks_that_they_need():
    project = freight(grade_even=3, grade_odd=3, mass_even_t=3000, mass_odd_t=3000)
    found = by_kind(
        suggest_measures(with_rows(project, "sections", small_line().line.sections)).helpful
    )
    # 80 t on 14 m, behind a locomotive of 33 m and with 10 m to spare, rounded down to 50 t.
    assert found["mass"].measures[0].mass_even_t == (850 - 43) * 80 / 14 // 50 * 50
    tracks, masses = found["longer tracks"].measures
    assert (tracks.useful_length_m, masses.mass_odd_t) == (1050, (1050 - 43) * 80 / 14 // 50 * 50)
    assert "if the running times hold" in str(outcome_text(found["mass"]))
    assert "1050 m" in str(suggestion_text(found["longer tracks"]))


def test_where_another_limit_binds_only_raising_it_adds_pairs():
    power = OtherLimit(name="Substation", kind="power supply", pairs=14)
    (only,) = suggest_measures(with_rows(small_line(), "other_limits", [power])).helpful
    assert (only.gain_pairs.value, only.limited_by) == (18 - 14, "S1 – S2")


def test_a_limit_that_ties_with_the_section_is_raised_with_each_measure_on_it():
    power = OtherLimit(name="Substation", kind="power supply", pairs=18)
    found = by_kind(suggest_measures(with_rows(small_line(), "other_limits", [power])).helpful)
    track, raised = found["second track"].measures
    assert (track.from_station, raised.limit_pairs) == ("S1", 23)  # 1283.4 / 58, rounded up
    assert found["second track"].gain_pairs.value == 22 - 18
    assert "raised limit" not in found


def test_nothing_is_suggested_without_a_capacity_or_where_nothing_is_left_to_build():
    assert suggest_measures(line_of([(20, None)])).helpful == ()
    built = with_settings(small_line(), main_tracks=2, block="automatic")
    assert suggest_measures(built).helpful == ()


def test_the_cached_result_is_frozen():
    assert mutable_parts(suggest_measures(small_line())) == []


@pytest.mark.parametrize("seed", range(8))
def test_a_suggestion_made_a_scenario_gives_what_it_promised(seed):
    project, parent = whole_study(seed), ""
    assert suggest_measures(project).helpful
    for name in ("first", "second"):  # the second builds on the first
        before = line_capacity(apply_scenario(project, parent) if parent else project).figures
        found = suggest_measures(project, parent).helpful
        assert [one.gain for one in found] == sorted((one.gain for one in found), reverse=True)
        for one in found:
            after = line_capacity(apply_scenario(with_suggestion(project, one, name, parent), name))
            gain_mt = after.figures.carrying_mt.value - before.carrying_mt.value
            assert one.gain_mt.value == gain_mt > 0
            assert one.after.freight_pairs.value == after.figures.freight_pairs.value
            assert (one.verdict, one.limited_by) == (after.verdict, after.limited_by.name)
        if not found:
            break
        project, parent = with_suggestion(project, found[seed % len(found)], name, parent), name
    base, first, *_ = compare_scenarios(project).outcomes
    assert base.has_faults or not first.has_faults
