"""What the plan may choose from: the candidates, and every scenario that is offered to it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import Place, Problem, error, missing
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Candidate, Planning
from railcap_engine.planning.measures.barriers import barred
from railcap_engine.planning.scenarios.applied_steps import ScenarioState, Step, steps_of
from railcap_engine.planning.scenarios.inheritance import scenario_states
from railcap_engine.planning.scenarios.run_times import Train, train_of
from railcap_engine.progress import checkpoint

_Row = tuple[int | None, Candidate]


@dataclass(frozen=True)
class Option:
    """A candidate or a scenario that can be built."""

    row: int | None
    """In the table of candidates. None for a scenario that has no terms there."""
    candidate: Candidate
    steps: Sequence[Step]
    needs: frozenset[str]
    """The options that it needs, directly or through others."""
    train: Train
    """The train that it has by itself, which its running times are for in any combination."""

    @property
    def name(self) -> str:
        return self.candidate.name

    def applied_to(self, state: ScenarioState) -> ScenarioState:
        return state.after(self.steps, self.train)


@dataclass(frozen=True)
class PlanChoices:
    options: tuple[Option, ...]
    """In the order in which their measures apply: the table's, but after what they need."""
    impossible: Mapping[str, Label]
    """Those that cannot be built, and why."""
    problems: tuple[Problem, ...]

    @property
    def priced(self) -> tuple[Option, ...]:
        """Those that have a cost, as does all that they need."""
        unpriced = {option.name for option in self.options if option.candidate.cost is None}
        return tuple(one for one in self.options if unpriced.isdisjoint({one.name, *one.needs}))


@cached_by_identity
def plan_choices(project: Project) -> PlanChoices:
    planning = project.planning
    listed = [(index, row) for index, row in enumerate(planning.candidates) if not row.is_blank]
    problems = [p for index, row in listed for p in _row_problems(planning, index, row)]
    unticked = {row.name for row in planning.scenarios if not row.offered}
    # A scenario's own error is shown with it, and must not withhold the plan of the others.
    broken = {
        name: state.problems[0].message
        for name, state in scenario_states(project).items()
        if state.problems and not any(row.name == name for _, row in listed)
    }
    rows = [*listed, *_unlisted_scenarios(planning)]
    impossible: dict[str, Label] = {}
    options: dict[str, Option] = {}
    for index, row, needs in _in_order(planning, rows, broken, problems) if not problems else ():
        checkpoint()
        if row.name in unticked:
            continue
        reasons = [broken[row.name]] if row.name in broken else []
        reasons += [_lacking(name, name in unticked) for name in sorted(needs - options.keys())]
        start, steps = ScenarioState(project), steps_of(planning, row.name)
        if not reasons:
            for earlier in (option for option in options.values() if option.name in needs):
                start = earlier.applied_to(start)
            alone = start.after(steps)
            problems += alone.problems
            reasons += [reason for _, reason in barred(start.project, steps)]
        if reasons:
            impossible[row.name] = reasons[0]
        else:
            options[row.name] = Option(index, row, steps, needs, train_of(alone.project))
    return PlanChoices(
        tuple(options.values()), FrozenDict(impossible), tuple(dict.fromkeys(problems))
    )


def _lacking(name: str, is_unticked: bool) -> Label:
    if is_unticked:
        return tr("It needs “{name}”, which is not offered to the plan.", name=name)
    return tr("It needs “{name}”, which is impossible.", name=name)


def _unlisted_scenarios(planning: Planning) -> Iterator[_Row]:
    """One with no measures costs nothing, and counts only if another option names it."""
    listed = {row.name for row in planning.candidates}
    named = {row.based_on for row in planning.scenarios} | {r.needs for r in planning.candidates}
    for name in planning.scenario_names():
        has_steps = bool(steps_of(planning, name))
        if name not in listed and (has_steps or name in named):
            yield None, Candidate(name=name, cost=None if has_steps else 0)


def _direct_needs(planning: Planning, candidate: Candidate) -> set[str]:
    scenario = planning.scenario(candidate.name)
    return {candidate.needs, scenario.based_on if scenario else ""} - {""}


def _row_problems(planning: Planning, index: int, row: Candidate) -> list[Problem]:
    def place(field: str) -> Place:
        return Place("candidates", index, field)

    names = [*(other.name for other in planning.candidates), *planning.scenario_names()]
    scenario = planning.scenario(row.name)
    needed = ("name",) if scenario else ("name", "cost")
    problems = [missing(place(name)) for name in needed if getattr(row, name) in (None, "")]
    if row.name and row.name in names[:index]:
        message = tr("{name} is listed twice. Keep one row.", name=row.name)
        problems.append(error(message, place("name")))
    elif row.name and not scenario and not steps_of(planning, row.name):
        message = tr("“{name}” has no measures. Add one, or delete this row.", name=row.name)
        problems.append(error(message, place("name")))
    for field in ("needs", "excludes"):
        if (other := getattr(row, field)) and (other not in names or other == row.name):
            message = tr("“{name}” is not another candidate. Choose one that is.", name=other)
            problems.append(error(message, place(field)))
    if scenario and scenario.based_on and scenario.based_on not in names:
        message = tr(
            "There is no scenario “{name}” to build on. Choose another, or clear the cell.",
            name=scenario.based_on,
        )
        at = Place("scenarios", planning.scenarios.index(scenario), "based_on")
        problems.append(error(message, at))
    return problems


def _in_order(
    planning: Planning, rows: Sequence[_Row], broken: Mapping[str, Label], problems: list[Problem]
) -> list[tuple[int | None, Candidate, frozenset[str]]]:
    """Each row after all that it needs, and with all that it needs."""
    placed: dict[str, tuple[int | None, Candidate, frozenset[str]]] = {}
    waiting = [
        (index, row, set() if row.name in broken else _direct_needs(planning, row))
        for index, row in rows
    ]
    while waiting:
        ready = next((entry for entry in waiting if entry[2] <= placed.keys()), None)
        if ready is None:
            message = tr("These candidates need each other in a circle. Clear one such cell.")
            problems.append(error(message, Place("candidates", waiting[0][0] or 0, "needs")))
            return []
        waiting.remove(ready)
        index, row, needs = ready
        placed[row.name] = index, row, frozenset(needs).union(*(placed[n][2] for n in needs))
    return list(placed.values())
