"""The staged plan of least present cost that meets the forecast."""

from collections.abc import Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, replace

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.line.verdict import Verdict, verdict_of
from railcap_engine.model.project import Project
from railcap_engine.planning.comparison import reserve_over
from railcap_engine.planning.forecast import forecast_of, planned_demand
from railcap_engine.planning.plan.candidates import Option, plan_choices
from railcap_engine.planning.plan.combinations import (
    Combinations,
    Progress,
    SearchStopped,
    search,
    state_for,
)
from railcap_engine.planning.problems import plan_problems
from railcap_engine.planning.scenarios.applied_steps import ScenarioState
from railcap_engine.planning.scenarios.checks import stage_findings
from railcap_engine.progress import checkpoint
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.working import DERIVED, Figure, calculated, cell, given

# Not an argument of the cached search, whose finished result is the same whoever watches it.
_progress: ContextVar[Progress] = ContextVar("plan_progress", default=lambda _: True)


@dataclass(frozen=True)
class Investment:
    year: int
    name: str
    cost: Figure | None
    present_cost: Figure | None
    """Both are None for a scenario whose cost is not entered."""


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
    times_basis: TimesBasis = TimesBasis.SAME_TRAIN

    @property
    def verdict(self) -> Verdict | None:
        return verdict_of(self.capacity, self.demand_mt)

    @property
    def is_short(self) -> bool:
        return self.verdict is Verdict.SHORT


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
    keeps_reserve: bool = False
    """A tight year fails it too."""

    @property
    def failing_years(self) -> list[PlanYear]:
        failing = (Verdict.SHORT, Verdict.TIGHT) if self.keeps_reserve else (Verdict.SHORT,)
        return [year for year in self.years if year.verdict in failing]

    @property
    def meets_demand(self) -> bool:
        return not self.failing_years

    @property
    def unpriced(self) -> list[str]:
        """What it builds that has no cost, and so is not in the present cost."""
        return [investment.name for investment in self.investments if investment.cost is None]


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
    except _Stopped as stopped:
        return stopped.plan
    finally:
        _progress.reset(token)


class _Stopped(Exception):
    """Carries the plan of a stopped search past the cache."""

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self.plan = plan


@cached_by_identity
def _fully_searched_plan(project: Project) -> Plan:
    """Scenarios with no cost are turned to only where those with one do not meet the demand."""
    choices, demand = plan_choices(project), planned_demand(project.planning).by_year
    peak_mt = max(figure.value for figure in demand.values())
    plans: list[tuple[float, Plan]] = []
    try:
        found = search(project, choices.priced, peak_mt, _progress.get())
        plans.append(_best_plan(project, found))
        if not plans[0][1].meets_demand and len(choices.priced) < len(choices.options):
            found = search(project, choices.options, peak_mt, _progress.get())
            plans.append(_best_plan(project, found))
    except SearchStopped as stopped:
        plans.append(_best_plan(project, stopped.found))
        raise _Stopped(_nearest(plans)) from None
    return _nearest(plans)


def _nearest(plans: Sequence[tuple[float, Plan]]) -> Plan:
    """The first plan unless the last falls short by less, with the record of the last search."""
    (first_mt, first), (last_mt, last) = plans[0], plans[-1]
    if last_mt < first_mt - TOLERANCE:
        return last
    return replace(
        first,
        exhaustive=last.exhaustive,
        combinations_tried=last.combinations_tried,
        combinations_unworkable=last.combinations_unworkable,
    )


def _best_plan(project: Project, found: Combinations) -> tuple[float, Plan]:
    """With the sum of its yearly shortfalls."""
    # Imported here so that NumPy is loaded only when a plan is asked for.
    from railcap_engine.planning.plan.year_schedule import cheapest_stages

    planning, options = project.planning, found.options
    demand = planned_demand(planning).by_year
    first, demand_mt = min(demand), [figure.value for figure in demand.values()]
    costs = [option.candidate.cost for option in options]
    # Dearer than all else together, so that as few as may be are built, and as late.
    unknown = sum(filter(None, costs)) + 1
    masks = cheapest_stages(
        found.carrying_mt,
        [unknown if cost is None else cost for cost in costs],
        [(option.candidate.earliest_year or first) - first for option in options],
        demand_mt,
        planning.discount_percent / 100,
    )
    stages = {mask: state_for(project, options, mask).finished() for mask in dict.fromkeys(masks)}
    years = _years(options, stages, masks, demand)
    rate, unit = given(planning, "discount_percent"), planning.cost_unit or None
    built = [
        (option, year.year)
        for year in years
        for option in options
        if option.name in year.built and (option.steps or option.row is not None)
    ]
    investments = [_investment(n, *one, first, rate, unit) for n, one in enumerate(built, 1)]
    total = _total([one.present_cost for one in investments if one.present_cost], unit)
    starts = {years[masks.index(mask)].year: stage for mask, stage in stages.items() if mask}
    plan = Plan(
        tuple(years),
        tuple(investments),
        total,
        found.exhaustive,
        found.tried,
        found.unworkable,
        plan_choices(project).impossible,
        _doubts(project, starts),
        planning.plan_keeps_reserve,
    )
    met_mt = (found.carrying_mt[mask] for mask in masks)
    return sum(max(mt - met, 0) for mt, met in zip(demand_mt, met_mt, strict=True)), plan


def _doubts(base: Project, stages: Mapping[int, ScenarioState]) -> tuple[tuple[int, Label], ...]:
    first_years: dict[Label, int] = {}
    for year, stage in stages.items():
        checkpoint()
        for finding in stage_findings(base, stage):
            first_years.setdefault(finding.message, year)
    known = {finding.message for finding in stage_findings(base, ScenarioState(base))}
    return tuple((year, message) for message, year in first_years.items() if message not in known)


def _years(
    options: Sequence[Option],
    stages: Mapping[int, ScenarioState],
    masks: Sequence[int],
    demand: Mapping[int, Figure],
) -> list[PlanYear]:
    """The figures that are shown come from the ordinary calculation, with their working."""
    capacities = {mask: line_capacity(stage.project) for mask, stage in stages.items()}
    years, standing = [], 0
    for (year, demand_mt), mask in zip(demand.items(), masks, strict=True):
        built = tuple(o.name for bit, o in enumerate(options) if (mask & ~standing) >> bit & 1)
        stage, capacity, standing = stages[mask], capacities[mask], mask
        carrying = capacity.figures.carrying_mt
        assert carrying is not None  # the search keeps no other combinations
        figures = carrying, demand_mt, reserve_over(carrying, demand_mt)
        years.append(PlanYear(year, built, stage.project, capacity, *figures, stage.times_basis))
    return years


def _investment(
    number: int, option: Option, year: int, first: int, rate: Figure, unit: str | None
) -> Investment:
    if option.row is None or option.candidate.cost is None:
        return Investment(year, option.name, None, None)
    cost = cell("candidates", option.row, option.candidate, "cost")
    cost = replace(cost, name=joined((cost.name, option.name), ": "), unit=unit)
    present = calculated(
        joined((tr("Present cost"), option.name), ": "),
        joined((tr("PV_"), number), ""),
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
    return calculated(tr("Present cost"), tr("PV"), unit, formula, inputs, DERIVED, decimals=1)
