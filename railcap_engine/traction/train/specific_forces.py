"""The train's specific forces by speed on level track: under power, coasting and braking."""

from dataclasses import dataclass

from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.units import KMH, N_PER_KN
from railcap_engine.model.rolling_stock import BrakeShoes
from railcap_engine.traction import formulas
from railcap_engine.traction.mass.standard import Standard
from railcap_engine.traction.train import locomotive_figures
from railcap_engine.traction.train.braking import emergency_force
from railcap_engine.working import TEXTBOOK, Figure, calculated, given

_SPEED_STEP_KMH = 10
_USUAL_TOP_SPEED_KMH = 100


@dataclass(frozen=True)
class SpecificForces:
    speed: Figure
    effort: Figure
    """In kN; the rest are in N/kN."""
    locomotive_resistance: Figure
    wagon_resistance: Figure
    accelerating: Figure
    coasting: Figure
    planned_braking: Figure | None
    emergency_braking: Figure | None
    """On the shoes alone, with the resistance. None while composite shoes have no ratio."""


def specific_forces(standard: Standard) -> list[SpecificForces]:
    """Of the standard train: every 10 km/h, at the design speed and at the top speed."""
    top = standard.train.top_speed_kmh
    top = _USUAL_TOP_SPEED_KMH if top == float("inf") else top
    speeds = {*range(0, int(top), _SPEED_STEP_KMH), top, min(standard.basis.speed.value, top)}
    norm = standard.norm
    return [_at(standard, norm, Figure(tr("Speed"), "v", speed, KMH)) for speed in sorted(speeds)]


def _force(name: Label, symbol: Label, formula: str, **inputs: Figure) -> Figure:
    return calculated(name, symbol, N_PER_KN, formula, inputs, TEXTBOOK, decimals=2)


def _at(standard: Standard, mass: Figure, speed: Figure) -> SpecificForces:
    stock, haulage = standard.stock, standard.haulage
    loco = locomotive_figures.haulage_mass(stock, haulage)
    wagons = locomotive_figures.with_weather(stock, standard.mix.resistance_at(speed))

    def of_train(name: Label, symbol: Label, own: Figure) -> Figure:
        formula = "(own * loco + wagons * mass) / (loco + mass)"
        return _force(name, symbol, formula, own=own, loco=loco, wagons=wagons, mass=mass)

    powered = locomotive_figures.haulage_resistance(stock, haulage, speed)
    idle = locomotive_figures.haulage_resistance(stock, haulage, speed, is_coasting=True)
    effort = locomotive_figures.greatest_effort(stock, haulage, speed)
    accelerating = _force(
        tr("Accelerating force"),
        tr("f_net"),
        expression_of(formulas.specific_force, "effort", "loco + mass", "g") + " - w",
        effort=effort,
        loco=loco,
        mass=mass,
        g=given(stock, "gravity_ms2"),
        w=of_train(tr("Train's resistance"), "w_0", powered),
    )
    coasting = of_train(tr("Train's coasting resistance"), tr("w_coast"), idle)
    planned = emergency = None
    if stock.brake_shoes is BrakeShoes.CAST_IRON or stock.braking_ratio:
        shoes, share = emergency_force(standard.train, speed), given(stock, "planned_braking_share")
        planned = _force(
            tr("Planned braking"), tr("f_service"), "k * b + w", k=share, b=shoes, w=coasting
        )
        emergency = _force(tr("Emergency braking"), tr("f_brake"), "b + w", b=shoes, w=coasting)
    return SpecificForces(
        speed, effort, powered, wagons, accelerating, coasting, planned, emergency
    )
