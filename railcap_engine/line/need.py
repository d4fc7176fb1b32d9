"""The throughput that the traffic requires, and the reserve left."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from railcap_engine.caching import FrozenDict
from railcap_engine.expressions import TOLERANCE, expression_of
from railcap_engine.i18n import tr
from railcap_engine.line import formulas
from railcap_engine.line.carrying import Loading
from railcap_engine.line.conditions import DIRECTIONS
from railcap_engine.line.displacement import COUNTED_AS_FREIGHT, Displacement
from railcap_engine.model.fields.units import PAIRS_A_DAY, TONNES, TRAINS_A_DAY
from railcap_engine.model.line import Direction, Line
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
_CARGO_SYMBOLS = {Direction.EVEN: tr("Q_net,even"), Direction.ODD: tr("Q_net,odd")}


@dataclass(frozen=True)
class Need:
    paths: Figure
    """Before the required reserve. In an unpaired graph, of the main direction."""
    required: Figure
    required_whole: Figure
    wanted: Figure
    """The demand, or the table's freight pairs with its fast freight and pick-up trains."""
    is_in_tonnes: bool

    def reserve(self, capacity: Figure) -> Figure:
        return calculated(
            tr("Reserve"),
            tr("ΔN_res"),
            self.required.unit,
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


@dataclass(frozen=True)
class NeedRule:
    """Turns freight traffic into a required throughput. It does not rest on the sections."""

    others: Figure
    """The paths that all but ordinary freight takes."""
    counted: tuple[Figure, ...]
    """The pairs of fast freight and pick-up trains, which carry their part of the tonnes."""
    loading: Loading
    peak: Figure
    reserve_share: Figure | None
    fill_factor: Figure | None
    """Just one of these two is set."""
    unpaired_ratio: Figure
    main_direction: Direction

    def for_pairs(self, freight: Figure) -> Need:
        """For ordinary freight pairs; in an unpaired graph, the main direction's trains."""
        wanted = freight
        if self.counted:
            name = tr("Freight pairs to run, with fast freight and pick-up")
            wanted = total(name, "Σn", PAIRS_A_DAY, [freight, *self.counted])
        return self._need(freight, wanted, None)

    def for_demand(self, demand: Figure) -> Need | None:
        """None without the train masses. The peak factor k stands for unevenness, in place of K."""
        if self._cargo is None:
            return None
        counted = {f"n{index}": pairs for index, pairs in enumerate(self.counted)}
        formula = expression_of(formulas.trains_for_demand, "demand", "main + light")
        freight = calculated(
            tr("Freight pairs to run"),
            tr("n_run"),
            PAIRS_A_DAY,
            f"max(0, {' - '.join([formula, *counted])})" if counted else formula,
            {"demand": demand, **self._cargo, **counted},
            DERIVED,
            decimals=2,
        )
        return self._need(freight, demand, self._cargo)

    def required_pairs(self, demand_mt: float) -> float | None:
        """`for_demand(...).required` with no working: for searches."""
        if self._cargo is None:
            return None
        main_t, light_t = self._cargo["main"].value, self._cargo["light"].value
        freight = formulas.trains_for_demand(demand_mt, main_t + light_t) - self._counted_pairs
        others, ratio = self.others.value, self.unpaired_ratio.value
        paths = formulas.paths_used(max(0, freight), self.peak.value, others)
        if ratio < 1:
            paths = max(formulas.unpaired_paths(paths, main_t, light_t, ratio), others / ratio)
        return paths * self._margin

    def most_demand_mt(self, available_pairs: float) -> float | None:
        """The greatest demand that leaves this throughput its reserve; -inf if none does."""
        if self._cargo is None:
            return None
        main_t, light_t = self._cargo["main"].value, self._cargo["light"].value
        others, ratio = self.others.value, self.unpaired_ratio.value
        paths = available_pairs / self._margin
        if paths < others / ratio - TOLERANCE:
            return float("-inf")
        paired = paths / formulas.unpaired_paths(1, main_t, light_t, ratio)
        freight = (paired - others) / self.peak.value + self._counted_pairs
        return freight / formulas.trains_for_demand(1, main_t + light_t)

    @cached_property
    def _counted_pairs(self) -> float:
        return sum(pairs.value for pairs in self.counted)

    @cached_property
    def _margin(self) -> float:
        return self._required(Figure("", "", 1.0)).value

    @cached_property
    def _cargo(self) -> Mapping[str, Figure] | None:
        """The mean train's net tonnes in the "main" direction and in the "light" one."""
        hauls = self.loading.hauls
        if not hauls or len(hauls[0].mass) < len(DIRECTIONS):
            return None
        main = self.main_direction
        cargo = FrozenDict(main=self._net_mass(main), light=self._net_mass(main.opposite))
        return cargo if any(mass.value for mass in cargo.values()) else None

    def _net_mass(self, direction: Direction) -> Figure:
        inputs, terms = {"ratio": self.loading.net_ratio[direction]}, []
        for index, haul in enumerate(self.loading.hauls):
            inputs[f"mass{index}"] = haul.mass[direction]
            terms.append(f"mass{index} * ratio")
            if haul.share:
                inputs[f"share{index}"] = haul.share
                terms[-1] += f" * share{index} / 100"
        name = tr("Net mass of a train, {direction}", direction=direction.label)
        symbol = _CARGO_SYMBOLS[direction]
        return calculated(name, symbol, TONNES, " + ".join(terms), inputs, DERIVED, decimals=0)

    def _need(self, freight: Figure, wanted: Figure, cargo: Mapping[str, Figure] | None) -> Need:
        paths = calculated(
            tr("Paths that the traffic takes"),
            tr("N_used"),
            PAIRS_A_DAY,
            expression_of(formulas.paths_used, "freight", "peak", "others"),
            {"freight": freight, "peak": self.peak, "others": self.others},
            RASULOV_MIXED_TRAFFIC,
            decimals=2,
        )
        if self.unpaired_ratio.value < 1:
            paths = self._main_direction_paths(paths, cargo)
        required = self._required(paths)
        whole = calculated(
            tr("Required, in whole pairs"), "", paths.unit, "ceil(required)", {"required": required}
        )
        return Need(paths, required, whole, wanted, cargo is not None)

    def _main_direction_paths(self, paths: Figure, cargo: Mapping[str, Figure] | None) -> Figure:
        formula = "paths"
        if cargo:
            formula = expression_of(formulas.unpaired_paths, "paths", "main", "light", "ratio")
        return calculated(
            tr("Paths needed in the main direction"),
            tr("N_main"),
            TRAINS_A_DAY,
            f"max({formula}, others / ratio)",
            {"paths": paths, **(cargo or {}), "ratio": self.unpaired_ratio, "others": self.others},
            DERIVED,
            decimals=2,
            note=tr(
                "The other trains run in both directions, so the light one must hold them too."
            ),
        )

    def _required(self, paths: Figure) -> Figure:
        formula, source = "paths * (1 + reserve)", RASULOV_MIXED_TRAFFIC
        inputs = {"paths": paths}
        if self.fill_factor:
            formula, source, inputs["fill"] = "paths / fill", TEXTBOOK, self.fill_factor
        elif self.reserve_share:
            inputs["reserve"] = self.reserve_share
        name = tr("Required throughput")
        return calculated(name, tr("N_need"), paths.unit, formula, inputs, source, decimals=2)


def need_rule(
    line: Line, traffic: Traffic, displacement: Displacement, loading: Loading
) -> NeedRule | None:
    """None while a row of the traffic table is incomplete."""
    if displacement.paths_taken is None:
        return None
    by_fill = traffic.fill_factor is not None
    return NeedRule(
        displacement.paths_taken,
        tuple(flow.pairs for flow in displacement.flows if flow.category in COUNTED_AS_FREIGHT),
        loading,
        given(traffic, "freight_peak_factor"),
        None if by_fill else given(traffic, "reserve_share"),
        given(traffic, "fill_factor") if by_fill else None,
        given(line, "unpaired_ratio"),
        line.main_direction,
    )


def traffic_needs(traffic: Traffic, displacement: Displacement, rule: NeedRule) -> tuple[Need, ...]:
    """The needs of the freight rows and of the demand, those that are given, the greater first."""
    needs = []
    if rows := [flow.pairs for flow in displacement.flows if flow.category is Category.FREIGHT]:
        pairs = (
            total(tr("Freight pairs to run"), tr("n_run"), PAIRS_A_DAY, rows)
            if rows[1:]
            else rows[0]
        )
        needs.append(rule.for_pairs(pairs))
    if traffic.demand_mt is not None and (need := rule.for_demand(given(traffic, "demand_mt"))):
        needs.append(need)
    return tuple(sorted(needs, key=lambda need: -need.required.value))
