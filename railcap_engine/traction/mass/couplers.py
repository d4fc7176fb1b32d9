"""Whether the couplers bear a train, and whether a mass is within the standard."""

from collections.abc import Iterator
from typing import NamedTuple

from railcap_engine.expressions import TOLERANCE, round_down, round_up
from railcap_engine.i18n import tr
from railcap_engine.model.fields.units import KN
from railcap_engine.model.problems import Place, Problem, warning
from railcap_engine.traction.formulas import MASS_STEP_T
from railcap_engine.traction.mass.standard import Limit, Standard
from railcap_engine.traction.train import locomotive_figures
from railcap_engine.traction.wording import in_direction
from railcap_engine.working import DERIVED, Figure, calculated, given, value_with


class CouplerLoad(NamedTuple):
    force: Figure
    limit: Figure
    is_start: bool

    @property
    def is_over(self) -> bool:
        return self.force.value > self.limit.value


def coupler_loads(standard: Standard, mass: Figure) -> list[CouplerLoad]:
    """The force behind the head locomotive: at a restart on the steepest grade, and in motion."""
    stock, basis = standard.stock, standard.basis
    pushers, g = standard.haulage.units[1:], given(stock, "gravity_ms2")
    loads = []
    for is_start in (True, False):
        grade = max(basis.grade, basis.stop_grade, key=float) if is_start else basis.grade
        resistance = standard.mix.starting_resistance if is_start else basis.wagon_resistance
        inputs = {"mass": mass, "g": g, "w": resistance, "grade": grade}
        text = "mass * g * (w + grade) / 1000"
        if pushers:
            inputs["pusher"] = pushers[0].entered("mass_t")
            inputs["push"] = (
                locomotive_figures.starting_effort(stock, pushers)
                if is_start
                else locomotive_figures.design_effort(stock, pushers, basis.speed, basis.radius)
            )
            text = "max(0, (mass + pusher) * g * (w + grade) / 1000 - push)"
        name = tr("Coupler force at a restart") if is_start else tr("Coupler force in motion")
        limit = given(stock, "coupler_start_kn" if is_start else "coupler_motion_kn")
        force = calculated(name, tr("F_coupler"), KN, text, inputs, DERIVED, decimals=0)
        loads.append(CouplerLoad(force, limit, is_start))
    return loads


def coupler_warnings(
    standard: Standard, mass_t: float, place: Place | None = None
) -> list[Problem]:
    """A warning for each coupler limit that wagons of this mass exceed."""
    warnings = []
    mass = Figure("", "Q", mass_t)
    for load in coupler_loads(standard, mass):
        if not load.is_over:
            continue
        # The force grows in a straight line with the mass.
        kn_a_tonne = (value_with(load.force, mass, mass_t + 1000) - load.force.value) / 1000
        excess_t = (load.force.value - load.limit.value) / kn_a_tonne
        values = {
            "mass": mass_t,
            "grade": load.force.inputs["grade"].value,
            "force": load.force.value,
            "limit": load.limit.value,
            "passing": max(round_down(mass_t - excess_t), 0),
        }
        message = (
            tr(
                "{mass:.0f} t restarting on {grade:.1f} ‰ puts {force:.0f} kN on a coupler that "
                "takes about {limit:.0f}. Put a pusher at the rear, or keep to {passing:.0f} t.",
                **values,
            )
            if load.is_start
            else tr(
                "{mass:.0f} t climbing {grade:.1f} ‰ puts {force:.0f} kN on a coupler that "
                "takes about {limit:.0f}. Put a pusher at the rear, or keep to {passing:.0f} t.",
                **values,
            )
        )
        warnings.append(
            warning(in_direction(standard.direction, message), place or Place("pusher"))
        )
    return warnings


def mass_warnings(
    standard: Standard, mass_t: float, place: Place | None = None
) -> Iterator[Problem]:
    """Each limit of the standard that this mass exceeds, then the couplers."""
    for limit, figure in standard.limits.items():
        if mass_t > figure.value + TOLERANCE and (
            not limit.is_stepped
            or limit is standard.binding
            or (limit is Limit.HEATING and mass_t >= figure.value + MASS_STEP_T)
        ):
            message = tr(
                "{mass:.0f} t is more than the {allowed:.0f} t allowed by {limit} with "
                "{locomotive}. Lighten the train, or see the Mass standard page.",
                mass=mass_t,
                allowed=min(round(figure.value), round_up(mass_t) - 1),
                limit=limit.label,
                locomotive=standard.haulage.name,
            )
            yield warning(in_direction(standard.direction, message), place)
    yield from coupler_warnings(standard, mass_t, place)
