"""The locomotives of the train, and the effort that they give."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.line import TractionKind
from railcap_engine.model.problems import Place, Problem, error, errors_among, missing, warning
from railcap_engine.model.rolling_stock import Adhesion, Locomotive, RollingStock
from railcap_engine.traction import formulas
from railcap_engine.traction.train import resistance
from railcap_engine.traction.train.bundled_locomotives import (
    bundled_locomotives,
    bundled_tables,
    bundled_twin,
    name_key,
    shown_name,
)
from railcap_engine.traction.train.characteristics import Motor, Point, read_characteristics
from railcap_engine.traction.train.resistance import Formula
from railcap_engine.working import Figure, given, qualified

STRAIGHT = math.inf
"""The radius of straight track."""
_TABLE_AGREES = (0.95, 1.1)
"""The table's effort over the design effort. A rating may lie well under the greatest effort."""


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
    table_status: Label = ""
    """Where the tables come from, if they are bundled."""
    motor: Motor | None = None
    rise_limit: Figure | None = None
    """Both are None where heating cannot be checked."""

    @property
    def name(self) -> Label:
        return shown_name(self.locomotive.name) or tr("Locomotive")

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
        rated, grip = self.rated_kn(speed_kmh), self.adhesion_kn(speed_kmh)
        factors = self.curve_factors(radius_m)
        return self.count * formulas.usable_effort_kn(rated, self.effort_factor, grip, *factors)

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

    @property
    def has_heating_data(self) -> bool:
        return any(unit.motor for unit in self.units)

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
    names = joined(map(shown_name, filter(None, known)))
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
    for key in ("efforts", "motor_heating"):
        first_rows = {p.locomotive: n for n, p in reversed(list(enumerate(getattr(stock, key))))}
        for name, row in first_rows.items():
            if name and not find_locomotive(stock, name):
                yield unknown_locomotive(stock, name, Place(key, row, "locomotive"))


def _unit(stock: RollingStock, setting: str, count: int, problems: list[Problem]) -> Unit | None:
    name = getattr(stock, setting)
    found = find_locomotive(stock, name)
    if found is None:
        message = tr("There is no locomotive. Type one, or add one from the bundled list.")
        absent = error(message, Place("locomotives"))
        problems.append(unknown_locomotive(stock, name, Place(setting)) if name else absent)
        return None
    row, locomotive = found
    twin, faults = bundled_twin(locomotive) or Locomotive(), list[Problem]()
    names = _names_in_tables(stock, locomotive)
    table, motor, status = read_characteristics(stock, names, bundled_tables(twin.name), faults)
    problems += faults
    if errors_among(faults):
        return None
    needed = ["mass_t", *(() if table else ("design_speed_kmh", "design_effort_kn"))]
    if absent_fields := [field for field in needed if getattr(locomotive, field) is None]:
        problems += [missing(Place("locomotives", row, field)) for field in absent_fields]
        return None
    published = locomotive.resistance_formulas or twin.resistance_formulas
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
        *resistance.locomotive_formulas(locomotive, published, stock.rails),
        status,
    )
    problems += _warnings(unit)
    if motor is None:
        return unit
    if limit := _rise_limit(stock, unit, twin):
        return replace(unit, motor=motor, rise_limit=limit)
    message = tr("Heating is not checked until this is filled in.")
    place = Place("motor_rise_limit_c") if row is None else unit.place("rise_limit_c")
    problems.append(warning(message, place))
    return unit


def _rise_limit(stock: RollingStock, unit: Unit, twin: Locomotive) -> Figure | None:
    if stock.motor_rise_limit_c is not None:
        return given(stock, "motor_rise_limit_c")
    if unit.row is not None and unit.locomotive.rise_limit_c is not None:
        return unit.entered("rise_limit_c")
    if twin.rise_limit_c is None:
        return None
    return replace(given(stock, "motor_rise_limit_c"), value=twin.rise_limit_c)


def _design_points(locomotive: Locomotive) -> tuple[Point, ...]:
    design = Point(locomotive.design_speed_kmh or 0, locomotive.design_effort_kn or 0)
    return Point(0, locomotive.starting_effort_kn or design.effort_kn), design


def _names_in_tables(stock: RollingStock, locomotive: Locomotive) -> set[str]:
    """No name means the project's first locomotive, or if it has none the train's."""

    def means_it(name: str) -> bool:
        found = find_locomotive(stock, name) or find_locomotive(stock, name or stock.locomotive)
        return found is not None and found[1] is locomotive

    return set(
        filter(
            means_it,
            {p.locomotive for p in stock.efforts} | {p.locomotive for p in stock.motor_heating},
        )
    )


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
    least, most = _TABLE_AGREES
    if speed and design and not least <= unit.rated_kn(speed) / design <= most:
        message = tr(
            "The effort table gives {effort:.0f} kN at the design speed. The mass standard uses "
            "this cell, and the run uses the table. Make them agree.",
            effort=unit.rated_kn(speed),
        )
        yield warning(message, unit.place("design_effort_kn"))
    if design and design > unit.mass_t * unit.gravity_ms2:
        message = tr("This is more than the locomotive weighs. Type it in kN: 1000 kgf is 9.81 kN.")
        yield warning(message, unit.place("design_effort_kn"))
