"""Checks a scenario as a whole: whether it can work, what it wastes, and what it assumes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.capacity import Limit, LineCapacity, line_capacity
from railcap_engine.model.edits import with_settings
from railcap_engine.model.fields.declaration import AUTO
from railcap_engine.model.fields.values import value_label
from railcap_engine.model.problems import Place, Problem, errors_among, warning
from railcap_engine.model.project import Project
from railcap_engine.model.schema import Setting, settings
from railcap_engine.planning.measures.barriers import barred
from railcap_engine.planning.measures.declaration import GainCheck
from railcap_engine.planning.measures.kinds import kind_of
from railcap_engine.planning.scenarios.applied_steps import ScenarioState, steps_of
from railcap_engine.planning.scenarios.crossing_checks import crossing_faults, loops_to_lengthen
from railcap_engine.planning.scenarios.descriptions import ListedMeasure, listed_measures
from railcap_engine.planning.scenarios.inheritance import inheritance_chain, scenario_states
from railcap_engine.planning.scenarios.run_times import train_of
from railcap_engine.planning.scenarios.train_checks import check_masses, packet_faults
from railcap_engine.progress import checkpoint
from railcap_engine.study.cells.values_in_use import value_in_use
from railcap_engine.study.following_times import TimesBasis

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
    CROSSING = "crossing"
    IMPOSSIBLE = "impossible"
    NO_GAIN = "no gain"
    ASSUMPTION = "assumption"
    TIMES = "times"


@dataclass(frozen=True)
class Finding:
    topic: Topic
    message: Label

    @property
    def is_fault(self) -> bool:
        """The scenario cannot be built or worked as it stands."""
        return self.topic in (Topic.MASS, Topic.PACKETS, Topic.CROSSING, Topic.IMPOSSIBLE)


def findings_of(base: Project, name: str | None, state: ScenarioState) -> list[Finding]:
    """`state` is the finished scenario `name`, or the base. Its capacity must be known."""
    planning, applied, findings = base.planning, state.project, stage_findings(base, state)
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


def stage_findings(base: Project, state: ScenarioState) -> list[Finding]:
    """`working_findings` of a finished state, and how its running times followed its train."""
    findings = working_findings(base, state.project)
    if state.train_failure and not any(one.topic is Topic.MASS for one in findings):
        findings.insert(0, Finding(Topic.MASS, state.train_failure))
    return [*findings, *(Finding(Topic.TIMES, text) for text in _times_note(state))]


def working_findings(base: Project, applied: Project) -> list[Finding]:
    """Whether the trains can run as described, and on what the figures rest."""
    masses = check_masses(applied)
    # A project with no rolling stock is told so only where it changes its trains.
    is_new = train_of(applied) != train_of(base)
    by_topic: dict[Topic, Iterable[Label]] = {
        Topic.MASS: (fault.message for fault in masses.faults),
        Topic.PACKETS: (fault.message for fault in packet_faults(applied.line)),
        Topic.CROSSING: (fault.message for fault in crossing_faults(applied)),
        Topic.COUPLERS: masses.couplers,
        Topic.UNCHECKED: (doubt.message for doubt in masses.unchecked if is_new),
        Topic.ASSUMPTION: (*_assumptions(base, applied), *loops_to_lengthen(applied)),
    }
    return [Finding(topic, text) for topic, texts in by_topic.items() for text in texts]


def scenario_findings(base: Project, name: str) -> list[Problem]:
    """A scenario's errors, or else what its checks find, as warnings that bear its name."""
    state = scenario_states(base)[name].finished()
    if state.problems or errors_among(line_capacity(state.project).problems):
        return list(state.problems)
    findings = findings_of(base, name, state)
    # The capacity and the mass sheets report these of the scenario's project themselves.
    told = (Topic.PACKETS, Topic.COUPLERS)
    return [warning(joined((name, f.message), ": ")) for f in findings if f.topic not in told]


def _value_in_use(project: Project, setting: Setting) -> Label:
    """As typed, or for an empty setting the value that RailCap takes."""
    if typed := value_label(setting.field, setting.value(project)):
        return typed
    found = value_in_use(project, Place(setting.key), setting.owner(project), setting.field)
    return found.value if found and found.value else AUTO


def _assumptions(base: Project, applied: Project) -> Iterator[Label]:
    differing = [s for key in ASSUMPTIONS if (s := settings()[key]).value(base) != s.value(applied)]
    if not differing:
        return
    sentences = [
        tr(
            "{setting}: {value} here, but {base} in the base.",
            setting=setting.field.heading,
            value=_value_in_use(applied, setting),
            base=_value_in_use(base, setting),
        )
        for setting in differing
    ]
    group_values = {setting.key: setting.value(base) for setting in differing}
    if carrying := line_capacity(with_settings(applied, **group_values)).figures.carrying_mt:
        message = tr("On the base's assumptions it carries {mt:.1f} Mt a year.", mt=carrying.value)
        sentences.append(message)
    yield joined(sentences, " ")


def _times_note(state: ScenarioState) -> Iterator[Label]:
    if state.times_basis is TimesBasis.RUN_RATIO:
        yield tr("The running times are scaled by the runs of the old train and the new one.")
    elif state.times_basis is TimesBasis.SPEED_TABLE:
        yield tr("The running times are scaled by the table of speed by mass.")
    elif state.times_basis is TimesBasis.KEPT and state.train_failure:
        yield tr(
            "Where the new train does not get over the profile, it keeps the old running times."
        )
    elif state.times_basis is TimesBasis.KEPT:
        yield tr(
            "The train is another, yet keeps the old running times. Give its own, "
            "or enter the profile or its speeds by mass."
        )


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


def tightest(result: LineCapacity) -> list[Limit]:
    """The sections and other limits that tie for the least."""
    least = float(result.available_pairs or 0) + TOLERANCE
    return [limit for limit in result.limits if limit.pairs.value <= least]


def _why_no_gain(
    item: ListedMeasure, whole: LineCapacity, without: LineCapacity
) -> Iterator[Label]:
    def trains(result: LineCapacity) -> float:
        figures = result.figures
        return sum(f.value for f in (figures.freight_pairs, figures.light_freight_trains) if f)

    def throughputs(result: LineCapacity) -> dict[Label, float]:
        return {limit.name: limit.pairs.value for limit in result.limits}

    if without.figures.freight_pairs is None or trains(whole) > trains(without):
        return
    before = throughputs(without)
    raised = {n for n, pairs in throughputs(whole).items() if pairs > before.get(n, 0) + TOLERANCE}
    others = [limit.name for limit in tightest(whole) if limit.name not in raised]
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
