"""The project's freight train, as every page takes it: its locomotives, mass and wagon mix."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from railcap_engine.caching import cached_by_identity
from railcap_engine.expressions import expression_of
from railcap_engine.i18n import tr
from railcap_engine.model.fields.declaration import Record
from railcap_engine.model.fields.units import KMH, METRES
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, warning
from railcap_engine.model.project import Project
from railcap_engine.model.rolling_stock import Locomotive, RollingStock
from railcap_engine.model.traffic import Traffic
from railcap_engine.traction.formulas import train_length_m
from railcap_engine.traction.mass.line_conditions import useful_length
from railcap_engine.traction.train.assembly import Train, build_train, load_per_metre
from railcap_engine.traction.train.locomotive_figures import haulage_length
from railcap_engine.traction.train.locomotives import find_locomotive
from railcap_engine.traction.train.wagon_mix import Mix, wagon_mixes
from railcap_engine.traction.wording import of_direction
from railcap_engine.working import DEFAULT, DERIVED, Figure, calculated, cell, given

FROM_TRAIN = tr("from the freight train")
FROM_TRACKS = tr("the tracks' useful length")
_SAME_WITHIN = 0.5  # lengths and speeds are shown whole


class Consist(NamedTuple):
    """One type of freight train in one direction."""

    stock: RollingStock
    """With this type's locomotive chosen."""
    mass_t: float | None

    @property
    def locomotive(self) -> Locomotive | None:
        found = find_locomotive(self.stock, self.stock.locomotive)
        return found[1] if found else None


def consists(stock: RollingStock, traffic: Traffic, direction: Direction) -> tuple[Consist, ...]:
    """The direction's train, or with locomotive shares one for each type that hauls any."""
    shared = tuple(
        Consist(_hauled_by(stock, row.name), getattr(row, f"mass_{direction}_t"))
        for row in traffic.fleet
        if row.share_percent
    )
    return shared or (Consist(stock, traffic.mass_t(direction)),)


@cached_by_identity
def _hauled_by(stock: RollingStock, name: str) -> RollingStock:
    """A name that is no known locomotive's is only a label, and changes nothing."""
    is_known = name and find_locomotive(stock, name)
    return stock.model_copy(update={"locomotive": name}) if is_known else stock


def train_length(project: Project, direction: Direction | None = None) -> Figure | None:
    """The longest type's length with its locomotives. With no direction, of both."""
    lengths = [
        length
        for one in ([direction] if direction else Direction)
        for train in _freight_trains(project, one)
        if train.mix and (length := _length(project, train, train.mix))
    ]
    return max(lengths, key=float, default=None)


def train_speed(project: Project, direction: Direction | None = None) -> Figure | None:
    """The slowest type's top speed, or the profile's highest limit if that is lower."""
    speeds = [
        train.top_speed_kmh
        for one in ([direction] if direction else Direction)
        for train in _freight_trains(project, one)
    ]
    if not speeds:
        return None
    limits = [e.speed_limit_kmh for e in project.profile.profile_elements if not e.is_blank]
    top_kmh, line_kmh = min(speeds), max((limit or math.inf for limit in limits), default=math.inf)
    if min(top_kmh, line_kmh) == math.inf:
        return None
    name = tr("Train's top speed") if top_kmh <= line_kmh else tr("Highest limit on the profile")
    return Figure(name, "v_max", min(top_kmh, line_kmh), KMH, source=DERIVED)


def train_wagons(project: Project) -> Figure | None:
    """The whole wagons in a train: the mean of the directions and types that are known."""
    counts: dict[str, Figure] = {}
    for direction in Direction:
        for train in _freight_trains(project, direction):
            if train.mix and train.wagons_t:
                mass = _mass(project, train, train.mix)
                inputs = {"mass": mass, "gross": _mean(train.mix, "gross")}
                name = of_direction(tr("Wagons"), direction)
                counts[f"m{len(counts)}"] = calculated(
                    name, "m", None, "max(1, floor(mass / gross))", inputs, DERIVED
                )
    if not counts:
        return None
    formula = f"({' + '.join(counts)}) / {len(counts)}"
    return calculated(tr("Wagons per train"), "m", None, formula, counts, FROM_TRAIN)


