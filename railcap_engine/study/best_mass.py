"""A sweep of masses: the best by speed times mass, and the one that carries most tonnes."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from railcap_engine.caching import FrozenDict
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import tr
from railcap_engine.line.capacity import Capacity, line_capacity
from railcap_engine.line.freight_runs import pure_run
from railcap_engine.model.fields.units import KMH, TONNES
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project
from railcap_engine.progress import checkpoint
from railcap_engine.study.following_times import TimesBasis, with_following_times
from railcap_engine.study.speed_table import own_rows
from railcap_engine.traction.formulas import MASS_STEP_T
from railcap_engine.traction.mass.standard import Standard, mass_standard
from railcap_engine.traction.run.route import Route, line_routes
from railcap_engine.traction.train.freight_train import Consist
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
    section_min: Mapping[int, float] = field(default_factory=FrozenDict)
    """The running times that go with it, by the row of the line's section."""
    capacity: Capacity | None = None
    """Of the line, with the other direction at its own best mass."""
    times: TimesBasis | None = None
    """How the running times under that capacity were got."""

    @property
    def carrying_mt(self) -> Figure | None:
        return self.capacity.carrying_mt if self.capacity else None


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
    def most_carrying(self) -> Trial | None:
        """The mass up to the standard that carries most tonnes in whole trains."""
        rated = [(mt.value, trial) for trial in self.allowed if (mt := trial.carrying_mt)]
        most_mt, trial = max(rated, key=lambda pair: pair[0], default=(0, None))
        return trial if most_mt else None

    @property
    def most_carrying_mass(self) -> Figure | None:
        trial = self.most_carrying
        if trial is None or trial.carrying_mt is None:
            return None
        return Figure(
            of_direction(tr("Mass for most tonnes"), self.standard.direction),
            tr("Q_most"),
            trial.mass.value,
            TONNES,
            inputs={"carrying": trial.carrying_mt, "norm": self.standard.norm},
            source=DERIVED,
            note=tr("Of the masses tried up to the standard, it carries most in whole trains."),
        )

    @property
    def best_mass(self) -> Figure | None:
        top, best, standard = self.top, self.best, self.standard
        if top is None or best is None:
            return None
        return Figure(
            of_direction(tr("Best mass by v·Q"), standard.direction),
            tr("Q_best"),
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
            rated.append(_rated(project, direction, trial, bests))
        sweeps[direction] = replace(sweep, trials=tuple(rated))
    return sweeps


def swept_masses_t(norm_t: float) -> list[float]:
    """Even steps through the standard, and a few past it to show what lies there."""
    step_t = MASS_STEP_T * math.ceil(norm_t / _FINE_SWEEP_UP_TO_T)
    steps = range(_PAST_THE_STANDARD + 1 - SWEPT_MASSES, _PAST_THE_STANDARD + 1)
    return [mass_t for step in steps if (mass_t := norm_t + step * step_t) > 0]


def _trial(mass: Figure, speed: Figure) -> Trial:
    inputs = {"speed": speed, "mass": mass}
    product = calculated(
        "v·Q", "S", TONNE_KMH, "speed * mass", inputs, KHUSENOV_ANGREN_POP, decimals=0
    )
    return Trial(mass, speed, product)


def _typed_trials(project: Project, direction: Direction) -> Iterator[Trial]:
    column = f"{direction}_kmh"
    for row, entry in own_rows(project.rolling_stock):
        if getattr(entry, column) is not None:
            mass, speed = (cell("speed_by_mass", row, entry, name) for name in ("mass_t", column))
            yield _trial(
                mass, replace(speed, name=tr("Average speed"), symbol=tr("v_mean"), decimals=1)
            )


def _run_trial(project: Project, direction: Direction, route: Route, mass_t: float) -> Trial | None:
    run = pure_run(Consist(project.rolling_stock, mass_t), direction, project.profile, project.line)
    if run.total_min is None:
        return None
    mass = Figure(tr("Mass"), "Q", mass_t, TONNES)
    speed = Figure(
        tr("Average speed"),
        tr("v_mean"),
        60 * route.track.length_m / 1000 / run.total_min,
        KMH,
        inputs={"mass": mass},
        source=DERIVED,
        decimals=1,
        note=tr("By the equation of motion, non-stop."),
    )
    return _trial(mass, speed)


def _rated(
    project: Project, direction: Direction, trial: Trial, bests: Mapping[Direction, Trial]
) -> Trial:
    """The trial with the capacity that a scenario of its mass would have."""
    masses = {f"mass_{d}_t": one.mass.value for d, one in {**bests, direction: trial}.items()}
    fleet = tuple(
        row.model_copy(update=masses) for row in project.traffic.fleet if not row.is_blank
    )
    traffic = project.traffic.model_copy(update={**masses, "fleet": fleet})
    timed = with_following_times(project, project.model_copy(update={"traffic": traffic}))
    if timed.failure:
        return trial
    # By keyword, which keeps these trial lines out of the cache.
    result = line_capacity(project=timed.project)
    times = {row: s.running_min(direction) for row, s in result.line.filled_sections()}
    section_min = FrozenDict({row: minutes for row, minutes in times.items() if minutes})
    return replace(trial, section_min=section_min, capacity=result.figures, times=timed.basis)
