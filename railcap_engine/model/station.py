"""Stations studied on their own: their facilities, and the work that takes up their time."""

from typing import Annotated

from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import AUTO, About, AboutTable, Choice, Record
from railcap_engine.model.fields.units import METRES, MIN, MINUTES_PER_DAY, WAGONS_A_DAY
from railcap_engine.model.station_logs import (
    FACILITY,
    LONGEST_STAY_MIN,
    STUDY,
    LoggedTrain,
    ProcessedTrain,
    StationTrack,
    StudyRow,
)

_MOST_TRACKS = 200


class FacilityKind(Choice):
    PARK = "park", tr("park"), "yard", "парки", "parki"
    LEAD = "lead", tr("lead track"), "вытяжка", "вытяжной", "тортиш йўли"
    HUMP = "hump", tr("hump"), "горка", "сортировочная горка", "tepalik", "saralash tepaligi"


class Basis(Choice):
    NORMATIVE = (
        "normative",
        tr("normative"),
        "норма",
        "норматив",
        "нормативная",
        "по техпроцессу",
        "ТП",
        "TIJ",
        "ТИЖ",
        "me'yor",
    )
    ACTUAL = "actual", tr("actual"), "in practice", "факт", "фактическая", "фактически", "amalda"


class DwellSource(Choice):
    RECORDED = "recorded", tr("recorded dwell")
    CLOCK = "clock", tr("clock times")


class Facility(StudyRow):
    """A park, a lead track or a hump on one basis. Most facilities have a row for each."""

    name: Annotated[
        str,
        About(FACILITY.label, key=True, names="facility", aliases=FACILITY.aliases),
    ] = ""
    kind: Annotated[
        FacilityKind | None, About(tr("Kind"), key=True, aliases=("вид", "тип", "turi"))
    ] = None
    basis: Annotated[
        Basis,
        About(
            tr("Basis"),
            key=True,
            hint=tr("Normative: by the technological process. Actual: from a day's records."),
            aliases=("расчет", "основание"),
        ),
    ] = Basis.NORMATIVE
    tracks: Annotated[
        int | None,
        About(
            tr("Tracks"),
            symbol="Z",
            at_least=1,
            at_most=_MOST_TRACKS,
            hint=tr("A park's tracks. Empty: as in its normative row, or else as listed."),
            fallback=AUTO,
            aliases=("число путей", "количество путей", "путей", "yo'llar soni"),
        ),
    ] = None
    breaks_min: Annotated[
        float | None,
        About(
            tr("Breaks"),
            MIN,
            tr("T_break"),
            at_least=0,
            at_most=_MOST_TRACKS * MINUTES_PER_DAY,
            hint=tr(
                "Breaks and constant operations in a day, on all its tracks together. "
                "Empty: the sum of its listed breaks, or as in its normative row, or else none."
            ),
            fallback=AUTO,
            aliases=("технологические перерывы", "постоянные операции"),
        ),
    ] = None
    time_per_train_min: Annotated[
        float | None,
        About(
            tr("Time per train"),
            MIN,
            tr("t_train"),
            at_least=0,
            at_most=LONGEST_STAY_MIN,
            hint=tr(
                "A park's occupation by one train, a lead track's time to sort one, or the hump "
                "interval. Empty: from its operations."
            ),
            fallback=AUTO,
            aliases=("время занятия", "время на состав", "горочный интервал"),
        ),
    ] = None
    wagons_per_train: Annotated[
        float | None,
        About(
            tr("Wagons per train"),
            symbol="m",
            at_least=1,
            at_most=500,
            hint=tr("The mean. Empty: as in the normative row, or else the freight train's."),
            fallback=AUTO,
            aliases=("состав поезда", "вагонов в поезде"),
        ),
    ] = None
    route_factor: Annotated[
        float | None,
        About(
            tr("Route factor"),
            symbol=tr("α_route"),
            at_least=0.1,
            at_most=1,
            hint=tr("Humps only: allows for conflicting routes. Usually 0.97."),
            aliases=("коэффициент враждебности",),
        ),
    ] = None
    resorting_factor: Annotated[
        float | None,
        About(
            tr("Re-sorting factor"),
            symbol=tr("μ"),
            at_least=1,
            at_most=3,
            hint=tr("Humps only: 1.05 with a departure park, 1.12 without."),
            aliases=("коэффициент повторной сортировки",),
        ),
    ] = None
    failure_factor: Annotated[
        float | None,
        About(
            tr("Failure factor"),
            symbol=tr("c"),
            at_least=0,
            at_most=1,
            hint=tr("Humps only: allows for failures, 0.06 to 0.08. Usually 0.06."),
            aliases=("коэффициент отказов",),
        ),
    ] = None
    load_wagons: Annotated[
        float | None,
        About(
            tr("Workload"),
            WAGONS_A_DAY,
            tr("n_load"),
            at_least=0,
            at_most=100_000,
            hint=tr("The wagons that pass this facility in a day. Gives its utilisation."),
            aliases=("load", "вагонопоток", "объем переработки"),
        ),
    ] = None
    study: Annotated[str, STUDY] = ""


