"""The staged plan: what to build in which year, and capacity as steps over the demand."""

from collections.abc import Iterator
from dataclasses import replace

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.verdict import Verdict
from railcap_engine.model.fields.units import MT_A_YEAR
from railcap_engine.model.project import Project
from railcap_engine.planning.forecast import forecast_of, planned_demand
from railcap_engine.planning.plan.cheapest_plan import Plan, PlanYear, plan_lacks
from railcap_engine.reports.chart import Axis, Chart, Curve, Mark, Note, Style
from railcap_engine.reports.document import Answer, Block, Paragraph, Row, Table, Tone, Workings
from railcap_engine.reports.planning.headline import limiting_label, with_proviso
from railcap_engine.reports.planning.proof import stages_table, unproved_stages
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.working import Figure


def plan_blocks(project: Project, plan: Plan | None) -> list[Block]:
    if plan is None:
        return [Answer(plan_lacks(project) or "")]
    blocks: list[Block | None] = [
        _answer(project, plan),
        *(Paragraph(text, Tone.WARNING) for text in unproved_stages(project, plan)),
        *_cost_note(plan),
        *_shortfall(project, plan),
        _chart(project, plan),
        _investments_table(plan),
        stages_table(project, plan),
        *_search_notes(project, plan),
        _years_table(project, plan),
        Workings(tr("Working for the plan's cost"), [plan.present_cost])
        if len(plan.investments) > len(plan.unpriced)
        else None,
    ]
    return [block for block in blocks if block]


def _worst_year(plan: Plan) -> PlanYear:
    return min(plan.failing_years or plan.years, key=lambda year: year.reserve_mt.value)


def _answer(project: Project, plan: Plan) -> Answer:
    last, worst = plan.years[-1], _worst_year(plan)
    named = planned_demand(project.planning).named
    # A cost that leaves something out is not shown as the plan's.
    cost = [] if plan.unpriced else [plan.present_cost]
    sentence: Label
    if not plan.meets_demand:
        sentence = tr("No plan meets the demand. The nearest is shown")
        if not plan.exhaustive:
            sentence = tr("No plan was found that meets the demand. The nearest is shown")
        figures = [*cost, worst.carrying_mt, worst.reserve_mt]
    elif not plan.investments:
        sentence = tr("Nothing needs building: the base meets the demand to {year}", year=last.year)
        figures = [last.carrying_mt, worst.reserve_mt]
    else:
        sentence = tr(
            "The demand is met to {last}. Stages: {count}, the first in {first}",
            count=len({investment.year for investment in plan.investments}),
            first=plan.investments[0].year,
            last=last.year,
        )
        figures = [*cost, last.carrying_mt, last.reserve_mt]
    basis = max((year.times_basis for year in plan.years), key=list(TimesBasis).index)
    return Answer(with_proviso(named(sentence), basis), figures)


def _cost_note(plan: Plan) -> Iterator[Paragraph]:
    if plan.unpriced:
        text = tr(
            "No cost is entered for {names}, so the plan's cost is not known and a cheaper plan "
            "may exist. Enter the costs.",
            names=joined(tr("“{heading}”", heading=name) for name in plan.unpriced),
        )
        yield Paragraph(text, Tone.WARNING)


def _shortfall(project: Project, plan: Plan) -> Iterator[Paragraph]:
    tight = [year.year for year in plan.years if year.verdict is Verdict.TIGHT]
    if tight:
        text = tr(
            "Years in which the demand is carried, but without the required reserve: {count}, "
            "the first being {first}.",
            count=len(tight),
            first=tight[0],
        )
        yield Paragraph(text, Tone.WARNING if plan.keeps_reserve else Tone.PLAIN)
    short = [year.year for year in plan.years if year.is_short]
    if not short:
        return
    worst = _worst_year(plan)
    parts = [
        tr(
            "It falls short from {first}, at worst by {mt:.1f} Mt a year in {year}, "
            "when {section} limits the line.",
            first=short[0],
            mt=-worst.reserve_mt.value,
            year=worst.year,
            section=limiting_label(worst.capacity),
        ),
        tr("Add a candidate that relieves it, or one that makes the trains heavier."),
    ]
    if any((row.earliest_year or 0) > worst.year for row in project.planning.candidates):
        parts.append(tr("Some candidates are not yet available in that year."))
    if not all(row.offered for row in project.planning.scenarios):
        parts.append(tr("Some scenarios are not offered to the plan."))
    yield Paragraph(joined(parts, " "), Tone.WARNING)


