"""The values in use in the empty cells of the rolling stock and the profile. No train is run."""

from collections.abc import Mapping
from functools import partial

from railcap_engine.i18n import tr
from railcap_engine.model.line import Direction, TractionKind
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import (
    Adhesion,
    BrakeShoes,
    Locomotive,
    LocomotiveResistance,
    WagonShare,
)
from railcap_engine.study.cells.origins import (
    ASSUMED,
    NEEDS_LOCOMOTIVE,
    NEEDS_TRAIN,
    OF_LOCOMOTIVE,
    OF_PROFILE,
    OF_STATIONS,
    OF_WAGONS,
    WORKED_OUT,
    CellRule,
    InUse,
    SettingRule,
    figures,
    numbers,
)
from railcap_engine.traction.mass import line_conditions
from railcap_engine.traction.run.route import Route, line_routes
from railcap_engine.traction.train.assembly import LOADED_BRAKING_RATIO, Train, build_train
from railcap_engine.traction.train.bundled_locomotives import bundled_twin
from railcap_engine.traction.train.locomotives import find_locomotive, train_haulage
from railcap_engine.traction.train.wagon_mix import wagon_mixes

_NEEDS_PROFILE = InUse("", tr("type it, or a profile"))
_FIRST_LISTED = tr("first in the table")


def _train(project: Project) -> Train | None:
    built = (build_train(project.rolling_stock, direction, 0)[0] for direction in Direction)
    return next(filter(None, built), None)


def _first_locomotive(project: Project, *_cell: object) -> InUse:
    found = find_locomotive(project.rolling_stock, "")
    return InUse(found[1].name, _FIRST_LISTED) if found else InUse("", tr("not chosen"))


def _tables_locomotive(project: Project, *_cell: object) -> InUse:
    stock = project.rolling_stock
    if stock.locomotive and not find_locomotive(stock, ""):
        return InUse(stock.locomotive, ASSUMED)
    return _first_locomotive(project)


def _load_per_metre(project: Project) -> InUse:
    mixes = wagon_mixes(project.rolling_stock).by_direction.values()
    return figures((mix.load_per_metre for mix in mixes), OF_WAGONS)


def _top_speed(project: Project) -> InUse:
    train = _train(project)
    if train is None or train.top_speed_kmh == float("inf"):
        return NEEDS_TRAIN
    is_assumed = train.top_speed_kmh == train.wagons_top_speed_kmh
    return numbers([train.top_speed_kmh], ASSUMED if is_assumed else OF_LOCOMOTIVE)


def _braking_ratio(project: Project) -> InUse:
    if project.rolling_stock.brake_shoes is BrakeShoes.COMPOSITE:
        return InUse("", tr("must be typed"))
    return numbers([LOADED_BRAKING_RATIO], ASSUMED)


def _rise_limit(project: Project) -> InUse:
    units = train_haulage(project.rolling_stock).units
    if limits := [unit.rise_limit for unit in units if unit.rise_limit]:
        return numbers(limits, OF_LOCOMOTIVE)
    return InUse("", tr("heating not checked")) if units else NEEDS_LOCOMOTIVE


def _efficiency(project: Project) -> InUse:
    from railcap_engine.traction.run.energy import efficiency_of  # it loads numpy

    train = _train(project)
    return numbers([efficiency_of(train)], ASSUMED) if train else NEEDS_TRAIN


def _route(project: Project, direction: Direction) -> Route | None:
    return line_routes(project.profile, project.line).by_direction.get(direction)


def _ruling_grade(direction: Direction, project: Project) -> InUse:
    grade = line_conditions.ruling_grade(project.profile, direction, _route(project, direction))
    return figures([grade], OF_PROFILE, _NEEDS_PROFILE)


def _stop_grade(direction: Direction, project: Project) -> InUse:
    profile, route = project.profile, _route(project, direction)
    train_m = line_conditions.useful_length(profile, project.line).value
    return figures([line_conditions.stop_grade(profile, direction, route, train_m)], OF_PROFILE)


def _tightest_curve(project: Project) -> InUse:
    profile, curves = project.profile, []
    for direction in Direction:
        route = _route(project, direction)
        if grade := line_conditions.ruling_grade(profile, direction, route):
            curves.append(line_conditions.tightest_curve(profile, grade, route))
    origin = OF_PROFILE if _route(project, Direction.EVEN) else ASSUMED
    return figures(curves, OF_PROFILE, InUse(tr("no curve"), origin))


def _useful_length(project: Project) -> InUse:
    return figures([line_conditions.useful_length(project.profile, project.line)], OF_STATIONS)


def _adhesion(_project: Project, _row: int, locomotive: Locomotive) -> InUse:
    is_electric = locomotive.traction is TractionKind.ELECTRIC
    return InUse((Adhesion.NONE if is_electric else Adhesion.DIESEL).label, ASSUMED)


def _resistance_formulas(_project: Project, _row: int, locomotive: Locomotive) -> InUse:
    published = (bundled_twin(locomotive) or Locomotive()).resistance_formulas
    return InUse((published or LocomotiveResistance.USUAL).label, ASSUMED)


def _of_wagon(part: str, project: Project, row: int, _share: WagonShare) -> InUse | None:
    for mix in wagon_mixes(project.rolling_stock).by_direction.values():
        for wagon in mix.wagons:
            place = wagon.share.place
            if place and place.row == row and (figure := getattr(wagon, part)):
                return numbers([figure], WORKED_OUT if figure.formula else tr("of the type"))
    return None


SETTINGS: Mapping[str, SettingRule] = {
    "locomotive": _first_locomotive,
    "load_per_metre_t": _load_per_metre,
    "train_speed_kmh": _top_speed,
    "braking_ratio": _braking_ratio,
    "motor_rise_limit_c": _rise_limit,
    "efficiency": _efficiency,
    **{f"grade_{direction}": partial(_ruling_grade, direction) for direction in Direction},
    **{f"stop_grade_{direction}": partial(_stop_grade, direction) for direction in Direction},
    "curve_radius_m": _tightest_curve,
    "useful_length_m": _useful_length,
}
CELLS: Mapping[tuple[str, str], CellRule] = {
    ("locomotives", "adhesion"): _adhesion,
    ("locomotives", "resistance_formulas"): _resistance_formulas,
    ("speed_by_mass", "locomotive"): _first_locomotive,
    ("efforts", "locomotive"): _tables_locomotive,
    ("motor_heating", "locomotive"): _tables_locomotive,
    ("wagons", "axles"): partial(_of_wagon, "axles"),
    ("wagons", "axle_load_t"): partial(_of_wagon, "axle_load"),
    ("wagons", "length_m"): partial(_of_wagon, "length"),
    ("wagons", "tare_t"): partial(_of_wagon, "tare"),
}
