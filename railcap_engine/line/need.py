"""The throughput that the traffic requires, and the reserve left."""

from dataclasses import dataclass

from railcap_engine.expressions import evaluate, expression_of
from railcap_engine.i18n import tr
from railcap_engine.line import formulas
from railcap_engine.line.carrying import Loading
from railcap_engine.line.displacement import COUNTED_AS_FREIGHT, Displacement
from railcap_engine.model.fields.units import PAIRS_A_DAY
from railcap_engine.model.line import Direction
from railcap_engine.model.traffic import Category, Traffic
from railcap_engine.working import (
    DERIVED,
    RASULOV_MIXED_TRAFFIC,
    TEXTBOOK,
    Figure,
    calculated,
    given,
    total,
)

USUAL_FILL_BY_TRACKS = {1: 0.85, 2: 0.91}


@dataclass(frozen=True)
class Need:
    paths: Figure
    """Before the required reserve."""
    required: Figure
    required_whole: Figure

    def reserve(self, capacity: Figure) -> Figure:
        return calculated(
            tr("Reserve"),
            "ΔN",
            capacity.unit,
            "capacity - required",
            {"capacity": capacity, "required": self.required},
            RASULOV_MIXED_TRAFFIC,
            decimals=2,
        )

    def fill(self, capacity: Figure) -> Figure:
        return calculated(
            tr("Fill"),
            "γ",
            None,
            "paths / capacity",
            {"paths": self.paths, "capacity": capacity},
            TEXTBOOK,
            decimals=2,
            note=tr("The usual limit is 0.85 on single track and 0.91 on double."),
        )


def traffic_need(
    traffic: Traffic,
    displacement: Displacement,
    loading: Loading,
    light_ratio: dict[Direction, Figure],
) -> Need | None:
    """None when the freight traffic is given neither as pairs nor as tonnes that trains carry."""
    freight = _typed_pairs(displacement) or _pairs_for(traffic, displacement, loading, light_ratio)
    others = displacement.paths_taken
    if freight is None or others is None:
        return None
    peak, reserve = given(traffic, "freight_peak_factor"), given(traffic, "reserve_share")
    paths = calculated(
        tr("Paths that the traffic takes"),
        tr("N_used"),
        PAIRS_A_DAY,
        "freight * peak + others",
        {"freight": freight, "peak": peak, "others": others},
        RASULOV_MIXED_TRAFFIC,
        decimals=2,
    )
    required = calculated(
        tr("Required throughput"),
        tr("N_need"),
        PAIRS_A_DAY,
        "paths * (1 + reserve)",
        {"paths": paths, "reserve": reserve},
        RASULOV_MIXED_TRAFFIC,
        decimals=2,
    )
    whole = calculated(
        tr("Required, in whole pairs"),
        "",
        PAIRS_A_DAY,
        "ceil(required)",
        {"required": required},
    )
    return Need(paths, required, whole)


def _typed_pairs(displacement: Displacement) -> Figure | None:
    rows = [flow.pairs for flow in displacement.flows if flow.category is Category.FREIGHT]
    if len(rows) < 2:
        return rows[0] if rows else None
    return total(tr("Freight pairs to run"), "n", PAIRS_A_DAY, rows)


def _pairs_for(
    traffic: Traffic,
    displacement: Displacement,
    loading: Loading,
    light_ratio: dict[Direction, Figure],
) -> Figure | None:
    """The mean day's ordinary freight pairs that carry the year's tonnes.

    The peak factor k stands for unevenness in the requirement, so K is not applied as well.
    """
    hauls = loading.hauls
    if traffic.demand_mt is None or not hauls or len(hauls[0].mass) < len(Direction):
        return None
    inputs, terms = {"demand": given(traffic, "demand_mt")}, []
    for index, haul in enumerate(hauls):
        for direction in Direction:
            factors = {
                f"mass_{direction}{index}": haul.mass[direction],
                f"ratio_{direction}": loading.net_ratio[direction],
            }
            if direction in light_ratio:
                factors["unpaired"] = light_ratio[direction]
            if haul.share:
                factors[f"share{index}"] = haul.share
            inputs |= factors
            terms.append(" * ".join(factors) + (" / 100" if haul.share else ""))
    net_t = " + ".join(terms)
    if not evaluate(net_t, {key: figure.value for key, figure in inputs.items()}):
        return None
    counted = {
        f"n{index}": flow.pairs
        for index, flow in enumerate(displacement.flows)
        if flow.category in COUNTED_AS_FREIGHT
    }
    formula = expression_of(formulas.trains_for_demand, "demand", net_t)
    return calculated(
        tr("Freight pairs to run"),
        "n",
        PAIRS_A_DAY,
        f"max(0, {' - '.join([formula, *counted])})" if counted else formula,
        inputs | counted,
        DERIVED,
        decimals=2,
    )
