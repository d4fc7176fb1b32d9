"""A number that carries its working: the formula, the numbers put in, and the source."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from railcap_engine.caching import FrozenDict
from railcap_engine.expressions import FORMULA_NAME, TOLERANCE, compiled, evaluate
from railcap_engine.i18n import Label, format_number, joined, tr
from railcap_engine.model.fields.declaration import Record, fields_of
from railcap_engine.model.problems import Place

SHARE_TOLERANCE_PERCENT = 0.11  # three shares of 33.3 make a whole

ENTERED = tr("entered")
DEFAULT = tr("default")
TEXTBOOK = tr("textbook")
DERIVED = tr("derived")
UNCONFIRMED = tr("usual practice, unconfirmed")
KHUSENOV_ANGREN_POP = tr("Khusenov et al., 2025, Angren–Pop capacity")
KHUSENOV_MASS_STANDARDS = tr("Khusenov et al., 2025, mass standards")
BUTUNOV_STATION_Q = tr("Butunov and Jonuzokov, station Q")
KHUSENOV_NON_STOP = tr("Khusenov et al., 2026, non-stop crossing")
RASULOV_MIXED_TRAFFIC = tr("Rasulov et al., mixed traffic")

_MOST_TERMS_SPELLED = 60  # a sum over a long log shows its first terms and its last
_MOST_TERMS_ADDED = 100  # more would be unreadable, and would outgrow a workbook's formula
_TERM_NAMES = tuple(f"x{index}" for index in range(_MOST_TERMS_ADDED))
_setting_place = cache(Place)
_NO_INPUTS: Mapping[str, "Figure"] = FrozenDict()


@dataclass(frozen=True, slots=True, eq=False, init=False)
class Figure:
    """A value with its working.

    `formula` is a Python expression over the keys of `inputs` and FORMULA_FUNCTIONS. A figure that
    has one is made by `calculated`, and a workbook's live formulas are made from it. A figure
    that no formula gives, such as a simulated time, has only `inputs` and a `note`.
    """

    name: Label
    symbol: Label
    value: float
    unit: Label | None
    formula: str
    inputs: Mapping[str, "Figure"]
    source: Label | None
    decimals: int | None
    note: Label | None
    place: Place | None
    """Where it was entered, if it is an input."""
    rivals: tuple["Figure", ...]
    """The figures among which this is the least. `formula` is the winner's; a live one is MIN."""

    def __init__(
        self,
        name: Label,
        symbol: Label,
        value: float,
        unit: Label | None = None,
        formula: str = "",
        inputs: Mapping[str, "Figure"] = _NO_INPUTS,
        source: Label | None = None,
        decimals: int | None = None,
        note: Label | None = None,
        place: Place | None = None,
        rivals: tuple["Figure", ...] = (),
    ) -> None:
        # A long line makes tens of thousands of figures, and a frozen dataclass's own __init__ is
        # several times slower than plain assignment. So the figure is unfrozen while it is filled.
        frozen = type(self)
        object.__setattr__(self, "__class__", _Unfrozen)
        draft: Any = self
        draft.name = name
        draft.symbol = symbol
        draft.value = value
        draft.unit = unit
        draft.formula = formula
        draft.inputs = inputs if type(inputs) is FrozenDict else FrozenDict(inputs)
        draft.source = source
        draft.decimals = decimals
        draft.note = note
        draft.place = place
        draft.rivals = rivals
        draft.__class__ = frozen

    def __float__(self) -> float:
        return float(self.value)

    def digits(self) -> str:
        return format_number(self.value, self.decimals)

    def with_unit(self) -> str:
        return f"{self.digits()} {self.unit}" if self.unit else self.digits()

    def symbolic(self) -> str:
        """The formula in symbols: "B / T". An underscore starts a subscript."""
        return self._spelled(lambda figure: str(figure.symbol or figure.name))

    def substituted(self) -> str:
        """The formula with the numbers put in: "1283.4 / 72"."""
        return self._spelled(
            lambda figure: format_number(figure.value).join("()" if figure.value < 0 else ("", ""))
        )

    def equation(self) -> str:
        """ "N = B / T = 1283.4 / 72 = 17.83 pairs/day", with no step said twice."""
        steps = [str(self.symbol), self.symbolic(), self.substituted()]
        steps = [step for step in dict.fromkeys(steps) if step and step != self.digits()]
        return " = ".join([*steps, self.with_unit()])

    def _spelled(self, spell: Callable[["Figure"], str]) -> str:
        terms = self.formula.split(" + ")
        if len(terms) > _MOST_TERMS_SPELLED:
            terms[_MOST_TERMS_SPELLED // 2 : -2] = ["…"]
        # Arguments part with a semicolon, since the comma is a decimal mark.
        text = " + ".join(terms).replace(",", ";").replace("**", "^").replace("*", "·")
        text = re.sub(r"\d+\.\d+", lambda m: _constant(m[0]), text.replace("-", "−"))
        return FORMULA_NAME.sub(
            lambda m: spell(self.inputs[m[0]]) if m[0] in self.inputs else _function(m[0]), text
        )


class _Unfrozen:
    __slots__ = tuple(Figure.__annotations__)


def _constant(digits: str) -> str:
    return format_number(float(digits), len(digits.partition(".")[2]))


def _function(name: str) -> str:
    words = {"floor": tr("round down"), "ceil": tr("round up"), "sqrt": "√"}
    return str(words.get(name, name))


def calculated(
    name: Label,
    symbol: Label,
    unit: Label | None,
    formula: str,
    inputs: Mapping[str, Figure],
    source: Label | None = None,
    decimals: int | None = None,
    note: Label | None = None,
) -> Figure:
    """The figure that a formula gives, so that its value and its working cannot differ."""
    value = compiled(formula, "value")(inputs)
    return Figure(name, symbol, value, unit, formula, inputs, source, decimals, note)


def total(
    name: Label,
    symbol: Label,
    unit: Label | None,
    terms: Sequence[Figure],
    source: Label | None = None,
    decimals: int | None = None,
) -> Figure:
    """The sum of the terms, or 0 of none. Many are added up in parts."""
    if not terms:
        return Figure(name, symbol, 0.0, unit, source=source, decimals=decimals)
    if len(terms) > _MOST_TERMS_ADDED:
        parts = [
            total(tr("Part {number}", number=n), f"Σ_{n}", unit, terms[at : at + _MOST_TERMS_ADDED])
            for n, at in enumerate(range(0, len(terms), _MOST_TERMS_ADDED), 1)
        ]
        return total(name, symbol, unit, parts, source, decimals)
    inputs = FrozenDict(zip(_TERM_NAMES, terms, strict=False))
    return calculated(name, symbol, unit, " + ".join(inputs), inputs, source, decimals)


def value_with(figure: Figure, changed: Figure, value: float) -> float:
    """What the figure's formulas would give if `changed`, which it rests on, had this value."""
    if figure is changed:
        return value
    if not figure.formula:
        return figure.value
    values = {key: value_with(source, changed, value) for key, source in figure.inputs.items()}
    return evaluate(figure.formula, values)


def given(
    record: Record,
    name: str,
    place: Place | None = None,
    label: Label | None = None,
    symbol: Label | None = None,
    unit: Label | None = None,
) -> Figure:
    """An input as a figure: a group's setting, or with `place` a cell of a row.

    Its label, symbol and unit are the field's own, unless others are passed.
    """
    declared = fields_of(type(record))[name]
    about, value = declared.about, getattr(record, name)
    source = DEFAULT if value == declared.default else ENTERED
    label, symbol, unit = label or about.label, symbol or about.symbol, unit or about.unit
    return Figure(
        label,
        symbol,
        value,
        unit,
        "",
        _NO_INPUTS,
        source,
        None,
        None,
        place or _setting_place(name),
    )


def cell(table_key: str, index: int, row: Record, name: str) -> Figure:
    """The input in a table's row as a figure. The cell must not be empty."""
    return given(row, name, Place(table_key, index, name))


def qualified(figure: Figure, whose: Label) -> Figure:
    """The figure with its owner in its name: "Mass: 2TE10M"."""
    return replace(figure, name=joined((figure.name, whose), ": "))


def value_of(figure: Figure | None) -> float | None:
    """For JSON, where a figure that lacks an input is null."""
    return figure.value if figure else None


def least_of(figures: Sequence[Figure]) -> Figure:
    """The least figure, the first of any that tie, with its own working and the rest as rivals."""
    least = min(figure.value for figure in figures)
    winner = next(figure for figure in figures if figure.value <= least + TOLERANCE)
    return replace(winner, rivals=tuple(figures))


def walk(figures: Iterable[Figure]) -> Iterator[Figure]:
    """Every figure once, each after all that it rests on."""
    seen: set[Figure] = set()

    def visit(figure: Figure) -> Iterator[Figure]:
        if figure not in seen:
            seen.add(figure)
            for source in figure.inputs.values():
                yield from visit(source)
            yield figure

    for figure in figures:
        yield from visit(figure)
