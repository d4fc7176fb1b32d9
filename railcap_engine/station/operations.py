"""A facility's time per train and its breaks, from the lists of what takes up its time.

A typed total stands for everything, so what is switched off is taken from it. With no total, what
is switched on is added up.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.problems import Place, Problem, error, missing, warning
from railcap_engine.model.station import Basis, FacilityBreak, Operation, TrainKind
from railcap_engine.station.study import NumberedRow, Study, name_key
from railcap_engine.working import BUTUNOV_STATION_Q, Figure, calculated, total

Item: TypeAlias = NumberedRow[Operation | FacilityBreak]
"""An operation or a break: something that can be switched off."""

_SAME_WITHIN_MIN = 0.005
_FEWEST_TRAINS = 1e-6


def items_of(study: Study) -> list[Item]:
    return [*study.operations, *study.breaks]


def train_kind_of(item: Item) -> str:
    return item.record.train_kind if isinstance(item.record, Operation) else ""


def item_label(item: Item) -> Label:
    name, kind = item.record.name or item.place().label, train_kind_of(item)
    return joined((name, f"({kind})"), " ") if kind else name


def switched_off(study: Study) -> frozenset[Place]:
    """The places of the rows that are not counted."""
    return frozenset(item.place() for item in items_of(study) if not item.record.counted)


@dataclass
class Work:
    """The lists of one facility on one basis. Reading them adds to `problems`."""

    basis: Basis
    kinds: Sequence[NumberedRow[TrainKind]]
    operations: Sequence[Item]
    breaks: Sequence[Item]
    off: Collection[Place]
    problems: list[Problem] = field(default_factory=list)

    @property
    def has_own_times(self) -> bool:
        """Whether the lists have times or train counts of their own for this basis."""
        return self._has_times_on_basis(self.operations) or (
            self.basis is Basis.ACTUAL
            and any(map(train_kind_of, self.operations))
            and any(kind.record.actual_trains is not None for kind in self.kinds)
        )

    def time_per_train(self, typed: Figure | None) -> Figure | None:
        return self._resolved(typed, self.operations, self._mean_time)

    def breaks_total(self, typed: Figure | None) -> Figure | None:
        def added(items: Sequence[Item]) -> Figure:
            return total(tr("Breaks"), tr("T_break"), MIN, self._times(items))

        return self._resolved(typed, self.breaks, added)

    def _resolved(
        self,
        typed: Figure | None,
        items: Sequence[Item],
        add: Callable[[Sequence[Item]], Figure | None],
    ) -> Figure | None:
        off = [item for item in items if item.place() in self.off]
        if typed is None:
            return add([item for item in items if item.place() not in self.off])
        if self._has_times_on_basis(items) and (listed := add(items)):
            self._compare(typed, listed)
        if not off:
            return typed
        if (saved := add(off)) is None:
            return None
        saved = replace(saved, name=tr("Switched off"), symbol=tr("t_off"))
        whole = replace(typed, symbol=joined((typed.symbol, "₀"), ""))
        inputs = {"whole": whole, "off": saved}
        return calculated(typed.name, typed.symbol, MIN, "whole - off", inputs)

    def _compare(self, typed: Figure, listed: Figure) -> None:
        if abs(typed.value - listed.value) > _SAME_WITHIN_MIN:
            message = tr(
                "Its list adds up to {listed} min, but this figure is used. "
                "Clear the cell to use the list.",
                listed=listed.value,
            )
            self.problems.append(warning(message, typed.place))

    def _has_times_on_basis(self, items: Sequence[Item]) -> bool:
        return any(getattr(item.record, f"{self.basis}_min") is not None for item in items)

    def _times(self, items: Sequence[Item]) -> list[Figure]:
        """An item that has only an actual time, such as waiting, is no part of the norm."""
        found = [
            (item, figure)
            for item in items
            if (figure := item.figure(f"{self.basis}_min") or item.figure("normative_min"))
        ]
        return [
            replace(figure, name=item_label(item), symbol=joined((tr("t_op"), number), ""))
            for number, (item, figure) in enumerate(found, 1)
        ]

    def _mean_time(self, operations: Sequence[Item]) -> Figure | None:
        """t = sum(n_k * t_k) / sum(n_k), over the kinds of train."""
        if not any(map(train_kind_of, self.operations)):
            return total(tr("Time per train"), tr("t_train"), MIN, self._times(operations))
        counts = self._counts()
        if counts is None:
            return None
        inputs, products = {}, []
        for number, (kind, count) in enumerate(zip(self.kinds, counts, strict=True), 1):
            name = kind.record.name
            own = [o for o in operations if name_key(train_kind_of(o)) in ("", name_key(name))]
            time = total(name, joined((tr("t_kind"), number), ""), MIN, self._times(own))
            inputs[f"t{number}"] = time
            inputs[f"n{number}"] = replace(
                count,
                name=joined((name, count.name), ": "),
                symbol=joined((tr("n_kind"), number), ""),
            )
            products.append(f"n{number} * t{number}")
        trains = " + ".join(key for key in inputs if key.startswith("n"))
        formula = f"({' + '.join(products)}) / ({trains})"
        return calculated(
            tr("Time per train"), tr("t_train"), MIN, formula, inputs, BUTUNOV_STATION_Q, decimals=1
        )

    def _counts(self) -> list[Figure] | None:
        """The trains of each kind, if the kinds and the operations fit each other."""
        listed = {name_key(kind.record.name) for kind in self.kinds}
        served = {name_key(train_kind_of(operation)) for operation in self.operations}
        faults = [
            error(
                tr("This kind of train is not listed for the facility. Add it to Kinds of train."),
                operation.place("train_kind"),
            )
            for operation in self.operations
            if name_key(train_kind_of(operation)) not in {"", *listed}
        ]
        counts = []
        for kind in self.kinds:
            if count := kind.figure(f"{self.basis}_trains") or kind.figure("normative_trains"):
                counts.append(count)
            else:
                faults.append(missing(kind.place("normative_trains")))
            if not served & {"", name_key(kind.record.name)}:
                message = tr("This kind of train has no operations. List them, or delete the row.")
                faults.append(error(message, kind.place("name")))
        if not faults and sum(count.value for count in counts) < _FEWEST_TRAINS:
            message = tr("No kind has any trains, so there is no mean time. Type their counts.")
            faults.append(error(message, counts[0].place))
        self.problems += faults
        return None if faults else counts


def work_of(study: Study, facility: str, basis: Basis, off: Collection[Place]) -> Work:
    key = name_key(facility)
    return Work(
        basis,
        [kind for kind in study.train_kinds if name_key(kind.record.facility) == key],
        [item for item in study.operations if name_key(item.record.facility) == key],
        [item for item in study.breaks if name_key(item.record.facility) == key],
        off,
    )


def kinds_behind(time: Figure) -> list[tuple[Figure, Figure]]:
    """Each kind's trains and time, if this time per train is their weighted mean."""
    inputs = time.inputs
    return [(inputs[key], inputs[f"t{key[1:]}"]) for key in inputs if key.startswith("n")]
