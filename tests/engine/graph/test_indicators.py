from dataclasses import replace

import pytest

from railcap_engine.files.examples import load_example
from railcap_engine.graph.compression import section_occupancy
from railcap_engine.graph.editing import with_trains, without_trains
from railcap_engine.graph.indicators import freight_waits, speeds
from railcap_engine.graph.study import graph_study
from railcap_engine.model.edits import with_settings
from railcap_engine.reports.document import Table, cell_text, figures_in
from railcap_engine.reports.graph.sheet import SHEET, graph_json
from railcap_engine.reports.report import build_report
from railcap_engine.reports.terminal import as_text
from tests.support.figures import assert_workings_hold
from tests.support.graph_lines import made_line, train
from tests.support.lines import changed_row

LINE = made_line([(27, 27), (27, 27)], window_min=0)  # 18 km a section
TRAINS = [
    train("2002", 0, 0, (30, 60), 90, category="freight"),
    train("2001", 2, 600, 630, 660, category="freight"),
]


def test_speeds_and_waits_by_hand():
    layout = graph_study(LINE).layout
    found = speeds(layout, TRAINS)
    assert found.technical.value == pytest.approx(72 / 2)
    assert found.section.value == pytest.approx(72 / 2.5)
    assert found.coefficient.value == pytest.approx(0.8)
    assert freight_waits(layout, TRAINS) == [[], [30], []]


def test_compression_by_hand():
    # First section: 30 + 3 until the opposing train passes, and 30 + 2 until the next starts.
    single = section_occupancy(graph_study(LINE).layout, TRAINS)
    assert [figure.value for figure in single] == pytest.approx([6500 / 1440, 6400 / 1440])
    double = graph_study(with_settings(LINE, main_tracks=2, block="automatic")).layout
    # A slow train, then a quick one that must keep 10 min at the exit: 10 + 15, and 10.
    trains = [train("2", 0, 0, 30), train("4", 0, 500, 515), train("1", 1, 0, 30)]
    assert section_occupancy(double, trains)[0].value == pytest.approx(3500 / 1440)


def test_the_example_has_a_built_graph_beside_the_formula():
    project = load_example("angren-pop")
    result = graph_json(project)
    assert result["conflicts"] == []
    assert SHEET.problems(project) == []
    assert result["formula_pairs"] == 11
    assert 12 <= result["freight_pairs"] <= result["upper_bound_pairs"]
    blocks = SHEET.results(project)
    assert "deducts 7 % of the day" in as_text(blocks).replace("\n", " ")
    assert assert_workings_hold(figures_in(blocks)) > 10


def test_an_edit_to_the_line_rechecks_the_graph():
    slower = changed_row(load_example("angren-pop"), "sections", 1, even_min=35)
    assert "Conflicts: " in str(SHEET.results(slower)[0].sentence)
    assert all("Kul – Orzu" in str(problem) for problem in SHEET.problems(slower))


def test_the_traffic_table_must_agree_with_the_timetable():
    (problem,) = SHEET.problems(without_trains(load_example("angren-pop"), ["51", "52"]))
    assert "5 in this table, which the formula reads, but 4 in the timetable" in str(problem)


def test_missing_trains_are_not_explained_as_the_formulas_reserve():
    blocks = SHEET.results(without_trains(load_example("angren-pop"), ["51", "52"]))
    text = " ".join(as_text(blocks).split())
    assert "cannot be compared" in text
    assert "deducts" not in text


def test_a_graph_is_called_the_best_only_at_its_bound():
    assert "most possible" not in str(SHEET.results(with_trains(LINE, TRAINS))[0].sentence)
    long = made_line([(500, 500)], window_min=0)
    pair = [train("2", 0, 0, 503, category="freight"), train("1", 1, 600, 1103, category="freight")]
    assert "most possible" in str(SHEET.results(with_trains(long, pair))[0].sentence)


def timetables(project):
    (part,) = build_report(project, [SHEET]).parts
    return [b for b in part.blocks if isinstance(b, Table) and str(b.title).startswith("Timetable")]


def test_the_report_prints_the_timetable_once_with_the_stations_down():
    short = train("6001", 1, 1430, 1450)
    even, odd = timetables(with_trains(LINE, [TRAINS[0], replace(TRAINS[1], pinned=False), short]))
    assert [cell_text(row.cells[1]) for row in even.rows] == [
        "freight",
        "00:00",
        "00:30–01:00",
        "01:30",
        "30",
    ]
    assert list(map(str, odd.headings)) == ["Train", "2001", "6001*"]
    assert [row.cells for row in odd.rows[1:-1]] == [
        ("S2", "10:00", ""),
        ("S1", "10:30", "23:50"),
        ("S0", "11:00", "00:10"),
    ]


def test_every_train_of_a_long_timetable_is_printed():
    project = load_example("angren-pop")
    groups = [table.headings[1:] for table in timetables(project)]
    assert max(map(len, groups)) <= 7
    numbers = [heading.rstrip("*") for group in groups for heading in group]
    assert sorted(numbers) == sorted(graph_study(project).by_number)
