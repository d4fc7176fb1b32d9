"""The verdict and what limits the line, in the sentences that every page uses."""

from collections.abc import Iterator
from dataclasses import replace

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import Limit, LineCapacity
from railcap_engine.line.need import Need
from railcap_engine.line.verdict import Verdict, verdict_on
from railcap_engine.model.other_limits import LimitKind
from railcap_engine.reports.document import Paragraph, Tone, figure_text

_CLOSE_MT = 0.1


def limit_label(limit: Limit) -> Label:
    """A section's name, or another limit's with its kind."""
    if not isinstance(limit.kind, LimitKind) or limit.kind is LimitKind.OTHER:
        return limit.name
    if limit.name is limit.kind.label:
        return limit.name
    return tr("{limit} ({kind})", limit=limit.name, kind=limit.kind.label)


def verdict_notes(result: LineCapacity) -> list[Paragraph]:
    """The verdict with the figures that decide it. Empty where there is none."""
    verdict = result.verdict
    if verdict is None:
        return []
    sentences = [tr("Verdict: {verdict}.", verdict=verdict.label), *_reasons(result, verdict)]
    return [
        Paragraph(joined(sentences, " "), Tone.PLAIN if verdict is Verdict.MET else Tone.WARNING)
    ]


def _reasons(result: LineCapacity, verdict: Verdict) -> Iterator[Label]:
    need, available = result.need, result.available_pairs
    if need is None or available is None:
        return
    yield from filter(None, (_carried(result, one) for one in result.needs))
    yield tr(
        "Throughput with the reserve: {required} required, {available} available.",
        required=figure_text(need.required),
        available=figure_text(available, with_unit=True),
    )
    if verdict is Verdict.SHORT and need.required.value <= available.value + TOLERANCE:
        short = next(one for one in result.needs if verdict_on(result, one) is Verdict.SHORT)
        if short.is_in_tonnes:
            yield tr(
                "The reserve in pairs is not negative only because it counts parts of a train and "
                "the peak factor k, while tonnes count whole trains and the monthly unevenness K."
            )
        else:
            yield tr(
                "The reserve in pairs is not negative only because it counts parts of a train."
            )
    if len(result.needs) > 1:
        yield tr(
            "Both the freight row and the traffic to carry are given: the worse verdict and the "
            "greater need count."
        )


def _carried(result: LineCapacity, need: Need) -> Label | None:
    carried = result.carried(need)
    if carried is None:
        return None
    if not need.is_in_tonnes:
        return tr(
            "Freight trains: {wanted} to run, {carried} possible.",
            wanted=figure_text(need.wanted),
            carried=figure_text(carried, with_unit=True),
        )
    # "12.8 to carry, 12.8 possible" would not show why the line is short.
    is_close = abs(need.wanted.value - carried.value) < _CLOSE_MT
    return tr(
        "Tonnes: {wanted} to carry, {carried} possible.",
        wanted=figure_text(need.wanted),
        carried=figure_text(replace(carried, decimals=3) if is_close else carried, with_unit=True),
    )


def limit_notes(result: LineCapacity) -> list[Paragraph]:
    """How a facility's cap becomes a throughput, and what limits next."""
    first, following = result.limited_by, result.next_limit
    if first is None:
        return []
    sentences = []
    lost, throughput = result.displacement.paths_lost, result.figures.capacity_pairs
    if first.freight_cap and lost and throughput:
        sentence = tr(
            "“{name}” caps only freight, at {freight}. With {lost} paths for the other trains, the "
            "line can use {usable} of its throughput of {throughput}.",
            name=first.name,
            freight=figure_text(first.freight_cap, with_unit=True),
            lost=figure_text(lost),
            usable=figure_text(first.pairs),
            throughput=figure_text(throughput),
        )
        sentences.append(sentence)
    if following:
        values = {"name": limit_label(following), "pairs": figure_text(following.pairs, True)}
        if following.pairs.value <= first.pairs.value + TOLERANCE:
            sentences.append(tr("Equally limiting: {name}, {pairs}.", **values))
        else:
            sentences.append(tr("The next limit: {name}, {pairs}.", **values))
    return [Paragraph(joined(sentences, " "))] if sentences else []
