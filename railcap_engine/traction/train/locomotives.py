"""The locomotives of the train, and the effort that they give."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.line import TractionKind
from railcap_engine.model.problems import Place, Problem, error, errors_among, missing, warning
from railcap_engine.model.rolling_stock import Adhesion, Locomotive, RollingStock
from railcap_engine.traction import formulas
from railcap_engine.traction.train import resistance
from railcap_engine.traction.train.bundled_locomotives import bundled_locomotives, name_key
from railcap_engine.traction.train.resistance import Formula
from railcap_engine.working import Figure, given, qualified

STRAIGHT = math.inf
"""The radius of straight track."""
_TABLE_DISAGREES = 0.05


class Point(NamedTuple):
    speed_kmh: float
    effort_kn: float


@dataclass(frozen=True)
class Unit:
    """Locomotives of one type, at the head or at the rear."""

    locomotive: Locomotive
    row: int | None
    """None for one of the bundled list."""
    setting: str
    """The key of the setting that chose it."""
    count: int
    mass_t: float
    points: tuple[Point, ...]
    """The effort is straight between these, and at constant power beyond the last."""
    is_estimated: bool
    """It has no effort table."""
    effort_factor: float
    gravity_ms2: float
    powered: Formula
    coasting: Formula

    @property
    def name(self) -> Label:
        return self.locomotive.name or tr("Locomotive")

    @property
    def status(self) -> Label:
        status = self.locomotive.status
        return (
            Text(status) if any(status == one.status for one in bundled_locomotives()) else status
        )

    @property
    def is_electric(self) -> bool:
        return self.locomotive.traction is TractionKind.ELECTRIC

    @property
    def adhesion(self) -> Adhesion:
        return self.locomotive.adhesion or (Adhesion.NONE if self.is_electric else Adhesion.DIESEL)

    def place(self, field: str) -> Place:
        return Place(self.setting) if self.row is None else Place("locomotives", self.row, field)

    def entered(self, field: str) -> Figure:
        figure = qualified(given(self.locomotive, field, self.place(field)), self.name)
        return replace(figure, source=self.status) if self.row is None else figure

    def lacks(self, field: str) -> Problem:
        if self.row is not None:
            return missing(self.place(field))
        message = tr(
            "The bundled {name} has no “{heading}”. Add it to the project's locomotives and "
            "fill that in.",
            name=self.name,
            heading=given(self.locomotive, field).name,
        )
        return error(message, self.place(field))

    def rated_kn(self, speed_kmh: float) -> float:
        """One locomotive's effort by its curve alone."""
        after = bisect_right(self.points, (speed_kmh, math.inf))
        if after == 0:
            return self.points[0].effort_kn
        v0, f0 = self.points[after - 1]
        if after == len(self.points):
            return f0 * v0 / speed_kmh
        v1, f1 = self.points[after]
        return f0 + (f1 - f0) * (speed_kmh - v0) / (v1 - v0)

    def adhesion_kn(self, speed_kmh: float) -> float:
        """What one locomotive's wheels can pass on straight track."""
        if self.adhesion is Adhesion.NONE:
            return math.inf
        adhesion = formulas.ADHESION[self.adhesion](speed_kmh)
        return formulas.adhesion_limit_kn(adhesion, self.mass_t, self.gravity_ms2)

    def curve_factors(self, radius_m: float) -> tuple[float, float]:
        """What a curve does to the adhesion limit, and to the whole effort."""
        if radius_m >= (formulas.ELECTRIC_CURVE_M if self.is_electric else formulas.DIESEL_CURVE_M):
            return 1, 1
        if self.is_electric:
            return 1, formulas.electric_curve_factor(radius_m)
        return formulas.diesel_curve_factor(radius_m), 1

    def effort_kn(self, speed_kmh: float, radius_m: float = STRAIGHT) -> float:
        """The effort of all the unit's locomotives."""
        on_adhesion, on_effort = self.curve_factors(radius_m)
        rated = self.rated_kn(speed_kmh) * self.effort_factor
        return self.count * min(rated, self.adhesion_kn(speed_kmh) * on_adhesion) * on_effort

    def electric_brake_kn(self, speed_kmh: float) -> float:
        """Its force, up to the locomotive's power."""
        power_kw = self.locomotive.power_kw or (
            max(speed * effort for speed, effort in self.points) / formulas.KMH_PER_MS
        )
        by_power = power_kw * formulas.KMH_PER_MS / speed_kmh if speed_kmh else math.inf
        return self.count * min(self.locomotive.electric_brake_kn or 0, by_power)


@dataclass(frozen=True, eq=False)
class Haulage:
    units: tuple[Unit, ...]
    """The head, then any pusher. Empty while there is an error."""
    problems: tuple[Problem, ...]

    @property
    def name(self) -> Label:
        names = (u.name if u.count == 1 else joined((u.count, u.name), " × ") for u in self.units)
        return joined(names, " + ")

    @cached_property
    def mass_t(self) -> float:
        return sum(unit.count * unit.mass_t for unit in self.units)

    @property
    def length_m(self) -> float:
        return sum(unit.count * (unit.locomotive.length_m or 0) for unit in self.units)

    def effort_kn(self, speed_kmh: float, radius_m: float = STRAIGHT) -> float:
        return sum(unit.effort_kn(speed_kmh, radius_m) for unit in self.units)

    def lacking(self, field: str) -> list[Problem]:
        return [u.lacks(field) for u in self.units if getattr(u.locomotive, field) is None]


