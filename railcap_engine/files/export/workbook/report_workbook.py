"""A report as a workbook: result sheets with live formulas, the working, and the data."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from railcap_engine.files.export.live_formulas.figure_cells import FigureCells, with_sources
from railcap_engine.files.export.live_formulas.hidden_sheet import HiddenSheet
from railcap_engine.files.export.workbook.book import Book
from railcap_engine.files.export.workbook.data_sheets import add_data_sheets
from railcap_engine.files.export.workbook.result_sheet import ResultSheet
from railcap_engine.files.export.workbook.working_sheet import lay_out_working
from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import InputError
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
from railcap_engine.working import Figure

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
    report = replace(report, parts=[_linkable(part) for part in report.parts])
    book, figure_cells = Book(report.title, beside), FigureCells()
    results = []
    for part in report.parts:
        for title, blocks, signed in _sheets_of(part):
            results.append(ResultSheet(book.add_sheet(title), blocks, figure_cells, part.results))
            results[-1].lay_out(report, part.title if signed else title, signed)
    data = add_data_sheets(book, report.project, _input_keys(report), imported)
    figure_cells.entered = {place: cell for sheet in data for place, cell in sheet.cells.items()}
    steps = book.add_sheet(tr("Working"))
    lay_out_working(steps, report.parts, figure_cells)

    hidden_sheet = HiddenSheet(book.add_sheet("RailCap"))
    hidden_sheet.watch(data, figure_cells)
    figure_cells.write()
    for sheet in results:
        sheet.finish(hidden_sheet)
    hidden_sheet.grey_out(steps, figure_cells.frozen)
    followed = figure_cells.followed_places()
    for data_sheet in data:
        data_sheet.shade(followed)
    return book.content()


def _linkable(part: Part) -> Part:
    """A comparison of scenarios gets bare values: its inputs are not the data sheets' cells."""
    if set(part.input_keys).isdisjoint(keys_of("planning")):
        return part
    bare = {
        figure: Figure(figure.name, "", figure.value, figure.unit, decimals=figure.decimals)
        for figure in figures_in(part.results)
    }

    def stripped(block: Block) -> Block:
        if isinstance(block, Answer):
            return replace(block, figures=[bare[figure] for figure in block.figures])
        if isinstance(block, Table):
            cells = ([bare[c] if isinstance(c, Figure) else c for c in r.cells] for r in block.rows)
            rows = [replace(row, cells=own) for row, own in zip(block.rows, cells, strict=True)]
            return replace(block, rows=rows)
        return block

    return replace(part, results=[stripped(block) for block in part.results])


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
            names = (figure.name for figure in figures_in(topic))
            yield next(filter(None, (*titles, *names)), part.title), topic


def _input_keys(report: Report) -> set[str]:
    figures = figures_in(block for part in report.parts for block in part.results)
    read = {figure.place.key for figure in with_sources(figures, set()) if figure.place}
    named = {key for part in report.parts for key in part.input_keys}
    return read | named | set(keys_of("description"))
