"""A figure's expression, read into the shapes in which it is written: sums, products, fractions."""

import ast
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeAlias

from railcap_engine.expressions import (
    FORMULA_FUNCTIONS,
    TOLERANCE,
    syntax_tree,
    with_flat_sums,
)


@dataclass(frozen=True, slots=True)
class Operation:
    kind: str
    """A function's name, "+", "*", "/", "**", or "-" with one operand."""
    operands: tuple["Formula", ...]


Formula: TypeAlias = Operation | str | float
"""A string is an input's key."""

ROUNDINGS = ("floor", "ceil")


@lru_cache(maxsize=1024)
def read_formula(expression: str) -> Formula:
    return _read(syntax_tree(with_flat_sums(expression)))


def _read(node: ast.expr) -> Formula:
    match node:
        case ast.Name(key):
            return key
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.UnaryOp(sign, operand):
            return _signed(sign, operand)
        case ast.BinOp(_, ast.Add() | ast.Sub(), _):
            terms = []
            while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
                terms.append(_signed(node.op, node.right))
                node = node.left
            return Operation("+", (_read(node), *reversed(terms)))
        case ast.BinOp(left, ast.Div(), right):
            top, bottom = _read(left), _read(right)
            if inner := operands_of(top, "/"):  # a / b / c has one bar
                top, bottom = inner[0], _product(inner[1], bottom)
            return Operation("/", (top, bottom))
        case ast.BinOp(left, ast.Mult(), right):
            return _product(_read(left), _read(right))
        case ast.BinOp(left, ast.Pow(), right):
            return Operation("**", (_read(left), _read(right)))
        case ast.Call(ast.Name("sum"), [ast.Tuple(parts)]):
            return Operation("+", tuple(map(_read, parts)))
        case ast.Call(ast.Name(function), arguments):
            return Operation(function, tuple(map(_read, arguments)))
    raise ValueError(f"no notation for {ast.unparse(node)}")


def _signed(sign: ast.AST, operand: ast.expr) -> Formula:
    read = _read(operand)
    return Operation("-", (read,)) if isinstance(sign, ast.Sub | ast.USub) else read


def _product(*factors: Formula) -> Operation:
    return Operation("*", tuple(f for one in factors for f in operands_of(one, "*") or (one,)))


def operands_of(formula: Formula, *kinds: str) -> tuple[Formula, ...]:
    """Empty unless the formula is an operation of one of these kinds."""
    return formula.operands if isinstance(formula, Operation) and formula.kind in kinds else ()


def parts_of(formula: Formula) -> Iterator[Formula]:
    """The formula and all that it holds, in the order of reading."""
    yield formula
    for operand in formula.operands if isinstance(formula, Operation) else ():
        yield from parts_of(operand)


def keys_in(formula: Formula) -> list[str]:
    return [part for part in parts_of(formula) if isinstance(part, str)]


def worked_out(formula: Formula, values: Mapping[str, float]) -> float:
    """What a reader gets by doing the written arithmetic with these numbers."""
    if not isinstance(formula, Operation):
        return values[formula] if isinstance(formula, str) else formula
    operands = [worked_out(operand, values) for operand in formula.operands]
    match formula.kind:
        case "+":
            return math.fsum(operands)
        case "-":
            return -operands[0]
        case "*":
            return math.prod(operands)
        case "/":
            return operands[0] / operands[1]
        case "**":
            return math.pow(*operands)
    return FORMULA_FUNCTIONS[formula.kind](*operands)


def without_idle_guards(formula: Formula, values: Mapping[str, float]) -> Formula:
    """Less each fixed bound that does not bind, and each rounding of an input that is whole."""
    if not isinstance(formula, Operation):
        return formula
    operands = tuple(without_idle_guards(operand, values) for operand in formula.operands)
    formula = replace(formula, operands=operands)
    is_guard = _bounded(formula) is not None
    if is_guard or (formula.kind in ROUNDINGS and isinstance(operands[0], str)):
        inner = next(operand for operand in operands if not isinstance(operand, float))
        if abs(worked_out(inner, values) - worked_out(formula, values)) <= TOLERANCE:
            return inner
    return formula


def _bounded(formula: Formula) -> Formula | None:
    """The x of max(0, x) or min(x, 1)."""
    operands = operands_of(formula, "min", "max")
    varying = [operand for operand in operands if not isinstance(operand, float)]
    return varying[0] if len(varying) == 1 < len(operands) else None


def before_adoption(formula: Formula) -> Formula:
    """The formula less its last rounding or bound, which a statement tells in words."""
    if (bounded := _bounded(formula)) is not None:
        return before_adoption(bounded)
    match formula:
        case Operation("floor", (Operation("+", (nearest, 0.5)),)):
            return nearest
        case Operation("floor" | "ceil", (rounded,)):
            return rounded
        case Operation(
            "*", (step, Operation("floor" | "ceil", (Operation("/", (rounded, divisor)),)))
        ) if step == divisor:
            return rounded
    return formula
