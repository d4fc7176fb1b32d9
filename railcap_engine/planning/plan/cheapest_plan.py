"""The staged plan of least present cost that meets the forecast."""

from collections.abc import Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, replace

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.model.project import Project
from railcap_engine.planning.comparison import reserve_over
from railcap_engine.planning.forecast import forecast_of
from railcap_engine.planning.plan.candidates import Option, plan_choices
from railcap_engine.planning.plan.combinations import (
    Combinations,
    Progress,
    SearchStopped,
    search,
    state_for,
)
from railcap_engine.planning.problems import plan_problems
from railcap_engine.planning.scenarios.checks import working_findings
from railcap_engine.progress import checkpoint
from railcap_engine.working import DERIVED, Figure, calculated, cell, given

# Not an argument of the cached search, whose finished result is the same whoever watches it.
_progress: ContextVar[Progress] = ContextVar("plan_progress", default=lambda _: True)


@dataclass(frozen=True)
class Investment:
    year: int
    name: str
    cost: Figure
    present_cost: Figure


@dataclass(frozen=True)
class PlanYear:
    year: int
    built: tuple[str, ...]
    """The candidates that come into service in this year."""
    project: Project
    capacity: LineCapacity
    carrying_mt: Figure
    demand_mt: Figure
    reserve_mt: Figure

    @property
    def is_short(self) -> bool:
        return self.reserve_mt.value < -TOLERANCE


@dataclass(frozen=True)
class Plan:
    """The cheapest plan that meets the demand, or else the one with the least total shortfall."""

    years: tuple[PlanYear, ...]
    investments: tuple[Investment, ...]
    present_cost: Figure
    exhaustive: bool
    combinations_tried: int
    combinations_unworkable: int
    impossible: Mapping[str, Label]
    """The candidates that cannot be built, and why."""
    doubts: tuple[tuple[int, Label], ...]
    """Findings about the plan's stages that the base does not have, each with its first year."""

    @property
    def meets_demand(self) -> bool:
        return not any(year.is_short for year in self.years)


def plan_lacks(project: Project) -> Label | None:
    """What must be entered or mended before there can be a plan."""
    if plan_problems(project):
        return tr("The plan waits until the errors in its tables are mended.")
    if not forecast_of(project.planning.forecast).demand_mt:
        return tr("For a staged plan, enter the forecast: the demand in a few years.")
    if line_capacity(project).figures.carrying_mt is None:
        return tr("The plan needs the base's carrying capacity: see the Capacity page.")
    return None


def staged_plan(project: Project, progress: Progress = lambda _: True) -> Plan | None:
    """None while `plan_lacks` names something. It may take seconds.

    When `progress` answers False, the best plan so far is returned, marked as not exhaustive.
    Only a search that ran to its end is cached.
    """
    if plan_lacks(project):
        return None
    token = _progress.set(progress)
    try:
        return _fully_searched_plan(project)
    except SearchStopped as stopped:
        return _best_plan(project, stopped.found)
    finally:
        _progress.reset(token)


@cached_by_identity
def _fully_searched_plan(project: Project) -> Plan:
    peak_mt = max(figure.value for figure in _planned_demand(project).values())
    found = search(project, plan_choices(project).options, peak_mt, _progress.get())
    return _best_plan(project, found)


def _planned_demand(project: Project) -> Mapping[int, Figure]:
    forecast = forecast_of(project.planning.forecast)
    return forecast.high_mt if project.planning.plan_for_high_demand else forecast.demand_mt


def _best_plan(project: Project, found: Combinations) -> Plan:
    # Imported here so that NumPy is loaded only when a plan is asked for.
    from railcap_engine.planning.plan.year_schedule import cheapest_stages

    planning, choices = project.planning, plan_choices(project)
    demand, options = _planned_demand(project), choices.options
    first, demand_mt = min(demand), [figure.value for figure in demand.values()]
    masks = cheapest_stages(
        found.carrying_mt,
        [option.candidate.cost or 0 for option in options],
        [(option.candidate.earliest_year or first) - first for option in options],
        demand_mt,
        planning.discount_percent / 100,
    )
    years = _years(project, options, dict(zip(demand, masks, strict=True)), demand)
    rate, unit = given(planning, "discount_percent"), planning.cost_unit or None
    investments = [
        _investment(option, year.year, first, rate, unit)
        for year in years
        for option in options
        if option.name in year.built
    ]
    total = _total([investment.present_cost for investment in investments], unit)
    return Plan(
        tuple(years),
        tuple(investments),
        total,
        found.exhaustive,
        found.tried,
        found.unworkable,
        choices.impossible,
        _doubts(project, years),
    )


def _doubts(base: Project, years: Sequence[PlanYear]) -> tuple[tuple[int, Label], ...]:
    first_years: dict[Label, int] = {}
    for year in (year for year in years if year.built):
        checkpoint()
        for finding in working_findings(base, year.project):
            first_years.setdefault(finding.message, year.year)
    known = {finding.message for finding in working_findings(base, base)}
    return tuple((year, message) for message, year in first_years.items() if message not in known)


def _years(
    project: Project,
    options: Sequence[Option],
    masks: Mapping[int, int],
    demand: Mapping[int, Figure],
) -> list[PlanYear]:
    """The figures that are shown come from the ordinary calculation, with their working."""
    stages = {mask: state_for(project, options, mask).finished() for mask in set(masks.values())}
    capacities = {mask: line_capacity(stage.project) for mask, stage in stages.items()}
    years, standing = [], 0
    for year, mask in masks.items():
        built = tuple(o.name for bit, o in enumerate(options) if (mask & ~standing) >> bit & 1)
        capacity, standing = capacities[mask], mask
        carrying = capacity.figures.carrying_mt
        assert carrying is not None  # the search keeps no other combinations
        applied, reserve = stages[mask].project, reserve_over(carrying, demand[year])
        years.append(PlanYear(year, built, applied, capacity, carrying, demand[year], reserve))
    return years


def _investment(
    option: Option, year: int, first: int, rate: Figure, unit: str | None
) -> Investment:
    cost = cell("candidates", option.row, option.candidate, "cost")
    cost = replace(cost, name=joined((cost.name, option.name), ": "), unit=unit)
    present = calculated(
        joined((tr("Present cost"), option.name), ": "),
        f"PV_{option.row + 1}",
        unit,
        f"cost / (1 + rate / 100)**{year - first}",
        {"cost": cost, "rate": rate},
        DERIVED,
        decimals=1,
        note=tr("Discounted from {year} to {first}.", year=year, first=first),
    )
    return Investment(year, option.name, cost, present)


def _total(present_costs: Sequence[Figure], unit: str | None) -> Figure:
    inputs = {f"cost{index}": figure for index, figure in enumerate(present_costs)}
    formula = " + ".join(inputs) or "0"
    return calculated(tr("Present cost"), "PV", unit, formula, inputs, DERIVED, decimals=1)