@cached_by_identity
def train_haulage(stock: RollingStock) -> Haulage:
    """The locomotives that the settings choose, from the project's or the bundled ones."""
    problems = list(_naming_problems(stock))
    units = [_unit(stock, "locomotive", stock.locomotive_count, problems)]
    if stock.pusher:
        units.append(_unit(stock, "pusher", 1, problems))
    found = () if errors_among(problems) else tuple(unit for unit in units if unit)
    return Haulage(found, tuple(dict.fromkeys(problems)))


def find_locomotive(stock: RollingStock, name: str) -> tuple[int | None, Locomotive] | None:
    """The locomotive of this name with its row, the project's own first. No name: the first."""
    own = [(row, loco) for row, loco in enumerate(stock.locomotives) if not loco.is_blank]
    if not name:
        return own[0] if own else None
    known = [*own, *((None, locomotive) for locomotive in bundled_locomotives())]
    return next((pair for pair in known if name_key(pair[1].name) == name_key(name)), None)


def unknown_locomotive(stock: RollingStock, name: str, place: Place) -> Problem:
    known = dict.fromkeys(row.name for row in (*stock.locomotives, *bundled_locomotives()))
    names = joined(filter(None, known))
    message = tr("There is no locomotive “{name}”. Use one of: {names}.", name=name, names=names)
    return error(message, place)


def _naming_problems(stock: RollingStock) -> Iterator[Problem]:
    own = [locomotive for locomotive in stock.locomotives if not locomotive.is_blank]
    if len(own) > 1 and not stock.locomotive:
        message = tr("None is chosen, so the first, {name}, is used. Choose one.", name=own[0].name)
        yield warning(message, Place("locomotive"))
    seen = set()
    for row, locomotive in enumerate(stock.locomotives):
        if locomotive.name and name_key(locomotive.name) in seen:
            message = tr("{name} is listed twice. Keep one row.", name=locomotive.name)
            yield error(message, Place("locomotives", row, "name"))
        seen.add(name_key(locomotive.name))
    for name, row in {p.locomotive: n for n, p in reversed(list(enumerate(stock.efforts)))}.items():
        if name and not find_locomotive(stock, name):
            yield unknown_locomotive(stock, name, Place("efforts", row, "locomotive"))


def _unit(stock: RollingStock, setting: str, count: int, problems: list[Problem]) -> Unit | None:
    name = getattr(stock, setting)
    found = find_locomotive(stock, name)
    if found is None:
        message = tr("There is no locomotive. Type one, or add one from the bundled list.")
        absent = error(message, Place("locomotives"))
        problems.append(unknown_locomotive(stock, name, Place(setting)) if name else absent)
        return None
    row, locomotive = found
    table = _effort_table(stock, locomotive, problems)
    needed = ["mass_t", *(() if table else ("design_speed_kmh", "design_effort_kn"))]
    if absent_fields := [field for field in needed if getattr(locomotive, field) is None]:
        problems += [missing(Place("locomotives", row, field)) for field in absent_fields]
        return None
    own = resistance.own_formula(locomotive)
    unit = Unit(
        locomotive,
        row,
        setting,
        count,
        locomotive.mass_t or 0,
        table or _design_points(locomotive),
        not table,
        stock.effort_factor,
        stock.gravity_ms2,
        own or resistance.LOCOMOTIVE_POWERED[stock.rails],
        own or resistance.LOCOMOTIVE_COASTING[stock.rails],
    )
    problems += _warnings(unit)
    return unit


def _design_points(locomotive: Locomotive) -> tuple[Point, ...]:
    design = Point(locomotive.design_speed_kmh or 0, locomotive.design_effort_kn or 0)
    return Point(0, locomotive.starting_effort_kn or design.effort_kn), design


def _effort_table(
    stock: RollingStock, locomotive: Locomotive, problems: list[Problem]
) -> tuple[Point, ...]:
    names = {point.locomotive for point in stock.efforts}
    own = {n for n in names if (found := find_locomotive(stock, n)) and found[1] is locomotive}
    points: dict[float, float] = {}
    place = None
    for row, point in enumerate(stock.efforts):
        if point.locomotive not in own or point.is_blank:
            continue
        place = Place("efforts", row, "effort_kn" if point.effort_kn is None else "speed_kmh")
        if point.speed_kmh is None or point.effort_kn is None:
            problems.append(missing(place))
        elif point.speed_kmh in points:
            message = tr("{name} is listed twice. Keep one row.", name=float(point.speed_kmh))
            problems.append(error(message, place))
        else:
            points[point.speed_kmh] = point.effort_kn
    if len(points) == 1:
        problems.append(error(tr("An effort table needs two speeds or more. Add a row."), place))
        return ()
    return tuple(Point(*pair) for pair in sorted(points.items()))


def _warnings(unit: Unit) -> Iterator[Problem]:
    locomotive = unit.locomotive
    speed, design = locomotive.design_speed_kmh, locomotive.design_effort_kn
    starting = locomotive.starting_effort_kn
    if unit.is_estimated and starting is None:
        message = tr("The design effort stands in for this, which is on the safe side. Fill it in.")
        yield warning(message, unit.place("starting_effort_kn"))
    elif starting and design and starting < design:
        message = tr("This is less than the design effort. Check both.")
        yield warning(message, unit.place("starting_effort_kn"))
    if speed and design and abs(unit.rated_kn(speed) / design - 1) > _TABLE_DISAGREES:
        message = tr(
            "The effort table gives {effort:.0f} kN at the design speed. The mass standard uses "
            "this cell, and the run uses the table. Make them agree.",
            effort=unit.rated_kn(speed),
        )
        yield warning(message, unit.place("design_effort_kn"))
    if design and design > unit.mass_t * unit.gravity_ms2:
        message = tr("This is more than the locomotive weighs. Type it in kN: 1000 kgf is 9.81 kN.")
        yield warning(message, unit.place("design_effort_kn"))
