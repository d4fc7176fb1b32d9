"""Writes a formula in notation, with brackets only where they are needed."""

from collections.abc import Mapping

from railcap_engine.i18n import format_number
from railcap_engine.reports.typesetting.digits import needed_decimals
from railcap_engine.reports.typesetting.formula import Formula, Operation, operands_of
from railcap_engine.reports.typesetting.notation import (
    MINUS,
    PLUS,
    SEMICOLON,
    TIMES,
    Bracketed,
    Fraction,
    Notation,
    Phrase,
    Power,
    Root,
    Summation,
    Symbol,
    Word,
    phrase,
)

FUNCTION_BRACKETS = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_CONSTANT_DECIMALS = 10


def written(formula: Formula, inputs: Mapping[str, Notation]) -> Notation:
    """The formula with each input as `inputs` has it: a symbol, or a number."""
    if isinstance(formula, str):
        return inputs[formula]
    if not isinstance(formula, Operation):
        return Word(format_number(formula, needed_decimals(formula, _CONSTANT_DECIMALS)))
    if formula.kind == "+":
        return _sum(formula, inputs)
    operands = [written(operand, inputs) for operand in formula.operands]
    first = operands[0]
    match formula.kind:
        case "-":
            return phrase([Word(MINUS.text), as_factor(first)])
        case "*":
            # Σ would take in the factors after it.
            closed = [Bracketed(f) if isinstance(f, Summation) else f for f in operands[:-1]]
            return phrase(map(as_factor, [*closed, operands[-1]]), TIMES)
        case "/":
            return Fraction(*operands)
        case "**":
            is_single = isinstance(first, Symbol | Word | Bracketed) and not _is_negative(first)
            return Power(first if is_single else Bracketed(first), operands[1])
        case "sqrt":
            return Root(first)
        case function if function in FUNCTION_BRACKETS:
            return Bracketed(first, FUNCTION_BRACKETS[function])
    if len(set(operands)) == 1:  # the least of equals
        return first
    return phrase([Word(formula.kind), Bracketed(phrase(operands, SEMICOLON))])


def _sum(formula: Operation, inputs: Mapping[str, Notation]) -> Notation:
    parts = [written(formula.operands[0], inputs)]
    for term in formula.operands[1:]:
        subtracted = operands_of(term, "-")
        parts += [MINUS if subtracted else PLUS]
        parts += [as_factor(written(subtracted[0] if subtracted else term, inputs))]
    return phrase(parts)


def as_factor(notation: Notation) -> Notation:
    """In brackets, if it is a sum or begins with a minus."""
    is_sum = isinstance(notation, Phrase) and any(p in (PLUS, MINUS) for p in notation.parts)
    return Bracketed(notation) if is_sum or _is_negative(notation) else notation


def _is_negative(notation: Notation) -> bool:
    first = notation.parts[0] if isinstance(notation, Phrase) else notation
    return isinstance(first, Word) and first.text.startswith(MINUS.text)
