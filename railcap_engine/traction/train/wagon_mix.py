"""The wagon mix of a direction: its resistance, its load per metre and its net ratio."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from railcap_engine.caching import FrozenDict, cached_by_identity
from railcap_engine.expressions import expression_of
from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.model.fields.units import METRES, N_PER_KN, PERCENT, TONNES, TONNES_PER_METRE
from railcap_engine.model.fields.values import fold
from railcap_engine.model.line import Direction
from railcap_engine.model.problems import Place, Problem, error, errors_among, missing, warning
from railcap_engine.model.rolling_stock import (
    RollingStock,
    RunningGear,
    ShareBasis,
    WagonShare,
    WagonType,
)
from railcap_engine.traction import formulas
from railcap_engine.traction.train.bundled_wagons import bundled_mix, bundled_wagon_types
from railcap_engine.traction.train.resistance import Formula, Quadratic, wagon_formula, weighted_sum
from railcap_engine.traction.wording import in_direction, of_direction
from railcap_engine.working import (
    DERIVED,
    KHUSENOV_ANGREN_POP,
    SHARE_TOLERANCE_PERCENT,
    TEXTBOOK,
    UNCONFIRMED,
    Figure,
    calculated,
    cell,
    qualified,
)

_TARE_TOLERANCE_T = 0.25  # an empty wagon's axle load is typed rounded
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Wagon:
    """A row of the mix, with its empty cells filled from its type."""

    name: Label
    share: Figure
    axles: Figure
    axle_load: Figure
    gross: Figure
    length: Figure | None
    tare: Figure | None
    formula: Formula
    running_gear: RunningGear
    status: Label
    """Of its ready mix or its type."""

    @property
    def is_coach(self) -> bool:
        return self.running_gear is RunningGear.COACH

    @property
    def starting_resistance(self) -> Figure:
        is_plain = self.running_gear is RunningGear.PLAIN
        formula = formulas.plain_starting_resistance if is_plain else formulas.starting_resistance
        return calculated(
            joined((tr("Starting resistance"), self.name), ": "),
            tr("w_start"),
            N_PER_KN,
            expression_of(formula, "load"),
            {"load": self.axle_load},
            UNCONFIRMED if is_plain else TEXTBOOK,
            decimals=2,
        )


@dataclass(frozen=True)
class Mix:
    direction: Direction
    wagons: tuple[Wagon, ...]
    basis: ShareBasis

    @cached_property
    def count_shares(self) -> Sequence[Figure]:
        if self.basis is ShareBasis.COUNT:
            return tuple(wagon.share for wagon in self.wagons)
        return self._converted(tr("Share by count"), "s", "/")

    @cached_property
    def mass_shares(self) -> Sequence[Figure]:
        if self.basis is ShareBasis.MASS:
            return tuple(wagon.share for wagon in self.wagons)
        return self._converted(tr("Share by mass"), tr("s_mass"), "*")

    def _converted(self, name: Label, symbol: Label, sign: str) -> Sequence[Figure]:
        inputs = {f"s{n}": wagon.share for n, wagon in enumerate(self.wagons)}
        inputs |= {f"q{n}": wagon.gross for n, wagon in enumerate(self.wagons)}
        terms = " + ".join(f"s{n} {sign} q{n}" for n in range(len(self.wagons)))
        total = calculated(tr("Sum over the mix"), tr("Σ_mix"), None, terms, inputs, DERIVED)
        return tuple(
            calculated(
                joined((name, wagon.name), ": "),
                symbol,
                PERCENT,
                f"100 * share {sign} gross / total",
                {"share": wagon.share, "gross": wagon.gross, "total": total},
                DERIVED,
                decimals=1,
            )
            for wagon in self.wagons
        )

    def _mean(
        self,
        name: Label,
        symbol: Label,
        unit: Label,
        shares: Sequence[Figure],
        values: Sequence[Figure],
    ) -> Figure:
        inputs = {f"s{n}": share for n, share in enumerate(shares)}
        terms = " + ".join(f"s{n} * x{n}" for n in range(len(shares)))
        total = sum(share.value for share in shares)
        whole = "100" if abs(total - 100) < _ROUNDING else f"({' + '.join(inputs)})"
        return calculated(
            of_direction(name, self.direction),
            symbol,
            unit,
            f"({terms}) / {whole}",
            inputs | {f"x{n}": value for n, value in enumerate(values)},
            DERIVED,
            decimals=2,
        )

    def _mean_by_count(
        self, name: Label, symbol: Label, unit: Label, values: Sequence[Figure | None]
    ) -> Figure | None:
        known = [value for value in values if value]
        if len(known) < len(values):
            return None
        return self._mean(name, symbol, unit, self.count_shares, known)

    @cached_property
    def gross(self) -> Figure:
        masses = [wagon.gross for wagon in self.wagons]
        return self._mean(tr("Mean wagon mass"), "q", TONNES, self.count_shares, masses)

    @cached_property
    def load_per_metre(self) -> Figure | None:
        """None unless every wagon has a length."""
        lengths = [wagon.length for wagon in self.wagons]
        length = self._mean_by_count(tr("Mean wagon length"), tr("l_wagon"), METRES, lengths)
        return length and calculated(
            of_direction(tr("Load per metre"), self.direction),
            "p",
            TONNES_PER_METRE,
            "gross / length",
            {"gross": self.gross, "length": length},
            KHUSENOV_ANGREN_POP,
            decimals=2,
        )

    @cached_property
    def net_ratio(self) -> Figure | None:
        """None unless every wagon has a tare."""
        tares = [wagon.tare for wagon in self.wagons]
        tare = self._mean_by_count(tr("Mean tare"), tr("q_tare"), TONNES, tares)
        return tare and calculated(
            of_direction(tr("Net ratio"), self.direction),
            "φ",
            None,
            "max(0, gross - tare) / gross",
            {"gross": self.gross, "tare": tare},
            KHUSENOV_ANGREN_POP,
            decimals=3,
        )

    def resistance_at(self, speed: Figure) -> Figure:
        """The wagons' basic resistance, weighted by gross mass."""
        name = tr("Wagons' resistance")
        each = [
            wagon.formula.figure(joined((name, wagon.name), ": "), "w", speed, wagon.axle_load)
            for wagon in self.wagons
        ]
        return self._mean(name, "w″_0", N_PER_KN, self.mass_shares, each)

    @cached_property
    def starting_resistance(self) -> Figure:
        name, symbol = tr("Starting resistance"), tr("w_start")
        each = [wagon.starting_resistance for wagon in self.wagons]
        return self._mean(name, symbol, N_PER_KN, self.mass_shares, each)

    def _by_mass(self) -> Iterator[tuple[float, Wagon]]:
        total = sum(share.value for share in self.mass_shares)
        return ((s.value / total, w) for s, w in zip(self.mass_shares, self.wagons, strict=True))

    @cached_property
    def resistance(self) -> Quadratic:
        return weighted_sum((s, w.formula.quadratic(w.axle_load.value)) for s, w in self._by_mass())

    @cached_property
    def axles_per_tonne(self) -> float:
        return sum(share / wagon.axle_load.value for share, wagon in self._by_mass())


