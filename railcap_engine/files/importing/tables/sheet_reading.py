"""Reads worksheets into parts of the project's tables, saying what it skips and why."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.cells.read_values import TablePart
from railcap_engine.files.importing.detection.cards import card_headers
from railcap_engine.files.importing.detection.column_roles import (
    Columns,
    report_unread,
    settle_columns,
)
from railcap_engine.files.importing.detection.missing_columns import (
    ask_for_wanted,
    lacking_options,
    likely_kind,
)
from railcap_engine.files.importing.detection.surroundings import gather_qualifiers, without_marks
from railcap_engine.files.importing.detection.table_body import TITLE_OR_NOTE, read_body
from railcap_engine.files.importing.detection.table_search import (
    TableHeader,
    find_headers,
    list_headers,
    readings,
    row_runs,
    turned_headers,
    unknown_headers,
)
from railcap_engine.files.importing.headings.column_mapping import TRAIN, ColumnMapping
from railcap_engine.files.importing.headings.header_rows import cells_in, headings_of, is_figure
from railcap_engine.files.importing.headings.meanings import VERBATIM
from railcap_engine.files.importing.headings.table_kinds import SECTIONS, SETTINGS, table_kinds
from railcap_engine.files.importing.readers.worksheet import Area, Location, Worksheet, cell_text
from railcap_engine.files.importing.remarks import SKIP, Option, RemarkLog, once_key
from railcap_engine.files.importing.tables import own_sheets
from railcap_engine.files.importing.tables.plausibility import doubt_implausible, settle_units
from railcap_engine.files.importing.tables.records import record_table_parts
from railcap_engine.files.importing.tables.sections import section_table_parts
from railcap_engine.files.importing.tables.setting_rows import (
    bare_setting_headers,
    setting_line_headers,
    setting_list_headers,
    setting_table_parts,
    settings_on_card,
)
from railcap_engine.files.importing.tables.totals import check_totals, set_apart_unnamed_total
from railcap_engine.files.importing.tables.trains.printed_timetable import train_column_headers
from railcap_engine.i18n import Label, joined, tr
from railcap_engine.model.fields.declaration import Kind

USE = "use"


@dataclass(frozen=True, eq=False)
class FoundTable:
    """A table of the user's sheet. One with no `header.table_kind` is of an unknown kind."""

    header: TableHeader
    area: Area
    mappings: Sequence[ColumnMapping] = ()
    is_used: bool = False
    table_parts: Sequence[TablePart] = ()
    record_rows: frozenset[int] = frozenset()
    group_rows: frozenset[int] = frozenset()

    @property
    def location(self) -> Location:
        return self.header.sheet.span(self.area)


