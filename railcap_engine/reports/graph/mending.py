"""A conflict's mend in words."""

from railcap_engine.graph.checker import Conflict, Rule
from railcap_engine.graph.layout import Layout
from railcap_engine.graph.mending import LARGEST_CHANGE_MIN, Mend
from railcap_engine.i18n import Label, joined, tr


def mend_text(mend: Mend | None, conflict: Conflict, layout: Layout) -> Label:
    if mend is None:
        return _no_mend_text(conflict)
    number, shift = mend.before.number, mend.shift_min
    origin = mend.before.calls[0].station
    sentences = [
        tr(
            "Hold No. {number} at {station} for {minutes} min.",
            number=number,
            station=layout.stations[station].name,
            minutes=minutes,
        )
        for station, minutes in [(origin, shift), *mend.holds]
        if minutes > 0
    ]
    if shift < 0:
        earlier = tr(
            "Send No. {number} from {station} {minutes} min earlier.",
            number=number,
            station=layout.stations[origin].name,
            minutes=-shift,
        )
        sentences.insert(0, earlier)
    sentences.append(tr("This makes no new conflict."))
    if mend.before.pinned:
        sentences.append(tr("The train is pinned, but the conflict has no other to move."))
    return joined(sentences, " ")


def _no_mend_text(conflict: Conflict) -> Label:
    if conflict.rule is Rule.RUNNING_TIME:
        return tr("No hold mends this. Give the train more running time, or build again.")
    if conflict.rule is Rule.LENGTH:
        return tr("No hold mends this. Let the train pass this station, or build again.")
    return tr(
        "No hold of up to {minutes} min mends this without a new conflict. "
        "Unpin or delete a train, or build again.",
        minutes=LARGEST_CHANGE_MIN,
    )
