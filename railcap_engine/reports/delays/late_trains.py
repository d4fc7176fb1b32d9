"""Named trains made late: whom they hold up, and by how much."""

from typing import TYPE_CHECKING, Any

from railcap_engine.i18n import Text, joined, tr
from railcap_engine.model.fields.units import MIN
from railcap_engine.reports.delays.random_days import dispatching_text
from railcap_engine.reports.document import Answer, Block, Paragraph, Row, Table
from railcap_engine.working import Figure, total

if TYPE_CHECKING:
    from railcap_engine.graph.delays.late_trains import KnockOn, LateTrain

_AT_END = tr("Delay at the journey's end")
_ON_ENTRY = tr("Delay on entry")


def late_blocks(result: "KnockOn") -> list[Block]:
    """A row's key is its place among the result's trains."""
    rule = dispatching_text(result.dispatching)
    ends = [
        Figure(
            joined((_AT_END, t.planned.number), ": "), "d", t.delay_min, MIN, decimals=1, note=rule
        )
        for t in result.trains
    ]
    held = sum(not train.entry_delay_min for train in result.trains)
    figures = (
        Figure(_ON_ENTRY, "", result.entry_delay_min, MIN, decimals=1),
        total(tr("Total at the journeys' ends"), "Σd", MIN, ends, decimals=1),
        Figure(tr("Trains held up"), "", held, note=rule),
    )
    blocks: list[Block] = [Answer(_sentence(result), figures), Paragraph(rule)]
    return [*blocks, _table(result, ends)] if ends else blocks


def _sentence(result: "KnockOn") -> Text:
    entry, end = round(result.entry_delay_min, 1), round(result.total_delay_min, 1)
    if not result.trains:
        return tr("All trains run to time.")
    if not result.dies_out:
        return tr(
            "The line does not recover from this delay: trains still run late on day {day}, "
            "where the count stops.",
            day=result.days_followed + 1,
        )
    if end > entry:
        return tr(
            "The line adds to this delay: {entry} min become {end} min.", entry=entry, end=end
        )
    if end < entry:
        return tr(
            "The line absorbs this delay: of {entry} min, {end} min remain.", entry=entry, end=end
        )
    return tr("The line neither absorbs this delay nor adds to it.")


def _table(result: "KnockOn", ends: list[Figure]) -> Table:
    stations, rows = result.graph.layout.stations, []
    for n, (train, end) in enumerate(zip(result.trains, ends, strict=True)):
        held_at = None if (at := train.first_held_at) is None else stations[at].name
        cells = (
            _name(train),
            train.planned.category.label,
            held_at,
            train.entry_delay_min or None,
            end,
        )
        rows.append(Row(cells, str(n), bool(train.entry_delay_min)))
    minutes = (joined((heading, MIN)) for heading in (_ON_ENTRY, _AT_END))
    return Table(
        tr("Late trains"), (tr("Train"), tr("Category"), tr("First held at"), *minutes), rows
    )


def _name(train: "LateTrain") -> Text | str:
    number = train.planned.number
    if train.day < 0:
        return tr("{number}, the day before", number=number)
    return tr("{number}, day {day}", number=number, day=train.day + 1) if train.day else number


def late_json(result: "KnockOn") -> dict[str, Any]:
    """Each train of the timetable stands once, with its delays on all days added up."""
    trains = []
    for planned in result.graph.trains:
        own = [train for train in result.trains if train.planned.number == planned.number]
        trains.append(
            {
                "number": planned.number,
                "category": planned.category.value,
                "entry_delay_min": sum((train.entry_delay_min for train in own), 0.0),
                "delay_min": sum((train.delay_min for train in own), 0.0),
                "by_day": [{"day": train.day, "delay_min": train.delay_min} for train in own],
            }
        )
    return {
        "dispatching": result.dispatching.value,
        "total_delay_min": result.total_delay_min,
        "dies_out": result.dies_out,
        "trains": trains,
    }
