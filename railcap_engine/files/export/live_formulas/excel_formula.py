"""A figure's Python formula as a spreadsheet's."""

import ast
from collections.abc import Mapping, Sequence
from functools import lru_cache

from railcap_engine.expressions import TOLERANCE, syntax_tree
from railcap_engine.files.export.workbook.book import Address, runs

SLACK = f"{TOLERANCE:.0E}"

_LONGEST_FORMULA = 8000
_MOST_ARGUMENTS = 250
_SHORTEST_SUM = 5  # a shorter one reads better written out

# Excel's precedence is Python's, except that there -2^2 is 4 and 2^3^2 is 64.
_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_OPERATORS: dict[type[ast.AST], tuple[str, int]] = {
    ast.Add: ("+", _SUM),
    ast.Sub: ("-", _SUM),
    ast.Mult: ("*", _PRODUCT),
    ast.Div: ("/", _PRODUCT),
    ast.Pow: ("^", _POWER),
    ast.Lt: ("<", _COMPARISON),
    ast.LtE: ("<=", _COMPARISON),
    ast.Gt: (">", _COMPARISON),
    ast.GtE: (">=", _COMPARISON),
    ast.Eq: ("=", _COMPARISON),
    ast.NotEq: ("<>", _COMPARISON),
}
_FUNCTIONS = {
    "min": "MIN({})",
    "max": "MAX({})",
    "abs": "ABS({})",
    "sqrt": "SQRT({})",
    "floor": f"INT({{}}+{SLACK})",
    "ceil": f"(-INT({SLACK}-({{}})))",
}


class _Unwritable(Exception):
    """A spreadsheet has no such formula."""


def spreadsheet_formula(formula: str, cells: Mapping[str, Address], sheet: str) -> str | None:
    """The formula over the cells of its inputs, for a cell on `sheet`; None if it cannot be."""
    terms = [term.strip() for term in formula.split("+")]
    if len(terms) >= _SHORTEST_SUM and all(term in cells for term in terms):
        return over_cells("SUM", [cells[term] for term in terms], sheet)
    try:
        pattern = _pattern(formula)
    except (_Unwritable, RecursionError):
        return None
    return _fitting(pattern.format_map({n: cell.seen_from(sheet) for n, cell in cells.items()}))


def over_cells(function: str, cells: Sequence[Address], sheet: str) -> str | None:
    """MIN or SUM of any number of cells."""
    parts = [first.seen_from(sheet, last) for first, last in runs(cells)]
    while len(parts) > _MOST_ARGUMENTS:
        parts = [f"{function}({','.join(parts[:_MOST_ARGUMENTS])})", *parts[_MOST_ARGUMENTS:]]
    return _fitting(f"{function}({','.join(parts)})")


def _fitting(formula: str) -> str | None:
    return formula if len(formula) <= _LONGEST_FORMULA else None


@lru_cache(maxsize=1024)
def _pattern(formula: str) -> str:
    """The spreadsheet's formula with each input's name in braces."""
    return _spelled(syntax_tree(formula), _COMPARISON)


def _spelled(node: ast.expr, least: int) -> str:
    """The node, in brackets if it binds more loosely than `least`."""
    text, binding = _spelling(node)
    return text if binding >= least else f"({text})"


def _spelling(node: ast.expr) -> tuple[str, int]:
    match node:
        case ast.Name():
            return f"{{{node.id}}}", _ATOM
        case ast.Constant(value=int() | float() as number):
            return repr(number).upper(), _ATOM
        case ast.UnaryOp(op=ast.USub()):
            return f"-{_spelled(node.operand, _ATOM)}", _SUM
        case ast.UnaryOp(op=ast.UAdd()):
            return _spelling(node.operand)
        case (
            ast.BinOp(left=left, op=operator, right=right)
            | ast.Compare(left=left, ops=[operator], comparators=[right])
        ) if type(operator) in _OPERATORS:
            sign, binding = _OPERATORS[type(operator)]
            return _spelled(left, binding) + sign + _spelled(right, binding + 1), binding
        case ast.IfExp():
            return f"IF({_arguments([node.test, node.body, node.orelse])})", _ATOM
        case ast.Call(func=ast.Name(id=name)) if name in _FUNCTIONS:
            return _FUNCTIONS[name].format(_arguments(node.args)), _ATOM
    raise _Unwritable


def _arguments(nodes: Sequence[ast.expr]) -> str:
    if len(nodes) > _MOST_ARGUMENTS:
        raise _Unwritable
    return ",".join(_spelled(node, _COMPARISON) for node in nodes)