@dataclass(frozen=True)
class Mixes:
    by_direction: Mapping[Direction, Mix]
    """A direction with no wagons, or with an error in them, is absent."""
    problems: tuple[Problem, ...]


@cached_by_identity
def wagon_mixes(stock: RollingStock) -> Mixes:
    """From the Wagon mix table, or while that is empty from the ready mix."""
    if stock.ready_mix is None:
        return _mixes(stock, None)
    if all(row.is_blank for row in stock.wagons):
        status, wagons = bundled_mix(stock.ready_mix)
        rows = {"wagons": wagons, "wagon_types": bundled_wagon_types()}
        return _mixes(stock.model_copy(update={**rows, "wagon_shares": ShareBasis.COUNT}), status)
    typed = _mixes(stock, None)
    message = tr("The Wagon mix table is used instead of this. Clear one of the two.")
    return replace(typed, problems=(*typed.problems, warning(message, Place("ready_mix"))))


def _mixes(stock: RollingStock, ready_status: Label | None) -> Mixes:
    problems: list[Problem] = []
    types: dict[str, tuple[int, WagonType]] = {}
    for index, wagon_type in enumerate(stock.wagon_types):
        if (
            wagon_type.name
            and types.setdefault(fold(wagon_type.name), (index, wagon_type))[0] != index
        ):
            message = tr("{name} is listed twice. Keep one row.", name=wagon_type.name)
            problems.append(error(message, Place("wagon_types", index, "name")))
    rows = {
        index: _wagon(stock, index, types.get(fold(row.name)), ready_status, problems)
        for index, row in enumerate(stock.wagons)
        if not row.is_blank and row.share_percent != 0
    }
    mixes = {}
    is_shared = all(stock.wagons[n].direction is None for n in rows)
    for direction in Direction:
        own = {n: w for n, w in rows.items() if stock.wagons[n].direction in (None, direction)}
        wagons = tuple(wagon for wagon in own.values() if wagon)
        if own and len(wagons) == len(own):
            faults = list(_mix_problems(None if is_shared else direction, wagons, list(own)))
            problems += faults
            if not errors_among(faults):
                mixes[direction] = Mix(direction, wagons, stock.wagon_shares)
    return Mixes(FrozenDict(mixes), tuple(dict.fromkeys(problems)))


