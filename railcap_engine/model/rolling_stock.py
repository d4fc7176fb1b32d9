"""Locomotives, wagons and the train that they make."""

from dataclasses import replace
from typing import Annotated

from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import AUTO, About, AboutTable, Choice, Record
from railcap_engine.model.fields.units import (
    KMH,
    KN,
    KW,
    METRES,
    N_PER_KN,
    PERCENT,
    TONNES,
    TONNES_PER_METRE,
)
from railcap_engine.model.line import Direction, TractionKind

METRES_PER_S2 = tr("m/s²")


class ResistanceSet(Choice):
    OF_1985 = "1985"
    OF_2016 = "2016"


class Rails(Choice):
    JOINTED = "jointed", tr("jointed"), "звеньевые"
    WELDED = "welded", tr("welded"), "бесстыковые"


class Adhesion(Choice):
    NONE = "none", tr("not applied")
    AC_ELECTRIC = "ac-electric", tr("VL series, AC")
    DIESEL = "diesel", tr("diesel")


class RunningGear(Choice):
    ROLLER = "roller", tr("roller bearings"), "роликовые", "качения"
    PLAIN = "plain", tr("plain bearings"), "скольжения"
    COACH = "coach", tr("passenger coach"), "пассажирский"


class ShareBasis(Choice):
    COUNT = "count", tr("by count")
    MASS = "mass", tr("by mass")


class BrakeShoes(Choice):
    CAST_IRON = "cast-iron", tr("cast iron")
    COMPOSITE = "composite", tr("composite")


def _force(label: Text, symbol: Text | str, *aliases: str) -> About:
    return About(label, KN, symbol, at_least=1, at_most=10_000, aliases=aliases)


def _speed(label: Text, symbol: Text | str = "v", *aliases: str) -> About:
    return About(label, KMH, symbol, at_least=1, at_most=400, aliases=aliases)


def _factor(label: Text, symbol: Text | str, low: float, high: float, hint: Text) -> About:
    return About(label, symbol=symbol, at_least=low, at_most=high, hint=hint)


_OWN = tr("Its own resistance A + B·v + C·v² in N/kN, v in km/h. Empty: the usual formula.")
_OWN_A = About(tr("Resistance A"), N_PER_KN, "A", at_least=0, at_most=50, hint=_OWN)
_OWN_B = About(tr("Resistance B"), symbol="B", at_least=0, at_most=1, hint=_OWN)
_OWN_C = About(tr("Resistance C"), symbol="C", at_least=0, at_most=0.02, hint=_OWN)
_AXLES = About(tr("Axles"), symbol="n", at_least=2, at_most=32, aliases=("осность", "число осей"))
_LENGTH = About(tr("Length"), METRES, "l", at_least=2, at_most=500, aliases=("длина вагона",))
_TARE = About(tr("Tare"), TONNES, tr("q_tare"), at_least=1, at_most=500, aliases=("масса тары",))
_FROM_TYPE = tr("Empty: from the wagon type of this name.")
_BOTH_WAYS = About(tr("Direction"), hint=tr("Empty: both directions."), fallback=tr("both"))


class Locomotive(Record):
    name: Annotated[
        str,
        About(
            tr("Locomotive"), key=True, names="locomotive", aliases=("серия локомотива", "серия")
        ),
    ] = ""
    traction: Annotated[TractionKind, About(tr("Traction"))] = TractionKind.ELECTRIC
    mass_t: Annotated[
        float | None,
        About(
            tr("Mass"),
            TONNES,
            "P",
            at_least=5,
            at_most=3000,
            key=True,
            aliases=("расчетная масса", "масса локомотива", "вес", "og'irligi"),
        ),
    ] = None
    length_m: Annotated[
        float | None, replace(_LENGTH, symbol=tr("l_loco"), aliases=("длина локомотива",))
    ] = None
    design_speed_kmh: Annotated[float | None, _speed(tr("Design speed"))] = None
    design_effort_kn: Annotated[float | None, _force(tr("Design effort"), tr("F_design"))] = None
    starting_effort_kn: Annotated[
        float | None, _force(tr("Starting effort"), tr("F_start"), "сила тяги при трогании с места")
    ] = None
    top_speed_kmh: Annotated[
        float | None, _speed(tr("Top speed"), "v_max", "конструкционная скорость")
    ] = None
    power_kw: Annotated[float | None, About(tr("Power"), KW, "N", at_least=10, at_most=1e5)] = None
    electric_brake_kn: Annotated[
        float | None, replace(_force(tr("Electric brake"), "B"), at_least=0)
    ] = None
    status: Annotated[str, About(tr("Status"), hint=tr("Where these figures come from."))] = ""
    adhesion: Annotated[
        Adhesion | None,
        About(
            tr("Adhesion formula"),
            hint=tr("Empty: the diesel formula for a diesel, and none for an electric."),
            fallback=AUTO,
        ),
    ] = None
    resistance_a: Annotated[float | None, _OWN_A] = None
    resistance_b: Annotated[float | None, _OWN_B] = None
    resistance_c: Annotated[float | None, _OWN_C] = None


