"""The calculation note, item by item, into a Word file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import assert_never

from railcap_engine.files.export.word import styles
from railcap_engine.files.export.word.form import approval_block, signature_block, writing_room
from railcap_engine.files.export.word.formulas import statement_elements
from railcap_engine.files.export.word.markup import bold, paragraph, run
from railcap_engine.files.export.word.tables import data_table, fits
from railcap_engine.files.export.word.word_file import (
    A3_TURNED,
    A4,
    A4_TURNED,
    Paper,
    Picture,
    WordFile,
)
from railcap_engine.progress import checkpoint
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import Heading, Workings
from railcap_engine.reports.note.structure import (
    CONTENTS,
    TITLE,
    GraphSheet,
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
from railcap_engine.reports.typesetting.plain_text import title_text
from railcap_engine.reports.typesetting.statement import statement_of
from railcap_engine.reports.typesetting.steps import working_statements

_NUMBERED = (NumberedFormula, NumberedTable, NumberedFigure)
_CAPTION_ROOM_MM = 20
_SLACK_MM = 1  # pictures that fill a line exactly may be wrapped


@dataclass(frozen=True)
class Painter:
    """Draws pictures at a width in millimetres, and no taller than a height."""

    chart: Callable[[Chart, float, float], Picture]
    graph: Callable[[GraphSheet, float, float], Picture]


def note_docx(note: Note, painter: Painter) -> bytes:
    return _Writer(note, painter).content()


class _Writer:
    def __init__(self, note: Note, painter: Painter) -> None:
        self._note, self._painter, self._symbols = note, painter, note.symbols()
        self._file = WordFile(" · ".join([str(TITLE), *str(note.subject).splitlines()[-1:]]))

    def content(self) -> bytes:
        note, file = self._note, self._file
        file.add(approval_block(note.form, A4.text_width))
        file.add_text(TITLE, styles.TITLE)
        if str(note.subject):
            file.add_text(note.subject, styles.SUBTITLE)
        self._add_items(note.conclusion)
        file.new_page()
        self._add_items(note.reservations)
        file.add(signature_block(note.form, file.paper.text_width))
        if note.sections:
            file.use_paper(A4)
            file.new_page()
            file.add_contents(CONTENTS)
        for section in note.sections:
            self._add_section(section)
        return file.content()

    def _add_section(self, section: Section) -> None:
        self._file.use_paper(_paper_for(section.items))
        if section.is_appendix:
            self._file.new_page()
        self._file.add_heading(section.heading, 1)
        self._add_items(section.items)

    def _add_items(self, items: Sequence[Item]) -> None:
        for at, item in enumerate(items):
            checkpoint()
            following = items[at + 1 : at + 2]
            self._file.use_paper(_paper_for([item, *following]))
            self._add_item(item, any(isinstance(one, _NUMBERED) for one in following))

    def _add_item(self, item: Item, leads_to_next: bool) -> None:
        file, cite = self._file, self._note.cite
        width, height = file.paper.text_width, file.paper.text_height - _CAPTION_ROOM_MM
        match item:
            case Prose():
                self._add_prose(item, leads_to_next)
            case Heading():
                file.add_heading(item.text, 2)
            case NumberedTable():
                if str(item.caption):
                    file.add_text(item.caption, styles.CAPTION)
                file.add([data_table(item.table, width), paragraph(styles.SPACER)])
            case NumberedFigure(caption, charts):
                share = (width - _SLACK_MM) / max(len(charts), 1)
                pictures = [self._painter.chart(chart, share, height) for chart in charts]
                file.add_pictures(pictures, caption)
            case NumberedFormula(figure, number):
                statement = statement_of(figure, self._symbols)
                file.add(statement_elements(statement, width, number, cite))
            case Workings():
                self._add_workings(item)
            case WritingRoom(lines):
                file.add(writing_room(lines, width))
            case GraphSheet():
                file.add_pictures([self._painter.graph(item, width - _SLACK_MM, height)], "")
            case _:
                assert_never(item)

    def _add_prose(self, prose: Prose, keep_with_next: bool) -> None:
        style = styles.NOTE if prose.voice is Voice.REMARK else styles.BODY
        text = f"{prose.marker}\t{prose.text}" if prose.marker else prose.text
        words = run(text, bold() if prose.voice is Voice.FINDING else None)
        style = styles.LIST_ENTRY if prose.marker else style
        self._file.add([paragraph(style, words, keep_with_next=keep_with_next)])

    def _add_workings(self, workings: Workings) -> None:
        file, cite = self._file, self._note.cite
        if str(workings.title):
            file.add_heading(workings.title, 2)
        for statement in working_statements(workings.figures, self._symbols):
            checkpoint()
            is_aim = statement.figure in workings.figures
            name = run(title_text(statement, cite), bold() if is_aim else None)
            file.add([paragraph(styles.CAPTION, name)])
            file.add(statement_elements(statement, file.paper.text_width, cite=cite))


def _paper_for(items: Sequence[Item]) -> Paper:
    """What the first item needs; a heading goes with what follows it."""
    match next((item for item in items if not isinstance(item, Heading)), None):
        case GraphSheet():
            return A3_TURNED
        case NumberedTable(table=table) if not fits(table, A4.text_width):
            return A4_TURNED
    return A4
