"""One symbol means one thing: in a statement always, and in a document when it asks."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import count

from railcap_engine.reports.typesetting.notation import Symbol
from railcap_engine.working import Figure

_UNNAMED = "x"
_PRIMES = ("", "′", "″", "‴")


def quantity_and_owner(figure: Figure) -> tuple[str, str]:
    """The two halves of a name such as "Mass: 2TE10M". The owner may be empty."""
    quantity, _, owner = str(figure.name).partition(": ")
    return quantity, owner


def own_symbol(figure: Figure) -> Symbol:
    """A bare Σ takes the letters of what it adds up: Σt."""
    symbol = Symbol.of(str(figure.symbol) or _UNNAMED)
    if symbol.letters != "Σ":
        return symbol
    added = (own_symbol(term).letters.lstrip("Σ") for term in figure.inputs.values())
    return Symbol("Σ" + "".join(dict.fromkeys(added)), symbol.subscript)


def shared(texts: Iterable[str]) -> str:
    """The text that all have, or nothing."""
    distinct = set(texts)
    return distinct.pop() if len(distinct) == 1 else ""


class DocumentSymbols:
    """The symbols of a document's formulas. Of two quantities with one symbol, the later is primed.

    Give it every figure whose statement the document prints, in the order of printing.
    """

    def __init__(self, figures: Iterable[Figure] = ()) -> None:
        used = [one for figure in figures for one in (figure, *figure.inputs.values())]
        used = [figure for figure in used if str(figure.symbol)]
        reserved, taken = set(map(own_symbol, used)), set[Symbol]()
        self._symbols: dict[tuple[Symbol, str], Symbol] = {}
        for figure in used:
            if (meaning := _meaning(figure)) not in self._symbols:
                wanted = meaning[0]
                free = (s for s in _primed(wanted) if s == wanted or s not in reserved)
                self._symbols[meaning] = next(s for s in free if s not in taken)
                taken.add(self._symbols[meaning])

    def of(self, figure: Figure) -> Symbol:
        meaning = _meaning(figure)
        return self._symbols.get(meaning, meaning[0])


def _meaning(figure: Figure) -> tuple[Symbol, str]:
    return own_symbol(figure), quantity_and_owner(figure)[0]


def _primed(symbol: Symbol) -> Iterator[Symbol]:
    yield from (Symbol(symbol.letters + prime, symbol.subscript) for prime in _PRIMES)
    yield from (symbol.indexed(str(number)) for number in count(len(_PRIMES) + 1))


def distinct_symbols(
    inputs: Mapping[str, Figure], result: Symbol | None, symbols: DocumentSymbols
) -> dict[str, Symbol]:
    """A symbol for each input. Those that share one, or share the result's, are numbered."""
    sharing: dict[Symbol, dict[Hashable, list[str]]] = defaultdict(dict)
    for key, figure in inputs.items():
        # One cell may have been made into a figure twice.
        identity = (figure.place, figure.value) if figure.place else figure
        sharing[symbols.of(figure)].setdefault(identity, []).append(key)
    taken, chosen = {result, *sharing}, dict[str, Symbol]()
    for symbol, meanings in sharing.items():
        clashes = len(meanings) > 1 or symbol == result
        numbered = (s for n in count(1) if (s := symbol.indexed(str(n))) not in taken)
        for keys in meanings.values():
            distinct = next(numbered) if clashes else symbol
            taken.add(distinct)
            chosen |= dict.fromkeys(keys, distinct)
    return chosen
