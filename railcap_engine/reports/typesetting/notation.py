"""Mathematical notation as a small tree that knows no font and no file format."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True, slots=True)
class Word:
    """Upright text: a number, a unit, a function's name."""

    text: str


@dataclass(frozen=True, slots=True)
class Symbol:
    letters: str
    subscript: str = ""

    @classmethod
    def of(cls, spelling: str) -> "Symbol":
        """From a figure's symbol, in which an underscore starts the subscript."""
        letters, _, subscript = spelling.partition("_")
        return cls(letters, subscript.replace("_", "."))

    def indexed(self, index: str) -> "Symbol":
        return Symbol(self.letters, f"{self.subscript}.{index}" if self.subscript else index)

    def __str__(self) -> str:
        return f"{self.letters}_{self.subscript}" if self.subscript else self.letters


@dataclass(frozen=True, slots=True)
class Sign:
    """What stands between two operands. A long line may break there."""

    text: str


@dataclass(frozen=True, slots=True)
class Phrase:
    parts: tuple["Notation", ...]


@dataclass(frozen=True, slots=True)
class Fraction:
    numerator: "Notation"
    denominator: "Notation"


@dataclass(frozen=True, slots=True)
class Power:
    base: "Notation"
    exponent: "Notation"


@dataclass(frozen=True, slots=True)
class Root:
    radicand: "Notation"


@dataclass(frozen=True, slots=True)
class Bracketed:
    inner: "Notation"
    brackets: str = "()"
    """One of "()", "||", "⌊⌋" and "⌈⌉"."""


@dataclass(frozen=True, slots=True)
class Summation:
    term: "Notation"


Notation: TypeAlias = (
    Word | Symbol | Sign | Phrase | Fraction | Power | Root | Bracketed | Summation
)

EQUALS, PLUS, MINUS, TIMES, SEMICOLON = map(Sign, "=+−·;")
BREAKS = ((EQUALS, SEMICOLON), (PLUS, MINUS), (TIMES,))
"""Where a long line may break, the best places first."""


def phrase(parts: Iterable[Notation], between: Sign | None = None) -> Notation:
    """The parts in one flat row; a single part stays itself."""
    flat: list[Notation] = []
    for part in parts:
        flat += [between] if flat and between else []
        flat += part.parts if isinstance(part, Phrase) else [part]
    return flat[0] if len(flat) == 1 else Phrase(tuple(flat))


def cut_before(parts: Sequence[Notation], signs: Sequence[Sign]) -> list[list[Notation]]:
    runs: list[list[Notation]] = []
    for part in parts:
        if not runs or part in signs:
            runs.append([])
        runs[-1].append(part)
    return runs


def is_italic(letter: str) -> bool:
    """In a symbol, Latin letters slope; Greek and Cyrillic ones stand upright."""
    return letter.isascii() and letter.isalpha()
