"""The mass standard: the least of the limits that the grade, tracks, run and motors set."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.expressions import expression_of, round_down
from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.units import TONNES
from railcap_engine.model.line import Direction, Line
from railcap_engine.model.problems import Place, Problem, error, errors_among, warning
from railcap_engine.model.profile import Profile
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.traction import formulas
from railcap_engine.traction.formulas import MASS_STEP_T, in_whole_steps_t
from railcap_engine.traction.mass import line_conditions
from railcap_engine.traction.run.route import Route, line_routes
from railcap_engine.traction.train import locomotive_figures
from railcap_engine.traction.train.assembly import Train, build_train, direction_mix, load_per_metre
from railcap_engine.traction.train.locomotives import Haulage, train_haulage
from railcap_engine.traction.train.wagon_mix import Mix, wagon_mixes
from railcap_engine.traction.wording import in_direction, of_direction
from railcap_engine.working import (
    DEFAULT,
    DERIVED,
    KHUSENOV_ANGREN_POP,
    TEXTBOOK,
    Figure,
    calculated,
    given,
    value_with,
)

_LEAST_RESISTANCE = 1e-3  # N/kN; below it, level track sets no limit
_HALVINGS = 30
_AMPLE_TRACK_M = 10_000


class Limit(StrEnum):
    TRACTION = "traction"
    LENGTH = "length"
    STARTING = "starting"
    RUN = "run"
    HEATING = "heating"

    @property
    def is_stepped(self) -> bool:
        """It is found by runs over the profile, in whole steps of mass."""
        return self in (Limit.RUN, Limit.HEATING)

    @property
    def label(self) -> Label:
        return _LIMIT_LABELS[self]


_LIMIT_LABELS = {
    Limit.TRACTION: tr("the ruling grade"),
    Limit.LENGTH: tr("the track length"),
    Limit.STARTING: tr("starting from rest"),
    Limit.RUN: tr("the run over the profile"),
    Limit.HEATING: tr("motor heating"),
}


@dataclass(frozen=True)
class Basis:
    """The figures that a direction's limits share."""

    speed: Figure
    effort: Figure
    grade: Figure
    radius: Figure | None
    stop_grade: Figure
    wagon_resistance: Figure
    useful_length: Figure
    load_per_metre: Figure


@dataclass(frozen=True)
class Standard:
    """The standard of one direction, with what it rests on."""

    direction: Direction
    stock: RollingStock
    haulage: Haulage
    mix: Mix
    basis: Basis
    limits: Mapping[Limit, Figure]
    motor_rise: Figure | None = None
    """The standard train's peak, with the effort that holds the design speed."""

    @property
    def binding(self) -> Limit:
        """A limit that is found in whole steps binds only if it lowers the standard."""

        def rank(limit: Limit) -> tuple[int, bool, float]:
            mass_t = self.limits[limit].value
            return in_whole_steps_t(mass_t), limit.is_stepped, mass_t

        return min(self.limits, key=rank)

    @property
    def train(self) -> Train:
        load = self.basis.load_per_metre.value
        return Train(self.stock, self.haulage, self.mix, self.norm.value, load)

    @property
    def norm(self) -> Figure:
        inputs = {limit.value: figure for limit, figure in self.limits.items()}
        least = f"min({', '.join(inputs)})" if len(inputs) > 1 else next(iter(inputs))
        return calculated(
            of_direction(tr("Mass standard"), self.direction),
            tr("Q_norm"),
            TONNES,
            expression_of(in_whole_steps_t, least),
            inputs,
            KHUSENOV_ANGREN_POP,
        )

    def reserve(self, limit: Limit) -> Figure:
        inputs = {"limit": self.limits[limit], "norm": self.norm}
        return calculated(tr("Reserve"), "ΔQ", TONNES, "limit - norm", inputs, DERIVED, 0)


@dataclass(frozen=True)
class MassStandards:
    by_direction: Mapping[Direction, Standard]
    """A direction that lacks an input, or that takes no train at all, is absent."""
    problems: tuple[Problem, ...]
    provisional: tuple[Problem, ...] = ()
    """The problems that say what binds, while the runs that could change it are left out."""

    @property
    def settled_problems(self) -> list[Problem]:
        return [problem for problem in self.problems if problem not in self.provisional]


def mass_standard(project: Project, with_run: bool = True) -> MassStandards:
    """Each direction's mass standard, with every limit. Never raises: see `problems`.

    With a profile, the limits of the run and of motor heating come from runs over it.
    `with_run=False` leaves those out, and is quick enough to follow every edit.
    """
    find = _final_standards if with_run else _quick_standards
    return find(project.rolling_stock, project.profile, project.line)


@cached_by_identity
def _quick_standards(stock: RollingStock, profile: Profile, line: Line) -> MassStandards:
    # What binds is not known until the runs are made.
    is_final = not line_routes(profile, line).by_direction
    return _best_of(_standards, stock, profile, line, is_final)


