"""How full each section is: its occupancy by compression, and the hours with no path left."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from railcap_engine.graph.building.cheapest_path import around, cheapest_path
from railcap_engine.graph.building.free_minutes import Occupancy
from railcap_engine.graph.building.spacing import Runs, Spacing
from railcap_engine.graph.indicators import counted
from railcap_engine.graph.layout import Layout, Windows
from railcap_engine.graph.trains import WAYS, Run, Train
from railcap_engine.i18n import Text, format_clock, tr
from railcap_engine.model.fields.units import MIN, MINUTES_PER_DAY, PERCENT
from railcap_engine.working import Figure, calculated

GUIDE_PERCENT = 60
"""For mixed traffic over a day; unconfirmed."""


def section_occupancy(layout: Layout, trains: Sequence[Train]) -> list[Figure]:
    """Each section's trains pushed together in their order. On double track, the fuller track."""
    spacing, figures = Spacing(layout), []
    runs: list[list[Run]] = [[] for _ in layout.sections]
    for run in (run for train in trains for run in train.runs):
        runs[run.section].append(run)
    for section, own in zip(layout.sections, runs, strict=True):
        tracks = [own] if section.single else [[r for r in own if r.way == way] for way in WAYS]
        minutes = max(_compressed_min(spacing, track) for track in tracks)
        taken = counted(tr("Time that the compressed trains take"), tr("T_occ"), minutes, MIN)
        figures.append(
            calculated(
                tr("Occupancy of {section}", section=section.name),
                tr("K_occ"),
                PERCENT,
                "100 * taken / 1440",
                {"taken": taken},
                "UIC 406",
                decimals=0,
                note=tr("The window is not counted."),
            )
        )
    return figures


def _compressed_min(spacing: Spacing, runs: Sequence[Run]) -> int:
    if not runs:
        return 0
    ordered = np.array(sorted(runs, key=lambda run: run.entry % MINUTES_PER_DAY))
    _, way, entry, exit_, starts, stops = ordered.T
    first = Runs(way, starts, stops, exit_ - entry)
    second = Runs(*(np.roll(part, -1) for part in first))
    return int(spacing.between(runs[0].section, first, second).sum())


@dataclass(frozen=True)
class Room:
    """What a graph leaves to one more freight train of a way."""

    has_path: bool
    full_hours: list[list[int]]
    """By section, the hours in which it could not enter."""


def room_left(layout: Layout, trains: Sequence[Train], windows: Windows, way: int) -> Room:
    occupancy = Occupancy(Spacing(layout))
    occupancy.add(trains)
    occupancy.add_windows(windows)
    entries = occupancy.openings(way).entries
    open_hours = entries.reshape(len(entries), 4, 24, 60).max(axis=(1, 3))
    return Room(
        cheapest_path(occupancy, way, around(0, 0)) is not None,
        [np.flatnonzero(~hours).tolist() for hours in open_hours],
    )


def fullest_section_text(
    layout: Layout, trains: Sequence[Train], windows: Windows, way: int
) -> Text:
    """Names the section with the most hours in which no train of this way could enter it."""
    hours, taken = (
        room_left(layout, trains, windows, way).full_hours,
        section_occupancy(layout, trains),
    )
    fullest = max(range(len(taken)), key=lambda n: (len(hours[n]), taken[n].value))
    return tr(
        "The fullest section is {section}. Its hours with no room: {hours}.",
        section=layout.sections[fullest].name,
        hours=_spans(hours[fullest]) or tr("none"),
    )


def _spans(hours: Sequence[int]) -> str:
    runs = ([h for _, h in run] for _, run in groupby(enumerate(hours), lambda p: p[1] - p[0]))
    return ", ".join(f"{format_clock(60 * r[0])}–{format_clock(60 * r[-1] + 60)}" for r in runs)
