"""What must hold of any line: its direction is a convention, and relief never harms."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.verdict import Verdict
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Direction, Scheme, Section, Station
from railcap_engine.model.other_limits import OtherLimit
from tests.support.lines import line_of, with_flows
from tests.support.station_cases import facility


@st.composite
def lines(draw):
    def rarely(*values):
        return draw(st.sampled_from([None] * 2 * len(values) + list(values)))

    count = draw(st.integers(1, 4))
    sections = [
        Section(
            from_station=f"S{n}",
            to_station=f"S{n + 1}",
            even_min=draw(st.integers(15, 35)),
            odd_min=draw(st.integers(15, 35)),
            main_tracks=rarely(2),
            block=rarely("automatic"),
            block_post=draw(st.booleans()),
            packet_share=rarely(0.5),
            accel_odd_min=rarely(5),
            scheme=rarely(*Scheme),
        )
        for n in range(count)
    ]
    stations = [
        Station(name=f"S{n}", non_stop=bool(rarely(True)), arrival_interval_min=rarely(6))
        for n in range(count + 1)
    ]
    limits = [
        OtherLimit(name="Power", pairs=draw(st.integers(10, 60))),
        OtherLimit(name="Yard", facility="Park", share_percent=draw(st.integers(10, 50))),
    ]
    project = line_of(
        [],
        scheme=rarely(*Scheme) or "chain",
        unpaired_ratio=rarely(0.4, 0.8) or 1,
        main_direction=draw(st.sampled_from(Direction)),
        mass_even_t=3000,
        mass_odd_t=2000,
        demand_mt=draw(st.integers(0, 30)),
    )
    tables = {
        "sections": sections,
        "stations": stations,
        "facilities": [facility("Park", "park", 40, tracks=4)],
        "other_limits": limits[: draw(st.integers(0, 2))],
    }
    for key, rows in tables.items():
        project = with_rows(project, key, rows)
    return with_flows(project, ("passenger", draw(st.integers(0, 8)), 1.3))


def answer(project):
    """Figures of which more is better."""
    result = line_capacity(project)
    figures = result.figures
    shown = figures.capacity_pairs, figures.freight_pairs, figures.carrying_mt, result.reserve_pairs
    return [*(figure.value for figure in shown), -list(Verdict).index(result.verdict)]


@settings(max_examples=60)
@given(lines())
def test_a_line_entered_from_its_other_end_gives_the_same(project):
    sections = [
        section.replace(from_station=section.to_station, to_station=section.from_station)
        for section in reversed(project.line.sections)
    ]
    turned = with_settings(with_rows(project, "sections", sections), forward="odd")
    assert answer(turned) == pytest.approx(answer(project))


def reliefs(project):
    def changed(key, rows, row, **cells):
        return with_rows(project, key, [*rows[:row], rows[row].replace(**cells), *rows[row + 1 :]])

    sections, limits = project.line.sections, project.limits.other_limits
    for row, section in enumerate(sections):
        yield changed("sections", sections, row, odd_min=section.odd_min - 3)
        yield changed("sections", sections, row, block_post=True)
        yield changed("sections", sections, row, main_tracks=2)
        yield changed("stations", project.line.stations, row, non_stop=True)
    for row, limit in enumerate(limits):
        more = {"pairs": limit.pairs + 2} if limit.pairs else {"share_percent": 80}
        yield changed("other_limits", limits, row, **more)
        yield changed("other_limits", limits, row, **OtherLimit().model_dump())
    yield with_settings(project, window_min=30)
    yield with_settings(project, arrival_interval_min=1, headway_min=8)


@settings(max_examples=25)
@given(lines())
def test_relieving_any_limit_never_makes_the_answer_worse(project):
    before = answer(project)
    for relieved in reliefs(project):
        assert all(new >= old - 1e-9 for new, old in zip(answer(relieved), before, strict=True))
