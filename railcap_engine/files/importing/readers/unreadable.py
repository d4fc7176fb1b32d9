"""Why a file cannot be read, and the cure."""

from railcap_engine.i18n import tr
from railcap_engine.model.problems import InputError


def damaged(file: str) -> InputError:
    return InputError(
        tr(
            "{file} is damaged. Get another copy, or open it in Excel or Word and save it again.",
            file=file,
        )
    )


def cut_short(file: str) -> InputError:
    return InputError(
        tr(
            "{file} is damaged: its end is missing, as after an interrupted copy or download. "
            "Get the whole file again.",
            file=file,
        )
    )


def encrypted(file: str) -> InputError:
    return InputError(
        tr(
            "{file} is encrypted with a password. Open it, remove the password or the "
            "protection, and save it again.",
            file=file,
        )
    )


def other_document(file: str, kind: str) -> InputError:
    return InputError(
        tr(
            "{file} is a document in the {kind} format, which is not read. "
            "Open it in Word and save it as .docx.",
            file=file,
            kind=kind,
        )
    )


def pdf(file: str) -> InputError:
    return InputError(
        tr(
            "{file} is a PDF, which keeps no cells. Import the Excel or Word file that it was "
            "made from, or copy its table into Excel.",
            file=file,
        )
    )


def archive_or_other(file: str) -> InputError:
    return InputError(
        tr(
            "{file} is an archive or another program's file, not a workbook or a Word document. "
            "Unpack it, or save its tables as .xlsx.",
            file=file,
        )
    )


def other_xml(file: str) -> InputError:
    return InputError(
        tr(
            "{file} is XML, but not a spreadsheet. Open it in Excel and save it as .xlsx.",
            file=file,
        )
    )


def frames_only(file: str) -> InputError:
    return InputError(
        tr(
            "{file} is a web page whose sheets are separate files, in a folder beside it. "
            "Import those, or open it in Excel and save it as .xlsx.",
            file=file,
        )
    )


def not_text(file: str) -> InputError:
    return InputError(
        tr(
            "{file} is neither a workbook nor text in UTF-8, UTF-16, Windows-1251 or DOS 866. "
            "Save it again as .xlsx or as CSV UTF-8.",
            file=file,
        )
    )


def bad_byte(file: str, row: int, encoding: str) -> InputError:
    return InputError(
        tr(
            "{file}, row {number}: a byte here is not text in {encoding}, as the rest is. "
            "Type the row again, and save the file as UTF-8.",
            file=file,
            number=row,
            encoding=encoding,
        )
    )
