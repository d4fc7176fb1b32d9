"""Finds the like terms of a sum, a min or a max, which are written once, with a table."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

from railcap_engine.reports.typesetting.formula import Formula, Operation, keys_in, operands_of
from railcap_engine.reports.typesetting.notation import Symbol

_FEWEST_REPEATED = 3  # terms that repeat a symbol
_FEWEST_ALIKE = 5  # terms with the same letters under different subscripts
_FEWEST_UNLIKE = 9


@dataclass(frozen=True)
class Series:
    kind: str
    """The operation over the terms: "+", "min" or "max"."""
    terms: tuple[Formula, ...]

    @property
    def whole(self) -> Formula:
        return Operation(self.kind, self.terms)

    def columns(self) -> list[tuple[str, ...]]:
        """For each input that changes from term to term, its key in every term."""
        places = dict.fromkeys(zip(*map(keys_in, self.terms), strict=True))
        return [keys for keys in places if len(set(keys)) > 1]


def with_series(
    formula: Formula, symbols: Mapping[str, Symbol]
) -> tuple[Formula, dict[str, Series]]:
    """The formula with a new key in place of each series, and the series by those keys."""
    found: dict[Series, str] = {}

    def gathered(part: Formula) -> Formula:
        if not isinstance(part, Operation):
            return part
        operands = part.operands
        for series, places in _series_in(part, symbols):
            key = found.setdefault(series, f"#{len(found)}")
            if len(places) == len(operands):
                return key
            rest = (key if at == min(places) else term for at, term in enumerate(operands))
            kept = [t for at, t in enumerate(rest) if at == min(places) or at not in places]
            return gathered(replace(part, operands=tuple(kept)))
        return replace(part, operands=tuple(map(gathered, operands)))

    return gathered(formula), {key: series for series, key in found.items()}


def _series_in(
    operation: Operation, symbols: Mapping[str, Symbol]
) -> list[tuple[Series, set[int]]]:
    """The candidates, best first, each with its places among the operands."""
    terms = operands_of(operation, "+", "min", "max")
    spelled = {
        at: tuple(symbols[key] for key in keys)
        for at, term in enumerate(terms)
        if (keys := keys_in(term)) and set(keys) <= symbols.keys() and not operands_of(term, "-")
    }
    if len(spelled) < _FEWEST_REPEATED:
        return []
    found = []
    likeness = [(_shape(terms[at]), spelling) for at, spelling in spelled.items()]
    if operation.kind == "+" and len(spelled) == len(terms) and _alternate(likeness):
        pairs = (Operation("+", pair) for pair in zip(terms[::2], terms[1::2], strict=True))
        found.append((Series("+", tuple(pairs)), set(spelled)))
    by_letters, by_shape = defaultdict(list), defaultdict(list)
    for at, (shape, spelling) in zip(spelled, likeness, strict=True):
        by_letters[shape, tuple(symbol.letters for symbol in spelling)].append(at)
        by_shape[shape].append(at)
    groups = [_like_terms(places, spelled) for places in by_letters.values()]
    groups += [places for places in by_shape.values() if len(places) >= _FEWEST_UNLIKE]
    for places in sorted(filter(None, groups), key=len, reverse=True):
        found.append((Series(operation.kind, tuple(terms[at] for at in places)), set(places)))
    return [(series, places) for series, places in found if series.columns()]


def _alternate(terms: Sequence[Hashable]) -> bool:
    """As the even and the odd running time of one section after another."""
    pairs = len(terms) // 2
    return pairs >= _FEWEST_REPEATED and terms[0] != terms[1] and terms == [*terms[:2]] * pairs


def _like_terms(places: list[int], spelled: Mapping[int, Hashable]) -> list[int]:
    commonest, count = Counter(spelled[at] for at in places).most_common(1)[0]
    if count >= _FEWEST_REPEATED and count == len(places) - 1:  # the wagons, and the locomotive
        return [at for at in places if spelled[at] == commonest]
    return places if len(places) >= (_FEWEST_REPEATED if count > 1 else _FEWEST_ALIKE) else []


def _shape(formula: Formula) -> Formula:
    if isinstance(formula, Operation):
        return replace(formula, operands=tuple(map(_shape, formula.operands)))
    return "" if isinstance(formula, str) else formula
