"""The builder on lines of several kinds, the checker, and the frame rate of the graph."""

import threading
import time
from itertools import count

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from railcap_engine.graph.builder import build_graph
from railcap_engine.graph.checker import check_graph
from railcap_engine.graph.study import graph_study
from railcap_engine.reports.graph.sheet import graph_json
from tests.support.graph_lines import LINES, crowded_graph

TIME_LIMIT_S = 30
LEAST_PAIRS = {
    "graph-freight-only": 20,
    "graph-mixed": 12,
    "graph-automatic": 19,
    "double-track-100": 100,
}
SIZES = [(40, 8), (400, 60)]


@pytest.mark.parametrize("name", LINES)
def test_building(benchmark, name):
    project, first_seen = LINES[name](), {}
    started = time.perf_counter()

    def watch(better):
        first_seen.setdefault(graph_study(better).freight_pairs, time.perf_counter() - started)

    built = benchmark.pedantic(build_graph, (project, TIME_LIMIT_S), {"on_better": watch}, rounds=1)
    result, least = graph_json(built), LEAST_PAIRS.get(name, 1)
    pairs, bound = result["freight_pairs"], result["upper_bound_pairs"]
    count_target = f"; at least {least} pairs in {TIME_LIMIT_S} s" if least > 1 else ""
    benchmark.extra_info.update(
        target=f"a first graph in 2 s{count_target}",
        pairs=pairs,
        bound=bound,
        gap=bound - pairs,
        first_graph_s=round(min(first_seen.values()), 2),
        most_pairs_s=round(first_seen[pairs], 1),
        speed_coefficient=round(result["speed_coefficient"], 2),
        mean_wait_min=round(sum(w["total_min"] for w in result["waits"]) / (2 * pairs), 1),
    )
    assert result["conflicts"] == []
    assert least <= pairs <= bound


@pytest.mark.parametrize(
    ("name", "limit_s", "runs", "least_runs"),
    [("graph-mixed", 5, 10, 9), ("graph-automatic", 30, 3, 3)],
)
def test_reaching_the_known_pairs(benchmark, name, limit_s, runs, least_runs):
    """Each run looks for the most pairs with another seed, and is stopped by the wall clock."""
    project, wanted = LINES[name](), LEAST_PAIRS[name]

    def seconds_to_reach(seed):
        started, stop, reached = time.perf_counter(), threading.Event(), []

        def watch(better):
            if graph_study(better).freight_pairs >= wanted:
                reached.append(round(time.perf_counter() - started, 1))
                stop.set()

        timer = threading.Timer(limit_s, stop.set)
        timer.start()
        build_graph(project, 10 * limit_s, stop=stop, on_better=watch, seed=seed)
        timer.cancel()
        return reached[0] if reached else None

    times = benchmark.pedantic(lambda: [seconds_to_reach(seed) for seed in range(runs)], rounds=1)
    reached = sorted(seconds for seconds in times if seconds is not None)
    benchmark.extra_info.update(
        target=f"{wanted} pairs within {limit_s} s in {least_runs} runs of {runs}",
        runs_reached=len(reached),
        seconds=" ".join(map(str, reached)),
    )
    assert len(reached) >= least_runs


@pytest.mark.parametrize(("trains", "stations"), SIZES)
def test_checking(benchmark, trains, stations):
    study = graph_study(crowded_graph(trains, stations))
    benchmark.extra_info["target"] = "grows as the calls do"
    assert (
        benchmark.pedantic(check_graph, (study.layout, study.trains, study.windows), rounds=3) == []
    )


@pytest.mark.parametrize(("trains", "stations"), SIZES)
@pytest.mark.parametrize("gesture", ["pan", "pan-close", "zoom", "drag"])
def test_a_frame(benchmark, window, gesture, trains, stations):
    window.session.open(crowded_graph(trains, stations))
    window.show_page("graph")
    window.session.check()
    view = window.workspace.page("graph").view
    QApplication.processEvents()
    view.zoom({"pan": 1, "pan-close": 7}.get(gesture, 0))
    view.zoom(6 if gesture == "pan-close" else 0, upright=True)
    chosen = view.drawing.trains[trains // 2]
    call = chosen.calls[len(chosen.calls) // 2]
    grip = view.point_of(call.arrival, view.drawing.layout.depths[call.station]).toPoint()
    if gesture == "drag":
        QTest.mousePress(view.viewport(), Qt.MouseButton.LeftButton, pos=grip)
    steps, shown = count(), set()

    def frame():
        step = next(steps)
        sign = 1 if step // 10 % 2 == 0 else -1
        if gesture == "drag":
            QTest.mouseMove(view.viewport(), grip + QPoint(5 + 2 * step, 0))
        elif gesture == "zoom":
            view.zoom(sign)
        else:
            view.pan(QPointF(5 * sign, 0))
        QApplication.processEvents()
        view.viewport().repaint()
        shown.add(window.statusBar().currentMessage() if gesture == "drag" else view.frame.minutes)

    benchmark.pedantic(frame, rounds=40, warmup_rounds=1)
    labels = view.drawing.labels(view.drawing.segments.within(view.frame), view.frame)
    benchmark.extra_info.update(target="33 ms a frame", labels=len(labels))
    assert len(shown) > 5
    assert labels