@cached_by_identity
def _final_standards(stock: RollingStock, profile: Profile, line: Line) -> MassStandards:
    if stock.without_wagons or not line_routes(profile, line).by_direction:
        return _quick_standards(stock, profile, line)
    return _best_of(_checked_standards, stock, profile, line, is_final=True)


def _best_of(
    find: Callable[[RollingStock, Profile, Line], MassStandards],
    stock: RollingStock,
    profile: Profile,
    line: Line,
    is_final: bool,
) -> MassStandards:
    """Each direction with the pusher, or without it where it would lower the standard."""
    asked = find(stock, profile, line)
    found, remarks = dict(asked.by_direction), []
    alone = find(stock.replace(pusher=""), profile, line) if stock.pusher and found else None
    for direction, unpushed in alone.by_direction.items() if alone else ():
        if (pushed := found.get(direction)) and pushed.norm.value <= unpushed.norm.value:
            remarks.append(_useless_pusher(pushed, unpushed))
            found[direction] = max(pushed, unpushed, key=lambda standard: standard.norm.value)
    remarks += [warned for standard in found.values() for warned in _assumption_warnings(standard)]
    problems = tuple(dict.fromkeys([*asked.problems, *remarks]))
    return MassStandards(FrozenDict(found), problems, () if is_final else tuple(remarks))


def _useless_pusher(pushed: Standard, unpushed: Standard) -> Problem:
    message = tr("The pusher is of no use for the mass: the standard is the same without it.")
    if pushed.norm.value < unpushed.norm.value:
        message = tr(
            "The pusher is of no use: with it {limit} allows {mass:.0f} t at {speed:.1f} km/h. "
            "The standard is for the train without it. Remove it, or choose another.",
            limit=pushed.binding.label,
            mass=pushed.norm.value,
            speed=pushed.basis.speed.value,
        )
    return warning(in_direction(pushed.direction, message), Place("pusher"))


def _assumption_warnings(standard: Standard) -> Iterator[Problem]:
    useful = standard.basis.useful_length
    if standard.binding is Limit.LENGTH and useful.source == DEFAULT:
        message = tr(
            "An assumed track length of {length:.0f} m sets the mass standard. "
            "Type the useful length.",
            length=useful.value,
        )
        yield warning(message, useful.place)


@cached_by_identity
def _standards(stock: RollingStock, profile: Profile, line: Line) -> MassStandards:
    haulage, routes = train_haulage(stock), line_routes(profile, line)
    lacks = [*haulage.lacking("design_speed_kmh"), *haulage.lacking("length_m")]
    problems = [
        *haulage.problems,
        *lacks,
        *routes.problems,
        *line_conditions.descent_warnings(profile),
    ]
    found = {}
    for direction in Direction:
        route = routes.by_direction.get(direction)
        grade = line_conditions.ruling_grade(profile, direction, route)
        mix, faults = direction_mix(stock, direction)
        if grade is None and not errors_among(routes.problems):
            message = tr("The mass standard needs the ruling grade. Type it, or enter the profile.")
            problems.append(warning(message, Place(f"grade_{direction}")))
        # A direction that has no grade needs no wagons either.
        problems += faults if grade else wagon_mixes(stock).problems
        load, faults = load_per_metre(stock, mix) if mix else (None, [])
        problems += faults
        if not (grade and mix and load and haulage.units) or lacks:
            continue
        speed, useful = (
            locomotive_figures.design_speed(haulage),
            line_conditions.useful_length(profile, line),
        )
        radius = line_conditions.tightest_curve(profile, grade, route)
        basis = Basis(
            speed,
            locomotive_figures.design_effort(stock, haulage.units, speed, radius),
            grade,
            radius,
            line_conditions.stop_grade(profile, direction, route, useful.value),
            locomotive_figures.with_weather(stock, mix.resistance_at(speed)),
            useful,
            load,
        )
        standard = Standard(
            direction, stock, haulage, mix, basis, FrozenDict(_limits(stock, haulage, mix, basis))
        )
        if too_low := list(_too_low(standard)):
            problems += too_low
        else:
            found[direction] = standard
    return MassStandards(FrozenDict(found), tuple(dict.fromkeys(problems)))


def _limit(limit: Limit, symbol: Label, formula: Callable[..., float], **inputs: Figure) -> Figure:
    """The inputs are the formula's arguments, in order."""
    name = tr("Mass by {limit}", limit=limit.label)
    source = TEXTBOOK if limit is Limit.STARTING else KHUSENOV_ANGREN_POP
    return calculated(
        name, symbol, TONNES, expression_of(formula, *inputs), inputs, source, decimals=0
    )


