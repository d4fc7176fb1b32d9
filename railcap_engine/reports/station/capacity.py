"""The weak spot in a sentence, and the facilities in a chart and in tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.units import MIN, PERCENT, WAGONS_A_DAY
from railcap_engine.model.station import Basis, Facility, FacilityKind
from railcap_engine.reports.chart import Axis, Box, Boxes, Chart, Curve, Style
from railcap_engine.reports.document import Answer, Block, Cell, Paragraph, Row, Table, Tone
from railcap_engine.reports.station.row_keys import row_key
from railcap_engine.station.capacity import Limit, StationCapacity
from railcap_engine.station.facility import TERMS, FacilityCapacity, difference
from railcap_engine.station.operations import kinds_behind
from railcap_engine.station.results import StationResult
from railcap_engine.working import Figure, least_of

BASIS_HEADINGS = {
    Basis.NORMATIVE: tr("By the technological process"),
    Basis.ACTUAL: tr("In practice"),
}
_KIND_TITLES = {
    FacilityKind.PARK: tr("Throughput of the parks"),
    FacilityKind.LEAD: tr("Processing capacity of the lead tracks"),
    FacilityKind.HUMP: tr("Processing capacity of the humps"),
}
_CAPACITY = joined((tr("Capacity of the facility"), WAGONS_A_DAY))
_BAR_PAIR_HEIGHT = 36
_TALLEST_CHART = 600


def capacity_blocks(capacity: StationCapacity) -> list[Block]:
    """The answer first, then the chart, then the tables."""
    if capacity.weak_spot() is None:
        return [weak_spot_answer(capacity)]
    blocks: list[Block | None] = [
        weak_spot_answer(capacity),
        _capacity_chart(capacity),
        *weak_spot_remarks(capacity),
        _comparison_table(capacity),
        _limits_table(capacity.limits()),
        *(_formula_table(capacity, kind) for kind in FacilityKind),
    ]
    return [block for block in blocks if block]


def weak_spot_answer(capacity: StationCapacity) -> Answer:
    limits = capacity.limits()
    if not limits:
        return Answer(tr("The station's capacity is not known yet: see what is missing below."))
    first = limits[0].facilities[0]
    values = {"name": limits[0].names, "wagons": limits[0].wagons.value}
    if first.wagons(Basis.ACTUAL):
        sentence = tr("The weak spot: {name}, {wagons:.0f} wagons a day in practice", **values)
    else:
        sentence = tr("The weak spot: {name}, {wagons:.0f} wagons a day by the norm", **values)
    if not all(facility.is_complete for facility in capacity.facilities):
        sentence = joined((sentence, tr("(not every facility is calculated)")), " ")
    least = least_of([wagons for f in capacity.facilities if (wagons := f.governing)])
    figures = [replace(least, name=tr("At the weak spot"))]
    if first.wagons(Basis.ACTUAL) and (normative := first.wagons(Basis.NORMATIVE)):
        figures.append(replace(normative, name=tr("{name}, by the norm", name=first.name)))
    if len(limits) > 1:
        name = tr("Limits next: {name}", name=limits[1].names)
        figures.append(replace(limits[1].wagons, name=name))
    return Answer(sentence, figures)


def weak_spot_remarks(capacity: StationCapacity) -> Iterator[Paragraph]:
    weak, *higher = capacity.limits()
    if higher:
        yield Paragraph(
            tr(
                "Relieving the weak spot gains at most {gain:.0f} wagons a day. Then the limit "
                "is: {name}.",
                gain=round(higher[0].wagons.value) - round(weak.wagons.value),
                name=higher[0].names,
            )
        )
    by_norm = capacity.weak_spot(Basis.NORMATIVE)
    if by_norm and by_norm.names != weak.names:
        yield Paragraph(
            tr(
                "By the norm alone the weak spot is another: {name}, {wagons:.0f} wagons a day.",
                name=by_norm.names,
                wagons=by_norm.wagons.value,
            )
        )
    used = [(share.value, f.name) for f in capacity.facilities if (share := f.utilisation)]
    for percent, name in used:
        if percent > 100 + TOLERANCE:
            text = tr("{name}: overloaded, at {percent:.1f} %.", name=name, percent=percent)
            yield Paragraph(text, Tone.WARNING)
    if used and max(used)[1] not in (facility.name for facility in weak.facilities):
        percent, name = max(used)
        yield Paragraph(
            tr(
                "Not every wagon passes every facility. Of those with a workload, the most used "
                "is: {name}, {percent:.0f} %.",
                name=name,
                percent=percent,
            )
        )


def paired_bars(
    position: int, normative: Figure | None, actual: Figure | None, key: str | None
) -> dict[Basis, Box]:
    """The normative bar above the actual, about a whole-numbered position."""
    tops = ((Basis.NORMATIVE, normative, position - 0.42), (Basis.ACTUAL, actual, position))
    return {
        basis: Box(0, f.value, top, top + 0.42, _whole(f), key, joined((f.name, _whole(f)), ": "))
        for basis, f, top in tops
        if f
    }


def _whole(figure: Figure) -> Label:
    return tr("{wagons:.0f}", wagons=figure.value)


def bar_chart(
    title: Label,
    names: Sequence[Label],
    bars: Sequence[dict[Basis, Box]],
    weak: Sequence[Box] = (),
) -> Chart:
    """Pairs of bars, one pair a name. The `weak` ones among them stand out."""
    marks = [
        Boxes(
            BASIS_HEADINGS[basis],
            [pair[basis] for pair in bars if basis in pair and pair[basis] not in weak],
            style,
            "right",
        )
        for basis, style in ((Basis.NORMATIVE, Style.MUTED), (Basis.ACTUAL, Style.FIRST))
    ]
    return Chart(
        joined((title, WAGONS_A_DAY)),
        Axis(low=0),
        Axis(low=-0.55, high=len(names) - 0.45, ticks=list(enumerate(names)), downward=True),
        [*marks, Boxes(tr("Weak spot"), weak, Style.ALERT, "right")],
        min(68 + _BAR_PAIR_HEIGHT * len(names), _TALLEST_CHART),
    )


def _capacity_chart(capacity: StationCapacity) -> Chart:
    facilities, weak_rows = capacity.facilities, _weak_rows(capacity)
    bars = [
        paired_bars(index, f.wagons(Basis.NORMATIVE), f.wagons(Basis.ACTUAL), _key(f))
        for index, f in enumerate(facilities)
    ]
    weak = [
        pair.get(Basis.ACTUAL) or pair[Basis.NORMATIVE]
        for pair, facility in zip(bars, facilities, strict=True)
        if facility.row in weak_rows
    ]
    chart = bar_chart(tr("Capacity of the facilities"), [f.name for f in facilities], bars, weak)
    loads = [(f.load.value, index) for index, f in enumerate(facilities) if f.load]
    if not loads:
        return chart
    xs, ys = zip(*loads, strict=True)
    points = Curve(tr("Workload"), xs, ys, Style.THIRD, line=False, points=True)
    return replace(chart, marks=[*chart.marks, points])


def _key(facility: FacilityCapacity) -> str:
    return row_key("facilities", facility.row)


def _weak_rows(capacity: StationCapacity) -> set[int]:
    return {facility.row for limit in capacity.limits()[:1] for facility in limit.facilities}


def _comparison_table(capacity: StationCapacity) -> Table:
    loaded, weak_rows = any(f.load for f in capacity.facilities), _weak_rows(capacity)
    headings: list[Label] = [tr("Facility"), *BASIS_HEADINGS.values(), tr("Short of the norm")]
    if loaded:
        headings += [tr("Workload"), joined((tr("Utilisation of the facility"), PERCENT))]
    rows = []
    for f in capacity.facilities:
        cells: list[Cell] = [f.name, *map(f.wagons, Basis), f.shortfall, f.load, f.utilisation]
        rows.append(Row(cells[: len(headings)], _key(f), f.row in weak_rows))
    return Table(joined((tr("Normative against actual"), WAGONS_A_DAY)), headings, rows)


def _limits_table(limits: Sequence[Limit]) -> Table | None:
    if len(limits) < 2:
        return None
    gain = tr("Gain from relieving it")
    gains = [difference(gain, after.wagons, limit.wagons) for limit, after in pairwise(limits)]
    rows = [
        Row((limit.names, limit.wagons, step), _key(limit.facilities[0]), limit is limits[0])
        for limit, step in zip(limits, [*gains, None], strict=True)
    ]
    headings = (tr("Facility"), _CAPACITY, joined((gain, WAGONS_A_DAY)))
    return Table(tr("What limits next, as each is relieved in turn"), headings, rows)


def _formula_table(capacity: StationCapacity, kind: FacilityKind) -> Table | None:
    columns = list(TERMS[kind].values())
    rows = [
        Row([f.name, basis.label, *(c.terms[column] for column in columns), c.wagons], _key(f))
        for f in capacity.facilities
        if f.kind is kind
        for basis, c in f.calculations.items()
    ]
    fields = fields_of(Facility)
    terms = [
        fields[column].about.symbol if column.endswith("_factor") else fields[column].heading
        for column in columns
    ]
    headings = [tr("Facility"), tr("Basis"), *terms, _CAPACITY]
    return Table(_KIND_TITLES[kind], headings, rows) if rows else None


def time_tables(result: StationResult) -> list[Table]:
    """The time per train of each kind, where a facility's time is their weighted mean."""
    tables = []
    for facility in result.capacity.facilities:
        rows = []
        for basis, calculation in facility.calculations.items():
            time = calculation.terms["time_per_train_min"]
            if time and (kinds := kinds_behind(time)):
                rows += [Row((t.name, basis.label, count, t)) for count, t in kinds]
                mean: tuple[Cell, ...] = (tr("Weighted mean"), basis.label, "", time)
                rows.append(Row(mean, marked=True))
        headings: tuple[Label, ...] = (
            tr("Kind of train"),
            tr("Basis"),
            tr("Trains a day"),
            joined((tr("Time per train"), MIN)),
        )
        if rows:
            title = tr("Time by kind of train: {name}", name=facility.name)
            tables.append(Table(title, headings, rows))
    return tables
