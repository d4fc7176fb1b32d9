"""Statements as plain text, for the terminal and the clipboard."""

from collections.abc import Callable, Iterator

from railcap_engine.i18n import Label, Text
from railcap_engine.reports.typesetting.notation import (
    SEMICOLON,
    TIMES,
    Bracketed,
    Fraction,
    Notation,
    Phrase,
    Power,
    Root,
    Sign,
    Summation,
    Symbol,
    Word,
)
from railcap_engine.reports.typesetting.statement import Meaning, Statement, TermTable
from railcap_engine.reports.typesetting.writing import as_factor

Cite = Callable[[Label], str]
"""Words a source for the reader: `str`, or a document's own "[2]"."""


def notation_text(notation: Notation) -> str:
    match notation:
        case Word(text):
            return text
        case Symbol():
            return str(notation)
        case Sign(text):
            return f"{text} " if notation == SEMICOLON else f" {text} "
        case Phrase(parts):
            return "".join(
                _enclosed(part)
                if isinstance(part, Fraction) and TIMES in parts[at + 1 : at + 2]
                else notation_text(part)
                for at, part in enumerate(parts)
            )
        case Fraction(top, bottom):
            numerator = (
                _enclosed(top) if isinstance(top, Summation) else notation_text(as_factor(top))
            )
            return f"{numerator} / {_enclosed(bottom)}"
        case Power(base, exponent):
            return f"{notation_text(base)}^{_enclosed(exponent)}"
        case Root(radicand):
            return f"√({notation_text(radicand)})"
        case Bracketed(inner, brackets):
            return brackets[0] + notation_text(inner) + brackets[1]
        case Summation(term):
            return f"Σ {notation_text(term)}"


def _enclosed(notation: Notation) -> str:
    has_signs = isinstance(notation, Phrase) and any(isinstance(p, Sign) for p in notation.parts)
    is_compound = has_signs or isinstance(notation, Fraction | Summation)
    return notation_text(Bracketed(notation) if is_compound else as_factor(notation))


def title_text(statement: Statement, cite: Cite = str) -> str:
    """The figure's name, with its source."""
    return _cited(statement.name, statement.source, cite)


def meaning_text(meaning: Meaning, cite: Cite = str) -> str:
    """What follows the symbol and its dash: "reliability, 0.93 (assumed)"."""
    words = ", ".join(filter(None, (running_name(meaning), meaning.value)))
    return _cited(words, meaning.origin, cite)


def running_name(meaning: Meaning) -> str:
    """A name inside a sentence: with a small letter, unless it opens with an abbreviation, or
    with the user's own words, as a station's name does in Uzbek."""
    name = meaning.name
    first_word = name.partition(" ")[0].rstrip(":,")
    is_common = first_word.istitle() and first_word[1:].islower()
    own = _users_words(meaning.figure.name) if meaning.figure else ()
    return name[0].lower() + name[1:] if is_common and not name.startswith(tuple(own)) else name


def _users_words(label: object) -> Iterator[str]:
    """The names that were put into a message of ours."""
    for _, value in label.values if isinstance(label, Text) else ():
        if isinstance(value, str) and value:
            yield value
        yield from _users_words(value)


def _cited(text: str, source: Label | None, cite: Cite) -> str:
    words = cite(source) if source else ""
    if not words:
        return text
    return f"{text} {words}" if words.startswith("[") else f"{text} ({words})"


def where_lines(statement: Statement, cite: Cite = str) -> Iterator[tuple[str, Notation, str]]:
    """For each line of the list: "where" or nothing, the symbol, and the punctuated rest."""
    for number, meaning in enumerate(statement.where, 1):
        text = meaning_text(meaning, cite)
        text = f"{text.removesuffix('.')}." if number == len(statement.where) else f"{text};"
        yield (statement.where_word if number == 1 else ""), meaning.symbol, text


def statement_text(statement: Statement) -> str:
    lines = [notation_text(statement.equation)]
    lines += [str(statement.figure.note)] if statement.figure.note else []
    indent = len(statement.where_word)
    for word, symbol, text in where_lines(statement):
        lines.append(f"{word:{indent}} {notation_text(symbol)} — {text}")
    for table in statement.tables:
        lines += _table_lines(table)
    return "\n  ".join([title_text(statement), *lines])


def _table_lines(table: TermTable) -> Iterator[str]:
    rows = [("", *map(notation_text, table.headings))]
    rows += [(term.name, *term.numbers) for term in (*table.terms, table.total) if term]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *numbers in rows:
        yield "  ".join(["", name.ljust(widths[0]), *map(str.rjust, numbers, widths[1:])])
