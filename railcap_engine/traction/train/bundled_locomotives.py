"""The bundled locomotives, and the tables of those that have them."""

import json
import math
from functools import cache
from typing import NamedTuple

from railcap_engine.i18n import Label, Text
from railcap_engine.model.fields.values import fold
from railcap_engine.model.rolling_stock import EffortPoint, HeatingPoint, Locomotive
from railcap_engine.resources import resource_path

_LATIN = str.maketrans("бвеклмпстэ", "bveklmpste")  # ВЛ80С is VL80S
_RATING = ("mass_t", "design_speed_kmh", "design_effort_kn", "starting_effort_kn")
_SAME_RATING = 0.005


class BundledTables(NamedTuple):
    status: Label = ""
    efforts: tuple[EffortPoint, ...] = ()
    heating: tuple[HeatingPoint, ...] = ()


@cache
def bundled_locomotives() -> tuple[Locomotive, ...]:
    """Each `status` is English that stands in the catalogues: show it as `Text(status)`."""
    rows = json.loads(resource_path("locomotives.json").read_bytes())
    return tuple(
        Locomotive(**row | {key: row[key].removeprefix("_:") for key in ("name", "status")})
        for row in rows
    )


def shown_name(name: str) -> Label:
    """A bundled locomotive's name in the reader's script. Any other name is the user's own."""
    return Text(name) if any(name == one.name for one in bundled_locomotives()) else name


@cache
def bundled_tables(name: str) -> BundledTables:
    """Of the bundled locomotive with exactly this name. Empty where it has none."""
    listed = json.loads(resource_path("characteristics.json").read_bytes())
    if name not in listed:
        return BundledTables()
    entry = listed[name]
    measured, times = listed[entry.get("like", name)], entry.get("times", 1)
    efforts = (
        EffortPoint(
            locomotive=name,
            speed_kmh=speed,
            effort_kn=round(effort * times, 2),
            current_a=current[0] if current else None,
        )
        for speed, effort, *current in measured["efforts"]
    )
    heating = (
        HeatingPoint(locomotive=name, current_a=current, steady_rise_c=rise, time_constant_min=time)
        for current, rise, time in measured["heating"]
    )
    return BundledTables(Text(entry["status"].removeprefix("_:")), tuple(efforts), tuple(heating))


def bundled_twin(locomotive: Locomotive) -> Locomotive | None:
    """The bundled locomotive that this one is: it has that name, and no rating that differs."""

    def agrees(bundled: Locomotive, field: str) -> bool:
        own = getattr(locomotive, field)
        return own is None or math.isclose(own, getattr(bundled, field), rel_tol=_SAME_RATING)

    key = name_key(locomotive.name)
    namesakes = (one for one in bundled_locomotives() if name_key(one.name) == key)
    return next((one for one in namesakes if all(agrees(one, f) for f in _RATING)), None)


def name_key(name: str) -> str:
    """What two spellings of one locomotive's name have in common."""
    return fold(name).translate(_LATIN).replace(" ", "")
