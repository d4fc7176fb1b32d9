"""Basic resistance to motion, in N/kN, as named sets of coefficients [textbook]."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label
from railcap_engine.model.fields.units import N_PER_KN
from railcap_engine.model.rolling_stock import (
    Locomotive,
    LocomotiveResistance,
    Rails,
    ResistanceSet,
    RollingStock,
    RunningGear,
    WagonType,
)
from railcap_engine.traction import formulas
from railcap_engine.traction.formulas import Values
from railcap_engine.working import ENTERED, TEXTBOOK, Figure, calculated

EMPTY_AXLE_LOAD_T = 6
_PROBE_KMH = 100


class Quadratic(NamedTuple):
    """a + b·v + c·v²"""

    a: float
    b: float
    c: float

    def at(self, speed_kmh: Values) -> Values:
        return formulas.basic_resistance(self.a, self.b, self.c, speed_kmh)


def weighted_sum(parts: Iterable[tuple[float, Quadratic]]) -> Quadratic:
    a = b = c = 0.0
    for weight, part in parts:
        a, b, c = a + weight * part.a, b + weight * part.b, c + weight * part.c
    return Quadratic(a, b, c)


class Formula(NamedTuple):
    """a + b·v + c·v², or with a `base`, base + (a + b·v + c·v²) / q0."""

    a: float
    b: float
    c: float
    base: float | None = None
    per_tonne: bool = False
    """Published in N/t."""
    source: Label = TEXTBOOK

    @property
    def _function(self) -> Callable[..., float]:
        if self.base is None:
            return formulas.basic_resistance
        return (
            formulas.loaded_resistance_per_tonne if self.per_tonne else formulas.loaded_resistance
        )

    def quadratic(self, axle_load_t: float = 1) -> Quadratic:
        """At one axle load every formula is a parabola, which three of its values give."""
        load = () if self.base is None else (self.base, axle_load_t)
        back, rest, ahead = (
            self._function(*self[:3], v, *load) for v in (-_PROBE_KMH, 0, _PROBE_KMH)
        )
        return Quadratic(
            rest, (ahead - back) / (2 * _PROBE_KMH), ((ahead + back) / 2 - rest) / _PROBE_KMH**2
        )

    def figure(self, name: Label, symbol: Label, speed: Figure, load: Figure | None) -> Figure:
        arguments = [*(f"{term:.12f}".rstrip("0").rstrip(".") for term in self[:3]), "v"]
        inputs = {"v": speed}
        if self.base is not None and load:
            arguments += [str(self.base), "load"]
            inputs["load"] = load
        text = expression_of(self._function, *arguments)
        return calculated(name, symbol, N_PER_KN, text, inputs, self.source, decimals=2)


def _by_rails(jointed: Formula, welded: Formula) -> dict[Rails, Formula]:
    return {Rails.JOINTED: jointed, Rails.WELDED: welded}


LOCOMOTIVE_POWERED = _by_rails(Formula(1.9, 0.01, 0.0003), Formula(1.9, 0.008, 0.00025))
LOCOMOTIVE_COASTING = _by_rails(Formula(2.4, 0.011, 0.00035), Formula(2.4, 0.009, 0.00035))
ES5K_POWERED = _by_rails(Formula(0.65, 0.0089, 0.00028), Formula(0.65, 0.0091, 0.000227))
ES5K_COASTING = _by_rails(Formula(1.42, 0.013, 0.00034), Formula(1.42, 0.0116, 0.000337))
FOUR_AXLE = _by_rails(Formula(3, 0.1, 0.0025, 0.7), Formula(3, 0.09, 0.002, 0.7))
FOUR_AXLE_2016 = _by_rails(
    Formula(35.4, 0.785, 0.027, 5.2, per_tonne=True),
    Formula(34.2, 0.732, 0.022, 5.2, per_tonne=True),
)
SIX_AXLE_OR_PLAIN = _by_rails(Formula(8, 0.1, 0.0025, 0.7), Formula(8, 0.08, 0.002, 0.7))
EIGHT_AXLE = _by_rails(Formula(6, 0.038, 0.0021, 0.7), Formula(6, 0.026, 0.0017, 0.7))
EMPTY = _by_rails(Formula(1.0, 0.044, 0.00024), Formula(1.0, 0.042, 0.00016))
COACH = _by_rails(Formula(8, 0.18, 0.003, 0.7), Formula(8, 0.16, 0.0023, 0.7))


def _typed(a: float | None, b: float | None, c: float | None) -> Formula | None:
    return None if a is b is c is None else Formula(a or 0, b or 0, c or 0, source=ENTERED)


def own_formula(vehicle: Locomotive | WagonType) -> Formula | None:
    return _typed(vehicle.resistance_a, vehicle.resistance_b, vehicle.resistance_c)


def locomotive_formulas(
    locomotive: Locomotive, published: LocomotiveResistance | None, rails: Rails
) -> tuple[Formula, Formula]:
    """Under power and coasting: its own, or else the published ones."""
    is_es5k = published is LocomotiveResistance.ES5K
    own = own_formula(locomotive)
    coasting = _typed(locomotive.coasting_a, locomotive.coasting_b, locomotive.coasting_c)
    return (
        own or (ES5K_POWERED if is_es5k else LOCOMOTIVE_POWERED)[rails],
        coasting or own or (ES5K_COASTING if is_es5k else LOCOMOTIVE_COASTING)[rails],
    )


def wagon_formula(
    wagon: WagonType, axles: int, axle_load_t: float, stock: RollingStock
) -> Formula | None:
    """The wagon's own formula or the published one. None for an axle count that has neither."""
    if own := own_formula(wagon):
        return own
    if wagon.running_gear is RunningGear.COACH:
        return COACH[stock.rails]
    if axles == 8:
        return EIGHT_AXLE[stock.rails]
    if axles not in (4, 6):
        return None
    if axle_load_t <= EMPTY_AXLE_LOAD_T:
        return EMPTY[stock.rails]
    if axles == 6 or wagon.running_gear is RunningGear.PLAIN:
        return SIX_AXLE_OR_PLAIN[stock.rails]
    return (FOUR_AXLE if stock.resistance is ResistanceSet.OF_1985 else FOUR_AXLE_2016)[stock.rails]
