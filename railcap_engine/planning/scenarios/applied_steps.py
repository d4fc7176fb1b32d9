"""Applies measures and typed changes one by one, collecting those that fail."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.model.problems import Place, Problem, error
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Change, Measure, Planning
from railcap_engine.planning.measures.declaration import NotApplicable, Timing
from railcap_engine.planning.measures.kinds import apply_measure, kind_of
from railcap_engine.planning.measures.line_measures import sets_running_time
from railcap_engine.planning.scenarios.run_times import with_run_times
from railcap_engine.planning.scenarios.typed_changes import apply_change


class Step(NamedTuple):
    """A measure or a typed change, with its row in its table."""

    row: int
    record: Measure | Change

    def place(self, field: str | None = None) -> Place:
        if isinstance(self.record, Measure):
            return Place("measures", self.row, field or "kind")
        return Place("scenario_changes", self.row, field or "kind")

    @property
    def timing(self) -> Timing:
        if isinstance(self.record, Measure):
            return kind_of(self.record).timing
        return Timing.SETS_TIMES if sets_running_time(self.record) else Timing.IN_ORDER


def steps_of(planning: Planning, name: str) -> Sequence[Step]:
    """The measures under a name, then its typed changes."""
    return _steps_by_name(planning.measures, planning.scenario_changes).get(name, ())


@cached_by_identity
def _steps_by_name(*tables: Iterable[Measure | Change]) -> Mapping[str, Sequence[Step]]:
    steps: dict[str, list[Step]] = {}
    for rows in tables:
        for row, record in enumerate(rows):
            steps.setdefault(record.scenario, []).append(Step(row, record))
    return FrozenDict({name: tuple(own) for name, own in steps.items()})


@dataclass(frozen=True, slots=True)
class ScenarioState:
    """A project after some steps."""

    project: Project
    """Its running times are not yet recalculated: see `finished`."""
    problems: tuple[Problem, ...] = ()
    """An error for each step that could not be applied."""
    timing: tuple[Step, ...] = ()
    """The last measure that recalculates the times, and the times typed after it."""

    def after(self, steps: Iterable[Step]) -> "ScenarioState":
        project, problems, timing = self.project, self.problems, self.timing
        previous = None
        for step in steps:
            record = step.record
            try:
                if isinstance(record, Measure):
                    project = apply_measure(project, record)
                else:
                    project = apply_change(project, record, previous)
                    previous = record
            except NotApplicable as failure:
                problems += (error(failure.message, step.place(failure.field)),)
                continue
            if step.timing is Timing.RECALCULATES_TIMES:
                timing = (step,)
            elif timing and step.timing is Timing.SETS_TIMES:
                timing += (step,)
        return ScenarioState(project, problems, timing)

    def failed_rows(self, table_key: str) -> set[int]:
        """The measures, or the typed changes, that could not be applied."""
        places = (problem.place for problem in self.problems)
        return {p.row for p in places if p and p.key == table_key and p.row is not None}

    def finished(self) -> "ScenarioState":
        """With the running times recalculated, if a measure asks for it."""
        if not self.timing:
            return self
        try:
            project = with_run_times(self.project)
        except NotApplicable as failure:
            problem = error(failure.message, self.timing[0].place())
            return replace(self, problems=(*self.problems, problem))
        typed = ScenarioState(project, self.problems).after(self.timing[1:])
        return replace(typed, timing=self.timing)
