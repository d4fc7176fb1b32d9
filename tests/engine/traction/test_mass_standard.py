"""The published figures of the mass standard, and hand arithmetic for the rest."""

import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.files.examples import load_example
from railcap_engine.files.inputs import read_inputs
from railcap_engine.line.carrying import net_ratios
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Station
from railcap_engine.model.problems import Place
from railcap_engine.model.profile import ProfileElement
from railcap_engine.model.rolling_stock import EffortPoint, Locomotive, WagonShare, WagonType
from railcap_engine.reports.traction.mass import standard_blocks
from railcap_engine.traction.mass.couplers import coupler_loads, coupler_warnings, mass_warnings
from railcap_engine.traction.mass.standard import Limit, mass_standard
from railcap_engine.traction.mass.whole_wagons import made_up_train
from railcap_engine.traction.train.bundled_locomotives import bundled_locomotives
from railcap_engine.traction.train.locomotives import train_haulage
from railcap_engine.traction.train.wagon_mix import wagon_mixes
from railcap_engine.working import Figure
from tests.support.figures import assert_workings_hold
from tests.support.trains import DATA, EVEN, LOADED, ODD, freight, messages, on, papers_train

KGF = 9.81 / 1000


def limits(project, limit):
    standards = mass_standard(project).by_direction
    assert_workings_hold(standard.norm for standard in standards.values())
    return [standards[d].limits[limit].value for d in (EVEN, ODD) if d in standards]


def even(project):
    return mass_standard(project).by_direction[EVEN]


def tonnes(*masses):
    return pytest.approx(masses, abs=0.5)


def test_the_curve_cuts_the_effort_as_the_paper_prints():
    assert even(papers_train()).basis.effort.value == pytest.approx(860.7, abs=0.05)


def test_angren_pop_on_jointed_rails_by_the_1985_formulas():
    assert limits(papers_train(), Limit.TRACTION) == tonnes(2879, 2697)


def test_angren_pop_by_the_2016_formulas_gives_the_masses_that_the_railway_tested():
    project = papers_train(resistance="2016", rails="welded", load_per_metre_t=5.1)
    assert limits(project, Limit.TRACTION) == tonnes(2907, 2722)
    assert limits(project, Limit.LENGTH) == tonnes(4062, 4062)
    for found in (mass_standard(project), mass_standard(load_example("angren-pop"))):
        standards = found.by_direction.values()
        assert [s.norm.value for s in standards] == [2900, 2700]
        assert [s.binding for s in standards] == [Limit.TRACTION] * 2
        assert [s.reserve(Limit.LENGTH).value for s in standards] == tonnes(1162, 1362)


def test_track_length():
    assert limits(papers_train(), Limit.LENGTH) == tonnes(4434, 4528)
    longer = papers_train(load_per_metre_t=5.1, useful_length_m=1050)
    assert limits(longer, Limit.LENGTH) == tonnes(5082, 5082)


def test_the_shortest_station_sets_the_useful_length():
    stations = [Station(name="A", useful_length_m=1250), Station(name="B", useful_length_m=1050)]
    project = with_rows(papers_train(load_per_metre_t=5.1), "stations", stations)
    assert limits(project, Limit.LENGTH) == tonnes(5082, 5082)


def test_three_sections_do_not_fit_4050_t_and_overload_the_coupler():
    project = papers_train(
        locomotive="3UZ-ELR", load_per_metre_t=5.1, resistance="2016", rails="welded"
    )
    assert limits(project, Limit.LENGTH) == tonnes(3951, 3951)
    odd = mass_standard(project).by_direction[ODD]
    assert (odd.norm.value, odd.binding) == (3950, Limit.LENGTH)
    text = messages(mass_warnings(odd, 4050))
    assert "4050 t is more than the 3951 t allowed by the track length" in text
    assert "4050 t restarting on 27.8 ‰ puts 1146 kN" in text
    # 930 kN over 9.81 * (27.8 + 1.05) N/t
    assert "keep to 3285 t" in text
    assert coupler_warnings(odd, 3285) == []


