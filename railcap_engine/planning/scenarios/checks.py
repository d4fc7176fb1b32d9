"""Checks a scenario as a whole: whether it can work, what it wastes, and what it assumes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.line.carrying import loading_of
from railcap_engine.model.edits import with_settings
from railcap_engine.model.fields.declaration import AUTO
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Problem, errors_among, warning
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings
from railcap_engine.planning.measures.barriers import barred
from railcap_engine.planning.measures.declaration import GainCheck
from railcap_engine.planning.measures.kinds import kind_of
from railcap_engine.planning.scenarios.applied_steps import ScenarioState, steps_of
from railcap_engine.planning.scenarios.descriptions import ListedMeasure, listed_measures
from railcap_engine.planning.scenarios.inheritance import inheritance_chain, scenario_states
from railcap_engine.planning.scenarios.train_checks import check_masses, packet_faults
from railcap_engine.progress import checkpoint

ASSUMPTIONS = (
    "net_ratio",
    "unevenness",
    "scheme",
    "window_min",
    "reliability",
    "accel_min",
    "decel_min",
    "displacement_method",
)
"""Settings that change the figures although nothing is built."""


class Topic(StrEnum):
    MASS = "mass"
    COUPLERS = "couplers"
    UNCHECKED = "unchecked"
    PACKETS = "packets"
    IMPOSSIBLE = "impossible"
    NO_GAIN = "no gain"
    ASSUMPTION = "assumption"


@dataclass(frozen=True)
class Finding:
    topic: Topic
    message: Label

    @property
    def is_fault(self) -> bool:
        """The scenario cannot be built or worked as it stands."""
        return self.topic in (Topic.MASS, Topic.PACKETS, Topic.IMPOSSIBLE)


def findings_of(base: Project, name: str | None, applied: Project) -> list[Finding]:
    """`applied` is the scenario `name`, or the base. Its capacity must be known."""
    planning, findings = base.planning, working_findings(base, applied)
    if name is not None:
        steps = [
            step
            for owner in inheritance_chain(planning, name)
            for step in steps_of(planning, owner)
        ]
        findings += [Finding(Topic.IMPOSSIBLE, reason) for _, reason in barred(base, steps)]
        findings += [
            Finding(Topic.NO_GAIN, text) for text in _measures_without_gain(base, name, applied)
        ]
    return findings


def working_findings(base: Project, applied: Project) -> list[Finding]:
    """Whether the trains can run as described, and on what the figures rest."""
    masses = check_masses(applied)
    # A project with no rolling stock is told so only where it changes its trains.
    is_new = _trains(applied) != _trains(base)
    by_topic = {
        Topic.MASS: (fault.message for fault in masses.faults),
        Topic.PACKETS: (fault.message for fault in packet_faults(applied.line)),
        Topic.COUPLERS: masses.couplers,
        Topic.UNCHECKED: (doubt.message for doubt in masses.unchecked if is_new),
        Topic.ASSUMPTION: (*_assumptions(base, applied), *_unchanged_times_warning(base, applied)),
    }
    return [Finding(topic, text) for topic, texts in by_topic.items() for text in texts]


def _trains(project: Project) -> tuple[object, ...]:
    traffic = project.traffic
    return traffic.mass_even_t, traffic.mass_odd_t, traffic.fleet, project.rolling_stock


def scenario_findings(base: Project, name: str) -> list[Problem]:
    """A scenario's errors, or else what its checks find, as warnings that bear its name."""
    state = scenario_states(base)[name].finished()
    if state.problems or errors_among(line_capacity(state.project).problems):
        return list(state.problems)
    findings = findings_of(base, name, state.project)
    # The capacity and the mass sheets report these of the scenario's project themselves.
    told = (Topic.PACKETS, Topic.COUPLERS)
    return [warning(joined((name, f.message), ": ")) for f in findings if f.topic not in told]


def _assumptions(base: Project, applied: Project) -> Iterator[Label]:
    differing = [s for key in ASSUMPTIONS if (s := settings()[key]).value(base) != s.value(applied)]
    if not differing:
        return
    sentences = [
        tr(
            "{setting}: {value} here, but {base} in the base.",
            setting=setting.field.heading,
            value=value_label(setting.field, setting.value(applied)) or AUTO,
            base=value_label(setting.field, setting.value(base)) or AUTO,
        )
        for setting in differing
    ]
    group_values = {setting.key: setting.value(base) for setting in differing}
    if carrying := line_capacity(with_settings(applied, **group_values)).figures.carrying_mt:
        message = tr("On the base's assumptions it carries {mt:.1f} Mt a year.", mt=carrying.value)
        sentences.append(message)
    yield joined(sentences, " ")


def _unchanged_times_warning(base: Project, applied: Project) -> Iterator[Label]:
    def heaviest_t(project: Project) -> float:
        hauls = loading_of(project).hauls
        return max((mass.value for haul in hauls for mass in haul.mass.values()), default=0)

    def running_min(project: Project) -> float:
        return sum(s.running_min(d) or 0 for s in project.line.sections for d in Direction)

    is_heavier = 0 < heaviest_t(base) < heaviest_t(applied)
    if is_heavier and math.isclose(running_min(base), running_min(applied)):
        yield tr("The trains are heavier than the base's, yet keep its running times.")


def _measures_without_gain(base: Project, name: str, applied: Project) -> Iterator[Label]:
    """Finds the measures that add no freight pair, by leaving each out in turn."""
    planning, whole = base.planning, line_capacity(applied)
    parents = inheritance_chain(planning, name)[:-1]
    start = scenario_states(base)[parents[-1]] if parents else ScenarioState(base)
    items, steps = listed_measures(planning, name), steps_of(planning, name)
    for item in items:
        checks = {kind_of(measure).gain_check for measure in item.measures}
        if GainCheck.ALWAYS in checks or (GainCheck.WHEN_ALONE in checks and len(items) == 1):
            checkpoint()
            rest = start.after(step for step in steps if step not in item.steps).finished()
            if not rest.problems:
                yield from _why_no_gain(item, whole, line_capacity(rest.project))


def _why_no_gain(
    item: ListedMeasure, whole: LineCapacity, without: LineCapacity
) -> Iterator[Label]:
    def trains(result: LineCapacity) -> float:
        figures = result.figures
        return sum(f.value for f in (figures.freight_pairs, figures.light_freight_trains) if f)

    def throughputs(result: LineCapacity) -> dict[str, float]:
        return {s.section.name: float(s.figures.capacity_pairs or 0) for s in result.sections}

    if without.figures.freight_pairs is None or trains(whole) > trains(without):
        return
    before = throughputs(without)
    raised = {n for n, pairs in throughputs(whole).items() if pairs > before.get(n, 0) + TOLERANCE}
    others = [s.section.name for s in whole.limiting if s.section.name not in raised]
    if trains(whole) < trains(without):
        yield tr(
            "“{measure}” leaves fewer freight pairs than there are without it.", measure=item.text
        )
    elif not raised:
        yield tr("“{measure}” gains nothing: it raises no section's throughput.", measure=item.text)
    elif others:
        yield tr(
            "“{measure}” gains nothing, because {section} limits the line.",
            measure=item.text,
            section=others[0],
        )
    else:
        yield tr("“{measure}” gains less than one whole freight pair.", measure=item.text)
