"""Short codes for the line and traffic that a graph is built for, and for the graph itself."""

from collections.abc import Iterable
from hashlib import sha256

from railcap_engine.graph.laying import CategoryTimes
from railcap_engine.graph.layout import Layout, Windows
from railcap_engine.graph.trains import Train
from railcap_engine.model.graph import Graph
from railcap_engine.model.traffic import Category, TrainFlow

_DIGITS = 8


def fingerprint(layout: Layout, times: CategoryTimes, flows: Iterable[TrainFlow]) -> str:
    """It changes only with what can move a train, so not with names, masses or the demand.

    Saved graphs hold it, so a change to this function would mark them all as old.
    """
    facts: list[tuple[float | None, ...]] = [(layout.forward == "even",)]
    facts += [
        (s.tracks, s.crossing_min, s.arrival_min, s.separates_arrivals, s.non_stop_min)
        for s in layout.stations
    ]
    facts.append(tuple(station.holds_freight for station in layout.stations))
    for s in layout.sections:
        facts.append((s.single, s.automatic, s.window_min, s.window_start, *s.following_min))
        facts.append((*s.pure_min, *s.accel_min, *s.decel_min, *(s.post or ())))
    words = [" ".join("-" if v is None else f"{v:.3f}" for v in fact) for fact in facts]
    words += sorted(f"{c.value} {n} {way} {t:.3f}" for (c, n, way), t in times.pure_min.items())
    words += sorted(
        f"{flow.category.value} {flow.pairs:.3f}"
        for flow in flows
        if flow.category and flow.pairs and flow.category is not Category.FREIGHT
    )
    return _code(words)


def graph_code(graph: Graph, trains: Iterable[Train], windows: Windows) -> str:
    """It changes with any edit after which the same build would give another graph."""
    settings = graph.freight_even_trains, graph.freight_odd_trains, graph.first_freight_number
    words = sorted(
        f"{train.number} {train.category.value} {train.pinned} {[*map(list, train.calls)]}"
        for train in trains
    )
    return _code([*words, f"{windows} {settings}"])


def _code(words: Iterable[str]) -> str:
    return sha256("\n".join(words).encode(errors="replace")).hexdigest()[:_DIGITS]
