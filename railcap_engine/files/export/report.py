"""A report as a workbook: result sheets with live formulas, the working, and the data."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from railcap_engine.files.export.backstage import Backstage
from railcap_engine.files.export.book import Book
from railcap_engine.files.export.data import add_data_sheets
from railcap_engine.files.export.ledger import Ledger, with_sources
from railcap_engine.files.export.results import ResultSheet
from railcap_engine.files.export.steps import lay_out_steps
from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import InputError
from railcap_engine.model.schema import keys_of
from railcap_engine.reports.document import Block, Paragraph, Table, figures_in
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
    book, ledger = Book(report.title, beside), Ledger()
    results = []
    for part in report.parts:
        for index, (title, blocks) in enumerate(_sheets_of(part)):
            results.append(ResultSheet(book.add_sheet(title), blocks, ledger, part.results))
            results[-1].lay_out(report, title, signed=index == 0)
    data = add_data_sheets(book, report.project, _input_keys(report), imported)
    ledger.entered = {place: cell for sheet in data for place, cell in sheet.cells.items()}
    steps = book.add_sheet(tr("Working"))
    lay_out_steps(steps, report.parts, ledger)

    backstage = Backstage(book.add_sheet("RailCap"))
    backstage.watch(data, ledger)
    frozen = ledger.write()
    for sheet in results:
        sheet.finish(backstage, frozen)
    backstage.grey_out(steps, frozen)
    followed = ledger.followed_places()
    for data_sheet in data:
        data_sheet.shade(followed)
    return book.content()


def _sheets_of(part: Part) -> Iterator[tuple[Label, Sequence[Block]]]:
    """A long table gets a sheet of its own, since only one heading of a sheet can repeat."""
    own: list[Block] = []
    long: list[tuple[Label, Sequence[Block]]] = []
    for block in part.results:
        if isinstance(block, Table) and len(block.rows) > _LONG_TABLE_ROWS:
            title = block.title or part.title
            long.append((title, [Table("", block.headings, block.rows)]))
            own.append(Paragraph(tr("“{title}” is on a sheet of its own.", title=title)))
        else:
            own.append(block)
    yield part.title, own
    yield from long


def _input_keys(report: Report) -> set[str]:
    figures = figures_in(block for part in report.parts for block in part.results)
    read = {figure.place.key for figure in with_sources(figures, set()) if figure.place}
    named = {key for part in report.parts for key in part.input_keys}
    return read | named | set(keys_of("description"))
