"""A part of the report laid out on a sheet: title, answer, tables, charts and signatures."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from railcap_engine.files.export.charts.bars import Bars, is_bar_chart
from railcap_engine.files.export.charts.curves import (
    CHART_ROWS,
    draw_curves,
    is_drawable,
    place_chart,
)
from railcap_engine.files.export.charts.series import Series
from railcap_engine.files.export.live_formulas import old_marks
from railcap_engine.files.export.live_formulas.changed_inputs import Changes
from railcap_engine.files.export.live_formulas.figure_cells import FigureCells, figure_format
from railcap_engine.files.export.live_formulas.hidden_sheet import HiddenSheet
from railcap_engine.files.export.live_formulas.limiting_row import LimitingRow
from railcap_engine.files.export.workbook.book import (
    BOLD,
    BOXED,
    HEADING,
    WORDS,
    WRAPPED,
    Address,
    CellFormat,
    Worksheet,
)
from railcap_engine.files.export.workbook.page_fit import FONT_SIZE, text_width, word_width
from railcap_engine.i18n import Label, Text, tr
from railcap_engine.reports.chart import Chart
from railcap_engine.reports.document import (
    Answer,
    Block,
    Cell,
    ChartRow,
    Heading,
    Paragraph,
    Row,
    Table,
    Tone,
    figures_in,
)
from railcap_engine.reports.note.statements import stated
from railcap_engine.reports.report import Report
from railcap_engine.working import Figure

_FIRST_WIDTH, _OTHER_WIDTH, _WIDEST = 35.0, 10.5, 40.0
_LEAST_COLUMNS = 6
_BLANK = "_" * 16
_MARKED = BOLD | {"bg_color": "#FBE3E3"}
_SIGNS = {Tone.CAVEAT: "※ ", Tone.WARNING: "▲ ", Tone.ERROR: "✖ "}


@dataclass
class _Waiting:
    """What is written once every figure has its cell."""

    status: int = 0
    body: range = range(0)
    """The rows between the status line and the signatures."""
    caveats: list[int] = field(default_factory=list)
    labels: list[tuple[Address, list[Address]]] = field(default_factory=list)
    """The name of some figures. It is out of date when they all are."""
    winners: list[tuple[int, LimitingRow]] = field(default_factory=list)
    charts: list[tuple[int, Chart]] = field(default_factory=list)
    rows: list[tuple[Row, Address, Address]] = field(default_factory=list)
    frozen: list[Address] = field(default_factory=list)


class ResultSheet:
    """`lay_out` reserves the figures' cells; `finish` writes what refers to them."""

    def __init__(
        self,
        sheet: Worksheet,
        blocks: Sequence[Block],
        figure_cells: FigureCells,
        whole: Sequence[Block],
    ) -> None:
        """`blocks` are this sheet's share of the `whole` part."""
        self._sheet, self._blocks, self._figure_cells, self._whole = (
            sheet,
            blocks,
            figure_cells,
            whole,
        )
        self._widths = _column_widths([block for block in blocks if isinstance(block, Table)])
        self._last = len(self._widths) - 1
        self._row = 0
        self._heading_row: int | None = None
        self._waiting = _Waiting()
        leasts = dict.fromkeys(figure for figure in figures_in(whole) if figure.rivals)
        self._limiting_rows = {
            f: limiting_row for f in leasts if (limiting_row := LimitingRow.among(f, whole))
        }

    def lay_out(self, report: Report, title: Label, signed: bool) -> None:
        """A sheet that is not `signed` holds one long table, whose heading repeats."""
        if signed:
            self._approval(report)
        self._line(title, BOLD, 14)
        self._line(report.title, {}, 11)
        self._waiting.status = self._line(old_marks.UNFOLLOWED, {}, old_marks.STATUS_SIZE).row
        starts = [0]
        for block in self._blocks:
            self._block(block)
            if not isinstance(block, Heading):
                starts.append(self._row)
        self._waiting.body = range(self._waiting.status + 1, self._row)
        if signed:
            self._signatures(report)
            starts[-1] = self._row  # signatures alone on a page would sign nothing
        self._sheet.set_up(self._widths, None if signed else self._heading_row, starts)
        self._sheet.native.print_area(0, 0, self._row - 1, self._last)
        self._sheet.native.hide_gridlines(2)
        self._sheet.lock()

    def finish(self, hidden_sheet: HiddenSheet, changes: Changes) -> None:
        sheet, waiting, figure_cells = self._sheet, self._waiting, self._figure_cells
        marks = old_marks.OldMarks(sheet, 0, changes, hidden_sheet)
        frozen = figure_cells.frozen
        old_labels = [at for at, cells in waiting.labels if frozen.issuperset(cells)]
        edges = [waiting.body.start - 1, *waiting.caveats, waiting.body.stop]
        between_caveats = [range(above + 1, below) for above, below in pairwise(edges)]
        marks.strike_out([*waiting.frozen, *old_labels, *frozen], between_caveats)
        marks.write_status(waiting.status, is_live=len(old_labels) < len(waiting.labels))
        for row, limiting_row in waiting.winners:
            name = limiting_row.limiting_name(figure_cells, hidden_sheet, sheet.name)
            sheet.write_formula(row, 1, name.formula, name.stored, BOLD)
        for row, chart in waiting.charts:
            series = Series(hidden_sheet, changes.every)
            native = (
                Bars(chart, series, self._whole, self._limiting_rows.values(), figure_cells).draw()
                if is_bar_chart(chart)
                else draw_curves(chart, series)
            )
            marks.write_chart_warning(row, series.is_live)
            place_chart(sheet, row + 1, sum(self._widths), chart, native, series)
        self._mark_rows(marks.changed)

    def _mark_rows(self, changed: str) -> None:
        """The limiting mark follows an edit. Any other mark is cleared once inputs change."""
        sheet = self._sheet
        rivals = {
            id(row): (rival, limiting_row)
            for limiting_row in reversed(self._limiting_rows.values())
            if any(row.marked for row in limiting_row.rows)
            for row, rival in zip(limiting_row.rows, limiting_row.least.rivals, strict=True)
        }
        for row, first, last in self._waiting.rows:
            if id(row) in rivals:
                rival, limiting_row = rivals[id(row)]
                test = limiting_row.is_limiting_formula(rival, self._figure_cells, sheet.name)
                is_limiting = old_marks.mirror(sheet, test, first.row)
                sheet.format_when([(first, last)], f"{is_limiting}=1", _MARKED)
            elif row.marked:
                self._sheet.format_when([(first, last)], f"NOT({changed})", BOLD)

    def _line(self, text: Label, cell_format: CellFormat, size: int = FONT_SIZE) -> Address:
        """Text across the sheet."""
        sheet, row, cell_format = (
            self._sheet,
            self._row,
            {**cell_format, **WRAPPED, "font_size": size},
        )
        sheet.merge(row, 0, self._last, cell_format)
        sheet.write(row, 0, text, cell_format)
        self._row += 1
        return sheet.at(row, 0)

    def _approval(self, report: Report) -> None:
        form = report.form
        if form.organisation:
            self._line(form.organisation, {})
        if form.approver_position or form.approver_name:
            signature, date = f"{_BLANK} {form.approver_name}", f"«___» {_BLANK} 20___"
            for text in (tr("APPROVED"), form.approver_position, signature, date):
                self._line(text, {"align": "right"})

    def _signatures(self, report: Report) -> None:
        for position, name in report.form.signing():
            self._row += 1
            self._sheet.write(self._row, 0, position, WRAPPED | {"valign": "bottom"})
            self._sheet.write(self._row, 1, None, {"bottom": 1})
            self._sheet.write(self._row, 2, None, {"bottom": 1})
            self._sheet.write(self._row, 3, name, {"valign": "bottom", "indent": 1})
            self._row += 1

    def _block(self, block: Block) -> None:
        match block:
            case Answer():
                self._answer(block)
            case Heading():
                self._line(block.text, BOLD, 12)
            case Paragraph() if text := stated(block.text):
                at = self._line(f"{_SIGNS.get(block.tone, '')}{text}", {}, 9)
                if block.tone is Tone.CAVEAT:
                    self._waiting.caveats.append(at.row)
                else:
                    self._waiting.frozen.append(at)
            case Table():
                self._table(block)
            case Chart() | ChartRow():
                charts = block.charts if isinstance(block, ChartRow) else [block]
                for chart in filter(is_drawable, charts):
                    self._waiting.charts.append((self._row, chart))
                    self._row += CHART_ROWS + 1

    def _answer(self, answer: Answer) -> None:
        sheet = self._sheet
        self._waiting.frozen.append(self._line(stated(answer.sentence), BOLD, 12))
        for figure in answer.figures:
            sheet.write(self._row, 0, figure.name, WRAPPED)
            cell = self._figure_cells.show(sheet, self._row, 1, figure, BOLD)
            self._waiting.labels.append((sheet.at(self._row, 0), [cell]))
            sheet.write(self._row, 2, figure.unit, {"indent": 1})
            self._row += 1
            if limiting_row := self._limiting_rows.get(figure):
                sheet.write(self._row, 0, tr("Limited by"), {"indent": 1})
                self._waiting.winners.append((self._row, limiting_row))
                self._waiting.labels.append((sheet.at(self._row, 1), [cell]))
                self._row += 1
        self._row += 1

    def _table(self, table: Table) -> None:
        sheet = self._sheet
        if str(table.title):
            at = self._line(table.title, BOLD, 11)
            if any(map(str.isdigit, str(table.title))):  # it states a figure, such as a mass
                self._waiting.frozen.append(at)
        self._heading_row = self._row
        last = len(table.headings) - 1
        end = self._last if _ends_in_prose(table) else last
        sheet.merge(self._row, last, end, HEADING)
        for column, heading in enumerate(table.headings):
            sheet.write(self._row, column, heading, HEADING)
        self._row += 1
        for row in table.rows:
            sheet.merge(self._row, last, end, WORDS)
            cells = []
            for column, cell in enumerate(row.cells):
                if isinstance(cell, Figure):
                    cells.append(self._figure_cells.show(sheet, self._row, column, cell, BOXED))
                else:
                    self._plain_cell(column, cell, row)
            ends = sheet.at(self._row, 0), sheet.at(self._row, end)
            self._waiting.rows.append((row, *ends))
            self._waiting.labels.append((ends[0], cells))
            self._row += 1
        self._row += 1

    def _plain_cell(self, column: int, cell: Label | float | None, row: Row) -> None:
        if isinstance(cell, int | float):
            cell_format = {**BOXED, **figure_format(cell)}
        else:
            cell_format = BOXED | {"align": "right"} if cell is None else WORDS
        content = stated(cell) if isinstance(cell, Text) else cell
        self._sheet.write(self._row, column, "—" if cell is None else content, cell_format)
        if (column or isinstance(cell, int | float)) and not _describes(cell, row):
            self._waiting.frozen.append(self._sheet.at(self._row, column))


