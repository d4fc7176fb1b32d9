"""Lays the traffic table's trains that the timetable lacks, before any through freight."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from railcap_engine.graph.building.cheapest_path import (
    BARRED,
    after,
    around,
    cheapest_at,
    journey_prices,
    running_minutes,
)
from railcap_engine.graph.building.free_minutes import Occupancy
from railcap_engine.graph.building.spacing import Spacing
from railcap_engine.graph.building.windows import staggered_windows, window_choices
from railcap_engine.graph.compression import fullest_section_text
from railcap_engine.graph.editing import free_numbers
from railcap_engine.graph.laying import FREIGHT_CATEGORIES, CategoryTimes
from railcap_engine.graph.layout import Layout, Windows
from railcap_engine.graph.traffic_trains import SERVICES
from railcap_engine.graph.trains import WAYS, Train
from railcap_engine.i18n import joined, tr
from railcap_engine.model.fields.units import MINUTES_PER_DAY as DAY
from railcap_engine.model.problems import InputError
from railcap_engine.model.traffic import Category
from railcap_engine.progress import checkpoint

_KEEP_TO_SHARE = 0.1
"""What a minute away from its share of the day costs a train, in minutes of its journey."""
_HASTE = 0.99
"""The same for a minute's later departure, where the trains are packed."""


def lay_other_trains(
    layout: Layout,
    times: CategoryTimes,
    pinned: Sequence[Train],
    lacking: Mapping[Category, Sequence[int]],
) -> list[Train]:
    """Numbered trains over the whole line, which leave room for the windows.

    They are spread over the day, or packed closely if they fit no other way. Raises InputError,
    with the fullest section and its hours, if they do not fit at all.
    """
    if not lacking:
        return []
    windows = staggered_windows(layout, window_choices(layout, pinned), slope=0)
    for is_packed in (False, True):
        trains = list(pinned)
        for category, counts in lacking.items():
            own_layout = _as_run_by(category, layout, times)
            own, full_way = _laid(category, own_layout, trains, windows, counts, is_packed)
            trains += _numbered(own, layout, {train.number for train in trains})
            if full_way is not None:
                break
        else:
            return trains[len(pinned) :]
    shortage = tr(
        "The table “Trains a day” does not fit the graph: there is room for only {count} of the "
        "{wanted} trains of the category “{category}” that the timetable lacks.",
        count=len(own),
        wanted=sum(counts),
        category=category.label,
    )
    cure = tr("Lower the pairs in that table, or enter these trains in the timetable.")
    assert full_way is not None  # the loop returns unless some way is full
    place = fullest_section_text(own_layout, trains, windows, full_way)
    raise InputError(joined((shortage, place, cure), " "))


def _as_run_by(category: Category, layout: Layout, times: CategoryTimes) -> Layout:
    """The layout with the category's running times in place of the freight trains'."""
    share = SERVICES[category].time_share
    sections = tuple(
        replace(
            section,
            pure_min=tuple(
                times.pure_min.get((category, n, way), share * section.pure_min[way])
                for way in WAYS
            ),
        )
        for n, section in enumerate(layout.sections)
    )
    stations = layout.stations
    if category not in FREIGHT_CATEGORIES:
        stations = tuple(replace(station, holds_freight=True) for station in stations)
    return Layout(stations, sections, layout.forward)


def _laid(
    category: Category,
    layout: Layout,
    others: Sequence[Train],
    windows: Windows,
    counts: Sequence[int],
    is_packed: bool,
) -> tuple[list[Train], int | None]:
    """The category's trains, and the way in which one more found no path, if any."""
    occupancy, trains = Occupancy(Spacing(layout)), list[Train]()
    occupancy.add(others)
    occupancy.add_windows(windows)
    # Each category starts at another point of its interval, so that they do not all leave together.
    phase = (list(SERVICES).index(category) * 0.382 + 0.1) % 1
    shares = sorted(((k + phase) / counts[w], w) for w in WAYS for k in range(counts[w]))
    stop_min = SERVICES[category].stop_min
    calls_at = [
        n
        for n, station in enumerate(layout.stations)
        if stop_min and station.holds_freight and (stop_min == 1 or station.tracks > 1)
    ]
    stops_min = dict.fromkeys(calls_at, stop_min)
    reopening = (windows[0] or 0) + layout.sections[0].window_min
    for share, way in shares:
        checkpoint()
        prices = journey_prices(occupancy, way)
        prices.arrivals[calls_at, 0] = BARRED
        costs = after(reopening, _HASTE) if is_packed else around(share * DAY, _KEEP_TO_SHARE)
        train = cheapest_at(prices, running_minutes(occupancy, way), way, costs, stops_min)
        if train is None:
            return trains, way
        occupancy.add([train])
        trains.append(replace(train, category=category))
    return trains, None


def _numbered(trains: Sequence[Train], layout: Layout, taken: set[str]) -> list[Train]:
    numbered = []
    for way in WAYS:
        own = sorted((train for train in trains if train.way == way), key=lambda t: t.departure)
        if own:
            first = SERVICES[own[0].category].first_number
            numbers = free_numbers(first, layout.direction(way), taken)
            numbered += [replace(train, number=next(numbers)) for train in own]
    return numbered
