"""The comparison's answer: for the base, for one scenario, or for all of them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import SECTION, LineCapacity
from railcap_engine.model.other_limits import LimitKind
from railcap_engine.model.project import Project
from railcap_engine.planning.comparison import Comparison, Outcome, compare_scenarios
from railcap_engine.planning.scenarios.checks import tightest
from railcap_engine.planning.scenarios.descriptions import measure_text
from railcap_engine.planning.way_out import dead_ends, reaches, way_out
from railcap_engine.reports.document import Answer, Block, Paragraph, Tone
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.working import Figure

_MOST_NAMED = 2


def headline_blocks(project: Project, chosen: str | None) -> Iterator[Block]:
    """`chosen` is a scenario's name, or empty for the base. With None, the best one answers."""
    comparison = compare_scenarios(project)
    base, *scenarios = comparison.outcomes
    if outcome := next((one for one in scenarios if one.name == chosen), None):
        yield from _scenario_blocks(comparison, outcome)
    elif not scenarios:
        sentence = tr("The line as it stands. Add a measure to see what it gives.")
        yield Answer(sentence, _figures(comparison, base))
    else:
        best, overall, outdoing = _overall(comparison)
        if chosen == "":
            yield from _scenario_blocks(comparison, base)
            yield Paragraph(overall)
        else:
            yield Answer(overall, _figures(comparison, best) if best else [])
        if outdoing and not dead_ends(comparison):
            yield Paragraph(outdoing, Tone.WARNING)
    yield from _way_out_blocks(project, comparison)


def limiting_label(result: LineCapacity) -> Label | None:
    """The section, or the other limit with its kind."""
    limits = tightest(result)
    if not limits:
        return None
    name, kind, ties = limits[0].name, limits[0].kind, len(limits) - 1
    if kind != SECTION and (label := LimitKind(kind).label) != name:
        name = tr("{name} ({kind})", name=name, kind=label)
    return tr("{section} and {count} more", section=name, count=ties) if ties else name


def with_proviso(text: Label, basis: TimesBasis) -> Label:
    """Adds "if the running times hold" where another train has kept the old ones."""
    return joined((text, basis.label)) if basis is TimesBasis.KEPT else text


def freight_pairs(outcome: Outcome) -> Figure | None:
    return outcome.capacity.figures.freight_pairs if outcome.capacity else None


def _overall(comparison: Comparison) -> tuple[Outcome | None, Label, Label | None]:
    """The best that passes the checks, its sentence, and a note on those that carry more."""
    base, *scenarios = comparison.outcomes
    known = [outcome for outcome in scenarios if outcome.carrying_mt]
    if not known:
        return None, tr("No scenario has a carrying capacity yet."), None
    best = _carrying_most([base, *filter(comparison.passes_checks, known)])
    top = _carrying_most(known)
    if _mt(top[0]) <= _mt(best[0]) + TOLERANCE:
        return best[0], _overall_sentence(best, is_outdone=False), None
    note = tr(
        "Scenarios that fail a check carry up to {mt:.1f} Mt a year: {names}.",
        mt=_mt(top[0]),
        names=_names(top),
    )
    return best[0], _overall_sentence(best, is_outdone=True), note


def _way_out_blocks(project: Project, comparison: Comparison) -> Iterator[Paragraph]:
    target = comparison.target_mt
    if target is None or not dead_ends(comparison):
        return
    demand = comparison.planned.named(tr("{mt:.1f} Mt a year", mt=target.value))
    parts: list[Label] = [tr("Every scenario that reaches {demand} fails a check.", demand=demand)]
    way = way_out(project)
    if way:
        carried = tr("{mt:.1f} Mt a year", mt=_mt(way.outcome))
        parts.append(
            tr(
                "“{name}” passes with these changes, and carries {carried}: {measures}.",
                name=way.based_on,
                carried=with_proviso(carried, way.outcome.times_basis),
                measures=joined([measure_text([one]) for one in way.measures], " + "),
            )
        )
    if not way or not reaches(comparison, way.outcome):
        parts.append(tr("The staged plan looks for a combination of measures that passes."))
    yield Paragraph(joined(parts, " "), Tone.WARNING)


def _overall_sentence(best: Sequence[Outcome], is_outdone: bool) -> Label:
    if best[0].name is None:
        if is_outdone:
            return tr("No scenario that passes the checks carries more than the base.")
        return tr("No scenario carries more than the base.")
    values = {"names": with_proviso(_names(best), _least_sure(best)), "mt": _mt(best[0])}
    if is_outdone:
        return tr("The most that passes the checks is {mt:.1f} Mt a year: {names}.", **values)
    sentence = tr("The most is {mt:.1f} Mt a year: {names}.", **values)
    if best[0].has_faults:
        return joined((sentence, tr("But it fails a check: see below.")), " ")
    return sentence


def _least_sure(outcomes: Sequence[Outcome]) -> TimesBasis:
    return max((outcome.times_basis for outcome in outcomes), key=list(TimesBasis).index)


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
    return Answer(with_proviso(sentence, outcome.times_basis), _figures(comparison, outcome))


def _figures(comparison: Comparison, outcome: Outcome) -> list[Figure]:
    reserve = outcome.reserve_mt(comparison.target_mt)
    figures = (
        outcome.carrying_mt,
        freight_pairs(outcome),
        comparison.gain_mt(outcome) if outcome.name else None,
        reserve and replace(reserve, name=comparison.planned.named(reserve.name)),
    )
    return [figure for figure in figures if figure]


def _verdicts(comparison: Comparison, outcome: Outcome) -> Iterator[Label]:
    if own := outcome.capacity and outcome.capacity.verdict:
        yield tr("For today's traffic: {verdict}.", verdict=own.label)
    if verdict := comparison.forecast_verdict(outcome):
        peak = comparison.planned.named(tr("For the peak year"))
        yield tr("{what}: {verdict}.", what=peak, verdict=verdict.label)


def _scenario_blocks(comparison: Comparison, outcome: Outcome) -> Iterator[Block]:
    yield _scenario_answer(comparison, outcome)
    yield from (Paragraph(problem.label, Tone.ERROR) for problem in outcome.errors[:1])
    if verdicts := list(_verdicts(comparison, outcome)):
        yield Paragraph(joined(verdicts, " "))
    faults = [finding.message for finding in outcome.findings if finding.is_fault]
    yield from (Paragraph(message, Tone.WARNING) for message in faults[:1])
