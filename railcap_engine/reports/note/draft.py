"""The note before anything is numbered."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

from railcap_engine.i18n import Label, Text, joined
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import ChartRow, Heading, Paragraph, Table, Workings
from railcap_engine.reports.note.statements import stated
from railcap_engine.reports.note.structure import GraphSheet, Prose, WritingRoom
from railcap_engine.working import Figure

T = TypeVar("T")
Exhibit: TypeAlias = Table | Chart | ChartRow
E = TypeVar("E", Table, Chart)


@dataclass(frozen=True)
class Shown:
    """Tables and charts, after a sentence that will end with their numbers."""

    lead: Label
    """With no full stop."""
    exhibits: Sequence[Exhibit | None]


Draft: TypeAlias = (
    Prose
    | Paragraph
    | Heading
    | Shown
    | Exhibit
    | Figure
    | Workings
    | WritingRoom
    | GraphSheet
    | None
)
"""A figure stands for its formula, and a paragraph is a remark in small type."""


@dataclass(frozen=True)
class Chapter:
    """A study that has a result."""

    title: Label
    body: Sequence[Draft]
    finding: Label
    figures: Sequence[Figure] = ()
    """Its main results, whose working the appendix gives."""
    details: Sequence[Table] = ()
    """For the appendix of the working."""


def among(blocks: Iterable[object], kind: type[T]) -> list[T]:
    return [block for block in blocks if isinstance(block, kind)]


def titled(exhibits: Sequence[E], title: Label) -> E | None:
    """The first of them, under this caption."""
    return replace(exhibits[0], title=title) if exhibits else None


class _Sentence(Text):
    """Whether it needs a full stop depends on the language: Russian years end in "г."."""

    __slots__ = ()

    def __str__(self) -> str:
        words = str(self.values[0][1])
        return words[:1].upper() + words[1:] + ("" if words.endswith((".", ":")) else ".")


def sentences(*labels: Label | None) -> Label:
    """Each label's statements, with a capital and a full stop, one after another."""
    said = [label for label in map(stated, filter(None, labels)) if label]
    return joined((_Sentence("{text}", (("text", label),)) for label in said), " ") if said else ""
