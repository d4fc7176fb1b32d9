"""The capacity of one park, lead track or hump, by the norm and in practice."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from railcap_engine.caching import FrozenDict, FrozenList
from railcap_engine.expressions import TOLERANCE, expression_of
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.units import MINUTES_PER_DAY, PERCENT, WAGONS_A_DAY
from railcap_engine.model.problems import Place, Problem, error, missing, warning
from railcap_engine.model.station import Basis, Facility, FacilityKind
from railcap_engine.station import formulas
from railcap_engine.station.operations import work_of
from railcap_engine.station.study import NumberedRow, Study, name_key
from railcap_engine.working import BUTUNOV_STATION_Q, DEFAULT, Figure, calculated

_SHORTEST_TIME_MIN = 0.01
_FEWEST_WORKING_MIN = 0.01
_HUMP_FACTORS = ("route_factor", "resorting_factor", "failure_factor")
_FORMULAS: Mapping[FacilityKind, Callable[..., float]] = {
    FacilityKind.PARK: formulas.park_wagons,
    FacilityKind.LEAD: formulas.lead_track_wagons,
    FacilityKind.HUMP: formulas.hump_wagons,
}
TERMS: Mapping[FacilityKind, Mapping[str, str]] = {
    FacilityKind.PARK: {
        "Z": "tracks",
        "T": "breaks_min",
        "t": "time_per_train_min",
        "m": "wagons_per_train",
    },
    FacilityKind.LEAD: {"T": "breaks_min", "t": "time_per_train_min", "m": "wagons_per_train"},
    FacilityKind.HUMP: {
        "T": "breaks_min",
        "t": "time_per_train_min",
        "m": "wagons_per_train",
        **dict(zip(("alpha", "mu", "c"), _HUMP_FACTORS, strict=True)),
    },
}
"""The column behind each letter of a kind's formula, in the order of its function's arguments."""


@dataclass(frozen=True)
class Calculation:
    """A facility on one basis."""

    entry: NumberedRow[Facility]
    terms: Mapping[str, Figure | None]
    """What went into the formula, by column, wherever it came from."""
    wagons: Figure | None


@dataclass(frozen=True)
class FacilityCapacity:
    name: str
    kind: FacilityKind | None
    row: int
    """Its first row in the table."""
    calculations: Mapping[Basis, Calculation]
    load: Figure | None
    problems: Sequence[Problem]

    def wagons(self, basis: Basis) -> Figure | None:
        return self.calculations[basis].wagons if basis in self.calculations else None

    @property
    def governing(self) -> Figure | None:
        """The capacity that is compared with the others': the actual, or else the normative."""
        return self.wagons(Basis.ACTUAL) or self.wagons(Basis.NORMATIVE)

    @property
    def is_complete(self) -> bool:
        return bool(self.calculations) and all(c.wagons for c in self.calculations.values())

    @property
    def shortfall(self) -> Figure | None:
        normative, actual = self.wagons(Basis.NORMATIVE), self.wagons(Basis.ACTUAL)
        if normative is None or actual is None:
            return None
        return difference(tr("Short of the norm"), normative, actual)

    @property
    def utilisation(self) -> Figure | None:
        load, capacity = self.load, self.governing
        if load is None or capacity is None:
            return None
        name = joined((self.name, tr("utilisation")))
        inputs = {"n": load, "N": capacity}
        return calculated(name, tr("k_load"), PERCENT, "100 * n / N", inputs, decimals=0)


def difference(name: Label, first: Figure, second: Figure) -> Figure:
    return calculated(
        name,
        tr("ΔN_wagons"),
        first.unit,
        "a - b",
        {"a": first, "b": second},
        decimals=first.decimals,
    )


def facility_capacity(
    study: Study, entries: Sequence[NumberedRow[Facility]], off: Collection[Place]
) -> FacilityCapacity:
    """A facility from its rows, without the operations and breaks whose places are in `off`."""
    problems: list[Problem] = []
    rows: dict[Basis, NumberedRow[Facility]] = {}
    kind = next((entry.record.kind for entry in entries if entry.record.kind), None)
    for entry in entries:
        if (first := rows.setdefault(entry.record.basis, entry)) is not entry:
            message = tr(
                "Row {row} already has this facility on this basis. Change the basis or the name.",
                row=first.row + 1,
            )
            problems.append(error(message, entry.place("basis")))
        elif entry.record.kind not in (kind, None):
            message = tr("The facility's other row gives another kind. Make them the same.")
            problems.append(error(message, entry.place("kind")))
            del rows[entry.record.basis]
    calculations = {}
    if kind is None:
        problems.append(missing(entries[0].place("kind")))
    else:
        for basis in (basis for basis in Basis if basis in rows):
            reader = _TermReader(study, kind, rows[basis], rows.get(Basis.NORMATIVE), off)
            calculations[basis] = reader.calculate()
            problems += reader.work.problems
    loads = (rows[basis].figure("load_wagons") for basis in reversed(Basis) if basis in rows)
    load = next(filter(None, loads), None)
    name, row = entries[0].record.name, entries[0].row
    return FacilityCapacity(name, kind, row, FrozenDict(calculations), load, FrozenList(problems))


