"""Inputs that other inputs put out of use, and why."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.i18n import Label, tr
from railcap_engine.line.in_use import line_in_use
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.line import Block, Direction, Line, RunningTimes, Section
from railcap_engine.model.mixed_traffic import DisplacementMethod
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import Locomotive
from railcap_engine.model.schema import tables
from railcap_engine.model.station import Facility, FacilityKind
from railcap_engine.model.traffic import Category, TrainFlow
from railcap_engine.study.cells import line_values
from railcap_engine.study.cells.origins import InUse
from railcap_engine.traction.train.resistance import own_formula

_OWN_EVERYWHERE = {
    "sections": tr("the sections have their own"),
    "stations": tr("the stations have their own"),
}
_RUN_GIVES_THEM = tr("the run gives the times")
_SHARES_HAVE_OWN = tr("capacity takes the locomotive shares' masses")
_ADDITIONS = ("accel_min", "decel_min")
_MASSES = tuple(f"mass_{direction}_t" for direction in Direction)
_MIX_IS_TYPED = tr("the wagon mix is typed")


class Override(NamedTuple):
    reason: Label
    is_total: bool = True
    """False where the input still holds for some rows."""
    instead: InUse | None = None
    """What is used in its place, where that is one value."""


def override_of(project: Project, place: Place, record: Record) -> Override | None:
    """Why the value at this place does nothing, or does less than it seems to."""
    if place.row is None:
        if place.key in _ADDITIONS and project.line.running_times is RunningTimes.CALCULATED:
            # Where the run gives a section no addition, the line's still holds.
            own = _own_values(line_in_use(project)).get(place.key)
            return own if own and not own.is_total else Override(_RUN_GIVES_THEM)
        if reason := _SETTINGS.get(place.key, lambda _: None)(project):
            return Override(reason)
        if place.key in _MASSES and _has_shares(project):
            return Override(_SHARES_HAVE_OWN, is_total=False)  # a single run still takes them
        return _own_values(project.line).get(place.key)
    rule = _CELLS.get((place.key, place.field or ""))
    return rule(project, place.row, record) if rule and not record.is_blank else None


@cached_by_identity
def _own_values(line: Line) -> Mapping[str, Override]:
    """The line's settings for which some sections or stations have values of their own."""
    rows = {
        "sections": [section for _, section in line.filled_sections()],
        "stations": [station for station in line.stations if not station.is_blank],
    }
    return FrozenDict(pair for key in rows for pair in _own_in(key, rows[key]))


def _own_in(table: str, rows: Any) -> Iterator[tuple[str, Override]]:
    columns: dict[str, list[str]] = {}
    for name, field in tables()[table].fields.items():
        if (setting := field.about.fallback) and isinstance(setting, str):
            columns.setdefault(setting, []).append(name)
    for setting, names in columns.items():
        own = [[getattr(row, name) is not None for name in names] for row in rows]
        if own and all(map(all, own)):
            yield setting, Override(_OWN_EVERYWHERE[table])
        elif count := sum(map(any, own)):
            note = tr("sections with their own: {count}", count=count)
            if table == "stations":
                note = tr("stations with their own: {count}", count=count)
            yield setting, Override(note, is_total=False)


def _when(holds: Callable[[Project], object], reason: Label) -> Callable[[Project], Label | None]:
    return lambda project: reason if holds(project) else None


def _has_shares(project: Project) -> bool:
    return any(not row.is_blank for row in project.traffic.fleet)


def _has_typed_mix(project: Project) -> bool:
    return any(not row.is_blank for row in project.rolling_stock.wagons)


def _has_ruling_grades(project: Project) -> bool:
    return project.profile.grade_even is not None and project.profile.grade_odd is not None


def _typed_time(name: str, project: Project, row: int, section: Section) -> Override | None:
    instead = line_values.run_time(name, project, row, section)
    return Override(_RUN_GIVES_THEM, instead=instead) if instead else None


def _post_position(project: Project, _row: int, section: Section) -> Override | None:
    if (section.block or project.line.block) is Block.AUTOMATIC and section.block_post:
        return Override(tr("automatic block"))
    return None if section.block_post else Override(tr("no block post"))


def _typed_displacement(project: Project, row: int, flow: TrainFlow) -> Override | None:
    method = project.mixed_traffic.displacement_method
    if flow.category is Category.HIGH_SPEED and method is not DisplacementMethod.TYPED:
        instead = line_values.displacement(project, row, flow)
        return Override(tr("a method is chosen"), instead=instead)
    return Override(tr("not needed")) if flow.category is Category.FREIGHT else None


def _hump_factor(_project: Project, _row: int, facility: Facility) -> Override | None:
    is_other = facility.kind in (FacilityKind.PARK, FacilityKind.LEAD)
    return Override(tr("humps only")) if is_other else None


def _published_resistance(_project: Project, _row: int, loco: Locomotive) -> Override | None:
    return Override(tr("A, B and C are typed")) if own_formula(loco) else None


def _cell_when(holds: Callable[[Project, Any], object], reason: Label) -> "_CellRule":
    return lambda project, _row, record: Override(reason) if holds(project, record) else None


_CellRule = Callable[[Project, int, Any], Override | None]

_SETTINGS: Mapping[str, Callable[[Project], Label | None]] = {
    "main_direction": _when(lambda p: p.line.unpaired_ratio == 1, tr("the graph is paired")),
    "reserve_share": _when(lambda p: p.traffic.fill_factor, tr("a fill factor is typed")),
    "ready_mix": _when(_has_typed_mix, _MIX_IS_TYPED),
    "wagon_shares": _when(
        lambda p: p.rolling_stock.ready_mix and not _has_typed_mix(p), tr("a ready mix is chosen")
    ),
    "planned_braking_share": _when(
        lambda p: p.rolling_stock.deceleration_ms2, tr("a deceleration is typed")
    ),
    "ruling_length_m": _when(
        lambda p: _has_ruling_grades(p) and p.profile.curve_radius_m,
        tr("the grades and the curve are typed"),
    ),
}
_CELLS: Mapping[tuple[str, str], _CellRule] = {
    **{("sections", name): partial(_typed_time, name) for name in line_values.RUN_FIELDS},
    ("sections", "post_position"): _post_position,
    ("flows", "displacement"): _typed_displacement,
    ("other_limits", "share_percent"): _cell_when(
        lambda _, limit: not limit.facility, tr("no facility")
    ),
    ("locomotives", "rise_limit_c"): _cell_when(
        lambda p, _: p.rolling_stock.motor_rise_limit_c, tr("typed in the settings")
    ),
    ("locomotives", "resistance_formulas"): _published_resistance,
    ("wagons", "capacity_use"): _cell_when(
        lambda _, wagon: wagon.axle_load_t, tr("the axle load is typed")
    ),
    **{
        ("facilities", name): _hump_factor
        for name in ("route_factor", "resorting_factor", "failure_factor")
    },
}
