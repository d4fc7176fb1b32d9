"""A station's facilities side by side: the weak spot, and what limits after it."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from railcap_engine.caching import FrozenList
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import tr
from railcap_engine.model.problems import Place, Problem, missing, warning
from railcap_engine.model.station import Basis, FacilityBreak, Operation, TrainKind
from railcap_engine.station.facility import FacilityCapacity, facility_capacity
from railcap_engine.station.operations import items_of
from railcap_engine.station.study import NumberedRow, Study, by_name, name_key
from railcap_engine.working import Figure


@dataclass(frozen=True)
class Limit:
    """A capacity, and the facilities that have it: more than one if they tie."""

    wagons: Figure
    facilities: Sequence[FacilityCapacity]

    @property
    def names(self) -> str:
        return ", ".join(facility.name for facility in self.facilities)


@dataclass(frozen=True)
class StationCapacity:
    facilities: Sequence[FacilityCapacity]

    def limits(self, basis: Basis | None = None) -> list[Limit]:
        """From the weak spot upward. With no basis, by each facility's governing capacity."""
        known = [
            (wagons, facility)
            for facility in self.facilities
            if (wagons := facility.wagons(basis) if basis else facility.governing)
        ]
        limits: list[Limit] = []
        for wagons, facility in sorted(known, key=lambda pair: pair[0].value):
            if limits and wagons.value - limits[-1].wagons.value <= TOLERANCE:
                limits[-1] = Limit(limits[-1].wagons, [*limits[-1].facilities, facility])
            else:
                limits.append(Limit(wagons, [facility]))
        return limits

    def weak_spot(self, basis: Basis | None = None) -> Limit | None:
        return next(iter(self.limits(basis)), None)

    @property
    def problems(self) -> list[Problem]:
        return [problem for facility in self.facilities for problem in facility.problems]


def station_capacity(study: Study, off: Collection[Place]) -> StationCapacity:
    """Every named facility, without the operations and breaks whose places are in `off`."""
    groups = by_name(study.facilities, lambda entry: entry.record.name)
    return StationCapacity(
        FrozenList(facility_capacity(study, rows, off) for key, rows in groups.items() if key)
    )


def unknown_facility(name: str, place: Place) -> Problem:
    if not name:
        return warning(tr("The row names no facility, so it is not used. Choose one."), place)
    message = tr(
        "There is no facility “{name}”, so the row is not used. Mend the name, or add it.",
        name=name,
    )
    return warning(message, place)


def list_problems(study: Study) -> Iterator[Problem]:
    """Problems of rows that no facility uses: they lack a name, a known facility or a time."""
    yield from (missing(e.place("name")) for e in study.facilities if not name_key(e.record.name))
    known = {name_key(entry.record.name) for entry in study.facilities} - {""}
    listed: list[NumberedRow[TrainKind | Operation | FacilityBreak]] = [*study.train_kinds]
    for entry in (*listed, *items_of(study)):
        if name_key(entry.record.facility) not in known:
            yield unknown_facility(entry.record.facility, entry.place("facility"))
    for item in items_of(study):
        if item.record.normative_min is None and item.record.actual_min is None:
            message = tr("It has no time, so it adds nothing. Type its minutes.")
            yield warning(message, item.place("normative_min"))
