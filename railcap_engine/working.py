"""A number that carries its working: the formula, the numbers put in, and the source."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from railcap_engine.expressions import TOLERANCE, evaluate
from railcap_engine.i18n import Label, format_number, tr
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
FORMULA_NAME = re.compile(r"\b[A-Za-z_]\w*\b")


@dataclass(slots=True, eq=False)
class Figure:
    """A value with its working.

    `formula` is a Python expression over the keys of `inputs` and FORMULA_FUNCTIONS. It must give
    `value`: a workbook's live formulas are made from it, and a test evaluates every one. A figure
    that no formula gives, such as a simulated time, has only `inputs` and a `note`.
    """

    name: Label
    symbol: Label
    value: float
    unit: Label | None = None
    formula: str = ""
    inputs: Mapping[str, "Figure"] = field(default_factory=dict)
    source: Label | None = None
    decimals: int | None = None
    note: Label | None = None
    place: Place | None = None
    """Where it was entered, if it is an input."""
    rivals: tuple["Figure", ...] = ()
    """The figures among which this is the least. `formula` is the winner's; a live one is MIN."""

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
    value = evaluate(formula, {key: figure.value for key, figure in inputs.items()})
    return Figure(name, symbol, value, unit, formula, inputs, source, decimals, note)


def given(record: Record, name: str, place: Place | None = None) -> Figure:
    """An input as a figure: a group's setting, or with `place` a cell of a row."""
    declared = fields_of(type(record))[name]
    about, value = declared.about, getattr(record, name)
    source = DEFAULT if value == declared.default else ENTERED
    return Figure(
        about.label, about.symbol, value, about.unit, source=source, place=place or Place(name)
    )


def cell(table_key: str, index: int, row: Record, name: str) -> Figure:
    """The input in a table's row as a figure. The cell must not be empty."""
    return given(row, name, Place(table_key, index, name))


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