def _describes(cell: Cell, row: Row) -> bool:
    """A figure's name or unit does not go out of date."""
    return any(cell in (f.name, f.unit) for f in row.cells if isinstance(f, Figure))


def _ends_in_prose(table: Table) -> bool:
    """Such a last column runs on to the sheet's edge, instead of widening a shared column."""
    lasts = [row.cells[-1] for row in table.rows]
    worded = all(isinstance(cell, str | Text) for cell in lasts)
    return worded and any(text_width(str(cell)) > _WIDEST for cell in lasts)


def _column_widths(tables: Sequence[Table]) -> list[float]:
    count = max((len(table.headings) for table in tables), default=0)
    widths = [_FIRST_WIDTH] + [_OTHER_WIDTH] * (max(count, _LEAST_COLUMNS) - 1)
    for table in tables:
        runs_on = len(table.headings) + 2 <= len(widths) and _ends_in_prose(table)
        for column, heading in enumerate(table.headings[: -1 if runs_on else None]):
            cells = (row.cells[column] for row in table.rows)
            longest = max((str(c) for c in cells if isinstance(c, str | Text)), key=len, default="")
            # Long text wraps to a second line before it widens a column that other tables share.
            text = max(word_width(longest), min(text_width(longest), 18), text_width(longest) / 2)
            widths[column] = min(max(widths[column], word_width(str(heading)), text), _WIDEST)
    return widths
