"""The kinds of table that can be imported, and the columns that each may have."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cache

from railcap_engine.caching import FrozenDict
from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import About, Choice, Field, Kind
from railcap_engine.model.fields.units import KM, METRES, MIN, MT_A_YEAR, TONNES
from railcap_engine.model.schema import settings, tables

SECTIONS = "sections"
SETTINGS = "settings"
PROFILE = "profile_elements"
TIMETABLE = "timetable"
TRAIN_LOG = "train_log"
DATES = ("date", "arrival_date", "departure_date")
SPAN = ("start_km", "end_km")
ENDS = ("from_station", "to_station")
END_LEVELS = ("start_level_m", "end_level_m")
TIMES = ("even_min", "odd_min", "either_min")
BOTH_WAYS = {
    "accel_min": ("accel_even_min", "accel_odd_min"),
    "decel_min": ("decel_even_min", "decel_odd_min"),
}

# Keys that an untidy table may lack, since a group row or a heading can stand for them.
_SPARED_KEYS = {
    "facilities": {"basis", "kind"},
    "train_log": {"track"},
    "station_tracks": {"park"},
}


_WORKED_OUT: dict[str, tuple[tuple[tuple[str, ...], str], ...]] = {
    PROFILE: (
        *((("km_post",), "length_m"), (SPAN, "length_m")),
        *((("fall",), "grade"), (("km_post", "level_m"), "grade"), (END_LEVELS, "grade")),
    ),
    TIMETABLE: (
        *((("arrival", "dwell_min"), "departure"), (("departure", "dwell_min"), "arrival")),
        (ENDS, "station"),
    ),
    TRAIN_LOG: ((DATES[1:], "arrival"),),
    "wagons": ((("count",), "share_percent"),),
    "forecast": ((("even_mt", "odd_mt"), "demand_mt"),),
    "processing_log": ((("start", "end"), "time_per_train_min"),),
}
"""The columns from which a missing key column is worked out."""


class Slope(Choice):
    RISE = "rise", tr("rise"), "подъем", "под", "п", "up", "uphill", "ascent", "ko'tarilish", "+"
    FALL = "fall", tr("fall"), "спуск", "сп", "с", "down", "downhill", "descent", "tushish"
    LEVEL = "level", tr("level track"), "площадка", "пл", "level", "flat", "maydoncha", "tekis"


class Event(Choice):
    """What the times on a row of a printed timetable are."""

    ARRIVAL = "arrival", tr("Arrival"), "приб", "пр", "п", "arr", "a", "kel"
    DEPARTURE = "departure", tr("Departure"), "отпр", "отп", "от", "о", "dep", "d", "jo'n", "ket"
    DWELL = "dwell_min", tr("Dwell"), "стоянка", "ст", "стоян"


@dataclass(frozen=True, eq=False)
class TableKind:
    key: str
    title: Text
    fields: Mapping[str, Field]
    """What a column can be."""
    keys: frozenset[str]

    def lacks(self, found: Collection[str]) -> list[str]:
        """The columns without which `found` do not make this table."""
        if self.key == SECTIONS:
            has_figures = any(name in found for name in (*TIMES, "length_km", "km_post"))
            if "section" in found or ("station" in found and has_figures):
                return []
        for columns, gives in _WORKED_OUT.get(self.key, ()):
            if all(name in found for name in columns):
                found = {*found, gives}
        return [name for name in self.fields if name in self.keys and name not in found]


def _text(name: str, label: Text) -> Field:
    return Field(name, About(label), Kind.TEXT, "")


def _number(name: str, label: Text, unit: Text) -> Field:
    return Field(name, About(label, unit), Kind.NUMBER, None)


def _choice(name: str, label: Text, choices: type[Choice]) -> Field:
    return Field(name, About(label), Kind.CHOICE, None, tuple(choices))


def _more_columns() -> dict[str, list[Field]]:
    """By table, the columns from which its own are worked out."""
    posts = [
        _number("km_post", tr("Kilometre post"), KM),
        _number("start_km", tr("Post at the start"), KM),
        _number("end_km", tr("Post at the end"), KM),
    ]
    grade = tables()[PROFILE].fields["grade"]
    fall = replace(grade, name="fall", about=About(tr("Descent"), grade.about.unit))
    return {
        SECTIONS: [*_more_section_columns(), *posts],
        PROFILE: [
            *posts,
            _number("level_m", tr("Elevation"), METRES),
            _number("start_level_m", tr("Elevation at the start"), METRES),
            _number("end_level_m", tr("Elevation at the end"), METRES),
            fall,
            _choice("slope", tr("Rise or fall"), Slope),
            tables()["wagons"].fields["direction"],
        ],
        "wagons": [
            _number("gross_t", tr("Gross mass of a wagon"), TONNES),
            _number("load_t", tr("Mass of a wagon's load"), TONNES),
            Field("count", About(tr("Wagons in the train")), Kind.NUMBER, None),
            *(tables()["wagon_types"].fields[name] for name in ("capacity_t", "running_gear")),
        ],
        "flows": [Field("odd_trains", About(tr("Odd trains a day")), Kind.NUMBER, None)],
        "forecast": [
            _number("even_mt", tr("Even direction's tonnes"), MT_A_YEAR),
            _number("odd_mt", tr("Odd direction's tonnes"), MT_A_YEAR),
        ],
        "processing_log": [
            Field("start", About(tr("Start of the work"), clock=True), Kind.CLOCK, None),
            Field("end", About(tr("End of the work"), clock=True), Kind.CLOCK, None),
        ],
        TIMETABLE: [
            _number("dwell_min", tr("Dwell"), MIN),
            _text("from_station", tr("Station of departure")),
            _text("to_station", tr("Station of arrival")),
            _choice("event", tr("Arrival or departure"), Event),
        ],
        TRAIN_LOG: [
            _text("date", tr("Date")),
            _text("arrival_date", tr("Date of arrival")),
            _text("departure_date", tr("Date of departure")),
        ],
    }


def _more_section_columns() -> list[Field]:
    """Other ways to give the sections: by one name, by stations, or a direction to a row."""
    section, station = tables()[SECTIONS].fields, tables()["stations"].fields
    time = section["even_min"]
    return [
        _text("section", tr("Section")),
        replace(station["name"], name="station"),
        replace(time, name="either_min", about=replace(time.about, label=tr("Running time"))),
        tables()["wagons"].fields["direction"],
        tables()["flows"].fields["category"],
        *(settings()[key].field for key in BOTH_WAYS),
        *(field for name, field in station.items() if name != "name"),
    ]


@cache
def table_kinds() -> Mapping[str, TableKind]:
    found, more_columns = {}, _more_columns()
    for key, table in tables().items():
        keys = {name for name, field in table.fields.items() if field.about.key}
        more = {field.name: field for field in more_columns.get(key, ())}
        keys -= _SPARED_KEYS.get(key, set())
        found[key] = TableKind(
            key, table.about.title, FrozenDict({**table.fields, **more}), frozenset(keys)
        )
    columns = (
        _text("setting", tr("Setting")),
        _text("value", tr("Value")),
        _text("key", tr("Key")),
        _text("unit", tr("Unit")),
    )
    fields = FrozenDict({field.name: field for field in columns})
    found[SETTINGS] = TableKind(SETTINGS, tr("Settings"), fields, frozenset({"setting", "value"}))
    return FrozenDict(found)


@cache
def setting_names() -> TableKind:
    """The settings as if they were columns, to match the names in a table of settings."""
    fields = FrozenDict({key: setting.field for key, setting in settings().items()})
    return TableKind("setting names", tr("Settings"), fields, frozenset())