def test_a_pusher_relieves_the_coupler():
    pushed = mass_standard(papers_train(pusher="O'zbekiston"))
    assert "The bundled O'zbekiston has no “Length”" in messages(pushed.problems)
    odd = mass_standard(papers_train(pusher="2UZ-ELR")).by_direction[ODD]
    at_start, _ = coupler_loads(odd, Figure("", "", 4050))
    assert at_start.force.value == pytest.approx((4050 + 288) * 9.81 * 28.853 / 1000 - 980, abs=0.5)
    assert coupler_warnings(odd, 4050) == []


def test_the_textbook_vl10():
    vl10 = Locomotive(
        name="VL10",
        mass_t=184,
        length_m=33,
        design_speed_kmh=46.7,
        design_effort_kn=46_000 * KGF,
        starting_effort_kn=62_600 * KGF,
    )
    wagons = [
        LOADED.replace(share_percent=94, axle_load_t=75.52 / 4),
        LOADED.replace(share_percent=6, axles=8, axle_load_t=157.05 / 8, length_m=21),
    ]
    project = freight("", wagons, wagon_shares="mass", grade_even=10, stop_grade_even=10)
    project = with_rows(project, "locomotives", [vl10])
    assert limits(project, Limit.TRACTION) == tonnes(3828)
    assert limits(project, Limit.STARTING) == tonnes(5466)


def test_two_locomotives_take_twice_the_mass_and_a_pusher_adds_its_own():
    (one,) = limits(freight(grade_even=9), Limit.TRACTION)
    assert limits(freight(grade_even=9, locomotive_count=2), Limit.TRACTION) == tonnes(2 * one)
    assert limits(
        freight(grade_even=9, pusher="ВЛ80С", useful_length_m=1700), Limit.TRACTION
    ) == tonnes(2 * one)


def test_unlike_locomotives_work_at_the_higher_design_speed():
    basis = even(freight("2UZ-ELR", grade_even=25, pusher="VL10")).basis
    assert basis.speed.value == 50
    assert basis.effort.value == pytest.approx(930 + 451.3 * 46.7 / 50)


def test_a_curve_cuts_a_diesels_adhesion_and_not_its_effort():
    grip = (0.118 + 5 / (27.5 + 23.4)) * 276 * 9.81
    for radius, effort in ((400, 496.4), (250, grip * 3.5 * 250 / (400 + 3 * 250))):
        project = freight("2TE10M", grade_even=9, curve_radius_m=radius)
        assert even(project).basis.effort.value == pytest.approx(effort)
        assert train_haulage(project.rolling_stock).effort_kn(23.4, radius) == pytest.approx(effort)


def test_the_estimated_curve_and_a_table():
    haulage = train_haulage(freight("2UZ-ELR").rolling_stock)
    assert [haulage.effort_kn(v) for v in (0, 25, 50, 100)] == pytest.approx([980, 955, 930, 465])
    points = [
        EffortPoint(locomotive="VL10", speed_kmh=v, effort_kn=f) for v, f in ((0, 600), (60, 200))
    ]
    haulage = train_haulage(with_rows(freight("VL10"), "efforts", points).rolling_stock)
    assert [haulage.effort_kn(v) for v in (15, 120)] == pytest.approx([500, 100])
    assert "The effort table gives 289 kN at the design speed" in messages(haulage.problems)


def test_the_bundled_list_is_the_reference_list():
    listed = read_inputs([DATA / "locomotives.csv"]).project.rolling_stock.locomotives
    assert [
        one.replace(status="", adhesion=None, resistance_formulas=None, rise_limit_c=None)
        for one in bundled_locomotives()
    ] == [one.replace(status="") for one in listed]
    with (DATA / "locomotives.csv").open(encoding="utf-8") as file:
        assert len(listed) == len(list(csv.reader(file))) - 1
    assert all(one.status for one in bundled_locomotives())


