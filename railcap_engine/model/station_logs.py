"""A station's tracks, and the logs of a day's trains on them."""

from typing import Annotated

from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import About, Record, fields_of
from railcap_engine.model.fields.units import METRES, MIN, MINUTES_PER_DAY

LONGEST_STAY_MIN = 31 * MINUTES_PER_DAY

STUDY = About(
    tr("Station study"),
    hint=tr("Tells the stations of one project apart. Empty where there is only one."),
)
FACILITY = About(
    tr("Facility"),
    refers_to="facility",
    aliases=("устройство", "элемент станции", "объект", "inshoot"),
)
_TRAIN = About(
    tr("Train"),
    key=True,
    aliases=("train number", "номер поезда", "№ поезда", "poyezd raqami", "поезд рақами"),
)
_TRACK = About(
    tr("Track"),
    key=True,
    aliases=(
        "track number",
        "received track number",
        "номер пути",
        "№ пути",
        "путь приема",
        "yo'l raqami",
        "qabul yo'li",
    ),
)
_WAGON_ALIASES = ("number of wagons", "вагонов", "количество вагонов", "vagonlar soni")


class StudyRow(Record):
    """A row of one of a station's tables. Each declares `study` as its last column."""

    @property
    def is_blank(self) -> bool:
        """The grid gives a new row its study, so that alone is no entry."""
        for name, field in fields_of(type(self)).items():
            if name != "study" and getattr(self, name) != field.default:
                return False
        return not self.rejected


class StationTrack(StudyRow):
    park: Annotated[str, About(tr("Park"), key=True, refers_to="facility")] = ""
    track: Annotated[str, _TRACK] = ""
    useful_length_m: Annotated[
        float | None,
        About(
            tr("Useful length"),
            METRES,
            tr("l_track"),
            at_least=10,
            at_most=10_000,
            key=True,
            aliases=("полезная длина пути",),
        ),
    ] = None
    study: Annotated[str, STUDY] = ""


class LoggedTrain(StudyRow):
    """One train's stay on a track, as it was written down."""

    park: Annotated[str, About(tr("Park"), refers_to="facility")] = ""
    train: Annotated[str, _TRAIN] = ""
    arrival: Annotated[
        int | None,
        About(
            tr("Arrival"),
            clock=True,
            at_least=0,
            at_most=LONGEST_STAY_MIN,
            key=True,
            aliases=("time of arrival", "время прибытия", "kelish vaqti", "kelgan vaqti"),
        ),
    ] = None
    track: Annotated[str, _TRACK] = ""
    dwell_min: Annotated[
        float | None,
        About(
            tr("Dwell"),
            MIN,
            tr("t_dwell"),
            at_least=0,
            at_most=LONGEST_STAY_MIN,
            hint=tr("As recorded. Empty: departure minus arrival."),
            aliases=("stopping time", "простой", "стоянка", "время стоянки", "turish vaqti"),
        ),
    ] = None
    departure: Annotated[
        int | None,
        About(
            tr("Departure"),
            clock=True,
            at_least=0,
            at_most=LONGEST_STAY_MIN,
            hint=tr("A time earlier than the arrival is after midnight."),
            aliases=("time of departure", "время отправления", "jo'nash vaqti", "jo'nagan vaqti"),
        ),
    ] = None
    train_type: Annotated[
        str,
        About(
            tr("Train type"),
            hint=tr("Dwell is added up by this. Words in brackets are passed over."),
            aliases=("train type and destination", "род поезда", "категория поезда", "poyezd turi"),
        ),
    ] = ""
    wagons: Annotated[
        float | None,
        About(tr("Wagons"), symbol="m", at_least=0, at_most=500, aliases=_WAGON_ALIASES),
    ] = None
    length_m: Annotated[
        float | None,
        About(
            tr("Length"),
            METRES,
            tr("l_train"),
            at_least=1,
            at_most=10_000,
            hint=tr("The whole train. Empty: estimated from its wagons."),
            aliases=("train length", "длина поезда", "длина состава", "poyezd uzunligi"),
        ),
    ] = None
    study: Annotated[str, STUDY] = ""


class ProcessedTrain(StudyRow):
    """One train sorted over a hump or on a lead track."""

    facility: Annotated[str, FACILITY] = ""
    train: Annotated[str, _TRAIN] = ""
    wagons: Annotated[
        float | None,
        About(tr("Wagons"), symbol="m", at_least=0, at_most=500, key=True, aliases=_WAGON_ALIASES),
    ] = None
    time_per_train_min: Annotated[
        float | None,
        About(
            tr("Time per train"),
            MIN,
            tr("t_train"),
            at_least=0,
            at_most=LONGEST_STAY_MIN,
            key=True,
            aliases=("hump interval", "горочный интервал", "время расформирования"),
        ),
    ] = None
    breaks_min: Annotated[
        float | None,
        About(
            tr("Breaks"),
            MIN,
            tr("T_break"),
            at_least=0,
            at_most=LONGEST_STAY_MIN,
            hint=tr("The day's breaks or constant operations, as noted with this train."),
            aliases=("технологические перерывы", "постоянные операции"),
        ),
    ] = None
    study: Annotated[str, STUDY] = ""
