"""The day's train log: its stays and faults, and its dwell by park and kind of train."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from railcap_engine.caching import FrozenList
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import MIN
from railcap_engine.station.logs.faults import Fault, find_faults
from railcap_engine.station.logs.stays import Stay, Track, read_stays
from railcap_engine.station.study import Study, by_name
from railcap_engine.working import Figure, calculated, total

_TOTAL_DWELL = tr("Σt_dwell")


@dataclass(frozen=True)
class Dwell:
    """The trains of a park, or those of one kind in it."""

    name: str
    stays: Sequence[Stay]
    counted: int
    """The trains whose dwell is known."""
    total: Figure | None
    mean: Figure | None
    kinds: Sequence["Dwell"] = ()


@dataclass(frozen=True)
class TrainLog:
    tracks: Sequence[Track]
    stays: Sequence[Stay]
    faults: Sequence[Fault]
    parks: Sequence[Dwell]
    dwell_total: Figure


def read_train_log(study: Study) -> TrainLog:
    tracks, stays = read_stays(study)
    groups = by_name(stays, lambda stay: stay.park).values()
    parks = [
        _park_dwell(group, joined((_TOTAL_DWELL, number), ""))
        for number, group in enumerate(groups, 1)
    ]
    whole = total(
        tr("Total dwell"), _TOTAL_DWELL, MIN, [park.total for park in parks if park.total]
    )
    return TrainLog(
        FrozenList(tracks),
        FrozenList(stays),
        FrozenList(find_faults(study, stays)),
        FrozenList(parks),
        whole,
    )


def mean(name: Label, symbol: Label, column: Figure, count: int) -> Figure:
    """The mean of a log's column, from its total and its number of values."""
    inputs = {"total": column, "count": Figure(tr("Rows with a value"), tr("k_rows"), count)}
    return calculated(name, symbol, column.unit, "total / count", inputs, decimals=1)


def _park_dwell(stays: Sequence[Stay], symbol: Label) -> Dwell:
    park = stays[0].park
    kinds = [
        _dwell(group[0].kind, (park, group[0].kind), group)
        for group in by_name(stays, lambda stay: stay.kind).values()
    ]
    return _dwell(park, (park,), stays, symbol, FrozenList(kinds))


def _dwell(
    name: str,
    whose: Sequence[str],
    stays: Sequence[Stay],
    symbol: Label = _TOTAL_DWELL,
    kinds: Sequence[Dwell] = (),
) -> Dwell:
    known = [stay.dwell for stay in stays if stay.dwell]
    if not known:
        return Dwell(name, FrozenList(stays), 0, None, None, kinds)

    def named(quantity: Label) -> Label:
        return joined((quantity, *filter(None, whose)))

    column = total(named(tr("Total dwell")), symbol, MIN, known)
    column = replace(column, value=float(column.value))  # in JSON, whatever the dwell's source
    average = mean(named(tr("Mean dwell")), tr("t_mean"), column, len(known))
    return Dwell(name, FrozenList(stays), len(known), column, average, kinds)