@pytest.mark.parametrize(
    ("axles", "load", "gear", "jointed", "welded"),
    [  # at 60 km/h, by hand
        (4, 20, "roller", 1.6, 1.48),
        (4, 20, "plain", 1.85, 1.7),
        (6, 20, "roller", 1.85, 1.7),
        (8, 20, "roller", 1.492, 1.384),
        (4, 6, "roller", 4.504, 4.096),
        (4, 16, "coach", 2.55, 2.3175),
    ],
)
def test_each_wagon_formula(axles, load, gear, jointed, welded):
    project = freight(wagons=[LOADED.replace(axles=axles, axle_load_t=load)])
    project = with_rows(project, "wagon_types", [WagonType(name="open", running_gear=gear)])
    for rails, expected in (("jointed", jointed), ("welded", welded)):
        mix = wagon_mixes(with_settings(project, rails=rails).rolling_stock).by_direction[EVEN]
        assert mix.resistance.at(60) == pytest.approx(expected)
        assert mix.resistance_at(Figure("", "", 60)).value == pytest.approx(expected)


def test_the_papers_loaded_and_empty_wagons_give_their_load_per_metre_and_net_ratio():
    wagons = [
        WagonShare(name="mean", share_percent=100 * 33 / 40, capacity_use=1),
        WagonShare(name="mean", share_percent=100 * 7 / 40, capacity_use=0),
    ]
    mean = WagonType(name="mean", axles=4, length_m=14, tare_t=22, capacity_t=60)
    project = with_rows(freight(wagons=wagons), "wagon_types", [mean])
    mix = wagon_mixes(project.rolling_stock).by_direction[ODD]
    assert mix.load_per_metre.value == pytest.approx(5.1, abs=0.01)
    ratios = net_ratios(project)
    assert ratios[EVEN].value == pytest.approx(33 * 60 / (33 * 60 + 40 * 22))
    assert_workings_hold(ratios.values())
    assert net_ratios(with_settings(project, net_ratio=0.76))[EVEN].value == 0.76


def test_the_net_ratio_goes_by_direction_and_needs_every_tare():
    loaded, empty = LOADED.replace(tare_t=24), LOADED.replace(tare_t=24, axle_load_t=6)
    project = freight(wagons=[loaded.replace(direction="even"), empty.replace(direction="odd")])
    assert [ratio.value for ratio in net_ratios(project).values()] == [0.7, 0]
    assert [ratio.value for ratio in net_ratios(freight(wagons=[empty])).values()] == [0, 0]
    half = freight(wagons=[LOADED.replace(share_percent=50), empty.replace(share_percent=50)])
    assert str(net_ratios(half)[EVEN].source) == "default"
    assert wagon_mixes(half.rolling_stock).problems[0].place == Place("wagons", 0, "tare_t")


def test_shares_that_miss_100_withhold_that_direction():
    wagons = [LOADED.replace(direction="even"), LOADED.replace(direction="odd", share_percent=90)]
    found = mass_standard(freight(wagons=wagons, grade_even=12, grade_odd=12))
    assert list(found.by_direction) == [EVEN]
    (problem,) = found.problems
    assert problem.place == Place("wagons", 1, "share_percent")
    assert "odd direction: The shares add up to 90 %" in str(problem)


def test_shares_of_a_mix_for_both_directions_are_faulted_once():
    (problem,) = wagon_mixes(
        freight(wagons=[LOADED.replace(share_percent=90)]).rolling_stock
    ).problems
    assert str(problem.message).startswith("The shares add up to 90 %")


def test_a_typed_descent_counts_as_level_and_is_doubted():
    project = freight(grade_even=0, grade_odd=-5, stop_grade_odd=-5, useful_length_m=850)
    # (502300 - 2.9027 * 192 * 9.81) / (1.3040 * 9.81); 677900 / (28 / 27 * 9.81) - 192
    assert limits(project, Limit.TRACTION) == pytest.approx([38_838, 38_838], abs=2)
    assert limits(project, Limit.STARTING) == pytest.approx([66_443, 66_443], abs=2)
    problems = mass_standard(project).problems
    assert [problem.place.key for problem in problems] == ["grade_odd", "stop_grade_odd"]
    assert "without the minus" in messages(problems)


