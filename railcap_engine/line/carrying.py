"""Freight trains a day, and the tonnes a year that they carry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from railcap_engine.expressions import round_down
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line import formulas
from railcap_engine.line.net_ratio import net_ratios
from railcap_engine.model.fields.units import MT_A_YEAR, PAIRS_A_DAY, TRAINS_A_DAY
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, error, missing, warning
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Traffic
from railcap_engine.working import KHUSENOV_ANGREN_POP, SHARE_TOLERANCE_PERCENT, Figure, cell, given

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
    return Loading(tuple(hauls), net_ratios(project), given(traffic, "unevenness"), tuple(problems))


def _one_type(traffic: Traffic) -> tuple[list[Haul], list[Problem]]:
    mass = {d: given(traffic, f"mass_{d}_t") for d in Direction if traffic.mass_t(d) is not None}
    message = tr("Fill this in too, to get the carrying capacity of both directions.")
    absent = [d for d in Direction if mass and d not in mass]
    return [Haul("", None, mass)], [warning(message, Place(f"mass_{d}_t")) for d in absent]


def _fleet(traffic: Traffic) -> tuple[list[Haul], list[Problem]]:
    hauls, problems = [], []
    needed = ("share_percent", "mass_even_t", "mass_odd_t")
    for index, row in enumerate(traffic.fleet):
        if row.is_blank:
            continue
        if absent := [name for name in needed if getattr(row, name) is None]:
            problems += [missing(Place("fleet", index, name)) for name in absent]
            continue
        share, even, odd = figures = [cell("fleet", index, row, name) for name in needed]
        for figure in figures if row.name else ():
            figure.name = joined((figure.name, row.name), ": ")
        hauls.append(Haul(row.name, share, {Direction.EVEN: even, Direction.ODD: odd}))
    total = float(sum(row.share_percent or 0 for row in traffic.fleet))
    if not problems and abs(total - 100) > SHARE_TOLERANCE_PERCENT:
        message = tr("The shares add up to {total} %. Make them add up to 100.", total=total)
        problems.append(error(message, Place("fleet", 0, "share_percent")))
    hauls.sort(key=lambda haul: -sum(mass.value for mass in haul.mass.values()))
    return ([] if problems else hauls), problems


def freight_trains(capacity: Figure, paths_lost: Figure, light: bool = False) -> Figure:
    """The whole freight pairs that a throughput leaves; fast freight and pick-up are among them."""
    paired = capacity.unit is PAIRS_A_DAY
    name: Label = tr("Freight pairs")
    if not paired:
        name = (
            tr("Freight trains, light direction") if light else tr("Freight trains, main direction")
        )
    return Figure(
        name,
        tr("N_freight"),
        max(0, round_down(capacity.value - paths_lost.value)),
        PAIRS_A_DAY if paired else TRAINS_A_DAY,
        "max(0, floor(capacity - lost))",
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
        formula, value = "trains", trains.value
        if haul.share is None or index == len(hauls) - 1:
            shares = {}
        else:
            shares[f"s{index}"] = haul.share
            percent = sum(share.value for share in shares.values())
            formula = f"min(trains, floor(trains * ({' + '.join(shares)}) / 100 + 0.5))"
            value = min(value, round_down(value * percent / 100 + 0.5))
        counts[f"n{index}"] = Figure(
            tr("Trains hauled by {name}", name=haul.name),
            f"n_{index + 1}",
            value - sum(count.value for count in counts.values()),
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
    terms, gross_t = [], 0.0
    for index, (count, haul) in enumerate(zip(share_out(trains, hauls), hauls, strict=True)):
        inputs |= {f"n{index}": count, f"mass{index}": haul.mass[direction]}
        terms.append(f"n{index} * mass{index}")
        gross_t += count.value * haul.mass[direction].value
    gross = terms[0] if len(terms) == 1 else f"({' + '.join(terms)})"
    return Figure(
        tr("Carrying capacity, {direction}", direction=direction.label),
        _SYMBOLS[direction],
        formulas.carrying_mt(gross_t, ratio.value, unevenness.value),
        MT_A_YEAR,
        f"365 * {gross} * ratio / unevenness / 10**6",
        {**inputs, "ratio": ratio, "unevenness": unevenness},
        KHUSENOV_ANGREN_POP,
        decimals=1,
    )


def total_carrying(by_direction: Mapping[Direction, Figure]) -> Figure | None:
    if len(by_direction) < len(Direction):
        return None
    return Figure(
        tr("Carrying capacity"),
        tr("G_sum"),
        sum(figure.value for figure in by_direction.values()),
        MT_A_YEAR,
        "even + odd",
        {direction.value: figure for direction, figure in by_direction.items()},
        KHUSENOV_ANGREN_POP,
        decimals=1,
        note=tr("Net tonnes, both directions together."),
    )
