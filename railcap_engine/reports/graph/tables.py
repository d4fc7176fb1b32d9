"""The graph's indicators and its timetable, as tables."""

import math
from collections.abc import Iterator, Sequence

from railcap_engine.graph.indicators import freight_waits, speeds
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.study import GraphStudy
from railcap_engine.graph.trains import Train
from railcap_engine.i18n import Label, Text, format_clock, joined, tr
from railcap_engine.model.fields.units import KMH, MIN, MINUTES_PER_DAY, PAIRS_A_DAY, PERCENT
from railcap_engine.model.line import Direction
from railcap_engine.model.traffic import Category
from railcap_engine.reports.document import Paragraph, Row, Table
from railcap_engine.reports.graph.summary import upper_bound

_TRAINS_ACROSS = 6
_PIN = "*"


def clock(minutes: int) -> str:
    return format_clock(minutes % MINUTES_PER_DAY)


def journey_text(train: Train, layout: Layout) -> Text:
    first, last = train.calls[0], train.calls[-1]
    return tr(
        "{number}, {category}: {origin} {departure} – {destination} {arrival}; "
        "stands {waiting} min.",
        number=train.number,
        category=train.category.label,
        origin=layout.stations[first.station].name,
        departure=clock(first.departure),
        destination=layout.stations[last.station].name,
        arrival=clock(last.arrival),
        waiting=train.waiting_min,
    )


def speeds_table(study: GraphStudy, layout: Layout) -> Table:
    rows = []
    for category in Category:
        trains = [train for train in study.trains if train.category is category]
        groups: list[tuple[Label, list[Train]]] = [(category.label, trains)]
        for direction in Direction if category is Category.FREIGHT else ():
            own = [train for train in trains if train.way == layout.way(direction)]
            groups.append((joined((category.label, direction.label)), own))
        for name, group in groups:
            if group:
                found = speeds(layout, group)
                rows.append(
                    Row((name, len(group), found.technical, found.section, found.coefficient))
                )
    headings = (
        tr("Category"),
        tr("Number of trains"),
        joined((tr("Technical speed"), KMH)),
        joined((tr("Section speed"), KMH)),
        tr("Speed coefficient"),
    )
    return Table(tr("Speeds in the graph"), headings, rows)


def occupancy_blocks(study: GraphStudy, layout: Layout) -> Iterator[Table | Paragraph]:
    from railcap_engine.graph.compression import GUIDE_PERCENT, section_occupancy

    bound, taken = upper_bound(study, layout), section_occupancy(layout, study.trains)
    fullest, rows = max(figure.value for figure in taken), []
    for n, (section, start) in enumerate(zip(layout.sections, study.windows, strict=True)):
        window = None if start is None else f"{clock(start)}–{clock(start + section.window_min)}"
        cells = (section.name, taken[n], bound.by_section[n], window)
        rows.append(Row(cells, marked=0 < fullest == taken[n].value))
    headings = (
        tr("Section"),
        joined((tr("Occupancy by compression"), PERCENT)),
        joined((tr("Proved upper bound"), PAIRS_A_DAY)),
        tr("Maintenance window"),
    )
    yield Table(tr("Occupancy of the sections"), headings, rows)
    if fullest > GUIDE_PERCENT:
        yield Paragraph(
            tr(
                "The guide value for mixed traffic is {guide} % over a day (unconfirmed). "
                "A fuller graph can be run, but recovers slowly from a delay.",
                guide=GUIDE_PERCENT,
            )
        )


def waits_table(study: GraphStudy, layout: Layout) -> Table:
    waits = zip(layout.stations, freight_waits(layout, study.trains), strict=True)
    rows = [
        Row(
            (
                s.name,
                len(own),
                sum(own),
                round(sum(own) / len(own)) if own else None,
                max(own, default=None),
            )
        )
        for s, own in list(waits)[1:-1]
    ]
    headings = (
        tr("Station"),
        tr("Number of stops"),
        joined((tr("All the waits"), MIN)),
        joined((tr("Mean wait"), MIN)),
        joined((tr("Longest wait"), MIN)),
    )
    return Table(tr("Freight trains' waits"), headings, rows)


def _in_order(study: GraphStudy, layout: Layout, direction: Direction) -> list[Train]:
    own = (train for train in study.trains if train.way == layout.way(direction))
    return sorted(own, key=lambda train: train.departure)


def printed_timetable(study: GraphStudy, layout: Layout) -> Iterator[Table | Paragraph]:
    """Stations down and trains across, in as many tables as a page's width asks for."""
    for direction in Direction:
        trains = _in_order(study, layout, direction)
        count = math.ceil(len(trains) / _TRAINS_ACROSS)
        for n in range(count):
            group = trains[n * len(trains) // count : (n + 1) * len(trains) // count]
            title = joined((tr("Timetable"), direction.label))
            yield _trains_across(
                joined((title, f"({n + 1}/{count})"), " ") if count > 1 else title, group, layout
            )
    if study.trains:
        yield Paragraph(
            tr(
                "Two times are a stop's arrival and departure. An asterisk marks a pinned train, "
                "which the builder did not move."
            )
        )


def _trains_across(title: Label, trains: Sequence[Train], layout: Layout) -> Table:
    times = [_times(train) for train in trains]
    rows = [
        Row((tr("Category"), *(train.category.label for train in trains))),
        *(
            Row((layout.stations[station].name, *(own.get(station, "") for own in times)))
            for station in layout.route(trains[0].way)
            if any(station in own for own in times)
        ),
        Row((joined((tr("All the waits"), MIN)), *(train.waiting_min for train in trains))),
    ]
    headings = (f"{train.number}{_PIN * train.pinned}" for train in trains)
    return Table(title, (tr("Train"), *headings), rows)


def _times(train: Train) -> dict[int, str]:
    """By station. A stop shows both of its times."""
    return {
        station: "–".join(dict.fromkeys(map(clock, (arrival, departure))))
        for station, arrival, departure in train.calls
    }


def timetable_table(study: GraphStudy, layout: Layout, direction: Direction) -> Table:
    """A train a row and a station a column."""
    route, rows = layout.route(layout.way(direction)), []
    for train in _in_order(study, layout, direction):
        times = _times(train)
        rows.append(Row((train.number, train.category.label, *(times.get(s, "") for s in route))))
    headings: list[Label] = [tr("Train"), tr("Category"), *(layout.stations[s].name for s in route)]
    return Table(joined((tr("Timetable"), direction.label)), headings, rows)
