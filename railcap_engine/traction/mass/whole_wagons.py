"""The standard train in whole wagons."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.traction.formulas import STOPPING_MARGIN_M
from railcap_engine.traction.mass.standard import Standard
from railcap_engine.traction.train import locomotive_figures
from railcap_engine.traction.train.wagon_mix import Wagon
from railcap_engine.traction.wording import total_of
from railcap_engine.working import DERIVED, Figure, calculated


@dataclass(frozen=True)
class Consist:
    """Some wagons, or a whole train."""

    wagons: Figure
    axles: Figure
    mass: Figure
    length: Figure | None
    """None where a wagon has no length."""


@dataclass(frozen=True)
class MadeUpTrain:
    groups: tuple[Consist, ...]
    """In the order of the mix's wagons."""
    locomotive_length: Figure
    whole: Consist
    """Its length includes the locomotives; its axles and mass do not."""


def _apportioned(total: int, shares: Sequence[float]) -> list[int]:
    """Whole numbers in proportion to the shares, by the largest remainders."""
    quotas = [total * share / sum(shares) for share in shares]
    counts = [int(quota) for quota in quotas]
    by_remainder = sorted(range(len(counts)), key=lambda n: counts[n] - quotas[n])
    for index in by_remainder[: total - sum(counts)]:
        counts[index] += 1
    return counts


def _counts(standard: Standard) -> list[int]:
    """The most wagons, in the mix's proportions, that keep within the standard and the track."""
    wagons, shares = standard.mix.wagons, [share.value for share in standard.mix.count_shares]
    lengths = [wagon.length for wagon in wagons if wagon.length]
    bounds = [([wagon.gross.value for wagon in wagons], standard.norm.value)]
    if len(lengths) == len(wagons):
        room_m = standard.basis.useful_length.value - standard.haulage.length_m - STOPPING_MARGIN_M
        bounds.append(([length.value for length in lengths], room_m))

    def summed(counts: Sequence[float], sizes: Sequence[float]) -> float:
        return sum(count * size for count, size in zip(counts, sizes, strict=True))

    # Rounding moves each type by less than one wagon.
    total = min(
        int((most + sum(sizes)) * sum(shares) / summed(shares, sizes)) for sizes, most in bounds
    )
    while total and any(
        summed(_apportioned(total, shares), sizes) > most + TOLERANCE for sizes, most in bounds
    ):
        total -= 1
    return _apportioned(total, shares)


def _group(wagon: Wagon, number: int) -> Consist:
    note = tr("The most wagons in the mix's proportions that fit the standard and the track.")
    count = Figure(joined((tr("Wagons"), wagon.name), ": "), "m", number, source=DERIVED, note=note)

    def times(name: Label, symbol: Label, each: Figure) -> Figure:
        name, inputs = joined((name, wagon.name), ": "), {"count": count, "each": each}
        return calculated(name, symbol, each.unit, "count * each", inputs, DERIVED, 0)

    return Consist(
        count,
        times(tr("Axles"), tr("n_axle"), wagon.axles),
        times(tr("Mass"), "Q", wagon.gross),
        wagon.length and times(tr("Length"), tr("l_wagons"), wagon.length),
    )


def made_up_train(standard: Standard) -> MadeUpTrain:
    """The longest train of whole wagons that never exceeds the standard."""
    groups = tuple(map(_group, standard.mix.wagons, _counts(standard)))
    locomotives = locomotive_figures.haulage_length(standard.stock, standard.haulage)
    lengths = [group.length for group in groups if group.length]
    whole = Consist(
        total_of(tr("Wagons"), [group.wagons for group in groups]),
        total_of(tr("Axles"), [group.axles for group in groups]),
        total_of(tr("Mass"), [group.mass for group in groups]),
        replace(total_of(tr("Train length"), [*lengths, locomotives]), symbol=tr("l_train"))
        if len(lengths) == len(groups)
        else None,
    )
    return MadeUpTrain(groups, locomotives, whole)
