"""A formula is one expression. It gives the value, the working and the spreadsheet's formula.

The expression is Python text over the names of a figure's inputs and FORMULA_FUNCTIONS. A published
formula is a plain function, which searches call at full speed; `expression_of` spells it.
"""

import ast
import math
import re
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from types import FunctionType, MappingProxyType
from typing import Any, NoReturn

TOLERANCE = 1e-9
"""Floating point must not turn 17.0 into 16 pairs, nor break a tie."""


def round_down(value: float) -> int:
    return math.floor(value + TOLERANCE)


def round_up(value: float) -> int:
    return math.ceil(value - TOLERANCE)


FORMULA_FUNCTIONS: Mapping[str, Callable[..., float]] = MappingProxyType(
    {"min": min, "max": max, "abs": abs, "sqrt": math.sqrt, "floor": round_down, "ceil": round_up}
)
FORMULA_NAME = re.compile(r"\b[A-Za-z_]\w*\b")

_NAMESPACE = {"__builtins__": {}, "sum": sum, **FORMULA_FUNCTIONS}
_NOT_INPUTS = frozenset({*_NAMESPACE, "if", "else"})
_LONGEST_CHAIN = 200  # of additions; Python's compiler recurses once for each
_INNERMOST_BRACKETS = re.compile(r"\([^()]*\)")
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_POWERS_OF_TEN = {10**exponent: f"10**{exponent}" for exponent in range(4, 10)}


def evaluate(expression: str, values: Mapping[str, float]) -> float:
    """The expression's value. Expressions are our own text: a user's words never enter one."""
    return compiled(expression)(values)


@lru_cache(maxsize=1024)
def compiled(expression: str, attribute: str = "") -> Callable[[Mapping[str, Any]], float]:
    """The expression as a function of its inputs by name: numbers, or holders of `attribute`."""
    suffix = f".{attribute}" if attribute else ""
    body = FORMULA_NAME.sub(
        lambda name: name[0] if name[0] in _NOT_INPUTS else f"inputs[{name[0]!r}]{suffix}",
        with_flat_sums(expression),
    )
    function: Callable[[Mapping[str, Any]], float] = eval(f"lambda inputs: {body}", _NAMESPACE)
    return function


def with_flat_sums(expression: str) -> str:
    """Each very long "a + b - c" as "sum((a, +b, -c))", which compiles at any length."""
    if expression.count(" ") < _LONGEST_CHAIN:
        return expression

    def added(terms: list[str]) -> str:
        return f"sum(({','.join(terms)}))" if len(terms) > _LONGEST_CHAIN else "".join(terms)

    open_sums = [[""]]
    for piece in re.split(r"([(),]| [+-] )", expression):
        if piece in (")", ","):
            closed = added(open_sums.pop())
            open_sums[-1][-1] += closed
        if piece in (" + ", " - "):
            open_sums[-1].append("")
        open_sums[-1][-1] += piece
        if piece in ("(", ","):
            open_sums.append([""])
    return added(open_sums[0])


def syntax_tree(expression: str) -> ast.expr:
    """The expression's tree, for writing it in another notation. It is the caller's own.

    Raises RecursionError for a sum of thousands of terms.
    """
    return ast.parse(expression.strip(), mode="eval").body


@lru_cache(maxsize=1024, typed=True)
def expression_of(formula: Callable[..., float], *arguments: str | float) -> str:
    """What a plain function does to its arguments, which are names, expressions or numbers.

    `expression_of(usable_min, "window", "alpha")` is "(1440 - window) * alpha". The function may
    use arithmetic, FORMULA_FUNCTIONS under their Python names and other functions of its module,
    and may not branch on an argument. Brackets keep its order of operations, so the expression
    gives the same value to the last digit.
    """
    spelling = {name: partial(_call, name) for name in ("min", "max", "abs", "sqrt")}
    spelling |= {"round_down": partial(_call, "floor"), "round_up": partial(_call, "ceil")}
    namespace: dict[str, Any] = {**formula.__globals__, **spelling}
    for name, found in formula.__globals__.items():
        if isinstance(found, FunctionType) and found.__module__ == formula.__module__:
            namespace[name] = _with_globals(found, namespace)
    return _term(_with_globals(formula, namespace)(*map(_term, arguments))).text


def _with_globals(function: Any, namespace: dict[str, Any]) -> FunctionType:
    return FunctionType(
        function.__code__, namespace, None, function.__defaults__, function.__closure__
    )


def _term(operand: "_Term | str | float") -> "_Term":
    if isinstance(operand, _Term):
        return operand
    if operand in _POWERS_OF_TEN:
        return _Term(_POWERS_OF_TEN[operand], _POWER)
    text = outside = str(operand)
    while "(" in outside and (shorter := _INNERMOST_BRACKETS.sub("x", outside)) != outside:
        outside = shorter
    if re.search("[-+]", outside):
        return _Term(text, _SUM)
    return _Term(text, _PRODUCT if re.search("[*/]", outside) else _ATOM)


def _call(name: str, *operands: "_Term | float") -> "_Term":
    return _Term(f"{name}({', '.join(_term(operand).text for operand in operands)})", _ATOM)


_Operation = Callable[["_Term", "_Term | float"], "_Term"]


def _both_ways(sign: str, binding: int) -> tuple[_Operation, _Operation]:
    def apply(left: "_Term | float", right: "_Term | float") -> "_Term":
        first = _term(left).bracketed_below(_ATOM if binding == _POWER else binding)
        return _Term(first + sign + _term(right).bracketed_below(binding + 1), binding)

    return apply, lambda term, other: apply(other, term)


class _Term:
    """Stands in for a number, and writes down what is done to it."""

    def __init__(self, text: str, binding: int) -> None:
        self.text, self.binding = text, binding

    def bracketed_below(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    __add__, __radd__ = _both_ways(" + ", _SUM)
    __sub__, __rsub__ = _both_ways(" - ", _SUM)
    __mul__, __rmul__ = _both_ways(" * ", _PRODUCT)
    __truediv__, __rtruediv__ = _both_ways(" / ", _PRODUCT)
    __pow__, __rpow__ = _both_ways("**", _POWER)

    def __neg__(self) -> "_Term":
        return _Term(f"-{self.bracketed_below(_ATOM)}", _SUM)

    def _refuse(self, *_other: object) -> NoReturn:
        raise TypeError("a formula that branches on its argument has no one expression")

    __bool__ = __eq__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
