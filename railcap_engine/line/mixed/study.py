"""The study of mixed traffic: every method, and what a shorter interval and coupling give."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import Label, tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.carrying import freight_trains
from railcap_engine.line.displacement import Displacement, fast_trains, traffic_displacement
from railcap_engine.line.in_use import line_in_use
from railcap_engine.line.mixed.coefficients import METHODS, coefficient
from railcap_engine.line.mixed.flights import crossing_wait, overtaking_wait
from railcap_engine.line.mixed.freight import OvertakenTrain, overtaken_train
from railcap_engine.line.mixed.interval import calculated_interval, interval_problems
from railcap_engine.line.mixed.overtaking import Overtaking, overtaking_of
from railcap_engine.model.edits import with_settings
from railcap_engine.model.fields.units import PERCENT
from railcap_engine.model.mixed_traffic import DisplacementMethod
from railcap_engine.model.problems import Place, Problem, errors_among, warning
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category
from railcap_engine.traction.train.freight_train import short_length_warnings
from railcap_engine.working import DERIVED, Figure, calculated, given


@dataclass(frozen=True)
class MethodResult:
    method: DisplacementMethod
    coefficient: Figure | None
    freight_pairs: Figure | None
    """What the line would have with this method chosen."""


@dataclass(frozen=True)
class Variant:
    """One interval before a fast train, with the trains coupled or not, by the method in use."""

    interval: str
    """ "flat", "typed" or "calculated"."""
    coupled: bool
    before: Figure
    wait: Figure
    coefficient: Figure | None
    freight_pairs: Figure | None
    in_use: bool


@dataclass(frozen=True)
class MixedStudy:
    """A figure that lacks an input is None, and `problems` says why."""

    project: Project
    trains: Figure
    overtaking: Overtaking
    calculated_interval: Figure | None
    displacement: Displacement

    @cached_property
    def train(self) -> OvertakenTrain:
        return overtaken_train(self.project)

    @cached_property
    def coefficient(self) -> Figure | None:
        """The ε that the line's capacity rests on."""
        return _fast_coefficient(self.displacement)

    @property
    def freight_pairs(self) -> Figure | None:
        return line_capacity(self.project).figures.freight_pairs

    @cached_property
    def wait(self) -> Figure | None:
        return overtaking_wait(self.overtaking)

    @cached_property
    def crossing_wait(self) -> Figure:
        return crossing_wait(self.overtaking, line_in_use(self.project))

    @cached_property
    def methods(self) -> tuple[MethodResult, ...]:
        """The typed ε, the five published methods, and the one by flights."""
        results = []
        for method in DisplacementMethod:
            factor, freight = self._outcome(with_settings(self.project, displacement_method=method))
            if method in METHODS:
                found = coefficient(method, self.overtaking, self.trains)
                factor = found if isinstance(found, Figure) else None
            results.append(MethodResult(method, factor, freight))
        return tuple(results)

    @cached_property
    def variants(self) -> tuple[Variant, ...]:
        """The first is the flat interval with no coupling, which the others are compared with."""
        mixed = self.project.mixed_traffic
        minutes = {"flat": mixed.flat_before_fast_min, "calculated": None}
        in_use = "calculated"
        if mixed.before_fast_min is not None:
            minutes = {"flat": minutes["flat"], "typed": mixed.before_fast_min, "calculated": None}
            in_use = "typed"
        variants = []
        for interval, typed in minutes.items():
            for coupled in (False, True):
                project = with_settings(
                    self.project, before_fast_min=typed, couple_fast_trains=coupled
                )
                overtaking = overtaking_of(project)
                before, wait = overtaking.before, overtaking_wait(overtaking)
                if before is None or wait is None:
                    continue
                factor, freight = self._outcome(project)
                if interval == "flat":
                    as_flat = _relabeller(given(mixed, "flat_before_fast_min"))
                    before, wait = as_flat(before), as_flat(wait)
                    factor, freight = factor and as_flat(factor), freight and as_flat(freight)
                used = (interval, coupled) == (in_use, mixed.couple_fast_trains)
                variants.append(Variant(interval, coupled, before, wait, factor, freight, used))
        return tuple(variants)

    @cached_property
    def problems(self) -> tuple[Problem, ...]:
        found = [
            *self.overtaking.problems,
            *interval_problems(self.project.mixed_traffic, self.train),
        ]
        found += [problem for problem in self.displacement.problems if self._concerns(problem)]
        if self.overtaking.headway and not errors_among(found):
            for method in METHODS:
                reasons = coefficient(method, self.overtaking, self.trains)
                if not isinstance(reasons, Figure):
                    found += [warning(reason.message, reason.place) for reason in reasons]
        return tuple(dict.fromkeys([*found, *self._warnings()]))

    def _concerns(self, problem: Problem) -> bool:
        place = problem.place
        if place is None or place.key != "flows" or place.row is None:
            return True
        return self.project.traffic.flows[place.row].category is Category.HIGH_SPEED

    def _warnings(self) -> Iterator[Problem]:
        mixed, needed = self.project.mixed_traffic, self.calculated_interval
        yield from short_length_warnings(self.project, mixed, "mixed_freight_length_m")
        if 0 < self.trains.value <= mixed.flight_size - 1:
            message = tr(
                "The traffic table has only {trains} high-speed pairs a day. Check the flight.",
                trains=self.trains.value,
            )
            yield warning(message, Place("flight_size"))
        if needed and mixed.before_fast_min and mixed.before_fast_min < needed.value:
            message = tr(
                "The block lengths and speeds need {minutes:.2f} min. Check the typed interval.",
                minutes=needed.value,
            )
            yield warning(message, Place("before_fast_min"))

    def _outcome(self, project: Project) -> tuple[Figure | None, Figure | None]:
        """The coefficient and the freight pairs under other settings of mixed traffic."""
        displacement = traffic_displacement(project)
        lost = displacement.paths_lost
        capacity = lost and line_capacity(self.project).available_with(lost)
        freight = freight_trains(capacity, lost) if capacity and lost else None
        return _fast_coefficient(displacement), freight


