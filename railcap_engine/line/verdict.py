"""Whether a line meets its need. Every page, scenario and year of a plan asks here."""

from typing import TYPE_CHECKING

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import Choice
from railcap_engine.working import Figure

if TYPE_CHECKING:
    from railcap_engine.line.capacity import LineCapacity


class Verdict(Choice):
    """From the best to the worst. The labels are the words that every page uses."""

    MET = "met", tr("need met")
    TIGHT = "tight", tr("reserve too small")
    SHORT = "short", tr("capacity short")


def judge(wanted: float, carried: float, required_pairs: float, available_pairs: float) -> Verdict:
    """The verdict on plain numbers. `wanted` and `carried` are both Mt a year, or both pairs.

    A search has `required_pairs` from `NeedRule.required_pairs`.
    """
    if wanted > carried + TOLERANCE:
        return Verdict.SHORT
    return Verdict.TIGHT if required_pairs > available_pairs + TOLERANCE else Verdict.MET


def verdict_of(result: "LineCapacity", demand_mt: Figure | None = None) -> Verdict | None:
    """The verdict on the project's own need, or else on this demand alone, such as a year's.

    Where the project gives both a demand and a freight row, the worse verdict holds. None where
    there is no need or no capacity to compare.
    """
    available, rule = result.available_pairs, result.need_rule
    if available is None or rule is None:
        return None
    needs = result.needs if demand_mt is None else [rule.for_demand(demand_mt)]
    verdicts = {
        judge(need.wanted.value, carried.value, need.required.value, available.value)
        for need in needs
        if need and (carried := result.carried(need))
    }
    return next((verdict for verdict in reversed(Verdict) if verdict in verdicts), None)
