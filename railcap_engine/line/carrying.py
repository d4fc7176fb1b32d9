"""Freight trains a day, and the tonnes a year that they carry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from railcap_engine.caching import FrozenDict
from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label, tr
from railcap_engine.line import formulas
from railcap_engine.line.conditions import DIRECTIONS
from railcap_engine.model.fields.units import MT_A_YEAR, PAIRS_A_DAY, TRAINS_A_DAY
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, error, missing, warning
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Traffic
from railcap_engine.traction.train.wagon_mix import wagon_mixes
from railcap_engine.working import (
    DEFAULT,
    KHUSENOV_ANGREN_POP,
    SHARE_TOLERANCE_PERCENT,
    Figure,
    calculated,
    cell,
    given,
    qualified,
)

DEFAULT_NET_RATIO = 0.70
USUAL_TARE_T_AN_AXLE = 5.75  # a four-axle wagon of 23 t
_NET_RATIO_MARGIN = 0.1  # light cargo has a net ratio down to 0.60
_NAMES = {d: tr("Carrying capacity, {direction}", direction=d.label) for d in Direction}
_TOTAL = tr("Carrying capacity"), tr("G_sum")
_TOTAL_NOTE = tr("Net tonnes, both directions together.")
_FREIGHT_PAIRS, _FREIGHT_SYMBOL = tr("Freight pairs"), tr("N_freight")
_SYMBOLS = {Direction.EVEN: tr("G_even"), Direction.ODD: tr("G_odd")}


@dataclass(frozen=True)
class Haul:
    """Trains of one locomotive type. `share` is None where one type hauls them all."""

    name: str
    share: Figure | None
    mass: Mapping[Direction, Figure]


@dataclass(frozen=True)
class Loading:
    """What turns trains into tonnes."""

    hauls: tuple[Haul, ...]
    """The heaviest first."""
    net_ratio: Mapping[Direction, Figure]
    unevenness: Figure
    problems: tuple[Problem, ...]


def loading_of(project: Project) -> Loading:
    traffic = project.traffic
    has_fleet = any(not row.is_blank for row in traffic.fleet)
    hauls, problems = _fleet(traffic) if has_fleet else _one_type(traffic)
    # With no mass there are no tonnes, and a fault in the wagon mix must not stop the pairs.
    has_mass = any(haul.mass for haul in hauls)
    ratios = net_ratios(project if has_mass else Project(traffic=traffic))
    if has_mass and traffic.net_ratio is None:
        problems += _empty_wagon_problems(project)
    return Loading(tuple(hauls), ratios, given(traffic, "unevenness"), tuple(problems))


def net_ratios(project: Project) -> Mapping[Direction, Figure]:
    """Each direction's net ratio: typed, or else its wagon mix's, or else the default."""
    if project.traffic.net_ratio is not None:
        return FrozenDict(dict.fromkeys(Direction, given(project.traffic, "net_ratio")))
    place = Place("net_ratio")
    default = Figure(tr("Net ratio"), "φ", DEFAULT_NET_RATIO, source=DEFAULT, place=place)
    mixes = wagon_mixes(project.rolling_stock).by_direction
    return FrozenDict({d: (d in mixes and mixes[d].net_ratio) or default for d in Direction})


def _empty_wagon_problems(project: Project) -> list[Problem]:
    """Where the default net ratio credits a mix with much more cargo than its wagons can hold."""
    problems = []
    for mix in wagon_mixes(project.rolling_stock).by_direction.values():
        bare = [wagon for wagon in mix.wagons if wagon.tare is None and not wagon.is_coach]
        likely = max(0, 1 - USUAL_TARE_T_AN_AXLE * mix.axles_per_tonne)
        if bare and likely < DEFAULT_NET_RATIO - _NET_RATIO_MARGIN:
            lightest = min(bare, key=lambda wagon: wagon.axle_load.value)
            message = tr(
                "At {load} t an axle these wagons look empty or part-loaded: the train's net ratio "
                "would be about {likely:.2f}, yet the tonnes rest on the default {default:.2f}. "
                "Type the wagons' tare, or the net ratio.",
                load=lightest.axle_load.value,
                likely=likely,
                default=DEFAULT_NET_RATIO,
            )
            place = lightest.share.place
            problems.append(warning(message, place and replace(place, field="tare_t")))
    return list(dict.fromkeys(problems))


def _one_type(traffic: Traffic) -> tuple[list[Haul], list[Problem]]:
    mass = {d: given(traffic, f"mass_{d}_t") for d in Direction if traffic.mass_t(d) is not None}
    message = tr("Fill this in too, to get the carrying capacity of both directions.")
    absent = [d for d in Direction if mass and d not in mass]
    return [Haul("", None, FrozenDict(mass))], [
        warning(message, Place(f"mass_{d}_t")) for d in absent
    ]


def _fleet(traffic: Traffic) -> tuple[list[Haul], list[Problem]]:
    hauls, problems = [], []
    needed = ("share_percent", "mass_even_t", "mass_odd_t")
    for index, row in enumerate(traffic.fleet):
        if row.is_blank:
            continue
        if absent := [name for name in needed if getattr(row, name) is None]:
            problems += [missing(Place("fleet", index, name)) for name in absent]
            continue
        figures = [cell("fleet", index, row, name) for name in needed]
        share, even, odd = (qualified(f, row.name) if row.name else f for f in figures)
        hauls.append(Haul(row.name, share, FrozenDict({Direction.EVEN: even, Direction.ODD: odd})))
    total = float(sum(row.share_percent or 0 for row in traffic.fleet))
    if not problems and abs(total - 100) > SHARE_TOLERANCE_PERCENT:
        message = tr("The shares add up to {total} %. Make them add up to 100.", total=total)
        problems.append(error(message, Place("fleet", 0, "share_percent")))
    hauls.sort(key=lambda haul: -sum(mass.value for mass in haul.mass.values()))
    return ([] if problems else hauls), problems


def freight_trains(capacity: Figure, paths_lost: Figure, light: bool = False) -> Figure:
    """The whole freight pairs that a throughput leaves; fast freight and pick-up are among them."""
    paired = capacity.unit is PAIRS_A_DAY
    name: Label = _FREIGHT_PAIRS
    if not paired:
        name = (
            tr("Freight trains, light direction") if light else tr("Freight trains, main direction")
        )
    return calculated(
        name,
        _FREIGHT_SYMBOL,
        PAIRS_A_DAY if paired else TRAINS_A_DAY,
        expression_of(formulas.freight_pairs, "capacity", "lost"),
        {"capacity": capacity, "lost": paths_lost},
        KHUSENOV_ANGREN_POP,
    )


def share_out(trains: Figure, hauls: Sequence[Haul]) -> list[Figure]:
    """Whole trains for each type. Shares are rounded cumulatively; a tie goes to the heavier."""
    if len(hauls) == 1:
        return [trains]
    counts: dict[str, Figure] = {}
    shares: dict[str, Figure] = {}
    for index, haul in enumerate(hauls):
        formula = "trains"
        if haul.share is None or index == len(hauls) - 1:
            shares = {}
        else:
            shares[f"s{index}"] = haul.share
            formula = f"min(trains, floor(trains * ({' + '.join(shares)}) / 100 + 0.5))"
        counts[f"n{index}"] = calculated(
            tr("Trains hauled by {name}", name=haul.name),
            f"n_{index + 1}",
            TRAINS_A_DAY,
            " - ".join([formula, *counts]),
            {"trains": trains, **shares, **counts},
            KHUSENOV_ANGREN_POP,
        )
    return list(counts.values())


def direction_carrying(trains: Figure, loading: Loading, direction: Direction) -> Figure | None:
    """Million net tonnes a year, or None where the direction has no mass."""
    hauls = loading.hauls
    if not hauls or direction not in hauls[0].mass:
        return None
    ratio, unevenness = loading.net_ratio[direction], loading.unevenness
    inputs: dict[str, Figure] = {}
    terms = []
    for index, count in enumerate(share_out(trains, hauls)):
        count_key, mass_key = f"n{index}", f"mass{index}"
        inputs[count_key], inputs[mass_key] = count, hauls[index].mass[direction]
        terms.append(f"{count_key} * {mass_key}")
    return calculated(
        _NAMES[direction],
        _SYMBOLS[direction],
        MT_A_YEAR,
        expression_of(formulas.carrying_mt, " + ".join(terms), "ratio", "unevenness"),
        {**inputs, "ratio": ratio, "unevenness": unevenness},
        KHUSENOV_ANGREN_POP,
        decimals=1,
    )


def total_carrying(by_direction: Mapping[Direction, Figure]) -> Figure | None:
    if len(by_direction) < len(DIRECTIONS):
        return None
    inputs = {"even": by_direction[Direction.EVEN], "odd": by_direction[Direction.ODD]}
    return calculated(*_TOTAL, MT_A_YEAR, "even + odd", inputs, KHUSENOV_ANGREN_POP, 1, _TOTAL_NOTE)
