"""The freight paths that the other trains take."""

from collections.abc import Sequence
from dataclasses import dataclass

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.problems import Place, Problem, missing, warning
from railcap_engine.model.project import Project
from railcap_engine.model.traffic import Category
from railcap_engine.model.units import PAIRS_A_DAY
from railcap_engine.working import PAPER_1, PAPER_5, Figure, cell

COUNTED_AS_FREIGHT = (Category.FAST_FREIGHT, Category.PICK_UP)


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
    flows, problems, complete = [], [], True
    for index, row in enumerate(project.traffic.flows):
        if row.is_blank:
            continue
        pairs = None if row.pairs is None else cell("flows", index, row, "pairs")
        factor = None if row.displacement is None else cell("flows", index, row, "displacement")
        absent = [name for name in ("category", "pairs") if getattr(row, name) is None]
        if factor is None and row.pairs and row.category not in (Category.FREIGHT, None):
            absent.append("displacement")
        problems += [missing(Place("flows", index, name)) for name in absent]
        if absent or row.category is None or pairs is None:
            complete = False
            continue
        if row.category is Category.FREIGHT:
            factor = None
        for figure in filter(None, (pairs, factor)):
            figure.name = joined((figure.name, row.category.label), ": ")
        if factor and factor.value < 1 and row.category in COUNTED_AS_FREIGHT:
            message = tr("Below 1, these trains add paths instead of taking them. Check the value.")
            problems.append(warning(message, factor.place))
        flows.append(Flow(row.category, pairs, factor))
    if not complete:
        return Displacement(tuple(flows), None, None, tuple(problems))
    lost = _sum(tr("Freight paths lost to other trains"), "D", flows, COUNTED_AS_FREIGHT, PAPER_1)
    taken = _sum(tr("Paths that other trains take"), "Σnε", flows, (), PAPER_5)
    return Displacement(tuple(flows), lost, taken, tuple(problems))


def _sum(
    name: Label, symbol: str, flows: Sequence[Flow], own_path: Sequence[Category], source: Label
) -> Figure:
    """The sum of n * epsilon, less one path a train for the categories in `own_path`."""
    inputs: dict[str, Figure] = {}
    terms, total = [], 0.0
    for index, flow in enumerate(flows):
        if flow.displacement is None:
            continue
        kept = int(flow.category in own_path)
        inputs |= {f"n{index}": flow.pairs, f"e{index}": flow.displacement}
        terms.append(f"n{index} * (e{index} - 1)" if kept else f"n{index} * e{index}")
        total += flow.pairs.value * (flow.displacement.value - kept)
    return Figure(name, symbol, total, PAIRS_A_DAY, " + ".join(terms) or "0", inputs, source, 2)
