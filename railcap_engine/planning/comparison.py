"""The base and every scenario, side by side."""

from collections.abc import Mapping
from dataclasses import dataclass

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import Label, tr
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.line.verdict import Verdict, verdict_of
from railcap_engine.model.fields.units import MT_A_YEAR
from railcap_engine.model.problems import Problem, errors_among
from railcap_engine.model.project import Project
from railcap_engine.planning.forecast import (
    Forecast,
    PlannedDemand,
    first_short_year,
    forecast_of,
    peak,
    planned_demand,
)
from railcap_engine.planning.scenarios.applied_steps import ScenarioState
from railcap_engine.planning.scenarios.checks import Finding, findings_of
from railcap_engine.planning.scenarios.inheritance import scenario_states
from railcap_engine.progress import checkpoint
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.working import DERIVED, Figure, calculated, given


@dataclass(frozen=True)
class Outcome:
    """The results of the base or of one scenario."""

    name: str | None
    """None for the base."""
    label: Label
    project: Project
    capacity: LineCapacity | None
    """None if a measure could not be applied: a figure without it would mislead."""
    errors: tuple[Problem, ...]
    findings: tuple[Finding, ...] = ()
    times_basis: TimesBasis = TimesBasis.SAME_TRAIN

    @property
    def carrying_mt(self) -> Figure | None:
        return self.capacity.figures.carrying_mt if self.capacity else None

    @property
    def has_faults(self) -> bool:
        return any(finding.is_fault for finding in self.findings)

    def reserve_mt(self, demand: Figure | None) -> Figure | None:
        """Below zero it is a shortfall."""
        return reserve_over(self.carrying_mt, demand) if self.carrying_mt and demand else None

    def first_short_year(self, demand_mt: Mapping[int, Figure]) -> int | None:
        return first_short_year(self.capacity, demand_mt) if self.capacity else None


@dataclass(frozen=True)
class Comparison:
    outcomes: tuple[Outcome, ...]
    """The base first."""
    traffic_mt: Figure | None
    """Today's traffic."""
    forecast: Forecast
    planned: PlannedDemand

    @property
    def target_mt(self) -> Figure | None:
        """What the scenarios are to reach: the peak that is planned for, or today's traffic."""
        return peak(self.planned.by_year) or self.traffic_mt

    def verdict(self, outcome: Outcome) -> Verdict | None:
        """That of its Capacity page. Where that has no need to judge, that of the forecast."""
        own = outcome.capacity.verdict if outcome.capacity else None
        return own or self.forecast_verdict(outcome)

    def forecast_verdict(self, outcome: Outcome) -> Verdict | None:
        demand = peak(self.planned.by_year)
        return verdict_of(outcome.capacity, demand) if outcome.capacity and demand else None

    def passes_checks(self, outcome: Outcome) -> bool:
        """A fault that the base has too is not held against a scenario, as in the plan."""
        known = self.outcomes[0].findings
        return not any(one.is_fault and one not in known for one in outcome.findings)

    def gain_mt(self, outcome: Outcome) -> Figure | None:
        own, base = outcome.carrying_mt, self.outcomes[0].carrying_mt
        return _difference(tr("Gain over the base"), own, base) if own and base else None


def base_label(project: Project) -> Label:
    return project.planning.base_name or tr("Base")


def reserve_over(carrying_mt: Figure, demand_mt: Figure) -> Figure:
    return _difference(reserve_label(demand_mt), carrying_mt, demand_mt)


def reserve_label(demand_mt: Figure) -> Label:
    return tr("Reserve over {mt:.1f} Mt/year", mt=demand_mt.value)


def _difference(name: Label, figure: Figure, less: Figure) -> Figure:
    inputs = {"figure": figure, "less": less}
    return calculated(name, tr("ΔG"), MT_A_YEAR, "figure - less", inputs, DERIVED, decimals=1)


@cached_by_identity
def compare_scenarios(project: Project) -> Comparison:
    """Never raises for a valid project: a scenario that cannot be calculated has `errors`."""
    outcomes = [outcome_of(project, None, ScenarioState(project))]
    outcomes += [
        outcome_of(project, name, state) for name, state in scenario_states(project).items()
    ]
    traffic = None if project.traffic.demand_mt is None else given(project.traffic, "demand_mt")
    forecast, planned = forecast_of(project.planning.forecast), planned_demand(project.planning)
    return Comparison(tuple(outcomes), traffic, forecast, planned)


def outcome_of(base: Project, name: str | None, state: ScenarioState) -> Outcome:
    checkpoint()
    state, label = state.finished(), name or base_label(base)
    if state.problems:
        return Outcome(name, label, state.project, None, state.problems)
    capacity = line_capacity(state.project)
    errors = tuple(errors_among(capacity.problems))
    findings = findings_of(base, name, state) if not errors else ()
    return Outcome(name, label, state.project, capacity, errors, tuple(findings), state.times_basis)
