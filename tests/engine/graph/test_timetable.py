import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcap_engine.graph.editing import with_arrival, with_departure, with_trains
from railcap_engine.graph.laying import lay_train
from railcap_engine.graph.study import graph_study
from railcap_engine.model.edits import enter_cells, with_rows
from railcap_engine.model.graph import CategoryTime, TimetableRow
from railcap_engine.model.problems import Place, Severity
from railcap_engine.model.traffic import Category
from railcap_engine.reports.graph.sheet import SHEET, graph_json
from railcap_engine.reports.terminal import as_text
from tests.support.graph_lines import made_line, train

LINE = made_line([(20, 20), (30, 30), (10, 10)], window_min=0)
QUICK = with_rows(
    LINE,
    "category_times",
    [
        CategoryTime(
            category="passenger",
            from_station=f"S{n}",
            to_station=f"S{n + 1}",
            even_min=10.2,
            odd_min=8,
        )
        for n in range(3)
    ],
)


def typed(text, project=LINE):
    columns = ("train", "category", "station", "arrival", "departure")
    cells = {
        (row, column): cell
        for row, line in enumerate(text.split(";"))
        for column, cell in zip(columns, line.split(","), strict=True)
    }
    return graph_study(enter_cells(project, "timetable", cells))


def test_clock_times_are_unwrapped_at_midnight():
    study = typed("2,passenger,S0,,23:40; 2,,S1,23:57,00:01; ,,s2,00:15,; ,,S3,24:30,")
    assert study.trains == (train("2", 0, 1420, (1437, 1441), 1455, 1470),)
    assert study.problems == ()


def test_a_train_may_run_over_part_of_the_line_and_be_listed_upward():
    study = typed("1,suburban,S1,08:30,; 1,suburban,S2,,08:00")
    assert study.trains == (train("1", 2, 480, 510, category="suburban"),)


def test_stations_left_out_get_passing_times_in_proportion():
    study = typed("2,passenger,S0,,00:00; 2,,S3,02:06,")  # twice 22, 30 and 11 min
    assert study.trains == (train("2", 0, 0, 44, 104, 126),)
    assert "were calculated" in str(study.problems[0])


def test_a_departure_alone_is_laid_at_the_category_times():
    rows = "2,passenger,S0,,01:00; 2,,S3,,"
    assert typed(rows, QUICK).trains == (train("2", 0, 60, 73, 84, 96),)
    assert "at the freight trains' speed: 2" in str(typed(rows).problems[1])


def test_a_train_is_laid_with_its_stops():
    study = graph_study(QUICK)
    laid = lay_train(study.layout, study.times, "1", Category.PASSENGER, 3, 1, 100, stop_min=2)
    assert laid == train("1", 3, 100, (111, 113), 124)


@pytest.mark.parametrize(
    ("rows", "row", "column", "words"),
    [
        (",passenger,S0,,01:00; ,,S1,01:20,", 0, "train", "no number"),
        ("2,,S0,,01:00; 2,,S1,01:20,", 0, "category", "no category"),
        ("2,passenger,S0,,01:00; 2,suburban,S1,01:20,", 1, "category", "different categories"),
        ("2,passenger,S0,,01:00; 2,,Mars,01:20,", 1, "station", "“Mars” is no station"),
        ("2,passenger,S0,,01:00", 0, "station", "only one station"),
        ("2,passenger,S0,,01:00; 2,,S1,01:20,; 2,,S0,01:40,", 2, "station", "turns back"),
        ("2,passenger,S0,,; 2,,S1,01:20,", 0, "departure", "no departure"),
        ("2,passenger,S0,,01:00; 2,,S1,00:59,", 1, "arrival", "00:59 is before 01:00"),
        ("2,passenger,S0,,01:00; 2,,S1,01:00,", 1, "arrival", "takes no time"),
    ],
)
def test_a_fault_is_placed_at_its_cell(rows, row, column, words):
    study = typed(rows)
    (problem,) = study.problems
    assert (problem.severity, problem.place) == (Severity.ERROR, Place("timetable", row, column))
    assert words in str(problem)
    assert study.trains == ()


CLOCKS = st.none() | st.integers(0, 3000)
ROWS = st.builds(
    TimetableRow,
    train=st.sampled_from(["", "1", "2"]),
    category=st.sampled_from([None, Category.FREIGHT, Category.FREIGHT, Category.PICK_UP]),
    station=st.sampled_from(["", "S0", "S1", "S2", "S3", "S0", "S3"]),
    arrival=CLOCKS,
    departure=CLOCKS,
    movable=st.booleans(),
)


@given(st.lists(ROWS, max_size=5))
def test_any_half_filled_timetable_is_answered_and_its_trains_read_back(rows):
    project = with_rows(LINE, "timetable", rows)
    assert "nan" not in as_text(SHEET.results(project), workings=True).split()
    assert all(str(problem) for problem in SHEET.problems(project))
    trains = graph_study(project).trains
    assert len(graph_json(project)["trains"]) == len(trains)
    assert graph_study(with_trains(LINE, trains)).trains == trains


def test_a_new_stop_brings_the_additions_and_taking_it_away_takes_them_back():
    layout = graph_study(LINE).layout
    passing = train("2", 0, 0, 22, 52, 63, category="freight")
    stopping = with_departure(passing, 1, 40, layout)
    assert stopping == train("2", 0, 0, (23, 40), 72, 83, category="freight")
    assert with_departure(stopping, 1, 10, layout) == passing
    assert with_arrival(stopping, 1, 30, layout) == train(
        "2", 0, 7, (30, 40), 72, 83, category="freight"
    )
    assert with_arrival(stopping, 1, 60, layout) == passing.shifted(20)
