"""Running times, start and stop additions and energy, section by section."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import KM, KMH, METRES, MIN
from railcap_engine.model.line import Direction, Line
from railcap_engine.model.problems import Place, Problem, warning
from railcap_engine.model.profile import Profile
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.model.traffic import Traffic
from railcap_engine.traction.formulas import train_length_m
from railcap_engine.traction.mass.run_limit import failure_problem
from railcap_engine.traction.run.departures import Departure, departures
from railcap_engine.traction.run.energy import Energy, energy_of
from railcap_engine.traction.run.heating import Heating, heating_of
from railcap_engine.traction.run.integrator import Runaway, Stall
from railcap_engine.traction.run.speed_curve import SpeedCurve
from railcap_engine.traction.run.stages import Course
from railcap_engine.traction.train import locomotive_figures
from railcap_engine.traction.train.assembly import braking_ratio, load_per_metre, top_speed
from railcap_engine.traction.wording import in_direction, of_direction
from railcap_engine.working import DERIVED, Figure, calculated, given


@dataclass(frozen=True)
class SectionRun:
    start: Label
    end: Label
    row: int | None
    """In the line's sections, where the stations come from them."""
    length_km: Figure
    pure_min: Figure
    start_min: Figure | None
    stop_min: Figure | None
    """None where the train could not start, or stop, there."""
    run_min: Figure
    """In the run with the chosen stops, as is the energy."""
    energy: Energy

    @property
    def name(self) -> Label:
        return joined((self.start, self.end), " – ")


@dataclass(frozen=True)
class DirectionRun:
    departure: Departure
    curve: SpeedCurve
    sections: tuple[SectionRun, ...]
    time_min: Figure
    """From the first start to the last stop. Standing at stops is left out."""
    speed_kmh: Figure
    energy: Energy
    heating: Heating | None = None
    motor_rise: Figure | None = None
    """The peak at full effort. Both are None where the locomotives have no heating data."""


@dataclass(frozen=True)
class Runs:
    by_direction: Mapping[Direction, DirectionRun]
    """A direction with no train, or whose train fails, is absent."""
    problems: tuple[Problem, ...]


def run_trains(project: Project) -> Runs:
    """Run the project's train over the profile, both ways. Never raises: see `problems`."""
    return _runs(project.rolling_stock, project.profile, project.line, project.traffic)


@cached_by_identity
def _runs(stock: RollingStock, profile: Profile, line: Line, traffic: Traffic) -> Runs:
    groups = {"rolling_stock": stock, "profile": profile, "line": line, "traffic": traffic}
    leaving, problems = departures(Project().model_copy(update=groups))
    runs = {}
    for departure in leaving:
        course = Course(departure.train, departure.route, profile)
        try:
            curve, flying = course.run(), course.flying_run()
        except (Stall, Runaway) as failure:
            problems.append(failure_problem(course, failure, departure.direction))
            continue
        runs[departure.direction] = run = _direction_run(departure, course, curve, flying)
        problems += _warnings(run)
    return Runs(FrozenDict(runs), tuple(dict.fromkeys(problems)))


def _run_inputs(departure: Departure) -> dict[str, Figure]:
    """What the times rest on, besides the profile and the effort curve."""
    train, stock = departure.train, departure.train.stock
    inputs = {"mass": departure.mass, "loco": locomotive_figures.haulage_mass(stock, train.haulage)}
    parts = {"loco": locomotive_figures.haulage_length(stock, train.haulage)}
    if train.mix and (load := load_per_metre(stock, train.mix)[0]):
        parts |= {"mass": departure.mass, "load": load}
    formula = expression_of(train_length_m, "loco", "mass", "load") if train.mix else "loco"
    inputs["length"] = calculated(
        tr("Train length"), tr("l_train"), METRES, formula, parts, DERIVED, decimals=0
    )
    if top := top_speed(train, departure.route):
        inputs["top"] = top
    inputs["inertia"] = given(stock, "rotating_mass_factor")
    if stock.deceleration_ms2:
        return inputs | {"deceleration": given(stock, "deceleration_ms2")}
    return inputs | {"ratio": braking_ratio(train), "share": given(stock, "planned_braking_share")}


