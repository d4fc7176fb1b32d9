"""The energy that a run takes: the work at the rim over an efficiency, less what is returned."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from railcap_engine.i18n import tr
from railcap_engine.model.fields.units import TONNES
from railcap_engine.traction.run.departures import Departure
from railcap_engine.traction.run.speed_curve import SpeedCurve
from railcap_engine.traction.train.assembly import Train
from railcap_engine.working import DERIVED, Figure, calculated, given

KWH = tr("kWh")
KWH_PER_WORK = tr("kWh per 10⁴ t·km")
ELECTRIC_EFFICIENCY, DIESEL_EFFICIENCY = 0.85, 0.30


@dataclass(frozen=True)
class Energy:
    taken_kwh: Figure
    specific: Figure
    """Per 10⁴ gross t·km of wagons; for a train with none, of its own mass."""


def efficiency_of(train: Train) -> Figure:
    """Typed, or else the usual one, weighted between an electric and a diesel by their effort."""
    figure = given(train.stock, "efficiency")
    if train.stock.efficiency is None:
        units = train.haulage.units
        pulls = [unit.count * max(point.effort_kn for point in unit.points) or 1 for unit in units]
        usual = [ELECTRIC_EFFICIENCY if unit.is_electric else DIESEL_EFFICIENCY for unit in units]
        mean = sum(pulls) / sum(p / e for p, e in zip(pulls, usual, strict=True))
        return replace(figure, value=mean)
    return figure


def energy_of(
    departure: Departure, curve: SpeedCurve, places_m: list[float], lengths_km: Sequence[Figure]
) -> list[Energy]:
    """The energy between each of these places and the next."""
    train, work = departure.train, curve.work
    efficiency, returned = efficiency_of(train), given(train.stock, "regenerated_share")
    regenerates = any(unit.is_electric for unit in train.haulage.units)
    mass = departure.mass if train.mix else Figure(tr("Mass"), "P", train.mass_t, TONNES)
    pulled = curve.between(work.traction_kwh, places_m)
    braked = curve.between(work.electric_braking_kwh, places_m)
    energies = []
    for length, pulled_kwh, braked_kwh in zip(lengths_km, pulled, braked, strict=True):
        rim = Figure(tr("Work at the rim"), "A", pulled_kwh, KWH, source=DERIVED, decimals=0)
        text = "rim / efficiency"
        inputs = {"rim": rim, "efficiency": efficiency}
        if regenerates:
            brake = Figure(
                tr("Electric braking work"), tr("A_b"), braked_kwh, KWH, source=DERIVED, decimals=0
            )
            text += " - returned * brake"
            inputs |= {"returned": returned, "brake": brake}
        taken = calculated(tr("Energy"), tr("E"), KWH, text, inputs, DERIVED, decimals=0)
        specific = calculated(
            tr("Specific energy"),
            tr("e"),
            KWH_PER_WORK,
            "10**4 * taken / (mass * length)",
            {"taken": taken, "mass": mass, "length": length},
            DERIVED,
            decimals=1,
        )
        energies.append(Energy(taken, specific))
    return energies
