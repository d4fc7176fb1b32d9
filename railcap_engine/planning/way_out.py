"""A variant that passes the checks, for when every scenario that reaches the forecast fails one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from railcap_engine.caching import cached_by_identity
from railcap_engine.i18n import tr
from railcap_engine.line.checks import TRACKS_FOR_PACKETS
from railcap_engine.line.verdict import Verdict, verdict_of
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure
from railcap_engine.planning.comparison import Comparison, Outcome, compare_scenarios, outcome_of
from railcap_engine.planning.measures.kinds import MASS_KIND, TRACKS_KIND
from railcap_engine.planning.scenarios import editing
from railcap_engine.planning.scenarios.inheritance import state_of
from railcap_engine.planning.scenarios.train_checks import allowed_masses_t, packet_faults

_SCENARIOS_TRIED = 6


@dataclass(frozen=True)
class WayOut:
    based_on: str
    measures: tuple[Measure, ...]
    """What puts that scenario right."""
    outcome: Outcome


def reaches(comparison: Comparison, outcome: Outcome) -> bool:
    target, result = comparison.target_mt, outcome.capacity
    return bool(target and result and verdict_of(result, target) in (Verdict.MET, Verdict.TIGHT))


def dead_ends(comparison: Comparison) -> list[Outcome]:
    """The scenarios that reach the target, if every one of them fails a check."""
    reaching = [one for one in comparison.outcomes if reaches(comparison, one)]
    return [] if any(map(comparison.passes_checks, reaching)) else reaching


@cached_by_identity
def way_out(project: Project) -> WayOut | None:
    """The first dead end that still reaches the target once put right, or else the best one."""
    comparison, found = compare_scenarios(project), []
    for failing in dead_ends(comparison)[:_SCENARIOS_TRIED]:
        parent, name = failing.name or "", editing.free_name(project, "?")
        if measures := tuple(_remedies(failing.project)):
            trial = _with_variant(project, name, parent, measures)
            outcome = outcome_of(trial, name, state_of(trial, name))
            if outcome.carrying_mt and comparison.passes_checks(outcome):
                found.append(WayOut(parent, measures, outcome))
                if reaches(comparison, outcome):
                    return found[-1]
    return max(found, key=lambda way: float(way.outcome.carrying_mt or 0), default=None)


def with_way_out(project: Project, way: WayOut) -> tuple[Project, str]:
    """The project with the variant as a scenario, and its name in the current language."""
    name = editing.free_name(project, str(tr("{name}, within the limits", name=way.based_on)))
    return _with_variant(project, name, way.based_on, way.measures), name


def _with_variant(project: Project, name: str, parent: str, measures: Sequence[Measure]) -> Project:
    return editing.with_measures(editing.with_scenario(project, name, parent), name, measures)


def _remedies(project: Project) -> Iterator[Measure]:
    """Trains at the mass standard, and a third track wherever packets lack one."""
    traffic = project.traffic
    lighter = {
        f"mass_{direction}_t": allowed_t
        for direction, allowed_t in allowed_masses_t(project).items()
        if allowed_t < (traffic.mass_t(direction) or 0)
    }
    # A mass measure would give every type of a mixed fleet the same mass.
    if lighter and all(row.is_blank for row in traffic.fleet):
        yield Measure(kind=MASS_KIND).replace(**lighter)
    for fault in packet_faults(project.line):
        yield Measure(kind=TRACKS_KIND, station=str(fault.key), tracks=TRACKS_FOR_PACKETS)
