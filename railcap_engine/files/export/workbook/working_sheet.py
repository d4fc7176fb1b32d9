"""The sheet of working: every step between the inputs and the results, each in a live cell."""

from collections.abc import Iterator, Sequence

from railcap_engine.files.export.live_formulas.figure_cells import FigureCells, with_sources
from railcap_engine.files.export.workbook.book import BOLD, BOXED, HEADING, WORDS, Worksheet
from railcap_engine.i18n import Label, Text, joined, tr
from railcap_engine.reports.document import Table, figures_in
from railcap_engine.reports.note.statements import stated
from railcap_engine.reports.report import Part
from railcap_engine.reports.summary.sheet import SHEET as SUMMARY
from railcap_engine.working import Figure

_WIDTHS = (48, 44, 12, 16, 46)
_LONGEST_FORMULA_SHOWN = 300


def lay_out_working(
    sheet: Worksheet, parts: Sequence[Part], figure_cells: FigureCells
) -> list[range]:
    """Gives a cell to every figure that the result sheets rest on but do not show.

    Returns each part's rows.
    """
    headings = (tr("Quantity"), tr("Formula"), tr("Value"), tr("Unit"), tr("Source"))
    for column, heading in enumerate(headings):
        sheet.write(0, column, heading, HEADING)
    row, seen = 1, set[Figure]()
    rows = [range(0)] * len(parts)
    # The summary's figures stand under the part that calculates them.
    for number, part in sorted(enumerate(parts), key=lambda pair: pair[1].key == SUMMARY.key):
        first = row
        for title, figures in _groups(part):
            titled = False
            for figure in with_sources(figures, seen):
                if figure_cells.home(figure) and not figure.formula:
                    continue
                if not titled:
                    sheet.write(row, 0, title, BOLD)
                    row, titled = row + 1, True
                _step(sheet, row, figure, figure_cells)
                row += 1
        rows[number] = range(first, row)
    sheet.set_up(_WIDTHS, heading_row=0)
    sheet.native.print_area(0, 0, row - 1, len(_WIDTHS) - 1)
    sheet.lock()
    return rows


def _groups(part: Part) -> Iterator[tuple[Label, list[Figure]]]:
    """Rows with several figures come first, so that each one's steps stand under its name."""
    for table in (block for block in part.results if isinstance(block, Table)):
        for row in table.rows:
            figures = [cell for cell in row.cells if isinstance(cell, Figure)]
            if len(figures) > 1 and isinstance(name := row.cells[0], str | Text):
                yield joined((table.title or part.title, name), ": "), figures
    yield part.title, list(figures_in(part.results))


def _step(sheet: Worksheet, row: int, figure: Figure, figure_cells: FigureCells) -> None:
    formula = figure.symbolic()
    if figure.rivals:
        formula = str(tr("the least of {count}", count=len(figure.rivals)))
    if len(formula) > _LONGEST_FORMULA_SHOWN:
        formula = formula[:_LONGEST_FORMULA_SHOWN] + "…"
    equation = " = ".join(filter(None, (str(figure.symbol), formula)))
    source = joined(filter(None, (figure.note and stated(figure.note), figure.source)), " · ")
    for column, text in ((0, figure.name), (1, equation), (3, figure.unit), (4, source)):
        sheet.write(row, column, text, WORDS)
    figure_cells.show(sheet, row, 2, figure, BOXED)
