"""The best mass: the heaviest whose product of speed and mass is at the top of a sweep."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from railcap_engine.caching import FrozenDict
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import tr
from railcap_engine.line.capacity import Capacity, line_capacity
from railcap_engine.model.fields.units import KMH, TONNES
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, error, missing
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.progress import checkpoint
from railcap_engine.traction.formulas import KMH_PER_MS, MASS_STEP_T
from railcap_engine.traction.mass.standard import Standard, mass_standard
from railcap_engine.traction.run.route import Route, line_routes
from railcap_engine.traction.train.assembly import build_train, speed_problems
from railcap_engine.traction.wording import of_direction
from railcap_engine.working import DERIVED, KHUSENOV_ANGREN_POP, Figure, calculated, cell, given

SWEPT_MASSES = 40
TONNE_KMH = tr("t·km/h")
_PAST_THE_STANDARD = 4
_FINE_SWEEP_UP_TO_T = 4000

Watch = Callable[[float], object]
"""Is told the share that is done. It may raise to stop the work."""


@dataclass(frozen=True)
class Trial:
    mass: Figure
    speed: Figure
    product: Figure
    """S = v·Q"""
    section_min: Mapping[int, float]
    """The running times that go with it, by the row of the line's section."""
    capacity: Capacity | None = None
    """Of the line, with the other direction at its own best mass."""


@dataclass(frozen=True)
class Sweep:
    standard: Standard
    trials: tuple[Trial, ...]
    """By rising mass. A mass that does not get over the profile is left out."""
    is_from_run: bool

    @property
    def allowed(self) -> list[Trial]:
        norm_t = self.standard.norm.value
        return [trial for trial in self.trials if trial.mass.value <= norm_t]

    @property
    def top(self) -> Trial | None:
        return max(self.allowed, key=lambda trial: trial.product.value, default=None)

    @property
    def best(self) -> Trial | None:
        if (top := self.top) is None:
            return None
        least = top.product.value * (1 - self.standard.stock.best_mass_tolerance_percent / 100)
        return [trial for trial in self.allowed if trial.product.value >= least - TOLERANCE][-1]

    @property
    def best_mass(self) -> Figure | None:
        top, best, standard = self.top, self.best, self.standard
        if top is None or best is None:
            return None
        return Figure(
            of_direction(tr("Best mass"), standard.direction),
            "Q",
            best.mass.value,
            TONNES,
            inputs={
                "top": replace(top.product, name=tr("Top of v·Q"), symbol="S_max"),
                "own": best.product,
                "tolerance": given(standard.stock, "best_mass_tolerance_percent"),
                "norm": standard.norm,
            },
            source=KHUSENOV_ANGREN_POP,
            note=tr("The heaviest mass up to the standard whose v·Q is within δ of the top."),
        )


def speed_table_problems(stock: RollingStock) -> Iterator[Problem]:
    seen = set()
    for row, entry in enumerate(stock.speed_by_mass):
        place = Place("speed_by_mass", row, "mass_t")
        if entry.mass_t is None and not entry.is_blank:
            yield missing(place)
        elif entry.mass_t and entry.mass_t in seen:
            yield error(
                tr("{name} is listed twice. Keep one row.", name=float(entry.mass_t)), place
            )
        seen.add(entry.mass_t)


def best_masses(project: Project, watch: Watch | None = None) -> dict[Direction, Sweep]:
    """Each direction's sweep: from its typed speeds, or else from runs over the profile."""

    def report(share_done: float) -> None:
        checkpoint(share_done)
        if watch:
            watch(share_done)

    stock, sweeps = project.rolling_stock, {}
    routes = line_routes(project.profile, project.line).by_direction
    standards = mass_standard(project).by_direction
    for number, (direction, standard) in enumerate(standards.items()):
        trials, route = list(_typed_trials(project, direction)), routes.get(direction)
        is_from_run = route is not None and (stock.sweep_by_run or not trials)
        if route and is_from_run:
            masses, trials = swept_masses_t(standard.norm.value), []
            for done, mass_t in enumerate(masses):
                report((number + done / len(masses)) / len(standards))
                trials += filter(None, [_run_trial(project, direction, route, mass_t)])
        if trials:
            sweeps[direction] = Sweep(standard, tuple(trials), is_from_run)
    bests = {direction: best for direction, sweep in sweeps.items() if (best := sweep.best)}
    for direction, sweep in sweeps.items():
        rated = []
        for trial in sweep.trials:
            report(1)
            rated.append(replace(trial, capacity=_capacity(project, {**bests, direction: trial})))
        sweeps[direction] = replace(sweep, trials=tuple(rated))
    return sweeps


