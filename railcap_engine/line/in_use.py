"""The line as it is in use: with the running times and the kind of traction of its train.

Whatever reads running times or the kind of traction takes its line from `line_in_use`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.i18n import joined, tr
from railcap_engine.line.freight_runs import SectionTimes, timed_run
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.line import Direction, Line, RunningTimes, Section, TractionKind
from railcap_engine.model.line_layout import layout_problems
from railcap_engine.model.problems import Place, Problem, error, errors_among, warning
from railcap_engine.model.profile import Profile
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import RollingStock
from railcap_engine.model.traffic import Traffic
from railcap_engine.traction.train.freight_train import consists
from railcap_engine.working import Figure

TIME_DECIMALS = 1
SHORTEST_MIN = 0.1
_CALCULATED = tr("Calculated by the run over the profile for the present train, to 0.1 min.")


@dataclass(frozen=True, eq=False)
class FromTrain:
    """What the train gave to a line in use."""

    figures: Mapping[tuple[str, str, str], Figure] = field(default_factory=FrozenDict)
    """The calculated cells, by the section's two stations and the field."""
    problems: tuple[Problem, ...] = ()


_NOTHING = FromTrain()


def line_in_use(project: Project) -> Line:
    """The project's line, with calculated times in its sections and its traction filled in.

    It is `project.line` itself where the train changes nothing. It is for reading, never for
    saving. Calculated times that cannot be had are empty, and `from_train` says why.
    """
    line, stock, traffic = project.line, project.rolling_stock, project.traffic
    if line.running_times is RunningTimes.CALCULATED:
        line = _with_run_times(line, stock, traffic, project.profile)
    if line.traction is None and line.reliability is not None:  # nothing rests on the kind
        return line
    return _with_traction(line, *_hauling_kind(stock, traffic))


def from_train(line: Line) -> FromTrain:
    found = line.from_train
    return found if isinstance(found, FromTrain) else _NOTHING


def _hauling_kind(stock: RollingStock, traffic: Traffic) -> tuple[TractionKind | None, str]:
    """With a locomotive's name. Among several types a diesel decides, as the less reliable."""
    hauling = [one for c in consists(stock, traffic, Direction.EVEN) if (one := c.locomotive)]
    hauling.sort(key=lambda locomotive: locomotive.traction is not TractionKind.DIESEL)
    return (hauling[0].traction, hauling[0].name) if hauling else (None, "")


@cached_by_identity
def _with_traction(line: Line, kind: TractionKind | None, locomotive: str) -> Line:
    if kind is None or kind is line.traction_kind:
        return line
    if line.traction is None:
        return line.model_copy(update={"traction": kind})
    message = tr(
        "The line's traction is {typed}, but that of {locomotive} is {own}. An empty reliability "
        "factor follows the line's. Clear this cell to follow the locomotive.",
        typed=line.traction.label,
        locomotive=locomotive or tr("Locomotive"),
        own=kind.label,
    )
    given = from_train(line)
    problems = (*given.problems, warning(message, Place("traction")))
    return line.with_from_train(replace(given, problems=problems))


@cached_by_identity
def _with_run_times(line: Line, stock: RollingStock, traffic: Traffic, profile: Profile) -> Line:
    cells: dict[int, dict[str, Figure]] = {row: {} for row, _ in line.filled_sections()}
    problems: list[Problem] = []
    if all(element.is_blank for element in profile.profile_elements):
        message = tr(
            "Calculated running times need a profile. Enter it on the Speed profile page, "
            "or choose “typed”."
        )
        problems.append(error(message, Place("running_times")))
    elif not errors_among(layout_problems(line)):
        for direction in Direction:
            trains = consists(stock, traffic, direction)
            runs = [timed_run(train, direction, profile, line) for train in trains]
            if errors := [problem for run in runs for problem in run.errors]:
                problems.append(_not_calculated(errors[0]))
                continue
            for row, own in cells.items():
                # The graph is laid for the slowest type of train.
                slowest = max((run.by_row[row] for run in runs), key=lambda t: t.pure.value)
                own.update(_cells(slowest, direction))
    sections = list(line.sections)
    figures: dict[tuple[str, str, str], Figure] = {}
    for row, own in cells.items():
        section = sections[row]
        values = {name: figure.value for name, figure in own.items()}
        sections[row] = section.model_copy(update={"even_min": None, "odd_min": None, **values})
        figures |= {(section.from_station, section.to_station, n): f for n, f in own.items()}
    given = FromTrain(FrozenDict(figures), tuple(dict.fromkeys(problems)))
    return line.model_copy(update={"sections": tuple(sections)}).with_from_train(given)


def _not_calculated(cause: Problem) -> Problem:
    message = tr("The running times cannot be calculated. Mend this, or choose “typed”:")
    return error(joined((message, cause.label), " "), Place("running_times"))


def _cells(times: SectionTimes, direction: Direction) -> Iterator[tuple[str, Figure]]:
    for prefix, figure in (("", times.pure), ("accel_", times.start), ("decel_", times.stop)):
        if figure is None:
            continue
        name = f"{prefix}{direction}_min"
        about = fields_of(Section)[name].about
        value = max(round(figure.value, TIME_DECIMALS), 0 if prefix else SHORTEST_MIN)
        yield (
            name,
            Figure(
                about.label,
                about.symbol,
                value,
                about.unit,
                inputs=times.pure.inputs,
                source=figure.source,
                note=_CALCULATED,
            ),
        )
