"""Scenarios side by side: the tables, and what the checks found."""

from collections.abc import Callable, Iterator, Sequence

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import MT_A_YEAR, PAIRS_A_DAY
from railcap_engine.model.project import Project
from railcap_engine.planning.comparison import Comparison, Outcome, compare_scenarios, reserve_label
from railcap_engine.planning.proof import scenario_proofs
from railcap_engine.planning.scenarios.descriptions import listed_measures
from railcap_engine.reports.document import (
    Answer,
    Block,
    Cell,
    Heading,
    Paragraph,
    Row,
    Table,
    Tone,
)
from railcap_engine.reports.planning.charts import (
    common_top_mt,
    outcome_key,
    scenario_bars,
    section_chart,
)
from railcap_engine.reports.planning.headline import (
    freight_pairs,
    headline_blocks,
    limiting_label,
    with_proviso,
)
from railcap_engine.reports.planning.proof import PROOF_HEADING, proof_label, proof_notes

_SCENARIOS_A_TABLE = 8
_Column = tuple[Label, Callable[[Outcome], Cell]]


def comparison_blocks(project: Project, chosen: str | None = None) -> list[Block]:
    """The answer is for the chosen scenario, the base if that is empty, or else the best one."""
    comparison = compare_scenarios(project)
    base = comparison.outcomes[0]
    if base.errors:
        sentence = tr("Scenarios build on the line. Its capacity is not known yet.")
        return [Answer(sentence), Paragraph(base.errors[0].label, Tone.ERROR)]
    blocks: list[Block | None] = [
        *headline_blocks(project, chosen),
        scenario_bars(comparison),
        _side_by_side(comparison),
        *_hints(comparison),
        _proofs_table(project, comparison),
        *proof_notes(project),
        _checks_table(comparison),
    ]
    return [block for block in blocks if block]


def section_blocks(project: Project, first: str | None = None) -> list[Block]:
    """A chart of each scenario's sections."""
    comparison = compare_scenarios(project)
    outcomes = sorted(comparison.outcomes, key=lambda outcome: outcome.name != first)
    top_mt = common_top_mt(comparison)
    charts = [chart for one in outcomes if (chart := section_chart(comparison, one, top_mt))]
    if not charts:
        return []
    known = [outcome for outcome in comparison.outcomes if outcome.carrying_mt]
    starts = range(0, len(known), _SCENARIOS_A_TABLE)
    tables = [_sections_table(known[start : start + _SCENARIOS_A_TABLE]) for start in starts]
    return [Heading(tr("Carrying capacity by section")), *charts, *tables]


def _sections_table(outcomes: Sequence[Outcome]) -> Table:
    """A section that a scenario does not have, as when a loop splits it, is left empty."""
    columns = [
        {s.section.name: s.figures.carrying_mt for s in outcome.capacity.sections}
        for outcome in outcomes
        if outcome.capacity
    ]
    names = dict.fromkeys(name for column in columns for name in column)
    rows = [Row([name, *(column.get(name) for column in columns)]) for name in names]
    headings = [tr("Section"), *(outcome.label for outcome in outcomes)]
    return Table(joined((tr("Carrying capacity"), MT_A_YEAR)), headings, rows)


def measures_table(project: Project) -> Table | None:
    planning, rows = project.planning, []
    parents = {scenario.name: scenario.based_on for scenario in planning.scenarios}
    for name in dict.fromkeys([*parents, *(row.name for row in planning.candidates)]):
        parts = [item.text for item in listed_measures(planning, name)]
        if parents.get(name):
            parts.insert(0, tr("all of “{name}”", name=parents[name]))
        if name:
            rows.append(Row((name, joined(parts, " + ") if parts else None)))
    headings = (tr("Scenario or candidate"), tr("Measures"))
    return Table(tr("What each one changes"), headings, rows) if rows else None


def _marked_label(outcome: Outcome) -> Label:
    label = with_proviso(outcome.label, outcome.times_basis)
    return joined(("▲", label), " ") if outcome.has_faults else label


