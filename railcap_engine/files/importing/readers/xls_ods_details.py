"""What the reader of .xls and .ods files does not tell: errors, uncalculated cells, hidden rows.

It gives such a cell as an empty one, which would then silently take its default.
"""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from defusedxml.ElementTree import iterparse

from railcap_engine.files.importing.readers import size_limits
from railcap_engine.files.importing.readers.worksheet import Cell, Position, Uncalculated

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MOST_REPEATED = 1000

# Record numbers and error codes of [MS-XLS].
_SHEET, _END, _FORMULA, _CONSTANT, _ROW = 0x85, 0x0A, 0x06, 0x205, 0x208
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_NOT_AVAILABLE = "#N/A"
_ROW_IS_HIDDEN = 0x20
# Sizes of [MS-CFB].
_MINI_SECTOR, _MINI_STREAM_BELOW, _ENTRY = 64, 4096, 128


@dataclass
class Faults:
    cells: dict[Position, Cell] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)


def ods_faults(xml: bytes) -> list[Faults]:
    """For each sheet of an .ods file's content, in order."""
    if b":formula=" not in xml and b":visibility=" not in xml:
        return []
    sheets, faults, row = [], Faults(), 0
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == f"{_TABLE}table":
            sheets.append(faults)
            faults, row = Faults(), 0
        elif element.tag == f"{_TABLE}table-row":
            height, column = int(element.get(f"{_TABLE}number-rows-repeated", 1)), 0
            rows = range(row, row + min(height, _MOST_REPEATED))
            if element.get(f"{_TABLE}visibility", "visible") != "visible":
                faults.hidden_rows.update(rows)
            for cell in element:
                width = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                if fault := _ods_fault(cell.attrib, "".join(cell.itertext()), len(cell) > 0):
                    columns = range(column, column + min(width, _MOST_REPEATED))
                    faults.cells.update({(r, c): fault for r in rows for c in columns})
                    if len(faults.cells) > size_limits.FILLED_CELLS:
                        raise ValueError("errors are repeated without end")
                column += width
            row += height
            element.clear()
    return sheets


def _ods_fault(attributes: dict[str, str], text: str, has_content: bool) -> Cell | None:
    if attributes.get(_CALC_TYPE) == "error":
        return text if text.startswith("#") else "#VALUE!"  # LibreOffice also writes "Err:502"
    formula = attributes.get(f"{_TABLE}formula")
    if formula and _VALUE_TYPE not in attributes and not has_content:
        return Uncalculated(formula.partition("=")[2])
    return None


def xls_faults(content: bytes) -> list[Faults]:
    """For each sheet of an .xls file, in order."""
    book = _workbook_stream(content)
    starts = [data[:4] for kind, data in _records(book, 0) if kind == _SHEET]
    return [_xls_sheet(book, int.from_bytes(start, "little")) for start in starts]


def _xls_sheet(book: bytes, start: int) -> Faults:
    faults = Faults()
    for kind, data in _records(book, start):
        is_failed = kind == _FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff"
        if is_failed or (kind == _CONSTANT and data[7]):
            row, column = struct.unpack_from("<HH", data)
            faults.cells[row, column] = _ERRORS.get(data[8 if is_failed else 6], _NOT_AVAILABLE)
        elif kind == _ROW and data[12] & _ROW_IS_HIDDEN:
            faults.hidden_rows.add(int.from_bytes(data[:2], "little"))
    return faults


def _records(book: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(book):
        kind, size = struct.unpack_from("<HH", book, at)
        if kind == _END:
            return
        yield kind, book[at + 4 : at + 4 + size]
        at += 4 + size


def _workbook_stream(content: bytes) -> bytes:
    """An .xls file is a small file system, in which one file is the workbook."""
    size = 1 << content[30]
    directory_start, _, _, mini_start, _, more = struct.unpack_from("<6I", content, 48)
    sectors = [content[at : at + size] for at in range(size, len(content), size)]
    listed = _numbers(content[76:512])
    while more < len(sectors) and len(listed) < len(sectors) + size:
        *further, more = _numbers(sectors[more])
        listed += further
    links = _numbers(b"".join(sectors[n] for n in dict.fromkeys(listed) if n < len(sectors)))
    directory = _chain(sectors, links, directory_start)
    entries = [directory[at : at + _ENTRY] for at in range(0, len(directory), _ENTRY)]
    names = [
        entry[:64].decode("utf-16-le", "replace").partition("\0")[0].lower() for entry in entries
    ]
    entry = entries[names.index("workbook" if "workbook" in names else "book")]
    start, length = struct.unpack_from("<II", entry, 116)
    if length < _MINI_STREAM_BELOW:
        small = _chain(sectors, links, _numbers(entries[0][116:120])[0])
        links = _numbers(_chain(sectors, links, mini_start))
        sectors = [small[at : at + _MINI_SECTOR] for at in range(0, len(small), _MINI_SECTOR)]
    return _chain(sectors, links, start)


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))


def _chain(sectors: list[bytes], links: list[int], at: int) -> bytes:
    parts: dict[int, bytes] = {}
    while at < min(len(sectors), len(links)) and at not in parts:
        parts[at], at = sectors[at], links[at]
    return b"".join(parts.values())
