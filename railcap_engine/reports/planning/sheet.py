"""The scenarios sheet: the comparison, the staged plan and the sensitivity."""

from collections.abc import Sequence
from typing import Any

from railcap_engine.i18n import tr
from railcap_engine.line.capacity import LineCapacity
from railcap_engine.line.verdict import Verdict
from railcap_engine.model.project import Project
from railcap_engine.model.schema import keys_of
from railcap_engine.planning.comparison import Comparison, Outcome, compare_scenarios
from railcap_engine.planning.forecast import peak
from railcap_engine.planning.measures.kinds import groups_behind
from railcap_engine.planning.plan.candidates import plan_choices
from railcap_engine.planning.plan.cheapest_plan import Plan, staged_plan
from railcap_engine.planning.problems import planning_problems
from railcap_engine.planning.proof import scenario_proofs, stage_proofs
from railcap_engine.planning.sensitivity import sensitivity
from railcap_engine.reports.document import Block, Heading, Paragraph, Sheet
from railcap_engine.reports.notes import caveat_notes
from railcap_engine.reports.planning.comparison import (
    comparison_blocks,
    measures_table,
    section_blocks,
)
from railcap_engine.reports.planning.plan import plan_blocks
from railcap_engine.reports.planning.proof import proof_json
from railcap_engine.reports.planning.sensitivity import sensitivity_blocks
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.working import value_of


def scenario_blocks(project: Project) -> list[Block]:
    """It searches for the plan, which may take seconds."""
    blocks = comparison_blocks(project)
    if compare_scenarios(project).outcomes[0].errors:
        return blocks
    blocks += filter(None, [measures_table(project)])
    blocks += section_blocks(project)
    planning = project.planning
    if planning.candidates or (planning.forecast and plan_choices(project).options):
        blocks += [Heading(tr("Staged plan")), *plan_blocks(project, staged_plan(project))]
    if sensitivity(project):
        blocks += [Heading(tr("Sensitivity")), *sensitivity_blocks(project)]
    return blocks


def with_caveats(project: Project, keys: Sequence[str], blocks: Sequence[Block]) -> list[Block]:
    """For the screen: the notes on these tables under the answer, and the line's at the foot."""
    own = caveat_notes(project, keys)
    return [*blocks[:1], *own, *blocks[1:], *_line_caveats(project, keys)]


def _line_caveats(project: Project, shown_keys: Sequence[str]) -> list[Paragraph]:
    groups = [
        "line",
        "traffic",
        "rolling_stock",
        "limits",
        *groups_behind(project.planning.measures),
    ]
    by_run = (TimesBasis.RUN_RATIO, TimesBasis.CALCULATED)
    if any(outcome.times_basis in by_run for outcome in compare_scenarios(project).outcomes):
        groups.append("profile")
    shown = caveat_notes(project, shown_keys)
    return [note for note in caveat_notes(project, keys_of(*groups)) if note not in shown]


def scenarios_json(project: Project) -> dict[str, Any]:
    """The result as `railcap compare --json` prints it."""
    comparison, plan, swings = (
        compare_scenarios(project),
        staged_plan(project),
        sensitivity(project),
    )
    return {
        "scenarios": [_outcome_json(project, comparison, one) for one in comparison.outcomes],
        "plan": _plan_json(project, plan, comparison.planned.edge) if plan else None,
        "sensitivity": [
            {"input": str(s.label), "lower_mt": s.lower_mt.value, "higher_mt": s.higher_mt.value}
            for s in (swings.swings if swings else ())
        ],
    }


def _line_json(result: LineCapacity | None) -> dict[str, Any]:
    names = ("capacity_pairs", "freight_pairs", "carrying_mt")
    limiting = result.limiting[0].section if result and result.limiting else None
    limit = result.limited_by if result else None
    return {
        **{name: value_of(getattr(result.figures, name)) if result else None for name in names},
        "limiting": limiting and {"from": limiting.from_station, "to": limiting.to_station},
        "limited_by": limit and {"kind": str(limit.kind), "name": str(limit.name)},
    }


def _outcome_json(project: Project, comparison: Comparison, outcome: Outcome) -> dict[str, Any]:
    scenario, forecast = project.planning.scenario(outcome.name or ""), comparison.forecast
    return {
        "name": str(outcome.label),
        "based_on": scenario.based_on or None if scenario else None,
        **_line_json(outcome.capacity),
        **proof_json(scenario_proofs(project)[outcome.name]),
        "verdict": _word(comparison.verdict(outcome)),
        "forecast_verdict": _word(comparison.forecast_verdict(outcome)),
        "first_short_year": outcome.first_short_year(forecast.demand_mt),
        "first_short_year_high": outcome.first_short_year(forecast.high_mt),
        "running_times": outcome.times_basis.value,
        "gain_mt": value_of(comparison.gain_mt(outcome)),
        "reserve_mt": value_of(
            outcome.reserve_mt(peak(forecast.demand_mt) or comparison.traffic_mt)
        ),
        "warnings": [
            *({"topic": "error", "message": str(problem)} for problem in outcome.errors),
            *({"topic": f.topic.value, "message": str(f.message)} for f in outcome.findings),
        ],
        "sections": [
            {
                "from": s.section.from_station,
                "to": s.section.to_station,
                "freight_pairs": value_of(s.figures.freight_pairs),
                "carrying_mt": value_of(s.figures.carrying_mt),
            }
            for s in (outcome.capacity.sections if outcome.capacity else ())
        ],
    }


def _word(verdict: Verdict | None) -> str | None:
    return verdict.value if verdict else None


def _plan_json(project: Project, plan: Plan, edge: str | None) -> dict[str, Any]:
    return {
        "forecast": edge,
        "unpriced": plan.unpriced,
        "meets_demand": plan.meets_demand,
        "exhaustive": plan.exhaustive,
        "combinations_tried": plan.combinations_tried,
        "present_cost": plan.present_cost.value,
        "investments": [
            {
                "year": investment.year,
                "name": investment.name,
                "cost": value_of(investment.cost),
                "present_cost": value_of(investment.present_cost),
            }
            for investment in plan.investments
        ],
        "stages": [
            {"year": year, **proof_json(proof)}
            for year, proof in stage_proofs(project, plan).items()
        ],
        "years": [
            {
                "year": year.year,
                "demand_mt": year.demand_mt.value,
                "reserve_mt": year.reserve_mt.value,
                "verdict": _word(year.verdict),
                **_line_json(year.capacity),
            }
            for year in plan.years
        ],
        "impossible": [{"name": n, "reason": str(why)} for n, why in plan.impossible.items()],
    }


def _applies(project: Project) -> bool:
    planning = project.planning
    rows = (*planning.scenarios, *planning.measures, *planning.candidates, *planning.forecast)
    return any(not row.is_blank for row in rows)


SHEET = Sheet(
    key="scenarios",
    title=tr("Scenarios"),
    applies=_applies,
    results=scenario_blocks,
    problems=planning_problems,
    # The scenarios' train graphs are long, and this sheet gives only their counts.
    unprinted_tables=("timetable", "placed_windows", "scenario_timetable", "scenario_windows"),
)
