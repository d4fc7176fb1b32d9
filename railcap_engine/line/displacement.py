"""The freight paths that the other trains take."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.line.mixed.coefficients import coefficient, when_coupled
from railcap_engine.line.mixed.flights import coupled_share
from railcap_engine.line.mixed.overtaking import overtaking_of
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.fields.units import PAIRS_A_DAY
from railcap_engine.model.mixed_traffic import DisplacementMethod
from railcap_engine.model.problems import Place, Problem, error, missing, warning
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category, Traffic, TrainFlow
from railcap_engine.working import (
    KHUSENOV_ANGREN_POP,
    RASULOV_MIXED_TRAFFIC,
    Figure,
    calculated,
    given,
    total,
)

COUNTED_AS_FREIGHT = (Category.FAST_FREIGHT, Category.PICK_UP)
_SUBSCRIPTS = {
    Category.HIGH_SPEED: tr("_hs"),
    Category.PASSENGER: tr("_pass"),
    Category.SUBURBAN: tr("_sub"),
    Category.FAST_FREIGHT: tr("_ff"),
    Category.PICK_UP: tr("_pick"),
    Category.FREIGHT: tr("_fr"),
}


@dataclass(frozen=True)
class Flow:
    category: Category
    pairs: Figure
    displacement: Figure | None
    """None for ordinary freight."""


@dataclass(frozen=True)
class Displacement:
    flows: tuple[Flow, ...]
    paths_lost: Figure | None
    """What comes off the throughput to leave the freight pairs. None if a row is incomplete."""
    paths_taken: Figure | None
    """What all but ordinary freight needs."""
    problems: tuple[Problem, ...]


def traffic_displacement(project: Project) -> Displacement:
    """High-speed rows take their ε from the chosen method, if one is chosen."""
    trains = fast_trains(project.traffic)
    by_method, problems = _by_method(project, trains)
    flows, complete = [], True
    for index, row in enumerate(project.traffic.flows):
        if row.is_blank:
            continue
        absent = [name for name in ("category", "pairs") if getattr(row, name) is None]
        problems += [missing(Place("flows", index, name)) for name in absent]
        if row.category is None or row.pairs is None:
            complete = False
            continue
        pairs = _named(index, row, "pairs")
        if row.category is Category.HIGH_SPEED:
            factor = _fast_factor(project, index, trains, by_method, problems)
        else:
            factor = _typed_factor(index, row, problems)
        if factor is None and row.pairs and row.category is not Category.FREIGHT:
            complete = False
        else:
            flows.append(Flow(row.category, pairs, factor))
    if not complete:
        return Displacement(tuple(flows), None, None, tuple(problems))
    lost = _paths_used(
        tr("Freight paths lost to other trains"),
        tr("D"),
        flows,
        COUNTED_AS_FREIGHT,
        KHUSENOV_ANGREN_POP,
    )
    taken = _paths_used(tr("Paths that other trains take"), "Σεn", flows, (), RASULOV_MIXED_TRAFFIC)
    return Displacement(tuple(flows), lost, taken, tuple(problems))


def fast_trains(traffic: Traffic) -> Figure:
    """The pairs a day of all the high-speed rows together."""
    rows = [
        _named(index, row, "pairs")
        for index, row in enumerate(traffic.flows)
        if row.category is Category.HIGH_SPEED and row.pairs
    ]
    return (
        rows[0] if len(rows) == 1 else total(tr("High-speed trains"), tr("n_hs"), PAIRS_A_DAY, rows)
    )


def _named(index: int, row: TrainFlow, name: str) -> Figure:
    """A cell of the traffic table, with the row's category in its name and symbol."""
    return given(row, name, Place("flows", index, name), *_label_and_symbol(name, row.category))


@cache
def _label_and_symbol(name: str, category: Category | None) -> tuple[Label, Label]:
    about = fields_of(TrainFlow)[name].about
    if category is None:
        return about.label, about.symbol
    return joined((about.label, category.label), ": "), joined(
        (about.symbol, _SUBSCRIPTS[category]), ""
    )


def _typed_factor(index: int, row: TrainFlow, problems: list[Problem]) -> Figure | None:
    if row.category is Category.FREIGHT:
        return None
    if row.displacement is None:
        if row.pairs:
            message = tr("The value is missing. Type how many freight paths one such train takes.")
            problems.append(error(message, Place("flows", index, "displacement")))
        return None
    factor = _named(index, row, "displacement")
    if factor.value < 1 and row.category in COUNTED_AS_FREIGHT:
        message = tr("Below 1, these trains add paths instead of taking them. Check the value.")
        problems.append(warning(message, factor.place))
    return factor


def _by_method(project: Project, trains: Figure) -> tuple[Figure | None, list[Problem]]:
    """The chosen method's coefficient, or why the line cannot use it."""
    line, method = project.line, project.mixed_traffic.displacement_method
    if method is DisplacementMethod.TYPED or not trains.value:
        return None, []
    for _, section in line.filled_sections():
        if (section.main_tracks or line.main_tracks) == 1:
            message = tr(
                "The methods hold on double track, but {section} is single. "
                "Choose “typed ε” and type it in the traffic table.",
                section=section.name,
            )
            return None, [error(message, Place("displacement_method"))]
    found = coefficient(method, overtaking_of(project), trains)
    if not isinstance(found, Figure):
        return None, found
    note = tr("Calculated by a method of the High-speed trains page, not typed.")
    return replace(found, note=joined((note, found.note), " ") if found.note else note), []


def _fast_factor(
    project: Project, index: int, trains: Figure, by_method: Figure | None, problems: list[Problem]
) -> Figure | None:
    row, mixed = project.traffic.flows[index], project.mixed_traffic
    place = Place("flows", index, "displacement")
    if not row.pairs:
        return None
    if mixed.displacement_method is not DisplacementMethod.TYPED:
        if row.displacement is not None:
            message = tr(
                "This ε is not used, since a method is chosen: {method}. "
                "Clear the cell, or choose “typed ε” on the High-speed trains page.",
                method=mixed.displacement_method.label,
            )
            problems.append(warning(message, place))
        return by_method
    if row.displacement is None:
        message = tr("Type ε here, or choose a displacement method on the High-speed trains page.")
        problems.append(error(message, place))
        return None
    note = tr("Typed in the traffic table, not calculated by a method.")
    factor = replace(_named(index, row, "displacement"), note=note)
    return (
        when_coupled(factor, coupled_share(trains, mixed)) if mixed.couple_fast_trains else factor
    )


def _paths_used(
    name: Label, symbol: Label, flows: Sequence[Flow], own_path: Sequence[Category], source: Label
) -> Figure:
    """The sum of n * epsilon, less one path a train for the categories in `own_path`."""
    inputs: dict[str, Figure] = {}
    terms = []
    for index, flow in enumerate(flows):
        if flow.displacement is None:
            continue
        kept = flow.category in own_path
        inputs |= {f"n{index}": flow.pairs, f"e{index}": flow.displacement}
        terms.append(f"n{index} * (e{index} - 1)" if kept else f"n{index} * e{index}")
    return calculated(name, symbol, PAIRS_A_DAY, " + ".join(terms) or "0", inputs, source, 2)
