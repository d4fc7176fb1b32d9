"""The base and every scenario, side by side."""

from collections.abc import Mapping
from dataclasses import dataclass

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, tr
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.model.fields.units import MT_A_YEAR
from railcap_engine.model.problems import Problem, errors_among
from railcap_engine.model.project import Project
from railcap_engine.planning.forecast import Forecast, forecast_of
from railcap_engine.planning.scenarios.applied_steps import ScenarioState
from railcap_engine.planning.scenarios.checks import Finding, findings_of
from railcap_engine.planning.scenarios.inheritance import scenario_states
from railcap_engine.progress import checkpoint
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
        carried = self.carrying_mt.value + TOLERANCE if self.carrying_mt else 0
        return next((year for year, demand in demand_mt.items() if demand.value > carried), None)


@dataclass(frozen=True)
class Comparison:
    outcomes: tuple[Outcome, ...]
    """The base first."""
    traffic_mt: Figure | None
    """Today's traffic."""
    forecast: Forecast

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
    return calculated(name, "ΔG", MT_A_YEAR, "figure - less", inputs, DERIVED, decimals=1)


@cached_by_identity
def compare_scenarios(project: Project) -> Comparison:
    """Never raises for a valid project: a scenario that cannot be calculated has `errors`."""
    outcomes = [_outcome(project, None, ScenarioState(project))]
    outcomes += [_outcome(project, name, state) for name, state in scenario_states(project).items()]
    traffic = None if project.traffic.demand_mt is None else given(project.traffic, "demand_mt")
    return Comparison(tuple(outcomes), traffic, forecast_of(project.planning.forecast))


def _outcome(base: Project, name: str | None, state: ScenarioState) -> Outcome:
    checkpoint()
    state, label = state.finished(), name or base_label(base)
    if state.problems:
        return Outcome(name, label, state.project, None, state.problems)
    capacity = line_capacity(state.project)
    errors = tuple(errors_among(capacity.problems))
    findings = findings_of(base, name, state.project) if not errors else ()
    return Outcome(name, label, state.project, capacity, errors, tuple(findings))
