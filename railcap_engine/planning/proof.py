"""Whether a train graph bears out the formula's count, in each scenario and stage of the plan."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.graph.study import GraphStudy, graph_study
from railcap_engine.graph.traffic_trains import lacking_trains
from railcap_engine.i18n import tr
from railcap_engine.line.capacity import LineCapacity
from railcap_engine.model.edits import with_rows
from railcap_engine.model.problems import InputError, Problem, errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Scenario
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.planning.plan.candidates import plan_choices
from railcap_engine.planning.plan.cheapest_plan import Plan, PlanYear, staged_plan
from railcap_engine.planning.scenarios.applying import scenario_project
from railcap_engine.planning.scenarios.edit_recording import record_edit
from railcap_engine.planning.scenarios.editing import free_name
from railcap_engine.planning.scenarios.inheritance import inheritance_chain
from railcap_engine.progress import checkpoint, stage


class ProofStatus(StrEnum):
    PROVED = "proved"
    NOT_REACHED = "not reached"
    """The search found fewer pairs, which does not show that more cannot fit."""
    INCOMPLETE = "incomplete"
    """The graph lacks trains of the traffic table, or a window."""
    CONFLICTS = "conflicts"
    OLD = "old"
    NOT_BUILT = "not built"


@dataclass(frozen=True)
class Proof:
    status: ProofStatus
    graph_pairs: int | None = None
    """None unless there is a valid graph of the line as it is now."""
    obstacle: Problem | None = None
    """An error in the timetable that keeps a graph from being built."""


@cached_by_identity
def scenario_proofs(project: Project) -> Mapping[str | None, Proof]:
    """By the scenario's name; the base is None. It reads the saved graphs and builds none."""
    proofs = {}
    for outcome in compare_scenarios(project).outcomes:
        checkpoint()
        proofs[outcome.name] = _proof(project, outcome.name, _formula_pairs(outcome.capacity))
    return FrozenDict(proofs)


def stage_proofs(project: Project, plan: Plan) -> dict[int, Proof]:
    """By the stage's first year. Its graph is that of a scenario with the same line and traffic."""
    proofs, best_first = {}, list(ProofStatus)
    for year in _stages(plan):
        wanted = _formula_pairs(year.capacity)
        proofs[year.year] = min(
            (_proof(project, name, wanted) for name in _scenarios_like(project, year)),
            key=lambda proof: (best_first.index(proof.status), -(proof.graph_pairs or 0)),
            default=Proof(ProofStatus.NOT_BUILT),
        )
    return proofs


def prove_scenarios(
    project: Project,
    time_limit_s: float | None = None,
    *,
    on_refusal: Callable[[str | None, InputError], object] = lambda *_: None,
) -> Project:
    """The project with a graph for the base, each scenario and each stage of the plan.

    Each search ends when the formula's count fits, or after `time_limit_s` (by default the setting
    `build_time_s`). A graph that is a proof already is kept. A stage that is like no scenario
    becomes one, not offered to the plan, so that its graph has a place. A scenario whose trains
    cannot be laid at all stays as it was, and `on_refusal` gets its name and the reason.
    """
    plan = staged_plan(project)
    stages = _stages(plan) if plan else []
    for count, year in enumerate(stages, 1):
        if not _scenarios_like(project, year):
            project = _with_stage_scenario(project, stages[:count])
    wanted = {
        outcome.name: pairs
        for outcome in compare_scenarios(project).outcomes
        if (pairs := _formula_pairs(outcome.capacity))
    }
    for year in stages:
        for name in _scenarios_like(project, year)[:1]:
            wanted[name] = max(wanted.get(name, 0), _formula_pairs(year.capacity) or 0)
    # A scenario may inherit a graph, so what it is based on comes first.
    names = sorted(wanted, key=lambda name: len(inheritance_chain(project.planning, name or "")))
    for number, name in enumerate(names):
        try:
            with stage(number, len(names)):
                project = _with_graph(project, name, wanted[name], time_limit_s)
        except InputError as refusal:
            on_refusal(name, refusal)
    return project


def _with_graph(base: Project, name: str | None, pairs: int, limit_s: float | None) -> Project:
    from railcap_engine.graph.builder import build_graph

    proof, shown = _proof(base, name, pairs), _shown(base, name)
    if proof.status is ProofStatus.PROVED:
        return base
    built = build_graph(shown, limit_s, on_progress=checkpoint, pairs=pairs, polish=False)
    return built if name is None else record_edit(base, name, shown, built)


def _formula_pairs(capacity: LineCapacity | None) -> int | None:
    pairs = capacity.figures.freight_pairs if capacity else None
    return int(pairs.value) if pairs else None


@cached_by_identity
def _scenario_projects(base: Project) -> Mapping[str, Project]:
    return FrozenDict({n: scenario_project(base, n) for n in base.planning.scenario_names()})


def _shown(base: Project, name: str | None) -> Project:
    return base if name is None else _scenario_projects(base)[name]


def _proof(base: Project, name: str | None, wanted: int | None) -> Proof:
    if not (base.graph.timetable or base.planning.scenario_timetable):
        return Proof(ProofStatus.NOT_BUILT)
    shown = _shown(base, name)
    study = graph_study(shown)
    proof = _judged(shown, study, wanted)
    scenario = base.planning.scenario(name or "")
    if scenario and not scenario.own_graph and proof.status is not ProofStatus.PROVED:
        proof = Proof(ProofStatus.NOT_BUILT)  # nobody has tried for this scenario's count
    return replace(proof, obstacle=next(iter(errors_among(study.problems)), None))


def _judged(project: Project, study: GraphStudy, wanted: int | None) -> Proof:
    if study.is_old:
        return Proof(ProofStatus.OLD)
    is_built = study.record or any(study.freight_counts)
    if study.layout is None or wanted is None or study.left_out or not is_built:
        return Proof(ProofStatus.NOT_BUILT)
    if study.conflicts:
        return Proof(ProofStatus.CONFLICTS)
    windows = zip(study.layout.sections, study.windows, strict=True)
    lacking = lacking_trains(project.traffic.flows, study.trains)
    if lacking or any(s.window_min and at is None for s, at in windows):
        return Proof(ProofStatus.INCOMPLETE)
    fits = study.freight_pairs >= wanted
    return Proof(ProofStatus.PROVED if fits else ProofStatus.NOT_REACHED, study.freight_pairs)


def _stages(plan: Plan) -> list[PlanYear]:
    starts = {investment.year for investment in plan.investments}
    return [year for year in plan.years if year.year in starts]


def _scenarios_like(base: Project, year: PlanYear) -> list[str | None]:
    """Those whose graph is a graph of this stage too."""
    own = graph_study(year.project).fingerprint
    return [
        outcome.name
        for outcome in compare_scenarios(base).outcomes
        if own and outcome.capacity and graph_study(outcome.project).fingerprint == own
    ]


def _with_stage_scenario(project: Project, stages: list[PlanYear]) -> Project:
    """A scenario with the measures of all that these stages build."""
    built = {name for year in stages for name in year.built}
    owners = [option.name for option in plan_choices(project).options if option.name in built]
    name = free_name(project, str(tr("The plan in {year}", year=stages[-1].year)))
    for key in ("measures", "scenario_changes"):
        rows = getattr(project.planning, key)
        own = [r.replace(scenario=name) for owner in owners for r in rows if r.scenario == owner]
        project = with_rows(project, key, [*rows, *own])
    added = Scenario(name=name, offered=False)
    return with_rows(project, "scenarios", [*project.planning.scenarios, added])