_AS_NORMATIVE = tr("Empty: as the normative figure.")
_KIND_OF_TRAIN = tr("Kind of train")
_NORMATIVE_TIME = About(tr("Normative time"), MIN, tr("t_op"), at_least=0, at_most=LONGEST_STAY_MIN)
_ACTUAL_TIME = About(
    tr("Actual time"), MIN, tr("t_op"), at_least=0, at_most=LONGEST_STAY_MIN, hint=_AS_NORMATIVE
)
_FOR_KIND = About(
    _KIND_OF_TRAIN,
    hint=tr("Empty: every train of this facility."),
    fallback=tr("every kind"),
    refers_to="kind of train",
)
_COUNTED = About(tr("Counted"), hint=tr("No switches it off, and keeps its figures."))


class TrainKind(StudyRow):
    """How many trains of one kind a facility takes. The counts weight the time per train."""

    facility: Annotated[str, FACILITY] = ""
    name: Annotated[str, About(_KIND_OF_TRAIN, key=True, names="kind of train")] = ""
    normative_trains: Annotated[
        float | None,
        About(
            tr("Normative trains a day"), symbol=tr("n_kind"), at_least=0, at_most=10_000, key=True
        ),
    ] = None
    actual_trains: Annotated[
        float | None,
        About(
            tr("Actual trains a day"),
            symbol=tr("n_kind"),
            at_least=0,
            at_most=10_000,
            hint=_AS_NORMATIVE,
        ),
    ] = None
    study: Annotated[str, STUDY] = ""


class Operation(StudyRow):
    """One part of a train's time at a facility."""

    facility: Annotated[str, FACILITY] = ""
    name: Annotated[str, About(tr("Operation"), key=True, names="station work")] = ""
    normative_min: Annotated[float | None, _NORMATIVE_TIME] = None
    actual_min: Annotated[float | None, _ACTUAL_TIME] = None
    train_kind: Annotated[str, _FOR_KIND] = ""
    counted: Annotated[bool, _COUNTED] = True
    study: Annotated[str, STUDY] = ""


class FacilityBreak(StudyRow):
    """Time in a day when a facility takes no trains."""

    facility: Annotated[str, FACILITY] = ""
    name: Annotated[
        str, About(tr("Break or constant operation"), key=True, names="station work")
    ] = ""
    normative_min: Annotated[float | None, _NORMATIVE_TIME] = None
    actual_min: Annotated[float | None, _ACTUAL_TIME] = None
    counted: Annotated[bool, _COUNTED] = True
    study: Annotated[str, STUDY] = ""


class VariantSwitch(StudyRow):
    """One operation or break that a named variant leaves out. It counts all the others."""

    variant: Annotated[str, About(tr("Variant"), key=True)] = ""
    facility: Annotated[str, FACILITY] = ""
    switched_off: Annotated[
        str,
        About(
            tr("Switched off"),
            key=True,
            hint=tr("The name of an operation or a break. A variant has a row for each."),
            refers_to="station work",
        ),
    ] = ""
    train_kind: Annotated[str, _FOR_KIND] = ""
    study: Annotated[str, STUDY] = ""


class StationStudies(Record):
    """Any number of stations. The rows of one share a `study` name, which may be empty."""

    dwell_source: Annotated[
        DwellSource,
        About(
            tr("Dwell to trust"),
            hint=tr("Used where the recorded dwell is not departure minus arrival."),
        ),
    ] = DwellSource.RECORDED
    log_day_start: Annotated[
        int,
        About(
            tr("Occupation chart starts at"), clock=True, at_least=0, at_most=MINUTES_PER_DAY - 1
        ),
    ] = 0
    log_wagon_length_m: Annotated[
        float | None,
        About(
            tr("Wagon length in the log"),
            METRES,
            tr("l_wagon"),
            at_least=5,
            at_most=40,
            hint=tr(
                "Estimates the length of a train that has only its wagons counted. "
                "Empty: the wagon mix's mean, or else 14 m."
            ),
            fallback=AUTO,
        ),
    ] = None
    departure_park: Annotated[
        bool,
        About(
            tr("The hump has a departure park"),
            hint=tr("Gives the re-sorting factor where none is typed: 1.05 with, 1.12 without."),
        ),
    ] = True

    facilities: Annotated[
        tuple[Facility, ...], AboutTable(tr("Facilities"), ("station facilities",))
    ] = ()
    station_tracks: Annotated[tuple[StationTrack, ...], AboutTable(tr("Station tracks"))] = ()
    train_kinds: Annotated[tuple[TrainKind, ...], AboutTable(tr("Kinds of train"))] = ()
    operations: Annotated[tuple[Operation, ...], AboutTable(tr("Operations"))] = ()
    facility_breaks: Annotated[tuple[FacilityBreak, ...], AboutTable(tr("Breaks"))] = ()
    station_variants: Annotated[tuple[VariantSwitch, ...], AboutTable(tr("Variants"))] = ()
    train_log: Annotated[tuple[LoggedTrain, ...], AboutTable(tr("Train log"))] = ()
    processing_log: Annotated[
        tuple[ProcessedTrain, ...],
        AboutTable(tr("Hump and lead-track log"), ("hump log", "lead-track log")),
    ] = ()
