"""Whether a line meets its need. Every page, scenario and year of a plan asks here."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import tr
from railcap_engine.line.need import Need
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
    needs: Sequence[Need | None] = result.needs
    if demand_mt is not None:
        needs = [result.need_rule.for_demand(demand_mt)] if result.need_rule else []
    verdicts = {verdict_on(result, need) for need in needs if need}
    return next((verdict for verdict in reversed(Verdict) if verdict in verdicts), None)


def verdict_on(result: "LineCapacity", need: Need) -> Verdict | None:
    """The verdict on one of the needs that `verdict_of` weighs."""
    available, carried = result.available_pairs, result.carried(need)
    if available is None or carried is None:
        return None
    return judge(need.wanted.value, carried.value, need.required.value, available.value)
