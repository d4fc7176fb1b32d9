"""Characteristics and motor heating, against the method's figures and an integrator in time."""

import csv
import math

import numpy as np
import pytest

from railcap_engine.files.inputs import read_inputs
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.problems import Place, Severity
from railcap_engine.model.rolling_stock import EffortPoint, HeatingPoint
from railcap_engine.reports.terminal import as_text
from railcap_engine.reports.traction import mass_sheet, run_sheet
from railcap_engine.reports.traction.series import series_of
from railcap_engine.traction.mass.couplers import mass_warnings
from railcap_engine.traction.mass.standard import Limit, mass_standard
from railcap_engine.traction.run.heating import heating_of
from railcap_engine.traction.run.running_times import run_trains
from railcap_engine.traction.train.bundled_locomotives import bundled_tables
from railcap_engine.traction.train.locomotives import find_locomotive, train_haulage
from tests.support.figures import assert_workings_hold
from tests.support.trains import DATA, EVEN, LOADED, ODD, course_of, freight, messages, on

WAGONS = [LOADED.replace(axle_load_t=85 / 4)]


def climb(km, locomotive="VL80S", **settings):
    project = freight(locomotive, WAGONS, grade_taken="front", **settings)
    return on(project, (3000, 0, 80), (1000 * km, 9, 80), (3000, 0, 80))


def columns(file, name):
    with (DATA / file).open(encoding="utf-8") as lines:
        rows = [row[1:] for row in csv.reader(lines) if row[0] == name]
    return np.array(rows, dtype=float).T


def stepped_in_time(name, own_resistance, mass_t, km, top_kmh):
    """The minutes to the top of `climb` and the peak rise, with the formulas written out."""
    speeds, efforts, currents = columns("effort-tables.csv", name)
    amperes, steady, constants = columns("motor-heating.csv", name)
    weight_kn, step_s = (192 + mass_t) * 9.81, 0.5
    v = at_m = time_s = 0
    rise = peak = 15
    while at_m < 3000 + 1000 * km:
        wagons = 0.7 + (3 + 0.1 * v + 0.0025 * v**2) / 21.25
        resisting = 9.81 * (192 * own_resistance(v) + mass_t * wagons) / 1000
        resisting += weight_kn * (9 if at_m >= 3000 else 0) / 1000
        full, per_kn = np.interp(v, speeds, efforts), 3.6 * step_s * 9.81 / 1.06 / weight_kn
        effort = min(full, resisting + (top_kmh - v) / per_kn)
        towards = np.interp(np.interp(v, speeds, currents) * effort / full, amperes, steady)
        rise = max(towards + (rise - towards) * math.exp(-step_s / 60 / constants[0]), 15)
        gain = (effort - resisting) * per_kn
        at_m, v, time_s = at_m + (v + gain / 2) / 3.6 * step_s, v + gain, time_s + step_s
        peak = max(peak, rise)
    return time_s / 60, peak


def unit_of(project):
    return train_haulage(project.rolling_stock).units[0]


def test_the_plain_tables_import_as_they_are_and_are_the_bundled_ones():
    loaded = read_inputs([DATA / "effort-tables.csv", DATA / "motor-heating.csv"])
    stock, bundled = (
        loaded.project.rolling_stock,
        [*map(bundled_tables, ("VL80S", "2ES5K", "2TE116"))],
    )
    assert stock.efforts == tuple(point for tables in bundled for point in tables.efforts)
    assert stock.motor_heating == tuple(point for tables in bundled for point in tables.heating)
    assert (len(stock.efforts), len(stock.motor_heating)) == (48, 21)


@pytest.mark.parametrize(
    ("three", "two", "limit"), [("3VL80S", "VL80S", 120), ("3ES5K", "2ES5K", 130)]
)
def test_three_sections_give_half_as_much_again_at_the_same_current(three, two, limit):
    large, small = unit_of(freight(three)), unit_of(freight(two))
    assert large.effort_kn(70) == pytest.approx(1.5 * small.effort_kn(70))
    assert large.motor == small.motor
    assert large.rise_limit.value == small.rise_limit.value == limit
    assert "estimated" in str(large.table_status)
    assert train_haulage(freight(three).rolling_stock).problems == ()


@pytest.mark.parametrize(
    ("rails", "powered", "coasting"), [("jointed", 2.192, 3.424), ("welded", 2.0132, 3.3292)]
)
def test_the_2es5k_has_its_own_resistance(rails, powered, coasting):
    unit = unit_of(freight("2ES5K", rails=rails))
    at_60 = [formula.quadratic().at(60) for formula in (unit.powered, unit.coasting)]
    assert at_60 == pytest.approx([powered, coasting])


def test_a_typed_coasting_resistance_is_apart_from_that_under_power():
    own = find_locomotive(freight().rolling_stock, "VL10")[1].replace(resistance_a=2, coasting_a=3)
    unit = unit_of(with_rows(freight("VL10"), "locomotives", [own]))
    assert [formula.quadratic().at(60) for formula in (unit.powered, unit.coasting)] == [2, 3]


