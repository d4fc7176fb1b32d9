"""A figure's working as one statement, with what each of its symbols stands for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle

from railcap_engine.expressions import TOLERANCE
from railcap_engine.i18n import Label, format_number, tr
from railcap_engine.reports.typesetting.digits import (
    USUAL_DECIMALS,
    checkable_decimals,
    decimals_before_adoption,
    needed_decimals,
    own_decimals,
)
from railcap_engine.reports.typesetting.formula import (
    Formula,
    Operation,
    before_adoption,
    keys_in,
    parts_of,
    read_formula,
    without_idle_guards,
    worked_out,
)
from railcap_engine.reports.typesetting.notation import (
    EQUALS,
    SEMICOLON,
    Bracketed,
    Notation,
    Summation,
    Symbol,
    Word,
    phrase,
)
from railcap_engine.reports.typesetting.series import Series, with_series
from railcap_engine.reports.typesetting.symbols import (
    DocumentSymbols,
    distinct_symbols,
    own_symbol,
    quantity_and_owner,
    shared,
)
from railcap_engine.reports.typesetting.writing import FUNCTION_BRACKETS, as_factor, written
from railcap_engine.working import DERIVED, Figure

OWN_SYMBOLS = DocumentSymbols()
_INDEXES = "ijk"
_ROUNDING_SIGNS = {
    "floor": tr("rounding down to a whole number"),
    "ceil": tr("rounding up to a whole number"),
}


@dataclass(frozen=True)
class Meaning:
    """A line of the "where" list."""

    symbol: Notation
    name: str
    digits: str = ""
    """None are given for a table's column."""
    unit: str = ""
    origin: Label | None = None
    """Entered, assumed, or a source. None for a figure that has a formula of its own."""
    figure: Figure | None = None

    @property
    def value(self) -> str:
        return f"{self.digits} {self.unit}".strip()


@dataclass(frozen=True)
class Term:
    name: str
    numbers: tuple[str, ...]
    figures: tuple[Figure, ...] = ()
    """Those of the first numbers; a last one without a figure is the term's value."""


@dataclass(frozen=True)
class TermTable:
    """The terms of a Σ, a min or a max."""

    headings: tuple[Notation, ...]
    """Over the numbers."""
    terms: tuple[Term, ...]
    total: Term | None


@dataclass(frozen=True)
class Statement:
    """It is in the language that was current when it was made."""

    figure: Figure
    name: str
    symbol: Symbol | None
    """That which opens the equation, if one does."""
    equation: Notation
    where: tuple[Meaning, ...]
    tables: tuple[TermTable, ...] = ()
    general_form: Notation | None = None
    """Symbol = formula, where that and the "where" list are all that the value needs."""

    @property
    def source(self) -> Label | None:
        return _source(self.figure)

    @property
    def where_word(self) -> str:
        """What opens the list: a figure with no formula is only "found for" its inputs."""
        return str(tr("where") if self.figure.formula else tr("found for"))


def statement_of(figure: Figure, symbols: DocumentSymbols = OWN_SYMBOLS) -> Statement:
    """Symbol = formula = numbers = value and unit, with no step said twice."""
    own = symbols.of(figure) if str(figure.symbol) else None
    if figure.formula:
        return _calculation(figure, own, symbols)
    decimals = {key: own_decimals(source) for key, source in figure.inputs.items()}
    where = _meanings(figure.inputs, distinct_symbols(figure.inputs, own, symbols), decimals)
    value = Word(_with_unit(format_number(figure.value, own_decimals(figure)), figure))
    equation = phrase([own, value] if own else [value], EQUALS)
    return Statement(figure, str(figure.name), own, equation, tuple(where))


def _calculation(figure: Figure, own: Symbol | None, symbols: DocumentSymbols) -> Statement:
    exact = {key: source.value for key, source in figure.inputs.items()}
    whole = before_adoption(without_idle_guards(read_formula(figure.formula), exact))
    inputs = {key: figure.inputs[key] for key in keys_in(whole)}
    formula, series = with_series(whole, {key: own_symbol(one) for key, one in inputs.items()})
    columns = [column for one in series.values() for column in one.columns()]
    tabled = {key for column in columns for key in column} - set(keys_in(formula))
    listed = {key: source for key, source in inputs.items() if key not in tabled}

    result = worked_out(whole, exact)
    is_adopted = abs(result - figure.value) > TOLERANCE * max(1, abs(result))
    if is_adopted:
        result_decimals = decimals_before_adoption(result)
        digits = format_number(result, result_decimals)
    else:
        result_decimals = USUAL_DECIMALS if figure.decimals is None else figure.decimals
        digits = figure.digits()
    groups = [*columns, *([key] for key in listed)]
    decimals = checkable_decimals(whole, inputs, groups, result, result_decimals)
    for column in columns:
        decimals |= dict.fromkeys(column, max(decimals[key] for key in column))
    printed = {key: round(exact[key], decimals[key]) for key in inputs}
    numbers = {key: format_number(exact[key], decimals[key]) for key in inputs}

    distinct = distinct_symbols(listed, own, symbols)
    where = _meanings(listed, distinct, decimals)
    in_symbols: dict[str, Notation] = dict(distinct)
    in_numbers: dict[str, Notation] = {key: Word(text) for key, text in numbers.items()}
    tables = []
    for (key, one), index in zip(series.items(), cycle(_INDEXES)):
        heads = _column_symbols(one, inputs, index)
        term = written(one.terms[0], {**distinct, **heads})
        in_symbols[key] = (
            Summation(as_factor(term))
            if one.kind == "+"
            else phrase([Word(one.kind), Bracketed(term)])
        )
        most = max(USUAL_DECIMALS, result_decimals + 2, *decimals.values())
        tables.append(_table(one, [*heads.values(), term], inputs, numbers, printed, most))
        in_numbers[key] = Word(_trimmed(worked_out(one.whole, printed), most))
        where += _column_meanings(one, heads, inputs)
    where += _rounding_meanings(whole)

    steps = [written(formula, in_symbols)]
    if own and isinstance(steps[0], Summation) and own.letters.startswith("Σ"):
        own = None
    steps = [own, *steps] if own else steps
    general_form = None if is_adopted or tables else phrase(steps, EQUALS)
    if not isinstance(formula, str):
        steps.append(written(formula, in_numbers))
    steps = [step for step in dict.fromkeys(steps) if step != Word(digits)]
    if is_adopted:
        adopted = Word(str(tr("we take {value}", value=figure.with_unit())))
        equation = phrase([phrase([*steps, Word(digits)], EQUALS), adopted], SEMICOLON)
    else:
        equation = phrase([*steps, Word(figure.with_unit())], EQUALS)
    return Statement(
        figure, str(figure.name), own, equation, tuple(where), tuple(tables), general_form
    )


