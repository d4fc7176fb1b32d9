"""The graph's indicators and its timetable, as tables."""

from collections.abc import Iterator

from railcap_engine.graph.indicators import freight_waits, speeds
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.study import GraphStudy
from railcap_engine.graph.trains import Train
from railcap_engine.i18n import Label, Text, format_clock, joined, tr
from railcap_engine.model.line import Direction
from railcap_engine.model.traffic import Category
from railcap_engine.model.units import KMH, MIN, MINUTES_PER_DAY, PAIRS_A_DAY, PERCENT
from railcap_engine.reports.document import Cell, Paragraph, Row, Table
from railcap_engine.reports.graph.summary import upper_bound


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


def trains_table(study: GraphStudy, layout: Layout) -> Table:
    rows = []
    for train in (t for direction in Direction for t in _in_order(study, layout, direction)):
        first, last = train.calls[0], train.calls[-1]
        cells = (
            train.number,
            train.category.label,
            layout.stations[first.station].name,
            clock(first.departure),
            layout.stations[last.station].name,
            clock(last.arrival),
            sum(train.stops) - 2,
            train.waiting_min,
        )
        rows.append(Row(cells))
    headings = (
        *(tr("Train"), tr("Category"), tr("From"), tr("Departure"), tr("To"), tr("Arrival")),
        tr("Number of stops"),
        joined((tr("All the waits"), MIN)),
    )
    return Table(tr("The day's trains"), headings, rows)


def timetable_table(study: GraphStudy, layout: Layout, direction: Direction) -> Table:
    """A train a row and a station a column. A stop shows both of its times."""
    route, rows = layout.route(layout.way(direction)), []
    for train in _in_order(study, layout, direction):
        times: dict[int, Cell] = {
            station: "–".join(dict.fromkeys(map(clock, (arrival, departure))))
            for station, arrival, departure in train.calls
        }
        rows.append(Row((train.number, train.category.label, *(times.get(s, "") for s in route))))
    headings: list[Label] = [tr("Train"), tr("Category"), *(layout.stations[s].name for s in route)]
    return Table(joined((tr("Timetable"), direction.label)), headings, rows)