def test_the_winding_at_the_design_speed():
    # The grade that takes the table's whole 508.2 kN, less a hair, with 4000 t at 43.5 km/h.
    grade = (508_190 / 9.81 - 192 * 2.902675 - 4000 * 1.268500) / 4192
    project = on(freight("VL80S", WAGONS, mass_even_t=4000), (200_000, grade, 43.5))
    heating = heating_of(course_of(project).flying_run())
    after = heating.rises_at(np.array([20, 38.6, 270]) * 43_500 / 60)
    assert after == pytest.approx([90.0, 120, 144.1], abs=0.1)


def test_4750_t_over_20_km():
    run = run_trains(climb(20, mass_even_t=4750))
    curve = run.by_direction[EVEN].curve
    assert np.interp(23_000, curve.positions_m, curve.times_s) / 60 == pytest.approx(
        27.58, abs=0.02
    )
    assert np.interp(23_000, curve.positions_m, curve.speeds_kmh) == pytest.approx(46.3, abs=0.05)
    at_top = run.by_direction[EVEN].heating.rises_at(np.array([23_000]))
    assert at_top == pytest.approx([107], abs=0.5)
    assert run.problems == ()


@pytest.mark.parametrize(("mass_t", "rise_c", "within"), [(4750, 131.5, 0.1), (4200, 167, 0.5)])
def test_full_effort_over_40_km_overheats(mass_t, rise_c, within):
    runs = run_trains(climb(40, mass_even_t=mass_t))
    heating = runs.by_direction[EVEN].heating
    assert heating.rises_at(np.array([43_000])) == pytest.approx([rise_c], abs=within)
    assert "over the allowed 120 °C, so these times cannot be kept" in messages(runs.problems)


@pytest.mark.parametrize(("mass_t", "rise_c", "within"), [(4200, 108, 0.5), (4500, 120.2, 0.2)])
def test_held_at_the_design_speed(mass_t, rise_c, within):
    heating = heating_of(course_of(climb(40, mass_even_t=mass_t)).eased_run())
    assert heating.peak_c == pytest.approx(rise_c, abs=within)


def test_heating_sets_the_standard_before_the_grade():
    standard = mass_standard(climb(40)).by_direction[EVEN]
    assert standard.limits[Limit.TRACTION].value == pytest.approx(4764, abs=0.5)
    assert (standard.norm.value, standard.binding) == (4450, Limit.HEATING)
    assert "4450 t allowed by motor heating" in messages(mass_warnings(standard, 4500))
    assert_workings_hold([standard.norm])
    assert mass_standard(climb(20)).by_direction[EVEN].binding is Limit.TRACTION
    hot_air_t = mass_standard(climb(40, motor_rise_limit_c=110)).by_direction[EVEN].norm.value
    passing, failing = (
        stepped_in_time("VL80S", lambda v: 1.9 + 0.01 * v + 0.0003 * v**2, mass_t, 40, 43.5)[1]
        for mass_t in (hot_air_t, hot_air_t + 50)
    )
    assert passing <= 110 < failing


def test_the_2es5k_against_an_integrator_in_time():
    def stepped(mass_t, top_kmh):
        return stepped_in_time(
            "2ES5K", lambda v: 0.65 + 0.0089 * v + 0.00028 * v**2, mass_t, 30, top_kmh
        )

    run = run_trains(climb(30, "2ES5K", mass_even_t=4000)).by_direction[EVEN]
    minutes, peak = stepped(4000, 80)
    at_top = np.interp(33_000, run.curve.positions_m, run.curve.times_s) / 60
    assert at_top == pytest.approx(minutes, rel=1e-3)
    assert run.heating.rises_at(np.array([33_000])) == pytest.approx([peak], abs=0.3)
    limit_t = mass_standard(climb(30, "2ES5K")).by_direction[EVEN].limits[Limit.HEATING].value
    assert stepped(limit_t, 49.9)[1] <= 130 < stepped(limit_t + 50, 49.9)[1]


def test_the_eased_train_still_takes_a_run_at_a_climb_too_steep_for_it():
    project = on(freight(mass_even_t=4500), (9000, 0, 80), (1200, 18, 80), (3000, 0, 80))
    curve = course_of(project).eased_run()
    speeds = np.interp([4000, 12_500], curve.positions_m, curve.speeds_kmh)
    assert speeds == pytest.approx(43.5)
    assert curve.speeds_kmh.max() > 55
    assert curve.speeds_kmh[curve.positions_m > 4000].min() > 43


def test_the_winding_cools_on_a_descent_but_not_below_15():
    project = on(freight(mass_odd_t=3000), (90_000, 5, 60), (10_000, -9, 60))
    run = run_trains(project).by_direction[ODD]
    hot, later, last = run.heating.rises_at(np.array([12_000, 12_000 + 56_000 * 23 / 60, 99_000]))
    assert (later, last) == pytest.approx((hot / math.e, 15))
    assert series_of(run).heat.rise_c(88) == pytest.approx(hot, abs=0.05)


