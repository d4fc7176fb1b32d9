"""Turns drafts into the note's items: numbered, referred to, and free of prompts and repeats."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import Cell, ChartRow, Paragraph, Table, Workings
from railcap_engine.reports.note.draft import Draft, Exhibit, Shown, sentences
from railcap_engine.reports.note.sources import REFERENCES
from railcap_engine.reports.note.statements import stated
from railcap_engine.reports.note.structure import (
    Item,
    NumberedFigure,
    NumberedFormula,
    NumberedTable,
    Prose,
    Voice,
    citation,
)
from railcap_engine.working import Figure, walk

_DIFFERENCE = re.compile(r"([^\W\d]\w*) - ([^\W\d]\w*)")


class Numbering:
    """Give it the drafts in the order of printing."""

    def __init__(self) -> None:
        self.sources: list[Label] = []
        self._tables = self._charts = 0
        self._formulas: dict[object, int] = {}
        self._worked: set[object] = set()
        self._said: set[Label] = set()

    def items(self, drafts: Iterable[Draft]) -> list[Item]:
        return [item for draft in drafts if draft is not None for item in self._items(draft)]

    def _items(self, draft: Draft) -> Iterator[Item]:
        match draft:
            case Prose():
                if text := stated(draft.text):
                    self._said.add(text)
                    yield replace(draft, text=text)
            case Paragraph():
                if (text := stated(draft.text)) and text not in self._said:
                    self._said.add(text)
                    yield Prose(sentences(text), Voice.REMARK)
            case Shown():
                yield from self._shown(draft)
            case Table() | Chart() | ChartRow():
                yield self._exhibit(draft)
            case Figure():
                yield from self._formula(draft)
            case Workings():
                yield from self._working(draft)
            case _ if draft:
                yield draft

    def _shown(self, shown: Shown) -> Iterator[Item]:
        exhibits = [e for e in shown.exhibits if e and not (isinstance(e, Table) and not e.rows)]
        first_table, first_chart = self._tables + 1, self._charts + 1
        if items := [self._exhibit(exhibit) for exhibit in exhibits]:
            references = [_tables(first_table, self._tables), _charts(first_chart, self._charts)]
            if isinstance(items[0], NumberedFigure):
                references.reverse()
            yield Prose(
                joined((stated(shown.lead), " (", joined(filter(None, references)), ")."), "")
            )
            yield from items

    def _exhibit(self, exhibit: Exhibit) -> Item:
        if isinstance(exhibit, Table):
            self._tables += 1
            caption = _caption(tr("Table {number}", number=self._tables), exhibit.title)
            rows = [replace(row, cells=[*map(_as_printed, row.cells)]) for row in exhibit.rows]
            headings = [heading or tr("Remark") for heading in exhibit.headings]
            return NumberedTable(caption, replace(exhibit, headings=headings, rows=rows))
        self._charts += 1
        caption = _caption(tr("Figure {number}", number=self._charts), exhibit.title)
        charts = exhibit.charts if isinstance(exhibit, ChartRow) else [replace(exhibit, title="")]
        return NumberedFigure(caption, charts)

    def _formula(self, figure: Figure) -> Iterator[Item]:
        if not figure.formula or _step(figure) in self._formulas:
            return
        number = self._formulas[_step(figure)] = len(self._formulas) + 1
        self._list_sources((figure, *(f for f in figure.inputs.values() if not f.formula)))
        source = figure.source if figure.source in self.sources else None
        lead = joined(filter(None, (figure.name, source and citation(source, self.sources))), " ")
        yield Prose(joined((lead, ":"), ""))
        yield NumberedFormula(replace(figure, note=stated(figure.note or "")), f"({number})")

    def _working(self, workings: Workings) -> Iterator[Workings]:
        """A step that a section has printed is referred to by its number. None is worked twice."""
        worked = set(self._worked)
        copies: dict[Figure, Figure] = {}
        aims = []
        for figure in walk(workings.figures):
            inputs = {key: copies[source] for key, source in figure.inputs.items()}
            number, step = (
                self._formulas.get(_step(figure)),
                (figure.name, figure.formula, figure.value),
            )
            self._worked.add(step)
            if figure.formula and step in worked and not number:
                copies[figure] = replace(figure, formula="", inputs={}, source=None)
            elif number:
                aims += [source for source in inputs.values() if source.inputs]
                reference = tr("formula {number}", number=number)
                copies[figure] = replace(figure, formula="", inputs={}, source=reference)
            else:
                copies[figure] = replace(figure, inputs=inputs, note=stated(figure.note or ""))
                aims += [copies[figure]] if inputs and figure in workings.figures else []
        self._list_sources(walk(aims))
        if aims:
            yield Workings(workings.title, aims)

    def _list_sources(self, figures: Iterable[Figure]) -> None:
        for source in (figure.source for figure in figures):
            if source and source in REFERENCES and source not in self.sources:
                self.sources.append(source)


def _tables(first: int, last: int) -> Label | None:
    if first < last:
        return tr("tables {first}–{last}", first=first, last=last)
    return tr("table {number}", number=first) if first == last else None


def _charts(first: int, last: int) -> Label | None:
    if first < last:
        return tr("figures {first}–{last}", first=first, last=last)
    return tr("figure {number}", number=first) if first == last else None


def _step(figure: Figure) -> object:
    """The same for a figure and its renamed copy."""
    return figure.formula, figure.value, *figure.inputs.values()


def _caption(number: Label, title: Label) -> Label:
    return joined(filter(None, (number, stated(title))), " — ")


def _as_printed(cell: Cell) -> Cell:
    """A difference is that of its two figures as they are printed, so that it can be checked."""
    if isinstance(cell, Text):
        return stated(cell) or None
    if isinstance(cell, Figure) and (terms := _DIFFERENCE.fullmatch(cell.formula)):
        first, second = (_rounded(cell.inputs[key]) for key in terms.groups())
        return replace(cell, value=first - second)
    return cell


def _rounded(figure: Figure) -> float:
    return figure.value if figure.decimals is None else round(figure.value, figure.decimals)
