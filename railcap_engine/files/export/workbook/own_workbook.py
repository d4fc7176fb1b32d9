"""Results as new sheets in a copy of the user's own workbook."""

import datetime
import io
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from railcap_engine.files.export.workbook import sheet_insertion
from railcap_engine.files.export.workbook.book import Book
from railcap_engine.files.export.workbook.report_workbook import report_workbook
from railcap_engine.files.importing.readers import unreadable
from railcap_engine.files.importing.readers.opening import open_file
from railcap_engine.files.importing.readers.worksheet import (
    Cell,
    MinutesSeconds,
    NumberWithUnit,
    Percentage,
    Worksheet,
)
from railcap_engine.files.output_path import check_output_path
from railcap_engine.files.project_file import read_bytes
from railcap_engine.files.safe_write import write_atomically
from railcap_engine.i18n import Label, tr
from railcap_engine.model.problems import InputError
from railcap_engine.reports.report import Report

_DATE_FORMATS = {
    datetime.datetime: "dd.mm.yyyy hh:mm",
    datetime.date: "dd.mm.yyyy",
    datetime.time: "hh:mm",
    datetime.timedelta: "[h]:mm",
    MinutesSeconds: "[mm]:ss",
}
_VALUES_ONLY = tr(
    "Only its values and merged cells can be kept. Formulas, formatting, charts and macros are "
    "lost in the copy; to keep them, first save it in Excel as .xlsx."
)
_SIGNED = tr("Its digital signature will not be valid in the copy.")
_BY_HAND = tr("It is set to calculate manually, so the results follow a change only after F9.")
_ROUNDING = tr(
    "It is set to “precision as displayed”, which would change the results. That is turned off "
    "in the copy, so its own formulas may give slightly different figures there."
)


@dataclass(frozen=True)
class OwnWorkbook:
    """A workbook that results can be added to. The file itself is never changed."""

    path: Path
    content: bytes
    suffix: str
    """The one that the copy must have."""
    losses: Sequence[Label] = ()
    """What of it the copy cannot keep. Tell the user before writing."""

    def check_copy_path(self, path: Path) -> None:
        check_output_path(path, [self.suffix], [self.path])


def open_own_workbook(path: str | Path) -> OwnWorkbook:
    """Raises InputError for a file that could not be imported either, and for a strict .xlsx."""
    path = Path(path)
    sheets = open_file(path).sheets  # checks its size, and that it is whole
    content = read_bytes(path)
    if content.startswith(b"PK") and zipfile.is_zipfile(io.BytesIO(content)):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if any("\\" in name for name in archive.namelist()):
            content = sheet_insertion.with_forward_slashes(archive)
            archive = zipfile.ZipFile(io.BytesIO(content))
        if sheet_insertion.is_strict(archive):
            raise InputError(
                tr(
                    "{file} is a Strict Open XML workbook, which sheets cannot be added to. "
                    "Save it in Excel as an ordinary “Excel Workbook (.xlsx)”, and try again.",
                    file=str(path),
                )
            )
        if sheet_insertion.can_splice(archive):
            signed = any(name.startswith("_xmlsignatures/") for name in archive.namelist())
            found = (
                (_SIGNED, signed),
                (_BY_HAND, sheet_insertion.calculates_by_hand(archive)),
                (_ROUNDING, sheet_insertion.rounds_as_displayed(archive)),
            )
            macros = b"sheet.macroEnabled" in archive.read("[Content_Types].xml")
            losses = [text for text, applies in found if applies]
            return OwnWorkbook(path, content, ".xlsm" if macros else ".xlsx", losses)
    return OwnWorkbook(path, _values_of(sheets, path.stem), ".xlsx", [_VALUES_ONLY])


def write_copy_with_results(own: OwnWorkbook, report: Report, path: str | Path) -> None:
    """Write a copy of the workbook with the report's sheets after its own."""
    own.check_copy_path(Path(path))
    write_atomically(Path(path), copy_with_results(own, report))


def copy_with_results(own: OwnWorkbook, report: Report) -> bytes:
    theirs = zipfile.ZipFile(io.BytesIO(own.content))
    ours = report_workbook(report, beside=sheet_insertion.sheet_names(theirs))
    try:
        return sheet_insertion.splice(theirs, zipfile.ZipFile(io.BytesIO(ours)))
    except (ValueError, zipfile.BadZipFile, NotImplementedError) as failure:
        raise unreadable.damaged(str(own.path)) from failure


def _values_of(sheets: Sequence[Worksheet], title: str) -> bytes:
    book = Book(title)
    for source in sheets:
        sheet = book.add_sheet(source.name or title, imported=True)
        for merge in source.merges:
            if (merge.top, merge.left) != (merge.bottom, merge.right):
                sheet.native.merge_range(*merge, "", book.format({}))
        for row, cells in source.rows.items():
            for column, cell in cells.items():
                if digits := _DATE_FORMATS.get(type(cell)):
                    cell_format = book.format({"num_format": digits})
                    sheet.native.write_datetime(row, column, cell, cell_format)
                else:
                    value = cell if isinstance(cell, int | float) else str(cell)
                    sheet.write(row, column, value, _number_format(cell))
        if source.hidden and source is not sheets[0]:
            sheet.native.hide()
    return book.content()


def _number_format(cell: Cell) -> dict[str, str]:
    if isinstance(cell, NumberWithUnit):
        return {"num_format": 'General" ' + cell.unit.replace('"', "") + '"'}
    return {"num_format": "0.0%"} if isinstance(cell, Percentage) else {}