def test_two_locomotives_with_twice_the_train_heat_alike_and_the_hotter_type_counts():
    def run(**settings):
        return run_trains(climb(20, **settings)).by_direction[EVEN]

    one = run(mass_even_t=4000).motor_rise.value
    for more in ({"locomotive_count": 2}, {"pusher": "VL80S"}):
        doubled = run(mass_even_t=8000, descent_limit=False, **more)
        assert doubled.motor_rise.value == pytest.approx(one, abs=0.1)
    assert (
        str(run(locomotive="VL10", pusher="VL80S", mass_even_t=8000).heating.locomotive) == "VL80S"
    )


def test_with_no_data_the_sheets_say_that_heating_was_not_checked():
    project = climb(5, "2TE116")
    for sheet in (mass_sheet.SHEET, run_sheet.SHEET):
        assert "heating was not checked: there is no data for 2TE116" in as_text(
            sheet.results(project)
        )
    for even in (mass_sheet.mass_json(project)["even"], run_sheet.run_json(project)["even"]):
        assert (even["heating_t"], even["motor_rise_c"]) == (None, None)


def test_a_projects_copy_has_the_bundled_tables_only_while_its_rating_is_the_same():
    (_, bundled) = find_locomotive(freight().rolling_stock, "VL80S")
    copy = bundled.replace(name="ВЛ80С", rise_limit_c=None)
    assert unit_of(with_rows(freight(), "locomotives", [copy])).rise_limit.value == 120
    other = unit_of(with_rows(freight(), "locomotives", [copy.replace(design_effort_kn=450)]))
    assert (other.is_estimated, other.motor) == (True, None)


def efforts(*rows):
    return [EffortPoint(speed_kmh=v, effort_kn=f, current_a=a) for v, f, a in rows]


def heats(*rows):
    return [
        HeatingPoint(current_a=a, steady_rise_c=rise, time_constant_min=t) for a, rise, t in rows
    ]


@pytest.mark.parametrize(
    ("key", "rows", "row", "field", "told"),
    [
        (
            "efforts",
            efforts((0, 600, 900), (60, 400, 800), (7, 300, 700)),
            2,
            "speed_kmh",
            "7 follows 60",
        ),
        ("efforts", efforts((0, 600, 900), (0, 400, 800)), 1, "speed_kmh", "must rise"),
        ("efforts", efforts((0, 600, 1500), (60, 400, 800)), 0, "current_a", "ends at 1400 A"),
        ("efforts", efforts((0, 600, 900), (60, 400, None)), 1, "current_a", "missing"),
        ("motor_heating", heats((0, 0, 23), (1000, 150, 23)), 1, "current_a", "draws 1230 A"),
        ("motor_heating", heats((1400, 90, 23), (900, 150, 23)), 1, "current_a", "must rise"),
        ("motor_heating", heats((900, 150, 23), (1400, 42, 23)), 1, "steady_rise_c", "must rise"),
        ("motor_heating", heats((1400, 425, None)), 0, "time_constant_min", "missing"),
    ],
)
def test_a_bad_table_gets_a_message_at_its_row_and_no_figure(key, rows, row, field, told):
    project = with_rows(climb(5, mass_even_t=3000), key, rows)
    for result in (mass_standard(project), run_trains(project)):
        (problem,) = result.problems
        assert (problem.place, problem.severity) == (Place(key, row, field), Severity.ERROR)
        assert told in str(problem)
        assert not result.by_direction


def test_a_starting_current_just_past_the_table_is_named():
    project = with_rows(freight("2ES5K"), "efforts", bundled_tables("2ES5K").efforts)
    (problem,) = train_haulage(project.rolling_stock).problems
    assert (problem.place, problem.severity) == (Place("efforts", 0, "current_a"), Severity.WARNING)
    motor = unit_of(project).motor
    assert np.interp(1223, motor.currents_a, motor.steady_rises_c) == pytest.approx(503 + 23 * 1.4)


def test_half_the_heating_data_is_not_passed_over_silently():
    project = with_rows(climb(5, "VL10"), "motor_heating", heats((1000, 150, 23)))
    assert "until the effort table has the motor's currents" in messages(
        run_trains(project).problems
    )
    project = with_rows(
        project, "efforts", efforts((0, 614, 700), (46.7, 451, 520), (100, 90, 250))
    )
    (problem,) = train_haulage(project.rolling_stock).problems
    assert problem.place == Place("motor_rise_limit_c")
    assert unit_of(with_settings(project, motor_rise_limit_c=140)).motor.currents_a[:2] == (0, 1000)


def test_a_limit_that_no_train_meets_withholds_the_standard():
    found = mass_standard(
        with_rows(
            climb(40, motor_rise_limit_c=20), "motor_heating", heats((100, 500, 5), (1400, 900, 5))
        )
    )
    assert EVEN not in found.by_direction
    assert "Even the lightest train overheats" in messages(found.problems)