def _side_by_side(comparison: Comparison) -> Table:
    always: list[_Column] = [
        (tr("Scenario"), _marked_label),
        (joined((tr("Freight"), PAIRS_A_DAY)), freight_pairs),
        (joined((tr("Carrying capacity"), MT_A_YEAR)), lambda o: o.carrying_mt),
    ]
    where_known: list[_Column] = [
        (joined((tr("Gain"), MT_A_YEAR)), lambda o: comparison.gain_mt(o) if o.name else None),
        *_demand_columns(comparison),
        (tr("Limited by"), lambda o: limiting_label(o.capacity) if o.capacity else None),
    ]
    columns = always + [(h, get) for h, get in where_known if any(map(get, comparison.outcomes))]
    rows = [Row([get(o) for _, get in columns], outcome_key(o)) for o in comparison.outcomes]
    return Table(tr("Scenarios side by side"), [heading for heading, _ in columns], rows)


def _proofs_table(project: Project, comparison: Comparison) -> Table:
    proofs = scenario_proofs(project)
    rows = [
        Row((o.label, freight_pairs(o), proof_label(proofs[o.name])), outcome_key(o))
        for o in comparison.outcomes
    ]
    headings = (tr("Scenario"), joined((tr("Freight"), PAIRS_A_DAY)), PROOF_HEADING)
    return Table(tr("The scenarios by the train graph"), headings, rows)


def _demand_columns(comparison: Comparison) -> Iterator[_Column]:
    """The reserve and the verdict are for the peak that is planned for, or today's traffic."""
    forecast, named, target = comparison.forecast, comparison.planned.named, comparison.target_mt

    def verdict(outcome: Outcome) -> Cell:
        found = comparison.forecast_verdict(outcome) or comparison.verdict(outcome)
        return found.label if found else None

    def short_from(outcome: Outcome) -> Cell:
        edges = [forecast.demand_mt, *[forecast.high_mt] * forecast.is_band]
        years = [outcome.first_short_year(edge) for edge in edges]
        return " / ".join(str(year or "–") for year in years) if any(years) else ""

    if target:
        yield named(reserve_label(target)), lambda o: o.reserve_mt(target)
    yield named(tr("Verdict for the peak year")) if forecast.demand_mt else tr("Verdict"), verdict
    yield (
        tr("Short from: low / high forecast") if forecast.is_band else tr("Short from"),
        short_from,
    )


def _hints(comparison: Comparison) -> Iterator[Paragraph]:
    outcomes = comparison.outcomes
    if outcomes[0].carrying_mt is None:
        yield Paragraph(tr("The carrying capacity needs the train mass of both directions."))
        return
    texts = []
    if comparison.forecast.demand_mt or comparison.traffic_mt:
        texts.append(tr("A reserve below zero is a shortfall."))
    if any(outcome.has_faults for outcome in outcomes):
        texts.append(tr("▲ fails a check: its figures hold only once that is put right."))
    if texts:
        yield Paragraph(joined(texts, " "))


def _checks_table(comparison: Comparison) -> Table | None:
    """One row a finding, with all the scenarios that have it."""
    found: dict[Label, list[Outcome]] = {}
    serious: set[Label] = set()
    for outcome in comparison.outcomes:
        errors = [problem.label for problem in outcome.errors]
        serious.update(errors, (f.message for f in outcome.findings if f.is_fault))
        for message in (*errors, *(finding.message for finding in outcome.findings)):
            found.setdefault(message, []).append(outcome)
    rows = [
        Row(
            (
                joined((outcome.label for outcome in outcomes), "; "),
                joined(("▲", message), " ") if message in serious else message,
            )
        )
        for message, outcomes in sorted(found.items(), key=lambda pair: pair[0] not in serious)
    ]
    return Table(tr("Checks"), (tr("Scenarios"), tr("What was found")), rows) if rows else None
