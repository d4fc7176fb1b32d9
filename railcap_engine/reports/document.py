"""The blocks that every answer is made of, on screen, on paper, in a workbook or a terminal."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from enum import Enum, auto
from typing import Any, TypeAlias, TypeVar

from railcap_engine.i18n import Label, Text, format_number, joined, number_text, tr
from railcap_engine.model.problems import Problem
from railcap_engine.model.project import Project
from railcap_engine.reports.chart import Chart
from railcap_engine.working import Figure

T = TypeVar("T")

Cell: TypeAlias = Figure | Label | float | None


def cell_text(cell: Cell) -> str:
    if cell is None:
        return "—"
    if isinstance(cell, Figure):
        return cell.digits()
    return str(cell) if isinstance(cell, str | Text) else format_number(cell)


def figure_text(figure: Figure, with_unit: bool = False) -> Text:
    """A figure's digits for a chart or a sentence, not yet in any language."""
    digits = number_text(figure.value, figure.decimals)
    return joined((digits, figure.unit), " ") if with_unit and figure.unit else digits


def is_numeric(cell: Cell) -> bool:
    """Numbers, and the dash for a missing one, align to the right."""
    return not isinstance(cell, str | Text)


@dataclass(frozen=True)
class Answer:
    """The answer in a sentence, with its main figures in large type."""

    sentence: Label
    figures: Sequence[Figure] = ()


@dataclass(frozen=True)
class Heading:
    text: Label


class Tone(Enum):
    PLAIN = auto()
    CAVEAT = auto()
    WARNING = auto()
    ERROR = auto()


@dataclass(frozen=True)
class Paragraph:
    text: Label
    tone: Tone = Tone.PLAIN


@dataclass(frozen=True)
class Row:
    cells: Sequence[Cell]
    key: str | None = None
    """Shared with a chart's box: selecting either marks both."""
    marked: bool = False
    """Set in bold, as what limits or binds."""


@dataclass(frozen=True)
class Table:
    title: Label
    headings: Sequence[Label]
    rows: Sequence[Row]


@dataclass(frozen=True)
class ChartRow:
    """Small charts side by side."""

    title: Label
    charts: Sequence[Chart]


@dataclass(frozen=True)
class Workings:
    """How these figures came about, step by step. On screen the working panel does this."""

    title: Label
    figures: Sequence[Figure]


Block: TypeAlias = Answer | Heading | Paragraph | Table | Chart | ChartRow | Workings


@dataclass(frozen=True)
class Sheet:
    """One subject's part of the report, and of the problems list."""

    key: str
    title: Text
    applies: Callable[[Project], bool]
    """Whether the project has begun this subject. If not, it has no sheet and no problems."""
    results: Callable[[Project], Sequence[Block]]
    problems: Callable[[Project], Iterable[Problem]]
    """Runs after every edit, on the GUI thread, so it must be quick. It calculates the answer
    as far as that is quick, since what it reads is what a page takes for the sheet's inputs."""
    unprinted_tables: Sequence[str] = ()
    """Tables left out of the printed inputs, such as those that the results show in full."""
    slow_problems: Callable[[Project], Iterable[Problem]] = lambda _: ()
    """What only a run over the profile finds, such as a stall."""
    sums_up: bool = False
    """It sums up the other sheets: they print its inputs, and its notes follow its results."""
    on_request: bool = False
    """It is in a report only if the form adds it: it is slow, and has a result with no data."""


def present(items: Iterable[T | None]) -> list[T]:
    """The figures or blocks that could be worked out."""
    return [item for item in items if item]


def frozen_blocks(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """The blocks with a tuple for every list and array in them, so that a cache may share them."""
    return tuple(map(_frozen, blocks))


def _frozen(part: Any) -> Any:
    if part is None or isinstance(part, str | float | int | Text | Figure):
        return part
    if is_dataclass(part) and not isinstance(part, type):
        return replace(part, **{f.name: _frozen(getattr(part, f.name)) for f in fields(part)})
    return tuple(map(_frozen, part)) if isinstance(part, Iterable) else part


def figure_table(title: Label, figures: Iterable[Figure]) -> Table:
    """Figures of different kinds, one a row."""
    rows = [Row((figure.name, figure, figure.unit or "")) for figure in figures]
    return Table(title, (tr("Quantity"), tr("Value"), tr("Unit")), rows)


def figures_in(blocks: Iterable[Block]) -> Iterator[Figure]:
    for block in blocks:
        if isinstance(block, Answer | Workings):
            yield from block.figures
        elif isinstance(block, Table):
            yield from (c for row in block.rows for c in row.cells if isinstance(c, Figure))
