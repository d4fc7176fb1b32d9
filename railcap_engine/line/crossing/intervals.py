"""Station intervals built up from their steps, and the headway from the block lengths."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.crossing import formulas
from railcap_engine.line.crossing.trains import main_track_speed
from railcap_engine.model.crossing import Crossing, IntervalStep, StationInterval
from railcap_engine.model.edits import with_settings
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.units import MIN
from railcap_engine.model.line import Direction, Line
from railcap_engine.model.problems import Place, Problem, error, missing
from railcap_engine.model.project import Project
from railcap_engine.traction.train.freight_train import (
    longest_train,
    setting_or_train,
    train_length,
)
from railcap_engine.working import DERIVED, KHUSENOV_NON_STOP, Figure, calculated, cell

HEADWAY_SETTING = "headway_min"


@dataclass(frozen=True)
class Part:
    """A step of an interval, or the run over a block."""

    starts_min: float
    time: Figure


@dataclass(frozen=True)
class BuiltInterval:
    setting: str
    """The key of the line's setting that it can be adopted for."""
    parts: tuple[Part, ...]
    total: Figure
    whole: Figure
    """Rounded up to a minute, as it is adopted."""


@dataclass(frozen=True)
class Intervals:
    built: tuple[BuiltInterval, ...]
    problems: tuple[Problem, ...]


def built_intervals(crossing: Crossing) -> Intervals:
    """As `project_intervals`, where nothing is known of the train or the tracks."""
    return project_intervals(Project().model_copy(update={"crossing": crossing}))


@cached_by_identity
def project_intervals(project: Project) -> Intervals:
    """Each interval whose rows are complete."""
    crossing = project.crossing
    problems: list[Problem] = []
    steps = [(row, step) for row, step in enumerate(crossing.interval_steps) if not step.is_blank]
    # A step that does not say which interval it belongs to could be missing from any.
    unassigned = [
        missing(Place("interval_steps", r, "interval")) for r, s in steps if not s.interval
    ]
    found = []
    for interval in StationInterval:
        own = [(row, step) for row, step in steps if step.interval is interval]
        faults = [problem for row, step in own for problem in _step_problems(row, step)]
        problems += faults
        if own and not faults and not unassigned:
            found.append(_from_steps(interval, own))
    faults = list(_block_problems(crossing))
    if not faults and any(not block.is_blank for block in crossing.signal_blocks):
        found.append(_from_blocks(project))
    built = []
    for candidate in found:
        about = fields_of(Line)[candidate.setting].about
        if (about.at_least or 0) <= candidate.whole.value <= (about.at_most or 0):
            built.append(candidate)
        else:
            message = tr(
                "{interval} comes to {minutes:.1f} min, which cannot be right. Check its rows.",
                interval=about.label,
                minutes=candidate.total.value,
            )
            table = "signal_blocks" if candidate.setting == HEADWAY_SETTING else "interval_steps"
            faults.append(error(message, Place(table)))
    return Intervals(tuple(built), (*unassigned, *problems, *faults))


def adopt_interval(project: Project, interval: BuiltInterval) -> Project:
    """The project with the line's setting at the built interval, in whole minutes."""
    return with_settings(project, **{interval.setting: interval.whole.value})


def _step_problems(row: int, step: IntervalStep) -> Iterator[Problem]:
    if step.distance_m is None and step.speed_kmh is not None:
        yield missing(Place("interval_steps", row, "distance_m"))
    elif step.distance_m is not None and step.speed_kmh is None:
        yield missing(Place("interval_steps", row, "speed_kmh"))
    elif step.distance_m is None and step.duration_min is None:
        message = tr("Type the step's time, or its distance and speed.")
        yield error(message, Place("interval_steps", row, "duration_min"))


def _step_time(row: int, step: IntervalStep, number: int) -> Figure:
    inputs, terms = {}, []
    if step.duration_min is not None:
        inputs["time"] = cell("interval_steps", row, step, "duration_min")
        terms.append("time")
    if step.distance_m and step.speed_kmh:
        inputs["distance"] = cell("interval_steps", row, step, "distance_m")
        inputs["speed"] = cell("interval_steps", row, step, "speed_kmh")
        terms.append(expression_of(formulas.run_min, "distance", "speed"))
    name = step.name or tr("row {number}", number=row + 1)
    if terms == ["time"]:
        return replace(inputs["time"], name=name, symbol=f"t_{number}")
    return calculated(name, f"t_{number}", MIN, " + ".join(terms), inputs, DERIVED, 2)