@cached_by_identity
def wagon_length_m(stock: RollingStock) -> float | None:
    """The mean wagon of the directions' mixes, to a centimetre."""
    lengths = [
        _mean(mix, "length").value
        for mix in wagon_mixes(stock).by_direction.values()
        if all(wagon.length for wagon in mix.wagons)
    ]
    return round(sum(lengths) / len(lengths), 2) if lengths else None


def setting_or_train(group: Record, key: str, own: Figure | None, usual: Figure | float) -> Figure:
    """A page's setting where it is typed, or else the train's `own` figure, or else the usual."""
    setting = given(group, key)
    if getattr(group, key) is not None:
        if own is None or abs(own.value - setting.value) < _SAME_WITHIN:
            return setting
        note = tr(
            "Typed in place of the freight train's {value:.0f} {unit}.",
            value=own.value,
            unit=setting.unit,
        )
        return replace(setting, note=note)
    taken = own or usual
    if not isinstance(taken, Figure):
        return replace(setting, value=taken, source=DEFAULT)
    source = FROM_TRAIN if own else FROM_TRACKS
    return calculated(setting.name, setting.symbol, setting.unit, "x", {"x": taken}, source, 0)


def length_in_use(
    project: Project, group: Record, key: str, direction: Direction | None = None
) -> Figure:
    """With no train described, the longest that the tracks hold."""
    return setting_or_train(group, key, train_length(project, direction), longest_train(project))


def longest_train(project: Project) -> Figure:
    return useful_length(project.profile, project.line)


def short_length_warnings(
    project: Project, group: Record, key: str, direction: Direction | None = None
) -> Iterator[Problem]:
    """A typed length may be a margin over the train's, but one under it is on the unsafe side."""
    typed = getattr(group, key)
    if typed and (own := train_length(project, direction)) and own.value > typed + _SAME_WITHIN:
        message = tr(
            "The freight train is {length:.0f} m long, which is more than this. "
            "Clear the cell to follow the train.",
            length=own.value,
        )
        yield warning(message, Place(key))


def _freight_trains(project: Project, direction: Direction) -> Iterator[Train]:
    """Those that are fully described. One with no mass has no wagons yet."""
    stock = project.rolling_stock
    if not stock.has_wagons:
        return
    for consist in consists(stock, project.traffic, direction):
        train, _ = build_train(consist.stock, direction, consist.mass_t or 0)
        if train and train.is_freight:
            yield train


def _mass(project: Project, train: Train, mix: Mix) -> Figure:
    """The entered cell that this train's mass is in."""
    traffic, key = project.traffic, f"mass_{mix.direction}_t"
    for row, share in enumerate(traffic.fleet):
        if share.share_percent and getattr(share, key) == train.wagons_t:
            return cell("fleet", row, share, key)
    return given(traffic, key)


def _length(project: Project, train: Train, mix: Mix) -> Figure | None:
    load = load_per_metre(train.stock, mix)[0]
    if not train.wagons_t or load is None:
        return None
    loco = haulage_length(train.stock, train.haulage)
    inputs = {"loco": loco, "mass": _mass(project, train, mix), "load": load}
    name = of_direction(tr("Train length"), mix.direction)
    return calculated(
        name, tr("l_train"), METRES, expression_of(train_length_m, *inputs), inputs, DERIVED, 0
    )


def _mean(mix: Mix, part: str) -> Figure:
    """The mean wagon's gross mass or length."""
    shares = {f"s{n}": share for n, share in enumerate(mix.count_shares)}
    parts = {f"x{n}": getattr(wagon, part) for n, wagon in enumerate(mix.wagons)}
    terms = " + ".join(f"{share} * {value}" for share, value in zip(shares, parts, strict=True))
    formula, first = f"({terms}) / ({' + '.join(shares)})", parts["x0"]
    name = of_direction(tr("Mean wagon"), mix.direction)
    return calculated(name, first.symbol, first.unit, formula, shares | parts, DERIVED, 1)
