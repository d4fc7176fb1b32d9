"""The calculation note as data. Every number and caption is final: a writer only sets it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.project import Project
from railcap_engine.model.report import ReportForm
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import Heading, Table, Workings
from railcap_engine.reports.typesetting.symbols import DocumentSymbols
from railcap_engine.working import DEFAULT, UNCONFIRMED, Figure

TITLE = tr("Calculation note")
CONTENTS = tr("Contents")


class Voice(Enum):
    BODY = auto()
    FINDING = auto()
    """In bold."""
    REMARK = auto()
    """In small type."""


@dataclass(frozen=True)
class Prose:
    text: Label
    voice: Voice = Voice.BODY
    marker: str = ""
    """Hangs to the left of a list's entry: "1." or "–"."""


@dataclass(frozen=True)
class NumberedTable:
    caption: Label
    """Over the table, in place of its title: "Table 2 — Capacity by section"."""
    table: Table


@dataclass(frozen=True)
class NumberedFigure:
    caption: Label
    """Under the charts."""
    charts: Sequence[Chart]
    """Side by side. A single one has no title of its own."""


@dataclass(frozen=True)
class NumberedFormula:
    """The figure's statement with its "where" list. The prose before it leads to it."""

    figure: Figure
    number: str
    """With its brackets: "(3)"."""


@dataclass(frozen=True)
class WritingRoom:
    """Ruled lines for the engineer's own words."""

    lines: int


@dataclass(frozen=True)
class GraphSheet:
    """The project's train graph, alone on turned A3 paper, under its section's heading."""

    project: Project


Item: TypeAlias = (
    Prose
    | Heading
    | NumberedTable
    | NumberedFigure
    | NumberedFormula
    | Workings
    | WritingRoom
    | GraphSheet
)


@dataclass(frozen=True)
class Section:
    key: str
    number: Label
    """ "2", "Appendix A", or nothing."""
    title: Label
    items: Sequence[Item]
    is_appendix: bool = False
    """It starts on a new page."""

    @property
    def heading(self) -> Label:
        return joined(filter(None, (self.number, self.title)), ". " if self.is_appendix else " ")


@dataclass(frozen=True)
class Note:
    """In order: the approval block, `TITLE`, `subject` and `conclusion`; on a new page
    `reservations` and the signatures; then, if there are `sections`, on a new page `CONTENTS`
    and the sections.
    """

    subject: Label
    form: ReportForm
    conclusion: Sequence[Item]
    reservations: Sequence[Item]
    sections: Sequence[Section] = ()
    """The studies, the sources and the appendices. The brief has none."""
    sources: Sequence[Label] = ()
    """In the order of their numbers, as the figures name them."""

    def items(self) -> Iterator[Item]:
        yield from self.conclusion
        yield from self.reservations
        for section in self.sections:
            yield from section.items

    def cite(self, source: Label) -> str:
        """A source as the text refers to it: "[2]", or its own words if it is not listed."""
        return str(citation(source, self.sources))

    def symbols(self) -> DocumentSymbols:
        """For every formula and working, in the language of the moment."""
        return DocumentSymbols(i.figure for i in self.items() if isinstance(i, NumberedFormula))


def citation(source: Label, listed: Sequence[Label]) -> Label:
    """Usual practice is an assumption, not a source."""
    if source in listed:
        return f"[{listed.index(source) + 1}]"
    return DEFAULT if source == UNCONFIRMED else source
