"""The whole train: its mass, length, resistance and braking force."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from railcap_engine.i18n import tr
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, error, errors_among, missing
from railcap_engine.model.rolling_stock import BrakeShoes, RollingStock
from railcap_engine.traction import formulas
from railcap_engine.traction.run.route import Route
from railcap_engine.traction.train.locomotives import Haulage, train_haulage
from railcap_engine.traction.train.resistance import Quadratic, weighted_sum
from railcap_engine.traction.train.wagon_mix import Mix, wagon_mixes
from railcap_engine.traction.wording import in_direction
from railcap_engine.working import Figure, given

LOADED_BRAKING_RATIO = 0.33
"""For a loaded train on cast-iron shoes [textbook]."""


@dataclass(frozen=True, eq=False)
class Train:
    stock: RollingStock
    haulage: Haulage
    mix: Mix | None
    """None for a light engine or a multiple unit."""
    wagons_t: float
    load_per_metre_t: float

    def with_mass(self, wagons_t: float) -> "Train":
        return replace(self, wagons_t=wagons_t)

    @property
    def mass_t(self) -> float:
        return self.haulage.mass_t + self.wagons_t

    @property
    def length_m(self) -> float:
        return formulas.train_length_m(self.haulage.length_m, self.wagons_t, self.load_per_metre_t)

    @property
    def axles(self) -> float:
        return self.wagons_t * self.mix.axles_per_tonne if self.mix else 0

    @property
    def is_freight(self) -> bool:
        return self.mix is not None and not all(wagon.is_coach for wagon in self.mix.wagons)

    @property
    def top_speed_kmh(self) -> float:
        speeds = [unit.locomotive.top_speed_kmh for unit in self.haulage.units]
        return min(speed or math.inf for speed in (*speeds, self.wagons_top_speed_kmh))

    @property
    def wagons_top_speed_kmh(self) -> float | None:
        assumed = formulas.FREIGHT_TOP_SPEED_KMH if self.is_freight else None
        return self.stock.train_speed_kmh or assumed

    @property
    def design_speed_kmh(self) -> float:
        return max(unit.locomotive.design_speed_kmh or 0 for unit in self.haulage.units)

    @property
    def weight_kn(self) -> float:
        return self.mass_t * self.stock.gravity_ms2

    @property
    def ms2_per_specific(self) -> float:
        """The acceleration that 1 N/kN gives: g / (1000 ξ)."""
        return self.stock.gravity_ms2 / 1000 / self.stock.rotating_mass_factor

    @cached_property
    def powered(self) -> Quadratic:
        """The whole train's basic resistance under power, in N/kN."""
        return self._resistance([unit.powered.quadratic() for unit in self.haulage.units])

    @cached_property
    def coasting(self) -> Quadratic:
        return self._resistance([unit.coasting.quadratic() for unit in self.haulage.units])

    def _resistance(self, of_units: list[Quadratic]) -> Quadratic:
        parts = list(zip((u.count * u.mass_t for u in self.haulage.units), of_units, strict=True))
        parts += [(self.wagons_t, self.mix.resistance)] if self.mix else []
        scale = self.stock.resistance_factor / self.mass_t
        return weighted_sum((mass_t * scale, part) for mass_t, part in parts)

    @property
    def braking_ratio(self) -> float:
        return self.stock.braking_ratio or LOADED_BRAKING_RATIO

    def emergency_force(self, speed_kmh: float) -> float:
        """In N/kN."""
        friction = formulas.SHOE_FRICTION[self.stock.brake_shoes](speed_kmh)
        return formulas.emergency_force(friction, self.braking_ratio)


def braking_ratio(train: Train) -> Figure:
    return replace(given(train.stock, "braking_ratio"), value=train.braking_ratio)


def top_speed(train: Train, route: Route) -> Figure | None:
    """The typed or assumed top speed, where the locomotives and the line would allow more."""
    speed_kmh = train.wagons_top_speed_kmh
    if speed_kmh is None or speed_kmh > train.top_speed_kmh:
        return None
    if all(element.limit_kmh <= speed_kmh for element in route.track.elements):
        return None
    return replace(given(train.stock, "train_speed_kmh"), value=speed_kmh)


def direction_mix(stock: RollingStock, direction: Direction) -> tuple[Mix | None, list[Problem]]:
    """The direction's wagons, and what is wrong with them."""
    mixes = wagon_mixes(stock)
    mix, problems = mixes.by_direction.get(direction), list(mixes.problems)
    if not stock.has_wagons:
        message = tr("There are no wagons. Type the wagon mix, or choose a ready one.")
        problems.append(error(message, Place("wagons")))
    elif mix is None and not errors_among(problems):
        message = tr("There are no wagons. Add rows for it, or clear the others' direction.")
        problems.append(error(in_direction(direction, message), Place("wagons")))
    return mix, problems


def load_per_metre(stock: RollingStock, mix: Mix) -> tuple[Figure | None, list[Problem]]:
    """Typed, or else the mix's."""
    if stock.load_per_metre_t is not None:
        return given(stock, "load_per_metre_t"), []
    rows = (w.share.place.row for w in mix.wagons if w.length is None and w.share.place)
    return mix.load_per_metre, [missing(Place("wagons", row, "length_m")) for row in rows]


def build_train(
    stock: RollingStock, direction: Direction, wagons_t: float
) -> tuple[Train | None, list[Problem]]:
    """The project's train at this mass of wagons. None if there is an error among the problems."""
    haulage = train_haulage(stock)
    problems = [*haulage.problems, *haulage.lacking("length_m")]
    if stock.brake_shoes is BrakeShoes.COMPOSITE and stock.braking_ratio is None:
        message = tr(
            "Composite shoes need their own braking ratio: 0.33 is for cast iron. Type it."
        )
        problems.append(error(message, Place("braking_ratio")))
    mix, load = None, None
    if not stock.without_wagons:
        mix, faults = direction_mix(stock, direction)
        load, lacks = load_per_metre(stock, mix) if mix else (None, [])
        problems += [*faults, *lacks]
    if errors_among(problems):
        return None, problems
    return Train(stock, haulage, mix, wagons_t if mix else 0, load.value if load else 1), problems


def speed_problems(train: Train, route: Route) -> list[Problem]:
    """An error if nothing limits the train's speed somewhere."""
    if train.top_speed_kmh < math.inf or all(e.limit_kmh < math.inf for e in route.track.elements):
        return []
    return [train.haulage.units[0].lacks("top_speed_kmh")]
