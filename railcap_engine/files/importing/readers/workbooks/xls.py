"""The cells of an .xls workbook, from Excel 2 to Excel 2003."""

import io
import struct
from functools import cache
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from railcap_engine.files.importing.readers import unreadable
from railcap_engine.files.importing.readers.encodings import code_page_of
from railcap_engine.files.importing.readers.sheet_builder import SheetBuilder
from railcap_engine.files.importing.readers.workbooks.cell_styles import (
    BUILT_IN_FORMATS,
    PLAIN,
    RESULTS_MARK,
    Font,
    Style,
    error_of,
    number_reader,
    rich_text,
)
from railcap_engine.files.importing.readers.worksheet import Area, Cell, Worksheet, trimmed
from railcap_engine.model.problems import InputError
from railcap_engine.progress import Cancelled

_FIRST_WITH_UNICODE = 80
_WESTERN_OR_NONE = (None, 0, 367, 1200, 1252, 32769)  # programs write these over Cyrillic too
_END_RECORD, _FREE_SECTOR = b"\x0a", b"\xff"
_HEADER_BYTES, _SECTORS_IN_HEADER = 512, 109


def read_compound_file(content: bytes, file: str) -> list[Worksheet]:
    """Old Word documents and encrypted workbooks come in the same container as .xls."""
    try:
        return _read_container(content, file)
    except (InputError, Cancelled):
        raise
    except Exception as failure:
        if _is_cut_short(content):
            raise unreadable.cut_short(file) from failure
        raise


def _read_container(content: bytes, file: str) -> list[Worksheet]:
    container = CompDoc(content, logfile=io.StringIO(), ignore_workbook_corruption=True)
    streams = {container.dirlist[entry].name.lower() for entry in container.dirlist[0].children}
    if "encryptedpackage" in streams:
        raise unreadable.encrypted(file)
    if "worddocument" in streams:
        raise unreadable.other_document(file, "Word 97–2003 (.doc)")
    if not streams & {"workbook", "book"}:
        raise (unreadable.cut_short if _is_cut_short(content) else unreadable.archive_or_other)(
            file
        )
    return _read_book(content, file)


def read_bare_xls(content: bytes, file: str) -> list[Worksheet]:
    """The oldest workbooks, and some exports, have no container."""
    if not content.rstrip(b"\0\x1a").endswith(_END_RECORD):
        raise unreadable.cut_short(file)
    return _read_book(content, file)


def _is_cut_short(content: bytes) -> bool:
    """The container's table of sectors has some in use that lie past the file's end."""
    if len(content) < _HEADER_BYTES:
        return True
    size = 1 << content[30]
    present = len(content) // size - 1
    tables = struct.unpack_from(f"<{_SECTORS_IN_HEADER}i", content, 76)
    if max(tables) >= present:
        return True
    links = b"".join(content[(n + 1) * size : (n + 2) * size] for n in tables if n >= 0)
    return bool(links[4 * present :].strip(_FREE_SECTOR))


def _read_book(content: bytes, file: str) -> list[Worksheet]:
    """Every worksheet but those of RailCap's own results."""
    book = _book(content, file)
    fonts = [Font(font.escapement == 1, bool(font.struck_out)) for font in book.font_list]

    def font_at(index: int) -> Font:
        return fonts[index] if index < len(fonts) else Font()

    @cache
    def style_at(index: int) -> Style:
        if not 0 <= index < len(book.xf_list):
            return PLAIN
        style = book.xf_list[index]
        own = book.format_map.get(style.format_key)
        code = (own and own.format_str) or BUILT_IN_FORMATS.get(style.format_key, "")
        return Style(number_reader(code, book.datemode == 1), font_at(style.font_index))

    builder = SheetBuilder(file)
    results = {name.scope for name in book.name_obj_list if name.name == RESULTS_MARK}
    for sheet in (sheet for index, sheet in enumerate(book.sheets()) if index not in results):
        for row in range(sheet.nrows):
            cells: dict[int, Cell] = {}
            for column, value in enumerate(sheet.row_values(row)):
                if value == "":
                    continue
                style = style_at(sheet.cell_xf_index(row, column))
                if runs := sheet.rich_text_runlist_map.get((row, column)):
                    cell = style.text(rich_text(value, ((at, font_at(n)) for at, n in runs)))
                else:
                    cell = _cell(sheet.cell_type(row, column), value, style)
                if cell != "":
                    cells[column] = cell
            builder.add(row, cells)
        builder.merges += [Area(t, left, b - 1, r - 1) for t, b, left, r in sheet.merged_cells]
        builder.hidden_rows.update(n for n, about in sheet.rowinfo_map.items() if about.hidden)
        builder.hidden_columns.update(n for n, about in sheet.colinfo_map.items() if about.hidden)
        builder.end_sheet(sheet.name, sheet.visibility != 0)
    return builder.sheets


def _book(content: bytes, file: str) -> Any:
    try:
        book = _opened(content, "latin-1")
    except xlrd.XLRDError as failure:
        if "encrypted" in str(failure):
            raise unreadable.encrypted(file) from failure
        raise
    return _opened(content, _code_page(book)) if book.biff_version < _FIRST_WITH_UNICODE else book


def _opened(content: bytes, encoding: str | None) -> Any:
    return xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        encoding_override=encoding,
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,  # 1C lists a sector twice in files that Excel opens
    )


def _code_page(book: Any) -> str | None:
    """Of an old workbook that was opened byte for byte. None if its own word is to be trusted."""
    if book.codepage not in _WESTERN_OR_NONE:
        return None
    rows = (sheet.row_values(row) for sheet in book.sheets() for row in range(sheet.nrows))
    texts = [*book.sheet_names(), *(v for row in rows for v in row if isinstance(v, str))]
    return code_page_of("\n".join(texts).encode("latin-1", "replace")) or "cp1251"


def _cell(kind: int, value: Any, style: Style) -> Cell:
    if kind == xlrd.XL_CELL_TEXT:
        return style.text(trimmed(value))
    if kind == xlrd.XL_CELL_ERROR:
        return error_of(value)
    return bool(value) if kind == xlrd.XL_CELL_BOOLEAN else style.number(float(value))