class _TermReader:
    """Finds each term of a row's formula: typed, listed, in the normative row, or a default."""

    def __init__(
        self,
        study: Study,
        kind: FacilityKind,
        entry: NumberedRow[Facility],
        normative: NumberedRow[Facility] | None,
        off: Collection[Place],
    ) -> None:
        self._study, self._kind, self._entry = study, kind, entry
        self._normative = normative or entry
        self.work = work_of(study, entry.record.name, entry.record.basis, off)
        self._report = self.work.problems.append

    def calculate(self) -> Calculation:
        terms = FrozenDict({column: self._term(column) for column in TERMS[self._kind].values()})
        self._check_unused()
        known = {column: figure for column, figure in terms.items() if figure}
        sound = [self._has_time(known), self._has_working_time(known)]
        if len(known) < len(terms) or not all(sound):
            return Calculation(self._entry, terms, None)
        inputs = {letter: known[column] for letter, column in TERMS[self._kind].items()}
        record = self._entry.record
        wagons = calculated(
            joined((record.name, record.basis.label)),
            tr("N_act") if record.basis is Basis.ACTUAL else tr("N_norm"),
            WAGONS_A_DAY,
            expression_of(_FORMULAS[self._kind], *inputs),
            inputs,
            BUTUNOV_STATION_Q,
            decimals=0,
        )
        return Calculation(self._entry, terms, wagons)

    def _term(self, column: str) -> Figure | None:
        typed, work = self._entry.figure(column), self.work
        if column == "time_per_train_min":
            if typed or work.has_own_times:
                return work.time_per_train(typed)
            message = tr("The time per train is missing. Type it, or list its operations.")
            self._report(error(message, self._entry.place(column)))
            return None
        if column == "breaks_min" and work.breaks:
            return work.breaks_total(typed)
        figure = typed or self._normative.figure(column) or self._default(column)
        if figure is None:
            self._report(missing(self._normative.place(column)))
        return figure

    def _default(self, column: str) -> Figure | None:
        if column == "wagons_per_train":
            return self._study.train_wagons
        if column == "tracks":
            key = name_key(self._entry.record.name)
            listed = {
                name_key(track.record.track)
                for track in self._study.tracks
                if name_key(track.record.park) == key and track.record.track
            }
            return _default_figure(column, len(listed), tr("Station tracks")) if listed else None
        defaults = {
            "breaks_min": 0.0,
            "route_factor": formulas.ROUTE_FACTOR,
            "resorting_factor": formulas.RESORTING_WITH_DEPARTURE_PARK
            if self._study.settings.departure_park
            else formulas.RESORTING_WITHOUT_DEPARTURE_PARK,
            "failure_factor": formulas.FAILURE_FACTOR,
        }
        return _default_figure(column, defaults[column], DEFAULT) if column in defaults else None

    def _has_time(self, terms: Mapping[str, Figure]) -> bool:
        time = terms.get("time_per_train_min")
        if time is None or time.value >= _SHORTEST_TIME_MIN:
            return True
        if time.place:
            message = tr("A time per train of zero gives no capacity. Type the minutes it takes.")
        else:
            message = tr("The operations leave no time per train. Switch one on, or mend them.")
        self._report(error(message, self._entry.place("time_per_train_min")))
        return False

    def _has_working_time(self, terms: Mapping[str, Figure]) -> bool:
        breaks = terms.get("breaks_min")
        if breaks is None or (self._kind is FacilityKind.PARK and "tracks" not in terms):
            return True
        days = terms.get("tracks") or terms.get("route_factor")
        day_min = MINUTES_PER_DAY * (days.value if days else 1.0)
        if breaks.value < -TOLERANCE:
            message = tr("The breaks switched off exceed this total. Mend it, or clear the cell.")
        elif breaks.value > day_min - _FEWEST_WORKING_MIN:
            message = tr(
                "Breaks of {breaks} min leave nothing of the {day} min that this facility has in "
                "a day. Shorten them.",
                breaks=breaks.value,
                day=day_min,
            )
        else:
            return True
        self._report(error(message, breaks.place or self._entry.place("breaks_min")))
        return False

    def _check_unused(self) -> None:
        record = self._entry.record
        if self._kind is not FacilityKind.PARK and (record.tracks or 1) > 1:
            message = tr("A lead track or a hump is calculated as one. Give each its own name.")
            self._report(warning(message, self._entry.place("tracks")))
        for column in _HUMP_FACTORS if self._kind is not FacilityKind.HUMP else ():
            if getattr(record, column) is not None:
                message = tr("Only a hump uses this factor. Clear it, or change the kind.")
                self._report(warning(message, self._entry.place(column)))


def _default_figure(column: str, value: float, source: Label) -> Figure:
    about = fields_of(Facility)[column].about
    return Figure(about.label, about.symbol, value, about.unit, source=source)