def _search_notes(project: Project, plan: Plan) -> Iterator[Paragraph]:
    if plan.exhaustive:
        text = tr(
            "The search was exhaustive, so no plan of these candidates is better. "
            "Combinations tried: {count}.",
            count=plan.combinations_tried,
        )
    else:
        text = tr(
            "The search was not exhaustive: it was stopped, or there are over 17 candidates. "
            "A better plan may exist. Combinations tried: {count}.",
            count=plan.combinations_tried,
        )
    if plan.combinations_unworkable:
        passed = tr(
            "Passed over for failing a check: {count}.",
            count=plan.combinations_unworkable,
        )
        text = joined((text, passed), " ")
    yield Paragraph(text, Tone.PLAIN if plan.exhaustive else Tone.WARNING)
    if not project.planning.plan_obeys_checks:
        unchecked = tr(
            "The stages were not checked for train mass and length, packets or non-stop crossing."
        )
        yield Paragraph(unchecked, Tone.WARNING)
    for name, reason in plan.impossible.items():
        yield Paragraph(tr("“{name}” is left out. {reason}", name=name, reason=reason))
    for year, message in plan.doubts:
        yield Paragraph(tr("From {year}. {message}", year=year, message=message), Tone.WARNING)


def _chart(project: Project, plan: Plan) -> Chart:
    """Year y is drawn from y - 0.5 to y + 0.5, so that its step lies over its demand."""
    forecast, years = forecast_of(project.planning.forecast), [year.year for year in plan.years]
    xs = [year + side for year in years for side in (-0.5, 0.5)]
    steps = [year.carrying_mt.value for year in plan.years for _ in range(2)]
    demands = [(tr("Demand"), forecast.demand_mt), (tr("High estimate"), forecast.high_mt)]
    if project.planning.plan_for_high_demand:
        demands.reverse()
    (name, planned), (other_name, other) = demands
    marks: list[Mark] = [
        Curve(tr("Carrying capacity"), xs, steps),
        Curve(name, years, list(map(float, planned.values())), Style.SECOND, points=True),
    ]
    if forecast.is_band:
        marks.append(Curve(other_name, years, list(map(float, other.values())), Style.MUTED))
    if short := plan.failing_years:
        short_ys = [year.demand_mt.value for year in short]
        short_xs = [year.year for year in short]
        marks.append(Curve(tr("Not met"), short_xs, short_ys, Style.ALERT, line=False, points=True))
    stages = [year for year in plan.years if year.built]
    marks += [
        Note(year.year, year.carrying_mt.value, tr("Stage {number}", number=number))
        for number, year in enumerate(stages, 1)
    ]
    every = len(years) // 16 + 1
    x = Axis(low=xs[0], high=xs[-1], ticks=[(year, str(year)) for year in years[::every]])
    top = max(*steps, *(figure.value for figure in forecast.high_mt.values()), 1)
    return Chart("", x, Axis(MT_A_YEAR, low=0, high=1.12 * top), marks)


def _investments_table(plan: Plan) -> Table | None:
    if not plan.investments:
        return None
    stages = {year: n for n, year in enumerate(dict.fromkeys(i.year for i in plan.investments), 1)}
    unit = plan.present_cost.unit
    rows = [
        Row(
            (
                stages[i.year],
                str(i.year),
                i.name,
                i.cost or tr("not entered"),
                _to_add_up(i.present_cost),
            )
        )
        for i in plan.investments
    ]
    costs = (joined(filter(None, (name, unit))) for name in (tr("Cost"), tr("Present cost")))
    return Table(tr("What to build"), (tr("Stage"), tr("Year"), tr("Candidate"), *costs), rows)


def _to_add_up(cost: Figure | None) -> Figure | None:
    """With a digit more than their total, so that the printed ones give it."""
    return cost and replace(cost, decimals=(cost.decimals or 0) + 1)


def _years_table(project: Project, plan: Plan) -> Table:
    tonnes = (tr("Demand"), tr("Carrying capacity"), tr("Reserve"))
    headings = (
        tr("Year"),
        *(joined((name, MT_A_YEAR)) for name in tonnes),
        tr("Verdict"),
        tr("Limited by"),
    )
    failing, rows = {year.year for year in plan.failing_years}, []
    for y in plan.years:
        words = y.verdict.label if y.verdict else None, limiting_label(y.capacity)
        cells = str(y.year), y.demand_mt, y.carrying_mt, y.reserve_mt, *words
        rows.append(Row(cells, marked=y.year in failing))
    return Table(planned_demand(project.planning).named(tr("Year by year")), headings, rows)
