"""The locomotives' mass, length, effort and resistance, as figures with their working."""

import re
from collections.abc import Callable, Sequence

from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import KN, METRES, N_PER_KN, TONNES
from railcap_engine.model.rolling_stock import Adhesion, RollingStock
from railcap_engine.traction import formulas
from railcap_engine.traction.train.locomotives import STRAIGHT, Haulage, Unit
from railcap_engine.working import (
    DERIVED,
    KHUSENOV_MASS_STANDARDS,
    TEXTBOOK,
    UNCONFIRMED,
    Figure,
    calculated,
    given,
)


def _of_all_units(
    stock: RollingStock,
    units: Sequence[Unit],
    about: tuple[Label, Label, Label],
    each: Callable[[Unit], Figure],
) -> Figure:
    """A sum over the locomotives. `about` is its name, symbol and unit."""
    figures = [each(unit) for unit in units]
    if len(units) == 1 and units[0].count == 1:
        return figures[0]
    inputs = {f"x{n}": figure for n, figure in enumerate(figures)}
    terms = [f"count * x{n}" if unit.count > 1 else f"x{n}" for n, unit in enumerate(units)]
    if units[0].count > 1:
        inputs["count"] = given(stock, "locomotive_count")
    return calculated(*about, " + ".join(terms), inputs, DERIVED, decimals=1)


def haulage_mass(stock: RollingStock, haulage: Haulage) -> Figure:
    about = (tr("Locomotives' mass"), "P", TONNES)
    return _of_all_units(stock, haulage.units, about, lambda unit: unit.entered("mass_t"))


def haulage_length(stock: RollingStock, haulage: Haulage) -> Figure:
    about = (tr("Locomotives' length"), tr("l_loco"), METRES)
    return _of_all_units(stock, haulage.units, about, lambda unit: unit.entered("length_m"))


def design_speed(haulage: Haulage) -> Figure:
    """With a pusher of another type it is the higher, so that neither runs below its own."""
    return max((unit.entered("design_speed_kmh") for unit in haulage.units), key=float)


def design_effort(
    stock: RollingStock, units: Sequence[Unit], speed: Figure, radius: Figure | None
) -> Figure:
    def each(unit: Unit) -> Figure:
        is_own = unit.locomotive.design_speed_kmh == speed.value
        rated = _rated(unit, "design_effort_kn" if is_own else None, speed)
        return _usable(stock, unit, rated, speed, radius)

    return _of_all_units(stock, units, (tr("Tractive effort"), "F", KN), each)


def greatest_effort(stock: RollingStock, haulage: Haulage, speed: Figure) -> Figure:
    """By the effort curves, on straight track."""

    def each(unit: Unit) -> Figure:
        return _usable(stock, unit, _rated(unit, None, speed), speed, None)

    return _of_all_units(stock, haulage.units, (tr("Tractive effort"), "F", KN), each)


def starting_effort(stock: RollingStock, units: Sequence[Unit]) -> Figure:
    rest = Figure(tr("Speed"), "v", 0)

    def each(unit: Unit) -> Figure:
        return _usable(stock, unit, _rated(unit, "starting_effort_kn", rest), rest, None)

    return _of_all_units(stock, units, (tr("Starting effort"), tr("F_start"), KN), each)


def _rated(unit: Unit, field: str | None, speed: Figure) -> Figure:
    if field and getattr(unit.locomotive, field) is not None:
        return unit.entered(field)
    name = joined((tr("Tractive effort"), unit.name), ": ")
    note = tr("Read from the locomotive's effort curve.")
    return Figure(
        name,
        "F",
        unit.rated_kn(speed.value),
        KN,
        inputs={"v": speed},
        source=unit.table_status or DERIVED,
        decimals=1,
        note=note,
    )


def _usable(
    stock: RollingStock, unit: Unit, rated: Figure, speed: Figure, radius: Figure | None
) -> Figure:
    """One locomotive's effort after the effort factor, the adhesion limit and the curve."""
    on_adhesion, on_effort = unit.curve_factors(radius.value if radius else STRAIGHT)
    inputs, source = {"rated": rated}, DERIVED
    factor = grip_curve = effort_curve = "one"
    if stock.effort_factor != 1:
        factor, inputs["factor"] = "factor", given(stock, "effort_factor")
    if unit.adhesion is not Adhesion.NONE:
        inputs["grip"] = _adhesion(stock, unit, speed)
        if radius and on_adhesion != 1:
            grip_curve = expression_of(formulas.diesel_curve_factor, "radius")
            inputs["radius"], source = radius, UNCONFIRMED
    if radius and on_effort != 1:
        effort_curve = expression_of(formulas.electric_curve_factor, "radius")
        inputs["radius"], source = radius, KHUSENOV_MASS_STANDARDS
    if len(inputs) == 1:
        return rated
    text = expression_of(
        formulas.usable_effort_kn, "rated", factor, "grip", grip_curve, effort_curve
    )
    # The working leaves out the terms that do not apply.
    text = text.replace(" * one", "")
    if "grip" not in inputs:
        text = re.sub(r"min\((.*), grip\)", r"\1", text)
    name = joined((tr("Usable effort"), unit.name), ": ")
    return calculated(name, tr("F_use"), KN, text, inputs, source, decimals=1)


def _adhesion(stock: RollingStock, unit: Unit, speed: Figure) -> Figure:
    adhesion = expression_of(formulas.ADHESION[unit.adhesion], "v")
    text = expression_of(formulas.adhesion_limit_kn, adhesion, "mass", "g")
    inputs = {"v": speed, "mass": unit.entered("mass_t"), "g": given(stock, "gravity_ms2")}
    name = joined((tr("Adhesion limit"), unit.name), ": ")
    return calculated(name, "F_ψ", KN, text, inputs, TEXTBOOK, decimals=1)


def haulage_resistance(
    stock: RollingStock, haulage: Haulage, speed: Figure, is_coasting: bool = False
) -> Figure:
    """Weighted by mass."""
    name, symbol, units = tr("Locomotive's resistance"), tr("w′"), haulage.units
    if is_coasting:
        name, symbol = tr("Locomotive's coasting resistance"), tr("w′_coast")
    used = [unit.coasting if is_coasting else unit.powered for unit in units]
    each = [formula.figure(name, symbol, speed, None) for formula in used]
    if used[0] == used[-1]:
        return with_weather(stock, each[0])
    about = (tr("Locomotives' mass"), "P", TONNES)
    masses = [_of_all_units(stock, [unit], about, lambda u: u.entered("mass_t")) for unit in units]
    inputs = {"w1": each[0], "m1": masses[0], "w2": each[1], "m2": masses[1]}
    text = "(w1 * m1 + w2 * m2) / (m1 + m2)"
    return with_weather(stock, calculated(name, symbol, N_PER_KN, text, inputs, DERIVED, 2))


def with_weather(stock: RollingStock, basic: Figure) -> Figure:
    """A basic resistance times the resistance factor."""
    if stock.resistance_factor == 1:
        return basic
    inputs = {"basic": basic, "factor": given(stock, "resistance_factor")}
    return calculated(basic.name, basic.symbol, N_PER_KN, "basic * factor", inputs, DERIVED, 2)