def starting_limit(stock: RollingStock, haulage: Haulage, mix: Mix, grade: Figure) -> Figure | None:
    """The heaviest wagons that start on this grade. None where any mass would roll away."""
    resistance = mix.starting_resistance
    if resistance.value + grade.value < _LEAST_RESISTANCE:
        return None
    effort, mass = (
        locomotive_figures.starting_effort(stock, haulage.units),
        locomotive_figures.haulage_mass(stock, haulage),
    )
    g = given(stock, "gravity_ms2")
    return _limit(
        Limit.STARTING,
        tr("Q_start"),
        formulas.starting_mass_t,
        effort=effort,
        mass=mass,
        w=resistance,
        grade=grade,
        g=g,
    )


def _limits(stock: RollingStock, haulage: Haulage, mix: Mix, basis: Basis) -> dict[Limit, Figure]:
    limits = {}
    if basis.wagon_resistance.value + basis.grade.value >= _LEAST_RESISTANCE:
        inputs = {
            "effort": basis.effort,
            "mass": locomotive_figures.haulage_mass(stock, haulage),
            "w_loco": locomotive_figures.haulage_resistance(stock, haulage, basis.speed),
            "w_wagons": basis.wagon_resistance,
            "grade": basis.grade,
            "g": given(stock, "gravity_ms2"),
        }
        limits[Limit.TRACTION] = _limit(
            Limit.TRACTION,
            tr("Q_grade"),
            formulas.ruling_grade_mass_t,
            **inputs,
        )
    inputs = {
        "load": basis.load_per_metre,
        "useful": basis.useful_length,
        "loco": locomotive_figures.haulage_length(stock, haulage),
    }
    limits[Limit.LENGTH] = _limit(
        Limit.LENGTH,
        tr("Q_length"),
        formulas.track_length_mass_t,
        **inputs,
    )
    if starting := starting_limit(stock, haulage, mix, basis.stop_grade):
        limits[Limit.STARTING] = starting
    return limits


def _lightest_passes_at(limit: Figure, changed: Figure, passing: float) -> float:
    """The value of an input, between its own and `passing`, at which the limit is one step."""
    failing = changed.value
    for _ in range(_HALVINGS):
        middle = (passing + failing) / 2
        if value_with(limit, changed, middle) >= MASS_STEP_T:
            passing = middle
        else:
            failing = middle
    return passing


def _too_low(standard: Standard) -> Iterator[Problem]:
    """Limits that leave not even the lightest standard, each with what would pass."""
    basis, haulage = standard.basis, standard.haulage
    for limit, figure in standard.limits.items():
        if in_whole_steps_t(figure.value) >= MASS_STEP_T:
            continue
        inputs = figure.inputs
        if limit is Limit.LENGTH:
            place = basis.useful_length.place
            message = tr(
                "The track has no room for wagons. The lightest train needs {length:.0f} m.",
                length=_lightest_passes_at(figure, basis.useful_length, _AMPLE_TRACK_M) + 0.5,
            )
        else:
            steepest = _lightest_passes_at(figure, inputs["grade"], 0)
            place = inputs["grade"].place
            message = tr(
                "{locomotive} can take no wagons up {grade:.1f} ‰. The lightest train would pass "
                "{steepest:.1f} ‰. Check the grade and the effort, or add a locomotive.",
                locomotive=haulage.name,
                grade=inputs["grade"].value,
                steepest=round_down(10 * steepest) / 10,
            )
        yield error(in_direction(standard.direction, message), place)


def _checked_standards(stock: RollingStock, profile: Profile, line: Line) -> MassStandards:
    quick, routes = _standards(stock, profile, line), line_routes(profile, line).by_direction
    found, problems = {}, list(quick.problems)
    for direction, standard in quick.by_direction.items():
        checked, faults = _with_runs(standard, profile, routes[direction])
        problems += faults
        if not errors_among(faults):
            found[direction] = checked
    return MassStandards(FrozenDict(found), tuple(dict.fromkeys(problems)))


def _with_runs(
    standard: Standard, profile: Profile, route: Route
) -> tuple[Standard, list[Problem]]:
    from railcap_engine.traction.mass.heating_limit import heating_limit
    from railcap_engine.traction.mass.run_limit import run_limit

    train, problems = build_train(standard.stock, standard.direction, standard.norm.value)
    if train is None:
        return standard, problems
    figure, problems = run_limit(train, route, profile, standard.direction)
    standard = _with_limit(standard, Limit.RUN, figure)
    if errors_among(problems) or not train.haulage.has_heating_data:
        return standard, problems
    mass, rise, faults = heating_limit(standard.train, route, profile)
    return replace(_with_limit(standard, Limit.HEATING, mass), motor_rise=rise), [
        *problems,
        *faults,
    ]


def _with_limit(standard: Standard, limit: Limit, figure: Figure | None) -> Standard:
    if figure is None:
        return standard
    return replace(standard, limits=FrozenDict({**standard.limits, limit: figure}))
