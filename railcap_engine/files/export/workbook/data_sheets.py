"""The project's tables and settings as plain sheets, which import back."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from railcap_engine.files.export.workbook.book import (
    BOXED,
    CHANGEABLE,
    HEADING,
    RED,
    TEXT,
    WORDS,
    Address,
    Book,
    CellFormat,
    Worksheet,
)
from railcap_engine.files.export.workbook.page_fit import text_width, word_width
from railcap_engine.files.export.workbook.tab_names import tab_name
from railcap_engine.i18n import Label, tr
from railcap_engine.model.fields.declaration import Field, Kind, Record
from railcap_engine.model.fields.values import NO, YES, value_label
from railcap_engine.model.problems import Place
from railcap_engine.model.project import Project
from railcap_engine.model.schema import DataTable, settings, tables

_NARROWEST, _WIDEST = 11, 50
_LONGEST_PROMPT = 255
_KEY_COLUMN = 2
_CHANGEABLE_TAB = "#F2CF4A"
_SPARE_ROWS = 200  # that get the lists of options too


@dataclass(frozen=True)
class Entered:
    """A cell of a data sheet."""

    address: Address
    field: Field
    content: str | float | None
    value: object
    """The project's value. It differs from the content for a label or a rejected entry."""
    rejected: bool

    @property
    def cell_format(self) -> CellFormat:
        if self.field.kind in (Kind.NUMBER, Kind.WHOLE):
            return BOXED | (RED if self.rejected else {})
        return WORDS | TEXT


@dataclass(frozen=True)
class DataSheet:
    sheet: Worksheet
    cells: dict[Place, Entered]

    def shade(self, places: Collection[Place]) -> None:
        """Mark the cells that formulas follow, and the tab if it has any."""
        if any(place in places for place in self.cells):
            self.sheet.native.set_tab_color(_CHANGEABLE_TAB)
        for place, cell in self.cells.items():
            if place in places:
                at = cell.address
                self.sheet.write(
                    at.row, at.column, cell.content, {**cell.cell_format, **CHANGEABLE}
                )

    def hide_keys(self) -> None:
        """The settings' keys are for the import alone."""
        if any(place.row is None for place in self.cells):
            self.sheet.native.set_column(_KEY_COLUMN, _KEY_COLUMN, None, None, {"hidden": 1})


def add_data_sheets(
    book: Book, project: Project, keys: Collection[str], imported: bool = True, blank_rows: int = 0
) -> list[DataSheet]:
    """A sheet for each table among `keys` that has rows, and one for the settings among them."""
    notes_last = sorted(tables().items(), key=lambda item: item[1].group == "description")
    sheets = [
        _table_sheet(book.add_sheet(_name(book, table), imported), table, project, blank_rows)
        for key, table in notes_last
        if key in keys and (blank_rows or any(not row.is_blank for row in table.rows(project)))
    ]
    if chosen := [key for key in settings() if key in keys]:
        sheets.append(_settings_sheet(book.add_sheet(tr("Settings"), imported), project, chosen))
    return sheets


def _name(book: Book, table: DataTable) -> Label:
    name = tab_name(table.key, table.about.title, is_taken=book.has_sheet)
    return tab_name("", tr("{table} (data)", table=name), name) if book.has_sheet(name) else name


def _table_sheet(sheet: Worksheet, table: DataTable, project: Project, spare: int) -> DataSheet:
    records, widths = table.rows(project), []
    cells: dict[Place, Entered] = {}
    blank = {index for index, record in enumerate(records) if record.is_blank}
    for column, field in enumerate(table.fields.values()):
        own = [
            _entered(sheet.at(index + 1, column), None if index in blank else record, field)
            for index, record in enumerate(records)
        ]
        cells |= {Place(table.key, index, field.name): cell for index, cell in enumerate(own)}
        empty = (_entered(sheet.at(len(own) + 1 + n, column), None, field) for n in range(spare))
        _write(sheet, (*own, *empty))
        sheet.write(0, column, field.heading, HEADING)
        _guide(sheet, field, 1, len(records) + _SPARE_ROWS, column)
        widths.append(_width(field, own))
    sheet.set_up(widths, heading_row=0)
    return DataSheet(sheet, cells)


def _settings_sheet(sheet: Worksheet, project: Project, keys: Sequence[str]) -> DataSheet:
    for column, heading in enumerate((tr("Setting"), tr("Value"), tr("Key"))):
        sheet.write(0, column, heading, HEADING)
    cells = {}
    for row, key in enumerate(keys, 1):
        setting = settings()[key]
        cells[Place(key)] = _entered(sheet.at(row, 1), setting.owner(project), setting.field)
        sheet.write(row, 0, setting.field.heading, WORDS)
        sheet.write(row, _KEY_COLUMN, key, WORDS | {"font_color": "#707070"})
        _guide(sheet, setting.field, row, row, 1)
    _write(sheet, cells.values())
    sheet.set_up((_WIDEST, 26, 34), heading_row=0)
    return DataSheet(sheet, cells)


def _entered(address: Address, record: Record | None, field: Field) -> Entered:
    if record is None:
        return Entered(address, field, None, None, False)
    value = getattr(record, field.name)
    if record.rejected and (text := dict(record.rejected).get(field.name)) is not None:
        return Entered(address, field, text, value, True)
    is_number = field.kind in (Kind.NUMBER, Kind.WHOLE)
    content = value if is_number else str(value_label(field, value)) or None
    return Entered(address, field, content, value, False)


def _write(sheet: Worksheet, cells: Iterable[Entered]) -> None:
    for cell in cells:
        sheet.write(cell.address.row, cell.address.column, cell.content, cell.cell_format)


def _width(field: Field, cells: Iterable[Entered]) -> float:
    texts = [cell.content for cell in cells if isinstance(cell.content, str)]
    longest = max((*texts, *_options(field)), key=len, default="")
    least = _NARROWEST + (7 if field.kind is Kind.TEXT else 0)
    heading = str(field.heading)
    wanted = max(text_width(longest), word_width(heading) + 1.5, text_width(heading) / 3, least)
    return min(wanted, _WIDEST)


def _options(field: Field) -> list[str]:
    labels = (YES, NO) if field.kind is Kind.YES_NO else [choice.label for choice in field.choices]
    return [str(label) for label in labels]


def _guide(sheet: Worksheet, field: Field, first_row: int, last_row: int, column: int) -> None:
    """The field's hint when a cell is selected, and its options as a list."""
    rule: dict[str, Any] = {}
    options = _options(field)
    # Excel holds the list as one short text, parted by commas.
    if options and len(",".join(options)) <= _LONGEST_PROMPT and "," not in "".join(options):
        rule = {"validate": "list", "source": options, "error_type": "warning"}
    if field.about.hint and len(hint := str(field.about.hint)) <= _LONGEST_PROMPT:
        rule = {"validate": "any", **rule, "input_message": hint}
    if rule:
        sheet.native.data_validation(first_row, column, last_row, column, rule)