def _meanings(
    inputs: Mapping[str, Figure], symbols: Mapping[str, Symbol], decimals: Mapping[str, int]
) -> list[Meaning]:
    meanings = {}
    for key, figure in inputs.items():
        digits, unit = format_number(figure.value, decimals[key]), str(figure.unit or "")
        origin = None if figure.formula else _source(figure)
        meanings[symbols[key]] = Meaning(
            symbols[key], str(figure.name), digits, unit, origin, figure
        )
    return list(meanings.values())


def _rounding_meanings(formula: Formula) -> list[Meaning]:
    kinds = {part.kind for part in parts_of(formula) if isinstance(part, Operation)}
    return [
        Meaning(Bracketed(Word("…"), FUNCTION_BRACKETS[kind]), str(words))
        for kind, words in _ROUNDING_SIGNS.items()
        if kind in kinds
    ]


def _column_symbols(series: Series, inputs: Mapping[str, Figure], index: str) -> dict[str, Symbol]:
    """The general term's symbols, by the keys of the first term."""
    heads: dict[str, Symbol] = {}
    for column in series.columns():
        own = {own_symbol(inputs[key]) for key in column}
        letters = shared(symbol.letters for symbol in own) or "x"
        symbol = Symbol(letters, shared(symbol.subscript for symbol in own)).indexed(index)
        while symbol in heads.values():
            symbol = Symbol(symbol.letters + "′", symbol.subscript)
        heads[column[0]] = symbol
    return heads


def _column_meanings(
    series: Series, heads: Mapping[str, Symbol], inputs: Mapping[str, Figure]
) -> Iterator[Meaning]:
    for column in series.columns():
        figures = [inputs[key] for key in column]
        name = shared(quantity_and_owner(figure)[0] for figure in figures)
        unit = shared(str(figure.unit or "") for figure in figures)
        yield Meaning(heads[column[0]], name or str(tr("the values in the table")), "", unit)


def _table(
    series: Series,
    headings: Sequence[Notation],
    inputs: Mapping[str, Figure],
    numbers: Mapping[str, str],
    printed: Mapping[str, float],
    most_decimals: int,
) -> TermTable:
    """The terms and their total are those of the printed numbers, so that the table adds up."""
    headings, columns = tuple(dict.fromkeys(headings)), series.columns()
    values = [worked_out(term, printed) for term in series.terms]
    decimals = max(needed_decimals(value, most_decimals) for value in values)
    names = max((_term_names([inputs[key] for key in keys]) for keys in columns), key=_variety)
    terms = []
    for name, value, keys in zip(names, values, zip(*columns, strict=True), strict=True):
        texts = (*(numbers[key] for key in keys), format_number(value, decimals))
        terms.append(Term(name, texts[: len(headings)], tuple(inputs[key] for key in keys)))
    total = (
        *[""] * (len(headings) - 1),
        format_number(worked_out(series.whole, printed), decimals),
    )
    last = Term(str(tr("Total")), total) if series.kind == "+" else None
    return TermTable(headings, tuple(terms), last)


def _term_names(figures: Sequence[Figure]) -> list[str]:
    """Less the quantity that they share, which the "where" list names."""
    quantities, owners = zip(*map(quantity_and_owner, figures), strict=True)
    if not shared(quantities):
        return [str(figure.name) for figure in figures]
    return [owner or str(number) for number, owner in enumerate(owners, 1)]


def _variety(names: Sequence[str]) -> int:
    return len({name for name in names if not name.isdigit()})


def _trimmed(value: float, most_decimals: int) -> str:
    return format_number(value, needed_decimals(value, most_decimals))


def _with_unit(digits: str, figure: Figure) -> str:
    return f"{digits} {figure.unit}" if figure.unit else digits


def _source(figure: Figure) -> Label | None:
    """A formula that follows from geometry or physics cites nothing."""
    return None if figure.source == DERIVED else figure.source or None
