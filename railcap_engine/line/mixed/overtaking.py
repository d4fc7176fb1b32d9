"""The times of an overtaking: each as typed, or else from the line."""

from collections.abc import Sequence
from dataclasses import dataclass

from railcap_engine.expressions import TOLERANCE, expression_of
from railcap_engine.i18n import Label, tr
from railcap_engine.line.conditions import SectionConditions
from railcap_engine.line.in_use import line_in_use
from railcap_engine.line.mixed import formulas
from railcap_engine.line.mixed.freight import overtaken_train
from railcap_engine.line.mixed.interval import calculated_interval, interval_problems
from railcap_engine.line.throughput import SectionThroughput, line_throughput
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.line import Block, Direction, Line
from railcap_engine.model.mixed_traffic import MixedTraffic
from railcap_engine.model.problems import Place, Problem, error
from railcap_engine.model.project import Project
from railcap_engine.working import (
    DERIVED,
    KHUSENOV_ANGREN_POP,
    RASULOV_MIXED_TRAFFIC,
    Figure,
    calculated,
    cell,
    given,
)


@dataclass(frozen=True)
class Overtaking:
    """A figure that lacks an input is None, and `problems` says why."""

    mixed: MixedTraffic
    freight_run: Figure | None
    fast_run: Figure | None
    ratio: Figure | None
    before: Figure | None
    after: Figure
    gap: Figure
    accel: Figure
    decel: Figure
    least_gap: Figure | None
    headway: Figure | None
    """None where the line has no double track, or its interval is not known."""
    unevenness: Figure | None
    problems: tuple[Problem, ...]

    @property
    def freight_fits(self) -> bool | None:
        """Whether a freight train fits between two fast ones."""
        if self.least_gap is None:
            return None
        return self.gap.value >= self.least_gap.value - TOLERANCE


def overtaking_of(project: Project) -> Overtaking:
    line, mixed = line_in_use(project), project.mixed_traffic
    sections = line_throughput(line)
    double = [section for section in sections if section.conditions.main_tracks == 2]
    studied = [section.conditions for section in double or sections]
    freight, fast, accel, decel = _running_times(line, mixed, studied)
    problems = _time_problems(freight, fast)
    ratio = _ratio(freight, fast) if freight and fast and not problems else None
    if mixed.before_fast_min is None:
        train = overtaken_train(project)
        before = calculated_interval(mixed, train)
        problems += interval_problems(mixed, train)
    else:
        before = given(mixed, "before_fast_min")
    after = given(mixed, "after_fast_min")
    least_gap = None
    if freight and ratio and before:
        least_gap = _least_gap(freight, ratio, before, after, accel, decel)
    return Overtaking(
        mixed=mixed,
        freight_run=freight,
        fast_run=fast,
        ratio=ratio,
        before=before,
        after=after,
        gap=given(mixed, "fast_gap_min"),
        accel=accel,
        decel=decel,
        least_gap=least_gap,
        headway=_headway(double) if sections else given(line, "headway_min"),
        unevenness=_unevenness(mixed, studied),
        problems=tuple(problems),
    )


def _running_times(
    line: Line, mixed: MixedTraffic, sections: Sequence[SectionConditions]
) -> tuple[Figure | None, Figure | None, Figure, Figure]:
    """The freight train's time, the fast train's, and the start and stop additions."""
    fast = None if mixed.fast_run_min is None else given(mixed, "fast_run_min")
    runs = [(section, direction) for section in sections for direction in section.running]
    if mixed.freight_run_min is not None or not runs:
        freight = None if mixed.freight_run_min is None else given(mixed, "freight_run_min")
        return freight, fast, given(line, "accel_min"), given(line, "decel_min")
    section, direction = max(runs, key=lambda run: run[0].running[run[1]].value)
    time = section.running[direction]
    note = tr("The longest running time: {section}.", section=section.section.name)
    name = tr("Freight running time")
    freight = calculated(name, tr("t_f"), MIN, "time", {"time": time}, note=note)
    fast = fast or _fast_run(mixed, section)
    return freight, fast, section.accel[direction], section.decel[direction]


def _fast_run(mixed: MixedTraffic, section: SectionConditions) -> Figure | None:
    if section.section.length_km is None:
        return None
    length = cell("sections", section.row, section.section, "length_km")
    speed = given(mixed, "fast_speed_kmh")
    return calculated(
        tr("Fast train's running time"),
        tr("t_h"),
        MIN,
        "60 * length / speed",
        {"length": length, "speed": speed},
        DERIVED,
        decimals=2,
    )


def _time_problems(freight: Figure | None, fast: Figure | None) -> list[Problem]:
    if freight is None:
        message = tr("Type this time, or enter the sections' running times.")
        return [error(message, Place("freight_run_min"))]
    if fast is None:
        message = tr("Type this time: the length between the overtaking stations is not known.")
        return [error(message, Place("fast_run_min"))]
    if fast.value < freight.value - TOLERANCE:
        return []
    message = tr(
        "The fast train takes {fast:.1f} min and the freight train {freight:.1f}. "
        "The methods need the fast train to be faster: check the times and its speed.",
        fast=fast.value,
        freight=freight.value,
    )
    return [error(message, fast.place or Place("fast_speed_kmh"))]


def _ratio(freight: Figure, fast: Figure) -> Figure:
    return calculated(
        tr("Ratio of the running times"),
        "Δ",
        None,
        "fast / freight",
        {"fast": fast, "freight": freight},
        RASULOV_MIXED_TRAFFIC,
        decimals=3,
    )


def _least_gap(
    freight: Figure, ratio: Figure, before: Figure, after: Figure, accel: Figure, decel: Figure
) -> Figure:
    return calculated(
        tr("Gap that a freight train needs"),
        tr("I_min"),
        MIN,
        expression_of(
            formulas.least_gap_min, "freight", "ratio", "before", "after", "accel + decel"
        ),
        {
            "freight": freight,
            "ratio": ratio,
            "before": before,
            "after": after,
            "accel": accel,
            "decel": decel,
        },
        RASULOV_MIXED_TRAFFIC,
        decimals=1,
    )


def _headway(double: Sequence[SectionThroughput]) -> Figure | None:
    """The interval of the worst double-track section, whose paths are the ones counted."""
    known = [(section.period, section.conditions) for section in double if section.period]
    if not double or len(known) < len(double):
        return None
    period, worst = max(known, key=lambda pair: pair[0].value)
    if worst.block is Block.AUTOMATIC:
        return worst.headway
    return calculated(tr("Headway"), "I", MIN, "interval", {"interval": period})


def _unevenness(mixed: MixedTraffic, sections: Sequence[SectionConditions]) -> Figure | None:
    if mixed.section_unevenness is not None:
        return given(mixed, "section_unevenness")
    note: Label | None = None
    if all(section.section.length_km for section in sections):
        sizes = [cell("sections", s.row, s.section, "length_km") for s in sections]
    elif all(section.is_timed for section in sections):
        sizes = [s.running[direction] for s in sections for direction in Direction]
        note = tr("From the running times, since not every length is given.")
    else:
        return None
    if not sizes:
        return None
    inputs = {f"x{index}": size for index, size in enumerate(sizes)}
    longest = max(inputs, key=lambda name: inputs[name].value)
    return calculated(
        tr("Unevenness of the sections"),
        "j",
        None,
        f"({' + '.join(inputs)}) / {len(sizes)} / {longest}",
        inputs,
        KHUSENOV_ANGREN_POP,
        decimals=2,
        note=note,
    )
