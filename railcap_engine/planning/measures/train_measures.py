"""Measures that change the trains: their mass, their locomotives and their number."""

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import tr
from railcap_engine.model.edits import enter
from railcap_engine.model.fields.declaration import fields_of
from railcap_engine.model.project import Project
from railcap_engine.model.scenario import Change, Measure
from railcap_engine.model.traffic import Category, FleetShare, TrainFlow
from railcap_engine.planning.measures.declaration import NotApplicable, Options
from railcap_engine.planning.measures.edits import updated
from railcap_engine.traction.train.bundled_locomotives import bundled_locomotives
from railcap_engine.traction.train.locomotives import find_locomotive

MASSES = ("mass_even_t", "mass_odd_t")
_ALL_PERCENT = 100


def mass_standard(project: Project, measure: Measure) -> Project:
    """For every freight train, whichever locomotive hauls it."""
    masses = _masses(measure)
    fleet = tuple(updated(row, **masses) for row in project.traffic.fleet if not row.is_blank)
    return _with_traffic(project, fleet=fleet, **masses)


def locomotive(project: Project, measure: Measure) -> Project:
    """If it hauls only a share of the trains, the other types give that up in proportion."""
    stock, traffic, name = project.rolling_stock, project.traffic, measure.locomotive
    if find_locomotive(stock, name) is None:
        message = tr(
            "The project has no locomotive “{name}”. Add it under Rolling stock, "
            "or choose another.",
            name=name,
        )
        raise NotApplicable(message, "locomotive")
    usual = {n: getattr(traffic, n) for n in MASSES}
    masses, share = usual | _masses(measure), measure.share_percent
    fleet = [row for row in traffic.fleet if not row.is_blank]
    if share is None or share == _ALL_PERCENT:
        if fleet and None in masses.values():
            raise NotApplicable(tr("The value is missing. Fill it in."), "mass_even_t")
        stock = updated(stock, locomotive=name)
        project = project.model_copy(update={"rolling_stock": stock})
        return _with_traffic(project, fleet=(), **masses)

    first = find_locomotive(stock, "")
    present = stock.locomotive or (first[1].name if first else "")
    fleet = fleet or [FleetShare(name=present, share_percent=_ALL_PERCENT, **usual)]
    left = 1 - share / _ALL_PERCENT
    others = (updated(row, share_percent=(row.share_percent or 0) * left) for row in fleet)
    added = FleetShare(name=name, share_percent=share).replace(**masses)
    return _with_traffic(project, fleet=(added, *others))


def passenger_trains(project: Project, measure: Measure) -> Project:
    """Given a displacement, it adds to or takes from the trains that have it, and no others."""
    category, change = measure.category or Category.PASSENGER, measure.added_pairs or 0
    flows = list(project.traffic.flows)
    rows = [row for row, flow in enumerate(flows) if flow.category is category]
    present = sum(flows[row].pairs or 0 for row in rows)
    most = fields_of(TrainFlow)["pairs"].about.at_most or 0
    if not -TOLERANCE <= present + change <= most:
        message = tr(
            "This would leave {pairs} pairs a day of this category. Check the number.",
            pairs=float(present + change),
        )
        raise NotApplicable(message, "added_pairs")
    if measure.displacement is not None:
        alike = [row for row in rows if flows[row].displacement == measure.displacement]
        # Where a method gives the displacement, the rows have none to tell them apart by.
        by_method = [row for row in rows if flows[row].displacement is None and change < 0]
        rows = alike or by_method
        if (pairs := sum(flows[row].pairs or 0 for row in rows)) + change < -TOLERANCE:
            message = tr(
                "Only {pairs} pairs a day of this category have a displacement of {factor}. "
                "Correct the number or the displacement.",
                pairs=float(pairs),
                factor=measure.displacement,
            )
            raise NotApplicable(message, "displacement")
    if change > 0 and not rows:
        flows.append(TrainFlow(category=category, displacement=measure.displacement))
        rows = [len(flows) - 1]
    for row in rows:
        before = flows[row].pairs or 0
        after = max(before + change, 0)
        flows[row] = updated(flows[row], pairs=after)
        change -= after - before
    return _with_traffic(project, flows=tuple(flows))


def coupled_trains(project: Project, measure: Measure) -> Project:
    if not any(flow.category is Category.HIGH_SPEED for flow in project.traffic.flows):
        message = tr("There are no high-speed trains to couple. Enter them under Traffic.")
        raise NotApplicable(message, "kind")
    mixed = updated(project.mixed_traffic, couple_fast_trains=True)
    return project.model_copy(update={"mixed_traffic": mixed})


def with_typed_mass(measure: Measure, change: Change) -> Measure | None:
    is_mass = change.key in MASSES and change.value
    return enter(measure, {change.key: change.value}) if is_mass else None


def locomotive_options(project: Project) -> Options:
    known = (*project.rolling_stock.locomotives, *bundled_locomotives())
    return [(name, name) for name in dict.fromkeys(row.name for row in known) if name]


def category_options(_project: Project) -> Options:
    categories = (Category.PASSENGER, Category.SUBURBAN, Category.HIGH_SPEED)
    return [(category.label, category.value) for category in categories]


def _masses(measure: Measure) -> dict[str, float]:
    return {name: mass for name in MASSES if (mass := getattr(measure, name)) is not None}


def _with_traffic(project: Project, **values: object) -> Project:
    return project.model_copy(update={"traffic": updated(project.traffic, **values)})
