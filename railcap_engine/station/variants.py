"""Named variants: the station with some of its operations and breaks switched off."""

from collections.abc import Sequence
from dataclasses import dataclass

from railcap_engine.caching import FrozenList
from railcap_engine.i18n import joined, tr
from railcap_engine.model.problems import Place, Problem, errors_among, warning
from railcap_engine.model.station import VariantSwitch
from railcap_engine.station.capacity import StationCapacity, station_capacity
from railcap_engine.station.operations import Item, items_of, train_kind_of
from railcap_engine.station.study import NumberedRow, Study, by_name, name_key


@dataclass(frozen=True)
class Variant:
    name: str
    row: int
    """Its first row in the table."""
    off: frozenset[Place]
    """The rows that it leaves out. It counts all others, however they are switched now."""
    capacity: StationCapacity
    problems: Sequence[Problem]


def variants_of(study: Study, known: Sequence[Problem] = ()) -> list[Variant]:
    """Every variant, calculated. The `known` problems are not reported again for each."""
    groups = by_name(study.variants, lambda entry: entry.record.variant)
    return [_variant(study, rows, known) for key, rows in groups.items() if key]


def unnamed_variants(study: Study) -> list[Problem]:
    message = tr("The row names no variant, so it is not used. Type a name.")
    return [warning(message, e.place("variant")) for e in study.variants if not e.record.variant]


def _variant(
    study: Study, entries: Sequence[NumberedRow[VariantSwitch]], known: Sequence[Problem]
) -> Variant:
    off: set[Place] = set()
    problems = []
    for entry in entries:
        found = _named_by(entry.record, items_of(study))
        off.update(item.place() for item in found)
        if entry.record.switched_off and not found:
            message = tr(
                "The facility has no such operation or break, so nothing is switched off. "
                "Mend the names."
            )
            problems.append(warning(message, entry.place("switched_off")))
    capacity = station_capacity(study, off)
    for problem in dict.fromkeys(errors_among(capacity.problems)):
        if problem not in known:
            message = joined((tr("This variant is not fully calculated."), problem.label), " ")
            problems.append(warning(message, entries[0].place("variant")))
    return Variant(
        entries[0].record.variant, entries[0].row, frozenset(off), capacity, FrozenList(problems)
    )


def _named_by(switch: VariantSwitch, items: Sequence[Item]) -> list[Item]:
    """The operations and breaks that a variant's row switches off.

    An empty facility matches any. An empty kind matches the items with no kind, or else any.
    """
    named = [
        item
        for item in items
        if switch.switched_off
        and name_key(switch.switched_off) == name_key(item.record.name)
        and name_key(switch.facility) in ("", name_key(item.record.facility))
    ]
    exact = [item for item in named if name_key(train_kind_of(item)) == name_key(switch.train_kind)]
    return exact if exact or switch.train_kind else named
