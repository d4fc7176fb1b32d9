"""One station's rows, picked out of the project's flat tables."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Generic, NamedTuple, TypeVar

from railcap_engine.caching import FrozenDict, FrozenList, cached_by_identity
from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.values import fold
from railcap_engine.model.problems import Place
from railcap_engine.model.schema import tables
from railcap_engine.model.station import (
    Facility,
    FacilityBreak,
    Operation,
    StationStudies,
    TrainKind,
    VariantSwitch,
)
from railcap_engine.model.station_logs import LoggedTrain, ProcessedTrain, StationTrack, StudyRow
from railcap_engine.model.train_settings import USUAL_VALUES
from railcap_engine.working import Figure, given

R_co = TypeVar("R_co", bound=StudyRow, covariant=True)
R = TypeVar("R", bound=StudyRow)
T = TypeVar("T")

name_key = lru_cache(maxsize=4096)(fold)
"""Names that differ only in case, spacing or apostrophes are one name."""


class NumberedRow(NamedTuple, Generic[R_co]):
    """A row, and where it stands."""

    table: str
    row: int
    record: R_co

    def place(self, field: str | None = None) -> Place:
        return Place(self.table, self.row, field)

    def figure(
        self,
        field: str,
        label: Label | None = None,
        symbol: Label | None = None,
        unit: Label | None = None,
    ) -> Figure | None:
        """A cell as an input of the working, as `given` makes it; None if it is empty."""
        if getattr(self.record, field) is None:
            return None
        return given(self.record, field, Place(self.table, self.row, field), label, symbol, unit)


@dataclass(frozen=True)
class Study:
    """The filled rows that have this study's name."""

    name: str
    settings: StationStudies
    facilities: Sequence[NumberedRow[Facility]]
    tracks: Sequence[NumberedRow[StationTrack]]
    train_kinds: Sequence[NumberedRow[TrainKind]]
    operations: Sequence[NumberedRow[Operation]]
    breaks: Sequence[NumberedRow[FacilityBreak]]
    variants: Sequence[NumberedRow[VariantSwitch]]
    train_log: Sequence[NumberedRow[LoggedTrain]]
    processing_log: Sequence[NumberedRow[ProcessedTrain]]
    train_wagons: Figure | None = None
    """The line's freight train's, for a facility that gives none."""

    @property
    def wagon_length_m(self) -> float:
        return self.settings.log_wagon_length_m or USUAL_VALUES["log_wagon_length_m"]


def study_title(name: str) -> Label:
    return name or tr("Unnamed station")


def study_tables() -> list[str]:
    """The keys of the tables whose rows belong to a study."""
    return [key for key, table in tables().items() if issubclass(table.row_type, StudyRow)]


def study_names(group: StationStudies) -> list[str]:
    """The studies that have a filled row, in the order in which they first appear."""
    return list(_study_names(group))


@cached_by_identity
def _study_names(group: StationStudies) -> tuple[str, ...]:
    names: dict[str, None] = {}
    for key in study_tables():
        for record in getattr(group, key):
            if record.study not in names and not record.is_blank:
                names[record.study] = None
    return tuple(names)


@cached_by_identity
def logged_trains(log: Sequence[LoggedTrain]) -> Mapping[str, Sequence[NumberedRow[LoggedTrain]]]:
    """The filled rows of the train log, by study."""
    rows = defaultdict(list)
    for row, record in enumerate(log):
        if not record.is_blank:
            rows[record.study].append(NumberedRow("train_log", row, record))
    return FrozenDict({name: tuple(own) for name, own in rows.items()})


def pick_study(group: StationStudies, name: str) -> Study:
    """A study by its name. One that has no rows is empty."""

    def entries(key: str, records: Sequence[R]) -> Sequence[NumberedRow[R]]:
        return FrozenList(
            NumberedRow(key, row, record)
            for row, record in enumerate(records)
            if getattr(record, "study", "") == name and not record.is_blank
        )

    return Study(
        name,
        group,
        entries("facilities", group.facilities),
        entries("station_tracks", group.station_tracks),
        entries("train_kinds", group.train_kinds),
        entries("operations", group.operations),
        entries("facility_breaks", group.facility_breaks),
        entries("station_variants", group.station_variants),
        logged_trains(group.train_log).get(name, ()),
        entries("processing_log", group.processing_log),
    )


def by_name(items: Iterable[T], name_of: Callable[[T], str]) -> dict[str, list[T]]:
    """Items grouped under the `name_key` of their names, in order of first appearance."""
    groups = defaultdict(list)
    for item in items:
        groups[name_key(name_of(item))].append(item)
    return dict(groups)
