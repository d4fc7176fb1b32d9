"""A first estimate of a single-track line from its speed and its longest section."""

from collections.abc import Sequence
from dataclasses import dataclass

from railcap_engine.i18n import Label, tr
from railcap_engine.line import formulas
from railcap_engine.line.throughput import SectionThroughput
from railcap_engine.model.fields.units import KM, KMH, MIN, PAIRS_A_DAY
from railcap_engine.model.line import Line
from railcap_engine.working import DERIVED, KHUSENOV_ANGREN_POP, Figure, cell, given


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
    lengths = {f"l{c.row}": cell("sections", c.row, c.section, "length_km") for c in conditions}
    total = _sum(tr("Length of single track"), "ΣL", KM, lengths)
    if line.average_speed_kmh is not None:
        speed = given(line, "average_speed_kmh")
    elif all(c.is_timed for c in conditions):
        times = {f"{d}{c.row}": time for c in conditions for d, time in c.running.items()}
        speed = _mean_speed(total, _sum(tr("Running time, both directions"), "Σt", MIN, times))
    else:
        return None

    section, ends = max(single, key=lambda pair: pair[0].conditions.section.length_km or 0)
    length = lengths[f"l{section.conditions.row}"]
    name = tr("Longest section: {name}", name=section.conditions.section.name)
    longest = Figure(name, "L_max", length.value, KM, "length", {"length": length})
    start, end = section.crossings.end_figures(ends)
    reliability = section.conditions.reliability
    capacity = Figure(
        tr("Throughput from speed alone"),
        "N_v",
        formulas.pairs_from_speed(
            speed.value, longest.value, start.value + end.value, reliability.value
        ),
        PAIRS_A_DAY,
        "24 * speed * reliability / (2 * longest + speed * (start + end) / 60)",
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
    unevenness = Figure(
        tr("Unevenness of the sections"),
        "j",
        total.value / len(lengths) / longest.value,
        None,
        f"total / {len(lengths)} / longest",
        {"total": total, "longest": longest},
        KHUSENOV_ANGREN_POP,
        decimals=2,
    )
    return SpeedEstimate(speed, capacity, unevenness)


def _sum(name: Label, symbol: str, unit: Label, terms: dict[str, Figure]) -> Figure:
    return Figure(
        name, symbol, sum(f.value for f in terms.values()), unit, " + ".join(terms), terms
    )


def _mean_speed(length: Figure, time: Figure) -> Figure:
    return Figure(
        tr("Average speed"),
        "v",
        120 * length.value / time.value,
        KMH,
        "2 * 60 * length / time",
        {"length": length, "time": time},
        DERIVED,
        decimals=1,
    )
