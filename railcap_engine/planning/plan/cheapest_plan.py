"""The staged plan of least present cost that meets the forecast."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.model.project import Project
from railcap_engine.planning.comparison import reserve_over
from railcap_engine.planning.forecast import forecast_of
from railcap_engine.planning.plan.candidates import Option, plan_choices
from railcap_engine.planning.plan.combinations import Progress, search, stage_for
from railcap_engine.planning.problems import plan_problems
from railcap_engine.planning.scenarios.checks import working_findings
from railcap_engine.working import DERIVED, Figure, cell, given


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
    """If no plan meets the demand, the one whose shortfalls add up to the least."""

    years: tuple[PlanYear, ...]
    investments: tuple[Investment, ...]
    present_cost: Figure
    exhaustive: bool
    combinations_tried: int
    combinations_unworkable: int
    impossible: Mapping[str, Label]
    """The candidates that cannot be built, and why."""
    doubts: tuple[tuple[int, Label], ...]
    """What the checks find in its stages and not in the base, each with its first year."""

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
    """
    from railcap_engine.planning.plan.year_schedule import cheapest_stages

    if plan_lacks(project):
        return None
    planning, choices = project.planning, plan_choices(project)
    forecast, options = forecast_of(planning.forecast), choices.options
    demand = forecast.high_mt if planning.plan_for_high_demand else forecast.demand_mt
    first, demand_mt = min(demand), [figure.value for figure in demand.values()]
    found = search(project, options, max(demand_mt), progress)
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
    stages = {mask: stage_for(project, options, mask).finished() for mask in set(masks.values())}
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
    cost.name, cost.unit = joined((cost.name, option.name), ": "), unit
    present = Figure(
        joined((tr("Present cost"), option.name), ": "),
        f"PV_{option.row + 1}",
        cost.value / (1 + rate.value / 100) ** (year - first),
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
    value = sum(figure.value for figure in present_costs)
    formula = " + ".join(inputs) or "0"
    return Figure(tr("Present cost"), "PV", value, unit, formula, inputs, DERIVED, decimals=1)
