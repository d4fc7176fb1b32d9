"""The report's blocks, one after another, into a Word file."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from railcap_engine.files.export.word import styles
from railcap_engine.files.export.word.form import approval_block, signature_block
from railcap_engine.files.export.word.formulas import statement_elements
from railcap_engine.files.export.word.markup import bold, paragraph, run
from railcap_engine.files.export.word.tables import data_table, fits
from railcap_engine.files.export.word.word_file import A4, A4_TURNED, Picture, WordFile
from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import InputError
from railcap_engine.progress import checkpoint
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import (
    Answer,
    Block,
    ChartRow,
    Heading,
    Paragraph,
    Table,
    Workings,
)
from railcap_engine.reports.report import Report, why_empty
from railcap_engine.reports.typesetting.plain_text import title_text
from railcap_engine.reports.typesetting.statement import working_statements

DrawChart: TypeAlias = Callable[[Chart, float, float], Picture]
"""Draws a chart at a width in millimetres, no taller than a height."""


def report_docx(report: Report, draw_chart: DrawChart) -> bytes:
    if not report.parts:
        raise InputError(why_empty(report))
    file = WordFile(report.title)
    file.add(approval_block(report.form, A4.text_width))
    file.add_text(report.title, styles.TITLE)
    file.add_contents(tr("Contents"))
    for part in report.parts:
        file.use_paper(A4)
        file.add_heading(part.title, 1)
        for block in part.blocks:
            checkpoint()
            _add_block(file, block, draw_chart)
    file.add(signature_block(report.form, file.paper.text_width))
    return file.content()


def _add_block(file: WordFile, block: Block, draw_chart: DrawChart) -> None:
    is_wide = isinstance(block, Table) and not fits(block, A4.text_width)
    file.use_paper(A4_TURNED if is_wide else A4)
    width = file.paper.text_width
    match block:
        case Answer():
            file.add([paragraph(styles.BODY, run(block.sentence, bold()))])
            file.add(
                paragraph(styles.BODY, run(f"{figure.name}: "), run(figure.with_unit(), bold()))
                for figure in block.figures
            )
        case Heading():
            file.add_heading(block.text, 2)
        case Paragraph():
            file.add_text(block.text, styles.NOTE)
        case Table():
            if str(block.title):
                file.add_text(block.title, styles.CAPTION)
            file.add([data_table(block, width), paragraph(styles.SPACER)])
        case Chart():
            _add_charts(file, [block], "", draw_chart)
        case ChartRow():
            _add_charts(file, block.charts, block.title, draw_chart)
        case Workings():
            file.add_heading(block.title, 2)
            for statement in working_statements(block.figures):
                file.add_text(title_text(statement), styles.WHERE, keep_with_next=True)
                file.add(statement_elements(statement, width))


def _add_charts(file: WordFile, charts: Sequence[Chart], caption: Label, draw: DrawChart) -> None:
    width, height = file.paper.text_width - 1, file.paper.text_height - 20
    pictures = ((draw(chart, width / len(charts), height), chart.title) for chart in charts)
    file.add_pictures(pictures, has_caption=bool(str(caption)))
    if str(caption):
        file.add_text(caption, styles.FIGURE_CAPTION)