@dataclass
class SheetReader:
    log: RemarkLog
    tables: list[FoundTable] = field(default_factory=list)

    def add_file(self, file: str, sheets: Sequence[Worksheet]) -> None:
        """Read a file's sheets. A file that gives nothing is refused, with the likeliest cause."""
        log, first_table = self.log, len(self.tables)
        first_remark = len(log.remarks)
        for sheet in own_sheets.with_data_shown(sheets):
            self._add_sheet(sheet)
        found = self.tables[first_table:]
        whole = Location(Worksheet(file, "", {}))
        key = once_key(whole, "file")
        if any(table.header.table_kind for table in found) or log.answers.get(key) == SKIP:
            return
        del log.remarks[first_remark:]
        leave_out = [Option(tr("Leave this file out"), {key: SKIP})]
        if found:
            largest = max(found, key=lambda table: len(table.area.rows))
            log.block(_why_unknown(largest.header), largest.location, leave_out)
        else:
            message = tr("There is no table here. A table needs headings and rows under them.")
            log.block(message, whole, leave_out)

    def _add_sheet(self, sheet: Worksheet) -> None:
        if not sheet.rows or self._add_verbatim(sheet):
            return
        first, rest = len(self.tables), without_marks(sheet)
        for finder in (
            train_column_headers,
            card_headers,
            _upright_with_figures,
            setting_list_headers,
            _turned_headers,
            _upright_headers,
            bare_setting_headers,
            setting_line_headers,
            list_headers,
            _unknown_headers,
        ):
            count = len(self.tables)
            self._add_tables(finder(rest))
            rest = _rest(rest, self.tables[count:]) if self.tables[count:] else rest
        found = self.tables[first:]
        if not found:
            message = tr("No table was recognised on this sheet, so it is not read.")
            self.log.warn(message, sheet.span())
        elif not sheet.hidden:
            self._report_rest(rest)

    def _add_tables(self, headers: Iterable[tuple[TableHeader, int]]) -> None:
        for header, last_row in headers:
            kind = table_kinds().get(self.log.answers.get(header.kind_key, ""))
            header = header.as_kind(kind) if kind and kind is not header.table_kind else header
            area = header.heading_area._replace(bottom=last_row)
            is_used = self._is_used(header)
            if header.table_kind:
                # A table that is left out is still read, quietly, to learn where it ends.
                log = self.log if is_used else RemarkLog(self.log.answers)
                table = _read(settle_columns(header, last_row, log), last_row, log)
                self.tables.append(
                    table if is_used else replace(table, is_used=False, table_parts=())
                )
            else:
                self.tables.append(FoundTable(header, area))
                self.log.warn(_why_unknown(header), header.sheet.span(area))

    def _is_used(self, header: TableHeader) -> bool:
        answer = self.log.answers.get(header.skip_key)
        if answer is None and header.sheet.hidden and header.table_kind:
            self.log.warn(
                tr("This table is on a hidden sheet, so it is not read."), header.location
            )
            return False
        return answer != SKIP

    def _add_verbatim(self, sheet: Worksheet) -> bool:
        layout = own_sheets.verbatim_layout(sheet)
        if layout is None:
            return False
        table_kind, names = layout
        heading_area = Area(0, 0, 0, len(names) - 1)
        headings = headings_of(sheet, heading_area)
        mappings = [
            ColumnMapping(c, name, headings[c].full, VERBATIM) for c, name in enumerate(names)
        ]
        header = TableHeader(sheet, heading_area, headings, table_kind, mappings)
        if any(
            key in self.log.answers for key in (header.kind_key, *map(header.column_key, headings))
        ):
            return False
        if len(sheet.rows) > 1:
            is_used = self._is_used(header)
            table_parts = [own_sheets.verbatim_table_part(header, self.log)] if is_used else []
            area = heading_area._replace(bottom=max(sheet.rows))
            self.tables.append(
                FoundTable(header, area, mappings, is_used, table_parts, frozenset(sheet.rows))
            )
        else:
            self.tables.append(FoundTable(header, heading_area, mappings, True))
        return True

    def _report_rest(self, rest: Worksheet) -> None:
        for rows in row_runs(rest):
            cells = {(row, c): cell for row in rows for c, cell in rest.rows[row].items()}
            location = rest.span(Area.around(cells))
            # A figure beside its name may have a unit, and so be text.
            beside = (cell for row in rows for cell in list(rest.rows[row].values())[1:])
            has_figures = any(cell_text(cell)[:1].isdigit() for cell in beside)
            if len(rows) > 4 or has_figures or any(map(is_figure, cells.values())):
                self.log.warn(tr("These cells are in no table, so they are not read."), location)
            else:
                self.log.note(TITLE_OR_NOTE, location)


def _with_last_rows(headers: Sequence[TableHeader]) -> Iterator[tuple[TableHeader, int]]:
    """A table can run down to the next one under it, or to that one's caption."""
    last_row = max(headers[0].sheet.rows) if headers else 0
    for index, header in enumerate(headers):
        under = (
            headers[i]
            for i in range(index + 1, len(headers))
            if headers[i].heading_area.left <= header.heading_area.right
            and header.heading_area.left <= headers[i].heading_area.right
        )
        below = next(under, None)
        yield header, below.top_with_captions - 1 if below else last_row


def _upright_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    return _with_last_rows(find_headers(sheet))


