"""The caps that stations, power supply and depots put on a line."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line import formulas
from railcap_engine.model.fields.units import PAIRS_A_DAY
from railcap_engine.model.other_limits import LimitKind, Limits, OtherLimit
from railcap_engine.model.problems import Place, Problem, error, errors_among, warning
from railcap_engine.model.project import Project
from railcap_engine.model.station import Basis
from railcap_engine.model.station_logs import STUDY
from railcap_engine.station.capacity import station_capacity
from railcap_engine.station.facility import FacilityCapacity
from railcap_engine.station.operations import switched_off
from railcap_engine.station.results import project_studies
from railcap_engine.station.study import Study, name_key, study_title
from railcap_engine.working import DERIVED, Figure, calculated, cell

TABLE = "other_limits"


@dataclass(frozen=True)
class Cap:
    """One row's limit. Typed pairs cap all trains, and a facility caps the freight pairs."""

    row: int
    kind: LimitKind
    name: Label
    pairs: Figure
    is_freight_only: bool

    def throughput(self, paths_lost: Figure | None) -> Figure | None:
        """The throughput that it lets the line use, so that it compares with a section's."""
        if not self.is_freight_only:
            return self.pairs
        return paths_lost and as_throughput(self.name, self.pairs, paths_lost)


def as_throughput(name: Label, freight_cap: Figure, paths_lost: Figure) -> Figure:
    """The throughput that would leave just these freight pairs."""
    return calculated(
        tr("Throughput that {name} allows", name=name),
        tr("N_lim"),
        PAIRS_A_DAY,
        "freight + lost",
        {"freight": freight_cap, "lost": paths_lost},
        DERIVED,
        decimals=2,
    )


@dataclass(frozen=True)
class OtherLimits:
    caps: tuple[Cap, ...] = ()
    problems: tuple[Problem, ...] = ()
    """With an error among them the line's figures are withheld: they could be too high."""

    def most_pairs(self, paths_lost: float) -> float:
        """The least of the caps as a throughput, with no working: for searches."""
        pairs = (cap.pairs.value + cap.is_freight_only * paths_lost for cap in self.caps)
        return min(pairs, default=math.inf)


def other_limits(project: Project) -> OtherLimits:
    """The caps of the table of other limits, in its order."""
    names_facility = any(row.facility for row in project.limits.other_limits)
    return _read(project.limits, project_studies(project) if names_facility else ())


@cached_by_identity
def _read(limits: Limits, studies: tuple[Study, ...]) -> OtherLimits:
    caps: list[Cap] = []
    problems: list[Problem] = []
    for index, row in enumerate(limits.other_limits):
        if not row.is_blank:
            for found in _row_caps(index, row, studies):
                caps.append(found) if isinstance(found, Cap) else problems.append(found)
    return OtherLimits(tuple(caps), tuple(problems))


def _row_caps(index: int, row: OtherLimit, studies: tuple[Study, ...]) -> Iterator[Cap | Problem]:
    kind = row.kind or (LimitKind.STATION if row.facility else LimitKind.OTHER)
    name = row.name or row.facility or kind.label
    if row.pairs is None and not row.facility:
        message = tr("The limit names no facility and has no pairs. Choose one, or type the pairs.")
        yield error(message, Place(TABLE, index, "facility"))
    elif row.pairs is not None and row.facility:
        message = tr("Both pairs and a facility are given, so the lesser counts. Clear one.")
        yield warning(message, Place(TABLE, index, "pairs"))
    elif row.pairs is not None and row.share_percent < 100:
        message = tr("The share applies only to a facility. Type this line's own pairs.")
        yield warning(message, Place(TABLE, index, "share_percent"))
    if row.pairs is not None:
        pairs = calculated(
            tr("Throughput that {name} allows", name=name),
            tr("N_lim"),
            PAIRS_A_DAY,
            "pairs",
            {"pairs": cell(TABLE, index, row, "pairs")},
            decimals=2,
        )
        yield Cap(index, kind, name, pairs, is_freight_only=False)
    if row.facility:
        facility = _named_facility(index, row, studies)
        found = facility if isinstance(facility, Problem) else _freight(index, row, name, facility)
        yield found if isinstance(found, Problem) else Cap(index, kind, name, found, True)


@cached_by_identity
def _facilities(studies: tuple[Study, ...]) -> tuple[tuple[str, FacilityCapacity], ...]:
    """Every facility with its study's name, as its operations are switched now."""
    return tuple(
        (study.name, facility)
        for study in studies
        for facility in station_capacity(study, switched_off(study)).facilities
    )


def _named_facility(
    index: int, row: OtherLimit, studies: tuple[Study, ...]
) -> FacilityCapacity | Problem:
    named = [(s, f) for s, f in _facilities(studies) if name_key(f.name) == name_key(row.facility)]
    if not named:
        message = tr(
            "No station study has a facility “{name}”. Choose one from the list, or add it.",
            name=row.facility,
        )
        return error(message, Place(TABLE, index, "facility"))
    chosen = [f for study, f in named if not row.study or name_key(study) == name_key(row.study)]
    if len(chosen) == 1:
        return chosen[0]
    message = tr(
        "“{name}” is a facility of: {studies}. Name the one that is meant under “{column}”.",
        name=row.facility,
        studies=joined([study_title(study) for study, _ in named]),
        column=STUDY.label,
    )
    return error(message, Place(TABLE, index, "study" if row.study else "facility"))


def _freight(
    index: int, row: OtherLimit, name: Label, facility: FacilityCapacity
) -> Figure | Problem:
    """The freight pairs that a facility allows, by the capacity that governs at its station."""
    basis = Basis.ACTUAL if facility.wagons(Basis.ACTUAL) else Basis.NORMATIVE
    wagons = facility.wagons(basis)
    per_train = wagons and facility.calculations[basis].terms["wagons_per_train"]
    if wagons is None or per_train is None or errors_among(facility.problems):
        message = tr(
            "The capacity of “{name}” is not known yet. Complete it on the Stations page.",
            name=facility.name,
        )
        return error(message, Place(TABLE, index, "facility"))
    share = cell(TABLE, index, row, "share_percent")
    return calculated(
        tr("Freight pairs that {name} allows", name=name),
        tr("n_lim"),
        PAIRS_A_DAY,
        expression_of(formulas.facility_pairs, "wagons", "per_train", "share"),
        {"wagons": wagons, "per_train": per_train, "share": share},
        DERIVED,
        decimals=2,
    )
