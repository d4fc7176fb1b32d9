"""Line capacity against hand arithmetic, and on half-filled input."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.line.capacity import line_capacity
from railcap_engine.model.edits import with_rows, with_settings
from railcap_engine.model.line import Direction, Scheme, Section
from railcap_engine.model.problems import Place, Severity, errors_among
from railcap_engine.model.traffic import Category, FleetShare
from railcap_engine.reports.document import cell_text, figures_in
from railcap_engine.reports.line.charts import throughput_chart
from railcap_engine.reports.line.sheet import capacity_blocks
from railcap_engine.reports.line.summary import mean_period_table, sections_table
from railcap_engine.reports.terminal import as_text
from railcap_engine.working import DEFAULT, Figure, walk
from tests.support.figures import assert_workings_hold
from tests.support.lines import angren_pop, changed_row, line_of, with_flows


def pairs(project):
    return line_capacity(project).figures.capacity_pairs.value


@pytest.mark.parametrize(
    ("tracks", "traction", "usable_min"),
    [
        (1, "electric", 1380 * 0.93),
        (1, "diesel", 1380 * 0.9),
        (2, "electric", 1320 * 0.96),
        (2, "diesel", 1320 * 0.95),
    ],
)
def test_usable_time_by_tracks_and_traction(tracks, traction, usable_min):
    result = line_capacity(line_of([(20, 20)], main_tracks=tracks, traction=traction))
    assert result.figures.capacity_pairs.value * result.period_min.value == pytest.approx(
        usable_min
    )


def test_double_track_goes_by_the_worse_direction():
    project = line_of([(12, 20)], main_tracks=2)
    assert pairs(project) == pytest.approx(1267.2 / 24)
    assert pairs(with_settings(project, block="automatic", headway_min=8)) == pytest.approx(158.4)
    posted = changed_row(project, "sections", 0, block_post=True, post_position=0.3)
    assert pairs(posted) == pytest.approx(1267.2 / (14 + 4))


@pytest.mark.parametrize("forward", ["even", "odd"])
def test_in_scheme_three_only_the_odd_train_stops(forward):
    project = line_of([(20, 20)], scheme="III", forward=forward)
    project = changed_row(project, "sections", 0, accel_even_min=50, decel_even_min=50)
    assert line_capacity(project).period_min.value == 40 + (2 + 2) + (3 + 1)


def test_a_post_alone_leaves_the_period_and_says_so():
    plain = line_of([(30, 30)])
    posted = changed_row(plain, "sections", 0, block_post=True)
    assert pairs(posted) == pairs(plain)
    assert [p.place for p in line_capacity(posted).problems] == [Place("sections", 0, "block_post")]


def test_an_unpaired_graph_carries_each_direction_by_its_own_trains():
    project = line_of([(26, 26)], scheme="III", unpaired_ratio=0.5, main_direction="odd")
    project = with_settings(project, mass_even_t=1000, mass_odd_t=3000, unevenness=1, net_ratio=1)
    figures = line_capacity(with_flows(project, ("passenger", 2, 1.5))).figures
    # Two odd trains take one period of 60 and one following interval of 30: 28.52 a day.
    assert figures.capacity_pairs.value == pytest.approx(2 * 1283.4 / 90)
    assert (figures.freight_pairs.value, figures.light_freight_trains.value) == (25, 11)
    assert figures.carrying_by_direction_mt[Direction.EVEN].value == pytest.approx(0.365 * 11)
    assert figures.carrying_mt.value == pytest.approx(0.365 * (11 + 3 * 25))


def test_freight_paths_need_and_reserve():
    project = with_flows(
        line_of([(10, 10)], main_tracks=2, block="automatic", window_min=40, reliability=1),
        ("high-speed", 2, 4),
        ("passenger", 10, 2),
        ("suburban", 5, 1.2),
        ("fast freight", 3, 1.5),
        ("pick-up", 1, 3),
        ("freight", 50, None),
    )
    result = line_capacity(project)
    assert result.figures.freight_pairs.value == math.floor(140 - 34 - 1.5 - 2)
    assert result.need.required.value == pytest.approx((55 + 41.5) * 1.15)
    assert result.need.required_whole.value == 111
    assert result.reserve_pairs.value == pytest.approx(140 - 110.975)


def test_the_need_from_tonnes():
    project = line_of([(20, 20)], mass_even_t=3000, mass_odd_t=2000, net_ratio=0.8, demand_mt=14.6)
    assert line_capacity(project).need.required.value == pytest.approx(10 * 1.1 * 1.15)


def test_floating_point_does_not_lose_a_whole_pair():
    project = line_of([(10, 10)], main_tracks=2, block="automatic", headway_min=6)
    project = with_settings(project, window_min=1240, reliability=0.57)
    assert pairs(project) < 19  # 200 * 0.57 / 6, a hair under in binary
    assert line_capacity(project).figures.freight_pairs.value == 19


def test_overload_gives_no_freight_and_warns():
    project = with_flows(line_of([(50, 50)]), ("passenger", 20, 1), ("freight", 1, None))
    result = line_capacity(project)
    assert result.figures.freight_pairs.value == 0
    assert [problem.severity for problem in result.problems] == [Severity.WARNING] * 2


def test_of_sections_that_tie_all_are_marked_and_the_first_is_named():
    result = line_capacity(line_of([(10, 10), (20.1, 20.2), (20.3, 20)], scheme="III"))
    assert [section.row for section in result.limiting] == [1, 2]


def test_a_default_shows_in_the_working():
    project = line_of([(20, 20)], mass_even_t=3000, mass_odd_t=3000)
    steps = walk([line_capacity(project).figures.carrying_mt])
    defaults = {figure.place.key for figure in steps if figure.source == DEFAULT}
    assert {"window_min", "reliability", "net_ratio", "unevenness", "accel_min"} <= defaults


@pytest.mark.parametrize(
    ("field", "value"), [("odd_min", None), ("from_station", "Elsewhere"), ("from_station", "")]
)
def test_a_faulty_section_withholds_the_line_but_not_the_others(field, value):
    result = line_capacity(changed_row(angren_pop(), "sections", 3, **{field: value}))
    assert [p.place for p in errors_among(result.problems)] == [Place("sections", 3, field)]
    assert result.figures.capacity_pairs is None
    assert result.sections[1].throughput.period.value == 72


def test_a_missing_displacement_withholds_freight_but_not_throughput():
    result = line_capacity(with_flows(line_of([(20, 20)]), ("passenger", 5, None)))
    assert [problem.place for problem in result.problems] == [Place("flows", 0, "displacement")]
    assert result.figures.capacity_pairs is not None
    assert result.figures.freight_pairs is None


def test_one_mass_gives_that_direction_and_no_total():
    figures = line_capacity(line_of([(20, 20)], mass_odd_t=3000)).figures
    assert (list(figures.carrying_by_direction_mt), figures.carrying_mt) == ([Direction.ODD], None)


def test_shares_must_add_up():
    fleet = [FleetShare(name="A", share_percent=60, mass_even_t=2000, mass_odd_t=2000)]
    result = line_capacity(with_rows(line_of([(20, 20)]), "fleet", fleet))
    assert "add up to 60 %" in str(result.problems[0])
    assert result.figures.carrying_mt is None


@st.composite
def maybe(draw, strategy):
    return draw(strategy) if draw(st.integers(0, 7)) < 7 else None


@st.composite
def any_projects(draw):
    times = maybe(st.floats(0.1, 200))
    sections = [
        Section(
            from_station=f"S{n}",
            to_station=f"S{n + 1}",
            length_km=draw(maybe(st.floats(0.1, 60))),
            even_min=draw(times),
            odd_min=draw(times),
            main_tracks=draw(st.sampled_from([None, 1, 2])),
            block=draw(st.sampled_from([None, "automatic"])),
            block_post=draw(st.booleans()),
            packet_share=draw(maybe(st.floats(0, 1))),
        )
        for n in range(draw(st.integers(0, 3)))
    ]
    flow = st.tuples(
        maybe(st.sampled_from(Category)), maybe(st.integers(0, 9)), maybe(st.floats(0, 3))
    )
    project = with_flows(
        with_rows(line_of([]), "sections", sections), *draw(st.lists(flow, max_size=3))
    )
    fleet = [
        FleetShare(name=str(share), share_percent=share, mass_even_t=100 * share, mass_odd_t=2000)
        for share in draw(st.sampled_from([(), (), (100,), (20, 30, 50), (33.3, 33.3, 33.3)]))
    ]
    return with_settings(
        with_rows(project, "fleet", fleet),
        scheme=draw(st.sampled_from(Scheme)),
        unpaired_ratio=draw(st.sampled_from([1, 1, 0.6])),
        mass_even_t=draw(maybe(st.just(3000))),
        mass_odd_t=2500,
        demand_mt=draw(maybe(st.floats(0, 30))),
    )


@given(any_projects())
def test_any_project_gives_finite_figures_whose_workings_hold(project):
    figures = list(walk(figures_in(capacity_blocks(project))))
    assert all(math.isfinite(figure.value) for figure in figures)
    assert_workings_hold(figures)
    result = line_capacity(project)
    assert result.figures.freight_pairs is not None or errors_among(result.problems)


def test_the_working_tells_the_categories_apart():
    project = with_flows(line_of([(20, 20)]), ("passenger", 5, 1.2), ("pick-up", 1, 1.5))
    lost = line_capacity(project).displacement.paths_lost
    assert lost.symbolic() == "n_pass · ε_pass + n_pick · (ε_pick − 1)"


def test_the_sheet_says_when_locomotive_shares_replace_the_mass_settings():
    fleet = [FleetShare(name="A", share_percent=100, mass_even_t=3000, mass_odd_t=3000)]
    blocks = capacity_blocks(with_rows(angren_pop(mass_even_t=5000), "fleet", fleet))
    assert "come from “Locomotive shares”" in as_text(blocks)


def test_a_long_lines_chart_writes_only_the_limiting_figure():
    chart = throughput_chart(line_capacity(line_of([(20, 20)] * 39 + [(30, 30)], scheme="III")))
    written = [str(box.text) for mark in chart.marks for box in mark.boxes if box.text]
    assert written == ["18.87"]  # 1283.4 / 68


def test_trains_that_carry_nothing_give_no_need():
    project = angren_pop(mass_even_t=2400, mass_odd_t=2200, demand_mt=8)
    result = line_capacity(project)
    empty = replace(result.loading, net_ratio=dict.fromkeys(Direction, Figure("", "", 0)))
    assert replace(result.need_rule, loading=empty).for_demand(result.need.wanted) is None


def test_the_table_says_when_a_figure_comes_from_packets_and_a_post():
    project = angren_pop("calculated-4050")
    project = changed_row(project, "sections", 2, block_post=True, packet_share=0.7)
    result = line_capacity(project)
    row, [why] = sections_table(result).rows[2], mean_period_table(result).rows
    assert [cell_text(cell) for cell in row.cells[3:6]] == ["III*", "77", "19.93"]
    # (1.3 * 77 + 0.7 * (66 / 2 + 8)) / 2 = 64.4, and 1283.4 / 64.4 = 19.93.
    assert [cell_text(cell) for cell in why.cells[1:]] == ["packets, a block post", "77", "64.40"]
