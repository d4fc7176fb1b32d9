"""A formula is one expression. It gives the value, the working and the spreadsheet's formula.

The expression is Python text over the names of a figure's inputs and FORMULA_FUNCTIONS. A published
formula is a plain function, which searches call at full speed; `expression_of` spells it.
"""

import ast
import math
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from types import CodeType, FunctionType, MappingProxyType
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
_NAMESPACE = {"__builtins__": {}, **FORMULA_FUNCTIONS}


def evaluate(expression: str, values: Mapping[str, float]) -> float:
    """The expression's value. Expressions are our own text: a user's words never enter one."""
    value: float = eval(_compiled(expression), _NAMESPACE, values)
    return value


@lru_cache(maxsize=1024)
def _compiled(expression: str) -> CodeType:
    return compile(expression, "<formula>", "eval")


@lru_cache(maxsize=1024)
def expression_of(formula: Callable[..., float], *arguments: str | float) -> str:
    """What a plain function does to its arguments, which are names, expressions or numbers.

    `expression_of(usable_min, "window", "alpha")` is "(1440 - window) * alpha". The function may
    use arithmetic, `min`, `max`, `sqrt`, `round_down`, `round_up` and others of its module, and
    may not branch on an argument.
    """
    spelling = {name: partial(_call, name) for name in ("min", "max", "sqrt")}
    spelling |= {"round_down": partial(_call, "floor"), "round_up": partial(_call, "ceil")}
    namespace: dict[str, Any] = {**formula.__globals__, **spelling}
    for name, found in formula.__globals__.items():
        if isinstance(found, FunctionType) and found.__module__ == formula.__module__:
            namespace[name] = FunctionType(found.__code__, namespace, name, found.__defaults__)
    terms = (_Term(ast.parse(str(argument), mode="eval").body) for argument in arguments)
    return ast.unparse(_node(namespace[formula.__name__](*terms)))


def _node(operand: "_Term | float") -> ast.expr:
    return operand.node if isinstance(operand, _Term) else ast.Constant(operand)


def _call(name: str, *operands: "_Term | float") -> "_Term":
    return _Term(ast.Call(ast.Name(name), [_node(operand) for operand in operands], []))


_Operation = Callable[["_Term", "_Term | float"], "_Term"]


def _both_ways(operator: ast.operator) -> tuple[_Operation, _Operation]:
    return (
        lambda term, other: _Term(ast.BinOp(term.node, operator, _node(other))),
        lambda term, other: _Term(ast.BinOp(_node(other), operator, term.node)),
    )


class _Term:
    """Stands in for a number, and records what is done to it."""

    def __init__(self, node: ast.expr) -> None:
        self.node = node

    __add__, __radd__ = _both_ways(ast.Add())
    __sub__, __rsub__ = _both_ways(ast.Sub())
    __mul__, __rmul__ = _both_ways(ast.Mult())
    __truediv__, __rtruediv__ = _both_ways(ast.Div())
    __pow__, __rpow__ = _both_ways(ast.Pow())

    def __neg__(self) -> "_Term":
        return _Term(ast.UnaryOp(ast.USub(), self.node))

    def __bool__(self) -> NoReturn:
        raise TypeError("a formula that branches on its argument has no one expression")
