"""The order in which to convert the stations, and the gain after each stage."""

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import LineCapacity
from railcap_engine.line.crossing.conversion import Conversion, conversion_order
from railcap_engine.model.fields.units import MT_A_YEAR, PAIRS_A_DAY
from railcap_engine.model.project import Project
from railcap_engine.reports.chart import Axis, Boxes, Chart, Level, Mark, Style, column
from railcap_engine.reports.document import Answer, Block, Paragraph, Row, Table, figure_text
from railcap_engine.working import DERIVED, Figure, calculated

_TODAY = tr("As it is")


def conversion_blocks(project: Project) -> list[Block]:
    order = conversion_order(project)
    if not order.today.limiting:
        return [
            Answer(tr("The order of conversion needs the line's capacity")),
            Paragraph(tr("Complete the sections on the Line page.")),
        ]
    if not order.stages:
        return [Answer(tr("No conversion raises this line's throughput")), _ending(order)]
    first = order.stages[0]
    figures = (first.result.figures.capacity_pairs, _gain(order.today, first.result))
    return [
        Answer(
            tr("Convert first: {stations}", stations=joined(first.stations, " + ")),
            [figure for figure in (*figures, first.result.figures.freight_pairs) if figure],
        ),
        _chart(order),
        _table(order),
        Paragraph(
            tr(
                "A stage is the fewest stations that raise the throughput at all. Stations joined "
                "by + gain nothing unless all of them are converted. The conditions are checked "
                "separately."
            )
        ),
        _ending(order),
    ]


def _ending(order: Conversion) -> Paragraph:
    if not order.complete:
        return Paragraph(tr("Further stages would add more; only the first ones are listed."))
    last = order.stages[-1].result if order.stages else order.today
    return Paragraph(
        tr(
            "Further conversions give nothing, since this still limits: {sections}.",
            sections=_limiting(last),
        )
    )


def _limiting(result: LineCapacity) -> Label:
    least = result.available_pairs.value + TOLERANCE if result.available_pairs else 0
    names = [limit.name for limit in result.limits if limit.pairs.value <= least]
    return joined([*names[:2], *(["…"] if names[2:] else [])], "; ")


def _gain(before: LineCapacity, after: LineCapacity) -> Figure | None:
    old, new = before.figures.capacity_pairs, after.figures.capacity_pairs
    if old is None or new is None:
        return None
    inputs = {"after": new, "before": old}
    name = tr("Gain in throughput")
    return calculated(name, "ΔN", new.unit, "after - before", inputs, DERIVED, 2)


def _results(order: Conversion) -> list[LineCapacity]:
    return [order.today, *(stage.result for stage in order.stages)]


def _chart(order: Conversion) -> Chart:
    throughputs = [pairs for r in _results(order) if (pairs := r.figures.capacity_pairs)]
    bars = [column(at, n.value, figure_text(n), str(at)) for at, n in enumerate(throughputs)]
    marks: list[Mark] = [
        Boxes("", bars[:1], Style.MUTED, text_outside="top"),
        Boxes("", bars[1:], text_outside="top"),
    ]
    if need := order.today.need:
        required = need.required.value
        marks.append(Level(tr("Required: {pairs:.2f}", pairs=required), required, Style.THIRD))
    ticks: list[tuple[float, Label]] = [(0, _TODAY), *((at, str(at)) for at in range(1, len(bars)))]
    x = Axis(tr("Stage of conversion"), -0.5, len(bars) - 0.5, ticks)
    return Chart("", x, Axis(throughputs[0].unit or "", low=0), marks, height=170)


def _table(order: Conversion) -> Table:
    results = _results(order)
    rows = []
    for number, result in enumerate(results):
        figures, name = result.figures, _TODAY
        if number:
            name = joined((number, joined(order.stages[number - 1].stations, " + ")), ". ")
        gain = _gain(results[number - 1], result) if number else None
        cells = (figures.capacity_pairs, gain, figures.freight_pairs, figures.carrying_mt)
        rows.append(Row((name, *cells, _limiting(result)), str(number)))
    capacity = order.today.figures.capacity_pairs
    unit = capacity.unit if capacity else PAIRS_A_DAY
    headings = (
        tr("Stage of conversion"),
        joined((tr("Throughput"), unit)),
        tr("Gain of the stage"),
        joined((tr("Freight"), unit)),
        MT_A_YEAR,
        tr("Limited by"),
    )
    return Table("", headings, rows)
