"""Locomotives, with their tables of effort and of motor heating."""

from dataclasses import replace
from typing import Annotated

from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import AUTO, About, Choice, Record
from railcap_engine.model.fields.units import (
    KW,
    MIN,
    TONNES,
)
from railcap_engine.model.line import TractionKind
from railcap_engine.model.rolling_stock.shared_fields import (
    LENGTH,
    OWN_A,
    OWN_B,
    OWN_C,
    force_field,
    speed_field,
)

AMPERES = tr("A")
CELSIUS = "°C"


class Adhesion(Choice):
    NONE = "none", tr("not applied")
    AC_ELECTRIC = "ac-electric", tr("VL series, AC")
    DIESEL = "diesel", tr("diesel")


class LocomotiveResistance(Choice):
    USUAL = "usual", tr("general formulas")
    ES5K = "es5k", tr("ES5K series")


_COASTING = tr("Its own resistance with the power off. Empty: the same as under power.")
RISE_LIMIT = About(
    tr("Allowed winding rise"),
    CELSIUS,
    tr("τ_max"),
    at_least=20,
    at_most=300,
    hint=tr("How far the motors' windings may heat above the air."),
    aliases=("heating limit", "допустимый перегрев", "допускаемый перегрев"),
)
_WHOSE = About(
    tr("Locomotive"),
    refers_to="locomotive",
    hint=tr("Empty: the first of the project's locomotives."),
)
_CURRENT = About(
    tr("Motor current"),
    AMPERES,
    tr("I_motor"),
    at_least=0,
    at_most=10_000,
    hint=tr("Of one traction motor. The heating check needs it."),
    aliases=("current", "ток", "ток тэд", "ток тягового двигателя", "ток якоря", "tok"),
)


class Locomotive(Record):
    name: Annotated[
        str,
        About(
            tr("Locomotive"), key=True, names="locomotive", aliases=("серия локомотива", "серия")
        ),
    ] = ""
    traction: Annotated[TractionKind, About(tr("Traction"))] = TractionKind.ELECTRIC
    mass_t: Annotated[
        float | None,
        About(
            tr("Mass"),
            TONNES,
            "P",
            at_least=5,
            at_most=3000,
            key=True,
            aliases=("расчетная масса", "масса локомотива", "вес", "og'irligi"),
        ),
    ] = None
    length_m: Annotated[
        float | None, replace(LENGTH, symbol=tr("l_loco"), aliases=("длина локомотива",))
    ] = None
    design_speed_kmh: Annotated[float | None, speed_field(tr("Design speed"), tr("v_design"))] = (
        None
    )
    design_effort_kn: Annotated[float | None, force_field(tr("Design effort"), tr("F_design"))] = (
        None
    )
    starting_effort_kn: Annotated[
        float | None,
        force_field(tr("Starting effort"), tr("F_start"), "сила тяги при трогании с места"),
    ] = None
    top_speed_kmh: Annotated[
        float | None, speed_field(tr("Top speed"), "v_max", "конструкционная скорость")
    ] = None
    power_kw: Annotated[
        float | None, About(tr("Power"), KW, tr("N_power"), at_least=10, at_most=1e5)
    ] = None
    electric_brake_kn: Annotated[
        float | None, replace(force_field(tr("Electric brake"), tr("F_brake")), at_least=0)
    ] = None
    status: Annotated[str, About(tr("Status"), hint=tr("Where these figures come from."))] = ""
    adhesion: Annotated[
        Adhesion | None,
        About(
            tr("Adhesion formula"),
            hint=tr("Empty: the diesel formula for a diesel, and none for an electric."),
            fallback=AUTO,
        ),
    ] = None
    resistance_a: Annotated[float | None, OWN_A] = None
    resistance_b: Annotated[float | None, OWN_B] = None
    resistance_c: Annotated[float | None, OWN_C] = None
    coasting_a: Annotated[float | None, replace(OWN_A, label=tr("Coasting A"), hint=_COASTING)] = (
        None
    )
    coasting_b: Annotated[float | None, replace(OWN_B, label=tr("Coasting B"), hint=_COASTING)] = (
        None
    )
    coasting_c: Annotated[float | None, replace(OWN_C, label=tr("Coasting C"), hint=_COASTING)] = (
        None
    )
    resistance_formulas: Annotated[
        LocomotiveResistance | None,
        About(
            tr("Published resistance"), hint=tr("Used where A, B and C are empty."), fallback=AUTO
        ),
    ] = None
    rise_limit_c: Annotated[float | None, RISE_LIMIT] = None


class EffortPoint(Record):
    """The greatest effort at a speed. A locomotive's rows go by rising speed."""

    locomotive: Annotated[str, _WHOSE] = ""
    speed_kmh: Annotated[float | None, replace(speed_field(tr("Speed")), at_least=0, key=True)] = (
        None
    )
    effort_kn: Annotated[
        float | None,
        replace(force_field(tr("Tractive effort"), "F", "effort"), at_least=0, key=True),
    ] = None
    current_a: Annotated[float | None, _CURRENT] = None


class HeatingPoint(Record):
    """How a motor's winding heats at a current. A locomotive's rows go by rising current."""

    locomotive: Annotated[str, _WHOSE] = ""
    current_a: Annotated[float | None, replace(_CURRENT, key=True)] = None
    steady_rise_c: Annotated[
        float | None,
        About(
            tr("Steady rise"),
            CELSIUS,
            "τ_∞",
            at_least=0,
            at_most=2000,
            key=True,
            hint=tr("Above the air, if this current flowed for ever."),
            aliases=(
                "steady temperature rise",
                "установившееся превышение температуры",
                "превышение температуры",
                "перегрев",
            ),
        ),
    ] = None
    time_constant_min: Annotated[
        float | None,
        About(
            tr("Time constant"),
            MIN,
            tr("T_heat"),
            at_least=1,
            at_most=600,
            aliases=("thermal time constant", "тепловая постоянная времени", "тепловая постоянная"),
        ),
    ] = None
