"""Makes the calculation note from a report."""

from collections.abc import Iterable, Iterator

from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import Answer, Block, ChartRow, Paragraph, Table
from railcap_engine.reports.note.structure import (
    Item,
    Note,
    NumberedFigure,
    NumberedFormula,
    NumberedTable,
    Prose,
    Section,
    Voice,
    WritingRoom,
)
from railcap_engine.reports.report import Report, why_empty


def calculation_note(report: Report) -> Note:
    """Raises `InputError` if there is nothing to report."""
    if not report.parts:
        raise InputError(why_empty(report))
    first, *others = report.parts
    sections = [
        Section(part.key, str(number), part.title, list(_items(part.blocks)))
        for number, part in enumerate(others, 1)
    ]
    return Note(report.title, report.form, list(_items(first.blocks)), [WritingRoom(4)], sections)


def _items(blocks: Iterable[Block]) -> Iterator[Item]:
    for block in blocks:
        match block:
            case Answer():
                yield Prose(block.sentence, Voice.FINDING)
                yield from (NumberedFormula(figure, "(1)") for figure in block.figures[:1])
            case Paragraph():
                yield Prose(block.text)
            case Table():
                yield NumberedTable(block.title, block)
            case Chart():
                yield NumberedFigure(block.title or tr("Summary"), [block])
            case ChartRow():
                yield NumberedFigure(block.title, block.charts)
            case _:
                yield block