class EffortPoint(Record):
    locomotive: Annotated[
        str,
        About(
            tr("Locomotive"),
            refers_to="locomotive",
            hint=tr("Empty: the first of the project's locomotives."),
        ),
    ] = ""
    speed_kmh: Annotated[float | None, replace(_speed(tr("Speed")), at_least=0, key=True)] = None
    effort_kn: Annotated[
        float | None, replace(_force(tr("Tractive effort"), "F", "effort"), at_least=0, key=True)
    ] = None


class WagonType(Record):
    """What the rows of the mix that bear this name have in common."""

    name: Annotated[str, About(tr("Type name"), key=True, names="wagon type")] = ""
    axles: Annotated[int | None, _AXLES] = None
    length_m: Annotated[float | None, _LENGTH] = None
    tare_t: Annotated[float | None, _TARE] = None
    capacity_t: Annotated[
        float | None, About(tr("Load capacity"), TONNES, tr("q_cap"), at_least=1, at_most=600)
    ] = None
    running_gear: Annotated[RunningGear, About(tr("Running gear"))] = RunningGear.ROLLER
    resistance_a: Annotated[float | None, _OWN_A] = None
    resistance_b: Annotated[float | None, _OWN_B] = None
    resistance_c: Annotated[float | None, _OWN_C] = None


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
    length_m: Annotated[float | None, replace(_LENGTH, hint=_FROM_TYPE)] = None
    tare_t: Annotated[float | None, replace(_TARE, hint=_FROM_TYPE)] = None
    capacity_use: Annotated[
        float | None,
        _factor(
            tr("Capacity use"),
            tr("K_use"),
            0,
            1,
            tr("The load over the type's load capacity: 0 is empty, 1 is full."),
        ),
    ] = None


class SpeedByMass(Record):
    """The average speed of a train of this mass, as measured or calculated elsewhere."""

    mass_t: Annotated[
        float | None,
        About(
            tr("Mass"),
            TONNES,
            "Q",
            at_least=20,
            at_most=50_000,
            key=True,
            aliases=("масса поезда", "масса состава", "вес поезда", "gross weight"),
        ),
    ] = None
    even_kmh: Annotated[float | None, replace(_speed(tr("Even")), key=True)] = None
    odd_kmh: Annotated[float | None, replace(_speed(tr("Odd")), key=True)] = None
    locomotive: Annotated[
        str,
        About(
            tr("Locomotive"),
            refers_to="locomotive",
            hint=tr("Empty: the first of the project's locomotives."),
            fallback=AUTO,
        ),
    ] = ""


def _locomotive_name(label: Text, hint: Text, fallback: Text | str = "") -> About:
    return About(label, hint=hint, fallback=fallback, refers_to="locomotive")


