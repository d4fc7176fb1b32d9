"""Scenarios side by side: the answer, the tables and what the checks found."""

from collections.abc import Callable, Iterator, Sequence

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import LineCapacity
from railcap_engine.model.fields.units import MT_A_YEAR, PAIRS_A_DAY
from railcap_engine.model.project import Project
from railcap_engine.planning.comparison import Comparison, Outcome, compare_scenarios, reserve_label
from railcap_engine.planning.forecast import peak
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
from railcap_engine.working import Figure

_SCENARIOS_A_TABLE = 8
_MOST_NAMED = 2
_Column = tuple[Label, Callable[[Outcome], Cell]]


def comparison_blocks(project: Project, chosen: str | None = None) -> list[Block]:
    """The answer is for the chosen scenario, or else for the one that carries most."""
    comparison = compare_scenarios(project)
    base = comparison.outcomes[0]
    if base.errors:
        sentence = tr("Scenarios build on the line. Its capacity is not known yet.")
        return [Answer(sentence), Paragraph(base.errors[0].label, Tone.ERROR)]
    outcome = next((o for o in comparison.outcomes[1:] if o.name == chosen), None)
    blocks: list[Block | None] = [
        *(_scenario_blocks(comparison, outcome) if outcome else _overall_blocks(comparison)),
        scenario_bars(comparison),
        _side_by_side(comparison),
        *_hints(comparison),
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


def limiting_label(result: LineCapacity) -> Label | None:
    if not result.limiting:
        return None
    name, ties = result.limiting[0].section.name, len(result.limiting) - 1
    return tr("{section} and {count} more", section=name, count=ties) if ties else name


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


def _overall_blocks(comparison: Comparison) -> Iterator[Block]:
    base, *scenarios = comparison.outcomes
    known = [outcome for outcome in scenarios if outcome.carrying_mt]
    if not scenarios:
        sentence = tr("There are no scenarios yet. Add a measure to see what it gives.")
        yield Answer(sentence, _figures(comparison, base))
        return
    if not known:
        yield Answer(tr("No scenario has a carrying capacity yet."))
        return
    sound = [outcome for outcome in known if not outcome.has_faults]
    best = _carrying_most(sound or known)
    if _mt(best[0]) <= _mt(base) + TOLERANCE:
        best = [base]
    top = _carrying_most(known)
    is_outdone = _mt(top[0]) > _mt(best[0]) + TOLERANCE
    yield Answer(_overall_sentence(best, is_outdone), _figures(comparison, best[0]))
    if is_outdone:
        text = tr(
            "Scenarios that fail a check carry up to {mt:.1f} Mt a year: {names}.",
            mt=_mt(top[0]),
            names=_names(top),
        )
        yield Paragraph(text, Tone.WARNING)


def _overall_sentence(best: Sequence[Outcome], is_outdone: bool) -> Label:
    if best[0].name is None:
        if is_outdone:
            return tr("No scenario that passes the checks carries more than the base.")
        return tr("No scenario carries more than the base.")
    values = {"names": _names(best), "mt": _mt(best[0])}
    if is_outdone:
        return tr("The most that passes the checks is {mt:.1f} Mt a year: {names}.", **values)
    sentence = tr("The most is {mt:.1f} Mt a year: {names}.", **values)
    if best[0].has_faults:
        return joined((sentence, tr("But it fails a check: see below.")), " ")
    return sentence


def _mt(outcome: Outcome) -> float:
    return float(outcome.carrying_mt or 0)


def _carrying_most(outcomes: Sequence[Outcome]) -> list[Outcome]:
    most = max(map(_mt, outcomes))
    return [outcome for outcome in outcomes if _mt(outcome) >= most - TOLERANCE]


def _names(outcomes: Sequence[Outcome]) -> Label:
    names = joined(tr("“{heading}”", heading=one.label) for one in outcomes[:_MOST_NAMED])
    more = len(outcomes) - _MOST_NAMED
    return tr("{section} and {count} more", section=names, count=more) if more > 0 else names


def _scenario_answer(comparison: Comparison, outcome: Outcome) -> Answer:
    if outcome.errors:
        return Answer(tr("“{name}” cannot be calculated.", name=outcome.label))
    values = {
        "name": outcome.label,
        "section": outcome.capacity and limiting_label(outcome.capacity),
    }
    sentence = tr("“{name}” is limited by {section}", **values)
    if carrying := outcome.carrying_mt:
        sentence = tr(
            "“{name}” carries {mt:.1f} Mt a year, limited by {section}", mt=carrying.value, **values
        )
    return Answer(sentence, _figures(comparison, outcome))


def _figures(comparison: Comparison, outcome: Outcome) -> list[Figure]:
    demand = peak(comparison.forecast.demand_mt) or comparison.traffic_mt
    figures = (
        outcome.carrying_mt,
        _freight_pairs(outcome),
        comparison.gain_mt(outcome) if outcome.name else None,
        outcome.reserve_mt(demand),
    )
    return [figure for figure in figures if figure]


def _scenario_blocks(comparison: Comparison, outcome: Outcome) -> Iterator[Block]:
    yield _scenario_answer(comparison, outcome)
    yield from (Paragraph(problem.label, Tone.ERROR) for problem in outcome.errors[:1])
    faults = [finding.message for finding in outcome.findings if finding.is_fault]
    yield from (Paragraph(message, Tone.WARNING) for message in faults[:1])


def _freight_pairs(outcome: Outcome) -> Figure | None:
    return outcome.capacity.figures.freight_pairs if outcome.capacity else None


def _side_by_side(comparison: Comparison) -> Table:
    always: list[_Column] = [
        (tr("Scenario"), lambda o: joined(("▲", o.label), " ") if o.has_faults else o.label),
        (joined((tr("Freight"), PAIRS_A_DAY)), _freight_pairs),
        (joined((tr("Carrying capacity"), MT_A_YEAR)), lambda o: o.carrying_mt),
    ]
    where_known: list[_Column] = [
        (joined((tr("Gain"), MT_A_YEAR)), lambda o: comparison.gain_mt(o) if o.name else None),
        *_reserve_columns(comparison),
        (tr("Limiting section"), lambda o: limiting_label(o.capacity) if o.capacity else None),
    ]
    columns = always + [(h, get) for h, get in where_known if any(map(get, comparison.outcomes))]
    rows = [Row([get(o) for _, get in columns], outcome_key(o)) for o in comparison.outcomes]
    return Table(tr("Scenarios side by side"), [heading for heading, _ in columns], rows)


def _reserve_columns(comparison: Comparison) -> Iterator[_Column]:
    forecast = comparison.forecast

    def against(demand: Figure) -> _Column:
        return reserve_label(demand), lambda o: o.reserve_mt(demand)

    low, high = peak(forecast.demand_mt), peak(forecast.high_mt)
    demands = [low or comparison.traffic_mt, high if forecast.is_band else None]
    yield from (against(demand) for demand in demands if demand)

    def short_from(outcome: Outcome) -> Cell:
        year = outcome.first_short_year(forecast.demand_mt) if outcome.carrying_mt else None
        return "" if year is None else str(year)

    yield tr("Short from"), short_from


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
