"""Opens a file as worksheets. Its content says what it is, whatever its name says."""

import io
import re
import zipfile
from collections.abc import Sequence
from itertools import chain, repeat
from pathlib import Path
from typing import NamedTuple

from railcap_engine.files.importing.readers import size_limits
from railcap_engine.files.importing.readers.text_files import decode, read_text
from railcap_engine.files.importing.readers.worksheet import Area, Worksheet, filled_cells
from railcap_engine.files.importing.readers.xls_ods_details import Faults, ods_faults, xls_faults
from railcap_engine.files.project_file import read_bytes
from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError

_ZIP = b"PK\x03\x04"
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|meta|head)", re.IGNORECASE)
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


class OpenedFile(NamedTuple):
    name: str
    sheets: Sequence[Worksheet]


def open_pasted(text: str, name: str) -> OpenedFile:
    """A range copied from a spreadsheet. Raises InputError."""
    size_limits.check_size(name, len(text))
    return OpenedFile(name, [read_text(text, name, "\t" if "\t" in text else "")])


@size_limits.garbage_collection_paused()
def open_file(path: Path) -> OpenedFile:
    """The sheets of a workbook, or a text file as one sheet. Raises InputError."""
    file = str(path)
    if path.is_file():
        size_limits.check_size(file, path.stat().st_size)
    content = read_bytes(path)
    if not content.startswith((_ZIP, _COMPOUND_FILE)):
        return OpenedFile(file, [_read_text_file(content, file)])
    try:
        return OpenedFile(file, _read_workbook(content, file))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as failure:  # the libraries raise anything, even a panic, on damage
        raise InputError(
            tr(
                "{file} is damaged, has a password or is not a workbook. "
                "Open it in Excel and save it again as .xlsx, with no password.",
                file=file,
            )
        ) from failure


def _read_text_file(content: bytes, file: str) -> Worksheet:
    text = decode(content, file)
    if _MARKUP.match(text):
        raise InputError(
            tr(
                "{file} is a web page or XML, whatever its name says. "
                "Open it in Excel and save it as .xlsx.",
                file=file,
            )
        )
    return read_text(text, file)


def _read_workbook(content: bytes, file: str) -> list[Worksheet]:
    if content.startswith(_ZIP):
        archive = zipfile.ZipFile(io.BytesIO(content))
        size_limits.check_unpacked_size(file, sum(part.file_size for part in archive.infolist()))
        if "content.xml" not in archive.namelist():
            from railcap_engine.files.importing.readers.xlsx import read_xlsx

            return read_xlsx(archive, file)
        xml = archive.read("content.xml")
        size_limits.check_ods_extent(file, xml)
        return _read_xls_or_ods(content, file, ods_faults(xml))
    return _read_xls_or_ods(content, file, xls_faults(content))


def _read_xls_or_ods(content: bytes, file: str, faults: Sequence[Faults]) -> list[Worksheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets, cell_count = [], 0
    for about, own in zip(book.sheets_metadata, chain(faults, repeat(Faults())), strict=False):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        rows = {}
        for row, values in enumerate(sheet.to_python(skip_empty_area=False)):
            if cells := filled_cells(values):
                rows[row] = cells
                cell_count += len(cells)
                size_limits.check_count(file, len(rows), cell_count)
        for (row, column), fault in own.cells.items():
            rows.setdefault(row, {})[column] = fault
        if own.cells:
            rows = {row: dict(sorted(rows[row].items())) for row in sorted(rows)}
        merges = tuple(Area(*first, *last) for first, last in sheet.merged_cell_ranges or ())
        hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append(Worksheet(file, about.name, rows, merges, hidden, frozenset(own.hidden_rows)))
    return sheets
