"""Tries each remedy as a scenario, so that making it one gives exactly the figures promised."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from railcap_engine.caching import cached_by_identity, temporary_results
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, tr
from railcap_engine.line.capacity import Capacity, LineCapacity, SectionCapacity, line_capacity
from railcap_engine.line.verdict import Verdict
from railcap_engine.model.line import Scheme
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Measure, MeasureKind
from railcap_engine.planning.measures.barriers import barred
from railcap_engine.planning.scenarios.applied_steps import ScenarioState, Step
from railcap_engine.planning.scenarios.checks import stage_findings
from railcap_engine.planning.scenarios.editing import free_name, with_measures, with_scenario
from railcap_engine.planning.scenarios.inheritance import state_of
from railcap_engine.planning.suggestions.remedies import (
    SECTION_REMEDIES,
    SectionRemedy,
    heavier_trains,
    raised_limits,
)
from railcap_engine.progress import checkpoint
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.working import DERIVED, Figure, calculated, value_of

_MOST_TRIES = 4  # of one kind, each on more sections than the last


@dataclass(frozen=True)
class Suggestion:
    """Measures that would help, with the line's figures after them."""

    measures: tuple[Measure, ...]
    before: Capacity
    after: Capacity
    verdict: Verdict | None
    limited_by: Label
    times_basis: TimesBasis
    """How its running times follow its train."""
    obstacle: Label | None = None
    """Why it cannot be built, or the check that it fails."""
    is_barred: bool = False
    """The obstacle is a stretch where it cannot be built."""

    @property
    def kind(self) -> MeasureKind:
        kind = self.measures[0].kind
        assert kind is not None
        return kind

    @property
    def gain_pairs(self) -> Figure | None:
        """In whole freight pairs. Heavier trains, being slower, may lose some."""
        return _gain("ΔN", self.after.freight_pairs, self.before.freight_pairs)

    @property
    def gain_mt(self) -> Figure | None:
        return _gain(tr("ΔG"), self.after.carrying_mt, self.before.carrying_mt)

    @property
    def gain(self) -> float:
        """In tonnes, or in freight pairs while the trains have no mass."""
        return value_of(self.gain_mt or self.gain_pairs) or 0


@dataclass(frozen=True)
class Suggestions:
    helpful: tuple[Suggestion, ...] = ()
    """The greatest gain first."""
    passed_over: tuple[Suggestion, ...] = ()
    """They would gain, but each has an `obstacle`."""


def _gain(symbol: Label, after: Figure | None, before: Figure | None) -> Figure | None:
    if after is None or before is None:
        return None
    inputs = {"after": after, "before": before}
    name, formula = tr("Gain"), "after - before"
    return calculated(name, symbol, after.unit, formula, inputs, DERIVED, after.decimals)


def with_suggestion(
    project: Project, suggestion: Suggestion, name: str, based_on: str = ""
) -> Project:
    """The project with the suggestion as a new scenario. The name must be free."""
    return _with_new_scenario(project, suggestion.measures, name, based_on)


def _with_new_scenario(
    project: Project, measures: Sequence[Measure], name: str, based_on: str
) -> Project:
    return with_measures(with_scenario(project, name, based_on), name, measures)


def suggest_measures(project: Project, scenario: str = "") -> Suggestions:
    """What would raise the capacity of the base, or of a scenario. It may run the trains."""
    return _search(project) if not scenario else _Search(project, scenario).run()


@cached_by_identity
def _search(project: Project) -> Suggestions:
    return _Search(project, "").run()


class _Search:
    def __init__(self, base: Project, scenario: str) -> None:
        self._base, self._scenario = base, scenario
        self._name = free_name(base, "?")
        self._state = (state_of(base, scenario) if scenario else ScenarioState(base)).finished()
        self._project = self._state.project
        self._present = line_capacity(self._project)

    def run(self) -> Suggestions:
        if self._present.figures.freight_pairs is None:
            return Suggestions()
        # What is wrong already is not held against a measure.
        self._known_faults = self._faults(self._state)
        raised = raised_limits(self._project, self._present)
        elsewhere = [*filter(None, [raised]), *heavier_trains(self._project)]
        with temporary_results():
            tried = [
                *(found[0] for measures in elsewhere if (found := self._try(measures))),
                *(self._on_sections(remedy, raised) for remedy in SECTION_REMEDIES),
            ]
        gaining = [one for one in tried if one and one.gain > TOLERANCE]
        gaining.sort(key=lambda one: -round(one.gain, 6))
        return Suggestions(
            tuple(one for one in gaining if not one.obstacle),
            tuple(one for one in gaining if one.obstacle),
        )

    def _on_sections(self, remedy: SectionRemedy, raised: Sequence[Measure]) -> Suggestion | None:
        """On the limiting sections, and on more while the next limits before a pair is gained.

        Other limits that are as tight are `raised` with it, or it would gain nothing.
        """
        rows = {section.row for section in self._first_sections()}
        tried: list[Measure] = []
        for _ in range(_MOST_TRIES):
            measures = remedy(self._project, [s for s in self._present.sections if s.row in rows])
            if measures == tried or (found := self._try([*measures, *raised])) is None:
                break
            suggestion, result = found
            if suggestion.gain > TOLERANCE:
                return suggestion
            names = {section.section.name for section in _as_tight(result)}
            rows |= {s.row for s in self._present.sections if s.section.name in names}
            tried = measures
        return None

    def _first_sections(self) -> Iterator[SectionCapacity]:
        """In a chain, a section may gain from the work beside it, so it waits for a second try."""
        present = self._present
        tight = _as_tight(present)
        least = min((float(s.figures.capacity_pairs or 0) for s in tight), default=0)
        worst = {s.row for s in tight if float(s.figures.capacity_pairs or 0) <= least + TOLERANCE}
        is_chain = present.line.scheme is Scheme.CHAIN
        for section in tight:
            is_beside = not worst.isdisjoint((section.row - 1, section.row + 1))
            if section.row in worst or not (is_chain and is_beside):
                yield section

    def _try(self, measures: Sequence[Measure]) -> tuple[Suggestion, LineCapacity] | None:
        checkpoint()
        trial = _with_new_scenario(self._base, measures, self._name, self._scenario)
        state = state_of(trial, self._name).finished()
        if state.problems:
            return None
        result = line_capacity(state.project)
        if result.figures.freight_pairs is None or result.limited_by is None:
            return None
        suggestion = Suggestion(
            tuple(measures),
            self._present.figures,
            result.figures,
            result.verdict,
            result.limited_by.name,
            state.times_basis,
        )
        if suggestion.gain > TOLERANCE:
            suggestion = self._checked(suggestion, state)
        return suggestion, result

    def _checked(self, suggestion: Suggestion, applied: ScenarioState) -> Suggestion:
        steps = [Step(row, measure) for row, measure in enumerate(suggestion.measures)]
        for _, reason in barred(self._project, steps):
            return replace(suggestion, obstacle=reason, is_barred=True)
        new = (fault for fault in self._faults(applied) if fault not in self._known_faults)
        return replace(suggestion, obstacle=next(new, None))

    def _faults(self, applied: ScenarioState) -> list[Label]:
        return [one.message for one in stage_findings(self._project, applied) if one.is_fault]


def _as_tight(result: LineCapacity) -> list[SectionCapacity]:
    """The sections that pass no more whole freight pairs than the line does."""
    pairs = float(result.figures.freight_pairs or 0)
    return [s for s in result.sections if (own := s.figures.freight_pairs) and own.value <= pairs]
