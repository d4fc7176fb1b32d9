"""Reads worksheets into pieces of the project's tables, saying what it skips and why."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from railcap_engine.files.importing.cells.cell_reader import CellReader
from railcap_engine.files.importing.detection.column_roles import (
    Columns,
    report_unread,
    settle_columns,
)
from railcap_engine.files.importing.detection.table_body import TITLE_OR_NOTE, read_body
from railcap_engine.files.importing.detection.table_search import (
    Head,
    find_heads,
    readings,
    row_runs,
    turned_heads,
    unknown_heads,
)
from railcap_engine.files.importing.detection.totals import check_totals, set_apart_unnamed_total
from railcap_engine.files.importing.headings.column_mapping import Claim
from railcap_engine.files.importing.headings.header_rows import headings_of, is_figure
from railcap_engine.files.importing.headings.meanings import VERBATIM
from railcap_engine.files.importing.headings.table_kinds import SECTIONS, SETTINGS, targets
from railcap_engine.files.importing.readers.worksheet import Area, Spot, Worksheet
from railcap_engine.files.importing.remarks import SKIP, Dialogue, Option, once_key
from railcap_engine.files.importing.tables import own_sheets
from railcap_engine.files.importing.tables.pieces import Piece
from railcap_engine.files.importing.tables.printed_timetable import train_column_heads
from railcap_engine.files.importing.tables.records import record_piece
from railcap_engine.files.importing.tables.sections import section_pieces
from railcap_engine.files.importing.tables.setting_rows import bare_setting_heads, setting_piece
from railcap_engine.i18n import Label, joined, tr

USE = "use"


@dataclass(frozen=True, eq=False)
class FoundTable:
    """A table of the user's sheet. One with no `head.target` is of an unknown kind."""

    head: Head
    area: Area
    claims: Sequence[Claim] = ()
    is_used: bool = False
    pieces: Sequence[Piece] = ()
    record_rows: frozenset[int] = frozenset()
    group_rows: frozenset[int] = frozenset()

    @property
    def spot(self) -> Spot:
        return self.head.sheet.span(self.area)


@dataclass
class Reading:
    dialogue: Dialogue
    tables: list[FoundTable] = field(default_factory=list)

    def add_file(self, file: str, sheets: Sequence[Worksheet]) -> None:
        """Read a file's sheets. A file that gives nothing is refused, with the likeliest cause."""
        dialogue, first_table = self.dialogue, len(self.tables)
        first_remark = len(dialogue.remarks)
        for sheet in sheets:
            self._add_sheet(sheet)
        found = self.tables[first_table:]
        whole = Spot(Worksheet(file, "", {}))
        key = once_key(whole, "file")
        if any(table.head.target for table in found) or dialogue.answers.get(key) == SKIP:
            return
        del dialogue.remarks[first_remark:]
        leave_out = [Option(tr("Leave this file out"), {key: SKIP})]
        if found:
            largest = max(found, key=lambda table: len(table.area.rows))
            dialogue.block(_why_unknown(largest.head), largest.spot, leave_out)
        else:
            message = tr("There is no table here. A table needs headings and rows under them.")
            dialogue.block(message, whole, leave_out)

    def _add_sheet(self, sheet: Worksheet) -> None:
        if not sheet.rows or self._add_verbatim(sheet):
            return
        first, rest = len(self.tables), sheet
        for finder in (
            train_column_heads,
            _upright_heads,
            _turned_heads,
            bare_setting_heads,
            unknown_heads,
        ):
            count = len(self.tables)
            self._add_tables(finder(rest))
            rest = _rest(rest, self.tables[count:])
        found = self.tables[first:]
        if not found:
            message = tr("No table was recognised on this sheet, so it is not read.")
            self.dialogue.warn(message, sheet.span())
        elif not sheet.hidden:
            self._report_rest(rest)

    def _add_tables(self, heads: Iterable[tuple[Head, int]]) -> None:
        for head, last_row in heads:
            kind = targets().get(self.dialogue.answers.get(head.kind_key, ""))
            head = head.as_target(kind) if kind and kind is not head.target else head
            area = head.band._replace(bottom=last_row)
            is_used = self._is_used(head)
            if head.target:
                # A table that is left out is still read, quietly, to learn where it ends.
                dialogue = self.dialogue if is_used else Dialogue(self.dialogue.answers)
                table = _read(settle_columns(head, head.target, dialogue), last_row, dialogue)
                self.tables.append(table if is_used else replace(table, is_used=False, pieces=()))
            else:
                self.tables.append(FoundTable(head, area))
                self.dialogue.warn(_why_unknown(head), head.sheet.span(area))

    def _is_used(self, head: Head) -> bool:
        answer = self.dialogue.answers.get(head.skip_key)
        if answer is None and head.sheet.hidden and head.target:
            self.dialogue.warn(tr("This table is on a hidden sheet, so it is not read."), head.spot)
            return False
        return answer != SKIP

    def _add_verbatim(self, sheet: Worksheet) -> bool:
        layout = own_sheets.verbatim_layout(sheet)
        if layout is None:
            return False
        target, names = layout
        band = Area(0, 0, 0, len(names) - 1)
        headings = headings_of(sheet, band)
        claims = [Claim(c, name, headings[c].full, VERBATIM) for c, name in enumerate(names)]
        head = Head(sheet, band, headings, target, claims)
        if any(
            key in self.dialogue.answers for key in (head.kind_key, *map(head.column_key, headings))
        ):
            return False
        if len(sheet.rows) > 1:
            is_used = self._is_used(head)
            pieces = [own_sheets.verbatim_piece(head, self.dialogue)] if is_used else []
            area = band._replace(bottom=max(sheet.rows))
            self.tables.append(
                FoundTable(head, area, claims, is_used, pieces, frozenset(sheet.rows))
            )
        else:
            self.tables.append(FoundTable(head, band, claims, True))
        return True

    def _report_rest(self, rest: Worksheet) -> None:
        for rows in row_runs(rest):
            cells = {(row, c): cell for row in rows for c, cell in rest.rows[row].items()}
            spot = rest.span(Area.around(cells))
            if len(rows) > 4 or any(map(is_figure, cells.values())):
                self.dialogue.warn(tr("These cells are in no table, so they are not read."), spot)
            else:
                self.dialogue.note(TITLE_OR_NOTE, spot)


