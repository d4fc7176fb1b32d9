"""The displacement coefficient of a high-speed train by each method."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.mixed import formulas
from railcap_engine.line.mixed.flights import coupled_share, flight_paths, flight_size, left_over
from railcap_engine.line.mixed.overtaking import Overtaking
from railcap_engine.model.fields.units import PAIRS_A_DAY
from railcap_engine.model.mixed_traffic import DisplacementMethod
from railcap_engine.model.problems import Place, Problem, error
from railcap_engine.working import DERIVED, RASULOV_MIXED_TRAFFIC, Figure, calculated, given

METHODS = tuple(method for method in DisplacementMethod if method is not DisplacementMethod.TYPED)

_ABRAMOV_BELOW_PAIRS = 160  # from here on the formula's 0.8 - 0.005 n is not positive
# Each method's function, and the inputs that are its arguments.
_FORMULAS: Mapping[DisplacementMethod, tuple[Callable[..., float], tuple[str, ...]]] = {
    DisplacementMethod.MAKSIMOVICH: (
        formulas.maksimovich,
        ("freight", "ratio", "headway", "unevenness"),
    ),
    DisplacementMethod.KOCHNEV: (formulas.kochnev, ("least", "headway")),
    DisplacementMethod.UGRYUMOV: (formulas.ugryumov, ("least", "headway")),
    DisplacementMethod.ABRAMOV: (formulas.abramov, ("freight", "ratio", "headway", "trains")),
    DisplacementMethod.INSTRUCTION: (
        formulas.instruction,
        ("freight", "ratio", "gap", "before", "gamma", "decel"),
    ),
}


def coefficient(
    method: DisplacementMethod, overtaking: Overtaking, trains: Figure
) -> Figure | list[Problem]:
    """ε of each of the day's `trains`, coupled if the settings say so; or why there is none."""
    if overtaking.headway is None:
        message = tr(
            "The methods need a double-track section and its headway. "
            "Complete the line, or choose “typed ε”."
        )
        return [error(message, Place("displacement_method"))]
    if method is DisplacementMethod.FLIGHTS and overtaking.freight_fits is False:
        found: Figure | list[Problem] = _in_flights(overtaking, trains)
    else:
        found = _one_by_one(method, overtaking, trains)
    if not isinstance(found, Figure):
        return found
    if found.value <= 0:
        message = tr(
            "{method}: these inputs are outside the formula's range, as ε is not positive. "
            "Use another method.",
            method=method.label,
        )
        return [error(message, Place("displacement_method"))]
    return found


def when_coupled(factor: Figure, share: Figure) -> Figure:
    """The coefficient of one path, spread over the trains that share it."""
    return calculated(
        joined((factor.name, tr("coupled"))),
        "ε",
        None,
        "factor * share",
        {"factor": replace(factor, symbol="ε_1"), "share": share},
        DERIVED,
        decimals=2,
    )


def _name(method: DisplacementMethod) -> Label:
    return tr("Displacement ({method})", method=method.label)


def _one_by_one(
    method: DisplacementMethod, overtaking: Overtaking, trains: Figure
) -> Figure | list[Problem]:
    """By a formula that counts each path on its own."""
    mixed = overtaking.mixed
    share = coupled_share(trains, mixed) if mixed.couple_fast_trains else None
    paths = _paths_a_day(trains, share) if share else trains
    if method is DisplacementMethod.ABRAMOV and paths.value >= _ABRAMOV_BELOW_PAIRS:
        message = tr("Abramov and Goliguzova's formula needs under 160 pairs. Use another method.")
        return [error(message, Place("displacement_method"))]
    known = {
        "freight": overtaking.freight_run,
        "ratio": overtaking.ratio,
        "headway": overtaking.headway,
        "unevenness": overtaking.unevenness,
        "least": overtaking.least_gap,
        "trains": paths,
        "gap": overtaking.gap,
        "before": overtaking.before,
        "gamma": given(mixed, "instruction_gamma"),
        "decel": overtaking.decel,
    }
    function, names = _FORMULAS.get(method, _FORMULAS[DisplacementMethod.UGRYUMOV])
    inputs = {name: figure for name in names if (figure := known[name])}
    if len(inputs) < len(names):
        message = tr("Type this value, or enter the length of every section.")
        return [*overtaking.problems] or [error(message, Place("section_unevenness"))]
    note = None
    if method is DisplacementMethod.FLIGHTS:
        note = tr("Freight fits between the fast trains, so each counts as by Ugryumov.")
    formula = expression_of(function, *names)
    factor = calculated(_name(method), "ε", None, formula, inputs, RASULOV_MIXED_TRAFFIC, 2, note)
    return when_coupled(factor, share) if share else factor


def _paths_a_day(trains: Figure, share: Figure) -> Figure:
    inputs = {"trains": trains, "share": share}
    name = tr("Paths of the coupled trains")
    return calculated(name, tr("n_c"), PAIRS_A_DAY, "trains * share", inputs)


def _in_flights(overtaking: Overtaking, trains: Figure) -> Figure:
    """The mean over the day's full flights and the shorter one that is left."""
    size = flight_size(overtaking.mixed)
    rest = left_over(trains, size)
    # One form whether or not the flights come out even, so that a workbook's formula stays true.
    last = calculated(size.name, tr("m_r"), None, "max(rest, 1)", {"rest": rest})
    full, short = _of_flight(overtaking, size, "ε_m"), _of_flight(overtaking, last, tr("ε_r"))
    name = _name(DisplacementMethod.FLIGHTS)
    return calculated(
        joined((name, tr("coupled"))) if overtaking.mixed.couple_fast_trains else name,
        "ε",
        None,
        "full + rest * (short - full) / max(ceil(trains), 1)",
        {"full": full, "rest": rest, "short": short, "trains": trains},
        DERIVED,
        decimals=2,
    )


def _of_flight(overtaking: Overtaking, size: Figure, symbol: Label) -> Figure:
    known = {
        "least": overtaking.least_gap,
        "headway": overtaking.headway,
        "gap": overtaking.gap,
        "size": size,
        "paths": flight_paths(size, overtaking.mixed.couple_fast_trains),
    }
    inputs = {name: figure for name, figure in known.items() if figure}
    return calculated(
        tr("Displacement in a flight of {size}", size=int(size.value)),
        symbol,
        None,
        expression_of(formulas.in_flight, *known),
        inputs,
        DERIVED,
        decimals=2,
    )
