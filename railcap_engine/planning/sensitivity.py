"""Which inputs move the carrying capacity most."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, tr
from railcap_engine.line.capacity import LineCapacity, line_capacity
from railcap_engine.model.fields.declaration import About, Record, fields_of
from railcap_engine.model.line import Direction
from railcap_engine.model.project import Project
from railcap_engine.model.schema import settings, tables
from railcap_engine.model.traffic import Category
from railcap_engine.planning.scenarios.run_times import with_times_as_typed
from railcap_engine.progress import checkpoint
from railcap_engine.study.following_times import with_following_times
from railcap_engine.working import Figure

_JUST_INSIDE = 1e-6


@dataclass(frozen=True)
class _Input:
    """Settings and columns that move together."""

    label: Label
    keys: Sequence[str] = ()
    columns: Mapping[str, Sequence[str]] | None = None


_MASSES = ("mass_even_t", "mass_odd_t")
_ADDITIONS = ("accel_even_min", "accel_odd_min", "decel_even_min", "decel_odd_min")
_INTERVALS = ("crossing_interval_min", "arrival_interval_min", "following_interval_min")
_INPUTS = (
    _Input(tr("Running times"), (), {"sections": ("even_min", "odd_min")}),
    _Input(tr("Train mass"), _MASSES, {"fleet": _MASSES}),
    _Input(tr("Net ratio"), ("net_ratio",)),
    _Input(tr("Monthly unevenness"), ("unevenness",)),
    _Input(tr("Reliability factor"), ("reliability",)),
    _Input(tr("Maintenance window"), ("window_min",)),
    _Input(tr("Other trains a day"), (), {"flows": ("pairs",)}),
    _Input(tr("Start and stop additions"), ("accel_min", "decel_min"), {"sections": _ADDITIONS}),
    _Input(tr("Station intervals"), _INTERVALS, {"stations": _INTERVALS}),
    _Input(tr("Headway"), ("headway_min",), {"sections": ("headway_min",)}),
    _Input(tr("Other limits"), (), {"other_limits": ("pairs",)}),
    _Input(tr("Packet share"), ("packet_share",), {"sections": ("packet_share",)}),
)


@dataclass(frozen=True)
class Swing:
    """The carrying capacity with one input lower, and with it higher."""

    label: Label
    lower_mt: Figure
    higher_mt: Figure


@dataclass(frozen=True)
class Sensitivity:
    carrying_mt: Figure
    step_percent: float
    swings: tuple[Swing, ...]
    """The widest first. An input that changes no figure is left out."""


@cached_by_identity
def sensitivity(project: Project) -> Sensitivity | None:
    """Each input is moved alone, no further than its range allows. None with no tonnes."""
    result, step = line_capacity(project), project.planning.sensitivity_percent
    centre = result.figures.carrying_mt
    if centre is None:
        return None
    swings, as_typed = [], with_times_as_typed(project)
    for moved in _INPUTS:
        checkpoint()
        start = project if moved.keys == _MASSES else as_typed
        projects = [_scaled(start, result, moved, 1 + sign * step / 100) for sign in (-1, 1)]
        if moved.keys == _MASSES:
            projects = [with_following_times(project, one).project for one in projects]
        lower, higher = (line_capacity(one) for one in projects)
        low, high = lower.figures.carrying_mt, higher.figures.carrying_mt
        if low and high and _compared_values(lower) != _compared_values(higher):
            swings.append(Swing(moved.label, low, high))

    def width(swing: Swing) -> float:
        values = (swing.lower_mt.value, centre.value, swing.higher_mt.value)
        return round((max(values) - min(values)) / TOLERANCE)

    return Sensitivity(centre, step, tuple(sorted(swings, key=width, reverse=True)))


def _compared_values(result: LineCapacity) -> list[float]:
    figures = result.figures
    marks = (figures.capacity_pairs, figures.carrying_mt, result.displacement.paths_lost)
    return [figure.value for figure in marks if figure]


def _scaled(project: Project, result: LineCapacity, moved: _Input, factor: float) -> Project:
    automatic = dict(_automatic_values(result))
    for setting in (settings()[key] for key in moved.keys):
        group = setting.owner(project)
        if setting.value(project) is None:
            group = group.model_copy(update={setting.key: automatic.get(setting.key)})
        group = _scaled_record(group, [setting.key], factor)
        project = project.model_copy(update={setting.group: group})
    for key, names in (moved.columns or {}).items():
        rows = (
            row
            if getattr(row, "category", None) is Category.FREIGHT
            else _scaled_record(row, names, factor)
            for row in tables()[key].rows(project)
        )
        project = tables()[key].with_rows(project, rows)
    return project


def _automatic_values(result: LineCapacity) -> Iterator[tuple[str, float]]:
    """The values in use for the settings that were left empty."""
    conditions = result.limiting[0].throughput.conditions
    yield "window_min", conditions.window.value
    yield "reliability", conditions.reliability.value
    # One ratio that gives the same tonnes as the two directions' own.
    tonnes, ratios = result.figures.carrying_by_direction_mt, result.loading.net_ratio
    gross = sum(tonnes[d].value / ratios[d].value for d in Direction if ratios[d].value)
    if gross:
        yield "net_ratio", sum(figure.value for figure in tonnes.values()) / gross


def _scaled_record(record: Record, names: Sequence[str], factor: float) -> Record:
    fields = fields_of(type(record))
    values = {name: value for name in names if (value := getattr(record, name)) is not None}
    update = {name: _within(fields[name].about, value * factor) for name, value in values.items()}
    return record.model_copy(update=update)


def _within(about: About, value: float) -> float:
    if about.at_least is not None:
        value = max(value, about.at_least)
    if about.at_most is not None:
        value = min(value, about.at_most)
    return value if about.below is None else min(value, about.below - _JUST_INSIDE)