def test_a_run_that_does_not_bind_shows_no_reserve_of_zero():
    def run_row(**settings):
        project = on(freight("VL10", **settings), (30_000, 13, 80))
        row = standard_blocks(mass_standard(project).by_direction)[0].rows[3]
        return row.marked, str(row.cells[2]), [cell and cell.value for cell in row.cells[3:]]

    # (451300 - 16.021 * 184 * 9.81) / (14.356 * 9.81) = 2999
    assert run_row(grade_even=13) == (False, "2950 t passes, 3000 t does not", [None, None])
    assert run_row(grade_even=9) == (True, "2950 t passes, 3000 t does not", [2950, 0])


def test_a_locomotive_that_cannot_lift_itself_is_told_the_grade_that_would_pass():
    found = mass_standard(freight("TEP70BS", grade_even=95, grade_odd=88.7))
    assert list(found.by_direction) == [ODD]
    # 166.8 kN over 185 t is 91.9 N/kN, less (135 * 3.07 + 50 * 1.38) / 185 = 2.61
    assert "can take no wagons up 95.0 ‰. The lightest train would pass 89.2 ‰" in messages(
        found.problems
    )
    assert found.problems[0].place == Place("grade_even")


def test_a_track_too_short_for_any_wagon():
    found = mass_standard(freight("3UZ-ELR", grade_even=9, useful_length_m=60, load_per_metre_t=5))
    assert not found.by_direction
    assert "The lightest train needs 86 m" in messages(found.problems)


def test_the_profile_gives_the_ruling_grades_with_their_curves():
    curved = ProfileElement(length_m=4000, grade=10, curve_radius_m=350, speed_limit_kmh=80)
    project = on(freight(), (3000, 0, 80), curved, (3000, 0, 80), (3000, -8, 80), (3000, 0, 80))
    up, down = (s.basis for s in mass_standard(project).by_direction.values())
    assert (up.grade.value, up.radius.value) == (pytest.approx(12), 350)
    assert (down.grade.value, down.radius) == (pytest.approx(8), None)
    assert up.stop_grade.value == 0


def test_a_short_climb_is_taken_by_momentum_and_a_long_one_binds():
    def standard(climb_m):
        project = freight("VL10", grade_even=8, useful_length_m=2000, grade_taken="front")
        return even(on(project, (15_000, 0, 80), (climb_m, 14, 80), (3000, 0, 80)))

    short, long = standard(600), standard(20_000)
    assert short.binding is Limit.TRACTION
    assert long.binding is Limit.RUN
    (on_14,) = limits(freight("VL10", grade_even=14), Limit.TRACTION)
    assert on_14 - 50 < long.norm.value < on_14 + 50


@given(
    st.lists(
        st.tuples(st.integers(1, 50), st.floats(4, 25), st.floats(9, 25)), min_size=1, max_size=6
    ),
    st.floats(0, 40),
    st.floats(150, 1500),
)
def test_a_made_up_train_fits_and_lacks_less_than_a_wagon_of_each_type(kinds, grade, useful_m):
    total = sum(share for share, _, _ in kinds)
    wagons = [
        LOADED.replace(share_percent=100 * share / total, axle_load_t=load, length_m=length)
        for share, load, length in kinds
    ]
    standard = even(freight(wagons=wagons, grade_even=grade, useful_length_m=useful_m))
    train = made_up_train(standard).whole
    assert train.mass.value <= standard.norm.value + 1e-6
    assert train.length.value <= useful_m - 10 + 1e-6
    spare_t, spare_m = standard.norm.value - train.mass.value, useful_m - 10 - train.length.value
    assert spare_t < 100 * (len(kinds) + 1) or spare_m < 25 * (len(kinds) + 1)
    assert_workings_hold([train.mass, train.length, train.axles])


def test_the_first_of_several_locomotives_is_not_taken_silently():
    stock = read_inputs([DATA / "locomotives.csv"]).project.rolling_stock
    assert [problem.place for problem in train_haulage(stock).problems] == [Place("locomotive")]
    assert train_haulage(stock.replace(locomotive="VL10")).problems == ()