def _with_last_rows(heads: Sequence[Head]) -> Iterator[tuple[Head, int]]:
    """A table can run down to the next one under it, or to that one's caption."""
    last_row = max(heads[0].sheet.rows) if heads else 0
    for index, head in enumerate(heads):
        under = (
            heads[i]
            for i in range(index + 1, len(heads))
            if heads[i].band.left <= head.band.right and head.band.left <= heads[i].band.right
        )
        below = next(under, None)
        yield head, below.top_with_captions - 1 if below else last_row


def _upright_heads(sheet: Worksheet) -> Iterator[tuple[Head, int]]:
    return _with_last_rows(find_heads(sheet))


def _turned_heads(sheet: Worksheet) -> Iterator[tuple[Head, int]]:
    for heads in turned_heads(sheet):
        yield from _with_last_rows(heads)


def _rest(sheet: Worksheet, tables: Sequence[FoundTable]) -> Worksheet:
    """The sheet less the cells of these tables."""
    rows = dict(sheet.rows)
    for area in filter(None, (table.spot.area for table in tables)):
        columns = area.columns
        for row in rows.keys() & area.rows:
            rows[row] = {
                column: cell for column, cell in rows[row].items() if column not in columns
            }
    return replace(
        sheet, rows={row: cells for row, cells in rows.items() if cells}, whole=sheet.whole or sheet
    )


def _read(columns: Columns, last_row: int, dialogue: Dialogue) -> FoundTable:
    head, target = columns.head, columns.target
    body = read_body(columns, last_row, dialogue)
    area = head.band._replace(bottom=max(body.bottom, head.band.top))
    found = {claim.field for claim in columns.all} | {c.option[0] for c in columns.all if c.option}
    if lacking := target.lacks(found):
        dialogue.block(_lack(head, lacking), head.spot)
        return FoundTable(head, area, columns.all, True)
    if not body.lines:
        dialogue.warn(tr("This table has no rows, so it changes nothing."), head.spot)
    reader = CellReader(columns, body.lines, dialogue)
    set_apart_unnamed_total(columns, body, reader, dialogue)
    if target.key == SECTIONS:
        pieces = list(section_pieces(columns, body.lines, reader, dialogue))
    else:
        build = setting_piece if target.key == SETTINGS else record_piece
        pieces = [build(columns, body.lines, reader, dialogue)]
    check_totals(columns, body, reader, dialogue)
    rows = frozenset(line.row for line in body.lines)
    report_unread(columns, {column for line in body.lines for column in line.cells}, dialogue)
    _check_rows(head, rows, dialogue)
    claims = [part for claim in columns.all for part in (claim, claim.smaller) if part]
    return FoundTable(head, area, claims, True, pieces, rows, frozenset(body.groups))


def _check_rows(head: Head, rows: frozenset[int], dialogue: Dialogue) -> None:
    sheet = head.sheet
    if hidden := sorted(rows & sheet.hidden_rows):
        message = tr("Hidden rows are read too: {count}. Check them.", count=len(hidden))
        dialogue.warn(message, sheet.spot(hidden[0], head.band.left))
    if sheet.separator == "," and not sheet.is_turned and head.band.rows:
        last = max(column for column, heading in head.headings.items() if heading.full.levels)
        too_long = (row for row in sorted(rows) if is_figure(sheet.cell(row, last + 1) or ""))
        if (row := next(too_long, None)) is not None:
            message = tr(
                "This row has more cells than there are headings; a decimal comma may have split "
                "a number. Use decimal points, or part the cells with semicolons."
            )
            dialogue.block(message, sheet.spot(row, last + 1))


def _why_unknown(head: Head) -> Label:
    for likely in readings(head)[:1]:
        assert likely.target
        if likely.claims and (lacking := likely.target.lacks({c.field for c in likely.claims})):
            return joined((tr("This table was not recognised."), _lack(likely, lacking)), " ")
    return tr(
        "This table was not recognised by its headings. "
        "Head it as in a blank template, or say what it is in the window's import preview."
    )


def _lack(head: Head, lacking: Sequence[str]) -> Label:
    assert head.target
    return tr(
        "To be read as “{table}” it needs these columns: {headings}.",
        table=head.target.title,
        headings=joined(tr("“{heading}”", heading=head.target.fields[n].heading) for n in lacking),
    )
