"""Checks the candidates, puts them in order, and sets aside those that cannot be built."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import Place, Problem, error, missing
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Candidate, Planning
from railcap_engine.planning.measures.barriers import barred
from railcap_engine.planning.scenarios.applied_steps import ScenarioState, Step, steps_of
from railcap_engine.progress import checkpoint


@dataclass(frozen=True)
class Option:
    """A candidate that can be built."""

    row: int
    candidate: Candidate
    steps: Sequence[Step]
    needs: frozenset[str]
    """The candidates that it needs, directly or through others."""

    @property
    def name(self) -> str:
        return self.candidate.name


@dataclass(frozen=True)
class PlanChoices:
    options: tuple[Option, ...]
    """In the order in which their measures apply: the table's, but after what they need."""
    impossible: Mapping[str, Label]
    """The candidates that cannot be built where they would stand, and why."""
    problems: tuple[Problem, ...]


@cached_by_identity
def plan_choices(project: Project) -> PlanChoices:
    planning = project.planning
    rows = [(index, row) for index, row in enumerate(planning.candidates) if not row.is_blank]
    problems = [p for index, row in rows for p in _row_problems(planning, index, row)]
    options = _in_order(planning, rows, problems) if not problems else []
    impossible: dict[str, Label] = {}
    for option in options:
        checkpoint()
        before = [step for other in options if other.name in option.needs for step in other.steps]
        start = ScenarioState(project).after(before)
        problems += start.after(option.steps).problems
        reasons = [reason for _, reason in barred(start.project, option.steps)]
        lacking = sorted(option.needs & impossible.keys())
        reasons += [tr("It needs “{name}”, which is impossible.", name=name) for name in lacking]
        if reasons:
            impossible[option.name] = reasons[0]
    possible = tuple(option for option in options if option.name not in impossible)
    return PlanChoices(possible, FrozenDict(impossible), tuple(dict.fromkeys(problems)))


def _direct_needs(planning: Planning, candidate: Candidate) -> set[str]:
    scenario = planning.scenario(candidate.name)
    return {candidate.needs, scenario.based_on if scenario else ""} - {""}


def _row_problems(planning: Planning, index: int, row: Candidate) -> list[Problem]:
    def place(field: str) -> Place:
        return Place("candidates", index, field)

    names = [other.name for other in planning.candidates]
    problems = [
        missing(place(name)) for name in ("name", "cost") if getattr(row, name) in (None, "")
    ]
    if row.name and row.name in names[:index]:
        message = tr("{name} is listed twice. Keep one row.", name=row.name)
        problems.append(error(message, place("name")))
    elif row.name and not steps_of(planning, row.name):
        message = tr("“{name}” has no measures. Add one, or delete this row.", name=row.name)
        problems.append(error(message, place("name")))
    for field in ("needs", "excludes"):
        if (other := getattr(row, field)) and (other not in names or other == row.name):
            message = tr("“{name}” is not another candidate. Choose one that is.", name=other)
            problems.append(error(message, place(field)))
    for parent in _direct_needs(planning, row) - {row.needs, *names}:
        message = tr(
            "This scenario is based on “{name}”. List that as a candidate too, with its cost.",
            name=parent,
        )
        problems.append(error(message, place("name")))
    return problems


def _in_order(
    planning: Planning, rows: Sequence[tuple[int, Candidate]], problems: list[Problem]
) -> list[Option]:
    placed: dict[str, Option] = {}
    waiting = [(index, row, _direct_needs(planning, row)) for index, row in rows]
    while waiting:
        ready = next((entry for entry in waiting if entry[2] <= placed.keys()), None)
        if ready is None:
            message = tr("These candidates need each other in a circle. Clear one such cell.")
            problems.append(error(message, Place("candidates", waiting[0][0], "needs")))
            return []
        waiting.remove(ready)
        index, row, needs = ready
        every = frozenset(needs).union(*(placed[name].needs for name in needs))
        placed[row.name] = Option(index, row, steps_of(planning, row.name), every)
    return list(placed.values())
