"""Units as headings and cells spell them, and the factors between them."""

import re
from functools import cache
from typing import NamedTuple

from railcap_engine.files.importing.headings.words import one_script, romanised
from railcap_engine.i18n import in_language
from railcap_engine.model.fields.declaration import Field, Kind
from railcap_engine.model.fields.values import fold

_KN_PER_TONNE_FORCE = 9.80665


class Unit(NamedTuple):
    name: str
    dimension: str
    size: float


MINUTES = Unit("min", "time", 1)
HOURS_MINUTES = Unit("h:mm", "time", 1)
MINUTES_SECONDS = Unit("mm:ss", "time", 1)
KILOMETRES = Unit("km", "length", 1000)
METRES = Unit("m", "length", 1)
PICKETS = Unit("pk", "length", 100)
PER_CENT = Unit("%", "ratio", 0.01)
PER_MILLE = Unit("‰", "ratio", 0.001)
_TONNES = Unit("t", "mass", 1)
_TONNE_FORCE = Unit("tf", "force", _KN_PER_TONNE_FORCE)
_PLAIN_NUMBER = Unit("", "ratio", 1)

_HOUR = r"(?:hh?|hrs?|hours?|ч|чч|час\w*|soat\w*)"
_MINUTE = r"(?:mins?|minut\w*|мин|daq|daqiqa\w*)"
_SECOND = r"(?:ss?|secs?|seconds?|sek|sekund\w*|soniya\w*)"
_TONNE = r"(?:t|tonn\w*)\.?(?: netto)?"
_A_YEAR = r"(?: ?(?:/|v |a )? ?(?:year|god|g|yil\w*))?"
_AND = r"(?:[ .:,/-]+(?:and |и |va )?)"
_SPELLINGS = {
    HOURS_MINUTES: rf"{_HOUR}{_AND}(?:mm|{_MINUTE})(?:{_AND}{_SECOND})?",
    MINUTES_SECONDS: rf"(?:mm|{_MINUTE}){_AND}{_SECOND}",
    Unit("km/h", "speed", 1): rf"km ?/ ?(?:{_HOUR}|s)|kmh|kph",
    Unit("m/s", "speed", 3.6): rf"m ?/ ?{_SECOND}",
    Unit("N/kN", "specific force", 1): r"n ?/ ?kn|(?:kgf|kgs|kg) ?/ ?ts?",
    Unit("t/m", "mass per length", 1): r"ts? ?/ ?m",
    MINUTES: rf"{_MINUTE}(?:\.? ?/ ?(?:sut\w*|day))?",
    Unit("h", "time", 60): _HOUR,
    Unit("s", "time", 1 / 60): _SECOND,
    KILOMETRES: r"km ?\+ ?m|km|kilomet\w*",
    METRES: r"m|metr|metres?|meters?|metrax|metrov|metri|metrda",
    Unit("ft", "length", 0.3048): r"ft|feet|fut\w*",
    Unit("mm", "length", 0.001): r"mm",
    Unit("miles", "length", 1609.344): r"mi|miles?",
    Unit("mph", "speed", 1.609344): r"mph",
    _TONNES: r"(?:t|tn|tonn\w*|tons?)(?: ?/ ?(?:os|axle|oq))?",
    Unit("kg", "mass", 0.001): r"kg",
    Unit(
        "kt", "mass", 1000
    ): rf"(?:kt|(?:000|thousand) ?{_TONNE}|tis\.? ?{_TONNE}|ming {_TONNE}){_A_YEAR}",
    Unit("Mt", "mass", 1e6): rf"(?:mtpa|mt|(?:mln|million|m)\.? ?{_TONNE}){_A_YEAR}",
    Unit("kN", "force", 1): r"kn",
    Unit("N", "force", 0.001): r"n",
    Unit("kgf", "force", _KN_PER_TONNE_FORCE / 1000): r"kgf|kgs|kgk",
    _TONNE_FORCE: r"tf|ts",
    Unit("kW", "power", 1): r"kw|kvt",
    Unit("MW", "power", 1000): r"mw|mvt",
    Unit("hp", "power", 0.73549875): r"hp|l\.? ?s|ot kuchi",
    PER_MILLE: r"‰|% ?[o0]|[o0]/(?:oo|00)|promill?e|per ?mille?",
    PER_CENT: r"%|per ?cent|prosentax|foizda",
    _PLAIN_NUMBER: r"dol[ia]x? ed\w*|v dolyax|fraction",
    Unit("pieces", "ratio", 1): r"шт|штук|dona|pcs",
    Unit("wagons", "count", 1): r"(?:usl\.? ?|uslovnix )vag\w*",
}
# A unit follows a comma, a bracket or "in", or is the last word; "4050 t" is a figure, not a unit.
_BEFORE_UNIT = re.compile(r"[,;(\[]|\b(?:in|в)\b")
_LAST_WORD = re.compile(r"(?<=[^\d\s])[ _]+(?=[^\s_]+$)|(?<=[^\W\d])(?=[%‰]$)")
_SPLIT_UNIT = re.compile(r"(?<![^\W_])(k|km|к)[ _]([nwhн]|вт)$")  # "k N", "km_h"
_TRIMMED = " .)]"