def _mix_problems(
    direction: Direction | None, wagons: Sequence[Wagon], rows: Sequence[int]
) -> Iterator[Problem]:
    """With no direction, of a mix that serves both."""
    total = float(sum(wagon.share.value for wagon in wagons))
    if abs(total - 100) > SHARE_TOLERANCE_PERCENT:
        message = tr("The shares add up to {total} %. Make them add up to 100.", total=total)
        message = in_direction(direction, message) if direction else message
        yield error(message, Place("wagons", rows[0], "share_percent"))
    bare = [row for row, wagon in zip(rows, wagons, strict=True) if wagon.tare is None]
    if 0 < len(bare) < len(wagons):
        message = tr("Other wagons have a tare. Fill this in too, to get the mix's net ratio.")
        yield warning(message, Place("wagons", bare[0], "tare_t"))


def _wagon(
    stock: RollingStock,
    index: int,
    typed: tuple[int, WagonType] | None,
    ready_status: Label | None,
    problems: list[Problem],
) -> Wagon | None:
    row: WagonShare = stock.wagons[index]
    type_row, wagon_type = typed or (0, WagonType())
    name: Label = row.name or tr("row {number}", number=index + 1)
    is_bundled = any(wagon_type.status == one.status for one in bundled_wagon_types())
    status = ready_status or (Text(wagon_type.status) if is_bundled else wagon_type.status)
    if ready_status:
        name = Text(row.name)

    def entered(field: str) -> Figure | None:
        for key, number, record in (("wagons", index, row), ("wagon_types", type_row, wagon_type)):
            if getattr(record, field, None) is not None:
                figure = qualified(cell(key, number, record, field), name)
                return (
                    replace(figure, source=status, place=Place("ready_mix"))
                    if ready_status
                    else figure
                )
        return None

    share, axles, tare = entered("share_percent"), entered("axles"), entered("tare_t")
    load = entered("axle_load_t") or _axle_load(
        name, axles, tare, entered("capacity_t"), entered("capacity_use")
    )
    if not (share and axles and load):
        needed = {"share_percent": share, "axles": axles, "axle_load_t": load}
        problems += [missing(Place("wagons", index, key)) for key in needed if not needed[key]]
        return None
    gross = calculated(
        joined((tr("Wagon mass"), name), ": "),
        "q",
        TONNES,
        "axles * load",
        {"axles": axles, "load": load},
        DERIVED,
        decimals=1,
    )
    formula = wagon_formula(wagon_type, int(axles.value), load.value, stock)
    if formula is None:
        message = tr(
            "Resistance is published for 4, 6 and 8 axles. Correct the axles, or add a wagon "
            "type of this name with its own resistance."
        )
        problems.append(error(message, axles.place))
        return None
    if tare and tare.value > gross.value + _TARE_TOLERANCE_T:
        message = tr(
            "The tare is more than the wagon's whole {gross} t. Correct it or the axle load.",
            gross=float(gross.value),
        )
        problems.append(error(message, tare.place))
        return None
    length, gear = entered("length_m"), wagon_type.running_gear
    return Wagon(name, share, axles, load, gross, length, tare, formula, gear, status)


def _axle_load(
    name: Label,
    axles: Figure | None,
    tare: Figure | None,
    capacity: Figure | None,
    use: Figure | None,
) -> Figure | None:
    """q0 = (tare + use * capacity) / axles. An empty wagon needs no capacity."""
    if not (axles and tare and use) or (use.value and not capacity):
        return None
    cargo = {"use": use, "capacity": capacity} if capacity else {}
    return calculated(
        joined((tr("Axle load"), name), ": "),
        "q_0",
        TONNES,
        "(tare + use * capacity) / axles" if cargo else "tare / axles",
        {"tare": tare, "axles": axles, **cargo},
        KHUSENOV_ANGREN_POP,
        decimals=2,
    )
