"""`chain` against trying every choice of which train stops at each station."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Section, Station
from railcap_engine.model.project import Project
from tests.support.lines import changed_row, line_of

minutes = st.integers(0, 6)


@st.composite
def lines(draw):
    count = draw(st.integers(1, 7))
    sections = [
        Section(
            from_station=f"S{n}",
            to_station=f"S{n + 1}",
            even_min=draw(st.integers(14, 22)),
            odd_min=draw(st.integers(14, 22)),
            main_tracks=draw(st.sampled_from([1, 1, 1, 1, 2])),
            **{f"{a}_{d}_min": draw(minutes) for a in ("accel", "decel") for d in ("even", "odd")},
        )
        for n in range(count)
    ]
    stations = [
        Station(
            name=f"S{n}",
            crossing_interval_min=draw(minutes),
            arrival_interval_min=draw(minutes),
            non_stop=draw(st.sampled_from([False] * 5 + [True])),
        )
        for n in range(count + 1)
    ]
    project = with_rows(with_rows(Project(), "sections", sections), "stations", stations)
    return with_settings(project, forward=draw(st.sampled_from(["even", "odd"])))


def end_cost(section, station, stopping, entering, leaving):
    if station.non_stop:
        return 0.5
    accel = getattr(section, f"accel_{entering}_min")
    decel = getattr(section, f"decel_{leaving}_min")
    if stopping == "both":
        return station.crossing_interval_min + accel + decel
    if stopping == entering:
        return station.crossing_interval_min + accel
    return station.arrival_interval_min + decel


def every_choice(line):
    down, up = line.forward.value, line.forward.opposite.value
    for middle in product(("even", "odd"), repeat=len(line.sections) - 1):
        stopping = ("both", *middle, "both")
        yield [
            section.even_min
            + section.odd_min
            + end_cost(section, line.stations[n], stopping[n], down, up)
            + end_cost(section, line.stations[n + 1], stopping[n + 1], up, down)
            for n, section in enumerate(line.sections)
            if section.main_tracks == 1
        ]


def merit(periods):
    return max(periods, default=0), sum(period**2 for period in periods)


@given(lines())
def test_chain_agrees_with_brute_force(project):
    sections = line_capacity(project).sections
    periods = [s.throughput.period.value for s in sections if s.section.main_tracks == 1]
    choices = list(every_choice(project.line))
    assert periods in choices
    assert merit(periods) == min(map(merit, choices))


@given(lines())
def test_best_is_each_sections_cheapest_fixed_scheme(project):
    def periods(scheme):
        result = line_capacity(with_settings(project, scheme=scheme))
        return [section.throughput.period.value for section in result.sections]

    fixed = [periods(scheme) for scheme in ("I", "II", "III", "IV")]
    assert periods("best") == [min(options) for options in zip(*fixed, strict=True)]


def test_the_cheap_end_goes_to_the_section_that_packets_do_not_relieve():
    # Run-off costs 2 + 2 and run-on 8 + 1; a terminal costs 5.
    project = line_of([(35, 35), (30, 30)], arrival_interval_min=8)
    project = changed_row(project, "sections", 0, block="automatic", packet_share=1)
    pairs = line_capacity(project).figures.capacity_pairs
    assert pairs.value == pytest.approx(1283.4 / (60 + 4 + 5))
