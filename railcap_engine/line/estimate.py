"""A first estimate of a single-track line from its speed and its longest section."""

from collections.abc import Sequence
from dataclasses import dataclass

from railcap_engine.expressions import expression_of
from railcap_engine.i18n import tr
from railcap_engine.line import formulas
from railcap_engine.line.throughput import SectionThroughput
from railcap_engine.model.fields.units import KM, KMH, MIN, PAIRS_A_DAY
from railcap_engine.model.line import Line
from railcap_engine.working import (
    DERIVED,
    KHUSENOV_ANGREN_POP,
    Figure,
    calculated,
    cell,
    given,
    total,
)


@dataclass(frozen=True)
class SpeedEstimate:
    speed: Figure
    capacity: Figure
    unevenness: Figure


def speed_estimate(line: Line, sections: Sequence[SectionThroughput]) -> SpeedEstimate | None:
    """None without single track, without all its lengths, or without a speed or all its times."""
    single = [(section, section.ends) for section in sections if section.ends]
    conditions = [section.conditions for section, _ in single]
    if not single or any(c.section.length_km is None for c in conditions):
        return None
    lengths = {c.row: cell("sections", c.row, c.section, "length_km") for c in conditions}
    whole = total(tr("Length of single track"), "ΣL", KM, [*lengths.values()])
    if line.average_speed_kmh is not None:
        speed = given(line, "average_speed_kmh")
    elif all(c.is_timed for c in conditions):
        times = [time for c in conditions for time in c.running.values()]
        speed = _mean_speed(whole, total(tr("Running time, both directions"), "Σt", MIN, times))
    else:
        return None

    section, ends = max(single, key=lambda pair: pair[0].conditions.section.length_km or 0)
    length = lengths[section.conditions.row]
    name = tr("Longest section: {name}", name=section.conditions.section.name)
    longest = calculated(name, "L_max", KM, "length", {"length": length})
    start, end = section.crossings.end_figures(ends)
    reliability = section.conditions.reliability
    capacity = calculated(
        tr("Throughput from speed alone"),
        "N_v",
        PAIRS_A_DAY,
        expression_of(formulas.pairs_from_speed, "speed", "longest", "start + end", "reliability"),
        {
            "speed": speed,
            "reliability": reliability,
            "longest": longest,
            "start": start,
            "end": end,
        },
        KHUSENOV_ANGREN_POP,
        decimals=2,
        note=tr("A paired graph, with no packets and no window."),
    )
    unevenness = calculated(
        tr("Unevenness of the sections"),
        "j",
        None,
        f"total / {len(lengths)} / longest",
        {"total": whole, "longest": longest},
        KHUSENOV_ANGREN_POP,
        decimals=2,
    )
    return SpeedEstimate(speed, capacity, unevenness)


def _mean_speed(length: Figure, time: Figure) -> Figure:
    return calculated(
        tr("Average speed"),
        tr("v_mean"),
        KMH,
        "2 * 60 * length / time",
        {"length": length, "time": time},
        DERIVED,
        decimals=1,
    )
