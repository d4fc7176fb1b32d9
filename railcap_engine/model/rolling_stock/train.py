"""The group of settings and tables that describes the train."""

from dataclasses import replace
from typing import Annotated

from railcap_engine.i18n import Text, tr
from railcap_engine.model.fields.declaration import AUTO, About, AboutTable, Choice, Record
from railcap_engine.model.fields.units import (
    PERCENT,
    TONNES,
    TONNES_PER_METRE,
)
from railcap_engine.model.rolling_stock.locomotives import (
    RISE_LIMIT,
    EffortPoint,
    HeatingPoint,
    Locomotive,
)
from railcap_engine.model.rolling_stock.shared_fields import (
    factor_field,
    force_field,
    speed_field,
)
from railcap_engine.model.rolling_stock.wagons import ReadyMix, ShareBasis, WagonShare, WagonType

METRES_PER_S2 = tr("m/s²")


class ResistanceSet(Choice):
    OF_1985 = "1985"
    OF_2016 = "2016"


class Rails(Choice):
    JOINTED = "jointed", tr("jointed"), "звеньевые"
    WELDED = "welded", tr("welded"), "бесстыковые"


class BrakeShoes(Choice):
    CAST_IRON = "cast-iron", tr("cast iron")
    COMPOSITE = "composite", tr("composite")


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
    even_kmh: Annotated[float | None, replace(speed_field(tr("Even")), key=True)] = None
    odd_kmh: Annotated[float | None, replace(speed_field(tr("Odd")), key=True)] = None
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
        int, About(tr("Locomotives at the head"), symbol=tr("n_loco"), at_least=1, at_most=6)
    ] = 1
    pusher: Annotated[
        str, _locomotive_name(tr("Pusher"), tr("A locomotive at the rear. Empty: none."))
    ] = ""
    without_wagons: Annotated[
        bool, About(tr("Run without wagons"), hint=tr("A light engine or a multiple unit."))
    ] = False
    ready_mix: Annotated[
        ReadyMix | None,
        About(tr("Ready mix"), hint=tr("Typical wagons, used while the Wagon mix table is empty.")),
    ] = None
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
        float, factor_field(tr("Resistance factor"), "k_w", 0.5, 3, tr("For wind and cold."))
    ] = 1
    effort_factor: Annotated[
        float, factor_field(tr("Effort factor"), "k_F", 0.1, 1.5, tr("For heat, height or wear."))
    ] = 1
    rotating_mass_factor: Annotated[
        float,
        factor_field(tr("Rotating mass factor"), "ξ", 1, 1.5, tr("The inertia of the wheels.")),
    ] = 1.06
    gravity_ms2: Annotated[
        float, About(tr("Gravity"), METRES_PER_S2, "g", at_least=9.7, at_most=10)
    ] = 9.81
    train_speed_kmh: Annotated[
        float | None,
        replace(
            speed_field(tr("Train's top speed"), "v_max"),
            hint=tr("Empty: 80 km/h with freight wagons, or else the locomotive's top speed."),
            fallback=AUTO,
        ),
    ] = None
    brake_shoes: Annotated[BrakeShoes, About(tr("Brake shoes"))] = BrakeShoes.CAST_IRON
    braking_ratio: Annotated[
        float | None,
        replace(
            factor_field(
                tr("Braking ratio"),
                tr("θ"),
                0.02,
                1.5,
                tr("Empty: 0.33, for a loaded train on cast iron. Composite shoes need their own."),
            ),
            fallback=AUTO,
        ),
    ] = None
    planned_braking_share: Annotated[
        float,
        factor_field(
            tr("Planned braking share"),
            tr("k_brake"),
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
            tr("a_brake"),
            at_least=0.02,
            at_most=3,
            hint=tr("Replaces the braking forces in the run. Empty: the forces are used."),
        ),
    ] = None
    coupler_start_kn: Annotated[
        float, force_field(tr("Coupler limit at a start"), tr("F_max,start"))
    ] = 930
    coupler_motion_kn: Annotated[
        float, force_field(tr("Coupler limit in motion"), tr("F_max,run"))
    ] = 1275
    motor_rise_limit_c: Annotated[
        float | None,
        replace(
            RISE_LIMIT,
            hint=tr("Lower it for hot air. Empty: each locomotive's own."),
            fallback=AUTO,
        ),
    ] = None
    efficiency: Annotated[
        float | None,
        replace(
            factor_field(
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
        factor_field(
            tr("Regenerated share"),
            tr("η_r"),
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
    motor_heating: Annotated[
        tuple[HeatingPoint, ...],
        AboutTable(tr("Motor heating"), ("тепловая характеристика", "тепловые характеристики")),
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
        return not (self.locomotive or self.ready_mix) and all(row.is_blank for row in rows)

    @property
    def has_wagons(self) -> bool:
        """A mix is typed, or a ready one is chosen."""
        return any(not row.is_blank for row in self.wagons) or self.ready_mix is not None
