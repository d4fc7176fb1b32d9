"""Notation as Word's own equations (OMML), which stay editable."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from railcap_engine.files.export.word.markup import Element, element, literal, run, writable
from railcap_engine.reports.typesetting.notation import (
    BREAKS,
    SEMICOLON,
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
    cut_before,
    is_italic,
    phrase,
)
from railcap_engine.reports.typesetting.plain_text import notation_text

_LETTER_MM = 2.0  # a little over the mean, in the body's type
_SCRIPT_SHARE = 0.75
_NUMBER = re.compile(r"\d[\d.,\u00a0]*")


def equation_lines(notation: Notation, width_mm: float) -> list[Element]:
    """A displayed equation for each line. Word could break a long one, but Writer does not."""
    parts = notation.parts if isinstance(notation, Phrase) else (notation,)
    room = width_mm / _LETTER_MM
    lines: list[list[Notation]] = [[]]
    for stretch in _stretches(parts, room):
        sign, line = stretch[0], lines[-1]
        if isinstance(sign, Sign) and _letters(phrase([*line, *stretch])) > room:
            # As text: to Writer a sign with nothing on one side is an error.
            line.append(Word(notation_text(sign).rstrip()))
            repeated = [] if sign == SEMICOLON else [Word(f"{sign.text} ")]
            lines.append([*repeated, *stretch[1:]])
        else:
            line += stretch
    return [element("m:oMathPara", _holder("m:oMath", phrase(line))) for line in lines]


def _stretches(parts: Sequence[Notation], room: float, level: int = 0) -> Iterator[list[Notation]]:
    for stretch in cut_before(parts, BREAKS[level]):
        if _letters(phrase(stretch)) > room and level + 1 < len(BREAKS):
            yield from _stretches(stretch, room, level + 1)
        else:
            yield stretch


def _letters(notation: Notation) -> float:
    """About how wide it is."""
    match notation:
        case Symbol(letters, subscript):
            return 1.3 * len(letters) + _SCRIPT_SHARE * len(subscript)
        case Phrase(parts):
            return sum(map(_letters, parts))
        case Fraction(top, bottom):
            return max(_letters(top), _letters(bottom)) + 1
        case Root(inner) | Bracketed(inner) | Summation(inner) | Power(inner):
            return _letters(inner) + 2
        case Sign():
            return 2.2
        case Word(text):
            return len(text)


def _holder(tag: str, notation: Notation) -> Element:
    return element(tag, *_math(notation))


def _math(notation: Notation) -> list[Element]:
    match notation:
        case Word(text):
            return [_math_run(text, False) if _NUMBER.fullmatch(text) else _text_run(text)]
        case Sign(text):
            is_text = notation == SEMICOLON
            return [_text_run(f"{text} ") if is_text else element("m:r", literal("m:t", text))]
        case Symbol(letters, ""):
            runs = groupby(letters, is_italic)
            return [_math_run("".join(some), sloped) for sloped, some in runs]
        case Symbol(letters, subscript):
            base, lowered = _holder("m:e", Symbol(letters)), element("m:sub", _text_run(subscript))
            return [element("m:sSub", base, lowered)]
        case Phrase(parts):
            return [made for part in parts for made in _math(part)]
        case Fraction(top, bottom):
            return [element("m:f", _holder("m:num", top), _holder("m:den", bottom))]
        case Power(base, exponent):
            return [element("m:sSup", _holder("m:e", base), _holder("m:sup", exponent))]
        case Root(radicand):
            square = element("m:radPr", element("m:degHide", val=1))
            return [element("m:rad", square, element("m:deg"), _holder("m:e", radicand))]
        case Bracketed(inner, brackets):
            ends = element("m:begChr", val=brackets[0]), element("m:endChr", val=brackets[1])
            return [element("m:d", element("m:dPr", *ends), _holder("m:e", inner))]
        case Summation(term):
            no_limits = element("m:subHide", val=1), element("m:supHide", val=1)
            sign = element("m:naryPr", element("m:chr", val="∑"), *no_limits)
            return [
                element("m:nary", sign, element("m:sub"), element("m:sup"), _holder("m:e", term))
            ]
    raise TypeError(notation)


def _math_run(text: str, is_sloped: bool) -> Element:
    """Not as text, which Writer would set at the left end of a fraction's bar."""
    plain = None if is_sloped else element("m:rPr", element("m:sty", val="p"))
    return element("m:r", plain, literal("m:t", writable(text)))


def _text_run(text: str) -> Element:
    return element("m:r", element("m:rPr", element("m:nor")), literal("m:t", writable(text)))


def symbol_runs(notation: Notation) -> list[Element]:
    """A symbol or a short product in a line of ordinary text."""
    match notation:
        case Symbol(letters, subscript):
            runs = [
                run("".join(some), element("w:i") if sloped else None)
                for sloped, some in groupby(letters, is_italic)
            ]
            lowered = element("w:vertAlign", val="subscript")
            return [*runs, run(subscript, lowered)] if subscript else runs
        case Phrase(parts):
            return [made for part in parts for made in symbol_runs(part)]
        case Bracketed(inner, brackets):
            return [run(brackets[0]), *symbol_runs(inner), run(brackets[1])]
    return [run(notation_text(notation))]
