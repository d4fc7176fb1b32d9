"""A short code for the line and traffic that a graph is built for."""

from collections.abc import Iterable
from hashlib import sha256

from railcap_engine.graph.laying import CategoryTimes
from railcap_engine.graph.layout import Layout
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
    return sha256("\n".join(words).encode()).hexdigest()[:_DIGITS]
