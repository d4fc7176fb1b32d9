"""The named variants side by side."""

from collections.abc import Iterator

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import WAGONS_A_DAY
from railcap_engine.model.station import Basis
from railcap_engine.reports.document import Block, Paragraph, Row, Table
from railcap_engine.reports.station.capacity import BASIS_HEADINGS, bar_chart, paired_bars
from railcap_engine.reports.station.row_keys import row_key
from railcap_engine.station.capacity import StationCapacity
from railcap_engine.station.operations import item_label, items_of, switched_off
from railcap_engine.station.results import StationResult
from railcap_engine.station.study import name_key


def switched_off_note(result: StationResult) -> list[Block]:
    """Says what the capacities leave out, so that none passes for the whole."""
    off = [
        joined((item.record.facility, item_label(item)), ": ")
        for item in items_of(result.study)
        if not item.record.counted
    ]
    return [Paragraph(tr("Not counted: {names}.", names=joined(off, "; ")))] if off else []


def variant_blocks(result: StationResult) -> list[Block]:
    """For each facility that a variant changes, its capacity in every variant."""
    return [block for index in _varied(result) for block in _facility_blocks(result, index)]


def _varied(result: StationResult) -> Iterator[int]:
    places = {place for variant in result.variants for place in variant.off}
    items = (item for item in items_of(result.study) if item.place() in places)
    names = {name_key(item.record.facility) for item in items}
    return (i for i, f in enumerate(result.capacity.facilities) if name_key(f.name) in names)


def _facility_blocks(result: StationResult, index: int) -> list[Block]:
    now = switched_off(result.study)
    cases: list[tuple[Label, StationCapacity, str | None, bool]] = [
        (v.name, v.capacity, row_key("station_variants", v.row), v.off == now)
        for v in result.variants
    ]
    if not any(is_now for *_, is_now in cases):
        cases.insert(0, (tr("As switched now"), result.capacity, None, True))
    rows, bars = [], []
    for position, (name, capacity, key, is_now) in enumerate(cases):
        normative, actual = map(capacity.facilities[index].wagons, Basis)
        weak = capacity.weak_spot()
        rows.append(Row((name, normative, actual, weak.names if weak else None), key, is_now))
        bars.append(paired_bars(position, normative, actual, key))
    title = tr("Variants: {name}", name=result.capacity.facilities[index].name)
    headings = (tr("Variant"), *BASIS_HEADINGS.values(), tr("Weak spot"))
    return [
        bar_chart(title, [name for name, *_ in cases], bars),
        Table(joined((title, WAGONS_A_DAY)), headings, rows),
    ]
