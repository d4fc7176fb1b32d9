"""The assumptions and the measures that would help, in words and in tables."""

from collections.abc import Sequence
from itertools import groupby

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.units import MT_A_YEAR, PAIRS_A_DAY
from railcap_engine.model.scenario import Measure, Planning
from railcap_engine.planning.measures.declaration import Site
from railcap_engine.planning.measures.kinds import kind_of
from railcap_engine.planning.scenarios.descriptions import listed_measures, place_of
from railcap_engine.planning.suggestions.search import Suggestion, Suggestions
from railcap_engine.reports.document import (
    Block,
    Cell,
    Paragraph,
    Row,
    Table,
    figure_text,
    present,
)
from railcap_engine.study.assumptions import STEP_PERCENT, Assumption
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.working import Figure

ASSUMPTIONS_TITLE = tr("Values assumed")
SUGGESTIONS_TITLE = tr("Measures that would raise the capacity")
NOTHING_HELPS = tr("None of the measures tried adds a freight pair or a tonne.")
EFFECT_HEADING = tr("Effect of a {step} % error", step=STEP_PERCENT)
_MOST_PLACES = 3


def assumption_name(assumption: Assumption) -> Label:
    place, name = assumption.place, assumption.figure.name
    return place.label if place and place.row is not None else name


def effect_of(assumption: Assumption) -> Label:
    if assumption.binds:
        return tr("it sets the result: {figure}", figure=assumption.moves.name)
    if assumption.weight_percent is None:
        return tr("not weighed")
    if not assumption.weight_percent:
        return tr("no effect")
    weight = assumption.weight_percent
    return tr("{figure}: {percent:.1f} %", figure=assumption.moves.name, percent=weight)


def assumptions_table(assumptions: Sequence[Assumption]) -> Table | None:
    rows = [
        Row(
            (assumption_name(one), one.figure, one.figure.unit or "", effect_of(one)),
            marked=one.binds,
        )
        for one in assumptions
    ]
    headings = (tr("Quantity"), tr("Value"), tr("Unit"), EFFECT_HEADING)
    return Table(ASSUMPTIONS_TITLE, headings, rows) if rows else None


def suggestion_text(suggestion: Suggestion) -> Label:
    kinds = groupby(suggestion.measures, lambda measure: measure.kind)
    return joined((_one_kind_text(tuple(alike)) for _, alike in kinds), " + ")


def _one_kind_text(measures: tuple[Measure, ...]) -> Label:
    """As the Scenarios page words it; one work at several places is named once."""
    listed, kind = listed_measures(Planning(measures=measures), ""), measures[0].kind
    is_short = len(listed) == 1 and len(measures) <= _MOST_PLACES
    if kind is None or is_short or kind_of(measures[0]).site is Site.NOWHERE:
        return joined((item.text for item in listed), " + ")
    places = place_of(measures)
    if len(measures) > _MOST_PLACES:
        places = tr(
            "{section} and {count} more", section=place_of(measures[:1]), count=len(measures) - 1
        )
    share = max(measure.packet_share or 0 for measure in measures)
    packets = share and joined((tr("Packet share"), share), " ")
    return joined((kind.label, joined(filter(None, (places, packets)), "; ")), ": ")


def outcome_text(suggestion: Suggestion) -> Label:
    """What the line is like after it."""
    limit = tr("then limited by {name}", name=suggestion.limited_by)
    verdict = suggestion.verdict and suggestion.verdict.label
    proviso = suggestion.times_basis is TimesBasis.KEPT and TimesBasis.KEPT.label
    return joined(filter(None, (proviso, verdict, limit)), "; ")


def signed(gain: Figure) -> Label:
    return joined(("+" if gain.value > 0 else "", figure_text(gain, with_unit=True)), "")


def passed_over_text(suggestion: Suggestion) -> Label:
    """The obstacle names the measure itself where it is barred."""
    if suggestion.is_barred and suggestion.obstacle:
        return suggestion.obstacle
    values = {"measure": suggestion.kind.label, "reason": suggestion.obstacle}
    return tr("Passed over: {measure}. {reason}", **values)


def suggestion_blocks(suggestions: Suggestions) -> list[Block]:
    notes = [Paragraph(passed_over_text(one)) for one in suggestions.passed_over]
    if not suggestions.helpful:
        return [*(notes or [Paragraph(NOTHING_HELPS)])]
    headings: list[Label] = [tr("Measure"), joined((tr("Gain"), PAIRS_A_DAY))]
    if suggestions.helpful[0].gain_mt:
        headings += [joined((tr("Gain"), MT_A_YEAR)), joined((tr("Carrying capacity"), MT_A_YEAR))]
    rows = []
    for one in suggestions.helpful:
        figures = present((one.gain_pairs, one.gain_mt, one.after.carrying_mt))
        cells: list[Cell] = [suggestion_text(one), *figures, outcome_text(one)]
        rows.append(Row(cells))
    return [Table(SUGGESTIONS_TITLE, [*headings, tr("After it")], rows), *notes]
