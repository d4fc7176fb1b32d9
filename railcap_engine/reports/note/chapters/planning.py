"""The measures that would help, the scenarios, the staged plan and the sensitivity."""

from collections.abc import Iterator
from dataclasses import replace

from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.line.capacity import line_capacity
from railcap_engine.line.verdict import Verdict
from railcap_engine.model.fields.units import MT_A_YEAR
from railcap_engine.model.problems import errors_among
from railcap_engine.model.project import Project
from railcap_engine.planning.comparison import compare_scenarios
from railcap_engine.planning.forecast import planned_demand
from railcap_engine.planning.plan.candidates import plan_choices
from railcap_engine.planning.plan.cheapest_plan import Plan, staged_plan
from railcap_engine.planning.proof import ProofStatus, scenario_proofs, stage_proofs
from railcap_engine.planning.suggestions.search import Suggestion, suggest_measures
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import Answer, Paragraph, Row, Table, figure_text, present
from railcap_engine.reports.note.draft import Chapter, Draft, Shown, among, sentences, titled
from railcap_engine.reports.note.statements import grouped, kind_of, stated, with_like_ones
from railcap_engine.reports.planning.comparison import (
    comparison_blocks,
    measures_table,
    section_blocks,
)
from railcap_engine.reports.planning.headline import with_proviso
from railcap_engine.reports.planning.plan import plan_blocks
from railcap_engine.reports.planning.proof import PROOF_HEADING, proof_notes, unproved_stages
from railcap_engine.reports.planning.sensitivity import sensitivity_blocks
from railcap_engine.reports.summary.tables import (
    SUGGESTIONS_TITLE,
    signed,
    suggestion_blocks,
    suggestion_text,
)
from railcap_engine.study.following_times import TimesBasis

COMPARISON = tr("Comparison of scenarios")
_NO_GRAPHS = tr(
    "No train graph is built for these variants, so their freight pairs are calculated ones."
)


def plan_of(project: Project) -> Plan | None:
    """None where the project has nothing to choose from."""
    planning = project.planning
    if errors_among(line_capacity(project).problems):
        return None
    has_choice = planning.candidates or (planning.forecast and plan_choices(project).options)
    return staged_plan(project) if has_choice else None


def stages_sentences(project: Project, plan: Plan) -> Iterator[Label]:
    last, built = plan.years[-1], [year for year in plan.years if year.built]
    stages = joined(
        (
            tr("{year}: {works}", year=str(y.year), works=joined(map(_quoted, y.built), " + "))
            for y in built
        ),
        "; ",
    )
    if built and plan.meets_demand:
        name = planned_demand(project.planning).named(tr("Recommended stages"))
        basis = max((year.times_basis for year in plan.years), key=list(TimesBasis).index)
        yield joined((name, stages), ": ")
        carried = figure_text(last.carrying_mt, with_unit=True)
        yield tr(
            "They carry the forecast to {year}, and raise the carrying capacity to {carried}.",
            year=str(last.year),
            carried=with_proviso(carried, basis),
        )
    else:
        yield _plan_sentence(project, plan)
        yield from [tr("Its stages: {stages}.", stages=stages)] if built else ()
    if short := [year.year for year in plan.years if year.is_short]:
        yield tr(
            "Years in which the capacity is still short: {count}, the first being {first}.",
            count=len(short),
            first=str(short[0]),
        )
    if tight := sum(year.verdict is Verdict.TIGHT for year in plan.years):
        yield tr("Years without the required reserve: {count}.", count=tight)
    if project.graph.timetable or project.planning.scenario_timetable:
        yield from unproved_stages(project, plan)


def _plan_sentence(project: Project, plan: Plan) -> Label:
    """It does not speak of "the base", which in a scenario's report is something else."""
    if plan.meets_demand and not plan.investments:
        text = tr(
            "No further works are needed to carry the forecast to {year}",
            year=str(plan.years[-1].year),
        )
        return planned_demand(project.planning).named(text)
    return among(plan_blocks(project, plan), Answer)[0].sentence


def _quoted(name: Label) -> Label:
    return tr("“{heading}”", heading=name)


def plan_reservations(project: Project) -> Iterator[Label]:
    """What the checks found in the recommended stages."""
    plan = plan_of(project)
    for alike in grouped(plan.doubts if plan else (), lambda doubt: kind_of(doubt[1])):
        year, message = alike[0]
        text = tr("The plan, from {year}. {message}", year=str(year), message=message)
        yield with_like_ones(stated(text), len(alike))


def suggestion_chapters(project: Project) -> Iterator[Chapter]:
    """Where the project has no scenarios of its own to compare."""
    if project.planning.scenario_names() or not line_capacity(project).figures.freight_pairs:
        return
    suggestions = suggest_measures(project)
    for best in suggestions.helpful[:1]:
        blocks = suggestion_blocks(suggestions)
        lead = tr("Usual measures are tried at the place that limits the line")
        body: list[Draft] = [Shown(lead, among(blocks, Table)), *among(blocks, Paragraph)]
        yield Chapter(SUGGESTIONS_TITLE, body, best_measure_sentence(best))