@cached_by_identity
def mixed_study(project: Project) -> MixedStudy:
    """High-speed trains among freight. Never raises for a valid project."""
    mixed = project.mixed_traffic
    return MixedStudy(
        project,
        fast_trains(project.traffic),
        overtaking_of(project),
        calculated_interval(mixed, overtaken_train(project)),
        line_capacity(project).displacement,
    )


def percent_change(name: Label, before: Figure | None, after: Figure | None) -> Figure | None:
    """How much more `after` is than `before`. None if either is unknown or `before` is 0."""
    if before is None or after is None or not before.value:
        return None
    return calculated(
        name,
        tr("δ_rel"),
        PERCENT,
        "100 * (after / before - 1)",
        {"after": after, "before": before},
        DERIVED,
        decimals=1,
    )


def _relabeller(flat: Figure) -> Callable[[Figure], Figure]:
    """Copies workings so that they name the flat interval where it replaced the typed one."""
    typed = Place("before_fast_min")

    @cache
    def relabelled(figure: Figure) -> Figure:
        if not figure.inputs:
            return replace(flat, value=figure.value) if figure.place == typed else figure
        inputs = {key: relabelled(source) for key, source in figure.inputs.items()}
        return figure if inputs == figure.inputs else replace(figure, inputs=inputs)

    return relabelled


def _fast_coefficient(displacement: Displacement) -> Figure | None:
    """The high-speed rows' coefficient; where rows have their own, the mean by trains."""
    rows = [
        (flow.pairs, flow.displacement)
        for flow in displacement.flows
        if flow.category is Category.HIGH_SPEED and flow.displacement
    ]
    if len({factor for _, factor in rows}) < 2:
        return rows[0][1] if rows else None
    inputs = {f"n{index}": pairs for index, (pairs, _) in enumerate(rows)}
    taken = " + ".join(f"n{index} * e{index}" for index in range(len(rows)))
    return calculated(
        tr("Displacement, mean of the typed values"),
        "ε",
        None,
        f"({taken}) / ({' + '.join(inputs)})",
        inputs | {f"e{index}": factor for index, (_, factor) in enumerate(rows)},
        DERIVED,
        decimals=2,
    )
