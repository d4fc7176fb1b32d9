"""Each kind of measure against hand arithmetic, and what the checks say of it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.i18n import LANGUAGES, in_language
from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import enter, enter_cells, with_rows, with_settings
from railcap_engine.model.problems import InputError, Place
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import NoBuilding, Scenario
from railcap_engine.model.schema import keys_of, tables
from railcap_engine.model.traffic import TrainFlow
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.planning.problems import planning_problems
from railcap_engine.planning.scenarios.applying import apply_scenario, scenario_project
from railcap_engine.planning.scenarios.checks import Topic
from railcap_engine.planning.sensitivity import sensitivity
from railcap_engine.reports.document import figures_in
from railcap_engine.reports.notes import caveat_notes
from railcap_engine.reports.planning.sheet import SHEET, scenarios_json
from railcap_engine.reports.terminal import as_text
from railcap_engine.study.adoption import with_calculated_times
from railcap_engine.traction.mass.standard import mass_standard
from tests.support.figures import assert_workings_hold
from tests.support.lines import line_of
from tests.support.scenario_projects import (
    applied,
    carrying,
    example,
    measure,
    periods,
    small_line,
    with_new,
)

USABLE_MIN = 1380 * 0.93
LOOP = measure("new loop", "S1", "S2", new_station="L", position=0.4)


def throughputs(project):
    return [s.figures.capacity_pairs.value for s in line_capacity(project).sections]


def findings(project):
    return [(f.topic, str(f.message)) for f in compare_scenarios(project).outcomes[-1].findings]


def test_a_loop_splits_the_section_from_the_station_named_first():
    assert periods(applied(small_line(), LOOP)) == [48, 32, 44, 58]
    backward = LOOP.replace(from_station="S2", to_station="S1")
    project = applied(small_line(), backward)
    assert periods(project) == [48, 44, 32, 58]
    assert [station.name for station in project.line.stations] == ["S0", "S1", "L", "S2", "S3"]


def test_times_and_a_post_for_a_section_that_a_loop_has_split():
    times = measure("running times", "S1", "S2", even_min=40, odd_min=35)
    assert periods(applied(small_line(), LOOP, times)) == pytest.approx([48, 38, 53, 58])
    post = measure("block post", "S1", "S2", position=0.7)
    for order in ((LOOP, post), (post, LOOP)):
        _, first, second, _ = applied(small_line(), *order).line.sections
        assert (first.block_post, second.block_post) == (False, True)
        assert second.post_position == pytest.approx(0.5)


def test_block_and_track_measures_change_their_own_sections_alone():
    post = applied(small_line(), measure("block post", "S1", "S2", packet_share=0.5))
    assert throughputs(post)[1] == pytest.approx(2 * USABLE_MIN / (1.5 * 68 + 2 * 19 * 0.5))
    block = applied(small_line(), measure("automatic block", "S1", "S3", packet_share=1))
    mean_periods = [48, (68 + 20) / 2, (58 + 20) / 2]
    assert throughputs(block) == pytest.approx([USABLE_MIN / mean for mean in mean_periods])
    double = applied(small_line(), measure("second track", "S2", "S1"))
    assert throughputs(double) == pytest.approx(
        [USABLE_MIN / 48, 1320 * 0.96 / 34, USABLE_MIN / 58]
    )


def test_non_stop_crossing_everywhere_leaves_the_lines_ends_alone():
    assert periods(applied(small_line(), measure("non-stop crossing"))) == [44.5, 61, 54.5]


def test_longer_tracks_shorten_none_and_raise_a_typed_length():
    project = enter_cells(
        small_line(useful_length_m=850), "stations", {(0, "useful_length_m"): 1200}
    )
    project = applied(project, measure("longer tracks", useful_length_m=1050))
    assert [s.useful_length_m for s in project.line.stations] == [1200, 1050, 1050, 1050]
    assert project.profile.useful_length_m == 1050


def test_more_and_fewer_passenger_trains():
    project = with_rows(
        small_line(), "flows", [TrainFlow(category="passenger", pairs=2, displacement=2)]
    )

    def lost(**values):
        changed = applied(project, measure("passenger trains", **values))
        return line_capacity(changed).displacement.paths_lost.value

    assert lost(added_pairs=1) == 6
    assert lost(added_pairs=-2) == 0
    assert lost(added_pairs=1, displacement=1.5) == 5.5
    with pytest.raises(InputError, match="would leave −1 pairs"):
        lost(added_pairs=-3)


def test_a_second_share_of_locomotives_comes_off_the_others_in_proportion():
    first = measure("locomotive", locomotive="VL80S", share_percent=50, mass_even_t=4000)
    fleet = applied(
        small_line(), first, first.replace(locomotive="VL10", share_percent=20)
    ).traffic.fleet
    shares = [(row.name, row.share_percent, row.mass_even_t, row.mass_odd_t) for row in fleet]
    assert shares == [("VL10", 20, 4000, 3000), ("VL80S", 40, 4000, 3000), ("", 40, 3000, 3000)]


def test_recalculated_times_are_those_of_the_final_train_unless_typed_later():
    base, heavier = example("angren-pop"), {"mass_even_t": 2900, "mass_odd_t": 2700}
    typed = measure("running times", "Kul", "Orzu", even_min=50)
    project = applied(base, measure("recalculated times"), measure("mass", **heavier), typed)
    run = with_calculated_times(with_settings(base, **heavier)).line.sections
    assert [s.odd_min for s in project.line.sections] == [s.odd_min for s in run]
    assert [s.even_min for s in project.line.sections[:2]] == [run[0].even_min, 50]
    assert any(c.subject == "sections" and "profile" in c.text for c in project.description.caveats)
    with pytest.raises(InputError, match="no profile"):
        applied(small_line(), measure("recalculated times"))


def test_a_measure_follows_a_renamed_station_and_a_renamed_scenario():
    project = with_new(with_new(small_line(), LOOP), name="B", based_on="A")
    project = enter_cells(project, "stations", {(1, "name"): "Orzu"})
    project = enter_cells(project, "scenarios", {(0, "name"): "Loop"})
    assert planning_problems(project) == ()
    assert periods(apply_scenario(project, "B")) == [48, 32, 44, 58]


def test_a_measure_whose_section_is_deleted_is_flagged_and_withholds_the_figures():
    project = with_new(small_line(), measure("second track", "S2", "S3"))
    project = with_rows(project, "sections", project.line.sections[:2])
    (problem,) = planning_problems(project)
    assert problem.place == Place("measures", 0, "to_station")
    assert "no station “S3”" in str(problem)
    assert compare_scenarios(project).outcomes[1].carrying_mt is None
    (note,) = caveat_notes(scenario_project(project, "A"), ())
    assert "could not be applied" in str(note.text)
    with pytest.raises(InputError, match="S3"):
        apply_scenario(project, "A")


def test_scenarios_based_on_each_other_are_an_error():
    rows = [Scenario(name="A", based_on="B"), Scenario(name="B", based_on="A")]
    assert "circle" in str(planning_problems(with_rows(small_line(), "scenarios", rows))[0])


def test_a_measure_off_the_limiting_section_is_said_to_gain_nothing():
    ((topic, message),) = findings(with_new(small_line(), measure("second track", "S0", "S1")))
    assert topic is Topic.NO_GAIN
    assert message == "“second track: S0 – S1” gains nothing, because S1 – S2 limits the line."
    assert findings(with_new(small_line(), LOOP)) == []


def test_packets_at_a_new_loop_of_two_tracks_fail_the_check():
    project = with_new(small_line(), LOOP, measure("automatic block", packet_share=0.5))
    ((topic, message),) = findings(project)
    assert topic is Topic.PACKETS and "at L, which has 2" in message


def test_a_loop_where_building_is_impossible_fails_the_check_but_a_post_passes():
    tunnel = NoBuilding(from_station="S1", to_station="S2", reason="A tunnel.")
    project = with_rows(small_line(), "no_building", [tunnel])
    assert [topic for topic, _ in findings(with_new(project, LOOP))] == [Topic.IMPOSSIBLE]
    assert findings(with_new(project, measure("block post", "S1", "S2", packet_share=0.7))) == []


def test_a_new_mass_with_no_rolling_stock_is_said_to_be_unchecked_and_to_keep_the_times():
    project = with_new(small_line(), measure("mass", mass_even_t=9000))
    assert [topic for topic, _ in findings(project)] == [Topic.UNCHECKED, Topic.TIMES]


def test_the_sensitivity_equals_closed_forms():
    project = small_line()
    swings = {
        str(s.label): (s.lower_mt.value, s.higher_mt.value) for s in sensitivity(project).swings
    }
    centre = carrying(project)  # 18 pairs
    assert swings["Train mass"] == pytest.approx((0.9 * centre, 1.1 * centre))
    assert swings["Net ratio"] == pytest.approx((0.9 * centre, 1.1 * centre))
    # Periods of 62 and 74 min leave 20 and 17 pairs.
    assert swings["Running times"] == pytest.approx((centre * 20 / 18, centre * 17 / 18))
    assert "Headway" not in swings


ENTRIES = {
    "scenario": ["A", "B", ""],
    "name": ["A", "B", ""],
    "key": ["sections", "flows", "scheme", "net_ratio", "measures", "x"],
    "field": ["even_min", "pairs", "from_station", "x", ""],
    "setting": ["net_ratio", "main_tracks", "discount_percent", "x"],
    "locomotive": ["VL10", "x", ""],
    "year": ["2030", "2034", "1"],
}


@st.composite
def half_filled_planning(draw):
    project = draw(
        st.sampled_from([small_line(), small_line(), small_line(mass_odd_t=None), Project()])
    )
    for key in (key for key in keys_of("planning") if key in tables()):
        table, rows = tables()[key], []
        for _ in range(draw(st.integers(0, 2))):
            entries = {}
            for name, field in table.fields.items():
                texts = [choice.value for choice in field.choices] or ENTRIES.get(name)
                if field.about.refers_to == "scenario":
                    texts = ["A", "A", "B", ""]
                elif "station" in (field.about.refers_to, field.about.names):
                    texts = ["S0", "S1", "S2", "L", ""]
                entries[name] = draw(
                    st.sampled_from(texts or ["", "", "0", "0.5", "1", "30", "900"])
                )
            rows.append(enter(table.row_type(), entries))
        project = with_rows(project, key, rows)
    return project


@settings(max_examples=40)
@given(half_filled_planning())
def test_no_half_filled_planning_breaks_the_sheet(project):
    blocks = SHEET.results(project)
    assert_workings_hold(figures_in(blocks))
    assert scenarios_json(project)["scenarios"]
    for language in LANGUAGES:
        with in_language(language):
            assert "nan" not in as_text(blocks).split()
            assert all(str(problem) for problem in SHEET.problems(project))
    for name in project.planning.scenario_names():
        shown = scenario_project(project, name)
        assert Project.model_validate(shown.model_dump()) == shown


def two_kinds_of_passenger_train():
    flows = [(4, 1.2), (2, 2.5)]
    rows = [TrainFlow(category="passenger", pairs=n, displacement=e) for n, e in flows]
    line = line_of([(25, 25)], mass_even_t=3000, mass_odd_t=3000)
    return with_rows(line, "flows", rows)


def test_fewer_trains_come_off_the_row_that_has_their_displacement():
    fewer = measure("passenger trains", added_pairs=-2, displacement=2.5)
    project = applied(two_kinds_of_passenger_train(), fewer)
    assert [flow.pairs for flow in project.traffic.flows] == [4, 0]
    assert line_capacity(project).figures.freight_pairs.value == 16


@pytest.mark.parametrize(("pairs", "displacement", "left"), [(-3, 2.5, 2), (-1, 1.7, 0)])
def test_more_cannot_come_off_than_have_that_displacement(pairs, displacement, left):
    fewer = measure("passenger trains", added_pairs=pairs, displacement=displacement)
    with pytest.raises(InputError, match=f"Only {left} pairs"):
        applied(two_kinds_of_passenger_train(), fewer)


def test_longer_tracks_at_one_station_leave_the_others_at_the_assumed_length():
    stock = example("angren-pop").rolling_stock
    base = small_line(grade_even=6, grade_odd=6).model_copy(update={"rolling_stock": stock})
    longer = applied(base, measure("longer tracks", station="S1", useful_length_m=1050))
    everywhere = applied(base, measure("longer tracks", useful_length_m=1050))
    lengths_m = [
        mass_standard(project).by_direction["even"].basis.useful_length.value
        for project in (base, longer, everywhere)
    ]
    assert lengths_m == [850, 850, 1050]