def swept_masses_t(norm_t: float) -> list[float]:
    """Even steps through the standard, and a few past it to show what lies there."""
    step_t = MASS_STEP_T * math.ceil(norm_t / _FINE_SWEEP_UP_TO_T)
    steps = range(_PAST_THE_STANDARD + 1 - SWEPT_MASSES, _PAST_THE_STANDARD + 1)
    return [mass_t for step in steps if (mass_t := norm_t + step * step_t) > 0]


def _trial(mass: Figure, speed: Figure, section_min: Mapping[int, float]) -> Trial:
    inputs = {"speed": speed, "mass": mass}
    product = calculated(
        "v·Q", "S", TONNE_KMH, "speed * mass", inputs, KHUSENOV_ANGREN_POP, decimals=0
    )
    return Trial(mass, speed, product, FrozenDict(section_min))


def _typed_trials(project: Project, direction: Direction) -> Iterator[Trial]:
    stock, field = project.rolling_stock, f"{direction}_kmh"
    if any(speed_table_problems(stock)):
        return
    # The line's own running times, in proportion, so that their average speed is the typed one.
    sections = project.line.filled_sections()
    typed = {row: section.running_min(direction) or 0 for row, section in sections}
    lengths_km = [section.length_km or 0 for _, section in sections]
    is_scalable = all(lengths_km) and all(typed.values())
    for row, entry in sorted(enumerate(stock.speed_by_mass), key=lambda pair: pair[1].mass_t or 0):
        if entry.mass_t is None or getattr(entry, field) is None:
            continue
        mass, speed = (cell("speed_by_mass", row, entry, name) for name in ("mass_t", field))
        speed = replace(speed, name=tr("Average speed"), decimals=1)
        total_min = 60 * sum(lengths_km) / speed.value
        times = {n: t * total_min / sum(typed.values()) for n, t in typed.items() if is_scalable}
        yield _trial(mass, speed, times)


def _run_trial(project: Project, direction: Direction, route: Route, mass_t: float) -> Trial | None:
    # numpy stays out of start-up
    from railcap_engine.traction.run.integrator import Runaway, Stall
    from railcap_engine.traction.run.stages import Course

    train, _ = build_train(project.rolling_stock, direction, mass_t)
    if train is None or speed_problems(train, route):
        return None
    course = Course(train, route, project.profile)
    try:
        curve = course.flying_run()
    except (Stall, Runaway):
        return None
    mass = Figure(tr("Mass"), "Q", mass_t, TONNES)
    speed = Figure(
        tr("Average speed"),
        "v",
        KMH_PER_MS * route.track.length_m / curve.time_s,
        KMH,
        inputs={"mass": mass},
        source=DERIVED,
        decimals=1,
        note=tr("By the equation of motion, non-stop."),
    )
    times_s = curve.between(curve.times_s, course.stations_m)
    times = {row: time_s / 60 for row, time_s in zip(route.section_rows, times_s, strict=False)}
    return _trial(mass, speed, times)


def _capacity(project: Project, trials: Mapping[Direction, Trial]) -> Capacity | None:
    """The line's capacity with each direction's trains as in its trial."""
    if not all(trial.section_min for trial in trials.values()):
        return None
    sections = list(project.line.sections)
    for row, section in project.line.filled_sections():
        times = {f"{d}_min": trial.section_min[row] for d, trial in trials.items()}
        sections[row] = section.model_copy(update=times)
    masses = {f"mass_{d}_t": trial.mass.value for d, trial in trials.items()}
    groups = {
        "line": project.line.model_copy(update={"sections": tuple(sections)}),
        "traffic": project.traffic.model_copy(update={**masses, "fleet": ()}),
    }
    return line_capacity(project.model_copy(update=groups)).figures
