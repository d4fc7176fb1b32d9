"""The cells of an .xlsb workbook, by the records of [MS-XLSB].

The libraries that read it give no number formats, so that 25 % would come as 0.25.
"""

import struct
from collections.abc import Iterator, Sequence

from railcap_engine.files.importing.readers.office_package import Package
from railcap_engine.files.importing.readers.sheet_builder import SheetBuilder
from railcap_engine.files.importing.readers.workbooks.cell_styles import (
    BUILT_IN_FORMATS,
    PLAIN,
    RESULTS_MARK,
    Font,
    RichText,
    Style,
    error_of,
    number_reader,
    rich_text,
)
from railcap_engine.files.importing.readers.worksheet import Area, Cell, Worksheet, trimmed

_ROW, _BLANK, _SHORT_NUMBER, _ERROR, _YES_NO, _NUMBER, _TEXT, _SHARED_TEXT = range(8)
_FORMULA_VALUES = {8: _TEXT, 9: _NUMBER, 10: _YES_NO, 11: _ERROR}
_NEXT_CELLS = range(12, 19)  # the kinds from _BLANK on, for a cell that gives no column
_SHARED_ITEM, _NAME, _FONT, _FORMAT, _STYLE, _COLUMNS, _RICH_TEXT = 19, 39, 43, 44, 47, 60, 62
_END_OF_CELLS, _BOOK_SETTINGS, _SHEET, _MERGE, _CELL_STYLES = 146, 153, 156, 176, 617
_ROW_IS_HIDDEN, _IS_STRUCK, _NO_TEXT = 0x10, 0x08, 0xFFFFFFFF


def read_xlsb(package: Package, main: str, file: str) -> list[Worksheet]:
    """Every worksheet but those of RailCap's own results."""

    def records_of(kind: str) -> list[tuple[int, bytes]]:
        part = package.related(main, kind, f"{kind}.bin")
        return list(_records(package.read(part))) if part else []

    book, relations = list(_records(package.read(main))), package.relations(main)
    from_1904 = any(kind == _BOOK_SETTINGS and data[0] & 1 for kind, data in book)
    fonts, styles = _styles(records_of("styles"), from_1904)
    texts = [
        _rich(data, fonts) for kind, data in records_of("sharedStrings") if kind == _SHARED_ITEM
    ]
    names = (data for kind, data in book if kind == _NAME)
    results = {_whole(data, 5) for data in names if _string(data, 9)[0] == RESULTS_MARK}
    builder = SheetBuilder(file)
    for index, data in enumerate(data for kind, data in book if kind == _SHEET):
        key, end = _string(data, 8)
        if key and relations[key].kind == "worksheet" and index not in results:
            _read_sheet(package.read(relations[key].part), builder, texts, fonts, styles)
            builder.end_sheet(_string(data, end)[0], _whole(data, 0) != 0)
    return builder.sheets


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """A record's kind and its size are each written seven bits to a byte."""
    at, end = 0, len(content)
    while at < end:
        kind, at = content[at], at + 1
        if kind > 0x7F:
            kind, at = kind & 0x7F | content[at] << 7, at + 1
        size = 0
        for shift in (0, 7, 14, 21):
            size, at = size | (content[at] & 0x7F) << shift, at + 1
            if content[at - 1] <= 0x7F:
                break
        yield kind, content[at : at + size]
        at += size


def _whole(data: bytes, at: int, size: int = 4) -> int:
    return int.from_bytes(data[at : at + size], "little")


def _string(data: bytes, at: int) -> tuple[str, int]:
    """With the place where it ends."""
    length = _whole(data, at)
    end = at + 4 + (0 if length == _NO_TEXT else 2 * length)
    return data[at + 4 : end].decode("utf-16-le", "replace"), end


def _rich(data: bytes, fonts: Sequence[Font]) -> str | RichText:
    text, end = _string(data, 1)
    if not data[0] & 1:
        return trimmed(text)
    runs = struct.iter_unpack("<HH", data[end + 4 : end + 4 + 4 * _whole(data, end)])
    return rich_text(text, ((start, fonts[font]) for start, font in runs))


def _styles(
    records: Sequence[tuple[int, bytes]], from_1904: bool
) -> tuple[list[Font], dict[int, Style]]:
    codes, fonts = dict(BUILT_IN_FORMATS), []
    styles: list[Style] = []
    for kind, data in records:
        if kind == _FORMAT:
            codes[_whole(data, 0, 2)] = _string(data, 2)[0]
        elif kind == _FONT:
            fonts.append(Font(_whole(data, 6, 2) == 1, bool(data[2] & _IS_STRUCK)))
        elif kind == _CELL_STYLES:
            styles.clear()  # those before were named styles, which cells do not refer to
        elif kind == _STYLE:
            code, font = codes.get(_whole(data, 2, 2), ""), _whole(data, 4, 2)
            styles.append(
                Style(number_reader(code, from_1904), fonts[font] if font < len(fonts) else Font())
            )
    return fonts, dict(enumerate(styles))


def _read_sheet(
    content: bytes,
    builder: SheetBuilder,
    texts: Sequence[str | RichText],
    fonts: Sequence[Font],
    styles: dict[int, Style],
) -> None:
    row, column, is_whole = 0, -1, False
    cells: dict[int, Cell] = {}
    for kind, data in _records(content):
        if kind == _ROW:
            builder.add(row, cells)
            row, column, cells = _whole(data, 0), -1, {}
            if data[11] & _ROW_IS_HIDDEN:
                builder.hidden_rows.add(row)
        elif kind < _NEXT_CELLS.stop or kind == _RICH_TEXT:
            if kind in _NEXT_CELLS:
                kind, column = kind - _NEXT_CELLS.start + _BLANK, column + 1
            else:
                kind, column, data = _FORMULA_VALUES.get(kind, kind), _whole(data, 0), data[4:]
            style = styles.get(_whole(data, 0, 3), PLAIN)
            if (cell := _cell(kind, data[4:], style, texts, fonts)) != "":
                cells[column] = cell
        elif kind == _COLUMNS and data[16] & 1:
            builder.hide_columns(_whole(data, 0), _whole(data, 4) - _whole(data, 0) + 1)
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", data)
            builder.merges.append(Area(top, left, bottom, right))
        is_whole |= kind == _END_OF_CELLS
    if not is_whole:
        raise ValueError("the sheet's cells do not end")
    builder.add(row, cells)


def _cell(
    kind: int, data: bytes, style: Style, texts: Sequence[str | RichText], fonts: Sequence[Font]
) -> Cell:
    if kind == _SHARED_TEXT:
        return style.text(texts[_whole(data, 0)])
    if kind == _NUMBER:
        return style.number(struct.unpack_from("<d", data)[0])
    if kind == _SHORT_NUMBER:
        # Thirty bits of a whole number or of a float; the other two say which, and "÷ 100".
        bits = struct.unpack_from("<i", data)[0]
        number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<4xi", bits & ~3))[0]
        return style.number(number / (100 if bits & 1 else 1))
    if kind == _TEXT:
        return style.text(trimmed(_string(data, 0)[0]))
    if kind == _RICH_TEXT:
        return style.text(_rich(data, fonts))
    if kind == _ERROR:
        return error_of(data[0])
    return bool(data[0]) if kind == _YES_NO else ""
