"""A report as a workbook: result sheets with live formulas, the working, and the data."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

from railcap_engine.files.export.live_formulas.changed_inputs import (
    Reading,
    typed_over_tests,
    watch_inputs,
)
from railcap_engine.files.export.live_formulas.choices import choosing_places, ranked_figures
from railcap_engine.files.export.live_formulas.figure_cells import FigureCells, with_sources
from railcap_engine.files.export.live_formulas.hidden_sheet import HiddenSheet
from railcap_engine.files.export.live_formulas.linked_parts import linked_figures, linked_parts
from railcap_engine.files.export.live_formulas.old_marks import OldMarks
from railcap_engine.files.export.workbook.book import Book
from railcap_engine.files.export.workbook.data_sheets import add_data_sheets
from railcap_engine.files.export.workbook.result_sheet import ResultSheet
from railcap_engine.files.export.workbook.tab_names import further_title, tab_name
from railcap_engine.files.export.workbook.working_sheet import lay_out_working
from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import InputError, Place
from railcap_engine.model.schema import keys_of
from railcap_engine.reports.document import (
    Answer,
    Block,
    Heading,
    Paragraph,
    Table,
    Tone,
    figures_in,
)
from railcap_engine.reports.report import Part, Report, why_empty

_LONG_TABLE_ROWS = 45


def write_report_workbook(report: Report, path: str | Path) -> None:
    """Write the report as .xlsx, in the current language. Raises InputError if it cannot."""
    write_atomically(Path(path), report_workbook(report))


def report_workbook(report: Report, beside: Collection[str] = ()) -> bytes:
    """The file's content. `beside` names the sheets of a workbook that it is to be added to."""
    if not report.parts:
        raise InputError(why_empty(report))
    # Imported, the data sheets would double the user's own, or pass a scenario off as the base.
    imported = not beside and report.scenario is None
    parts = linked_parts(report.parts)
    book, figure_cells = Book(report.title, beside), FigureCells()
    results = [_result_sheets(book, report, part, figure_cells) for part in parts]
    steps = book.add_sheet(tr("Working"))
    keys = [_input_keys(part) for part in parts]
    data = add_data_sheets(book, report.project, set(keys_of("description")).union(*keys), imported)
    figure_cells.entered = {place: cell for sheet in data for place, cell in sheet.cells.items()}
    step_rows = lay_out_working(steps, parts, figure_cells)
    figure_cells.write(figure for part in parts for figure in ranked_figures(part.results))

    hidden_sheet = HiddenSheet(book.add_sheet("RailCap"))
    read = [figure_cells.followed_places(linked_figures(part, parts)) for part in parts]
    readings = [
        Reading(own, cells - choosing_places(report.project.line, own, cells))
        for own, cells in zip(keys, read, strict=True)
    ]
    typed_over = typed_over_tests(figure_cells, steps.name, hidden_sheet.sheet.name)
    counts = watch_inputs(hidden_sheet, data, readings, typed_over)
    for sheets, rows, changes in zip(results, step_rows, counts, strict=True):
        for sheet in sheets:
            sheet.finish(hidden_sheet, changes)
        if rows:
            OldMarks(steps, rows[0], changes, hidden_sheet).strike_out(figure_cells.frozen, [rows])
    changeable = set[Place]().union(*read)
    for data_sheet in data:
        data_sheet.shade(changeable)
        data_sheet.hide_keys()
    # Of the data, a reader needs only what can be changed to some effect.
    if not all(unread := [changeable.isdisjoint(sheet.cells) for sheet in data]):
        for data_sheet in compress(data, unread):
            data_sheet.sheet.native.hide()
    return book.content()


def _result_sheets(
    book: Book, report: Report, part: Part, figure_cells: FigureCells
) -> list[ResultSheet]:
    sheets = []
    for title, blocks, signed in _sheets_of(part):
        sheet = book.add_sheet(tab_name(part.key, title, part.title, is_taken=book.has_sheet))
        sheets.append(ResultSheet(sheet, blocks, figure_cells, part.results))
        sheets[-1].lay_out(report, part.title if signed else title, signed)
    return sheets


def _sheets_of(part: Part) -> Iterator[tuple[Label, Sequence[Block], bool]]:
    """Each sheet's title and blocks, and whether it is signed. Every one has the caveats.

    A long table gets a sheet of its own, since only one heading of a sheet can repeat.
    """
    caveats = [b for b in part.results if isinstance(b, Paragraph) and b.tone is Tone.CAVEAT]
    for index, (title, topic) in enumerate(_topics(part)):
        blocks: list[Block] = []
        long: list[tuple[Label, Sequence[Block], bool]] = []
        for block in topic:
            if isinstance(block, Table) and len(block.rows) > _LONG_TABLE_ROWS:
                name = block.title or title
                long.append((name, [replace(block, title=""), *caveats], False))
                block = Paragraph(tr("“{title}” is on a sheet of its own.", title=name))
            blocks.append(block)
        blocks += [caveat for caveat in caveats if index and caveat not in blocks]
        yield title, blocks, True
        yield from long


def _topics(part: Part) -> Iterator[tuple[Label, list[Block]]]:
    """A sheet's tables share its columns, so each further answer begins a new one."""
    topics: list[list[Block]] = [[]]
    for block in part.results:
        if isinstance(block, Answer) and any(isinstance(b, Table) for b in topics[-1]):
            topics.append([topics[-1].pop()] if isinstance(topics[-1][-1], Heading) else [])
        topics[-1].append(block)
    yield part.title, topics[0]
    for topic in topics[1:]:
        if isinstance(topic[0], Heading):
            yield topic[0].text, topic
        else:
            titles = (block.title for block in topic if isinstance(block, Table))
            yield further_title(part.key, next(filter(None, titles), part.title)), topic


def _input_keys(part: Part) -> set[str]:
    figures = with_sources(figures_in(part.results), set())
    return {*part.input_keys, *(figure.place.key for figure in figures if figure.place)}