def _upright_with_figures(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    """Less those that would read words and leave every figure: they may be turned tables."""
    for header, last_row in _upright_headers(sheet):
        assert header.table_kind
        fields, area = header.table_kind.fields, header.heading_area
        is_words = all(fields[mapping.field].kind is Kind.TEXT for mapping in header.mappings)
        read = {mapping.column for mapping in header.mappings}
        first = cells_in(sheet, area.bottom + 1, area.columns)
        unread = sum(is_figure(cell) for column, cell in first.items() if column not in read)
        if not is_words or unread < 2 or header.table_kind.key == SETTINGS:
            yield header, last_row


def _turned_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    for headers in turned_headers(sheet):
        yield from _with_last_rows(headers)


def _unknown_headers(sheet: Worksheet) -> Iterator[tuple[TableHeader, int]]:
    return ((likely_kind(header), last_row) for header, last_row in unknown_headers(sheet))


def _rest(sheet: Worksheet, tables: Sequence[FoundTable]) -> Worksheet:
    """The sheet less the cells of these tables."""
    rows = dict(sheet.rows)
    for area in filter(None, (table.location.area for table in tables)):
        columns = area.columns
        for row in rows.keys() & area.rows:
            rows[row] = {
                column: cell for column, cell in rows[row].items() if column not in columns
            }
    return replace(
        sheet, rows={row: cells for row, cells in rows.items() if cells}, whole=sheet.whole or sheet
    )


def _read(columns: Columns, last_row: int, log: RemarkLog) -> FoundTable:
    header, table_kind = columns.header, columns.table_kind
    body = read_body(columns, last_row, log)
    area = header.heading_area._replace(bottom=max(body.bottom, header.heading_area.top))
    found = {mapping.field for mapping in columns.all} | {
        c.option[0] for c in columns.all if c.option
    }
    if lacking := table_kind.lacks(
        {*found, *header.implied, *header.beside, *_by_columns(columns)}
    ):
        options = lacking_options(columns, body.lines, lacking, log)
        options.append(Option(tr("Leave this table out"), {header.skip_key: SKIP}))
        log.block(_lack(header, lacking), header.location, options)
        return FoundTable(header, area, columns.all, True)
    ask_for_wanted(columns, body.lines, log)
    if not body.lines:
        log.warn(tr("This table has no rows, so it changes nothing."), header.location)
    gather_qualifiers(columns, body, log)
    settle_units(columns, body, log)
    reader = CellReader(columns, body.lines, log)
    set_apart_unnamed_total(columns, body, reader, log)
    if table_kind.key == SECTIONS:
        table_parts = list(section_table_parts(columns, body.lines, reader, log))
    else:
        build = setting_table_parts if table_kind.key == SETTINGS else record_table_parts
        table_parts = build(columns, body.lines, reader, log)
    if table_kind.key != SETTINGS:
        table_parts += settings_on_card(columns, body.lines, reader, log)
    table_parts = [*table_parts[:1], *(part for part in table_parts[1:] if part.rows)]
    check_totals(columns, body, reader, log)
    doubt_implausible(table_parts, columns.qualifiers)
    columns.qualifiers.put_to_user(log)
    rows = frozenset(line.row for line in body.lines)
    report_unread(columns, {column for line in body.lines for column in line.cells}, log)
    _check_rows(header, rows, log)
    _check_hidden_columns(columns, log)
    mappings = [part for mapping in columns.all for part in mapping.parts]
    return FoundTable(header, area, mappings, True, table_parts, rows, frozenset(body.groups))


def _by_columns(columns: Columns) -> tuple[str, ...]:
    """A printed timetable needs no more than one time for each train."""
    is_printed = any(mapping.option and mapping.option[0] == TRAIN for mapping in columns.mappings)
    return ("arrival", "departure") if is_printed else ()


def _check_hidden_columns(columns: Columns, log: RemarkLog) -> None:
    header = columns.header
    for column in sorted(header.sheet.hidden_columns & {mapping.column for mapping in columns.all}):
        log.warn(
            tr("This column is hidden, but it is read. Check it."), header.column_location(column)
        )


def _check_rows(header: TableHeader, rows: frozenset[int], log: RemarkLog) -> None:
    sheet = header.sheet
    if hidden := sorted(rows & sheet.hidden_rows):
        message = tr("Hidden rows are read too: {count}. Check them.", count=len(hidden))
        log.warn(message, sheet.location(hidden[0], header.heading_area.left))
    if sheet.separator == "," and not sheet.is_turned and header.heading_area.rows:
        last = max(column for column, heading in header.headings.items() if heading.full.levels)
        too_long = (row for row in sorted(rows) if is_figure(sheet.cell(row, last + 1) or ""))
        if (row := next(too_long, None)) is not None:
            message = tr(
                "This row has more cells than there are headings; a decimal comma may have split "
                "a number. Use decimal points, or part the cells with semicolons."
            )
            log.block(message, sheet.location(row, last + 1))


def _why_unknown(header: TableHeader) -> Label:
    for likely in readings(header)[:1]:
        assert likely.table_kind
        if likely.mappings and (
            lacking := likely.table_kind.lacks({c.field for c in likely.mappings})
        ):
            return joined((tr("This table was not recognised."), _lack(likely, lacking)), " ")
    return tr(
        "This table was not recognised by its headings. "
        "Head it as in a blank template, or say what it is in the window's import preview."
    )


def _lack(header: TableHeader, lacking: Sequence[str]) -> Label:
    assert header.table_kind
    return tr(
        "To be read as “{table}” it needs these columns: {headings}.",
        table=header.table_kind.title,
        headings=joined(
            tr("“{heading}”", heading=header.table_kind.fields[n].heading) for n in lacking
        ),
    )
