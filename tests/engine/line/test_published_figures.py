"""The figures of Khusenov et al. (2025, 2026) and of a textbook line."""

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.periods import FIXED_SCHEMES, End, Ends
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.traffic import FleetShare
from tests.support.lines import angren_pop, changed_row, line_of


def loaded(times, even_t, odd_t, net_ratio, **settings):
    return angren_pop(times, mass_even_t=even_t, mass_odd_t=odd_t, net_ratio=net_ratio, **settings)


def column(result, name):
    return [getattr(section.figures, name).value for section in result.sections]


def periods(result):
    return [section.throughput.period.value for section in result.sections]


@pytest.mark.parametrize(
    ("project", "expected_periods", "pairs", "tonnes", "limiting"),
    [
        (
            loaded("timetable", 2400, 2200, 0.76),
            [64, 72, 71, 61, 55, 54, 59],
            [13, 11, 11, 14, 16, 17, 15],
            [15.1, 12.8, 12.8, 16.2, 18.6, 19.7, 17.4],
            1,
        ),
        (
            loaded("calculated-2900-2700", 2900, 2700, 0.76),
            [55, 59, 73, 66, 52, 50, 55],
            [16, 15, 11, 13, 18, 19, 16],
            [22.6, 21.2, 15.5, 18.4, 25.4, 26.8, 22.6],
            2,
        ),
        (
            loaded("calculated-4050", 4050, 4050, 0.73),
            [50, 59, 77, 66, 55, 49, 55],
            [19, 15, 10, 13, 16, 19, 16],
            [37.3, 29.4, 19.6, 25.5, 31.4, 37.3, 31.4],
            2,
        ),
    ],
)
def test_angren_pop_tables(project, expected_periods, pairs, tonnes, limiting):
    result = line_capacity(project)
    assert periods(result) == expected_periods
    assert column(result, "freight_pairs") == pairs
    assert column(result, "carrying_mt") == pytest.approx(tonnes, abs=0.1)
    assert [section.row for section in result.limiting] == [limiting]
    assert result.figures.freight_pairs.value == pairs[limiting]
    assert result.figures.carrying_mt.value == pytest.approx(tonnes[limiting], abs=0.05)


def test_the_test_run():
    result = line_capacity(loaded("test-run-2900-2700", 2900, 2700, 0.76))
    assert periods(result) == [61, 73, 62, 55, 48, 45, 53]
    assert result.figures.freight_pairs.value == 11
    assert result.figures.carrying_mt.value == pytest.approx(15.5, abs=0.05)


def test_the_example_is_todays_line():
    result = line_capacity(load_example("angren-pop"))
    assert result.figures.capacity_pairs.digits() == "17.83"
    assert result.figures.freight_pairs.value == 11
    assert result.figures.carrying_mt.digits() == "12.8"
    assert result.limiting[0].section.name == "Kul – Orzu"
    assert sum(section.section.length_km for section in result.sections) == pytest.approx(120.2)


@pytest.mark.parametrize("scheme", ["best", "chain"])
def test_todays_period_under_the_other_rules(scheme):
    assert line_capacity(angren_pop(scheme=scheme)).period_min.value == 71


def test_from_speed_alone():
    project = loaded("timetable", 2400, 2200, 0.76, average_speed_kmh=44.1)
    estimate, figures = line_capacity(project).estimate
    assert estimate.capacity.value == pytest.approx(17.74, abs=0.005)
    assert estimate.unevenness.value == pytest.approx(120.2 / 7 / 23.7)
    assert figures.carrying_mt.value == pytest.approx(12.8, abs=0.05)


def test_half_the_trains_at_4050_t():
    fleet = [
        FleetShare(name="2UZ-ELR", share_percent=50, mass_even_t=2900, mass_odd_t=2700),
        FleetShare(name="3UZ-ELR", share_percent=50, mass_even_t=4050, mass_odd_t=4050),
    ]
    result = line_capacity(with_rows(angren_pop("calculated-4050", net_ratio=0.73), "fleet", fleet))
    expected = [31.8, 25.2, 16.6, 21.8, 26.5, 31.8, 26.5]
    assert column(result, "carrying_mt") == pytest.approx(expected, abs=0.1)
    assert result.figures.carrying_mt.digits() == "16.6"


def test_a_block_post_with_packets():
    project = loaded("calculated-4050", 4050, 4050, 0.73)
    result = line_capacity(changed_row(project, "sections", 2, block_post=True, packet_share=0.7))
    assert result.sections[2].figures.capacity_pairs.value == pytest.approx(19.93, abs=0.005)
    assert result.limiting[0].section.name == "Chodak – Kon"
    assert result.figures.freight_pairs.value == 13
    assert result.figures.carrying_mt.digits() == "25.5"


@pytest.mark.parametrize(("scheme", "period", "pairs"), [("III", 73, 17.58), ("II", 72, 17.825)])
def test_the_misprinted_period_of_orzu_chodak_is_scheme_two(scheme, period, pairs):
    result = line_capacity(angren_pop("calculated-2900-2700", scheme=scheme))
    assert result.period_min.value == period
    assert result.figures.capacity_pairs.value == pytest.approx(pairs, abs=0.005)


@pytest.mark.parametrize(
    ("times", "mass_t", "net_ratio", "tonnes"),
    [
        ("calculated-4050", 4050, 0.76, "20.4"),
        ("calculated-4050", 5050, 0.73, "24.5"),
        # The 6 Mt over 15.5 that the mass-standards paper prints keeps 11 pairs.
        ("calculated-2900-2700", 4050, 0.73, "21.6"),
    ],
)
def test_what_follows_from_the_papers_inputs(times, mass_t, net_ratio, tonnes):
    result = line_capacity(loaded(times, mass_t, mass_t, net_ratio))
    assert result.figures.carrying_mt.digits() == tonnes


def test_automatic_block_with_packets():
    project = angren_pop("calculated-4050", block="automatic", headway_min=12, packet_share=0.7)
    assert line_capacity(project).figures.freight_pairs.value == 15


@pytest.mark.parametrize("scheme", FIXED_SCHEMES)
def test_khizirbobo_jayhun(scheme):
    project = line_of([(52, 52)], accel_min=3, decel_min=2, scheme=scheme)
    today = line_capacity(project)
    assert (today.period_min.value, today.figures.capacity_pairs.digits()) == (114, "11.26")
    for row in (0, 1):
        project = changed_row(project, "stations", row, non_stop=True)
    after = line_capacity(project)
    assert (after.period_min.value, after.figures.capacity_pairs.digits()) == (105, "12.22")
    gain = after.figures.capacity_pairs.value / today.figures.capacity_pairs.value - 1
    assert gain == pytest.approx(0.086, abs=0.0005)
    assert (today.figures.freight_pairs.value, after.figures.freight_pairs.value) == (11, 12)


def test_the_textbook_line():
    project = line_of([(15, total - 15) for total in (31, 34, 33, 41, 34, 33, 33)])
    result = line_capacity(with_settings(project, arrival_interval_min=4, crossing_interval_min=1))
    assert result.period_min.value == 47
    on, off, stop = End.RUN_ON, End.RUN_OFF, End.TERMINAL
    alternating = [(stop, on), (off, off), (on, on), (off, off), (on, on), (off, off), (on, stop)]
    laid = [
        section.throughput.crossings.period(Ends(*ends)).value
        for section, ends in zip(result.sections, alternating, strict=True)
    ]
    assert laid == [40, 40, 43, 47, 44, 39, 42]
