"""A graph's speeds and waits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from railcap_engine.expressions import expression_of
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.trains import Train
from railcap_engine.i18n import Label, Text, tr
from railcap_engine.model.fields.units import KM, KMH, MIN
from railcap_engine.model.traffic import Category
from railcap_engine.working import TEXTBOOK, Figure, calculated

FROM_GRAPH = tr("from the train graph")


def speed_kmh(train_km: float, minutes: float) -> float:
    """v = 60 * train-km / minutes: technical over the time in motion, section with the stops."""
    return 60 * train_km / minutes


@dataclass(frozen=True)
class Speeds:
    technical: Figure | None
    section: Figure | None
    """Both are None without the lengths of the sections."""
    coefficient: Figure


def counted(name: Label, symbol: Label, value: float, unit: Label | None = None) -> Figure:
    return Figure(name, symbol, value, unit, source=FROM_GRAPH)


def speeds(layout: Layout, trains: Sequence[Train]) -> Speeds:
    """Of one or more trains."""
    waiting = sum(train.waiting_min for train in trains)
    moving = sum(train.journey_min for train in trains) - waiting
    times = {
        "moving": counted(tr("Time in motion"), tr("T_move"), moving, MIN),
        "standing": counted(tr("Time standing on the way"), tr("T_stand"), waiting, MIN),
    }
    coefficient = calculated(
        tr("Speed coefficient"),
        tr("β_sect"),
        None,
        "moving / (moving + standing)",
        times,
        TEXTBOOK,
        decimals=2,
        note=tr("The section speed over the technical speed."),
    )
    if not layout.has_lengths:
        return Speeds(None, None, coefficient)
    at = layout.positions
    km = sum(abs(at[train.calls[-1].station] - at[train.calls[0].station]) for train in trains)
    inputs = {"distance": counted(tr("Train-kilometres"), "ΣNL", round(km, 6), KM), **times}

    def speed(name: Text, symbol: Text, minutes: str) -> Figure:
        formula = expression_of(speed_kmh, "distance", minutes)
        used = {key: figure for key, figure in inputs.items() if key in formula}
        return calculated(name, symbol, KMH, formula, used, TEXTBOOK, decimals=1)

    return Speeds(
        speed(tr("Technical speed"), tr("v_tech"), "moving"),
        speed(tr("Section speed"), tr("v_sect"), "moving + standing"),
        coefficient,
    )


def freight_waits(layout: Layout, trains: Iterable[Train]) -> list[list[int]]:
    """The minutes of every stop that a freight train makes on its way, by station."""
    waits: list[list[int]] = [[] for _ in layout.stations]
    for train in trains:
        for station, arrival, departure in train.calls:
            if departure > arrival and train.category is Category.FREIGHT:
                waits[station].append(departure - arrival)
    return waits
