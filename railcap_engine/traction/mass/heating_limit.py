"""The heaviest train whose motors stay within their allowed heating.

At full effort a lighter train can run hotter, since it climbs faster on a weakened field. A driver
would ease off, so the trains tried here use only the effort that holds the design speed.
"""

from functools import cache
from typing import NamedTuple

from railcap_engine.i18n import tr
from railcap_engine.model.fields.units import TONNES
from railcap_engine.model.problems import Place, Problem, error
from railcap_engine.model.profile import Profile
from railcap_engine.traction.formulas import MASS_STEP_T
from railcap_engine.traction.mass.run_limit import heaviest_passing_t, surely_braked
from railcap_engine.traction.run.heating import Heating, heating_of
from railcap_engine.traction.run.integrator import Stall
from railcap_engine.traction.run.route import Route
from railcap_engine.traction.run.stages import Course
from railcap_engine.traction.train import locomotive_figures
from railcap_engine.traction.train.assembly import Train
from railcap_engine.working import DERIVED, Figure


class HeatingLimit(NamedTuple):
    mass: Figure | None
    rise: Figure | None
    """The peak with the lighter of that mass and the train's own."""
    problems: tuple[Problem, ...] = ()


def heating_limit(train: Train, route: Route, profile: Profile) -> HeatingLimit:
    """`train` has heating data, and the mass that the other limits allow."""

    @cache
    def eased(mass_t: float) -> Heating | None:
        try:
            return heating_of(
                surely_braked(Course.eased_run, train.with_mass(mass_t), route, profile)
            )
        except Stall:
            return None

    def passes(mass_t: int) -> bool:
        return (heating := eased(mass_t)) is not None and heating.excess_c <= 0

    limit_t = heaviest_passing_t(passes, train.wagons_t)
    passing, failing = eased(limit_t) if limit_t else None, eased(limit_t + MASS_STEP_T)
    if passing is None:
        message = tr(
            "Even the lightest train overheats the motors. Check the allowed rise and the "
            "heating table, or add a locomotive."
        )
        return HeatingLimit(None, None, (error(message, Place("motor_rise_limit_c")),))
    speed = locomotive_figures.design_speed(train.haulage)

    def peak(mass_t: float, heating: Heating) -> Figure:
        inputs = {"mass": Figure(tr("Mass"), "Q", mass_t, TONNES), "v": speed}
        name = tr("Peak winding rise with {mass:.0f} t", mass=mass_t)
        return heating.peak(name, inputs, route.track.line_km(heating.peak_m))

    inputs = {"limit": passing.limit, "passing": peak(limit_t, passing)}
    note = tr("A heavier train stalls before its motors overheat.")
    if failing:
        inputs["failing"] = peak(limit_t + MASS_STEP_T, failing)
        note = tr(
            "The heaviest train within the allowed rise, with the effort that holds the "
            "design speed."
        )
    name = tr("Mass by {limit}", limit=tr("motor heating"))
    mass = Figure(name, tr("Q_heat"), limit_t, TONNES, "", inputs, DERIVED, note=note)
    standard_t = min(limit_t, train.wagons_t)
    own = eased(standard_t)
    return HeatingLimit(mass, peak(standard_t, own) if own else None)
