"""A graph records its making: it can be made again, and knows when its line has changed."""

import threading
import time

import pytest

from railcap_engine.graph.builder import build_graph
from railcap_engine.graph.building.work_clock import Searcher
from railcap_engine.graph.editing import with_pin, with_trains, without_trains
from railcap_engine.graph.study import can_be_repeated, graph_study
from railcap_engine.model.edits import rename, with_rows, with_settings
from railcap_engine.model.traffic import TrainFlow
from tests.support.graph_lines import made_line, train, with_passengers

TIMES = [(40, 42), (55, 50), (45, 45)]
LINES = {
    "crossings": with_passengers(made_line(TIMES), 2),
    "fleets": with_passengers(made_line(TIMES, block="automatic", headway_min=30), 2),
    "asked": made_line(TIMES, freight_even_trains=8),
}


def repeated(project, built):
    record = graph_study(built).record
    return build_graph(project, record.work_s, seed=record.seed, pairs=record.pairs)


@pytest.mark.parametrize("name", LINES)
def test_a_seed_gives_the_same_graph_whichever_searcher_is_slowed(name, monkeypatch):
    first, spend = build_graph(LINES[name], 0.3, seed=7), Searcher.spend

    def slowed(searcher, work_ms):
        time.sleep(0.003 * searcher.number)
        spend(searcher, work_ms)

    monkeypatch.setattr(Searcher, "spend", slowed)
    assert build_graph(first, 0.3, seed=7) == first
    assert repeated(LINES[name], first) == first


def test_searchers_that_take_each_others_finds_still_repeat(monkeypatch):
    monkeypatch.setattr("railcap_engine.graph.building.work_clock._LAG_MS", 20)
    first = build_graph(LINES["crossings"], 0.4, seed=1)
    assert build_graph(LINES["crossings"], 0.4, seed=1) == first
    assert build_graph(LINES["crossings"], 0.4, seed=2).graph.timetable != first.graph.timetable


@pytest.mark.parametrize("limit_s", [0, 0.01, 0.1, 0.3])
@pytest.mark.parametrize("name", LINES)
def test_a_build_that_the_clock_cut_off_is_made_again_from_its_record(name, limit_s):
    built = build_graph(LINES[name], limit_s)
    assert can_be_repeated(built.graph, graph_study(built))
    assert repeated(built, built) == built


def test_a_proof_stops_as_soon_as_the_count_fits_and_can_be_repeated():
    proof = build_graph(LINES["crossings"], 600, pairs=9, polish=False)
    assert graph_study(proof).freight_pairs == 9
    assert graph_study(proof).record.work_s < 10
    assert repeated(LINES["crossings"], proof) == proof


def test_building_again_is_never_a_step_back():
    full, stop = build_graph(LINES["crossings"], 0.2, seed=0), threading.Event()
    stop.set()
    assert build_graph(full, stop=stop) == full


def test_an_edited_graph_does_not_claim_to_be_repeatable():
    built = build_graph(LINES["asked"], 0.1, seed=0)
    for edited in (
        without_trains(built, ["2002"]),
        with_pin(built, ["2002"], True),
        with_settings(built, freight_even_trains=3),
    ):
        assert not can_be_repeated(edited.graph, graph_study(edited))
        assert not graph_study(edited).is_old


def test_a_graph_is_old_only_when_something_that_moves_trains_has_changed():
    built = build_graph(LINES["asked"], 0)
    passengers = with_rows(built, "flows", [TrainFlow(category="passenger", pairs=1)])
    shorter = with_rows(built, "sections", built.line.sections[:2])
    for changed in (passengers, shorter, with_settings(built, accel_min=4)):
        assert graph_study(changed).is_old
        assert not graph_study(build_graph(changed, 0)).is_old
    for same in (rename(built, "station", "S1", "Kul"), with_settings(built, mass_even_t=3000)):
        assert not graph_study(same).is_old


def test_a_graph_with_no_record_is_not_called_old():
    typed = train("2002", 0, 0, 50, 110, 160, category="freight", pinned=False)
    study = graph_study(with_settings(with_trains(LINES["asked"], [typed]), accel_min=4))
    assert (study.record, study.is_old) == (None, False)
