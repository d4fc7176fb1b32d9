"""Applies measures and typed changes one by one, collecting those that fail."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.i18n import Label
from railcap_engine.line.in_use import from_train, line_in_use
from railcap_engine.model.line import Direction, Line, RunningTimes
from railcap_engine.model.problems import Place, Problem, error, errors_among
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import SpeedByMass
from railcap_engine.model.scenario import Change, ChangeKind, Measure, Planning
from railcap_engine.planning.measures.declaration import NotApplicable, Timing
from railcap_engine.planning.measures.edits import with_caveats_on_sections
from railcap_engine.planning.measures.kinds import apply_measure, kind_of
from railcap_engine.planning.measures.line_measures import TIMES, sets_running_time
from railcap_engine.planning.measures.line_stretch import stretch
from railcap_engine.planning.scenarios.run_times import (
    TimeCell,
    Train,
    train_of,
    with_own_times,
    with_run_times,
    with_times_as_typed,
)
from railcap_engine.planning.scenarios.typed_changes import apply_change
from railcap_engine.study.following_times import TimesBasis
from railcap_engine.study.speed_table import owner_of, with_owner_named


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


class GivenTimes(NamedTuple):
    """The running times that one scenario or candidate gives."""

    owner: str
    steps: tuple[Step, ...]
    train: Train
    """The train that they are for: its owner's, once all its steps are applied."""


@dataclass(frozen=True, slots=True)
class ScenarioState:
    """A project after some steps."""

    project: Project
    """Its running times do not yet follow its train: see `finished`."""
    problems: tuple[Problem, ...] = ()
    """An error for each step that could not be applied."""
    timing: tuple[Step, ...] = ()
    """The last measure that recalculates the times, and the times typed after it."""
    base_train: Train | None = None
    """The train that the base's times are for. None: the project's own."""
    given: tuple[GivenTimes, ...] = ()
    """Since the times were last calculated, in order."""
    times_basis: TimesBasis = TimesBasis.SAME_TRAIN
    train_failure: Label | None = None
    """These two are set by `finished`: how the times followed the train, or why it stalls."""

    def after(self, steps: Iterable[Step], train: Train | None = None) -> "ScenarioState":
        """The steps are of one owner. Their times are for `train`, or else the one they leave."""
        project, problems, timing, given = self.project, self.problems, self.timing, self.given
        previous = owner = None
        own: tuple[Step, ...] = ()
        for step in steps:
            record, owner = step.record, step.record.scenario
            try:
                if isinstance(record, Measure):
                    project = apply_measure(project, record)
                else:
                    project = apply_change(project, record, previous)
                    previous = record
            except NotApplicable as failure:
                problems += (error(failure.message, step.place(failure.field)),)
                continue
            when = step.timing
            if when is Timing.RECALCULATES_TIMES:
                timing, given, own = (step,), (), ()
            elif when is Timing.SETS_TIMES:
                timing, own = timing and (*timing, step), (*own, step)
            elif _adds_times(record):
                own += (step,)
            elif _chooses_calculated(record, project):
                timing, given, own = (), (), ()
        if given and given[-1].owner == owner:
            given, own = given[:-1], (*given[-1].steps, *own)
        if own:
            given += (GivenTimes(owner or "", own, train or train_of(project)),)
        base_train = self.base_train or train_of(self.project)
        return ScenarioState(project, problems, timing, base_train, given)

    def failed_rows(self, table_key: str) -> set[int]:
        """The measures, or the typed changes, that could not be applied."""
        places = (problem.place for problem in self.problems)
        return {p.row for p in places if p and p.key == table_key and p.row is not None}

    def finished(self) -> "ScenarioState":
        """With running times that are for its own train. No step may follow."""
        project, base_train = self.project, self.base_train
        if base_train is None:
            return self
        stock = with_owner_named(project.rolling_stock, owner_of(base_train.stock, SpeedByMass()))
        if stock is not project.rolling_stock:
            project = project.model_copy(update={"rolling_stock": stock})
        steps = [s for one in self.given for s in one.steps if s.timing is Timing.SETS_TIMES]
        is_calculated = project.line.running_times is RunningTimes.CALCULATED
        if is_calculated and not steps:
            return replace(self, project=project, times_basis=TimesBasis.CALCULATED)
        problems, from_run = self.problems, is_calculated or bool(self.timing)
        if from_run:
            try:
                project, failed = _run_then(project, steps)
            except NotApplicable as failure:
                problem = error(failure.message, (self.timing or steps)[0].place())
                return replace(self, problems=(*problems, problem))
            problems += failed
        timed_for = dict.fromkeys(() if from_run else _timed_cells(project.line), base_train)
        for one in self.given:
            for step in one.steps:
                if not from_run or step.timing is Timing.SETS_TIMES:
                    timed_for |= dict.fromkeys(_cells_given(project.line, step.record), one.train)
        followed = with_own_times(project, timed_for)
        project = followed.project
        if followed.basis is TimesBasis.RUN_RATIO:
            project = with_caveats_on_sections(project, "profile_elements")
        return replace(
            self,
            project=project,
            problems=problems,
            times_basis=followed.basis,
            train_failure=followed.failure,
        )


def _adds_times(record: Measure | Change) -> bool:
    """A cell of a section that was typed in as a whole."""
    if isinstance(record, Measure):
        return False
    return (record.kind, record.key) == (ChangeKind.ADD, "sections") and record.field in TIMES


def _chooses_calculated(record: Measure | Change, after: Project) -> bool:
    key = record.setting if isinstance(record, Measure) else record.key
    return key == "running_times" and after.line.running_times is RunningTimes.CALCULATED


def _run_then(project: Project, steps: Sequence[Step]) -> tuple[Project, tuple[Problem, ...]]:
    """The run's times with the given ones on top. Raises NotApplicable if a time is lacking."""
    if project.line.running_times is not RunningTimes.CALCULATED:
        typed = ScenarioState(with_run_times(project)).after(steps)
        return typed.project, typed.problems
    typed = ScenarioState(with_times_as_typed(project)).after(steps)
    line = typed.project.line
    errors = errors_among(from_train(line_in_use(project)).problems)
    if errors and len(list(_timed_cells(line))) < len(Direction) * len(line.filled_sections()):
        raise NotApplicable(errors[0].message)
    return typed.project, typed.problems


def _timed_cells(line: Line) -> Iterator[TimeCell]:
    rows = enumerate(line.sections)
    return ((row, d) for row, section in rows for d in Direction if section.running_min(d))


def _cells_given(line: Line, record: Measure | Change) -> list[TimeCell]:
    """In the line as it ends up, where a loop may have split the section since."""
    if isinstance(record, Measure):
        directions = [d for d in Direction if getattr(record, f"{d}_min") is not None]
    else:
        directions = [d for d in Direction if record.field == f"{d}_min"]
    try:
        rows = stretch(line, record.from_station, record.to_station)
    except NotApplicable:
        return []  # a later step has taken the section away
    return [(row, direction) for row in rows for direction in directions]
