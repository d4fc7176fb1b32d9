"""The standard train in whole wagons."""

from collections.abc import Sequence
from dataclasses import dataclass

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.units import METRES, TONNES
from railcap_engine.traction import forces
from railcap_engine.traction.formulas import STOPPING_MARGIN_M
from railcap_engine.traction.standard import Standard
from railcap_engine.working import DERIVED, TOLERANCE, Figure


@dataclass(frozen=True)
class MadeUpTrain:
    counts: tuple[Figure, ...]
    """In the order of the mix's wagons."""
    wagons: Figure
    axles: Figure
    mass: Figure
    length: Figure | None
    """With the locomotives. None where a wagon has no length."""


def _apportioned(total: int, shares: Sequence[float]) -> list[int]:
    """Whole numbers in proportion to the shares, by the largest remainders."""
    quotas = [total * share / sum(shares) for share in shares]
    counts = [int(quota) for quota in quotas]
    by_remainder = sorted(range(len(counts)), key=lambda n: counts[n] - quotas[n])
    for index in by_remainder[: total - sum(counts)]:
        counts[index] += 1
    return counts


def made_up_train(standard: Standard) -> MadeUpTrain:
    """The most wagons, in the mix's proportions, that keep within the standard and the track."""
    wagons, shares = standard.mix.wagons, [share.value for share in standard.mix.count_shares]
    lengths = [wagon.length for wagon in wagons if wagon.length]
    has_lengths = len(lengths) == len(wagons)
    bounds = [([wagon.gross.value for wagon in wagons], standard.norm.value)]
    if has_lengths:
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
    note = tr("The most wagons in the mix's proportions that fit the standard and the track.")
    counts = [
        Figure(joined((tr("Wagons"), w.name), ": "), "n", count, source=DERIVED, note=note)
        for w, count in zip(wagons, _apportioned(total, shares), strict=True)
    ]
    numbers = {f"n{index}": count for index, count in enumerate(counts)}

    def product(name: Label, symbol: str, unit: Label | None, each: Sequence[Figure]) -> Figure:
        value = summed([*map(float, counts)], [*map(float, each)])
        text = " + ".join(f"n{index} * x{index}" for index in range(len(each)))
        inputs = numbers | {f"x{index}": figure for index, figure in enumerate(each)}
        return Figure(name, symbol, value, unit, text, inputs, DERIVED, decimals=0)

    length = None
    if has_lengths:
        length = product(tr("Train length"), "l", METRES, lengths)
        loco = forces.haulage_length(standard.stock, standard.haulage)
        length.value += loco.value
        length.formula, length.inputs = f"loco + {length.formula}", {"loco": loco, **length.inputs}
    return MadeUpTrain(
        tuple(counts),
        Figure(tr("Wagons"), "n", total, None, " + ".join(numbers), numbers, DERIVED),
        product(tr("Axles"), "n", None, [wagon.axles for wagon in wagons]),
        product(tr("Mass"), "Q", TONNES, [wagon.gross for wagon in wagons]),
        length,
    )