class RollingStock(Record):
    locomotive: Annotated[
        str,
        _locomotive_name(
            tr("Train locomotive"),
            tr("One of the project's locomotives, or of the bundled list. Empty: the first."),
            AUTO,
        ),
    ] = ""
    locomotive_count: Annotated[
        int, About(tr("Locomotives at the head"), symbol="n", at_least=1, at_most=6)
    ] = 1
    pusher: Annotated[
        str, _locomotive_name(tr("Pusher"), tr("A locomotive at the rear. Empty: none."))
    ] = ""
    without_wagons: Annotated[
        bool, About(tr("Run without wagons"), hint=tr("A light engine or a multiple unit."))
    ] = False
    wagon_shares: Annotated[ShareBasis, About(tr("Wagon shares"))] = ShareBasis.COUNT
    load_per_metre_t: Annotated[
        float | None,
        About(
            tr("Load per metre"),
            TONNES_PER_METRE,
            "p",
            at_least=0.2,
            at_most=20,
            hint=tr("Empty: the wagon mix's mass over its length."),
            fallback=AUTO,
        ),
    ] = None
    resistance: Annotated[ResistanceSet, About(tr("Resistance formulas"))] = ResistanceSet.OF_1985
    rails: Annotated[Rails, About(tr("Rails"))] = Rails.JOINTED
    resistance_factor: Annotated[
        float, _factor(tr("Resistance factor"), "k_w", 0.5, 3, tr("For wind and cold."))
    ] = 1
    effort_factor: Annotated[
        float, _factor(tr("Effort factor"), "k_F", 0.1, 1.5, tr("For heat, height or wear."))
    ] = 1
    rotating_mass_factor: Annotated[
        float, _factor(tr("Rotating mass factor"), "ξ", 1, 1.5, tr("The inertia of the wheels."))
    ] = 1.06
    gravity_ms2: Annotated[
        float, About(tr("Gravity"), METRES_PER_S2, "g", at_least=9.7, at_most=10)
    ] = 9.81
    train_speed_kmh: Annotated[
        float | None,
        replace(
            _speed(tr("Train's top speed"), "v_max"),
            hint=tr("Empty: the locomotive's top speed."),
            fallback=AUTO,
        ),
    ] = None
    brake_shoes: Annotated[BrakeShoes, About(tr("Brake shoes"))] = BrakeShoes.CAST_IRON
    braking_ratio: Annotated[
        float | None,
        replace(
            _factor(
                tr("Braking ratio"),
                "θ",
                0.02,
                1.5,
                tr("Empty: 0.33, for a loaded train on cast iron. Composite shoes need their own."),
            ),
            fallback=AUTO,
        ),
    ] = None
    planned_braking_share: Annotated[
        float,
        _factor(
            tr("Planned braking share"),
            "k",
            0.1,
            1,
            tr("Of the emergency force: 0.5 for a planned stop, 0.8 for full service."),
        ),
    ] = 0.5
    electric_braking: Annotated[bool, About(tr("Electric braking"))] = True
    deceleration_ms2: Annotated[
        float | None,
        About(
            tr("Constant deceleration"),
            METRES_PER_S2,
            "a",
            at_least=0.02,
            at_most=3,
            hint=tr("Replaces the braking forces in the run. Empty: the forces are used."),
        ),
    ] = None
    coupler_start_kn: Annotated[float, _force(tr("Coupler limit at a start"), "F_max")] = 930
    coupler_motion_kn: Annotated[float, _force(tr("Coupler limit in motion"), "F_max")] = 1275
    efficiency: Annotated[
        float | None,
        replace(
            _factor(
                tr("Locomotive efficiency"),
                "η",
                0.05,
                1,
                tr("Work at the rim over energy taken. Empty: 0.85 electric, 0.30 diesel."),
            ),
            fallback=AUTO,
        ),
    ] = None
    regenerated_share: Annotated[
        float,
        _factor(
            tr("Regenerated share"),
            "η_r",
            0,
            1,
            tr("The share of an electric's braking work that returns to the wire."),
        ),
    ] = 0
    best_mass_tolerance_percent: Annotated[
        float,
        About(
            tr("Best mass tolerance"),
            PERCENT,
            "δ",
            at_least=0,
            at_most=20,
            hint=tr("The heaviest mass whose v·Q is this near the top is the best."),
        ),
    ] = 0.5
    sweep_by_run: Annotated[
        bool,
        About(
            tr("Best mass from the run"),
            hint=tr("Take the speeds from runs over the profile, though a table is typed."),
        ),
    ] = False
    second_locomotive: Annotated[
        str,
        _locomotive_name(
            tr("Second train's locomotive"),
            tr("A second train is laid over the first once it has a locomotive or a mass."),
        ),
    ] = ""
    second_mass_t: Annotated[
        float | None,
        About(
            tr("Second train's mass"),
            TONNES,
            "Q",
            at_least=20,
            at_most=50_000,
            hint=tr("A second train is laid over the first once it has a locomotive or a mass."),
        ),
    ] = None

    locomotives: Annotated[tuple[Locomotive, ...], AboutTable(tr("Locomotives"))] = ()
    efforts: Annotated[
        tuple[EffortPoint, ...], AboutTable(tr("Effort tables"), ("тяговая характеристика",))
    ] = ()
    wagon_types: Annotated[tuple[WagonType, ...], AboutTable(tr("Wagon types"))] = ()
    wagons: Annotated[
        tuple[WagonShare, ...], AboutTable(tr("Wagon mix"), ("wagons", "вагоны"))
    ] = ()
    speed_by_mass: Annotated[tuple[SpeedByMass, ...], AboutTable(tr("Speed by mass"))] = ()

    @property
    def is_empty(self) -> bool:
        """No locomotive and no wagon has been entered or chosen."""
        rows = (*self.locomotives, *self.wagons)
        return not self.locomotive and all(row.is_blank for row in rows)