def best_measure_sentence(best: Suggestion) -> Label:
    return tr(
        "Of the measures tried, the greatest gain ({gain}) comes from: {measure}.",
        gain=joined(map(signed, present((best.gain_pairs, best.gain_mt))), "; "),
        measure=suggestion_text(best),
    )


def planning_chapters(project: Project) -> Iterator[Chapter]:
    base, *scenarios = compare_scenarios(project).outcomes
    if base.errors:
        return
    if scenarios:
        yield _comparison_chapter(project)
    if plan := plan_of(project):
        yield _plan_chapter(project, plan, has_scenarios=bool(scenarios))
    blocks = sensitivity_blocks(project)
    if tables := among(blocks, Table):
        lead = tr("Each input is changed alone, to see how far the result depends on it")
        body = [Shown(lead, tables)]
        answer = among(blocks, Answer)[0]
        yield Chapter(tr("Sensitivity"), [*body, *among(blocks, Paragraph)], answer.sentence)


def _comparison_chapter(project: Project) -> Chapter:
    blocks = comparison_blocks(project)
    side_by_side, *others = among(blocks, Table)
    proofs = [table for table in others if PROOF_HEADING in table.headings]
    unbuilt = all(
        p.status is ProofStatus.NOT_BUILT for name, p in scenario_proofs(project).items() if name
    )
    body: list[Draft] = [
        Shown(
            tr("Each scenario is the base with its measures applied"),
            [measures_table(project), side_by_side],
        ),
        *(
            note
            for note in among(blocks, Paragraph)
            if not (unbuilt and note in proof_notes(project))
        ),
        Shown(tr("The scenarios are checked against the line's limits"), [_checks_table(project)]),
        Paragraph(_NO_GRAPHS)
        if unbuilt
        else Shown(
            tr("The calculated freight pairs are set beside those of the train graphs"), proofs
        ),
    ]
    by_section = tr("Carrying capacity by section")
    details = [
        replace(table, title=joined((by_section, MT_A_YEAR)))
        for table in among(section_blocks(project), Table)
    ]
    return Chapter(COMPARISON, body, among(blocks, Answer)[0].sentence, (), details)


def _checks_table(project: Project) -> Table:
    """A row for each kind of finding. Where they differ, it gives the first scenario's."""
    found: list[tuple[Label, Label]] = []
    doubts: list[tuple[Label, Label]] = []
    for outcome in compare_scenarios(project).outcomes:
        faults = [p.label for p in outcome.errors] + [
            f.message for f in outcome.findings if f.is_fault
        ]
        found += [(outcome.label, joined(("▲", message), " ")) for message in faults]
        doubts += [(outcome.label, f.message) for f in outcome.findings if not f.is_fault]
    rows = []
    for alike in grouped([*found, *doubts], lambda pair: kind_of(pair[1])):
        names, messages = (list(dict.fromkeys(column)) for column in zip(*alike, strict=True))
        text = messages[0]
        if len(names) > 1 and len(messages) > 1:
            text = joined((_quoted(names[0]), text), ": ")
        rows.append(Row((joined(names, "; "), with_like_ones(text, len(messages)))))
    return Table(tr("Checks"), (tr("Scenarios"), tr("What was found")), rows)


def _plan_chapter(project: Project, plan: Plan, has_scenarios: bool) -> Chapter:
    blocks = plan_blocks(project, plan)
    chart = titled(among(blocks, Chart), tr("Demand against capacity by year"))
    tables = among(blocks, Table)
    if all(proof.status is ProofStatus.NOT_BUILT for proof in stage_proofs(project, plan).values()):
        tables = [table for table in tables if PROOF_HEADING not in table.headings]
        blocks += [Paragraph(_NO_GRAPHS)] if plan.investments else []
    doubts = [message for _, message in plan.doubts]  # they stand among the reservations
    notes = [n for n in among(blocks, Paragraph) if not _quotes(n.text, doubts)]
    body: list[Draft] = [
        Shown(
            tr(
                "The plan is the order of measures that carries the forecast at the least "
                "present cost"
            ),
            [chart, None if has_scenarios else measures_table(project), *tables],
        ),
        *notes,
    ]
    is_priced = plan.investments and not plan.unpriced
    cost = is_priced and joined(
        (plan.present_cost.name, figure_text(plan.present_cost, True)), ": "
    )
    finding = sentences(_plan_sentence(project, plan), cost or None)
    return Chapter(tr("Staged plan"), body, finding, [plan.present_cost] if is_priced else [])


def _quotes(text: Label, messages: list[Label]) -> bool:
    return isinstance(text, Text) and any(value in messages for _, value in text.values)