def _direction_run(
    departure: Departure, course: Course, curve: SpeedCurve, flying: SpeedCurve
) -> DirectionRun:
    direction = departure.direction
    inputs = FrozenDict(_run_inputs(departure))
    sections = tuple(_sections(departure, course, curve, flying, inputs))
    time = Figure(
        of_direction(tr("Running time"), direction),
        "t",
        curve.time_s / 60,
        MIN,
        inputs=inputs,
        source=DERIVED,
        decimals=1,
        note=tr("By the equation of motion, from the first start to the last stop, less standing."),
    )
    length = Figure(tr("Length"), "L", departure.route.track.length_m / 1000, KM, decimals=1)
    speed = calculated(
        of_direction(tr("Average speed"), direction),
        tr("v_mean"),
        KMH,
        "60 * length / time",
        {"length": length, "time": time},
        DERIVED,
        decimals=1,
    )
    (energy,) = energy_of(departure, curve, [0, course.stations_m[-1]], [length])
    heating, rise = heating_of(curve), None
    if heating:
        name = of_direction(tr("Peak winding rise"), direction)
        rise = heating.peak(name, inputs, departure.route.track.line_km(heating.peak_m))
    return DirectionRun(departure, curve, sections, time, speed, energy, heating, rise)


def _sections(
    departure: Departure,
    course: Course,
    curve: SpeedCurve,
    flying: SpeedCurve,
    inputs: Mapping[str, Figure],
) -> Iterator[SectionRun]:
    def timed(
        name: Label, seconds: float, note: Label | None = None, symbol: Label = "t"
    ) -> Figure:
        return Figure(
            name, symbol, seconds / 60, MIN, inputs=inputs, source=DERIVED, decimals=1, note=note
        )

    def addition(
        name: Label, symbol: Label, whole: Label, whole_symbol: Label, seconds: float | None
    ) -> Figure | None:
        if seconds is None:
            return None
        times = {"whole": timed(whole, seconds, symbol=whole_symbol), "pure": pure}
        return calculated(name, symbol, MIN, "max(0, whole - pure)", times, DERIVED, decimals=1)

    route, places = departure.route, course.stations_m
    lengths = [
        Figure(tr("Length"), "L", (b - a) / 1000, KM, decimals=1) for a, b in pairwise(places)
    ]
    columns = zip(
        pairwise(route.stations),
        lengths,
        flying.between(flying.times_s, places),
        course.times_from_rest_s(),
        course.times_to_rest_s(flying),
        curve.between(curve.times_s, places),
        energy_of(departure, curve, places, lengths),
        strict=True,
    )
    for number, ((start, end), length, pure_s, from_s, to_s, run_s, energy) in enumerate(columns):
        pure = timed(
            tr("Pure running time"),
            pure_s,
            tr("By the equation of motion, non-stop."),
            tr("t_pure"),
        )
        yield SectionRun(
            start.name,
            end.name,
            route.section_rows[number] if route.section_rows else None,
            length,
            pure,
            addition(
                tr("Start addition"), tr("t_accel"), tr("Time with a start"), tr("t_from"), from_s
            ),
            addition(tr("Stop addition"), tr("t_decel"), tr("Time with a stop"), tr("t_to"), to_s),
            timed(tr("Time in this run"), run_s),
            energy,
        )


def _warnings(run: DirectionRun) -> Iterator[Problem]:
    departure = run.departure
    place, messages = departure.mass.place or Place("profile_elements"), []
    for section in run.sections:
        if section.start_min is None:
            text = tr(
                "A train that stopped at {station} would stall. Let it pass there, or lighten it.",
                station=section.start,
            )
            messages.append(text)
        if section.stop_min is None:
            text = tr(
                "The train could not stop at {station}. Check the grade and the brakes.",
                station=section.end,
            )
            messages.append(text)
    if (slow_m := run.curve.first_below_design_speed_m()) is not None:
        text = tr(
            "The train falls below its design speed at km {km:.1f}, which overheats the motors. "
            "Lighten it.",
            km=departure.route.track.line_km(slow_m),
        )
        messages.append(text)
    if (heating := run.heating) and heating.excess_c > 0:
        text = tr(
            "At full effort the windings rise by {rise:.1f} °C at km {km:.1f}, over the allowed "
            "{limit:.0f} °C, so these times cannot be kept. Limit the speed on the climb, or add "
            "a locomotive.",
            rise=heating.peak_c,
            km=departure.route.track.line_km(heating.peak_m),
            limit=heating.limit.value,
        )
        messages.append(text)
    return (warning(in_direction(departure.direction, text), place) for text in messages)