@cache
def _patterns() -> tuple[tuple[re.Pattern[str], Unit], ...]:
    return tuple((re.compile(romanised(spelled)), unit) for unit, spelled in _SPELLINGS.items())


def unit_named(text: str) -> Unit | None:
    if fold(text).endswith("'"):  # t' is a running time
        return None
    latin = romanised(fold(one_script(text))).strip(_TRIMMED)
    return next((unit for pattern, unit in _patterns() if pattern.fullmatch(latin)), None)


def units_like(field: Field) -> list[Unit]:
    """The units in which a field's figures may be given."""
    own = unit_of(field)
    known = (*_SPELLINGS, PICKETS)
    return [unit for unit in known if own and unit.dimension == own.dimension]


def split_units(text: str) -> tuple[str, tuple[Unit, ...]]:
    """One level of a heading less its units, and those units."""
    folded = _SPLIT_UNIT.sub(r"\1\2", fold(one_script(text)))
    if folded.rstrip(".") in ("ч", "н", "t", "n", "с"):  # even, odd, a symbol or "from"
        return folded.replace("с", "from"), ()
    pieces = [piece.strip() for piece in _BEFORE_UNIT.split(folded)]
    if len(pieces) > 1 and (both := unit_named(f"{pieces[-2]} {pieces[-1]}")) and pieces[-2]:
        return " ".join(pieces[:-2]), (both,)
    kept, units = [], []
    for position, piece in enumerate(pieces):
        unit = unit_named(piece) if position or len(pieces) == 1 or len(piece) > 1 else None
        parts = [] if unit else _LAST_WORD.split(piece)
        if len(parts) == 2 and parts[1].rstrip(".") not in ("ч", "н"):
            unit = unit_named(parts[1])
        if unit:
            units.append(unit)
        kept.append((parts[0] if parts else "") if unit else piece)
    return " ".join(kept).strip(), tuple(units)


@cache
def unit_of(field: Field) -> Unit | None:
    """The unit that a numeric field is kept in."""
    if field.kind not in (Kind.NUMBER, Kind.WHOLE):
        return None
    if field.about.unit is None:
        return _PLAIN_NUMBER
    with in_language("en"):
        return unit_named(str(field.about.unit))


def factor(unit: Unit, field: Field) -> float | None:
    """What turns a number in `unit` into the field's own; None if they measure different things."""
    own = unit_of(field)
    if own is None:
        return 1 if field.kind is Kind.CLOCK and unit.dimension == "time" else None
    if unit.dimension == own.dimension:
        return unit.size / own.size
    # Railway tables give a load in kN or tonnes-force, and a force in plain kg or tonnes.
    if (unit.dimension, own) == ("force", _TONNES):
        return unit.size / _TONNE_FORCE.size
    if (unit.dimension, own.dimension) == ("mass", "force"):
        return unit.size * _TONNE_FORCE.size / own.size
    return None