def _from_steps(
    interval: StationInterval, steps: Sequence[tuple[int, IntervalStep]]
) -> BuiltInterval:
    groups: list[dict[str, Figure]] = []
    for number, (row, step) in enumerate(steps, start=1):
        if not (step.parallel and groups):
            groups.append({})
        groups[-1][f"t{number}"] = _step_time(row, step, number)
    return _built(interval.setting, groups, KHUSENOV_NON_STOP)


def _block_problems(crossing: Crossing) -> Iterator[Problem]:
    blocks = [
        (row, block) for row, block in enumerate(crossing.signal_blocks) if not block.is_blank
    ]
    for row, block in blocks:
        if block.length_m is None:
            yield missing(Place("signal_blocks", row, "length_m"))
    if 0 < len(blocks) < crossing.headway_blocks:
        message = tr(
            "The headway needs at least {count} blocks in a row. Add the rest.",
            count=crossing.headway_blocks,
        )
        yield error(message, Place("signal_blocks"))


def headway_train(project: Project) -> tuple[Figure, Figure]:
    """Its speed and length. The headway must suit the longest train that the tracks hold."""
    tracks, lengths = longest_train(project), []
    for direction in Direction:
        own, key = train_length(project, direction), f"crossing_length_{direction}_m"
        longer = own if own and own.value > tracks.value else None
        lengths.append(setting_or_train(project.crossing, key, longer, tracks))
    return main_track_speed(project), max(lengths, key=float)


def _from_blocks(project: Project) -> BuiltInterval:
    """The slowest run over so many blocks in a row, and then the train's own length."""
    crossing, (usual, train) = project.crossing, headway_train(project)
    runs = []
    for row, block in enumerate(crossing.signal_blocks):
        if not block.is_blank:
            speed = (
                usual if block.speed_kmh is None else cell("signal_blocks", row, block, "speed_kmh")
            )
            name = tr("Run over block {name}", name=block.name or row + 1)
            runs.append(_run(name, cell("signal_blocks", row, block, "length_m"), speed))
    count = crossing.headway_blocks
    candidates = (
        [*runs[last - count : last], _run(tr("The train's own length"), train, run.inputs["speed"])]
        for last, run in enumerate(runs, start=1)
        if last >= count
    )
    slowest = max(candidates, key=lambda parts: sum(map(float, parts)))
    if count == 2:  # the driver must see the signal turn green, with no spare block to do so in
        slowest.append(Figure(tr("Sighting the signal"), "", formulas.SIGHTING_MIN, MIN))
    groups = [{f"t{n}": replace(part, symbol=f"t_{n}")} for n, part in enumerate(slowest, start=1)]
    return _built(HEADWAY_SETTING, groups, DERIVED)


def _run(name: Label, distance: Figure, speed: Figure) -> Figure:
    inputs = {"distance": distance, "speed": speed}
    return calculated(
        name,
        "",
        MIN,
        expression_of(formulas.run_min, "distance", "speed"),
        inputs,
        DERIVED,
        2,
    )


def _built(setting: str, groups: Sequence[dict[str, Figure]], source: Label) -> BuiltInterval:
    """Groups follow one another; the parts of a group start together."""
    about = fields_of(Line)[setting].about
    parts, minutes = [], 0.0
    for group in groups:
        parts += [Part(minutes, time) for time in group.values()]
        minutes += max(map(float, group.values()))
    terms = (
        f"max({', '.join(group)})" if len(group) > 1 else next(iter(group)) for group in groups
    )
    inputs = {name: time for group in groups for name, time in group.items()}
    name = joined((about.label, tr("built up")))
    total = calculated(name, about.symbol, MIN, " + ".join(terms), inputs, source, 2)
    whole = calculated(about.label, "", MIN, "ceil(total)", {"total": total})
    return BuiltInterval(setting, tuple(parts), total, whole)
