"""Wagon types, and the mix of them that a train is made of."""

from dataclasses import replace
from typing import Annotated

from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import About, Choice, Record
from railcap_engine.model.fields.units import (
    PERCENT,
    TONNES,
)
from railcap_engine.model.line import Direction
from railcap_engine.model.rolling_stock.shared_fields import (
    LENGTH,
    OWN_A,
    OWN_B,
    OWN_C,
    factor_field,
)


class RunningGear(Choice):
    ROLLER = "roller", tr("roller bearings"), "роликовые", "качения"
    PLAIN = "plain", tr("plain bearings"), "скольжения"
    COACH = "coach", tr("passenger coach"), "пассажирский"


class ShareBasis(Choice):
    COUNT = "count", tr("by count")
    MASS = "mass", tr("by mass")


class ReadyMix(Choice):
    """The bundled mixes."""

    LOADED = "loaded", tr("loaded wagons"), "гружёные", "гружёный"
    EMPTY = "empty", tr("empty wagons"), "порожние", "порожний"
    CONTAINERS = "containers", tr("containers"), "контейнерный"
    MIXED = "mixed", tr("loaded and empty"), "комбинированный"
    LOADED_EVEN = "loaded-even", tr("loaded even, empty odd")
    LOADED_ODD = "loaded-odd", tr("loaded odd, empty even")


_AXLES = About(
    tr("Axles"), symbol=tr("n_axle"), at_least=2, at_most=32, aliases=("осность", "число осей")
)
_TARE = About(tr("Tare"), TONNES, tr("q_tare"), at_least=1, at_most=500, aliases=("масса тары",))
_FROM_TYPE = tr("Empty: from the wagon type of this name.")
_BOTH_WAYS = About(tr("Direction"), hint=tr("Empty: both directions."), fallback=tr("both"))


class WagonType(Record):
    """What the rows of the mix that bear this name have in common."""

    name: Annotated[str, About(tr("Type name"), key=True, names="wagon type")] = ""
    axles: Annotated[int | None, _AXLES] = None
    length_m: Annotated[float | None, LENGTH] = None
    tare_t: Annotated[float | None, _TARE] = None
    capacity_t: Annotated[
        float | None, About(tr("Load capacity"), TONNES, tr("q_cap"), at_least=1, at_most=600)
    ] = None
    running_gear: Annotated[RunningGear, About(tr("Running gear"))] = RunningGear.ROLLER
    resistance_a: Annotated[float | None, OWN_A] = None
    resistance_b: Annotated[float | None, OWN_B] = None
    resistance_c: Annotated[float | None, OWN_C] = None
    status: Annotated[str, About(tr("Status"), hint=tr("Where these figures come from."))] = ""


class WagonShare(Record):
    """Wagons of one type and load in a direction's trains."""

    name: Annotated[
        str, About(tr("Wagon type"), key=True, refers_to="wagon type", aliases=("род вагона",))
    ] = ""
    direction: Annotated[Direction | None, _BOTH_WAYS] = None
    share_percent: Annotated[
        float | None,
        About(tr("Share"), PERCENT, "s", at_least=0, at_most=100, key=True, aliases=("доля",)),
    ] = None
    axles: Annotated[int | None, replace(_AXLES, hint=_FROM_TYPE)] = None
    axle_load_t: Annotated[
        float | None,
        About(
            tr("Axle load"),
            TONNES,
            "q_0",
            at_least=1,
            at_most=45,
            hint=tr("Gross. Empty: from the tare, the load capacity and its use."),
            aliases=("нагрузка на ось", "осевая нагрузка", "масса на ось"),
        ),
    ] = None
    length_m: Annotated[float | None, replace(LENGTH, hint=_FROM_TYPE)] = None
    tare_t: Annotated[float | None, replace(_TARE, hint=_FROM_TYPE)] = None
    capacity_use: Annotated[
        float | None,
        factor_field(
            tr("Capacity use"),
            tr("K_use"),
            0,
            1,
            tr("The load over the type's load capacity: 0 is empty, 1 is full."),
        ),
    ] = None
