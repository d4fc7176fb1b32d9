"""Warnings that the traffic does not fit what the line passes."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import tr
from railcap_engine.line.need import USUAL_FILL_BY_TRACKS
from railcap_engine.line.verdict import Verdict
from railcap_engine.model.problems import Place, Problem, warning

if TYPE_CHECKING:
    from railcap_engine.line.capacity import LineCapacity


def load_problems(result: "LineCapacity") -> Iterator[Problem]:
    """They stand at whatever limits the line."""
    available, rule, freight = (
        result.available_pairs,
        result.need_rule,
        result.figures.freight_pairs,
    )
    if available is None or rule is None or freight is None:
        return
    place = Place("sections", result.limiting[0].row)
    if result.other_limits:
        place = result.limits[0].place
    if freight.value == 0 and rule.others.value:
        message = tr("The other trains leave no freight path here. Check the trains a day.")
        yield warning(message, place)
    ratio = result.line.unpaired_ratio
    if ratio < 1 and rule.others.value > ratio * available.value + TOLERANCE:
        message = tr(
            "In the light direction the other trains need {needed:.1f} paths, and it has only "
            "{paths:.1f}. Raise the unpaired ratio, or run fewer of them.",
            needed=rule.others.value,
            paths=ratio * available.value,
        )
        yield warning(message, Place("unpaired_ratio"))
    yield from _fill_problems(result, place)


def _fill_problems(result: "LineCapacity", place: Place) -> Iterator[Problem]:
    """A fill over the usual limit. The verdict rests on the project's own reserve all the same."""
    usual = USUAL_FILL_BY_TRACKS[result.limiting[0].throughput.conditions.main_tracks]
    fill = result.fill
    if fill is None or fill.value <= usual + TOLERANCE or (verdict := result.verdict) is None:
        return
    if verdict is not Verdict.MET:
        message = tr(
            "The traffic fills {fill:.2f} of the throughput here; the usual limit is {usual}. "
            "Verdict: {verdict}.",
            verdict=verdict.label,
            fill=fill.value,
            usual=usual,
        )
        yield warning(message, place)
    elif result.need_rule and result.need_rule.fill_factor is None:
        message = tr(
            "The required reserve allows a fill of {fill:.2f}; the usual limit is {usual}. To "
            "hold the verdict to that limit, type it here.",
            fill=fill.value,
            usual=usual,
        )
        yield warning(message, Place("fill_factor"))
